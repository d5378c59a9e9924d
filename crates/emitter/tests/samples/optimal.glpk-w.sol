c Problem:    
c Rows:       2
c Columns:    4
c Non-zeros:  5
c Status:     OPTIMAL
c Objective:  obj = 9.333333333 (MAXimum)
c
s bas 2 4 f f 9.33333333333333
i 1 s 4 2
i 2 u 4 0.333333333333333
j 1 b 1.33333333333333 0
j 2 b 2.66666666666667 0
j 3 l 0 -2
j 4 l 0 -0.333333333333333
e o f
