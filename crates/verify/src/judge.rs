//! From what each side found to a verdict. Bonds and partitions are compared by their exact weights.

use std::cmp::Ordering;

use bondlp_basics::{Decimal, Total};
use bondlp_graph::{Graph, LinkId, Partition, PartitionProblem, Plan, PlanFlaw, Problem, Quantity};

use crate::certificate::Certification;
use crate::solver::{MIP_TOLERANCE, Outcome, Run};
use crate::verdict::{Disagreement, Verdict};

/// What the combinatorial side found.
pub(crate) enum Best {
    Found(Found),
    /// It is proved that there is nothing, which is this verdict on an infeasible model.
    Nothing(Verdict),
    OutOfTime,
}

pub(crate) struct Found {
    pub links: Vec<LinkId>,
    pub weight: Total,
    pub optimal: bool,
    pub bound: Total,
    /// Whether the search compared the weights exactly.
    pub exact: bool,
}

/// Gives the weight of a set of links, or the verdict on a solution that cuts just those.
pub(crate) type Check<'a> = &'a dyn Fn(Vec<LinkId>) -> Result<Total, Verdict>;

/// `Greater` if `weight` is the better one.
fn compare(problem: &Problem, weight: &Total, other: &Total) -> Ordering {
    if problem.minimize() { other.cmp(weight) } else { weight.cmp(other) }
}

/// The verdict of the certificate alone, unless there is none.
pub(crate) fn by_certificate(
    problem: &Problem,
    certification: &Certification,
    best: &Best,
) -> Option<Verdict> {
    Some(match (certification, best) {
        (Certification::Unavailable(_), _) => return None,
        (Certification::Fails(flaw), _) => {
            Verdict::Disagree(Disagreement::Certificate(flaw.clone()))
        }
        (Certification::NoBond(why), _) => Verdict::Disagree(Disagreement::NoBond(why.clone())),
        (Certification::Infeasible, Best::Found(_)) => Verdict::Disagree(Disagreement::Infeasible),
        (Certification::Infeasible, Best::Nothing(verdict)) => verdict.clone(),
        (Certification::Optimum(_), Best::Nothing(_)) => Verdict::Disagree(Disagreement::Optima),
        (_, Best::OutOfTime) => Verdict::Unfinished,
        (Certification::Optimum(bond), Best::Found(best)) => {
            match compare(problem, bond.exact_weight(), &best.weight) {
                Ordering::Less => Verdict::Disagree(Disagreement::Optima),
                _ if !best.optimal => Verdict::Unfinished,
                // Weights that were rounded may have hidden the best bond.
                Ordering::Greater if best.exact => Verdict::Disagree(Disagreement::Optima),
                _ => Verdict::Agree,
            }
        }
    })
}

/// The verdict on a run of HiGHS. `certified` is the file's optimum, if that is proved.
pub(crate) fn by_highs(
    problem: &Problem,
    check: Check<'_>,
    run: &Run,
    best: &Best,
    certified: Option<&Total>,
) -> Result<Verdict, Disagreement> {
    if run.has_further_link {
        return Err(Disagreement::SurplusColumn);
    }
    let (objective, values) = match (&run.outcome, best) {
        (Outcome::Optimal { objective, links }, _) => (*objective, links),
        (Outcome::Infeasible, Best::Found(_)) => return Err(Disagreement::Infeasible),
        (Outcome::Infeasible, Best::Nothing(verdict)) => return Ok(verdict.clone()),
        (Outcome::Unbounded, _) => return Err(Disagreement::Unbounded),
        (Outcome::Infeasible | Outcome::Unfinished, _) => return Ok(Verdict::Unfinished),
    };
    let graph = problem.graph();
    let cut = cut_links(graph, values)?;
    let weight = match check(cut.clone()) {
        Ok(weight) => weight,
        Err(verdict) => return Ok(verdict),
    };
    let best = match best {
        Best::Found(best) => best,
        Best::Nothing(_) => return Err(Disagreement::Optima),
        Best::OutOfTime => return Ok(Verdict::Unfinished),
    };
    if !is_weight_of(graph, &cut, objective) {
        return Err(match is_weight_of(graph, &best.links, objective) {
            true => Disagreement::Objective(weight.truncated()),
            false => Disagreement::Optima,
        });
    }
    let target = certified.unwrap_or(&best.weight);
    let gap = (&weight - target).truncated().abs();
    let is_past_bound = compare(problem, &weight, &best.bound).is_gt();
    let is_exact = best.exact || certified.is_some();
    match compare(problem, &weight, target) {
        Ordering::Less if certified.is_some() || gap.to_f64() <= run.tolerance => {
            Ok(Verdict::WithinTolerance(gap))
        }
        Ordering::Less => Err(Disagreement::Optima),
        Ordering::Greater if is_exact && (best.optimal || is_past_bound) => {
            Err(Disagreement::Optima)
        }
        _ if !best.optimal => Ok(Verdict::Unfinished),
        _ if !is_exact => Ok(Verdict::InexactOptimum),
        _ => Ok(Verdict::Agree),
    }
}

/// The verdict on a cut that misses some ranges, if columns that are only nearly whole could make up
/// for that.
pub(crate) fn slight_miss(problem: &PartitionProblem, links: Vec<LinkId>) -> Option<Verdict> {
    let conditions = problem.conditions();
    let slack = |quantity: &Quantity| (MIP_TOLERANCE * quantity.loads.size as f64) as i128;
    let most_moved = conditions.max_moved.map(|most| most + slack(conditions.weights()));
    let mut wider = problem.clone().with_max_moved(most_moved);
    for (index, quantity) in conditions.quantities.iter().enumerate() {
        let ranges = (0..if quantity.is_uniform() { 1 } else { problem.parts() }).map(|part| {
            let [least, most] = quantity.range(part);
            [least - slack(quantity), most + slack(quantity)]
        });
        wider = wider.with_ranges(index, &ranges.collect::<Vec<_>>());
    }
    let parts = Partition::from_links(&wider, links).ok()?.review(&wider).parts;
    let plan =
        Plan::new(parts.into_iter().map(|part| (part.name.unwrap_or_default(), part.vertices)));
    let misses = problem.review(&plan).ok()?.flaws.into_iter().filter_map(|flaw| match flaw {
        PlanFlaw::OutOfRange { excess, .. } | PlanFlaw::Moved { excess, .. } => Some(excess.abs()),
        _ => None,
    });
    misses.max().map(Verdict::BalanceWithinTolerance)
}

/// Whether `value` is the weight of these links, but for the rounding of their sum.
fn is_weight_of(graph: &Graph, links: &[LinkId], value: f64) -> bool {
    let weights = links.iter().map(|&link| graph.weight(link));
    let size = weights.clone().map(Decimal::abs).sum::<Decimal>().to_f64();
    let roundings = links.len() as f64 + 2.0;
    (value - weights.sum::<Decimal>().to_f64()).abs() <= roundings * f64::EPSILON * size
}

fn cut_links(graph: &Graph, values: &[Option<f64>]) -> Result<Vec<LinkId>, Disagreement> {
    let mut cut = Vec::new();
    for (link, value) in graph.links().zip(values) {
        match value.ok_or(Disagreement::MissingColumn(link))? {
            0.0 => {}
            1.0 => cut.push(link),
            other => return Err(Disagreement::Fractional(link, other)),
        }
    }
    Ok(cut)
}
