//! Weights and labels that are among named attributes.

use std::collections::BTreeMap;

use bondlp_basics::Decimal;
use bondlp_graph::labels::{LabelSet, Labels};

use crate::draft::Draft;
use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::{EDGE_NAMES, push_edge_label, trim};
use crate::note::Note;
use crate::number::is_numeric;
use crate::options::ReadOptions;
use crate::weight_style::WeightStyle;

/// Names that are kept for messages.
pub(crate) const MOST_NAMES: usize = 200;

/// The value of the attribute with a wanted name, in any letter case if none has it exactly.
#[derive(Default)]
pub(crate) struct Choice {
    value: Option<String>,
    is_exact: bool,
}

impl Choice {
    pub(crate) fn offer(&mut self, wanted: &str, name: &str, value: &str) {
        if name == wanted || (!self.is_exact && name.eq_ignore_ascii_case(wanted)) {
            *self = Self { value: Some(trim(value).to_owned()), is_exact: name == wanted };
        }
    }

    pub(crate) fn take(&mut self) -> Option<String> {
        std::mem::take(self).value
    }
}

/// Picks each edge's weight and label from its attributes, and sees that all edges have a weight or
/// none has.
pub(crate) struct EdgeAttributes<'a> {
    options: &'a ReadOptions,
    /// The attributes so far, and whether each was ever a number.
    names: BTreeMap<String, bool>,
    /// The weight of the edge in hand.
    current: Choice,
    any_weight: bool,
    first_without: Option<u64>,
    /// The weight that the format itself gives an edge without one.
    pub(crate) implied: Option<Decimal>,
    /// The edges that came before the first with a weight.
    leading: usize,
    /// The label of the edge in hand, and the place of its attribute among [`EDGE_NAMES`].
    label: Option<(usize, String)>,
    labels: Labels,
    /// Whether any label is more than an id.
    any_name: bool,
}

impl<'a> EdgeAttributes<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            names: BTreeMap::new(),
            current: Choice::default(),
            any_weight: false,
            first_without: None,
            implied: None,
            leading: 0,
            label: None,
            labels: Labels::default(),
            any_name: false,
        }
    }

    fn wanted(&self) -> &'a str {
        self.options.weight.as_deref().unwrap_or("weight")
    }

    /// Whether an attribute of this name holds weights or labels.
    pub(crate) fn wants(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case(self.wanted()) || self.label_rank(name).is_some()
    }

    fn label_rank(&self, name: &str) -> Option<usize> {
        match &self.options.edge_label {
            Some(wanted) => name.eq_ignore_ascii_case(wanted).then_some(0),
            None if name.eq_ignore_ascii_case(self.wanted()) => None,
            None => EDGE_NAMES.iter().position(|known| name.eq_ignore_ascii_case(known)),
        }
    }

    /// Takes an attribute of the edge in hand.
    pub(crate) fn offer(&mut self, name: &str, value: &str) {
        self.current.offer(self.wanted(), name, value);
        if let Some(rank) = self.label_rank(name).filter(|_| !trim(value).is_empty())
            && self.label.as_ref().is_none_or(|held| rank <= held.0)
        {
            self.label = Some((rank, trim(value).to_owned()));
        }
        self.mention(name, value);
    }

    /// Notes, for messages, that edges have such an attribute.
    pub(crate) fn mention(&mut self, name: &str, value: &str) {
        if let Some(was_numeric) = self.names.get_mut(name) {
            *was_numeric = *was_numeric || is_numeric(trim(value));
        } else if self.names.len() < MOST_NAMES {
            self.names.insert(name.to_owned(), is_numeric(trim(value)));
        }
    }

    /// The weight of the edge in hand, which is on `line`. It is provisional until
    /// [`Self::finish`].
    pub(crate) fn take(&mut self, ends: [&str; 2], line: u64) -> Result<Decimal> {
        let (rank, label) = self.label.take().unwrap_or_default();
        self.any_name |= !label.is_empty() && !is_id(EDGE_NAMES[rank]);
        push_edge_label(&mut self.labels, &label)?;
        let style = WeightStyle::new(self.options);
        match self.current.take().filter(|_| !self.options.unweighted) {
            Some(text) => {
                self.any_weight = true;
                if text.is_empty() { self.missing() } else { style.parse(&text) }
            }
            None if self.any_weight => self.missing(),
            None => {
                self.first_without.get_or_insert(line);
                self.leading += 1;
                Ok(Decimal::ONE)
            }
        }
        .map_err(|error| self.about(error, ends).at(line))
    }

    fn missing(&self) -> Result<Decimal> {
        WeightStyle::new(self.options).missing().or_else(|error| self.implied.ok_or(error))
    }

    fn about(&self, error: ReadError, ends: [&str; 2]) -> ReadError {
        let ([u, v], name) = (ends.map(quote), quote(self.wanted()));
        error.about(&format!("the edge from {u} to {v}, in {name}"))
    }

    /// Settles the weights that [`Self::take`] gave, and adds the labels.
    pub(crate) fn finish(self, draft: &mut Draft) -> Result<()> {
        let lacking = |name: &str| {
            let (name, known) = (quote(name), quote_all(self.names.keys()));
            malformed!("no edge has the attribute {name}; they have {known}")
        };
        if let Some(line) = self.first_without.filter(|_| !self.options.unweighted) {
            if self.any_weight {
                let ends = draft.edges.ends[0].map(|end| draft.labels.get(end));
                let weight = self.missing().map_err(|error| self.about(error, ends).at(line))?;
                draft.edges.weights[..self.leading].fill(weight);
            } else if let Some(name) = &self.options.weight {
                return Err(lacking(name));
            } else {
                let unused = self.names.iter().filter(|&(name, &numeric)| numeric && !is_id(name));
                let unused: Vec<_> = unused.map(|(name, _)| name.clone()).collect();
                draft.notes.extend((!unused.is_empty()).then_some(Note::UnusedNumbers(unused)));
            }
        }
        if let Some(name) =
            self.options.edge_label.as_ref().filter(|_| !self.any_name && !self.labels.is_empty())
        {
            return Err(lacking(name));
        }
        draft.has_no_weights = !self.any_weight;
        // networkx's ids only tell parallel edges apart.
        let are_distinct = || -> Result<bool> {
            Ok(LabelSet::of(&self.labels)?.labels().len() == self.labels.len())
        };
        if self.any_name || (self.labels.bytes() > 0 && are_distinct()?) {
            draft.edge_labels = self.labels;
        }
        Ok(())
    }
}

fn is_id(name: &str) -> bool {
    name == "id" || name == "key"
}
