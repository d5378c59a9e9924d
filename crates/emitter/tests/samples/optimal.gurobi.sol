# Solution for model obj
# Objective value = 9.3333333333333339e+00
x1 1.3333333333333333e+00
x2 2.6666666666666670e+00
x3 0
s1_a_rather_long_column_name_that_wraps7 0
