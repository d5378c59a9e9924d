//! Edge lists: `u v [weight]` on each line.

use std::borrow::Cow;
use std::iter;
use std::num::NonZeroUsize;

use bondlp_basics::{Decimal, available_threads, map_in_order};
use itertools::Itertools;

use super::{dictionary, konect};
use crate::columns::Layout;
use crate::draft::Draft;
use crate::error::{ReadError, Result};
use crate::fields;
use crate::format::Format;
use crate::header::Row;
use crate::input::{Chunk, Sample, Text};
use crate::naming::{Key, Rows, Table};
use crate::note::Note;
use crate::number::count;
use crate::options::ReadOptions;
use crate::setting::Setting;

/// More threads than this only wait for the one that joins their rows.
const MOST_THREADS: NonZeroUsize = NonZeroUsize::new(4).unwrap();

pub(super) fn read(text: &mut Text, is_named: bool, options: &ReadOptions) -> Result<Draft> {
    let is_konect = konect::Kind::of(text.sample().text).is_some();
    let has_comment = text.sample().text.starts_with(['#', '%']);
    let (chunk, first_rows) = loop {
        let chunk = text.next_chunk()?.ok_or_else(ReadError::empty)?;
        if let Some(separator) = dictionary::separator(&chunk.text, options) {
            return dictionary::read(
                iter::once(Ok(chunk)).chain(text.chunks()),
                &separator,
                options,
            );
        }
        let rows = first_rows(&chunk.text, chunk.first_line)?;
        if !rows.is_empty() {
            break (chunk, rows);
        }
    };
    let chunks = iter::once(Ok(chunk)).chain(text.chunks());
    let (first, below) = (&first_rows[0], &first_rows[1..]);

    let layout = Layout::find(first, below, None, options)?;
    let mut table = Table::default();
    map_in_order(
        available_threads().min(MOST_THREADS),
        chunks.take_while_inclusive(Result::is_ok),
        |chunk| parse(&chunk?, &layout, options),
        |rows| table.append(rows?, options),
    )?;
    let mut draft = layout.finish(table, Format::Edges, options)?;

    if options.format.is_none() && options.header.is_none() && !is_konect {
        let note = suspect_counts(first, &draft, is_named || has_comment)?;
        draft.notes.extend(note);
    }
    Ok(draft)
}

/// The first rows of `text`, from which the layout is found.
pub(crate) fn first_rows(text: &str, first_line: u64) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut cells = Vec::new();
    for (line, content) in (first_line..).zip(text.lines()) {
        fields::split(content, &mut cells).map_err(|error| error.at(line))?;
        if !cells.is_empty() {
            rows.push(Row { line, cells: cells.drain(..).map(Cow::into_owned).collect() });
        }
        if rows.len() == Sample::ROWS {
            break;
        }
    }
    Ok(rows)
}

/// Speaks up if the first row may be `n m`, the numbers of vertices and edges in the other rows.
/// `is_marked` says that the file's name or a comment makes an edge list the likelier.
fn suspect_counts(first: &Row, draft: &Draft, is_marked: bool) -> Result<Option<Note>> {
    let ([n, m], [_, others @ ..]) = (&first.cells[..], &draft.edges.ends[..]) else {
        return Ok(None);
    };
    let Some((n, m)) = count(n).zip(count(m)) else { return Ok(None) };
    let counts_edges = m == others.len() as u64;
    // As a label, it would lie apart from all others.
    let stands_out = m > n.saturating_add(1);
    let is_vertex = |&end| count(draft.labels.get(end)).is_some_and(|number| number <= n);
    if others.is_empty()
        || !(counts_edges || stands_out)
        || !others.as_flattened().iter().all(is_vertex)
    {
        return Ok(None);
    }
    let may_be_connected = m.saturating_add(1) >= n;
    if counts_edges && (stands_out || (may_be_connected && !is_marked)) {
        let message =
            format!("`{n} {m}` may be an edge, or may count the vertices and edges that follow");
        let [edges, rudy] =
            [Format::Edges, Format::Rudy].map(|format| Setting::Format(Some(format)));
        return Err(ReadError::ambiguous(message)
            .advise(
                "say which with {}, or {} ({} if vertices count from 0)",
                &[edges, rudy, Setting::Header(true)],
            )
            .at(first.line));
    }
    Ok(Some(Note::MaybeCounts(first.line)))
}

fn parse(chunk: &Chunk, layout: &Layout, options: &ReadOptions) -> Result<Rows> {
    let is_plain = layout.ends == [0, 1]
        && !options.keeps_lines
        && layout.label.is_none()
        && layout.style.has_points()
        && matches!((layout.width, layout.weight), (2, None) | (3, Some(2)));
    let mut rows = Rows::default();
    let mut cells = Vec::new();
    let mut rest = chunk.text.as_str();
    for line in chunk.first_line.. {
        if is_plain
            && line > layout.first_line
            && let Some((ends, weight, length)) =
                plain_line(rest.as_bytes(), layout.weight.is_some())
        {
            rows.push_keys(ends, weight);
            rest = &rest[length..];
            continue;
        }
        if rest.is_empty() {
            break;
        }
        let content;
        (content, rest) = rest.split_once('\n').unwrap_or((rest, ""));
        let mut take_line = || {
            fields::split(content, &mut cells)?;
            if !cells.is_empty()
                && let Some(entry) = layout.edge(line, &cells)?
            {
                rows.push(entry)?;
            }
            Ok(())
        };
        take_line().map_err(|error: ReadError| error.at(line))?;
    }
    Ok(rows)
}

/// Reads the commonest kind of line in one pass, and returns its length too: two numbers, and
/// perhaps a weight, with one space or tab between them.
#[inline]
fn plain_line(bytes: &[u8], weighted: bool) -> Option<([Key; 2], Decimal, usize)> {
    let after_space = |end: usize| matches!(bytes.get(end), Some(b' ' | b'\t')).then_some(end + 1);
    let (u, length) = Key::leading_number(bytes)?;
    let start = after_space(length)?;
    let (v, length) = Key::leading_number(&bytes[start..])?;
    let mut end = start + length;
    let mut weight = Decimal::ONE;
    if weighted {
        let start = after_space(end)?;
        end = start + bytes[start..].iter().position(|&byte| byte == b'\n')?;
        weight = Decimal::parse(&bytes[start..end]).ok()?;
    }
    (bytes.get(end) == Some(&b'\n')).then_some(([u, v], weight, end + 1))
}
