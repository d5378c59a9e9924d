c Problem:    
c Rows:       3
c Columns:    4
c Non-zeros:  5
c Status:     INFEASIBLE (FINAL)
c Objective:  obj = 0 (MAXimum)
c
s bas 3 4 n i 0
i 1 s 4 0
i 2 b 0 0
i 3 b 0 0
j 1 l 0 3
j 2 l 0 2
j 3 b 4 0
j 4 l 0 -0
e o f
