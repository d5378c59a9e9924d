c Problem:    
c Rows:       2
c Columns:    4
c Non-zeros:  5
c Status:     INTEGER OPTIMAL
c Objective:  obj = 9 (MAXimum)
c
s mip 2 4 o 9
i 1 4
i 2 3
j 1 1
j 2 3
j 3 0
j 4 0
e o f
