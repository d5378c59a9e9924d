//! The hypergraph of all bonds, for crates that evaluate it in their own way.

use bondlp_basics::Decimal;
use bondlp_graph::{Bond, LinkId, NoBond, Problem};

use crate::exact::error::CountError;
use crate::hypergraph::best::best;
use crate::hypergraph::build;
use crate::hypergraph::compact::compacted;
use crate::hypergraph::graph::{Arc, Hypergraph, NodeId, Shift};
use crate::many::all_balanced;
use bondlp_search::{Limits, Method, SolveOptions};

use crate::route::Route;
use crate::solve::{Solution, SolveError};

/// A listed bond costs a pass about as much as this many hyperarcs of a table.
const LISTED_SHARE: usize = 16;

/// An acyclic hypergraph. A derivation of a node is an arc into it, with a derivation of both its
/// tails, and those of the root are the bonds that meet all that is asked.
///
/// Nodes come after their tails. The first has no arc, and stands for cutting nothing. The last is
/// the root, which has no arc if there is no bond.
pub struct Derivations(Hypergraph<LinkId>);

impl Derivations {
    /// Under a balance each bond is an arc of its own, and there may be as many as the budget.
    ///
    /// # Errors
    /// If the budget or the time limit of `options` does not suffice.
    pub fn new(problem: &Problem, options: &SolveOptions) -> Result<Self, CountError> {
        Self::of(problem, options, &Limits::new(options, problem.graph().link_count()))
    }

    /// As [`new`](Self::new), but under a balance only where listing the bonds takes a moment, and
    /// a pass over them less than a search.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn for_solving(problem: &Problem, options: &SolveOptions) -> Result<Self, CountError> {
        let links = problem.graph().link_count();
        let limits =
            Limits::new(options, links).within_budget(options.budget / LISTED_SHARE, links);
        Self::of(problem, options, &limits)
    }

    fn of(problem: &Problem, options: &SolveOptions, listing: &Limits) -> Result<Self, CountError> {
        let links = problem.graph().link_count();
        let limits = &Limits::new(options, links).within_budget(options.budget, links);
        match Route::of(problem) {
            Route::Balanced(whole, balance) => {
                let mut hypergraph = Hypergraph::new(false);
                let mut tops = Vec::new();
                for cut in all_balanced(problem, whole, &balance, listing)? {
                    listing.check(0, 0).map_err(|stop| CountError::new(stop, None, listing))?;
                    let step = hypergraph.push_step(cut, Shift::default());
                    tops.push(Arc { tails: [Hypergraph::<LinkId>::nothing(); 2], step });
                }
                hypergraph.arcs.push(tops);
                Ok(Self(hypergraph))
            }
            route => {
                let all = build::of_problem(problem, matches!(route, Route::Blocks), limits)?;
                Ok(Self(compacted(&all)))
            }
        }
    }

    /// Whether there is no bond.
    pub fn is_empty(&self) -> bool {
        self.0.arcs[self.root()].is_empty()
    }

    /// The best bond of `problem`, whose derivations these are, under other weights. Each of
    /// `estimates` is within a relative 2^-46 of its link's `weight`.
    ///
    /// # Errors
    /// If there is no bond.
    pub fn solve(
        &self,
        problem: &Problem,
        mut estimates: Vec<f64>,
        weight: &dyn Fn(LinkId) -> Decimal,
    ) -> Result<Solution, SolveError> {
        if problem.minimize() {
            estimates.iter_mut().for_each(|estimate| *estimate = -*estimate);
        }
        let gain = |link| if problem.minimize() { -weight(link) } else { weight(link) };
        let links = best(&self.0, &estimates, &gain).ok_or_else(|| NoBond::of(problem))?;
        let bond = Bond::from_links(problem, links)?.weighed_by(weight);
        let (bound, exact_bound) = (bond.weight(), bond.exact_weight().clone());
        let method = Method::StateTable.into();
        Ok(Solution {
            bond,
            optimal: true,
            bound,
            exact_bound,
            exact: true,
            method,
            statistics: Vec::new(),
        })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.arcs.len()
    }

    /// The last node.
    pub fn root(&self) -> NodeId {
        self.0.root()
    }

    /// Each arc into `node`, as its tails and the links that it cuts.
    pub fn arcs_into(&self, node: NodeId) -> impl Iterator<Item = ([NodeId; 2], &[LinkId])> {
        self.0.arcs[node].iter().map(|arc| (arc.tails, &self.0.cut_links[arc.step]))
    }
}
