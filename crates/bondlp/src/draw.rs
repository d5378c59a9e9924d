//! Pictures of a graph with its bond or its parts, and of its decomposition, as SVG or as DOT for Graphviz.
//!
//! ```
//! use bondlp::draw::{DrawOptions, Format, draw_graph};
//! use bondlp::{Graph, Problem, SolveOptions};
//!
//! let triangle = Problem::from(Graph::from_pairs(3, [[0, 1], [1, 2], [2, 0]]));
//! let best = bondlp::solve(&triangle, &SolveOptions::default())?;
//! let svg = draw_graph(&triangle, Some(&best.bond), Format::Svg, &DrawOptions::default())?;
//! assert!(svg.contains("cut edge (2)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use bondlp_drawing::{
    DrawOptions, Format, MAX_LINKS, MAX_VERTICES, TooLarge, draw_graph, draw_partition,
    draw_review, draw_tree,
};
