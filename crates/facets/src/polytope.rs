//! The result, and the choice of a method.

use itertools::Itertools;

use crate::adjacency::{self, Orbits};
use crate::form::Equations;
use crate::point_set::PointSet;
use crate::symmetry::Group;
use crate::{Budget, Constraint, HullError, Points, double_description};

/// With fewer symmetries, one hull of all points is cheaper than a hull for each class of facets.
const LEAST_USEFUL_ORDER: usize = 8;

/// The convex hull of some 0/1 points, with its equations and facets.
#[derive(Clone, Debug)]
pub struct Polytope {
    points: Points,
    group: Group,
    equations: Vec<Constraint>,
    classes: Vec<FacetClass>,
}

/// The facets that the symmetries map onto each other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FacetClass {
    /// One of them.
    pub example: Constraint,
    /// How many they are.
    pub size: usize,
}

impl Polytope {
    /// Finds the hull of `points`. Time and memory may be exponential in the dimension.
    ///
    /// Each of `symmetries` lists where the coordinates go, and must map the set of points onto
    /// itself. They generate the group under which the facets are classed, and the larger that is,
    /// the quicker the run. There may be none.
    ///
    /// # Errors
    /// If one of `symmetries` is none, or the `budget` runs out.
    pub fn hull(
        points: Points,
        symmetries: &[Vec<usize>],
        budget: &mut Budget,
    ) -> Result<Self, HullError> {
        budget.admit(points.coordinate_count(), points.count())?;
        let group = Group::new(&points, symmetries)?;
        let mut equations = Equations::of_nothing(points.coordinate_count());
        for ones in points.iter() {
            budget.step(0)?;
            equations.add_point(ones);
        }
        let dimension = points.coordinate_count() - equations.iter().len();
        let mut classes = Vec::new();
        for (facet, size) in orbits(&points, dimension, &group, budget)?.examples {
            budget.step(0)?;
            let example = facet.form.shortened(&equations).to_inequality();
            classes.push(FacetClass { example, size });
        }
        classes.sort_unstable_by(|a, b| simplest_first(a).cmp(&simplest_first(b)));
        let equations = equations.iter().map(|form| form.to_equation()).collect();
        Ok(Self { points, group, equations, classes })
    }

    /// The vertices.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// The dimension of its affine hull.
    pub fn dimension(&self) -> usize {
        self.points.coordinate_count() - self.equations.len()
    }

    /// Independent equations that define its affine hull.
    pub fn equations(&self) -> &[Constraint] {
        &self.equations
    }

    /// The number of facets. A single point has none.
    pub fn facet_count(&self) -> usize {
        self.classes.iter().map(|class| class.size).sum()
    }

    /// The classes of facets, those with the fewest terms first.
    pub fn classes(&self) -> &[FacetClass] {
        &self.classes
    }

    /// One inequality for each facet, class by class.
    pub fn facets(&self) -> impl Iterator<Item = Constraint> {
        self.classes.iter().flat_map(|class| self.members(class))
    }

    /// One inequality for each facet of one of its [`classes`](Self::classes), the example first.
    pub fn members(&self, class: &FacetClass) -> impl Iterator<Item = Constraint> + use<'_> {
        let example = class.example.clone();
        let tight = self.points.iter().positions(|ones| example.value_at(ones) == *example.bound());
        let facet = PointSet::new(self.points.count(), tight);
        self.group.orbit(example, facet)
    }
}

fn simplest_first(class: &FacetClass) -> (usize, usize, &Constraint) {
    (class.example.terms().len(), class.size, &class.example)
}

fn orbits(
    points: &Points,
    dimension: usize,
    group: &Group,
    budget: &mut Budget,
) -> Result<Orbits, HullError> {
    let mut orbits = Orbits::default();
    if dimension == 0 {
        return Ok(orbits);
    }
    if group.has_order_at_least(LEAST_USEFUL_ORDER) {
        return adjacency::orbits(points, dimension, group, budget);
    }
    let all = PointSet::new(points.count(), 0..points.count());
    for facet in double_description::facets(points, &all, budget)? {
        orbits.add(facet, points, group, budget)?;
    }
    Ok(orbits)
}
