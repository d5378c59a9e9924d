//! From a valid inequality that a point violates to a facet that it violates.
//!
//! Let f ≥ 0 be tight on a face F, and not on the bond p. Unless F is a facet, some form g is 0 on
//! F and on p, but not on all bonds; choose its sign so that it is not positive at the point. The
//! largest λ for which f + λ g is valid gives an inequality that the point violates no less, and
//! whose face is larger. Newton's method finds λ, by optimising over all bonds a few times.

use bondlp_max_bond::Derivations;

use super::{cuts_off, minimum, value_at};
use crate::bonds::affine_hull::AffineHull;
use crate::bonds::face::{BestFace, Span};
use crate::form::{Equations, Form};
use crate::{Budget, Fraction, HullError, Integer};

/// Shortening a facet takes the equations in dense form, so past this size it is left as it is.
const MAX_DENSE_NUMBERS: usize = 1 << 22;

/// `x >= 0` or `x <= 1` for a coordinate that misses it by more than `tolerance`.
pub(super) fn violated_bound(point: &[Fraction], tolerance: &Fraction) -> Option<Form> {
    let (low, high) = (-tolerance, &Fraction::ONE + tolerance);
    let place = point.iter().position(|value| *value < low || *value > high)?;
    let mut numbers = vec![Integer::ZERO; point.len() + 1];
    [numbers[0], numbers[place + 1]] =
        if point[place] < low { [0, 1] } else { [1, -1] }.map(Integer::from);
    Some(Form::new(numbers))
}

/// A facet that `point` violates, or else an equation. `cut` is valid, and `point` violates it.
pub(super) fn to_facet(
    derivations: &Derivations,
    hull: &AffineHull,
    cut: Form,
    point: &[Fraction],
    budget: &mut Budget,
) -> Result<Form, HullError> {
    let (least, mut face) = minimum(derivations, &cut, budget)?;
    let mut numbers = cut.numbers().to_vec();
    numbers[0] = &numbers[0] - &least;
    let mut cut = Form::new(numbers);
    // Its equations are the forms that are 0 on the face and on `apex`, a bond off it.
    let mut span = Span::new(&face, Some(hull));
    let mut apex: Option<Vec<usize>> = None;
    loop {
        span.add_face(&face, 0, budget)?;
        if apex.as_ref().is_none_or(|apex| cut.at(apex).is_zero()) {
            let (depth, farthest) = minimum(derivations, &cut.negated(), budget)?;
            if depth.is_zero() {
                return Ok(cut);
            }
            span.add_bond(apex.insert(farthest.ones()), point.len());
        }
        let Some(axis) = span.hull.equations().min_by_key(|row| row.terms().len()) else { break };
        let mut axis = Form::of_inequality(axis, point.len());
        let side = value_at(&axis, point);
        // Where the point is on the axis, either way will do that ends at some bond.
        if side > Fraction::ZERO
            || side.is_zero() && minimum(derivations, &axis, budget)?.0.is_zero()
        {
            axis = axis.negated();
        }
        (cut, face) = rotated(derivations, &cut, axis, budget)?;
    }
    if hull.equations().len() * point.len() > MAX_DENSE_NUMBERS {
        return Ok(cut);
    }
    let short = cut.clone().shortened(&Equations::of(hull.equations(), point.len()));
    Ok(if cuts_off(&short, point, &Fraction::ZERO) { short } else { cut })
}

/// The valid combination of `cut` and `axis` that has the most of `axis`, and its face.
fn rotated<'a>(
    derivations: &'a Derivations,
    cut: &Form,
    mut axis: Form,
    budget: &mut Budget,
) -> Result<(Form, BestFace<'a>), HullError> {
    loop {
        let (least, face) = minimum(derivations, &axis, budget)?;
        if !least.is_negative() {
            return Ok((axis, face));
        }
        axis = axis.cancel(&least, cut, &cut.at(&face.ones()));
    }
}
