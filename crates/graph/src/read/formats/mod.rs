//! One reader for each format.

mod dictionary;
mod dimacs;
mod edge_list;
pub(super) mod foreign;
pub(super) mod graph6;
pub(super) mod non_edges;

use super::draft::Draft;
use super::error::Result;
use super::input::Text;
use super::{Format, ReadError, ReadOptions};

/// Reads a file that holds one graph.
pub(super) fn read(
    format: Format,
    text: &mut Text,
    name: &str,
    options: &ReadOptions,
) -> Result<Draft> {
    match format {
        Format::Edges => edge_list::read(text, name, options),
        Format::Dimacs => dimacs::read(text, options),
        Format::Rudy => dimacs::read_rudy(text, options),
        _ => Err(ReadError::unsupported(format!("the format {format} is not supported"))),
    }
}
