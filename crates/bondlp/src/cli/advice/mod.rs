//! The library's errors, with the flags that help. The library itself names none.

mod checks;
mod decoding;
pub(crate) mod islands;
mod reading;

use std::error::Error;

use bondlp::{
    BalanceError, BuildError, CountError, NoBond, NoPartition, NotABond, PartitionError, PlanError,
    ProblemError, Shortfall, SolveError,
};
use itertools::Itertools;

/// An error of the library, as the command words it.
pub(crate) trait Advised {
    fn advised(&self) -> String;
}

/// An error and its causes on one line.
pub(crate) fn message(error: &anyhow::Error) -> String {
    let mut causes =
        error.chain().map(|cause| reworded(cause).unwrap_or_else(|| cause.to_string()));
    let unknown = "; the command has no exit code for this error, which is a fault in bondlp";
    causes.join(": ") + if super::Status::known(error).is_some() { "" } else { unknown }
}

type Cause = dyn Error + 'static;

fn reworded(cause: &Cause) -> Option<String> {
    let kinds = [
        advised_as::<NoBond>,
        advised_as::<NoPartition>,
        advised_as::<NotABond>,
        advised_as::<ProblemError>,
        advised_as::<PlanError>,
        advised_as::<BuildError>,
        advised_as::<SolveError>,
        advised_as::<PartitionError>,
        advised_as::<CountError>,
        advised_as::<bondlp::decode::DecodeError>,
        reading::reworded,
        checks::reworded,
    ];
    kinds.into_iter().find_map(|reworded| reworded(cause))
}

fn advised_as<E: Advised + Error + 'static>(cause: &Cause) -> Option<String> {
    cause.downcast_ref().map(E::advised)
}

impl Advised for NoBond {
    fn advised(&self) -> String {
        match self {
            Self::Disconnected(_) => format!("{self}; {}", islands::ADVICE),
            Self::Balance { two_components: true, .. }
            | Self::Groups { two_components: true, .. } => {
                format!("{self}, as the graph has 2 components; {}", islands::ADVICE)
            }
            Self::Demands => format!("{self} of --separate and --together"),
            Self::Balance { .. } => {
                format!("{self}; widen --balance, --side-weight or --first-side")
            }
            _ => self.to_string(),
        }
    }
}

impl Advised for NoPartition {
    fn advised(&self) -> String {
        let advice = match self {
            Self::TooFewVertices { .. } => "lower --parts",
            Self::Disconnected { .. } | Self::Island { .. } | Self::GroupApart(_) => {
                islands::ADVICE
            }
            Self::HeavyVertex { .. } => "lower --parts, or widen --balance or --side-weight",
            Self::Indivisible { .. } | Self::RuledOut { balance: true, .. } => {
                "widen --balance or --side-weight"
            }
            Self::Shortfall(why) if matches!(**why, Shortfall::Moved { .. }) => "raise --max-moved",
            Self::Shortfall(_) => "widen that range",
            _ => return self.to_string(),
        };
        format!("{self}; {advice}")
    }
}

impl Advised for NotABond {
    fn advised(&self) -> String {
        match self {
            Self::Empty => format!("{self} without --with-empty"),
            _ => self.to_string(),
        }
    }
}

impl Advised for ProblemError {
    fn advised(&self) -> String {
        match self {
            Self::AcrossComponents(_) | Self::GroupLeftOut(_) => format!(
                "{self}; join the components with --more-edges FILE, or drop --per-component or \
                 --largest-component"
            ),
            Self::Balance(BalanceError::PerComponent(_)) => {
                format!("{self}; drop --per-component: {}", islands::ADVICE)
            }
            Self::NotForParts(option) => format!(
                "--{} is about the two sides of a bond, and does not go with --parts",
                option.replace('_', "-")
            ),
            Self::NotWithConditions(option) => format!(
                "--{} does not go with --require, --part-weights or --plan",
                option.replace('_', "-")
            ),
            Self::NoFirstSide => format!("{self} with --part-weights, in place of --first-side"),
            Self::RangeCount { ranges: ranges @ 2.., .. } => {
                format!("--part-weights: {self}, or ask for --parts {ranges}")
            }
            Self::RangeCount { .. } => format!("--part-weights: {self}"),
            Self::Plan(why) => why.advised(),
            _ => self.to_string(),
        }
    }
}

impl Advised for PlanError {
    fn advised(&self) -> String {
        match self {
            Self::PartCount { names, .. } if names.len() > 1 => {
                format!("{self}; give --parts {}", names.len())
            }
            Self::MissingVertices(_) => format!("{self}; give each a row"),
            Self::NoPlan => "--max-moved needs --plan FILE, from which the weight moves".to_owned(),
            Self::NegativeLimit => "--max-moved cannot be negative".to_owned(),
            _ => self.to_string(),
        }
    }
}

impl Advised for BuildError {
    fn advised(&self) -> String {
        match self {
            Self::NoBond(why) => why.advised(),
            Self::NoPartition(why) => why.advised(),
            Self::HasParts => format!("{self}; with --parts, leave out --construction"),
            Self::TooLarge(_) => format!("{self}; lower --parts"),
            Self::OutOfTime => format!("{self}; raise --time-limit"),
            Self::HasGroups => format!("{self}; use --construction compact"),
            Self::HasMinor(_) => format!(
                "{self}; use --construction compact, or see the minor with `bondlp decompose \
                 --witness` and the same flags"
            ),
            _ => self.to_string(),
        }
    }
}

impl Advised for SolveError {
    fn advised(&self) -> String {
        match self {
            Self::NoBond(why) => why.advised(),
            Self::OutOfTime => format!("{self}; raise --time-limit or --budget"),
            _ => self.to_string(),
        }
    }
}

impl Advised for PartitionError {
    fn advised(&self) -> String {
        match self {
            Self::NoPartition(why) => why.advised(),
            Self::OutOfTime => format!("{self}; raise --time-limit"),
            _ => self.to_string(),
        }
    }
}

impl Advised for CountError {
    fn advised(&self) -> String {
        match self {
            Self::TooWide { .. } => format!("{self}; raise --budget"),
            Self::TooManySums { .. } => {
                format!("{self}; raise --budget, or round the vertex weights")
            }
            Self::OutOfTime => format!("{self}; raise --time-limit"),
            Self::NoJoinTree { .. } => format!(
                "{self}; plain `bondlp bonds` lists any graph's bonds, and `bondlp solve` searches it"
            ),
            _ => self.to_string(),
        }
    }
}
