//! `bondlp facets --point`: a mix of bonds, or a row that cuts the point off.

use std::fmt;

use anyhow::Result;
use bondlp::facets::{Fraction, Location, PointError, Share};
use bondlp::{CountError, Id, Oracle, OracleError, Problem, SolveError, SolveOptions};
use itertools::Itertools;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::limits::Watch;
use super::listing::{Names, Row};
use crate::cli::answer::Answer;
use crate::cli::bond_answer::BondAnswer;
use crate::cli::status::{Status, Stop};
use crate::cli::text::{self, counted};

const GOAL: &str = "the point was decided";
/// The text shows so many vertices of a side.
const SHOWN_VERTICES: usize = 12;

pub(super) fn tolerance(text: &str) -> Result<Fraction, &'static str> {
    let tolerance = text.parse().ok().filter(|tolerance| *tolerance >= Fraction::ZERO);
    tolerance.ok_or("give a number from 0 up, such as 1e-9")
}

pub(super) struct Placed<'a> {
    problem: &'a Problem,
    names: Names,
    location: Location,
}

#[derive(Serialize)]
struct Part<'a> {
    share: String,
    #[serde(flatten)]
    bond: BondAnswer<'a>,
}

#[derive(Serialize)]
struct Violated {
    #[serde(flatten)]
    row: Row,
    kind: &'static str,
    excess: String,
}

impl<'a> Placed<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        point: &[Fraction],
        tolerance: &Fraction,
        options: &SolveOptions,
        watch: &Watch<'_>,
    ) -> Result<Self> {
        let oracle = Oracle::new(problem.clone(), options).map_err(|error| match error {
            OracleError::Solve(SolveError::NoBond(why)) => anyhow::Error::from(why),
            error => Stop(error.kind().into(), error.to_string()).into(),
        })?;
        let mut options = options.clone();
        options.time_limit = watch.deadline.for_search();
        let located = watch.run_until(GOAL, |budget| {
            match oracle.check_point(point, tolerance, &options, budget) {
                Err(PointError::Facets(error)) => Err(error),
                other => Ok(other),
            }
        })?;
        let location = located.map_err(|error| {
            let advice = match error {
                PointError::NoTable(CountError::OutOfTime) => return watch.out_of_time(GOAL),
                PointError::NoTable(CountError::NoJoinTree { .. }) | PointError::Fault => "",
                _ => "; raise --budget",
            };
            Stop(error.kind().into(), format!("{error}{advice}")).into()
        })?;
        Ok(Self { problem, names: Names::of(problem.graph()), location })
    }

    fn violated(&self) -> Option<Violated> {
        let Location::Outside { row, is_equation, excess, .. } = &self.location else {
            return None;
        };
        let name = |link| self.names.get(link);
        let (kind, text) = match is_equation {
            true => ("equation", row.equation_text(name)),
            false => ("facet", row.inequality_text(name)),
        };
        Some(Violated { row: Row::new(text, row), kind, excess: excess.to_string() })
    }

    fn verdict(&self) -> String {
        match &self.location {
            Location::Inside { mix, distance, .. } => {
                let nearby = match distance.is_zero() {
                    true => String::new(),
                    false => format!(", to within {:.1e} in each coordinate", distance.to_f64()),
                };
                format!("Inside: the point is a mix of {}{nearby}.", counted(mix.len(), "bond"))
            }
            Location::Outside { is_equation, excess, .. } => {
                let kind = if *is_equation { "equation" } else { "facet" };
                format!("OUTSIDE: the point violates this {kind} by {}.", readable(excess))
            }
        }
    }
}

/// A long fraction is rounded. The JSON has it whole.
fn readable(number: &Fraction) -> String {
    match number.to_string() {
        exact if exact.len() <= 15 => exact,
        _ if (1e-3..1e6).contains(&number.to_f64()) => format!("about {:.6}", number.to_f64()),
        _ => format!("about {:.2e}", number.to_f64()),
    }
}

impl fmt::Display for Placed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.verdict())?;
        let Location::Inside { mix, .. } = &self.location else {
            return self.violated().iter().try_for_each(|cut| writeln!(f, "  {}", cut.row.text));
        };
        let shares = mix.iter().map(|part| readable(&part.share)).collect_vec();
        let width = shares.iter().map(String::len).max().unwrap_or(0);
        for (share, Share { bond, .. }) in shares.iter().zip(mix) {
            let links = bond.links().iter().map(|link| self.names.get(link.index())).join(", ");
            match text::labels(self.problem.graph(), bond.side(), SHOWN_VERTICES) {
                side if side.is_empty() => writeln!(f, "  {share:width$}  the empty cut")?,
                side => writeln!(f, "  {share:width$}  {{{links}}}, with the side {{{side}}}")?,
            }
        }
        Ok(())
    }
}

impl Serialize for Placed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("inside", &(self.status() == Status::Done))?;
        if let Location::Inside { mix, distance, .. } = &self.location {
            let parts = mix.iter().map(|Share { share, bond, .. }| Part {
                share: share.to_string(),
                bond: BondAnswer::new(self.problem, bond, true),
            });
            map.serialize_entry("distance", &distance.to_string())?;
            map.serialize_entry("mix", &parts.collect_vec())?;
        }
        self.violated().iter().try_for_each(|cut| map.serialize_entry("violated", cut))?;
        map.end()
    }
}

impl Answer for Placed<'_> {
    fn summary(&self) -> String {
        [self.verdict()].into_iter().chain(self.violated().map(|cut| cut.row.text)).join("\t")
    }

    fn status(&self) -> Status {
        match self.location {
            Location::Inside { .. } => Status::Done,
            Location::Outside { .. } => Status::CheckFailed,
        }
    }
}
