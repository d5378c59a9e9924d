//! QSopt_ex's solution files, whose values are fractions. Zeros are left out.
//!
//! ```text
//! status = OPTIMAL
//!     Value = 28/3
//! VARS:
//! x1 = 4/3
//! REDUCED COST:
//! ```

use super::lines::{Lines, Result};
use super::{Solution, Status};

pub(super) fn read(mut lines: Lines) -> Result<Solution> {
    let status = Status::from_words(lines.seek("status =")?);
    if status != Status::Optimal {
        return Ok(lines.solution(status.without_values()));
    }
    let mut solution = lines.solution(status);
    let objective = lines.seek("Value =")?;
    solution.objective = Some(lines.number(Some(objective))?);
    lines.seek("VARS:")?;
    while let line = lines.require()?
        && line != "REDUCED COST:"
    {
        let words = line.split_whitespace().filter(|&word| word != "=");
        solution.values.push(lines.named_value(words)?);
    }
    Ok(solution)
}
