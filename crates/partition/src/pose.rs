//! A problem as the search takes it.

use bondlp_basics::{Groups, Id, IdVec};
use bondlp_decomposition::{LocalLink, LocalVertex, ShapeLink};
use bondlp_graph::{Demand, LinkId, PartitionProblem, VertexId};
use bondlp_search::primal::grown;
use bondlp_search::{Balance, Instance, Labels, Limits, Network, Part, Plan, Quantity};
use fastrand::Rng;
use itertools::Itertools;

/// All that a problem keeps, and what its vertices and links stand for.
pub(crate) struct Posed {
    pub(crate) instance: Instance,
    pub(crate) vertices: IdVec<LocalVertex, VertexId>,
    links: IdVec<LocalLink, LinkId>,
    /// The problem's plan, whose parts need not be connected.
    plan: Option<Labels>,
}

impl Posed {
    /// With `more` demands. `None` if the demands cannot be met.
    pub(crate) fn new(
        problem: &PartitionProblem,
        gain_of: &dyn Fn(LinkId) -> i128,
        more: &[(LinkId, Demand)],
    ) -> Option<Self> {
        let (graph, conditions) = (problem.graph(), problem.conditions());
        let mut kept = IdVec::<LocalVertex, VertexId>::default();
        let local: IdVec<VertexId, _> = graph
            .vertices()
            .map(|v| (!problem.links().is_left_out(v)).then(|| kept.push(v)))
            .collect();
        let mut groups = IdVec::filled(kept.len(), None);
        for (group, part) in problem.groups().iter().zip(Part::first(problem.parts())) {
            group.iter().filter_map(|&v| local[v]).for_each(|v| groups[v] = Some(part));
        }
        let mut demands = IdVec::filled(graph.link_count(), None);
        for &(link, demand) in problem.links().demands().iter().chain(more) {
            (*demands[link].get_or_insert(demand) == demand).then_some(())?;
        }
        let (mut shape_links, mut links) = (Vec::new(), IdVec::default());
        for (link, &demand) in demands.iter() {
            match graph.ends(link).map(|end| local[end]) {
                [Some(u), Some(v)] if u != v => {
                    let is_edge = graph.is_edge(link);
                    shape_links.push((ShapeLink { ends: [u, v], is_edge, demand }, gain_of(link)));
                    links.push(link);
                }
                _ if demand == Some(Demand::Separate) => return None,
                _ => {}
            }
        }
        let binding = conditions.quantities.iter().filter(|quantity| quantity.is_binding());
        let quantities = binding.map(|quantity| Quantity {
            loads: kept.values().iter().map(|&vertex| quantity.loads.of_vertex[vertex]).collect(),
            ranges: (0..problem.parts()).map(|part| quantity.range(part)).collect(),
        });
        let plan: Option<Labels> = conditions
            .plan
            .as_ref()
            .and_then(|plan| kept.values().iter().map(|&v| plan[v].map(Part::new)).collect());
        let limit = plan.as_ref().zip(conditions.max_moved).and_then(|(plan, most)| {
            let mut in_place = Groups::default();
            for (vertex, &part) in plan.iter() {
                in_place.push([(part, conditions.cost_of_moving(kept[vertex]))]);
            }
            let least = in_place.items().iter().map(|entry| entry.1).sum::<i128>() - most;
            (least > 0).then_some(Plan { kept: in_place, least })
        });
        let balance = Balance { quantities: quantities.collect_vec(), plan: limit };
        let instance =
            Instance::new(Network::new(kept.len(), shape_links), problem.parts(), groups, balance);
        Some(Self { instance, vertices: kept, links, plan })
    }

    /// A vertex that weighs more than may move stays in its part, as one of a group does.
    pub(crate) fn with_heavy_vertices_fixed(self) -> Self {
        let Instance { network, parts, mut groups, balance } = self.instance;
        if let Some(plan) = &balance.plan {
            let most = plan.most_moved();
            for (vertex, kept) in plan.kept.iter() {
                groups[vertex] =
                    groups[vertex].or(kept.iter().find(|it| it.1 > most).map(|it| it.0));
            }
        }
        Self { instance: Instance::new(network, parts, groups, balance), ..self }
    }

    /// The plan with connected parts, and with the groups and the demands met if that comes easily.
    pub(crate) fn repaired_plan(&self, limits: &Limits) -> Option<Labels> {
        let (rng, meter) = (&mut Rng::with_seed(limits.seed_of(0)), &mut limits.for_tables.clone());
        grown(&self.instance, Some(self.plan.as_ref()?), rng, meter)
    }

    /// The problem's links between the parts of a split.
    pub(crate) fn cut(&self, labels: &Labels) -> Vec<LinkId> {
        self.instance.cut_links(labels).map(|link| self.links[link]).collect()
    }
}
