//! How each run of local search anneals. No settings suit all graphs, so they are drawn at random.

use fastrand::Rng;

use crate::instance::Instance;
use crate::parameters::tuning::*;

#[derive(Clone, Copy)]
pub(super) struct Settings {
    /// The vertices for each part at which merging ends.
    pub(super) coarsest: f64,
    /// The first temperature on that level, and the last on each.
    pub(super) temperatures: [f64; 2],
    /// A factor on the steps.
    pub(super) effort: f64,
    /// Whether a fresh split is cut from a tree.
    pub(super) by_tree: bool,
}

pub(super) struct Tuning {
    usual: [f64; 3],
    /// The logarithms, over the usual settings, of those around which it draws, and of the last.
    centre: [f64; 3],
    last: Option<[f64; 3]>,
    is_light: bool,
    runs_since_success: usize,
}

impl Tuning {
    pub(super) fn new(instance: &Instance) -> Self {
        // The more the gains differ, the more of a border moves only far below their mean.
        let sizes =
            || instance.gains.values().iter().filter(|&&it| it != 0).map(|it| it.abs() as f64);
        let count = sizes().count() as f64;
        let geometric_mean = (sizes().map(f64::ln).sum::<f64>() / count).exp();
        let evenness = (geometric_mean * count / sizes().sum::<f64>()).max(LEAST_EVENNESS);
        let usual = [USUAL[0], USUAL[1] * evenness, USUAL[2] * evenness];
        Self {
            usual,
            centre: [0.0; 3],
            last: None,
            is_light: instance.is_light(),
            runs_since_success: 0,
        }
    }

    /// The first run has the usual settings. None is much longer than the steps that are `left`, and
    /// one that `is_of_many` parts is long enough at the least effort.
    pub(super) fn draw(
        &mut self,
        instance: &Instance,
        is_of_many: bool,
        left: u64,
        rng: &mut Rng,
    ) -> Settings {
        let spreads =
            if self.last.is_some() { SPREADS[usize::from(self.is_light)] } else { [0.0; 3] };
        let narrowed = if is_of_many && self.is_light { NARROWED } else { 1.0 };
        let drawn =
            [0, 1, 2].map(|i| narrowed * (self.centre[i] + spreads[i] * (2.0 * rng.f64() - 1.0)));
        let drawn = self.last.insert(drawn.map(|it| it.clamp(-FARTHEST, FARTHEST)));
        let [coarsest, hottest, coldest] = [0, 1, 2].map(|i| self.usual[i] * drawn[i].exp());
        // Longer runs come once short ones fail, and those of each length then take about equal time.
        let wanted = self.runs_since_success as f64 / instance.parts as f64;
        let fitting = left as f64 / (RUN_PER_LINK * instance.link_count() as f64);
        let effort = (1.0 / (1.0 - rng.f64())).min(wanted.min(fitting).clamp(1.0, MOST_EFFORT));
        let effort = if is_of_many { 1.0 } else { effort };
        let by_tree = !is_of_many && rng.u32(..BY_TREE_ONE_IN) == 0;
        Settings { coarsest, temperatures: [hottest, coldest], effort, by_tree }
    }

    /// The centre moves to a run that succeeds, and slowly back. For a light split the temperatures stay,
    /// as that would favour cold runs, which often gain a little and never much.
    pub(super) fn record(&mut self, has_succeeded: bool) {
        self.runs_since_success = if has_succeeded { 0 } else { self.runs_since_success + 1 };
        let last = self.last.filter(|_| has_succeeded);
        for (i, centre) in self.centre.iter_mut().enumerate() {
            let last = last.filter(|_| i == 0 || !self.is_light);
            *centre = last.map_or(MEMORY * *centre, |last| *centre + PULL * (last[i] - *centre));
        }
    }
}
