Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf            1               Integer     x1
        1                   0          inf            3               Continuous  x2
        2                   0          inf            0               Continuous  x3
        3                   0          inf            0               Continuous  s1_a_rather_long_column_name_that_wraps7
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   4            4            4               r1
        1                -inf            4            3               a_long_row_name_that_wraps

Model status: Optimal

Objective value: 9
Objective bound: 9
MIP rel gap: 0%
