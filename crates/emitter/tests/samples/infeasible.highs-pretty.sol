Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   0          inf                            x1
        1                   0          inf                            x2
        2                   0          inf                            x3
        3                   0          inf                            s1_a_rather_long_column_name_that_wraps7
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   4            4                            r1
        1                -inf            4                            a_long_row_name_that_wraps
        2                   1            1                            r3

Model status: Infeasible

Objective value: 0
