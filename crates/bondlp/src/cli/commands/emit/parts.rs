//! What `emit` says of the model of a partition.

use bondlp::PartitionProblem;

use crate::cli::text;

/// The comments that open the file.
pub(super) fn header(problem: &PartitionProblem) -> Vec<String> {
    let (graph, parts) = (problem.graph(), problem.parts());
    let conventions = [
        (!problem.links().left_out().is_empty(), super::LARGEST_COMPONENT),
        (graph.link_count() > graph.edge_count(), super::NON_EDGES),
        (!problem.groups().is_empty(), "The j-th group lies in part j."),
        (problem.has_conditions(), super::CONDITIONS),
    ];
    let mut lines = vec![
        format!(
            "The splits into {parts} connected parts of a graph of {}, by bondlp.",
            text::graph_size(graph)
        ),
        "xk is 1 when the k-th edge is cut, and partj_vk when the k-th vertex is in part j.".into(),
    ];
    lines.extend(conventions.into_iter().filter(|(holds, _)| *holds).map(|(_, line)| line.into()));
    let range = problem.part_range();
    lines.extend(range.map(|[least, most]| format!("Each part weighs from {least} to {most}.")));
    lines
}

/// Why the model is of its kind.
pub(super) fn reason(problem: &PartitionProblem) -> String {
    format!(
        "its integer points are exactly the splits into {} connected parts, but it is no hull",
        problem.parts()
    )
}
