//! The file that is checked. HiGHS goes by the extension alone, and unpacks nothing.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use bondlp_basics::Meter;
use bondlp_emitter::{Format, WriteOptions};
use bondlp_model::Model;
use flate2::bufread::MultiGzDecoder;
use tempfile::NamedTempFile;

use crate::deadline::Guarded;
use crate::error::VerifyError;

/// A temporary LP or MPS file.
pub(crate) struct ModelFile {
    file: NamedTempFile,
    pub format: Format,
}

impl ModelFile {
    fn empty(format: Format) -> io::Result<Self> {
        let file =
            tempfile::Builder::new().prefix("bondlp").suffix(&format!(".{format}")).tempfile()?;
        Ok(Self { file, format })
    }

    pub(crate) fn write(model: &Model, format: Format, meter: &Meter) -> Result<Self, VerifyError> {
        let mut written = Self::empty(format).map_err(VerifyError::Scratch)?;
        let (options, out) = (WriteOptions::default(), &mut written.file);
        bondlp_emitter::write(model, format, &options, &mut Guarded(out, meter.clone()))
            .map_err(|error| unless_late(meter, VerifyError::Scratch(io::Error::other(error))))?;
        Ok(written)
    }

    /// An unpacked copy of a user's file, whose format its name tells, or else `fallback`.
    pub(crate) fn copy_of(
        path: &Path,
        fallback: Format,
        meter: &Meter,
    ) -> Result<Self, VerifyError> {
        let mut copy = Self::empty(Format::from_path(path).unwrap_or(fallback))
            .map_err(VerifyError::Scratch)?;
        let mut fill = || {
            let mut source = BufReader::new(File::open(path)?);
            if source.fill_buf()?.starts_with(&[0x1f, 0x8b]) {
                io::copy(
                    &mut MultiGzDecoder::new(source),
                    &mut Guarded(&mut copy.file, meter.clone()),
                )
            } else {
                io::copy(&mut source, &mut Guarded(&mut copy.file, meter.clone()))
            }
        };
        fill().map_err(|error| unless_late(meter, VerifyError::Unreadable(error)))?;
        Ok(copy)
    }

    /// The bytes as they stand on disk.
    pub(crate) fn read(&self) -> Result<Vec<u8>, VerifyError> {
        std::fs::read(self.path()).map_err(VerifyError::Unreadable)
    }

    pub(crate) fn path(&self) -> &Path {
        self.file.path()
    }
}

fn unless_late(meter: &Meter, error: VerifyError) -> VerifyError {
    if meter.has_expired() { VerifyError::OutOfTime } else { error }
}
