//! `bondlp draw`

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use bondlp::decomposition::Decomposition;
use bondlp::draw::{DrawOptions, Format, draw_graph, draw_review, draw_tree};
use bondlp::{Bond, Deadline, Graph, Review};

use crate::cli::flags::{Budget, TimeLimit, one_of};
use crate::cli::guard::TimeGuard;
use crate::cli::input::{Input, Question};
use crate::cli::output_file;
use crate::cli::progress::Progress;
use crate::cli::search::{Found, Search, SearchFlags};
use crate::cli::solution_file::{Content, SolutionFlags};
use crate::cli::status::{Status, Stop};
use crate::cli::text;

/// Draw a graph with its best bond or parts, or its decomposition
///
/// An SVG picture needs no other program, and uses the file's coordinates where it has them. DOT is
/// for Graphviz, and has no size limit.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp draw case118.m --weight rateA -o bond.svg
  bondlp draw state.json --parts 4 --minimize --balance 1% -o districts.svg
  bondlp draw network.edges --solution model.sol -o answer.svg
  bondlp draw network.edges --tree --to dot | dot -Tpdf -o tree.pdf")]
pub(crate) struct Draw {
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The picture's format [default: the output's extension, or svg]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
    to: Option<Format>,
    /// Draw the blocks and their skeletons
    #[arg(long, group = "subject")]
    tree: bool,
    /// Draw the graph alone
    #[arg(long, group = "subject")]
    no_bond: bool,
    /// Draw the bond or the parts in a solver's solution file, or in a table of vertices and parts
    #[arg(long, value_name = "FILE", group = "subject")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    solution_flags: SolutionFlags,
    /// Lay the graph out afresh, even if its file has coordinates
    #[arg(long)]
    relayout: bool,
    /// The heading [default: the file's name, and what is shown]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    input: Input,
}

enum Subject {
    Tree,
    Graph(Option<Bond>),
    Parts(Review),
}

impl Draw {
    pub(crate) fn run(&self) -> Result<Status> {
        let format = self.format()?;
        if let Some(solution) = &self.solution {
            SolutionFlags::check_source(solution, &self.input)?;
        }
        let question = self.input.question()?;
        let problem = question.links();
        let (graph, deadline) = (problem.graph(), Deadline::after(self.limit.time_limit));
        let mut guard = self.limit.guard(None);
        format.admits(graph)?;
        let progress = Progress::start("solving");
        let mut options = self.search.options(&self.budget);
        options.time_limit = self.time_to_search(graph, format);
        let search = Search { options, input: &self.input, progress: &progress, logs: false };
        let (subject, words) = self.subject(&question, &search, &mut guard)?;

        progress.set("drawing");
        let name = self.input.name();
        let name = Path::new(&name).file_name().unwrap_or_default().display();
        let mut options = DrawOptions::default();
        options.title = self.title.clone().unwrap_or_else(|| format!("{name}: {words}"));
        options.ignore_positions = self.relayout;
        options.time_limit = Some(deadline.for_work());
        let picture = match &subject {
            Subject::Tree => draw_tree(graph, &Decomposition::of_graph(problem), format, &options),
            Subject::Graph(bond) => draw_graph(problem, bond.as_ref(), format, &options),
            Subject::Parts(review) => draw_review(graph, review, format, &options),
        };
        let picture = picture.map_err(|error| match error.is_late() {
            true => Stop(Status::PastLimit, format!("{error}, or raise --time-limit")).into(),
            false => anyhow::Error::new(error),
        })?;
        drop((progress, guard));

        let mut inputs = self.input.paths();
        inputs.extend(self.solution.as_deref());
        output_file::write(self.output.as_deref(), &inputs, |out| {
            Ok(out.write_all(picture.as_bytes())?)
        })?;
        if let Subject::Parts(review) = &subject {
            review.flaws.iter().for_each(text::note);
        }
        text::note(format_args!("drew {words}"));
        Ok(Status::Done)
    }

    fn format(&self) -> Result<Format> {
        let path = self.output.as_deref().unwrap_or(Path::new(""));
        match (self.to.or_else(|| Format::from_path(path)), path.extension()) {
            (None, Some(extension)) => bail!(
                "cannot draw a .{} file; name the output .svg or .dot, and convert it with \
                 rsvg-convert or dot",
                extension.display()
            ),
            (format, _) => Ok(format.unwrap_or_default()),
        }
    }

    /// The time limit, less what a layout is likely to need, which is at most half.
    fn time_to_search(&self, graph: &Graph, format: Format) -> Duration {
        const NANOSECONDS_PER_PAIR: u64 = 600;
        let unplaced = graph.vertices().filter(|&v| self.relayout || graph.position(v).is_none());
        let pairs = if format == Format::Svg { (unplaced.count() as u64).pow(2) } else { 0 };
        let layout = Duration::from_nanos(pairs.saturating_mul(NANOSECONDS_PER_PAIR));
        self.limit.time_limit - layout.min(self.limit.time_limit / 2)
    }

    /// What the picture shows, and the same in words.
    fn subject(
        &self,
        question: &Question,
        search: &Search<'_>,
        guard: &mut Option<TimeGuard>,
    ) -> Result<(Subject, String)> {
        let (subject, which) = match &self.solution {
            _ if self.tree => (Subject::Tree, "the blocks and their skeletons".to_owned()),
            _ if self.no_bond => (Subject::Graph(None), text::graph_size(question.links().graph())),
            Some(path) => given(self.solution_flags.read(
                path,
                (&self.input, question),
                search.options.time_limit,
            )?),
            None => best(search.run(question, guard)?),
        };
        let words = match &subject {
            Subject::Graph(Some(bond)) => format!("{which}, of weight {}", bond.exact_weight()),
            Subject::Parts(review) => format!("{which}, of weight {}", review.weight),
            _ => which,
        };
        Ok((subject, words))
    }
}

fn given(content: Content<'_>) -> (Subject, String) {
    match content {
        Content::Bond(_, found) => (Subject::Graph(Some(found.bond)), "a solver's bond".to_owned()),
        Content::Partition(problem, found) => {
            let which = format!("a solver's split into {} parts", problem.parts());
            (Subject::Parts(found.partition.review(problem)), which)
        }
        Content::Table(review) => {
            let which = format!("a plan of {} parts", review.parts.len());
            (Subject::Parts(review), which)
        }
    }
}

fn best(found: Found<'_>) -> (Subject, String) {
    match found {
        Found::Bond(problem, best) => {
            let kind = if problem.side_range().is_some() { "balanced bond" } else { "bond" };
            let which =
                the_best(kind, problem.minimize(), !problem.groups().is_empty(), best.optimal);
            (Subject::Graph(Some(best.bond)), which)
        }
        Found::Partition(problem, best, review) => {
            let split = format!("split into {} parts", problem.parts());
            let kind =
                if problem.part_range().is_some() { format!("balanced {split}") } else { split };
            let has_groups = !problem.groups().is_empty();
            (
                Subject::Parts(review),
                the_best(&kind, problem.links().minimize(), has_groups, best.optimal),
            )
        }
    }
}

fn the_best(kind: &str, minimize: bool, has_groups: bool, optimal: bool) -> String {
    let best = if minimize { "lightest" } else { "heaviest" };
    let groups = if has_groups { " for the groups" } else { "" };
    let doubt = if optimal { "" } else { " found (not proved optimal)" };
    format!("the {best} {kind}{groups}{doubt}")
}
