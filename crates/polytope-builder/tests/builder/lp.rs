//! One model in HiGHS's memory, under many objectives.

use bondlp_basics::Id;
use bondlp_model::{Basis, BasisStatus, Domain, Model, Relation};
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

    /// The pivots that HiGHS takes from `basis` under the model's own objective, and its optimum.
    #[expect(unsafe_code)]
    pub(crate) fn solve_from(model: &Model, basis: &Basis) -> (i64, Vec<f64>) {
        let Self { highs: Some(mut highs), columns } = Self::new(model) else { unreachable!() };
        let sign = if model.sense() == bondlp_model::Sense::Minimize { -1.0 } else { 1.0 };
        for (&id, (_, column)) in columns.iter().zip(model.columns()) {
            highs.change_column_cost(id, sign * column.objective.to_f64());
        }
        let code = |status: &BasisStatus| match status {
            BasisStatus::AtLower => highs_sys::kHighsBasisStatusLower,
            BasisStatus::Basic => highs_sys::kHighsBasisStatusBasic,
            BasisStatus::AtUpper => highs_sys::kHighsBasisStatusUpper,
        };
        let [columns, rows] =
            [&basis.columns, &basis.rows].map(|all| all.iter().map(code).collect_vec());
        assert_eq!((columns.len(), rows.len()), (model.column_count(), model.row_count()));
        // SAFETY: the instance is alive, and there is a status for each of its columns and rows.
        let status = unsafe {
            highs_sys::Highs_setBasis(highs.as_mut_ptr(), columns.as_ptr(), rows.as_ptr())
        };
        assert_eq!(status, highs_sys::STATUS_OK);
        let solved = highs.solve();
        assert_eq!(solved.status(), HighsModelStatus::Optimal);
        (solved.simplex_iteration_count(), solved.get_solution().columns().to_vec())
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
