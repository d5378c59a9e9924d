use bondlp_decomposition::{LocalVertex, ShapeLink};

use super::*;
use crate::{Balance, Labels, Network, Quantity};

/// Light, with costs and loads that are 0, tiny or huge, loads of both signs, and some groups.
fn random(rng: &mut Rng) -> Instance {
    let count = rng.usize(3..=7);
    let parts = rng.usize(2..=count.min(4));
    let draw = |rng: &mut Rng| [0, 1, rng.i128(1..9), rng.i128(1..9), 1 << 100][rng.usize(..5)];
    let mut pairs = (1..count).map(|v| [rng.usize(..v), v]).collect_vec();
    pairs.extend((0..rng.usize(..8)).map(|_| rng.usize(..count)).map(|u| [u, (u + 1) % count]));
    let cap = [9, i128::MAX][rng.usize(..2)];
    let links = pairs.into_iter().enumerate().map(|(position, ends)| {
        let is_edge = position < count || rng.bool();
        (ShapeLink { ends: ends.map(LocalVertex::new), is_edge, demand: None }, -draw(rng).min(cap))
    });
    let network = Network::new(count, links.collect_vec());
    let (cap, least) = ([1, 9, i128::MAX][rng.usize(..3)], [0, 0, 1][rng.usize(..3)]);
    let loads: IdVec<_, _> = (0..count).map(|_| draw(rng).min(cap) - least).collect();
    let share = loads.values().iter().sum::<i128>() / parts as i128;
    let ranges = (0..parts)
        .map(|_| [share - rng.i128(0..=share.abs()), share + 1 + rng.i128(0..=share.abs())]);
    let quantities = Vec::from_iter(
        Some(Quantity { loads, ranges: ranges.collect() }).filter(|_| rng.u8(..4) > 0),
    );
    let groups =
        (0..count).map(|_| (rng.u8(..5) == 0).then(|| Part::new(rng.usize(..parts)))).collect();
    Instance::new(network, parts, groups, Balance { quantities, plan: None })
}

/// The least loss, by trying every labelling.
fn brute_force(instance: &Instance) -> Option<i128> {
    let all = instance.vertices().map(|_| Part::first(instance.parts)).multi_cartesian_product();
    let is_allowed = |it: &Labels| {
        instance.unmet(it) == 0 && instance.balance.miss(it) == 0.0 && instance.is_split(it)
    };
    all.map(Labels::from).filter(is_allowed).map(|labels| -instance.gain(&labels)).min()
}

#[test]
fn the_bound_never_passes_brute_force_but_does_with_a_wrong_load() {
    let (mut rng, [mut tight, mut caught]) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..3000 {
        let instance = random(&mut rng);
        let Some(optimum) = brute_force(&instance) else { continue };
        let most = [optimum, -instance.gain_range()[0]][rng.usize(..2)] + 1;
        let (mut packing, meter) = (Packing::new(&instance, most), &mut Meter::unlimited());
        for steps in [1, 100, 10_000, 10_000] {
            packing.add_batches(&mut rng, &mut meter.with_steps(steps));
            assert!(packing.sum.bound(meter).0 <= optimum, "{instance:?}");
        }
        tight += usize::from(optimum > 0 && packing.sum.bound(meter).0 == optimum);
        packing.sum.links.values_mut().iter_mut().for_each(|link| link.load /= 2);
        caught += usize::from(packing.sum.bound(meter).0 > optimum);
    }
    assert!(tight > 200 && caught > 200, "{tight} {caught}");
}

/// The relaxation has the value of the optimum here: 6 arcs of 10 vertices take 6 edges.
#[test]
fn the_bound_of_a_cycle_rises_to_its_optimum() {
    let link = |v| ShapeLink {
        ends: [v, (v + 1) % 60].map(LocalVertex::new),
        is_edge: true,
        demand: None,
    };
    let quantity = Quantity { loads: IdVec::filled(60, 1), ranges: IdVec::filled(6, [10, 10]) };
    let balance = Balance { quantities: vec![quantity], plan: None };
    let instance = Instance::new(
        Network::new(60, (0..60).map(|v| (link(v), -7))),
        6,
        IdVec::filled(60, None),
        balance,
    );
    let (mut packing, rng, meter) =
        (Packing::new(&instance, 1000), &mut Rng::with_seed(2), &mut Meter::unlimited());
    (0..100).for_each(|_| packing.add_batches(rng, meter));
    assert_eq!(packing.sum.bound(meter).0, 42);
}
