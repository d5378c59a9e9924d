//! Further edges for a graph that is read already, as an edge list or as CSV.

use bondlp_basics::Decimal;
use bondlp_graph::Graph;
use bondlp_graph::labels::{LabelSet, Labels};
use hashbrown::HashSet;
use itertools::Itertools;

use crate::draft::{Draft, positions};
use crate::edges::Edges;
use crate::error::{Result, quote};
use crate::fields::{plain_spelling, push_edge_label};
use crate::formats::csv::TITLE_ROWS;
use crate::header::Row;
use crate::input::Text;
use crate::known::Known;
use crate::limits::Limit;
use crate::loaded::Loaded;
use crate::note::Note;
use crate::number::{count, is_numeric};
use crate::options::ReadOptions;
use crate::pairs;
use crate::setting::Setting;

/// Puts the file's edges after those of `loaded`, and returns the notes.
pub(crate) fn read(
    text: &mut Text,
    name: &str,
    loaded: &mut Loaded,
    options: &ReadOptions,
) -> Result<Vec<Note>> {
    let (graph, known) = (&loaded.graph, Known::new(&loaded.graph)?);
    let is_unweighted =
        options.weight.is_none() && graph.edges().all(|edge| graph.weight(edge) == Decimal::ONE);
    let default =
        options.missing_weight.or((is_unweighted || options.unweighted).then_some(Decimal::ONE));
    let mut draft = pairs::read(text, name, &known, options, |rows, reading| {
        (reading.missing_weight, reading.unweighted) = (default, options.unweighted);
        reading.in_service = options.in_service;
        choose_columns(reading, options, rows, &known);
        Ok(())
    })?;
    if let Some(&line) = draft.lines.first().filter(|_| draft.has_no_weights) {
        draft.edges.weights.fill(default.ok_or_else(|| {
            let name = quote(options.weight.as_deref().unwrap_or("weight"));
            let advice =
                format!("give a default with {{}}, or put the weights in a column named {name}");
            let error = malformed!("the edge has no weight, though the graph's own have one");
            error.advise(&advice, &[Setting::MissingWeight]).at(line)
        })?);
    }
    options.limits.check(Limit::Edges, graph.edge_count() + draft.edges.len())?;

    // A graph that lists only its edges cannot have a vertex that further edges alone reach, such as
    // an island or the bus behind a transformer. So there a label may be new, unless it looks mistyped.
    let spellings: Option<HashSet<_>> =
        loaded.is_edge_list.then(|| graph.labels().iter().map(plain_spelling).collect());
    let mut labels = LabelSet::of(graph.labels())?;
    for (ends, &line) in draft.edges.ends.iter_mut().zip(&draft.lines) {
        for end in ends {
            let label = draft.labels.get(*end);
            let is_new = !known.has(label)
                && spellings.as_ref().is_some_and(|all| !all.contains(&plain_spelling(label)));
            *end = if is_new {
                labels.try_insert(label)?
            } else {
                known.vertex(label).map_err(|error| error.at(line))?
            };
        }
    }
    drop(known);
    draft.labels = labels.into_labels();
    let added = draft.labels.len() - graph.vertex_count();
    let first = draft.labels.iter().skip(graph.vertex_count()).take(5).map(String::from).collect();
    draft.notes.retain(|note| !note.settings().into_iter().any(Setting::is_layout));
    draft.notes.extend(
        (added > 0).then_some(Note::NewVertices(added, first)).into_iter().chain(text.notes()),
    );
    let more = draft.finish(options)?;
    loaded.graph = joined(graph, &more.graph)?;
    loaded.unnamed_vertices = loaded.unnamed_vertices.saturating_sub(added);
    Ok(more.notes)
}

/// The graph's names of columns apply where this file has such columns. Otherwise its labels tell:
/// the ends are the only two columns that hold vertices.
fn choose_columns(reading: &mut ReadOptions, options: &ReadOptions, rows: &[Row], known: &Known) {
    let (first, top) = (&rows[0], || rows.iter().take(TITLE_ROWS));
    let is_column = |name: &String| {
        let is_key = first.cells.iter().any(|cell| cell.contains(&format!("'{name}':")));
        is_key
            || reading.header.is_none()
                && count(name).is_none()
                && top().any(|row| row.column(name).is_some())
    };
    let columns = [&options.weight, &options.edge_label].map(|name| name.clone().filter(is_column));
    reading.ends = options.ends.clone().filter(|ends| ends.iter().all(is_column));
    [reading.weight, reading.edge_label] = columns;
    if reading.header.is_some() || top().any(|row| row.named_ends(reading).is_some()) {
        return;
    }
    let is_met = |cell: &String| {
        rows[1..].iter().any(|row| row.cells.contains(cell) && row.cells != first.cells)
    };
    let is_data =
        |cell: &String| known.has(cell) || is_numeric(cell) || !cell.is_empty() && is_met(cell);
    if first.width() > 1 && rows.len() > 1 && !first.cells.iter().any(is_data) {
        let holds_vertices = |&column: &usize| {
            first.column(reading.weight.as_deref().unwrap_or("weight")) != Some(column)
                && rows.iter().any(|row| known.has(row.cell(column)))
        };
        let ends = (0..first.width()).filter(holds_vertices).collect_array();
        (reading.header, reading.ends) =
            (Some(true), ends.map(|ends| ends.map(|column| (column + 1).to_string())));
    } else if first.width() == 2 {
        reading.header = Some(false);
    }
}

/// The edges of `graph`, and then those of `more`, whose vertices begin with the graph's.
fn joined(graph: &Graph, more: &Graph) -> Result<Graph> {
    let last_row = graph.edges().filter_map(|edge| graph.edge_row(edge)).max().unwrap_or(0);
    let mut draft = Draft { labels: more.labels().clone(), ..Draft::default() };
    let Edges { ends, weights } = &mut draft.edges;
    for (part, rows_before) in [(graph, 0), (more, last_row)] {
        for edge in part.edges() {
            ends.push(part.ends(edge));
            weights.push(part.weight(edge));
            draft.rows.extend(part.edge_row(edge).map(|row| (rows_before + row) as u32));
            push_edge_label(&mut draft.edge_labels, part.edge_label(edge).unwrap_or_default())?;
        }
    }
    if draft.edge_labels.bytes() == 0 {
        draft.edge_labels = Labels::default();
    }
    draft.positions = positions(graph, more.vertex_count());
    Ok(draft.into_loaded().graph)
}
