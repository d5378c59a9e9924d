//! What the fuzz targets check: that no input panics, hangs or swells, that a graph is sound, and
//! that a message is safe to print.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::Cursor;

use bondlp_graph::{Graph, GraphBuilder, Options, PartitionProblem};
use bondlp_graph_io::{self as read, DecimalMark, Format, Limit, Merge, ReadOptions};

/// Reads `file` with no flags but the format, then with some that its length picks.
pub fn read_graphs(file: &[u8], format: Option<Format>) {
    let mut plain = ReadOptions::default();
    plain.format = format;
    // A header that counts two million vertices is sound, and would take most of the time.
    plain.limits.set(Limit::Isolated, 1000);
    for options in [with_flags(plain.clone(), file.len()), plain] {
        match read::open(Cursor::new(file.to_vec()), "file", &options) {
            Err(error) => check_message(error),
            Ok(graphs) => graphs.for_each(|loaded| match loaded {
                Err(error) => check_message(error),
                Ok(loaded) => {
                    check_graph(&loaded.graph);
                    assert!(
                        loaded
                            .vertex_weights
                            .is_none_or(|weights| weights.len() == loaded.graph.vertex_count())
                    );
                    loaded.notes.iter().for_each(check_message);
                }
            }),
        }
    }
}

fn small_graph() -> Graph {
    let mut builder = GraphBuilder::default();
    for [u, v] in [["Zürich", "Bern"], ["St. Gallen", "Chur"], ["1", "2"], ["a", "b"]] {
        builder.edge(u, v, 1);
    }
    builder.build()
}

/// Reads `file` as the weights, and as the groups, of a small graph's vertices.
pub fn read_vertex_tables(file: &[u8]) {
    let (graph, options) = (small_graph(), with_flags(ReadOptions::default(), file.len()));
    match read::vertex_weights(Cursor::new(file.to_vec()), "file", &graph, &options) {
        Err(error) => check_message(error),
        Ok(weights) => assert_eq!(weights.len(), graph.vertex_count()),
    }
    let parts = 2 + file.len() % 3;
    match read::groups_with_notes(Cursor::new(file.to_vec()), "file", &graph, parts, &options) {
        Err(error) => check_message(error),
        Ok(read::Noted { value: groups, notes, .. }) => {
            notes.iter().for_each(check_message);
            let mut seen = HashSet::new();
            assert!((1..=parts).contains(&groups.len()));
            assert!(
                groups.iter().flat_map(|group| &group.vertices).all(|vertex| seen.insert(vertex))
            );
        }
    }
}

/// Reads `file` as a plan of a small graph, and poses a problem with it.
pub fn read_plan(file: &[u8]) {
    let (graph, reading) = (small_graph(), with_flags(ReadOptions::default(), file.len()));
    let parts = 2 + file.len() % 3;
    let plan = match read::plan(Cursor::new(file.to_vec()), "file", &graph, parts, &reading) {
        Err(error) => return check_message(error),
        Ok(plan) => plan,
    };
    plan.notes.iter().for_each(check_message);
    let mut options = Options::default();
    options.plan = Some(plan.value.clone());
    match PartitionProblem::new(graph, parts, &options) {
        Err(error) => check_message(error),
        Ok(problem) => {
            let review = problem.review(&plan.value).unwrap();
            assert_eq!(review.moved, Some(0.into()));
            review.flaws.iter().for_each(check_message);
        }
    }
}

/// Reads `file` as the non-edges of a small graph.
pub fn read_non_edges(file: &[u8]) {
    let graph = small_graph();
    match read::non_edges(Cursor::new(file.to_vec()), "file", &graph, &ReadOptions::default()) {
        Err(error) => check_message(error),
        Ok(non_edges) => {
            let mut ends = non_edges.iter().flat_map(|non_edge| non_edge.ends);
            assert!(ends.all(|end| graph.vertices().any(|vertex| vertex == end)));
        }
    }
}

/// Reads `file` as further edges, of a graph whose file lists its vertices and of one that does not.
pub fn read_more_edges(file: &[u8]) {
    for graph in ["Bern Chur 2\n1 2 3\na b 4\n", "p edge 3 1\ne 1 2\n"] {
        let plain = ReadOptions::default();
        let mut loaded = read::open(graph.as_bytes(), "graph", &plain).unwrap().only().unwrap();
        let (before, options) = (loaded.graph.clone(), with_flags(plain, file.len()));
        match read::more_edges(Cursor::new(file.to_vec()), "file", &mut loaded, &options) {
            Err(error) => check_message(error),
            Ok(notes) => notes.iter().for_each(check_message),
        }
        check_graph(&loaded.graph);
        assert!(before.edges().all(|edge| before.ends(edge) == loaded.graph.ends(edge)));
    }
}

/// Reads `file` as a solver's solution.
pub fn read_solution(file: &[u8]) {
    if let Err(error) = bondlp_emitter::read_solution(file) {
        check_message(error);
    }
}

/// Reads `file` as a point of a triangle with a doubled edge.
pub fn read_point(file: &[u8]) {
    let problem = bondlp_graph::Graph::from_pairs(3, [[0, 1], [1, 2], [2, 0], [0, 2]]).into();
    match bondlp_verify::decode::point_from_file(&problem, file) {
        Ok(point) => assert_eq!(point.len(), 4),
        Err(error) => check_message(error),
    }
}

fn with_flags(mut options: ReadOptions, choice: usize) -> ReadOptions {
    match choice % 17 {
        0 => options.weight = Some("x".into()),
        1 => options.weight = Some("3".into()),
        2 => options.ends = Some(["2".into(), "1".into()]),
        3 => options.ends = Some(["a".into(), "b".into()]),
        4 => options.header = Some(choice % 34 < 17),
        5 => options.missing_weight = Some(2.into()),
        6 => options.decimal_mark = Some(DecimalMark::Comma),
        7 if choice % 34 < 17 => (options.in_service, options.delimiter) = (true, Some(b';')),
        7 => (options.unweighted, options.ignore_edge_count) = (true, true),
        8 => (options.label, options.keep_both_directions) = (Some("x".into()), true),
        9 => options.vertex_weight = Some(["weight", "reserve"][choice / 17 % 2].into()),
        10 => options.edge_label = Some("3".into()),
        11 => options.merge_directions = Some(Merge::Mean),
        12 => (options.merge_directions, options.absolute) = (Some(Merge::Equal), true),
        13 => options.network = Some("2".into()),
        14 if choice % 34 < 17 => {
            (options.no_group, options.unnamed_vertices) = (Some("-1".into()), 2)
        }
        14 => options.vertex_column = Some("2".into()),
        15 => {
            options.vertex_weight = Some("x".into());
            options.missing_vertex_weight = Some(0.into());
        }
        _ => options.encoding = "shift_jis".parse().ok(),
    }
    options
}

fn check_graph(graph: &Graph) {
    let labels: HashSet<_> = graph.vertices().map(|vertex| graph.label(vertex)).collect();
    assert_eq!(labels.len(), graph.vertex_count(), "labels are distinct");
    assert!(!labels.contains(""));
    for edge in graph.edges() {
        assert!(graph.ends(edge).iter().all(|&end| labels.contains(graph.label(end))));
        assert!(graph.edge_label(edge) != Some("") && graph.edge_row(edge).is_some());
        assert!(graph.weight(edge).to_f64().is_finite());
    }
    let positions = graph.vertices().filter_map(|vertex| graph.position(vertex));
    assert!(positions.flatten().all(f64::is_finite));
}

fn check_message(message: impl Display) {
    let message = message.to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
}
