//! Writing files whole or not at all.
//!
//! A file is written out of sight and then renamed, so that a full disk, a kill or Ctrl-C leaves
//! the old one as it was. Pipes, devices and open descriptors are written in place. A name that
//! ends in `.gz` is compressed.

mod destination;
mod draft;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use itertools::Itertools;

use super::status::is_closed_pipe;
use destination::Destination;
use draft::{Draft, Finished};

/// Models are so repetitive that higher levels gain little, and take several times as long.
const GZIP_LEVEL: Compression = Compression::new(2);

type Fill<'a> = Box<dyn FnOnce(&mut dyn Write) -> Result<()> + 'a>;

/// One thing to write.
pub(crate) struct Output<'a> {
    path: Option<&'a Path>,
    fill: Fill<'a>,
}

impl<'a> Output<'a> {
    /// `fill` is to write to `path`, or to standard output if that is `-` or there is none.
    pub(crate) fn new(
        path: Option<&'a Path>,
        fill: impl FnOnce(&mut dyn Write) -> Result<()> + 'a,
    ) -> Self {
        Self { path: path.filter(|&path| path != Path::new("-")), fill: Box::new(fill) }
    }
}

/// Writes one [`Output`]. `inputs` are never replaced.
pub(crate) fn write(
    path: Option<&Path>,
    inputs: &[&Path],
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    write_together(inputs, vec![Output::new(path, fill)])
}

/// Writes all of the files or none. `inputs` are never replaced.
pub(crate) fn write_together(inputs: &[&Path], outputs: Vec<Output>) -> Result<()> {
    let find = |output: &Output| Destination::of(output.path, inputs).context(failure(output.path));
    let destinations: Vec<Destination> = outputs.iter().map(find).try_collect()?;
    for (first, second) in destinations.iter().tuple_combinations() {
        ensure!(!first.is_same(second), "two outputs would go to {first}; give each its own name");
    }
    let files = destinations.iter().filter(|place| matches!(place, Destination::File(_)));
    let files = files.format(" and ").to_string();
    let mut finished = Vec::new();
    for (output, destination) in outputs.into_iter().zip(destinations) {
        let failure = failure(output.path);
        match fill(output, destination) {
            // A closed pipe is otherwise a quiet success.
            Err(error) if is_closed_pipe(&error) && !files.is_empty() => {
                bail!("{failure}, as its reader has stopped; {files} is not written either")
            }
            outcome => finished.extend(outcome.context(failure)?),
        }
    }
    draft::publish(finished)
}

fn failure(path: Option<&Path>) -> String {
    let name = |path: &Path| format!("cannot write {}", path.display());
    path.map_or("cannot write to standard output".to_owned(), name)
}

/// Returns the file that is still to be published, unless the output went straight to its place.
fn fill(output: Output, destination: Destination) -> Result<Option<Finished>> {
    let write = |sink: &mut dyn Write| {
        let extension = output.path.and_then(Path::extension);
        if extension.is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            let mut gzip = GzEncoder::new(sink, GZIP_LEVEL);
            buffered(output.fill, &mut gzip)?;
            return Ok(gzip.finish()?.flush()?);
        }
        buffered(output.fill, sink)
    };
    match destination {
        Destination::StandardOutput => write(&mut io::stdout().lock())?,
        Destination::StandardError => write(&mut io::stderr().lock())?,
        Destination::Stream(path) => write(&mut std::fs::File::options().append(true).open(path)?)?,
        Destination::File(path) => {
            let mut draft = Draft::begin(path)?;
            write(draft.file())?;
            return Ok(Some(draft.finish()?));
        }
    }
    Ok(None)
}

fn buffered(fill: Fill, sink: &mut dyn Write) -> Result<()> {
    let mut buffer = BufWriter::with_capacity(1 << 16, sink);
    fill(&mut buffer)?;
    Ok(buffer.flush()?)
}
