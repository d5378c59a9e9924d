//! The cuts that lie in no block: the empty cut, and the bond between two components.

use bondlp_graph::{Bond, LinkId, NotABond, Problem, Scope};

/// Those of them that count, and that meet all that is asked.
pub(crate) fn bonds(problem: &Problem) -> Result<Vec<Bond>, NotABond> {
    let mut cuts = Vec::from_iter(problem.with_empty().then(Vec::<LinkId>::new));
    if let Scope::TwoComponents(across) = problem.scope() {
        cuts.push(across.clone());
    }
    // A bond is a set of links, so that between two components is the empty cut if it has none.
    cuts.dedup();
    cuts.into_iter().filter_map(|cut| if_it_meets_all(Bond::from_links(problem, cut))).collect()
}

/// Leaves out a bond that does not meet what is asked, but not a cut that is no bond.
pub(crate) fn if_it_meets_all(checked: Result<Bond, NotABond>) -> Option<Result<Bond, NotABond>> {
    match checked {
        Err(
            NotABond::UnmetDemand(..)
            | NotABond::UnmetGroups
            | NotABond::LeftOut(_)
            | NotABond::UnmetCondition(_)
            | NotABond::Unbalanced(_),
        ) => None,
        checked => Some(checked),
    }
}
