//! Why an operator refuses its operands.

use bondlp_basics::ErrorKind;

/// Why a list of points gives no [`Formulation`](super::Formulation).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointsError {
    /// A key is given twice.
    #[error("two coordinates have the same key")]
    RepeatedCoordinate,
    /// The point at this position has more or fewer entries than there are coordinates.
    #[error("point {0} does not have one entry per coordinate")]
    WrongLength(usize),
    /// The point at this position has an entry other than 0 and 1.
    #[error("point {0} has an entry that is neither 0 nor 1")]
    NotBinary(usize),
}

/// Why two formulations cannot be glued.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GlueError {
    /// The hypothesis fails.
    #[error(
        "the patterns of the glued coordinates are not affinely independent: {pattern:?} is an \
         affine combination of {others:?}, so the rows could admit points outside the glued product"
    )]
    Dependent {
        /// The first pattern that depends on others.
        pattern: Vec<u8>,
        /// Those before it.
        others: Vec<Vec<u8>>,
    },
    /// The hypothesis cannot be checked.
    #[error(
        "an operand is too large to find the patterns of the glued coordinates; state \
         them with `glued_product_over`"
    )]
    UnknownPatterns,
    /// An operand has a vertex with a pattern that was not stated.
    #[error("an operand takes the pattern {0:?}, which is not among those stated")]
    UnstatedPattern(Vec<u8>),
    /// The stated coordinates are not the common ones, or not as many as the patterns have.
    #[error("the stated coordinates must be just the common ones, one for each entry of a pattern")]
    WrongCoordinates,
    /// A stated pattern is no 0/1 vector of the right length.
    #[error(transparent)]
    Points(#[from] PointsError),
}

pub(super) fn check_points(length: usize, points: &[impl AsRef<[u8]>]) -> Result<(), PointsError> {
    points.iter().map(AsRef::as_ref).enumerate().try_for_each(|(position, point)| {
        if point.len() != length {
            Err(PointsError::WrongLength(position))
        } else if point.iter().any(|&entry| entry > 1) {
            Err(PointsError::NotBinary(position))
        } else {
            Ok(())
        }
    })
}

impl PointsError {
    /// Always [`ErrorKind::BadInput`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::BadInput
    }
}

impl GlueError {
    /// Always [`ErrorKind::BadInput`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::BadInput
    }
}
