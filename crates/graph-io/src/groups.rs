//! From each vertex's group to the groups: which names mean "none", and how many may be left.

use std::mem;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::VertexId;
use bondlp_graph::labels::LabelSet;
use hashbrown::HashMap;

use crate::error::{ReadError, Result, both, quote, quote_all};
use crate::fields::plain_spelling;
use crate::missing::{is_mark, may_be_missing};
use crate::note::{Note, Noted};
use crate::options::ReadOptions;
use crate::setting::Setting;

/// The vertices that a table puts in one group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// What the table calls it.
    pub name: String,
    /// Its vertices, in the order of the table.
    pub vertices: Vec<VertexId>,
}

/// Groups in the order of their first mention.
#[derive(Default)]
pub(crate) struct Gathering {
    names: LabelSet,
    /// Each with its first line, if it comes from a file.
    groups: Vec<(Group, Option<u64>)>,
}

impl Gathering {
    pub(crate) fn add(&mut self, vertex: VertexId, name: &str, line: Option<u64>) -> Result<()> {
        if name.is_empty() {
            return Ok(());
        }
        let place = self.names.try_insert(name)?.index();
        if place == self.groups.len() {
            self.groups.push((Group { name: name.to_owned(), vertices: Vec::new() }, line));
        }
        self.groups[place].0.vertices.push(vertex);
        Ok(())
    }

    /// At `most` so many groups, for so many `parts`. `is_quoted` says whether the file has a name in
    /// quotes.
    pub(crate) fn finish(
        mut self,
        [parts, most]: [usize; 2],
        options: &ReadOptions,
        is_quoted: impl Fn(&str) -> bool,
    ) -> Result<Noted<Vec<Group>>> {
        let mut notes = Vec::new();
        let is_same =
            |one: &str, other: &str| one.trim_end_matches(".0") == other.trim_end_matches(".0");
        self.groups
            .retain(|(group, _)| !options.no_group.iter().any(|none| is_same(none, &group.name)));
        if !options.literal_labels {
            notes = self.drop_marks(parts, is_quoted);
            notes.extend(self.look_alikes()?);
        }
        if let Some((extra, line)) = self.groups.get(most) {
            let count = self.groups.len();
            let earlier = self.groups.iter().take(parts.min(8)).map(|(group, _)| &group.name);
            let (extra, earlier) = (quote(&extra.name), quote_all(earlier));
            let error = ReadError::malformed(match parts {
                2 => format!("{extra} is a third group, after {earlier}, and a bond has two sides"),
                _ => format!("{extra} is a group too many for {parts} parts, after {earlier}"),
            })
            .advise("give fewer groups, or each a part with {}", &[Setting::Parts(count)]);
            return Err(line.iter().fold(error, |error, &line| error.at(line)));
        }
        Ok(Noted { value: self.groups.into_iter().map(|(group, _)| group).collect(), notes })
    }

    /// A name such as `NA` or `-` is a group's only if a part is left for it, and another group is
    /// named in its manner. R puts quotes around every name, and none around its `NA`.
    /// Partitioners write `-1` for a free vertex, beside names of any manner.
    fn drop_marks(&mut self, parts: usize, is_quoted: impl Fn(&str) -> bool) -> Vec<Note> {
        let names = self.groups.iter().map(|(group, _)| group.name.clone()).collect::<Vec<_>>();
        let plain = || names.iter().map(String::as_str).filter(|name| !may_be_missing(name));
        let has_room = names.iter().filter(|name| !is_mark(name)).count() <= parts;
        let manner = |name: &str| {
            (name.contains(char::is_alphabetic), !name.contains(char::is_alphanumeric))
        };
        let mut notes = Vec::new();
        for entry in mem::take(&mut self.groups) {
            let name = &entry.0.name;
            let is_like =
                |other| manner(other) == manner(name) && is_quoted(other) <= is_quoted(name);
            let is_free = matches!(&**name, "-1" | "-1.0");
            let may_be_name = || is_free || plain().count() == 0 || plain().any(is_like);
            if !may_be_missing(name) && !is_free {
                self.groups.push(entry);
            } else if has_room && !is_mark(name) && may_be_name() {
                notes.push(Note::MarkAsGroup(name.clone()));
                self.groups.push(entry);
            } else {
                notes.push(Note::NoGroup(name.clone()));
            }
        }
        notes
    }

    /// Two names that differ only as typing or a data frame makes them differ. A file is refused for
    /// them; in a program they are more likely meant.
    fn look_alikes(&self) -> Result<Option<Note>> {
        let mut spellings = HashMap::new();
        for (Group { name, .. }, line) in &self.groups {
            let number = name.parse::<Decimal>().map(|number| number.to_string());
            let spelling = number.unwrap_or_else(|_| plain_spelling(name));
            let Some(earlier) = spellings.insert(spelling, name) else { continue };
            let pair = [earlier.clone(), name.clone()];
            let Some(line) = line else { return Ok(Some(Note::GroupsAlike(pair))) };
            return Err(ambiguous!("{} may be one group or two", both(&pair))
                .advise("write them alike, or keep both with {}", &[Setting::LiteralLabels])
                .at(*line));
        }
        Ok(None)
    }
}
