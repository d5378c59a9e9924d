//! The keywords that say which bonds count.

use bondlp::{Amount, Balance, Decimal, Demand, Graph, Options, Plan, Requirement};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{InputError, keyword};
use crate::numbers::{decimal, id, limit, optional_decimal};

type Any<'py> = Bound<'py, PyAny>;
type Ends<'py> = [Option<Any<'py>>; 2];
/// A name, a weight for each vertex, and a share or else a range.
type Required<'py> = (String, Vec<Any<'py>>, Option<Any<'py>>, Ends<'py>);

pub(crate) fn problem_options<'py>(graph: &Graph, given: &Bound<'py, PyDict>) -> PyResult<Options> {
    let switch = |name| PyResult::Ok(keyword(given, name)?.unwrap_or(false));
    let mut options = Options::default();
    options.minimize = switch("minimize")?;
    options.with_empty = switch("with_empty")?;
    options.per_component = switch("per_component")?;
    options.largest_component = switch("largest_component")?;
    for (u, v, weight) in
        keyword::<Vec<(u32, u32, Any<'py>)>>(given, "non_edges")?.unwrap_or_default()
    {
        options.non_edges.push(([u, v].map(id), decimal(&weight, || "non_edges=".into())?));
    }
    for (name, demand) in [("separate", Demand::Separate), ("together", Demand::Together)] {
        let pairs: Vec<[u32; 2]> = keyword(given, name)?.unwrap_or_default();
        options.demands.extend(pairs.into_iter().map(|pair| (pair.map(id), demand)));
    }
    let groups: Vec<Vec<u32>> = keyword(given, "groups")?.unwrap_or_default();
    options.groups = groups.into_iter().map(|group| group.into_iter().map(id).collect()).collect();
    options.group_names = keyword(given, "group_names")?.unwrap_or_default();
    if let Some(weights) = keyword::<Vec<Any<'py>>>(given, "vertex_weights")? {
        options.vertex_weights = Some(by_vertex(graph, &weights, "vertex_weight=")?);
    }
    options.balance = balance(given)?;
    if let Some(ends) = keyword(given, "first_side")? {
        options.first_side = range(ends, "first_side")?;
    }
    for ends in keyword::<Vec<Ends<'py>>>(given, "part_weights")?.unwrap_or_default() {
        options.part_weights.push(range(ends, "part_weights")?);
    }
    for required in keyword::<Vec<Required<'py>>>(given, "require")?.unwrap_or_default() {
        options.requirements.push(requirement(graph, required)?);
    }
    options.plan = keyword(given, "plan")?.map(plan);
    options.max_moved = amount(keyword(given, "max_moved")?, f64::INFINITY, "max_moved")?;
    Ok(options)
}

pub(crate) fn plan(parts: Vec<(String, Vec<u32>)>) -> Plan {
    Plan::new(parts.into_iter().map(|(name, all)| (name, all.into_iter().map(id).collect())))
}

fn by_vertex(graph: &Graph, weights: &[Any<'_>], name: &str) -> PyResult<Vec<Decimal>> {
    let pairs = weights.iter().zip(graph.vertices());
    pairs
        .map(|(weight, v)| decimal(weight, || format!("{name} of the node {}", graph.label(v))))
        .collect()
}

fn requirement(graph: &Graph, (name, weights, share, ends): Required<'_>) -> PyResult<Requirement> {
    let weights = by_vertex(graph, &weights, &format!("require=: {name:?}"))?;
    Ok(match amount(share, f64::NAN, "require")? {
        None => Requirement::between(&name, weights, range(ends, "require")?),
        Some(Amount::Share(share)) => Requirement::within(&name, weights, share),
        // A bare 1 is more likely meant as a sum.
        Some(Amount::Weight(share)) if share < Decimal::ONE => {
            Requirement::within(&name, weights, share)
        }
        Some(_) => {
            return Err(InputError::new_err(format!(
                "require=: {name:?} takes (low, high), or a share below 1, as 0.05 for 5%"
            )));
        }
    })
}

fn range([low, high]: Ends<'_>, name: &'static str) -> PyResult<[Option<Amount>; 2]> {
    Ok([amount(low, -f64::INFINITY, name)?, amount(high, f64::INFINITY, name)?])
}

/// A weight, or a share of the total such as "30%".
pub(crate) fn amount(
    end: Option<Any<'_>>,
    open: f64,
    name: &'static str,
) -> PyResult<Option<Amount>> {
    let text = end.as_ref().and_then(|end| end.extract::<String>().ok()).unwrap_or_default();
    let Some(percent) = text.trim().strip_suffix('%') else {
        return Ok(limit(end.as_ref(), open, name)?.map(Amount::Weight));
    };
    let percent = percent.trim().parse::<Decimal>().ok();
    match percent.filter(|percent| (Decimal::ZERO..=100.into()).contains(percent)) {
        Some(percent) => {
            Ok(Some(Amount::Share(Decimal::new(percent.mantissa(), percent.exponent() - 2))))
        }
        None => {
            Err(InputError::new_err(format!("{name}=: {text:?} is no percentage from 0% to 100%")))
        }
    }
}

fn balance<'py>(given: &Bound<'py, PyDict>) -> PyResult<Option<Balance>> {
    let share = optional_decimal(keyword(given, "balance")?.as_ref(), "balance")?;
    let end = |end: Option<Any<'py>>, open| limit(end.as_ref(), open, "side_weight");
    match (share, keyword::<[Option<Any<'py>>; 2]>(given, "side_weight")?) {
        (Some(_), Some(_)) => Err(InputError::new_err("give balance= or side_weight=, not both")),
        // 5 for 5% would otherwise ask nothing, and say nothing.
        (Some(share), None) if share > 1.into() => Err(InputError::new_err(format!(
            "balance= is a share from 0 to 1, as 0.05 for 5%, not {share}"
        ))),
        (share, None) => Ok(share.map(Balance::Within)),
        (None, Some([low, high])) => {
            Ok(Some(Balance::Between(end(low, -f64::INFINITY)?, end(high, f64::INFINITY)?)))
        }
    }
}
