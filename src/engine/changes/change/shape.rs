//! The shape of a replacement without its text, which is all that places need to follow it.

use crate::base::pos::{Line, LineRange, Pos};
use crate::engine::text::Text;

/// The side of new text that a place ends up on, when the text comes right at it or replaces its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lean {
    Left,
    Right,
}

/// The text from `start` to `old_end` was replaced by one that ends at `new_end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Splice {
    pub start: Pos,
    pub old_end: Pos,
    pub new_end: Pos,
}

impl Splice {
    pub fn inverse(self) -> Splice {
        Splice { start: self.start, old_end: self.new_end, new_end: self.old_end }
    }

    pub fn moved(self, pos: Pos, lean: Lean) -> Pos {
        match lean {
            _ if pos < self.start => pos,
            _ if pos > self.old_end => self.carried(pos),
            Lean::Left => self.start,
            Lean::Right => self.new_end,
        }
    }

    /// Where a place goes that is not before the end of the old text.
    pub(super) fn carried(self, pos: Pos) -> Pos {
        if pos.line == self.old_end.line {
            self.new_end.with_col(self.new_end.col + pos.col - self.old_end.col)
        } else {
            Pos::new(pos.line - self.old_end.line + self.new_end.line, pos.col)
        }
    }

    /// The lines that it touches.
    pub fn lines(self) -> LineShift {
        let at = self.start.line;
        LineShift { at, removed: self.old_end.line - at + 1, added: self.new_end.line - at + 1 }
    }

    /// A guess at how `old` became the lines of `text` that `shift` names, for a change of which only
    /// the lines were kept. What the two have in common at each end is taken to be untouched.
    pub fn guessed(old: &Text, text: &Text, shift: LineShift) -> Vec<Splice> {
        let between = |at: Line, old_lines: LineRange, new_lines: LineRange| {
            let (old_first, new_first) = (old.line(old_lines.first), text.line(new_lines.first));
            let head = old_first.iter().zip(new_first).take_while(|(a, b)| a == b).count();
            let [old_last, new_last] = [(old, old_lines), (text, new_lines)]
                .map(|(text, lines)| &text.line(lines.last)[if lines.count() == 1 { head } else { 0 }..]);
            let tail = old_last.iter().rev().zip(new_last.iter().rev()).take_while(|(a, b)| a == b).count();
            let end = |text: &Text, lines: LineRange| {
                Pos::new(at + lines.count() - 1, text.line(lines.last).len() - tail)
            };
            Splice { start: Pos::new(at, head), old_end: end(old, old_lines), new_end: end(text, new_lines) }
        };
        let LineShift { at, removed, added } = shift;
        if removed == 0 || added == 0 {
            vec![shift.splice()]
        } else if removed == added {
            let changed = (0..removed).filter(|index| old.line(index + 1) != text.line(at + index));
            changed
                .map(|index| between(at + index, LineRange::one(index + 1), LineRange::one(at + index)))
                .collect()
        } else {
            vec![between(at, old.all(), shift.new_lines())]
        }
    }
}

/// The `removed` lines from `at` have given way to `added` others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineShift {
    pub at: Line,
    pub removed: usize,
    pub added: usize,
}

impl LineShift {
    pub fn within(line: Line) -> LineShift {
        LineShift { at: line, removed: 1, added: 1 }
    }

    pub fn old_lines(self) -> LineRange {
        LineRange::new(self.at, self.at + self.removed - 1)
    }

    pub fn new_lines(self) -> LineRange {
        LineRange::new(self.at, self.at + self.added - 1)
    }

    pub fn gain(self) -> isize {
        self.added as isize - self.removed as isize
    }

    pub fn splice(self) -> Splice {
        let [start, old_end, new_end] =
            [0, self.removed, self.added].map(|count| Pos::new(self.at + count, 0));
        Splice { start, old_end, new_end }
    }

    /// The lines that only go or only come, when the others count as replaced one for one.
    pub fn surplus(self) -> Option<LineShift> {
        let kept = self.removed.min(self.added);
        (self.removed != self.added).then(|| LineShift {
            at: self.at + kept,
            removed: self.removed - kept,
            added: self.added - kept,
        })
    }

    /// The new number of a line. `None` if it was removed.
    pub fn moved(self, line: Line) -> Option<Line> {
        match line {
            _ if line < self.at => Some(line),
            _ if line < self.at + self.removed => None,
            _ => Some(line - self.removed + self.added),
        }
    }

    /// What is left of some lines, with those that came between them. It is empty if all are gone.
    pub fn moved_range(self, lines: LineRange) -> LineRange {
        LineRange::new(
            self.moved(lines.first).unwrap_or(self.at + self.added),
            self.moved(lines.last).unwrap_or(self.at - 1),
        )
    }
}
