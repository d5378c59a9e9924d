//! Simulated annealing from bond to bond.
//!
//! Each side keeps a spanning tree. A vertex that borders the other side may cross. Its subtrees
//! are hung elsewhere on their side if they can be, and cross with it if they cannot.

use bondlp_basics::{Id, IdVec};
use bondlp_graph::VertexId;
use fastrand::Rng;

use super::effort::Effort;
use super::network::{Candidate, Network, Sides};
use crate::gain::{Gain, Weight};

/// The most vertices that cross together.
const MAX_CONVOY: usize = 12;

/// The last temperature, in units of a typical weight.
const COLDEST: f64 = 0.06;
/// The first and last temperature of a melt.
const MELT: [f64; 2] = [16.0, 0.4];

/// Cools from `heat`, in units of a typical weight, for as long as `effort` lasts. Returns the best
/// bond met after the start.
pub(super) fn anneal<W: Weight>(
    network: &Network<W>,
    start: &Candidate<W>,
    heat: f64,
    rng: &mut Rng,
    effort: &mut Effort,
) -> Candidate<W> {
    let mut walk = Walk::new(network, start);
    let coldest = COLDEST * typical_weight(network);
    let all = effort.left() as f64;
    let mut best: Option<Candidate<W>> = None;
    while effort.spend(2 * network.link_count()) {
        let order = walk.plant_trees(rng);
        let temperature = coldest * (heat / COLDEST).powf(effort.left() as f64 / all);
        for &vertex in order.iter().rev() {
            walk.offer(vertex, temperature, rng);
            if !effort.spend(1 + std::mem::take(&mut walk.steps)) {
                break;
            }
        }
        if best.as_ref().is_none_or(|best| walk.gain > best.gain) {
            best = Some(Candidate { sides: walk.sides.clone(), gain: walk.gain });
        }
    }
    // Weighed afresh, since a running sum of floats drifts.
    network.candidate(best.map_or(walk.sides, |best| best.sides))
}

/// Anneals without regard to connection, and repairs the outcome. That lets hubs cross, which hold
/// too much of their side together to do so otherwise.
pub(super) fn melt<W: Weight>(
    network: &Network<W>,
    start: &Candidate<W>,
    rng: &mut Rng,
    effort: &mut Effort,
) -> Candidate<W> {
    let mut walk = Walk::new(network, start);
    let [hottest, coldest] = MELT.map(|heat| heat * typical_weight(network));
    let all = effort.left() as f64;
    while effort.spend(2 * network.vertex_count() + std::mem::take(&mut walk.steps)) {
        let temperature = coldest * (hottest / coldest).powf(effort.left() as f64 / all);
        for vertex in network.vertices() {
            if dice(temperature, rng)(walk.changes[vertex]) {
                walk.cross(vertex);
            }
        }
    }
    mend(network, &walk.sides, start)
}

/// The bond that keeps the largest piece of each side, or `start` if that meets more demands.
fn mend<W: Weight>(network: &Network<W>, sides: &Sides, start: &Candidate<W>) -> Candidate<W> {
    let pieces = network.pieces(|u, v| sides[u] == sides[v]).into_representatives();
    let mut sizes = IdVec::filled(network.vertex_count(), 0);
    pieces.values().iter().for_each(|&piece| sizes[piece] += 1);
    let largest = |side| network.vertices().filter(|&v| sides[v] == side).max_by_key(|&v| sizes[v]);
    let mended = largest(false).zip(largest(true)).map(|(u, v)| network.repair(sides, [u, v]));
    mended.filter(|bond| bond.gain.demands >= start.gain.demands).unwrap_or_else(|| start.clone())
}

/// Throws the dice for one move, and returns which changes they allow. No demand is given up.
fn dice<W: Weight>(temperature: f64, rng: &mut Rng) -> impl Fn(Gain<W>) -> bool + use<W> {
    let loss_allowed = -temperature * (1.0 - rng.f64()).ln();
    move |change| match change.demands {
        0 => -change.weight.to_f64() <= loss_allowed,
        demands => demands > 0,
    }
}

/// The median size of the weights that are not zero.
fn typical_weight<W: Weight>(network: &Network<W>) -> f64 {
    let sizes = network.gains.values().iter().map(|gain| gain.weight.to_f64().abs());
    let mut sizes: Vec<f64> = sizes.filter(|&size| size > 0.0).collect();
    let middle = sizes.len() / 2;
    if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

struct Walk<'a, W> {
    network: &'a Network<W>,
    sides: Sides,
    gain: Gain<W>,
    /// What each vertex would add to the gain by crossing alone.
    changes: IdVec<VertexId, Gain<W>>,
    parents: IdVec<VertexId, Option<VertexId>>,
    /// The order of planting. Vertices are offered from the highest rank down, so those that rank
    /// below the one on offer still have the ancestors they were planted with.
    ranks: IdVec<VertexId, u32>,
    /// The vertices about to cross, and a mark on each.
    convoy: Vec<VertexId>,
    in_convoy: IdVec<VertexId, bool>,
    /// Work not yet charged to the effort.
    steps: usize,
}

impl<'a, W: Weight> Walk<'a, W> {
    fn new(network: &'a Network<W>, start: &Candidate<W>) -> Self {
        let sides = start.sides.clone();
        let change = |v| {
            network.steps[v].iter().fold(Gain::default(), |sum, step| {
                let gain = network.gains[step.link];
                if sides[step.to] == sides[v] { sum + gain } else { sum - gain }
            })
        };
        Self {
            network,
            changes: network.vertices().map(change).collect(),
            sides,
            gain: start.gain,
            parents: IdVec::filled(network.vertex_count(), None),
            ranks: IdVec::filled(network.vertex_count(), 0),
            convoy: Vec::new(),
            in_convoy: IdVec::filled(network.vertex_count(), false),
            steps: 0,
        }
    }

    /// Grows both trees anew, breadth first so that they are shallow, and from random roots
    /// because a root cannot cross. Returns the vertices by rank.
    fn plant_trees(&mut self, rng: &mut Rng) -> Vec<VertexId> {
        let count = self.network.vertex_count();
        let mut is_reached = IdVec::filled(count, false);
        let mut queue = Vec::with_capacity(count);
        let offset = self.network.random_vertex(rng).index();
        let mut next = 0;
        for root in (offset..count).chain(0..offset).map(VertexId::new) {
            if !std::mem::replace(&mut is_reached[root], true) {
                self.parents[root] = None;
                queue.push(root);
            }
            while let Some(&vertex) = queue.get(next) {
                self.ranks[vertex] = next as u32;
                next += 1;
                for v in self.network.neighbours(vertex) {
                    if self.sides[v] == self.sides[vertex] && !is_reached[v] {
                        is_reached[v] = true;
                        self.parents[v] = Some(vertex);
                        queue.push(v);
                    }
                }
            }
        }
        queue
    }

    /// Lets `vertex` cross if it can, and if the dice allow the change.
    fn offer(&mut self, vertex: VertexId, temperature: f64, rng: &mut Rng) {
        let is_allowed = dice(temperature, rng);
        // A convoy seldom gains where its head alone would lose.
        if self.parents[vertex].is_none() || !is_allowed(self.changes[vertex]) && rng.u8(..16) > 0 {
            return;
        }
        self.steps += self.network.steps[vertex].len();
        let is_across = |&v: &VertexId| self.sides[v] != self.sides[vertex];
        let Some(host) = self.network.neighbours(vertex).find(is_across) else { return };
        if self.gather_convoy(vertex) && is_allowed(self.convoy_change()) {
            self.parents[vertex] = Some(host);
            (0..self.convoy.len()).for_each(|i| self.cross(self.convoy[i]));
        }
        self.dismiss_from(0);
    }

    /// Collects `head` and those of its subtrees that have no other hold on their side. Says
    /// whether they are few enough.
    fn gather_convoy(&mut self, head: VertexId) -> bool {
        let network = self.network;
        self.enlist(head);
        'children: for child in network.neighbours(head) {
            if self.parents[child] != Some(head) {
                continue;
            }
            let start = self.convoy.len();
            self.enlist(child);
            let mut next = start;
            while let Some(&vertex) = self.convoy.get(next) {
                next += 1;
                for v in network.neighbours(vertex) {
                    self.steps += 1;
                    if self.sides[v] != self.sides[head] || self.in_convoy[v] {
                        continue;
                    }
                    if self.parents[v] == Some(vertex) {
                        if self.convoy.len() == MAX_CONVOY {
                            return false;
                        }
                        self.enlist(v);
                    } else if !self.descends_from(v, child, head) {
                        // It may now hang below a later child, and is then judged with that.
                        self.rehang(vertex, v, head);
                        self.dismiss_from(start);
                        continue 'children;
                    }
                }
            }
            if self.convoy.len() == MAX_CONVOY {
                return false;
            }
        }
        true
    }

    fn enlist(&mut self, vertex: VertexId) {
        self.convoy.push(vertex);
        self.in_convoy[vertex] = true;
    }

    fn dismiss_from(&mut self, start: usize) {
        self.convoy.drain(start..).for_each(|v| self.in_convoy[v] = false);
    }

    /// Whether `vertex` lies below `child`, which hangs from `head`, the vertex on offer.
    fn descends_from(&mut self, vertex: VertexId, child: VertexId, head: VertexId) -> bool {
        let line = std::iter::successors(Some(vertex), |&v| self.parents[v]);
        let line = line.take_while(|&v| self.ranks[v] > self.ranks[head]);
        line.inspect(|_| self.steps += 1).any(|v| v == child)
    }

    /// Hangs the subtree of `head` that holds `vertex` from `hook`, by that vertex.
    fn rehang(&mut self, mut vertex: VertexId, mut hook: VertexId, head: VertexId) {
        while let Some(parent) = self.parents[vertex].replace(hook)
            && parent != head
        {
            (vertex, hook) = (parent, vertex);
        }
    }

    fn convoy_change(&self) -> Gain<W> {
        if let [alone] = self.convoy[..] {
            return self.changes[alone];
        }
        // Links within the convoy stay uncut, though each end counts on cutting them.
        let steps = self.convoy.iter().flat_map(|&v| &self.network.steps[v]);
        let within = steps.filter(|s| self.in_convoy[s.to]).map(|s| self.network.gains[s.link]);
        self.convoy.iter().map(|&v| self.changes[v]).sum::<Gain<W>>() - within.sum()
    }

    fn cross(&mut self, vertex: VertexId) {
        self.steps += self.network.steps[vertex].len();
        self.gain = self.gain + self.changes[vertex];
        self.changes[vertex] = Gain::default() - self.changes[vertex];
        self.sides[vertex] = !self.sides[vertex];
        for step in &self.network.steps[vertex] {
            let twice = self.network.gains[step.link] + self.network.gains[step.link];
            let change = &mut self.changes[step.to];
            let is_cut = self.sides[step.to] != self.sides[vertex];
            *change = if is_cut { *change - twice } else { *change + twice };
        }
    }
}
