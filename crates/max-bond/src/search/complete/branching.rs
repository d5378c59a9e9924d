//! Branch and bound for small graphs, however dense.
//!
//! Vertices take sides in a fixed order. What is still to gain is at most the better side of each
//! open vertex against the placed ones, plus the best cut among the open vertices alone. Those
//! cuts are found first, by the same search on ever longer tails of the order (a Russian doll
//! search).

use std::ops::ControlFlow;
use std::sync::Arc;

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::{Advance, Method, Sides, State, labels_of};

use crate::gain::{Gain, Weight};
use crate::search::scored::Scored;

/// Hears of a bond's gain and sides. It gives the floor from now on, or `None` to stop.
pub(crate) type Visit<'a> = dyn FnMut(i128, Sides, &mut Meter) -> Option<i128> + 'a;

/// A set of vertices is one word, and the recursion is no deeper.
pub(crate) const MAX_VERTICES: usize = 64;

pub(crate) struct Branching<W> {
    network: Arc<Scored<W>>,
    brancher: Brancher<W>,
}

impl<W: Weight> Branching<W> {
    pub(crate) fn new(network: &Arc<Scored<W>>) -> Option<Self> {
        let brancher = (network.vertex_count() <= MAX_VERTICES).then(|| Brancher::new(network))?;
        Some(Self { network: network.clone(), brancher })
    }
}

impl<W: Weight> Advance for Branching<W> {
    fn method(&self) -> Method {
        Method::BranchAndBound
    }

    fn restarts(&self) -> bool {
        true
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let floor = state.gain().map_or(i128::MIN, |gain| gain + 1);
        let is_done = self.brancher.for_each(&self.network, floor, meter, &mut |gain, sides, _| {
            state.offer(labels_of(&sides));
            Some(gain + 1)
        });
        if is_done {
            state.limit(None);
        }
        ControlFlow::Continue(())
    }
}

/// A search that keeps its finished tails between attempts. It knows vertices by their turns,
/// which count down.
pub(crate) struct Brancher<W> {
    turns: IdVec<LocalVertex, usize>,
    /// For each vertex, its links to those of lower turn.
    links: Vec<Vec<(usize, Gain<W>)>>,
    neighbours: Vec<u64>,
    /// Each vertex's weight, and the sizes of those of all lower turns together.
    loads: Vec<[i128; 2]>,
    /// Entry k is the best cut, connected or not, among the turns below k.
    tails: Vec<Gain<W>>,
}

/// One search, over all vertices for a bond or over a tail for any cut.
struct Tree<'a, W> {
    brancher: &'a Brancher<W>,
    /// `None` if any cut will do.
    network: Option<&'a Scored<W>>,
    /// For each count of open vertices, what each would gain on either side from the placed ones.
    pulls: Vec<Vec<[Gain<W>; 2]>>,
    /// What a cut must gain at least.
    floor: Gain<W>,
    /// Hears of each such cut's gain and side. It gives the next floor, or `None` to stop.
    found: &'a mut Found<'a, W>,
    meter: &'a mut Meter,
}

type Found<'a, W> = dyn FnMut(Gain<W>, u64, &mut Meter) -> Option<Gain<W>> + 'a;

impl<W: Weight> Brancher<W> {
    pub(crate) fn new(network: &Scored<W>) -> Self {
        let count = network.vertex_count();
        // Next comes the vertex most tied to those before it, so that bounds bite early.
        let size = |link| {
            let gain: Gain<W> = network.gains[link];
            gain.weight.to_f64().abs() + 1.0
        };
        let own_ties =
            |v| network.half_edges[v].iter().map(|half| size(half.link)).sum::<f64>() / 4.0;
        let mut ties: IdVec<LocalVertex, f64> = network.vertices().map(own_ties).collect();
        let mut open: Vec<_> = network.vertices().collect();
        let mut turns = IdVec::filled(count, 0);
        loop {
            open.sort_by(|&u, &v| ties[u].total_cmp(&ties[v]));
            let Some(vertex) = open.pop() else { break };
            turns[vertex] = open.len();
            network.half_edges[vertex].iter().for_each(|half| ties[half.to] += size(half.link));
        }
        let (mut links, mut neighbours) = (vec![Vec::new(); count], vec![0; count]);
        for (id, link) in network.shape.links.iter() {
            let [u, v] = link.ends.map(|end| turns[end]);
            links[u.max(v)].push((u.min(v), network.gains[id]));
            neighbours[u] |= u64::from(link.is_edge) << v;
            neighbours[v] |= u64::from(link.is_edge) << u;
        }
        let mut loads = vec![[0; 2]; count];
        network.vertices().for_each(|vertex| loads[turns[vertex]][0] = network.load(vertex));
        for turn in 1..count {
            loads[turn][1] = loads[turn - 1][1] + loads[turn - 1][0].abs();
        }
        Self { turns, links, neighbours, loads, tails: vec![Gain::default(); 2] }
    }

    /// Visits the bonds that meet all that is asked and gain at least `floor`, and says whether it
    /// finished.
    pub(crate) fn for_each(
        &mut self,
        network: &Scored<W>,
        floor: i128,
        meter: &mut Meter,
        visit: &mut Visit<'_>,
    ) -> bool {
        let one = Gain { demands: 0, weight: W::narrowed(1) };
        while self.tails.len() < self.links.len() {
            let mut best = Gain::default();
            let mut found = |gain, _, _: &mut Meter| {
                best = gain;
                Some(gain + one)
            };
            if !Tree::new(self, None, one, &mut found, meter).run(self.tails.len()) {
                return false;
            }
            self.tails.push(best);
        }
        let size: i128 = network.gains.values().iter().map(|gain| gain.weight.into().abs()).sum();
        let demands = network.all_demands();
        let as_gain =
            |floor: i128| Gain { demands, weight: W::narrowed(floor.clamp(-size, size + 1)) };
        let mut found = |gain: Gain<W>, side: u64, meter: &mut Meter| {
            let sides = network.vertices().map(|v| side >> self.turns[v] & 1 == 1).collect();
            visit(gain.weight.into(), sides, meter).map(as_gain)
        };
        Tree::new(self, Some(network), as_gain(floor), &mut found, meter).run(self.links.len())
    }

    /// Whether the vertices of `side` can be connected through those of `open`.
    fn can_connect(&self, side: u64, open: u64) -> bool {
        let mut reached = side & side.wrapping_neg();
        let mut waiting = reached;
        while waiting != 0 && side & !reached != 0 {
            let fresh =
                self.neighbours[waiting.trailing_zeros() as usize] & (side | open) & !reached;
            reached |= fresh;
            waiting = waiting & (waiting - 1) | fresh;
        }
        side & !reached == 0
    }
}

impl<'a, W: Weight> Tree<'a, W> {
    fn new(
        brancher: &'a Brancher<W>,
        network: Option<&'a Scored<W>>,
        floor: Gain<W>,
        found: &'a mut Found<'a, W>,
        meter: &'a mut Meter,
    ) -> Self {
        let pulls = (0..=brancher.links.len()).map(|open| vec![Default::default(); open]).collect();
        Self { brancher, network, pulls, floor, found, meter }
    }

    /// Searches the lowest `count` turns, and says whether it finished.
    fn run(&mut self, count: usize) -> bool {
        self.place(count - 1, 0, [0, 0], Gain::default(), 0)
    }

    /// Puts the vertex of `turn` on `side`, and searches on. Says whether steps are left.
    fn place(
        &mut self,
        turn: usize,
        side: usize,
        mut sides: [u64; 2],
        gain: Gain<W>,
        imbalance: i128,
    ) -> bool {
        if !self.meter.spend(2 + turn / 2) {
            return false;
        }
        let [load, open_loads] = self.brancher.loads[turn];
        let imbalance = if side == 1 { imbalance + load } else { imbalance - load };
        if self.network.is_some_and(|network| network.excess(imbalance) > open_loads) {
            return true;
        }
        sides[side] |= 1 << turn;
        let (lower, upper) = self.pulls.split_at_mut(turn + 1);
        let (pulls, before) = (&mut lower[turn], &upper[0]);
        let gain = gain + before[turn][side];
        pulls.copy_from_slice(&before[..turn]);
        for &(other, link_gain) in &self.brancher.links[turn] {
            pulls[other][1 - side] = pulls[other][1 - side] + link_gain;
        }
        let to_come: Gain<W> = pulls.iter().map(|&[a, b]| a.max(b)).sum();
        if gain + to_come + self.brancher.tails[turn] < self.floor {
            return true;
        }
        let open = (1 << turn) - 1;
        if self.network.is_some()
            && !sides.iter().all(|&side| self.brancher.can_connect(side, open))
        {
            return true;
        }
        let Some(&[a, b]) = pulls.last() else {
            let next = (sides[1] != 0).then(|| (self.found)(gain, sides[1], self.meter));
            self.floor = next.flatten().unwrap_or(self.floor);
            return next != Some(None);
        };
        let first = usize::from(b > a);
        [first, 1 - first]
            .into_iter()
            .all(|side| self.place(turn - 1, side, sides, gain, imbalance))
    }
}
