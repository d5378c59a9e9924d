//! Graphs, from lists and from files, and the readers' rules for the tables beside them.

use std::fs::File;
use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;

use bondlp::read::{Group, Note, Noted, rules};
use bondlp::{GraphBuilder, Id};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::errors::{InputError, OrRaise, os_error};
use crate::numbers::{decimal, id, indices, is_gap};
use crate::{reading, spelling, worker};

/// The labels, the two ends and the weight of each edge, and the positions.
type Arguments<'a> = (Vec<&'a str>, Vec<usize>, Vec<usize>, Vec<String>, Vec<[f64; 2]>);

/// The name and the vertices of each group or part, and the notes.
type Groups = (Vec<(String, Vec<usize>)>, Vec<String>);

fn groups_of(groups: Noted<Vec<Group>>) -> Groups {
    let members = groups.value.into_iter().map(|group| (group.name, indices(group.vertices)));
    (members.collect(), spelling::worded(&groups.notes))
}

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Graph(pub Arc<bondlp::Graph>);

#[pymethods]
impl Graph {
    #[new]
    fn new(
        nodes: &Bound<'_, PyList>,
        tails: Vec<u32>,
        heads: Vec<u32>,
        weights: &Bound<'_, PyList>,
        positions: Vec<[f64; 2]>,
    ) -> PyResult<Self> {
        let unknown = |error: bondlp::UnknownVertex| InputError::new_err(error.to_string());
        let mut builder = GraphBuilder::default();
        for node in nodes {
            builder.new_vertex(&node.str()?.to_string_lossy());
        }
        for (vertex, position) in (0..).zip(positions) {
            builder.place(id(vertex), position).map_err(unknown)?;
        }
        let node = |index| {
            nodes.get_item(index as usize).map(|node| format!("{node:?}")).unwrap_or_default()
        };
        for ((u, v), weight) in tails.into_iter().zip(heads).zip(weights) {
            let weight =
                decimal(&weight, || format!("the weight of the edge ({}, {})", node(u), node(v)))?;
            builder.edge_between(id(u), id(v), weight).map_err(unknown)?;
        }
        Ok(Self(builder.build().into()))
    }

    /// The graph under the readers' rules for directions and signs, with the edges that it keeps.
    fn undirected(
        &self,
        py: Python<'_>,
        rules: &Bound<'_, PyDict>,
    ) -> PyResult<(Self, Vec<usize>, Vec<String>)> {
        let (graph, options) = (self.0.clone(), reading::options(rules)?);
        worker::run(py, move |_| {
            let (mut loaded, kept) = bondlp::read::undirected(&graph, &options).or_raise()?;
            // Only the caller knows whether the source is directed, or merely a list.
            loaded.notes.retain(|note| *note != Note::Directed);
            Ok((Self(loaded.graph.into()), indices(kept), spelling::worded(&loaded.notes)))
        })
    }

    /// For pickle: the arguments of `new`.
    fn __getnewargs__(&self) -> Arguments<'_> {
        let (tails, heads) = self.ends().into_iter().map(|[u, v]| (u, v)).unzip();
        let positions = self.0.vertices().map(|vertex| self.0.position(vertex));
        let is_placed = positions.clone().any(|position| position.is_some());
        let positions = positions.filter(|_| is_placed).map(|at| at.unwrap_or([f64::NAN; 2]));
        (self.labels(), tails, heads, self.weights(), positions.collect())
    }

    fn labels(&self) -> Vec<&str> {
        self.0.vertices().map(|vertex| self.0.label(vertex)).collect()
    }

    fn edge_labels(&self) -> Vec<Option<&str>> {
        self.0.edges().map(|edge| self.0.edge_label(edge)).collect()
    }

    fn edge_rows(&self) -> Vec<usize> {
        self.0.edges().filter_map(|edge| self.0.edge_row(edge)).collect()
    }

    fn ends(&self) -> Vec<[usize; 2]> {
        self.0.edges().map(|edge| self.0.ends(edge).map(Id::index)).collect()
    }

    fn weights(&self) -> Vec<String> {
        self.0.edges().map(|edge| self.0.weight(edge).to_string()).collect()
    }

    /// The vertices outside the largest component.
    fn strays(&self) -> Vec<usize> {
        indices(self.0.strays())
    }

    fn notes_for_minimum(&self) -> Vec<String> {
        spelling::worded(rules::note_for_minimum(&self.0).as_slice())
    }

    /// The groups in the CSV text of a table.
    fn groups_in(
        &self,
        table: String,
        parts: usize,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Groups> {
        let (table, options) = (Cursor::new(table), reading::options(options)?);
        bondlp::read::groups_with_notes(table, "groups=", &self.0, parts, &options)
            .map(groups_of)
            .or_raise()
    }

    /// The parts of a plan, in the bytes of a table.
    fn plan_in(
        &self,
        table: Vec<u8>,
        parts: usize,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Groups> {
        let (table, options) = (Cursor::new(table), reading::options(options)?);
        let plan = bondlp::read::plan(table, "plan=", &self.0, parts, &options).or_raise()?;
        let parts =
            plan.value.parts().iter().map(|(name, all)| (name.clone(), indices(all.clone())));
        Ok((parts.collect(), spelling::worded(&plan.notes)))
    }

    /// The vertices' weights in the CSV text of a table, and the notes.
    fn weights_in(
        &self,
        table: String,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<(Vec<String>, Vec<String>)> {
        let (table, options) = (Cursor::new(table), reading::options(options)?);
        let weights =
            bondlp::read::vertex_weights_with_notes(table, "vertex_weights=", &self.0, &options)
                .or_raise()?;
        Ok((
            weights.value.iter().map(ToString::to_string).collect(),
            spelling::worded(&weights.notes),
        ))
    }

    /// The groups that pairs of a vertex and its group's name make.
    #[staticmethod]
    fn groups(
        rows: Vec<(u32, String)>,
        parts: usize,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Groups> {
        let rows = rows.iter().map(|(vertex, name)| (id(*vertex), name.as_str()));
        rules::groups(rows, "groups=", parts, &reading::options(options)?).map(groups_of).or_raise()
    }

    /// The places of the values that are missing.
    #[staticmethod]
    fn gaps(values: &Bound<'_, PyList>) -> Vec<usize> {
        values
            .iter()
            .enumerate()
            .filter(|(_, value)| is_gap(value))
            .map(|(place, _)| place)
            .collect()
    }

    #[staticmethod]
    fn check_labels(labels: &Bound<'_, PyList>, is_table: bool) -> PyResult<Vec<String>> {
        let labels = labels.iter().map(|label| Ok(label.str()?.to_string_lossy().into_owned()));
        let labels = labels.collect::<PyResult<Vec<_>>>()?;
        Ok(spelling::worded(&rules::check_labels(&labels, "the table", is_table).or_raise()?))
    }

    #[staticmethod]
    fn column(names: Vec<String>, name: &str) -> Option<usize> {
        rules::column(names, name)
    }

    #[staticmethod]
    fn end_columns(names: Vec<String>) -> Option<[usize; 2]> {
        rules::end_columns(names)
    }

    #[staticmethod]
    fn status_column(names: Vec<String>) -> Option<usize> {
        rules::status_column(names)
    }

    /// The places of the cells of that column which say no.
    #[staticmethod]
    fn out_of_service(cells: Vec<String>) -> Vec<usize> {
        (0..cells.len()).filter(|&place| rules::is_off(&cells[place])).collect()
    }

    #[staticmethod]
    fn position_attributes(names: Vec<String>) -> Vec<[usize; 2]> {
        rules::position_attributes(&names)
    }

    #[staticmethod]
    fn notes_for_balance(attributes: Vec<String>) -> Vec<String> {
        spelling::worded(rules::note_for_balance(&attributes).as_slice())
    }
}

/// The graph, the weights of its vertices, and the notes: on reading, on seeking its lightest bond,
/// and on a balance. Then whether the file lists edges alone, and how many vertices it cannot name.
type ReadFields = (Graph, Option<Vec<String>>, [Vec<String>; 3], bool, usize);

#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    path: PathBuf,
    options: &Bound<'_, PyDict>,
) -> PyResult<ReadFields> {
    let options = reading::options(options)?;
    worker::run(py, move |_| {
        let file = File::open(&path).map_err(|error| os_error(error, &path))?;
        let name = path.to_string_lossy();
        let loaded = bondlp::read::open(file, &name, &options)
            .and_then(|graphs| graphs.only())
            .or_raise()?;
        let worded = |notes: &[Note]| {
            spelling::worded(notes).iter().map(|note| format!("{name}: {note}")).collect()
        };
        let (for_minimum, for_balance) = (loaded.note_for_minimum(), loaded.note_for_balance());
        let notes = [&loaded.notes, for_minimum.as_slice(), for_balance.as_slice()].map(worded);
        let weights =
            loaded.vertex_weights.map(|all| all.iter().map(ToString::to_string).collect());
        Ok((
            Graph(loaded.graph.into()),
            weights,
            notes,
            loaded.is_edge_list,
            loaded.unnamed_vertices,
        ))
    })
}
