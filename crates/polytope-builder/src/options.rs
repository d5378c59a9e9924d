//! Which model to build.

use std::fmt;
use std::time::Duration;

use bondlp_basics::{Cancel, Meter};
use bondlp_bond_tables::StateTable;

/// A way to model the same bonds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// One cone per skeleton and one row over all. The smaller hull, and exact for every graph.
    Compact,
    /// The proofs' own steps, one sum at a time. Only for graphs without a K5-e minor, and no groups.
    Paper,
    /// A MILP of the whole graph, in which a flow keeps each side connected.
    Flow,
    /// Compact, unless flow suits the question better: see [`Choice`].
    #[default]
    Auto,
}

impl Construction {
    /// Every construction.
    pub const ALL: &[Self] = &[Self::Compact, Self::Paper, Self::Flow, Self::Auto];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Compact => "compact",
            Self::Paper => "paper",
            Self::Flow => "flow",
            Self::Auto => "auto",
        }
    }
}

impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How to build a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Which construction.
    pub construction: Construction,
    /// The budget of a state table. A skeleton past it is wide, and gets integer columns.
    pub budget: usize,
    /// Makes the links' columns binary. The 0/1 points of a bond polytope are its bonds, so rows of
    /// your own need no more.
    pub integer: bool,
    /// Adds a binary column per vertex that says which side it is on, with the first vertex on
    /// side 0.
    pub sides: bool,
    /// Ends the work with an error, so the model never depends on the clock. By default there is no
    /// limit.
    pub time_limit: Duration,
    /// Ends the work with an error, mostly within a fraction of a second.
    pub cancel: Cancel,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self {
            construction: Construction::Auto,
            budget: StateTable::DEFAULT_BUDGET,
            integer: false,
            sides: false,
            time_limit: Duration::MAX,
            cancel: Cancel::default(),
        }
    }
}

impl BuildOptions {
    /// Starts the clock.
    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.time_limit, &self.cancel)
    }

    /// These options for a use that needs a pure LP: the choice is no longer left open.
    #[must_use]
    pub fn preferring_lp(&self) -> Self {
        match self.construction {
            Construction::Auto => Self { construction: Construction::Compact, ..self.clone() },
            _ => self.clone(),
        }
    }
}

/// Why a model is of its construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// The options named it.
    Requested,
    /// The hull, as nothing speaks against it.
    Hull,
    /// The hull under a balance, as some link gains by being cut.
    HeavyInBalance,
    /// The flow model, for light bonds under a balance.
    LightInBalance,
    /// The flow model, for light bonds with groups or a parted pair whose hull is large.
    LightWithLargeHull,
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Requested => "as was asked",
            Self::Hull => "as it is the tightest model",
            Self::HeavyInBalance => "as it bounds heavy bonds far better than a flow model",
            Self::LightInBalance => "as the hull bounds light bonds in balance poorly",
            Self::LightWithLargeHull => "as it suits light bonds, and the hull would be large",
        })
    }
}
