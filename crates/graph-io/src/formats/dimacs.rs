//! DIMACS, PACE and rudy: a header with the counts, then edges between vertices numbered from 1.

use bondlp_basics::{Decimal, Id};
use itertools::Itertools;

use crate::directions::Pairs;
use crate::draft::{Counts, Draft, refuse_weight_name};
use crate::edges::Edges;
use crate::error::{ReadError, Result, quote};
use crate::fields::words;
use crate::format::Format;
use crate::input::Text;
use crate::note::Note;
use crate::number::count;
use crate::options::ReadOptions;
use crate::setting::Setting;
use crate::weight_style::WeightStyle;

/// `p [KIND] n m`, then `e u v [w]`, `a u v [w]` or, in PACE, `u v [w]`. Comments begin with `c`.
pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    let mut body: Option<Body> = None;
    let (mut directed, mut may_count_twice) = (false, false);
    text.for_each_line(|number, line| {
        let mut words = words(line).peekable();
        match (words.peek().copied(), &mut body) {
            (None, _) => Ok(()),
            (Some(first), _) if first.starts_with('c') => Ok(()),
            (Some("p"), None) => {
                let (kind, n, m) =
                    problem_line(line).ok_or_else(|| Counts::absent(line, "p edge n m"))?;
                may_count_twice = ["edge", "edges", "col", ""].contains(&kind);
                body = Some(Body::new(Counts::new(n, m, number, &options.limits)?, options)?);
                Ok(())
            }
            (Some(_), None) => Err(Counts::absent(line, "p edge n m")),
            (Some("p"), Some(_)) => Err(malformed!("a second header; a file holds one graph")),
            // What these say of vertices and of how the instance was made has no bearing on bonds.
            (Some("n" | "v" | "d" | "x"), Some(_)) => Ok(()),
            (Some(first), Some(body)) => {
                directed |= first == "a";
                body.push(number, line, words.skip(usize::from(first == "e" || first == "a")))
            }
        }
    })?;
    let mut draft = body.ok_or_else(ReadError::empty)?.finish(may_count_twice)?;
    draft.notes.extend(directed.then_some(Note::Directed));
    Ok(draft)
}

/// `n m`, then `u v [w]`.
pub(super) fn read_rudy(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    let mut body: Option<Body> = None;
    let lines = text.for_each_line(|number, line| match &mut body {
        _ if words(line).next().is_none() => Ok(()),
        Some(body) => body.push(number, line, words(line)),
        None => {
            let counts = words(line).collect_array().and_then(|[n, m]| count(n).zip(count(m)));
            let (n, m) = counts.ok_or_else(|| Counts::absent(line, "n m"))?;
            body = Some(Body::new(Counts::new(n, m, number, &options.limits)?, options)?);
            Ok(())
        }
    });
    lines.and_then(|()| body.ok_or_else(ReadError::empty)?.finish(false)).map_err(|error| {
        match options.format {
            None => error.advise(
                "the file is read as rudy; if it begins with an edge whose weight is missing, use {}", &[Setting::Format(Some(Format::Edges))],
            ),
            Some(_) => error,
        }
    })
}

/// The kind, which may be left out, and the counts in `p [KIND] n m`.
pub(crate) fn problem_line(line: &str) -> Option<(&str, u64, u64)> {
    match words(line).take(5).collect_vec()[..] {
        ["p", kind, n, m] => Some((kind, count(n)?, count(m)?)),
        ["p", n, m] => Some(("", count(n)?, count(m)?)),
        _ => None,
    }
}

/// The edges below a header.
pub(super) struct Body<'a> {
    options: &'a ReadOptions,
    pub(super) counts: Counts,
    edges: Edges,
    any_weight: bool,
    first_without: Option<u64>,
}

impl<'a> Body<'a> {
    pub(super) fn new(counts: Counts, options: &'a ReadOptions) -> Result<Self> {
        refuse_weight_name(options, "weights are the number after an edge's ends")?;
        Ok(Self {
            options,
            counts,
            edges: Edges::default(),
            any_weight: false,
            first_without: None,
        })
    }

    pub(super) fn push<'w>(
        &mut self,
        number: u64,
        line: &str,
        mut words: impl Iterator<Item = &'w str>,
    ) -> Result<()> {
        let (Some(u), Some(v), weight, None) =
            (words.next(), words.next(), words.next(), words.next())
        else {
            refuse!(
                "{} is not two vertices and at most a weight; the file may be truncated",
                quote(line)
            );
        };
        let ends = [self.counts.vertex(u)?, self.counts.vertex(v)?];
        let style = WeightStyle::new(self.options);
        let weight = match weight.filter(|_| !self.options.unweighted) {
            Some(weight) => {
                if let Some(line) = self.first_without.take() {
                    self.edges.weights.fill(style.missing().map_err(|error| error.at(line))?);
                }
                self.any_weight = true;
                style.parse(weight)?
            }
            None if self.any_weight => style.missing()?,
            None => {
                self.first_without.get_or_insert(number);
                Decimal::ONE
            }
        };
        self.edges.push(ends, weight, &self.options.limits)
    }

    pub(super) fn finish(self, may_count_twice: bool) -> Result<Draft> {
        let Self { options, counts, edges, .. } = self;
        let (declared, listed) = (counts.edges, edges.len() as u64);
        let counts_pairs = || -> Result<bool> {
            let pairs = Pairs::find(&edges)?;
            Ok(pairs.is_mirror && listed - pairs.places.len() as u64 == declared)
        };
        let note = if listed > declared && counts_pairs()? {
            None
        } else if may_count_twice
            && listed > 0
            && declared == 2 * listed
            && touches_every_vertex(&edges, counts)
        {
            // Some colouring benchmarks do so. Half a file would hardly reach every vertex.
            Some(Note::EdgeCount { declared, listed })
        } else {
            counts.check(listed, options)?
        };
        Ok(Draft { notes: note.into_iter().collect(), ..counts.draft(edges, options)? })
    }
}

fn touches_every_vertex(edges: &Edges, counts: Counts) -> bool {
    let mut touched = vec![false; counts.vertices];
    edges.ends.as_flattened().iter().for_each(|end| touched[end.index()] = true);
    !touched.contains(&false)
}
