//! GraphML, with the labels, positions and groups that yEd writes. Nested graphs join the
//! outer one. No entity that a file declares is ever expanded, and nothing is fetched.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Display;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::document::{Document, Node};
use crate::draft::Draft;
use crate::error::{ErrorKind, ReadError, Result, quote};
use crate::input::LineFinder;
use crate::limits::Limit;
use crate::options::ReadOptions;
use crate::setting::Setting;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = LineFinder::new(text);
    let mut walk = Walk {
        document: Document::new(options),
        keys: HashMap::new(),
        defaults: Vec::new(),
        node_default: None,
        options,
        open: Vec::new(),
        has_graph: false,
    };
    loop {
        let line = lines.line_at(reader.buffer_position() as usize);
        let step = match reader.read_event().map_err(|error| not_xml(error).at(line))? {
            Event::Eof if !walk.open.is_empty() => {
                Err(malformed!("the file ends before its elements are closed; it may be truncated"))
            }
            Event::Eof if !walk.has_graph => Err(malformed!("there is no <graph>")
                .advise("if this is not GraphML, see {}", &[Setting::Format(None)])),
            Event::Eof => return walk.document.into_draft(),
            Event::Start(tag) => options
                .limits
                .check(Limit::Nesting, walk.open.len() + 1)
                .and_then(|()| walk.start(&tag, line)),
            Event::End(_) => walk.end(),
            Event::Text(text) => walk.text(|| text.decode().map_err(not_xml)),
            Event::CData(text) => walk.text(|| text.decode().map_err(not_xml)),
            Event::GeneralRef(reference) => walk.text(|| resolve(&reference)),
            Event::DocType(declaration)
                if memchr::memmem::find(&declaration, b"<!ENTITY").is_some() =>
            {
                Err(ReadError::new(
                    ErrorKind::Limit,
                    "past the limit of 0 declared XML entities, which can expand without bound; \
                 if the file is sound, expand them with `xmllint --noent --dropdtd`",
                ))
            }
            _ => Ok(()),
        };
        step.map_err(|error| error.at(line))?;
    }
}

/// An element that has not ended yet.
enum Open {
    Root,
    Graph,
    /// With the name of its attribute, and what has it.
    Key {
        name: String,
        scope: String,
    },
    Node {
        id: String,
        node: Node,
        line: u64,
        has_caption: bool,
    },
    Edge {
        ends: [String; 2],
        /// They wait for its end, as a graph within it may have edges too.
        attributes: Vec<[String; 2]>,
        line: u64,
        has_caption: bool,
    },
    /// A `data` of the node or edge that is open, or a key's `default`.
    Value {
        name: String,
        text: String,
    },
    /// Text that yEd draws beside the node or edge. The first is its label.
    Caption(String),
    Other,
}

struct Walk<'a> {
    document: Document<'a>,
    /// The attribute that each key's id stands for.
    keys: HashMap<String, String>,
    /// The default weights and labels of edges.
    defaults: Vec<[String; 2]>,
    /// The default weight of nodes.
    node_default: Option<[String; 2]>,
    options: &'a ReadOptions,
    open: Vec<Open>,
    has_graph: bool,
}

impl Walk<'_> {
    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<()> {
        let name = tag.local_name();
        let value = |name: &str| Open::Value { name: name.to_owned(), text: String::new() };
        let required = |attribute_name| {
            attribute(tag, attribute_name)?.ok_or_else(|| {
                let name = String::from_utf8_lossy(name.as_ref());
                malformed!("a <{name}> has no `{attribute_name}`")
            })
        };
        let opened = match (self.open.last(), name.as_ref()) {
            (None, b"graphml") => Open::Root,
            (None, other) => {
                let root = quote(&String::from_utf8_lossy(other));
                return Err(ReadError::unsupported(format!(
                    "this XML is {root}, and only `graphml` is supported"
                )));
            }
            (Some(Open::Root), b"key") => {
                let id = required("id")?;
                let name = attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone());

                self.keys.insert(id, name.clone());
                Open::Key { name, scope: attribute(tag, "for")?.unwrap_or_else(|| "all".into()) }
            }
            (Some(Open::Key { name, .. }), b"default") => value(name),
            (Some(Open::Root), b"graph") if self.has_graph => {
                return Err(ReadError::unsupported("a second graph; a file holds one"));
            }
            (Some(Open::Root | Open::Node { .. } | Open::Edge { .. }), b"graph") => {
                self.has_graph = true;
                self.document.directed |=
                    attribute(tag, "edgedefault")?.is_some_and(|kind| kind == "directed");
                Open::Graph
            }
            (Some(Open::Graph), b"node") => {
                if let [.., Open::Node { node, .. }, _] = &mut self.open[..] {
                    node.is_group = true;
                }
                let mut node = Node::default();
                node.is_group = attribute(tag, "yfiles.foldertype")?.is_some();
                if let Some([name, text]) = &self.node_default {
                    self.document.describe(&mut node, name, text);
                }
                Open::Node { id: required("id")?, node, line, has_caption: false }
            }
            (Some(Open::Graph), b"edge") => {
                self.document.directed |=
                    attribute(tag, "directed")?.is_some_and(|flag| flag == "true");
                // A weight among these is against the schema, but seen.
                let mut attributes = Vec::new();
                for found in tag.attributes().with_checks(false) {
                    let found = found.map_err(not_xml)?;
                    let name = String::from_utf8_lossy(found.key.as_ref());
                    if !["source", "target", "directed", "sourceport", "targetport"]
                        .contains(&&*name)
                    {
                        let text =
                            found.normalized_value(XmlVersion::Implicit1_0).map_err(not_xml)?;
                        attributes.push([name, text].map(Cow::into_owned));
                    }
                }
                let ends = [required("source")?, required("target")?];
                Open::Edge { ends, attributes, line, has_caption: false }
            }
            (Some(Open::Graph), b"hyperedge") => {
                return Err(ReadError::unsupported(
                    "hyperedges are not supported; an edge has two ends",
                ));
            }
            (Some(Open::Root | Open::Node { .. } | Open::Edge { .. }), b"node" | b"edge")
            | (Some(Open::Graph), b"graph") => {
                refuse!(
                    "a <graph> belongs in <graphml>, a <node> or an <edge>, and nodes and edges in a <graph>"
                );
            }
            (Some(Open::Node { .. } | Open::Edge { .. }), b"data") => {
                let key = required("key")?;
                value(self.keys.get(&key).unwrap_or(&key))
            }
            (_, b"NodeLabel" | b"EdgeLabel" | b"Label.Text") => Open::Caption(String::new()),
            (_, b"Label") => Open::Caption(attribute(tag, "Text")?.unwrap_or_default()),
            (_, b"Geometry") => {
                if let Some(Open::Node { node, .. }) = owner(&mut self.open) {
                    for (axis, name) in ["x", "y"].into_iter().enumerate() {
                        node.place_on_screen(axis, &attribute(tag, name)?.unwrap_or_default());
                    }
                }
                Open::Other
            }
            _ => Open::Other,
        };
        self.open.try_reserve(1)?;
        self.open.push(opened);
        Ok(())
    }

    fn text<'t>(&mut self, piece: impl FnOnce() -> Result<Cow<'t, str>>) -> Result<()> {
        if let Some(Open::Value { text, .. } | Open::Caption(text)) = self.open.last_mut() {
            text.push_str(&piece()?);
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Open::Node { id, node, line, .. }) => self.document.add_node(&id, node, line)?,
            Some(Open::Caption(text)) if !text.trim().is_empty() => match owner(&mut self.open) {
                Some(Open::Node { node, has_caption: seen @ false, .. }) => {
                    *seen = true;
                    self.document.describe(node, "label", &text);
                }
                Some(Open::Edge { attributes, has_caption: seen @ false, .. }) => {
                    *seen = true;
                    attributes.push(["label".into(), text]);
                }
                _ => {}
            },
            Some(Open::Edge { ends: [source, target], attributes, line, .. }) => {
                for [name, text] in self.defaults.iter().chain(&attributes) {
                    self.document.attributes.offer(name, text);
                }
                self.document.add_edge([&source, &target], line)?
            }
            Some(Open::Value { name, text }) => match owner(&mut self.open) {
                Some(Open::Node { node, .. }) if !text.trim().is_empty() => {
                    self.document.describe(node, &name, &text)
                }
                Some(Open::Edge { attributes, .. }) => {
                    attributes.try_reserve(1)?;
                    attributes.push([name, text]);
                }
                Some(Open::Key { scope, .. }) => {
                    let wanted = self.options.vertex_weight.as_ref();
                    if ["node", "all"].contains(&&**scope)
                        && wanted.is_some_and(|wanted| wanted.eq_ignore_ascii_case(&name))
                    {
                        self.node_default = Some([name.clone(), text.clone()]);
                    }
                    let is_for_edges = ["edge", "all"].contains(&&**scope);
                    if is_for_edges {
                        self.document.attributes.mention(&name, &text);
                    }
                    if is_for_edges && self.document.attributes.wants(&name) {
                        self.defaults.retain(|[other, _]| *other != name);
                        self.defaults.push([name, text]);
                    }
                }
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }
}

/// The element that a value within the `open` ones belongs to.
fn owner(open: &mut [Open]) -> Option<&mut Open> {
    open.iter_mut()
        .rfind(|open| !matches!(open, Open::Value { .. } | Open::Caption(_) | Open::Other))
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(name).map_err(not_xml)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(not_xml)?.into_owned()))
}

fn resolve(reference: &BytesRef) -> Result<Cow<'static, str>> {
    if let Some(character) = reference.resolve_char_ref().map_err(not_xml)? {
        return Ok(character.to_string().into());
    }
    let name = reference.decode().map_err(not_xml)?;
    let text = resolve_predefined_entity(&name).map(Cow::from);
    text.ok_or_else(|| not_xml(format!("the entity {} is unknown", quote(&name))))
}

fn not_xml(cause: impl Display) -> ReadError {
    malformed!("the XML is broken or truncated: {cause:.200}", cause = cause.to_string())
}
