//! Why a file was not read.

use std::collections::TryReserveError;
use std::{fmt, io};

use itertools::Itertools;

use crate::limits::{Limit, Limits};
use crate::setting::{Message, Setting};

pub(crate) type Result<T> = std::result::Result<T, ReadError>;

/// Why a file was not read. It displays the file, the line, the cause and what to do.
#[derive(Debug, thiserror::Error)]
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: String,
    line: Option<u64>,
    message: Message,
    is_solver_file: bool,
}

/// The sorts of [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes could not be read or unpacked.
    Io,
    /// The file holds no graph.
    Empty,
    /// The format, or a feature of it, is known and not read.
    Unsupported,
    /// The file breaks the rules of its format, or lacks what the options name.
    Malformed,
    /// The file can be read in more than one way.
    Ambiguous,
    /// The file is past a [`Limit`], or too large for the memory.
    Limit,
}

impl ReadError {
    /// What sort of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Its kind among those that all of bondlp's errors have.
    pub fn general_kind(&self) -> bondlp_basics::ErrorKind {
        match self.is_limit() {
            true => bondlp_basics::ErrorKind::PastLimit,
            false => bondlp_basics::ErrorKind::BadInput,
        }
    }

    /// Whether the file is past a limit, and not faulty.
    pub fn is_limit(&self) -> bool {
        self.kind() == ErrorKind::Limit
    }

    /// The line at fault, from 1, if there is one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// Whether the file is a model or a solver's solution, given in place of a graph.
    pub fn is_solver_file(&self) -> bool {
        self.0.is_solver_file
    }

    /// The settings that its advice speaks of.
    pub fn settings(&self) -> Vec<Setting> {
        self.0.message.settings()
    }

    /// What it displays, with each setting as `spell` writes it.
    pub fn worded(&self, spell: impl Fn(Setting) -> String) -> String {
        let Details { file, line, message, .. } = &*self.0;
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        printable(&format!("{file}{line}: {}", message.worded(spell)))
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            file: String::new(),
            line: None,
            message: Message::new(message),
            is_solver_file: false,
        }))
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn ambiguous(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn empty() -> Self {
        Self::new(ErrorKind::Empty, "the file is empty: it has no vertices and no edges")
    }

    pub(crate) fn solver_file(kind: &str) -> Self {
        let mut error = Self::unsupported(format!("this is {kind}, not a graph"));
        error.0.is_solver_file = true;
        error
    }

    /// Adds the line, unless one is known already.
    pub(crate) fn at(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// As [`Message::advise`].
    pub(crate) fn advise(mut self, clause: &str, settings: &[Setting]) -> Self {
        self.0.message = self.0.message.advise(clause, settings);
        self
    }

    /// Says what the message is about, where the line may not: a JSON file is often one line.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.message.extend_cause(&format!(" ({subject})"));
        self
    }

    /// For a list of pairs beside the graph. The settings that lay out a table are the graph's, so
    /// they are no help here.
    pub(crate) fn beside_graph(mut self) -> Self {
        if !self.settings().into_iter().any(Setting::is_layout) {
            return self;
        }
        self.0.message.drop_advice();
        self.advise("write `u v [weight]` on each line, or CSV below `source,target,weight`", &[])
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        name.clone_into(&mut self.0.file);
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|setting| setting.to_string()))
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(ErrorKind::Io, error.to_string())
    }
}

impl From<TryReserveError> for ReadError {
    fn from(_: TryReserveError) -> Self {
        Self::new(ErrorKind::Limit, "the graph is past the limit of the memory that is available")
    }
}

impl Limits {
    #[inline]
    pub(crate) fn check(&self, limit: Limit, count: impl TryInto<u64>) -> Result<()> {
        match count.try_into() {
            Ok(count) if count <= self.get(limit) => Ok(()),
            _ => Err(self.exceeded(limit)),
        }
    }

    #[cold]
    fn exceeded(&self, limit: Limit) -> ReadError {
        let (most, counted) = (self.get(limit), limit.counted());
        let error = ReadError::new(ErrorKind::Limit, format!("past the limit of {most} {counted}"));
        if most == limit.ceiling() {
            return error;
        }
        error.advise("if the file is sound, raise it with {}", &[Setting::Limit(limit)])
    }
}

/// Stands for bytes that are no text. They do no harm in a comment, and are refused in a label.
/// Unicode reserves this code point for such inner uses.
pub(crate) const UNDECODED: char = '\u{ffff}';

/// Some of the user's text for a message: short, in backticks, and harmless to a terminal.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}...`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

/// Two names for a message. In a program, 7 and "7" are two that print alike.
pub(crate) fn both([one, other]: &[String; 2]) -> String {
    match one == other {
        true => format!("the number and the text {}", quote(one)),
        false => format!("{} and {}", quote(one), quote(other)),
    }
}

/// Several names for a message.
pub(crate) fn quote_all(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 50;
    let mut names = names.into_iter();
    let listed = names.by_ref().take(MOST).map(|name| quote(name.as_ref())).join(", ");
    match names.next() {
        Some(_) => listed + " and more",
        None if listed.is_empty() => "none".into(),
        None => listed,
    }
}

fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            UNDECODED => shown.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}
