//! The forest bound, tightened by cycle inequalities in a Lagrangian relaxation.
//!
//! Each inequality's slack is added to the weight at a price. No bond has a negative slack, so any
//! prices give a bound, on the bonds that meet every demand. The prices are tuned by the volume
//! algorithm of Barahona and Anbil, whose running mean of the relaxed cuts also shows which
//! inequalities to add.

use std::ops::ControlFlow;
use std::sync::Arc;

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalLink;
use bondlp_search::parameters::lagrangian::{PATIENCE, PERIOD, POOL_PER_LINK};
use bondlp_search::{Advance, Method, State, forest};
use num_integer::Integer;
use rustc_hash::FxHashSet;

use super::cycles::{Cycle, Separator, slack};
use crate::gain::{Gain, Weight};
use crate::search::scored::Scored;

pub(crate) struct Lagrangian<W>(Arc<Scored<W>>, Option<Relaxation>);

impl<W> Lagrangian<W> {
    pub(crate) fn new(network: &Arc<Scored<W>>) -> Self {
        Self(network.clone(), None)
    }
}

impl<W: Weight> Advance for Lagrangian<W> {
    fn method(&self) -> Method {
        Method::Lagrangian
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        if !meter.spend(0) {
            return ControlFlow::Continue(());
        }
        let relaxation = self.1.get_or_insert_with(|| Relaxation::new(&self.0));
        relaxation.tighten(&self.0, state.gain(), meter);
        state.limit(relaxation.bound(&self.0));
        if relaxation.is_exhausted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

struct Relaxation {
    /// The cycles, with the prices that gave `value`.
    pool: Vec<(Cycle, f64)>,
    value: f64,
    mean_cut: IdVec<LocalLink, f64>,
    stride: f64,
    failures: usize,
    iterations: usize,
    value_a_period_ago: f64,
    idle_periods: usize,
    /// The sum of the sizes of all weights, by which no bond can lose more.
    span: f64,
}

impl Relaxation {
    fn new<W: Weight>(network: &Scored<W>) -> Self {
        let span = network.gains.values().iter().map(|gain| gain.weight.to_f64().abs()).sum();
        let (value, cut) = evaluate(network, [].into_iter());
        Self {
            pool: Vec::new(),
            value,
            mean_cut: cut.values().iter().map(|&is_cut| f64::from(is_cut)).collect(),
            stride: 0.1,
            failures: 0,
            iterations: 0,
            value_a_period_ago: value,
            idle_periods: 0,
            span,
        }
    }

    fn is_exhausted(&self) -> bool {
        self.idle_periods >= PATIENCE
    }

    /// Lowers the bound towards `known`, the gain of some bond, for as long as `meter` lasts.
    fn tighten<W: Weight>(&mut self, network: &Scored<W>, known: Option<i128>, meter: &mut Meter) {
        let target = known.map_or(-2.0 * self.span - 1.0, Weight::to_f64);
        while !self.is_exhausted() && meter.spend(10 * network.link_count()) {
            if self.iterations.is_multiple_of(PERIOD) {
                let gained = self.value_a_period_ago - self.value;
                let is_idle = gained <= 1e-3 * (self.value - target);
                self.idle_periods = if is_idle { self.idle_periods + 1 } else { 0 };
                self.value_a_period_ago = self.value;
                self.renew_pool(network, meter);
            }
            self.iterations += 1;
            meter.spend(self.pool.iter().map(|(cycle, _)| cycle.len()).sum());
            self.step(network, target);
        }
    }

    /// A bound on the bonds that meet the demands. `None` if it shows that there is none.
    fn bound<W: Weight>(&self, network: &Scored<W>) -> Option<i128> {
        let gains = || network.gains.values().iter().map(|gain| Into::<i128>::into(gain.weight));
        let prices: f64 = self.pool.iter().map(|(cycle, price)| price * cycle.len() as f64).sum();
        let terms = (network.link_count() + self.pool.len()) as f64;
        // The margin covers all that floating point has rounded.
        let value = self.value + 8.0 * terms * f64::EPSILON * (self.span + 2.0 * prices);
        // Every bond gains a whole multiple of the greatest common divisor.
        let divisor = gains().fold(0, |divisor: i128, gain| divisor.gcd(&gain)).max(1);
        let whole = (value.floor() as i128).clamp(i128::MIN / 2, i128::MAX / 2);
        Some(whole - whole.rem_euclid(divisor))
            .filter(|&bound| bound >= gains().map(|gain| gain.min(0)).sum())
    }

    /// Drops the cycles that have no price and hold, and adds some that the mean cut breaks.
    fn renew_pool<W: Weight>(&mut self, network: &Scored<W>, meter: &mut Meter) {
        // Only the deadline stops this halfway.
        let mut own = meter.with_steps(u64::MAX);
        let x = &self.mean_cut;
        self.pool.retain(|(cycle, price)| *price > 0.0 || slack(cycle, |link| x[link]) < 0.0);
        let mut known: FxHashSet<Cycle> = self.pool.iter().map(|entry| entry.0.clone()).collect();
        let mut size: usize = known.iter().map(Vec::len).sum();
        let mut separator = Separator::new(network.vertex_count());
        for root in network.vertices() {
            let steps = separator.search(network, x, root, |cycle| {
                let is_new = known.insert(cycle.clone());
                if is_new {
                    size += cycle.len();
                    self.pool.push((cycle, 0.0));
                }
                is_new
            });
            if !own.spend(2 * steps) || size > POOL_PER_LINK * network.link_count() {
                break;
            }
        }
        meter.spend(own.spent() as usize);
    }

    /// Tries prices moved against the slacks of the mean cut, and keeps them if they are better.
    fn step<W: Weight>(&mut self, network: &Scored<W>, target: f64) {
        let direction = |(cycle, price): &(Cycle, f64)| {
            let slack = slack(cycle, |link| self.mean_cut[link]);
            if *price > 0.0 { -slack } else { (-slack).max(0.0) }
        };
        let directions: Vec<f64> = self.pool.iter().map(direction).collect();
        let norm = directions.iter().map(|d| d * d).sum::<f64>().max(1e-3);
        let length = self.stride * (self.value - target).max(0.0) / norm;
        let moved = |(entry, d): (&(Cycle, f64), &f64)| (entry.1 + length * d).max(0.0);
        let prices: Vec<f64> = self.pool.iter().zip(&directions).map(moved).collect();
        let cycles = self.pool.iter().map(|entry| &entry.0);
        let (value, cut) = evaluate(network, cycles.zip(prices.iter().copied()));
        let share = (3.0 / (self.iterations as f64).sqrt() / 10.0).clamp(0.01, 0.1);
        for (mean, &is_cut) in self.mean_cut.values_mut().iter_mut().zip(cut.values()) {
            *mean += share * (f64::from(is_cut) - *mean);
        }
        if value < self.value {
            self.value = value;
            self.pool.iter_mut().zip(prices).for_each(|(entry, price)| entry.1 = price);
            (self.stride, self.failures) = ((self.stride * 1.1).min(2.0), 0);
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(10) {
                self.stride = (self.stride * 0.66).max(1e-4);
            }
        }
    }
}

/// The bound at the given prices, and the relaxed cut that reaches it.
fn evaluate<'a, W: Weight>(
    network: &Scored<W>,
    priced: impl Iterator<Item = (&'a Cycle, f64)>,
) -> (f64, IdVec<LocalLink, bool>) {
    let gains = network.gains.values().iter();
    let mut gains: IdVec<LocalLink, _> =
        gains.map(|gain| Gain { demands: gain.demands, weight: gain.weight.to_f64() }).collect();
    let mut value = 0.0;
    for (cycle, price) in priced.filter(|&(_, price)| price > 0.0) {
        value += price * slack(cycle, |_| 0.0);
        for &(link, is_odd) in cycle {
            gains[link].weight += if is_odd { -price } else { price };
        }
    }
    // Demands come first here too, so this cut meets them all if any bond does.
    let (cut, _) = forest::best_cut(&network.shape, &gains, 2);
    value += gains.iter().filter(|&(link, _)| cut[link]).map(|(_, gain)| gain.weight).sum::<f64>();
    (value, cut)
}
