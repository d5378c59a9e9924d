//! SteinLib's STP, as the DIMACS and PACE challenges use it too. The section `Graph` has `Nodes n`,
//! `Edges m` and `E u v [w]`, or `Arcs m` and `A u v [w]`; `AA u v w w` is an arc each way.
//! Terminals, obstacles and limits on hops have no bearing on bonds.

use bondlp_basics::Id;
use bondlp_graph::labels::try_filled;
use itertools::Itertools;

use super::dimacs::Body;
use crate::draft::{Counts, Draft, Reversals};
use crate::error::{ReadError, Result, quote};
use crate::fields::words;
use crate::input::Text;
use crate::number::{coordinate, count, is_numeric};
use crate::options::ReadOptions;

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    // The open section's name and line.
    let mut section: Option<(String, u64)> = None;
    let mut body: Option<Body> = None;
    let (mut directed, mut places) = (false, Vec::new());
    let (mut rows, mut arc_pairs) = (0, 0);
    text.for_each_line(|number, line| {
        let mut words = words(line);
        let Some(keyword) = words.next().map(str::to_ascii_lowercase) else { return Ok(()) };
        let mut size = || words.next().and_then(count).ok_or_else(|| Counts::absent(line, "Nodes n` or `Edges m"));
        match (section.as_ref().map(|(name, _)| name.as_str()), keyword.as_str(), &mut body) {
            (None, "section", _) => {
                section = Some((words.next().unwrap_or_default().to_ascii_lowercase(), number));
            }
            (None, "33d32945" | "eof", _) => {}
            (Some(_), "end", _) => section = None,
            (Some("graph"), "nodes", None) => {
                body = Some(Body::new(Counts::new(size()?, 0, number, &options.limits)?, options)?);
            }
            (Some("graph"), "nodes", Some(_)) => {
                return Err(ReadError::unsupported("a second graph; a file holds one"));
            }
            (Some("graph"), "edges" | "arcs", Some(Body { counts, .. })) => {
                let edges = counts.edges.saturating_add(size()?);
                *counts = Counts::new(counts.vertices as u64, edges, counts.line, &options.limits)?;
            }
            (Some("graph"), "e" | "a", Some(body)) => {
                directed |= keyword == "a";
                rows += 1;
                body.push(number, line, words)?;
            }
            (Some("graph"), "aa", Some(body)) => {
                (directed, rows, arc_pairs) = (true, rows + 1, arc_pairs + 1);
                let forth = words.clone().take(3);
                let (u, v, weight) = (words.next(), words.next(), words.next());
                let back = [v, u, words.next().or(weight)].into_iter().flatten().chain(words);
                body.push(number, line, forth)?;
                body.push(number, line, back)?;
            }
            (Some("graph"), name, _) if !["edges", "arcs"].contains(&name) && name.len() > 2 && is_parameter(line) => {}
            (Some("coordinates"), "dd", Some(body)) => {
                if let Some([vertex, x, y]) = words.collect_array() {
                    places.try_reserve(1)?;
                    places.push((body.counts.vertex(vertex)?, coordinate(x).zip(coordinate(y))));
                }
            }
            (None | Some("graph"), ..) => {
                refuse!(
                    "{} is out of place: the section `Graph` has `Nodes n`, `Edges m`, lines `E u v \
                     weight` and `END`",
                    quote(line)
                );
            }
            (Some(_), ..) => {}
        }
        Ok(())
    })?;
    if let Some((_, line)) = section {
        return Err(malformed!("this section has no `END`; the file may be truncated").at(line));
    }
    let lacking = || malformed!("there is no section `Graph`; the file may be truncated");
    let mut body = body.ok_or_else(lacking)?;
    // Some headers count a pair of arcs as one, and some as two.
    if body.counts.edges == rows {
        body.counts.edges += arc_pairs;
    }
    let mut draft = body.finish(false)?;
    draft.reversals = Reversals::of(directed);
    if !places.is_empty() {
        draft.positions = try_filled(draft.labels.len(), None)?;
    }
    for (vertex, place) in places {
        draft.positions[vertex.index()] = place.map(Into::into);
    }
    Ok(draft)
}

/// A line such as `HopLimit 3`, which a variant of the Steiner problem adds.
fn is_parameter(line: &str) -> bool {
    words(line).collect_array().is_some_and(|[name, value]| !is_numeric(name) && is_numeric(value))
}
