//! A maximum flow between sets of vertices, by Dinitz's blocking flows. It stays a flow when more
//! vertices become sources or sinks.

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::{LocalLink, LocalVertex};

use super::scored::Scored;
use crate::gain::Weight;

#[derive(Clone)]
pub(crate) struct Flow<W> {
    /// The residual capacity of each link, towards its lower and towards its higher end.
    residual: IdVec<LocalLink, [W; 2]>,
}

/// A link, and which way along it.
type Arc = (LocalLink, usize);

/// A breadth-first search of the residual graph. It takes time only for what it reaches.
pub(crate) struct Levels {
    /// Each vertex's distance from the sources, and the first of its links that may lead back.
    marks: IdVec<LocalVertex, Option<(u32, u32)>>,
    pub(crate) reached: Vec<LocalVertex>,
    /// The arcs into sinks, each with its tail.
    entries: Vec<(LocalVertex, Arc)>,
}

impl Levels {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self { marks: IdVec::filled(vertex_count, None), reached: Vec::new(), entries: Vec::new() }
    }
}

/// Between which vertices a flow runs.
pub(crate) struct Terminals<'a> {
    pub(crate) sources: &'a [LocalVertex],
    pub(crate) is_sink: &'a IdVec<LocalVertex, bool>,
    /// Whether to look no farther than the nearest sinks in each phase.
    pub(crate) are_near: bool,
}

impl<W: Weight> Flow<W> {
    pub(crate) fn new(capacities: impl Iterator<Item = W>) -> Self {
        Self { residual: capacities.map(|capacity| [capacity; 2]).collect() }
    }

    /// Adds a blocking flow, and returns its value. `None` if no sink can be reached: the vertices
    /// that `levels` has reached are then the least side of a minimum cut.
    pub(crate) fn augment(
        &mut self,
        network: &Scored<W>,
        terminals: &Terminals<'_>,
        levels: &mut Levels,
        meter: &mut Meter,
    ) -> Option<W> {
        let mut steps = self.search(network, terminals, levels);
        let (mut value, mut path) = (None, Vec::new());
        while let Some(entry) = levels.entries.pop() {
            path.clear();
            path.push(entry);
            // Back from the sink, where every vertex had a way to a source when it was reached.
            while let Some(&(vertex, _)) = path.last() {
                let Some((level, next)) = levels.marks[vertex] else { break };
                if level == 0 {
                    value = Some(value.unwrap_or_default() + self.saturate(&mut path));
                    steps += path.len();
                    continue;
                }
                let back = network.half_edges[vertex].iter().zip(0..).skip(next as usize).find(
                    |(half, _)| {
                        steps += 1;
                        levels.marks[half.to].is_some_and(|(other, _)| other + 1 == level)
                            && self.has_room((half.link, usize::from(vertex > half.to)))
                    },
                );
                levels.marks[vertex] = back.map(|(_, position)| (level, position));
                match back {
                    Some((half, _)) => {
                        path.push((half.to, (half.link, usize::from(vertex > half.to))))
                    }
                    None => _ = path.pop(),
                }
            }
        }
        meter.spend(steps);
        value
    }

    #[inline]
    fn has_room(&self, (link, way): Arc) -> bool {
        self.residual[link][way] > W::default()
    }

    /// Fills a path, and cuts it back to before its first full arc.
    fn saturate(&mut self, path: &mut Vec<(LocalVertex, Arc)>) -> W {
        let rooms = path.iter().map(|&(_, (link, way))| self.residual[link][way]);
        let room = rooms.min().unwrap_or_default();
        for &(_, (link, way)) in path.iter() {
            let residual = &mut self.residual[link];
            (residual[way], residual[1 - way]) = (residual[way] - room, residual[1 - way] + room);
        }
        path.truncate(path.iter().take_while(|&&(_, arc)| self.has_room(arc)).count());
        room
    }

    /// Returns the steps taken.
    fn search(&self, network: &Scored<W>, terminals: &Terminals<'_>, levels: &mut Levels) -> usize {
        let Levels { marks, reached, entries } = levels;
        reached.drain(..).for_each(|vertex| marks[vertex] = None);
        reached.extend(terminals.sources);
        reached.iter().for_each(|&source| marks[source] = Some((0, 0)));
        let (mut next, mut steps, mut last_level) = (0, 0, 0);
        while let Some(&from) = reached.get(next)
            && let Some((level, _)) = marks[from]
            && !(terminals.are_near && level > last_level && !entries.is_empty())
        {
            (next, last_level) = (next + 1, level);
            steps += 1 + network.half_edges[from].len();
            for half in &network.half_edges[from] {
                let arc = (half.link, usize::from(half.to > from));
                if marks[half.to].is_some() || !self.has_room(arc) {
                } else if terminals.is_sink[half.to] {
                    entries.push((from, arc));
                } else {
                    marks[half.to] = Some((level + 1, 0));
                    reached.push(half.to);
                }
            }
        }
        steps
    }
}
