//! What `facets` says of one graph.

use std::fmt;

use bondlp::facets::{Checked, FacetCount, ProofError};
use bondlp::model::Model;
use bondlp::{Construction, Problem};
use itertools::Itertools;
use serde::Serialize;

use super::listing::{Digits, Listing, Names};
use crate::cli::answer::Answer;
use crate::cli::status::Status;
use crate::cli::text::{self, counted, grouped};

#[derive(Serialize)]
pub(super) struct Report {
    #[serde(skip)]
    graph: String,
    #[serde(skip)]
    with_empty: bool,
    bonds: usize,
    dimension: usize,
    equations: usize,
    facets: Digits,
    construction: &'static str,
    /// `None` for a MILP, which is no extended formulation.
    inequalities: Option<usize>,
    /// `None` also for a model that is too large to find them.
    pub irredundant: Option<usize>,
    #[serde(flatten)]
    pub proof: Option<Proof>,
    #[serde(flatten)]
    pub listing: Option<Listing>,
}

#[derive(Serialize)]
pub(super) struct Proof {
    proved: bool,
    verdict: String,
}

impl Proof {
    pub(super) fn new(outcome: Result<Checked, ProofError>, names: &Names) -> Self {
        let name = |link| names.get(link);
        let fault = match outcome {
            Ok(Checked { equations, facets, vertices, .. }) => {
                let verdict = format!(
                    "Proved: the model projects onto exactly this polytope ({} and {} derived, {} lifted).",
                    counted(facets, "facet"),
                    counted(equations, "equation"),
                    counted(vertices, "bond")
                );
                return Self { proved: true, verdict };
            }
            Err(ProofError::Facet(facet)) => {
                format!("the facet {} does not follow from the model", facet.inequality_text(name))
            }
            Err(ProofError::Equation(equation)) => format!(
                "the equation {} does not follow from the model",
                equation.equation_text(name)
            ),
            Err(ProofError::Vertex(links)) => format!(
                "the model cuts off the bond {{{}}}",
                links.into_iter().map(name).join(", ")
            ),
            Err(other) => other.to_string(),
        };
        Self { proved: false, verdict: format!("NOT PROVED: {fault}.") }
    }
}

impl Report {
    pub(super) fn new(
        problem: &Problem,
        count: &FacetCount,
        construction: Construction,
        model: &Model,
    ) -> Self {
        Self {
            graph: text::graph_size(problem.graph()),
            with_empty: problem.with_empty() && problem.unmet_demand(&[]).is_none(),
            bonds: count.bonds,
            dimension: count.dimension,
            equations: count.equations,
            facets: Digits::of(&count.facets),
            construction: construction.name(),
            inequalities: (model.integer_count() == 0).then(|| model.inequality_count()),
            irredundant: None,
            proof: None,
            listing: None,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let empty = if self.with_empty { ", with the empty cut" } else { "" };
        writeln!(f, "Graph         {}", self.graph)?;
        writeln!(f, "Bonds         {}{empty}", grouped(self.bonds))?;
        writeln!(f, "Dimension     {}", grouped(self.dimension))?;
        writeln!(f, "Equations     {}", grouped(self.equations))?;
        writeln!(f, "Facets        {}", grouped(&self.facets))?;
        match self.inequalities.map(grouped) {
            Some(count) => writeln!(
                f,
                "Inequalities  {count} in the extended formulation ({})",
                self.construction
            )?,
            None => writeln!(f, "Inequalities  none to compare: the model is a MILP")?,
        }
        if let Some(count) = self.irredundant {
            writeln!(f, "Irredundant   {} of those", grouped(count))?;
        }
        if let Some(proof) = &self.proof {
            writeln!(f, "{}", proof.verdict)?;
        }
        self.listing.iter().try_for_each(|listing| listing.fmt(f))
    }
}

impl Answer for Report {
    fn summary(&self) -> String {
        let Self { bonds, dimension, equations, facets, .. } = self;
        let counts =
            format!("bonds {bonds}\tdimension {dimension}\tequations {equations}\tfacets {facets}");
        let proof =
            self.proof.iter().map(|proof| if proof.proved { "proved" } else { &proof.verdict });
        let classes = self.listing.iter().flat_map(Listing::summary);
        [counts].into_iter().chain(proof.map(str::to_owned)).chain(classes).join("\t")
    }

    fn status(&self) -> Status {
        match self.proof {
            Some(Proof { proved: false, .. }) => Status::CheckFailed,
            _ => Status::Done,
        }
    }
}

#[cfg(test)]
mod tests {
    use bondlp::GraphBuilder;
    use bondlp::facets::{self, Budget};

    use super::*;

    #[test]
    fn a_failed_proof_names_its_cause_in_labels_and_fails_the_command() {
        let mut path = GraphBuilder::default();
        path.edge("a", "b", 1);
        path.edge("b", "c d", 1);
        let problem = Problem::from(path.build());
        let polytope = facets::polytope(&problem, &mut Budget::default()).unwrap();
        let mut report =
            Report::new(&problem, &(&polytope).into(), Construction::Compact, &Model::default());
        for (error, cause) in [
            (ProofError::Facet(polytope.classes()[0].example.clone()), "the facet x(a,b) "),
            (
                ProofError::Equation(polytope.equations()[0].clone()),
                r#"the equation x(a,b) + x(b,"c d") = 1 "#,
            ),
            (ProofError::Vertex(vec![0]), "the model cuts off the bond {x(a,b)}"),
        ] {
            report.proof = Some(Proof::new(Err(error), &Names::of(problem.graph())));
            assert!(report.to_string().contains(&format!("NOT PROVED: {cause}")), "{report}");
            assert!(serde_json::to_string(&report).unwrap().contains(r#""proved":false"#));
            assert_eq!(report.status(), Status::CheckFailed);
        }
    }
}
