//! Labels that may be slips: two spellings of one vertex, or a mark for a missing one.

use hashbrown::HashMap;

use crate::error::{Result, both};
use crate::fields::plain_spelling;
use crate::missing::is_mark;
use crate::note::Note;
use crate::number::count;
use crate::setting::Setting;

/// What is doubtful in the labels of a list of edges, each of which is meant as a vertex of its own.
///
/// # Errors
/// If the edges are a table's, and two labels are one number. `name` stands for the table.
pub fn check_labels(labels: &[String], name: &str, is_table: bool) -> Result<Vec<Note>> {
    label_notes(labels.iter().map(String::as_str), true, is_table)
        .map_err(|error| error.in_file(name))
}

/// Labels `may_repeat` in a program, where 7 and "7" are two.
pub(crate) fn label_notes<'a>(
    labels: impl Iterator<Item = &'a str> + Clone,
    may_repeat: bool,
    is_table: bool,
) -> Result<Vec<Note>> {
    let texts = labels.clone().filter(|label| count(label).is_none());
    let is_due = may_repeat || texts.clone().any(|text| whole_part(text).is_some());
    let same_number = is_due.then(|| same_number_among(labels)).flatten();
    if let Some(labels) = same_number.as_ref().filter(|_| is_table) {
        return Err(ambiguous!("{} may be one vertex or two", both(labels))
            .advise("write them alike, or keep both with {}", &[Setting::LiteralLabels]));
    }
    let is_lone_word = |label: &str| label == "NA" && texts.clone().nth(1).is_none();
    let mark = texts.clone().find(|label| is_mark(label) || is_lone_word(label));
    let alike = same_number.or_else(|| look_alikes(texts)).map(Note::LookAlikes);
    Ok(alike.into_iter().chain(mark.map(|mark| Note::MarkAsVertex(mark.into()))).collect())
}

/// The `7` of `7.0` or `7,00`. Spreadsheets and data frames make both out of one label.
fn whole_part(label: &str) -> Option<&str> {
    let whole = label.strip_suffix('0')?.trim_end_matches('0').strip_suffix(['.', ','])?;
    count(whole).map(|_| whole)
}

/// Two of `labels` that are one whole number.
fn same_number_among<'a>(labels: impl Iterator<Item = &'a str>) -> Option<[String; 2]> {
    let mut numbers = HashMap::new();
    labels.into_iter().find_map(|label| {
        let digits = whole_part(label).or(count(label).map(|_| label))?;
        Some([numbers.insert(digits, label)?, label].map(String::from))
    })
}

/// Two labels such as `Chur` and `CHUR.`, if there are any. They come from typing, so tables too
/// large to have been typed are not searched, nor are one-letter names such as `a` and `A`.
fn look_alikes<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> Option<[String; 2]> {
    const MOST_TYPED: usize = 50_000;
    let labels = labels.clone().nth(MOST_TYPED).is_none().then_some(labels)?;
    let mut spellings = HashMap::new();
    labels.filter(|label| label.chars().nth(1).is_some()).find_map(|label| {
        let earlier = spellings.insert(plain_spelling(label), label)?;
        Some([earlier, label].map(String::from))
    })
}
