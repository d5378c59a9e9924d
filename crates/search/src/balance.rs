//! What the parts must hold. Each condition is a range on a sum over pairs of a vertex and its part.

use bondlp_basics::{Groups, Id, IdVec};
use bondlp_decomposition::LocalVertex;

use crate::network::{Classes, Labels, Part};

/// A list of conditions. The methods that are exact for bonds know only the first quantity.
#[derive(Clone, Debug, Default)]
pub struct Balance {
    /// Empty if any parts will do.
    pub quantities: Vec<Quantity>,
    /// The limit on what leaves a plan.
    pub plan: Option<Plan>,
}

/// A load on each vertex, and a range of their sum for each part.
#[derive(Clone, Debug)]
pub struct Quantity {
    /// Their absolute values add up to less than 1e36.
    pub loads: IdVec<LocalVertex, i128>,
    /// The least and the most.
    pub ranges: IdVec<Part, [i128; 2]>,
}

/// So much weight must stay in its part.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The weight that each vertex keeps in place by lying in a part. A contracted one has several.
    pub kept: Groups<LocalVertex, (Part, i128)>,
    /// The least that is kept in all.
    pub least: i128,
}

impl Plan {
    /// The weight that `vertex` keeps in place by lying in `part`.
    #[inline]
    pub fn kept_in(&self, vertex: LocalVertex, part: Part) -> i128 {
        self.kept[vertex].iter().find(|entry| entry.0 == part).map_or(0, |entry| entry.1)
    }

    /// The most weight that may leave its part.
    pub fn most_moved(&self) -> i128 {
        self.kept.items().iter().map(|entry| entry.1).sum::<i128>() - self.least
    }

    pub(crate) fn kept_by(&self, labels: &Labels) -> i128 {
        labels.iter().map(|(vertex, &part)| self.kept_in(vertex, part)).sum()
    }

    pub(crate) fn typical_weight(&self) -> f64 {
        mean_size(self.kept.items().iter().map(|entry| entry.1))
    }
}

/// The mean of the absolute values that are not 0.
fn mean_size(values: impl Iterator<Item = i128>) -> f64 {
    let (sum, count) = values.fold((0, 0), |(sum, n), v| (sum + v.abs(), n + u32::from(v != 0)));
    sum.max(1) as f64 / f64::from(count.max(1))
}

impl Quantity {
    /// The load of all vertices.
    pub fn total(&self) -> i128 {
        self.loads.values().iter().sum()
    }

    pub(crate) fn typical_load(&self) -> f64 {
        mean_size(self.loads.values().iter().copied())
    }

    /// The load of each part.
    pub fn sums(&self, labels: &Labels) -> IdVec<Part, i128> {
        let mut sums = IdVec::filled(self.ranges.len(), 0);
        labels.iter().for_each(|(vertex, &part)| sums[part] += self.loads[vertex]);
        sums
    }

    /// The least and the most that any set of vertices holds.
    pub fn extremes(&self) -> [i128; 2] {
        [i128::min, i128::max].map(|part| self.loads.values().iter().map(|&l| part(l, 0)).sum())
    }

    /// The least and the most that these parts may hold together.
    pub fn range_of(&self, parts: impl Iterator<Item = Part>) -> [i128; 2] {
        parts.fold([0, 0], |sum, part| [0, 1].map(|i| self.ranges[part][i].saturating_add(sum[i])))
    }

    /// The narrowest range that holds every part's.
    pub fn hull(&self) -> [i128; 2] {
        let ranges = self.ranges.values().iter();
        ranges.fold([i128::MAX, i128::MIN], |[a, b], &[c, d]| [a.min(c), b.max(d)])
    }

    /// The same, once each part's range leaves the others enough, and no more than they can hold.
    pub(crate) fn tight_hull(&self) -> [i128; 2] {
        let (total, [lows, highs]) = (self.total(), self.range_of(self.ranges.ids()));
        let tight = self.ranges.values().iter().map(|&[low, high]| {
            [
                low.max((total + high).saturating_sub(highs)),
                high.min((total + low).saturating_sub(lows)),
            ]
        });
        tight.fold([i128::MAX, i128::MIN], |[a, b], [c, d]| [a.min(c), b.max(d)])
    }

    /// What one side may hold if it must lie in the range `own`, and the other side in `other`.
    /// `None` if nothing will do.
    pub fn side_range(&self, own: [i128; 2], other: [i128; 2]) -> Option<[i128; 2]> {
        let [least, most] = self.extremes();
        let low = own[0].max((least + most).saturating_sub(other[1])).max(least);
        let high = own[1].min((least + most).saturating_sub(other[0])).min(most);
        (low <= high).then_some([low, high])
    }

    /// The first part's share of that, against all the others.
    fn first_range(&self) -> Option<[i128; 2]> {
        self.side_range(self.ranges[Part::new(0)], self.range_of(self.ranges.ids().skip(1)))
    }
}

impl Balance {
    /// Of two sides, the first holds from `low` to `high`.
    pub fn of_first_side(loads: IdVec<LocalVertex, i128>, [low, high]: [i128; 2]) -> Self {
        let total: i128 = loads.values().iter().sum();
        let ranges = vec![[low, high], [total - high, total - low]].into();
        Self { quantities: vec![Quantity { loads, ranges }], plan: None }
    }

    /// Whether nothing is asked.
    pub fn is_empty(&self) -> bool {
        self.quantities.is_empty() && self.plan.is_none()
    }

    /// Whether the ranges of some quantity cannot add up to its total.
    pub fn is_refuted(&self) -> bool {
        self.quantities.iter().any(|quantity| quantity.first_range().is_none())
    }

    /// Whether two parts have the same ranges.
    pub fn treats_alike(&self, a: Part, b: Part) -> bool {
        self.quantities.iter().all(|quantity| quantity.ranges[a] == quantity.ranges[b])
    }

    /// The sum of the squares of what a split misses, in typical vertices. It is 0 just if all is met.
    pub(crate) fn miss(&self, labels: &Labels) -> f64 {
        let square = |excess: i128, unit: f64| (excess.max(0) as f64 / unit).powi(2);
        let plan = self.plan.as_ref();
        let mut miss =
            plan.map_or(0.0, |it| square(it.least - it.kept_by(labels), it.typical_weight()));
        for quantity in &self.quantities {
            let unit = quantity.typical_load();
            for (sum, [low, high]) in
                quantity.sums(labels).values().iter().zip(quantity.ranges.values())
            {
                miss += square((low - sum).max(sum - high), unit);
            }
        }
        miss
    }

    /// The quantities of the `members` alone, in these parts.
    pub(crate) fn within(&self, members: &[LocalVertex], parts: &[Part]) -> Self {
        let restricted = |quantity: &Quantity| Quantity {
            loads: members.iter().map(|&vertex| quantity.loads[vertex]).collect(),
            ranges: parts.iter().map(|&part| quantity.ranges[part]).collect(),
        };
        Self { quantities: self.quantities.iter().map(restricted).collect(), plan: None }
    }

    pub(crate) fn contracted(&self, classes: &Classes, count: usize) -> Self {
        let summed = |quantity: &Quantity| {
            let mut loads = IdVec::filled(count, 0);
            classes.iter().for_each(|(vertex, &class)| loads[class] += quantity.loads[vertex]);
            Quantity { loads, ranges: quantity.ranges.clone() }
        };
        let plan = self.plan.as_ref().map(|plan| {
            let entries =
                classes.ids().flat_map(|v| plan.kept[v].iter().map(move |&e| (classes[v], e)));
            let (mut lists, mut kept) = (Groups::collect(count, entries), Groups::default());
            for class in LocalVertex::first(count) {
                lists[class].sort_unstable();
                let by_part = lists[class].chunk_by(|a, b| a.0 == b.0);
                kept.push(by_part.map(|run| (run[0].0, run.iter().map(|entry| entry.1).sum())));
            }
            Plan { kept, least: plan.least }
        });
        Self { quantities: self.quantities.iter().map(summed).collect(), plan }
    }

    /// The first quantity of two sides, which is not [refuted](Self::is_refuted). `anchor` is a
    /// vertex whose side is known. Without one, either side may be the first.
    pub(crate) fn imbalance(&self, anchor: Option<(LocalVertex, bool)>) -> Option<Imbalance> {
        let quantity = self.quantities.first()?;
        let [low, high] = quantity.first_range().filter(|&range| range != quantity.extremes())?;
        let (mut loads, total) = (quantity.loads.clone(), quantity.total());
        let (least, most) = (2 * low - total, 2 * high - total);
        let gap = match anchor {
            Some((vertex, is_second)) => {
                // With this much more on the anchor, the range lies evenly around half the total.
                loads[vertex] += (total - low - high) * if is_second { -1 } else { 1 };
                [0, high - low]
            }
            None => [least.max(-most).max(0), most.max(-least)],
        };
        Some(Imbalance { loads, gap })
    }
}

/// A quantity of two sides in a form that treats them alike: by how much they may differ.
#[derive(Clone, Debug)]
pub struct Imbalance {
    /// One side's sum of these, less the other's, is a bond's imbalance.
    pub loads: IdVec<LocalVertex, i128>,
    /// The least and the most of its absolute value. The least is 0 unless the sides are unequal.
    pub gap: [i128; 2],
}

impl Imbalance {
    /// How far an imbalance lies outside what is allowed.
    #[inline]
    pub fn excess(&self, imbalance: i128) -> i128 {
        (imbalance.abs() - self.gap[1]).max(self.gap[0] - imbalance.abs()).max(0)
    }

    /// The range in which one of the two sides must lie. It is that of both if they may be equal.
    pub fn lighter_side(&self) -> [i128; 2] {
        let total: i128 = self.loads.values().iter().sum();
        let nearest = if self.gap[0] == 0 { self.gap[1] } else { -self.gap[0] };
        [(total - self.gap[1] + 1).div_euclid(2), (total + nearest).div_euclid(2)]
    }

    /// The width of the ranges in which imbalances are allowed.
    pub fn width(&self) -> i128 {
        if self.gap[0] == 0 { 2 * self.gap[1] } else { self.gap[1] - self.gap[0] }
    }
}
