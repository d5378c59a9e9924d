//! A graph with its bond or its parts: what each vertex and link is, and how that looks in either
//! format.

mod dot;
mod palette;
mod svg;

use std::time::Duration;

use bondlp_basics::{Decimal, Id, IdVec, Meter};
use bondlp_graph::{Bond, Graph, LinkId, Partition, PartitionProblem, Problem, Review, VertexId};

use crate::canvas::{INK, Paint, Pen};
use crate::geometry::point;
use crate::layout::{self, Points};
use crate::text::{self, counted};
use crate::{DrawOptions, Format, TooLarge};
use palette::Palette;

/// With more vertices, a graph that has positions is a map: labels would push them out of place.
const MAX_LABELLED: usize = 200;
const LABEL_LETTERS: usize = 20;
const VERTEX_HEIGHT: f64 = 24.0;
/// In a graph with more links, weights would hide the picture.
const MAX_WEIGHTS_SHOWN: usize = 60;

/// Draws a problem's graph, and a bond of that problem if there is one.
///
/// The sides differ in hue, lightness and shape: orange squares for [`Bond::side`], blue circles
/// for the other. Cut links are thick and black, and non-edges are dashed.
///
/// # Errors
/// If the graph is too large for the format, or for the time.
pub fn draw_graph(
    problem: &Problem,
    bond: Option<&Bond>,
    format: Format,
    options: &DrawOptions,
) -> Result<String, TooLarge> {
    let mut scene = Scene::new(problem.graph(), 2, options, "on neither side");
    if let Some(bond) = bond.filter(|bond| !bond.side().is_empty()) {
        let [own, other] =
            bond.side_weights().map(|weight| problem.weighs_sides().then_some(weight));
        let [first, second] = bond.side_names(problem).map(|name| name.map(side_title));
        scene.add_part(first.as_deref().unwrap_or("one side"), bond.side(), own, "");
        scene.add_part(
            second.as_deref().unwrap_or("other side"),
            &bond.other_side(problem),
            other,
            "",
        );
    }
    scene.draw(format)
}

/// As [`draw_graph`], with a colour for each part.
///
/// # Errors
/// If the graph is too large for the format, or for the time.
pub fn draw_partition(
    problem: &PartitionProblem,
    partition: &Partition,
    format: Format,
    options: &DrawOptions,
) -> Result<String, TooLarge> {
    draw_review(problem.graph(), &partition.review(problem), format, options)
}

/// As [`draw_partition`], for any plan of `graph`. The legend says which parts are in pieces, and by
/// how much they are too light or too heavy.
///
/// # Errors
/// If the graph is too large for the format, or for the time.
pub fn draw_review(
    graph: &Graph,
    review: &Review,
    format: Format,
    options: &DrawOptions,
) -> Result<String, TooLarge> {
    let mut scene = Scene::new(graph, review.parts.len(), options, "in no part");
    for (place, part) in review.parts.iter().enumerate() {
        let title = review.title(place, |name| text::shortened(name, LABEL_LETTERS));
        let side = if part.excess.is_negative() { "light" } else { "heavy" };
        let flaws = [
            (!part.excess.is_zero()).then(|| format!(", {} too {side}", part.excess.abs())),
            (part.pieces > 1).then(|| format!(", in {} pieces", part.pieces)),
        ];
        let (weight, flaws) =
            (review.weighs_parts.then_some(part.weight), flaws.into_iter().flatten());
        scene.add_part(
            &format!("part {title}"),
            &part.vertices,
            weight,
            &flaws.collect::<String>(),
        );
    }
    scene.draw(format)
}

fn side_title(name: &str) -> String {
    format!("side {}", text::shortened(name, LABEL_LETTERS))
}

fn cut_pen(dashed: bool) -> Pen<'static> {
    Pen { colour: INK, width: 3.5, dashed }
}

fn uncut_pen(paint: Paint<'_>, dashed: bool) -> Pen<'_> {
    Pen { colour: paint.outline, width: 1.4, dashed }
}

struct Scene<'a> {
    graph: &'a Graph,
    options: &'a DrawOptions,
    meter: Meter,
    palette: Palette,
    /// Each vertex's side or part. It has none without a bond, or if that lies in another component.
    parts: IdVec<VertexId, Option<usize>>,
    /// What the legend says of each part, and of the vertices in none.
    captions: Vec<String>,
    in_no_part: &'static str,
    shows_weights: bool,
}

impl<'a> Scene<'a> {
    fn new(
        graph: &'a Graph,
        parts: usize,
        options: &'a DrawOptions,
        in_no_part: &'static str,
    ) -> Self {
        Self {
            graph,
            options,
            meter: Meter::new(options.time_limit.unwrap_or(Duration::MAX), &options.cancel),
            palette: Palette::of(parts),
            parts: IdVec::filled(graph.vertex_count(), None),
            captions: Vec::new(),
            in_no_part,
            shows_weights: graph.link_count() <= MAX_WEIGHTS_SHOWN
                && graph.edges().any(|edge| graph.weight(edge) != Decimal::ONE),
        }
    }

    fn add_part(
        &mut self,
        name: &str,
        vertices: &[VertexId],
        weight: Option<Decimal>,
        flaws: &str,
    ) {
        vertices.iter().for_each(|&vertex| self.parts[vertex] = Some(self.captions.len()));
        let weight = weight.map(|weight| format!(", weight {weight}")).unwrap_or_default();
        self.captions.push(format!(
            "{name} ({}{weight}{flaws})",
            counted(vertices.len(), "vertex", "vertices")
        ));
    }

    fn draw(&self, format: Format) -> Result<String, TooLarge> {
        if self.is_map() { format.admits(self.graph) } else { format.admits_layout(self.graph) }?;
        let picture = match format {
            Format::Svg => svg::draw(self),
            Format::Dot => dot::draw(self),
        };
        if self.meter.has_expired() { Err(TooLarge::new(self.graph, true)) } else { Ok(picture) }
    }

    fn uses_positions(&self) -> bool {
        !self.options.ignore_positions && layout::has_positions(self.graph)
    }

    fn is_map(&self) -> bool {
        self.graph.vertex_count() > MAX_LABELLED && self.uses_positions()
    }

    fn is_cut(&self, link: LinkId) -> bool {
        let [u, v] = self.graph.ends(link);
        self.parts[u] != self.parts[v]
    }

    fn paint(&self, vertex: VertexId) -> Paint<'_> {
        self.palette.paint(self.parts[vertex])
    }

    fn pen(&self, link: LinkId) -> Pen<'_> {
        let (dashed, [u, _]) = (!self.graph.is_edge(link), self.graph.ends(link));
        if self.is_cut(link) { cut_pen(dashed) } else { uncut_pen(self.paint(u), dashed) }
    }

    fn label(&self, vertex: VertexId) -> String {
        text::shortened(self.graph.label(vertex), LABEL_LETTERS)
    }

    /// What the pointer shows over a link.
    fn tip(&self, link: LinkId) -> String {
        let [u, v] = self.graph.ends(link).map(|end| self.label(end));
        format!("x{}: {u} – {v}, weight {}", link.number(), self.graph.weight(link))
    }

    /// The size of each vertex's box.
    fn sizes(&self) -> Points {
        let width = |vertex| match text::width(&self.label(vertex)) {
            narrow if narrow < VERTEX_HEIGHT => VERTEX_HEIGHT.max(narrow + 4.0),
            wide => wide + 12.0,
        };
        self.graph.vertices().map(|vertex| point(width(vertex), VERTEX_HEIGHT)).collect()
    }

    /// The room wanted between two linked vertices.
    fn gap(&self) -> f64 {
        if self.graph.link_count() <= MAX_WEIGHTS_SHOWN { 70.0 } else { 40.0 }
    }

    /// The radius of a map's dot whose links are this long.
    fn radius(room: f64) -> f64 {
        (0.22 * room).clamp(1.1, 7.0)
    }
}
