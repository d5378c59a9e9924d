//! Which connected piece of a cut is which part, where the parts differ.

use bondlp_basics::Decimal;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Conditions;
use super::assignment::{Overlap, best_assignment};
use crate::VertexId;

/// A condition that a cut does not meet, whichever of its pieces is taken for which part.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnmetCondition {
    /// A piece has this weight, and no part whose range holds it is left.
    #[error("one of its parts weighs {0}, and no range is left that holds this")]
    Weight(Decimal),
    /// A piece has too much or too little of what is required.
    #[error("in one of its parts, {name:?} adds up to {sum}, which is out of range")]
    #[non_exhaustive]
    Requirement {
        /// The requirement's name.
        name: String,
        /// The piece's sum.
        sum: Decimal,
    },
    /// Too much weight has left its part of the plan.
    #[error("it moves a weight of {moved} from the plan, and at most {most} may move")]
    #[non_exhaustive]
    Moved {
        /// The least weight that moves.
        moved: Decimal,
        /// The limit.
        most: Decimal,
    },
}

impl UnmetCondition {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::CheckFailed
    }
}

impl Conditions {
    /// The piece for each part, and with a plan the weight that moves, which is the least possible.
    /// The first pieces hold the `groups`, and stay. Without a plan, parts of the same range take
    /// their pieces in the order given.
    pub(crate) fn place(
        &self,
        pieces: &[Vec<VertexId>],
        groups: usize,
    ) -> Result<(Vec<usize>, Option<Decimal>), UnmetCondition> {
        let weights = self.weights();
        let as_weight = |load| weights.loads.as_weight(load);
        let loads =
            pieces.iter().map(|piece| weights.loads.sum(piece.iter().copied())).collect_vec();
        let fits = |piece: usize, part| weights.excess(part, loads[piece]) == 0;
        let unfit = |piece: usize| UnmetCondition::Weight(as_weight(loads[piece]));
        let order = self.order(pieces, groups, fits).map_err(unfit)?;
        if let Some((&piece, _)) = order.iter().zip(0..).find(|&(&piece, part)| !fits(piece, part))
        {
            return Err(unfit(piece));
        }
        for (quantity, (part, &piece)) in
            self.quantities[1..].iter().cartesian_product(order.iter().enumerate())
        {
            let sum = quantity.loads.sum(pieces[piece].iter().copied());
            if quantity.excess(part, sum) != 0 {
                let name = quantity.name.clone().unwrap_or_default();
                return Err(UnmetCondition::Requirement {
                    name,
                    sum: quantity.loads.as_weight(sum),
                });
            }
        }
        let moved = self.moved(order.iter().map(|&piece| &pieces[piece]));
        match moved.zip(self.max_moved) {
            Some((moved, most)) if moved > most => {
                Err(UnmetCondition::Moved { moved: as_weight(moved), most: as_weight(most) })
            }
            _ => Ok((order, moved.map(as_weight))),
        }
    }

    /// The piece for each part, among those that `fits` allows, or else a piece that is left over.
    pub(crate) fn order(
        &self,
        pieces: &[Vec<VertexId>],
        groups: usize,
        fits: impl Fn(usize, usize) -> bool,
    ) -> Result<Vec<usize>, usize> {
        if self.plan.is_none() && self.weights().is_uniform() {
            return Ok((0..pieces.len()).collect());
        }
        let mut overlaps = FxHashMap::<(usize, usize), Overlap>::default();
        for (piece, members) in pieces.iter().enumerate() {
            for &vertex in members {
                let Some(part) = self.plan.as_ref().and_then(|plan| plan[vertex]) else { break };
                let overlap = overlaps.entry((piece, part)).or_default();
                *overlap = *overlap + Overlap(self.cost_of_moving(vertex), 1);
            }
        }
        let free = best_assignment([pieces.len() - groups; 2], |row, column| {
            let pair @ (piece, part) = (groups + row, groups + column);
            fits(piece, part).then(|| overlaps.get(&pair).copied().unwrap_or_default())
        });
        let free = free.map_err(|row| groups + row)?.into_iter().flatten();
        let mut order = (0..groups).chain(free.map(|row| groups + row)).collect_vec();
        let alike = (groups..order.len()).into_group_map_by(|&part| self.weights().range(part));
        for parts in alike.into_values().filter(|_| self.plan.is_none()) {
            let sorted = parts.iter().map(|&part| order[part]).sorted();
            parts.iter().zip(sorted).for_each(|(&part, piece)| order[part] = piece);
        }
        Ok(order)
    }
}
