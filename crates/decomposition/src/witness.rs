//! A K5-e minor, shown by its branch sets.
//!
//! In a connected graph the branch sets can be grown to cover all vertices, so contractions alone
//! lead to the minor. This contracts as many links at a time as the decomposition allows, halving
//! the batch when the minor is lost, until five vertices are left.

use bondlp_basics::{Id, IdVec, UnionFind};
use bondlp_graph::{LinkId, VertexId};
use itertools::Itertools;

use crate::{Decomposition, spqr};

impl Decomposition {
    /// Five disjoint connected sets of vertices with a link between every two, except perhaps the
    /// last two. `None` if the graph of all links has no K5-e minor.
    ///
    /// Takes some dozens of decompositions of an ever smaller graph.
    pub fn branch_sets(&self) -> Option<[Vec<VertexId>; 5]> {
        let offender = self.offending_skeleton()?.id;
        let (_, block) = self.blocks().find(|(_, skeletons)| skeletons.contains(&offender))?;
        let links = block.iter().flat_map(|&id| self.skeleton(id).links);
        let real = links.filter(|link| link.source.real().is_some());
        let ends: Vec<[VertexId; 2]> = real.map(|link| link.ends).collect();
        let vertices: Vec<VertexId> =
            ends.as_flattened().iter().copied().sorted().dedup().collect();
        let local = |end| VertexId::new(vertices.partition_point(|&vertex| vertex < end));

        let mut minor = Minor {
            vertex_count: vertices.len(),
            image: VertexId::first(vertices.len()).collect(),
            links: ends
                .iter()
                .map(|ends| MinorLink { is_needed: false, ends: ends.map(local) })
                .collect(),
        };
        let mut batch = minor.links.len();
        while minor.vertex_count > 5 {
            batch = batch.min(minor.links.len()).div_ceil(2);
            let smaller = minor.contracted(batch);
            if smaller.has_k5e() {
                minor = smaller;
                batch *= 3;
            } else if batch == 1 {
                minor.links.iter_mut().find(|link| !link.is_needed)?.is_needed = true;
            }
        }
        let degree = |set| minor.links.iter().filter(|link| link.ends.contains(&set)).count();
        let members =
            |set| vertices.iter().zip(&minor.image).filter(move |(_, image)| **image == set);
        let sets = VertexId::first(5).sorted_by_key(|&set| std::cmp::Reverse(degree(set)));
        sets.map(|set| members(set).map(|(&vertex, _)| vertex).collect()).collect_array()
    }
}

#[derive(Clone, Copy)]
struct MinorLink {
    ends: [VertexId; 2],
    /// Contracting it loses the minor, now and after any other contraction.
    is_needed: bool,
}

struct Minor {
    vertex_count: usize,
    /// What each vertex of the block has become.
    image: Vec<VertexId>,
    links: Vec<MinorLink>,
}

impl Minor {
    /// The simple graph left by contracting the first `count` links that are not known to be needed.
    fn contracted(&self, count: usize) -> Self {
        let mut sets = UnionFind::new(self.vertex_count);
        for link in self.links.iter().filter(|link| !link.is_needed).take(count) {
            sets.union(link.ends[0], link.ends[1]);
        }
        let mut renamed = IdVec::<VertexId, VertexId>::with_capacity(self.vertex_count);
        let mut vertex_count = 0;
        for (vertex, &first) in sets.into_representatives().iter() {
            renamed.push(if first == vertex {
                VertexId::new(vertex_count)
            } else {
                renamed[first]
            });
            vertex_count += usize::from(first == vertex);
        }
        let rename = |link: &MinorLink| {
            let [u, v] = link.ends.map(|end| renamed[end]);
            (u != v).then_some(MinorLink { ends: [u.min(v), u.max(v)], ..*link })
        };
        let mut links: Vec<MinorLink> = self.links.iter().filter_map(rename).collect();
        links.sort_unstable_by_key(|link| (link.ends, !link.is_needed));
        links.dedup_by_key(|link| link.ends);
        Self { vertex_count, image: self.image.iter().map(|&old| renamed[old]).collect(), links }
    }

    fn has_k5e(&self) -> bool {
        let links = LinkId::first(self.links.len()).zip(self.links.iter().map(|link| link.ends));
        spqr::decompose(self.vertex_count, links).offending_skeleton().is_some()
    }
}
