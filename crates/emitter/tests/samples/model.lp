Maximize
 obj: + 3 x1 + 2 x2 + 0 x3 + 0 s1_a_rather_long_column_name_that_wraps7
Subject To
 r1: + 1 x1 + 1 x2 + 1 x3 = 4
 a_long_row_name_that_wraps: + 3 x1 + 1 s1_a_rather_long_column_name_that_wraps7 <= 4
End
