//! Objective coefficients that solvers will not take as they are.

use std::fmt;

use bondlp_basics::Decimal;
use bondlp_model::{Model, Name};

use crate::number::fitted;

/// What becomes of a weight on its way into a solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightTrouble {
    /// It is 1e-9 or less in size, but not 0. SCIP reads it as 0.
    Tiny,
    /// It is 1e20 or more in size. SCIP rejects it, and HiGHS takes it for infinite.
    Huge,
    /// It has too many digits for a number of 24 characters, and is written rounded.
    Rounded,
}

/// All the weights of a model that have one kind of trouble.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightWarning {
    /// The trouble.
    pub trouble: WeightTrouble,
    /// How many weights have it.
    pub count: usize,
    /// The column of the first.
    pub column: Name,
    /// The first.
    pub weight: Decimal,
}

/// One warning for each kind of trouble that an LP or MPS file of `model` would give.
pub fn weight_warnings(model: &Model) -> Vec<WeightWarning> {
    let (tiny, huge) = (Decimal::new(1, -9), Decimal::new(1, 20));
    let mut warnings = Vec::<WeightWarning>::new();
    for (_, column) in model.columns().filter(|(_, column)| !column.objective.is_zero()) {
        let weight = column.objective;
        // Nearly every weight is settled here, without the cost of comparing decimals.
        if (-8..=2).contains(&weight.exponent()) && weight.abs().mantissa() < 10_i128.pow(17) {
            continue;
        }
        let troubles = [
            (weight.abs() <= tiny).then_some(WeightTrouble::Tiny),
            (weight.abs() >= huge).then_some(WeightTrouble::Huge),
            (fitted(weight) != weight).then_some(WeightTrouble::Rounded),
        ];
        for trouble in troubles.into_iter().flatten() {
            match warnings.iter_mut().find(|warning| warning.trouble == trouble) {
                Some(warning) => warning.count += 1,
                None => {
                    warnings.push(WeightWarning { trouble, count: 1, column: column.name, weight });
                }
            }
        }
    }
    warnings
}

impl fmt::Display for WeightWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { trouble, count, column, weight } = self;
        match count {
            1 => write!(f, "the weight of {column} ({weight}) is ")?,
            _ => write!(f, "{count} weights, the first that of {column} ({weight}), are ")?,
        }
        f.write_str(match trouble {
            WeightTrouble::Tiny => {
                "1e-9 or less in size, which some solvers read as 0; scale the weights up"
            }
            WeightTrouble::Huge => {
                "1e20 or more in size, which some solvers reject or take for infinite; scale the \
                 weights down"
            }
            WeightTrouble::Rounded => {
                "rounded in the file, as solvers read at most 24 characters of a number; at least \
                 17 digits are kept"
            }
        })
    }
}
