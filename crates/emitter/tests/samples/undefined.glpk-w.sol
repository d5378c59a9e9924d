c Problem:    
c Rows:       3
c Columns:    4
c Non-zeros:  5
c Status:     UNDEFINED
c Objective:  obj = 0 (MAXimum)
c
s bas 3 4 u u 0
i 1 b 0 0
i 2 b 0 0
i 3 b 0 0
j 1 l 0 0
j 2 l 0 0
j 3 l 0 0
j 4 l 0 0
e o f
