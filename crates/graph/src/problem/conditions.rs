//! Two sides with conditions and names, which are those of two parts.

use bondlp_basics::Decimal;

use super::Problem;
use crate::{
    Conditions, Loads, NoPartition, Options, PartitionProblem, Plan, PlanError, ProblemError,
    Review, VertexId,
};

impl Problem {
    pub(super) fn with_conditions(self, options: &Options) -> Result<Self, ProblemError> {
        let (mut conditions, names) = Conditions::new(&self, 2, &self.groups, options)?;
        if options.first_side != [None; 2] {
            let has_groups = !self.groups.is_empty();
            if !has_groups && (options.max_moved.is_some() || !options.part_weights.is_empty()) {
                return Err(ProblemError::NoFirstSide);
            }
            let range = conditions.weights().loads.range(options.first_side)?;
            conditions.restrict_first_side(range, has_groups);
        }
        Ok(Self { conditions: Some(conditions), names, ..self })
    }

    /// Whether there are requirements, ranges of single sides or a plan. Such a problem can be
    /// solved and modelled, but its bonds are not counted, ranked or sampled.
    pub fn has_conditions(&self) -> bool {
        self.conditions.is_some()
    }

    /// The balance and the conditions in whole numbers, if there are conditions.
    #[doc(hidden)]
    pub fn conditions(&self) -> Option<&Conditions> {
        self.conditions.as_ref()
    }

    /// Whether a balance or a condition rules out some sums of vertex weights.
    #[doc(hidden)]
    pub fn limits_sums(&self) -> bool {
        let binds = |all: &Conditions| {
            all.max_moved.is_some() || all.quantities.iter().any(|quantity| quantity.is_binding())
        };
        self.side_range().is_some() || self.conditions.as_ref().is_some_and(binds)
    }

    /// The name of each requirement, with its sum over some vertices.
    pub fn required_sums(&self, vertices: &[VertexId]) -> Vec<(String, Decimal)> {
        self.conditions.iter().flat_map(|all| all.required_sums(vertices)).collect()
    }

    pub(crate) fn side_name(&self, side: usize) -> Option<&str> {
        self.names.get(side).map(String::as_str)
    }

    pub(crate) fn first_member(&self) -> Option<VertexId> {
        self.first_member
    }

    /// If there are conditions, [`in_two_parts`](Self::in_two_parts).
    #[doc(hidden)]
    pub fn as_parts(&self) -> Option<PartitionProblem> {
        self.has_conditions().then(|| self.in_two_parts())
    }

    /// The problem whose partitions in two are the bonds, but for the empty cut and the bonds of
    /// single components.
    pub fn in_two_parts(&self) -> PartitionProblem {
        let mut links = Self { first_member: None, ..self.clone() };
        let (groups, names) = (std::mem::take(&mut links.groups), std::mem::take(&mut links.names));
        let loads = links.loads.take();
        let conditions = links.conditions.take().unwrap_or_else(|| {
            let counts = || Loads::new(self.graph.vertex_count(), None, &self.left_out).ok();
            let loads = loads.or_else(counts).expect("vertices can be counted");
            Conditions::of_balance(loads, !groups.is_empty())
        });
        PartitionProblem {
            links,
            parts: 2,
            groups,
            conditions,
            names,
            weighs_parts: self.weighs_sides(),
        }
    }

    /// A reason why no bond meets the conditions, if there are any and counting shows one.
    pub fn obstacle(&self) -> Option<NoPartition> {
        self.as_parts()?.obstacle()
    }

    /// As [`PartitionProblem::review`], for two sides.
    ///
    /// # Errors
    /// If the plan lacks vertices, or has not two parts.
    pub fn review(&self, plan: &Plan) -> Result<Review, PlanError> {
        self.in_two_parts().review(plan)
    }
}
