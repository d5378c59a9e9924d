# Solution for model obj
# Objective value = 9
x1 1
x2 3
x3 0
s1_a_rather_long_column_name_that_wraps7 0
