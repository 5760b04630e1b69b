//! Where floating windows go, and drawing them.

mod paint;
mod popup_place;

pub use paint::{draw, draw_shadow};
pub use popup_place::tied_text;

use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::screen::scroll;
use crate::state::display::floats::{Kind, Pane, Sides};
use crate::state::window::Area;
use crate::state::{State, opt};

/// Works out the size and place of a window, if it is a floating one.
pub fn lay_out(state: &mut State, id: WindowId) {
    let Some(float) = state.float(id).filter(|_| state.windows.get(id).is_some()) else { return };
    let Kind::Pane(pane) = &float.kind else { return popup_place::lay_out(state, id) };
    let margins = float.trim.margins();
    let frame = pane_frame(state, pane, margins);
    set_frame(state, id, frame, margins);
}

fn set_frame(state: &mut State, id: WindowId, frame: Area, margins: Sides) {
    let window = &mut state.windows[id];
    window.area = Area {
        row: frame.row + margins.top,
        col: frame.col + margins.left,
        rows: frame.rows.saturating_sub(margins.rows()),
        cols: frame.cols.saturating_sub(margins.cols()),
    };
    window.options.set(opt::SCROLL, (window.area.rows / 2).max(1));
    state.float_mut(id).into_iter().for_each(|float| float.frame = frame);
}

/// Where it was asked to be, but on the screen.
fn pane_frame(state: &State, pane: &Pane, margins: Sides) -> Area {
    let origin = pane.parent.and_then(|(parent, pos)| {
        let window = state.windows.get(parent)?;
        let Some(pos) = pos else { return Some((window.area.row, window.area.col)) };
        let line = pos.line.clamp(1, state.buffers[window.buffer].text().line_count());
        let cell = scroll::place_on_screen(state, window, Pos { line, ..pos });
        Some((cell.row, cell.col))
    });
    let (top, left) = origin.unwrap_or_default();
    let place = |room: usize, at: f64, length: usize, margins: usize, from_end: bool| {
        let length = length.min(room.saturating_sub(margins)).max(1) + margins;
        let start = at - if from_end { length as f64 } else { 0.0 };
        ((start as usize).min(room.saturating_sub(length)), length)
    };
    let (lines, columns) = (state.get(opt::LINES) - 1, state.get(opt::COLUMNS));
    let (row, rows) = place(lines, top as f64 + pane.row, pane.height, margins.rows(), pane.corner.is_bottom);
    let (col, cols) =
        place(columns, left as f64 + pane.col, pane.width, margins.cols(), pane.corner.is_right);
    Area { row, col, rows, cols }
}
