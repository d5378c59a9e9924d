//! Gzip and bzip2, known by their first bytes.

use std::io::{self, BufReader, Cursor, Read};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;

use crate::error::{ErrorKind, ReadError, Result};
use crate::limits::{Limit, Limits};

pub(crate) type Source = Box<dyn Read + Send>;

/// So much may be unpacked from any number of bytes.
const FREE_BYTES: u64 = 32 << 20;

const SHAPEFILE: &str = "a shapefile, which holds shapes and no edges; make a graph of its areas with \
                         `libpysal.weights.Rook.from_shapefile(FILE).to_file('map.gal')`";

const OTHER_PACKINGS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an old Office document; save the sheet as CSV"),
    (b"\0\0\x27\x0a\0\0", SHAPEFILE),
    (b"\xfd7zXZ\0", "packed with xz; pipe it in through `xz -dc`"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; pipe it in through `zstd -dc`"),
];

/// A file's bytes, unpacked if need be.
pub(super) enum Bytes {
    Plain(Source),
    Gzip(Box<MultiGzDecoder<BufReader<Counted>>>),
    Bzip2(MultiBzDecoder<BufReader<Counted>>),
}

impl Bytes {
    pub(super) fn open(mut source: Source) -> Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(10).read_to_end(&mut start)?;
        let source = Box::new(Cursor::new(start.clone()).chain(source));
        let counted = |source| BufReader::new(Counted { source, count: 0 });
        if let Some((_, what)) = OTHER_PACKINGS.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(ReadError::unsupported(format!("the file is {what}")));
        }
        Ok(match &start[..] {
            [0x1f, 0x8b, ..] => Self::Gzip(Box::new(MultiGzDecoder::new(counted(source)))),
            // A label may begin with `BZh`, so the mark of a first block or of the end must follow.
            [b'B', b'Z', b'h', _, mark @ ..] if mark == b"1AY&SY" || mark == b"\x17rE8P\x90" => {
                Self::Bzip2(MultiBzDecoder::new(counted(source)))
            }
            _ => Self::Plain(source),
        })
    }

    /// Appends `count` bytes to `block`, or fewer at the end of the file.
    pub(super) fn read_block(&mut self, count: usize, block: &mut Vec<u8>) -> Result<usize> {
        let (packing, reader): (_, &mut dyn Read) = match self {
            Self::Plain(source) => return Ok(source.take(count as u64).read_to_end(block)?),
            Self::Gzip(decoder) => ("gzip", decoder),
            Self::Bzip2(decoder) => ("bzip2", decoder),
        };
        reader.take(count as u64).read_to_end(block).map_err(|error| {
            let message = format!("the {packing} data is truncated or damaged ({error})");
            ReadError::new(ErrorKind::Io, message)
        })
    }

    /// Refuses a file that swells, having given `unpacked` bytes so far.
    pub(super) fn check_expansion(&self, unpacked: u64, limits: &Limits) -> Result<()> {
        let packed = match self {
            Self::Gzip(decoder) if unpacked > FREE_BYTES => decoder.get_ref(),
            Self::Bzip2(decoder) if unpacked > FREE_BYTES => decoder.get_ref(),
            _ => return Ok(()),
        };
        limits.check(Limit::Expansion, unpacked / packed.get_ref().count.max(1))
    }
}

/// A source that counts the bytes that it has given.
pub(super) struct Counted {
    source: Source,
    count: u64,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&count| self.count += count as u64)
    }
}
