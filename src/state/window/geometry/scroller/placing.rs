//! The top, middle and bottom of a window, and where the cursor rests when its height changes.

use super::Scroller;
use super::following::Ending;
use crate::base::pos::Direction::{Backward, Forward};
use crate::base::pos::Line;
use crate::state::window::Resting;
use crate::state::window::geometry::rows::Edge;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Height {
    Top,
    Middle,
    Bottom,
}

impl Scroller<'_> {
    /// `zt`, `zz` and `zb`.
    pub fn place_cursor_line(&mut self, height: Height) {
        match height {
            Height::Top => self.scroll_up_to_cursor(0, true),
            Height::Middle => self.centre(Ending::Empty, Forward),
            Height::Bottom => {
                self.end_with_cursor_line();
                self.scroll_down_to_cursor(0);
                if 2 * self.margin >= self.height {
                    self.centre_in_text();
                }
                self.keep_cursor_row_in_view();
            }
        }
    }

    fn end_with_cursor_line(&mut self) {
        let own = self.span(self.cursor.line);
        let mut edge = Edge { line: own.last + 1, filler: self.layout.filler(own.last + 1) };
        let (mut top, mut room, mut skipped_rows) = (Edge { line: own.first, filler: 0 }, self.height, 0);
        while room > 0
            && let Some(rows) = self.raise(&mut edge, usize::MAX)
        {
            if rows <= room || self.is_smooth {
                (top, skipped_rows) = (edge, rows.saturating_sub(room));
            }
            room = room.saturating_sub(rows);
        }
        self.set_top(top.line, top.filler);
        self.view.skipped_rows = skipped_rows;
    }

    /// The line that `H`, `M` or `L` goes to. For an operator, 'scrolloff' does not count.
    pub fn line_at(&mut self, height: Height, count: usize, heeds_margin: bool) -> Line {
        let (bottom, top, cursor) = (self.bottom(), self.view.top, self.cursor);
        let last = (bottom.beyond - 1).max(top);
        self.cursor.line = match height {
            Height::Top => self.step(top, Forward, (count - 1).min(self.distance(top, last))),
            Height::Middle => self.middle_line((self.height - bottom.unused).div_ceil(2)),
            Height::Bottom if count == 1 => last,
            Height::Bottom => self.span(self.step(last, Backward, count - 1).max(top)).last,
        };
        if heeds_margin {
            self.keep_cursor_line_in_view();
        }
        std::mem::replace(&mut self.cursor, cursor).line
    }

    /// Filler counts half for the line above it, and half for that below.
    fn middle_line(&self, half: usize) -> Line {
        let (mut line, mut used) = (self.view.top, self.own(self.view.top) + self.view.filler);
        while used < half && self.span(line).last < self.last_line {
            let next = self.span(line).last + 1;
            if used + self.layout.filler(next) / 2 >= half || used + self.with_filler(next) > self.height {
                return next - 1;
            }
            (line, used) = (next, used + self.with_filler(next));
        }
        line
    }

    /// The row of the window that the cursor is in.
    pub fn cursor_row_in_window(&self) -> usize {
        let start = self.row_of(self.cursor.line) - self.layout.rows_above(self.cursor.line) as isize;
        self.cursor_row().saturating_add_signed(start).min(self.height - 1)
    }

    /// Scrolls so that the cursor is about `share` of the way down, out of [`Resting::WHOLE`].
    pub fn rest_cursor_at(&mut self, share: usize) {
        let (own, old) = (self.span(self.cursor.line).first, self.view);
        let row = (share * self.height).saturating_sub(1) / Resting::WHOLE;
        let most = self.height.saturating_sub(self.up_to(own, self.height + 1) + self.layout.filler(own));
        let mut room = row.saturating_sub(self.cursor_row() + self.layout.filler(own)).min(most);
        let mut top = own;
        while room > 0 && top > 1 {
            let higher = self.span(top - 1).first;
            let rows =
                if higher == old.top { self.own(higher) + old.filler } else { self.with_filler(higher) };
            let Some(left) = room.checked_sub(rows) else { break };
            (top, room) = (higher, left);
        }
        self.set_top(top, if top == old.top { old.filler } else { 0 });
        self.view.skipped_rows = (self.cursor_row() + 1).saturating_sub(self.height);
    }

    /// 'splitkeep' `screen`: lets the text stay where it is, when the bottom of the window has moved
    /// down by some rows from where it was below the line `last`.
    pub fn keep_text_in_place(&mut self, last: Line, moved: isize) {
        let cursor = self.cursor;
        self.cursor = crate::base::pos::Pos {
            line: self.step(last, crate::base::pos::Direction::forward_if(moved > 0), moved.unsigned_abs()),
            ..cursor
        };
        self.rest_cursor_at(Resting::WHOLE);
        self.cursor = cursor;
    }

    /// The nearest line to the cursor's that lets the view stay as it is, if that is another.
    pub fn line_that_keeps_view(&self) -> Option<Line> {
        let (margin, last) = (self.margin.min(self.height / 2), self.last_shown());
        let (upper, lower) = (self.step(self.view.top, Forward, margin), self.step(last, Backward, margin));
        match self.cursor.line {
            line if line > self.span(lower).last && last != self.last_line => Some(lower),
            line if line < upper && self.view.top > 1 => {
                Some(if margin == self.height / 2 { lower } else { upper })
            }
            _ => None,
        }
    }
}
