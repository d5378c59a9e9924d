//! The lines of a solution file, and errors that point at them.

use super::{ColumnKey, Solution, SolutionError, Solver, Status, Value};

/// Characters of a line that an error quotes.
const QUOTED: usize = 60;

pub(super) type Result<T> = std::result::Result<T, SolutionError>;

/// Yields the lines that are not blank, trimmed, and remembers the latest.
pub(super) struct Lines<'a> {
    solver: Solver,
    rest: std::str::SplitInclusive<'a, char>,
    /// With its line break.
    current: &'a str,
    number: usize,
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.current = self.rest.next()?;
            self.number += 1;
            let line = self.current.trim();
            if !line.is_empty() {
                return Some(line);
            }
        }
    }
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, solver: Solver) -> Self {
        Self { solver, rest: text.split_inclusive('\n'), current: "", number: 0 }
    }

    /// A solution that has no values yet.
    pub(super) fn solution(&self, status: Status) -> Solution {
        Solution::new(self.solver, status)
    }

    /// The next line, which must exist.
    pub(super) fn require(&mut self) -> Result<&'a str> {
        self.next().ok_or_else(|| self.truncated())
    }

    /// Skips to the line that begins with `start`, and returns the rest of that line.
    pub(super) fn seek(&mut self, start: &str) -> Result<&'a str> {
        let rest = self.find_map(|line| line.strip_prefix(start));
        rest.map(str::trim).ok_or_else(|| self.truncated())
    }

    pub(super) fn truncated(&self) -> SolutionError {
        SolutionError::Truncated { solver: self.solver, line: self.number }
    }

    /// The fault of the latest line. One that the file's end cuts off is a truncation.
    pub(super) fn malformed(&self, expected: &'static str) -> SolutionError {
        if !self.current.ends_with('\n') {
            return self.truncated();
        }
        malformed(self.solver, self.number, expected, self.current)
    }

    pub(super) fn number(&self, word: Option<&str>) -> Result<f64> {
        word.and_then(finite).ok_or_else(|| self.malformed("a finite number"))
    }

    pub(super) fn whole_number(&self, word: Option<&str>) -> Result<usize> {
        word.and_then(|word| word.parse().ok()).ok_or_else(|| self.malformed("a whole number"))
    }

    /// The value that the latest line gives to a column.
    pub(super) fn value(&self, column: ColumnKey, word: Option<&str>) -> Result<Value> {
        Ok(Value { column, value: self.number(word)?, line: self.number })
    }

    /// The value in the next two words, a name and a number.
    pub(super) fn named_value<'w>(
        &self,
        mut words: impl Iterator<Item = &'w str>,
    ) -> Result<Value> {
        let name = words.next().ok_or_else(|| self.malformed("a column's name"))?;
        self.value(ColumnKey::Name(name.into()), words.next())
    }
}

pub(super) fn malformed(
    solver: Solver,
    line: usize,
    expected: &'static str,
    found: &str,
) -> SolutionError {
    let found = found.trim().chars().take(QUOTED).collect();
    SolutionError::Malformed { solver, line, expected, found }
}

/// A decimal number, or a fraction such as `4/3`.
pub(super) fn finite(word: &str) -> Option<f64> {
    let (numerator, denominator) = word.split_once('/').unwrap_or((word, "1"));
    let number = numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?;
    number.is_finite().then_some(number)
}
