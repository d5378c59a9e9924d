//! The fields of a line of an edge list, and the labels in them.

use std::borrow::Cow;

use bondlp_graph::labels::Labels;
use unicode_normalization::UnicodeNormalization;

use crate::error::{ErrorKind, ReadError, Result, UNDECODED, quote};
use crate::setting::Setting;

/// Fields of a row. No table has more, and each takes memory.
pub(crate) const MOST_FIELDS: usize = 1 << 16;

/// The attributes and columns that name an edge, the best first.
pub(crate) const EDGE_NAMES: [&str; 4] = ["name", "label", "id", "key"];

pub(crate) fn too_many_fields() -> ReadError {
    let message = format!("past the limit of {MOST_FIELDS} fields in a row");
    ReadError::new(ErrorKind::Limit, message)
}

/// Drops the spaces around `text`, and the byte-order marks that joining files leaves.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}')
}

/// Whether a trimmed line says nothing.
pub(crate) fn is_blank_or_comment(line: &str) -> bool {
    line.is_empty() || line.starts_with(['#', '%'])
}

/// The words of a line, up to one that begins a comment.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    trim(line).split_ascii_whitespace().take_while(|word| !word.starts_with(['#', '%']))
}

/// Splits a line at spaces, up to a comment. A field in double quotes may hold anything, with `""`
/// for a quote. A Python tuple is one field. From the third field on, `{` begins a dictionary that
/// fills the line.
pub(crate) fn split<'a>(line: &'a str, fields: &mut Vec<Cow<'a, str>>) -> Result<()> {
    fields.clear();
    let mut rest = trim(line);
    while !is_blank_or_comment(rest) {
        let (field, after) = if let Some(inside) = rest.strip_prefix('"') {
            quoted(inside).ok_or_else(|| {
                malformed!(
                    "{} does not end with a quote and a space; within quotes, write \"\" for a \
                     quote",
                    quote(rest)
                )
            })?
        } else if fields.len() >= 2 && rest.starts_with('{') {
            (rest.into(), "")
        } else {
            let ends_field =
                |&end: &usize| rest.as_bytes().get(end).is_none_or(u8::is_ascii_whitespace);
            let end = tuple_length(rest)
                .filter(ends_field)
                .or_else(|| rest.bytes().position(|byte| byte.is_ascii_whitespace()));
            let (field, after) = rest.split_at(end.unwrap_or(rest.len()));
            (field.trim_end().into(), after)
        };
        if fields.len() == MOST_FIELDS {
            return Err(too_many_fields());
        }
        fields.push(field);
        rest = after.trim_start();
    }
    Ok(())
}

/// The length of a tuple such as `('Bus A', 1)` at the start of `text`. networkx writes them unquoted.
pub(crate) fn tuple_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 256;
    let bytes = text.strip_prefix('(')?.as_bytes();
    let (mut depth, mut open_quote, mut previous) = (1, None, b'(');
    for (position, &byte) in bytes.iter().enumerate().take(LONGEST) {
        match (open_quote, byte) {
            (Some(quote), _) if byte == quote && previous != b'\\' => open_quote = None,
            (Some(_), _) => {}
            (None, b'\'' | b'"') if b"( ,".contains(&previous) => open_quote = Some(byte),
            (None, b'(') => depth += 1,
            (None, b')') if depth == 1 => return Some(position + 2),
            (None, b')') => depth -= 1,
            _ if byte.is_ascii_whitespace() && previous != b',' => break,
            _ => {}
        }
        previous = byte;
    }
    None
}

/// A quoted field, given without its opening quote, and what follows it.
fn quoted(inside: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let (field, after) = (&inside[..end], &inside[end + 1..]);
    let field = if field.contains('"') { field.replace("\"\"", "\"").into() } else { field.into() };
    after.chars().next().is_none_or(char::is_whitespace).then_some((field, after))
}

/// A name without what people vary in typing it: case, width, spaces and a final dot.
pub(crate) fn plain_spelling(name: &str) -> String {
    let letters = name.trim_end_matches('.').nfkc().flat_map(char::to_lowercase);
    letters.filter(|letter| !letter.is_whitespace()).collect()
}

/// Refuses a label that is empty or was not decoded.
pub(crate) fn check_label(label: &str) -> Result<()> {
    if label.is_empty() {
        refuse!("a vertex has no name; fill it in, or remove the row if it is a total or a remark");
    }
    if !label.is_ascii() && label.contains(UNDECODED) {
        return Err(ambiguous!(
            "{} is not valid in the file's encoding, which is UTF-8 by default",
            quote(label)
        )
        .advise("name the right one with {}, such as windows-1252 or gbk", &[Setting::Encoding]));
    }
    Ok(())
}

/// Adds an edge's label, which may be empty. It identifies nothing, so bytes that were not decoded
/// do no harm.
pub(crate) fn push_edge_label(labels: &mut Labels, label: &str) -> Result<()> {
    labels.try_reserve(1, label.len())?;
    if label.is_ascii() {
        labels.push(label);
    } else {
        labels.push(&label.replace(UNDECODED, "\u{fffd}"));
    }
    Ok(())
}
