//! Every bond of an instance that gains at least a floor, in no order. The floor may rise meanwhile.

use std::collections::BinaryHeap;

use bondlp_basics::{IdVec, Meter, define_id};
use bondlp_bond_tables::JoinTree;
use bondlp_decomposition::LocalLink;
use bondlp_graph::Demand;
use bondlp_search::parameters::listing::{FEW_VERTICES, MAX_WORK};
use bondlp_search::parameters::schedule::SETUP_PER_LINK;
use bondlp_search::parameters::table::{QUICK_SWEEPS, STEPS_PER_PAIR};
use bondlp_search::{Instance, Limits, sides_of};

use crate::gain::Weight;
use crate::hypergraph::rounds::ByTable;
use crate::route::{self, best_bond};
use crate::search::complete::branching::{Brancher, MAX_VERTICES, Visit};
use crate::search::complete::dual::{DualListing, Next};
use crate::search::scored::Scored;

/// `None` if `visit` or `meter` has stopped it.
pub fn for_each_bond(
    instance: &Instance,
    floor: i128,
    limits: &Limits,
    meter: &mut Meter,
    visit: &mut Visit<'_>,
) -> Option<()> {
    let (count, limits) = (instance.shape.vertex_count, &limits.for_share(meter));
    let by_branching =
        if route::is_short(instance) { by_branching::<i64> } else { by_branching::<i128> };
    meter.spend(SETUP_PER_LINK * instance.gains.len()).then_some(())?;
    if instance.balance.is_refuted() {
        return Some(());
    }
    if count <= FEW_VERTICES {
        return by_branching(instance, floor, meter, visit);
    }
    let table = |meter: &mut Meter| {
        let tree =
            (limits.budget > 0).then(|| JoinTree::plan(&instance.shape, 0, QUICK_SWEEPS, meter));
        tree.flatten().filter(|tree| tree.work() <= MAX_WORK)
    };
    let is_sparse = route::is_sparse(instance);
    if let Some(tree) = is_sparse.then(|| table(meter)).flatten() {
        by_table(instance, tree, floor, limits, meter, visit)
    } else if let Some(listing) = DualListing::new(instance, limits) {
        by_dual(listing, floor, meter, visit)
    } else if let Some(tree) = (!is_sparse).then(|| table(meter)).flatten() {
        by_table(instance, tree, floor, limits, meter, visit)
    } else if count <= MAX_VERTICES {
        by_branching(instance, floor, meter, visit)
    } else {
        by_searches(instance, floor, limits, meter, visit)
    }
}

fn by_branching<W: Weight>(
    instance: &Instance,
    floor: i128,
    meter: &mut Meter,
    visit: &mut Visit<'_>,
) -> Option<()> {
    let Some(network) = Scored::<W>::new(instance) else { return Some(()) };
    Brancher::new(&network).for_each(&network, floor, meter, visit).then_some(())
}

fn by_dual(
    mut listing: DualListing,
    floor: i128,
    meter: &mut Meter,
    visit: &mut Visit<'_>,
) -> Option<()> {
    listing.restart(None, -floor);
    loop {
        match listing.next(meter) {
            Next::Bond(bond) => listing.lower_limit(-visit(-bond.cost, bond.sides, meter)?),
            Next::End => return Some(()),
            Next::Paused => return None,
        }
    }
}

fn by_table(
    instance: &Instance,
    tree: JoinTree,
    mut floor: i128,
    limits: &Limits,
    meter: &mut Meter,
    visit: &mut Visit<'_>,
) -> Option<()> {
    meter.spend(STEPS_PER_PAIR * tree.work() as usize).then_some(())?;
    let mut table = ByTable::new(tree, instance, limits).ok()?;
    loop {
        let next = table.next(Some(floor), limits, meter).ok()?;
        meter.spend(0).then_some(())?;
        let Some((gain, links)) = next else { return Some(()) };
        floor = visit(gain, instance.sides_across(&links), meter)?;
    }
}

define_id!(
    /// The bonds that cut some links, and leave some others uncut.
    ClassId
);

/// Lawler's method. No other bond cuts all the edges of the best one, so the others fall into
/// classes by the first of those that they leave uncut.
fn by_searches(
    instance: &Instance,
    mut floor: i128,
    limits: &Limits,
    meter: &mut Meter,
    visit: &mut Visit<'_>,
) -> Option<()> {
    let mut classes = IdVec::<ClassId, Vec<(LocalLink, Demand)>>::default();
    let mut open = BinaryHeap::from([(i128::MAX, classes.push(Vec::new()))]);
    while let Some((_, class)) = open.pop().filter(|&(ceiling, _)| ceiling >= floor) {
        let (mut own, mut decided) = (instance.clone(), std::mem::take(&mut classes[class]));
        decided
            .iter()
            .for_each(|&(link, demand)| own.network.shape.links[link].demand = Some(demand));
        let best = best_bond(&own, None, limits, meter);
        if best.bound() < Some(floor) {
            continue;
        }
        let (gain, labels) = best.is_settled().then(|| best.into_best()).flatten()?;
        for link in own.cut_links(&labels) {
            if own.shape.links[link].is_edge && own.shape.links[link].demand.is_none() {
                let class = [decided.as_slice(), &[(link, Demand::Together)]].concat();
                open.push((gain, classes.push(class)));
                decided.push((link, Demand::Separate));
            }
        }
        floor = visit(gain, sides_of(&labels), meter)?;
        meter.spend(0).then_some(())?;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use bondlp_graph::{Graph, Problem, brute_force};
    use bondlp_search::SolveOptions;
    use bondlp_testkit::{Rng, any_options, random_connected};
    use itertools::Itertools;

    use super::*;
    use crate::whole::Whole;

    #[test]
    fn each_method_lists_the_bonds_above_a_floor_as_brute_force_does() {
        let (mut rng, mut listed) = (Rng::with_seed(7), [0; 4]);
        for _ in 0..1500 {
            let graph = Graph::from_pairs(0, random_connected(3..=8, 2, &mut rng));
            let mut options = any_options(graph.vertex_count(), &mut rng);
            options.with_empty = false;
            let Ok(problem) = Problem::new(graph, &options) else { continue };
            let is_void = problem.loads().is_some_and(|loads| loads.rules_out_all())
                || crate::demands::contradict(&problem);
            let Some(whole) = Whole::of(&problem).filter(|_| !is_void) else { continue };
            let most = [0, 5][rng.usize(..2)];
            let gains: IdVec<_, _> = problem.graph().links().map(|_| rng.i128(-5..=most)).collect();
            let (instance, floor) = (whole.weighed(&|link| gains[link]), rng.i128(-15..3));
            let mut wanted = brute_force::bonds(&problem).unwrap();
            wanted.retain(|bond| bond.iter().map(|&link| gains[link]).sum::<i128>() >= floor);

            let limits = &Limits::new(&SolveOptions::default(), 0);
            for (method, listed) in listed.iter_mut().enumerate() {
                let (mut found, meter) = (Vec::new(), &mut Meter::unlimited());
                let visit = &mut |_, sides, _: &mut Meter| {
                    found.push(whole.in_graph(instance.cut_links(&sides)));
                    Some(floor)
                };
                let done = match (method, DualListing::new(&instance, limits)) {
                    (0, _) => by_branching::<i64>(&instance, floor, meter, visit),
                    (1, _) => by_searches(&instance, floor, limits, meter, visit),
                    (2, _) => {
                        let tree = JoinTree::plan(&instance.shape, 0, QUICK_SWEEPS, meter).unwrap();
                        by_table(&instance, tree, floor, limits, meter, visit)
                    }
                    (_, Some(listing)) => by_dual(listing, floor, meter, visit),
                    (_, None) => continue,
                };
                assert_eq!(done, Some(()));
                let [found, wanted] =
                    [&found, &wanted].map(|all| all.iter().sorted().collect_vec());
                assert_eq!(found, wanted, "{method} {problem:?}");
                *listed += found.len();
            }
        }
        assert!(listed.iter().all(|&count| count > 100), "{listed:?}");
    }
}
