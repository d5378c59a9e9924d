//! Which columns of a table hold the ends, the weight and the label.

use bondlp_basics::{Decimal, Id};
use itertools::Itertools;

use crate::draft::Draft;
use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::EDGE_NAMES;
use crate::format::Format;
use crate::header::{Row, is_off, numbered};
use crate::naming::{Entry, Table};
use crate::note::Note;
use crate::number::is_numeric;
use crate::options::ReadOptions;
use crate::setting::Setting;
use crate::slips::label_notes;
use crate::weight_style::WeightStyle;

/// Where a table has what.
pub(crate) struct Layout {
    header: Option<Vec<String>>,
    /// The line of the first row, be it the header or an edge.
    pub(crate) first_line: u64,
    pub(crate) width: usize,
    pub(crate) ends: [usize; 2],
    pub(crate) weight: Option<usize>,
    pub(crate) label: Option<usize>,
    status: Option<usize>,
    leaves_out_off: bool,
    pub(crate) style: WeightStyle,
    pub(crate) notes: Vec<Note>,
}

impl Layout {
    /// Finds the layout from the first rows of a CSV file, or without a `delimiter` of an edge list.
    pub(crate) fn find(
        first: &Row,
        below: &[Row],
        delimiter: Option<u8>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let format = if delimiter.is_some() { Format::Csv } else { Format::Edges };
        let has_header = options.header.unwrap_or_else(|| first.heads(below, options));
        let mut layout = Self {
            header: has_header.then(|| first.cells.clone()),
            first_line: first.line,
            width: first.width(),
            ends: [0, 1],
            weight: None,
            label: None,
            status: None,
            leaves_out_off: options.in_service,
            style: WeightStyle::new(options),
            notes: Vec::new(),
        };
        let chosen = if has_header {
            layout.choose_by_name(first, below, format, options)
        } else {
            layout.choose_by_place(below, options)
        };
        chosen.map_err(|error| error.at(first.line))?;
        if !layout.ends.into_iter().chain(layout.weight).all_unique() {
            let error = malformed!("the same column is named twice");
            return Err(error
                .advise("see {} and {}", &[Setting::Ends, Setting::Weight])
                .at(first.line));
        }
        if let Some(column) = layout.weight {
            let rows = (!has_header).then_some(first).into_iter().chain(below);
            let (style, note) =
                WeightStyle::of_column(rows, column, &layout.ends, delimiter, options);
            layout.style = style;
            layout.notes.extend(note);
        }
        Ok(layout)
    }

    fn choose_by_name(
        &mut self,
        header: &Row,
        below: &[Row],
        format: Format,
        options: &ReadOptions,
    ) -> Result<()> {
        // Columns without a name count only if they hold something.
        let widest = below.iter().map(Row::width).max().unwrap_or(0);
        self.width = self.width.max(widest.min(header.cells.len()));
        let named = || (0..header.cells.len()).filter(|&column| !header.cell(column).is_empty());
        let listed = quote_all(named().map(|column| header.cell(column)));
        let find = |name: &String| {
            header.column(name).or_else(|| numbered(name, self.width)).ok_or_else(|| {
                malformed!("there is no column {}; the columns are {listed}", quote(name))
            })
        };
        let mut weight = options.weight.as_ref().map(find).transpose()?.or(header.column("weight"));
        self.label = options.edge_label.as_ref().map(find).transpose()?;
        let is_free = |column: &usize| Some(*column) != self.label;
        self.ends = if let Some([u, v]) = &options.ends {
            [find(u)?, find(v)?]
        } else if let Some(ends) = header.named_ends(options) {
            ends
        } else if format == Format::Edges && weight.is_none_or(|column| column >= 2) {
            [0, 1]
        } else if let Some(ends) =
            named().filter(is_free).filter(|&column| Some(column) != weight).collect_array()
        {
            self.notes.push(Note::Ends(ends.map(|column| header.cell(column).to_owned())));
            ends
        } else {
            return Err(ambiguous!("no two columns are known as an edge's ends")
                .advise(&format!("name them with {{}}, from {listed}"), &[Setting::Ends]));
        };
        let others =
            named().filter(is_free).filter(|column| !self.ends.contains(column)).collect_vec();
        if format == Format::Edges && others.len() == 1 {
            weight = weight.or(Some(others[0]));
        }
        self.refuse_namesakes(header, weight, options)?;
        if weight.is_none() && !options.unweighted {
            let holds_numbers =
                |&column: &usize| below.iter().any(|row| is_numeric(row.cell(column)));
            // A first column without a name is a data frame's index.
            let unnamed = (1..self.width)
                .filter(|column| header.cell(*column).is_empty() && !self.ends.contains(column));
            let name = |column| header.name(column);
            let unused =
                others.iter().copied().chain(unnamed).filter(holds_numbers).map(name).collect_vec();
            self.notes.extend((!unused.is_empty()).then_some(Note::UnusedNumbers(unused)));
        }
        let is_plain = self.width > 2
            && (header.named_ends(options).is_some() || header.column("weight").is_some());
        if format == Format::Edges && !is_plain && options.header.is_none() {
            self.notes.push(Note::Header(header.line));
        }
        self.weight = weight.filter(|_| !options.unweighted);
        self.status = header
            .status_column()
            .filter(|column| others.contains(column) && Some(*column) != weight);
        let mut usual = EDGE_NAMES.iter().filter_map(|name| header.column(name));
        self.label = self
            .label
            .or_else(|| usual.find(|&column| others.contains(&column) && Some(column) != weight));
        Ok(())
    }

    /// Refuses a column that was chosen by a name that another has too.
    fn refuse_namesakes(
        &self,
        header: &Row,
        weight: Option<usize>,
        options: &ReadOptions,
    ) -> Result<()> {
        let given = options.ends.iter().flatten().chain(&options.weight);
        let by_number = given.filter_map(|name| numbered(name, self.width)).collect_vec();
        let by_name =
            self.ends.into_iter().chain(weight).filter(|column| !by_number.contains(column));
        let is_shared = |name: &&str| header.cells.iter().filter(|cell| cell == name).count() > 1;
        match by_name.map(|column| header.cell(column)).find(is_shared) {
            Some(name) => Err(ambiguous!("several columns are called {}", quote(name))
                .advise("give one's number to {} or {}", &[Setting::Ends, Setting::Weight])),
            None => Ok(()),
        }
    }

    fn choose_by_place(&mut self, below: &[Row], options: &ReadOptions) -> Result<()> {
        // The first edge may lack its weight.
        if self.width == 2
            && (options.missing_weight.is_some() || below.iter().any(|row| row.width() == 3))
        {
            self.width = 3;
        }
        let find = |name: &String| {
            numbered(name, self.width).ok_or_else(|| {
                malformed!(
                    "there is no column {}: without a header, the columns go by their numbers, 1 \
                     to {}",
                    quote(name),
                    self.width
                )
                .advise("if this line is a header, say so with {}", &[Setting::Header(true)])
            })
        };
        let ends = options
            .ends
            .as_ref()
            .map_or(Ok([0, 1]), |[u, v]| Ok::<_, ReadError>([find(u)?, find(v)?]))?;
        let label = options.edge_label.as_ref().map(find).transpose()?;
        let others = (0..self.width)
            .filter(|&column| !ends.contains(&column) && Some(column) != label)
            .collect_vec();
        let weight = match &options.weight {
            _ if options.unweighted => None,
            Some(name) if !(name.eq_ignore_ascii_case("weight") && others.len() == 1) => {
                Some(find(name)?)
            }
            _ if others.len() <= 1 => others.first().copied(),
            _ => {
                return Err(ambiguous!(
                    "the line has {} fields, where an edge is `u v` or `u v weight`", self.width).advise("put labels with spaces in double quotes, or choose columns with {}, {}, and {} or {}", &[Setting::Header(true), Setting::Ends, Setting::Weight, Setting::Unweighted]));
            }
        };
        (self.ends, self.weight, self.label) = (ends, weight, label);
        Ok(())
    }

    /// The edge in the row on `line`, or nothing if it repeats the header.
    pub(crate) fn edge<'a>(
        &self,
        line: u64,
        cells: &'a [impl AsRef<str>],
    ) -> Result<Option<Entry<'a>>> {
        let all = || cells.iter().map(AsRef::as_ref);
        if self.header.as_ref().is_some_and(|header| line == self.first_line || all().eq(header)) {
            return Ok(None);
        }
        let lacks_only_weight = cells.len() + 1 == self.width && self.weight == Some(cells.len());
        let lacks_an_end = self.ends.iter().any(|&end| end >= cells.len());
        if lacks_an_end
            || (cells.len() < self.width && !lacks_only_weight)
            || all().skip(self.width).any(|cell| !cell.is_empty())
        {
            return Err(self.misfit(cells.len(), &all().take(20).join(" ")));
        }
        let cell = |column: usize| cells.get(column).map_or("", AsRef::as_ref);
        let is_off = self.status.is_some_and(|column| is_off(cell(column)));
        let weight = self.weight.filter(|_| !(is_off && self.leaves_out_off));
        let weight = weight.map_or(Ok(Decimal::ONE), |column| self.style.parse(cell(column)));
        let weight = weight.map_err(|error| match self.header {
            None if line == self.first_line && !all().any(is_numeric) => error.advise(
                "if this line is a header, use {} or {}",
                &[Setting::Header(true), Setting::Weight],
            ),
            _ => error,
        })?;
        Ok(Some(Entry {
            line,
            ends: self.ends.map(cell),
            weight,
            label: self.label.map(cell),
            is_off,
        }))
    }

    fn misfit(&self, count: usize, row: &str) -> ReadError {
        let Self { width, first_line, .. } = self;
        let row = quote(row);
        if count == 1 {
            return malformed!("{row} is one field, where an edge has two ends").advise(
                "the file may be truncated or in another format (see {} and {}), and a label that \
                 begins with # or % needs double quotes",
                &[Setting::Format(None), Setting::Delimiter],
            );
        }
        let advice = match count < *width {
            true => "the file may be truncated",
            false => {
                "give every edge the same fields, and put double quotes around one that holds \
                      a separator"
            }
        };
        malformed!("{row} has {count} fields, where line {first_line} has {width}; {advice}")
    }

    /// The graph in the rows of `table`.
    pub(crate) fn finish(
        mut self,
        mut table: Table,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Draft> {
        let off = std::mem::take(&mut table.off);
        let mut draft = table.into_draft(&options.limits)?;
        if !options.literal_labels {
            self.notes.extend(label_notes(draft.labels.iter(), false, format == Format::Csv)?);
        }
        self.check_first_edge(&draft, format, options)?;
        match (self.header.as_ref().zip(self.status), off.len()) {
            (Some((names, column)), count @ 1..) if !self.leaves_out_off => {
                self.notes.push(Note::MaybeOutOfService(names[column].clone(), count));
            }
            (_, 0) => {}
            (_, count) => {
                draft.remove_edges(off.into_iter())?;
                self.notes.push(Note::OutOfService(count));
            }
        }
        let (is_table, has_no_weights) =
            (format == Format::Csv || self.header.is_some(), self.weight.is_none());
        Ok(Draft { notes: self.notes, is_table, has_no_weights, ..draft })
    }

    /// Refuses a first edge that is more likely a header with unusual names: it has no weight, no
    /// other edge meets it, and in an edge list its labels alone are not numbers.
    fn check_first_edge(&self, draft: &Draft, format: Format, options: &ReadOptions) -> Result<()> {
        let Some((&[u, v], others)) = draft.edges.ends.split_first() else { return Ok(()) };
        if self.header.is_some()
            || options.header.is_some()
            || self.weight.is_some()
            || others.is_empty()
            || u == v
        {
            return Ok(());
        }
        let [one, other] = [u, v].map(|end| draft.labels.get(end));
        let is_apart = || others.as_flattened().iter().all(|end| end.index() > 1);
        let stands_out = || format == Format::Csv || draft.labels.iter().skip(2).all(is_numeric);
        if is_numeric(one) || is_numeric(other) || !is_apart() || !stands_out() {
            return Ok(());
        }
        let message = format!(
            "{} and {} may be a header, or an edge that no other meets",
            quote(one),
            quote(other)
        );
        let choices = [Setting::Header(true), Setting::Header(false)];
        Err(ReadError::ambiguous(message)
            .advise("say which with {} or {}", &choices)
            .at(self.first_line))
    }
}
