//! A window that shows a job's screen.

use super::grid::{Grid, combine};
use crate::protocol::{Cell, CellPos};
use crate::state::terminal::{Phase, Terminal};
use crate::state::{State, Window, opt};

pub fn draw(grid: &mut Grid, state: &State, window: &Window, terminal: &Terminal) {
    let (area, own) = (window.area, window.options.get(opt::WINCOLOR));
    let base = state.highlights.style_named(if own.is_empty() { &terminal.highlight } else { &own });
    for row in 0..area.rows {
        grid.fill(area.row + row, area.col..area.col + area.cols, ' ', base);
        let cells = grid.cells(area.row + row, area.col..area.col + area.cols);
        for (place, cell) in cells.iter_mut().zip(terminal.screen.row(row as isize)) {
            *place = Cell { style: combine(base, cell.style), ..cell };
        }
    }
}

/// Where the job's cursor is, if the current window shows a job's screen.
pub fn cursor(state: &State) -> Option<CellPos> {
    let (at, area) = (state.buffer().terminal_in(Phase::Job)?.screen.cursor(), state.window().area);
    Some(CellPos {
        row: area.row + at.row.min(area.rows.saturating_sub(1)),
        col: area.col + at.col.min(area.cols.saturating_sub(1)),
    })
}
