//! A group of permutations of the coordinates, given by generators, and its orbits of faces.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::point_set::PointSet;
use crate::{Budget, Constraint, HullError, Points};

/// Generators of a group that keeps a set of points. None of them fixes every point.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    point_count: usize,
    generators: Vec<Generator>,
}

#[derive(Clone, Debug)]
struct Generator {
    on_coordinates: Vec<usize>,
    on_points: Vec<usize>,
}

impl Generator {
    fn new(points: &Points, on_coordinates: &[usize]) -> Option<Self> {
        let image = |ones: &mut dyn Iterator<Item = usize>| {
            let mut image: Vec<usize> = ones.map(|one| on_coordinates[one]).collect();
            image.sort_unstable();
            image
        };
        if !image(&mut (0..on_coordinates.len())).into_iter().eq(0..points.coordinate_count()) {
            return None;
        }
        let on_points =
            points.iter().map(|ones| points.position(&image(&mut ones.iter().copied())));
        Some(Self {
            on_coordinates: on_coordinates.to_vec(),
            on_points: on_points.collect::<Option<_>>()?,
        })
    }

    fn image(&self, face: &PointSet) -> PointSet {
        PointSet::new(self.on_points.len(), face.iter().map(|point| self.on_points[point]))
    }
}

impl Group {
    pub(crate) fn new(points: &Points, permutations: &[Vec<usize>]) -> Result<Self, HullError> {
        let mut generators = Vec::new();
        for (position, permutation) in permutations.iter().enumerate() {
            let generator =
                Generator::new(points, permutation).ok_or(HullError::NotASymmetry(position))?;
            if !generator.on_points.is_sorted() {
                generators.push(generator);
            }
        }
        Ok(Self { point_count: points.count(), generators })
    }

    /// Whether the group permutes the points in at least `order` ways.
    pub(crate) fn has_order_at_least(&self, order: usize) -> bool {
        let mut elements = vec![Vec::from_iter(0..self.point_count)];
        let mut done = 0;
        while done < elements.len() && elements.len() < order {
            for generator in &self.generators {
                let product =
                    elements[done].iter().map(|&point| generator.on_points[point]).collect();
                if !elements.contains(&product) {
                    elements.push(product);
                }
            }
            done += 1;
        }
        elements.len() >= order
    }

    /// Adds the orbit of `facet`, which is not among the `known`, and returns its size.
    pub(crate) fn add_orbit(
        &self,
        facet: &PointSet,
        known: &mut FxHashSet<PointSet>,
        budget: &mut Budget,
    ) -> Result<usize, HullError> {
        let known_before = known.len();
        let mut waiting = vec![facet.clone()];
        known.insert(facet.clone());
        while let Some(member) = waiting.pop() {
            for image in self.generators.iter().map(|generator| generator.image(&member)) {
                if known.insert(image.clone()) {
                    waiting.push(image);
                }
            }
            // A hash table is at times half empty.
            budget.held += 2 * PointSet::bytes(self.point_count);
            budget.progress.facets = known.len();
            budget.step(3 * waiting.len() * PointSet::bytes(self.point_count))?;
        }
        budget.progress.classes += 1;
        Ok(known.len() - known_before)
    }

    /// One inequality for each facet in the orbit of `example`, which is tight on `facet`.
    pub(crate) fn orbit(
        &self,
        example: Constraint,
        facet: PointSet,
    ) -> impl Iterator<Item = Constraint> {
        // Facets are told apart by their points: two inequalities may differ by an equation.
        let mut known = FxHashSet::from_iter([facet.clone()]);
        let mut waiting = VecDeque::from([(example, facet)]);
        std::iter::from_fn(move || {
            let (inequality, facet) = waiting.pop_front()?;
            for generator in &self.generators {
                let image = generator.image(&facet);
                if known.insert(image.clone()) {
                    waiting.push_back((
                        inequality.moved(|from| generator.on_coordinates[from]),
                        image,
                    ));
                }
            }
            Some(inequality)
        })
    }
}
