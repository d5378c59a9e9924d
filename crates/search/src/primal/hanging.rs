//! What hangs on a vertex: the pieces that its part would lose without it.
//!
//! A breadth-first search starts from each of its neighbours in the part, all in step. Searches that
//! meet become one, and one that runs dry has found a piece. The last that is left is the part's body.

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalVertex;

use crate::instance::Instance;
use crate::network::Labels;
use crate::parameters::anneal::MAX_DETOUR;

pub(super) struct Hanging {
    /// The last call that met each vertex, and by which search.
    marks: IdVec<LocalVertex, (u64, u32)>,
    call: u64,
    detour: usize,
    /// For each search, the one that it has joined, and how many of its vertices wait in the queue.
    searches: Vec<(u32, u32)>,
    queue: Vec<LocalVertex>,
    cluster: Vec<LocalVertex>,
}

impl Hanging {
    pub(super) fn new(instance: &Instance) -> Self {
        let (vertex_count, detour) =
            (instance.vertex_count(), MAX_DETOUR[usize::from(instance.is_light())]);
        let (call, searches, queue, cluster) = Default::default();
        Self { marks: IdVec::filled(vertex_count, (0, 0)), call, searches, queue, cluster, detour }
    }

    /// The last vertex, and what hangs on it.
    pub(super) fn cluster(&self) -> &[LocalVertex] {
        &self.cluster
    }

    /// Whether a vertex is in that cluster.
    #[inline]
    pub(super) fn holds(&self, vertex: LocalVertex) -> bool {
        self.marks[vertex].0 == self.call + 1
    }

    /// Says whether it has found all that hangs on `vertex`, and something is left of its part.
    #[inline]
    pub(super) fn gather(
        &mut self,
        instance: &Instance,
        labels: &Labels,
        vertex: LocalVertex,
        meter: &mut Meter,
    ) -> bool {
        let Self { marks, call, searches, queue, cluster, detour } = self;
        *call += 2;
        let same_part_neighbours =
            |of| instance.neighbours(of).filter(|&v| labels[v] == labels[vertex] && v != vertex);
        searches.clear();
        queue.clear();
        for next in same_part_neighbours(vertex) {
            if marks[next].0 != *call {
                marks[next] = (*call, searches.len() as u32);
                searches.push((searches.len() as u32, 1));
                queue.push(next);
            }
        }
        let limit = *detour + 4 * instance.half_edges[vertex].len();
        let (mut alive, mut done, mut steps, mut has_pieces) = (searches.len(), 0, 0, false);
        while let Some(&at) = queue.get(done).filter(|_| alive > 1 && steps < limit) {
            done += 1;
            // The search of a hub never runs dry, and others find it.
            if instance.half_edges[at].len() > limit {
                continue;
            }
            steps += instance.half_edges[at].len();
            let own = find(searches, marks[at].1);
            for next in same_part_neighbours(at) {
                if marks[next].0 != *call {
                    marks[next] = (*call, own as u32);
                    searches[own].1 += 1;
                    queue.push(next);
                    continue;
                }
                let other = find(searches, marks[next].1);
                if other != own {
                    searches[own].1 += searches[other].1;
                    (searches[other].0, alive) = (own as u32, alive - 1);
                }
            }
            searches[own].1 -= 1;
            if searches[own].1 == 0 && alive > 1 {
                (alive, has_pieces) = (alive - 1, true);
            }
        }
        meter.spend(2 + steps);
        cluster.clear();
        cluster.push(vertex);
        if has_pieces && alive == 1 {
            // The body may have run dry too, in the very last step.
            let body =
                (0..searches.len()).find(|&s| searches[s].0 as usize == s && searches[s].1 > 0);
            let body = body.unwrap_or_else(|| find(searches, marks[queue[done - 1]].1));
            cluster.extend(queue.iter().filter(|&&v| find(searches, marks[v].1) != body));
        }
        cluster.iter().for_each(|&v| marks[v].0 = *call + 1);
        alive == 1
    }
}

#[inline]
fn find(searches: &mut [(u32, u32)], search: u32) -> usize {
    let mut search = search as usize;
    while searches[search].0 as usize != search {
        searches[search].0 = searches[searches[search].0 as usize].0;
        search = searches[search].0 as usize;
    }
    search
}
