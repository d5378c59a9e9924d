Model status
Unbounded

# Primal solution values
Feasible
Objective 1
# Columns 2
x1 1
x2 0
# Rows 1
r1 1

# Dual solution values
Infeasible
# Columns 2
x1 0
x2 1
# Rows 1
r1 1

# Basis
HiGHS_basis_file v2
Valid
# Columns 2
x1 1
x2 0
# Rows 1
r1 2
