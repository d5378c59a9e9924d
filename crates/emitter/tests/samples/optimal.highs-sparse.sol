Model status
Optimal

# Primal solution values
Feasible
Objective 9.3333333333333
# Columns -2 sparse
x1 1.3333333333333 0
x2 2.6666666666667 1
