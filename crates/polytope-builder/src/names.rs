//! Every name in a model. Those of skeleton k begin with `sk_`.

use bondlp_model::Pattern;

/// What a row or column of a skeleton is for.
pub(crate) type Role = &'static Pattern;

const fn in_skeleton(role: &'static str) -> Pattern {
    Pattern::new("s", role)
}

// Columns of the whole graph.
pub(crate) static LINK: Pattern = Pattern::new("x", "");
pub(crate) static VERTEX_SIDE: Pattern = Pattern::new("side", "");
pub(crate) static SPLIT: Pattern = Pattern::new("split", "");

// Rows of the whole graph.
pub(crate) static ONE_BOND: Pattern = Pattern::new("one_bond", "");
pub(crate) static SPLIT_CUTS: Pattern = Pattern::new("split_x", "");
pub(crate) static SEPARATE: Pattern = Pattern::new("separate_x", "");
pub(crate) static TOGETHER: Pattern = Pattern::new("together_x", "");
pub(crate) static SIDE_ROOT: Pattern = Pattern::new("root", "");
pub(crate) static SIDE_XOR: Pattern = Pattern::new("sides_x", "_");

// Columns of a skeleton.
pub(crate) static VIRTUAL: Pattern = in_skeleton("_y");
pub(crate) static MASS: Pattern = in_skeleton("_mass");
pub(crate) static ARC_MASS: Pattern = in_skeleton("_arc");
pub(crate) static HUB_MASS: Pattern = in_skeleton("_hub");
pub(crate) static POINT: Pattern = in_skeleton("_point");
pub(crate) static STEP: Pattern = in_skeleton("_step");
pub(crate) static SIDE: Pattern = in_skeleton("_side");
pub(crate) static SOURCE: Pattern = in_skeleton("_source");
pub(crate) static SUPPLY: Pattern = in_skeleton("_supply");
pub(crate) static TREE: Pattern = in_skeleton("_tree");
pub(crate) static FLOW: Pattern = in_skeleton("_flow");

// Rows of a skeleton.
pub(crate) static SUM: Pattern = in_skeleton("_sum");
pub(crate) static CAP: Pattern = in_skeleton("_cap");
pub(crate) static TIE: Pattern = in_skeleton("_tie");
pub(crate) static XOR: Pattern = in_skeleton("_xor");
pub(crate) static GLUE: Pattern = in_skeleton("_glue");
pub(crate) static STATE: Pattern = in_skeleton("_state");
pub(crate) static TRIANGLE: Pattern = in_skeleton("_triangle");
pub(crate) static FOREST: Pattern = in_skeleton("_forest");
pub(crate) static CARRY: Pattern = in_skeleton("_carry");
pub(crate) static BALANCE: Pattern = in_skeleton("_balance");
