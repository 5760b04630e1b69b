//! Scrolling by lines, rows, half pages and pages, and taking the cursor along.

use super::Scroller;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::state::window::geometry::rows::Edge;

impl Scroller<'_> {
    /// Moves the view by some steps: rows of filler, and lines or with 'smoothscroll' their rows.
    /// The cursor goes along only as far as it would leave the window.
    pub fn scroll(&mut self, direction: Direction, count: usize) {
        if self.is_smooth || self.layout.has_filler() {
            self.scroll_in_steps(direction, count);
        } else {
            self.set_top(self.step(self.view.top, direction, count), 0);
        }
        let mut line = self.cursor.line.max(self.view.top);
        if direction == Backward && line > self.last_shown() {
            line = self.span(self.last_shown()).first;
        }
        if line != self.cursor.line {
            self.keep_column_in(line);
        }
    }

    fn scroll_in_steps(&mut self, direction: Direction, mut count: usize) {
        let mut view = self.view;
        while count > 0 {
            let other = self.step(view.top, direction, 1);
            let rows = |line, limit| if self.is_smooth { self.up_to(line, limit) } else { 1 };
            let filler_above = self.layout.filler(view.top).min(self.height - 1);
            let steps = match direction {
                Forward if view.filler > 0 => {
                    view.filler -= 1;
                    1
                }
                Forward
                    if let left @ 1.. = rows(view.top, view.skipped_rows + count + 1)
                        .saturating_sub(view.skipped_rows + 1) =>
                {
                    view.skipped_rows += left;
                    left
                }
                Backward if self.is_smooth && view.skipped_rows > 0 => {
                    let steps = count.min(view.skipped_rows);
                    view.skipped_rows -= steps;
                    steps
                }
                Backward if view.filler < filler_above => {
                    view.filler += 1;
                    1
                }
                _ if other == view.top => break,
                Forward => {
                    (view.top, view.filler, view.skipped_rows) = (other, self.layout.filler(other), 0);
                    1
                }
                Backward => {
                    (view.top, view.filler, view.skipped_rows) = (other, 0, rows(other, usize::MAX) - 1);
                    1
                }
            };
            count -= steps;
        }
        self.set_top(view.top, view.filler);
        self.view.skipped_rows = view.skipped_rows;
    }

    /// CTRL-E and CTRL-Y, which also keep the cursor's margins.
    pub fn scroll_with_cursor(&mut self, direction: Direction, count: usize) {
        let (view, line) = (self.view, self.cursor.line);
        self.fix_wanted();
        self.scroll(direction, count);
        if self.margin > 0 {
            self.keep_cursor_line_in_view();
            // Where the view cannot move, the cursor does.
            let is_stuck =
                self.view == view && self.cursor.line == line && (direction == Forward || view.top > 1);
            if is_stuck && self.step(line, direction, 1) != self.span(line).first {
                self.cursor.line = self.step(line, direction, 1);
            }
        }
        if self.cursor.line != line {
            self.keep_column_in(self.cursor.line);
        }
        self.keep_cursor_row_in_view();
    }

    /// Scrolls by rows, and then as it takes for the top line to be whole, unless 'smoothscroll' is on.
    /// Gives the rows that this comes to.
    fn scroll_rows(&mut self, direction: Direction, mut count: usize) -> usize {
        let (was_smooth, old_top) = (self.is_smooth, self.view.top);
        self.is_smooth = self.layout.wrap;
        self.scroll_with_cursor(direction, count);
        if !was_smooth && self.view.skipped_rows > 0 {
            let has_advanced = self.view.top.abs_diff(old_top) > usize::from(direction == Backward);
            let way = if has_advanced { direction.reversed() } else { direction };
            let rows = match way {
                Forward => self.up_to(self.view.top, usize::MAX) - self.view.skipped_rows,
                Backward => self.view.skipped_rows,
            };
            self.scroll_with_cursor(way, rows);
            count = Direction::forward_if(way == direction).step(count, rows);
        }
        self.is_smooth = was_smooth;
        count
    }

    /// CTRL-D and CTRL-U. They never show more rows past the end of the text.
    pub fn by_half_page(&mut self, direction: Direction, rows: usize) {
        let (cursor, wanted, mut moved) = (self.cursor, self.fix_wanted(), rows);
        let scrolled = if direction == Forward { self.rows_below(rows) } else { rows };
        if scrolled > 0 {
            moved = (rows + self.scroll_rows(direction, scrolled)).saturating_sub(scrolled);
            (self.cursor, self.wanted) = (cursor, Some(wanted));
        }
        self.move_by_rows(direction, moved);
        self.end_paging();
    }

    /// How many rows of text are below the window, up to `most`.
    fn rows_below(&self, most: usize) -> usize {
        let (view, enough) = (self.view, self.height + most);
        let mut rows =
            self.up_to(view.top, enough + view.skipped_rows).saturating_sub(view.skipped_rows) + view.filler;
        // Vim counts a closed fold at the top twice.
        rows += usize::from(self.span(view.top).count() > 1);
        let mut edge = Edge { line: self.span(view.top).last, filler: 0 };
        while rows < enough && edge.line < self.last_line {
            rows += self.lower(&mut edge).unwrap_or(1);
        }
        rows.min(enough).saturating_sub(self.height)
    }

    /// CTRL-F and CTRL-B, by pages that have `rows` each or else fit the window.
    pub fn by_pages(&mut self, direction: Direction, count: usize, rows: Option<usize>) {
        let view = self.view;
        self.scroll_rows(direction, count.saturating_mul(rows.unwrap_or_else(|| self.page_rows(direction))));
        if self.view != view {
            self.cursor.line = if direction == Forward { self.view.top } else { self.last_shown() };
        }
        self.end_paging();
    }

    fn end_paging(&mut self) {
        if self.margin > 0 {
            self.keep_cursor_line_in_view();
        }
        self.cursor.line = self.span(self.cursor.line).first;
    }

    /// Two rows stay in view, or fewer where long lines leave no room for making progress.
    fn page_rows(&self, direction: Direction) -> usize {
        let (bottom, room) = (self.bottom(), self.height.saturating_sub(2));
        let (mut edge, hidden) = match direction {
            Forward if bottom.beyond > self.last_line => return self.height,
            Backward if self.view.top == 1 => return self.height,
            Forward => (bottom.beyond, self.layout.filler(bottom.beyond) - bottom.filler),
            Backward => (self.view.top - 1, self.layout.filler(self.view.top) - self.view.filler),
        };
        let outer = if hidden > 0 { 1 } else { self.own(edge) };
        edge = if direction == Forward { edge } else { self.span(edge).last };
        let mut edge = Edge { line: edge, filler: hidden };
        let [first, second, third] = [(); 3].map(|()| {
            let rows =
                if direction == Forward { self.raise(&mut edge, self.height) } else { self.lower(&mut edge) };
            rows.unwrap_or(self.height)
        });
        match () {
            () if outer + first > room || first + second > room => self.height,
            () if outer + first + second > room || first + second + third > room => room + 1,
            () => room,
        }
    }
}
