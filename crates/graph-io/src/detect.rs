//! Which format a file is in. What a file says of itself counts for more than its name.

use itertools::Itertools;

use crate::error::{ReadError, Result};
use crate::fields::{self, is_blank_or_comment, trim, words};
use crate::format::{Format, extension};
use crate::formats::{dimacs, foreign, graph6, konect, metis, mtx, neighbours, pajek};
use crate::input::Sample;
use crate::number::{count, is_numeric};

pub(crate) fn format(name: &str, sample: Sample) -> Result<Format> {
    let extension = extension(name);
    let named = Format::of_extension(&extension);
    let lines =
        sample.text.lines().map(trim).filter(|line| !is_blank_or_comment(line)).collect_vec();
    if lines.is_empty() && sample.complete {
        return Err(ReadError::empty());
    }
    // Any character from `?` to `~` can begin graph6, so it comes before the other formats' marks.
    let is_graph6 = |line: &&str| graph6::resembles(line, sample.complete || lines.len() > 1);
    if named.map_or(lines.first().is_some_and(is_graph6), |named| named == Format::Graph6) {
        return Ok(Format::Graph6);
    }
    if lines.first().is_some_and(|line| line.starts_with("```")) {
        refuse!("the file begins with a Markdown code fence; remove the lines with ```");
    }
    foreign::refuse(&extension, sample, &lines)?;
    // KONECT's first line says that all rows are edges.
    let may_have_counts = konect::Kind::of(sample.text).is_none();
    // A few weighted edges can have this shape by chance.
    let is_bare_matrix = || {
        mtx::lacks_only_banner(sample)
            && (lines.len() > 10 || lines.last().is_some_and(|line| words(line).count() == 2))
    };
    Ok(match (self_declared(sample, &lines), named) {
        (Some(format), _) => format,
        (None, None | Some(Format::Edges | Format::Csv | Format::Rudy))
            if may_have_counts && metis::resembles(sample, extension == "graph") =>
        {
            Format::Metis
        }
        (None, None) if may_have_counts && is_bare_matrix() => Format::Mtx,
        (None, None | Some(Format::Edges)) if is_delimited(&lines) || needs_tabs(sample) => {
            Format::Csv
        }
        (None, Some(Format::Csv)) if are_spaced_numbers(&lines) => Format::Edges,
        (None, None) if may_have_counts && is_rudy(&lines) => Format::Rudy,

        (None, named) => named.unwrap_or(Format::Edges),
    })
}

/// The formats that have a mark of their own.
fn self_declared(sample: Sample, lines: &[&str]) -> Option<Format> {
    let start = trim(sample.text);
    if mtx::has_banner(start) {
        return Some(Format::Mtx);
    }
    let first = lines.first()?;
    let opening = words(first).take(3).map(str::to_ascii_lowercase).collect_vec();
    let opening = opening.iter().map(String::as_str).collect_vec();
    let after = |mark: char| start.strip_prefix(mark).map(str::trim_start);
    let is_matpower = |line: &&str| {
        let assigned = line.split_once('=').map(|(name, _)| name.trim_end());
        assigned.is_some_and(|name| {
            ["mpc.version", "mpc.baseMVA", "mpc.bus", "mpc.branch"].contains(&name)
                || name.starts_with("function ")
        })
    };
    if ["<?xml", "<graphml", "<!--", "<!DOCTYPE"].iter().any(|mark| start.starts_with(mark)) {
        Some(Format::Graphml)
    } else if after('{').is_some_and(|rest| rest.starts_with('"') || rest == "}")
        || after('[').is_some_and(|rest| rest.starts_with(['{', '[']))
    {
        Some(Format::Json)
    } else if first.starts_with(">>graph6<<") || first.starts_with(">>sparse6<<") {
        Some(Format::Graph6)
    } else if matches!(
        opening[..],
        ["33d32945", ..] | ["section", "graph" | "comment" | "comments"]
    ) {
        Some(Format::Stp)
    } else if pajek::resembles(lines) {
        Some(Format::Pajek)
    } else if is_gml(lines) {
        Some(Format::Gml)
    } else if is_matpower(first) {
        Some(Format::Matpower)
    } else {
        is_dimacs(lines).then_some(Format::Dimacs).or_else(|| neighbours::format(lines))
    }
}

fn is_gml(lines: &[&str]) -> bool {
    let is_preamble = |line: &&&str| line.starts_with("Creator") || line.starts_with("Version");
    let mut lines = lines.iter().skip_while(is_preamble);
    let rest = lines.next().and_then(|line| line.strip_prefix("graph")).map(str::trim_start);
    let rest = if rest == Some("") { lines.next().copied() } else { rest };
    rest.is_some_and(|rest| rest.starts_with('['))
}

/// A problem line with a kind has four words or more, so it is no edge, though `c` and `p` may be labels.
fn is_dimacs(lines: &[&str]) -> bool {
    let Some(line) = lines.iter().find(|line| !line.starts_with('c')) else {
        // Comments may fill the sample. No edge list has so many edges at `c`, of unequal lengths.
        return lines.len() > 500
            && lines.iter().all(|line| words(line).next() == Some("c"))
            && !lines.iter().map(|line| words(line).count()).all_equal();
    };
    if let Some(("", ..)) = dimacs::problem_line(line) {
        // Without its kind, it takes the lines below to tell it from an edge.
        let is_record = |first: &str| ["e", "a", "n"].contains(&first) || count(first).is_some();
        let below = lines
            .iter()
            .skip_while(|other| *other != line)
            .skip(1)
            .map(|line| words(line).collect_vec());
        let mut records = below.filter(|record| record.first() != Some(&"c")).peekable();
        return records.peek().is_some()
            && records.all(|record| matches!(record[..], [first, second, ..] if is_record(first) && count(second).is_some()));
    }
    let Some(["p", kind, n, _]) = words(line).next_array() else { return false };
    !is_numeric(kind) && count(n).is_some()
}

/// Some collections call their edge lists TSV, though spaces separate the fields.
fn are_spaced_numbers(lines: &[&str]) -> bool {
    let is_spaced = |line: &&str| {
        line.contains(' ') && !line.contains(['\t', ',']) && words(line).all(is_numeric)
    };
    !lines.is_empty() && lines.iter().all(is_spaced)
}

fn is_rudy(lines: &[&str]) -> bool {
    let [header, edges @ ..] = lines else { return false };
    let is_edge = |line: &&str| {
        words(line)
            .collect_array()
            .is_some_and(|[u, v, weight]| count(u).and(count(v)).is_some() && is_numeric(weight))
    };
    words(header).collect_array().is_some_and(|[n, m]| count(n).and(count(m)).is_some())
        && !edges.is_empty()
        && edges.iter().take(2).all(is_edge)
}

/// Whether something other than spaces separates the fields. Labels such as `(0,1)` hold commas
/// too, so a file that reads as an edge list is one, unless a separator dangles from a field.
fn is_delimited(lines: &[&str]) -> bool {
    let lines = &lines[..lines.len().min(200)];
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| test(line)).count() > lines.len()
    };
    let is_no_edge = |line: &str, delimiter: char| {
        let mut cells = Vec::new();
        fields::split(line, &mut cells).is_err()
            || match &cells[..] {
                [u, v, rest @ ..] => {
                    let is_weight = |cell: &str| is_numeric(cell) || cell.starts_with('{');
                    let uneven = u.contains(delimiter) != v.contains(delimiter)
                        && !line.contains(['"', '(', '[', '{']);
                    uneven || u.ends_with(delimiter) || !rest.iter().all(|cell| is_weight(cell))
                }
                _ => true,
            }
    };
    let has_spaced_cell = |line: &&str| {
        let mut cells = line.split('\t').map(str::trim).take(2);
        cells.any(|cell| cell.contains(' ') && !cell.contains(['"', '#', '%']))
    };
    if lines.iter().all(|line| line.contains('\t')) && lines.iter().any(has_spaced_cell) {
        return true;
    }
    // A bar is also a digit of graph6, so it takes a name or a flag to make it a separator.
    [',', ';'].into_iter().any(|delimiter| {
        let is_one_word =
            |line: &&str| line.contains(delimiter) && !line.contains(char::is_whitespace);
        lines.first().is_some_and(is_one_word)
            || most(&|line| line.contains(delimiter) && is_no_edge(line, delimiter))
    })
}

/// Whether words head a table with tabs, whose columns would shift if it were split at spaces.
fn needs_tabs(sample: Sample) -> bool {
    let lines = sample.text.lines().filter(|line| !is_blank_or_comment(trim(line)));
    let rows =
        lines.take(Sample::ROWS).map(|line| line.split('\t').map(trim).collect_vec()).collect_vec();
    let Some(header) = rows.first().filter(|header| header.len() > 3) else { return false };
    let shifts = |(cell, name): (&&str, &&str)| {
        cell.is_empty() != name.is_empty() || words(cell).count() > 1
    };
    !header.iter().any(|name| is_numeric(name) || name.starts_with('{'))
        && rows.iter().all(|row| row.len() == header.len())
        && rows.iter().any(|row| row.iter().zip(header).any(shifts))
}
