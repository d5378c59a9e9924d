//! Skeletons with a K5-e minor: a state table for each narrow one, and a share of the time for
//! each wide one.

use std::collections::BTreeMap;

use bondlp_basics::IdVec;
use bondlp_bond_tables::StateTable;
use bondlp_decomposition::{Decomposition, LocalLink, Skeleton, SkeletonId, SkeletonKind};
use bondlp_graph::Demand;
use bondlp_search::{Balance, Incumbent, Instance, Method, Methods};

use super::table;
use crate::gain::{FORCE, Gain, Weight};
use crate::route;
use crate::run::Run;

/// A skeleton's best known bond. If it has none, its score of demands is below that of any bond, so
/// that the sums above it fall short too.
pub(super) struct Found<W> {
    pub(super) gain: Gain<W>,
    pub(super) links: Vec<LocalLink>,
    /// No bond gains more.
    pub(super) bound: Gain<W>,
}

pub(super) struct RigidSolver<'a, 'run, 'log> {
    tables: BTreeMap<SkeletonId, StateTable>,
    /// The links of all searches still to come, by which the time is shared out.
    links_to_search: usize,
    /// The searches in all, by which the gap is shared out.
    searches: usize,
    run: &'a mut Run<'run, 'log>,
    /// Those of the hardest search so far: an unsettled one before others, and then the largest.
    hardest: Option<((bool, usize), Methods)>,
}

impl<'a, 'run, 'log> RigidSolver<'a, 'run, 'log> {
    pub(super) fn new(decomposition: &Decomposition, run: &'a mut Run<'run, 'log>) -> Self {
        let limits = run.limits;
        let mut solver =
            Self { tables: BTreeMap::new(), links_to_search: 0, searches: 0, run, hardest: None };
        for skeleton in decomposition.skeletons().filter(|s| s.kind == SkeletonKind::RigidWithMinor)
        {
            let shape = skeleton.shape();
            if let Ok(table) = StateTable::build_within(&limits.for_tables, &shape, limits.budget) {
                solver.tables.insert(skeleton.id, table);
            } else {
                let searches = if skeleton.parent.is_some() { 2 } else { 1 };
                solver.searches += searches;
                solver.links_to_search += searches * skeleton.links.len();
            }
        }
        solver
    }

    pub(super) fn is_wide(&self, skeleton: &Skeleton<'_>) -> bool {
        skeleton.kind == SkeletonKind::RigidWithMinor && !self.tables.contains_key(&skeleton.id)
    }

    pub(super) fn methods(&self) -> Methods {
        let exact = if self.tables.is_empty() { Method::Decomposition } else { Method::StateTable };
        self.hardest.map_or(exact.into(), |(_, methods)| methods)
    }

    pub(super) fn best_bond<W: Weight>(
        &mut self,
        skeleton: &Skeleton<'_>,
        gains: &IdVec<LocalLink, Gain<W>>,
    ) -> Found<W> {
        let ruled_out = Gain { demands: -2 * FORCE, weight: W::default() };
        if let Some(table) = self.tables.get(&skeleton.id) {
            let (gain, links) = table::best_bond(table, gains).unwrap_or((ruled_out, Vec::new()));
            return Found { gain, links, bound: gain };
        }
        let found = self.search(skeleton, gains.values().iter().map(Gain::widened).collect());
        let demands = gains.values().iter().map(|gain| gain.demands.max(0)).sum();
        let scored = |weight: i128| Gain { demands, weight: W::narrowed(weight) };
        let (gain, bound) = (found.gain().map(scored), found.bound().map(scored));
        let links = found.into_best().map(|(_, links)| links).unwrap_or_default();
        Found { gain: gain.unwrap_or(ruled_out), links, bound: bound.unwrap_or(ruled_out) }
    }

    /// A bond is of use only if it cuts every link with a positive score, and none with a negative.
    fn search(
        &mut self,
        skeleton: &Skeleton<'_>,
        gains: Vec<Gain<i128>>,
    ) -> Incumbent<Vec<LocalLink>> {
        let share = gains.len() as f64 / self.links_to_search as f64;
        self.links_to_search -= gains.len();
        let mut shape = skeleton.shape();
        for (link, gain) in shape.links.values_mut().iter_mut().zip(&gains) {
            let scored = if gain.demands > 0 { Demand::Separate } else { Demand::Together };
            if gain.demands != 0
                && link.demand.replace(scored).is_some_and(|marked| marked != scored)
            {
                return Incumbent::settled(None, Method::Decomposition);
            }
        }
        let instance =
            Instance::of_bonds(&shape, gains.iter().map(|it| it.weight), Balance::default());
        let mut limits =
            self.run.limits.with_meter(self.run.limits.meter.with_share_of_time(share));
        limits.gap /= self.searches as f64;
        let vertices = skeleton.vertices();
        let found = self
            .run
            .search((skeleton.id, &vertices), &instance, &route::all_methods, &limits)
            .incumbent;
        let hardness = (!found.is_settled(), gains.len());
        if self.hardest.is_none_or(|(hardest, _)| hardness > hardest) {
            self.hardest = Some((hardness, found.methods()));
        }
        found.map(|labels| instance.cut_links(&labels).collect())
    }
}
