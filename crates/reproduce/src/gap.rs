//! Lemmas 6 and 15: under 1-sums facets multiply, while an extended formulation's inequalities add.

use bondlp_facets::{self as facets, Budget};
use bondlp_graph::generate::{Family, Generator};

use crate::error::{Result, mismatch};
use crate::plot::{Axis, Plot, Series, chart};
use crate::problems::{CONSTRUCTIONS, hull, model, sizes, with_empty};
use crate::table::{Table, cells};

pub(crate) const INTRODUCTION: &str = "\
## The exponential gap (Lemmas 6 and 15)

Copies of K4 that share one vertex, with the empty cut. The facets are counted by Lemma 15, and for
a few copies also enumerated from the bonds. Beside them stand the inequalities of the two extended
formulations, bounds included. The irredundant ones are the facets of the formulation itself, which
is its size in the paper. The last column leaves out the empty cut, and Lemma 15 then does not apply.
";

const COPIES: [usize; 11] = [1, 2, 3, 4, 5, 6, 10, 15, 20, 30, 40];
const MOST_ENUMERATED: usize = 6;

pub(crate) fn table_and_plot() -> Result<(Table, Option<Plot>)> {
    let mut table = Table::new(&[
        "copies",
        "edges",
        "facets by Lemma 15",
        "facets enumerated",
        "compact inequalities",
        "compact irredundant",
        "paper inequalities",
        "paper irredundant",
        "facets without the empty cut",
    ]);
    let mut series = [("facets", 0), ("inequalities, compact", 1)].map(|(name, colour)| Series {
        name: name.to_owned(),
        colour,
        is_dashed: false,
        points: Vec::new(),
    });
    for copies in COPIES {
        let graph = Generator::new(Family::Bouquet, 3 * copies + 1).generate()?;
        let problem = with_empty(graph.clone())?;
        let facets = facets::count(&problem, &mut Budget::default())?.facets.to_string();
        let [mut enumerated, mut without_empty] = [String::new(), String::new()];
        if copies <= MOST_ENUMERATED {
            enumerated = hull(&problem)?.facet_count().to_string();
            without_empty = hull(&graph.into())?.facet_count().to_string();
            if enumerated != facets {
                return Err(mismatch(format!("Lemma 15 gives {facets} facets for {enumerated}")));
            }
        }
        let [compact, paper] = CONSTRUCTIONS.map(|construction| model(&problem, construction));
        let [compact, paper] = [compact?, paper?];
        for (line, count) in series
            .iter_mut()
            .zip([facets.parse().map_err(mismatch)?, compact.inequality_count() as f64])
        {
            line.points.push([copies as f64, count]);
        }
        let mut row = cells![copies, problem.graph().edge_count(), facets, enumerated];
        row.extend([&compact, &paper].into_iter().flat_map(sizes).chain([without_empty]));
        table.push(row);
    }
    let [copies, count] = Series::extent(&series);
    let axes =
        [Axis::linear("copies of K4 at one vertex", copies), Axis::logarithmic("number", count)];
    let title = "Facets multiply, while the model's inequalities add up";
    Ok((table, Some(chart("exponential-gap.svg", title, axes, &series))))
}
