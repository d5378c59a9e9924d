//! A certificate in VIPR 1.0 (Cheung, Gleixner and Steffy, *Verifying Integer Programming Results*).
//!
//! The file states the whole LP and an optimal point, and derives one inequality. With the gain c,
//! the multipliers y and the reduced costs d = c - yA,
//!
//! ```text
//! y (A x <= b)  +  d (x >= 0)        is        c x <= y b
//! ```
//!
//! as d is not positive unless its column is fixed. Without a point, c = 0 and y b < 0.

use std::io::{BufWriter, Write};

use bondlp_basics::{Decimal, Id, Integer};
use bondlp_model::{Certificate, Domain, Fractions, Model, Relation, Sense};
use itertools::Itertools;

use super::error::WriteError;

/// Writes `model` with the proof of its optimum, or that it has no point, for a checker of VIPR
/// such as `viprchk`. The proof is not checked here.
///
/// # Errors
/// If `out` fails, or the certificate is not one for this pure LP.
pub fn write_certificate(
    model: &Model,
    certificate: &Certificate,
    out: &mut (impl Write + ?Sized),
) -> Result<(), WriteError> {
    let Certificate { point, multipliers } = certificate;
    let (columns, rows) = (model.column_count(), model.row_count());
    let fits = |values: &Fractions, count| {
        values.numerators.len() == count && values.denominator.is_positive()
    };
    if let Some(column) = model.unknown_column() {
        return Err(WriteError::UnknownColumn(column));
    }
    if model.integer_count() > 0
        || !fits(multipliers, rows)
        || point.iter().any(|point| !fits(point, columns))
    {
        return Err(WriteError::ForeignCertificate);
    }
    let out = &mut BufWriter::new(out);
    write_program(model, out)?;
    let (combination, bound) = combination(model, certificate);
    match point {
        Some(point) => {
            let relation = if model.sense() == Sense::Minimize { 'G' } else { 'L' };
            writeln!(out, "RTP range {bound} {bound}\nSOL 1\noptimum {}", sparse(point))?;
            write!(out, "DER 1\nduality {relation} {bound} OBJ")?;
        }
        None => write!(out, "RTP infeas\nSOL 0\nDER 1\ncontradiction L {bound} 0")?,
    }
    writeln!(out, " {{ lin {} }} -1", sparse(&combination))?;
    Ok(out.flush()?)
}

/// Constraint j is the bound of column j, and the rows follow.
fn write_program(model: &Model, out: &mut impl Write) -> std::io::Result<()> {
    let (columns, rows) = (model.column_count(), model.row_count());
    writeln!(out, "% An LP of bondlp, with the names of its LP and MPS files, and its optimum.")?;
    writeln!(out, "VER 1.0\nVAR {columns}")?;
    model.columns().try_for_each(|(_, column)| writeln!(out, "{}", column.name))?;
    let sense = if model.sense() == Sense::Minimize { "min" } else { "max" };
    writeln!(out, "INT 0\nOBJ {sense}\n{}", sparse(&objective(model)))?;
    writeln!(out, "CON {} {columns}", columns + rows)?;
    for (id, column) in model.columns() {
        let relation = if column.domain == Domain::Zero { 'E' } else { 'G' };
        writeln!(out, "bound_{} {relation} 0 1 {} 1", column.name, id.index())?;
    }
    for (_, row) in model.rows() {
        let relation = if row.relation == Relation::Equal { 'E' } else { 'L' };
        write!(out, "{} {relation} {} {}", row.name, row.rhs, row.terms.len())?;
        row.terms.iter().try_for_each(|(column, a)| write!(out, " {} {a}", column.index()))?;
        writeln!(out)?;
    }
    Ok(())
}

/// A multiplier for each constraint, and the right-hand side that they add up to.
fn combination(
    model: &Model,
    Certificate { point, multipliers }: &Certificate,
) -> (Fractions, String) {
    let objective = objective(model);
    let denominator = &objective.denominator * &multipliers.denominator;
    // The multipliers bound the gain, and the file bounds the objective.
    let is_negated = point.is_some() && model.sense() == Sense::Minimize;
    let scale = if is_negated { -&objective.denominator } else { objective.denominator };
    let of_rows = multipliers.numerators.iter().map(|y| y * &scale).collect_vec();
    let scale = if point.is_some() { &multipliers.denominator } else { &Integer::ZERO };
    let mut numerators = objective.numerators.iter().map(|cost| cost * scale).collect_vec();
    let mut bound = Integer::ZERO;
    for ((_, row), y) in model.rows().zip(&of_rows).filter(|(_, y)| !y.is_zero()) {
        bound += &(y * &row.rhs.into());
        for &(column, coefficient) in row.terms {
            numerators[column.index()] += &(y * &(-i64::from(coefficient)).into());
        }
    }
    numerators.extend(of_rows);
    let bound = fraction(&bound, &denominator);
    (Fractions { numerators, denominator }, bound)
}

fn objective(model: &Model) -> Fractions {
    let costs = model.columns().map(|(_, column)| column.objective);
    let unit = costs.clone().map(Decimal::exponent).fold(0, Ord::min);
    let in_units = |cost: Decimal| {
        &Integer::from(cost.mantissa()) * &Integer::power_of_ten(cost.exponent().abs_diff(unit))
    };
    let denominator = Integer::power_of_ten(unit.unsigned_abs());
    Fractions { numerators: costs.map(in_units).collect(), denominator }
}

/// The number of entries that are not 0, and then the index and the value of each.
fn sparse(values: &Fractions) -> String {
    let entries = values.numerators.iter().enumerate().filter(|(_, value)| !value.is_zero());
    let count = entries.clone().count();
    let pairs = entries.format_with("", |(index, value), write| {
        write(&format_args!(" {index} {}", fraction(value, &values.denominator)))
    });
    format!("{count}{pairs}")
}

/// In lowest terms, and never as a decimal: `viprchk` reads numbers with GMP, which needs both.
fn fraction(numerator: &Integer, denominator: &Integer) -> String {
    let divisor = Integer::gcd([numerator, denominator]);
    match (numerator / &divisor, denominator / &divisor) {
        (whole, one) if one == Integer::ONE => whole.to_string(),
        (above, below) => format!("{above}/{below}"),
    }
}
