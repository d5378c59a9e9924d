//! Equations and facets in the user's labels, as text and as JSON.

use std::fmt;

use bondlp::Graph;
use bondlp::facets::{Constraint, FacetClass, Polytope, link_names};
use serde::ser::{Error, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::cli::text::counted;

/// An integer that goes into JSON with all its digits.
pub(super) struct Digits(String);

impl Digits {
    pub(super) fn of(integer: impl fmt::Display) -> Self {
        Self(integer.to_string())
    }
}

impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for Digits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.clone()).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// Each link's name.
pub(super) struct Names(Vec<String>);

impl Names {
    pub(super) fn of(graph: &Graph) -> Self {
        Self(link_names(graph))
    }

    pub(super) fn get(&self, link: usize) -> &str {
        &self.0[link]
    }
}

pub(super) struct Listing {
    polytope: Polytope,
    names: Names,
    /// Whether all facets of a class are shown, or only one.
    is_full: bool,
}

impl Listing {
    pub(super) fn new(polytope: Polytope, names: Names, is_full: bool) -> Self {
        Self { polytope, names, is_full }
    }

    fn equation(&self, equation: &Constraint) -> String {
        equation.equation_text(|link| self.names.get(link))
    }

    fn inequality(&self, facet: &Constraint) -> String {
        facet.inequality_text(|link| self.names.get(link))
    }

    fn shown_members(&self, class: &FacetClass) -> impl Iterator<Item = Constraint> {
        self.polytope.members(class).take(if self.is_full { class.size } else { 1 })
    }

    /// Each equation, then each class as its size and an example.
    pub(super) fn summary(&self) -> impl Iterator<Item = String> {
        let class =
            |class: &FacetClass| format!("{} like {}", class.size, self.inequality(&class.example));
        let equations = self.polytope.equations().iter().map(|equation| self.equation(equation));
        equations.chain(self.polytope.classes().iter().map(class))
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.polytope.equations().is_empty() {
            writeln!(f, "\nEquations")?;
        }
        for equation in self.polytope.equations() {
            writeln!(f, "  {}", self.equation(equation))?;
        }
        for (number, class) in (1..).zip(self.polytope.classes()) {
            let lead = if self.is_full || class.size == 1 { "" } else { ", such as" };
            writeln!(f, "\nClass {number}: {}{lead}", counted(class.size, "facet"))?;
            for facet in self.shown_members(class) {
                writeln!(f, "  {}", self.inequality(&facet))?;
            }
        }
        Ok(())
    }
}

/// `terms` has the k of each column `xk` with its coefficient. Their sum is at most `bound`, or equal.
#[derive(Serialize)]
pub(super) struct Row {
    pub text: String,
    terms: Vec<(usize, Digits)>,
    bound: Digits,
}

impl Row {
    pub(super) fn new(text: String, constraint: &Constraint) -> Self {
        let terms = constraint.terms().iter().map(|(link, factor)| (link + 1, Digits::of(factor)));
        Self { text, terms: terms.collect(), bound: Digits::of(constraint.bound()) }
    }
}

/// A JSON array whose items are made as they are written.
struct Lazy<Make>(Make);

impl<Make: Fn() -> Items, Items: Iterator<Item: Serialize>> Serialize for Lazy<Make> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

#[derive(Serialize)]
struct Class<Rows> {
    size: usize,
    facets: Rows,
}

impl Serialize for Listing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let equations =
            || self.polytope.equations().iter().map(|row| Row::new(self.equation(row), row));
        let classes = || {
            self.polytope.classes().iter().map(|class| {
                let facets =
                    || self.shown_members(class).map(|row| Row::new(self.inequality(&row), &row));
                Class { size: class.size, facets: Lazy(facets) }
            })
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("affine_hull", &Lazy(equations))?;
        map.serialize_entry("classes", &Lazy(classes))?;
        map.end()
    }
}
