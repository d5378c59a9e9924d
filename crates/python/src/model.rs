//! Models, with their starts and certificates.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bondlp::model::{self, Sense};
use bondlp::{
    BondModel, BuildOptions, Construction, Format, Id, PartitionModel, PartitionProblem, Problem,
    StartFormat, WriteOptions,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::Arrays;
use crate::bonds::Bond;
use crate::effort::Effort;
use crate::errors::{InputError, OrRaise, one_of};
use crate::numbers::id;
use crate::{certificate, worker, writing};

#[derive(Clone)]
#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Model(Source);

#[derive(Clone)]
enum Source {
    Graph(Arc<OfGraph>),
    Parts(Arc<OfPartition>),
    Operators(Arc<model::Model>),
}

struct OfGraph {
    problem: Arc<Problem>,
    options: BuildOptions,
    built: BondModel,
}

struct OfPartition {
    problem: Arc<PartitionProblem>,
    built: PartitionModel,
}

pub(crate) fn build_options(construction: &str) -> PyResult<BuildOptions> {
    let mut options = BuildOptions::default();
    options.construction =
        one_of("construction", construction, Construction::ALL, Construction::name)?;
    Ok(options)
}

impl Model {
    pub(crate) fn build(problem: &Arc<Problem>, mut options: BuildOptions) -> PyResult<Self> {
        let built = bondlp::build(problem, &options).or_raise()?;
        // A certificate must be of this model, and not of another that `auto` would choose for it.
        options.construction = built.construction();
        Ok(Self(Source::Graph(OfGraph { problem: problem.clone(), options, built }.into())))
    }

    pub(crate) fn of_partition(
        problem: &Arc<PartitionProblem>,
        options: &BuildOptions,
    ) -> PyResult<Self> {
        let built = bondlp::build_partition(problem, options).or_raise()?;
        Ok(Self(Source::Parts(OfPartition { problem: problem.clone(), built }.into())))
    }

    pub(crate) fn plain(model: model::Model) -> Self {
        Self(Source::Operators(model.into()))
    }

    pub(crate) fn rows(&self) -> &model::Model {
        match &self.0 {
            Source::Graph(source) => source.built.model(),
            Source::Parts(source) => source.built.model(),
            Source::Operators(model) => model,
        }
    }

    fn of_graph(&self) -> PyResult<Arc<OfGraph>> {
        match &self.0 {
            Source::Graph(source) => Ok(source.clone()),
            _ => Err(InputError::new_err("this is not the model of a graph's bonds")),
        }
    }
}

#[pymethods]
impl Model {
    #[getter]
    fn minimize(&self) -> bool {
        self.rows().sense() == Sense::Minimize
    }

    #[getter]
    fn row_count(&self) -> usize {
        self.rows().row_count()
    }

    #[getter]
    fn column_count(&self) -> usize {
        self.rows().column_count()
    }

    #[getter]
    fn nonzero_count(&self) -> usize {
        self.rows().nonzero_count()
    }

    #[getter]
    fn integer_count(&self) -> usize {
        self.rows().integer_count()
    }

    #[getter]
    fn wide_skeleton_count(&self) -> PyResult<usize> {
        Ok(self.of_graph()?.built.wide_skeletons().len())
    }

    #[getter]
    fn construction(&self) -> PyResult<&'static str> {
        Ok(self.of_graph()?.built.construction().name())
    }

    #[getter]
    fn reason(&self) -> PyResult<String> {
        Ok(self.of_graph()?.built.choice().to_string())
    }

    fn side_column(&self, vertex: u32) -> PyResult<Option<usize>> {
        Ok(self.of_graph()?.built.side_column(id(vertex)).map(Id::index))
    }

    fn part_column(&self, vertex: u32, part: usize) -> Option<usize> {
        let Source::Parts(source) = &self.0 else { return None };
        source.built.part_column(id(vertex), part).map(Id::index)
    }

    fn column_names(&self) -> Vec<String> {
        self.rows().columns().map(|(_, column)| column.name.to_string()).collect()
    }

    fn weight_warnings(&self, py: Python<'_>) -> Vec<String> {
        let of_edges = py.detach(|| bondlp::weight_warnings(self.rows()));
        let of_vertices = match &self.0 {
            Source::Graph(source) => source.built.balance_warning(),
            Source::Parts(source) => source.built.balance_warning(),
            Source::Operators(_) => None,
        };
        of_edges
            .iter()
            .map(ToString::to_string)
            .chain(of_vertices.map(|why| why.to_string()))
            .collect()
    }

    fn arrays<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let model = self.clone();
        worker::run(py, move |_| Arrays::of_model(model.rows()))?.into_dict(py)
    }

    fn start<'py>(&self, py: Python<'py>, effort: Effort) -> PyResult<Bound<'py, PyDict>> {
        let model = self.clone();
        let arrays = worker::run(py, move |cancel| {
            let options = &effort.options(cancel);
            if let Source::Parts(source) = &model.0 {
                let best = bondlp::partition(&source.problem, options).or_raise()?;
                let values = source.built.lift(&source.problem, &best.partition);
                return Ok(Arrays::of_start(&values, None));
            }
            let OfGraph { problem, built, .. } = &*model.of_graph()?;
            let start = bondlp::start(problem, built, options).or_raise()?;
            Ok(Arrays::of_start(&start.values, start.basis.as_ref()))
        });
        arrays?.into_dict(py)
    }

    fn certify(&self, py: Python<'_>, file: Option<PathBuf>) -> PyResult<Bond> {
        let source = self.of_graph()?;
        worker::run(py, move |cancel| {
            // It builds the model anew, and holds its text and the sums of its rows and columns.
            bondlp::Memory::require(source.built.model().nonzero_count(), 120).or_raise()?;
            let mut options = source.options.clone();
            options.cancel = cancel.clone();
            let bond = certificate::certify(&source.problem, options, file)?;
            Ok(Bond::new(&source.problem, bond))
        })
    }

    fn multipliers(&self, py: Python<'_>) -> PyResult<(Vec<String>, String)> {
        let source = self.of_graph()?;
        worker::run(py, move |_| certificate::multipliers(&source.problem, &source.built))
    }

    fn write_certificate(&self, py: Python<'_>, paths: [PathBuf; 2]) -> PyResult<()> {
        let source = self.of_graph()?;
        worker::run(py, move |cancel| {
            let certificate = bondlp::certificate(&source.problem, &source.built).or_raise()?;
            writing::write(paths.each_ref().map(Path::new), cancel, |out| {
                bondlp::write_certificate(source.built.model(), &certificate, out)
            })
        })
    }

    /// Returns the warnings.
    fn write(&self, py: Python<'_>, draft: PathBuf, manner: Manner) -> PyResult<Vec<String>> {
        let (format, options) = manner.settings()?;
        let mut notes = if format == Format::Ine { Vec::new() } else { self.weight_warnings(py) };
        if bondlp::negates_objective(self.rows(), format, &options) {
            notes.push(NEGATED.into());
        }
        let model = self.clone();
        worker::run(py, move |cancel| {
            writing::write([&draft, &manner.0], cancel, |out| {
                bondlp::write(model.rows(), format, &options, out)
            })?;
            Ok(notes)
        })
    }

    /// `manner` is that of the model's file. Returns the warnings.
    fn write_start(
        &self,
        py: Python<'_>,
        paths: [PathBuf; 2],
        solver: &str,
        manner: Manner,
        effort: Effort,
    ) -> PyResult<Vec<String>> {
        let (format, options) = manner.settings()?;
        if format == Format::Ine {
            return Err(InputError::new_err("an .ine file has no objective, and so no start="));
        }
        let solver = one_of("solver", solver, StartFormat::ALL, StartFormat::name)?;
        let model = self.clone();
        worker::run(py, move |cancel| {
            let (rows, search) = (model.rows(), &effort.options(cancel));
            let paths = paths.each_ref().map(Path::new);
            let (weight, is_optimal) = if let Source::Parts(source) = &model.0 {
                let best = bondlp::partition(&source.problem, search).or_raise()?;
                let values = source.built.lift(&source.problem, &best.partition);
                writing::write(paths, cancel, |out| {
                    bondlp::write_start_values(rows, &values, solver, format, &options, out)
                })?;
                (best.partition.weight(), best.optimal)
            } else {
                let OfGraph { problem, built, .. } = &*model.of_graph()?;
                let start = bondlp::start(problem, built, search).or_raise()?;
                writing::write(paths, cancel, |out| {
                    bondlp::write_start(rows, &start, solver, format, &options, out)
                })?;
                (start.bond.weight(), start.optimal)
            };
            let is_negated = bondlp::negates_objective(rows, format, &options);
            let is_overrated = !is_optimal && solver.overrates(rows, weight, is_negated);
            Ok(Vec::from_iter(is_overrated.then(|| OVERRATED.into())))
        })
    }
}

const OVERRATED: &str = "CBC takes the weight of this start with the wrong sign, and would call it \
                         optimal; write the model as .mps, without objsense=";
const NEGATED: &str =
    "the file minimises the negated weights, so a solver reports minus the optimum; see objsense=";

/// The name of a model's file, its format if that is given, and whether it has `OBJSENSE`.
#[derive(FromPyObject)]
struct Manner(PathBuf, Option<String>, bool);

impl Manner {
    fn settings(&self) -> PyResult<(Format, WriteOptions)> {
        let format = match &self.1 {
            Some(format) => one_of("format", format, Format::ALL, Format::name)?,
            None => Format::from_path(&self.0).unwrap_or_default(),
        };
        let mut options = WriteOptions::default();
        options.objsense = self.2;
        Ok((format, options))
    }
}
