//! An extended formulation as a value.

use std::collections::BTreeSet;
use std::hash::Hash;

use bondlp_model::{ColumnId, Domain, Model};
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::error::{PointsError, check_points};
use super::system::System;
use crate::cone::{Cone, Sum, require_one_bond, times};
use crate::names::{LINK, MASS, POINT, SUM, TIE, VIRTUAL};

/// The most vertices that a formulation keeps track of.
pub(super) const MAX_KNOWN_VERTICES: usize = 4096;

/// Vertices, each as the set of its coordinates that are 1.
pub(super) type Vertices<K> = BTreeSet<BTreeSet<K>>;

/// An extended formulation of a 0/1 polytope whose coordinates have keys of type `K`.
///
/// It is kept as a cone. Each coordinate, and the mass, is a sum of columns, so that an operator
/// never needs a column to copy one.
///
/// ```
/// # use bondlp_polytope_builder::Formulation;
/// let triangle = Formulation::from_points(["a", "b"], [[0, 0], [1, 0], [0, 1]])?;
/// assert_eq!(triangle.coordinates(), [&"a", &"b"]);
/// let model = triangle.into_model();
/// assert_eq!((model.column_count(), model.row_count()), (3, 1));
/// # Ok::<(), bondlp_polytope_builder::PointsError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formulation<K> {
    pub(super) system: System,
    pub(super) mass: Sum,
    pub(super) coordinates: IndexMap<K, Sum, FxBuildHasher>,
    /// Known while there are few, so that a glued product can check its hypothesis.
    pub(super) vertices: Option<Vertices<K>>,
}

impl<K: Clone + Hash + Ord> Formulation<K> {
    /// The convex hull of 0/1 points: one column per point, and no rows.
    ///
    /// # Errors
    /// If a key repeats, or a point is no 0/1 vector with one entry per coordinate.
    pub fn from_points(
        coordinates: impl IntoIterator<Item = K>,
        points: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Result<Self, PointsError> {
        let keys = coordinates.into_iter().collect_vec();
        let points = points.into_iter().collect_vec();
        if !keys.iter().all_unique() {
            return Err(PointsError::RepeatedCoordinate);
        }
        check_points(keys.len(), &points)?;
        let mut hull =
            Self::hull(0, &keys, &points, |point, position| point.as_ref()[position] == 1);
        let ones = |point: &[u8]| {
            keys.iter()
                .zip(point)
                .filter(|(_, entry)| **entry == 1)
                .map(|(key, _)| key.clone())
                .collect()
        };
        let is_few = points.len() <= MAX_KNOWN_VERTICES;
        hull.vertices = is_few.then(|| points.iter().map(|point| ones(point.as_ref())).collect());
        Ok(hull)
    }

    /// The keys of the coordinates, in rising order.
    pub fn coordinates(&self) -> Vec<&K> {
        self.coordinates.keys().sorted().collect()
    }

    /// The projection that leaves out one coordinate.
    #[must_use]
    pub fn without(mut self, key: &K) -> Self {
        self.coordinates.swap_remove(key);
        let project = |mut vertex: BTreeSet<K>| {
            vertex.remove(key);
            vertex
        };
        self.vertices = self.vertices.map(|vertices| vertices.into_iter().map(project).collect());
        self
    }

    /// The same polytope with other keys, such as those that it is to share with another operand.
    ///
    /// # Errors
    /// If two coordinates get the same key.
    pub fn map_keys<L: Hash + Ord>(
        mut self,
        rename: impl Fn(K) -> L,
    ) -> Result<Formulation<L>, PointsError> {
        let (count, vertices) = (self.coordinates.len(), self.vertices.take());
        let mut renamed = self.renamed(&rename);
        if renamed.coordinates.len() < count {
            return Err(PointsError::RepeatedCoordinate);
        }
        let rename_all = |vertex: BTreeSet<K>| vertex.into_iter().map(&rename).collect();
        renamed.vertices = vertices.map(|vertices| vertices.into_iter().map(rename_all).collect());
        Ok(renamed)
    }

    /// The polytope as a model without an objective. Its first columns, `x1`, `x2` and so on, are
    /// the [coordinates](Self::coordinates) in order.
    pub fn into_model(mut self) -> Model {
        let mut model = Model::default();
        self.coordinates.sort_keys();
        let columns: IndexMap<K, ColumnId, FxBuildHasher> = (self.coordinates.keys().zip(1..))
            .map(|(key, k)| (key.clone(), model.add_column(LINK.number(k), Domain::NonNegative)))
            .collect();
        let mass = self.embed(&mut model, |key| columns[key]);
        require_one_bond(&mut model, times(1, mass), false);
        model
    }

    /// As [`from_points`](Self::from_points), for points that need no check. `is_one` reads a point
    /// at the position of a key.
    pub(crate) fn hull<P>(
        skeleton: u32,
        keys: &[K],
        points: &[P],
        is_one: impl Fn(&P, usize) -> bool,
    ) -> Self {
        let mut system = System::of_skeleton(skeleton);
        let mass: Sum = points.iter().map(|_| system.column(&POINT)).collect();
        let sum_at = |position| {
            let ones = points.iter().zip(&mass).filter(|(point, _)| is_one(point, position));
            ones.map(|(_, &column)| column).collect()
        };
        let coordinates = keys
            .iter()
            .enumerate()
            .map(|(position, key)| (key.clone(), sum_at(position)))
            .collect();
        Self { system, mass, coordinates, vertices: None }
    }

    /// The point that is 1 at these coordinates, and has no others.
    pub(crate) fn point(skeleton: u32, ones: &[K]) -> Self {
        Self::hull(skeleton, ones, &[()], |(), _| true)
    }

    /// A cone given by its rows. `add_cone` gets a column for each key, and returns the mass.
    pub(crate) fn from_cone<Mass: IntoIterator<Item = ColumnId>>(
        skeleton: u32,
        keys: &[K],
        add_cone: impl FnOnce(&mut System, &[ColumnId]) -> Mass,
    ) -> Self {
        let mut system = System::of_skeleton(skeleton);
        let columns = keys.iter().map(|_| system.column(&VIRTUAL)).collect_vec();
        let mass = add_cone(&mut system, &columns).into_iter().collect();
        let coordinates = keys
            .iter()
            .cloned()
            .zip(columns.into_iter().map(|column| Sum::from_elem(column, 1)))
            .collect();
        Self { system, mass, coordinates, vertices: None }
    }

    /// As [`map_keys`](Self::map_keys), for keys that are known to be distinct. Forgets the vertices.
    pub(crate) fn renamed<L: Hash + Eq>(self, rename: impl Fn(K) -> L) -> Formulation<L> {
        let coordinates =
            self.coordinates.into_iter().map(|(key, sum)| (rename(key), sum)).collect();
        Formulation { system: self.system, mass: self.mass, coordinates, vertices: None }
    }

    /// Gives a long mass a column of its own, which saves non-zeros if it is glued again and again.
    pub(crate) fn with_short_mass(mut self) -> Self {
        if self.mass.len() > 3 {
            let column = self.system.column(&MASS);
            let long = std::mem::replace(&mut self.mass, Sum::from_elem(column, 1));
            self.system.equate(&SUM, [column], long);
        }
        self
    }

    /// Writes the cone into a model that has a column for each coordinate, and returns its mass.
    pub(crate) fn embed(self, model: &mut Model, column_of: impl Fn(&K) -> ColumnId) -> Sum {
        let outputs = self.coordinates.iter().map(|(key, sum)| (column_of(key), sum));
        let places = self.system.embed(model, outputs, &TIE);
        self.mass.iter().map(|&column| places[column]).collect()
    }

    /// What it costs to move this operand into another.
    pub(super) fn size(&self) -> usize {
        self.system.size() + self.coordinates.len()
    }
}
