//! Theorem 3 and Lemma 4 on arbitrary 0/1 polytopes, against their definitions.

use std::collections::{BTreeMap, BTreeSet};

use bondlp_basics::Id;
use bondlp_polytope_builder::*;
use bondlp_testkit::{Rng, augmented_problem, random_connected};
use itertools::Itertools;

use crate::augmented::bond_vectors;
use crate::lp::{Lp, objectives};

/// A formulation beside the vertices that it should have.
struct Sample {
    formulation: Formulation<char>,
    vertices: Vec<BTreeMap<char, u8>>,
}

fn random_hull(rng: &mut Rng) -> Sample {
    let keys = ('a'..='h').filter(|_| rng.usize(..3) == 0).collect_vec();
    let mut point = || keys.iter().map(|_| rng.u8(..2)).collect_vec();
    let points = std::iter::repeat_with(&mut point).take(4).collect_vec();
    let points = &points[..rng.usize(1..=4)];
    let vertices =
        points.iter().map(|point| keys.iter().copied().zip(point.iter().copied()).collect());
    Sample {
        vertices: vertices.collect(),
        formulation: Formulation::from_points(keys, points).unwrap(),
    }
}

/// On up to 8 links, whose keys are shuffled. It may be empty.
fn random_bond_polytope(rng: &mut Rng) -> Sample {
    loop {
        let problem = augmented_problem(&random_connected(2..=4, 1, rng), rng);
        let (mut keys, mut options) = (('a'..='h').collect_vec(), BuildOptions::default());
        rng.shuffle(&mut keys);
        options.construction = if rng.bool() { Construction::Paper } else { Construction::Auto };
        options.integer = rng.bool();
        if problem.graph().link_count() <= keys.len() {
            let bonds = Formulation::of(&problem, &options).unwrap();
            let keyed = |bond: Vec<u8>| keys.iter().copied().zip(bond).collect();
            return Sample {
                formulation: bonds.map_keys(|link| keys[link.index()]).unwrap(),
                vertices: bond_vectors(&problem).into_iter().map(keyed).collect(),
            };
        }
    }
}

fn union(operands: Vec<Sample>) -> Sample {
    let keys: BTreeSet<char> =
        operands.iter().flat_map(|operand| operand.formulation.coordinates()).copied().collect();
    let padded = |vertex: &BTreeMap<char, u8>| {
        keys.iter().map(|&key| (key, *vertex.get(&key).unwrap_or(&0))).collect()
    };
    let vertices = operands.iter().flat_map(|operand| &operand.vertices).map(padded).collect();
    Sample {
        formulation: disjunction(operands.into_iter().map(|operand| operand.formulation)),
        vertices,
    }
}

fn glued(a: Sample, b: Sample) -> Result<Sample, GlueError> {
    let pairs = a.vertices.iter().cartesian_product(&b.vertices);
    let agreeing =
        pairs.filter(|(u, v)| u.iter().all(|(key, x)| v.get(key).is_none_or(|y| x == y)));
    let vertices =
        agreeing.map(|(u, v)| u.iter().chain(v).map(|(&key, &x)| (key, x)).collect()).collect();
    Ok(Sample { formulation: glued_product(a.formulation, b.formulation)?, vertices })
}

fn check(sample: &Sample, rng: &mut Rng) {
    let points =
        sample.vertices.iter().map(|vertex| vertex.values().copied().collect()).collect_vec();
    let objectives = objectives(&points, sample.formulation.coordinates().len(), rng);
    assert!(Lp::new(&sample.formulation.clone().into_model()).matches(&points, &objectives));
}

#[test]
fn theorem_3_disjunctions_of_any_number() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let operands = (0..rng.usize(1..5)).map(|_| random_hull(&mut rng)).collect();
        check(&union(operands), &mut rng);
    }
}

#[test]
fn lemma_4_nested_products_are_exact_or_refused() {
    let mut rng = Rng::with_seed(2);
    let (mut exact, mut refused) = (0, 0);
    for _ in 0..600 {
        let mut sample = random_hull(&mut rng);
        for _ in 0..4 {
            let other = random_hull(&mut rng);
            match if rng.bool() { glued(sample, other) } else { Ok(union(vec![sample, other])) } {
                Ok(next) => sample = next,
                Err(error) => {
                    assert!(matches!(error, GlueError::Dependent { .. }));
                    refused += 1;
                    break;
                }
            }
            check(&sample, &mut rng);
            exact += 1;
        }
    }
    assert!(exact > 1000 && refused > 50, "{exact} {refused}");
}

#[test]
fn bond_polytopes_are_operands_like_any_other() {
    let (mut rng, mut exact) = (Rng::with_seed(3), 0);
    for _ in 0..500 {
        let bonds = random_bond_polytope(&mut rng);
        let other = if rng.bool() { random_bond_polytope(&mut rng) } else { random_hull(&mut rng) };
        if rng.bool() {
            check(&union(vec![bonds, other]), &mut rng);
        } else if let Ok(product) = glued(bonds, other) {
            check(&product, &mut rng);
            exact += 1;
        }
    }
    assert!((100..240).contains(&exact), "{exact}");
}
