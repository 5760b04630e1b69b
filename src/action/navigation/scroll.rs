//! The commands that scroll the current window.

use crate::base::error::{OrBeep, Result};
use crate::base::pos::{CellCol, Direction, Line};
use crate::state::window::geometry::Scroller;
use crate::state::{State, opt};

pub use crate::state::window::geometry::Height;

/// Scrolls the current window so that it shows the cursor.
pub fn show_cursor(state: &mut State) {
    state.scroll(state.current, |view| view.follow_cursor());
}

/// Scrolls from the view that the user has, or would have after a redraw.
pub fn from_view<T>(state: &mut State, work: impl FnOnce(&mut Scroller) -> T) -> T {
    state.scroll(state.current, |view| {
        view.follow_cursor();
        work(view)
    })
}

/// Shows the text from a line on, and moves the cursor into view.
pub fn set_top(state: &mut State, top: Line) {
    let (wanted, line) = (state.fix_wanted_col(), state.cursor().line);
    state.scroll(state.current, |view| {
        view.set_top(top, 0);
        view.keep_cursor_line_in_view();
    });
    if state.cursor().line != line {
        state.window_mut().wanted_col = Some(wanted);
        state.keep_column_in(state.cursor().line);
    }
}

/// CTRL-E and CTRL-Y.
pub fn by_lines(state: &mut State, direction: Direction, count: usize) {
    from_view(state, |view| view.scroll_with_cursor(direction, count))
}

/// CTRL-F and CTRL-B.
pub fn by_pages(state: &mut State, direction: Direction, count: usize) -> Result {
    let has_own_size =
        state.tab().windows().len() == 1 && (1..state.get(opt::LINES) - 1).contains(&state.get(opt::WINDOW));
    let rows = has_own_size.then(|| state.get(opt::WINDOW).saturating_sub(2).max(1));
    turn_page(state, |view| view.by_pages(direction, count, rows))
}

/// CTRL-D and CTRL-U. A count sets 'scroll'.
pub fn by_half_page(state: &mut State, direction: Direction, count: Option<usize>) -> Result {
    let height = state.window().area.rows;
    if let Some(count) = count {
        state.set(opt::SCROLL, count.min(height));
    }
    let rows = Some(state.get(opt::SCROLL).min(height)).filter(|&rows| rows > 0).unwrap_or(height / 2).max(1);
    turn_page(state, |view| view.by_half_page(direction, rows))
}

/// It fails if neither the view nor the cursor moves.
fn turn_page(state: &mut State, turn: impl FnOnce(&mut Scroller)) -> Result {
    let has_moved = from_view(state, |view| {
        let before = (view.view, view.cursor);
        turn(view);
        before != (view.view, view.cursor)
    });
    has_moved.or_beep()?;
    if !state.get(opt::SMOOTHSCROLL) {
        state.go_to_line(state.cursor().line);
    } else if state.get(opt::STARTOFLINE) {
        state.clamp_cursor();
        state.scroll(state.current, |view| view.go_in_row(0));
    }
    Ok(())
}

/// `zt`, `zz` and `zb`.
pub fn place_cursor_line(state: &mut State, height: Height) {
    state.scroll(state.current, |view| view.place_cursor_line(height))
}

/// The line that `H`, `M` or `L` goes to. For an operator, 'scrolloff' does not count.
pub fn line_at(state: &mut State, height: Height, count: usize, heeds_margin: bool) -> Line {
    from_view(state, |view| view.line_at(height, count, heeds_margin))
}

/// Shows the text from a column on, and moves the cursor into view. Only without 'wrap'.
pub fn set_left(state: &mut State, left: CellCol) {
    state.scroll(state.current, |view| view.set_left(left))
}

/// CTRL-X CTRL-E and CTRL-X CTRL-Y, which scroll only as far as the cursor can stay where it is.
pub fn by_line_under_cursor(state: &mut State, direction: Direction) {
    from_view(state, |view| {
        let (before, cursor) = (view.view, view.cursor);
        view.scroll(direction, 1);
        view.keep_cursor_line_in_view();
        if view.cursor != cursor {
            (view.view, view.cursor) = (before, cursor);
        }
    })
}
