//! `bondlp facets`

mod check;
mod limits;
mod listing;
mod point;
mod report;

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use bondlp::facets::{self, FacetCount, Fraction, PointFormat, Polytope, PolytopeFile, ProofError};
use bondlp::model::Model;
use bondlp::{Cancel, Problem, SolveOptions, decode};

use crate::cli::answer::{Answer, for_each_graph};
use crate::cli::flags::BuildFlags;
use crate::cli::input::{self, Input};
use crate::cli::output_file;
use crate::cli::progress::Progress;
use crate::cli::solution_file::SolutionFlags;
use crate::cli::status::{Status, Stop};
use crate::cli::text;
use check::Findings;
use limits::{Limits, Watch};
use listing::{Listing, Names};
use point::Placed;
use report::{Proof, Report};

const MAX_POINT_BYTES: u64 = 500_000_000;

/// Count or list the facets of the bond polytope, and prove that the model describes it
///
/// All arithmetic is exact. The number of facets can grow exponentially, so this is for small
/// graphs and their sums. --check takes rows of your own and --point a point, on graphs of hundreds
/// of edges and more.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp generate wheel --vertices 6 | bondlp facets - --list --prove
  bondlp generate bouquet --vertices 121 | bondlp facets - --with-empty
  bondlp facets network.edges -o polytope.ine
  bondlp facets network.edges --check 'x(a,b) + x(b,c) <= 2 x(c,d)'
  bondlp facets network.edges --point relaxed.sol
  nauty-geng -c 6 | bondlp facets - --prove")]
pub(crate) struct Facets {
    /// Print the equations and all facets, in classes under the graph's symmetries
    #[arg(long)]
    list: bool,
    /// Print the equations and one facet of each class
    #[arg(long, conflicts_with = "list")]
    classes: bool,
    /// Prove exactly that the model projects onto this polytope
    #[arg(long)]
    prove: bool,
    /// Take the hull of all bonds, and do not fold the facets of a sum's pieces
    #[arg(long)]
    direct: bool,
    /// Say whether a row, or each row of a file, is valid and a facet. May be repeated
    #[arg(long, value_name = "ROW|FILE", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["list", "classes", "prove", "direct", "output", "construction"])]
    check: Vec<String>,
    /// Write a point as a mix of bonds, or find a facet that it violates. FILE is a solver's
    /// solution, or has lines such as `x3 1/3`
    #[arg(long, value_name = "FILE", conflicts_with = "check")]
    #[arg(conflicts_with_all = ["list", "classes", "prove", "direct", "output", "construction"])]
    point: Option<PathBuf>,
    /// A point within T of the polytope in each coordinate is inside; 0 is exact [default: 1e-6]
    #[arg(long, value_name = "T", requires = "point", value_parser = point::tolerance)]
    #[arg(allow_hyphen_values = true)]
    tolerance: Option<Fraction>,
    /// Write the facets to FILE.ine or FILE.csv, or the bonds to FILE.ext or, for Normaliz, FILE.in
    #[arg(short, long, value_name = "FILE", value_parser = Output::parse)]
    output: Option<Output>,
    #[command(flatten)]
    build: BuildFlags,
    #[command(flatten)]
    limits: Limits,
    /// Print one JSON object per graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone)]
struct Output(PathBuf, PolytopeFile);

impl Output {
    fn parse(name: &str) -> Result<Self, &'static str> {
        let kind = PolytopeFile::of_path(Path::new(name)).ok_or(PolytopeFile::ADVICE)?;
        Ok(Self(name.into(), kind))
    }
}

impl Facets {
    pub(crate) fn run(&self) -> Result<Status> {
        const DOING: &str = "building the model";
        if !self.check.is_empty() {
            return self.check_rows();
        }
        if let Some(path) = &self.point {
            return self.check_point(path);
        }
        if !self.list && self.output.is_none() {
            return for_each_graph(&self.input, self.json, DOING, |problem, reply| {
                let _guard = (!reply.is_in_batch()).then(|| self.limits.guard());
                let watch = self.limits.watch(&reply.progress);
                reply.render(&self.examine(problem, self.json || !reply.is_in_batch(), &watch)?)
            });
        }
        // A list can be far larger than the polytope's classes, so it is printed as it is made.
        let problem = self.input.problem()?;
        let (progress, guard) = (Progress::start(DOING), self.limits.guard());
        let watch = self.limits.watch(&progress);
        let bonds = match &self.output {
            Some(Output(path, PolytopeFile::Points(format))) => {
                Some(self.write_bonds(&problem, path, *format, &watch)?)
            }
            _ => None,
        };
        let report = self.examine(&problem, true, &watch);
        drop((progress, guard));
        bonds.into_iter().for_each(text::note);
        let report = report?;
        let printed = print(&report, self.json);
        if report.status() == Status::Done {
            printed?;
        }
        Ok(report.status())
    }

    fn for_tables(&self) -> SolveOptions {
        let mut options = SolveOptions::default();
        (options.budget, options.time_limit) = (self.build.options().budget, self.limits.time());
        options
    }

    fn check_point(&self, path: &Path) -> Result<Status> {
        SolutionFlags::check_source(path, &self.input)?;
        let tolerance = self.tolerance.clone().map_or(facets::DEFAULT_TOLERANCE.try_into(), Ok)?;
        // Kept, as each graph of a batch reads it.
        let mut file = Vec::new();
        let mut source = input::open(path)?.take(MAX_POINT_BYTES);
        source.read_to_end(&mut file).context(input::name_of(path))?;
        if source.limit() == 0 {
            bail!("{} is past the limit of {MAX_POINT_BYTES} bytes", input::name_of(path));
        }
        for_each_graph(&self.input, self.json, "checking the point", |problem, reply| {
            let _guard = (!reply.is_in_batch()).then(|| self.limits.guard());
            let watch = self.limits.watch(&reply.progress);
            let point =
                decode::point_from_file(problem, &file[..]).context(input::name_of(path))?;
            reply.render(&Placed::new(problem, &point, &tolerance, &self.for_tables(), &watch)?)
        })
    }

    fn check_rows(&self) -> Result<Status> {
        let (rows, options) = (check::read(&self.check)?, self.for_tables());
        for_each_graph(&self.input, self.json, "checking", |problem, reply| {
            let _guard = (!reply.is_in_batch()).then(|| self.limits.guard());
            let watch = self.limits.watch(&reply.progress);
            reply.render(&Findings::new(problem, &rows, &options, &watch)?)
        })
    }

    /// This comes first, so that the bonds can go to another program if the facets are past a limit.
    /// Returns the note on it.
    fn write_bonds(
        &self,
        problem: &Problem,
        path: &Path,
        format: PointFormat,
        watch: &Watch<'_>,
    ) -> Result<String> {
        let points = watch.run(|budget| facets::points(problem, budget))?;
        self.write(path, watch, |out| {
            format.write(&points, &facets::link_names(problem.graph()), out)
        })?;
        Ok(format!("wrote {} to {}", text::counted(points.count(), "bond"), path.display()))
    }

    fn write(
        &self,
        path: &Path,
        watch: &Watch<'_>,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        output_file::write(Some(path), &self.input.paths(), |out| {
            watch.show("writing");
            let mut out = BufWriter::new(watch.deadline.guard(out));
            fill(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
                io::ErrorKind::TimedOut => watch.out_of_time("all was written"),
                _ => error.into(),
            })
        })
    }

    /// The model's irredundant size is sought last, and only if it `is_shown`.
    fn examine(&self, problem: &Problem, is_shown: bool, watch: &Watch<'_>) -> Result<Report> {
        let mut options = self.build.options().preferring_lp();
        options.time_limit = watch.deadline.for_work();
        let model = bondlp::build(problem, &options)?.into_model();
        if self.prove && model.integer_count() > 0 {
            let why = ProofError::IntegerColumns(model.integer_count());
            if problem.side_range().is_some() {
                bail!("{why}; a balance needs those, so leave out it or --prove");
            }
            if options.construction == bondlp::Construction::Flow {
                bail!("{why}; the flow model needs those, so leave out --construction or --prove");
            }
            bail!(Stop(Status::PastLimit, format!("{why}; raise --budget to get one")));
        }
        let mut report = self.report(problem, &model, options.construction, watch)?;
        if is_shown {
            // Half the time, so that the answer is not lost for the sake of this figure.
            let time = watch.deadline.for_search() / 2;
            report.irredundant = facets::irredundant_count(&model, time, &Cancel::default());
        }
        Ok(report)
    }

    fn report(
        &self,
        problem: &Problem,
        model: &Model,
        construction: bondlp::Construction,
        watch: &Watch<'_>,
    ) -> Result<Report> {
        let report = |count: &FacetCount| Report::new(problem, count, construction, model);
        let is_listed = self.list || self.classes;
        let needs_facets = is_listed
            || self.prove
            || matches!(self.output, Some(Output(_, PolytopeFile::Facets(_))));
        let polytope = if self.direct {
            watch.run(|budget| facets::direct_polytope(problem, budget))?
        } else if needs_facets {
            let count = watch.run(|budget| facets::count_by_blocks(problem, budget))?;
            count.iter().try_for_each(|count| watch.expect_room_for(count))?;
            watch.run(|budget| facets::polytope(problem, budget))?
        } else {
            return Ok(report(&watch.run(|budget| facets::count(problem, budget))?));
        };
        let mut report = report(&(&polytope).into());
        let names = Names::of(problem.graph());
        if self.prove {
            report.proof = Some(prove(model, &polytope, &names, watch)?);
        }
        if let Some(Output(path, PolytopeFile::Facets(format))) = &self.output {
            self.write(path, watch, |out| {
                format.write(&polytope, &facets::link_names(problem.graph()), out)
            })?;
        }
        report.listing = is_listed.then(|| Listing::new(polytope, names, self.list));
        Ok(report)
    }
}

fn prove(model: &Model, polytope: &Polytope, names: &Names, watch: &Watch<'_>) -> Result<Proof> {
    match facets::prove(model, polytope, |checked| watch.proving(checked, polytope)) {
        Err(ProofError::Stopped) => Err(watch.out_of_time("the proof was complete")),
        outcome => Ok(Proof::new(outcome, names)),
    }
}

fn print(report: &Report, json: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    if json {
        serde_json::to_writer(&mut out, report)?;
        writeln!(out)?;
    } else {
        write!(out, "{report}")?;
    }
    out.flush()
}
