//! Places in a window's text as cells of the screen, and the other way round.

use super::line::conceal;
use crate::base::id::WindowId;
use crate::base::pos::Direction::Forward;
use crate::base::pos::{Line, Pos};
use crate::protocol::CellPos;
use crate::state::window::geometry::Layout;
use crate::state::{State, Window};

pub use crate::state::window::geometry::Rows;

/// Scrolls a window, if need be, so that it shows its cursor.
pub fn follow_cursor(state: &mut State, id: WindowId) {
    let cursor = state.windows[id].cursor;
    state.scroll(id, |view| view.follow_cursor());
    state.windows[id].cursor = cursor;
}

/// The same for a window that is only being looked at. Unless it is the current one, its view stays
/// until its cursor has been moved out of it.
pub fn refresh_view(state: &mut State, id: WindowId) {
    let window = &state.windows[id];
    let rows = Rows::new(state, window);
    let has_moved = window.settled.is_none_or(|settled| settled.cursor.line != window.cursor.line);
    let is_lost = has_moved && !(rows.view.top..=rows.last_shown()).contains(&window.cursor.line);
    if id == state.current || is_lost && state.popup(id).is_none() {
        follow_cursor(state, id)
    } else {
        state.windows[id].view = rows.view
    }
}

/// The row and cell within its line of a cursor at `pos`.
fn spot(state: &State, window: &Window, layout: &Layout, pos: Pos) -> (usize, usize) {
    if layout.folds.closed_at(pos.line).is_some() {
        return (0, layout.lead + window.view.left);
    }
    let column = state.shown_column(window, pos, state.columns_in(window, layout, pos));
    let row = layout.row_of_column(column);
    (row, column - layout.row_start(row) + if row == 0 { layout.lead } else { 0 })
}

/// The cell of the screen that shows a window's cursor.
pub fn cursor_on_screen(state: &State, window: &Window) -> CellPos {
    let rows = Rows::new(state, window);
    let (row, x) = spot(state, window, &rows.layout, window.cursor);
    let x = x.saturating_sub(conceal::before_cursor(state, window, &rows.layout));
    cell_of(&rows, window, window.cursor.line, (row, x))
}

/// The text at a row and column of a window's area, or the nearest to it.
pub fn pos_in_window(state: &State, window: &Window, row: usize, col: usize) -> Pos {
    let rows = Rows::new(state, window);
    let (layout, view) = (&rows.layout, rows.view);
    let (mut line, mut row) = (view.top, (row + view.skipped_rows).saturating_sub(view.filler));
    loop {
        row = row.saturating_sub(layout.rows_above(line));
        let (height, next) = (layout.height(line, row + 1), rows.step(line, Forward, 1));
        if row < height || next == line {
            let (row, x) = (row.min(height - 1), col.saturating_sub(layout.gutter) + view.left);
            let piece = conceal::piece_in(state, window, layout, line, row, x)
                .unwrap_or_else(|| layout.piece_in(line, row, x));
            return Pos { line, col: piece.col, off: x.saturating_sub(piece.x) };
        }
        (line, row) = (next, (row - height).saturating_sub(layout.filler(next)));
    }
}

/// The cell of the screen that shows a place in a window's text, or the nearest to it.
pub fn place_on_screen(state: &State, window: &Window, pos: Pos) -> CellPos {
    let rows = Rows::new(state, window);
    cell_of(&rows, window, pos.line, rows.layout.spot(pos, 0))
}

/// The same, if that place is in view.
pub fn place_in_view(state: &State, window: &Window, pos: Pos) -> Option<CellPos> {
    let rows = Rows::new(state, window);
    let (row, x) = rows.layout.spot(pos, 0);
    let is_folded = rows.layout.folds.closed_at(pos.line).is_some();
    let is_shown = pos.line >= rows.view.top
        && (0..rows.height as isize).contains(&(rows.row_of(pos.line) + row as isize))
        && (is_folded || (rows.view.left..rows.view.left + rows.layout.width).contains(&x));
    is_shown.then(|| cell_of(&rows, window, pos.line, (row, x)))
}

fn cell_of(rows: &Rows, window: &Window, line: Line, (row, x): (usize, usize)) -> CellPos {
    let area = window.area;
    CellPos {
        row: area.row + row.saturating_add_signed(rows.row_of(line)).min(rows.height - 1),
        col: area.col
            + (rows.layout.gutter + x.saturating_sub(rows.view.left)).min(area.cols.saturating_sub(1)),
    }
}
