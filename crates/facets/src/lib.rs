//! Exact facet enumeration for bondlp.
