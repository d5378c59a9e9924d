//! Text that is formatted piece by piece on several threads, and written in order.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};

use bondlp_basics::{Id, map_in_order};

/// Ids in one job of [`Output::each`].
const IDS_PER_JOB: usize = 16_384;
/// Solvers fail on long comments, and on very many.
const COMMENT_BYTES: usize = 240;
const COMMENT_LINES: usize = 100;

pub(super) struct Output<'a> {
    out: &'a mut dyn Write,
    threads: NonZeroUsize,
}

impl<'a> Output<'a> {
    pub(super) fn new(out: &'a mut dyn Write, threads: NonZeroUsize) -> Self {
        Self { out, threads }
    }

    pub(super) fn text(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    /// Writes what `format` makes of each job, in the order of the jobs.
    pub(super) fn jobs<Job: Send>(
        &mut self,
        jobs: impl Iterator<Item = Job>,
        format: impl Fn(Job, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        // Buffers go round, because fresh ones would cost a page fault every 4 kB.
        let spare = Mutex::new(Vec::<Vec<u8>>::new());
        let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        let work = |job| {
            let mut text = spare().pop().unwrap_or_default();
            format(job, &mut text);
            text
        };
        map_in_order(self.threads, jobs, work, |mut text| {
            self.out.write_all(&text)?;
            text.clear();
            spare().push(text);
            Ok(())
        })
    }

    /// Writes what `format` makes of each of the first `count` ids.
    pub(super) fn each<I: Id>(
        &mut self,
        count: usize,
        format: impl Fn(I, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        self.jobs((0..count).step_by(IDS_PER_JOB), |start, text| {
            (start..count.min(start + IDS_PER_JOB)).for_each(|index| format(I::new(index), text));
        })
    }

    /// Writes any text as whole comment lines, each beginning with `mark`.
    pub(super) fn comments(&mut self, mark: char, comments: &[String]) -> io::Result<()> {
        let lines = comments.iter().flat_map(|comment| comment.lines()).flat_map(wrapped);
        lines.take(COMMENT_LINES).try_for_each(|line| self.text(&format!("{mark} {line}\n")))
    }
}

fn wrapped(line: &str) -> Vec<String> {
    let mut pieces = Vec::new();
    let mut piece = String::new();
    for letter in line.chars() {
        if piece.len() >= COMMENT_BYTES {
            pieces.push(std::mem::take(&mut piece));
        }
        let breaks_line = letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}');
        piece.push(if breaks_line { '?' } else { letter });
    }
    pieces.push(piece);
    pieces
}
