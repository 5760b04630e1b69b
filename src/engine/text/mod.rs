//! Lines of bytes, kept in shared blocks so that a line can be borrowed and a copy is cheap.
//!
//! Nothing is decoded, so any file keeps its bytes. As in Vim, a NUL is held as a newline.

mod block;
mod landmarks;
#[cfg(test)]
mod tests;
mod totals;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use block::Block;
pub use block::{BLOCK_BYTES, Tally};
pub use landmarks::{Landmark, Measure};
use rustc_hash::FxHashMap;
use totals::{Size, Totals};

use crate::base::chars;
use crate::base::pos::{ByteCol, Line, LineRange, Pos};

/// The longest line, since columns have to fit Vim's `v:maxcol`.
pub const MAX_LINE_BYTES: usize = i32::MAX as usize - 1;

/// Any number of lines, even none. It is a buffer's text, or a piece cut from one.
#[derive(Debug, Default)]
pub struct Text {
    blocks: Vec<Arc<Block>>,
    totals: Totals,
    /// The block that was used last, which is nearly always the one needed next.
    recent: AtomicUsize,
}

/// Whole lines that lie together in memory, for scanning many at once.
pub struct Run<'a> {
    pub lines: LineRange,
    /// The lines, each followed by a newline.
    pub bytes: &'a [u8],
    block: &'a Block,
    skipped: usize,
}

impl Run<'_> {
    /// The place of the byte at `offset` in `bytes`.
    pub fn pos_at(&self, offset: usize) -> Pos {
        let offset = offset + self.block.start(self.skipped);
        let index = self.block.line_at(offset);
        Pos::new(self.lines.first + index - self.skipped, offset - self.block.start(index))
    }

    /// Whether some newline before `offset` is a NUL and not the end of a line.
    pub fn has_nul_before(&self, offset: usize) -> bool {
        memchr::memchr_iter(b'\n', &self.bytes[..offset]).count()
            != self.pos_at(offset).line - self.lines.first
    }

    /// Whether some newline in `bytes` is a NUL and not the end of a line.
    pub fn has_nul(&self) -> bool {
        memchr::memchr_iter(b'\n', self.bytes).count() != self.lines.count()
    }
}

impl Text {
    pub fn of_line(line: &[u8]) -> Text {
        Text::from_iter([line])
    }

    pub fn line_count(&self) -> usize {
        self.lines_before(self.blocks.len())
    }

    pub fn all(&self) -> LineRange {
        LineRange::new(1, self.line_count())
    }

    /// A line without its end. A line that does not exist is empty.
    #[inline]
    pub fn line(&self, line: Line) -> &[u8] {
        self.locate(line).map_or(&[], |(block, index)| self.blocks[block].line(index))
    }

    /// Where to start measuring a line, to get to a place that some landmarks are before. A short
    /// line has none.
    #[inline]
    pub fn landmark(
        &self,
        line: Line,
        measure: &impl Measure,
        is_before: impl Fn(&Landmark) -> bool,
    ) -> Option<Landmark> {
        let (block, index) = self.locate(line).map(|(block, index)| (&self.blocks[block], index))?;
        let length = Some(block.line(index).len()).filter(|&length| length > 2 * landmarks::SPACING)?;
        block.landmarks.find(index, length, measure, &is_before)
    }

    /// The character at `pos`, or 0 at the end of its line.
    #[inline]
    pub fn char_at(&self, pos: Pos) -> u32 {
        chars::char_at(self.line(pos.line), pos.col)
    }

    /// The place just past the last character of a line.
    pub fn end_of(&self, line: Line) -> Pos {
        Pos::new(line, self.line(line).len())
    }

    /// Those lines of `range` that exist.
    pub fn lines(&self, range: LineRange) -> impl DoubleEndedIterator<Item = &[u8]> {
        self.pieces(range)
            .flat_map(move |(block, lines)| lines.map(move |index| self.blocks[block].line(index)))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u8]> {
        self.lines(self.all())
    }

    pub fn blocks(&self, range: LineRange) -> impl DoubleEndedIterator<Item = Run<'_>> {
        self.pieces(range).map(|(index, lines)| {
            let (block, before) = (&*self.blocks[index], self.lines_before(index));
            let numbers = LineRange::new(before + lines.start + 1, before + lines.end);
            Run { lines: numbers, skipped: lines.start, bytes: block.joined(lines), block }
        })
    }

    /// The bytes in `range`, counting one for each line end.
    pub fn size(&self, range: LineRange) -> usize {
        self.bytes_before(range.last.saturating_add(1)).saturating_sub(self.bytes_before(range.first.max(1)))
    }

    fn bytes_before(&self, line: Line) -> usize {
        match self.locate(line) {
            Some((block, index)) => self.totals.before(block).bytes + self.blocks[block].start(index),
            None => self.totals.before(self.blocks.len()).bytes,
        }
    }

    /// The place of a byte, counted from 0, in a file whose line ends take `line_end` bytes.
    pub fn pos_of_byte(&self, offset: usize, line_end: usize) -> Option<Pos> {
        let in_file = |size: Size| size.bytes + size.lines * (line_end - 1);
        let index = self.totals.find(|end| in_file(end) <= offset);
        let (block, before) = (self.blocks.get(index)?, self.totals.before(index));
        let start = |line: usize| in_file(before + Size { lines: line, bytes: block.start(line) });
        let line = (0..=block.line_at(offset - in_file(before)).min(block.line_count() - 1))
            .rfind(|&line| start(line) <= offset)?;
        Some(Pos::new(before.lines + line + 1, (offset - start(line)).min(block.line(line).len())))
    }

    /// The characters and words in `range`, without the line ends. A whole block is counted only once.
    pub fn tally(&self, range: LineRange) -> Tally {
        self.pieces(range)
            .map(|(block, lines)| self.blocks[block].tally(lines))
            .fold(Tally::default(), Tally::and)
    }

    pub fn slice(&self, range: LineRange) -> Text {
        let mut text = Text::default();
        for (index, lines) in self.pieces(range) {
            let block = &self.blocks[index];
            text.push_block(if lines.len() == block.line_count() {
                block.clone()
            } else {
                block.slice(lines).into()
            });
        }
        text
    }

    /// A copy to keep while typing goes on. It has its own copy of a long line that is in use, so
    /// that the next key does not have to make one.
    pub fn snapshot(&self) -> Text {
        let mut copy = self.clone();
        if let Some(block) =
            copy.blocks.get_mut(self.recent.load(Relaxed)).filter(|block| block.size() > 4 * BLOCK_BYTES)
        {
            Arc::make_mut(block);
        }
        copy
    }

    /// How many lines at the start, and then how many more at the end, two texts have in common.
    /// Blocks that they share are not read.
    pub fn common_ends(&self, other: &Text) -> (usize, usize) {
        let shared_lines = |pairs: &mut dyn Iterator<Item = (&Arc<Block>, &Arc<Block>)>| {
            pairs
                .take_while(|(own, its)| Arc::ptr_eq(own, its))
                .map(|(own, _)| own.line_count())
                .sum::<usize>()
        };
        let (own, its) = (self.line_count(), other.line_count());
        let mut before = shared_lines(&mut self.blocks.iter().zip(&other.blocks));
        before += (before + 1..=own.min(its)).take_while(|&line| self.line(line) == other.line(line)).count();
        let room = own.min(its) - before;
        let mut after = shared_lines(&mut self.blocks.iter().rev().zip(other.blocks.iter().rev())).min(room);
        after += (after..room).take_while(|&back| self.line(own - back) == other.line(its - back)).count();
        (before, after)
    }

    /// The lines of this text and of a later copy of it that stand between the blocks they still share.
    pub fn unshared(&self, later: &Text) -> Vec<[LineRange; 2]> {
        let own: FxHashMap<*const Block, usize> = self.blocks.iter().map(Arc::as_ptr).zip(0..).collect();
        let shared = later
            .blocks
            .iter()
            .zip(0..)
            .filter_map(|(block, its)| Some([*own.get(&Arc::as_ptr(block))?, its]));
        let (mut found, mut next) = (Vec::new(), [0, 0]);
        for pair in shared.chain([[self.blocks.len(), later.blocks.len()]]) {
            // A block that has been moved up or copied counts as new.
            if pair[0] < next[0] {
                continue;
            }
            let lines = |text: &Text, side: usize| {
                LineRange::new(text.lines_before(next[side]) + 1, text.lines_before(pair[side]))
            };
            found.extend((pair != next).then(|| [lines(self, 0), lines(later, 1)]));
            next = pair.map(|index| index + 1);
        }
        found
    }

    pub fn push(&mut self, line: &[u8]) {
        match self.blocks.last_mut() {
            Some(block) if block.size() + line.len() < BLOCK_BYTES => {
                Arc::make_mut(block).push(line);
                self.totals.grow(self.blocks.len() - 1, Size { lines: 1, bytes: line.len() + 1 });
            }
            full => {
                if let Some(full) = full.and_then(Arc::get_mut) {
                    full.shrink();
                }
                let mut block = Block::default();
                block.push(line);
                self.push_block(block.into());
            }
        }
    }

    /// Appends about [`BLOCK_BYTES`] of a file. They must end in a newline.
    pub fn push_file_bytes(&mut self, bytes: Vec<u8>) {
        self.push_block(Block::from_file_bytes(bytes).into());
    }

    pub fn append(&mut self, other: Text) {
        self.splice(self.line_count() + 1, 0, other);
    }

    /// Replaces the bytes `cols` of one line, as far as they exist.
    pub fn edit_line(&mut self, line: Line, cols: Range<ByteCol>, with: &[u8]) {
        let Some((block, index)) = self.locate(line) else { return };
        let end = cols.end.min(self.blocks[block].line(index).len());
        self.edit_block(block, |block| block.edit_line(index, cols.start.min(end)..end, with));
    }

    /// Puts `with` in place of the `count` lines from `at`, and returns those lines.
    pub fn splice(&mut self, at: Line, count: usize, with: Text) -> Text {
        let at = at.clamp(1, self.line_count() + 1);
        let count = count.min(self.line_count() + 1 - at);
        if let Some(removed) = self.splice_in_block(at, count, &with) {
            return removed;
        }
        let (first, end) = (self.split_before(at), self.split_before(at + count));
        let mut removed = Text::default();
        self.totals.replace(first..end, with.blocks.iter().map(|block| block.extent()));
        self.blocks.splice(first..end, with.blocks).for_each(|block| removed.push_block(block));
        removed
    }

    /// The common small change, which leaves the list of blocks as it is.
    fn splice_in_block(&mut self, at: Line, count: usize, with: &Text) -> Option<Text> {
        let (block, _) = self.locate(at.min(self.line_count()))?;
        let (index, held) = (at - 1 - self.lines_before(block), self.blocks[block].line_count());
        let nothing = Block::default();
        let added = match with.blocks.as_slice() {
            [] => &nothing,
            [only] if only.size() < BLOCK_BYTES => &**only,
            _ => return None,
        };
        if index + count > held || count == held {
            return None;
        }
        let removed = self.slice(LineRange::new(at, at + count - 1));
        self.edit_block(block, |block| block.replace_lines(index..index + count, added));
        Some(removed)
    }

    fn edit_block(&mut self, index: usize, edit: impl FnOnce(&mut Block)) {
        let block = Arc::make_mut(&mut self.blocks[index]);
        let before = block.extent();
        edit(block);
        self.totals.grow(index, block.extent() - before);
        let block = &self.blocks[index];
        if block.size() > 2 * BLOCK_BYTES && block.line_count() > 1 {
            self.split_before(self.lines_before(index) + 1 + block.line_at(block.size() / 2).max(1));
        }
    }

    /// Makes `line` the first of a block, and returns the index of that block.
    fn split_before(&mut self, line: Line) -> usize {
        match self.locate(line) {
            None => self.blocks.len(),
            Some((block, 0)) => block,
            Some((block, index)) => {
                let whole = &self.blocks[block];
                let halves = [whole.slice(0..index), whole.slice(index..whole.line_count())];
                self.totals.replace(block..block + 1, halves.iter().map(Block::extent));
                self.blocks.splice(block..=block, halves.map(Arc::new));
                block + 1
            }
        }
    }

    fn push_block(&mut self, block: Arc<Block>) {
        if block.line_count() > 0 {
            self.totals.push(block.extent());
            self.blocks.push(block);
        }
    }

    #[inline]
    fn lines_before(&self, block: usize) -> usize {
        self.totals.before(block).lines
    }

    /// The block that holds a line, and the line's index in it.
    #[inline]
    fn locate(&self, line: Line) -> Option<(usize, usize)> {
        let block = self.recent.load(Relaxed);
        match self.totals.lines_of(block) {
            Some((before, last)) if line > before && line <= last => Some((block, line - 1 - before)),
            _ => self.search_for(line),
        }
    }

    #[inline(never)]
    fn search_for(&self, line: Line) -> Option<(usize, usize)> {
        let block = Some(self.totals.find(|end| end.lines < line))
            .filter(|&block| line > 0 && block < self.blocks.len())?;
        self.recent.store(block, Relaxed);
        Some((block, line - 1 - self.lines_before(block)))
    }

    /// For each block that `range` touches, its index and the touched lines in it.
    fn pieces(&self, range: LineRange) -> impl DoubleEndedIterator<Item = (usize, Range<usize>)> {
        let (first, last) = (range.first.max(1), range.last.min(self.line_count()));
        let blocks = match (self.locate(last), self.locate(first)) {
            (Some((end, _)), Some((start, _))) if first <= last => start..end + 1,
            _ => 0..0,
        };
        blocks.map(move |block| {
            let before = self.lines_before(block);
            (block, (first - 1).saturating_sub(before)..last.min(self.lines_before(block + 1)) - before)
        })
    }
}

impl Clone for Text {
    fn clone(&self) -> Text {
        Text { blocks: self.blocks.clone(), totals: self.totals.clone(), recent: AtomicUsize::new(0) }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        self.line_count() == other.line_count() && self.iter().eq(other.iter())
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for Text {
    fn from_iter<I: IntoIterator<Item = T>>(lines: I) -> Text {
        let mut text = Text::default();
        lines.into_iter().for_each(|line| text.push(line.as_ref()));
        text
    }
}
