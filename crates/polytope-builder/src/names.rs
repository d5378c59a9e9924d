//! Every name in a model. Those of skeleton k begin with `sk_`, and those of part k `partk_`.

use bondlp_model::NameTemplate;

/// What a row or column of a skeleton is for.
pub(crate) type Role = &'static NameTemplate;

const fn in_skeleton(role: &'static str) -> NameTemplate {
    NameTemplate::new("s", role)
}

const fn in_part(role: &'static str) -> NameTemplate {
    NameTemplate::new("part", role)
}

// Columns of the whole graph.
pub(crate) static LINK: NameTemplate = NameTemplate::new("x", "");
pub(crate) static VERTEX_SIDE: NameTemplate = NameTemplate::new("side", "");
pub(crate) static SPLIT: NameTemplate = NameTemplate::new("split", "");
pub(crate) static FORWARD: NameTemplate = NameTemplate::new("forward_x", "");
pub(crate) static BACKWARD: NameTemplate = NameTemplate::new("backward_x", "");
pub(crate) static VERTEX_SOURCE: NameTemplate = NameTemplate::new("source", "");
pub(crate) static LEAST_CARRY: NameTemplate = NameTemplate::new("least_carry", "");
pub(crate) static MOST_CARRY: NameTemplate = NameTemplate::new("most_carry", "");
pub(crate) static FIRST_SIDE: NameTemplate = NameTemplate::new("first_side", "");

// Rows of the whole graph.
pub(crate) static ONE_BOND: NameTemplate = NameTemplate::new("one_bond", "");
pub(crate) static SPLIT_CUTS: NameTemplate = NameTemplate::new("split_x", "");
pub(crate) static SEPARATE: NameTemplate = NameTemplate::new("separate_x", "");
pub(crate) static TOGETHER: NameTemplate = NameTemplate::new("together_x", "");
pub(crate) static SIDE_ROOT: NameTemplate = NameTemplate::new("root", "");
pub(crate) static SIDE_XOR: NameTemplate = NameTemplate::new("sides_x", "_");
pub(crate) static GROUP: NameTemplate = NameTemplate::new("group", "");
pub(crate) static LEAST_WEIGHT: NameTemplate = NameTemplate::new("least_weight", "");
pub(crate) static MOST_WEIGHT: NameTemplate = NameTemplate::new("most_weight", "");
pub(crate) static CAPACITY: NameTemplate = NameTemplate::new("capacity_x", "");
pub(crate) static DRAW: NameTemplate = NameTemplate::new("draw", "");
pub(crate) static ONE_SOURCE: NameTemplate = NameTemplate::new("one_source", "");
pub(crate) static SOURCE_SIDE: NameTemplate = NameTemplate::new("source_side", "_");
pub(crate) static TREE_INEQUALITY: NameTemplate = NameTemplate::new("tree", "");

// Rows and carries of the conditions. A requirement has its number first, and then any part's.
pub(crate) static REQUIRE_LEAST: NameTemplate = NameTemplate::new("require", "_least");
pub(crate) static REQUIRE_MOST: NameTemplate = NameTemplate::new("require", "_most");
pub(crate) static REQUIRE_LEAST_CARRY: NameTemplate = NameTemplate::new("require", "_least_carry");
pub(crate) static REQUIRE_MOST_CARRY: NameTemplate = NameTemplate::new("require", "_most_carry");
pub(crate) static MOVED: NameTemplate = NameTemplate::new("moved", "");
pub(crate) static MOVED_CARRY: NameTemplate = NameTemplate::new("moved_carry", "");
pub(crate) static MOVED_TURNED: NameTemplate = NameTemplate::new("moved_turned", "");
pub(crate) static MOVED_TURNED_CARRY: NameTemplate = NameTemplate::new("moved_turned_carry", "");

// The column and the rows of a face.
pub(crate) static FACE: NameTemplate = NameTemplate::new("face", "");
pub(crate) static FACE_SUM: NameTemplate = NameTemplate::new("face", "_sum");
pub(crate) static FACE_CAP: NameTemplate = NameTemplate::new("face", "_cap");
pub(crate) static FACE_MASS: NameTemplate = NameTemplate::new("face", "_mass");

// Columns of a partition. The first number is the part's.
pub(crate) static PART_VERTEX: NameTemplate = in_part("_v");
pub(crate) static PART_LINK: NameTemplate = in_part("_x");
pub(crate) static PART_SOURCE: NameTemplate = in_part("_source");
pub(crate) static PART_LEAST_CARRY: NameTemplate = in_part("_least_carry");
pub(crate) static PART_MOST_CARRY: NameTemplate = in_part("_most_carry");

// Rows of a partition.
pub(crate) static ONE_PART: NameTemplate = NameTemplate::new("one_part", "");
pub(crate) static BETWEEN_PARTS: NameTemplate = NameTemplate::new("between_x", "");
pub(crate) static PART_LEAVES: NameTemplate = in_part("_leaves_x");
pub(crate) static PART_HOLDS: NameTemplate = in_part("_holds_x");
pub(crate) static PART_SOURCE_ROW: NameTemplate = in_part("_first");
pub(crate) static PART_LEAST_WEIGHT: NameTemplate = in_part("_least_weight");
pub(crate) static PART_MOST_WEIGHT: NameTemplate = in_part("_most_weight");

// Columns of a skeleton.
pub(crate) static VIRTUAL: NameTemplate = in_skeleton("_y");
pub(crate) static MASS: NameTemplate = in_skeleton("_mass");
pub(crate) static ARC_MASS: NameTemplate = in_skeleton("_arc");
pub(crate) static HUB_MASS: NameTemplate = in_skeleton("_hub");
pub(crate) static POINT: NameTemplate = in_skeleton("_point");
pub(crate) static STEP: NameTemplate = in_skeleton("_step");
pub(crate) static SIDE: NameTemplate = in_skeleton("_side");
pub(crate) static SOURCE: NameTemplate = in_skeleton("_source");
pub(crate) static SUPPLY: NameTemplate = in_skeleton("_supply");
pub(crate) static TREE: NameTemplate = in_skeleton("_tree");
pub(crate) static FLOW: NameTemplate = in_skeleton("_flow");

// Rows of a skeleton.
pub(crate) static SUM: NameTemplate = in_skeleton("_sum");
pub(crate) static CAP: NameTemplate = in_skeleton("_cap");
pub(crate) static TIE: NameTemplate = in_skeleton("_tie");
pub(crate) static XOR: NameTemplate = in_skeleton("_xor");
pub(crate) static GLUE: NameTemplate = in_skeleton("_glue");
pub(crate) static STATE: NameTemplate = in_skeleton("_state");
pub(crate) static TRIANGLE: NameTemplate = in_skeleton("_triangle");
pub(crate) static FOREST: NameTemplate = in_skeleton("_forest");
pub(crate) static CARRY: NameTemplate = in_skeleton("_carry");
pub(crate) static BALANCE: NameTemplate = in_skeleton("_balance");
pub(crate) static COPIED: NameTemplate = in_skeleton("_bonds");
pub(crate) static PIN: NameTemplate = in_skeleton("_pin");
