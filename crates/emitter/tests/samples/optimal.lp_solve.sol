
Value of objective function: 9.33333333

Actual values of the variables:
x1                        1.33333
x2                        2.66667
x3                              0
s1_a_rather_long_column_name_that_wraps7            0

Actual values of the constraints:
r1                              4
a_long_row_name_that_wraps            4

Objective function limits:
                                 From            Till       FromValue
x1                                  2           1e+30          -1e+30
x2                       2.220446e-16               3          -1e+30
x3                             -1e+30               2        2.666667
s1_a_rather_long_column_name_that_wraps7           -1e+30       0.3333333               4

Dual values with from - till limits:
                           Dual value            From            Till
r1                                  2        1.333333           1e+30
a_long_row_name_that_wraps        0.3333333               0              12
x1                                  0          -1e+30           1e+30
x2                                  0          -1e+30           1e+30
x3                                 -2          -1e+30        2.666667
s1_a_rather_long_column_name_that_wraps7       -0.3333333              -8               4
