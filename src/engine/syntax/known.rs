//! What is open at the start of the lines that were read, and what an edit leaves of that.
//!
//! After an edit the stacks below it are kept, in doubt. Once reading gets past the edit and comes to
//! the stack that was there before, all the rest hold again.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::gapped::Gapped;
use super::stack::{Span, Stack};
use crate::base::pos::Line;

/// So many places in a text can be in view without pushing each other out.
const MOST_STRETCHES: usize = 8;
const MOST_LINES_WITH_SPANS: usize = 1000;
/// After this many edits with no reading between them, keeping the spans no longer pays.
const MOST_EDITS_FOLLOWED: usize = 32;

/// A line shares its stack with an equal one among so many lines above it.
const LINES_THAT_SHARE: usize = 32;

/// Lines that were read one after another.
struct Stretch {
    first: Line,
    stacks: Gapped<Rc<Stack>>,
    /// How many of them hold.
    sure: usize,
    /// From this index on, each follows from the one before by a line that has not changed.
    chained_from: usize,
}

impl Stretch {
    fn last_sure_line(&self) -> Line {
        self.first + self.sure - 1
    }
}

#[derive(Default)]
pub struct Known {
    /// The one used last comes last.
    stretches: Vec<Stretch>,
    /// Each with the stack that it was read from.
    spans: FxHashMap<Line, (Rc<Stack>, Rc<[Span]>)>,
    edits: usize,
}

impl Known {
    /// The nearest line at or above `line` whose stack holds. Reading goes on from there.
    pub fn resume(&mut self, line: Line, reach: usize) -> Option<(Line, Rc<Stack>)> {
        let above = self.stretches.iter().enumerate().filter(|(_, stretch)| stretch.first <= line);
        let (from, index) =
            above.map(|(index, stretch)| (stretch.last_sure_line().min(line), index)).max()?;
        (line - from <= reach).then(|| {
            self.stretches[index..].rotate_left(1);
            self.edits = 0;
            let stretch = &self.stretches[self.stretches.len() - 1];
            (from, stretch.stacks[from - stretch.first].clone())
        })
    }

    /// Reading starts afresh at a line.
    pub fn begin(&mut self, first: Line, stack: Rc<Stack>) {
        self.stretches.drain(..(self.stretches.len() + 1).saturating_sub(MOST_STRETCHES));
        self.stretches.push(Stretch { first, stacks: Gapped::of(stack), sure: 1, chained_from: 0 });
    }

    /// Notes the stack with which `line` starts, and says whether that made later ones hold too.
    pub fn note(&mut self, line: Line, stack: &Stack) -> bool {
        let Some(stretch) = self.stretches.last_mut().filter(|it| line == it.last_sure_line() + 1) else {
            return false;
        };
        let at = stretch.sure;
        if at >= stretch.chained_from && stretch.stacks.get(at).is_some_and(|old| **old == *stack) {
            (stretch.sure, stretch.chained_from) = (stretch.stacks.len(), 0);
            return true;
        }
        let mut above = (at.saturating_sub(LINES_THAT_SHARE)..at).rev().map(|index| &stretch.stacks[index]);
        let equal = above.find(|known| ***known == *stack);
        let stack = equal.cloned().unwrap_or_else(|| Rc::new(stack.clone()));
        stretch.stacks.splice(at..stretch.stacks.len().min(at + 1), [stack]);
        (stretch.sure, stretch.chained_from) = (at + 1, stretch.chained_from.max(at + 1));
        false
    }

    pub fn spans(&self, line: Line, start: &Rc<Stack>) -> Option<Rc<[Span]>> {
        self.spans.get(&line).filter(|known| known.0 == *start).map(|known| known.1.clone())
    }

    pub fn note_spans(&mut self, line: Line, start: Rc<Stack>, spans: Rc<[Span]>) {
        if self.spans.len() >= MOST_LINES_WITH_SPANS {
            self.spans.clear();
        }
        self.spans.insert(line, (start, spans));
    }

    /// `removed` lines from `at` on have become `added` others.
    pub fn edited(&mut self, at: Line, removed: usize, added: usize) {
        self.edits += 1;
        let follows = self.edits <= MOST_EDITS_FOLLOWED;
        if !self.spans.is_empty() {
            let kept = self.spans.drain().filter(|(line, _)| follows && !(at..at + removed).contains(line));
            self.spans =
                kept.map(|(line, it)| (if line < at { line } else { line + added - removed }, it)).collect();
        }
        self.stretches.retain(|stretch| stretch.first <= at);
        for stretch in self.stretches.iter_mut().filter(|it| at - it.first < it.stacks.len()) {
            let index = at - stretch.first;
            let was_in_doubt = stretch.sure < stretch.stacks.len();
            stretch.sure = stretch.sure.min(index + 1);
            if index + removed >= stretch.stacks.len() {
                stretch.stacks.truncate(index + 1);
                continue;
            }
            // The line after the edit keeps its old stack, which reading may come to again.
            let (own, following) = (stretch.stacks[index].clone(), stretch.stacks[index + removed].clone());
            let new = std::iter::repeat_n(following, added);
            stretch.stacks.splice(index..index + removed + 1, [own].into_iter().chain(new));
            let earlier =
                if was_in_doubt { (stretch.chained_from + added).saturating_sub(removed) } else { 0 };
            stretch.chained_from = earlier.max(index + added.max(1));
        }
    }
}
