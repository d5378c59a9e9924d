//! One run of `solve` under whole gains, and its calls of the search.

use bondlp_basics::{Id, IdVec};
use bondlp_decomposition::SkeletonId;
use bondlp_graph::{Bond, LinkId, Problem, VertexId};
use bondlp_search::{Findings, Incumbent, Instance, Limits, Log, Part, Route, search};

use crate::whole::Whole;

pub(crate) struct Run<'a, 'log> {
    pub(crate) gain_of: &'a dyn Fn(LinkId) -> i128,
    pub(crate) limits: &'a Limits,
    log: &'a mut Log<'log>,
    /// Each vertex's side in the bond to start from.
    start: Option<IdVec<VertexId, Part>>,
}

impl<'a, 'log> Run<'a, 'log> {
    pub(crate) fn new(
        problem: &Problem,
        gain_of: &'a dyn Fn(LinkId) -> i128,
        start: Option<&Bond>,
        limits: &'a Limits,
        log: &'a mut Log<'log>,
    ) -> Self {
        let start = start.map(|bond| {
            let mut sides = IdVec::filled(problem.graph().vertex_count(), Part::new(0));
            bond.side().iter().for_each(|&vertex| sides[vertex] = Part::new(1));
            sides
        });
        Self { gain_of, limits, log, start }
    }

    /// Searches an instance of a skeleton that has these `vertices`.
    pub(crate) fn search(
        &mut self,
        (skeleton, vertices): (SkeletonId, &[VertexId]),
        instance: &Instance,
        route: Route<'_>,
        limits: &Limits,
    ) -> Findings {
        let start = self.start.as_ref().map(|sides| vertices.iter().map(|&v| sides[v]).collect());
        let start = start.filter(|labels| instance.is_split(labels));
        search(
            instance,
            route,
            start,
            limits,
            &mut limits.meter.clone(),
            Some(self.log.of(skeleton)),
        )
    }

    pub(crate) fn search_whole(
        &mut self,
        whole: &Whole,
        route: Route<'_>,
        limits: &Limits,
    ) -> Incumbent<Vec<LinkId>> {
        let instance = whole.weighed(self.gain_of);
        let found =
            self.search((whole.skeleton, whole.vertices.values()), &instance, route, limits);
        found.incumbent.map(|labels| whole.in_graph(instance.cut_links(&labels)))
    }
}
