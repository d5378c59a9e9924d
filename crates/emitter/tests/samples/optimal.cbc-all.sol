Optimal - objective value 9.33333333
      0 r1                                                     4                       2
      1 a_long_row_name_that_wraps                             4              0.33333333
      0 x1                                             1.3333333                       0
      1 x2                                             2.6666667                       0
      2 x3                                                     0                      -2
      3 s1_a_rather_long_column_name_that_wraps7               0             -0.33333333
