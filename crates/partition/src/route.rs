//! Which method runs when.

use bondlp_max_bond::engine;
use bondlp_search::parameters::schedule::FILL_BESIDE_PEELING;
use bondlp_search::primal::{FirstSplit, LocalSearch};
use bondlp_search::{Instance, Limits, TreePacking, Turn};

use crate::borders::Borders;
use crate::enumeration::Enumeration;
use crate::pair_bonds::PairBonds;
use crate::peeling::Peeling;
use crate::peeling::carving::Carving;

/// The turns of a search for a partition.
#[expect(clippy::unnecessary_wraps, reason = "it is a `Route`")]
pub(crate) fn all_methods(instance: &Instance, limits: &Limits) -> Option<Vec<Turn>> {
    let around_groups = engine::cut_branching(instance);
    let cuts_suffice = around_groups.is_some()
        && instance.grouped_parts().len() == instance.parts
        && instance.balance.is_empty()
        && !instance.has_demands();
    let peeling = Peeling::new(instance).filter(|_| !cuts_suffice);
    let carving = Carving::new(instance).filter(|_| peeling.is_some());
    Some(vec![
        Turn::new(1.0).with(Some(FirstSplit)),
        Turn::new(1.0)
            .with(peeling)
            .with(carving)
            .with_boxed(around_groups)
            .with(Enumeration::new(instance))
            .with(TreePacking::new(instance, limits.seed_of(0)))
            .with(Borders::new(instance).filter(|_| !cuts_suffice))
            .with(Some(PairBonds::new(limits.seed_of(0))))
            .filled(FILL_BESIDE_PEELING, limits, |seed| {
                LocalSearch::new(seed).polished_by(|seed| Box::new(PairBonds::new(seed)))
            }),
    ])
}
