//! The best bond over the SPQR forest (Kolman and Tiwary, Lemma 16 and Corollary 14).
//!
//! Going up each tree, a skeleton finds its best bond that cuts the link to its parent, which
//! becomes that link's worth in the parent, and its best that does not, which is a candidate for
//! the answer. Going down from the winner recovers the bond. Where a search ends unproved, an upper
//! bound travels up beside the worth.

use std::hint::select_unpredictable;

use bondlp_basics::{Id, IdVec, READ_AHEAD};
use bondlp_decomposition::{
    Decomposition, LocalLink, Skeleton, SkeletonId, SkeletonKind, Source, TreeEdgeId,
};
use bondlp_graph::{LinkId, Problem};
use itertools::Itertools;

use super::rigid::RigidSolver;
use super::skeleton::{cut_positions, tally};
use super::tally::{Mark, Marks, Position, Tally};
use crate::demands;
use crate::gain::{FORCE, Gain, Weight};
use crate::run::Run;
use bondlp_search::Incumbent;

/// The best of some ways to cut.
#[derive(Clone, Copy)]
struct Best<W> {
    gain: Gain<W>,
    marks: Marks,
}

impl<W> From<Gain<W>> for Best<W> {
    fn from(gain: Gain<W>) -> Self {
        Self { gain, marks: [None; 2] }
    }
}

impl<W: Weight> Tally for Best<W> {
    #[inline]
    fn or(self, other: Self) -> Self {
        select_unpredictable(other.gain.beats(self.gain), other, self)
    }

    #[inline]
    fn and(self, other: &Self) -> Self {
        Self {
            gain: self.gain + other.gain,
            marks: [0, 1].map(|i| self.marks[i].or(other.marks[i])),
        }
    }

    #[inline]
    fn marked(mut self, mark: Mark, position: usize) -> Self {
        self.marks[mark as usize] = Some(Position::new(position));
        self
    }
}

/// Which bond of a skeleton.
#[derive(Clone)]
enum Choice {
    Marked(Marks),
    Listed(Box<[LocalLink]>),
}

/// A skeleton's best known bond, with the best cuts of all that lies below its links.
#[derive(Clone)]
struct Outcome<W> {
    gain: Gain<W>,
    bound: Gain<W>,
    choice: Choice,
}

/// The recurrence gave a skeleton no bond, though each has one.
pub(crate) struct Bondless(pub(crate) SkeletonId);

pub(crate) fn optimum<W: Weight>(
    problem: &Problem,
    decomposition: &Decomposition,
    run: &mut Run<'_, '_>,
) -> Result<Incumbent<Vec<LinkId>>, Bondless> {
    let weights: IdVec<LinkId, W> =
        problem.graph().links().map(|link| W::narrowed((run.gain_of)(link))).collect();
    let gain_of = |link| Gain { demands: demands::score(problem, link), weight: weights[link] };
    let rigid = RigidSolver::new(decomposition, run);
    let nothing = Outcome {
        gain: Gain::default(),
        bound: Gain::default(),
        choice: Choice::Marked([None; 2]),
    };
    let mut below = IdVec::<TreeEdgeId, _>::filled(decomposition.tree_edge_count(), nothing);
    let mut solver = SkeletonSolver { rigid, gains: Vec::new(), bounds: Vec::new() };
    let mut winner: Option<(SkeletonId, Outcome<W>)> = None;
    let mut bound: Option<Gain<W>> = None;
    let mut real_gains = real_gains(decomposition, gain_of);
    for skeleton in decomposition.bottom_up() {
        solver.load(skeleton.links.iter().map(|link| match link.source {
            Source::Real(_) => (real_gains.next().expect("the same links come in turn"), None),
            Source::Virtual(tree_edge) => {
                let Outcome { gain, bound, .. } = below[tree_edge];
                (gain, (bound != gain).then_some(bound))
            }
        }));
        if let Some((parent, position)) = skeleton.parent.zip(skeleton.parent_position()) {
            let force = Gain { demands: FORCE, weight: W::default() };
            solver.gains[position] = force.into();
            let Outcome { gain, bound, choice } = solver.solve(&skeleton)?;
            below[parent] = Outcome { gain: gain - force, bound: bound - force, choice };
            solver.gains[position] = (Gain::default() - force).into();
        }
        if winner.as_ref().is_some_and(|(_, best)| solver.cannot_beat(&skeleton, best.gain)) {
            continue;
        }
        // Where every bond cuts the link to the parent, this one loses to those of the root.
        let candidate = solver.solve(&skeleton)?;
        if bound.is_none_or(|bound| candidate.bound > bound) {
            bound = Some(candidate.bound);
        }
        if winner.as_ref().is_none_or(|(_, best)| candidate.gain > best.gain) {
            winner = Some((skeleton.id, candidate));
        }
    }
    // Just the bonds that meet every demand have the full score.
    let (full_score, methods) = (demands::full_score(problem), solver.rigid.methods());
    let Some(bound) = bound.filter(|bound| bound.demands >= full_score) else {
        return Ok(Incumbent::settled(None, methods.bound));
    };
    let mut best = Incumbent::new(bound.weight.into(), methods.bound);
    if let Some((top, winner)) = winner.filter(|(_, winner)| winner.gain.demands == full_score) {
        let links = || recover(decomposition, top, &winner.choice, &below);
        best.offer(winner.gain.weight.into(), links, methods.answer);
    }
    Ok(best)
}

/// The gains of the real links, from the bottom up. They lie all over memory, so they are fetched
/// in batches, whose waits overlap.
fn real_gains<W>(
    decomposition: &Decomposition,
    gain_of: impl Fn(LinkId) -> Gain<W>,
) -> impl Iterator<Item = Gain<W>> {
    let links = decomposition.bottom_up().flat_map(|skeleton| skeleton.links);
    let batches = links.filter_map(|link| link.source.real()).batching(|links| {
        Some(links.take(READ_AHEAD).collect_vec()).filter(|batch| !batch.is_empty())
    });
    batches.flat_map(move |batch| batch.iter().map(|&link| gain_of(link)).collect_vec())
}

struct SkeletonSolver<'a, 'run, 'log, W> {
    rigid: RigidSolver<'a, 'run, 'log>,
    /// What cutting each link of the present skeleton is known to gain.
    gains: Vec<Best<W>>,
    /// The positions of the links that may gain more, with their bounds.
    bounds: Vec<(usize, Gain<W>)>,
}

impl<W: Weight> SkeletonSolver<'_, '_, '_, W> {
    fn load(&mut self, links: impl Iterator<Item = (Gain<W>, Option<Gain<W>>)>) {
        self.gains.clear();
        self.bounds.clear();
        for (gain, bound) in links {
            self.bounds.extend(bound.map(|bound| (self.gains.len(), bound)));
            self.gains.push(gain.into());
        }
    }

    /// Whether even cutting every link that gains something would not beat `best`. Rigid skeletons
    /// are never passed over, as each has its share of the time.
    fn cannot_beat(&self, skeleton: &Skeleton<'_>, best: Gain<W>) -> bool {
        let zero = Gain::default();
        let at_most = |link: &Best<W>| select_unpredictable(link.gain.beats(zero), link.gain, zero);
        skeleton.kind != SkeletonKind::RigidWithMinor
            && self.bounds.is_empty()
            && self.gains.iter().map(at_most).sum::<Gain<W>>() <= best
    }

    fn solve(&mut self, skeleton: &Skeleton<'_>) -> Result<Outcome<W>, Bondless> {
        let mut outcome = self.solve_as_loaded(skeleton)?;
        if self.rigid.is_wide(skeleton) {
            let slacks =
                self.bounds.iter().map(|&(position, bound)| bound - self.gains[position].gain);
            outcome.bound = if slacks.clone().all(|slack| slack.demands == 0) {
                outcome.bound + slacks.sum()
            } else {
                // A search below found no bond, so this one has taken its link for uncuttable.
                self.swap_gains_and_bounds();
                let all = self.gains.iter().map(|link| link.gain.max(Gain::default())).sum();
                self.swap_gains_and_bounds();
                all
            };
        } else if !self.bounds.is_empty() {
            self.swap_gains_and_bounds();
            outcome.bound = self.solve_as_loaded(skeleton)?.gain;
            self.swap_gains_and_bounds();
        }
        Ok(outcome)
    }

    fn swap_gains_and_bounds(&mut self) {
        for (position, bound) in &mut self.bounds {
            std::mem::swap(&mut self.gains[*position].gain, bound);
        }
    }

    fn solve_as_loaded(&mut self, skeleton: &Skeleton<'_>) -> Result<Outcome<W>, Bondless> {
        if skeleton.kind != SkeletonKind::RigidWithMinor {
            let Best { gain, marks } = tally(skeleton, &self.gains).ok_or(Bondless(skeleton.id))?;
            return Ok(Outcome { gain, bound: gain, choice: Choice::Marked(marks) });
        }
        let gains = self.gains.iter().map(|link| link.gain).collect();
        let found = self.rigid.best_bond(skeleton, &gains);
        Ok(Outcome {
            gain: found.gain,
            bound: found.bound,
            choice: Choice::Listed(found.links.into()),
        })
    }
}

fn recover<W>(
    decomposition: &Decomposition,
    top: SkeletonId,
    choice: &Choice,
    below: &IdVec<TreeEdgeId, Outcome<W>>,
) -> Vec<LinkId> {
    let (mut links, mut positions) = (Vec::new(), Vec::new());
    let mut waiting = vec![(top, choice)];
    while let Some((id, choice)) = waiting.pop() {
        let skeleton = decomposition.skeleton(id);
        match choice {
            Choice::Marked(marks) => cut_positions(&skeleton, *marks, &mut positions),
            Choice::Listed(local) => positions.extend(local.iter().map(|link| link.index())),
        }
        for position in positions.drain(..) {
            match skeleton.links[position].source {
                Source::Real(link) => links.push(link),
                Source::Virtual(tree_edge) if Some(tree_edge) == skeleton.parent => {}
                Source::Virtual(tree_edge) => {
                    waiting.push((decomposition.tree_edge(tree_edge)[1], &below[tree_edge].choice));
                }
            }
        }
    }
    links
}
