//! Theorem 8 along 2-sums: facets against an extended formulation's inequalities.

use bondlp_facets::{self as facets, Budget};
use bondlp_graph::{Graph, Problem};
use itertools::Itertools;

use crate::error::{Result, mismatch};
use crate::problems::{CONSTRUCTIONS, hull, model, sizes};
use crate::table::{Table, cells};

pub(crate) const INTRODUCTION: &str = "\
## The gap along 2-sums (Theorem 8)

Chains of copies of one piece, without the empty cut. Each copy shares an edge with the next, which
the sum keeps or drops, and its two shared edges have no common end. The facets are folded from the
pieces' own, and for short chains also enumerated from the bonds. Beside them stand the inequalities
of the two extended formulations, bounds included, and the irredundant ones among them.
";

/// A piece's name and its edges, of which the first and the last are shared; then the most copies.
type Piece = (&'static str, &'static [[usize; 2]], usize);

const PIECES: [Piece; 2] = [
    ("K4", &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]], 6),
    ("prism", &[[0, 1], [1, 2], [2, 0], [0, 4], [1, 5], [2, 3], [3, 4], [3, 5], [4, 5]], 3),
];
const MOST_BONDS_ENUMERATED: usize = 150;

pub(crate) fn table() -> Result<Table> {
    let mut table = Table::new(&[
        "piece",
        "shared edge",
        "copies",
        "edges",
        "bonds",
        "facets by folding",
        "facets enumerated",
        "compact inequalities",
        "compact irredundant",
        "paper inequalities",
        "paper irredundant",
    ]);
    for ((name, piece, most), is_kept) in PIECES.into_iter().cartesian_product([true, false]) {
        for copies in 1..=most {
            let problem = Problem::from(chain(piece, copies, is_kept));
            let count = facets::count(&problem, &mut Budget::default())?;
            let (folded, mut enumerated) = (count.facets.to_string(), String::new());
            if count.bonds <= MOST_BONDS_ENUMERATED {
                enumerated = hull(&problem)?.facet_count().to_string();
                if enumerated != folded {
                    return Err(mismatch(format!(
                        "folding gives {folded} facets for {enumerated}"
                    )));
                }
            }
            let shared = if is_kept { "kept" } else { "dropped" };
            let edges = problem.graph().edge_count();
            let mut row = cells![name, shared, copies, edges, count.bonds, folded, enumerated];
            for construction in CONSTRUCTIONS {
                row.extend(sizes(&model(&problem, construction)?));
            }
            table.push(row);
        }
    }
    Ok(table)
}

/// The last edge of `piece` joins its last two vertices, which become the next copy's first two.
fn chain(piece: &[[usize; 2]], copies: usize, is_kept: bool) -> Graph {
    let [step, _] = piece[piece.len() - 1];
    let edges = (0..copies).flat_map(|copy| {
        let first = usize::from(copy > 0);
        let end = piece.len() - usize::from(!is_kept && copy + 1 < copies);
        piece[first..end].iter().map(move |ends| ends.map(|end| end + copy * step))
    });
    Graph::from_pairs(0, edges)
}
