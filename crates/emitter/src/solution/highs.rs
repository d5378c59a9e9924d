//! HiGHS's solution files. Its two other styles imitate GLPK's.

use super::lines::{Lines, Result};
use super::{ColumnKey, Solution, Status};

/// The default style, and the sparse one. `# Columns` comes again for the duals and the basis.
///
/// ```text
/// Model status
/// Optimal
/// # Primal solution values
/// Feasible
/// Objective 3
/// # Columns 2         or: # Columns -1 sparse
/// x1 1                    x1 1 0
/// x2 0
/// ```
pub(super) fn read_raw(mut lines: Lines) -> Result<Solution> {
    let status = Status::from_words(match lines.seek("Model status")? {
        "" => lines.require()?,
        same_line => same_line,
    });
    lines.seek("# Primal solution values")?;
    match lines.require()? {
        "Feasible" if status.has_values() => {}
        "Feasible" | "Infeasible" | "None" => return Ok(lines.solution(status.without_values())),
        _ => return Err(lines.malformed("Feasible, Infeasible or None")),
    }
    let mut solution = lines.solution(status);
    let objective = lines.seek("Objective ")?;
    solution.objective = Some(lines.number(Some(objective))?);
    let count = lines.seek("# Columns")?;
    solution.lists_zeros = !count.starts_with('-') && !count.ends_with("sparse") && count != "0";
    for _ in 0..lines.whole_number(count.trim_start_matches('-').split_whitespace().next())? {
        let words = lines.require()?.split_whitespace();
        solution.values.push(lines.named_value(words)?);
    }
    Ok(solution)
}

/// The style for people, whose cells may be blank and whose status comes last.
///
/// ```text
/// Columns
///     Index Status  Lower  Upper  Primal  Dual  Name
///         0     BS      0    inf       1     0  x1
/// Rows
/// Model status: Optimal
/// Objective value: 3
/// ```
pub(super) fn read_pretty(mut lines: Lines) -> Result<Solution> {
    lines.seek("Index")?;
    let (mut values, mut any_blank) = (Vec::new(), false);
    while let line = lines.require()?
        && line != "Rows"
    {
        let mut words = line.split_whitespace();
        let name = ColumnKey::Name(words.next_back().unwrap_or_default().into());
        lines.whole_number(words.next())?;
        match words.filter(|word| word.parse::<f64>().is_ok()).nth(2) {
            None => any_blank = true,
            primal => values.push(lines.value(name, primal)?),
        }
    }
    let status = Status::from_words(lines.seek("Model status:")?);
    let objective = lines.seek("Objective value:")?;
    if any_blank || !status.has_values() {
        return Ok(lines.solution(status.without_values()));
    }
    let objective = Some(lines.number(Some(objective))?);
    Ok(Solution { objective, values, lists_zeros: true, ..lines.solution(status) })
}
