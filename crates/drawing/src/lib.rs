//! Pictures of a graph with its bond or its parts, and of its decomposition, as SVG or as DOT for Graphviz.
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
use std::time::Duration;

use bondlp_basics::{Cancel, ErrorKind};
use bondlp_graph::Graph;

pub use graph::{draw_graph, draw_partition, draw_review};
pub use tree::draw_tree;

/// The most vertices in an SVG picture that is laid out here, which takes quadratic time and space.
pub const MAX_VERTICES: usize = 5000;
/// The most links in such a picture.
pub const MAX_LINKS: usize = 50_000;
/// The most vertices and links together in a map, which has positions of its own.
const MAX_IN_A_MAP: usize = 500_000;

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
        let fits_a_map = graph.vertex_count() + graph.link_count() <= MAX_IN_A_MAP;
        if fits_a_map && layout::has_positions(graph) { Ok(()) } else { self.admits_layout(graph) }
    }

    fn admits_layout(self, graph: &Graph) -> Result<(), TooLarge> {
        let is_large = graph.vertex_count() > MAX_VERTICES || graph.link_count() > MAX_LINKS;
        if self == Self::Svg && is_large { Err(TooLarge::new(graph, false)) } else { Ok(()) }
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
    /// Ends the layout with an error, so the picture never depends on the clock.
    pub time_limit: Option<Duration>,
    /// Likewise.
    pub cancel: Cancel,
}

/// A graph past [`MAX_VERTICES`] or [`MAX_LINKS`], or one that was not laid out in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the graph has {vertices} vertices and {links} links, and {}; write a .dot file and lay it out \
     with Graphviz's sfdp",
    match .is_late {
        true => "the time ran out before they were laid out".to_owned(),
        false => format!("an SVG picture holds at most {MAX_VERTICES} and {MAX_LINKS}"),
    }
)]
pub struct TooLarge {
    vertices: usize,
    links: usize,
    is_late: bool,
}

impl TooLarge {
    fn new(graph: &Graph, is_late: bool) -> Self {
        Self { vertices: graph.vertex_count(), links: graph.link_count(), is_late }
    }

    /// Whether it was the time that ran out.
    pub fn is_late(&self) -> bool {
        self.is_late
    }

    /// Always [`ErrorKind::PastLimit`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::PastLimit
    }
}
