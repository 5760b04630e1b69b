//! The number of the last line of each block. A run of changes near one place, or from the top
//! down, renumbers only the blocks between them.

use std::ops::Range;

use crate::base::pos::Line;

#[derive(Clone, Debug, Default)]
pub struct LastLines {
    numbers: Vec<Line>,
    /// The numbers from this index on still lack `owed`, which wraps around for a loss of lines.
    settled: usize,
    owed: usize,
}

impl LastLines {
    /// How many lines the blocks before this one have.
    #[inline]
    pub fn before(&self, block: usize) -> usize {
        let owed = if block > self.settled { self.owed } else { 0 };
        block.checked_sub(1).map_or(0, |last| self.numbers[last].wrapping_add(owed))
    }

    /// The last line before a block, and its own last line.
    #[inline]
    pub fn lines_of(&self, block: usize) -> Option<(Line, Line)> {
        (block < self.numbers.len()).then(|| (self.before(block), self.before(block + 1)))
    }

    /// The block that holds a line, or the count of blocks if none does.
    pub fn block_of(&self, line: Line) -> usize {
        let (settled, owing) = self.numbers.split_at(self.settled);
        if settled.last().is_some_and(|&last| line <= last) {
            return settled.partition_point(|&last| last < line);
        }
        self.settled + owing.partition_point(|last| last.wrapping_add(self.owed) < line)
    }

    pub fn push(&mut self, lines: usize) {
        self.numbers.push((self.before(self.numbers.len()) + lines).wrapping_sub(self.owed));
    }

    /// A block has gained lines.
    #[inline]
    pub fn shift_from(&mut self, block: usize, gain: usize) {
        self.settle_up_to(block);
        self.owed = self.owed.wrapping_add(gain);
    }

    /// Some blocks have given way to others, with these counts of lines.
    pub fn replace(&mut self, blocks: Range<usize>, counts: impl ExactSizeIterator<Item = usize>) {
        let (mut last, old_last) = (self.before(blocks.start), self.before(blocks.end));
        self.settle_up_to(blocks.end);
        self.settled = blocks.start + counts.len();
        self.numbers.splice(
            blocks,
            counts.map(|count| {
                last += count;
                last
            }),
        );
        self.owed = self.owed.wrapping_add(last.wrapping_sub(old_last));
    }

    #[inline]
    fn settle_up_to(&mut self, block: usize) {
        let (passed, change) = if block < self.settled {
            (block..self.settled, self.owed.wrapping_neg())
        } else {
            (self.settled..block, self.owed)
        };
        self.numbers[passed].iter_mut().for_each(|last| *last = last.wrapping_add(change));
        self.settled = block;
    }
}
