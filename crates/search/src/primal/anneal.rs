//! Simulated annealing. A vertex crosses a border with whatever hangs on it, so every part stays
//! connected, and no group or demand is broken.
//!
//! Each condition is only a penalty, whose price rises while it is missed. So weight can flow through
//! several parts, which no change to a single border allows.

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::{LocalLink, LocalVertex};
use bondlp_graph::Demand;
use fastrand::Rng;
use itertools::Itertools;

use super::hanging::Hanging;
use crate::instance::Instance;
use crate::network::{Labels, Part};
use crate::parameters::anneal::*;

/// A sum with its range. It is exact up to 2^53, and only steers the walk.
struct Condition {
    sum: f64,
    range: [f64; 2],
    /// One over a typical vertex's share of the sum.
    scale: f64,
    /// An excess of e typical vertices costs e(e + 1) times this.
    price: f64,
}

impl Condition {
    #[inline]
    fn excess(&self, change: f64) -> f64 {
        let sum = self.sum + change;
        (self.range[0] - sum).max(sum - self.range[1]).max(0.0) * self.scale
    }
}

struct Walk<'a> {
    instance: &'a Instance,
    labels: Labels,
    gains: IdVec<LocalLink, f64>,
    /// For each quantity, the loads.
    loads: Vec<IdVec<LocalVertex, f64>>,
    /// One for each quantity and part, and last that of the plan.
    conditions: Vec<Condition>,
    missed: usize,
    /// The ends of the cut edges, each with its link; and the position of each link among them.
    border: Vec<([LocalVertex; 2], LocalLink)>,
    positions: IdVec<LocalLink, Option<u32>>,
    hanging: Hanging,
    is_pinned: IdVec<LocalVertex, bool>,
    /// Whether something hung on each vertex when it was last looked at.
    carries: IdVec<LocalVertex, bool>,
    has_demands: bool,
    /// The vertices that have moved since the best split, unless they are too many.
    moved: Vec<LocalVertex>,
}

/// Cools from `hottest` to `coldest`, in units of a typical cut edge's gain, in about so many `steps`. Returns
/// the best split of the second half that meets the balance, or else the nearest.
pub(super) fn anneal(
    instance: &Instance,
    labels: Labels,
    [hottest, coldest]: [f64; 2],
    steps: u64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Labels {
    meter.spend(4 * instance.link_count());
    let (mut best, mut best_rank) = (labels.clone(), (f64::INFINITY, 0.0));
    let (mut walk, mut loss, mut unit) = (Walk::new(instance, labels), 0.0, f64::INFINITY);
    for stage in 0..2 * STAGES {
        let has_split = best_rank.0 == 0.0;
        if stage >= STAGES && has_split || walk.border.is_empty() || meter.has_expired() {
            break;
        }
        let sizes = walk.border.iter().map(|&(_, link)| walk.gains[link].abs());
        unit = (sizes.sum::<f64>() / walk.border.len() as f64).clamp(1.0, unit);
        let time = stage.min(STAGES) as f64 / STAGES as f64;
        let temperature = unit * hottest * (coldest.min(hottest) / hottest).powf(time);
        let least_price = unit * PRICES[0] * (PRICES[1] / PRICES[0]).powf(time.powi(3));
        for condition in &mut walk.conditions {
            let factor = match time > ADAPTING {
                true if condition.excess(0.0) > 0.0 => PRICE_FACTORS[1],
                // Many conditions are seldom met at once, if their prices fall.
                true if !has_split => 1.0,
                _ => PRICE_FACTORS[0],
            };
            condition.price = least_price.max(condition.price * factor);
        }
        let mut own = meter.with_steps(steps / STAGES as u64);
        loop {
            let goes_on = own.spend(3);
            if time > 0.5 && (walk.missed == 0 || !goes_on) {
                let miss = || walk.conditions.iter().map(|it| it.excess(0.0).powi(2)).sum();
                let rank = (if walk.missed == 0 { 0.0 } else { miss() }, loss);
                if (rank.0, rank.1 + unit * 1e-6) < best_rank {
                    best_rank = rank;
                    walk.copy_to(&mut best);
                }
            }
            if !goes_on {
                break;
            }
            loss -= walk.step(temperature, rng, &mut own).unwrap_or(0.0);
        }
        meter.spend(own.spent() as usize + walk.border.len() + walk.conditions.len());
    }
    best
}

impl<'a> Walk<'a> {
    fn new(instance: &'a Instance, labels: Labels) -> Self {
        let condition = |sum: i128, range: [i128; 2], unit: f64| Condition {
            sum: sum as f64,
            range: range.map(|end| end as f64),
            scale: 1.0 / unit,
            price: 0.0,
        };
        let mut conditions = Vec::new();
        for quantity in &instance.balance.quantities {
            let (sums, unit) = (quantity.sums(&labels), quantity.typical_load());
            conditions.extend(
                sums.iter().map(|(part, &sum)| condition(sum, quantity.ranges[part], unit)),
            );
        }
        conditions.extend(instance.balance.plan.iter().map(|plan| {
            condition(plan.kept_by(&labels), [plan.least, i128::MAX], plan.typical_weight())
        }));
        let missed = conditions.iter().filter(|it| it.excess(0.0) > 0.0).count();
        // A part that is out of balance would give up its one source to grow, and never reach another.
        let is_scarce = instance.scarce_vertices();
        let sources = instance.vertices().filter(|&v| is_scarce[v]).counts_by(|v| labels[v]);
        let is_needed = |v| missed > 0 && is_scarce[v] && sources[&labels[v]] == 1;
        let is_pinned =
            instance.vertices().map(|v| instance.groups[v].is_some() || is_needed(v)).collect();
        let rough = |values: &[i128]| values.iter().map(|&value| value as f64).collect::<Vec<_>>();
        let mut walk = Self {
            instance,
            labels: labels.clone(),
            gains: rough(instance.gains.values()).into(),
            loads: instance
                .balance
                .quantities
                .iter()
                .map(|it| rough(it.loads.values()).into())
                .collect(),
            missed,
            conditions,
            border: Vec::new(),
            positions: IdVec::filled(instance.link_count(), None),
            hanging: Hanging::new(instance),
            is_pinned,
            carries: IdVec::filled(labels.len(), true),
            has_demands: instance.has_demands(),
            moved: Vec::new(),
        };
        let cut_edges = instance.cut_links(&labels).filter(|&it| instance.shape.links[it].is_edge);
        cut_edges.for_each(|edge| walk.toggle(edge));
        walk
    }

    /// Offers one vertex a move, and gives what it gains if it is taken.
    #[inline]
    fn step(&mut self, temperature: f64, rng: &mut Rng, meter: &mut Meter) -> Option<f64> {
        let (instance, draw) = (self.instance, rng.u64(..));
        let (ends, _) = self.border[(((draw >> 32) * self.border.len() as u64) >> 32) as usize];
        let [vertex, host] = if draw & 1 == 0 { ends } else { [ends[1], ends[0]] };
        let (degree, [from, to]) =
            (instance.half_edges[vertex].len(), [vertex, host].map(|v| self.labels[v]));
        // A hub is at most of the border's edges, and would take all the time.
        (!self.is_pinned[vertex] && (degree <= HUB_DEGREE || rng.usize(..degree) < HUB_DEGREE))
            .then_some(())?;
        meter.spend(degree / 4);
        let chance = f64::from((draw >> 8) as u32 & 0xff_ffff) / f64::from(1 << 24);
        let is_taken = |walk: &Self, cluster: &[LocalVertex], gain: f64| {
            let mut loss = -gain;
            walk.for_each_change(cluster, [from, to], |row, change| {
                let condition = &walk.conditions[row];
                let [before, after] = [0.0, change].map(|change| condition.excess(change));
                loss += condition.price * (after * (after + 1.0) - before * (before + 1.0));
            });
            loss <= 0.0 || loss < 16.0 * temperature && chance < (-loss / temperature).exp()
        };
        let mut gain = self.gain_of(vertex, [from, to], |_| false);
        let moves_alone = is_taken(self, &[vertex], gain);
        (moves_alone || self.carries[vertex] || (draw >> 1) % LOOK_AGAIN_ONE_IN == 0)
            .then_some(())?;

        let is_gathered = self.hanging.gather(instance, &self.labels, vertex, meter);
        let cluster = self.hanging.cluster();
        self.carries[vertex] = is_gathered && cluster.len() > 1;
        if self.carries[vertex] {
            cluster.iter().all(|&v| !self.is_pinned[v]).then_some(())?;
            gain = cluster
                .iter()
                .map(|&v| self.gain_of(v, [from, to], |u| self.hanging.holds(u)))
                .sum();
        }
        let is_taken = if self.carries[vertex] {
            is_taken(self, cluster, gain)
        } else {
            is_gathered && moves_alone
        };
        (is_taken && !(self.has_demands && self.breaks_a_demand(to))).then_some(())?;
        self.cross([from, to], meter);
        Some(gain)
    }

    /// What the links at `vertex` gain by its move, but for those to vertices that move along.
    #[inline]
    fn gain_of(
        &self,
        vertex: LocalVertex,
        [from, to]: [Part; 2],
        moves_along: impl Fn(LocalVertex) -> bool,
    ) -> f64 {
        let sign = |other| {
            f64::from(
                i8::from(self.labels[other] == from && !moves_along(other))
                    - i8::from(self.labels[other] == to),
            )
        };
        self.instance.half_edges[vertex]
            .iter()
            .map(|half| self.gains[half.link] * sign(half.to))
            .sum()
    }

    /// Tells of each condition's position, and of what a move adds to its sum.
    #[inline]
    fn for_each_change(
        &self,
        cluster: &[LocalVertex],
        [from, to]: [Part; 2],
        mut tell: impl FnMut(usize, f64),
    ) {
        for (quantity, loads) in self.loads.iter().enumerate() {
            let load: f64 = cluster.iter().map(|&vertex| loads[vertex]).sum();
            tell(quantity * self.instance.parts + from.index(), -load);
            tell(quantity * self.instance.parts + to.index(), load);
        }
        if let Some(plan) = &self.instance.balance.plan {
            let kept: i128 =
                cluster.iter().map(|&v| plan.kept_in(v, to) - plan.kept_in(v, from)).sum();
            tell(
                self.loads.len() * self.instance.parts,
                i64::try_from(kept).map_or(kept as f64, |it| it as f64),
            );
        }
    }

    fn breaks_a_demand(&self, to: Part) -> bool {
        let mut half_edges =
            self.hanging.cluster().iter().flat_map(|&v| &self.instance.half_edges[v]);
        half_edges.any(|half| match self.instance.shape.links[half.link].demand {
            Some(Demand::Together) => !self.hanging.holds(half.to) && self.labels[half.to] != to,
            Some(Demand::Separate) => self.labels[half.to] == to,
            None => false,
        })
    }

    /// Moves the cluster that was last gathered.
    fn cross(&mut self, [from, to]: [Part; 2], meter: &mut Meter) {
        let (mut conditions, mut missed) = (std::mem::take(&mut self.conditions), self.missed);
        self.for_each_change(self.hanging.cluster(), [from, to], |row, change| {
            let condition = &mut conditions[row];
            missed = missed + usize::from(condition.excess(change) > 0.0)
                - usize::from(condition.excess(0.0) > 0.0);
            condition.sum += change;
        });
        (self.conditions, self.missed) = (conditions, missed);
        for position in 0..self.hanging.cluster().len() {
            let (vertex, instance) = (self.hanging.cluster()[position], self.instance);
            for half in &instance.half_edges[vertex] {
                if half.is_edge && [from, to].contains(&self.labels[half.to]) {
                    self.toggle(half.link);
                }
            }
            self.labels[vertex] = to;
            self.moved.extend((self.moved.len() < self.labels.len()).then_some(vertex));
            meter.spend(instance.half_edges[vertex].len());
        }
    }

    /// Puts an edge into the border, or takes it out.
    #[inline]
    fn toggle(&mut self, edge: LocalLink) {
        if let Some(position) = self.positions[edge].take() {
            self.border.swap_remove(position as usize);
            if let Some(&(_, moved)) = self.border.get(position as usize) {
                self.positions[moved] = Some(position);
            }
        } else {
            self.positions[edge] = Some(self.border.len() as u32);
            self.border.push((self.instance.shape.links[edge].ends, edge));
        }
    }

    /// Brings the last copy of the labels up to date.
    fn copy_to(&mut self, copy: &mut Labels) {
        if self.moved.len() == self.labels.len() {
            copy.clone_from(&self.labels);
        }
        self.moved.drain(..).for_each(|vertex| copy[vertex] = self.labels[vertex]);
    }
}
