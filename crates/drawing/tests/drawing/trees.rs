//! Pictures of decompositions.

use bondlp_decomposition::Decomposition;
use bondlp_drawing::{DrawOptions, Format, draw_tree};
use bondlp_graph::{Graph, GraphBuilder};
use itertools::Itertools;

use crate::picture::{AWKWARD, assert_boxes_apart, texts, through_graphviz};

fn draw(graph: &Graph, format: Format) -> String {
    draw_tree(graph, &Decomposition::new(graph), format, &DrawOptions::default()).unwrap()
}

#[test]
fn skeletons_pairs_and_cut_vertices_are_named() {
    // K5, with a path beside one edge and a bridge at one vertex.
    let [a, b, c, d, e, f] = AWKWARD;
    let mut builder = GraphBuilder::default();
    for (u, v) in
        [a, b, c, d, e].into_iter().tuple_combinations().chain([(b, f), (f, c), (d, "end")])
    {
        builder.edge(u, v, 1);
    }
    let graph = builder.build();
    for svg in [draw(&graph, Format::Svg), through_graphviz(&draw(&graph, Format::Dot))] {
        let shown = texts(&svg);
        let kinds = shown.iter().filter_map(|text| Some(text.split_once(": ")?.1)).sorted();
        let expected =
            ["bridge", "cycle, 3 links", "other, 10 links, K5-e minor", "parallel, 3 links"];
        assert_eq!(kinds.collect_vec(), expected);
        assert!(shown.iter().any(|text| text == d));
        // Two tree edges, and the vertices of the bundle between them.
        let pair = [format!("{b}, {c}"), format!("{c}, {b}")];
        assert_eq!(shown.iter().filter(|text| pair.contains(text)).count(), 3);
    }
}

#[test]
fn every_skeleton_of_a_random_graph_has_a_box_of_its_own() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let count = rng.usize(1..30);
        let pairs = (0..rng.usize(..40)).map(|_| [rng.usize(..count), rng.usize(..count)]);
        let graph = Graph::from_pairs(count, pairs);
        let svg = draw(&graph, Format::Svg);
        assert_boxes_apart(&svg);
        let headings = texts(&svg).into_iter().filter(|text| text.contains(": "));
        assert_eq!(headings.unique().count(), Decomposition::new(&graph).skeleton_count());
    }
}
