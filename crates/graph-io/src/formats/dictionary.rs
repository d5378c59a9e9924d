//! Edge lists as networkx writes them by default: `u v {'weight': 2, 'colour': 'red'}`, with
//! any separator.

use std::borrow::Cow;
use std::mem;

use itertools::Itertools;

use crate::attributes::EdgeAttributes;
use crate::draft::Draft;
use crate::error::{Result, quote};
use crate::fields::{self, is_blank_or_comment, trim};
use crate::input::Chunk;
use crate::naming::{Entry, Rows, Table};
use crate::options::ReadOptions;

/// What stands between the fields, if the first edge in `text` has a dictionary.
pub(super) fn separator(text: &str, options: &ReadOptions) -> Option<String> {
    let line = text.lines().map(trim).find(|line| !is_blank_or_comment(line))?;
    let is_mark = |mark: char| {
        mark.is_whitespace() || (mark.is_ascii_punctuation() && !")]}'\"".contains(mark))
    };
    let mut candidates = Vec::from_iter(options.delimiter.map(|byte| char::from(byte).to_string()));
    for (brace, _) in line.match_indices('{').take(4) {
        let marks =
            line[..brace].char_indices().rev().take(4).take_while(|&(_, mark)| is_mark(mark));
        let starts = marks.map(|(start, _)| start).collect_vec();
        candidates.extend(starts.into_iter().rev().map(|start| line[start..brace].to_owned()));
    }
    candidates.push(" ".into());
    candidates.into_iter().find(|separator| split(line, separator).is_some())
}

pub(super) fn read(
    chunks: impl Iterator<Item = Result<Chunk>>,
    separator: &str,
    options: &ReadOptions,
) -> Result<Draft> {
    let mut attributes = EdgeAttributes::new(options);
    let (mut table, mut rows) = (Table::default(), Rows::default());
    for chunk in chunks {
        chunk?.for_each_line(|number, line| match split(trim(line), separator) {
            _ if is_blank_or_comment(trim(line)) => Ok(()),
            Some([u, v, dictionary]) if entries(&dictionary, |key, value| attributes.offer(key, value)) => {
                let weight = attributes.take([&u, &v], number)?;
                rows.push(Entry { line: number, ends: [&u, &v], weight, label: None, is_off: false })
            }
            _ => Err(malformed!(
                "{} is not two labels and a whole dictionary, with {} between them as in the first edge",
                quote(line),
                quote(separator)
            )),
        })?;
        table.append(mem::take(&mut rows), options)?;
    }
    let mut draft = table.into_draft(&options.limits)?;
    attributes.finish(&mut draft)?;
    Ok(draft)
}

/// Two labels and what begins as a dictionary. A tuple may hold the separator.
fn split<'a>(line: &'a str, separator: &str) -> Option<[Cow<'a, str>; 3]> {
    let at_separators = || {
        let label = |text: &'a str| {
            let tuple = fields::tuple_length(text).unwrap_or(0);
            let end = tuple + text[tuple..].find(separator)?;
            let label = trim(&text[..end]);
            let unquoted = label.strip_prefix('"').and_then(|inside| inside.strip_suffix('"'));
            Some((unquoted.unwrap_or(label), text[end + separator.len()..].trim_start()))
        };
        let (u, rest) = label(line)?;
        let (v, rest) = label(rest)?;
        rest.starts_with('{').then(|| [u, v, rest].map(Cow::from))
    };
    let at_spaces = || {
        let mut cells = Vec::new();
        fields::split(line, &mut cells).ok()?;
        <[Cow<str>; 3]>::try_from(cells).ok().filter(|cells| cells[2].starts_with('{'))
    };
    match separator {
        "\t" => at_spaces().or_else(at_separators),
        _ if separator.trim().is_empty() => at_spaces(),
        _ => at_separators(),
    }
}

/// Visits the entries of a Python dictionary, and says whether `text` is one.
fn entries(text: &str, mut visit: impl FnMut(&str, &str)) -> bool {
    entries_within(text, false, &mut visit)
}

fn entries_within(text: &str, is_inner: bool, visit: &mut dyn FnMut(&str, &str)) -> bool {
    let Some(inside) = text.strip_prefix('{') else { return false };
    let (mut depth, mut open_quote, mut escaped) = (0_usize, None, false);
    let (mut start, mut key) = (0, None);
    for (position, byte) in inside.bytes().enumerate() {
        match (open_quote, byte) {
            _ if mem::take(&mut escaped) => {}
            (Some(_), b'\\') => escaped = true,
            (Some(quote), _) => open_quote = (byte != quote).then_some(quote),
            (None, b'\'' | b'"') => open_quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') if depth > 0 => depth -= 1,
            (None, b':' | b',' | b'}') if depth == 0 => {
                let item = bare(&inside[start..position]);
                start = position + 1;
                match (key.take(), byte) {
                    (None, b':') => key = Some(item),
                    (Some(key), b',' | b'}') => {
                        visit(key, item);
                        // What a dictionary within holds goes by both keys.
                        if !is_inner {
                            entries_within(item, true, &mut |inner, value| {
                                visit(&format!("{key:.64}.{inner}"), value)
                            });
                        }
                    }
                    (None, b'}') if item.is_empty() => {}
                    _ => return false,
                }
                if byte == b'}' {
                    return is_blank_or_comment(inside[start..].trim());
                }
            }
            _ => {}
        }
    }
    false
}

/// A Python value without its quotes, or without a wrapper such as `np.float64(...)`.
fn bare(item: &str) -> &str {
    let item = item.trim();
    let wrapped = item
        .strip_prefix("np.")
        .or(item.strip_prefix("Decimal"))
        .and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    wrapped.unwrap_or(item).trim_matches(['\'', '"'])
}
