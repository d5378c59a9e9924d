//! The vertices of a graph that is read already, as another file spells them.

use bondlp_basics::Decimal;
use bondlp_graph::labels::LabelSet;
use bondlp_graph::{Graph, VertexId};
use hashbrown::HashMap;

use crate::error::{Result, quote, quote_all};
use crate::fields::{check_label, plain_spelling};
use crate::number::count;

pub(crate) struct Known<'a> {
    pub(crate) graph: &'a Graph,
    labels: LabelSet,
    /// The labels such as `01001`, without their zeros. Nothing if two then agree.
    padded: HashMap<&'a str, Option<VertexId>>,
}

impl<'a> Known<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Result<Self> {
        let mut padded = HashMap::new();
        for vertex in graph.vertices().filter(|&vertex| graph.label(vertex).starts_with('0')) {
            if let Some(digits) = unpadded(graph.label(vertex)) {
                padded.entry(digits).and_modify(|only| *only = None).or_insert(Some(vertex));
            }
        }
        Ok(Self { graph, labels: LabelSet::of(graph.labels())?, padded })
    }

    /// Data frames write `7` as `7.0` and NumPy as `7.0e+00`. A spreadsheet drops the zeros of `007`,
    /// unless an apostrophe keeps it text.
    pub(crate) fn find(&self, cell: &str) -> Option<VertexId> {
        let spellings = [Some(cell), cell.strip_suffix(".0"), cell.strip_prefix('\'')];
        let spellings = || spellings.into_iter().flatten();
        let by_number = |digits: &str| match (self.labels.find(digits), self.padded.get(digits)) {
            (plain, None) => plain,
            (None, Some(&padded)) => padded,
            (Some(plain), Some(&padded)) => padded.filter(|&padded| padded == plain),
        };
        let with_exponent = || {
            let number = (cell.contains("e+") || cell.contains("E+"))
                .then(|| cell.parse::<Decimal>().ok())??;
            by_number(unpadded(&number.to_string())?)
        };
        let exact = spellings().find_map(|label| self.labels.find(label));
        exact.or_else(|| spellings().find_map(unpadded).map_or_else(with_exponent, by_number))
    }

    pub(crate) fn has(&self, cell: &str) -> bool {
        self.find(cell).is_some()
    }

    pub(crate) fn vertex(&self, cell: &str) -> Result<VertexId> {
        check_label(cell)?;
        self.find(cell).ok_or_else(|| {
            let (labels, plain) = (self.graph.labels(), plain_spelling(cell));
            let hint = match labels.iter().find(|label| plain_spelling(label) == plain) {
                Some(label) => format!("it has {}, so write it alike", quote(label)),
                None => format!("its labels are such as {}", quote_all(labels.iter().take(3))),
            };
            malformed!("the graph has no vertex {}; {hint}", quote(cell))
        })
    }
}

/// The digits of a whole number, without the zeros before them.
fn unpadded(label: &str) -> Option<&str> {
    count(label)?;
    Some(&label[label.find(|digit| digit != '0').unwrap_or(label.len() - 1)..])
}
