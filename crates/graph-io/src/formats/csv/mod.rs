//! CSV and TSV, as spreadsheets and data frames save them.

pub(crate) mod records;

use std::{iter, mem};

use itertools::Itertools;

use crate::columns::Layout;
use crate::draft::Draft;
use crate::error::{ReadError, Result, quote};
use crate::fields;
use crate::format::Format;
use crate::header::Row;
use crate::input::{Chunk, Sample, Text};
use crate::naming::{Rows, Table};
use crate::note::Note;
use crate::number::is_numeric;
use crate::options::ReadOptions;
use crate::setting::Setting;

/// In the order of preference: where semicolons separate, commas are often decimal.
pub(crate) const DELIMITERS: [u8; 4] = *b"\t;,|";
/// Rows of titles and remarks that may stand above a header.
pub(crate) const TITLE_ROWS: usize = 30;
/// Rows whose labels are looked up together.
const BATCH: usize = 4096;

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    let start = first_chunk(text)?.ok_or_else(ReadError::empty)?;
    let (delimiter, rows, top) = survey(&start, options)?;
    let mut layout = Layout::find(&rows[top], &rows[top + 1..], Some(delimiter), options)?;
    layout.notes.extend((top > 0).then_some(Note::Title(layout.first_line)));

    let (rest, mut table, mut batch) = (text.chunks(), Table::default(), Rows::default());
    let (mut marked, limits) = (None, &options.limits);
    records::for_each(start, rest, delimiter, layout.first_line, limits, |line, cells| {
        let is_marked = cells[0].starts_with(['#', '%']);
        if is_marked && cells.len() != layout.width {
            return Ok(());
        }
        let Some(entry) = layout.edge(line, cells)? else { return Ok(()) };
        marked = marked.or(is_marked.then_some(line));
        batch.push(entry)?;
        if batch.len() == BATCH { table.append(mem::take(&mut batch), options) } else { Ok(()) }
    })?;
    table.append(batch, options)?;
    layout.notes.extend(marked.map(Note::MaybeComment));
    layout.finish(table, Format::Csv, options)
}

/// The first chunk with more than comments.
pub(crate) fn first_chunk(text: &mut Text) -> Result<Option<Chunk>> {
    text.chunks()
        .find(|chunk| !chunk.as_ref().is_ok_and(|chunk| says_nothing(&chunk.text)))
        .transpose()
}

fn says_nothing(text: &str) -> bool {
    text.lines().all(|line| fields::trim(line).is_empty() || records::is_comment(line))
}

/// The delimiter, the first rows, and the place among them of the header or else the first edge.
pub(crate) fn survey(start: &Chunk, options: &ReadOptions) -> Result<(u8, Vec<Row>, usize)> {
    let excel_hint =
        start.text.lines().next().and_then(|line| match line.trim_matches('"').as_bytes() {
            [b's', b'e', b'p', b'=', delimiter] => Some(*delimiter),
            _ => None,
        });
    let delimiters =
        options.delimiter.or(excel_hint).map_or(DELIMITERS.to_vec(), |delimiter| vec![delimiter]);
    let first_line = start.first_line + u64::from(excel_hint.is_some());
    let readings = delimiters
        .into_iter()
        .map(|delimiter| (delimiter, first_rows(start, first_line, delimiter, options)));
    let mut readings = readings.collect_vec();

    let header = readings
        .iter()
        .enumerate()
        .find_map(|(choice, (_, (rows, _)))| Some((choice, find_header(rows, options)?)));
    let fit = |rows: &[Row]| {
        let widths = rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1).counts();
        widths.into_values().max().unwrap_or(0)
    };
    // A delimiter that splits nothing may have met a fault in the first row, which is then worth
    // telling. Of equals the last is taken, so they come in reverse.
    let merit = |(rows, failure): &(Vec<Row>, Option<ReadError>)| (fit(rows), failure.is_some());
    let best_fit =
        (0..readings.len()).rev().max_by_key(|&choice| merit(&readings[choice].1)).unwrap_or(0);
    let (delimiter, (mut rows, failure)) =
        readings.swap_remove(header.map_or(best_fit, |(choice, _)| choice));
    if let Some((_, top)) = header {
        return Ok((delimiter, rows, top));
    }
    rows.retain(|row| !(row.cells.len() == 1 && row.cells[0].starts_with(['#', '%'])));
    match rows.first() {
        None => Err(failure.unwrap_or_else(ReadError::empty)),
        Some(first) if fit(&rows) == 0 => {
            Err(malformed!("{} is one column, where an edge has two ends", quote(&first.cells[0]))
                .advise(
                    "name the separator with {}, or use {} if it is a space",
                    &[Setting::Delimiter, Setting::Format(Some(Format::Edges))],
                )
                .at(first.line))
        }
        Some(_) => Ok((delimiter, rows, 0)),
    }
}

/// The rows up to the first fault, and that fault. It may only be that `start` ends within a row.
pub(crate) fn first_rows(
    start: &Chunk,
    first_line: u64,
    delimiter: u8,
    options: &ReadOptions,
) -> (Vec<Row>, Option<ReadError>) {
    let mut rows = Vec::new();
    let rows_from = |first_line: u64, rows: &mut Vec<Row>| {
        let lines = start
            .text
            .split_inclusive('\n')
            .take(Sample::ROWS + (first_line - start.first_line) as usize);
        let chunk = Chunk { text: lines.collect(), first_line: start.first_line };
        records::for_each(
            chunk,
            iter::empty(),
            delimiter,
            first_line,
            &options.limits,
            |line, cells| {
                rows.push(Row { line, cells: cells.iter().map(|&cell| cell.to_owned()).collect() });
                Ok(())
            },
        )
    };
    let lines = || {
        (start.first_line..).zip(start.text.lines()).skip_while(|&(number, _)| number < first_line)
    };
    let comments = lines().take_while(|(_, line)| says_nothing(line));
    let after_comments = first_line + comments.clone().count() as u64;
    // numpy and others write the header as the last comment.
    if let Some((number, _)) = comments.filter(|(_, line)| !line.trim().is_empty()).last() {
        let failure = rows_from(number, &mut rows).err();
        if let [header, first, ..] = &rows[..]
            && header.cells.len() == first.cells.len()
            && header.named_ends(options).is_some()
            && first.named_ends(options).is_none()
        {
            return (rows, failure);
        }
        rows.clear();
    }
    let failure = rows_from(after_comments, &mut rows).err();
    (rows, failure)
}

/// The place of the first row that is a header. Below the top, it must leave no edge above it.
fn find_header(rows: &[Row], options: &ReadOptions) -> Option<usize> {
    if options.header == Some(false) {
        return None;
    }
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let is_plainly_named = |row: &Row| {
        row.named_ends(options).is_some_and(|[u, _]| row.cells[u].len() > 1)
            && !row.cells.iter().any(|cell| is_numeric(cell))
    };
    let heads = |place: usize| rows[place].heads(&rows[place + 1..], options);
    let first = (0..rows.len().min(TITLE_ROWS)).find(|&place| {
        let row = &rows[place];
        let is_below_titles = rows[..place].iter().all(|above| filled(above) == 1);
        filled(row) > 1 && (is_plainly_named(row) || is_below_titles) && heads(place)
    })?;
    // Spreadsheets put the names of groups of columns in a row above the header.
    let names_groups = rows[first].named_ends(options).is_none()
        && rows.get(first + 1).is_some_and(is_plainly_named)
        && heads(first + 1);
    Some(first + usize::from(names_groups))
}
