//! What the searches for bonds and for partitions share. A bond is a split into two parts.
//!
//! An [`Instance`] is the question, and a [`State`] what is known of its answer. A method implements
//! [`Advance`], and a [`Route`] lists the methods for [`search`]. The methods that take any number of
//! parts are here; the routes are in `bondlp-max-bond` and `bondlp-partition`.

mod balance;
pub mod branch_and_bound;
pub mod forest;
mod incumbent;
mod inseparable;
mod instance;
mod limits;
mod log;
mod method;
mod nearest;
mod network;
pub mod parameters;
pub mod primal;
mod schedule;
mod split;
mod state;
mod threshold;
mod tree_packing;
mod weights;

pub use balance::{Balance, Imbalance, Plan, Quantity};
pub use incumbent::{Incumbent, Status};
pub use inseparable::inseparable;
pub use instance::Instance;
pub use limits::{Limits, SolveOptions, Stop};
pub use log::{Log, MethodStatistics, SearchProgress};
pub use method::{Method, Methods};
pub use nearest::Unsolved;
pub use network::{Classes, HalfEdge, Labels, Network, Part, Sides, labels_of, sides_of};
pub use schedule::{Advance, Route, Schedule, Turn, search};
pub use split::Split;
pub use state::{Findings, State};
pub use threshold::Threshold;
pub use tree_packing::TreePacking;
pub use weights::Weights;
pub use weights::settle::{Verdict, best_cut};
