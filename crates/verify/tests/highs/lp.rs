//! One model in HiGHS's memory, under many objectives.

use bondlp_basics::Id;
use bondlp_model::{Domain, Model, Relation};
use highs::{Col, HighsModelStatus, RowProblem, Sense};
use itertools::Itertools;

pub(crate) struct Lp {
    highs: Option<highs::Model>,
    columns: Vec<Col>,
}

impl Lp {
    pub(crate) fn new(model: &Model) -> Self {
        let mut problem = RowProblem::new();
        let add = |domain| match domain {
            Domain::NonNegative => problem.add_column(0.0, 0.0..),
            Domain::Binary => problem.add_integer_column(0.0, 0.0..=1.0),
            Domain::Zero => problem.add_column(0.0, 0.0..=0.0),
        };
        let columns = model.columns().map(|(_, column)| column.domain).map(add).collect_vec();
        for (_, row) in model.rows() {
            let terms = row
                .terms
                .iter()
                .map(|&(column, factor)| (columns[column.index()], f64::from(factor)));
            let rhs = f64::from(row.rhs);
            let lower = if row.relation == Relation::Equal { rhs } else { f64::NEG_INFINITY };
            problem.add_row(lower..=rhs, terms.collect_vec());
        }
        let mut highs = problem.optimise(Sense::Maximise);
        highs.set_option("threads", 1);
        highs.set_option("presolve", "off");
        Self { highs: Some(highs), columns }
    }

    /// An optimal vertex, on the first columns. It must be integral there.
    pub(crate) fn maximize(&mut self, costs: &[i64]) -> Option<Vec<u8>> {
        let mut highs = self.highs.take().unwrap();
        for (&column, &cost) in self.columns.iter().zip(costs) {
            highs.change_column_cost(column, cost as f64);
        }
        let solved = highs.solve();
        let (status, solution) = (solved.status(), solved.get_solution());
        self.highs = Some(solved.into());
        if status == HighsModelStatus::Infeasible {
            return None;
        }
        assert_eq!(status, HighsModelStatus::Optimal);
        let values = &solution.columns()[..costs.len()];
        assert!(values.iter().all(|value| (value - value.round()).abs() < 1e-6), "{values:?}");
        Some(values.iter().map(|value| value.round() as u8).collect())
    }

    /// Checks that under each objective the optimum is the best of `points`, and one of them.
    pub(crate) fn matches(&mut self, points: &[Vec<u8>], objectives: &[Vec<i64>]) -> bool {
        objectives.iter().all(|costs| {
            let value = |point: &Vec<u8>| {
                point.iter().zip(costs).map(|(&x, cost)| i64::from(x) * cost).sum::<i64>()
            };
            let found = self.maximize(costs);
            found.as_ref().map(value) == points.iter().map(value).max()
                && found.is_none_or(|point| points.contains(&point))
        })
    }
}

/// For each point the objective that singles it out, and some random ones of both signs.
pub(crate) fn objectives(
    points: &[Vec<u8>],
    length: usize,
    rng: &mut fastrand::Rng,
) -> Vec<Vec<i64>> {
    let singling = points.iter().map(|point| point.iter().map(|&x| 2 * i64::from(x) - 1).collect());
    singling.chain((0..6).map(|_| (0..length).map(|_| rng.i64(-9..=9)).collect())).collect()
}
