//! Lists of non-edges: `u v [weight]` on each line, between the vertices of a known graph.

use bondlp_basics::Decimal;

use super::edge_list::first_rows;
use crate::Graph;
use crate::labels::LabelSet;
use crate::read::error::{Result, quote};
use crate::read::input::Text;
use crate::read::number::WeightStyle;
use crate::read::{Limit, NonEdge, ReadError, ReadOptions, fields};

pub(in crate::read) fn read(
    text: &mut Text,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Vec<NonEdge>> {
    let examples = first_rows(text.sample().text, 1)?;
    let style = WeightStyle::of_table(
        examples.iter().filter_map(|row| Some(row.cells.get(2)?.as_str())),
        options,
    );
    let mut labels = LabelSet::default();
    for label in graph.labels.iter() {
        labels.insert(label);
    }
    let vertex = |label: &str| {
        fields::check_label(label)?;
        labels.find(label).ok_or_else(|| {
            ReadError::malformed(format!(
                "the graph has no vertex {}; a non-edge joins two that it has",
                quote(label)
            ))
        })
    };
    let mut non_edges = Vec::new();
    text.for_each_line(|line, content| {
        let mut cells = Vec::new();
        fields::split(content, &mut cells)?;
        let (u, v, weight) = match &cells[..] {
            [] => return Ok(()),
            [u, v] => (u, v, None),
            [u, v, weight] => (u, v, Some(weight)),
            _ => {
                let message = format!(
                    "{} is not `u v` or `u v weight`; put labels with spaces in double quotes",
                    quote(content)
                );
                return Err(ReadError::malformed(message));
            }
        };
        let ends = [vertex(u)?, vertex(v)?];
        let weight = weight.map_or(Ok(Decimal::ZERO), |weight| style.parse(weight))?;
        options.limits.check(Limit::Edges, graph.link_count() + non_edges.len() + 1)?;
        non_edges.try_reserve(1)?;
        non_edges.push(NonEdge { ends, weight, line });
        Ok(())
    })?;
    Ok(non_edges)
}
