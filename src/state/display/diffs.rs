//! The differences between the buffers that the current tab page shows in diff mode.

use std::ops::Range;

use crate::base::id::BufferId;
use crate::base::pos::{ByteCol, Line};
use crate::engine::anchored::folds::Level;
use crate::engine::diff::{self, Block};
use crate::state::options::Words;
use crate::state::window::View;
use crate::state::{State, Window, opt};

/// The buffers with their `b:changedtick`, and 'diffopt', as they were when compared.
pub type MadeFrom = (Vec<(BufferId, u64)>, Words);

#[derive(Default)]
pub struct Diffs {
    pub made_from: MadeFrom,
    pub blocks: Vec<Block>,
}

/// The differences as one window sees them.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    state: &'a State,
    /// The index of its buffer in each block.
    pub index: usize,
    pub blocks: &'a [Block],
}

pub enum Marking {
    Added,
    /// With the bytes that differ.
    Changed(Range<ByteCol>),
}

impl State {
    /// What is to be compared, if that is not what was compared last.
    pub fn outdated_diffs(&self) -> Option<MadeFrom> {
        if self.diffs.made_from.0.is_empty()
            && !self.windows.iter().any(|window| window.options.get(opt::DIFF))
        {
            return None;
        }
        let shown = self
            .tab()
            .windows()
            .into_iter()
            .map(|id| &self.windows[id])
            .filter(|window| window.options.get(opt::DIFF));
        let is_hidden = |id: &BufferId| {
            self.buffers.get(*id).is_some_and(|buffer| buffer.loaded) && self.windows_on(*id).next().is_none()
        };
        let ids = shown
            .map(|window| window.buffer)
            .chain(self.tab().hidden_diffs.iter().copied().filter(is_hidden));
        let mut buffers: Vec<_> = ids.map(|id| (id, self.buffers[id].changedtick)).collect();
        buffers.sort();
        buffers.dedup();
        Some((buffers, self.get(opt::DIFFOPT))).filter(|made_from| *made_from != self.diffs.made_from)
    }

    pub fn diff_side(&self, window: &Window) -> Option<Side<'_>> {
        let index = self
            .diffs
            .made_from
            .0
            .iter()
            .position(|own| own.0 == window.buffer)
            .filter(|_| window.options.get(opt::DIFF))?;
        Some(Side { state: self, index, blocks: &self.diffs.blocks })
    }
}

impl Side<'_> {
    /// The first block that ends at or after a line.
    fn near(&self, line: Line) -> Option<&Block> {
        self.blocks.get(self.blocks.partition_point(|block| block[self.index].end < line))
    }

    /// The rows above a line that stand for lines which only others have.
    pub fn filler(&self, line: Line) -> usize {
        let block = self
            .near(line)
            .filter(|block| block[self.index].end == line && self.state.has_item(opt::DIFFOPT, "filler"));
        block.map_or(0, |block| block.iter().map(Range::len).max().unwrap_or(0) - block[self.index].len())
    }

    /// The line of another buffer that stands beside one of this.
    pub fn beside(&self, line: Line, other: usize) -> Line {
        match self.blocks[..self.blocks.partition_point(|block| block[self.index].start <= line)].last() {
            None => line,
            Some(block) if line >= block[self.index].end => line - block[self.index].end + block[other].end,
            Some(block) => (line - block[self.index].start + block[other].start).min(block[other].end),
        }
    }

    /// The top line and hidden filler that put another buffer level with a view of this one.
    pub fn level_with(&self, view: View, other: usize) -> (Line, usize) {
        let before = &self.blocks[..self.blocks.partition_point(|block| block[self.index].start <= view.top)];
        match before
            .last()
            .filter(|block| view.top <= block[self.index].end && self.state.has_item(opt::DIFFOPT, "filler"))
        {
            Some(block) => {
                let into = view.top - block[self.index].start + view.hidden_filler.min(self.filler(view.top));
                (block[other].start + into.min(block[other].len()), into.saturating_sub(block[other].len()))
            }
            None => (self.beside(view.top, other), 0),
        }
    }

    pub fn marking(&self, line: Line) -> Option<Marking> {
        let block = self.near(line + 1).filter(|block| block[self.index].contains(&line))?;
        let (offset, (buffers, options)) = (line - block[self.index].start, &self.state.diffs.made_from);
        let text = |index: usize| {
            Some(self.state.buffers.get(buffers[index].0)?.text().line(block[index].clone().nth(offset)?))
        };
        let own = text(self.index)?;
        let others: Vec<_> = (0..block.len()).filter(|&index| index != self.index).filter_map(text).collect();
        let same = |(a, b): &(&u8, &u8)| a == b || options.contains("icase") && a.eq_ignore_ascii_case(b);
        if !others.is_empty()
            && others.iter().all(|other| diff::compared(other, options) == diff::compared(own, options))
        {
            return Some(Marking::Changed(0..0));
        }
        let Some(start) = others.iter().map(|other| own.iter().zip(*other).take_while(same).count()).min()
        else {
            return Some(Marking::Added);
        };
        let tail = others
            .iter()
            .map(|other| own[start..].iter().rev().zip(other[start..].iter().rev()).take_while(same).count())
            .min();
        Some(Marking::Changed(start..own.len() - tail.unwrap_or(0)))
    }

    /// Lines that are further from a difference than the context are folded.
    pub fn fold_levels(&self, lines: usize) -> Vec<Level> {
        let option = self.state.get(opt::DIFFOPT);
        let context = option
            .split(',')
            .find_map(|item| item.strip_prefix("context:")?.parse().ok())
            .unwrap_or(6usize)
            .max(1);
        let is_near = |line: Line| {
            self.near(line.saturating_sub(context - 1))
                .is_some_and(|block| block[self.index].start <= line + context)
        };
        (1..=lines)
            .map(|line| Level {
                depth: usize::from(self.state.diffs.made_from.0.len() > 1 && !is_near(line)),
                starts: None,
            })
            .collect()
    }
}
