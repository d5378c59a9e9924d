//! From the command line to problems: the graph file, the files beside it, and what is asked.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use bondlp::read::{self, Graphs, Loaded, NonEdge, Note, Noted, ReadError, ReadOptions};
use bondlp::{
    Decimal, Demand, Graph, Options, PartitionProblem, Plan, Problem, ProblemError, VertexId,
};
use itertools::Itertools;

use super::advice::{Advised, islands};
use super::progress::Progress;
use super::read_flags::ReadFlags;
use super::split_flags::SplitFlags;
use super::text::{self, shown};

/// Flatten this last, as its help headings would take in the flags after it.
#[derive(clap::Args)]
pub(crate) struct Input {
    /// A graph file, or - for standard input
    graph: PathBuf,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    split: SplitFlags,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Which bonds")]
struct ProblemFlags {
    /// Seek the heaviest bond, as is the default
    #[arg(long, conflicts_with = "minimize", hide_short_help = true)]
    maximize: bool,
    /// Seek the lightest bond
    #[arg(long)]
    minimize: bool,
    /// Count the empty cut as a bond
    #[arg(long)]
    with_empty: bool,
    /// In a disconnected graph, take the bonds of each component
    #[arg(long)]
    per_component: bool,
    /// In a disconnected graph, keep only the component with the most vertices
    #[arg(long, conflicts_with = "per_component")]
    largest_component: bool,
    /// An edge list or CSV of further edges, such as ferries, numbered after the graph's own;
    /// repeatable
    #[arg(long, value_name = "FILE")]
    more_edges: Vec<PathBuf>,
    /// An edge list or CSV of pairs that get a column and a weight (default 0), but connect nothing
    #[arg(long, value_name = "FILE")]
    non_edges: Option<PathBuf>,
    /// Only bonds that part these two vertices; repeatable
    #[arg(long, num_args = 2, value_names = ["U", "V"], allow_negative_numbers = true)]
    separate: Vec<String>,
    /// Only bonds that leave these two vertices on one side; repeatable
    #[arg(long, num_args = 2, value_names = ["U", "V"], allow_negative_numbers = true)]
    together: Vec<String>,
}

/// What is asked of one graph.
pub(crate) enum Question {
    Bond(Problem),
    Partition(PartitionProblem),
}

impl Question {
    /// All that is asked of the links.
    pub(crate) fn links(&self) -> &Problem {
        match self {
            Self::Bond(problem) => problem,
            Self::Partition(problem) => problem.links(),
        }
    }
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).with_context(|| format!("cannot read {}", path.display()))?))
}

/// What messages call a file.
pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

impl Input {
    /// What messages call the graph file.
    pub(crate) fn name(&self) -> String {
        name_of(&self.graph)
    }

    /// The files that are read, which no output may replace.
    pub(crate) fn paths(&self) -> Vec<&Path> {
        let others = self.side_paths().into_iter().flatten();
        let all = [&self.graph].into_iter().chain(&self.problem.more_edges).chain(others);
        all.map(PathBuf::as_path).collect()
    }

    fn side_paths(&self) -> [&Option<PathBuf>; 4] {
        let split = &self.split;
        [&self.problem.non_edges, &split.groups, &split.vertex_weights, &split.plan]
    }

    pub(crate) fn split(&self) -> &SplitFlags {
        &self.split
    }

    pub(crate) fn parts(&self) -> Option<usize> {
        self.split.parts
    }

    /// The one problem of a file that holds one graph. Prints the notes on it. Refuses `--parts`
    /// and conditions.
    pub(crate) fn problem(&self) -> Result<Problem> {
        let (graphs, loader) = self.open()?;
        loader.load_and_report(graphs.only()?)
    }

    /// As [`problem`](Self::problem), for a command that takes `--parts`.
    pub(crate) fn question(&self) -> Result<Question> {
        let (graphs, loader) = self.open_for_questions()?;
        loader.question_and_report(graphs.only()?)
    }

    /// The graphs, and what makes a problem of each. Refuses `--parts` and conditions.
    pub(crate) fn open(&self) -> Result<(Graphs, ProblemLoader<'_>)> {
        if self.parts().is_some() {
            bail!(
                "this command is about bonds, which have two sides; --parts goes with solve, emit, \
                 verify, decode and draw"
            );
        }
        if let Some(flag) = self.split.first_condition() {
            bail!(
                "this command takes no {flag}, which goes with solve, emit, verify, decode and draw"
            );
        }
        self.open_for_questions()
    }

    /// As [`open`](Self::open), for a command that takes `--parts`.
    pub(crate) fn open_for_questions(&self) -> Result<(Graphs, ProblemLoader<'_>)> {
        if self.paths().iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            bail!(
                "only one of the graph, --more-edges, --non-edges, --groups, --vertex-weights and \
                 --plan can come from standard input"
            );
        }
        let more_edges = self.problem.more_edges.iter().map(|path| SideFile::load(path));
        let [non_edges, groups, weights, plan] =
            self.side_paths().map(|path| path.as_deref().map(SideFile::load).transpose());
        let mut loader = ProblemLoader {
            input: self,
            more_edges: more_edges.try_collect()?,
            non_edges: non_edges?,
            groups: groups?,
            vertex_weights: weights?,
            plan: plan?,
            graph: None,
        };
        let mut options = self.split.with_reading(self.read.options());
        options.vertex_weight.take_if(|_| loader.vertex_weights.is_some());
        let is_typed = self.graph == Path::new("-") && io::stdin().is_terminal();
        let _progress = (!is_typed).then(|| Progress::start(format!("reading {}", self.name())));
        let source = match self.split.require.is_empty() {
            true => open(&self.graph)?,
            false => Box::new(loader.graph.insert(SideFile::load(&self.graph)?).source()),
        };
        Ok((read::open(source, &self.name(), &options)?, loader))
    }

    /// Reads a table of vertices and their parts.
    pub(crate) fn plan(
        &self,
        source: impl Read + Send + 'static,
        name: &str,
        graph: &Graph,
    ) -> Result<Noted<Plan>, ReadError> {
        let reading = self.split.with_reading(self.read.options());
        read::plan(source, name, graph, self.parts().unwrap_or(2), &reading)
    }
}

/// A file about the graph's vertices, which each graph of a batch reads in its own labels.
struct SideFile {
    name: String,
    content: Arc<[u8]>,
}

impl SideFile {
    fn load(path: &Path) -> Result<Self> {
        let (name, mut bytes) = (name_of(path), Vec::new());
        open(path)?.read_to_end(&mut bytes).with_context(|| format!("cannot read {name}"))?;
        Ok(Self { name, content: bytes.into() })
    }

    fn source(&self) -> io::Cursor<Arc<[u8]>> {
        io::Cursor::new(self.content.clone())
    }
}

/// Whether notes are printed. A batch leaves them out.
#[derive(Clone, Copy, PartialEq)]
enum Notes {
    Printed,
    Dropped,
}

impl Notes {
    fn on(self, file: &str, notes: &[Note]) {
        for note in notes.iter().filter(|_| self == Self::Printed) {
            text::note(format_args!("{file}: {}", note.advised()));
        }
    }
}

/// Applies the flags to a graph.
pub(crate) struct ProblemLoader<'a> {
    input: &'a Input,
    more_edges: Vec<SideFile>,
    non_edges: Option<SideFile>,
    groups: Option<SideFile>,
    vertex_weights: Option<SideFile>,
    plan: Option<SideFile>,
    /// Kept if `--require` may name its attributes.
    graph: Option<SideFile>,
}

impl ProblemLoader<'_> {
    pub(crate) fn load(&self, loaded: Loaded) -> Result<Problem> {
        self.pose(loaded, Notes::Dropped, Problem::new)
    }

    /// As [`load`](Self::load), and prints what the user should know.
    pub(crate) fn load_and_report(&self, loaded: Loaded) -> Result<Problem> {
        self.pose(loaded, Notes::Printed, Problem::new)
    }

    pub(crate) fn question(&self, loaded: Loaded) -> Result<Question> {
        self.pose(loaded, Notes::Dropped, |graph, options| self.ask(graph, options))
    }

    /// As [`question`](Self::question), and prints what the user should know.
    pub(crate) fn question_and_report(&self, loaded: Loaded) -> Result<Question> {
        self.pose(loaded, Notes::Printed, |graph, options| self.ask(graph, options))
    }

    fn ask(&self, graph: Graph, options: &Options) -> Result<Question, ProblemError> {
        match self.input.parts() {
            Some(parts) => PartitionProblem::new(graph, parts, options).map(Question::Partition),
            None => Problem::new(graph, options).map(Question::Bond),
        }
    }

    fn pose<T>(
        &self,
        mut loaded: Loaded,
        notes: Notes,
        make: impl FnOnce(Graph, &Options) -> Result<T, ProblemError>,
    ) -> Result<T> {
        let (options, non_edges) = self.options(&mut loaded, notes)?;
        if notes == Notes::Printed {
            let (name, parts) = (self.input.name(), self.input.parts());
            islands::note(&name, &loaded.graph, &options, parts).into_iter().for_each(text::note);
            self.input.split.notes_on_ranges().for_each(text::note);
        }
        make(loaded.graph, &options).map_err(|error| match (&error, &self.non_edges) {
            (
                ProblemError::NonEdgeIsEdge { position, .. }
                | ProblemError::RepeatedNonEdge { position, .. },
                Some(SideFile { name, .. }),
            ) => anyhow!("{name}, line {}: {error}", non_edges[*position].line),
            _ => match (&error, &self.plan) {
                (ProblemError::Plan(_), Some(file)) => anyhow!(error).context(file.name.clone()),
                _ => error.into(),
            },
        })
    }

    /// Reads the files beside the graph, and adds their edges to it.
    fn options(&self, loaded: &mut Loaded, notes: Notes) -> Result<(Options, Vec<NonEdge>)> {
        let (Input { problem: flags, split, read, .. }, name) = (self.input, self.input.name());
        let mut reading = split.with_reading(read.options());
        notes.on(&name, &loaded.notes);
        if flags.minimize {
            notes.on(&name, loaded.note_for_minimum().as_slice());
        }
        if !split.flags_on_weights().is_empty() && self.vertex_weights.is_none() {
            notes.on(&name, loaded.note_for_balance().as_slice());
        }
        for file in &self.more_edges {
            notes.on(&file.name, &read::more_edges(file.source(), &file.name, loaded, &reading)?);
        }

        reading.unnamed_vertices = loaded.unnamed_vertices;
        let (graph, mut options) = (&loaded.graph, Options::default());
        let non_edges = match &self.non_edges {
            Some(file) => read::non_edges(file.source(), &file.name, graph, &reading)?,
            None => Vec::new(),
        };
        options.non_edges = non_edges.iter().map(|pair| (pair.ends, pair.weight)).collect();
        if let Some(file) = &self.groups {
            let parts = split.parts.unwrap_or(2);
            let groups =
                read::groups_with_notes(file.source(), &file.name, graph, parts, &reading)?;
            notes.on(&file.name, &groups.notes);
            (options.group_names, options.groups) =
                groups.value.into_iter().map(|group| (group.name, group.vertices)).unzip();
        }
        if let Some(file) = &self.plan {
            let plan = self.input.plan(file.source(), &file.name, graph)?;
            notes.on(&file.name, &plan.notes);
            options.plan = Some(plan.value);
        }
        for required in &split.require {
            let weights = self.quantity(&required.name, graph, &reading, notes);
            let flag = || format!("--require {}", shown(&required.name));
            options.requirements.push(required.of(weights.with_context(flag)?));
        }
        (options.part_weights, options.max_moved) = (split.part_weights.clone(), split.max_moved);
        options.vertex_weights = loaded.vertex_weights.take();
        if let Some(file) = &self.vertex_weights {
            let weights =
                read::vertex_weights_with_notes(file.source(), &file.name, graph, &reading)?;
            notes.on(&file.name, &weights.notes);
            options.vertex_weights = Some(weights.value);
        }
        options.balance = split.balance();
        options.first_side = split.first_side();
        options.minimize = flags.minimize;
        options.with_empty = flags.with_empty;
        options.per_component = flags.per_component;
        options.largest_component = flags.largest_component;
        for (labels, flag, demand) in [
            (&flags.separate, "--separate", Demand::Separate),
            (&flags.together, "--together", Demand::Together),
        ] {
            for (u, v) in labels.iter().tuples() {
                let ends = [self.vertex(graph, u, flag)?, self.vertex(graph, v, flag)?];
                options.demands.push((ends, demand));
            }
        }
        Ok((options, non_edges))
    }

    /// A column of the table of vertex weights, or else an attribute in the graph's file.
    fn quantity(
        &self,
        name: &str,
        graph: &Graph,
        reading: &ReadOptions,
        notes: Notes,
    ) -> Result<Vec<Decimal>> {
        if let Some(file) = &self.vertex_weights
            && let Some(column) =
                read::vertex_quantity(file.source(), &file.name, graph, name, reading)?
        {
            notes.on(&file.name, &column.notes);
            return Ok(column.value);
        }
        let file = self.graph.as_ref().expect("the graph's file is kept for --require");
        let mut reading = reading.clone();
        reading.vertex_weight = Some(name.to_owned());
        let loaded = read::open(file.source(), &file.name, &reading).and_then(Graphs::only);
        match (loaded, &self.vertex_weights) {
            (Ok(loaded), _) => Ok(loaded.vertex_weights.unwrap_or_default()),
            (Err(error), None) => Err(error.into()),
            (Err(error), Some(table)) => {
                Err(anyhow!(error).context(format!("{} has no header with that name", table.name)))
            }
        }
    }

    fn vertex(&self, graph: &Graph, label: &str, flag: &str) -> Result<VertexId> {
        graph.find_vertex(label).with_context(|| {
            let wanted = label.to_lowercase();
            let mut labels = graph.vertices().map(|vertex| graph.label(vertex));
            let hint = match labels.find(|other| other.to_lowercase() == wanted) {
                Some(other) => format!("it has {}", shown(other)),
                None => {
                    let some = text::labels(graph, &graph.vertices().collect_vec(), 5);
                    format!("its labels are {some}")
                }
            };
            format!("{flag}: {} has no vertex {}; {hint}", self.input.name(), shown(label))
        })
    }
}
