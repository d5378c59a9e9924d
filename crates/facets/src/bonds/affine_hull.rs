//! The equations of a growing set of bonds, kept sparse, as graphs of thousands of edges need.

use std::collections::{BTreeMap, BTreeSet};

use itertools::{EitherOrBoth, Itertools};

use crate::{Constraint, Integer};

/// As [`Equations`](crate::form::Equations), with the same basis: the last coordinate of each
/// equation is in no other.
#[derive(Clone)]
pub(super) struct AffineHull {
    /// By their last coordinates.
    equations: BTreeMap<usize, Constraint>,
    /// For each coordinate, the keys of the equations that have it.
    users: Vec<BTreeSet<usize>>,
    term_count: usize,
}

impl AffineHull {
    /// The hull of the point that is 1 in the coordinates `ones`. Its equations leave out the last
    /// coordinates of those of `larger`, so that no combination of them holds on all of that.
    pub(super) fn of_point(ones: &[usize], coordinate_count: usize, larger: Option<&Self>) -> Self {
        let mut values = vec![Integer::ZERO; coordinate_count];
        ones.iter().for_each(|&one| values[one] = Integer::ONE);
        let users = vec![BTreeSet::new(); coordinate_count];
        let mut hull = Self { equations: BTreeMap::new(), users, term_count: 0 };
        for (place, value) in values.into_iter().enumerate() {
            if larger.is_none_or(|larger| !larger.equations.contains_key(&place)) {
                hull.insert(place, Constraint::new([(place, Integer::ONE)], value));
            }
        }
        hull
    }

    pub(super) fn equations(&self) -> impl ExactSizeIterator<Item = &Constraint> {
        self.equations.values()
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.term_count * 2 * size_of::<(usize, Integer)>()
    }

    /// Extends it along the vector that is 1 in the coordinates `up`, and -1 in `down`.
    pub(super) fn add_direction(&mut self, up: &[usize], down: &[usize]) {
        let mut slopes = BTreeMap::<usize, Integer>::new();
        let signed =
            up.iter().map(|&place| (place, 1)).chain(down.iter().map(|&place| (place, -1)));
        for (place, sign) in signed {
            for key in &self.users[place] {
                let terms = self.equations[key].terms();
                let factor = &terms[terms.partition_point(|term| term.0 < place)].1;
                *slopes.entry(*key).or_insert(Integer::ZERO) += &(factor * &sign.into());
            }
        }
        let mut broken = slopes.into_iter().filter(|(_, slope)| !slope.is_zero());
        let Some((first, pivot)) = broken.next() else { return };
        let lost = self.remove(first);
        for (key, slope) in broken {
            let old = self.equations.remove(&key).expect("each user is an equation");
            let pairs = old.terms().iter().merge_join_by(lost.terms(), |a, b| a.0.cmp(&b.0));
            let combined = |own: &Integer, other: &Integer| &(own * &pivot) - &(other * &slope);
            let terms = pairs.map(|pair| match pair {
                EitherOrBoth::Left((place, own)) => (*place, own * &pivot),
                EitherOrBoth::Right((place, other)) => {
                    self.users[*place].insert(key);
                    (*place, combined(&Integer::ZERO, other))
                }
                EitherOrBoth::Both((place, own), (_, other)) => {
                    let factor = combined(own, other);
                    if factor.is_zero() {
                        self.users[*place].remove(&key);
                    }
                    (*place, factor)
                }
            });
            let new = Constraint::new(terms, combined(old.bound(), lost.bound()));
            self.term_count = self.term_count + new.terms().len() - old.terms().len();
            self.equations.insert(key, new);
        }
    }

    fn insert(&mut self, key: usize, equation: Constraint) {
        equation.terms().iter().for_each(|term| _ = self.users[term.0].insert(key));
        self.term_count += equation.terms().len();
        self.equations.insert(key, equation);
    }

    fn remove(&mut self, key: usize) -> Constraint {
        let equation = self.equations.remove(&key).expect("each user is an equation");
        equation.terms().iter().for_each(|term| _ = self.users[term.0].remove(&key));
        self.term_count -= equation.terms().len();
        equation
    }
}
