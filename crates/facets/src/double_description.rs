//! The double description method of Motzkin, Raiffa, Thompson and Thrall: a hull, point by point.
//!
//! A point outside the affine hull so far makes a pyramid over it. Any other point removes the
//! facets that it violates, and each ridge between one of those and a facet that it satisfies
//! strictly spans a new facet with it. Ridges are told by incidences alone: they are the maximal
//! sets in which a facet meets another.

use std::cmp::Reverse;
use std::iter::zip;

use crate::form::{Equations, Face, Form};
use crate::overlaps::Overlaps;
use crate::point_set::PointSet;
use crate::{Budget, HullError, Integer, Points};

/// The facets of the hull of the `chosen` points. A single point has one, the empty face.
pub(crate) fn facets(
    points: &Points,
    chosen: &PointSet,
    budget: &mut Budget,
) -> Result<Vec<Face>, HullError> {
    let mut equations = Equations::of_nothing(points.coordinate_count());
    let added = PointSet::new(points.count(), []);
    let mut hull = Hull { points, added, rank: 0, facets: Vec::new() };
    budget.progress.points = chosen.len();
    for (done, point) in chosen.iter().enumerate() {
        budget.progress.points_done = done;
        budget.step(hull.bytes(0))?;
        match equations.add_point(points.get(point)) {
            Some(base) => hull.raise_pyramid(point, base),
            None => hull.stretch_to(point, budget)?,
        }
        hull.added.insert(point);
    }
    Ok(hull.facets)
}

struct Hull<'a> {
    points: &'a Points,
    added: PointSet,
    /// The dimension plus one.
    rank: usize,
    facets: Vec<Face>,
}

impl Hull<'_> {
    /// The memory taken with `extra` more facets. The search tree copies each one's points.
    fn bytes(&self, extra: usize) -> usize {
        let each = Face::bytes(self.points) + 2 * PointSet::bytes(self.points.count());
        (self.facets.len() + extra) * each
    }

    /// `base` is 0 on the hull so far, and positive at the apex.
    fn raise_pyramid(&mut self, apex: usize, base: Form) {
        let ones = self.points.get(apex);
        let height = base.at(ones);
        for facet in &mut self.facets {
            let value = facet.form.at(ones);
            if !value.is_zero() {
                facet.form = facet.form.cancel(&value, &base, &height);
            }
            facet.points.insert(apex);
        }
        self.facets.push(Face { form: base, points: self.added.clone() });
        self.rank += 1;
    }

    fn stretch_to(&mut self, point: usize, budget: &mut Budget) -> Result<(), HullError> {
        let ones = self.points.get(point);
        let slacks: Vec<Integer> = self.facets.iter().map(|facet| facet.form.at(ones)).collect();
        let overlaps = Overlaps::new(self.facets.iter().map(|facet| &facet.points));
        let mut fresh = Vec::new();
        for (violated, slack) in zip(&self.facets, &slacks).filter(|pair| pair.1.is_negative()) {
            for kept in self.neighbours(violated, &overlaps, |other| slacks[other].is_positive()) {
                let form = violated.form.cancel(slack, &self.facets[kept].form, &slacks[kept]);
                let mut points = violated.points.intersection(&self.facets[kept].points);
                points.insert(point);
                fresh.push(Face { form, points });
                budget.step(self.bytes(fresh.len()))?;
            }
        }
        let mut slacks = slacks.iter();
        self.facets.retain_mut(|facet| {
            let slack = slacks.next().expect("each facet has a slack");
            if slack.is_zero() {
                facet.points.insert(point);
            }
            !slack.is_negative()
        });
        self.facets.append(&mut fresh);
        Ok(())
    }

    /// The positions of the `wanted` facets that meet `facet` in a ridge.
    fn neighbours(
        &self,
        facet: &Face,
        overlaps: &Overlaps,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut near = overlaps.sharing(&facet.points, self.rank.saturating_sub(2));
        near.sort_unstable_by_key(|&(shared, other)| (Reverse(shared), other));
        // The first is the facet itself.
        let near = &near[1..];
        let words = |other: usize| self.facets[other].points.words();
        let is_ridge = |&&(shared, other): &&(usize, usize)| {
            let common = facet.points.intersection(&self.facets[other].points);
            let mut larger = near.iter().take_while(|third| third.0 > shared);
            !larger.any(|third| zip(common.words(), words(third.1)).all(|(a, b)| a & !b == 0))
        };
        near.iter().filter(|pair| wanted(pair.1)).filter(is_ridge).map(|pair| pair.1).collect()
    }
}
