Integer infeasible - objective value 8.50000000
      0 x1                                                   0.5                      -0
      1 x2                                                   3.5                      -0
      2 x3                                                     0                      -2
      3 s1_a_rather_long_column_name_that_wraps7               0                      -0
