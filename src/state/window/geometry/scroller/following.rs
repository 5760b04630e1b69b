//! Scrolling so that the cursor is in view, and moving the cursor so that it is.

use super::Scroller;
use crate::base::pos::Direction::{Backward, Forward};
use crate::base::pos::Line;
use crate::state::opt;
use crate::state::window::geometry::rows::{Bottom, Edge};

impl Scroller<'_> {
    /// Scrolls as far as it takes to show the cursor with its margins.
    pub fn follow_cursor(&mut self) {
        let (now, before) = (self.settled(), self.window.settled);
        let same_line = before
            .filter(|old| (old.cursor.line, old.top, old.shape) == (now.cursor.line, now.top, now.shape));
        if same_line.is_some_and(|old| old.cursor != now.cursor) {
            self.show_cursor_row();
        }
        if self.window.area.rows == 0 {
            self.set_top(self.cursor.line, 0);
        } else if same_line.is_some() && self.window.id != self.state.current {
            return;
        } else if same_line.is_none() || !(self.view.top..self.bottom().beyond).contains(&self.cursor.line) {
            self.show_cursor_line();
        }
        self.follow_within_line();
    }

    /// Puts the cursor as near the middle as a full window allows.
    pub fn centre_in_text(&mut self) {
        self.centre(Ending::Fills, Forward);
    }

    /// Leaves the top line as it is.
    pub fn follow_within_line(&mut self) {
        if self.layout.wrap { self.follow_in_tall_line() } else { self.follow_sideways() }
    }

    /// A small move scrolls a little, and a jump puts the cursor in the middle.
    pub fn show_cursor_line(&mut self) {
        let (line, old_top) = (self.cursor.line, self.view.top);
        let jump = match self.state.get(opt::SCROLLJUMP) {
            percent @ ..0 => self.height * percent.unsigned_abs() as usize / 100,
            lines => lines as usize,
        };
        let is_at_start = self.view.top == 1 && self.view.skipped_rows == 0;
        let mut is_centred = false;
        if !is_at_start && (line < old_top || self.lacks_margin_above() || self.is_cursor_cut_off()) {
            let (ahead, behind) = (self.distance(line, old_top), self.distance(old_top, line));
            is_centred =
                (ahead + self.margin).saturating_sub(behind) >= (self.height / 2).saturating_sub(1).max(2);
            if is_centred {
                self.centre(Ending::Fills, Forward)
            } else {
                self.scroll_up_to_cursor(jump, false)
            }
        }
        let bottom = self.bottom();
        if !is_centred
            && bottom.beyond <= self.last_line
            && (line >= bottom.beyond || self.lacks_margin_below(bottom))
        {
            let (ahead, behind) = (self.distance(bottom.beyond, line), self.distance(line, bottom.beyond));
            if (ahead + self.margin).saturating_sub(behind) <= self.height {
                self.scroll_down_to_cursor(jump)
            } else {
                self.centre(Ending::Fills, Forward)
            }
        }
        if self.view.top != old_top && !self.is_smooth {
            self.view.skipped_rows = 0;
        }
    }

    fn lacks_margin_above(&self) -> bool {
        let (mut edge, mut rows) =
            (Edge { line: self.span(self.cursor.line).first, filler: 0 }, self.view.filler);
        while rows < self.margin
            && let Some(more) = self.raise(&mut edge, self.height)
            && (edge.line > self.view.top || edge.line == self.view.top && edge.filler == 0)
        {
            rows += more;
        }
        rows < self.margin
    }

    fn lacks_margin_below(&self, bottom: Bottom) -> bool {
        let (mut edge, mut rows) =
            (Edge { line: self.span(self.cursor.line).last, filler: 0 }, bottom.unused + bottom.filler);
        while rows < self.margin
            && let Some(more) = self.lower(&mut edge)
            && (edge.line + 1 < bottom.beyond || edge.line + 1 == bottom.beyond && edge.filler == 0)
        {
            rows += more;
        }
        rows < self.margin
    }

    /// Puts the cursor's line as high as its margin lets it be, which unless `always` is only for
    /// showing more of the text above. That is then `least` rows or more.
    pub(super) fn scroll_up_to_cursor(&mut self, least: usize, always: bool) {
        let (own, old_top) = (self.span(self.cursor.line), self.view.top);
        let (mut top, mut below, mut used) = (own.first, own.last + 1, self.own(own.first));
        let (mut scrolled, mut above) =
            (if own.first < old_top { used } else { 0 }, self.layout.filler(own.first));
        while top > 1 {
            let higher = self.span(top - 1).first;
            let rows = self.with_filler(higher);
            scrolled += if higher < old_top { rows } else { 0 };
            if (top >= old_top || scrolled > least) && above >= self.margin {
                break;
            }
            used += rows;
            if above + rows <= self.margin && below < self.last_line {
                used += self.with_filler(below);
            }
            if used > self.height {
                return self.centre(Ending::Fills, Forward);
            }
            (top, below, above) = (higher, self.span(below).last + 1, above + rows);
        }
        let top = if always { top } else { top.min(old_top) };
        self.set_top(top, self.layout.filler(top).saturating_sub(above.saturating_sub(self.margin)));
        if top == self.cursor.line
            && self.view.skipped_rows > 0
            && self.skipped_columns() >= self.cursor_offset()
        {
            self.view.skipped_rows = 0;
        }
    }

    /// Scrolls the cursor's line and its margin in from below, by `least` rows or more. If that would
    /// change the whole view, the cursor goes to the middle.
    pub(super) fn scroll_down_to_cursor(&mut self, least: usize) {
        let (bottom, own) = (self.bottom(), self.span(self.cursor.line));
        let hidden_filler = self.layout.filler(bottom.beyond).saturating_sub(bottom.filler);
        // The first line that is not wholly shown can use the rows that are left over.
        let gained = |edge: Edge, rows: usize| {
            let is_first = self.span(edge.line).first == bottom.beyond && edge.filler == 0;
            rows as isize - if is_first { bottom.unused as isize } else { 0 }
        };
        let (mut upper, mut lower) =
            (Edge { line: own.first, filler: 0 }, Edge { line: own.last, filler: 0 });
        let (mut used, mut scrolled, mut below, least) = (self.own(own.first), 0, 0, least as isize);
        if own.last >= bottom.beyond {
            scrolled = gained(upper, used);
            if self.is_smooth {
                let shown = self.up_to(self.view.top, usize::MAX).saturating_sub(self.view.skipped_rows);
                scrolled += shown.saturating_sub(self.height) as isize;
            }
        }
        while upper.line > 1 && used <= self.height {
            let has_enough =
                (scrolled <= 0 || scrolled >= least) && below >= self.margin || lower.line >= self.last_line;
            let is_in_view =
                upper.line < bottom.beyond || upper.line == bottom.beyond && upper.filler >= hidden_filler;
            if has_enough && is_in_view {
                break;
            }
            let rows = self.raise(&mut upper, self.height).unwrap_or(self.height);
            used += rows;
            if used > self.height {
                break;
            }
            if upper.line > bottom.beyond || upper.line == bottom.beyond && upper.filler <= hidden_filler {
                scrolled += gained(upper, rows);
            }
            let Some(rows) = (lower.line < self.last_line).then(|| self.lower(&mut lower)).flatten() else {
                continue;
            };
            used += rows;
            if used <= self.height && (below < self.margin || scrolled < least) {
                below += rows;
                if lower.line >= bottom.beyond
                    || lower.line + 1 == bottom.beyond && lower.filler > bottom.filler
                {
                    scrolled += gained(lower, rows);
                }
            }
        }
        let Ok(scrolled @ 1..) = usize::try_from(scrolled) else { return };
        let steps = if used > self.height { used } else { self.steps_for(scrolled, bottom.beyond) };
        if steps >= self.height && steps > least as usize {
            self.centre(Ending::Fills, Backward)
        } else {
            self.scroll(Forward, if self.is_smooth { scrolled } else { steps })
        }
    }

    /// How many steps at the top free some rows. Any number of them is too few if they reach `beyond`.
    fn steps_for(&self, rows: usize, beyond: Line) -> usize {
        let passed = self.layout.filler(self.view.top) - self.view.filler;
        let (mut edge, mut freed, mut steps) = (Edge { line: self.view.top - 1, filler: passed }, 0, 0);
        while freed < rows {
            let Some(more) = (edge.line < beyond).then(|| self.lower(&mut edge)).flatten() else {
                return usize::MAX;
            };
            (freed, steps) = (freed + more, steps + 1);
        }
        steps
    }

    /// Puts the cursor's line in the middle. Of two sides with as many rows, `first` gets the next line.
    pub(super) fn centre(&mut self, ending: Ending, first: crate::base::pos::Direction) {
        if self.is_smooth {
            return self.centre_by_rows(ending);
        }
        let own = self.span(self.cursor.line);
        let (mut upper, mut lower) =
            (Edge { line: own.first, filler: 0 }, Edge { line: own.last, filler: 0 });
        let (mut top, mut used, mut above, mut below) = (upper, self.own(own.first), 0, 0);
        while top.line > 1 && used <= self.height {
            if below < above || below == above && first == Forward {
                let rows = (lower.line < self.last_line).then(|| self.lower(&mut lower)).flatten();
                used += rows.unwrap_or((ending == Ending::Empty).into());
                below += rows.unwrap_or(1);
            } else {
                let rows = self.raise(&mut upper, self.height).unwrap_or(self.height);
                (used, above) = (used + rows, above + rows);
                top = if used <= self.height { upper } else { top };
            }
        }
        self.set_top(top.line, top.filler);
        self.view.skipped_rows = 0;
    }

    fn centre_by_rows(&mut self, ending: Ending) {
        let own = self.span(self.cursor.line);
        let (mut upper, mut lower) =
            (Edge { line: own.first, filler: 0 }, Edge { line: own.last, filler: 0 });
        let (room, mut used) = match ending {
            Ending::Empty => ((self.height - self.own(own.first)) / 2, 0),
            Ending::Fills => (self.height, self.own(own.first)),
        };
        let (mut top, mut skipped_rows) = (upper, 0);
        while top.line > 1
            && let Some(rows) = self.raise(&mut upper, usize::MAX)
        {
            used += rows;
            if ending == Ending::Fills && lower.line < self.last_line {
                used += self.lower(&mut lower).unwrap_or(0);
            }
            if used - rows < room {
                (top, skipped_rows) = (upper, used.saturating_sub(room));
            }
            if used > room {
                break;
            }
        }
        self.set_top(top.line, top.filler);
        self.view.skipped_rows = skipped_rows;
    }

    /// Takes the cursor to the nearest line that is in view with its margins. Its column stays as it is.
    pub fn keep_cursor_line_in_view(&mut self) {
        let (bottom, line) = (self.bottom(), self.cursor.line);
        let (shows_start, shows_end) = (self.view.top == 1, bottom.beyond > self.last_line);
        let (mut wanted_above, mut wanted_below) = (self.margin, self.margin);
        if shows_start {
            (wanted_above, wanted_below) = (0, wanted_below.min(self.height / 2));
        }
        if shows_end {
            (wanted_above, wanted_below) = (wanted_above.min((self.height - 1) / 2), 0);
        }
        let (mut first, mut last) = (self.view.top, bottom.beyond - 1);
        let (mut above, mut below) = (self.view.filler, bottom.filler);
        while (above < wanted_above || below < wanted_below) && first < last {
            if below < wanted_below && (below <= above || above >= wanted_above) {
                below += self.with_filler(self.span(last).first);
                last = self.span(last).first - 1;
            }
            if above < wanted_above && (above < below || below >= wanted_below) {
                above += self.own(first);
                first = self.span(first).last + 1;
                above += if first <= last { self.layout.filler(first) } else { 0 };
            }
        }
        self.cursor.line = match () {
            () if first == last || last == 0 => first,
            () if first > last => last,
            () if line < first && !shows_start => first,
            () if line > last && !shows_end => last,
            () => line,
        }
        .min(self.last_line);
    }
}

/// What a window that is centred has below the end of the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// No rows, as far as there is text to show above.
    Fills,
    Empty,
}
