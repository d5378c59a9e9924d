//! GAL and GWT, in which GeoDa, PySAL and spdep keep the neighbours of areas. Both begin with `n` or
//! `0 n source key`. GAL then has, for each area, a line `id count` and a line of that many
//! neighbours. GWT has `id neighbour weight` on each line.

use itertools::Itertools;

use crate::document::{Document, Node};
use crate::draft::{Counts, Draft, Reversals, refuse_weight_name};
use crate::error::{ReadError, Result, quote};
use crate::fields;
use crate::format::Format;
use crate::input::Text;
use crate::note::Note;
use crate::number::{count, is_numeric};
use crate::options::ReadOptions;

/// The format that the first `lines` have the shape of.
pub(crate) fn format(lines: &[&str]) -> Option<Format> {
    let [header, first, rest @ ..] = lines else { return None };
    let width = |line: &str| fields::words(line).count();
    let is_long = width(header) >= 4 && !fields::words(header).all(is_numeric);
    area_count(header)?;
    match fields::words(first).collect_vec()[..] {
        [_, _, weight] if is_long && is_numeric(weight) => Some(Format::Gwt),
        [_, listed] if is_long && count(listed).is_some() => Some(Format::Gal),
        // A count above an edge list begins alike, but all its lines have two fields.
        [_, listed] if width(header) == 1 => {
            let is_list = count(listed)? == width(rest.first()?) as u64;
            let is_ragged = rest.iter().any(|line| width(line) != 2);
            (is_list && is_ragged).then_some(Format::Gal)
        }
        _ => None,
    }
}

fn area_count(header: &str) -> Option<u64> {
    match fields::words(header).take(2).collect_vec()[..] {
        [areas] | ["0" | "1", areas] => count(areas),
        _ => None,
    }
}

pub(super) fn read_gal(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    refuse_weight_name(options, "a GAL file has no weights")?;
    // The area whose neighbours are being listed, and how many are still due.
    let mut open = (String::new(), 0);
    let (document, counts) = read(text, options, |document, line, cells| {
        let (area, due) = &mut open;
        if *due == 0 {
            let listed = cells.get(1).and_then(|listed| count(listed)).filter(|_| cells.len() == 2);
            *due =
                listed.ok_or_else(|| misfit(cells, "an area's id and its number of neighbours"))?;
            cells[0].clone_into(area);
            return document.add_node(area, Node::default(), line);
        }
        *due = due.checked_sub(cells.len() as u64).ok_or_else(|| {
            misfit(cells, &format!("the {due} neighbours that {} has left", quote(area)))
        })?;
        cells.iter().try_for_each(|neighbour| document.add_edge([area, neighbour], line))
    })?;
    if open.1 > 0 || document.node_count() != counts.vertices {
        return Err(miscount(counts, document.node_count() - usize::from(open.1 > 0)));
    }
    Ok(Draft { has_no_rows: true, reversals: Reversals::Neighbours, ..document.into_draft()? })
}

pub(super) fn read_gwt(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    refuse_weight_name(options, "weights are the number after an edge's ends")?;
    let (document, counts) = read(text, options, |document, line, cells| {
        let &[area, neighbour, weight] = cells else {
            return Err(misfit(cells, "two ids and a weight"));
        };
        document.imply_node(area, line)?;
        document.imply_node(neighbour, line)?;
        document.attributes.offer("weight", weight);
        document.add_edge([area, neighbour], line)
    })?;
    let named = document.node_count();
    let unnamed = counts.vertices.checked_sub(named).ok_or_else(|| miscount(counts, named))?;
    let mut draft = Draft { reversals: Reversals::Neighbours, ..document.into_draft()? };
    draft.notes.extend((unnamed > 0).then_some(Note::UnnamedAreas(unnamed)));
    Ok(draft)
}

/// Reads the header, and hands `take` the number and the fields of each line below it.
fn read<'a>(
    text: &mut Text,
    options: &'a ReadOptions,
    mut take: impl FnMut(&mut Document, u64, &[&str]) -> Result<()>,
) -> Result<(Document<'a>, Counts)> {
    let (mut document, mut counts) = (Document::new(options), None);
    text.for_each_line(|number, line| {
        if fields::is_blank_or_comment(fields::trim(line)) {
            return Ok(());
        }
        if counts.is_none() {
            let areas =
                area_count(line).ok_or_else(|| Counts::absent(line, "n` or `0 n source key"))?;
            counts = Some(Counts::new(areas, 0, number, &options.limits)?);
            return Ok(());
        }
        let mut cells = Vec::new();
        fields::split(line, &mut cells)?;
        take(&mut document, number, &cells.iter().map(AsRef::as_ref).collect_vec())
    })?;
    Ok((document, counts.ok_or_else(ReadError::empty)?))
}

fn misfit(cells: &[&str], expected: &str) -> ReadError {
    malformed!("{} is not {expected}", quote(&cells.iter().take(20).join(" ")))
}

fn miscount(Counts { vertices, line, .. }: Counts, listed: usize) -> ReadError {
    let cause = if listed < vertices { "; it may be truncated" } else { "" };
    malformed!("the header counts {vertices} areas, but the file has {listed}{cause}").at(line)
}
