c Problem:    lp
c Rows:       3
c Columns:    4
c Non-zeros:  7
c Status:     OPTIMAL
c Objective:  obj = 9.333333333 (MAXimum)
c
s bas 3 4 f f 9.3333333333333
i 1 s 4 2
i 2 u 4 0.3333333333333
i 3 b 9.333333333333 0
j 1 b 1.3333333333333 0
j 2 b 2.6666666666667 0
j 3 l 0 -2
j 4 l 0 -0.3333333333333
e o f
