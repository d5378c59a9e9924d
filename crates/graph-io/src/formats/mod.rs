//! One reader for each format.

pub(super) mod csv;
mod dictionary;
pub(super) mod dimacs;
pub(super) mod edge_list;
pub(super) mod foreign;
mod gml;
pub(super) mod graph6;
mod graphml;
mod json;
pub(super) mod konect;
mod lookalike;
mod matpower;
pub(super) mod metis;
pub(super) mod mtx;
pub(super) mod neighbours;
pub(super) mod pajek;
mod stp;

use self::graph6::Batch;
use crate::draft::Draft;
use crate::error::{ReadError, Result, quote};
use crate::format::{Format, extension};
use crate::input::Text;
use crate::loaded::Loaded;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::setting::Setting;

/// What a file holds.
pub(super) enum Content {
    /// One graph, until it is taken.
    Single(Option<Box<Loaded>>),
    Batch(Box<Batch>),
}

pub(super) fn read(
    format: Format,
    mut text: Text,
    name: &str,
    options: &ReadOptions,
) -> Result<Content> {
    let sample = text.sample();
    if format != Format::Graph6 && sample.complete && sample.text.trim().is_empty() {
        return Err(ReadError::empty());
    }
    refuse_attributes(format, options)?;
    let extension = extension(name);
    let is_named_edges = Format::of_extension(&extension) == Some(Format::Edges);
    let is_table = matches!(format, Format::Edges | Format::Csv);
    let konect = konect::Kind::of(sample.text).filter(|_| is_table);
    let for_konect = konect.map(|_| konect::Kind::options(sample.text, options));
    let options = for_konect.as_ref().unwrap_or(options);
    let has_dictionaries = is_table && dictionary::separator(sample.text, options).is_some();
    let is_guess = options.format.is_none()
        && options.ends.is_none()
        && options.edge_label.is_none()
        && konect.is_none();
    let doubt = if is_guess && is_table && !has_dictionaries {
        lookalike::check(sample, format, is_named_edges)?
    } else {
        let is_unnamed =
            format == Format::Metis && !["metis", "mgraph", "graph"].contains(&&*extension);
        (is_guess && is_unnamed).then_some(Note::Guessed(format))
    };
    let mut draft = match format {
        Format::Graph6 => return Ok(Content::Batch(Box::new(Batch::new(text, options)?))),
        Format::Csv | Format::Edges => read_table(format, &mut text, is_named_edges, options),
        Format::Dimacs => dimacs::read(&mut text, options),
        Format::Rudy => dimacs::read_rudy(&mut text, options),
        Format::Mtx => mtx::read(&mut text, options),
        Format::Matpower => matpower::read(&mut text, options),
        Format::Metis => metis::read(&mut text, options),
        Format::Stp => stp::read(&mut text, options),
        Format::Pajek => pajek::read(&mut text, options),
        Format::Gal => neighbours::read_gal(&mut text, options),
        Format::Gwt => neighbours::read_gwt(&mut text, options),
        Format::Graphml => graphml::read(&text.whole()?, options),
        Format::Gml => gml::read(&text.whole()?, options),
        Format::Json => json::read(&text.whole()?, options),
    }
    .map_err(|error| match doubt {
        Some(Note::Guessed(_)) => {
            error.advise("the file is read as METIS; see {}", &[Setting::Format(None)])
        }
        _ => error,
    })?;
    if let Some(kind) = konect {
        kind.apply(&mut draft, &options.limits)?;
    }
    draft.is_edge_list = is_table || format == Format::Gwt;
    draft.notes.extend(doubt.into_iter().chain(text.notes()));
    Ok(Content::Single(Some(Box::new(draft.finish(options)?))))
}

/// Reads CSV or an edge list. `is_named` says that the file has an edge list's extension.
pub(crate) fn read_table(
    format: Format,
    text: &mut Text,
    is_named: bool,
    options: &ReadOptions,
) -> Result<Draft> {
    match (format, dictionary::separator(text.sample().text, options)) {
        (Format::Csv, None) => csv::read(text, options),
        _ => edge_list::read(text, is_named, options),
    }
}

/// Refuses the name of an attribute that the format has no place for.
fn refuse_attributes(format: Format, options: &ReadOptions) -> Result<()> {
    use Format::{Csv, Edges, Gml, Graphml, Json, Matpower, Metis, Pajek};
    let has_both = matches!(format, Gml | Graphml | Json | Matpower | Pajek);
    let lacking = |owners: &str, name: &str| {
        malformed!("{owners} have no attribute {} in the format {format}", quote(name))
    };
    if options.network.is_some() && format != Pajek {
        return Err(malformed!("a file in the format {format} has no networks to choose from")
            .advise("leave out {}", &[Setting::Network]));
    }
    match (&options.vertex_weight, &options.edge_label) {
        (Some(name), _) if !has_both && format != Metis => Err(lacking("vertices", name)
            .advise("list their weights with {}", &[Setting::VertexWeights])),
        (_, Some(name)) if !has_both && !matches!(format, Csv | Edges) => {
            Err(lacking("edges", name).advise("leave out {}", &[Setting::EdgeLabel]))
        }
        _ => Ok(()),
    }
}
