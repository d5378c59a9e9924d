//! Where a table of vertices has its header, its vertices and their values.
//!
//! Small numbers are vertices of many graphs, so a column of ranks or of machines may hold vertices
//! as well as the true one does. Among the columns that do, the names decide.

use itertools::Itertools;

use crate::error::{ReadError, Result, quote, quote_all};
use crate::header::{Row, bare, numbered};
use crate::known::Known;
use crate::missing::may_be_missing;
use crate::note::Note;
use crate::number::{count, is_numeric};
use crate::options::ReadOptions;
use crate::setting::Setting;

const VERTEX_NAMES: &[&str] = &["vertex", "node", "bus", "busi"];
const GENERAL_NAMES: &[&str] = &["id", "label", "name"];
const COUNTER_NAMES: &[&str] = &["", "unnamed0", "index", "row", "rank", "order", "no", "nr"];
const GROUP_NAMES: &[&str] = &["group", "side", "part", "island", "zone", "cluster", "district"];
/// In our own tables, these stand beside the numbers of the sides or parts.
const OWN_NAMES: &[&str] = &["side_name", "part_name"];
/// These head groups too, but are not preferred to another column.
const RARER_GROUP_NAMES: &[&str] = &["area", "region", "color", "colour", "class", "label", "set"];

/// What a table gives each vertex.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Values {
    Weights,
    /// With the most that there may be.
    Groups(usize),
}

impl Values {
    pub(super) fn noun(self) -> &'static str {
        if self == Self::Weights { "weight" } else { "group" }
    }

    pub(super) fn column(self, header: &Row, options: &ReadOptions) -> Option<usize> {
        match self {
            Self::Weights => header.column(options.vertex_weight.as_deref().unwrap_or("weight")),
            Self::Groups(_) => {
                OWN_NAMES.iter().chain(GROUP_NAMES).find_map(|name| header.column(name))
            }
        }
    }
}

/// What a column's name says for its holding the vertices, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    /// One of [`VERTEX_NAMES`], with its place there.
    Vertex(usize),
    /// Such as `bus_id` or `from node`.
    Compound,
    /// One of [`GENERAL_NAMES`], with its place there.
    General(usize),
    Other,
    Counter,
}

impl Naming {
    fn of(name: &str) -> Self {
        let name = bare(name);
        let place = |names: &[&str]| names.iter().position(|known| *known == name);
        let is_compound = |word: &&str| {
            let rest = name.strip_prefix(word);
            let is_key = |rest| ["id", "no", "nr", "num", "number", "name", "idx"].contains(&rest);
            rest.is_some_and(is_key) || name.ends_with(word)
        };
        let otherwise = match place(COUNTER_NAMES) {
            Some(_) => Self::Counter,
            None if VERTEX_NAMES.iter().any(is_compound) => Self::Compound,
            None => Self::Other,
        };
        let exact = place(VERTEX_NAMES).map(Self::Vertex);
        exact.or(place(GENERAL_NAMES).map(Self::General)).unwrap_or(otherwise)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Columns {
    /// A row for each vertex.
    Rows { vertex: usize, value: usize },
    /// A column for each group, below its name.
    Lists,
}

pub(super) struct Layout {
    pub(super) header: Option<Row>,
    pub(super) columns: Columns,
    pub(super) notes: Vec<Note>,
}

impl Layout {
    pub(super) fn find_columns(
        &mut self,
        rows: &[Row],
        values: Values,
        known: &Known,
        options: &ReadOptions,
    ) -> Result<()> {
        let bare = Row { line: rows.first().map_or(1, |row| row.line), cells: Vec::new() };
        let header = self.header.as_ref().unwrap_or(&bare);
        let columns = Survey { header, rows, values, known, options }.columns(&mut self.notes);
        self.columns = columns.map_err(|error| error.at(header.line))?;
        Ok(())
    }

    pub(super) fn name(&self, column: usize) -> Option<&str> {
        Some(self.header.as_ref()?.cell(column)).filter(|name| !name.is_empty())
    }
}

/// Whether a cell in a group's list is more than the padding of a short one.
pub(super) fn is_member(cell: &str, known: &Known) -> bool {
    !may_be_missing(cell) || known.has(cell)
}

/// The number of rows of titles and header. One that might be a vertex's row is not among them.
pub(super) fn top(rows: &[Row], values: Values, known: &Known, options: &ReadOptions) -> usize {
    let names_vertices = |row: &Row| {
        let chosen = options.vertex_column.as_ref().filter(|name| count(name).is_none());
        let is_name = |cell: &String| Naming::of(cell) < Naming::Other && !known.has(cell);
        chosen.map_or_else(|| row.cells.iter().any(is_name), |name| row.column(name).is_some())
    };
    let names_values = |row: &Row| values.column(row, options).is_some();
    let is_usual = |row: &Row| names_values(row) && names_vertices(row);
    let has_vertex = |row: &Row| row.cells.iter().any(|cell| known.has(cell));
    // Such a header may still have a vertex in it: a column may be called 2020, and pandas calls one
    // without a name 0.
    let is_plain_header = |row: &Row| {
        let is_word = |cell: &String| !is_numeric(cell) && !known.has(cell);
        row.cell(0).is_empty()
            || is_usual(row)
            || (is_word(&row.cells[0]) && matches!(Naming::of(row.cell(0)), Naming::Vertex(_)))
            || (row.width() > 2 && row.cells[..2].iter().all(is_word) && names_values(row))
    };
    let is_above = |place: usize| {
        let (above, row, below) = (&rows[..place], &rows[place], &rows[place + 1..]);
        let is_first = above.iter().all(|title| title.width() == 1);
        if is_first && is_plain_header(row) {
            return true;
        }
        if has_vertex(row) || is_numeric(row.cell(0)) {
            return false;
        }
        if row.width() == 1 || is_usual(row) || below.iter().take(5).any(is_usual) {
            return true;
        }
        let Values::Groups(most) = values else {
            return (is_first && !is_numeric(row.cell(1)))
                || !row.cells.iter().any(|cell| is_numeric(cell));
        };
        // With an unknown vertex, this row could be all of a further group.
        let rows = below.iter().filter(|row| has_vertex(row));
        let groups = rows.map(|row| row.cell(1)).unique().collect_vec();
        let may_head = is_first
            || (groups.len() >= most && row.width() == 2 && !above.iter().any(names_values));
        may_head
            && !groups.contains(&row.cell(1))
            && (groups.len() > 1 || names_values(row) || names_vertices(row))
    };
    (0..rows.len()).take_while(|&place| is_above(place)).count()
}

struct Survey<'a> {
    /// Without cells if the table has none.
    header: &'a Row,
    rows: &'a [Row],
    values: Values,
    known: &'a Known<'a>,
    options: &'a ReadOptions,
}

impl Survey<'_> {
    fn columns(&self, notes: &mut Vec<Note>) -> Result<Columns> {
        let named_value = match (self.values, &self.options.vertex_weight) {
            (Values::Weights, Some(name)) if !self.header.cells.is_empty() => {
                Some(self.find(name)?)
            }
            _ => self.values.column(self.header, self.options),
        };
        let vertex = match &self.options.vertex_column {
            Some(name) => self.find(name)?,
            None if named_value.is_none() && self.has_lists(notes)? => return Ok(Columns::Lists),
            None => self.vertex(named_value, notes)?,
        };
        let value = named_value.filter(|&value| value != vertex).or_else(|| self.value(vertex));
        if value.is_none() && !self.holds_vertices(vertex) {
            // Reading the rows tells what is wrong with the vertices, which matters more.
            return Ok(Columns::Rows { vertex, value: usize::from(vertex == 0) });
        }
        let value = value.ok_or_else(|| {
            let (noun, listed) = (self.values.noun(), self.listed());
            let message =
                format!("several columns may hold the {noun}s; call one of {listed} `{noun}`");
            let error = ReadError::ambiguous(message);
            match self.values {
                Values::Weights => error.advise("or choose it with {}", &[Setting::VertexWeight]),
                Values::Groups(_) => error,
            }
        })?;
        if named_value.is_none() && self.may_be_row(vertex, value) {
            notes.push(Note::MaybeVertexRow(self.header.line));
        }
        Ok(Columns::Rows { vertex, value })
    }

    /// Whether the header might be the row of an unknown vertex, for whose group a part is left.
    fn may_be_row(&self, vertex: usize, value: usize) -> bool {
        let has_room = |most| self.cells(value).unique().count() < most;
        matches!(self.values, Values::Groups(most @ 3..) if has_room(most))
            && self.header.width() == 2
            && !self.header.cell(vertex).is_empty()
            && self.naming(vertex) == Naming::Other
            && !RARER_GROUP_NAMES.contains(&&*bare(self.header.cell(value)))
    }

    fn width(&self) -> usize {
        self.header.width().max(2)
    }

    fn listed(&self) -> String {
        quote_all(self.header.cells.iter().filter(|name| !name.is_empty()))
    }

    /// The column that the user named.
    fn find(&self, name: &str) -> Result<usize> {
        self.header.column(name).or_else(|| numbered(name, self.width())).ok_or_else(|| {
            let columns = match self.header.cells.is_empty() {
                true => "without a header, they go by their numbers, 1 and 2".to_owned(),
                false => format!("the columns are {}", self.listed()),
            };
            malformed!("there is no column {}; {columns}", quote(name))
        })
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().filter(|row| row.cells.len() > 1).map(move |row| row.cell(column))
    }

    fn naming(&self, column: usize) -> Naming {
        // Of two columns, an index is the vertices', as in a series of pandas.
        match Naming::of(self.header.cell(column)) {
            Naming::Counter if self.width() == 2 => Naming::Other,
            naming => naming,
        }
    }

    /// Whether most of a column's cells are vertices. A fault in the others is told later.
    fn holds_vertices(&self, column: usize) -> bool {
        let vertices = self.cells(column).filter_map(|cell| self.known.find(cell));
        let may_repeat = self.naming(column) <= Naming::Compound;
        let found = if may_repeat { vertices.count() } else { vertices.unique().count() };
        2 * found > self.cells(column).count()
    }

    fn is_numbers(&self, column: usize) -> bool {
        self.cells(column).all(is_numeric)
    }

    /// Whether a column counts the rows, from 0 or from 1.
    fn is_counter(&self, column: usize) -> bool {
        let counts_from =
            |first| self.cells(column).zip(first..).all(|(cell, row)| count(cell) == Some(row));
        counts_from(0) || counts_from(1)
    }

    fn vertex(&self, named_value: Option<usize>, notes: &mut Vec<Note>) -> Result<usize> {
        let mut ranked =
            (0..self.width()).filter(|&column| Some(column) != named_value).collect_vec();
        // Light weights may be vertices too, but hardly each vertex once.
        let is_complete = |column| {
            let vertices = || self.cells(column).map(|cell| self.known.find(cell));
            self.values == Values::Weights
                && vertices().all(|vertex| vertex.is_some())
                && vertices().all_unique()
        };
        ranked.sort_by_cached_key(|&column| (self.naming(column), !is_complete(column)));
        let usual = ranked[0];
        let mut fitting = ranked.into_iter().filter(|&column| self.holds_vertices(column));
        let Some(best) = fitting.next() else { return Ok(usual) };
        let is_plain = self.naming(best) <= Naming::Compound;
        if best != usual && self.naming(best) >= Naming::Other && self.is_numbers(best) {
            // These may be vertices by chance, beside a column that is meant and is at fault.
            let is_few = matches!(self.values, Values::Groups(most) if self.rows.len() <= most);
            let is_meant = self.naming(usual) <= Naming::Compound
                || (self.values != Values::Weights
                    && self.cells(usual).all_unique()
                    && self.cells(usual).any(|cell| self.known.has(cell)));
            if is_meant || (is_few && self.is_numbers(usual)) {
                return Ok(usual);
            }
            if self.values != Values::Weights && self.is_numbers(usual) && self.width() > 2 {
                notes
                    .push(Note::VertexColumn([best, usual].map(|column| self.header.name(column))));
            }
        }
        let is_rival = |&column: &usize| {
            let value = named_value.or_else(|| self.value(column));
            self.cells(column).all(|cell| self.known.has(cell))
                && self.cells(column).ne(self.cells(best))
                && value.is_some_and(|value| value != best)
        };
        let Some(rival) = fitting.find(is_rival).filter(|_| !is_plain) else { return Ok(best) };
        let names = [best, rival].map(|column| self.header.name(column));
        if self.is_counter(best)
            && [best, rival].map(|column| self.naming(column)) == [Naming::Other; 2]
        {
            let [one, other] = names.map(|name| quote(&name));
            return Err(ambiguous!("either {one} or {other} may hold the vertices")
                .advise("say which with {}", &[Setting::VertexColumn]));
        }
        notes.push(Note::VertexColumn(names));
        Ok(best)
    }

    /// The only column that can hold the values, if no name tells.
    fn value(&self, vertex: usize) -> Option<usize> {
        let is_named = |&column: &usize| self.width() == 2 || !self.header.cell(column).is_empty();
        let others = (0..self.width()).filter(|&column| column != vertex).filter(is_named);
        let may_be_value = |&column: &usize| {
            self.naming(column) != Naming::Counter
                && (self.values != Values::Weights || self.cells(column).any(is_numeric))
        };
        let heads_groups = |&column: &usize| {
            self.values != Values::Weights
                && RARER_GROUP_NAMES.contains(&&*bare(self.header.cell(column)))
        };
        let only = |test: &dyn Fn(&usize) -> bool| others.clone().filter(test).exactly_one().ok();
        only(&|_| true).or_else(|| only(&may_be_value)).or_else(|| only(&heads_groups))
    }

    /// Whether each column lists the vertices of a group. Groups that are numbered have the names of
    /// vertices too, so it takes more than that all cells are vertices.
    fn has_lists(&self, notes: &mut Vec<Note>) -> Result<bool> {
        let Values::Groups(most) = self.values else { return Ok(false) };
        let members = |column| self.cells(column).filter(|cell| is_member(cell, self.known));
        let mut all = (0..self.width()).flat_map(members);
        let names = || (0..self.width()).map(|column| bare(self.header.cell(column)));
        let has_word = |name: &str, words: &[&str]| words.iter().any(|word| name.contains(word));
        if !all.clone().all(|cell| self.known.has(cell))
            || !all.all_unique()
            || (0..self.width()).any(|column| {
                members(column).next().is_none() || self.naming(column) != Naming::Other
            })
        {
            return Ok(false);
        }
        let is_numbering =
            members(1).all(|cell| count(cell).is_some_and(|number| number <= most as u64));
        if self.header.cells.is_empty() || self.header.cell(0).is_empty() {
            notes.extend((!is_numbering).then_some(Note::GroupsAreVertices));
            return Ok(false);
        }
        if names().all(|name| has_word(&name, GROUP_NAMES))
            || members(0).count() < self.cells(0).count()
            || members(1).count() > most
            || (self.width() > 2 && self.value(0).is_none())
            || !members(1).any(is_numeric)
        {
            notes.push(Note::GroupsAsColumns);
            return Ok(true);
        }
        let heads_groups =
            |name: String| has_word(&name, GROUP_NAMES) || has_word(&name, RARER_GROUP_NAMES);
        if is_numbering || names().skip(1).any(heads_groups) {
            return Ok(false);
        }
        Err(ambiguous!(
            "each of the columns {} may list a group, or a row may be a vertex and its group",
            self.listed()
        )
        .advise(
            "call lists `group 1` and `group 2`, or name the vertices' column with {}",
            &[Setting::VertexColumn],
        ))
    }
}
