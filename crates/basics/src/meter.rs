//! What every long loop is handed: steps to spend, a deadline, and the caller's word to stop.

use std::panic::resume_unwind;
use std::thread;
use std::time::{Duration, Instant};

use crate::Cancel;

/// Works under a meter, and says whether it has settled the matter.
type Task<'a> = &'a mut (dyn FnMut(&mut Meter) -> bool + Send);

const STEPS_PER_LOOK_AT_THE_CLOCK: u64 = 1 << 16;
/// Longer times are cut to this, which an [`Instant`] can always add.
const FAR_OFF: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

/// An allowance of steps, each about as long as looking at a link, that a deadline or a
/// cancellation cuts short. Work that is shared out by steps does not depend on the clock.
#[derive(Clone, Debug)]
pub struct Meter {
    steps: u64,
    spent: u64,
    next_look: u64,
    deadline: Instant,
    cancel: Cancel,
    /// Raised once other work has made this work needless.
    rival: Option<Cancel>,
}

impl Meter {
    /// Starts the clock. It allows any number of steps.
    pub fn new(time_limit: Duration, cancel: &Cancel) -> Self {
        let deadline = Instant::now() + time_limit.min(FAR_OFF);
        Self {
            steps: u64::MAX,
            spent: 0,
            next_look: 0,
            deadline,
            cancel: cancel.clone(),
            rival: None,
        }
    }

    /// A meter that never stops the work.
    pub fn unlimited() -> Self {
        Self::new(FAR_OFF, &Cancel::default())
    }

    /// A fresh allowance with the same deadline.
    #[must_use]
    pub fn with_steps(&self, steps: u64) -> Self {
        Self { steps, spent: 0, next_look: 0, ..self.clone() }
    }

    /// The steps that are left, until `share` of the time that is left has passed.
    #[must_use]
    pub fn with_share_of_time(&self, share: f64) -> Self {
        let deadline = Instant::now() + self.time_left().mul_f64(share.clamp(0.0, 1.0));
        Self { deadline: deadline.min(self.deadline), ..self.with_steps(self.left()) }
    }

    /// The steps that are left, with a deadline that is later by `extra`.
    #[must_use]
    pub fn with_extra_time(&self, extra: Duration) -> Self {
        Self { deadline: self.deadline + extra.min(FAR_OFF), ..self.with_steps(self.left()) }
    }

    /// Runs the tasks, each with the steps that are left, and at once if their `size` in steps is worth
    /// it. When one says that it has settled the matter, the time is up for those after it, which then
    /// do not count. Returns how many count, and the steps that they spent.
    pub fn race(&self, size: u64, tasks: Vec<Task<'_>>) -> (usize, u64) {
        const WORTH_A_THREAD: u64 = 20_000;
        let words: Vec<_> = tasks.iter().map(|_| Cancel::default()).collect();
        let run = |position: usize, task: Task<'_>| {
            let mut own = self.with_steps(self.left());
            own.rival.get_or_insert_with(|| words[position].clone());
            let is_settled = task(&mut own);
            words[position + 1..].iter().filter(|_| is_settled).for_each(Cancel::cancel);
            own.spent
        };
        let spent: Vec<u64> = thread::scope(|scope| {
            let (mut tasks, run) = (tasks.into_iter().enumerate(), &run);
            let here = if size < WORTH_A_THREAD { words.len() } else { 1 };
            let own: Vec<_> = tasks.by_ref().take(here).collect();
            let others: Vec<_> = tasks.map(|(i, task)| scope.spawn(move || run(i, task))).collect();
            let others =
                others.into_iter().map(|it| it.join().unwrap_or_else(|p| resume_unwind(p)));
            own.into_iter().map(|(i, task)| run(i, task)).chain(others).collect()
        });
        let counted = words.iter().take_while(|word| !word.is_cancelled()).count();
        (counted, spent[..counted].iter().fold(0, |sum, &steps| steps.saturating_add(sum)))
    }

    /// Counts `steps`, and says whether work may go on.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent >= self.next_look {
            self.next_look = self.spent.saturating_add(STEPS_PER_LOOK_AT_THE_CLOCK);
            if self.has_expired() {
                self.steps = 0;
            }
        }
        self.spent < self.steps
    }

    /// The steps counted so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The steps that are still allowed.
    pub fn left(&self) -> u64 {
        self.steps.saturating_sub(self.spent)
    }

    /// The time until the deadline.
    pub fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    /// Whether the caller has asked the work to stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// Whether the deadline has passed or the work is cancelled, whatever the steps.
    pub fn has_expired(&self) -> bool {
        self.is_cancelled()
            || self.rival.as_ref().is_some_and(Cancel::is_cancelled)
            || Instant::now() >= self.deadline
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_the_deadline_and_cancelling_each_end_the_work() {
        let mut counted = Meter::unlimited().with_steps(10);
        assert!(counted.spend(9) && !counted.spend(1) && !counted.has_expired());

        let past = Meter::new(Duration::ZERO, &Cancel::default());
        assert!(!past.clone().spend(0) && !Meter::unlimited().with_share_of_time(0.0).spend(0));
        assert!(past.with_extra_time(Duration::MAX).spend(1));

        let cancel = Cancel::default();
        let mut endless = Meter::new(Duration::MAX, &cancel);
        assert!(endless.spend(1));
        cancel.cancel();
        assert!(!endless.spend(1 << 16));
    }

    #[test]
    fn a_task_of_a_race_ends_the_later_ones_just_if_it_settles_the_matter() {
        let spend_all = |meter: &mut Meter| {
            while meter.spend(1) {}
            false
        };
        let (settle, [mut a, mut b]) = (&mut |own: &mut Meter| own.spend(3), [spend_all; 2]);
        assert_eq!(Meter::unlimited().race(1 << 20, vec![settle, &mut a, &mut b]), (1, 3));
        let limited = Meter::unlimited().with_steps(1 << 20);
        assert_eq!(limited.race(1 << 20, vec![&mut a, settle, &mut b]), (2, (1 << 20) + 3));
    }
}
