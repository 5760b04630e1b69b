//! How many lines and bytes a text has up to the end of each block. A run of changes near one place, or
//! from the top down, adds up again only the blocks between them.

use std::ops::{Add, Range, Sub};

/// Its sums wrap around, so that it can stand for a loss too.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub lines: usize,
    pub bytes: usize,
}

impl Add for Size {
    type Output = Size;

    #[inline]
    fn add(self, other: Size) -> Size {
        Size { lines: self.lines.wrapping_add(other.lines), bytes: self.bytes.wrapping_add(other.bytes) }
    }
}

impl Sub for Size {
    type Output = Size;

    #[inline]
    fn sub(self, other: Size) -> Size {
        Size { lines: self.lines.wrapping_sub(other.lines), bytes: self.bytes.wrapping_sub(other.bytes) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Totals {
    ends: Vec<Size>,
    /// Those from this index on still lack `owed`.
    settled: usize,
    owed: Size,
}

impl Totals {
    /// Of the blocks before this one.
    #[inline]
    pub fn before(&self, block: usize) -> Size {
        let owed = if block > self.settled { self.owed } else { Size::default() };
        block.checked_sub(1).map_or(Size::default(), |last| self.ends[last] + owed)
    }

    /// The last line before a block, and its own last line.
    #[inline]
    pub fn lines_of(&self, block: usize) -> Option<(usize, usize)> {
        (block < self.ends.len()).then(|| (self.before(block).lines, self.before(block + 1).lines))
    }

    /// The first block whose end fails `is_before`, or the count of blocks if none does.
    #[inline]
    pub fn find(&self, is_before: impl Fn(Size) -> bool) -> usize {
        let (settled, owing) = self.ends.split_at(self.settled);
        if settled.last().is_some_and(|&end| !is_before(end)) {
            return settled.partition_point(|&end| is_before(end));
        }
        self.settled + owing.partition_point(|&end| is_before(end + self.owed))
    }

    pub fn push(&mut self, size: Size) {
        self.ends.push(self.before(self.ends.len()) + size - self.owed);
    }

    /// A block has grown.
    #[inline]
    pub fn grow(&mut self, block: usize, gain: Size) {
        self.settle_up_to(block);
        self.owed = self.owed + gain;
    }

    /// Some blocks have given way to others of these sizes.
    pub fn replace(&mut self, blocks: Range<usize>, sizes: impl ExactSizeIterator<Item = Size>) {
        let (mut end, old_end) = (self.before(blocks.start), self.before(blocks.end));
        self.settle_up_to(blocks.end);
        self.settled = blocks.start + sizes.len();
        let ends = sizes.map(|size| {
            end = end + size;
            end
        });
        self.ends.splice(blocks, ends);
        self.owed = self.owed + end - old_end;
    }

    #[inline]
    fn settle_up_to(&mut self, block: usize) {
        let (passed, change) = if block < self.settled {
            (block..self.settled, Size::default() - self.owed)
        } else {
            (self.settled..block, self.owed)
        };
        self.ends[passed].iter_mut().for_each(|end| *end = *end + change);
        self.settled = block;
    }
}
