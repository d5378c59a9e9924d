//! What a picture shows.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

/// Labels that mean something to XML or to Graphviz.
pub(crate) const AWKWARD: [&str; 6] =
    ["</text><a>", "R&amp;D", "say \"hi\"", "back\\N\\", "東京 ]]>", "a -- b;}"];

#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) name: String,
    pub(crate) attributes: BTreeMap<String, String>,
    /// Its own text, or for a shape the tip of its group.
    pub(crate) text: String,
}

impl Element {
    pub(crate) fn number(&self, attribute: &str) -> f64 {
        self.attributes[attribute].parse().unwrap()
    }

    pub(crate) fn centre(&self) -> [f64; 2] {
        [("x", "width"), ("y", "height")]
            .map(|(at, size)| self.number(at) + self.number(size) / 2.0)
    }
}

/// The elements with this name, of a file that must be well-formed.
pub(crate) fn elements(svg: &str, name: &str) -> Vec<Element> {
    let mut reader = Reader::from_str(svg);
    let (mut found, mut tip) = (Vec::new(), String::new());
    let string = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    loop {
        let tag = match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::End(_) => {
                tip.clear();
                continue;
            }
            Event::Eof => break,
            _ => continue,
        };
        let attributes = tag.attributes().map(Result::unwrap);
        let attributes = attributes.map(|a| (string(a.key.as_ref()), string(&a.value))).collect();
        let mut element =
            Element { name: string(tag.name().as_ref()), attributes, text: tip.clone() };
        if let "text" | "title" = element.name.as_str() {
            let span = reader.read_to_end(tag.name()).unwrap();
            element.text = unescape(&svg[span.start as usize..span.end as usize]).unwrap().into();
        }
        if element.name == "title" && !found.is_empty() {
            tip.clone_from(&element.text);
        }
        found.push(element);
    }
    found.retain(|element| element.name == name);
    found
}

pub(crate) fn texts(svg: &str) -> Vec<String> {
    elements(svg, "text").into_iter().map(|element| element.text).collect()
}

/// Checks that the boxes lie inside the picture and apart from each other.
pub(crate) fn assert_boxes_apart(svg: &str) {
    let rectangles = elements(svg, "rect");
    let (page, boxes) = rectangles.split_first().unwrap();
    let boxes: Vec<_> = boxes.iter().filter(|shape| shape.attributes["stroke"] != "none").collect();
    let extent = |shape: &Element| {
        [("x", "width"), ("y", "height")]
            .map(|(at, size)| (shape.number(at), shape.number(at) + shape.number(size)))
    };
    let extents: Vec<_> = boxes.iter().map(|shape| extent(shape)).collect();
    for (done, a) in extents.iter().enumerate() {
        assert!(a.iter().zip(extent(page)).all(|(a, page)| page.0 < a.0 && a.1 < page.1));
        for b in &extents[..done] {
            assert!(a.iter().zip(b).any(|(a, b)| a.1 < b.0 || b.1 < a.0), "{a:?} overlaps {b:?}");
        }
    }
}

/// The SVG that Graphviz makes of a DOT file.
pub(crate) fn through_graphviz(dot: &str) -> String {
    let mut command = Command::new("dot");
    command.arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("Graphviz is installed");
    child.stdin.take().unwrap().write_all(dot.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{dot}");
    String::from_utf8(output.stdout).unwrap()
}
