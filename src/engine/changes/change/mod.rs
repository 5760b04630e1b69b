//! A change to a text, as a value that says exactly which bytes give way to which.

mod shape;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use shape::{Lean, LineShift, Splice};
use smallvec::SmallVec;

use crate::base::bytes::Scan;
use crate::base::pos::{ByteCol, Line, LineRange, Pos};
use crate::engine::text::Text;

/// Ends a line in the bytes of a replacement. No line holds this byte, since a NUL is kept as a newline.
pub const LINE_BREAK: u8 = 0;

/// Vim tells a change of whole lines from one of the same bytes: text properties go with their lines.
pub enum Change {
    Lines { at: Line, count: usize, with: Text },
    Bytes(Replacements),
}

/// How text properties take a replacement, which in Vim depends on the command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Manner {
    #[default]
    Edit,
    /// `:substitute`. A property outlives its text.
    Substitute,
    /// The indent grows or shrinks at its end.
    Indent,
    /// The line is made anew, and its properties keep their columns.
    Rewrite,
}

/// The text from `start` to just before `end` gives way to `with`.
#[derive(Clone, Copy, Debug)]
pub struct Replacement<'a> {
    pub start: Pos,
    pub end: Pos,
    pub with: &'a [u8],
}

impl Replacement<'_> {
    pub fn splice(self) -> Splice {
        let new_end = match self.with.iter().rposition(|&byte| byte == LINE_BREAK) {
            None => self.start.with_col(self.start.col + self.with.len()),
            Some(last) => Pos::new(self.start.line + breaks_in(self.with), self.with.len() - last - 1),
        };
        Splice { start: self.start, old_end: self.end, new_end }
    }
}

fn breaks_in(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == LINE_BREAK).count()
}

#[derive(Clone, Debug)]
struct Stored {
    start: (Line, ByteCol),
    end: (Line, ByteCol),
    bytes: Range<usize>,
}

/// Replacements from the top down, none of which overlap. Their places are those of the old text.
#[derive(Clone, Debug, Default)]
pub struct Replacements {
    stored: SmallVec<[Stored; 1]>,
    bytes: SmallVec<[u8; 16]>,
    pub manner: Manner,
}

impl Replacements {
    pub fn new(manner: Manner) -> Replacements {
        Replacements { manner, ..Replacements::default() }
    }

    pub fn one(start: Pos, end: Pos, with: &[u8]) -> Replacements {
        let mut replacements = Replacements::default();
        replacements.push(start, end, with);
        replacements
    }

    pub fn in_line(line: Line, cols: Range<ByteCol>, with: &[u8]) -> Replacements {
        let mut replacements = Replacements::default();
        replacements.push_in_line(line, cols, with);
        replacements
    }

    pub fn len(&self) -> usize {
        self.stored.len()
    }

    pub fn is_empty(&self) -> bool {
        self.stored.is_empty()
    }

    /// Adds one after all the others.
    pub fn push(&mut self, start: Pos, end: Pos, with: &[u8]) {
        let bytes = self.bytes.len()..self.bytes.len() + with.len();
        self.bytes.extend_from_slice(with);
        self.stored.push(Stored { start: (start.line, start.col), end: (end.line, end.col), bytes });
    }

    /// The same within a line, where a NUL stays a NUL.
    pub fn push_in_line(&mut self, line: Line, cols: Range<ByteCol>, with: &[u8]) {
        self.push(Pos::new(line, cols.start), Pos::new(line, cols.end), with);
        let start = self.bytes.len() - with.len();
        self.bytes[start..]
            .iter_mut()
            .for_each(|byte| *byte = if *byte == LINE_BREAK { b'\n' } else { *byte });
    }

    pub fn truncate(&mut self, len: usize) {
        self.stored.truncate(len);
        self.bytes.truncate(self.stored.last().map_or(0, |last| last.bytes.end));
    }

    /// Makes one of the last two, which then takes in the text between them.
    pub fn merge_last(&mut self, text: &Text) {
        let [.., before, last] = &mut self.stored[..] else { return };
        let with: SmallVec<[u8; 16]> = self.bytes.drain(last.bytes.clone()).collect();
        copy(text, place(before.end), place(last.start), |bytes| self.bytes.extend_from_slice(bytes));
        self.bytes.extend_from_slice(&with);
        (before.end, before.bytes.end) = (last.end, self.bytes.len());
        self.stored.pop();
    }

    /// Pulls places that are past the end of their line, or of the text, back to it.
    pub fn fit(&mut self, text: &Text) {
        let (mut floor, last) = ((1, 0), text.line_count());
        for stored in &mut self.stored {
            for (line, col) in [&mut stored.start, &mut stored.end] {
                let within = (*line).clamp(1, last);
                let length = text.line(within).len();
                floor = floor.max((within, if *line > last { length } else { length.min(*col) }));
                (*line, *col) = floor;
            }
        }
    }

    /// From the start of the first to the end of the last.
    pub fn extent(&self) -> Option<(Pos, Pos)> {
        Some((place(self.stored.first()?.start), place(self.stored.last()?.end)))
    }

    /// No line that they make is longer than this.
    pub fn longest_line(&self, text: &Text) -> usize {
        let (mut longest, mut length, mut previous) = (0, 0, None);
        for stored in &self.stored {
            let kept = previous.filter(|end: &(Line, ByteCol)| end.0 == stored.start.0);
            length = kept.map_or(stored.start.1, |end| length + stored.start.1 - end.1) + stored.bytes.len();
            longest = longest.max(length + text.line(stored.end.0).len() - stored.end.1);
            previous = Some(stored.end);
        }
        longest
    }

    /// Groups those that have at most `gap` lines between them. The runs are to be applied in order.
    pub fn runs(&self, gap: usize) -> impl Iterator<Item = Run<'_>> {
        let groups = self.stored.chunk_by(move |one, next| next.start.0 <= one.end.0 + gap + 1);
        groups.scan(0isize, |gained, stored| {
            let run = Run { stored, bytes: &self.bytes, offset: *gained };
            for one in stored {
                *gained += breaks_in(&self.bytes[one.bytes.clone()]) as isize;
                *gained -= (one.end.0 - one.start.0) as isize;
            }
            Some(run)
        })
    }
}

fn place((line, col): (Line, ByteCol)) -> Pos {
    Pos::new(line, col)
}

/// Hands over the text between two places in pieces, each line end as a [`LINE_BREAK`] of its own.
fn copy(text: &Text, from: Pos, to: Pos, mut take: impl FnMut(&[u8])) {
    for line in from.line..=to.line {
        let whole = text.line(line);
        let kept = if line == to.line { whole.upto(to.col) } else { whole };
        take(if line == from.line { kept.after(from.col) } else { kept });
        if line < to.line {
            take(&[LINE_BREAK]);
        }
    }
}

/// Replacements that lie close together, in a text to which the runs above have been applied.
pub struct Run<'a> {
    stored: &'a [Stored],
    bytes: &'a [u8],
    /// The lines that those runs have added.
    offset: isize,
}

impl<'a> Run<'a> {
    fn get(&self, index: usize) -> Replacement<'a> {
        let Stored { start, end, bytes } = &self.stored[index];
        let [start, end] =
            [start, end].map(|(line, col)| Pos::new(line.wrapping_add_signed(self.offset), *col));
        Replacement { start, end, with: &self.bytes[bytes.clone()] }
    }

    pub fn lines(&self) -> LineRange {
        LineRange::new(self.get(0).start.line, self.get(self.stored.len() - 1).end.line)
    }

    /// Its only replacement, if that stays within a line. The rest of the line need not be copied then.
    pub fn within_line(&self) -> Option<Replacement<'a>> {
        let first = self.get(0);
        let is_within = first.start.line == first.end.line && !first.with.contains(&LINE_BREAK);
        (self.stored.len() == 1 && is_within).then_some(first)
    }

    /// Each with the places that it has once those before it are made.
    pub fn in_turn(&self) -> impl Iterator<Item = Replacement<'a>> {
        (0..self.stored.len()).scan(Splice::default(), |earlier, index| {
            let old = self.get(index);
            let now = Replacement { start: earlier.carried(old.start), end: earlier.carried(old.end), ..old };
            *earlier = Splice { old_end: old.end, ..now.splice() };
            Some(now)
        })
    }

    /// The lines that come or go, in turn. Those of a join of many go at once.
    pub fn line_shifts(&self) -> Vec<LineShift> {
        let mut shifts: Vec<LineShift> = Vec::new();
        let bytes = self.stored[0].bytes.start..self.stored[self.stored.len() - 1].bytes.end;
        if self.stored.iter().all(|it| it.start.0 == it.end.0) && !self.bytes[bytes].contains(&LINE_BREAK) {
            return shifts;
        }
        for shift in self.in_turn().filter_map(|replacement| replacement.splice().lines().surplus()) {
            match shifts.last_mut() {
                Some(last) if last.at == shift.at && last.added + shift.added == 0 => {
                    last.removed += shift.removed
                }
                _ => shifts.push(shift),
            }
        }
        shifts
    }

    /// What takes the place of [`Self::lines`].
    pub fn rewritten(&self, text: &Text) -> Text {
        let (mut lines, mut line, mut from) = (Text::default(), Vec::new(), Pos::new(self.lines().first, 0));
        let mut finish = |line: &mut Vec<u8>| {
            lines.push(line);
            line.clear();
        };
        for Replacement { start, end, with } in (0..self.stored.len()).map(|index| self.get(index)) {
            copy(text, from, start, |kept| match kept {
                [LINE_BREAK] => finish(&mut line),
                _ => line.extend_from_slice(kept),
            });
            for (index, piece) in with.split(|&byte| byte == LINE_BREAK).enumerate() {
                if index > 0 {
                    finish(&mut line);
                }
                line.extend_from_slice(piece);
            }
            from = end;
        }
        line.extend_from_slice(text.line(from.line).after(from.col));
        finish(&mut line);
        lines
    }
}
