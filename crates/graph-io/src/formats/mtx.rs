//! Matrix Market. Each stored entry of a square matrix is an edge, and one on the diagonal a loop.
//! In a dense matrix, each entry that is not zero is.

use bondlp_basics::{Decimal, Id};
use bondlp_graph::VertexId;
use itertools::Itertools;

use crate::draft::{Counts, Draft, Reversals, refuse_weight_name};
use crate::edges::Edges;
use crate::error::{ReadError, Result, quote};
use crate::fields::words;
use crate::input::{Sample, Text};
use crate::limits::Limit;
use crate::note::Note;
use crate::number::count;
use crate::options::ReadOptions;
use crate::setting::Setting;
use crate::weight_style::WeightStyle;

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    refuse_weight_name(options, "weights are the matrix's values")?;
    let sample = text.sample().text;
    let implied = Banner::implied(sample);
    let banner =
        implied.map_or_else(|| Banner::parse(sample, options), Ok).map_err(|error| error.at(1))?;
    let mut matrix: Option<Matrix> = None;
    text.for_each_line(|number, line| match &mut matrix {
        _ if words(line).next().is_none() => Ok(()),
        Some(matrix) => matrix.push(line, options),
        None => Matrix::new(banner, number, line, options).map(|new| matrix = Some(new)),
    })?;
    let Matrix { counts, edges, entries, .. } = matrix.ok_or_else(ReadError::empty)?;
    if banner.dense && entries != counts.edges {
        return Err(malformed!(
            "the matrix has {entries} of its {} entries; the file may be truncated",
            counts.edges
        )
        .at(counts.line));
    }
    let notes = counts
        .check(entries, options)?
        .into_iter()
        .chain(implied.map(|_| Note::NoBanner))
        .collect();
    let reversals = Reversals::of(banner.symmetry != Symmetry::Symmetric);
    Ok(Draft { notes, reversals, has_no_rows: banner.dense, ..counts.draft(edges, options)? })
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Clone, Copy)]
struct Banner {
    dense: bool,
    /// The numbers that make an entry's value: none in a pattern, two if it is complex.
    parts: usize,
    symmetry: Symmetry,
}

/// Whether a file begins with a banner, of which some collections drop a `%`.
pub(crate) fn has_banner(text: &str) -> bool {
    let after_marks = text.trim_start().strip_prefix('%').map(|rest| rest.trim_start_matches('%'));
    after_marks
        .and_then(|rest| rest.get(..12))
        .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Whether a file is `n n m` and then m entries. In an edge list, that would be a loop that weighs
/// as much as there are other edges.
pub(crate) fn lacks_only_banner(sample: Sample) -> bool {
    let mut entries = sample.text.lines().filter(|line| words(line).next().is_some());
    let size = entries.next().unwrap_or_default();
    let Some([Some(rows), Some(columns), Some(stored)]) = words(size).map(count).collect_array()
    else {
        return false;
    };
    let is_index = |word| count(word).is_some_and(|index| (1..=rows).contains(&index));
    let fits = |listed: u64| {
        listed > 1 && if sample.complete { listed == stored } else { listed <= stored }
    };
    rows == columns
        && fits(entries.clone().count() as u64)
        && entries.all(|line| words(line).take(2).all(is_index))
}

impl Banner {
    /// What the first entry shows of a sparse matrix that has no banner.
    fn implied(text: &str) -> Option<Self> {
        let mut widths = text.lines().map(|line| words(line).count()).filter(|&width| width > 0);
        let is_bare = !has_banner(text) && widths.next() == Some(3);
        let parts = usize::from(widths.next() == Some(3));
        is_bare.then_some(Self { dense: false, parts, symmetry: Symmetry::Symmetric })
    }

    fn parse(text: &str, options: &ReadOptions) -> Result<Self> {
        let line = text.trim_start().lines().next().ok_or_else(ReadError::empty)?;
        let unknown = || {
            malformed!(
                "{} is no banner like `%%MatrixMarket matrix coordinate real symmetric`",
                quote(line)
            )
            .advise("if this is not Matrix Market, see {}", &[Setting::Format(None)])
        };
        let folded = line.trim_start_matches('%').to_ascii_lowercase();
        let Some(["matrixmarket", "matrix", storage @ ("coordinate" | "array"), field, symmetry]) =
            folded.split_ascii_whitespace().collect_array()
        else {
            return Err(unknown());
        };
        let dense = storage == "array";
        let parts = match field {
            "pattern" if !dense => 0,
            "real" | "double" | "integer" | "unsigned-integer" => 1,
            "complex" if options.unweighted && !dense => 2,
            "complex" => {
                return Err(ReadError::unsupported("complex values cannot be weights")
                    .advise("{} reads the pattern of a sparse matrix", &[Setting::Unweighted]));
            }
            _ => return Err(unknown()),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            _ => return Err(unknown()),
        };
        Ok(Self { dense, parts, symmetry })
    }

    /// The first row that a dense matrix stores of a column.
    fn first_row(self, column: usize) -> usize {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        }
    }
}

struct Matrix {
    banner: Banner,
    counts: Counts,
    edges: Edges,
    entries: u64,
    /// The row and column of a dense matrix's next entry.
    place: [usize; 2],
}

impl Matrix {
    fn new(banner: Banner, number: u64, line: &str, options: &ReadOptions) -> Result<Self> {
        let sizes: Option<Vec<u64>> = words(line).take(4).map(count).collect();
        let (rows, columns, stored) = match (sizes.as_deref(), banner.dense) {
            (Some(&[rows, columns, stored]), false) => (rows, columns, stored),
            (Some(&[rows, columns]), true) => (rows, columns, 0),
            _ => {
                refuse!("{} stands where the matrix's size should", quote(line));
            }
        };
        options.limits.check(Limit::Vertices, rows.max(columns))?;
        if rows != columns {
            return Err(ReadError::unsupported(format!(
                "the matrix is {rows} by {columns}; a graph's matrix is square"
            )));
        }
        let mut counts = Counts::new(rows, stored, number, &options.limits)?;
        if banner.dense {
            counts.edges = match banner.symmetry {
                Symmetry::General => rows * rows,
                Symmetry::Symmetric => rows * (rows + 1) / 2,
                Symmetry::Skew => rows * rows.saturating_sub(1) / 2,
            };
        }
        Ok(Self {
            banner,
            counts,
            edges: Edges::default(),
            entries: 0,
            place: [banner.first_row(0), 0],
        })
    }

    fn push(&mut self, line: &str, options: &ReadOptions) -> Result<()> {
        let due = self.banner.parts + if self.banner.dense { 0 } else { 2 };
        if words(line).count() != due {
            refuse!(
                "{} is not the {due} fields that the banner calls for; a value is missing or \
                 extra, or the file is truncated",
                quote(line)
            );
        }
        let mut words = words(line);
        let mut next = || words.next().unwrap_or_default();
        let style = WeightStyle::new(options);
        self.entries += 1;
        if !self.banner.dense {
            let ends = [self.counts.vertex(next())?, self.counts.vertex(next())?];
            let weight = if self.banner.parts == 0 || options.unweighted {
                Decimal::ONE
            } else {
                style.parse(next())?
            };
            return self.edges.push(ends, weight, &options.limits);
        }
        if self.entries > self.counts.edges {
            refuse!("the matrix has more entries than its size allows");
        }
        let [row, column] = self.place;
        self.place = if row + 1 < self.counts.vertices {
            [row + 1, column]
        } else {
            [self.banner.first_row(column + 1), column + 1]
        };
        match style.parse(next())? {
            value if value.is_zero() => Ok(()),
            value => {
                let weight = if options.unweighted { Decimal::ONE } else { value };
                self.edges.push([row, column].map(VertexId::new), weight, &options.limits)
            }
        }
    }
}
