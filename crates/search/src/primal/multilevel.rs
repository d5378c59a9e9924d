//! Annealing from coarse to fine.
//!
//! Annealing moves a border by one vertex at a time, which is too slow between large parts. So
//! neighbours are merged until the parts are small, and the split of those is carried back level by
//! level. Contracting edges keeps every split of the result a split of the graph.

use bondlp_basics::{Id, IdVec, Meter, UnionFind};
use bondlp_decomposition::LocalVertex;
use fastrand::Rng;
use itertools::Itertools;

use super::anneal::anneal;
use super::first_split::drawn;
use super::tree_cut::sizes;
use super::tuning::Settings;
use crate::inseparable;
use crate::instance::Instance;
use crate::network::{Classes, Labels, Part};
use crate::parameters::multilevel::*;
use crate::split::Split;

/// Anneals `start`, which meets the groups and demands, or else a fresh split.
pub(super) fn annealed(
    instance: &Instance,
    mut start: Option<Labels>,
    settings: Settings,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Option<Labels> {
    let Settings { coarsest, temperatures, effort, by_tree } = settings;
    let coarsest = (coarsest * instance.parts as f64) as usize;
    let mut levels: Vec<(Instance, Classes)> = Vec::new();
    loop {
        let fine = levels.last().map_or(instance, |(coarse, _)| coarse);
        let count = fine.vertex_count();
        meter.spend(MERGING_PER_LINK * fine.link_count());
        let mut sets = inseparable::by_demands(fine);
        if sets.set_count() == count && count > coarsest && fine.is_light() {
            sets = clusters(fine, start.as_ref(), coarsest, rng);
            if sets.set_count() > count - count / LEAST_SHRINKAGE {
                break;
            }
        }
        (!meter.has_expired()).then_some(())?;
        if !(fine.parts..count).contains(&sets.set_count()) {
            break;
        }
        let (coarse, classes) = fine.contracted(sets);
        start = start.map(|labels| lowered(&labels, &classes, &coarse));
        levels.push((coarse, classes));
    }
    // A coarse level may miss the balance by about half a vertex of its own.
    for (coarse, _) in &mut levels {
        for (quantity, finest) in
            coarse.balance.quantities.iter_mut().zip(&instance.balance.quantities)
        {
            let slack = ((quantity.typical_load() - finest.typical_load()).max(0.0) * 0.5) as i128;
            quantity
                .ranges
                .values_mut()
                .iter_mut()
                .for_each(|[low, high]| (*low, *high) = (*low - slack, *high + slack));
        }
    }

    let level = levels.last().map_or(instance, |(coarse, _)| coarse);
    let start = start.or_else(|| {
        let labels = drawn(level, by_tree, rng, meter)?;
        Some(Split::new(level, labels)).filter(|split| split.unmet == 0).map(|split| split.labels)
    })?;
    let steps = effort * RESHAPING_PER_LINK * level.link_count() as f64;
    let mut labels = anneal(level, start, temperatures, steps as u64, rng, meter);
    while let Some((_, classes)) = levels.pop() {
        let level = levels.last().map_or(instance, |(coarse, _)| coarse);
        labels = lifted(&labels, &classes);
        let steps = effort * SMOOTHING_PER_CUT_LINK * level.cut_links(&labels).count() as f64;
        labels = anneal(
            level,
            labels,
            [SMOOTHING * temperatures[0], temperatures[1]],
            steps as u64,
            rng,
            meter,
        );
    }
    Some(labels)
}

/// A split that divides no class, as one of the contraction.
fn lowered(labels: &Labels, classes: &Classes, coarse: &Instance) -> Labels {
    let mut lowered = IdVec::filled(coarse.vertex_count(), Part::new(0));
    classes.iter().for_each(|(vertex, &class)| lowered[class] = labels[vertex]);
    lowered
}

fn lifted(labels: &Labels, classes: &Classes) -> Labels {
    classes.values().iter().map(|&class| labels[class]).collect()
}

/// Each vertex that is still alone joins a neighbour's cluster, by the dearest edge for that
/// cluster's size. No cluster outgrows a vertex of a graph of `coarsest` by much, or crosses a border.
fn clusters(
    instance: &Instance,
    labels: Option<&Labels>,
    coarsest: usize,
    rng: &mut Rng,
) -> UnionFind<LocalVertex> {
    let (mut sizes, _) = sizes(instance);
    let mean = sizes.values().iter().sum::<f64>() / sizes.len() as f64;
    sizes.values_mut().iter_mut().for_each(|size| *size = 0.5 + *size / mean);
    let largest = (3.0 * sizes.len() as f64 / coarsest as f64).max(4.0);
    let is_scarce = instance.scarce_vertices();
    let mut is_open: IdVec<_, _> =
        is_scarce.iter().map(|(v, &it)| !it && instance.groups[v].is_none()).collect();
    let demands = instance.shape.links.values().iter().filter(|link| link.demand.is_some());
    demands.flat_map(|link| link.ends).for_each(|end| is_open[end] = false);
    let mut order = instance.vertices().filter(|&vertex| is_open[vertex]).collect_vec();
    rng.shuffle(&mut order);
    let (mut leaders, mut is_alone): (Classes, _) =
        (instance.vertices().collect(), is_open.clone());
    let mut sets = UnionFind::new(sizes.len());
    for vertex in order {
        let partners = instance.half_edges[vertex].iter().filter(|half| {
            is_alone[vertex]
                && half.is_edge
                && is_open[half.to]
                && sizes[vertex] + sizes[leaders[half.to]] <= largest
                && labels.is_none_or(|labels| labels[vertex] == labels[half.to])
        });
        let rated = partners.map(|half| {
            let (cost, leader) = (instance.gains[half.link] as f64, leaders[half.to]);
            ((1.0 + rng.f64()) * cost * cost / sizes[leader], leader)
        });
        if let Some((_, leader)) = rated.max_by(|a, b| a.0.total_cmp(&b.0)) {
            (leaders[vertex], is_alone[leader], sizes[leader]) =
                (leader, false, sizes[leader] + sizes[vertex]);
            sets.union(vertex, leader);
        }
    }
    sets
}
