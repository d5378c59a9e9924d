status = OPTIMAL
status OPTIMAL
	Value = 28/3
VARS:
x1 = 4/3
x2 = 8/3
REDUCED COST:
x3 = -2
s1_a_rather_long_column_name_that_wraps7 = -1/3
PI:
r1 = 2
a_long_row_name_that_wraps = 1/3
SLACK:
