//! Which lines a window shows, and scrolling it so that the cursor is among them.

use super::line::layout::Layout;
use crate::base::id::WindowId;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{Line, LineRange, Pos};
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
    /// The top line, and how many of its rows 'smoothscroll' has moved out of view.
    cut: (Line, usize),
}

impl<'a> Rows<'a> {
    pub fn new(state: &'a State, window: &'a Window) -> Rows<'a> {
        let (layout, height) = (Layout::new(state, window), window.area.rows.max(1));
        let margin = state.get_in(window, opt::SCROLLOFF).min((height - 1) / 2);
        let cut = (
            window.view.top,
            if window.options.get(opt::SMOOTHSCROLL) { window.view.skipped_rows } else { 0 },
        );
        Rows { last_line: layout.text.line_count(), layout, height, margin, cut }
    }

    /// The rows of a line, which are never counted as more than the window has.
    pub fn of(&self, line: Line) -> usize {
        let skipped = if line == self.cut.0 { self.cut.1 } else { 0 };
        (self.layout.height(line, self.height + skipped) + self.layout.filler(line))
            .saturating_sub(skipped)
            .clamp(1, self.height)
    }

    /// What is `count` lines or closed folds away, as far as the text goes.
    pub fn step(&self, line: Line, direction: Direction, count: usize) -> Line {
        let folds = self.layout.folds;
        folds.step(line, direction, count).clamp(1, folds.step(self.last_line, Forward, 0))
    }

    /// How many lines or closed folds there are from one down to another.
    pub fn distance(&self, upper: Line, lower: Line) -> usize {
        self.layout.folds.index_of(lower).saturating_sub(self.layout.folds.index_of(upper))
    }

    /// How many lines from one on fit wholly in `room` rows.
    pub fn fitting(&self, from: Line, direction: Direction, mut room: usize) -> usize {
        let fits = |&line: &Line| room.checked_sub(self.of(line)).map(|left| room = left).is_some();
        self.layout.lines_from(from, direction).take_while(fits).count()
    }

    /// The line that is far enough from one for `rows` rows to lie between or in it.
    pub fn beyond(&self, line: Line, direction: Direction, rows: usize) -> Line {
        let next = self.layout.folds.step(line, direction, 1);
        self.step(
            line,
            direction,
            rows.checked_sub(1).map_or(0, |short| self.fitting(next, direction, short) + 1),
        )
    }

    /// The last line that is wholly shown.
    pub fn bottom_for(&self, top: Line) -> Line {
        let last = self.step(top, Forward, self.fitting(top, Forward, self.height).max(1) - 1);
        self.layout.folds.widen(LineRange::one(last)).last
    }

    /// The top line that leaves `line` as low as it can be.
    pub fn top_for_bottom(&self, line: Line) -> Line {
        self.step(line, Backward, self.fitting(line, Backward, self.height).max(1) - 1)
    }

    pub fn top_with_cursor_high(&self, line: Line) -> Line {
        self.beyond(line, Backward, self.margin)
    }

    pub fn top_with_cursor_low(&self, line: Line) -> Line {
        self.top_for_bottom(self.beyond(line, Forward, self.margin)).min(line)
    }

    /// With `fill`, rows past the end of the text count as used, as for `zz`.
    pub fn top_with_cursor_centred(&self, line: Line, fill: bool) -> Line {
        let mut lower = self.layout.lines_from(line, Forward).skip(1).map(|line| self.of(line));
        let (mut top, mut used, mut above, mut below) = (self.step(line, Forward, 0), self.of(line), 0, 0);
        while top > 1 {
            let (takes_below, higher) = (below <= above, self.step(top, Backward, 1));
            let rows = if takes_below { lower.next().unwrap_or(fill.into()) } else { self.of(higher) };
            used += rows;
            if used > self.height {
                break;
            } else if takes_below {
                below += rows.max(1);
            } else {
                (top, above) = (higher, above + rows);
            }
        }
        top
    }

    /// The first and last lines where the cursor can be without the window scrolling.
    pub fn cursor_range(&self, top: Line) -> (Line, Line) {
        let bottom = self.bottom_for(top);
        let first = if top == 1 { 1 } else { self.beyond(top, Forward, self.margin).min(bottom) };
        let last = if bottom == self.last_line || self.margin == 0 {
            bottom
        } else {
            self.beyond(bottom, Backward, self.margin)
        };
        (first, last.max(first))
    }

    /// A small move scrolls a little, and a jump puts the cursor in the middle.
    fn top_showing(&self, line: Line, top: Line, jump: usize) -> Line {
        let (high, top) = (self.top_with_cursor_high(line), self.step(top, Forward, 0));
        if high < top {
            let is_far = self.distance(line, self.step(top, Forward, self.margin))
                >= (self.height / 2).saturating_sub(1).max(2);
            return if is_far {
                self.top_with_cursor_centred(line, false)
            } else {
                high.min(self.step(top, Backward, jump))
            };
        }
        let bottom = self.bottom_for(top);
        let low = if self.step(line, Forward, self.margin) <= bottom {
            top
        } else {
            self.top_with_cursor_low(line)
        };
        if low <= top {
            return top;
        }
        let distance = self.distance(bottom + 1, line);
        let is_far = distance + self.margin > self.height
            || 1 + distance + distance.min(self.distance(line, self.last_line)) > self.height;
        if is_far {
            self.top_with_cursor_centred(line, false)
        } else {
            low.max(self.step(top, Forward, jump).min(high))
        }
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
    let hidden_filler = if top == window.view.top { window.view.hidden_filler } else { 0 };
    let view = View { top, hidden_filler, ..View::default() };
    state.windows[id].view = if !rows.layout.wrap {
        View { left: left_showing(state, window, rows.layout.width, spot().1), ..view }
    } else if rows.layout.height(line, rows.height + 1) > rows.height {
        let row = spot().0;
        let margin = state.get_in(window, opt::SCROLLOFF).min(rows.height / 2);
        let lowest = rows.layout.height(line, row + rows.margin + 1).max(row + 1);
        let (least, most) = (lowest.saturating_sub(rows.height), row.saturating_sub(margin));
        let most = most.min(rows.layout.height(line, row + rows.height + 1).saturating_sub(rows.height));
        View { top: line, skipped_rows: window.view.skipped_rows.min(most).max(least), ..view }
    } else if top == window.view.top && rows.cut.1 > 0 {
        let most = if line == top {
            spot().0.saturating_sub(rows.margin)
        } else {
            rows.layout.height(top, rows.cut.1 + 1) - 1
        };
        View { skipped_rows: rows.cut.1.min(most), ..view }
    } else {
        view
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
    let rows = Rows::new(state, window);
    let (row, x) = cursor_spot(state, window, &rows.layout);
    rows.cell_of(
        window,
        window.cursor.line,
        (row, x.saturating_sub(super::line::conceal::before_cursor(state, window, &rows.layout))),
    )
}

/// The text at a row and column of a window's area, or the nearest to it.
pub fn pos_in_window(state: &State, window: &Window, row: usize, col: usize) -> Pos {
    let rows = Rows::new(state, window);
    let (mut line, mut row) = (window.view.top.min(rows.last_line), row + window.view.skipped_rows);
    loop {
        row = row.saturating_sub(rows.layout.filler(line));
        let height = rows.layout.height(line, row + 1);
        if row < height || rows.step(line, Forward, 1) == line {
            let x = col.saturating_sub(rows.layout.gutter) + window.view.left;
            let piece =
                super::line::conceal::piece_in(state, window, &rows.layout, line, row.min(height - 1), x)
                    .unwrap_or_else(|| rows.layout.piece_in(line, row.min(height - 1), x));
            return Pos { line, col: piece.col, off: x.saturating_sub(piece.x) };
        }
        (line, row) = (rows.step(line, Forward, 1), row - height);
    }
}

/// The cell of the screen that shows a place in a window's text, or the nearest to it.
pub fn place_on_screen(state: &State, window: &Window, pos: Pos) -> CellPos {
    let rows = Rows::new(state, window);
    rows.cell_of(window, pos.line, rows.layout.spot(pos, 0))
}

/// The same, if that place is in view.
pub fn place_in_view(state: &State, window: &Window, pos: Pos) -> Option<CellPos> {
    let shown = window.view.top..=Rows::new(state, window).bottom_for(window.view.top);
    shown.contains(&pos.line).then(|| place_on_screen(state, window, pos))
}

impl Rows<'_> {
    fn cell_of(&self, window: &Window, line: Line, (row, x): (usize, usize)) -> CellPos {
        let (area, view) = (window.area, window.view);
        let above: usize = self
            .layout
            .lines_from(view.top, Forward)
            .take(self.distance(view.top, line).min(self.height))
            .map(|line| self.of(line))
            .sum();
        let own = (self.layout.filler(line).min(self.height - 1) + row).saturating_sub(if line == view.top {
            view.skipped_rows
        } else {
            0
        });
        CellPos {
            row: area.row + (above + own).min(self.height - 1),
            col: area.col
                + (self.layout.gutter + x.saturating_sub(view.left)).min(area.cols.saturating_sub(1)),
        }
    }
}
