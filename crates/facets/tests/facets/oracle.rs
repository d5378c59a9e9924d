//! The oracle's bonds, mixes and facets, against brute force and the listed facets.

use std::time::Duration;

use bondlp_basics::{Decimal, Id, ParseDecimalError};
use bondlp_facets::{
    Budget, Constraint, Fraction, Location, Oracle, OracleError, PointError, Polytope,
    direct_polytope,
};
use bondlp_graph::generate::Family;
use bondlp_graph::{Bond, Graph, LinkId, Problem, brute_force};
use bondlp_max_bond::{SolveError, SolveOptions};
use bondlp_testkit::{Rng, Weighing, any_options, member, random_connected, random_sum};
use itertools::Itertools;

/// Options in any combination, on graphs of several shapes that may be disconnected.
fn any_problem(most: usize, rng: &mut Rng) -> Option<Problem> {
    let mut links = match rng.usize(..8) {
        0 => member(Family::Wheel, rng.usize(4..=most), rng),
        1 => (0..rng.usize(2..=5)).array_combinations().collect(),
        2..=4 => random_sum(3..=most, rng),
        _ => random_connected(2..=most, rng.usize(..=most / 4), rng),
    };
    let count = links.as_flattened().iter().max()? + 1;
    links.truncate(links.len() - usize::from(rng.u8(..6) == 0));
    let options = if rng.u8(..4) == 0 { Default::default() } else { any_options(count, rng) };
    Problem::new(Graph::from_pairs(count, links), &options).ok()
}

fn options(budget: usize) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.budget = budget;
    options
}

fn family(family: Family, vertices: usize, rng: &mut Rng) -> Problem {
    Graph::from_pairs(0, member(family, vertices, rng)).into()
}

#[test]
fn each_answer_is_that_of_brute_force() {
    let (mut rng, mut answers, mut searched) = (Rng::with_seed(1), 0, 0);
    for round in 0..2500 {
        let Some(mut problem) = any_problem(11, &mut rng) else { continue };
        let cuts = brute_force::bonds(&problem).unwrap();
        let options = &options(if round % 8 == 0 { 0 } else { 1_000_000 });
        let Ok(oracle) = Oracle::new(problem.clone(), options) else {
            assert!(cuts.is_empty(), "{problem:?}");
            continue;
        };
        for call in 0..4 {
            Weighing::random(&mut rng).apply(&mut problem, &mut rng);
            let links = problem.graph().links();
            let found = if call % 2 == 0 {
                oracle.solve(&links.map(|link| problem.graph().weight(link)).collect_vec(), options)
            } else {
                // Thirds with noise in their last digits tie in all but those.
                let float = |link| match call {
                    1 => problem.graph().weight(link).to_f64(),
                    _ => f64::from(rng.i8(-2..3)) / 3.0 + f64::from(rng.i8(-2..3)) * 1e-16,
                };
                let floats = links.clone().map(float).collect_vec();
                for (link, &float) in links.zip(&floats) {
                    problem.set_weight(link, Decimal::from_f64(float).unwrap());
                }
                oracle.solve_f64(&floats, options)
            };
            let Some(optimum) = brute_force::exact_optimum(&problem, &cuts) else {
                assert!(matches!(found, Err(OracleError::Solve(SolveError::NoBond(_)))));
                break;
            };
            let found = found.unwrap();
            assert!(found.optimal && found.exact_bound == optimum, "{problem:?}");
            assert_eq!(Bond::from_links(&problem, found.bond.links().to_vec()), Ok(found.bond));
            answers += 1;
            searched += usize::from(!oracle.has_table());
        }
    }
    assert!(answers > 4000 && searched > 100, "{answers} {searched}");
}

#[test]
fn threads_share_an_oracle_and_bad_weights_are_refused() {
    let problem = family(Family::Grid, 25, &mut Rng::with_seed(2));
    let (count, options) = (problem.graph().link_count(), &SolveOptions::default());
    let oracle = Oracle::new(problem, options).unwrap();
    let answer = |seed| {
        let mut rng = Rng::with_seed(seed);
        oracle.solve_f64(&(0..count).map(|_| rng.f64() - 0.4).collect_vec(), options).unwrap().bond
    };
    let together = std::thread::scope(|scope| {
        [0, 1, 2].map(|seed| scope.spawn(move || answer(seed))).map(|run| run.join().unwrap())
    });
    assert_eq!(together, [0, 1, 2].map(answer));

    let refusal = |weights: &[f64]| oracle.solve_f64(weights, options).unwrap_err();
    assert!(matches!(refusal(&[1.0]), OracleError::WrongCount { given: 1, .. }));
    for (weight, why) in
        [(f64::NAN, ParseDecimalError::NotFinite), (1e-300, ParseDecimalError::OutOfRange)]
    {
        assert_eq!(refusal(&vec![weight; count]), OracleError::BadWeight(LinkId::new(0), why));
    }
}

#[test]
fn a_search_is_never_worse_than_its_last_answer_and_has_no_place_for_a_point() {
    let mut rng = Rng::with_seed(3);
    let problem = Problem::from(Graph::from_pairs(0, (0..60).array_combinations()));
    let weights = problem.graph().links().map(|_| rng.f64() - 0.5).collect_vec();
    let mut options = options(0);
    let oracle = Oracle::new(problem, &options).unwrap();
    options.time_limit = Duration::from_millis(300);
    let first = oracle.solve_f64(&weights, &options).unwrap();
    options.time_limit = Duration::ZERO;
    let second = oracle.solve_f64(&weights, &options).unwrap();
    assert!(!second.optimal && second.bond.weight() >= first.bond.weight());

    let origin = vec![Fraction::ZERO; weights.len()];
    let refusal = oracle.check_point(&origin, &Fraction::ZERO, &options, &mut Budget::default());
    assert!(matches!(refusal, Err(PointError::NoTable(_))));
}

fn number(text: &str) -> Fraction {
    text.parse().unwrap()
}

fn mixed(bonds: &[(Fraction, Vec<usize>)], count: usize) -> Vec<Fraction> {
    let mut point = vec![Fraction::ZERO; count];
    for (share, ones) in bonds {
        ones.iter().for_each(|&one| point[one] = &point[one] + share);
    }
    point
}

/// A mix of some of `bonds`.
fn random_mix(bonds: &[&[usize]], count: usize, rng: &mut Rng) -> Vec<Fraction> {
    let chosen = (0..rng.usize(1..=2 * bonds.len().min(count + 1)))
        .map(|_| (rng.i64(1..20), bonds[rng.usize(..bonds.len())].to_vec()))
        .collect_vec();
    let total = Fraction::from(chosen.iter().map(|(units, _)| units).sum::<i64>());
    let shares = chosen.into_iter().map(|(units, ones)| (&Fraction::from(units) / &total, ones));
    mixed(&shares.collect_vec(), count)
}

fn excess(row: &Constraint, point: &[Fraction]) -> Fraction {
    let terms = row.terms().iter().map(|(place, factor)| &point[*place] * &factor.clone().into());
    terms.fold((-row.bound()).into(), |sum: Fraction, term| &sum + &term)
}

fn locate(oracle: &Oracle, point: &[Fraction], tolerance: &Fraction) -> Location {
    oracle.check_point(point, tolerance, &SolveOptions::default(), &mut Budget::default()).unwrap()
}

/// The number of bonds in the mix, and its distance, after checking both.
fn checked_mix(location: &Location, point: &[Fraction]) -> Option<(usize, Fraction)> {
    let Location::Inside { mix, distance, .. } = location else { return None };
    let ones = |bond: &Bond| bond.links().iter().map(|link| link.index()).collect();
    let bonds = mix.iter().map(|part| (part.share.clone(), ones(&part.bond))).collect_vec();
    assert!(bonds.iter().all(|(share, _)| *share > Fraction::ZERO));
    assert_eq!(bonds.iter().fold(Fraction::ZERO, |sum, (share, _)| &sum + share), Fraction::ONE);
    let nearby = mixed(&bonds, point.len());
    let gaps = nearby.iter().zip(point).map(|(a, b)| (a - b).abs());
    assert_eq!(gaps.max().unwrap_or(Fraction::ZERO), *distance);
    Some((mix.len(), distance.clone()))
}

/// Checks the answer by the listed facets, and returns 0 for a mix, 1 for a facet and 2 for an equation.
fn judge(oracle: &Oracle, polytope: &Polytope, point: &[Fraction], tolerance: &Fraction) -> usize {
    let is_inside = polytope.equations().iter().all(|row| excess(row, point).is_zero())
        && polytope.facets().all(|row| excess(&row, point) <= Fraction::ZERO);
    let location = locate(oracle, point, tolerance);
    if let Some((size, distance)) = checked_mix(&location, point) {
        assert!(size <= polytope.dimension() + 1 && distance <= *tolerance);
        assert_eq!(distance.is_zero(), is_inside);
        return 0;
    }
    let Location::Outside { row, is_equation, excess: stated, .. } = location else { panic!() };
    let bonds = polytope.points().iter();
    let tight = |row: &Constraint| {
        bonds.clone().map(|ones| row.value_at(ones).cmp(row.bound())).collect_vec()
    };
    assert!(!is_inside && stated > Fraction::ZERO);
    if is_equation {
        assert!(tight(&row).iter().all(|side| side.is_eq()) && excess(&row, point).abs() == stated);
        return 2;
    }
    assert_eq!(excess(&row, point), stated);
    assert!(polytope.facets().any(|facet| tight(&facet) == tight(&row)), "{row}");
    1
}

#[test]
fn points_on_faces_and_a_hair_off_them_get_a_mix_or_a_listed_facet() {
    let (mut rng, mut kinds) = (Rng::with_seed(4), [0; 3]);
    for _ in 0..2000 {
        let Some(problem) = any_problem(7, &mut rng) else { continue };
        let Ok(polytope) = direct_polytope(&problem, &mut Budget::default()) else { continue };
        let count = problem.graph().link_count();
        let oracle = Oracle::new(problem, &SolveOptions::default()).unwrap();
        let all = polytope.points().iter().collect_vec();
        let facet = polytope.facets().nth(rng.usize(..polytope.facet_count().max(1)));
        let is_tight = |ones: &&[usize]| facet.iter().all(|row| row.value_at(ones) == *row.bound());
        let on_face =
            random_mix(&all.iter().copied().filter(is_tight).collect_vec(), count, &mut rng);
        let inner = random_mix(&all, count, &mut rng);
        let moved = |by: Fraction| {
            on_face.iter().zip(&inner).map(|(a, b)| a + &(&by * &(b - a))).collect_vec()
        };
        let hair = number(["1e-7", "1e-20", "1e-60"][rng.usize(..3)]);
        let anywhere = (0..count).map(|_| &Fraction::from(rng.i64(0..=4)) / &4.into()).collect();
        for point in [moved(hair.clone()), moved(-&hair), moved(number("-1/2")), anywhere] {
            kinds[judge(&oracle, &polytope, &point, &Fraction::ZERO)] += 1;
        }
        assert_eq!(judge(&oracle, &polytope, &on_face, &Fraction::ZERO), 0);

        let tolerance = number("1e-6");
        let noise = [&tolerance, &hair][rng.usize(..2)];
        let noisy = on_face.iter().map(|value| value + &(noise * &rng.i64(-1..=1).into()));
        assert_eq!(judge(&oracle, &polytope, &noisy.collect_vec(), &tolerance), 0);
        kinds[judge(&oracle, &polytope, &moved(number("-5e-6")), &tolerance)] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 500), "{kinds:?}");
}

#[test]
fn a_rounded_point_gets_its_plain_shares_back() {
    let square = Problem::from(Graph::from_pairs(4, [[0, 1], [1, 2], [2, 3], [3, 0]]));
    let oracle = Oracle::new(square, &SolveOptions::default()).unwrap();
    let point = ["1.0000001", "0.3333333", "0.66666671", "-1e-9"].map(number);
    let Location::Inside { mix, .. } = locate(&oracle, &point, &number("1e-6")) else { panic!() };
    assert_eq!(mix.iter().map(|part| part.share.to_string()).collect_vec(), ["2/3", "1/3"]);
    assert!(matches!(locate(&oracle, &point, &number("9e-8")), Location::Outside { .. }));
}

/// Here the facets cannot be listed, so the test rests on the oracle's own check of them.
#[test]
fn larger_graphs_take_points_deep_inside_and_just_outside() {
    let mut rng = Rng::with_seed(5);
    for (kind, vertices) in [(Family::Sum, 120), (Family::Grid, 20), (Family::Wheel, 40)] {
        let problem = family(kind, vertices, &mut rng);
        let (count, options) = (problem.graph().link_count(), &SolveOptions::default());
        let drawn = bondlp_max_bond::sample_bonds(&problem, options, 1).unwrap().take(300);
        let ones = |bond: Bond| bond.links().iter().map(|link| link.index()).collect_vec();
        let bonds = drawn.map(|bond| ones(bond.unwrap())).collect_vec();
        let oracle = Oracle::new(problem, options).unwrap();
        let point = random_mix(&bonds.iter().map(Vec::as_slice).collect_vec(), count, &mut rng);
        let (size, distance) =
            checked_mix(&locate(&oracle, &point, &Fraction::ZERO), &point).unwrap();
        assert!(size <= count + 1 && distance.is_zero());

        let shrunk = point.iter().map(|value| value / &20.into()).collect_vec();
        let Location::Outside { row, .. } = locate(&oracle, &shrunk, &Fraction::ZERO) else {
            panic!()
        };
        assert!(bonds.iter().all(|ones| row.value_at(ones) <= *row.bound()));
        assert!(!excess(&row, &shrunk).is_zero());
    }
}
