//! Menus that are drawn in cells: a window's own bar, and the popup menu and balloon of a terminal.

use std::ops::Range;

use crate::base::chars;
use crate::protocol::{Attrs, CellPos};
use crate::screen::grid::Grid;
use crate::state::input::menus::{Menu, WIN_BAR};
use crate::state::{State, Window};

/// The buttons of a window's bar, each with the columns of the screen that it takes.
pub fn bar_buttons(window: &Window) -> impl Iterator<Item = (&Menu, Range<usize>)> {
    let (mut col, end) = (window.area.col + 1, window.area.col + window.area.cols);
    window.menus.children.iter().filter(|top| top.name == WIN_BAR).flat_map(|bar| &bar.children).map(
        move |item| {
            let cols = col.min(end)..(col + chars::str_cells(item.name.as_bytes()) + 2).min(end);
            col = cols.end + 2;
            (item, cols)
        },
    )
}

pub fn draw_bar(grid: &mut Grid, state: &State, window: &Window) {
    let (area, style) = (window.area, |group| state.highlights.style_named(group));
    if window.has_bar {
        grid.fill(area.row - 1, area.col..area.col + area.cols, ' ', style("ToolbarLine"));
        for (item, cols) in bar_buttons(window) {
            grid.write(area.row - 1, cols, format!(" {} ", item.name).as_bytes(), style("ToolbarButton"));
        }
    }
}

/// What the pointer has brought up, over all else.
pub fn draw_overlays(grid: &mut Grid, state: &State) {
    if let Some(menu) = &state.pointer.menu {
        let area = menu.area(state);
        for (row, (index, label)) in (area.row..area.row + area.rows).zip(menu.labels.iter().enumerate()) {
            let style =
                state.highlights.style_named(if menu.selected == Some(index) { "PmenuSel" } else { "Pmenu" });
            grid.fill(row, area.col..area.col + area.cols, ' ', style);
            grid.write(row, area.col + 1..area.col + area.cols, label.as_bytes(), style);
        }
    }
    let Some((start, end)) = state.pointer.modeless_range() else { return };
    let last = end.row.min(grid.rows().len() - 1);
    for row in start.row..=last {
        let cols = modeless_cols(start, end, row, grid.cols());
        for cell in grid.cells(row, cols) {
            cell.style.attrs ^= Attrs::REVERSE;
            cell.style.cterm_attrs ^= Attrs::REVERSE;
        }
    }
}

/// The columns of one row that a modeless selection covers.
pub fn modeless_cols(start: CellPos, end: CellPos, row: usize, width: usize) -> Range<usize> {
    let last = if row == end.row { (end.col + 1).min(width) } else { width };
    if row == start.row { start.col.min(last)..last } else { 0..last }
}
