//! What lp_solve prints. Other lines may come before and after.
//!
//! ```text
//! Value of objective function: -3.00000000
//! Actual values of the variables:
//! x1                              1
//! ```

use super::lines::{Lines, Result};
use super::{Solution, Status};

const OBJECTIVE: &str = "Value of objective function:";
const VERDICT: &str = "This problem is ";
const LATER_SECTIONS: [&str; 4] = [
    "Actual values of the constraints",
    "Objective function limits",
    "Dual value",
    "Primal objective",
];

pub(super) fn recognises(text: &str) -> bool {
    text.lines().any(|line| line.starts_with(OBJECTIVE) || line.starts_with(VERDICT))
}

pub(super) fn read(mut lines: Lines) -> Result<Solution> {
    let mut solution = lines.solution(Status::Optimal);
    loop {
        let line = lines.require()?;
        if let Some(verdict) = line.strip_prefix(VERDICT) {
            return Ok(lines.solution(Status::from_words(verdict).without_values()));
        } else if let Some(objective) = line.strip_prefix(OBJECTIVE) {
            solution.objective = Some(lines.number(Some(objective.trim()))?);
            break;
        } else if Status::from_words(line) == Status::Unproved && line.contains("optimal") {
            solution.status = Status::Unproved;
        }
    }
    lines.seek("Actual values of the variables:")?;
    while let Some(line) = lines.next()
        && !LATER_SECTIONS.iter().any(|heading| line.starts_with(heading))
    {
        solution.values.push(lines.named_value(line.split_whitespace())?);
    }
    Ok(solution)
}
