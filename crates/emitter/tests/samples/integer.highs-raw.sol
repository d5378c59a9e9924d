Model status
Optimal

# Primal solution values
Feasible
Objective 9
Objective_bound 9
MIP_rel_gap 0
# Columns 4
x1 1
x2 3
x3 0
s1_a_rather_long_column_name_that_wraps7 0
# Rows 2
r1 4
a_long_row_name_that_wraps 3

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
