//! Parts that grow from their groups, or from seeds. It also repairs a split that is broken.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use bondlp_basics::{Groups, IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use fastrand::Rng;
use itertools::Itertools;

use super::routing::{self, Claims};
use super::tree_cut::sizes;
use crate::instance::Instance;
use crate::network::{Labels, Part};

/// Connected parts that meet the groups if that comes easily. With a `base`, which is any labelling,
/// they keep to that and meet the demands too. `None` if some vertex or part is left without the other.
pub fn grown(
    instance: &Instance,
    base: Option<&Labels>,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Option<Labels> {
    meter.spend(16 * instance.link_count());
    if let Some(base) = base.filter(|base| instance.unmet(base) == 0 && instance.is_split(base)) {
        return Some(base.clone());
    }
    let wanted = base
        .map_or_else(|| instance.groups.clone(), |base| routing::wanted_parts(instance, base, rng));
    let mut claims = routing::trees(instance, &wanted, base, rng, meter);
    let mut seeds = IdVec::<Part, _>::filled(instance.parts, None);
    wanted
        .iter()
        .for_each(|(vertex, part)| part.iter().for_each(|&part| seeds[part] = Some(vertex)));
    let is_free: IdVec<LocalVertex, bool> = claims.values().iter().map(Option::is_none).collect();
    if let Some(base) = base {
        base.iter().for_each(|(vertex, &part)| _ = claims[vertex].get_or_insert(part));
        let firsts = instance.pieces(|u, v| claims[u] == claims[v]).into_representatives();
        let counts = firsts.values().iter().copied().counts();
        for (first, _) in
            counts.into_iter().sorted_by_key(|&(first, count)| (Reverse(count), first))
        {
            claims[first].iter().for_each(|&part| _ = seeds[part].get_or_insert(first));
        }
    }
    let (sizes, shares) = sizes(instance);
    let seeds = with_random_seeds(instance, &seeds, &is_free, &sizes, rng)?;

    // A part takes what it claims at once, and other vertices when it is the smallest for its share.
    let mut labels = Claims::filled(instance.vertex_count(), None);
    seeds.iter().for_each(|(part, &seed)| labels[seed] = Some(part));
    let mut fronts = IdVec::<Part, _>::filled(instance.parts, VecDeque::new());
    let mut held = IdVec::<Part, f64>::filled(instance.parts, 0.0);
    let (mut smallest, mut unseen) = (BinaryHeap::new(), seeds.iter());
    while let Some((part, first)) =
        unseen.next().map(|(part, &seed)| (part, Some(seed))).or_else(|| {
            let Reverse((_, part)) = smallest.pop()?;
            Some((
                part,
                std::iter::from_fn(|| fronts[part].pop_front()).find(|&v| labels[v].is_none()),
            ))
        })
    {
        let mut taken = Vec::from_iter(first);
        while let Some(vertex) = taken.pop() {
            (labels[vertex], held[part]) = (Some(part), held[part] + sizes[vertex]);
            for next in instance.neighbours(vertex) {
                match labels[next] {
                    None if claims[next] == Some(part) => {
                        labels[next] = Some(part);
                        taken.push(next);
                    }
                    None => fronts[part].push_back(next),
                    Some(_) => {}
                }
            }
        }
        smallest.extend(first.map(|_| Reverse(((held[part] / shares[part]).to_bits(), part))));
    }
    labels.values().iter().copied().collect()
}

/// Gives each part without a seed a free vertex, in the component that has the most size for its seeds.
fn with_random_seeds(
    instance: &Instance,
    seeds: &IdVec<Part, Option<LocalVertex>>,
    is_free: &IdVec<LocalVertex, bool>,
    sizes: &IdVec<LocalVertex, f64>,
    rng: &mut Rng,
) -> Option<IdVec<Part, LocalVertex>> {
    let firsts = instance.pieces(|_, _| true).into_representatives();
    let (mut is_free, mut tallies) = (is_free.clone(), IdVec::filled(firsts.len(), [0.0, 0.0]));
    sizes.iter().for_each(|(vertex, size)| tallies[firsts[vertex]][0] += size + f64::EPSILON);
    for &seed in seeds.values().iter().flatten() {
        (is_free[seed], tallies[firsts[seed]][1]) = (false, tallies[firsts[seed]][1] + 1.0);
    }
    let mut free = instance.vertices().filter(|&vertex| is_free[vertex]).collect_vec();
    rng.shuffle(&mut free);
    let is_scarce = instance.scarce_vertices();
    free.sort_by_key(|&vertex| !is_scarce[vertex]);
    let free = Groups::collect(firsts.len(), free.iter().map(|&vertex| (firsts[vertex], vertex)));
    let ranked = |first, taken: usize| {
        let [size, seeds] = tallies[first];
        let (seeds, vertex) = (seeds + taken as f64, *free[first].get(taken)?);
        Some(((size / (seeds * (seeds + 1.0)).sqrt()).to_bits(), vertex, taken))
    };
    let mut queue: BinaryHeap<_> =
        instance.vertices().filter_map(|first| ranked(first, 0)).collect();
    let mut order = seeds.ids().filter(|&part| seeds[part].is_none()).collect_vec();
    rng.shuffle(&mut order);
    let mut seeds = seeds.clone();
    for part in order {
        let (_, vertex, taken) = queue.pop()?;
        queue.extend(ranked(firsts[vertex], taken + 1));
        seeds[part] = Some(vertex);
    }
    seeds.values().iter().copied().collect()
}
