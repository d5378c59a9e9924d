//! What came nearest, when a search has no answer.

use bondlp_basics::{Id, IdVec};
use bondlp_decomposition::LocalVertex;
use bondlp_graph::VertexId;

use crate::incumbent::Incumbent;
use crate::instance::Instance;
use crate::limits::Limits;
use crate::log::{Log, MethodStatistics};
use crate::method::Method;
use crate::network::Labels;
use crate::parameters::limits::GRACE;
use crate::parameters::local_search::NEAREST_PER_LINK;
use crate::primal::LocalSearch;
use crate::schedule::Advance;
use crate::state::{Findings, State};

/// Why a search has no answer, and what it has instead.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unsolved<E> {
    /// Why it has none.
    pub error: E,
    /// The vertices of each side or part, of the split that came nearest to the ranges and to the
    /// limit on what leaves a plan. Its parts are connected, and meet the groups and the demands.
    pub nearest: Option<Vec<Vec<VertexId>>>,
    /// What each method has spent and gained.
    pub statistics: Vec<MethodStatistics>,
}

impl<E> From<E> for Unsolved<E> {
    fn from(error: E) -> Self {
        Self { error, nearest: None, statistics: Vec::new() }
    }
}

impl<E> Unsolved<E> {
    /// `question` is the instance that was searched last, with its vertices, if the nearest split is wanted.
    /// `start` is any split of it.
    #[doc(hidden)]
    pub fn new(
        error: E,
        log: Log<'_>,
        start: Option<Labels>,
        question: Option<(&Instance, &IdVec<LocalVertex, VertexId>)>,
        limits: &Limits,
    ) -> Self {
        let nearest =
            question.filter(|it| !it.0.balance.is_empty()).and_then(|(instance, vertices)| {
                let mut found = Findings::new(instance);
                found.incumbent = Incumbent::new(i128::MAX, Method::Start);
                // A proof that there is no split may have come before any was tried.
                let state = &mut State::new(instance, limits, &mut found, Method::LocalSearch);
                log.nearest.into_iter().chain(start).for_each(|labels| state.offer(labels));
                let time = GRACE.min(limits.for_tables.time_left());
                let meter = limits
                    .for_tables
                    .with_share_of_time(0.0)
                    .with_extra_time(time)
                    .with_steps(NEAREST_PER_LINK * instance.link_count() as u64);
                let _ = LocalSearch::new(limits.seed_of(0)).advance(state, &mut { meter });
                let mut parts = vec![Vec::new(); instance.parts];
                let labels = found.nearest.filter(|split| split.unmet == 0)?.labels;
                labels.iter().for_each(|(vertex, part)| parts[part.index()].push(vertices[vertex]));
                Some(parts)
            });
        Self { error, nearest, statistics: log.statistics }
    }

    /// The same with another type of error.
    #[doc(hidden)]
    pub fn map<F>(self, convert: impl FnOnce(E) -> F) -> Unsolved<F> {
        Unsolved { error: convert(self.error), nearest: self.nearest, statistics: self.statistics }
    }
}
