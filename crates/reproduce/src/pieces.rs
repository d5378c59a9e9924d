//! The facets of the pieces into which Theorem 2 splits a graph.

use bondlp_facets::FacetCount;
use bondlp_graph::generate::{Family, Generator};
use bondlp_graph::{Graph, Problem};
use itertools::iproduct;

use crate::error::Result;
use crate::problems::{CONSTRUCTIONS, hull, proved_model, sizes, with_empty};
use crate::table::{Table, cells};

pub(crate) const INTRODUCTION: &str = "\
## Facets of the pieces (Theorem 2)

Cycles, wheels, the prism and K3,3. Wn has n vertices on its rim, so W3 is K4. Each model whose
inequalities are counted here is first proved, in exact arithmetic, to project onto the polytope.
";

pub(crate) fn table() -> Result<Table> {
    let mut pieces = Vec::new();
    for (letter, family, hubs) in [('C', Family::Cycle, 0), ('W', Family::Wheel, 1)] {
        for rim in 3..=8 {
            pieces.push((format!("{letter}{rim}"), Generator::new(family, rim + hubs).generate()?));
        }
    }
    let prism = (0..3).flat_map(|i| [[i, (i + 1) % 3], [i, i + 3], [i + 3, (i + 1) % 3 + 3]]);
    pieces.push(("prism".to_owned(), Graph::from_pairs(6, prism)));
    pieces.push(("K3,3".to_owned(), Graph::from_pairs(6, iproduct!(0..3, 3..6).map(Into::into))));

    let mut table = Table::new(&[
        "graph",
        "bonds",
        "dimension",
        "equations",
        "facets",
        "compact inequalities",
        "compact irredundant",
        "paper inequalities",
        "paper irredundant",
        "facets with the empty cut",
    ]);
    for (name, graph) in pieces {
        let problem = Problem::from(graph.clone());
        let polytope = hull(&problem)?;
        let FacetCount { bonds, dimension, equations, facets, .. } = (&polytope).into();
        let mut row = cells![name, bonds, dimension, equations, facets];
        for construction in CONSTRUCTIONS {
            row.extend(sizes(&proved_model(&problem, construction, &polytope)?));
        }
        row.push(hull(&with_empty(graph)?)?.facet_count().to_string());
        table.push(row);
    }
    Ok(table)
}
