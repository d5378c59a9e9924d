//! The best cut through each split of a join tree, connected or not. It bounds the bonds through
//! that split, and so rules out most states when only very good bonds are wanted.

use bondlp_basics::{Id, IdVec};
use bondlp_bond_tables::{JoinId, JoinTree, Meeting, Recurrence, SplitId};
use bondlp_decomposition::LocalLink;

use bondlp_search::{Limits, Stop};

const TRIED_PER_POLL: usize = 1 << 12;

/// `None` where the demands allow no cut.
type BySplit = IdVec<SplitId, Option<i128>>;

pub(crate) struct CutBounds {
    /// The most that the links in each join's part gain, and that those outside it gain.
    inside: IdVec<JoinId, BySplit>,
    outside: IdVec<JoinId, BySplit>,
}

fn gain(meeting: Meeting<'_>, gains: &IdVec<LocalLink, i128>) -> i128 {
    meeting.cut_links().map(|link| gains[link]).sum()
}

impl CutBounds {
    pub(crate) fn new(
        tree: &JoinTree,
        gains: &IdVec<LocalLink, i128>,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let joins = tree.joins();
        let splits: usize = joins.values().iter().map(|join| join.splits().len()).sum();
        limits.check(splits, 0)?;
        let none: IdVec<JoinId, BySplit> =
            joins.values().iter().map(|join| IdVec::filled(join.splits().len(), None)).collect();
        let (mut bounds, mut tried) = (Self { inside: none.clone(), outside: none }, 0);
        let mut poll = || {
            tried += 1;
            if tried % TRIED_PER_POLL == 0 { limits.check(splits, tried) } else { Ok(()) }
        };
        for (id, join) in joins.iter() {
            for split in join.splits() {
                for meeting in join.meetings(split) {
                    poll()?;
                    let inputs = bounds.of_inputs(join.inputs(), meeting);
                    let own = inputs.map(|[first, second]| gain(meeting, gains) + first + second);
                    bounds.inside[id][split] = own.max(bounds.inside[id][split]);
                }
            }
        }
        if let Some(last) = bounds.outside.values_mut().last_mut() {
            last.values_mut().fill(Some(0));
        }
        for (id, join) in joins.iter().rev() {
            for split in join.splits() {
                let Some(above) = bounds.outside[id][split] else { continue };
                for meeting in join.meetings(split) {
                    poll()?;
                    let Some(inputs) = bounds.of_inputs(join.inputs(), meeting) else { continue };
                    let (own, splits) = (above + gain(meeting, gains), meeting.input_splits());
                    for (i, input) in join.inputs().into_iter().enumerate() {
                        let Some(input) = input else { continue };
                        let held = &mut bounds.outside[input][splits[i]];
                        *held = Some(own + inputs[1 - i]).max(*held);
                    }
                }
            }
        }
        Ok(bounds)
    }

    #[inline]
    fn of_inputs(&self, inputs: [Option<JoinId>; 2], meeting: Meeting<'_>) -> Option<[i128; 2]> {
        let splits = meeting.input_splits();
        let of = |i: usize| inputs[i].map_or(Some(0), |input| self.inside[input][splits[i]]);
        Some([of(0)?, of(1)?])
    }

    /// The gain of the best cut, if the demands allow any.
    pub(crate) fn best(&self) -> Option<i128> {
        self.inside.values().last()?[SplitId::new(0)]
    }
}

/// Keeps the states that may be in a bond which gains at least `floor`.
pub(crate) struct Sieve<'a> {
    pub(crate) tree: &'a JoinTree,
    pub(crate) bounds: &'a CutBounds,
    pub(crate) gains: &'a IdVec<LocalLink, i128>,
    pub(crate) floor: i128,
}

impl Recurrence for Sieve<'_> {
    /// The most that the state gains.
    type Value = i128;
    /// The meeting's own gain, and the least that its state must gain.
    type Step = [i128; 2];

    fn unit(&self) -> i128 {
        0
    }

    #[inline]
    fn step(&self, join: JoinId, split: SplitId, meeting: Meeting<'_>) -> Option<[i128; 2]> {
        let least = self.floor - self.bounds.outside[join][split]?;
        let [first, second] = self.bounds.of_inputs(self.tree.joins()[join].inputs(), meeting)?;
        let own = gain(meeting, self.gains);
        (own + first + second >= least).then_some([own, least])
    }

    #[inline]
    fn way(&self, &[own, least]: &[i128; 2], [first, second]: [&i128; 2]) -> Option<i128> {
        Some(own + first + second).filter(|&gain| gain >= least)
    }

    #[inline]
    fn merge(&self, held: &mut i128, way: i128) {
        *held = way.max(*held);
    }
}
