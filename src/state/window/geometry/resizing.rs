//! What becomes of a window's view when its height changes, by 'splitkeep'.

use super::Rows;
use crate::base::id::WindowId;
use crate::state::input::mode::Mode;
use crate::state::window::{Area, Resting};
use crate::state::{State, opt};

impl State {
    /// Notes how far down its window the cursor is, unless a change of height has put it there.
    pub fn note_resting(&mut self, id: WindowId) {
        let (window, settled) = (&self.windows[id], self.windows[id].settled);
        let (height, cursor) = (window.area.rows, window.cursor);
        if height > 1 {
            let row = self.scroll(id, |view| view.cursor_row_in_window());
            let window = &mut self.windows[id];
            (window.settled, window.cursor) = (settled, cursor);
            if window.resting.row != Some(row) {
                window.resting.share = (row * Resting::WHOLE + Resting::WHOLE / 2) / height;
            }
        }
    }

    /// Gives a window of the layout another place.
    pub fn move_window(&mut self, id: WindowId, area: Area) {
        let cols = self.windows[id].area.cols;
        self.change_height(id, area);
        if id == self.current && cols != area.cols && self.has_item(opt::SPLITKEEP, "cursor") {
            let cursor = self.cursor();
            self.scroll(id, |view| view.follow_cursor());
            self.window_mut().cursor = cursor;
        }
    }

    fn change_height(&mut self, id: WindowId, area: Area) {
        let old = self.windows[id].area;
        if old.rows == area.rows && (old.row == area.row || !self.has_item(opt::SPLITKEEP, "screen")) {
            return self.windows[id].area = area;
        }
        let keeps_cursor = self.has_item(opt::SPLITKEEP, "cursor");
        if !keeps_cursor
            && id == self.current
            && self.windows[id].settled.is_none_or(|own| own.cursor != self.cursor())
        {
            self.scroll(id, |view| view.follow_cursor());
        }
        if keeps_cursor && id == self.current {
            self.note_resting(id);
        }
        let rows = Rows::new(self, &self.windows[id]);
        let (last_shown, is_all_shown) =
            (rows.last_shown(), rows.view.top == 1 && rows.last_line <= area.rows);
        let window = &mut self.windows[id];
        // The rows are counted at the width that the text has had so far.
        (window.area, window.view.skipped_rows) = (Area { cols: old.cols, ..area }, 0);
        window.options.set(opt::SCROLL, (area.rows / 2).max(1));
        let (share, cursor) = (window.resting.share, window.cursor);
        if keeps_cursor {
            // Windows that are bound to another go by that.
            let stays =
                is_all_shown || area.rows == 0 || window.options.get(opt::SCROLLBIND) && id != self.current;
            let has_margin = id == self.current && self.get(opt::SCROLLOFF) > 0;
            let row = self.scroll(id, |view| {
                if !stays {
                    view.rest_cursor_at(share);
                }
                if has_margin {
                    view.show_cursor_line();
                }
                view.cursor_row_in_window()
            });
            let window = &mut self.windows[id];
            (window.cursor, window.settled) = (cursor, None);
            window.resting.row = if old.rows > 0 { Some(row) } else { window.resting.row };
        } else if area.row != old.row && self.has_item(opt::SPLITKEEP, "screen") {
            let moved = (area.row + area.rows) as isize - (old.row + old.rows) as isize;
            self.scroll(id, |view| view.keep_text_in_place(last_shown, moved));
        } else {
            self.scroll(id, |_| ());
        }
        self.windows[id].area = area;
    }

    /// Unless 'splitkeep' is `cursor`, it is the cursor that gives way where a change of height has left
    /// it out of view. In Insert mode it cannot.
    pub fn keep_view_after_resize(&mut self) {
        if self.has_item(opt::SPLITKEEP, "cursor") || self.last_line() < self.window().area.rows {
            return;
        }
        let (id, line) = (self.current, self.cursor().line);
        let Some(nearest) = self.scroll(id, |view| view.line_that_keeps_view()) else { return };
        if matches!(self.mode, Mode::Insert(_)) {
            self.scroll(id, |view| view.rest_cursor_at(if nearest < line { Resting::WHOLE } else { 0 }));
        } else {
            self.push_jump();
            self.window_mut().cursor = self.clamped(crate::base::pos::Pos { line: nearest, ..self.cursor() });
            self.scroll(id, |_| ());
        }
    }
}
