//! The facets of a bond polytope, checks of conjectured ones and of points, and exact proofs that a
//! model describes it.
//!
//! The coordinate k of a polytope, from 0, is the link with that index.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use bondlp::facets::{self, Budget};
//! use bondlp::generate::{Family, Generator};
//! use bondlp::{BuildOptions, Problem};
//!
//! let wheel = Problem::from(Generator::new(Family::Wheel, 6).generate()?);
//! let polytope = facets::polytope(&wheel, &mut Budget::default())?;
//! assert_eq!((polytope.facet_count(), polytope.classes().len()), (21, 4));
//!
//! let built = bondlp::build(&wheel, &BuildOptions::default())?;
//! let checked = facets::prove(built.model(), &polytope, |_| ControlFlow::Continue(()))?;
//! assert_eq!((checked.facets, checked.vertices), (21, 21));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use bondlp_facets::{
    Budget, CheckError, Checker, Comparison, Conjecture, ConjectureError, Constraint,
    DEFAULT_TOLERANCE, FacetClass, FacetCount, FacetError, FacetFormat, Finding, Fraction,
    HullError, Integer, Location, MissingOrigin, ParseFractionError, PointError, PointFormat,
    Points, Polytope, PolytopeFile, Progress, Share, SubdirectSum, count, count_by_blocks,
    direct_polytope, link_names, points, polytope, shown_label, subdirect_sum, write_ext,
    write_ine,
};
pub use bondlp_verify::proof::{Checked, ProofError, irredundant_count, prove};
