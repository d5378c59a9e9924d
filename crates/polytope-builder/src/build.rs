//! From a problem to its model: what all constructions share.

use bondlp_basics::{Id, Memory, Meter};
use bondlp_decomposition::Decomposition;
use bondlp_graph::{LinkId, Loads, NoBond, Problem, Scope, VertexId};
use bondlp_model::{ColumnId, Domain, Model, Relation};

use crate::balance::BalanceRows;
use crate::bond_model::BondModel;
use crate::cone::{allows_empty_cut, require_one_bond};
use crate::error::{BuildError, check};
use crate::faces::Faces;
use crate::layout::Layout;
use crate::links::{add_demands, link_column, link_columns};
use crate::names::{SPLIT, SPLIT_CUTS};
use crate::options::{BuildOptions, Choice, Construction};
use crate::sides::Sides;
use crate::{choice, compact, flow_model, paper, tree_inequalities};

/// Builds the model of a problem. Without a K5-e minor and groups, that takes linear time and space.
///
/// Demands, groups or a balance that no bond meets mostly give a model without a feasible point.
///
/// # Errors
/// If the problem plainly has no bond, or is outside the class of the construction; if the time
/// runs out, or the work is cancelled.
pub fn build(problem: &Problem, options: &BuildOptions) -> Result<BondModel, BuildError> {
    if let Some(obstacle) = problem.obstacle() {
        return Err(obstacle.into());
    }
    if problem.loads().is_some_and(Loads::rules_out_all) {
        return Err(NoBond::of(problem).into());
    }
    let meter = &mut options.meter();
    let mut build = |construction, choice| construct(problem, options, construction, choice, meter);
    match options.construction {
        Construction::Auto => choice::build_suitable(problem, build),
        construction => build(construction, Choice::Requested),
    }
}

fn construct(
    problem: &Problem,
    options: &BuildOptions,
    construction: Construction,
    choice: Choice,
    meter: &mut Meter,
) -> Result<BondModel, BuildError> {
    let has_blocks = *problem.scope() == Scope::Blocks;
    if has_blocks && construction == Construction::Paper && !problem.groups().is_empty() {
        return Err(BuildError::HasGroups);
    }
    let is_flow = has_blocks && construction == Construction::Flow;
    // The bytes at the peak for each link, as measured on wheels, cycles and 2-trees.
    Memory::require(problem.graph().link_count(), if is_flow { 700 } else { 250 })?;
    // The decomposition comes first, so that its working memory is free again for the model.
    let decomposition = (has_blocks && !is_flow).then(|| Decomposition::of(problem));
    check(meter)?;
    let domain = if is_flow || options.integer { Domain::Binary } else { Domain::NonNegative };
    let mut built = BondModel {
        model: bond_columns(problem, domain),
        link_count: problem.graph().link_count(),
        construction,
        choice,
        layout: None,
        flow: None,
        narrow_count: 0,
        wide: Vec::new(),
        sides: None,
        faces: Faces::default(),
        balance: BalanceRows::default(),
    };
    let root = || if options.sides { VertexId::new(0) } else { flow_model::best_root(problem) };
    let side_root = (options.sides || problem.limits_sums()).then(root);
    match decomposition {
        Some(blocks) if construction == Construction::Paper => {
            paper::add(&mut built.model, problem, &blocks, meter)?;
            built.sides = side_root.map(|root| Sides::add(&mut built.model, problem, root, None));
        }
        Some(blocks) => {
            compact::add(&mut built, problem, &blocks, options.budget, side_root, meter)?
        }
        None if is_flow => {
            let sides = *built.sides.insert(Sides::add(&mut built.model, problem, root(), None));
            built.flow = Some(flow_model::add(&mut built.model, problem, sides));
            if !choice::is_light(problem) {
                let graph = problem.graph();
                let links = graph.links().map(|link| (graph.ends(link), link_column(link)));
                built.faces.add(&mut built.model, graph.vertex_count(), links, None);
            }
        }
        None => {
            let layout = built.layout.insert(Layout::default());
            let split = add_without_blocks(&mut built.model, layout, problem)?;
            let add_sides = |_| Sides::add(&mut built.model, problem, VertexId::new(0), split);
            built.sides = side_root.map(add_sides);
        }
    }
    let demands = add_demands(&mut built.model, problem.demands());
    built.layout.iter_mut().for_each(|layout| layout.demands.clone_from(&demands));
    if let Some((sides, loads)) = built.sides.zip(problem.loads()) {
        built.balance = BalanceRows::of_sides(&mut built.model, problem, sides);
        if let Some([least, _]) =
            loads.side_range().filter(|_| is_flow && choice::is_light(problem))
        {
            let most = (loads.total + loads.size) / 2 - least;
            tree_inequalities::add(&mut built.model, problem.graph(), loads, most, meter)?;
        }
    }
    check(meter)?;
    Ok(built)
}

/// A link that no bond cuts is fixed at 0, and the others get `domain`.
fn bond_columns(problem: &Problem, domain: Domain) -> Model {
    let graph = problem.graph();
    // The bond that parts two groups lies in their component.
    let home = match problem.groups() {
        [first, _] => Some((problem.components(), first[0])),
        _ => None,
    };
    let across = parting_bond(problem).unwrap_or_default();
    link_columns(graph, problem.minimize(), |link| {
        let [u, v] = graph.ends(link);
        let may_be_cut = match problem.scope() {
            Scope::Blocks if u == v || problem.is_left_out(u) => false,
            Scope::Blocks => home.as_ref().is_none_or(|(of, home)| of[u] == of[*home]),
            _ => across.binary_search(&link).is_ok(),
        };
        if may_be_cut { domain } else { Domain::Zero }
    })
}

/// The links of the bond that parts a graph's two components, if the groups allow it.
fn parting_bond(problem: &Problem) -> Option<&[LinkId]> {
    let Scope::TwoComponents(across) = problem.scope() else { return None };
    let components = problem.components();
    problem.keeps_groups(|vertex| components[vertex].index() == 0).then_some(across)
}

/// The model of a graph whose only bond, if any, parts two components. Returns that bond's column.
fn add_without_blocks(
    model: &mut Model,
    layout: &mut Layout,
    problem: &Problem,
) -> Result<Option<ColumnId>, NoBond> {
    let or_none = allows_empty_cut(problem);
    let Some(across) = parting_bond(problem) else {
        return if or_none { Ok(None) } else { Err(NoBond::of(problem)) };
    };
    let split = model.add_column(SPLIT.number(0), Domain::NonNegative);
    let second = problem.components().values().iter().copied().max();
    layout.virtual_ends.extend(second.map(|second| [VertexId::new(0), second]));
    for &link in across {
        layout.ties.push(model.add_row(
            SPLIT_CUTS.number(link.number()),
            [(link_column(link), 1), (split, -1)],
            Relation::Equal,
            0,
        ));
    }
    layout.one_bond = Some(require_one_bond(model, [(split, 1)].into_iter(), or_none));
    Ok(Some(split))
}
