//! Methods that find good bonds, and prove nothing.

pub(crate) mod anneal;
pub(crate) mod bond_annealing;
pub(crate) mod regions;
