//! Finds cycle inequalities that a fractional cut breaks.
//!
//! A cut meets a cycle in an even number of links, so it differs from any odd set F of them:
//!
//! ```text
//! sum over F of (1 - x)  +  sum over the rest of the cycle of x  >=  1
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bondlp_basics::IdVec;
use bondlp_decomposition::{LocalLink, LocalVertex};
use bondlp_search::parameters::lagrangian::{MAX_CYCLES, MAX_STEPS, TOLL};

use crate::gain::Weight;
use crate::search::scored::Scored;

/// The links of a cycle, sorted, each with whether it is in the odd set.
pub(crate) type Cycle = Vec<(LocalLink, bool)>;

/// The left side less the right side of the inequality.
pub(crate) fn slack(cycle: &Cycle, x: impl Fn(LocalLink) -> f64) -> f64 {
    cycle.iter().map(|&(link, is_odd)| if is_odd { 1.0 - x(link) } else { x(link) }).sum::<f64>()
        - 1.0
}

/// Lengths are whole multiples of this fraction of 1.
const UNIT: u32 = 10_000;

#[derive(Clone, Copy)]
struct Visit {
    distance: u32,
    /// The vertex before, and the link from it.
    via: Option<(LocalVertex, LocalLink)>,
    /// Whether the path from the root has an odd number of links over one half.
    is_odd: bool,
    is_settled: bool,
}

/// Grows a small tree of shortest paths from a root, and tries the links that close a cycle in it.
pub(crate) struct Separator {
    visits: IdVec<LocalVertex, Option<Visit>>,
    visited: Vec<LocalVertex>,
}

impl Separator {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self { visits: IdVec::filled(vertex_count, None), visited: Vec::new() }
    }

    /// Offers broken cycles near `root` to `take`, which says if one is new. Returns the steps.
    pub(crate) fn search<W: Weight>(
        &mut self,
        network: &Scored<W>,
        x: &IdVec<LocalLink, f64>,
        root: LocalVertex,
        mut take: impl FnMut(Cycle) -> bool,
    ) -> usize {
        let length = |link, is_odd| {
            let distance: f64 = if is_odd { 1.0 - x[link] } else { x[link] };
            (distance * f64::from(UNIT)) as u32 + TOLL
        };
        self.visited.drain(..).for_each(|v| self.visits[v] = None);
        self.visited.push(root);
        self.visits[root] =
            Some(Visit { distance: 0, via: None, is_odd: false, is_settled: false });
        let mut queue = BinaryHeap::from([Reverse((0, root))]);
        let (mut steps, mut taken) = (0, 0);
        while let Some(Reverse((_, vertex))) = queue.pop()
            && steps < MAX_STEPS
        {
            let Some(here) = self.visits[vertex].filter(|visit| !visit.is_settled) else {
                continue;
            };
            self.visits[vertex] = Some(Visit { is_settled: true, ..here });
            for half in network.half_edges[vertex].iter().take(MAX_STEPS) {
                steps += 1;
                let there = self.visits[half.to];
                if let Some(there) = there
                    && here.via != Some((half.to, half.link))
                {
                    let is_odd = here.is_odd == there.is_odd;
                    if here.distance + there.distance + length(half.link, is_odd) < UNIT {
                        let cycle = self.close(x, [vertex, half.to], (half.link, is_odd));
                        steps += 4 * cycle.len();
                        taken += usize::from(take(cycle));
                        if taken == MAX_CYCLES {
                            return steps;
                        }
                    }
                }
                let is_high = x[half.link] > 0.5;
                let distance = here.distance + length(half.link, is_high);
                if 2 * distance < UNIT && there.is_none_or(|there| distance < there.distance) {
                    let (via, is_odd) = (Some((vertex, half.link)), here.is_odd ^ is_high);
                    self.visits[half.to] = Some(Visit { distance, via, is_odd, is_settled: false });
                    self.visited.push(half.to);
                    queue.push(Reverse((distance, half.to)));
                }
            }
        }
        steps
    }

    /// The cycle of `last` and the paths from its ends to where they meet.
    fn close(
        &self,
        x: &IdVec<LocalLink, f64>,
        mut ends: [LocalVertex; 2],
        last: (LocalLink, bool),
    ) -> Cycle {
        let mut cycle = vec![last];
        while ends[0] != ends[1] {
            let visits = ends.map(|end| self.visits[end].expect("paths run through the tree"));
            let farther = usize::from(visits[1].distance > visits[0].distance);
            let (before, link) = visits[farther].via.expect("only the root has distance 0");
            cycle.push((link, x[link] > 0.5));
            ends[farther] = before;
        }
        cycle.sort_unstable();
        cycle
    }
}
