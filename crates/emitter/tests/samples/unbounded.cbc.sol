Unbounded - objective value 0.00000000
      0 x1                     0                       1
      1 x2                     0                       1
