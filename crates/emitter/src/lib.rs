//! LP, MPS and .ine files out, and solution files in, for bondlp.
