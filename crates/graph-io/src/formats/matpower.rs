//! MATPOWER cases. The buses in service are the vertices, and the branches in service the edges. As in
//! MATPOWER's `ext2int`, a bus of type 4 is out of service, and so are its branches.
//!
//! A case is a MATLAB function. Its tables are read as they are written, and nothing is run.

use std::collections::{HashMap, HashSet};
use std::mem;

use bondlp_basics::Decimal;

use crate::document::{Document, Node};
use crate::draft::{Draft, Reversals};
use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::{MOST_FIELDS, too_many_fields};
use crate::header::numbered;
use crate::input::Text;
use crate::limits::Limit;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::setting::Setting;

/// The branch table's columns, as the comments in cases and as MATPOWER's constants name them.
#[rustfmt::skip]
const BRANCH_COLUMNS: [[&str; 2]; 21] = [
    ["fbus", "f_bus"], ["tbus", "t_bus"], ["r", "br_r"], ["x", "br_x"], ["b", "br_b"],
    ["rateA", "rate_a"], ["rateB", "rate_b"], ["rateC", "rate_c"], ["ratio", "tap"],
    ["angle", "shift"], ["status", "br_status"], ["angmin", "angmin"], ["angmax", "angmax"],
    ["Pf", "pf"], ["Qf", "qf"], ["Pt", "pt"], ["Qt", "qt"], ["mu_Sf", "mu_sf"], ["mu_St", "mu_st"],
    ["mu_angmin", "mu_angmin"], ["mu_angmax", "mu_angmax"],
];
/// The bus table's columns, likewise.
#[rustfmt::skip]
const BUS_COLUMNS: [[&str; 2]; 17] = [
    ["bus_i", "bus_i"], ["type", "bus_type"], ["Pd", "pd"], ["Qd", "qd"], ["Gs", "gs"], ["Bs", "bs"],
    ["area", "bus_area"], ["Vm", "vm"], ["Va", "va"], ["baseKV", "base_kv"], ["zone", "zone"],
    ["Vmax", "vmax"], ["Vmin", "vmin"], ["lam_P", "lam_p"], ["lam_Q", "lam_q"],
    ["mu_Vmax", "mu_vmax"], ["mu_Vmin", "mu_vmin"],
];
/// What a bus has from its generators in service: a name, the column of the generators that is added
/// up, and whether the bus's load is taken off.
#[rustfmt::skip]
const GENERATED: [(&str, usize, bool); 6] = [
    ("generation", 1, false), ("Pg", 1, false), ("injection", 1, true),
    ("capacity", 8, false), ("Pmax", 8, false), ("reserve", 8, true),
];
const GENERATOR_STATUS: usize = 7;
const RATINGS: [usize; 3] = [5, 6, 7];
const STATUS: usize = 10;
const ISOLATED: i64 = 4;
/// The tables of MATPOWER, PowerModels and their extensions that connect buses too.
#[rustfmt::skip]
const OTHER_LINKS: [&str; 17] = [
    "dcline", "switch", "ne_branch", "branchdc", "convdc", "branchdc_ne", "convdc_ne", "dcbranch",
    "dcconv", "branch_dc", "conv_dc", "line3p", "xfmr3p", "buslink", "pst", "trafo", "breaker",
];

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    let wanted = options.vertex_weight.as_deref().unwrap_or_default();
    let mut case = Case {
        options,
        generated: GENERATED.into_iter().find(|(name, ..)| name.eq_ignore_ascii_case(wanted)),
        outputs: HashMap::new(),
        document: Document::new(options),
        open: None,
        branch_width: 0,
        seen: Vec::new(),
        width: None,
        branches: Vec::new(),
        isolated: HashSet::new(),
        announced_ends: false,
        other_table: None,
        left_out: Vec::new(),
        changed_on: None,
    };
    let (mut statement, mut comment_depth) = (String::new(), 0_usize);
    text.for_each_line(|number, line| {
        match line.trim() {
            "%{" => comment_depth += 1,
            "%}" => comment_depth = comment_depth.saturating_sub(1),
            _ if comment_depth > 0 => {}
            line => {
                let code = line.split(['%', '#']).next().unwrap_or_default();
                let comment = line[code.len()..].replace('_', "").to_ascii_lowercase();
                case.announced_ends |= comment.contains("fbus") && comment.contains("tbus");
                let continued = code.split_once("...");
                statement.extend([continued.map_or(code, |(before, _)| before), " "]);
                options.limits.check(Limit::Line, statement.len() - 1)?;
                if continued.is_none() {
                    case.take(&mem::take(&mut statement), number)?;
                }
            }
        }
        Ok(())
    })?;
    case.finish()
}

#[derive(Clone, Copy, PartialEq)]
enum Table {
    Bus,
    Branch,
    Generator,
}

struct Branch {
    ends: [Decimal; 2],
    in_service: bool,
    /// The cells that the user named as weight and as label.
    cells: [Option<String>; 2],
    line: u64,
}

struct Case<'a> {
    options: &'a ReadOptions,
    /// The entry of [`GENERATED`] that weighs the buses. Without one, generators are not read.
    generated: Option<(&'static str, usize, bool)>,
    /// The sum of its column at each bus.
    outputs: HashMap<String, Decimal>,
    document: Document<'a>,
    /// The table whose rows are being read, and the line that opened it.
    open: Option<(Table, u64)>,
    seen: Vec<Table>,
    /// The length of the open table's first row.
    width: Option<usize>,
    branch_width: usize,
    /// They wait for the end, as the buses may come after them.
    branches: Vec<Branch>,
    isolated: HashSet<Decimal>,
    /// Whether a comment since the last table has named columns for two buses.
    announced_ends: bool,
    /// Another table that connects buses, until its first row or its end.
    other_table: Option<String>,
    left_out: Vec<String>,
    changed_on: Option<u64>,
}

impl Case<'_> {
    /// Takes a line of code, without comments.
    fn take(&mut self, mut code: &str, line: u64) -> Result<()> {
        loop {
            if !code.trim_start_matches([' ', '\t', ';']).is_empty()
                && let Some(name) = self.other_table.take()
                && !code.trim_start_matches([' ', '\t', ';']).starts_with(']')
                && self.left_out.len() < OTHER_LINKS.len()
            {
                self.left_out.push(name);
            }
            if let Some((table, _)) = self.open {
                let closed = code.split_once(']');
                for row in closed.map_or(code, |(rows, _)| rows).split(';') {
                    self.row(table, &cells(row)?, line)?;
                }
                let Some((_, after)) = closed else { return Ok(()) };
                if !matches!(after.trim_start().chars().next(), None | Some(';' | ',')) {
                    return Err(ReadError::unsupported(format!(
                        "{} changes the table, and code is not run; save the case with savecase",
                        quote(after.trim())
                    )));
                }
                (self.open, code) = (None, after);
            }
            let Some((before, after)) = code.split_once('=') else { return Ok(()) };
            code = after.trim_start();
            let target = before.rsplit(';').next().unwrap_or_default().trim();
            let name = target.split('(').next().unwrap_or_default().trim_end();
            let announced_ends = mem::take(&mut self.announced_ends);
            let table = match name.split_once('.').map_or(name, |(_, field)| field) {
                "bus" => Table::Bus,
                "branch" => Table::Branch,
                "gen" if self.generated.is_some() => Table::Generator,
                field => {
                    if let Some(rows) =
                        code.strip_prefix('[').filter(|_| name == target && name != field)
                        && (announced_ends || OTHER_LINKS.contains(&field))
                    {
                        (self.other_table, code) = (Some(name.to_owned()), rows);
                    }
                    continue;
                }
            };
            match code.strip_prefix('[') {
                Some(_) if name == target && self.seen.contains(&table) => {
                    return Err(ReadError::unsupported(format!(
                        "{} is set twice, and code is not run; save the case with savecase",
                        quote(name)
                    )));
                }
                Some(rows) if name == target => {
                    self.seen.push(table);
                    (self.open, self.width, code) = (Some((table, line)), None, rows);
                }
                _ if table == Table::Branch
                    || self.options.vertex_weight.is_some()
                    || target.contains("BUS_TYPE") =>
                {
                    _ = self.changed_on.get_or_insert(line)
                }
                _ => {}
            }
        }
    }

    fn row(&mut self, table: Table, cells: &[&str], line: u64) -> Result<()> {
        if cells.is_empty() {
            return Ok(());
        }
        let width = *self.width.get_or_insert(cells.len());
        if cells.len() != width {
            refuse!(
                "the row has {} columns, where the table's first has {width}; the file may be \
                 truncated",
                cells.len()
            );
        }
        let bus = |cell| number(cell, "bus number");
        if let (Table::Generator, Some((name, column, _))) = (table, self.generated) {
            let needed = column.max(GENERATOR_STATUS) + 1;
            if width < needed {
                refuse!("a generator has {width} columns, and needs {needed}");
            }
            if number(cells[GENERATOR_STATUS], "status")? > Decimal::ZERO {
                self.outputs.try_reserve(1)?;
                let sum = self.outputs.entry(bus(cells[0])?.to_string()).or_insert(Decimal::ZERO);
                *sum = [*sum, number(cells[column], name)?].into_iter().sum();
            }
            return Ok(());
        }
        if table == Table::Bus {
            if cells.get(1).is_some_and(|kind| kind.parse() == Ok(Decimal::from(ISOLATED))) {
                self.isolated.try_reserve(1)?;
                self.isolated.insert(bus(cells[0])?);
                return self.options.limits.check(Limit::Vertices, self.isolated.len());
            }
            let mut node = Node::default();
            if let Some(name) = &self.options.vertex_weight {
                let is_load = self.generated.is_some() || name.eq_ignore_ascii_case("load");
                let column = table.column(if is_load { "Pd" } else { name }, width)?;
                self.document.describe(&mut node, name, cells[column]);
            }
            return self.document.add_node(&bus(cells[0])?.to_string(), node, line);
        }
        if width <= STATUS {
            refuse!("a branch has {width} columns, and needs {} up to its status", STATUS + 1);
        }
        self.branch_width = width;
        let cell = |name: Option<&String>| {
            name.map(|name| Ok(cells[table.column(name, width)?].to_owned())).transpose()
        };
        let [weight, label]: [Result<_>; 2] = named_columns(self.options).map(cell);
        self.branches.try_reserve(1)?;
        self.branches.push(Branch {
            ends: [bus(cells[0])?, bus(cells[1])?],
            in_service: !number(cells[STATUS], "status")?.is_zero(),
            cells: [weight?, label?],
            line,
        });
        Ok(())
    }

    fn finish(mut self) -> Result<Draft> {
        if let Some((_, line)) = self.open {
            let error = malformed!("this table is never closed; the file may be truncated");
            return Err(error.at(line));
        }
        let generators = self.generated.map(|_| (Table::Generator, "gen"));
        let tables = [(Table::Bus, "bus"), (Table::Branch, "branch")];
        for (table, name) in tables.into_iter().chain(generators) {
            if !self.seen.contains(&table) {
                return Err(malformed!("there is no table `mpc.{name} = [ ... ]`").advise(
                    "the file may be truncated, or if it is no MATPOWER case, see {}",
                    &[Setting::Format(None)],
                ));
            }
        }
        let names @ [weight, _] = named_columns(self.options);
        let mut rows = Vec::new();
        rows.try_reserve_exact(self.branches.len())?;
        for (row, branch) in (1..).zip(&self.branches) {
            if branch.in_service && !branch.ends.iter().any(|end| self.isolated.contains(end)) {
                for (name, cell) in names.iter().flatten().zip(branch.cells.iter().flatten()) {
                    self.document.attributes.offer(name, cell);
                }
                let [u, v] = branch.ends.map(|end| end.to_string());
                self.document.add_edge([&u, &v], branch.line)?;
                rows.push(row);
            }
        }
        let out_of_service = self.branches.len() - rows.len();
        let mut draft = Draft {
            reversals: Reversals::Parallel,
            rows,
            is_table: true,
            ..self.document.into_draft()?
        };
        if let Some(((.., is_net), weights)) = self.generated.zip(draft.vertex_weights.as_mut()) {
            for (bus, weight) in draft.labels.iter().zip(weights) {
                let output = self.outputs.get(bus).copied().unwrap_or_default();
                *weight = if is_net { [output, -*weight].into_iter().sum() } else { output };
            }
        }

        let column = weight.and_then(|name| Table::Branch.column(name, self.branch_width).ok());
        let unrated = draft.edges.weights.iter().filter(|weight| weight.is_zero()).count();
        let is_rating = column.is_some_and(|column| RATINGS.contains(&column));
        let quantities = BRANCH_COLUMNS.iter().take(self.branch_width).skip(2);
        let quantities =
            quantities.map(|names| names[0].to_owned()).filter(|name| name != "status").collect();
        let is_defaulted = weight.is_none() && !self.options.unweighted && draft.edges.len() > 0;
        let notes = [
            is_defaulted.then_some(Note::UnusedNumbers(quantities)),
            (!self.isolated.is_empty()).then_some(Note::IsolatedBuses(self.isolated.len())),
            (out_of_service > 0).then_some(Note::OutOfService(out_of_service)),
            (!self.left_out.is_empty()).then_some(Note::TablesLeftOut(self.left_out)),
            (is_rating && unrated > 0).then_some(Note::Unrated(unrated)),
            self.changed_on.map(Note::CodeNotRun),
        ];
        draft.notes = notes.into_iter().flatten().collect();
        Ok(draft)
    }
}

impl Table {
    fn column(self, name: &str, width: usize) -> Result<usize> {
        let (rows, columns) = match self {
            Self::Branch => ("branches", &BRANCH_COLUMNS[..]),
            _ => ("buses", &BUS_COLUMNS[..]),
        };
        let columns = || columns.iter().take(width);
        let named =
            columns().position(|names| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
        named.or_else(|| numbered(name, width)).ok_or_else(|| {
            let generated = GENERATED.iter().map(|entry| entry.0).filter(|_| self == Self::Bus);
            malformed!(
                "{rows} have no column {}; they have {}, or numbers from 1 to {width}",
                quote(name),
                quote_all(columns().map(|names| names[0]).chain(generated))
            )
        })
    }
}

/// The names that the user gave for the weight and the label of a branch.
fn named_columns(options: &ReadOptions) -> [Option<&String>; 2] {
    [options.weight.as_ref().filter(|_| !options.unweighted), options.edge_label.as_ref()]
}

fn number(cell: &str, what: &str) -> Result<Decimal> {
    cell.parse().map_err(|why| malformed!("the {what} {} {why}", quote(cell)))
}

/// Splits a row as MATLAB does: `1 -2` is two cells, and `1 - 2` and `f(1, 2)` are one each.
fn cells(row: &str) -> Result<Vec<&str>> {
    let bytes = row.as_bytes();
    let is_space = |position: usize| bytes.get(position).is_none_or(u8::is_ascii_whitespace);
    let mut cells = Vec::new();
    let (mut start, mut end, mut depth) = (None, 0, 0_usize);
    for (position, &byte) in bytes.iter().enumerate().filter(|&(position, _)| !is_space(position)) {
        let is_binary = b"*/^".contains(&byte) || (b"+-".contains(&byte) && is_space(position + 1));
        let goes_on =
            end == position || is_binary || (end > 0 && b"+-*/^".contains(&bytes[end - 1]));
        if depth == 0 && (byte == b',' || !goes_on) {
            cells.extend(start.take().map(|start| &row[start..end]));
            if cells.len() > MOST_FIELDS {
                return Err(too_many_fields());
            }
        }
        match byte {
            b',' if depth == 0 => continue,
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        start.get_or_insert(position);
        end = position + 1;
    }
    cells.extend(start.map(|start| &row[start..end]));
    Ok(cells)
}
