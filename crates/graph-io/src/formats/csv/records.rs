//! The rows of a CSV file.
//!
//! The `csv` crate reads past a quote that is never closed, and takes a quote after a space for
//! text. So the text goes through a filter first, which also drops comments and holds the limits.

use std::io::{self, Cursor, Read};
use std::iter;

use csv::{ReaderBuilder, StringRecord};

use crate::error::{ReadError, Result};
use crate::fields::{MOST_FIELDS, too_many_fields, trim};
use crate::input::{Chunk, count_lines};
use crate::limits::{Limit, Limits};

/// Calls `visit` with the line and the trimmed cells of each row that has any, from `first_line`
/// on.
pub(crate) fn for_each(
    start: Chunk,
    rest: impl Iterator<Item = Result<Chunk>>,
    delimiter: u8,
    first_line: u64,
    limits: &Limits,
    mut visit: impl FnMut(u64, &[&str]) -> Result<()>,
) -> Result<()> {
    let lines_before = start.first_line - 1;
    let chunks = iter::once(Ok(start)).chain(rest);
    let filter = Filter {
        delimiter,
        first_line,
        limits,
        state: State::RowStart,
        row_line: 1,
        row_bytes: 0,
        row_fields: 0,
    };
    let source =
        Filtered { chunks, filter, ready: Cursor::default(), failure: None, drained: false };
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(source);
    let mut record = StringRecord::new();
    while reader
        .read_record(&mut record)
        .map_err(|error| ReadError::malformed(error.to_string()))?
    {
        // Every whole row ends a line, so this is the part of one at which the filter failed.
        if reader.get_ref().drained {
            break;
        }
        // The reader's own record of where a row starts lies before any blank lines above it.
        let line = lines_before + reader.position().line() - 1 - count_lines(record.as_slice());
        let cells: Vec<&str> = record.iter().map(trim).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            visit(line, &cells).map_err(|error| error.at(line))?;
        }
    }
    reader.into_inner().failure.map_or(Ok(()), Err)
}

/// A comment in a table is a lone `#` or `%`, or one before a space or another such mark.
pub(super) fn is_comment(line: &str) -> bool {
    matches!(
        line.trim_start_matches(' ').as_bytes(),
        [b'#' | b'%'] | [b'#' | b'%', b' ' | b'#' | b'%', ..]
    )
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    RowStart,
    FieldStart,
    Bare,
    Quoted,
    /// After a quote that ends a field, unless another follows at once.
    Closed,
    Spaces,
}

struct Filter<'a> {
    delimiter: u8,
    first_line: u64,
    limits: &'a Limits,
    state: State,
    row_line: u64,
    row_bytes: usize,
    row_fields: usize,
}

impl Filter<'_> {
    fn pass(&mut self, number: u64, mut line: &str, output: &mut Vec<u8>) -> Result<()> {
        if self.state == State::RowStart {
            (self.row_line, self.row_bytes, self.row_fields) = (number, 0, 0);
            line = line.trim_start_matches('\u{feff}');
            if number < self.first_line || (number > self.first_line && is_comment(line)) {
                line = "";
            }
        }
        self.row_bytes += line.len() + usize::from(self.state == State::Quoted);
        self.limits.check(Limit::Line, self.row_bytes).map_err(|error| error.at(self.row_line))?;
        for byte in line.bytes() {
            self.state = match (self.state, byte) {
                (State::Quoted, b'"') => State::Closed,
                (State::Quoted, _)
                | (State::RowStart | State::FieldStart | State::Closed, b'"') => State::Quoted,
                _ if byte == self.delimiter => {
                    self.row_fields += 1;
                    State::FieldStart
                }
                (State::RowStart | State::FieldStart, b' ' | b'\t') => continue,
                (State::Closed | State::Spaces, b' ' | b'\t') => State::Spaces,
                (State::Closed | State::Spaces, _) => {
                    let message = "text follows a closing quote; close each quote, and within \
                                   quotes write \"\" for one";
                    return Err(ReadError::malformed(message).at(self.row_line));
                }
                _ => State::Bare,
            };
            output.push(byte);
        }
        if self.row_fields >= MOST_FIELDS {
            return Err(too_many_fields());
        }
        output.push(b'\n');
        if self.state != State::Quoted {
            self.state = State::RowStart;
        }
        Ok(())
    }

    fn finish(&self) -> Result<()> {
        if self.state == State::Quoted {
            return Err(
                malformed!("a quote is never closed; the file may be truncated").at(self.row_line)
            );
        }
        Ok(())
    }
}

/// Gives the filtered text up to the first failure, and then keeps that.
struct Filtered<'a, Chunks> {
    chunks: Chunks,
    filter: Filter<'a>,
    ready: Cursor<Vec<u8>>,
    failure: Option<ReadError>,
    drained: bool,
}

impl<Chunks: Iterator<Item = Result<Chunk>>> Read for Filtered<'_, Chunks> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.failure.is_none() && self.ready.position() == self.ready.get_ref().len() as u64 {
            let mut output = Vec::new();
            let passed = match self.chunks.next() {
                Some(chunk) => chunk.and_then(|chunk| {
                    chunk.for_each_line(|number, line| self.filter.pass(number, line, &mut output))
                }),
                None => self.filter.finish(),
            };
            (self.ready, self.failure) = (Cursor::new(output), passed.err());
        }
        self.ready.read(buffer).inspect(|&count| self.drained = count == 0)
    }
}
