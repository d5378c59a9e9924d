//! A graph together with what is asked of its bonds.

mod conditions;

use bondlp_basics::{Decimal, Id, IdVec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{
    BalanceError, Conditions, Demand, Graph, LinkId, Loads, Options, ProblemError, VertexId,
};

/// Where a problem's bonds are to be found, the empty cut and the demands aside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The graph is connected, or is taken per component: each bond lies in one block.
    Blocks,
    /// The graph has two components. Its one bond parts them, and cuts only these non-edges.
    TwoComponents(Vec<LinkId>),
    /// There is no bond: there are over two components, or no component has two vertices.
    NoBond,
}

/// A graph with its non-edges, demands, groups, balance and conditions, checked against each other.
#[derive(Clone, Debug)]
pub struct Problem {
    graph: Graph,
    minimize: bool,
    with_empty: bool,
    per_component: bool,
    demands: Vec<(LinkId, Demand)>,
    groups: Vec<Vec<VertexId>>,
    /// `None` if there are neither vertex weights nor a balance.
    loads: Option<Loads>,
    conditions: Option<Conditions>,
    /// Of the first side, and perhaps of the second.
    names: Vec<String>,
    /// A vertex of the first group, even if that group is dropped.
    first_member: Option<VertexId>,
    component_count: usize,
    /// In rising order.
    left_out: Vec<VertexId>,
    scope: Scope,
}

impl Problem {
    /// Poses a problem, in near-linear time.
    ///
    /// # Errors
    /// If an option does not fit the graph.
    pub fn new(mut graph: Graph, options: &Options) -> Result<Self, ProblemError> {
        let has_conditions = options.has_conditions();
        if has_conditions && (options.with_empty || options.per_component) {
            let name = if options.with_empty { "with_empty" } else { "per_component" };
            return Err(ProblemError::NotWithConditions(name));
        }
        let demands = add_pairs(&mut graph, options)?;
        let mut components = graph.parts(|_| true);
        let component_count = components.set_count();
        let non_edges = graph.links().skip(graph.edge_count());
        let across: Vec<LinkId> = non_edges
            .filter(|&link| {
                let [u, v] = graph.ends(link);
                components.find(u) != components.find(v)
            })
            .collect();
        let is_reduced = options.largest_component && component_count > 1;
        let left_out = if is_reduced { graph.strays() } else { Vec::new() };
        let per_component = options.per_component || is_reduced;
        if per_component && let Some(&link) = across.first() {
            return Err(ProblemError::AcrossComponents(labels(&graph, graph.ends(link))));
        }
        if options.groups.len() > 2 {
            return Err(ProblemError::TooManyGroups(options.groups.len()));
        }
        let mut groups = sorted_groups(&graph, &options.groups, &left_out)?;
        let mut members = groups.iter().flatten().copied();
        if per_component
            && let Some(first) = members.next()
            && let Some(other) = members.find(|&v| components.find(v) != components.find(first))
        {
            return Err(ProblemError::AcrossComponents(labels(&graph, [first, other])));
        }
        let has_balance = options.balance.is_some() || options.first_side != [None; 2];
        if per_component && !is_reduced && component_count > 1 && has_balance {
            return Err(BalanceError::PerComponent(component_count).into());
        }
        let weights = options.vertex_weights.as_deref();
        let mut loads = (weights.is_some() || has_balance || has_conditions)
            .then(|| Loads::new(graph.vertex_count(), weights, &left_out))
            .transpose()?;
        if let Some(loads) = &mut loads {
            loads.restrict(options.balance, options.first_side, !groups.is_empty())?;
        }
        let first_member = groups.first().map(|group| group[0]);
        if !has_conditions && is_idle(&groups, loads.as_ref()) {
            groups.clear();
        }
        let in_blocks = per_component || component_count == 1;
        let scope = match component_count {
            count if in_blocks && count < graph.vertex_count() => Scope::Blocks,
            2 if !in_blocks => Scope::TwoComponents(across),
            _ => Scope::NoBond,
        };
        let Options { minimize, with_empty, .. } = *options;
        let problem = Self {
            graph,
            minimize,
            with_empty,
            per_component,
            demands,
            groups,
            loads,
            conditions: None,
            names: options.names_of_groups().to_vec(),
            first_member,
            component_count,
            left_out,
            scope,
        };
        if has_conditions { problem.with_conditions(options) } else { Ok(problem) }
    }

    /// The graph, with its non-edges.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Changes a link's weight, which leaves the bonds as they are.
    pub fn set_weight(&mut self, link: LinkId, weight: impl Into<Decimal>) {
        self.graph.set_weight(link, weight);
    }

    /// Whether the lightest bond is best.
    pub fn minimize(&self) -> bool {
        self.minimize
    }

    /// Whether the empty cut counts as a bond.
    pub fn with_empty(&self) -> bool {
        self.with_empty
    }

    /// Whether each component is taken by itself, as the largest is if the others are left out.
    pub fn per_component(&self) -> bool {
        self.per_component
    }

    /// The vertices that [`Options::largest_component`] leaves out, in rising order.
    pub fn left_out(&self) -> &[VertexId] {
        &self.left_out
    }

    /// Whether a vertex is among those [left out](Self::left_out).
    #[inline]
    pub fn is_left_out(&self, vertex: VertexId) -> bool {
        !self.left_out.is_empty() && self.left_out.binary_search(&vertex).is_ok()
    }

    /// The same problem, with one more demand on a link.
    #[doc(hidden)]
    #[must_use]
    pub fn with_demand(mut self, link: LinkId, demand: Demand) -> Self {
        if let Err(position) = self.demands.binary_search(&(link, demand)) {
            self.demands.insert(position, (link, demand));
        }
        self
    }

    /// The same problem with groups and a balance, where it had none.
    pub(crate) fn with_sides(self, groups: &[Vec<VertexId>], loads: Option<Loads>) -> Self {
        let groups = if is_idle(groups, loads.as_ref()) { Vec::new() } else { groups.to_vec() };
        Self { groups, loads, ..self }
    }

    /// The demands, sorted by link and without repeats. One link may have both kinds.
    pub fn demands(&self) -> &[(LinkId, Demand)] {
        &self.demands
    }

    /// The first demand that a cut does not meet. `cut` is sorted.
    pub fn unmet_demand(&self, cut: &[LinkId]) -> Option<(LinkId, Demand)> {
        self.unmet_demands(cut).next()
    }

    pub(crate) fn unmet_demands(&self, cut: &[LinkId]) -> impl Iterator<Item = (LinkId, Demand)> {
        let is_unmet = |&(link, demand): &(LinkId, Demand)| {
            cut.binary_search(&link).is_ok() != (demand == Demand::Separate)
        };
        self.demands.iter().copied().filter(is_unmet)
    }

    /// The groups, each in rising order. A lone group of one vertex is dropped, unless it says
    /// which side is the first.
    pub fn groups(&self) -> &[Vec<VertexId>] {
        &self.groups
    }

    /// Whether the groups agree with a cut, given by which vertices lie on one of its sides.
    #[doc(hidden)]
    pub fn keeps_groups(&self, is_on_side: impl Fn(VertexId) -> bool) -> bool {
        let Some(first) = self.groups.first().map(|group| is_on_side(group[0])) else {
            return true;
        };
        let mut wanted = self.groups.iter().zip([first, !first]);
        wanted.all(|(group, side)| group.iter().all(|&vertex| is_on_side(vertex) == side))
    }

    /// Whether there are vertex weights, a balance or conditions.
    pub fn weighs_sides(&self) -> bool {
        self.loads.is_some()
    }

    /// A vertex's weight.
    pub fn vertex_weight(&self, vertex: VertexId) -> Decimal {
        self.loads.as_ref().map_or(Decimal::ONE, |loads| loads.as_weight(loads.of_vertex[vertex]))
    }

    /// The least and the most that either side may weigh, rounded inwards to the last place of the
    /// vertex weights. `None` unless a balance rules some cut out. If it rules out all, the first
    /// may exceed the second.
    pub fn side_range(&self) -> Option<[Decimal; 2]> {
        let loads = self.loads.as_ref()?;
        Some(loads.side_range()?.map(|end| loads.as_weight(end)))
    }

    /// As [`side_range`](Self::side_range), for the first group's side or without groups for one of
    /// the two. `None` unless that asks more.
    pub fn first_side(&self) -> Option<[Decimal; 2]> {
        let loads = self.loads.as_ref().filter(|loads| loads.is_uneven())?;
        Some(loads.first_side?.map(|end| loads.as_weight(end)))
    }

    /// The vertex weights and the balance, in whole numbers.
    #[doc(hidden)]
    pub fn loads(&self) -> Option<&Loads> {
        self.loads.as_ref()
    }

    /// The number of components, which edges alone make.
    pub fn component_count(&self) -> usize {
        self.component_count
    }

    /// Where the bonds are.
    #[doc(hidden)]
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// Each vertex's component, as that component's first vertex.
    #[doc(hidden)]
    pub fn components(&self) -> IdVec<VertexId, VertexId> {
        self.graph.parts(|_| true).into_representatives()
    }
}

/// The problem of the heaviest bond.
impl From<Graph> for Problem {
    fn from(graph: Graph) -> Self {
        Self::new(graph, &Options::default()).expect("the default options fit every graph")
    }
}

/// Whether the groups are one lone vertex, which rules out no bond.
fn is_idle(groups: &[Vec<VertexId>], loads: Option<&Loads>) -> bool {
    groups.iter().flatten().count() == 1 && !loads.is_some_and(Loads::is_uneven)
}

fn labels(graph: &Graph, pair: [VertexId; 2]) -> [String; 2] {
    pair.map(|vertex| graph.label(vertex).to_owned())
}

/// Each group in rising order, without the vertices that are left out.
pub(crate) fn sorted_groups(
    graph: &Graph,
    groups: &[Vec<VertexId>],
    left_out: &[VertexId],
) -> Result<Vec<Vec<VertexId>>, ProblemError> {
    if groups.iter().flatten().any(|vertex| vertex.index() >= graph.vertex_count()) {
        return Err(ProblemError::UnknownVertex);
    }
    let label = |vertex| graph.label(vertex).to_owned();
    let sorted = |group: &Vec<VertexId>| {
        let first = *group.first().ok_or(ProblemError::EmptyGroup)?;
        let kept = group.iter().copied().filter(|vertex| left_out.binary_search(vertex).is_err());
        let kept = kept.sorted().dedup().collect_vec();
        if kept.is_empty() { Err(ProblemError::GroupLeftOut(label(first))) } else { Ok(kept) }
    };
    let groups: Vec<_> = groups.iter().map(sorted).try_collect()?;
    match groups.iter().flatten().sorted().tuple_windows().find(|(u, v)| u == v) {
        Some((&vertex, _)) => Err(ProblemError::InBothGroups(label(vertex))),
        None => Ok(groups),
    }
}

/// Adds the non-edges, and finds or adds a link for each demand.
fn add_pairs(graph: &mut Graph, options: &Options) -> Result<Vec<(LinkId, Demand)>, ProblemError> {
    let unordered = |[u, v]: [VertexId; 2]| [u.min(v), u.max(v)];
    let non_edges = options.non_edges.iter().map(|&(pair, _)| pair);
    let mut links = FxHashMap::<[VertexId; 2], Option<LinkId>>::default();
    for pair @ [u, v] in non_edges.chain(options.demands.iter().map(|&(pair, _)| pair)) {
        if u.max(v).index() >= graph.vertex_count() {
            return Err(ProblemError::UnknownVertex);
        }
        if u == v {
            return Err(ProblemError::SameVertex(graph.label(u).to_owned()));
        }
        links.insert(unordered(pair), None);
    }
    if links.is_empty() {
        return Ok(Vec::new());
    }
    for link in graph.links() {
        if let Some(found) = links.get_mut(&unordered(graph.ends(link))) {
            found.get_or_insert(link);
        }
    }
    for (position, &(pair, weight)) in options.non_edges.iter().enumerate() {
        let found = links.entry(unordered(pair)).or_default();
        if let Some(link) = *found {
            let labels = labels(graph, pair);
            return Err(match graph.is_edge(link) {
                true => ProblemError::NonEdgeIsEdge { position, labels },
                false => ProblemError::RepeatedNonEdge { position, labels },
            });
        }
        *found = Some(graph.push_link(pair, weight));
    }
    let mut on_link = |&(pair, demand): &([VertexId; 2], Demand)| {
        let found = links.entry(unordered(pair)).or_default();
        (*found.get_or_insert_with(|| graph.push_link(pair, Decimal::ZERO)), demand)
    };
    let mut demands: Vec<_> = options.demands.iter().map(&mut on_link).collect();
    demands.sort_unstable();
    demands.dedup();
    Ok(demands)
}
