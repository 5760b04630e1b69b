//! The text that an operator works on.

use std::ops::Range;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{ByteCol, Line, LineRange, Pos, Shape};
use crate::engine::line::block::Cut;
use crate::engine::line::columns::CellSpan;
use crate::engine::line::{block, columns};
use crate::engine::text::Text;
use crate::state::State;

#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub start: Pos,
    pub end: Pos,
    pub shape: Shape,
    /// The character at `end` belongs to it.
    pub inclusive: bool,
    /// The cells across a block.
    pub cells: CellSpan,
    /// The block goes to the end of each line.
    pub ragged: bool,
    /// White space at the right of the block is not part of it.
    pub is_trimmed: bool,
    pub is_selection: bool,
    /// 'virtualedit' was in force when it was marked.
    pub is_virtual: bool,
}

impl Region {
    pub fn new(start: Pos, end: Pos, shape: Shape, inclusive: bool) -> Region {
        Region {
            start,
            end,
            shape,
            inclusive,
            cells: CellSpan::one(0),
            ragged: false,
            is_trimmed: false,
            is_selection: false,
            is_virtual: false,
        }
    }

    pub fn of_lines(lines: LineRange) -> Region {
        Region::new(Pos::new(lines.first, 0), Pos::new(lines.last, 0), Shape::Lines, false)
    }

    pub fn lines(&self) -> LineRange {
        LineRange::new(self.start.line, self.end.line)
    }

    /// Just past the last character.
    pub fn past_end(&self, text: &Text) -> Pos {
        let line = text.line(self.end.line);
        self.end.with_col(if self.inclusive {
            chars::next_cluster(line, self.end.col)
        } else {
            self.end.col.min(line.len())
        })
    }

    pub fn cut(&self, state: &State, line: Line) -> Cut {
        block::cut(state.text().line(line), self.cells, &state.buffer().tabs())
    }

    /// The bytes of one line that lie wholly inside.
    pub fn cols_in(&self, state: &State, line: Line) -> Range<ByteCol> {
        let len = state.text().line(line).len();
        match self.shape {
            Shape::Lines => 0..len,
            Shape::Block => self.cut(state, line).inside,
            Shape::Chars => {
                let end = if line == self.end.line { self.past_end(state.text()).col } else { len };
                (if line == self.start.line { self.start.col.min(end) } else { 0 })..end
            }
        }
    }

    /// Puts spaces where the ends are in a tab or past the end of a line, as 'virtualedit' allows.
    pub fn materialise(&mut self, state: &mut State) -> Result {
        if !self.is_virtual || self.shape != Shape::Chars {
            return Ok(());
        }
        let cell = |pos: Pos| columns::span_in(state.text(), pos, &state.buffer().tabs()).first + pos.off;
        let (first, last) = (cell(self.start), cell(self.end));
        let starts_in_space = self.start.off > 0
            || state.text().line(self.start.line).at(self.start.col) == b'\t'
                && self.start.col == self.end.col;
        if self.end.off > 0 || self.inclusive && state.text().line(self.end.line).at(self.end.col) == b'\t' {
            let at_line_end = state.text().line(self.end.line).len() == self.end.col;
            if !at_line_end {
                self.end = make_real(state, self.end.line, last)?;
            }
        }
        if starts_in_space {
            self.start = make_real(state, self.start.line, first)?;
            let col = columns::col_at(state.text().line(self.end.line), last, &state.buffer().tabs()).0;
            self.end = self.end.with_col(col);
        }
        Ok(())
    }
}

/// Makes a character start at a cell, by turning a tab into spaces or lengthening the line.
pub fn make_real(state: &mut State, line: Line, cell: usize) -> Result<Pos> {
    let (text, tabs) = (state.text().line(line), state.buffer().tabs());
    let (col, first) = columns::col_at(text, cell, &tabs);
    match text.get(col) {
        Some(b'\t') => state.edit_line(line, col..col + 1, &block::spaces(tabs.around(first).1 - first))?,
        None if cell > first => state.edit_line(line, col..col, &block::spaces(cell - first))?,
        _ => return Ok(Pos::new(line, col)),
    }
    Ok(Pos::new(line, col + cell - first))
}
