//! What to say of a graph that is not connected.

use bondlp::{Graph, Options};

use crate::cli::text::{counted, labels};

pub(super) const ADVICE: &str =
    "--largest-component leaves out all but the largest, and --more-edges FILE can join them";

/// Names the vertices outside the largest component, with what follows from them and what helps.
pub(crate) fn note(
    file: &str,
    graph: &Graph,
    options: &Options,
    parts: Option<usize>,
) -> Option<String> {
    let is_weighed =
        options.balance.is_some() || options.first_side != [None; 2] || options.has_conditions();
    let strays = graph.strays();
    if strays.is_empty() || (options.per_component && !is_weighed) {
        return None;
    }
    let (count, named) = (counted(strays.len(), "vertex"), labels(graph, &strays, 8));
    if options.largest_component {
        return Some(format!(
            "{file}: only the largest component is kept, without {count}: {named}"
        ));
    }
    let components = bondlp::Problem::from(graph.clone()).component_count();
    let effect = match (parts, components) {
        (Some(_), _) => ", so each takes up a part or more",
        (None, 2) => ", so its one bond parts them and cuts no edge",
        _ if options.with_empty => ", so it has no bond but the empty cut",
        _ => "",
    };
    let may_take_each = !is_weighed && options.groups.is_empty() && parts.is_none();
    let each = if may_take_each { "; --per-component takes the bonds of each" } else { "" };
    Some(format!(
        "{file} has {components} components{effect}; the largest lacks {count}: {named}; \
         {ADVICE}{each}"
    ))
}
