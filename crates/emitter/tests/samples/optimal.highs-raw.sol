Model status
Optimal

# Primal solution values
Feasible
Objective 9.3333333333333
# Columns 4
x1 1.3333333333333
x2 2.6666666666667
x3 0
s1_a_rather_long_column_name_that_wraps7 0
# Rows 2
r1 4
a_long_row_name_that_wraps 4

# Dual solution values
Feasible
# Columns 4
x1 0
x2 0
x3 -2
s1_a_rather_long_column_name_that_wraps7 -0.3333333333333
# Rows 2
r1 2
a_long_row_name_that_wraps 0.3333333333333

# Basis
HiGHS_basis_file v2
Valid
# Columns 4
x1 1
x2 1
x3 0
s1_a_rather_long_column_name_that_wraps7 0
# Rows 2
r1 2
a_long_row_name_that_wraps 2
