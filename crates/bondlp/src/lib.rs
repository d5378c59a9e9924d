//! Exact LP and MPS models of the bond polytope of a graph.
