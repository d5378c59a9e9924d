//! Tables that give the vertices of a known graph a weight, a group or a part, as CSV or with spaces.
//!
//! The graph's labels settle what the file alone would leave open: the separator, where the titles
//! and the header end, and which column names the vertices.

mod layout;

use std::borrow::Cow;
use std::iter;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::labels::{same_label, try_filled};
use bondlp_graph::{Graph, Plan, VertexId};
use itertools::Itertools;

use self::layout::{Columns, Layout, Values};
use crate::error::{ErrorKind, ReadError, Result, quote, quote_all};
use crate::fields;
use crate::formats::csv::{self, DELIMITERS, records};
use crate::formats::edge_list;
use crate::groups::{Gathering, Group};
use crate::header::Row;
use crate::input::{Chunk, Text};
use crate::known::Known;
use crate::missing::is_mark;
use crate::note::{Note, Noted};
use crate::number::is_numeric;
use crate::options::ReadOptions;
use crate::setting::Setting;
use crate::weight_style::WeightStyle;

pub(crate) fn weights(
    text: &mut Text,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Noted<Vec<Decimal>>> {
    read_weights(Table::survey(text, graph, Values::Weights, options)?, text, options)
}

/// The column that `options` name, if the table has a header with that name.
pub(crate) fn column(
    text: &mut Text,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Option<Noted<Vec<Decimal>>>> {
    let table = Table::survey(text, graph, Values::Weights, options)?;
    let column = table.layout.header.as_ref().and_then(|row| table.values.column(row, options));
    column.map(|_| read_weights(table, text, options)).transpose()
}

fn read_weights(
    mut table: Table<'_>,
    text: &mut Text,
    options: &ReadOptions,
) -> Result<Noted<Vec<Decimal>>> {
    table.layout.find_columns(&table.rows, table.values, &table.known, options)?;
    let graph = table.known.graph;
    let Columns::Rows { vertex, value } = table.layout.columns else {
        unreachable!("only groups come as lists")
    };
    let (style, doubt) =
        WeightStyle::of_column(&table.rows, value, &[vertex], table.delimiter, options);
    let (style, column) = (style.for_vertices(options), table.layout.name(value));
    let mut weights = try_filled(graph.vertex_count(), None)?;
    let skipped = table.for_each(text, options, |line, vertex, cell| {
        let label = graph.label(vertex);
        let weight = style.of_vertex(label, column, cell)?;
        let earlier = weights[vertex.index()].replace((weight, line));
        earlier.map_or(Ok(()), |(_, earlier)| Err(repeated(label, earlier)))
    })?;
    let lacking = graph.vertices().filter(|vertex| weights[vertex.index()].is_none());
    let count = lacking.clone().count();
    if count == graph.vertex_count() {
        return Err(empty(Values::Weights));
    }
    if count > 0 && options.missing_vertex_weight.is_none() {
        return Err(malformed!(
            "there is no weight for {count} of the graph's {} vertices, such as {}",
            graph.vertex_count(),
            quote_all(lacking.take(3).map(|vertex| graph.label(vertex)))
        )
        .advise("give each a row, or a default with {}", &[Setting::MissingVertexWeight]));
    }
    let filled = |given: Option<(Decimal, u64)>| given.unzip().0.or(options.missing_vertex_weight);
    let notes =
        table.layout.notes.into_iter().chain(doubt).chain(skipped).chain(text.notes()).collect();
    Ok(Noted { value: weights.into_iter().filter_map(filled).collect(), notes })
}

/// It may have more than the `parts`, or lack vertices: the problem says so.
pub(crate) fn plan(
    text: &mut Text,
    graph: &Graph,
    parts: usize,
    options: &ReadOptions,
) -> Result<Noted<Plan>> {
    let Noted { value: mut groups, notes } = groups(text, graph, [parts, usize::MAX], options)?;
    if groups.iter().all(|group| is_numeric(&group.name)) {
        groups.sort_by_cached_key(|group| group.name.parse::<Decimal>().ok());
    }
    let value = Plan::new(groups.into_iter().map(|group| (group.name, group.vertices)));
    Ok(Noted { value, notes })
}

pub(crate) fn groups(
    text: &mut Text,
    graph: &Graph,
    [parts, most]: [usize; 2],
    options: &ReadOptions,
) -> Result<Noted<Vec<Group>>> {
    let mut table = Table::survey(text, graph, Values::Groups(parts), options)?;
    table.layout.find_columns(&table.rows, table.values, &table.known, options)?;
    let mut gathering = Gathering::default();
    let mut listed: Vec<Option<(Box<str>, u64)>> = try_filled(graph.vertex_count(), None)?;
    let skipped =
        table.for_each(text, options, |line, vertex, name| match &listed[vertex.index()] {
            // A table of generators has a row for each of a bus's machines.
            Some((earlier, _)) if same_label(earlier, name) => Ok(()),
            Some((_, earlier)) => Err(repeated(graph.label(vertex), *earlier)),
            None => {
                listed[vertex.index()] = Some((name.into(), line));
                // An apostrophe keeps a name such as `-1` text, in spreadsheets and in our own tables.
                let guarded =
                    name.strip_prefix('\'').filter(|rest| !rest.starts_with(char::is_alphabetic));
                gathering.add(vertex, guarded.unwrap_or(name), Some(line))
            }
        })?;
    let is_quoted = |name: &str| table.start.text.contains(&format!("\"{name}\""));
    let mut groups = gathering.finish([parts, most], options, is_quoted)?;
    if groups.value.is_empty() {
        return Err(empty(table.values));
    }
    groups.notes.extend(table.layout.notes.into_iter().chain(skipped));
    Ok(groups)
}

fn empty(values: Values) -> ReadError {
    let message = format!("the file has no row of a vertex and its {}", values.noun());
    ReadError::new(ErrorKind::Empty, message)
}

fn repeated(label: &str, earlier: u64) -> ReadError {
    malformed!("the vertex {} is repeated from line {earlier}; give it one row", quote(label))
}

struct Table<'a> {
    values: Values,
    known: Known<'a>,
    start: Chunk,
    /// Nothing stands for spaces.
    delimiter: Option<u8>,
    layout: Layout,
    /// The line of the first vertex.
    first_line: u64,
    /// The first rows from there on.
    rows: Vec<Row>,
}

impl<'a> Table<'a> {
    /// Finds the separator and the header, but not yet the columns.
    fn survey(
        text: &mut Text,
        graph: &'a Graph,
        values: Values,
        options: &ReadOptions,
    ) -> Result<Self> {
        let known = Known::new(graph)?;
        let start = csv::first_chunk(text)?.ok_or_else(|| empty(values))?;
        let reading = |delimiter: Option<u8>| match delimiter {
            Some(delimiter) => csv::first_rows(&start, start.first_line, delimiter, options).0,
            None => edge_list::first_rows(&start.text, start.first_line).unwrap_or_default(),
        };
        let fit = |rows: &[Row]| {
            let split = || rows.iter().filter(|row| row.cells.len() > 1);
            let leading = split().filter(|row| known.has(row.cell(0))).count();
            let named = split().filter(|row| row.cells.iter().any(|cell| known.has(cell))).count();
            let even = split().map(|row| row.cells.len()).counts().into_values().max();
            (named, leading, even, split().filter(|row| row.width() == 2).count())
        };
        // Of equals the last is taken.
        let delimiters = iter::once(None).chain(DELIMITERS.into_iter().rev().map(Some));
        let (delimiter, mut rows) = delimiters
            .map(|delimiter| (delimiter, reading(delimiter)))
            .map(|(delimiter, rows)| (fit(&rows), delimiter, rows))
            .max_by_key(|&(fit, delimiter, _)| (fit, fit.2.is_none() && delimiter.is_none()))
            .map(|(_, delimiter, rows)| (delimiter, rows))
            .unwrap_or_default();

        let above = rows.drain(..layout::top(&rows, values, &known, options)).collect_vec();
        let first_line = above.last().map_or(start.first_line, |row| row.line + 1);
        // A row of units or of descriptions may stand below the header.
        let names_values = |row: &Row| row.width() > 2 && values.column(row, options).is_some();
        let header = above.into_iter().max_by_key(|row| (names_values(row), row.width() > 1));
        let header = header.filter(|row| row.cells.len() > 1);
        let layout = Layout { header, columns: Columns::Lists, notes: Vec::new() };
        Ok(Self { values, known, start, delimiter, layout, first_line, rows })
    }

    /// Calls `visit` with each vertex's line, the vertex and its value. Tells of rows that it skips.
    fn for_each(
        &self,
        text: &mut Text,
        options: &ReadOptions,
        mut visit: impl FnMut(u64, VertexId, &str) -> Result<()>,
    ) -> Result<Option<Note>> {
        let mut unnamed = Vec::new();
        let mut take = |line: u64, cells: &[&str]| {
            if let Columns::Rows { vertex, .. } = self.layout.columns
                && unnamed.len() < options.unnamed_vertices
                && let Some(label) = cells.get(vertex).filter(|label| !self.known.has(label))
                && (line >= self.first_line && cells.len() > 1)
            {
                unnamed.push(String::from(*label));
                return Ok(());
            }
            self.take(line, cells, &mut visit)
        };
        let start = Chunk { text: self.start.text.clone(), first_line: self.start.first_line };
        let rest = text.chunks();
        if let Some(delimiter) = self.delimiter {
            // The first line that is asked for is never taken for a comment, so ask for the one above.
            records::for_each(start, rest, delimiter, self.first_line - 1, &options.limits, take)?;
        } else {
            iter::once(Ok(start)).chain(rest).try_for_each(|chunk| {
                chunk?.for_each_line(|line, content| {
                    let mut cells = Vec::new();
                    fields::split(content, &mut cells)?;
                    let mut cells = cells.iter().map(Cow::as_ref).collect_vec();
                    // `#N/A` begins no comment.
                    let last = content.split_whitespace().next_back();
                    let is_value = |last: &&str| last.starts_with('#') && is_mark(last);
                    cells.extend(last.filter(is_value).filter(|_| cells.len() == 1));
                    if cells.is_empty() { Ok(()) } else { take(line, &cells) }
                })
            })?;
        }
        Ok((!unnamed.is_empty()).then_some(Note::UnnamedRows(unnamed)))
    }

    fn take(
        &self,
        line: u64,
        cells: &[&str],
        visit: &mut dyn FnMut(u64, VertexId, &str) -> Result<()>,
    ) -> Result<()> {
        let (noun, header) = (self.values.noun(), self.layout.header.as_ref());
        let is_remark =
            matches!(cells, [only] if only.starts_with(['#', '%']) && !self.known.has(only));
        if line < self.first_line || is_remark || header.is_some_and(|row| row.cells == cells) {
            return Ok(());
        }
        let width = header.map_or(2, |header| header.width().max(2));
        if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            refuse!(
                "{} has more fields than a vertex and its {noun}; put double quotes around one \
                 that holds a separator, or add a header with `vertex` and `{noun}`",
                quote(&cells.iter().take(20).join(" "))
            );
        }
        let Columns::Rows { vertex, value } = self.layout.columns else {
            let mut members =
                cells.iter().enumerate().filter(|(_, cell)| layout::is_member(cell, &self.known));
            return members.try_for_each(|(column, cell)| {
                visit(line, self.known.vertex(cell)?, self.layout.name(column).unwrap_or_default())
            });
        };
        let label = cells.get(vertex).copied().unwrap_or_default();
        let vertex = self.known.vertex(label).map_err(|error| match self.layout.name(vertex) {
            Some(name) if width > 2 => error.advise(
                &format!("{{}} can name another column than {}", quote(name)),
                &[Setting::VertexColumn],
            ),
            None if line == self.start.first_line && !is_numeric(label) => {
                error.advise(&format!("a header is `vertex` and `{noun}`"), &[])
            }
            _ => error,
        })?;
        match (cells.get(value), self.values) {
            (None, Values::Groups(_)) => {
                Err(malformed!("the vertex {} has no group; fill it in", quote(label)))
            }
            (cell, _) => visit(line, vertex, cell.copied().unwrap_or_default()),
        }
    }
}
