//! The cursor of the current window, and the rules for where it may be.

use super::input::mode::Mode;
use super::{State, opt};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::pos::{CellCol, END_OF_LINE, Line, Pos, Shape};
use crate::engine::line::columns;
use crate::engine::line::columns::CellSpan;
use crate::engine::motion::{Rules, Walker};

impl State {
    #[inline]
    pub fn cursor(&self) -> Pos {
        self.window().cursor
    }

    /// Moves the cursor, and makes its column the one that `j` and `k` aim for.
    #[inline]
    pub fn set_cursor(&mut self, pos: Pos) {
        let window = self.window_mut();
        (window.cursor, window.wanted_col) = (pos, None);
    }

    /// Makes `j` and `k` aim for the column that the cursor is in. Some jumps do this even if they fail.
    pub fn forget_wanted_col(&mut self) {
        self.window_mut().wanted_col = None;
    }

    /// The text of the cursor's line.
    #[inline]
    pub fn line(&self) -> &[u8] {
        self.text().line(self.cursor().line)
    }

    pub fn last_line(&self) -> Line {
        self.text().line_count()
    }

    /// Lets `walk` move through the current buffer, and gives its result and where it ended.
    pub fn with_walker<T>(&self, pos: Pos, walk: impl FnOnce(&mut Walker) -> T) -> (T, Pos) {
        let [paragraphs, sections, cpoptions, quote_escape] =
            [opt::PARAGRAPHS, opt::SECTIONS, opt::CPOPTIONS, opt::QUOTEESCAPE].map(|option| self.get(option));
        let keyword = &self.buffer().keyword;
        let rules = Rules {
            keyword,
            paragraphs: &paragraphs,
            sections: &sections,
            cpoptions: &cpoptions,
            quote_escape: &quote_escape,
        };
        let mut walker = Walker { text: self.text(), pos: pos.with_col(pos.col), rules: &rules };
        (walk(&mut walker), walker.pos)
    }

    /// Whether 'virtualedit' lets the cursor go where there is no character.
    pub fn virtual_edit(&self) -> bool {
        let allows = |item| self.has_item(opt::VIRTUALEDIT, item);
        allows("all")
            || self.visual.is_some_and(|visual| visual.shape == Shape::Block) && allows("block")
            || matches!(self.mode, Mode::Insert(_)) && allows("insert")
    }

    /// Whether the cursor may be just past the last character of a line.
    pub fn cursor_may_pass_end(&self) -> bool {
        matches!(self.mode, Mode::Insert(_))
            || self.modal.suspended.is_some()
            || self.visual.is_some() && !self.has_item(opt::SELECTION, "old")
            || self.has_item(opt::VIRTUALEDIT, "onemore")
            || self.virtual_edit()
    }

    /// The nearest place where the cursor may be.
    pub fn clamped(&self, pos: Pos) -> Pos {
        let number = pos.line.clamp(1, self.last_line());
        let line = self.text().line(number);
        let col = match pos.col {
            col if col < line.len() => chars::cluster_start(line, col),
            _ if self.cursor_may_pass_end() => line.len(),
            _ => chars::prev_cluster(line, line.len()),
        };
        let keeps_offset = pos.off > 0 && col == pos.col && self.virtual_edit();
        Pos { line: number, col, off: if keeps_offset { pos.off } else { 0 } }
    }

    pub fn clamp_cursor(&mut self) {
        self.window_mut().cursor = self.clamped(self.cursor());
    }

    /// The cells of the character at `pos`, counted from the start of its line.
    pub fn cells_at(&self, pos: Pos) -> CellSpan {
        let line = self.text().line(pos.line);
        let span = columns::span_in(self.text(), pos, &self.buffer().tabs());
        let is_spacious = matches!(line.at(pos.col), b'\t' | 0);
        if is_spacious && self.virtual_edit() { CellSpan::one(span.first + pos.off) } else { span }
    }

    /// The cells across the block whose upper corner is `start` and whose lower one is `end`.
    pub fn block_cells(&self, start: Pos, end: Pos) -> CellSpan {
        let (upper, lower) = (self.cells_at(start), self.cells_at(end));
        let excludes_end = self.has_item(opt::SELECTION, "exclusive") && lower.first > upper.last;
        let last = if excludes_end { lower.first - 1 } else { upper.last.max(lower.last) };
        CellSpan { first: upper.first.min(lower.first), last }
    }

    /// The cell where the cursor is shown. In Normal mode that is the end of a tab.
    pub fn cursor_cell(&self) -> CellCol {
        let (cursor, span) = (self.cursor(), self.cells_at(self.cursor()));
        let at_tab_end = self.line().at(cursor.col) == b'\t'
            && !matches!(self.mode, Mode::Insert(_))
            && !self.get(opt::LIST)
            && self
                .visual
                .is_none_or(|visual| cursor > visual.start && !self.has_item(opt::SELECTION, "exclusive"));
        if at_tab_end { span.last } else { span.first }
    }

    /// The column that `j` and `k` aim for. From now on it stays when the cursor changes line.
    pub fn fix_wanted_col(&mut self) -> CellCol {
        let wanted = self.window().wanted_col.unwrap_or_else(|| self.cursor_cell());
        self.window_mut().wanted_col = Some(wanted);
        wanted
    }

    /// The place in a line that is at or nearest to a cell.
    pub fn pos_at_cell(&self, line: Line, cell: CellCol) -> Pos {
        let text = self.text().line(line);
        if cell >= END_OF_LINE {
            return self.clamped(Pos::new(line, text.len()));
        }
        let (col, first) = columns::col_in(self.text(), line, cell, &self.buffer().tabs());
        let is_spacious = matches!(text.at(col), b'\t' | 0);
        self.clamped(Pos { line, col, off: if is_spacious { cell - first } else { 0 } })
    }

    /// Goes to a line, in the column that `j` and `k` aim for.
    pub fn keep_column_in(&mut self, line: Line) {
        let wanted = self.fix_wanted_col();
        self.window_mut().cursor = self.pos_at_cell(line.clamp(1, self.last_line()), wanted);
    }

    /// The first character of a line that is not blank, or else its last one.
    pub fn first_non_blank(&self, line: Line) -> Pos {
        let line = line.clamp(1, self.last_line());
        let text = self.text().line(line);
        Pos::new(line, text.white_len().min(text.len().saturating_sub(1)))
    }

    /// Goes to a line, in the column that 'startofline' asks for.
    pub fn go_to_line(&mut self, line: Line) {
        if self.get(opt::STARTOFLINE) {
            self.set_cursor(self.first_non_blank(line))
        } else {
            self.keep_column_in(line)
        }
    }
}
