//! Lists of non-edges between the vertices of a known graph: `u v [weight]` on each line, or CSV.

use bondlp_basics::Decimal;
use bondlp_graph::{Graph, VertexId};
use itertools::izip;

use crate::error::{ReadError, Result, quote_all};
use crate::format::Format;
use crate::input::Text;
use crate::known::Known;
use crate::limits::Limit;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::pairs;

/// One line of a list of non-edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NonEdge {
    /// Its two vertices.
    pub ends: [VertexId; 2],
    /// Its weight, which is 0 if the line gives none.
    pub weight: Decimal,
    /// The line's number, from 1.
    pub line: u64,
}

pub(crate) fn read(
    text: &mut Text,
    name: &str,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Vec<NonEdge>> {
    let known = Known::new(graph)?;
    let draft = pairs::read(text, name, &known, options, |rows, reading| {
        reading.missing_weight = Some(Decimal::ZERO);
        let is_doubted = reading.header == Some(false) && reading.format == Some(Format::Csv);
        if is_doubted && rows[0].named_ends(reading).is_some() && rows[0].heads(&rows[1..], reading)
        {
            let message = "this may be a header or a non-edge; use spaces and no header";
            return Err(ReadError::ambiguous(message).at(rows[0].line));
        }
        Ok(())
    })?;
    // The settings that name columns are the graph's, so what they would settle is refused here.
    for note in &draft.notes {
        if let Note::UnusedNumbers(names) = note {
            return Err(ambiguous!(
                "call the column of weights `weight`, or remove {}",
                quote_all(names)
            ));
        }
    }
    options.limits.check(Limit::Edges, graph.link_count() + draft.edges.len())?;
    let non_edge = |(ends, &weight, &line): (&[VertexId; 2], _, _)| {
        let [u, v] =
            ends.map(|end| known.vertex(draft.labels.get(end)).map_err(|error| error.at(line)));
        let weight = if draft.has_no_weights { Decimal::ZERO } else { weight };
        Ok(NonEdge { ends: [u?, v?], weight, line })
    };
    izip!(&draft.edges.ends, &draft.edges.weights, &draft.lines).map(non_edge).collect()
}
