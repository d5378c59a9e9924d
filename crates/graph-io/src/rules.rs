//! The readers' rules for tables, for a program that has its table in memory.

use bondlp_basics::Decimal;
use bondlp_graph::{Graph, VertexId};

pub use crate::missing::may_be_missing;
pub use crate::positions::position_attributes;

use crate::error::{ReadError, Result, quote};
use crate::groups::{Gathering, Group};
use crate::header::Row;
use crate::missing::is_mark;
use crate::naming;
use crate::note::{Note, Noted};
use crate::options::ReadOptions;
use crate::setting::Setting;

/// The places of the two columns whose names are usual for an edge's ends.
pub fn end_columns(names: Vec<String>) -> Option<[usize; 2]> {
    Row { line: 1, cells: names }.named_ends(&ReadOptions::default())
}

/// The place of the column with this name, in any letter case and punctuation if none has it exactly.
pub fn column(names: Vec<String>, name: &str) -> Option<usize> {
    Row { line: 1, cells: names }.column(name)
}

/// The groups that `rows` of a vertex and its group's name make, at most one for each of the `parts`.
/// An empty name is no group. Of the `options`, only `literal_labels` applies.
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

/// What is doubtful in the labels of a list of edges, each of which is meant as a vertex of its own.
///
/// # Errors
/// If the edges are a table's, and two labels are one number. `name` stands for the table.
pub fn check_labels(labels: &[String], name: &str, is_table: bool) -> Result<Vec<Note>> {
    let labels = || labels.iter().map(String::as_str);
    let same_number = naming::same_number_among(labels());
    label_notes(same_number, labels(), is_table).map_err(|error| error.in_file(name))
}

/// `texts` are the labels, where those that are plain numbers may be left out.
pub(crate) fn label_notes<'a>(
    same_number: Option<[String; 2]>,
    texts: impl ExactSizeIterator<Item = &'a str> + Clone,
    is_table: bool,
) -> Result<Vec<Note>> {
    if let Some([one, other]) = same_number.as_ref().filter(|_| is_table) {
        let labels = match one == other {
            true => format!("the number and the text {}", quote(one)),
            false => format!("the labels {} and {}", quote(one), quote(other)),
        };
        return Err(ReadError::ambiguous(format!("{labels} may be one vertex or two"))
            .advise("write them alike, or keep both with {}", &[Setting::LiteralLabels]));
    }
    let is_lone_word = |label: &str| label == "NA" && texts.len() == 1;
    let mark = texts.clone().find(|label| is_mark(label) || is_lone_word(label));
    let alike = same_number.or_else(|| naming::look_alikes(texts)).map(Note::LookAlikes);
    Ok(alike.into_iter().chain(mark.map(|mark| Note::MarkAsVertex(mark.into()))).collect())
}

/// What to say before seeking the lightest bond, if the weights are a named column or attribute.
/// Their signs often give only the direction of a flow.
pub fn note_for_minimum(graph: &Graph) -> Option<Note> {
    let weights = || graph.edges().map(|edge| graph.weight(edge));
    let is_mixed =
        weights().any(Decimal::is_negative) && weights().any(|weight| weight > Decimal::ZERO);
    is_mixed.then_some(Note::BothSigns)
}

/// What to say if a balance counts vertices, though they have these `attributes`.
pub fn note_for_balance(attributes: &[String]) -> Option<Note> {
    let weighs = |name: &&String| {
        let name = name.to_ascii_lowercase();
        name.contains("weight") || name.contains("pop")
    };
    let names: Vec<_> = attributes.iter().filter(weighs).take(8).cloned().collect();
    (!names.is_empty()).then_some(Note::UnusedVertexWeights(names))
}
