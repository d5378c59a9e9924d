//! Bonds and partitions straight from the definition, by trying every way. The judge of all else.

use bondlp_basics::{Decimal, Id, Total};
use itertools::Itertools;

use crate::{Conditions, LinkId, PartitionProblem, Problem, VertexId};

/// The most vertices that brute force takes on.
pub const MAX_VERTICES: usize = 24;

/// Every bond that meets all that is asked, as its sorted links, in sorted order; with the empty cut
/// if that counts. `None` if the graph has over [`MAX_VERTICES`] vertices.
pub fn bonds(problem: &Problem) -> Option<Vec<Vec<LinkId>>> {
    let graph = problem.graph();
    if graph.vertex_count() > MAX_VERTICES {
        return None;
    }
    let ends = |link| graph.ends(link).map(Id::index);
    let (neighbours, everything) = (neighbours(problem), kept(problem));
    let wholes = if problem.per_component() {
        let members = (0..graph.vertex_count()).filter(|v| everything >> v & 1 == 1);
        members.map(|v| reach(&neighbours, 1 << v, everything)).unique().collect()
    } else {
        vec![everything]
    };
    let is_connected = |set: u32| set != 0 && reach(&neighbours, lowest(set), set) == set;
    let weight = |set: u32| -> Decimal {
        let members = graph.vertices().filter(|vertex| set >> vertex.index() & 1 == 1);
        members.map(|vertex| problem.vertex_weight(vertex)).sum()
    };
    let is_allowed = |side: u32| {
        let in_range = |[low, high]: [Decimal; 2]| {
            [side, everything & !side].iter().all(|&set| (low..=high).contains(&weight(set)))
        };
        let first = problem.groups().first().map(|group| group[0].index());
        let has_first_side = |[low, high]: [Decimal; 2]| {
            let may_be_first = |set: u32| first.is_none_or(|vertex| set >> vertex & 1 == 1);
            let sets = [side, everything & !side];
            sets.iter().any(|&set| may_be_first(set) && (low..=high).contains(&weight(set)))
        };
        problem.keeps_groups(|vertex| side >> vertex.index() & 1 == 1)
            && problem.first_side().is_none_or(has_first_side)
            && problem.side_range().is_none_or(in_range)
            && problem.conditions().is_none_or(|conditions| {
                meets(conditions, problem.groups(), &[side, everything & !side])
            })
    };
    let mut found = Vec::from_iter((problem.with_empty() && is_allowed(0)).then(Vec::new));
    for whole in wholes {
        for side in (0..=whole).filter(|side| side & !whole == 0 && side & lowest(whole) == 0) {
            if is_connected(side) && is_connected(whole & !side) && is_allowed(side) {
                let crosses = |[u, v]: [usize; 2]| (side >> u ^ side >> v) & 1 == 1;
                found.push(graph.links().filter(|&link| crosses(ends(link))).collect());
            }
        }
    }
    found.retain(|cut: &Vec<LinkId>| problem.unmet_demand(cut).is_none());
    found.sort_unstable();
    found.dedup();
    Some(found)
}

/// Every partition that meets all that is asked, as its sorted links, in sorted order. `None` if
/// the graph has over [`MAX_VERTICES`] vertices, though it takes long from about half that.
pub fn partitions(problem: &PartitionProblem) -> Option<Vec<Vec<LinkId>>> {
    let (links, graph) = (problem.links(), problem.graph());
    if graph.vertex_count() > MAX_VERTICES {
        return None;
    }
    let neighbours = neighbours(links);
    let as_set = |group: &Vec<VertexId>| group.iter().map(|v| 1 << v.index()).sum::<u32>();
    let groups = problem.groups().iter().map(as_set).collect_vec();
    let is_part = |set: u32| {
        let members = graph.vertices().filter(|vertex| set >> vertex.index() & 1 == 1);
        let met = groups.iter().filter(|&&group| group & set != 0);
        reach(&neighbours, lowest(set), set) == set
            && met.at_most_one().is_ok_and(|group| group.is_none_or(|group| group & !set == 0))
            && problem.part_range().is_none_or(|[low, high]| {
                (low..=high).contains(&members.map(|v| problem.vertex_weight(v)).sum())
            })
    };
    let parts = (1..=kept(links)).filter(|&set| set & !kept(links) == 0 && is_part(set));
    let parts = parts.collect_vec();
    let (mut found, mut waiting) = (Vec::new(), vec![(kept(links), Vec::<u32>::new())]);
    while let Some((rest, chosen)) = waiting.pop() {
        if chosen.len() < problem.parts() {
            let next = parts.iter().filter(|&&set| set & !rest == 0 && set & lowest(rest) != 0);
            waiting.extend(next.map(|&set| (rest & !set, [chosen.as_slice(), &[set]].concat())));
        } else if rest == 0
            && (!problem.has_conditions() || meets(problem.conditions(), problem.groups(), &chosen))
        {
            let crosses = |&link: &LinkId| {
                let [u, v] = graph.ends(link).map(Id::index);
                chosen.iter().any(|set| (set >> u ^ set >> v) & 1 == 1)
            };
            found.push(graph.links().filter(crosses).collect_vec());
        }
    }
    found.retain(|cut| links.unmet_demand(cut).is_none());
    found.sort_unstable();
    Some(found)
}

/// Whether some order of the `sets` puts each group in its part, and meets the conditions.
fn meets(conditions: &Conditions, groups: &[Vec<VertexId>], sets: &[u32]) -> bool {
    let members = |set: u32| VertexId::first(32).filter(move |v| set >> v.index() & 1 == 1);
    let fits = |part: usize, set: u32| {
        groups.get(part).is_none_or(|group| members(set).contains(&group[0]))
            && conditions.quantities.iter().all(|quantity| {
                let [least, most] = quantity.range(part);
                (least..=most).contains(&quantity.loads.sum(members(set)))
            })
    };
    let mut orders = sets.iter().copied().permutations(sets.len());
    orders.any(|order| {
        let moved = || conditions.moved(&order.iter().map(|&s| members(s).collect()).collect_vec());
        order.iter().enumerate().all(|(part, &set)| fits(part, set))
            && conditions.max_moved.is_none_or(|most| moved() <= Some(most))
    })
}

/// The best weight among `cuts`, if there are any.
pub fn optimum(problem: &Problem, cuts: &[Vec<LinkId>]) -> Option<Decimal> {
    exact_optimum(problem, cuts).map(|weight| weight.truncated())
}

/// As [`optimum`], with all its digits.
pub fn exact_optimum(problem: &Problem, cuts: &[Vec<LinkId>]) -> Option<Total> {
    let weight = |cut: &Vec<LinkId>| cut.iter().map(|&link| problem.graph().weight(link)).sum();
    let weights = cuts.iter().map(weight);
    if problem.minimize() { weights.min() } else { weights.max() }
}

/// Each vertex's neighbours by edges, as a set.
fn neighbours(problem: &Problem) -> Vec<u32> {
    let graph = problem.graph();
    let mut neighbours = vec![0_u32; graph.vertex_count()];
    for [u, v] in graph.edges().map(|edge| graph.ends(edge).map(Id::index)) {
        neighbours[u] |= 1 << v;
        neighbours[v] |= 1 << u;
    }
    neighbours
}

/// The set of the vertices that are not left out.
fn kept(problem: &Problem) -> u32 {
    let vertices = problem.graph().vertices();
    vertices.filter(|&vertex| !problem.is_left_out(vertex)).map(|v| 1 << v.index()).sum()
}

fn lowest(set: u32) -> u32 {
    set & set.wrapping_neg()
}

/// All that `start` reaches without leaving `within`.
fn reach(neighbours: &[u32], start: u32, within: u32) -> u32 {
    let (mut reached, mut waiting) = (start, start);
    while waiting != 0 {
        let fresh = neighbours[waiting.trailing_zeros() as usize] & within & !reached;
        reached |= fresh;
        waiting = waiting & !lowest(waiting) | fresh;
    }
    reached
}
