//! The dimension, equations and facets of a bond polytope, or of the convex hull of any 0/1 points,
//! in exact arithmetic. Only the module `bonds` knows graphs.
//!
//! ```
//! use bondlp_facets::{Budget, Points, Polytope};
//!
//! // The cuts of a triangle, each as the coordinates where it is 1.
//! let cuts = Points::new(3, [vec![], vec![0, 1], vec![0, 2], vec![1, 2]])?;
//! let rotation = vec![1, 2, 0];
//! let polytope = Polytope::hull(cuts, &[rotation], &mut Budget::default())?;
//!
//! assert_eq!((polytope.dimension(), polytope.facet_count()), (3, 4));
//! let classes = polytope.classes().iter();
//! let classes: Vec<_> = classes.map(|class| (class.example.to_string(), class.size)).collect();
//! assert_eq!(classes, [("x1 + x2 + x3 <= 2".into(), 1), ("x3 - x1 - x2 <= 0".into(), 3)]);
//! # Ok::<(), bondlp_facets::HullError>(())
//! ```

mod adjacency;
mod bonds;
mod budget;
mod constraint;
mod double_description;
mod error;
mod feasibility;
mod form;
mod incidences;
mod point_set;
mod points;
mod polytope;
mod ridges;
mod subdirect_sum;
mod symmetry;
mod text;

pub use bondlp_basics::{Fraction, Integer, ParseFractionError};
pub use bonds::{
    CheckError, Checker, Comparison, Conjecture, ConjectureError, DEFAULT_TOLERANCE, FacetCount,
    FacetError, Finding, Location, Oracle, OracleError, PointError, Share, count, count_by_blocks,
    direct_polytope, link_named, link_names, points, polytope, shown_label,
};
pub use budget::{Budget, Progress};
pub use constraint::Constraint;
pub use error::HullError;
pub use points::Points;
pub use polytope::{FacetClass, Polytope};
pub use subdirect_sum::{MissingOrigin, SubdirectSum, subdirect_sum};
pub use text::{FacetFormat, PointFormat, PolytopeFile, write_ext, write_ine};
