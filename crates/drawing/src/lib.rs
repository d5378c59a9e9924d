//! Pictures of bonds and decompositions for bondlp.
