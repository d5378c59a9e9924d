//! The readers' rules for tables, for a program that has its table in memory.

use bondlp_graph::VertexId;

pub use crate::header::is_off;
pub use crate::loaded::{note_for_balance, note_for_minimum};
pub use crate::missing::may_be_missing;
pub use crate::positions::position_attributes;
pub use crate::slips::check_labels;

use crate::error::Result;
use crate::groups::{Gathering, Group};
use crate::header::Row;
use crate::note::Noted;
use crate::options::ReadOptions;

/// The places of the two columns whose names are usual for an edge's ends.
pub fn end_columns(names: Vec<String>) -> Option<[usize; 2]> {
    Row { line: 1, cells: names }.named_ends(&ReadOptions::default())
}

/// The place of the column that says whether an edge is in service.
pub fn status_column(names: Vec<String>) -> Option<usize> {
    Row { line: 1, cells: names }.status_column()
}

/// The place of the column with this name, in any letter case and punctuation if none has it exactly.
pub fn column(names: Vec<String>, name: &str) -> Option<usize> {
    Row { line: 1, cells: names }.column(name)
}

/// The groups that `rows` of a vertex and its group's name make, at most one for each of the `parts`.
/// An empty name is no group. Of the `options`, only `literal_labels` and `no_group` apply.
///
/// # Errors
/// If there are more groups. `name` stands for the table in the message.
pub fn groups<'a>(
    rows: impl IntoIterator<Item = (VertexId, &'a str)>,
    name: &str,
    parts: usize,
    options: &ReadOptions,
) -> Result<Noted<Vec<Group>>> {
    let mut gathering = Gathering::default();
    rows.into_iter()
        .try_for_each(|(vertex, group)| gathering.add(vertex, group, None))
        .and_then(|()| gathering.finish([parts; 2], options, |_| false))
        .map_err(|error| error.in_file(name))
}
