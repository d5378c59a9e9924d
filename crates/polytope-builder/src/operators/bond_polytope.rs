//! A bond polytope as an operand. Each row `a y <= b` or `a y = b` of its model becomes
//!
//! ```text
//! a y <= b m        a y = b m
//! ```
//!
//! with one new column m, the mass. The hypothesis is that the model is a pure LP.

use bondlp_basics::IdVec;
use bondlp_graph::{LinkId, Problem, brute_force};
use bondlp_model::{ColumnId, Domain};

use super::formulation::{Formulation, MAX_KNOWN_VERTICES};
use super::system::System;
use crate::cone::{Cone, Sum};
use crate::names::{COPIED, MASS, VIRTUAL};
use crate::{BuildError, BuildOptions, build};

/// Up to this many vertices, trying every side takes milliseconds.
const MAX_LISTED_GRAPH: usize = 16;

impl Formulation<LinkId> {
    /// The bond polytope of `problem`, with a coordinate for each link. Its vertices are tracked
    /// only if the graph has up to 16 vertices. The options that add integer columns are ignored.
    ///
    /// ```
    /// # use bondlp_graph::generate::{Family, Generator};
    /// # use bondlp_polytope_builder::{BuildOptions, Formulation, glued_product};
    /// # use bondlp_basics::Id;
    /// let wheel = Generator::new(Family::Wheel, 5).generate()?.into();
    /// let bonds = Formulation::of(&wheel, &BuildOptions::default())?;
    /// // Two bonds that agree on the first edge.
    /// let copy = |copy| bonds.clone().map_keys(|link| (link, copy * link.index().min(1)));
    /// assert_eq!(glued_product(copy(1)?, copy(2)?)?.coordinates().len(), 15);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`build`], and if the model is no pure LP.
    pub fn of(problem: &Problem, options: &BuildOptions) -> Result<Self, BuildError> {
        let options = BuildOptions { integer: false, sides: false, ..options.preferring_lp() };
        let built = build(problem, &options)?;
        let (graph, model) = (problem.graph(), built.model());
        if model.integer_count() > 0 {
            let wide = built.wide_skeletons().first().filter(|_| built.sides.is_none());
            return Err(wide.cloned().map_or(BuildError::NoHull, BuildError::TooWide));
        }
        let mut system = System::default();
        let mass = system.column(&MASS);
        let copies: IdVec<ColumnId, Option<ColumnId>> = (model.columns())
            .map(|(_, column)| (column.domain != Domain::Zero).then(|| system.column(&VIRTUAL)))
            .collect();
        for (_, row) in model.rows() {
            let terms = row.terms.iter().filter_map(|&(column, a)| Some((copies[column]?, a)));
            system.row(&COPIED, terms.chain([(mass, -row.rhs)]), row.relation);
        }
        let coordinate = |link| (link, Sum::from_iter(copies[built.link_column(link)]));
        let is_small = graph.vertex_count() <= MAX_LISTED_GRAPH;
        let bonds = is_small.then(|| brute_force::bonds(problem)).flatten();
        let bonds = bonds.filter(|bonds| bonds.len() <= MAX_KNOWN_VERTICES);
        Ok(Self {
            system,
            mass: Sum::from_elem(mass, 1),
            coordinates: graph.links().map(coordinate).collect(),
            vertices: bonds.map(|bonds| bonds.into_iter().map(FromIterator::from_iter).collect()),
        })
    }
}
