//! Names that are spelt once and copied many times.

use bondlp_model::Name;

/// Copying this many bytes takes two instructions, while copying any number takes a call.
const BLOCK: usize = 32;

/// The text of some names, back to back.
#[derive(Default)]
pub(super) struct Spellings(Vec<u8>);

/// Where one name lies in its [`Spellings`].
#[derive(Clone, Copy)]
pub(super) struct Spelt {
    start: u32,
    length: u32,
}

impl Spellings {
    #[inline]
    pub(super) fn add(&mut self, name: &Name) -> Spelt {
        let start = self.0.len();
        name.write_to(&mut self.0);
        let end = u32::try_from(self.0.len()).expect("the names of one job are under 4 GB");
        Spelt { start: start as u32, length: end - start as u32 }
    }

    #[inline(always)]
    pub(super) fn copy(&self, name: Spelt, text: &mut Vec<u8>) {
        let (source, length) = (&self.0[name.start as usize..], name.length as usize);
        match source.first_chunk::<BLOCK>() {
            Some(block) if length <= BLOCK => {
                let end = text.len() + length;
                text.extend_from_slice(block);
                text.truncate(end);
            }
            _ => text.extend_from_slice(&source[..length]),
        }
    }
}
