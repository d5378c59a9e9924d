//! All bonds of a problem as the derivations of one hypergraph, from which they are ranked, drawn,
//! and counted or optimised under a balance.
//!
//! [`build`] records the hypergraph, and [`lists`] evaluates it through any
//! [`Tally`](crate::exact::tally::Tally): for each node, one value for each imbalance that its
//! derivations can have. [`rank`] and [`sample`] then walk down from the root. For weights that
//! change, the hypergraph is kept: [`compact`] shrinks it, and [`best`] optimises over it.

pub(crate) mod best;
pub(crate) mod build;
pub(crate) mod compact;
mod cut_bounds;
pub(crate) mod graph;
pub(crate) mod lists;
pub(crate) mod rank;
pub(crate) mod rounds;
pub(crate) mod sample;
mod walk;
mod window;
