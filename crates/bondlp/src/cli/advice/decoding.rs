//! Advice on a solver's answer that gives no bond.

use bondlp::decode::{DecodeError, Mismatch};

use super::Advised;
use crate::cli::text::SAME_FLAGS;

impl Advised for DecodeError {
    fn advised(&self) -> String {
        match self {
            Self::Io(error) => format!("cannot read it: {error}"),
            Self::Truncated(fault) => {
                self.to_string().replace(&fault.to_string(), &fault.advised())
            }
            Self::NoBond(solver, why) => {
                format!("{solver} found the model infeasible: {}", why.advised())
            }
            Self::NoPartition(solver, why) => {
                format!("{solver} found the model infeasible: {}", why.advised())
            }
            Self::Unconfirmed(_) => format!("{self}; `bondlp solve` searches for longer"),
            Self::Infeasible(_) => format!("{self}; {SAME_FLAGS}"),
            Self::NoSolution { solver, is_constrained: true } => format!(
                "{solver} gave no solution: either nothing meets --separate and --together, the \
                 groups, the balance or the conditions, which `bondlp solve` can tell, or the solver stopped early; see its log"
            ),
            Self::Foreign(Mismatch::Objective { .. }) => {
                format!("{self} (if you changed the objective, pass --any-objective); {SAME_FLAGS}")
            }
            Self::Foreign(_) | Self::NotAPartition(_) => format!("{self}; {SAME_FLAGS}"),
            Self::Fractional { .. } => {
                format!("{self}; with rows of your own, emit with --integer")
            }
            Self::NotABond(why) => {
                format!("the solution is no bond of this graph: {}; {SAME_FLAGS}", why.advised())
            }
            Self::ObjectiveUndecided { .. } => {
                format!("{self}; --any-objective shows it all the same")
            }
            _ => self.to_string(),
        }
    }
}
