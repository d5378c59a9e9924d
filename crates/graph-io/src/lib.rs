//! Graph files.
//!
//! [`open`] unpacks and decodes a file, finds its [`Format`] and reads it. Whatever is assumed on
//! the way is told in a [`Note`], and whatever could be read in two ways is a [`ReadError`] that
//! names the [`Setting`] that settles it.
//!
//! ```
//! use bondlp_graph_io::{self as read, ReadOptions};
//!
//! let text = "Source;Target;Weight\nBrno;Praha;2,5\n";
//! let mut graphs = read::open(text.as_bytes(), "roads.csv", &ReadOptions::default())?;
//! let graph = graphs.next().unwrap()?.graph;
//! assert_eq!(graph.weight(graph.edges().next().unwrap()).to_string(), "2.5");
//! # Ok::<(), read::ReadError>(())
//! ```

#[macro_use]
mod macros;

mod attributes;
mod columns;
mod detect;
mod directions;
mod document;
mod draft;
mod edges;
mod error;
mod fields;
mod format;
mod formats;
mod groups;
mod header;
mod input;
mod known;
mod limits;
mod loaded;
mod missing;
mod more_edges;
mod naming;
mod non_edges;
mod note;
mod number;
mod options;
mod pairs;
mod positions;
pub mod rules;
mod setting;
mod slips;
mod vertex_table;
mod weight_style;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::{Graph, LinkId, Plan};

pub use error::{ErrorKind, ReadError};
pub use format::{Format, UnknownName};
pub use groups::Group;
pub use limits::{Limit, Limits};
pub use loaded::{Loaded, Origin};
pub use non_edges::NonEdge;
pub use note::{Note, Noted};
pub use options::{DecimalMark, Encoding, Merge, ReadOptions};
pub use setting::Setting;

use self::draft::Draft;
use self::error::Result;
use self::formats::Content;
use self::input::Text;

/// The graphs of a file: one for each line of a batch, read as they are asked for, and otherwise
/// exactly one. Nothing follows an error.
pub struct Graphs {
    name: String,
    format: Format,
    content: Content,
}

impl Graphs {
    /// Whether the format holds one graph a line, however many lines there are.
    pub fn is_batch(&self) -> bool {
        self.format == Format::Graph6
    }

    /// The format that the file is read in.
    pub fn file_format(&self) -> Format {
        self.format
    }

    /// The file's one graph.
    ///
    /// # Errors
    /// If it is a batch with a bad line, or with no graph or several.
    pub fn only(mut self) -> Result<Loaded> {
        let first = self.next().unwrap_or_else(|| Err(ReadError::empty().in_file(&self.name)))?;
        match self.next().transpose()? {
            None => Ok(first),
            Some(_) => Err(ambiguous!(
                "the file holds several graphs, where one is needed; pick a line, as with `sed -n \
                 1p`"
            )
            .in_file(&self.name)),
        }
    }
}

impl Iterator for Graphs {
    type Item = Result<Loaded>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = match &mut self.content {
            Content::Single(graph) => Ok(graph.take().map(|graph| *graph)),
            Content::Batch(batch) => batch.next_graph().map_err(|error| error.in_file(&self.name)),
        };
        if next.is_err() {
            self.content = Content::Single(None);
        }
        next.transpose()
    }
}

/// Reads the graphs in `source`. `name` is for messages, and its extension hints at the format.
///
/// # Errors
/// If the source cannot be read, is empty, malformed or ambiguous, or is past a [`Limit`]. The
/// errors in a batch's lines come from the iterator.
pub fn open(
    source: impl Read + Send + 'static,
    name: &str,
    options: &ReadOptions,
) -> Result<Graphs> {
    let read = || {
        let text = Text::open(Box::new(source), options)?;
        let told = options.format.or(options.delimiter.map(|_| Format::Csv));
        let format = told.map_or_else(|| detect::format(name, text.sample()), Ok)?;
        Ok(Graphs {
            name: name.to_owned(),
            format,
            content: formats::read(format, text, name, options)?,
        })
    };
    read().map_err(|error: ReadError| error.in_file(name))
}

/// Reads the one graph in the file at `path`.
///
/// # Errors
/// As for [`open`] and [`Graphs::only`].
pub fn file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded> {
    let name = path.as_ref().to_string_lossy();
    let source = File::open(&path).map_err(|error| ReadError::from(error).in_file(&name))?;
    open(source, &name, options)?.only()
}

/// Treats a graph in memory as a directed file: of the `options`, `absolute`, `keep_both_directions`
/// and `merge_directions` apply. Also returns, for each edge that is left, the edge that it was.
///
/// # Errors
/// If the graph has no vertices, or two arcs differ in weight and no rule says how to merge them.
pub fn undirected(graph: &Graph, options: &ReadOptions) -> Result<(Loaded, Vec<LinkId>)> {
    let loaded =
        Draft::directed(graph).finish(options).map_err(|error| error.in_file("the graph"))?;
    let rows = loaded.graph.edges().filter_map(|edge| loaded.graph.edge_row(edge));
    let origins = rows.map(|row| LinkId::new(row - 1)).collect();
    Ok((loaded, origins))
}

/// Reads an edge list or a CSV file of pairs of `graph`'s vertices, which may be empty. Of the `options`, only
/// the encoding, the delimiter, the decimal mark and the limits apply.
///
/// # Errors
/// As for [`open`], and if a label is not in `graph`.
pub fn non_edges(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Vec<NonEdge>> {
    Text::open(Box::new(source), options)
        .and_then(|mut text| non_edges::read(&mut text, name, graph, options))
        .map_err(|error| error.beside_graph().in_file(name))
}

/// Reads an edge list or a CSV file of further edges, and numbers them after those of `loaded`. The
/// `options` are those that it was read with; their names of columns apply where this file has them.
/// Returns the notes on this file.
///
/// # Errors
/// As for [`open`], if an edge has no weight where the graph's have, and if a label is unknown to a
/// graph whose file lists its vertices.
pub fn more_edges(
    source: impl Read + Send + 'static,
    name: &str,
    loaded: &mut Loaded,
    options: &ReadOptions,
) -> Result<Vec<Note>> {
    Text::open(Box::new(source), options)
        .and_then(|mut text| more_edges::read(&mut text, name, loaded, options))
        .map_err(|error| error.beside_graph().in_file(name))
}

/// Reads rows of a vertex and its weight, as CSV or with spaces, with or without a header. Returns
/// the weights in the order of `graph`'s vertices. Of the `options`, only the encoding, the decimal
/// mark, the limits and those that speak of vertices apply.
///
/// # Errors
/// As for [`open`], and if a vertex is unknown, is repeated or has no weight.
pub fn vertex_weights_with_notes(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Noted<Vec<Decimal>>> {
    Text::open(Box::new(source), options)
        .and_then(|mut text| vertex_table::weights(&mut text, graph, options))
        .map_err(|error| error.in_file(name))
}

/// [`vertex_weights_with_notes`], without the notes.
///
/// # Errors
/// As there.
pub fn vertex_weights(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Vec<Decimal>> {
    Ok(vertex_weights_with_notes(source, name, graph, options)?.value)
}

/// Reads rows of a vertex and its group's name, or a column for each group, as CSV or with spaces.
/// Returns at most one group for each of the `parts`, in the order of the file. Of the `options`,
/// only the encoding, the limits and those that speak of vertices and groups apply.
///
/// # Errors
/// As for [`open`], and if a vertex is unknown or in two groups, or there is no group or too many.
pub fn groups_with_notes(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    parts: usize,
    options: &ReadOptions,
) -> Result<Noted<Vec<Group>>> {
    Text::open(Box::new(source), options)
        .and_then(|mut text| vertex_table::groups(&mut text, graph, [parts; 2], options))
        .map_err(|error| error.in_file(name))
}

/// [`groups_with_notes`] for the two sides of a bond, without the notes.
///
/// # Errors
/// As there.
pub fn groups(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Vec<Group>> {
    Ok(groups_with_notes(source, name, graph, 2, options)?.value)
}

/// As [`vertex_weights_with_notes`], for the column of this name. `None` if no header has it.
///
/// # Errors
/// As there.
pub fn vertex_quantity(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    column: &str,
    options: &ReadOptions,
) -> Result<Option<Noted<Vec<Decimal>>>> {
    let options = ReadOptions { vertex_weight: Some(column.to_owned()), ..options.clone() };
    Text::open(Box::new(source), &options)
        .and_then(|mut text| vertex_table::column(&mut text, graph, &options))
        .map_err(|error| error.in_file(name))
}

/// As [`groups_with_notes`], for a plan that is meant to have so many `parts`. Parts that are
/// numbered come in the order of their numbers.
///
/// # Errors
/// As for [`open`], and if a vertex is unknown or in two parts.
pub fn plan(
    source: impl Read + Send + 'static,
    name: &str,
    graph: &Graph,
    parts: usize,
    options: &ReadOptions,
) -> Result<Noted<Plan>> {
    Text::open(Box::new(source), options)
        .and_then(|mut text| vertex_table::plan(&mut text, graph, parts, options))
        .map_err(|error| error.in_file(name))
}
