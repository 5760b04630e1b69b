//! The cursor of the current window, and the rules for where it may be.

use super::geometry::Layout;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::pos::{CellCol, END_OF_LINE, Line, Pos, Shape};
use crate::engine::line::columns;
use crate::engine::line::columns::CellSpan;
use crate::engine::motion::{Rules, Walker};
use crate::state::input::mode::Mode;
use crate::state::{State, Window, opt};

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

    /// The same in any window.
    pub fn clamped_in(&self, window: &Window, pos: Pos) -> Pos {
        if window.id == self.current {
            return self.clamped(pos);
        }
        let text = self.buffers[window.buffer].text();
        let number = pos.line.clamp(1, text.line_count());
        let line = text.line(number);
        Pos::new(number, chars::cluster_start(line, pos.col.min(line.len().saturating_sub(1))))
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

    /// The cell where the cursor is shown, in a line that is not wrapped.
    pub fn cursor_cell(&self) -> CellCol {
        self.shown_column(self.window(), self.cursor(), self.cells_at(self.cursor()))
    }

    /// Where in the columns of its character a cursor at `pos` is shown. In Normal mode that is the end of a tab.
    pub fn shown_column(&self, window: &Window, pos: Pos, span: CellSpan) -> CellCol {
        let at_tab_end = self.buffers[window.buffer].text().char_at(pos) == u32::from(b'\t')
            && !matches!(self.mode, Mode::Insert(_))
            && !window.options.get(opt::LIST)
            && self
                .visual
                .is_none_or(|visual| pos > visual.start && !self.has_item(opt::SELECTION, "exclusive"));
        if at_tab_end { span.last } else { span.first }
    }

    /// The columns of the character at `pos` as a window shows it, with what wrapping and virtual text add.
    pub fn columns_in(&self, window: &Window, layout: &Layout, pos: Pos) -> CellSpan {
        let span = layout.columns_at(pos);
        let is_spacious = matches!(layout.text.char_at(pos), 9 | 0);
        let is_free = window.id == self.current && self.virtual_edit();
        if is_spacious && is_free { CellSpan::one(span.first + pos.off) } else { span }
    }

    /// The place in a line of a window that is at or nearest to such a column.
    pub fn pos_in(&self, window: &Window, layout: &Layout, line: Line, column: CellCol) -> Pos {
        if column >= END_OF_LINE && window.id == self.current {
            return self.pos_at_cell(line, column);
        } else if column >= END_OF_LINE {
            return self.clamped_in(window, layout.text.end_of(line));
        }
        // Past the end of a wrapped line there is only the rest of its last row.
        let is_free =
            layout.wrap && window.id == self.current && self.virtual_edit() && column >= layout.width;
        let cells = if is_free { layout.cells_of(line) } else { usize::MAX };
        let is_beyond = column / layout.width > cells.saturating_sub(1) / layout.width
            && (column > cells || !matches!(self.mode, Mode::Insert(_)));
        let column =
            if is_beyond { (cells.saturating_sub(1) / layout.width + 1) * layout.width - 1 } else { column };
        let (col, first) = layout.col_at(line, column);
        let is_spacious = matches!(layout.text.line(line).at(col), b'\t' | 0);
        self.clamped_in(
            window,
            Pos { line, col, off: if is_spacious { column.saturating_sub(first) } else { 0 } },
        )
    }

    /// The layout of the current window, unless the columns of a line are surely just its cells.
    fn layout_for(&self, line: Line) -> Option<Layout<'_>> {
        /// A longer line is not searched for a wide character that has to go to the next row.
        const MAX_SEARCHED: usize = 4096;
        let (window, text) = (self.window(), self.text().line(line));
        let adds_cells = || {
            self.get(opt::LINEBREAK)
                || self.is_set(opt::VIRTUALEDIT)
                || self.get(opt::BREAKINDENT)
                || self.is_set(opt::SHOWBREAK)
                || (window.area.cols / 2..MAX_SEARCHED).contains(&text.len()) && !text.is_ascii()
        };
        let differs = self.get(opt::LIST)
            || !self.buffer().properties.in_line(line).is_empty()
            || self.get(opt::WRAP) && adds_cells();
        differs.then(|| Layout::new(self, window))
    }

    /// The columns of the character at `pos` in the current window.
    pub fn columns_at(&self, pos: Pos) -> CellSpan {
        self.layout_for(pos.line)
            .map_or_else(|| self.cells_at(pos), |layout| self.columns_in(self.window(), &layout, pos))
    }

    /// Vim counts the rows of virtual text above a line among its columns.
    pub fn columns_above(&self, window: &Window, line: Line) -> usize {
        if self.buffers[window.buffer].properties.in_line(line).is_empty() {
            return 0;
        }
        let layout = Layout::new(self, window);
        layout.labels.above(line).count() * layout.width
    }

    pub fn cursor_column(&self) -> CellCol {
        self.shown_column(self.window(), self.cursor(), self.columns_at(self.cursor()))
    }

    /// The column that `j` and `k` aim for. From now on it stays when the cursor changes line.
    pub fn fix_wanted_col(&mut self) -> CellCol {
        let wanted = self.window().wanted_col.unwrap_or_else(|| self.cursor_column());
        self.window_mut().wanted_col = Some(wanted);
        wanted
    }

    /// The place in a line that is at or nearest to a cell.
    pub fn pos_at_cell(&self, line: Line, cell: CellCol) -> Pos {
        let text = self.text().line(line);
        if cell >= END_OF_LINE {
            // The end that `$` aims for is the last character, also where `onemore` would allow one more.
            let passes = self.visual.is_some()
                || self.virtual_edit()
                || self.modal.suspended.is_some()
                || matches!(self.mode, Mode::Insert(_));
            return self.clamped(Pos::new(
                line,
                if passes { text.len() } else { chars::prev_cluster(text, text.len()) },
            ));
        }
        let (col, first) = columns::col_in(self.text(), line, cell, &self.buffer().tabs());
        let is_spacious = matches!(text.at(col), b'\t' | 0);
        self.clamped(Pos { line, col, off: if is_spacious { cell - first } else { 0 } })
    }

    /// Goes to a line, in the column that `j` and `k` aim for.
    pub fn keep_column_in(&mut self, line: Line) {
        let (wanted, line) = (self.fix_wanted_col(), line.clamp(1, self.last_line()));
        self.window_mut().cursor = match self.layout_for(line) {
            Some(layout) => self.pos_in(self.window(), &layout, line, wanted),
            None => self.pos_at_cell(line, wanted),
        };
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
