Problem:    
Rows:       3
Columns:    4
Non-zeros:  5
Status:     INFEASIBLE (FINAL)
Objective:  obj = 0 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 r1           NS             4             4             =         < eps
     2 a_long_row_name_that_wraps
                    B              0                           4 
     3 r3           B              0             1             = 

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 x1           NL             0             0                           3 
     2 x2           NL             0             0                           2 
     3 x3           B              4             0               
     4 s1_a_rather_long_column_name_that_wraps7
                    NL             0             0                       < eps

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 1.00e+00 on row 3
        max.rel.err = 5.00e-01 on row 3
        PRIMAL SOLUTION IS INFEASIBLE

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 3.00e+00 on column 1
        max.rel.err = 3.00e+00 on column 1
        DUAL SOLUTION IS INFEASIBLE

End of output
