//! Points and boxes in the picture, in pixels, with y downwards.
//!
//! Only arithmetic and square roots are used, which give the same bits on every machine.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction at length 1. The origin points up.
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length < 1e-9 { point(0.0, -1.0) } else { self * (1.0 / length) }
    }

    pub(crate) fn perpendicular(self) -> Self {
        point(-self.y, self.x)
    }

    /// The nearest point of a segment.
    pub(crate) fn foot_on(self, [from, to]: [Self; 2]) -> Self {
        let along = to - from;
        from + along * ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0)
    }
}

/// Whether two segments cross. Those that share an end do not.
pub(crate) fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts = |[from, to]: [Point; 2], [a, b]: [Point; 2]| {
        let normal = (to - from).perpendicular();
        normal.dot(a - from) * normal.dot(b - from) < 0.0
    };
    parts(first, second) && parts(second, first)
}

/// The smallest upright box around some points.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

impl Bounds {
    pub(crate) fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        points.fold(Self { min: first, max: first }, Self::with)
    }

    pub(crate) fn with(self, Point { x, y }: Point) -> Self {
        Self {
            min: point(self.min.x.min(x), self.min.y.min(y)),
            max: point(self.max.x.max(x), self.max.y.max(y)),
        }
    }

    pub(crate) fn size(self) -> Point {
        self.max - self.min
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Point {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// As SVG and DOT write a point.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}
