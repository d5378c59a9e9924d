//! Every documented item of the library 0.1.0, used as its users do. Later versions pass this unchanged.

mod checks;
mod graphs;
mod models;
mod partitions;
mod polytopes;
mod reading;

use bondlp::{Graph, GraphBuilder, Problem};

/// Has six bonds, of which x1 and x3 is the heaviest, at 7.
fn square() -> Graph {
    let mut square = GraphBuilder::default();
    for (u, v, weight) in [("a", "b", 3), ("b", "c", -1), ("c", "d", 4), ("d", "a", 2)] {
        square.edge(u, v, weight);
    }
    square.build()
}

fn problem() -> Problem {
    square().into()
}

/// Each error can be sent, boxed and shown.
fn all_are_errors<E: std::error::Error + Send + Sync + 'static>(
    errors: impl IntoIterator<Item = E>,
) {
    assert!(errors.into_iter().all(|error| !error.to_string().is_empty()));
}
