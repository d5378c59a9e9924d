use bondlp_basics::{Id, IdVec, Meter, UnionFind};
use bondlp_decomposition::{LocalLink, LocalVertex, Shape, ShapeLink};
use bondlp_graph::Demand;
use fastrand::Rng;

use super::{DualListing, DualSearch, Next, Question, Sides};

struct Case {
    shape: Shape,
    costs: IdVec<LocalLink, i128>,
    loads: IdVec<LocalVertex, i128>,
    first_side: [i128; 2],
    max_bytes: usize,
}

/// A triangulation, made by putting each vertex into a face and then flipping edges.
fn triangulation(count: usize, rng: &mut Rng) -> Vec<[usize; 2]> {
    let mut faces = vec![[0, 1, 2], [2, 1, 0]];
    for new in 3..count {
        let [a, b, c] = faces.swap_remove(rng.usize(..faces.len()));
        faces.extend([[a, b, new], [b, c, new], [c, a, new]]);
    }
    let beside = |faces: &[[usize; 3]], a, b| {
        let mut turns = (0..faces.len()).flat_map(|at| (0..3).map(move |turn| (at, turn)));
        let found =
            turns.find(|&(at, turn)| (faces[at][turn], faces[at][(turn + 1) % 3]) == (a, b));
        found.map(|(at, turn)| (at, faces[at][(turn + 2) % 3]))
    };
    for _ in 0..2 * count {
        let at = rng.usize(..faces.len());
        faces[at].rotate_left(rng.usize(..3));
        let [a, b, c] = faces[at];
        let (other, d) = beside(&faces, b, a).unwrap();
        if c != d && beside(&faces, c, d).is_none() {
            (faces[at], faces[other]) = ([c, a, d], [d, b, c]);
        }
    }
    let darts = faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    darts.filter(|[a, b]| a < b && *b < count).collect()
}

impl Case {
    fn random(count: usize, crossing: usize, rng: &mut Rng) -> Self {
        let mut edges = triangulation(count, rng);
        rng.shuffle(&mut edges);
        let (mut joined, kept) = (UnionFind::new(count), rng.u8(..).max(rng.u8(..)));
        edges.retain(|&[a, b]| {
            joined.union(LocalVertex::new(a), LocalVertex::new(b)) || rng.u8(..) < kept
        });
        edges.extend(edges.clone().into_iter().filter(|_| rng.u8(..) < 10));
        let pair = |rng: &mut Rng| {
            let a = rng.usize(..count);
            [a, (a + rng.usize(1..count)) % count]
        };
        edges.extend((0..crossing).map(|_| pair(rng)));
        let link = |ends: [usize; 2], is_edge| ShapeLink {
            ends: ends.map(LocalVertex::new),
            is_edge,
            demand: None,
        };
        let mut links: Vec<_> = edges.iter().map(|&ends| link(ends, true)).collect();
        if rng.u8(..) < 40 {
            links.extend((0..rng.usize(1..3)).map(|_| link(pair(rng), false)));
            for _ in 0..rng.usize(..3) {
                let at = links.len() - 1 - rng.usize(..links.len().min(5));
                links[at].demand = rng.choice([Demand::Separate, Demand::Together]);
            }
        }
        let pin_count = if rng.u8(..) < 80 { rng.usize(1..5) } else { 0 };
        let mut pinned: Vec<_> = LocalVertex::first(count).collect();
        rng.shuffle(&mut pinned);
        let pins = pinned.into_iter().take(pin_count).map(|pin| (pin, rng.bool())).collect();

        let (cost_kind, load_kind) = (rng.u8(..6), rng.u8(..6));
        let cost = |_| match cost_kind {
            0 | 1 => 1,
            2 => rng.i128(0..3),
            3 => rng.i128(1..100_000),
            4 => rng.i128(0..1 << 100),
            _ => rng.i128(0..9) + if rng.u8(..) < 60 { 10_i128.pow(30) } else { 0 },
        };
        let costs = (0..links.len()).map(cost).collect();
        let load = |_| match load_kind {
            0 => 1,
            1 | 2 => rng.i128(0..1000),
            3 => rng.i128(-9..12),
            4 => rng.i128(-(1 << 98)..1 << 100),
            _ => rng.i128(0..9) + if rng.u8(..) < 60 { 10_i128.pow(30) } else { 0 },
        };
        let loads: IdVec<LocalVertex, i128> = (0..count).map(load).collect();
        let total: i128 = loads.values().iter().sum();
        let some: i128 = loads.values().iter().filter(|_| rng.bool()).sum();
        let middle = [total / 2, total / 3, some][rng.usize(..3)];
        let slack = [0, 1, total.abs() / 30, total.abs() / 8, total.abs()][rng.usize(..5)];
        let shape = Shape { vertex_count: count, links: links.into(), pins };
        let max_bytes = if rng.u8(..) < 50 && crossing == 0 { 400 * edges.len() } else { 1 << 26 };
        Self { shape, costs, loads, first_side: [middle - slack, middle + slack], max_bytes }
    }

    fn question(&self) -> Question<'_> {
        let Self { shape, costs, loads, first_side, max_bytes } = self;
        Question { shape, costs, loads, first_side: *first_side, max_bytes: *max_bytes }
    }

    /// The cost of an allowed bond, by the definition.
    fn cost(&self, sides: &Sides) -> Option<i128> {
        let weight = |side| self.loads.iter().filter(|it| sides[it.0] == side).map(|it| it.1).sum();
        let keeps_pins =
            |flip| self.shape.pins.iter().all(|&(pin, group)| sides[pin] == group ^ flip);
        let range = self.first_side[0]..=self.first_side[1];
        if !(range.contains(&weight(false)) || range.contains(&weight(true)))
            || !(keeps_pins(false) || keeps_pins(true))
        {
            return None;
        }
        let (mut parts, mut cost) = (UnionFind::new(sides.len()), 0);
        for (link, &ShapeLink { ends: [a, b], is_edge, demand }) in self.shape.links.iter() {
            match (sides[a] != sides[b], demand) {
                (true, Some(Demand::Together)) | (false, Some(Demand::Separate)) => return None,
                (true, _) => cost += self.costs[link],
                (false, _) => _ = is_edge && parts.union(a, b),
            }
        }
        (parts.set_count() == 2 && sides.values().contains(&true)).then_some(cost)
    }

    /// All allowed bonds, cheapest first.
    fn bonds(&self) -> Vec<(i128, Vec<bool>)> {
        let count = self.shape.vertex_count;
        let sides = (1..1 << (count - 1))
            .map(|set| (0..count).map(|at| (2 * set) >> at & 1 == 1).collect());
        let costed = |sides: Sides| Some((self.cost(&sides)?, sides.values().to_vec()));
        let mut bonds: Vec<_> = sides.filter_map(costed).collect();
        bonds.sort();
        bonds
    }

    /// Compares the optimum, the bound at each interruption and two listings with `bonds`.
    fn check(&self, bonds: &[(i128, Vec<bool>)], rng: &mut Rng) {
        let optimum = bonds.first().map(|bond| bond.0);
        let mut search = DualSearch::new(&self.question(), &mut Meter::unlimited()).unwrap();
        let start = rng.choice(bonds).filter(|_| rng.bool());
        let mut best = start.map(|bond| bond.0);
        for round in 1.. {
            let (found, bound) =
                search.advance(best, &mut Meter::unlimited().with_steps(round * round));
            if let Some(sides) = found {
                let cost = self.cost(&sides).unwrap();
                assert!(best.is_none_or(|best| cost < best));
                best = Some(cost);
            }
            assert!(optimum.zip(bound).is_none_or(|(optimum, bound)| bound <= optimum));
            if bound.is_none() {
                assert_eq!(best, optimum);
                break;
            }
        }

        let mut listing = DualListing::of(&self.question(), &mut Meter::unlimited()).unwrap();
        for _ in 0..2 {
            let some_cost = |rng: &mut Rng| rng.choice(bonds.iter().take(60)).map(|bond| bond.0);
            let above = some_cost(rng).filter(|_| rng.u8(..) < 80);
            let mut up_to = some_cost(rng).filter(|_| rng.u8(..) < 230).unwrap_or(i128::MAX);
            listing.restart(above, up_to);
            let mut listed = Vec::new();
            loop {
                match listing.next(&mut Meter::unlimited().with_steps(rng.u64(..2000))) {
                    Next::Bond(bond) => listed.push((bond.cost, bond.sides.values().to_vec())),
                    Next::Paused if rng.u8(..) < 10 => {
                        up_to = up_to.min(some_cost(rng).unwrap_or(-1));
                        listing.lower_limit(up_to);
                        listed.retain(|bond| bond.0 <= up_to);
                    }
                    Next::Paused => {}
                    Next::End => break,
                }
            }
            listed.sort();
            let wanted = bonds.iter().filter(|bond| Some(bond.0) > above && bond.0 <= up_to);
            assert!(listed.iter().eq(wanted));
        }
    }
}

fn agrees_with_brute_force(seeds: std::ops::Range<u64>, crossing: std::ops::Range<usize>) {
    let mut with_bonds = 0;
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let case = Case::random(rng.usize(2..12), rng.usize(crossing.clone()), &mut rng);
        let bonds = case.bonds();
        with_bonds += u64::from(!bonds.is_empty());
        let checked = std::panic::catch_unwind(move || case.check(&bonds, &mut rng));
        assert!(checked.is_ok(), "seed {seed}");
    }
    assert!(2 * with_bonds > seeds.end - seeds.start);
}

#[test]
fn planar_graphs_agree_with_brute_force() {
    agrees_with_brute_force(0..3000, 0..1);
}

#[test]
fn nearly_planar_graphs_agree_with_brute_force() {
    agrees_with_brute_force(3000..4000, 1..5);
}
