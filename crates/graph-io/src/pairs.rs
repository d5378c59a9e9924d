//! Lists of pairs beside a graph that is read already. They go through the graph's own readers.

use crate::detect;
use crate::draft::Draft;
use crate::error::Result;
use crate::format::Format;
use crate::formats::{self, csv, edge_list};
use crate::header::Row;
use crate::input::{Chunk, Text};
use crate::known::Known;
use crate::options::ReadOptions;

/// Reads an edge list or a CSV file, which may be empty, and keeps each pair's line. From the first
/// rows, of which there is at least one, `fit` says which columns to take.
pub(crate) fn read(
    text: &mut Text,
    name: &str,
    known: &Known,
    options: &ReadOptions,
    fit: impl FnOnce(&[Row], &mut ReadOptions) -> Result<()>,
) -> Result<Draft> {
    let sample = text.sample();
    let spaced = edge_list::first_rows(sample.text, 1);
    // Labels may hold commas, so a file whose first line is two vertices and spaces is no table.
    let first = spaced.iter().flatten().next();
    let is_spaced = first.is_some_and(|row| is_pair(row, known)) && !sample.text.contains('\t');
    let holds = |delimiter: &u8| !is_spaced && sample.text.as_bytes().contains(delimiter);
    let delimiter = options.delimiter.filter(|mark| {
        first.is_none_or(|row| row.cells.iter().any(|cell| cell.as_bytes().contains(mark)))
            && holds(mark)
    });
    let is_csv = csv::DELIMITERS.iter().any(holds)
        && matches!(detect::format(name, sample), Ok(Format::Csv));
    let format = if is_csv || delimiter.is_some() { Format::Csv } else { Format::Edges };
    let mut reading = ReadOptions {
        format: Some(format),
        delimiter,
        decimal_mark: options.decimal_mark,
        limits: options.limits,
        // The graph's labels say which spellings are one vertex.
        literal_labels: true,
        keeps_lines: true,
        ..ReadOptions::default()
    };
    let start = Chunk { text: sample.text.to_owned(), first_line: 1 };
    let rows = if format == Format::Csv { csv::survey(&start, &reading)?.1 } else { spaced? };
    if rows.is_empty() && sample.complete {
        return Ok(Draft::default());
    }
    if let Some(first) = rows.first() {
        reading.header = is_pair(first, known).then_some(false);
        fit(&rows, &mut reading)?;
    }
    formats::read_table(format, text, true, &reading)
}

fn is_pair(row: &Row, known: &Known) -> bool {
    (0..2).all(|column| known.has(row.cell(column)))
}
