//! What `emit` says of the model of a bond.

use bondlp::{BondModel, BuildOptions, Choice, Construction, Problem};

use crate::cli::text::{self, counted};

/// The comments that open the file.
pub(super) fn header(problem: &Problem, built: &BondModel) -> Vec<String> {
    let graph = problem.graph();
    let conventions = [
        (problem.with_empty(), "The empty cut counts as a bond."),
        (!problem.left_out().is_empty(), super::LARGEST_COMPONENT),
        (
            problem.per_component() && problem.left_out().is_empty(),
            "Each component is taken by itself.",
        ),
        (graph.link_count() > graph.edge_count(), super::NON_EDGES),
        (!problem.groups().is_empty(), "Each group lies on a side of its own."),
        (problem.has_conditions(), super::CONDITIONS),
        (
            graph.vertices().any(|vertex| built.side_column(vertex).is_some()),
            "sidek is the side of the k-th vertex.",
        ),
    ];
    let (subject, names) = match built.construction() {
        Construction::Flow => ("bonds", ""),
        _ => ("bond polytope", " Names that begin sk_ belong to skeleton k."),
    };
    let mut lines = vec![
        format!(
            "The {subject} of a graph of {}, by bondlp's {} construction.",
            text::graph_size(graph),
            built.construction()
        ),
        format!("xk is 1 when the k-th edge is cut.{names}"),
    ];
    lines.extend(
        conventions.into_iter().filter(|(holds, _)| *holds).map(|(_, line)| line.to_owned()),
    );
    let range = problem.side_range();
    lines.extend(range.map(|[least, most]| format!("Each side weighs from {least} to {most}.")));
    let first = if problem.groups().is_empty() { "One of them" } else { "The first group's side" };
    let range = problem.first_side();
    lines.extend(range.map(|[least, most]| format!("{first} weighs from {least} to {most}.")));
    lines
}

/// Why the model is of its kind.
pub(super) fn reason(problem: &Problem, built: &BondModel, options: &BuildOptions) -> String {
    let choice = built.choice();
    match (built.construction(), choice) {
        (Construction::Flow, Choice::Requested) => format!("the flow model, {choice}"),
        (Construction::Flow, _) => {
            format!("the flow model, {choice}; --construction compact writes the hull")
        }
        _ if problem.limits_sums() => format!(
            "the hull, {choice}, with binary sides for the balance; {}",
            structure(problem, built, options.budget)
        ),
        _ if options.sides => {
            format!("--sides adds binary columns; {}", structure(problem, built, options.budget))
        }
        _ if options.integer => {
            format!("--integer makes each xk binary; {}", structure(problem, built, options.budget))
        }
        _ => structure(problem, built, options.budget),
    }
}

/// What decides whether the hull is an LP.
fn structure(problem: &Problem, built: &BondModel, budget: usize) -> String {
    let graph = text::graph_with_non_edges(problem.graph());
    let has_groups = !problem.groups().is_empty();
    match (built.wide_skeletons(), built.narrow_skeleton_count()) {
        ([], 0) if has_groups => format!("the {graph} is disconnected"),
        ([], 0) => format!("the {graph} has no K5-e minor"),
        ([], _) if has_groups => {
            format!("the {graph} is narrow enough for a state table that keeps the groups")
        }
        ([], narrow) => format!(
            "the {graph} has a K5-e minor, but is narrow enough for {}",
            counted(narrow, "state table")
        ),
        _ if has_groups => format!("the {graph} is too wide for an LP within --budget {budget}"),
        ([first, others @ ..], _) => {
            let subject = match others.len() {
                0 => format!("{first} is"),
                more => format!("{first} and {more} more are"),
            };
            format!("{subject} too wide for an LP within --budget {budget}")
        }
    }
}
