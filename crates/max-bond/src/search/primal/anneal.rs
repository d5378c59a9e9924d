//! Simulated annealing from bond to bond.
//!
//! Each side keeps a spanning tree. A vertex that borders the other side may cross. Its subtrees
//! are hung elsewhere on their side if they can be, and cross with it if they cannot.

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::parameters::bond_annealing::{COLDEST, MAX_CLUSTER, UNCONNECTED_TEMPERATURES};
use fastrand::Rng;

use crate::gain::{Gain, Weight};
use crate::search::scored::{Candidate, Scored};
use bondlp_search::Sides;

/// Cools from `hottest`, in units of the `typical` weight, for as long as `meter` lasts. Returns the
/// best bond met after the start.
pub(crate) fn anneal<W: Weight>(
    network: &Scored<W>,
    start: &Candidate<W>,
    [hottest, typical]: [f64; 2],
    rng: &mut Rng,
    meter: &mut Meter,
) -> Candidate<W> {
    let mut walk = Walk::new(network, start);
    let coldest = COLDEST * typical;
    let all = meter.left() as f64;
    let mut best: Option<Candidate<W>> = None;
    while meter.spend(2 * network.link_count()) {
        let order = walk.plant_trees(rng);
        let temperature = coldest * (hottest / COLDEST).powf(meter.left() as f64 / all);
        for &vertex in order.iter().rev() {
            walk.offer(vertex, temperature, rng);
            if !meter.spend(1 + std::mem::take(&mut walk.steps)) {
                break;
            }
        }
        if best.as_ref().is_none_or(|best| walk.gain > best.gain) {
            best = Some(Candidate { sides: walk.sides.clone(), gain: walk.gain });
        }
    }
    best.unwrap_or(Candidate { sides: walk.sides, gain: walk.gain })
}

/// Anneals without regard to connection, and repairs the outcome. That lets hubs cross, which hold
/// too much of their side together to do so otherwise.
pub(crate) fn anneal_unconnected<W: Weight>(
    network: &Scored<W>,
    start: &Candidate<W>,
    typical: f64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Candidate<W> {
    let mut walk = Walk::new(network, start);
    let [hottest, coldest] = UNCONNECTED_TEMPERATURES.map(|units| units * typical);
    let all = meter.left() as f64;
    while meter.spend(2 * network.vertex_count() + std::mem::take(&mut walk.steps)) {
        let temperature = coldest * (hottest / coldest).powf(meter.left() as f64 / all);
        for vertex in network.vertices() {
            if metropolis(temperature, rng)(walk.changes[vertex]) {
                walk.cross(vertex);
            }
        }
    }
    mend(network, &walk.sides, start)
}

/// The bond that keeps the largest piece of each side, or `start` if that meets more demands.
fn mend<W: Weight>(network: &Scored<W>, sides: &Sides, start: &Candidate<W>) -> Candidate<W> {
    let pieces = network.pieces(|u, v| sides[u] == sides[v]).into_representatives();
    let mut sizes = IdVec::filled(network.vertex_count(), 0);
    pieces.values().iter().for_each(|&piece| sizes[piece] += 1);
    let largest = |side| network.vertices().filter(|&v| sides[v] == side).max_by_key(|&v| sizes[v]);
    let mended = largest(false)
        .zip(largest(true))
        .map(|(u, v)| network.candidate(network.repair(sides, [u, v])));
    mended.filter(|bond| bond.gain.demands >= start.gain.demands).unwrap_or_else(|| start.clone())
}

/// Draws the threshold for one move, and returns which changes it allows. No demand is given up.
fn metropolis<W: Weight>(temperature: f64, rng: &mut Rng) -> impl Fn(Gain<W>) -> bool + use<W> {
    let loss_allowed = -temperature * (1.0 - rng.f64()).ln();
    move |change| match change.demands {
        0 => -change.weight.to_f64() <= loss_allowed,
        demands => demands > 0,
    }
}

struct Walk<'a, W> {
    network: &'a Scored<W>,
    sides: Sides,
    gain: Gain<W>,
    /// What each vertex would add to the gain by crossing alone.
    changes: IdVec<LocalVertex, Gain<W>>,
    parents: IdVec<LocalVertex, Option<LocalVertex>>,
    /// The order of planting. Vertices are offered from the highest rank down, so those that rank
    /// below the one on offer still have the ancestors they were planted with.
    ranks: IdVec<LocalVertex, u32>,
    /// The vertices about to cross, and a mark on each.
    cluster: Vec<LocalVertex>,
    in_cluster: IdVec<LocalVertex, bool>,
    /// Work not yet charged to the meter.
    steps: usize,
}

impl<'a, W: Weight> Walk<'a, W> {
    fn new(network: &'a Scored<W>, start: &Candidate<W>) -> Self {
        let sides = start.sides.clone();
        let change = |v| {
            network.half_edges[v].iter().fold(Gain::default(), |sum, half| {
                let gain = network.gains[half.link];
                if sides[half.to] == sides[v] { sum + gain } else { sum - gain }
            })
        };
        Self {
            network,
            changes: network.vertices().map(change).collect(),
            sides,
            gain: start.gain,
            parents: IdVec::filled(network.vertex_count(), None),
            ranks: IdVec::filled(network.vertex_count(), 0),
            cluster: Vec::new(),
            in_cluster: IdVec::filled(network.vertex_count(), false),
            steps: 0,
        }
    }

    /// Grows both trees anew, breadth first so that they are shallow, and from random roots
    /// because a root cannot cross. Returns the vertices by rank.
    fn plant_trees(&mut self, rng: &mut Rng) -> Vec<LocalVertex> {
        let count = self.network.vertex_count();
        let mut is_reached = IdVec::filled(count, false);
        let mut queue = Vec::with_capacity(count);
        let offset = rng.usize(..count);
        let mut next = 0;
        for root in (offset..count).chain(0..offset).map(LocalVertex::new) {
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

    /// Lets `vertex` cross if it can, and if the Metropolis rule allows the change.
    fn offer(&mut self, vertex: LocalVertex, temperature: f64, rng: &mut Rng) {
        let is_allowed = metropolis(temperature, rng);
        // A cluster seldom gains where its head alone would lose.
        let alone_loses = !is_allowed(self.changes[vertex]);
        if self.parents[vertex].is_none() || alone_loses && rng.u8(..16) > 0 {
            return;
        }
        self.steps += self.network.half_edges[vertex].len();
        let is_across = |&v: &LocalVertex| self.sides[v] != self.sides[vertex];
        let Some(host) = self.network.neighbours(vertex).find(is_across) else { return };
        if self.gather_cluster(vertex) && is_allowed(self.cluster_change()) {
            self.parents[vertex] = Some(host);
            (0..self.cluster.len()).for_each(|i| self.cross(self.cluster[i]));
        }
        self.truncate_cluster(0);
    }

    /// Collects `head` and those of its subtrees that have no other hold on their side. Says
    /// whether they are few enough.
    fn gather_cluster(&mut self, head: LocalVertex) -> bool {
        let network = self.network;
        self.add_to_cluster(head);
        'children: for child in network.neighbours(head) {
            if self.parents[child] != Some(head) {
                continue;
            }
            let start = self.cluster.len();
            self.add_to_cluster(child);
            let mut next = start;
            while let Some(&vertex) = self.cluster.get(next) {
                next += 1;
                for v in network.neighbours(vertex) {
                    self.steps += 1;
                    if self.sides[v] != self.sides[head] || self.in_cluster[v] {
                        continue;
                    }
                    if self.parents[v] == Some(vertex) {
                        if self.cluster.len() == MAX_CLUSTER {
                            return false;
                        }
                        self.add_to_cluster(v);
                    } else if !self.descends_from(v, child, head) {
                        // It may now hang below a later child, and is then judged with that.
                        self.rehang(vertex, v, head);
                        self.truncate_cluster(start);
                        continue 'children;
                    }
                }
            }
            if self.cluster.len() == MAX_CLUSTER {
                return false;
            }
        }
        true
    }

    fn add_to_cluster(&mut self, vertex: LocalVertex) {
        self.cluster.push(vertex);
        self.in_cluster[vertex] = true;
    }

    fn truncate_cluster(&mut self, start: usize) {
        self.cluster.drain(start..).for_each(|v| self.in_cluster[v] = false);
    }

    /// Whether `vertex` lies below `child`, which hangs from `head`, the vertex on offer.
    fn descends_from(
        &mut self,
        vertex: LocalVertex,
        child: LocalVertex,
        head: LocalVertex,
    ) -> bool {
        let line = std::iter::successors(Some(vertex), |&v| self.parents[v]);
        let line = line.take_while(|&v| self.ranks[v] > self.ranks[head]);
        line.inspect(|_| self.steps += 1).any(|v| v == child)
    }

    /// Hangs the subtree of `head` that holds `vertex` from `hook`, by that vertex.
    fn rehang(&mut self, mut vertex: LocalVertex, mut hook: LocalVertex, head: LocalVertex) {
        while let Some(parent) = self.parents[vertex].replace(hook)
            && parent != head
        {
            (vertex, hook) = (parent, vertex);
        }
    }

    fn cluster_change(&self) -> Gain<W> {
        if let [alone] = self.cluster[..] {
            return self.changes[alone];
        }
        // Links within the cluster stay uncut, though each end counts on cutting them.
        let steps = self.cluster.iter().flat_map(|&v| &self.network.half_edges[v]);
        let within = steps.filter(|s| self.in_cluster[s.to]).map(|s| self.network.gains[s.link]);
        self.cluster.iter().map(|&v| self.changes[v]).sum::<Gain<W>>() - within.sum()
    }

    fn cross(&mut self, vertex: LocalVertex) {
        self.steps += self.network.half_edges[vertex].len();
        self.gain = self.gain + self.changes[vertex];
        self.changes[vertex] = Gain::default() - self.changes[vertex];
        self.sides[vertex] = !self.sides[vertex];
        for half in &self.network.half_edges[vertex] {
            let twice = self.network.gains[half.link] + self.network.gains[half.link];
            let change = &mut self.changes[half.to];
            let is_cut = self.sides[half.to] != self.sides[vertex];
            *change = if is_cut { *change - twice } else { *change + twice };
        }
    }
}
