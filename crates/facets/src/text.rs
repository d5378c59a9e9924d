//! A polytope as text for lrs, cddlib, Normaliz and spreadsheets.

use std::io::{self, Write};
use std::path::Path;

use crate::{Constraint, Integer, Points, Polytope};

/// cddlib reads about 4,096 bytes of the `linearity` line, and silently drops the rest.
const MAX_LINEARITY: usize = 1000;
/// lrs and cddlib read each word of a comment into a buffer of fixed size.
const MAX_NAME_CHARACTERS: usize = 80;

/// A kind of file, whose columns are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PolytopeFile {
    /// One that has the equations and facets.
    Facets(FacetFormat),
    /// One that has the vertices.
    Points(PointFormat),
}

/// A format for equations and facets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FacetFormat {
    /// `.ine`, as [`write_ine`].
    Ine,
    /// `.csv`: the columns `kind` and `class`, one for each coordinate, and `bound`. The terms of a
    /// `facet` add up to at most its bound, and those of an `equation` to exactly that.
    Csv,
}

/// A format for vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointFormat {
    /// `.ext`, as [`write_ext`].
    Ext,
    /// `.in`, which asks Normaliz for the f-vector and the volume.
    Normaliz,
}

impl PolytopeFile {
    /// What to say if [`of_path`](Self::of_path) knows no format.
    #[doc(hidden)]
    pub const ADVICE: &str =
        "end the name in .ine or .csv for the facets, or in .ext or .in (Normaliz) for the bonds";

    /// The kind that the extension of `path` stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "ine" => Self::Facets(FacetFormat::Ine),
            "csv" => Self::Facets(FacetFormat::Csv),
            "ext" => Self::Points(PointFormat::Ext),
            "in" => Self::Points(PointFormat::Normaliz),
            _ => return None,
        })
    }
}

impl FacetFormat {
    /// Writes `polytope`, whose coordinates have these `names`.
    ///
    /// # Errors
    /// Those of `out`, which should be buffered.
    pub fn write(
        self,
        polytope: &Polytope,
        names: &[String],
        mut out: impl Write,
    ) -> io::Result<()> {
        match self {
            Self::Ine => write_legend("*", names, &mut out).and_then(|()| write_ine(polytope, out)),
            Self::Csv => write_csv(polytope, names, out),
        }
    }
}

impl PointFormat {
    /// Writes `points`, whose coordinates have these `names`.
    ///
    /// # Errors
    /// Those of `out`, which should be buffered.
    pub fn write(self, points: &Points, names: &[String], mut out: impl Write) -> io::Result<()> {
        if self == Self::Ext {
            write_legend("*", names, &mut out)?;
            return write_ext(points, out);
        }
        writeln!(out, "/*")?;
        write_legend("", names, &mut out)?;
        // Not as a `polytope`, on whose f-vector Normaliz 3.9.4 can crash. Each ends in its denominator.
        writeln!(out, "*/\namb_space {}\nvertices {}", points.coordinate_count(), points.count())?;
        write_points(["", " 1"], points, &mut out)?;
        writeln!(out, "FVector\nVolume")
    }
}

/// A comment line for each column. A name stays one word, since cddlib obeys keywords even in
/// comments, and has no star, which could end a comment of Normaliz.
fn write_legend(mark: &str, names: &[String], out: &mut impl Write) -> io::Result<()> {
    for (number, name) in (1..).zip(names) {
        write!(out, "{mark} x{number} ")?;
        for character in name.chars().take(MAX_NAME_CHARACTERS) {
            match character.is_whitespace() || character.is_control() || character == '*' {
                true => write!(out, "{}", character.escape_unicode())?,
                false => write!(out, "{character}")?,
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_points([lead, end]: [&str; 2], points: &Points, out: &mut impl Write) -> io::Result<()> {
    for ones in points.iter() {
        out.write_all(lead.as_bytes())?;
        for coordinate in 0..points.coordinate_count() {
            out.write_all(if ones.binary_search(&coordinate).is_ok() { b" 1" } else { b" 0" })?;
        }
        writeln!(out, "{end}")?;
    }
    Ok(())
}

/// A row's coefficient for each of `count` coordinates.
fn coefficients(row: &Constraint, count: usize) -> impl Iterator<Item = &Integer> {
    static ZERO: Integer = Integer::ZERO;
    let mut terms = row.terms().iter().peekable();
    (0..count).map(move |place| terms.next_if(|term| term.0 == place).map_or(&ZERO, |term| &term.1))
}

fn write_csv(polytope: &Polytope, names: &[String], mut out: impl Write) -> io::Result<()> {
    // Without this mark, Excel reads UTF-8 as the local code page.
    let mark = if names.iter().all(|name| name.is_ascii()) { "" } else { "\u{feff}" };
    write!(out, "{mark}kind,class")?;
    names.iter().try_for_each(|name| write!(out, ",\"{}\"", name.replace('"', "\"\"")))?;
    writeln!(out, ",bound")?;
    let mut write_row = |lead: &str, row: &Constraint| {
        out.write_all(lead.as_bytes())?;
        coefficients(row, names.len()).try_for_each(|factor| write!(out, ",{factor}"))?;
        writeln!(out, ",{}", row.bound())
    };
    polytope.equations().iter().try_for_each(|row| write_row("equation,", row))?;
    for (number, class) in (1..).zip(polytope.classes()) {
        let lead = format!("facet,{number}");
        polytope.members(class).try_for_each(|row| write_row(&lead, &row))?;
    }
    Ok(())
}

/// Writes the points as a V-representation, the content of an `.ext` file.
///
/// # Errors
/// Those of `out`, which should be buffered.
pub fn write_ext(points: &Points, mut out: impl Write) -> io::Result<()> {
    writeln!(out, "polytope\nV-representation\nbegin")?;
    writeln!(out, "{} {} rational", points.count(), points.coordinate_count() + 1)?;
    write_points(["1", ""], points, &mut out)?;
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
        coefficients(&row, coordinate_count).try_for_each(|factor| write!(out, " {}", -factor))?;
        writeln!(out)?;
    }
    writeln!(out, "end")
}
