//! The keywords of `read`.

use std::fmt::Display;
use std::str::FromStr;

use bondlp::read::ReadOptions;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{InputError, keyword};
use crate::numbers::optional_decimal;

pub(crate) fn options(given: &Bound<'_, PyDict>) -> PyResult<ReadOptions> {
    let switch = |name| PyResult::Ok(keyword(given, name)?.unwrap_or(false));
    let mut options = ReadOptions::default();
    options.format = named(given, "format")?;
    options.weight = keyword(given, "weight")?;
    options.vertex_weight = keyword(given, "vertex_weight")?;
    options.missing_vertex_weight = optional_decimal(
        keyword(given, "missing_vertex_weight")?.as_ref(),
        "missing_vertex_weight",
    )?;
    options.vertex_column = keyword(given, "vertex_column")?;
    options.network = keyword(given, "network")?;
    options.unweighted = switch("unweighted")?;
    options.missing_weight =
        optional_decimal(keyword(given, "missing_weight")?.as_ref(), "missing_weight")?;
    options.absolute = switch("absolute")?;
    options.ends = keyword(given, "ends")?;
    options.header = keyword(given, "header")?;
    options.delimiter = keyword(given, "delimiter")?.map(delimiter).transpose()?;
    options.decimal_mark = named(given, "decimal_mark")?;
    options.encoding = named(given, "encoding")?;
    options.label = keyword(given, "label")?;
    options.edge_label = keyword(given, "edge_label")?;
    options.in_service = switch("in_service")?;
    let no_group = keyword::<Bound<'_, PyAny>>(given, "no_group")?;
    options.no_group = no_group.map(|name| name.to_string());
    options.unnamed_vertices = keyword(given, "unnamed_vertices")?.unwrap_or(0);
    options.literal_labels = switch("literal_labels")?;
    options.merge_directions = named(given, "merge_directions")?;
    options.keep_both_directions = switch("keep_both_directions")?;
    options.ignore_edge_count = switch("ignore_edge_count")?;
    for (name, most) in keyword::<Vec<(String, u64)>>(given, "limits")?.unwrap_or_default() {
        options.limits.set(parse("limits", &name)?, most);
    }
    if options.merge_directions.is_some() && options.keep_both_directions {
        return Err(InputError::new_err(
            "give merge_directions= or keep_both_directions=, not both",
        ));
    }
    Ok(options)
}

fn named<T: FromStr<Err: Display>>(given: &Bound<'_, PyDict>, name: &str) -> PyResult<Option<T>> {
    keyword::<String>(given, name)?.map(|text| parse(name, &text)).transpose()
}

fn parse<T: FromStr<Err: Display>>(name: &str, text: &str) -> PyResult<T> {
    text.parse().map_err(|why| InputError::new_err(format!("{name}={text:?}: {why}")))
}

fn delimiter(text: String) -> PyResult<u8> {
    match text.as_bytes() {
        &[character] if !b"\"\r\n".contains(&character) => Ok(character),
        _ => Err(InputError::new_err("delimiter= is one ASCII character other than a quote")),
    }
}
