//! Pictures read back: by an XML parser, and by Graphviz.

mod graphs;
mod picture;
mod trees;
