//! Whether a row of a table is its header, and which columns it names.

use itertools::Itertools;

use crate::number::{self, is_numeric};
use crate::options::ReadOptions;

/// The usual names of the two ends, in lower case and without punctuation. The first pair wins.
#[rustfmt::skip]
const END_NAMES: &[[&str; 2]] = &[
    ["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["src", "tgt"],
    ["src", "trg"], ["source", "destination"], ["source", "dest"], ["source", "sink"],
    ["origin", "destination"], ["origin", "dest"], ["bus0", "bus1"], ["bus1", "bus2"],
    ["fbus", "tbus"], ["frombus", "tobus"], ["fromnode", "tonode"], ["fromnodeid", "tonodeid"],
    ["fromid", "toid"], ["sourceid", "targetid"], ["sourcenode", "targetnode"],
    ["startid", "endid"], ["startnode", "endnode"], ["initnode", "termnode"], ["node1", "node2"],
    ["nodea", "nodeb"], ["vertex1", "vertex2"], ["id1", "id2"], ["u", "v"], ["i", "j"],
    ["tail", "head"], ["start", "end"], ["parent", "child"], ["hvbus", "lvbus"],
    ["focal", "neighbor"],
];

/// One of a table's first rows.
pub(crate) struct Row {
    pub(crate) line: u64,
    pub(crate) cells: Vec<String>,
}

impl Row {
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// A column's name, or else its number.
    pub(crate) fn name(&self, column: usize) -> String {
        let name = self.cell(column);
        if name.is_empty() { (column + 1).to_string() } else { name.to_owned() }
    }

    /// The number of cells, without the empty ones that spreadsheets pad a row with.
    pub(crate) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// The column with this name, in any letter case and punctuation if none has it exactly.
    pub(crate) fn column(&self, name: &str) -> Option<usize> {
        let loose = bare(name);
        let is_alike =
            |cell: &String| !loose.is_empty() && !is_numeric(name) && bare(cell) == loose;
        self.cells
            .iter()
            .position(|cell| cell == name)
            .or_else(|| self.cells.iter().position(is_alike))
    }

    /// The column that says whether an edge is in service.
    pub(crate) fn status_column(&self) -> Option<usize> {
        ["in_service", "br_status", "status", "active", "enabled"]
            .iter()
            .find_map(|name| self.column(name))
    }

    /// The columns of the ends, if this row names them as the user did, or as is usual.
    pub(crate) fn named_ends(&self, options: &ReadOptions) -> Option<[usize; 2]> {
        if let Some([u, v]) = &options.ends
            && [u, v].iter().any(|name| number::count(name).is_none())
        {
            let find = |name| self.column(name).or_else(|| numbered(name, self.cells.len()));
            return Some([find(u)?, find(v)?]);
        }
        let names = self.cells.iter().map(|cell| bare(cell)).collect_vec();
        let find = |name| names.iter().position(|other| other == name);
        END_NAMES.iter().find_map(|[u, v]| Some([find(u)?, find(v)?]))
    }

    /// Whether this row reads as a header above the rows `below`, and not as one of them.
    pub(crate) fn heads(&self, below: &[Row], options: &ReadOptions) -> bool {
        let tops_numbers = |column| {
            let cell = self.cell(column);
            !cell.is_empty()
                && !is_numeric(cell)
                && below.iter().any(|row| is_numeric(row.cell(column)))
        };
        let names_weight = self.column(options.weight.as_deref().unwrap_or("weight"));
        let names_weight = names_weight.is_some_and(|column| {
            !is_numeric(self.cell(column)) && (column >= 2 || tops_numbers(column))
        });
        let Some(ends) = self.named_ends(options) else {
            // One word above numbers may be an edge's bad weight, and two may be its labels.
            let words = (0..self.cells.len()).filter(|&column| tops_numbers(column)).count();
            let has_number = self.cells.iter().any(|cell| is_numeric(cell));
            return names_weight || (!has_number && words > 0 && words + self.cells.len() >= 5);
        };
        let others = || (0..self.cells.len()).filter(|column| !ends.contains(column));
        if names_weight || others().any(tops_numbers) {
            return true;
        }
        // `source` and `u` are labels too, but then other edges meet them.
        let names = ends.map(|column| self.cell(column));
        let meets = |row: &Row| {
            row.cells != self.cells && ends.iter().any(|&end| names.contains(&row.cell(end)))
        };
        let is_data = |column| is_numeric(self.cell(column)) || self.cell(column).starts_with('{');
        let is_lone_edge = below.is_empty() && self.cells.len() == 2 && names[0].len() == 1;
        !(below.iter().any(meets)
            || is_lone_edge
            || (self.cells.len() == 3 && others().any(is_data)))
    }
}

/// Whether a cell of a column such as `in_service` says no.
pub fn is_off(cell: &str) -> bool {
    ["false", "0", "0.0", "no", "off", "f", "n"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// A name in lower case and without punctuation.
pub(crate) fn bare(name: &str) -> String {
    name.replace([' ', '_', '-', '.', ':', '#'], "").to_lowercase()
}

/// The column that `name` gives the number of, from 1.
pub(crate) fn numbered(name: &str, width: usize) -> Option<usize> {
    let column = usize::try_from(number::count(name)?.checked_sub(1)?).ok()?;
    (column < width).then_some(column)
}
