//! The rows of one wrapped line: moving the cursor through them, and a top line that is partly out of view.

use super::Scroller;
use crate::base::bytes::item_value;
use crate::base::chars;
use crate::base::pos::Direction::{self, Forward};
use crate::base::pos::{CellCol, END_OF_LINE, Pos};
use crate::state::opt;

/// The cells of the `<<<` that stands for the rows that are cut off.
const MARKER_CELLS: usize = 3;

impl Scroller<'_> {
    /// How many columns of the top line are above the window.
    pub fn skipped_columns(&self) -> CellCol {
        self.layout.row_start(self.view.skipped_rows)
    }

    /// The cursor's column, counted from the start of the rows above the text of its line.
    pub(super) fn cursor_offset(&self) -> CellCol {
        self.layout.rows_above(self.cursor.line) * self.layout.width + self.cursor_column()
    }

    /// How many cells of text are under the mark that shows that rows are cut off.
    fn covered_cells(&self) -> usize {
        let has_own_mark =
            || item_value(&self.state.get_in(self.window, opt::LISTCHARS), "precedes").is_some();
        match () {
            () if self.view.skipped_rows == 0 || !self.layout.show_break.is_empty() => 0,
            () if self.window.options.get(opt::LIST) && has_own_mark() => 1,
            () => MARKER_CELLS.saturating_sub(self.layout.gutter),
        }
    }

    pub(super) fn is_cursor_cut_off(&self) -> bool {
        self.view.skipped_rows > 0
            && self.cursor.line == self.view.top
            && self.cursor_offset() < self.skipped_columns() + self.covered_cells()
    }

    fn is_smooth_in_top_line(&self) -> bool {
        self.is_smooth && self.cursor.line == self.view.top
    }

    /// Scrolls by rows after the cursor has moved within the top line.
    pub fn show_cursor_row(&mut self) {
        if !self.is_smooth_in_top_line() {
            return;
        }
        let (offset, skipped) = (self.cursor_offset(), self.view.skipped_rows);
        let (row, margin) = (self.layout.row_of_column(offset), self.margin);
        let rows = self.up_to(self.view.top, (row + margin).max(self.height) + 1);
        if rows == self.height && skipped == 0 {
            return;
        }
        let start = self.layout.row_start(margin) + self.covered_cells();
        let most = offset.checked_sub(start).map_or(0, |spare| self.layout.row_of_column(spare));
        let lowest = if margin > 0 { (row + margin).min(rows - 1).max(row) } else { row };
        self.view.skipped_rows =
            if most < skipped { most } else { skipped.max((lowest + 1).saturating_sub(self.height)) };
    }

    /// Moves the cursor by rows of the top line, so that it is in view with its margins.
    pub(super) fn keep_cursor_row_in_view(&mut self) {
        if !self.is_smooth_in_top_line() {
            return;
        }
        let (line, width) = (self.cursor.line, self.layout.width);
        let mut margin = self.layout.row_start(self.margin).min((self.height - 1) * width / 2);
        if line == 1 && self.view.skipped_rows == 0 {
            margin = 0;
        }
        let size = if margin > 0 { self.layout.cells_of(line) } else { 0 };
        while margin > size && margin >= self.layout.row_start(1) {
            margin -= if margin >= self.layout.row_start(2) { width } else { self.layout.row_start(1) };
        }
        let first = self.skipped_columns() + if margin > 0 { margin } else { self.covered_cells() };
        let end = (self.skipped_columns() + self.layout.row_start(self.height)).saturating_sub(margin);
        let offset = match self.cursor_offset() {
            offset if offset < first => {
                let offset =
                    offset + if offset < self.layout.row_start(1) { self.layout.row_start(1) } else { 0 };
                offset + first.saturating_sub(offset).next_multiple_of(width)
            }
            offset if offset >= end => offset.saturating_sub((offset + 1 - end).next_multiple_of(width)),
            _ => return,
        };
        let column = offset.saturating_sub(self.layout.rows_above(line) * width);
        self.wanted = Some(column);
        if !self.go_to(line, column) && self.is_cursor_cut_off() && line < self.last_line {
            (self.cursor, self.wanted) = (Pos::new(line + 1, 0), Some(0));
        }
    }

    /// A line that is taller than the window is shown from the row that puts the cursor in view.
    pub(super) fn follow_in_tall_line(&mut self) {
        let (height, margin, skipped) = (self.height, self.margin, self.view.skipped_rows);
        self.view.left = 0;
        let is_tall = self.cursor.line == self.view.top && self.up_to(self.view.top, height + 1) > height;
        if !is_tall {
            let most =
                if self.is_smooth && skipped > 0 { self.up_to(self.view.top, skipped + 1) - 1 } else { 0 };
            return self.view.skipped_rows = skipped.min(most);
        }
        let row = self.cursor_row();
        let in_window = row.saturating_sub(skipped);
        if skipped == 0 && in_window + margin < height {
            return;
        }
        let last_row = self.up_to(self.view.top, row + margin.min(height) + height + 1) - 1;
        let lowest = (in_window + margin).min(last_row);
        let (is_high, is_low) = (skipped + margin > row, lowest + margin >= height + skipped);
        let skipped = match (is_high, is_low) {
            _ if is_high && is_low || height <= 2 * margin => {
                row.saturating_sub(height / 2).min(last_row + 1 - height)
            }
            (true, _) => row.saturating_sub(margin),
            (_, true) => skipped.max((lowest + 1).saturating_sub(height).min(row)),
            _ => skipped,
        };
        self.view.skipped_rows = skipped.max((row + 1).saturating_sub(height));
    }

    /// `gj` and `gk`. Goes as far as it can, and tells whether that was all the way.
    pub fn move_by_rows(&mut self, direction: Direction, count: usize) -> bool {
        let (mut line, wanted) = (self.cursor.line, self.fix_wanted());
        if !self.layout.wrap {
            let target = self.step(line, direction, count);
            if self.span(target) != self.span(line) {
                self.keep_column_in(target);
            }
            return self.distance(target.min(line), target.max(line)) == count;
        }
        let (layout, width) = (&self.layout, self.layout.width);
        let last_row = |line| layout.row_of_column(layout.cells_of(line).saturating_sub(1));
        let is_folded = |line| layout.folds.closed_at(line).is_some();
        let mut column = match wanted {
            END_OF_LINE => layout.row_start(layout.row_of_column(self.cursor_column()) + 1) - 1,
            _ => wanted.min(layout.row_start(last_row(line) + 1) - 1),
        };
        let mut end = layout.row_start(last_row(line) + 1);
        let has_arrived = (0..count).all(|_| {
            let stays =
                if direction == Forward { column + width < end } else { column >= layout.row_start(1) };
            if stays && !is_folded(line) {
                column = direction.step(column, width);
                return true;
            }
            let next = self.step(line, direction, 1);
            if next == self.span(line).first {
                return false;
            }
            (line, end) = (next, layout.row_start(last_row(next) + 1));
            column = match direction {
                Forward => Some(column % width).filter(|&x| x < layout.row_start(1)).unwrap_or(0),
                _ => column + last_row(line) * width,
            };
            true
        });
        self.go_to(
            line,
            if wanted == END_OF_LINE && self.state.virtual_edit() { END_OF_LINE } else { column },
        );
        self.leave_split_character(column);
        // One that is shown by its number can start in the row above.
        let (layout, text) = (&self.layout, self.layout.text.line(line));
        let next = chars::next_cluster(text, self.cursor.col);
        let is_split = direction == Forward
            && chars::char_at(text, self.cursor.col) > 0xff
            && next < text.len()
            && chars::unprintable_form(&text[self.cursor.col..next]).is_some()
            && layout.piece_at(self.cursor).row < layout.row_of_column(column);
        if is_split {
            self.cursor = self.cursor.with_col(next);
        }
        self.wanted = Some(if wanted == END_OF_LINE { wanted } else { column });
        has_arrived
    }

    /// The cursor is shown at the end of a tab, which may be in the row after that of `column`.
    fn leave_split_character(&mut self, column: CellCol) {
        let (layout, mut shown) = (&self.layout, self.cursor_column());
        if shown > layout.row_start(1) {
            shown = shown.saturating_sub(chars::str_cells(layout.show_break.as_bytes()));
        }
        let row = layout.row_of_column(column);
        let is_late_in_row =
            column - layout.row_start(row) > (layout.row_start(row + 1) - layout.row_start(row)) / 2;
        if self.cursor.col > 0 && shown > column && is_late_in_row {
            self.cursor = self
                .cursor
                .with_col(chars::prev_cluster(layout.text.line(self.cursor.line), self.cursor.col));
        }
    }

    /// Goes to a cell of the row that the cursor is in, as `g0`, `gm` and `g$` do.
    pub fn go_in_row(&mut self, x: usize) {
        let (layout, line) = (&self.layout, self.cursor.line);
        if !layout.wrap {
            let column = self.view.left + x;
            self.go_to(line, column);
            // A wide character of which only half is in view is not the last one.
            if x + 1 == self.layout.width
                && self.cursor.col > 0
                && self.cursor_span().last > column
                && self.layout.text.char_at(self.cursor) > 0x7f
            {
                self.cursor =
                    self.cursor.with_col(chars::prev_cluster(self.layout.text.line(line), self.cursor.col));
            }
        } else {
            let row = layout.row_of_column(self.cursor_column());
            let is_covered = x == 0 && line == self.view.top && row == self.view.skipped_rows;
            let column = layout.row_start(row) + if is_covered { self.covered_cells() } else { x };
            let column = column.min(layout.row_start(row + 1) - 1);
            self.go_to(line, column);
            if x + 1 == self.layout.width && self.cursor.col > 0 && self.cursor_column() > column {
                self.cursor =
                    self.cursor.with_col(chars::prev_cluster(self.layout.text.line(line), self.cursor.col));
            }
        }
        self.wanted = None;
    }
}
