//! Pictures of a graph with its bond, and of its decomposition, as SVG or as DOT for Graphviz.
//!
//! An SVG picture is laid out here and needs no other file, font or program. The same input gives
//! the same bytes.
//!
//! ```
//! use bondlp_drawing::{DrawOptions, Format, draw_graph};
//! use bondlp_graph::{Bond, Graph, Problem};
//!
//! let problem = Problem::from(Graph::from_pairs(3, [[0, 1], [1, 2], [2, 0]]));
//! let bond = Bond::from_links(&problem, problem.graph().links().take(2).collect())?;
//! let svg = draw_graph(&problem, Some(&bond), Format::Svg, &DrawOptions::default())?;
//! assert!(svg.contains("cut edge (2)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod canvas;
mod geometry;
mod graph;
mod layout;
mod text;
mod tree;

use std::path::Path;

use bondlp_graph::Graph;

pub use graph::draw_graph;
pub use tree::draw_tree;

/// The most vertices in an SVG picture. Its layout takes quadratic time and space.
pub const MAX_VERTICES: usize = 5000;
/// The most links in an SVG picture.
pub const MAX_LINKS: usize = 50_000;

/// A file format for pictures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A finished picture.
    #[default]
    Svg,
    /// A description for Graphviz to lay out. It has no size limit.
    Dot,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Svg, Self::Dot];

    /// Its name, which is also its file extension.
    pub fn name(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Dot => "dot",
        }
    }

    /// The format that a path's extension names: `svg`, or `dot` or `gv`, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "svg" => Some(Self::Svg),
            "dot" | "gv" => Some(Self::Dot),
            _ => None,
        }
    }

    /// Checks that `graph` is small enough for this format, which is worth knowing before a bond
    /// is sought.
    ///
    /// # Errors
    /// If it is not.
    pub fn admits(self, graph: &Graph) -> Result<(), TooLarge> {
        let (vertices, links) = (graph.vertex_count(), graph.link_count());
        if self == Self::Svg && (vertices > MAX_VERTICES || links > MAX_LINKS) {
            return Err(TooLarge { vertices, links });
        }
        Ok(())
    }
}

/// How to draw.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DrawOptions {
    /// A heading, which may be any text.
    pub title: String,
    /// Lay the graph out afresh, even if its file has coordinates.
    pub ignore_positions: bool,
}

/// A graph past [`MAX_VERTICES`] or [`MAX_LINKS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the graph has {vertices} vertices and {links} links, and an SVG picture holds at most \
     {MAX_VERTICES} and {MAX_LINKS}; write a .dot file and lay it out with Graphviz's sfdp"
)]
pub struct TooLarge {
    vertices: usize,
    links: usize,
}
