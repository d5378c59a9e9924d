//! Affine functions, dense, as the algorithms work on them.

use std::iter::{once, zip};

use crate::point_set::PointSet;
use crate::{Constraint, Integer};

/// An affine function: its constant, then a coefficient per coordinate, without a common factor.
/// It stands for the inequality `form >= 0`, or for the equation `form = 0`.
#[derive(Clone, Debug)]
pub(crate) struct Form(Box<[Integer]>);

/// A face, with an inequality that holds on the polytope and is tight exactly there.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub(crate) form: Form,
    pub(crate) points: PointSet,
}

impl Face {
    /// The memory that one face takes.
    pub(crate) fn bytes(coordinate_count: usize, point_count: usize) -> usize {
        (coordinate_count + 2) * size_of::<Integer>() + PointSet::bytes(point_count)
    }
}

impl Form {
    /// Divides out common factors.
    pub(crate) fn new(numbers: impl Into<Box<[Integer]>>) -> Self {
        let mut numbers = numbers.into();
        let divisor = Integer::gcd(&numbers);
        if divisor > Integer::ONE {
            numbers.iter_mut().for_each(|number| *number = &*number / &divisor);
        }
        Self(numbers)
    }

    pub(crate) fn of_inequality(inequality: &Constraint, coordinate_count: usize) -> Self {
        let mut numbers = vec![Integer::ZERO; coordinate_count + 1];
        numbers[0] = inequality.bound().clone();
        inequality.terms().iter().for_each(|(place, factor)| numbers[place + 1] = -factor);
        Self(numbers.into())
    }

    /// The constant, and then the coefficients.
    #[inline]
    pub(crate) fn numbers(&self) -> &[Integer] {
        &self.0
    }

    /// Keeps the first `count` numbers. The others must be 0.
    pub(crate) fn truncate(&mut self, count: usize) {
        let mut numbers = std::mem::take(&mut self.0).into_vec();
        numbers.truncate(count);
        self.0 = numbers.into();
    }

    /// The function 1, and then each coordinate.
    pub(crate) fn basis(coordinate_count: usize) -> impl Iterator<Item = Self> {
        (0..=coordinate_count).map(move |place| {
            let mut numbers = vec![Integer::ZERO; coordinate_count + 1];
            numbers[place] = Integer::ONE;
            Self(numbers.into())
        })
    }

    /// Its value at the point that is 1 in the coordinates `ones`.
    #[inline]
    pub(crate) fn at(&self, ones: &[usize]) -> Integer {
        once(&self.0[0]).chain(ones.iter().map(|&one| &self.0[one + 1])).sum()
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.0.iter().map(|number| -number).collect())
    }

    /// A positive multiple of `self` plus a multiple of `other`, which is 0 wherever `self` is
    /// `value` and `other` is `other_value`. The latter must be positive.
    pub(crate) fn cancel(&self, value: &Integer, other: &Self, other_value: &Integer) -> Self {
        let combined = zip(&self.0, &other.0).map(|(a, b)| &(a * other_value) - &(b * value));
        Self::new(Box::from_iter(combined))
    }

    /// A positive multiple of `self` plus a multiple of `other`, with 0 for its number at `place`.
    /// That of `other` must be positive.
    pub(crate) fn cancel_at(&self, place: usize, other: &Self) -> Self {
        self.cancel(&self.0[place], other, &other.0[place])
    }

    /// The same equation, whose number at `place` is not negative.
    pub(crate) fn positive_at(self, place: usize) -> Self {
        if self.0[place].is_negative() { self.negated() } else { self }
    }

    /// The same inequality on the affine hull, made shorter by adding `equations` while that helps.
    /// The result does not depend on which of a facet's many forms this is.
    pub(crate) fn shortened(mut self, equations: &Equations) -> Self {
        for equation in equations.iter() {
            let last = equation.0.iter().rposition(|number| !number.is_zero());
            if let Some(last) = last.filter(|&last| !self.0[last].is_zero()) {
                self = self.cancel_at(last, &equation.clone().positive_at(last));
            }
        }
        while let Some(shorter) = equations.iter().find_map(|equation| self.shorter_by(equation)) {
            self = shorter;
        }
        self
    }

    fn shorter_by(&self, equation: &Self) -> Option<Self> {
        let term_count = |form: &Self| form.0[1..].iter().filter(|a| !a.is_zero()).count();
        let shared =
            zip(&self.0, &equation.0).skip(1).filter(|(a, b)| !a.is_zero() && !b.is_zero());
        shared
            .map(|(a, b)| {
                self.cancel(&if b.is_negative() { -a } else { a.clone() }, equation, &b.abs())
            })
            .find(|candidate| term_count(candidate) < term_count(self))
    }

    pub(crate) fn to_inequality(&self) -> Constraint {
        Constraint::new(self.0[1..].iter().map(|a| -a).enumerate(), self.0[0].clone())
    }

    /// With a positive first coefficient.
    pub(crate) fn to_equation(&self) -> Constraint {
        let equation = self.to_inequality();
        let starts_negative = equation.terms().first().is_some_and(|term| term.1.is_negative());
        if starts_negative { equation.negated() } else { equation }
    }
}

/// A basis of the equations that hold on a growing set of points. The last coordinate of each is in
/// no other.
#[derive(Clone, Debug)]
pub(crate) struct Equations(Vec<Form>);

impl Equations {
    /// Those of the empty set, on which even 1 = 0 holds.
    pub(crate) fn of_nothing(coordinate_count: usize) -> Self {
        Self(Form::basis(coordinate_count).collect())
    }

    /// These `equations`, which must be such a basis.
    pub(crate) fn of<'a>(
        equations: impl Iterator<Item = &'a Constraint>,
        coordinate_count: usize,
    ) -> Self {
        Self(equations.map(|equation| Form::of_inequality(equation, coordinate_count)).collect())
    }

    /// Adds a point. If the affine hull grows, returns the equation that is lost: a form that is 0
    /// on all earlier points and positive on this one.
    pub(crate) fn add_point(&mut self, ones: &[usize]) -> Option<Form> {
        let value_of = |equation: &Form| equation.at(ones);
        let place = self.0.iter().position(|equation| !value_of(equation).is_zero())?;
        let lost = self.0.remove(place);
        let lost = if value_of(&lost).is_negative() { lost.negated() } else { lost };
        let height = value_of(&lost);
        for equation in &mut self.0[place..] {
            let value = value_of(equation);
            if !value.is_zero() {
                *equation = equation.cancel(&value, &lost, &height);
            }
        }
        Some(lost)
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Form> {
        self.0.iter()
    }
}
