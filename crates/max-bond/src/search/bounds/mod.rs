//! Methods that bound the best gain.

mod cycles;
pub(crate) mod lagrangian;
pub(crate) mod min_cut;
pub(crate) mod without_balance;
