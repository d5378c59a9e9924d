//! The prover on models written out here. The `bondlp` crate tries it on those of graphs.

use std::ops::ControlFlow;

use bondlp_basics::Id;
use bondlp_facets::{Budget, Integer, Points, Polytope};
use bondlp_model::Relation::{AtMost, Equal};
use bondlp_model::{ColumnId, Domain, Model, Pattern, Relation, RowId};
use itertools::Itertools;

use super::certificate::{Multipliers, Point};
use super::{Checked, ProofError, prove};

type DenseRow = (Vec<i32>, Relation, i32);

fn model(domains: &[Domain], rows: &[DenseRow]) -> Model {
    static NAME: Pattern = Pattern::new("x", "");
    let mut model = Model::default();
    let columns = (1..)
        .zip(domains)
        .map(|(k, &domain)| model.add_column(NAME.number(k), domain))
        .collect_vec();
    for (k, (factors, relation, rhs)) in (1..).zip(rows) {
        model.add_row(
            NAME.number(k),
            columns.iter().copied().zip(factors.clone()),
            *relation,
            *rhs,
        );
    }
    model
}

fn hull(coordinates: usize, points: impl IntoIterator<Item = Vec<usize>>) -> Polytope {
    Polytope::hull(Points::new(coordinates, points).unwrap(), &[], &mut Budget::default()).unwrap()
}

fn outcome(columns: usize, rows: &[DenseRow], polytope: &Polytope) -> Result<Checked, ProofError> {
    prove(
        &model(&vec![Domain::NonNegative; columns], rows),
        polytope,
        |_| ControlFlow::Continue(()),
    )
}

/// The bonds of a 4-cycle, and a model of them with a mass column.
fn cycle() -> (Polytope, Vec<DenseRow>) {
    let mut rows = vec![(vec![1, 1, 1, 1, -2], Equal, 0), (vec![0, 0, 0, 0, 1], Equal, 1)];
    rows.extend(
        (0..4).map(|edge| ((0..4).map(|c| i32::from(c == edge)).chain([-1]).collect(), AtMost, 0)),
    );
    (hull(4, (0..4).combinations(2)), rows)
}

#[test]
fn a_right_model_is_proved_and_a_dropped_row_is_named() {
    let (polytope, rows) = cycle();
    assert_eq!(outcome(5, &rows, &polytope), Ok(Checked { equations: 1, facets: 8, vertices: 6 }));
    let without = |row| {
        let mut rows = rows.clone();
        rows.remove(row);
        outcome(5, &rows, &polytope).unwrap_err().to_string()
    };
    assert_eq!(without(1), "the equation x1 + x2 + x3 + x4 = 2 does not follow from the model");
    assert_eq!(without(3), "the facet x2 <= 1 does not follow from the model");
}

#[test]
fn a_vertex_cut_off_by_a_hair_is_named() {
    let (polytope, mut rows) = cycle();
    rows.push((vec![0, 1_000_000_000, 0, 1_000_000_000], AtMost, 1_999_999_999));
    assert_eq!(
        outcome(5, &rows, &polytope).unwrap_err().to_string(),
        "the model cuts off the vertex {x2, x4}"
    );
    for impossible in [(vec![], Equal, 1), (vec![1], AtMost, -1), (vec![-1, -1], AtMost, -3)] {
        rows[6] = impossible;
        assert_eq!(outcome(5, &rows, &polytope), Err(ProofError::Vertex(vec![0, 1])));
    }
}

/// The model is the hull of some points, with a weight for each, and the claim the hull of others.
#[test]
fn hulls_of_random_points_are_proved_equal_only_when_they_are() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let size = rng.usize(1..=6);
        let mut points = (0..size).powerset().collect_vec();
        rng.shuffle(&mut points);
        points.truncate(rng.usize(2..=14));
        let rows_for = |points: &[Vec<usize>]| {
            let coordinate = |c| {
                let weights = points.iter().map(|ones| -i32::from(ones.contains(&c)));
                ((0..size).map(|other| i32::from(other == c)).chain(weights).collect(), Equal, 0)
            };
            let total = |sign| ([vec![0; size], vec![sign; points.len()]].concat(), AtMost, sign);
            (0..size).map(coordinate).chain([total(1), total(-1)]).collect_vec()
        };
        let columns = size + points.len();
        let [all, fewer] = [&points[..], &points[1..]].map(|points| hull(size, points.to_vec()));
        assert_eq!(outcome(columns, &rows_for(&points), &all).unwrap().facets, all.facet_count());
        assert_eq!(
            outcome(columns, &rows_for(&points[1..]), &all),
            Err(ProofError::Vertex(points[0].clone()))
        );
        match outcome(columns, &rows_for(&points), &fewer) {
            Err(ProofError::Facet(facet)) => assert!(facet.value_at(&points[0]) > *facet.bound()),
            Err(ProofError::Equation(equation)) => {
                assert_ne!(equation.value_at(&points[0]), *equation.bound())
            }
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn fixed_integer_and_missing_columns_and_an_impatient_watcher() {
    let point = hull(1, [vec![]]);
    let with =
        |domains: &[Domain]| prove(&model(domains, &[]), &point, |_| ControlFlow::Continue(()));
    assert_eq!(with(&[Domain::Zero]), Ok(Checked { equations: 1, facets: 0, vertices: 1 }));
    assert!(matches!(with(&[Domain::NonNegative]), Err(ProofError::Equation(_))));
    assert_eq!(with(&[Domain::Zero, Domain::Binary]), Err(ProofError::IntegerColumns(1)));
    assert_eq!(with(&[]), Err(ProofError::TooFewColumns));
    let stopped = prove(&model(&[Domain::Zero], &[]), &point, |_| ControlFlow::Break(()));
    assert_eq!(stopped, Err(ProofError::Stopped));
}

#[test]
fn false_multipliers_are_rejected() {
    let model =
        model(&[Domain::NonNegative; 2], &[(vec![1, 1], AtMost, 1), (vec![-1, 0], AtMost, 0)]);
    let derive = |numerators: [i32; 2], denominator: i32, bound: i32| {
        let numerators = RowId::first(2).zip(numerators.map(Integer::from)).collect();
        let multipliers = Multipliers { numerators, denominator: denominator.into() };
        multipliers.derive(&model, &[(0, Integer::ONE)], &bound.into())
    };
    assert!(derive([2, 0], 2, 1));
    assert!(!derive([2, 0], 2, 0), "the right-hand side is too large");
    assert!(!derive([1, 0], 2, 1), "a coefficient is too small");
    assert!(!derive([0, -1], 1, 0), "an inequality is turned round");
    assert!(!derive([0, 0], 0, 0), "the denominator is 0");
}

#[test]
fn false_points_are_rejected() {
    let mut domains = [Domain::NonNegative; 5];
    domains[4] = Domain::Zero;
    let model = model(&domains, &[(vec![1, -2], Equal, 0), (vec![0, 1, 1], AtMost, 1)]);
    let lifts = |numerators: [i32; 5], denominator: i32, ones: &[usize]| {
        let numerators = ColumnId::first(5).map(|id| numerators[id.index()].into()).collect();
        Point { numerators, denominator: denominator.into() }.lifts(&model, 1, ones)
    };
    assert!(lifts([2, 1, 1, 0, 0], 2, &[0]));
    assert!(
        !lifts([2, 1, 1, 0, 0], 2, &[]) && !lifts([0; 5], 1, &[0]),
        "it lies over another point"
    );
    assert!(!lifts([2, 2, 0, 0, 0], 2, &[0]), "an equation fails");
    assert!(!lifts([2, 1, 2, 0, 0], 2, &[0]), "an inequality fails");
    assert!(!lifts([2, 1, 1, -1, 0], 2, &[0]), "a column is negative");
    assert!(!lifts([2, 1, 1, 0, 1], 2, &[0]), "a fixed column is not 0");
    assert!(!lifts([0; 5], 0, &[0]), "the denominator is 0");
}

#[test]
fn copies_implied_rows_and_hidden_equations_are_not_counted() {
    let count = |columns, rows: &[DenseRow]| {
        let model = model(&vec![Domain::NonNegative; columns], rows);
        super::irredundant_count(&model, std::time::Duration::MAX, &Default::default())
    };
    let row = |factors: &[i32], rhs| (factors.to_vec(), AtMost, rhs);
    assert_eq!(count(2, &[]), Some(2));
    assert_eq!(count(2, &[row(&[1, 1], 1), row(&[2, 2], 2), row(&[1, 0], 1)]), Some(3));
    assert_eq!(count(2, &[row(&[1, 1], 1), row(&[-1, -1], -1)]), Some(2));
    assert_eq!(count(2, &[row(&[1, 1], 0)]), Some(0));
    assert_eq!(count(2, &[row(&[1, 1], -1)]), None);
    assert_eq!(count(1001, &[]), None);
}
