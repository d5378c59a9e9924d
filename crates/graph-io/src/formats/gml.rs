//! GML: `graph [ node [ id 1 ] edge [ source 1 target 2 ] ]`.

use std::borrow::Cow;

use html_escape::decode_html_entities;

use crate::document::{Document, Node};
use crate::draft::Draft;
use crate::error::{ReadError, Result, quote};
use crate::input::count_lines;
use crate::limits::Limit;
use crate::options::ReadOptions;
use crate::setting::Setting;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut parser = Parser { rest: text, line: 1, depth: 0, options };
    let mut document = None;
    let parsed = parser.entries(|parser, key, value| match (key, value) {
        ("graph", Value::List) if document.is_some() => {
            Err(ReadError::unsupported("a second graph; a file holds one"))
        }
        ("graph", Value::List) => parser.graph(document.insert(Document::new(options))),
        (_, value) => parser.skip(value),
    });
    parsed.map_err(|error| error.at(parser.line))?;
    document
        .ok_or_else(|| {
            malformed!("there is no `graph [ ... ]`")
                .advise("if this is not GML, see {}", &[Setting::Format(None)])
        })?
        .into_draft()
}

enum Value<'a> {
    Text(Cow<'a, str>),
    /// The opening bracket has been read.
    List,
}

struct Parser<'a> {
    rest: &'a str,
    line: u64,
    depth: usize,
    options: &'a ReadOptions,
}

impl<'a> Parser<'a> {
    fn graph(&mut self, document: &mut Document) -> Result<()> {
        self.entries(|parser, key, value| match (key, value) {
            ("node", Value::List) => parser.node(document),
            ("edge", Value::List) => parser.edge(document),
            ("directed", Value::Text(flag)) => {
                document.directed = flag != "0";
                Ok(())
            }
            (_, value) => parser.skip(value),
        })
    }

    fn node(&mut self, document: &mut Document) -> Result<()> {
        let (line, mut id, mut node) = (self.line, None, Node::default());
        let mut axes = 0..2;
        self.entries(|parser, key, value| {
            match (key, value) {
                ("id", Value::Text(text)) => set_once(&mut id, text, key)?,
                ("isGroup", Value::Text(flag)) => node.is_group = flag != "0",
                // networkx writes a pair as the same key twice.
                ("pos", Value::Text(text)) if !text.contains([',', ' ']) => {
                    axes.next().into_iter().for_each(|axis| node.place(axis, &text));
                }
                (_, Value::Text(text)) => document.describe(&mut node, key, &text),
                ("graphics", Value::List) => parser.texts(|key, text| {
                    if key == "x" || key == "y" {
                        node.place(usize::from(key == "y"), text);
                    }
                })?,
                ("LabelGraphics", list) => parser.skip(list)?,
                (outer, Value::List) => parser.texts(|key, text| {
                    document.describe(&mut node, &format!("{outer:.64}.{key}"), text);
                })?,
            }
            Ok(())
        })?;
        let id = id.ok_or_else(|| malformed!("a node has no id").at(line))?;
        document.add_node(&id, node, line)
    }

    fn edge(&mut self, document: &mut Document) -> Result<()> {
        let (line, mut source, mut target) = (self.line, None, None);
        self.entries(|parser, key, value| match (key, value) {
            ("source", Value::Text(text)) => set_once(&mut source, text, key),
            ("target", Value::Text(text)) => set_once(&mut target, text, key),
            (_, Value::Text(text)) => {
                document.attributes.offer(key, &text);
                Ok(())
            }
            ("graphics", list) => parser.skip(list),
            ("LabelGraphics", _) => parser.texts(|key, text| {
                if key == "text" {
                    document.attributes.offer("label", text);
                }
            }),
            (outer, _) => {
                document.attributes.offer(outer, "[ ... ]");
                parser.texts(|key, text| {
                    document.attributes.offer(&format!("{outer:.64}.{key}"), text)
                })
            }
        })?;
        let ends = source
            .zip(target)
            .ok_or_else(|| malformed!("an edge lacks its source or its target").at(line))?;
        document.add_edge([&ends.0, &ends.1], line)
    }

    /// Visits the entries of the list in hand. `visit` must read or skip each inner list.
    fn entries(
        &mut self,
        mut visit: impl FnMut(&mut Self, &'a str, Value<'a>) -> Result<()>,
    ) -> Result<()> {
        while let Some((key, value)) = self.entry()? {
            visit(self, key, value)?;
        }
        Ok(())
    }

    /// Visits those entries of the list in hand that are no lists.
    fn texts(&mut self, mut visit: impl FnMut(&str, &str)) -> Result<()> {
        self.entries(|parser, key, value| {
            if let Value::Text(text) = &value {
                visit(key, text);
            }
            parser.skip(value)
        })
    }

    fn skip(&mut self, value: Value) -> Result<()> {
        let outside = self.depth - usize::from(matches!(value, Value::List));
        while self.depth > outside {
            self.entry()?;
        }
        Ok(())
    }

    /// The next key and value, or nothing at the end of a list or of the file.
    fn entry(&mut self) -> Result<Option<(&'a str, Value<'a>)>> {
        let truncated =
            || malformed!("the file ends before its lists are closed; it may be truncated");
        let key = match self.token()? {
            None if self.depth == 0 => return Ok(None),
            None => return Err(truncated()),
            Some("]") if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            Some(key) if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                key
            }
            Some(other) => {
                refuse!("{} stands where a GML key should", quote(other));
            }
        };
        let value = match self.token()?.ok_or_else(truncated)? {
            "]" => refuse!("{} has no value", quote(key)),
            "[" => {
                self.depth += 1;
                self.options.limits.check(Limit::Nesting, self.depth)?;
                Value::List
            }
            word => Value::Text(match word.strip_prefix('"') {
                // A bare `&` is against the rules and common, so it stays.
                Some(inside) => decode_html_entities(&inside[..inside.len() - 1]),
                None => word.into(),
            }),
        };
        Ok(Some((key, value)))
    }

    /// A bracket, a word, or a string with its quotes.
    fn token(&mut self) -> Result<Option<&'a str>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.bytes().next() {
                None => return Ok(None),
                Some(b'#') => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                Some(b'[' | b']') => 1,
                Some(b'"') => {
                    2 + self.rest[1..].find('"').ok_or_else(|| {
                        malformed!("a quote is not closed; the file may be truncated")
                    })?
                }
                Some(_) => {
                    let ends_word =
                        |byte: u8| byte.is_ascii_whitespace() || b"[]\"".contains(&byte);
                    self.rest.bytes().position(ends_word).unwrap_or(self.rest.len())
                }
            };
            return Ok(Some(self.take(length)));
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += count_lines(taken);
        taken
    }
}

fn set_once<T>(slot: &mut Option<T>, value: T, key: &str) -> Result<()> {
    match slot.replace(value) {
        None => Ok(()),
        Some(_) => Err(malformed!("{} is given twice", quote(key))),
    }
}
