//! A run of whole lines in one allocation.

use std::ops::Range;
use std::sync::OnceLock;

use super::landmarks::Landmarks;
use super::totals::Size;
use crate::base::chars;

/// The size that a block is filled to. An edit moves at most about twice this many bytes, unless
/// one line is longer.
pub const BLOCK_BYTES: usize = 16 * 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub chars: usize,
    pub words: usize,
}

impl Tally {
    pub fn of(bytes: &[u8]) -> Tally {
        let words = bytes
            .split(|&byte| byte == b' ' || (b'\t'..=b'\r').contains(&byte))
            .filter(|word| !word.is_empty());
        Tally {
            chars: if bytes.is_ascii() { bytes.len() } else { chars::clusters(bytes).count() },
            words: words.count(),
        }
    }

    pub fn and(self, other: Tally) -> Tally {
        Tally { chars: self.chars + other.chars, words: self.words + other.words }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The lines, each followed by a newline. A line may hold newlines too: they are NULs.
    bytes: Vec<u8>,
    /// For each line, the offset just past its closing newline.
    ends: Vec<u32>,
    pub landmarks: Landmarks,
    tally: OnceLock<Tally>,
}

impl Block {
    /// Takes the bytes of a file, which end in a newline.
    pub fn from_file_bytes(mut bytes: Vec<u8>) -> Block {
        let mut ends = Vec::with_capacity(memchr::memchr_iter(b'\n', &bytes).count());
        ends.extend(memchr::memchr_iter(b'\n', &bytes).map(|at| at as u32 + 1));
        if let Some(first) = memchr::memchr(0, &bytes) {
            bytes[first..].iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b'\n');
        }
        Block { bytes, ends, ..Block::default() }
    }

    pub fn line_count(&self) -> usize {
        self.ends.len()
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn extent(&self) -> Size {
        Size { lines: self.line_count(), bytes: self.size() }
    }

    pub fn tally(&self, lines: Range<usize>) -> Tally {
        let count =
            || lines.clone().map(|index| Tally::of(self.line(index))).fold(Tally::default(), Tally::and);
        if lines.len() == self.line_count() { *self.tally.get_or_init(count) } else { count() }
    }

    /// Where line `index` starts; the size of the block for the line after the last.
    #[inline]
    pub fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    #[inline]
    pub fn line(&self, index: usize) -> &[u8] {
        &self.bytes[self.start(index)..self.ends[index] as usize - 1]
    }

    /// The lines with their closing newlines.
    pub fn joined(&self, lines: Range<usize>) -> &[u8] {
        &self.bytes[self.start(lines.start)..self.start(lines.end)]
    }

    /// The line that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        self.ends.partition_point(|&end| end as usize <= offset)
    }

    pub fn push(&mut self, line: &[u8]) {
        self.tally.take();
        self.bytes.reserve(line.len() + 1);
        self.bytes.extend_from_slice(line);
        self.bytes.push(b'\n');
        self.ends.push(self.bytes.len() as u32);
    }

    pub fn shrink(&mut self) {
        self.bytes.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    pub fn slice(&self, lines: Range<usize>) -> Block {
        let base = self.start(lines.start) as u32;
        Block {
            bytes: self.joined(lines.clone()).to_vec(),
            ends: self.ends[lines].iter().map(|end| end - base).collect(),
            ..Block::default()
        }
    }

    pub fn edit_line(&mut self, index: usize, cols: Range<usize>, with: &[u8]) {
        let start = self.start(index);
        self.landmarks.line_edited(index, cols.start);
        self.replace_bytes(start + cols.start..start + cols.end, with, index);
    }

    pub fn replace_lines(&mut self, lines: Range<usize>, with: &Block) {
        let start = self.start(lines.start);
        self.landmarks = Landmarks::default();
        self.replace_bytes(start..self.start(lines.end), &with.bytes, lines.end);
        self.ends.splice(lines, with.ends.iter().map(|end| end + start as u32));
    }

    fn replace_bytes(&mut self, old: Range<usize>, with: &[u8], first_moved: usize) {
        self.tally.take();
        let (size, new_end) = (self.bytes.len(), old.start + with.len());
        let new_size = size - old.len() + with.len();
        if new_size > self.bytes.capacity() {
            // Doubling would double the memory of a file that is edited all over.
            self.bytes.reserve_exact(new_size - size + size / 16);
        }
        self.bytes.resize(size.max(new_size), 0);
        self.bytes.copy_within(old.end..size, new_end);
        self.bytes[old.start..new_end].copy_from_slice(with);
        self.bytes.truncate(new_size);
        let shift = (with.len() as u32).wrapping_sub(old.len() as u32);
        self.ends[first_moved..].iter_mut().for_each(|end| *end = end.wrapping_add(shift));
    }
}
