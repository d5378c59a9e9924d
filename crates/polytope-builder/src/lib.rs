//! Extended formulations of bond polytopes for bondlp.
