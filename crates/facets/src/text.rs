//! A polytope as text that both lrs and cddlib read.

use std::io::{self, Write};

use crate::{Constraint, Points, Polytope};

/// cddlib reads about 4,096 bytes of the `linearity` line, and silently drops the rest.
const MAX_LINEARITY: usize = 1000;

/// Writes the points as a V-representation, the content of an `.ext` file.
///
/// # Errors
/// Those of `out`, which should be buffered.
pub fn write_ext(points: &Points, mut out: impl Write) -> io::Result<()> {
    writeln!(out, "polytope\nV-representation\nbegin")?;
    writeln!(out, "{} {} rational", points.count(), points.coordinate_count() + 1)?;
    for ones in points.iter() {
        out.write_all(b"1")?;
        for coordinate in 0..points.coordinate_count() {
            out.write_all(if ones.binary_search(&coordinate).is_ok() { b" 1" } else { b" 0" })?;
        }
        writeln!(out)?;
    }
    writeln!(out, "end")
}

/// Writes the equations and then the facets as an H-representation, the content of an `.ine` file.
/// Each equation after the 1,000th is written as two inequalities, which cddlib needs.
///
/// # Errors
/// Those of `out`, which should be buffered.
pub fn write_ine(polytope: &Polytope, mut out: impl Write) -> io::Result<()> {
    let coordinate_count = polytope.points().coordinate_count();
    let equations = polytope.equations();
    let (marked, doubled) = equations.split_at(equations.len().min(MAX_LINEARITY));
    writeln!(out, "polytope\nH-representation")?;
    if !marked.is_empty() {
        writeln!(out, "linearity {} {}", marked.len(), itertools::join(1..=marked.len(), " "))?;
    }
    let row_count = equations.len() + doubled.len() + polytope.facet_count();
    writeln!(out, "begin\n{row_count} {} rational", coordinate_count + 1)?;
    let opposites = doubled.iter().map(Constraint::negated);
    for row in equations.iter().cloned().chain(opposites).chain(polytope.facets()) {
        write!(out, "{}", row.bound())?;
        let mut terms = row.terms().iter().peekable();
        for coordinate in 0..coordinate_count {
            match terms.next_if(|term| term.0 == coordinate) {
                Some((_, factor)) => write!(out, " {}", -factor)?,
                None => out.write_all(b" 0")?,
            }
        }
        writeln!(out)?;
    }
    writeln!(out, "end")
}
