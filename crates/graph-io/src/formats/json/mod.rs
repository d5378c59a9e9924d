//! Lists of nodes and edges as networkx, d3, Gephi and Cytoscape write them, networkx's adjacency
//! data, and bare lists of edges.

mod values;

use std::borrow::Cow;
use std::collections::HashSet;

use itertools::Itertools;
use serde::Deserializer;
use serde_json::value::RawValue;

use self::values::{Items, Object, id_of, standardise, text_of, unexpected};
use super::foreign::Foreign;
use super::lookalike;
use crate::directions::Pairs;
use crate::document::{Document, Node};
use crate::draft::{Draft, Reversals};
use crate::error::{ReadError, Result};
use crate::format::Format;
use crate::input::LineFinder;
use crate::note::Note;
use crate::number::count;
use crate::options::{Merge, ReadOptions};
use crate::setting::Setting;

/// The keys that usually identify a node, the best first.
const ID_KEYS: [&str; 4] = ["key", "id", "name", "label"];

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let text = &*standardise(text, &options.limits)?;
    let root = serde_json::from_str::<&RawValue>(text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line").next().unwrap_or_default();
        let message = if error.is_eof() {
            "the file ends before its JSON is complete; it may be truncated".into()
        } else {
            format!(
                "the JSON is broken at column {}: {cause}; it may have no comments, and no comma \
                 before a closing bracket",
                error.column()
            )
        };
        ReadError::malformed(message).at(error.line() as u64)
    })?;
    let mut reader = Reader {
        text,
        lines: LineFinder::new(text),
        document: Document::new(options),
        options,
        has_nodes: false,
        notes: Vec::new(),
    };
    if root.get().starts_with('[') {
        if options.format.is_none() && is_small_matrix(root) {
            return Err(Foreign::MATRIX.suspicion(Format::Json));
        }
        reader.each(root, Reader::edge)?;
        return reader.document.into_draft();
    }
    let root = Object::new(root)?;
    let mut inners = ["graph", "elements"].into_iter().filter_map(|name| root.object(name));
    let wrapped = inners.find(|inner| root.get("nodes").is_none() && inner.get("nodes").is_some());
    let graph = wrapped.as_ref().unwrap_or(&root);
    reader.document.directed = root.has("directed", "true")
        || graph.has("directed", "true")
        || root.object("options").is_some_and(|options| options.has("type", "directed"));
    let lists = graph.0.iter().filter(|(key, _)| {
        ["links", "edges", "adjacency"].iter().any(|name| key.eq_ignore_ascii_case(name))
    });
    let Ok((key, list)) = lists.exactly_one() else { return Err(no_graph(graph)) };
    let is_adjacency = key.eq_ignore_ascii_case("adjacency");
    let ids = match graph.get("nodes") {
        Some(nodes) => reader.nodes(nodes, Some(*list).filter(|_| !is_adjacency))?,
        None => Vec::new(),
    };
    if is_adjacency {
        return reader.adjacency(list, &ids);
    }
    reader.each(list, Reader::edge)?;
    let mut draft = reader.document.into_draft()?;
    draft.notes.extend(reader.notes);
    Ok(draft)
}

/// A matrix of order 2 or 3 has the shape of a list of edges.
fn is_small_matrix(list: &RawValue) -> bool {
    let rows =
        (list.get().len() < 1000).then(|| serde_json::from_str::<Vec<Vec<&RawValue>>>(list.get()));
    let Some(Ok(rows)) = rows else { return false };
    let rows = rows.iter().map(|row| row.iter().map(|cell| cell.get()).collect_vec()).collect_vec();
    !rows.iter().any(Vec::is_empty) && lookalike::is_matrix(&rows)
}

fn no_graph(root: &Object) -> ReadError {
    if root.has("_class", "pandapowerNet") || root.get("bus").and(root.get("trafo")).is_some() {
        Foreign::PANDAPOWER.refusal()
    } else if ["FeatureCollection", "Feature", "Topology"].iter().any(|kind| root.has("type", kind))
    {
        Foreign::GEOJSON.refusal()
    } else {
        malformed!(
            "a graph in JSON has exactly one of `links`, `edges` and `adjacency`, as networkx's \
             `node_link_data` has; the keys here are {}",
            root.keys()
        )
    }
}

struct Reader<'a> {
    text: &'a str,
    lines: LineFinder<'a>,
    document: Document<'a>,
    options: &'a ReadOptions,
    has_nodes: bool,
    notes: Vec<Note>,
}

impl<'a> Reader<'a> {
    /// Adds the nodes, and returns their ids. One without an id goes by its place in the list.
    fn nodes(
        &mut self,
        nodes: &'a RawValue,
        edges: Option<&'a RawValue>,
    ) -> Result<Vec<Cow<'a, str>>> {
        self.has_nodes = true;
        let mut listed = Vec::new();
        self.each(nodes, |_, node, line| {
            listed.try_reserve(1)?;
            listed.push((node, line));
            Ok(())
        })?;
        let objects = || listed.iter().filter_map(|(node, _)| Object::flattened(node).ok());
        let first = listed.first().and_then(|(node, _)| Object::new(node).ok());
        let mut parents = HashSet::new();
        let mut id_key = Some("id".to_owned());
        if let Some((first, edges)) = first.filter(|first| first.get("id").is_none()).zip(edges) {
            id_key = self.id_key(objects, listed.len(), edges)?;
            // Cytoscape's compound nodes.
            if first.get("data").is_some() {
                parents.extend(objects().filter_map(|node| id_of(node.get("parent")?).ok()));
            }
        }
        let mut ids = Vec::new();
        ids.try_reserve_exact(listed.len())?;
        for &(value, line) in &listed {
            let mut node = Node::default();
            let mut describe = || {
                if !value.get().starts_with('{') {
                    return id_of(value);
                }
                let object = Object::flattened(value)?;
                for (key, value) in &object.0 {
                    self.document.describe(&mut node, key, &text_of(value)?);
                }
                let id = id_key.as_ref().and_then(|key| object.get(key));
                id.map_or_else(|| Ok(ids.len().to_string().into()), id_of)
            };
            let id = describe().map_err(|error| error.at(line))?;
            node.is_group = parents.contains(&id);
            self.document.add_node(&id, node, line)?;
            ids.push(id);
        }
        Ok(ids)
    }

    /// The key whose values the `edges` end at, or nothing if they give places in the list of nodes.
    fn id_key<Nodes: Iterator<Item = Object<'a>>>(
        &mut self,
        nodes: impl Fn() -> Nodes,
        node_count: usize,
        edges: &'a RawValue,
    ) -> Result<Option<String>> {
        const MOST_TRIED: usize = 32;
        let Some(first) = nodes().next() else { return Ok(None) };
        let (mut ends, mut are_places) = (HashSet::new(), true);
        self.each(edges, |reader, edge, _| {
            for end in reader.parts(edge)?.0 {
                are_places &= count(end.get()).is_some_and(|place| place < node_count as u64);
                ends.try_reserve(1)?;
                ends.insert(id_of(end)?);
            }
            Ok(())
        })?;
        let fits = |key: &str| {
            let values =
                nodes().map(|node| id_of(node.get(key)?).ok()).collect::<Option<HashSet<_>>>();
            values.is_some_and(|values| values.len() == node_count && ends.is_subset(&values))
        };
        let usual = self.options.label.as_deref().into_iter().chain(ID_KEYS).collect_vec();
        let others = first.0.iter().rev().map(|(key, _)| key.as_str()).take(MOST_TRIED);
        let Some(key) = usual.iter().copied().chain(others).find(|key| fits(key)) else {
            // The fault is then told of an end that no node has.
            let id = ID_KEYS[..2].iter().find(|key| !are_places && first.get(key).is_some());
            return Ok(id.map(|&key| key.to_owned()));
        };
        // d3 joins named nodes by their places, and its names are strings even where they are digits.
        let is_number = first.get(key).is_some_and(|value| !value.get().starts_with('"'));
        if !are_places
            || ID_KEYS[..2].contains(&key)
            || (is_number && (usual.contains(&key) || first.0.len() == 1))
        {
            return Ok(Some(key.to_owned()));
        }
        let is_place = |(place, node): (usize, Object)| node.has(key, &place.to_string());
        if is_number && !ends.is_empty() && !nodes().enumerate().all(is_place) {
            self.notes.push(Note::EndsByPlace(key.to_owned()));
        }
        Ok(None)
    }

    /// The ends and the attributes of `{"source": u, "target": v, ...}`, `[u, v]`, `[u, v, weight]`
    /// or `[u, v, {...}]`.
    fn parts(&self, edge: &'a RawValue) -> Result<([&'a RawValue; 2], Object<'a>)> {
        if edge.get().starts_with('[') {
            return match (
                serde_json::from_str(edge.get()),
                serde_json::from_str::<[&RawValue; 3]>(edge.get()),
            ) {
                (Ok(ends), _) => Ok((ends, Object(Vec::new()))),
                (_, Ok([u, v, rest])) if rest.get().starts_with('{') => {
                    Ok(([u, v], Object::flattened(rest)?))
                }
                (_, Ok([u, v, weight])) => Ok(([u, v], Object(vec![("weight".into(), weight)]))),
                _ => Err(unexpected(edge, "two ends and at most a weight")),
            };
        }
        let mut object = Object::flattened(edge)?;
        let find = |[u, v]: [&'a str; 2]| Some(([u, v], [object.get(u)?, object.get(v)?]));
        let found = match &self.options.ends {
            Some([u, v]) => find([u, v]),
            None => [["source", "target"], ["from", "to"], ["u", "v"]].into_iter().find_map(find),
        };
        let (names, ends) = found.ok_or_else(|| {
            let advice = format!("{{}} can name other keys, and this one has {}", object.keys());
            malformed!("an edge lacks its source or its target").advise(&advice, &[Setting::Ends])
        })?;
        object.0.retain(|(key, _)| !names.iter().any(|end| key.eq_ignore_ascii_case(end)));
        Ok((ends, object))
    }

    fn edge(&mut self, value: &'a RawValue, line: u64) -> Result<()> {
        let ([u, v], attributes) = self.parts(value)?;
        self.offer(&attributes)?;
        let ends = [id_of(u)?, id_of(v)?];
        if !self.has_nodes {
            ends.iter().try_for_each(|id| self.document.imply_node(id, line))?;
        }
        self.document.add_edge([&ends[0], &ends[1]], line)
    }

    /// A list of neighbours for each node. Unless the graph is directed, each edge is in two.
    fn adjacency(mut self, lists: &'a RawValue, ids: &[Cow<str>]) -> Result<Draft> {
        let uneven = || malformed!("`adjacency` must have one list for each of the `nodes`");
        let mut ids = ids.iter();
        self.each(lists, |reader, list, _| {
            let source = ids.next().ok_or_else(uneven)?;
            reader.each(list, |reader, neighbour, line| {
                let mut object = Object::flattened(neighbour)?;
                let target = object
                    .get("id")
                    .ok_or_else(|| unexpected(neighbour, "a neighbour with an `id`"))?;
                object.0.retain(|(key, _)| !key.eq_ignore_ascii_case("id"));
                reader.offer(&object)?;
                reader.document.add_edge([source, &id_of(target)?], line)
            })
        })?;
        if ids.next().is_some() {
            return Err(uneven());
        }
        let directed = self.document.directed;
        let mut draft = Draft { has_no_rows: true, ..self.document.into_draft()? };
        if directed || self.options.keep_both_directions {
            return Ok(draft);
        }
        draft.reversals = Reversals::Parallel;
        let pairs = Pairs::find(&draft.edges)?;
        if pairs.is_mirror {
            draft.remove_later_arcs(&pairs)?;
            draft.notes.push(Note::BothDirections);
        } else if self.options.merge_directions.is_none()
            && draft.edges.ends.iter().any(|[u, v]| u < v)
            && draft.edges.ends.iter().any(|[u, v]| u > v)
        {
            return Err(ambiguous!(
                "the graph is undirected, but its adjacency lists do not mirror each other in \
                 ends and weights"
            )
            .advise(
                "mend them, merge them with {}, or make each entry an edge with {}",
                &[Setting::MergeDirections(Merge::Equal), Setting::KeepBothDirections],
            ));
        }
        Ok(draft)
    }

    fn offer(&mut self, attributes: &Object) -> Result<()> {
        for (key, value) in &attributes.0 {
            self.document.attributes.offer(key, &text_of(value)?);
        }
        Ok(())
    }

    /// Visits the items of a list with their lines, holding one at a time.
    fn each(
        &mut self,
        list: &'a RawValue,
        mut visit: impl FnMut(&mut Self, &'a RawValue, u64) -> Result<()>,
    ) -> Result<()> {
        let line = self.line_of(list);
        let mut outcome = Ok(());
        let items = Items(|item| {
            let line = self.line_of(item);
            outcome = visit(self, item, line).map_err(|error| error.at(line));
            outcome.is_ok()
        });
        let parsed = serde_json::Deserializer::from_str(list.get()).deserialize_seq(items);
        outcome.and(parsed.map_err(|_| unexpected(list, "a list").at(line)))
    }

    fn line_of(&mut self, value: &RawValue) -> u64 {
        self.lines.line_at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }
}
