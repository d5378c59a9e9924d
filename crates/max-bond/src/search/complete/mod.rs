//! Methods that prove an optimum, if they finish.

pub(crate) mod balanced_cuts;
pub(crate) mod balanced_table;
pub(crate) mod branching;
pub(crate) mod cut_branching;
pub(crate) mod dual;
pub(crate) mod sweep;
