//! What many formats have in common: nodes with ids and attributes, and edges between ids.

use std::collections::BTreeMap;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::VertexId;
use bondlp_graph::labels::{LabelSet, Labels};
use itertools::Itertools;

use crate::attributes::{Choice, EdgeAttributes, MOST_NAMES};
use crate::draft::{Draft, Reversals};
use crate::edges::Edges;
use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::{check_label, trim};
use crate::limits::Limit;
use crate::missing::{is_mark, may_be_missing};
use crate::note::Note;
use crate::number::{coordinate, is_numeric};
use crate::options::ReadOptions;
use crate::positions::Position;
use crate::setting::Setting;
use crate::weight_style::WeightStyle;

/// The attributes of a node that matter.
#[derive(Default)]
pub(crate) struct Node {
    label: Option<String>,
    weight: Choice,
    /// Whether it holds other nodes, as a box in a drawing does.
    pub(crate) is_group: bool,
    position: Position,
}

impl Node {
    pub(crate) fn place(&mut self, axis: usize, value: &str) {
        self.position.set(axis, coordinate(value));
    }

    /// For a drawing program, whose y points down.
    pub(crate) fn place_on_screen(&mut self, axis: usize, value: &str) {
        self.position.set(axis, coordinate(value).map(|at| if axis == 1 { -at } else { at }));
    }
}

/// What is known of an id. An edge may come before its nodes.
#[derive(Clone, Copy)]
enum Standing {
    Declared(VertexId),
    MentionedOn(u64),
}

/// Gathers nodes and edges in any order. Vertices get the order of the nodes.
pub(crate) struct Document<'a> {
    options: &'a ReadOptions,
    /// Every id, and what is known of it, in the order of first mention. `edges` uses that order.
    ids: LabelSet,
    standings: Vec<Standing>,
    edges: Edges,
    /// Each node's id, its label or else nothing, and its position.
    node_ids: Labels,
    node_labels: Labels,
    positions: Vec<Option<[f64; 2]>>,
    /// Each with whether its first value was a number.
    node_attributes: BTreeMap<String, bool>,
    vertex_weights: Vec<Decimal>,
    /// Whether any node has the attribute of the weights, and whether any has a number in it.
    any_weight_attribute: bool,
    any_weight: bool,
    /// The complaint about the first node without a weight.
    unweighted_node: Option<ReadError>,
    /// Groups, with their ids and lines. One is a vertex only if an edge ends at it.
    groups: Vec<(String, Node, u64)>,
    pub(crate) attributes: EdgeAttributes<'a>,
    pub(crate) directed: bool,
}

impl<'a> Document<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            ids: LabelSet::default(),
            standings: Vec::new(),
            edges: Edges::default(),
            node_ids: Labels::default(),
            node_labels: Labels::default(),
            positions: Vec::new(),
            node_attributes: BTreeMap::new(),
            any_weight_attribute: false,
            any_weight: false,
            vertex_weights: Vec::new(),
            unweighted_node: None,
            groups: Vec::new(),
            attributes: EdgeAttributes::new(options),
            directed: false,
        }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.node_ids.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Takes an attribute of `node`.
    pub(crate) fn describe(&mut self, node: &mut Node, name: &str, value: &str) {
        if self.node_attributes.len() < MOST_NAMES && !self.node_attributes.contains_key(name) {
            self.node_attributes.insert(name.to_owned(), is_numeric(trim(value)));
        }
        if let Some(wanted) = &self.options.vertex_weight {
            node.weight.offer(wanted, name, value);
        }
        let is = |names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known));
        let names_node = match &self.options.label {
            Some(wanted) => is(&[wanted]),
            None => is(&["label"]) || (is(&["name"]) && node.label.is_none()),
        };
        if names_node {
            // A column of codes with gaps comes from a data frame with NaN in them.
            let is_gap = self.options.label.is_some() && is_mark(trim(value));
            node.label = Some(if is_gap { "" } else { trim(value) }.to_owned());
        } else if is(&["pos"]) {
            let parts = value.split(|c: char| c.is_whitespace() || ",()[]!".contains(c));
            parts
                .filter(|part| !part.is_empty())
                .take(2)
                .enumerate()
                .for_each(|(axis, part)| node.place(axis, part));
        } else {
            node.position.offer(name, || coordinate(value));
        }
    }

    pub(crate) fn add_node(&mut self, id: &str, node: Node, line: u64) -> Result<()> {
        if node.is_group {
            self.groups.try_reserve(1)?;
            self.groups.push((id.to_owned(), node, line));
            return Ok(());
        }
        let add = |document: &mut Self| {
            let known = document.mention(id, line)?;
            let standing = &mut document.standings[known.index()];
            if let Standing::Declared(_) = standing {
                refuse!("a second node has the id {}; give each its own", quote(id));
            }
            let label = node.label.as_deref().unwrap_or_default();
            document.node_ids.try_reserve(1, id.len())?;
            document.node_labels.try_reserve(1, label.len())?;
            document.positions.try_reserve(1)?;
            *standing = Standing::Declared(document.node_ids.push(trim(id)));
            document.node_labels.push(label);
            document.positions.push(node.position.best());
            document.weigh(id, node, line)
        };
        add(self).map_err(|error| error.at(line))
    }

    fn weigh(&mut self, id: &str, mut node: Node, line: u64) -> Result<()> {
        let Some(name) = &self.options.vertex_weight else { return Ok(()) };
        let text = node.weight.take();
        self.any_weight_attribute |= text.is_some();
        let text = text.unwrap_or_default();
        self.any_weight |= !may_be_missing(&text);
        self.vertex_weights.try_reserve(1)?;
        let label = node.label.as_deref().filter(|label| !label.is_empty() && is_serial(id));
        let style = WeightStyle::new(self.options).for_vertices(self.options);
        match style.of_vertex(label.unwrap_or(id), Some(name), &text) {
            Err(error) if text.is_empty() => _ = self.unweighted_node.get_or_insert(error.at(line)),
            weight => self.vertex_weights.push(weight?),
        }
        Ok(())
    }

    /// Adds a node without attributes, unless there is one with this id.
    pub(crate) fn imply_node(&mut self, id: &str, line: u64) -> Result<()> {
        match self.ids.find(trim(id)) {
            Some(_) => Ok(()),
            None => self.add_node(id, Node::default(), line),
        }
    }

    /// Adds an edge, whose attributes `self.attributes` has been offered.
    pub(crate) fn add_edge(&mut self, [source, target]: [&str; 2], line: u64) -> Result<()> {
        let add = |document: &mut Self| {
            let ends = [document.mention(source, line)?, document.mention(target, line)?];
            document.edges.push(
                ends,
                document.attributes.take([source, target], line)?,
                &document.options.limits,
            )
        };
        add(self).map_err(|error| error.at(line))
    }

    fn mention(&mut self, id: &str, line: u64) -> Result<VertexId> {
        let id = trim(id);
        check_label(id)?;
        let known = self.ids.try_insert(id)?;
        if known.index() == self.standings.len() {
            self.options.limits.check(Limit::Vertices, known.number())?;
            self.standings.try_reserve(1)?;
            self.standings.push(Standing::MentionedOn(line));
        }
        Ok(known)
    }

    pub(crate) fn into_draft(mut self) -> Result<Draft> {
        let mut notes = self.settle_groups()?;
        for end in self.edges.ends.as_flattened_mut() {
            *end = match self.standings[end.index()] {
                Standing::Declared(vertex) => vertex,
                Standing::MentionedOn(line) => {
                    let id = quote(self.ids.labels().get(*end));
                    return Err(
                        malformed!("an edge ends at {id}, and no node has that id").at(line)
                    );
                }
            };
        }
        if let Some(name) = self.options.vertex_weight.as_ref().filter(|_| !self.any_weight) {
            let (name, known) = (quote(name), quote_all(self.node_attributes.keys()));
            let what = if self.any_weight_attribute { "a number in" } else { "the attribute" };
            refuse!("no node has {what} {name}; they have {known}");
        }
        self.unweighted_node.take().map_or(Ok(()), Err)?;
        let labels = self.labels(&mut notes)?.unwrap_or(self.node_ids);

        if self.positions.iter().all(Option::is_none) {
            self.positions = Vec::new();
        }
        let numeric = self.node_attributes.into_iter().filter(|&(_, is_number)| is_number);
        let mut draft = Draft {
            labels,
            edges: self.edges,
            positions: self.positions,
            vertex_weights: self.options.vertex_weight.is_some().then_some(self.vertex_weights),
            reversals: Reversals::of(self.directed),
            notes,
            vertex_attributes: numeric.map(|(name, _)| name).collect(),
            ..Draft::default()
        };
        self.attributes.finish(&mut draft)?;
        Ok(draft)
    }

    fn settle_groups(&mut self) -> Result<Vec<Note>> {
        let (mut kept, mut left_out) = (0, 0);
        for (id, node, line) in std::mem::take(&mut self.groups) {
            if self.ids.find(trim(&id)).is_some() {
                self.add_node(&id, Node { is_group: false, ..node }, line)?;
                kept += 1;
            } else {
                left_out += 1;
            }
        }
        let notes = [
            (left_out > 0).then_some(Note::GroupsLeftOut(left_out)),
            (kept > 0).then_some(Note::GroupsKept(kept)),
        ];
        Ok(notes.into_iter().flatten().collect())
    }

    /// Distinct labels from the nodes' attributes, or nothing if the ids serve better. They do if
    /// they are names themselves, and not serial numbers.
    fn labels(&self, notes: &mut Vec<Note>) -> Result<Option<Labels>> {
        let any_label = self.node_labels.bytes() > 0;
        match &self.options.label {
            Some(name) if name == "id" => return Ok(None),
            Some(name) if !any_label => {
                let known = quote_all(
                    ["id"]
                        .into_iter()
                        .chain(self.node_attributes.keys().map(String::as_str))
                        .unique(),
                );
                return Err(malformed!("no node has the attribute {}", quote(name))
                    .advise(&format!("{{}} can name {known}"), &[Setting::Label]));
            }
            None if !any_label || !self.node_ids.iter().all(is_serial) => return Ok(None),
            _ => {}
        }
        let pairs = self.node_ids.iter().zip(self.node_labels.iter());
        let unlabelled = pairs.clone().filter(|(_, label)| label.is_empty()).map(|(id, _)| id);
        if let (Some(name), count @ 1..) = (&self.options.label, unlabelled.clone().count()) {
            let ids = unlabelled.take(3).map(String::from).collect();
            notes.push(Note::Unlabelled { attribute: name.clone(), ids, count });
        }
        let pairs = pairs.map(|(id, label)| (id, if label.is_empty() { id } else { label }));
        let mut plain = LabelSet::default();
        let classes = pairs.clone().map(|(_, label)| plain.insert(label)).collect_vec();
        let mut uses = vec![0_u32; plain.labels().len()];
        classes.iter().for_each(|class| uses[class.index()] += 1);

        let mut labels = LabelSet::default();
        let mut repeated = 0;
        for ((id, label), class) in pairs.zip(classes) {
            check_label(label)?;
            if uses[class.index()] > 1 {
                repeated += 1;
                labels.insert(&format!("{label}#{id}"));
            } else {
                labels.insert(label);
            }
        }
        if labels.labels().len() < self.node_count() {
            return Ok(None);
        }
        notes.extend((repeated > 0).then_some(Note::RepeatedLabels(repeated)));
        Ok(Some(labels.into_labels()))
    }
}

/// Whether an id is such as `7`, `n7` or `n2::n0`.
fn is_serial(id: &str) -> bool {
    id.split("::")
        .all(|part| part.trim_start_matches(['n', '-']).bytes().all(|byte| byte.is_ascii_digit()))
}
