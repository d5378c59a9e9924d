//! The lightest cut that keeps the fixed vertices on their sides, with a price on the balance.
//!
//! If the first side must weigh at least `L`, then for any price `p >= 0` no allowed cut costs less
//! than the least of `cost(S) + p (L - weight(S))` over all sets `S`, and likewise for an upper end
//! and `p <= 0`. That least is a minimum cut. Its sets grow with the price, so Newton's method finds
//! the best price, and each of its flows runs only between the last two sets (Gallo, Grigoriadis and
//! Tarjan).

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::{LocalLink, LocalVertex};

use crate::gain::Weight;
use crate::search::complete::cut_branching::fixing::Allowed;
use crate::search::scored::Scored;
use bondlp_search::Sides;

/// Costs, weights and prices are scaled to so many bits, which keeps every sum within 64.
const COST_BITS: u32 = 36;
const LOAD_BITS: u32 = 24;
const MAX_PRICE: i64 = 1 << 36;
pub(super) const MAX_LINKS: usize = 1 << 23;

pub(super) struct Relaxation {
    /// A cost is multiplied by 2 to the first power, and divided by 2 to the second.
    cost_shifts: [u32; 2],
    /// Rounded down.
    pub(super) capacities: IdVec<LocalLink, i64>,
    load_shift: u32,
    /// Rounded up, and none is negative.
    pub(super) loads: IdVec<LocalVertex, i64>,
    /// The least that each side may weigh, exactly.
    least: [i128; 2],
}

pub(super) struct Relaxed {
    pub(super) allowed: Allowed,
    pub(super) bound: i128,
    pub(super) price: i64,
    /// The last minimum cut.
    pub(super) sides: Sides,
    /// The vertices that change sides at the best price. There are none if `sides` is in balance.
    pub(super) undecided: Vec<LocalVertex>,
}

/// A minimum cut at some price. Its weight is that of the free vertices on the first side.
#[derive(Clone, Copy)]
struct Point {
    price: i64,
    cost: i64,
    weight: i64,
}

impl Relaxation {
    /// For the cuts that cost less than `ceiling`.
    pub(super) fn new<W: Weight>(network: &Scored<W>, least: [i128; 2], ceiling: i128) -> Self {
        let bits = |number: i128| i128::BITS - number.leading_zeros();
        let [up, down] =
            [COST_BITS.saturating_sub(bits(ceiling)), bits(ceiling).saturating_sub(COST_BITS)];
        let capacities = network.gains.values().iter().map(|gain| {
            let cost = if gain.demands < 0 { ceiling } else { ceiling.min(-gain.weight.into()) };
            (cost << up >> down) as i64
        });
        let loads = network.vertices().map(|vertex| network.load(vertex).max(0));
        let load_shift = bits(loads.clone().sum()).saturating_sub(LOAD_BITS);
        Self {
            cost_shifts: [up, down],
            capacities: capacities.collect(),
            load_shift,
            loads: loads.map(|load| -(-load >> load_shift) as i64).collect(),
            least,
        }
    }

    /// Begins at `price`. `None` if no allowed cut costs less than `ceiling`, or if `meter` runs out.
    pub(super) fn solve<W: Weight>(
        &self,
        network: &Scored<W>,
        allowed: Allowed,
        mut price: i64,
        ceiling: i128,
        meter: &mut Meter,
    ) -> Option<Relaxed> {
        let fixed: IdVec<LocalVertex, _> = allowed
            .values()
            .iter()
            .map(|&sides| (sides != 0b11).then_some(sides == 0b10))
            .collect();
        let (mut flow, mut needs) = (Preflow::new(self, &fixed), self.least);
        let [mut light, mut heavy] =
            [-MAX_PRICE, MAX_PRICE].map(|price| Point { price, cost: 0, weight: 0 });
        for (vertex, side) in fixed.iter() {
            let Some(side) = *side else {
                heavy.weight += self.loads[vertex];
                continue;
            };
            needs[usize::from(side)] -= network.load(vertex);
            for half in &network.half_edges[vertex] {
                let capacity = self.capacities[half.link];
                if fixed[half.to].is_none() {
                    flow.excess[half.to] += if side { capacity } else { -capacity };
                }
                light.cost += if side && fixed[half.to] != Some(true) { capacity } else { 0 };
                heavy.cost += if !side && fixed[half.to] != Some(false) { capacity } else { 0 };
            }
        }
        let needs = needs.map(|need| -(-need.max(0) >> self.load_shift));
        (needs[0] + needs[1] <= heavy.weight.into()).then_some(())?;
        let (least, most) = (needs[1] as i64, heavy.weight - needs[0] as i64);
        let target = |price: i64| if price > 0 { least } else { most };

        let mut sides: Sides = fixed.values().iter().map(|&side| side == Some(true)).collect();
        let (mut bound, mut last_price) = (0, 0);
        loop {
            let gained = flow.raise(network, &self.loads, price - last_price, &mut sides, meter)?;
            let joined = flow.region.iter().filter(|&&vertex| sides[vertex]);
            let more: i64 = joined.map(|&vertex| self.loads[vertex]).sum();
            let (cost, weight) = (light.cost + price * more - gained, light.weight + more);
            let [up, down] = self.cost_shifts;
            let value =
                i128::from(cost + price * (target(price) - weight)).clamp(0, 1 << COST_BITS);
            bound = bound.max(-(-value << down >> up));
            (bound < ceiling).then_some(())?;

            let is_light = weight < if price < 0 { most } else { least };
            if !is_light && weight <= target(price) {
                return Some(Relaxed { allowed, bound, price, sides, undecided: Vec::new() });
            }
            *if is_light { &mut light } else { &mut heavy } = Point { price, cost, weight };
            flow.region.retain(|&vertex| sides[vertex] != is_light);
            let slope = (heavy.cost - light.cost) / (heavy.weight - light.weight).max(1);
            let is_free = if slope > 0 { light.weight >= least } else { heavy.weight <= most };
            last_price = std::mem::replace(&mut price, if is_free { 0 } else { slope });
            if price <= light.price || price >= heavy.price {
                return Some(Relaxed {
                    allowed,
                    bound,
                    price: last_price,
                    sides,
                    undecided: flow.region,
                });
            }
        }
    }
}

/// A flow that need not be conserved, on the vertices whose side is still open.
struct Preflow {
    region: Vec<LocalVertex>,
    /// The residual capacity of each link, towards its lower and towards its higher end.
    residual: IdVec<LocalLink, [i64; 2]>,
    excess: IdVec<LocalVertex, i64>,
    marks: IdVec<LocalVertex, Mark>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Outside,
    Unreached,
    Reached,
}

impl Preflow {
    fn new(relaxation: &Relaxation, fixed: &IdVec<LocalVertex, Option<bool>>) -> Self {
        Self {
            region: fixed.ids().filter(|&vertex| fixed[vertex].is_none()).collect(),
            residual: relaxation.capacities.values().iter().map(|&it| [it; 2]).collect(),
            excess: IdVec::filled(fixed.len(), 0),
            marks: IdVec::filled(fixed.len(), Mark::Outside),
        }
    }

    /// Adds `change` times its weight to each vertex, enters a minimum cut of the region in `sides`,
    /// and returns the excess that is left on the first side.
    ///
    /// What is added, excess or deficit, moves in waves down a breadth-first order from the vertices
    /// that can absorb it. It gathers on its way, so a wave serves all vertices at once.
    fn raise<W: Weight>(
        &mut self,
        network: &Scored<W>,
        loads: &IdVec<LocalVertex, i64>,
        change: i64,
        sides: &mut Sides,
        meter: &mut Meter,
    ) -> Option<i64> {
        let Self { region, residual, excess, marks } = self;
        let (is_rising, sign) = (change >= 0, if change >= 0 { 1 } else { -1 });
        let way = |from: LocalVertex, to: LocalVertex| usize::from((to > from) == is_rising);
        for &vertex in region.iter() {
            excess[vertex] += change * loads[vertex];
            sides[vertex] = is_rising;
        }
        let (mut open, mut order) = (region.clone(), Vec::with_capacity(region.len()));
        loop {
            order.clear();
            for &vertex in &open {
                let absorbs = sign * excess[vertex] < 0;
                marks[vertex] = if absorbs { Mark::Reached } else { Mark::Unreached };
                order.extend(absorbs.then_some(vertex));
            }
            let (mut done, mut steps, mut has_moved) = (0, open.len(), false);
            while let Some(&to) = order.get(done) {
                done += 1;
                steps += network.half_edges[to].len();
                for half in &network.half_edges[to] {
                    if marks[half.to] == Mark::Unreached
                        && residual[half.link][way(half.to, to)] > 0
                    {
                        marks[half.to] = Mark::Reached;
                        order.push(half.to);
                    }
                }
            }
            for &from in order.iter().rev() {
                marks[from] = Mark::Outside;
                for half in &network.half_edges[from] {
                    if sign * excess[from] <= 0 {
                        break;
                    } else if marks[half.to] == Mark::Reached {
                        let (rooms, way) = (&mut residual[half.link], way(from, half.to));
                        let amount = rooms[way].min(sign * excess[from]);
                        (rooms[way], rooms[1 - way]) =
                            (rooms[way] - amount, rooms[1 - way] + amount);
                        excess[from] -= sign * amount;
                        excess[half.to] += sign * amount;
                        has_moved = true;
                    }
                    steps += 1;
                }
            }
            open.iter().for_each(|&vertex| marks[vertex] = Mark::Outside);
            meter.spend(steps).then_some(())?;
            if !has_moved {
                break;
            }
            std::mem::swap(&mut open, &mut order);
        }
        order.iter().for_each(|&vertex| sides[vertex] = !is_rising);
        Some(region.iter().filter(|&&vertex| sides[vertex]).map(|&vertex| excess[vertex]).sum())
    }
}
