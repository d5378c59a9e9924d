Problem:    
Rows:       2
Columns:    4 (1 integer, 0 binary)
Non-zeros:  5
Status:     INTEGER OPTIMAL
Objective:  obj = 9 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 r1                          4             4             = 
     2 a_long_row_name_that_wraps
                                   3                           4 

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 x1           *              1             0               
     2 x2                          3             0               
     3 x3                          0             0               
     4 s1_a_rather_long_column_name_that_wraps7
                                   0             0               

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
