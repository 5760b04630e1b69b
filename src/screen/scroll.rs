//! Which lines a window shows, and scrolling it so that the cursor is among them.

use super::layout::Layout;
use crate::base::id::WindowId;
use crate::base::pos::{Line, Pos};
use crate::protocol::CellPos;
use crate::state::window::View;
use crate::state::{State, Window, opt};

/// A window's lines, measured in rows.
pub struct Rows<'a> {
    pub layout: Layout<'a>,
    pub height: usize,
    /// 'scrolloff', as far as the window has room for it.
    pub margin: usize,
    pub last_line: Line,
}

impl<'a> Rows<'a> {
    pub fn new(state: &'a State, window: &Window) -> Rows<'a> {
        let (layout, height) = (Layout::new(state, window), window.area.rows.max(1));
        let margin = state.get_in(window, opt::SCROLLOFF).min((height - 1) / 2);
        Rows { last_line: layout.text.line_count(), layout, height, margin }
    }

    /// The rows of a line, which are never counted as more than the window has.
    pub fn of(&self, line: Line) -> usize {
        self.layout.height(line, self.height)
    }

    /// The rows used after each of these lines.
    fn totals(&self, lines: impl Iterator<Item = Line>) -> impl Iterator<Item = usize> {
        lines.scan(0, |total, line| {
            *total += self.of(line);
            Some(*total)
        })
    }

    /// How many of these lines fit wholly in `room` rows.
    pub fn fitting(&self, lines: impl Iterator<Item = Line>, room: usize) -> usize {
        self.totals(lines).take_while(|&total| total <= room).count()
    }

    /// How many of these lines it takes to fill `rows` rows.
    pub fn covering(&self, lines: impl Iterator<Item = Line> + Clone, rows: usize) -> usize {
        rows.checked_sub(1).map_or(0, |short| lines.clone().take(self.fitting(lines, short) + 1).count())
    }

    /// The last line that is wholly shown.
    pub fn bottom_for(&self, top: Line) -> Line {
        top + self.fitting(top..=self.last_line, self.height).max(1) - 1
    }

    /// The top line that leaves `line` as low as it can be.
    pub fn top_for_bottom(&self, line: Line) -> Line {
        line + 1 - self.fitting((1..=line).rev(), self.height).max(1)
    }

    pub fn top_with_cursor_high(&self, line: Line) -> Line {
        line - self.covering((1..line).rev(), self.margin)
    }

    pub fn top_with_cursor_low(&self, line: Line) -> Line {
        self.top_for_bottom(line + self.covering(line + 1..=self.last_line, self.margin)).min(line)
    }

    /// With `fill`, rows past the end of the text count as used, as for `zz`.
    pub fn top_with_cursor_centred(&self, line: Line, fill: bool) -> Line {
        let (mut top, mut bottom, mut used) = (line, line, self.of(line));
        let (mut above, mut below) = (0, 0);
        while top > 1 {
            let takes_below = below <= above;
            let rows = match takes_below {
                true if bottom == self.last_line => usize::from(fill),
                true => self.of(bottom + 1),
                false => self.of(top - 1),
            };
            used += rows;
            if used > self.height {
                break;
            }
            if takes_below {
                (bottom, below) = ((bottom + 1).min(self.last_line), below + rows.max(1));
            } else {
                (top, above) = (top - 1, above + rows);
            }
        }
        top
    }

    /// The first and last lines where the cursor can be without the window scrolling.
    pub fn cursor_range(&self, top: Line) -> (Line, Line) {
        let bottom = self.bottom_for(top);
        let first = if top == 1 { 1 } else { (top + self.covering(top..=bottom, self.margin)).min(bottom) };
        let margin =
            if bottom == self.last_line { 0 } else { self.covering((top..=bottom).rev(), self.margin) };
        (first, bottom.saturating_sub(margin).max(first))
    }

    /// A small move scrolls a little, and a jump puts the cursor in the middle.
    fn top_showing(&self, line: Line, top: Line, jump: usize) -> Line {
        let high = self.top_with_cursor_high(line);
        if high < top {
            let is_far =
                (top + self.margin).saturating_sub(line) >= (self.height / 2).saturating_sub(1).max(2);
            return if is_far {
                self.top_with_cursor_centred(line, false)
            } else {
                high.min(top.saturating_sub(jump)).max(1)
            };
        }
        let bottom = self.bottom_for(top);
        let low = if line + self.margin <= bottom { top } else { self.top_with_cursor_low(line) };
        if low <= top {
            return top;
        }
        let distance = line.saturating_sub(bottom + 1);
        let is_far = distance + self.margin > self.height
            || 1 + distance + distance.min(self.last_line - line) > self.height;
        if is_far { self.top_with_cursor_centred(line, false) } else { low.max((top + jump).min(high)) }
    }
}

/// Scrolls a window, if need be, so that it shows its cursor.
pub fn follow_cursor(state: &mut State, id: WindowId) {
    let window = &state.windows[id];
    let rows = Rows::new(state, window);
    let line = window.cursor.line.clamp(1, rows.last_line);
    let jump = match state.get(opt::SCROLLJUMP) {
        percent @ ..0 => rows.height * percent.unsigned_abs() as usize / 100,
        lines => lines as usize,
    };
    let top = rows.top_showing(line, window.view.top.clamp(1, rows.last_line), jump);
    let spot = || cursor_spot(state, window, &rows.layout);
    state.windows[id].view = if !rows.layout.wrap {
        View { top, left: left_showing(state, window, rows.layout.width, spot().1), skipped_rows: 0 }
    } else if rows.layout.height(line, rows.height + 1) > rows.height {
        let row = spot().0;
        View {
            top: line,
            left: 0,
            skipped_rows: window.view.skipped_rows.clamp((row + 1).saturating_sub(rows.height), row),
        }
    } else {
        View { top, ..View::default() }
    };
}

fn left_showing(state: &State, window: &Window, width: usize, x: usize) -> usize {
    let (left, step) = (window.view.left, state.get(opt::SIDESCROLL));
    let margin = state.get_in(window, opt::SIDESCROLLOFF).min((width - 1) / 2);
    let (short_of_left, past_right) =
        ((left + margin).saturating_sub(x), (x + margin + 1).saturating_sub(left + width));
    match short_of_left.max(past_right) {
        0 => left,
        by if step == 0 || by >= width / 2 => x.saturating_sub(width / 2),
        by if short_of_left > 0 => left.saturating_sub(by.max(step)),
        by => left + by.max(step),
    }
}

/// The cursor's row and cell within its line.
pub fn cursor_spot(state: &State, window: &Window, layout: &Layout) -> (usize, usize) {
    let cursor = window.cursor;
    let on_tab = layout.text.char_at(cursor) == u32::from(b'\t') && window.id == state.current;
    let into = if on_tab {
        state.cursor_cell() - state.cells_at(cursor.with_col(cursor.col)).first
    } else {
        cursor.off
    };
    layout.spot(cursor, into)
}

/// The cell of the screen that shows a window's cursor.
pub fn cursor_on_screen(state: &State, window: &Window) -> CellPos {
    let (rows, area) = (Rows::new(state, window), window.area);
    let above: usize =
        (window.view.top..window.cursor.line).take(rows.height).map(|line| rows.of(line)).sum();
    let (row, x) = cursor_spot(state, window, &rows.layout);
    CellPos {
        row: area.row + (above + row).saturating_sub(window.view.skipped_rows).min(rows.height - 1),
        col: area.col
            + (rows.layout.gutter + x.saturating_sub(window.view.left)).min(area.cols.saturating_sub(1)),
    }
}

/// The text at a row and column of a window's area, or the nearest to it.
pub fn pos_in_window(state: &State, window: &Window, row: usize, col: usize) -> Pos {
    let rows = Rows::new(state, window);
    let (mut line, mut row) = (window.view.top.min(rows.last_line), row + window.view.skipped_rows);
    loop {
        let height = rows.layout.height(line, row + 1);
        if row < height || line == rows.last_line {
            let x = col.saturating_sub(rows.layout.gutter) + window.view.left;
            let piece = rows.layout.piece_in(line, row.min(height - 1), x);
            return Pos { line, col: piece.col, off: x.saturating_sub(piece.x) };
        }
        (line, row) = (line + 1, row - height);
    }
}
