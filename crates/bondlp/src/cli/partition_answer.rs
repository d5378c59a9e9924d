//! A partition or a plan in the user's labels, as `solve` and `decode` show it.

use std::collections::BTreeMap;
use std::fmt;

use bondlp::{Decimal, Graph, PartReview, Review};
use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::answer::Number;
use super::cut_answer::CutAnswer;
use super::text::{self, counted, shown};

/// Displays as the parts and the cut links; the heading with the weight is the command's own.
/// Its JSON keys are `weight`, those of the cut, `parts`, `part_weights`, `part_names`, and those of
/// [`serialize_conditions`].
pub(crate) struct PartitionAnswer<'a> {
    pub review: &'a Review,
    cut: CutAnswer<'a>,
}

impl<'a> PartitionAnswer<'a> {
    pub(crate) fn new(graph: &'a Graph, review: &'a Review, full: bool) -> Self {
        Self { review, cut: CutAnswer::new(graph, &review.links, full) }
    }

    /// The weight, the columns and the parts, with tabs between the three.
    pub(crate) fn line(&self) -> String {
        let labels = |part: &PartReview| text::labels(self.cut.graph, &part.vertices, usize::MAX);
        let parts = self.review.parts.iter().map(labels);
        format!("{}\t{}\t{}", self.review.weight, self.cut.columns(), parts.format(" | "))
    }
}

impl fmt::Display for PartitionAnswer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Review { parts, weighs_parts, moved, .. } = self.review;
        for (place, part) in parts.iter().enumerate() {
            let title = self.review.title(place, |name| shown(name).into());
            let weight = weighs_parts.then(|| format!(" of weight {}", part.weight));
            let (size, weight) =
                (counted(part.vertices.len(), "vertex"), weight.unwrap_or_default());
            let labels = text::labels(self.cut.graph, &part.vertices, self.cut.most);
            writeln!(f, "Part {title}, {size}{weight}{}: {labels}", with_sums(&part.sums))?;
        }
        write_moved(f, *moved)?;
        self.cut.write(f, parts.iter().map(|part| part.vertices.len()).max().unwrap_or(0))
    }
}

impl Serialize for PartitionAnswer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = || self.review.parts.iter();
        let labels = |part: &PartReview| {
            part.vertices.iter().map(|&v| self.cut.graph.label(v)).collect_vec()
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("weight", &Number(&self.review.weight))?;
        self.cut.serialize_into(&mut map)?;
        map.serialize_entry("parts", &parts().map(labels).collect_vec())?;
        map.serialize_entry(
            "part_weights",
            &parts().map(|part| Number(part.weight)).collect_vec(),
        )?;
        map.serialize_entry("part_names", &parts().map(|part| &part.name).collect_vec())?;
        serialize_conditions(
            &mut map,
            &parts().map(|part| &part.sums[..]).collect_vec(),
            self.review.moved,
        )?;
        map.end()
    }
}

/// `, with load 12 and sources 1`, or nothing.
pub(crate) fn with_sums(sums: &[(String, Decimal)]) -> String {
    let listed = sums.iter().map(|(name, sum)| format!("{} {sum}", shown(name))).join(" and ");
    if sums.is_empty() { listed } else { format!(", with {listed}") }
}

pub(crate) fn write_moved(f: &mut fmt::Formatter<'_>, moved: Option<Decimal>) -> fmt::Result {
    moved.map_or(Ok(()), |moved| writeln!(f, "Moved from the plan: a weight of {moved}"))
}

/// With requirements the key `part_sums`, from each name to its sum in each part; with a plan `moved`.
pub(crate) fn serialize_conditions<M: SerializeMap>(
    map: &mut M,
    parts: &[&[(String, Decimal)]],
    moved: Option<Decimal>,
) -> Result<(), M::Error> {
    let sums = |place: usize| parts.iter().map(|sums| Number(sums[place].1)).collect_vec();
    let names = parts.iter().take(1).copied().flatten().enumerate();
    let by_name: BTreeMap<_, _> = names.map(|(place, (name, _))| (name, sums(place))).collect();
    if !by_name.is_empty() {
        map.serialize_entry("part_sums", &by_name)?;
    }
    moved.map_or(Ok(()), |moved| map.serialize_entry("moved", &Number(moved)))
}
