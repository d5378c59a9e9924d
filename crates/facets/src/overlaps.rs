//! Finds the faces that share many points with a given one, without looking at them all.
//!
//! The faces are sorted, so neighbours in the list are alike. Each run of them is summed up by its
//! union, and so on upwards; a union that shares too few points rules out all below it. This is a
//! flat form of Terzer and Stelling's bit pattern trees.

use std::iter::zip;

use crate::point_set::PointSet;

const FAN_OUT: usize = 8;

/// A search tree over a list of point sets.
pub(crate) struct Overlaps {
    /// Words per set.
    width: usize,
    /// Each sorted set's position in the list.
    positions: Vec<usize>,
    /// The sorted sets back to back, then the unions of their runs, and so on up to a single run.
    levels: Vec<Vec<u64>>,
}

impl Overlaps {
    pub(crate) fn new<'a>(sets: impl Iterator<Item = &'a PointSet>) -> Self {
        let mut sorted: Vec<(&[u64], usize)> = sets.map(PointSet::words).zip(0..).collect();
        sorted.sort_unstable();
        let width = sorted.first().map_or(1, |(words, _)| words.len());
        let mut levels = vec![Vec::from_iter(sorted.iter().flat_map(|set| set.0).copied())];
        while let Some(below) = levels.last().filter(|level| level.len() > FAN_OUT * width) {
            let unions = below.chunks(FAN_OUT * width).flat_map(|run| {
                (0..width).map(move |word| run[word..].iter().step_by(width).fold(0, |a, b| a | b))
            });
            levels.push(unions.collect());
        }
        Self { width, positions: sorted.into_iter().map(|set| set.1).collect(), levels }
    }

    /// The positions of the sets that share `least` or more points with `set`, each after the
    /// number shared.
    pub(crate) fn sharing(&self, set: &PointSet, least: usize) -> Vec<(usize, usize)> {
        let mut found = Vec::new();
        let mut runs = vec![(self.levels.len() - 1, 0)];
        while let Some((level, first)) = runs.pop() {
            let run = self.levels[level][first * self.width..].chunks(self.width).take(FAN_OUT);
            for (index, words) in zip(first.., run) {
                let shared = zip(words, set.words()).map(|(a, b)| (a & b).count_ones() as usize);
                match shared.sum() {
                    shared if shared < least => {}
                    shared if level == 0 => found.push((shared, self.positions[index])),
                    _ => runs.push((level - 1, index * FAN_OUT)),
                }
            }
        }
        found
    }
}
