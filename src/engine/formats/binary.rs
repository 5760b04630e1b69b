//! Reading numbers and strings from the bytes of a file, which may end anywhere.

/// Each method gives `None` if the bytes have run out.
#[derive(Clone, Copy)]
pub struct Binary<'a>(pub &'a [u8]);

impl<'a> Binary<'a> {
    pub fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        self.0.split_off(..len)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// A number of `len` bytes, the highest first.
    pub fn big(&mut self, len: usize) -> Option<usize> {
        Some(self.take(len)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// The same, with the lowest first.
    pub fn little(&mut self, len: usize) -> Option<u64> {
        Some(self.take(len)?.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    /// Bytes after their count, which takes `len` bytes.
    pub fn counted(&mut self, len: usize) -> Option<&'a [u8]> {
        let count = self.big(len)?;
        self.take(count)
    }

    pub fn until_nul(&mut self) -> Option<&'a [u8]> {
        let text = self.take(memchr::memchr(0, self.0)?);
        self.byte().and(text)
    }
}

/// One of some files with a few bytes changed, and perhaps cut short.
#[cfg(test)]
pub fn damaged(samples: &'static [&'static [u8]]) -> impl proptest::strategy::Strategy<Value = Vec<u8>> {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    let byte = prop_oneof![0..4u8, Just(0x7f), Just(0xff), any::<u8>()];
    // Much of a file is text, so half of the changes are near the start of some block.
    let changes = prop::collection::vec((any::<Index>(), any::<bool>(), byte), 0..4);
    (select(samples), changes, prop::option::weighted(0.2, any::<Index>())).prop_map(
        |(sample, changes, cut)| {
            let mut bytes = sample.to_vec();
            for (place, is_near_start, byte) in changes {
                let at = place.index(bytes.len());
                bytes[if is_near_start { at - at % 4096 + at % 4096 % 96 } else { at }] = byte;
            }
            bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(sample.len())));
            bytes
        },
    )
}

/// A file that Vim has made for the tests.
#[cfg(test)]
macro_rules! sample {
    ($name:literal) => {
        include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/vim/", $name))
    };
}

#[cfg(test)]
pub(crate) use sample;
