//! The one way in: a file as unpacked, decoded text whose lines end in `\n`.

mod decode;
mod unpack;

use std::{iter, mem};

use memchr::{memchr, memchr_iter, memrchr};

use self::decode::Decoder;
use self::unpack::{Bytes, Source};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::note::Note;
use crate::number::first_long_number;
use crate::options::ReadOptions;
use crate::setting::Setting;

/// Bytes that are read at a time. The first block is the sample that shows what the file is.
const BLOCK: usize = 128 << 10;

/// Bytes of a number that are looked at again when the next block comes.
const LONGEST_NUMBER: usize = 400;

/// A file's text, read as it is asked for.
pub(super) struct Text {
    bytes: Bytes,
    decoder: Decoder,
    limits: Limits,
    block: Vec<u8>,
    bytes_read: u64,
    ended: bool,
    after_return: bool,
    /// Text that has not been handed out, and the number of its first line.
    pending: String,
    line: u64,
    /// The line of the first number that has more digits than are kept.
    long_number: Option<u64>,
}

/// The start of a file, cut at the end of a line if it has any.
#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub(super) text: &'a str,
    /// Whether this is the whole file.
    pub(super) complete: bool,
}

impl Sample<'_> {
    /// Rows of a table that are looked at to find its layout.
    pub(super) const ROWS: usize = 1000;
}

/// Some whole lines.
#[derive(Default)]
pub(super) struct Chunk {
    pub(super) text: String,
    pub(super) first_line: u64,
}

impl Text {
    pub(super) fn open(source: Source, options: &ReadOptions) -> Result<Self> {
        let mut bytes = Bytes::open(source)?;
        let mut block = Vec::with_capacity(BLOCK);
        bytes.read_block(BLOCK, &mut block)?;
        let mut text = Self {
            bytes,
            decoder: Decoder::new(&block, options.encoding.map(|encoding| encoding.0))?,
            limits: options.limits,
            block,
            bytes_read: 0,
            ended: false,
            after_return: false,
            pending: String::new(),
            line: 1,
            long_number: None,
        };
        text.take_in_block()?;
        Ok(text)
    }

    /// Only before any text is taken.
    pub(super) fn sample(&self) -> Sample<'_> {
        let cut = self.pending.rfind('\n').filter(|_| !self.ended);
        Sample { text: &self.pending[..cut.unwrap_or(self.pending.len())], complete: self.ended }
    }

    /// Lifts the limit on the file's size, for a stream that is read in constant memory.
    pub(super) fn allow_any_length(&mut self) {
        self.limits.set(Limit::Bytes, u64::MAX);
    }

    /// The notes on the text so far.
    pub(super) fn notes(&self) -> impl Iterator<Item = Note> + use<> {
        let encoding = self.decoder.guessed().then_some(Note::Windows1252);
        encoding.into_iter().chain(self.long_number.map(Note::LongNumber))
    }

    pub(super) fn next_chunk(&mut self) -> Result<Option<Chunk>> {
        let mut searched = 0;
        let end = loop {
            if self.ended {
                break self.pending.len();
            }
            if let Some(last) = memrchr(b'\n', &self.pending.as_bytes()[searched..]) {
                break searched + last + 1;
            }
            searched = self.pending.len();
            self.limits.check(Limit::Line, searched).map_err(|error| error.at(self.line))?;
            self.read_block()?;
        };
        let rest = self.pending.split_off(end);
        let chunk = Chunk { text: mem::replace(&mut self.pending, rest), first_line: self.line };
        if end as u64 > self.limits.get(Limit::Line) {
            chunk.for_each_line(|_, line| self.limits.check(Limit::Line, line.len()))?;
        }
        self.line += count_lines(&chunk.text);
        Ok((end > 0).then_some(chunk))
    }

    /// The chunks that are left.
    pub(super) fn chunks(&mut self) -> impl Iterator<Item = Result<Chunk>> {
        iter::from_fn(|| self.next_chunk().transpose())
    }

    /// Calls `visit` with each line's number and text, and adds the number to its error.
    pub(super) fn for_each_line(
        &mut self,
        mut visit: impl FnMut(u64, &str) -> Result<()>,
    ) -> Result<()> {
        while let Some(chunk) = self.next_chunk()? {
            chunk.for_each_line(&mut visit)?;
        }
        Ok(())
    }

    /// All of the text, for the formats in which lines mean nothing.
    pub(super) fn whole(&mut self) -> Result<String> {
        while !self.ended {
            self.read_block()?;
        }
        Ok(mem::take(&mut self.pending))
    }

    fn read_block(&mut self) -> Result<()> {
        self.block.clear();
        self.bytes.read_block(BLOCK, &mut self.block)?;
        self.take_in_block()
    }

    fn take_in_block(&mut self) -> Result<()> {
        self.ended = self.block.len() < BLOCK;
        self.bytes_read += self.block.len() as u64;
        self.limits.check(Limit::Bytes, self.bytes_read)?;
        self.bytes.check_expansion(self.bytes_read, &self.limits)?;

        let mut text = self.decoder.decode(&self.block, self.ended);
        if mem::replace(&mut self.after_return, text.ends_with('\r')) && text.starts_with('\n') {
            text.remove(0);
        }
        if memchr(b'\r', text.as_bytes()).is_some() {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        if let Some(position) = memchr(0, text.as_bytes()) {
            let line = self.line + count_lines(&self.pending) + count_lines(&text[..position]);
            let error = malformed!("a NUL byte: the file is binary or damaged");
            return Err(error.advise("if it is text, it needs {}", &[Setting::Encoding]).at(line));
        }
        self.pending.try_reserve(text.len())?;
        // A number may have begun in the last block.
        let start = self.pending.len().saturating_sub(LONGEST_NUMBER);
        self.pending.push_str(&text);
        if self.long_number.is_none() {
            let bytes = self.pending.as_bytes();
            let place = first_long_number(&bytes[start..]);
            self.long_number = place.map(|place| self.line + count_lines(&bytes[..start + place]));
        }
        Ok(())
    }
}

impl Chunk {
    /// As [`Text::for_each_line`].
    pub(super) fn for_each_line(
        &self,
        mut visit: impl FnMut(u64, &str) -> Result<()>,
    ) -> Result<()> {
        let mut lines = (self.first_line..).zip(self.text.split_terminator('\n'));
        lines.try_for_each(|(number, line)| visit(number, line).map_err(|error| error.at(number)))
    }
}

/// The number of line ends in `text`.
pub(super) fn count_lines(text: &(impl AsRef<[u8]> + ?Sized)) -> u64 {
    memchr_iter(b'\n', text.as_ref()).count() as u64
}

/// Finds the lines of places in a whole text, quickly if each is near the last.
pub(super) struct LineFinder<'a> {
    text: &'a [u8],
    position: usize,
    line: u64,
}

impl<'a> LineFinder<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), position: 0, line: 1 }
    }

    pub(super) fn line_at(&mut self, position: usize) -> u64 {
        let position = position.min(self.text.len());
        if position >= self.position {
            self.line += count_lines(&self.text[self.position..position]);
        } else {
            self.line -= count_lines(&self.text[position..self.position]);
        }
        self.position = position;
        self.line
    }
}
