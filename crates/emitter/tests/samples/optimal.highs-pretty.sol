Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf      1.33333           -0  x1
        1     BS            0          inf      2.66667           -0  x2
        2     LB            0          inf            0           -2  x3
        3     LB            0          inf            0    -0.333333  s1_a_rather_long_column_name_that_wraps7
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     FX            4            4            4            2  r1
        1     UB         -inf            4            4     0.333333  a_long_row_name_that_wraps

Model status: Optimal

Objective value: 9.3333333333333
