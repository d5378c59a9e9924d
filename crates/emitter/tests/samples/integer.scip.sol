objective value:                                    9
x1                                                  1 	(obj:3)
x2                                                  3 	(obj:2)
