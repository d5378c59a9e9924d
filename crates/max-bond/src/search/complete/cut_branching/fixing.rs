//! Where each vertex may lie, given that each part is connected.

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::branch_and_bound::Decision;

use crate::gain::Weight;
use crate::search::scored::Scored;

/// For each vertex, the parts in which it may lie, as bits. With one bit, it is **fixed** there.
pub(crate) type Allowed = IdVec<LocalVertex, u64>;

/// Takes the decisions. Then fixes in each part the vertices that it cannot be connected without,
/// and bars it from those that it cannot reach. The first `unseen` parts are looked at even if the
/// decisions leave them alone. `None` if a part cannot be connected at all.
pub(crate) fn propagate<W: Weight>(
    network: &Scored<W>,
    allowed: &mut Allowed,
    decisions: &[Decision],
    unseen: usize,
    meter: &mut Meter,
) -> Option<()> {
    let mut state = Propagation { allowed, due: (0..unseen).map(|part| 1 << part).sum() };
    decisions.iter().try_for_each(|&(vertex, parts)| state.confine(vertex, parts))?;
    while state.due != 0 {
        let part = 1 << state.due.trailing_zeros();
        state.connect(network, part)?;
        state.due &= !part;
        meter.spend(4 * network.link_count()).then_some(())?;
    }
    Some(())
}

struct Propagation<'a> {
    allowed: &'a mut Allowed,
    /// The parts that have lost a vertex or gained a fixed one since they were looked at.
    due: u64,
}

/// A vertex in a depth-first search for cut vertices.
#[derive(Clone, Copy)]
struct Visit {
    time: u32,
    /// The earliest time that its subtree has an edge to.
    low: u32,
    /// Whether its subtree has a vertex that is fixed in the part.
    is_needed: bool,
}

impl Propagation<'_> {
    #[inline]
    fn confine(&mut self, vertex: LocalVertex, parts: u64) -> Option<()> {
        let (old, new) = (self.allowed[vertex], self.allowed[vertex] & parts);
        if new != old {
            self.due |= if new.is_power_of_two() { old } else { old ^ new };
            self.allowed[vertex] = new;
        }
        (new != 0).then_some(())
    }

    /// The share of one `part`, which is a single bit.
    fn connect<W: Weight>(&mut self, network: &Scored<W>, part: u64) -> Option<()> {
        let root = network.vertices().find(|&vertex| self.allowed[vertex] == part)?;
        let mut times = IdVec::<LocalVertex, Option<u32>>::filled(network.vertex_count(), None);
        times[root] = Some(0);
        let first = Visit { time: 0, low: 0, is_needed: true };
        let (mut path, mut clock) = (vec![(root, first, network.neighbours(root))], 0);
        while let Some((_, visit, neighbours)) = path.last_mut() {
            match neighbours
                .find(|&next| self.allowed[next] & part != 0)
                .map(|next| (next, times[next]))
            {
                Some((_, Some(seen))) => visit.low = visit.low.min(seen),
                Some((next, None)) => {
                    clock += 1;
                    times[next] = Some(clock);
                    let visit =
                        Visit { time: clock, low: clock, is_needed: self.allowed[next] == part };
                    path.push((next, visit, network.neighbours(next)));
                }
                None => {
                    let child = *visit;
                    path.pop();
                    let Some((vertex, parent, _)) = path.last_mut() else { break };
                    parent.low = parent.low.min(child.low);
                    parent.is_needed |= child.is_needed;
                    if child.is_needed && child.low >= parent.time {
                        self.confine(*vertex, part)?;
                    }
                }
            }
        }
        network.vertices().filter(|&v| times[v].is_none()).try_for_each(|v| self.confine(v, !part))
    }
}
