//! A problem whose bonds all lie in one component, taken as one skeleton.

use bondlp_basics::IdVec;
use bondlp_decomposition::{Decomposition, LocalLink, LocalVertex, SkeletonId};
use bondlp_graph::{Demand, LinkId, Problem, VertexId};
use bondlp_search::{Balance, Instance};
use itertools::Itertools;

pub(crate) struct Whole {
    pub(crate) skeleton: SkeletonId,
    /// No link gains anything yet.
    pub(crate) instance: Instance,
    pub(crate) vertices: IdVec<LocalVertex, VertexId>,
    links: IdVec<LocalLink, LinkId>,
}

impl Whole {
    /// `None` if there is no such component, or if it leaves demands unmet.
    pub(crate) fn of(problem: &Problem) -> Option<Self> {
        let decomposition = Decomposition::whole(problem);
        let skeleton = decomposition.skeletons().exactly_one().ok()?;
        let links: IdVec<_, _> =
            skeleton.links.iter().filter_map(|link| link.source.real()).collect();
        let is_within = |&(link, _): &(LinkId, _)| links.values().binary_search(&link).is_ok();
        let parted = problem.demands().iter().filter(|(_, demand)| *demand == Demand::Separate);
        { parted }.all(is_within).then_some(())?;
        let vertices: IdVec<_, _> = skeleton.vertices().into();
        let balance = problem.loads().and_then(|loads| {
            let of_vertex = vertices.values().iter().map(|&v| loads.of_vertex[v]).collect();
            Some(Balance::of_first_side(of_vertex, loads.first_side?))
        });
        let instance = Instance::of_bonds(
            &skeleton.shape(),
            std::iter::repeat(0),
            balance.unwrap_or_default(),
        );
        Some(Self { skeleton: skeleton.id, instance, vertices, links })
    }

    pub(crate) fn weighed(&self, gain_of: &dyn Fn(LinkId) -> i128) -> Instance {
        let mut instance = self.instance.clone();
        instance.network.gains = self.links.values().iter().copied().map(gain_of).collect();
        instance
    }

    pub(crate) fn in_graph(&self, links: impl IntoIterator<Item = LocalLink>) -> Vec<LinkId> {
        links.into_iter().map(|link| self.links[link]).collect()
    }
}
