//! The usual changes, each made of one call.

use std::ops::Range;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::base::pos::{ByteCol, END_OF_LINE, Line, LineRange, Pos};
use crate::engine::changes::change::{Change, Manner, Replacements};
use crate::engine::text::Text;
use crate::state::State;

impl State {
    /// Puts `with` in place of the `count` lines from `at`.
    pub fn replace_lines_in(&mut self, id: BufferId, at: Line, count: usize, with: Text) -> Result {
        self.apply(id, Change::Lines { at, count, with })
    }

    pub fn replace_lines(&mut self, at: Line, count: usize, with: Text) -> Result {
        self.replace_lines_in(self.window().buffer, at, count, with)
    }

    /// Adds lines so that the first becomes line `at`.
    pub fn insert_lines(&mut self, at: Line, lines: Text) -> Result {
        self.replace_lines(at, 0, lines)
    }

    pub fn delete_lines(&mut self, range: LineRange) -> Result {
        self.replace_lines(range.first, range.count(), Text::default())
    }

    pub fn replace_all(&mut self, replacements: Replacements) -> Result {
        self.apply(self.window().buffer, Change::Bytes(replacements))
    }

    /// Puts `with`, which may have line breaks, in place of the text from `start` to just before `end`.
    pub fn replace_text(&mut self, start: Pos, end: Pos, with: &[u8]) -> Result {
        self.replace_all(Replacements::one(start, end, with))
    }

    /// Puts `with` in place of the bytes `cols` of one line.
    pub fn edit_line(&mut self, line: Line, cols: Range<ByteCol>, with: &[u8]) -> Result {
        self.replace_all(Replacements::in_line(line, cols, with))
    }

    /// Gives each of some lines from `at` a new text. They stay the lines that they were.
    pub fn set_lines_in<'a>(
        &mut self,
        id: BufferId,
        at: Line,
        lines: impl Iterator<Item = &'a [u8]>,
    ) -> Result {
        let mut replacements = Replacements::new(Manner::Rewrite);
        lines.zip(at..).for_each(|(with, line)| replacements.push_in_line(line, 0..END_OF_LINE, with));
        self.apply(id, Change::Bytes(replacements))
    }

    pub fn set_line(&mut self, line: Line, with: &[u8]) -> Result {
        self.set_lines_in(self.window().buffer, line, [with].into_iter())
    }

    /// Like [`Self::edit_line`], where each character of `with` takes the place of one in `cols`. What is
    /// tied to a character then stays with it.
    pub fn overwrite(&mut self, line: Line, cols: Range<ByteCol>, with: &[u8]) -> Result {
        let (buffer, old) = (self.buffer(), self.text().line(line).between(cols.start, cols.end));
        let has_ties = !buffer.properties.is_empty() || !buffer.extmarks.marks.is_empty();
        if !has_ties || old == with || chars::clusters(old).count() != chars::clusters(with).count() {
            return self.edit_line(line, cols, with);
        }
        let mut replacements = Replacements::default();
        for ((col, old), (_, new)) in
            chars::clusters(old).zip(chars::clusters(with)).filter(|(old, new)| old.1 != new.1)
        {
            replacements.push_in_line(line, cols.start + col..cols.start + col + old.len(), new);
        }
        self.replace_all(replacements)
    }
}
