//! Scrolling the current window, and taking the cursor along.

use crate::base::error::{OrBeep, Result};
use crate::base::pos::{Direction, Line, Pos};
use crate::screen::line::layout::Layout;
use crate::screen::scroll::{self, Rows};
use crate::state::window::View;
use crate::state::{State, opt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Height {
    Top,
    Middle,
    Bottom,
}

/// Scrolls the current window so that it shows the cursor.
pub fn show_cursor(state: &mut State) {
    scroll::follow_cursor(state, state.current);
}

fn rows(state: &State) -> Rows<'_> {
    Rows::new(state, state.window())
}

/// Shows the text from a line on, and moves the cursor into view.
pub fn set_top(state: &mut State, top: Line) {
    let top = rows(state).step(top, Direction::Forward, 0);
    let view = &mut state.window_mut().view;
    (view.top, view.skipped_rows, view.hidden_filler) = (top, 0, 0);
    keep_cursor_in_view(state);
}

fn keep_cursor_in_view(state: &mut State) {
    let top = state.window().view.top;
    let (first, last) = rows(state).cursor_range(top);
    if !(first..=last).contains(&state.cursor().line) {
        state.keep_column_in(state.cursor().line.clamp(first, last));
    }
}

fn top(state: &mut State) -> Line {
    show_cursor(state);
    state.window().view.top
}

/// CTRL-E and CTRL-Y.
pub fn by_lines(state: &mut State, direction: Direction, count: usize) {
    let top = top(state);
    if state.get(opt::SMOOTHSCROLL) && state.get(opt::WRAP) {
        by_rows(state, direction, count)
    } else if state.get(opt::DIFF) {
        by_lines_and_filler(state, direction, count)
    } else {
        set_top(state, rows(state).step(top, direction, count))
    }
}

/// The same in diff mode, where each row that stands for a missing line counts.
fn by_lines_and_filler(state: &mut State, direction: Direction, count: usize) {
    let (rows, view) = (rows(state), state.window().view);
    let filler = |line| rows.layout.whole_diff_filler(line);
    let next = |&(top, hidden): &(Line, usize)| match (direction, rows.step(top, direction, 1)) {
        (Direction::Forward, _) if hidden < filler(top) => Some((top, hidden + 1)),
        (Direction::Backward, _) if hidden > 0 => Some((top, hidden - 1)),
        (_, other) => (other != top).then(|| (other, if direction.is_forward() { 0 } else { filler(other) })),
    };
    let start = (view.top, view.hidden_filler.min(filler(view.top)));
    let (top, hidden_filler) =
        std::iter::successors(Some(start), next).take(count.saturating_add(1)).last().unwrap_or(start);
    state.window_mut().view = View { top, hidden_filler, ..view };
    keep_cursor_in_view(state);
}

/// The same with 'smoothscroll', where the top line goes out of view row by row.
fn by_rows(state: &mut State, direction: Direction, count: usize) {
    let (rows, view) = (rows(state), state.window().view);
    let height = |line| rows.layout.height(line, usize::MAX);
    let next = |&(top, skipped): &(Line, usize)| match (direction, rows.step(top, direction, 1)) {
        (Direction::Forward, _) if skipped + 1 < height(top) => Some((top, skipped + 1)),
        (Direction::Backward, _) if skipped > 0 => Some((top, skipped - 1)),
        (_, other) => {
            (other != top).then(|| (other, if direction.is_forward() { 0 } else { height(other) - 1 }))
        }
    };
    let (top, skipped_rows) = std::iter::successors(Some((view.top, view.skipped_rows)), next)
        .take(count + 1)
        .last()
        .unwrap_or((1, 0));
    state.window_mut().view = View { top, skipped_rows, ..view };
    let (rows, window) = (self::rows(state), state.window());
    let (row, x) = scroll::cursor_spot(state, window, &rows.layout);
    let line = window.cursor.line.clamp(top, rows.bottom_for(top));
    let (first, last) = if line == top {
        (
            skipped_rows + rows.margin * usize::from(top > 1 || skipped_rows > 0),
            skipped_rows + rows.height - 1,
        )
    } else {
        (0, usize::MAX)
    };
    let own_row = if line == window.cursor.line { row } else { 0 };
    if line != window.cursor.line || !(first..=last).contains(&own_row) {
        let piece = rows.layout.piece_in(line, own_row.clamp(first.min(last), last), x);
        state.set_cursor(state.clamped(Pos::new(line, piece.col)));
    }
}

/// CTRL-F and CTRL-B. Two lines of the old page stay in view.
pub fn by_pages(state: &mut State, direction: Direction, count: usize) -> Result {
    for _ in 0..count {
        let (top, rows) = (top(state), rows(state));
        let bottom = rows.bottom_for(top);
        let overlap =
            overlap(&rows, if direction.is_forward() { bottom + 1 } else { top - 1 }, direction.reversed());
        let (top, line) = match direction {
            Direction::Forward => {
                (rows.distance(top, rows.last_line) > 0).or_beep()?;
                let top = if bottom == rows.last_line {
                    bottom
                } else {
                    rows.step(bottom + 1, Direction::Backward, overlap).max(rows.step(top, direction, 1))
                };
                (top, state.cursor().line.max(top))
            }
            Direction::Backward => {
                (top > 1).or_beep()?;
                let bottom = if top == rows.last_line {
                    top - 1
                } else {
                    rows.step(top - 1, Direction::Forward, overlap)
                };
                (rows.top_for_bottom(bottom).min(top - 1), bottom)
            }
        };
        state.keep_column_in(line);
        set_top(state, top);
    }
    state.go_to_line(state.cursor().line);
    Ok(())
}

/// CTRL-D and CTRL-U. A count sets 'scroll'.
pub fn by_half_page(state: &mut State, direction: Direction, count: Option<usize>) -> Result {
    let (line, height) = (state.cursor().line, state.window().area.rows);
    state.text().all().contains(direction.step(line, 1)).or_beep()?;
    if let Some(count) = count {
        state.set(opt::SCROLL, count.min(height));
    }
    let amount =
        Some(state.get(opt::SCROLL).min(height)).filter(|&amount| amount > 0).unwrap_or(height / 2).max(1);
    let (top, rows) = (top(state), rows(state));
    let (first, limit) = if direction.is_forward() {
        (top, rows.top_for_bottom(rows.last_line).max(top))
    } else {
        (top - 1, 1)
    };
    let (scrolled, room) =
        (rows.fitting(first, direction, amount).max(1), rows.distance(top.min(limit), top.max(limit)));
    let (line, top) = (
        rows.step(line, direction, if scrolled >= room { amount } else { scrolled }),
        rows.step(top, direction, scrolled.min(room)),
    );
    state.keep_column_in(line);
    set_top(state, top);
    state.go_to_line(state.cursor().line);
    Ok(())
}

/// `zt`, `zz` and `zb`.
pub fn place_cursor_line(state: &mut State, height: Height) {
    let (rows, line) = (rows(state), state.cursor().line);
    state.window_mut().view.top = match height {
        Height::Top => rows.top_with_cursor_high(line),
        Height::Middle => rows.top_with_cursor_centred(line, true),
        Height::Bottom => rows.top_with_cursor_low(line),
    };
}

/// The line that `H`, `M` or `L` goes to. For an operator, 'scrolloff' does not count.
pub fn line_at(state: &mut State, height: Height, count: usize, heeds_margin: bool) -> Line {
    let (top, rows) = (top(state), rows(state));
    let bottom = rows.bottom_for(top);
    let line = match height {
        Height::Top => rows.step(top, Direction::Forward, count - 1),
        Height::Bottom => rows.step(bottom, Direction::Backward, count - 1),
        Height::Middle => {
            let shown = rows.layout.lines_from(top, Direction::Forward).take_while(|&line| line <= bottom);
            let used: usize = shown.map(|line| rows.of(line)).sum();
            rows.step(top, Direction::Forward, rows.fitting(top, Direction::Forward, used.div_ceil(2) - 1))
        }
    };
    let (first, last) = rows.cursor_range(top);
    if heeds_margin { line.clamp(first, last) } else { line }
}

/// Shows the text from a column on, and moves the cursor into view. Only without 'wrap'.
pub fn set_left(state: &mut State, left: usize) {
    if state.get(opt::WRAP) {
        return;
    }
    let width = Layout::new(state, state.window()).width;
    let margin = state.get(opt::SIDESCROLLOFF).min((width - 1) / 2);
    let cell =
        state.cursor_cell().clamp(if left == 0 { 0 } else { left + margin }, left + width - 1 - margin);
    if cell != state.cursor_cell() {
        state.set_cursor(state.pos_at_cell(state.cursor().line, cell));
    }
    state.window_mut().view.left = left.min(state.cursor_cell());
}

/// CTRL-X CTRL-E and CTRL-X CTRL-Y, which scroll only as far as the cursor can stay where it is.
pub fn by_line_under_cursor(state: &mut State, direction: Direction) {
    let top = top(state);
    let (top, line) = (rows(state).step(top, direction, 1), state.cursor().line);
    let (first, last) = rows(state).cursor_range(top);
    if (first..=last).contains(&line) {
        set_top(state, top);
    }
}

/// How many lines next to `edge`, the nearest one out of view, stay in view when a page is turned.
/// Long lines stay only as far as they leave room to make progress.
fn overlap(rows: &Rows, edge: Line, inward: Direction) -> usize {
    let [outer, first, second, third] = [0, 1, 2, 3].map(|count| rows.of(rows.step(edge, inward, count)));
    let room = rows.height.saturating_sub(2);
    match () {
        () if outer + first > room || first + second > room => 0,
        () if outer + first + second > room || first + second + third > room => 1,
        () => 2,
    }
}
