//! The menu of Insert mode completion.

use super::grid::Grid;
use super::layout::Layout;
use super::scroll::cursor_on_screen;
use crate::base::chars;
use crate::state::overlays::{Completion, Suggestion};
use crate::state::window::Area;
use crate::state::{State, opt};

fn columns(suggestion: &Suggestion) -> [&[u8]; 3] {
    let [abbreviation, kind, menu, _] = &suggestion.details;
    [if abbreviation.is_empty() { &suggestion.word } else { abbreviation }, kind, menu]
}

fn column_widths(completion: &Completion) -> [usize; 3] {
    let widest = |column: usize| {
        completion
            .shown
            .iter()
            .map(|&index| chars::str_cells(columns(&completion.suggestions[index])[column]))
            .max()
            .unwrap_or(0)
    };
    [0, 1, 2].map(widest).map(|width| width + usize::from(width > 0))
}

/// Where the menu is, if it is shown: below the word, or above it where there is more room.
pub fn area(state: &State) -> Option<Area> {
    let (completion, window) =
        (state.completion.as_ref().filter(|completion| completion.has_menu)?, state.window());
    let (cursor, layout) = (cursor_on_screen(state, window), Layout::new(state, window));
    let limit = Some(state.get(opt::PUMHEIGHT)).filter(|&rows| rows > 0).unwrap_or(usize::MAX);
    let (wanted, below) = (
        completion.shown.len().min(limit),
        state.get(opt::LINES).saturating_sub(cursor.row + 1 + state.get(opt::CMDHEIGHT)),
    );
    let is_above = below < wanted.min(10) && cursor.row > below;
    let rows = wanted.min(if is_above { cursor.row } else { below });
    let screen = state.get(opt::COLUMNS);
    let cols = column_widths(completion)
        .iter()
        .sum::<usize>()
        .max(state.get(opt::PUMWIDTH))
        .min(screen.saturating_sub(1));
    let start = window.area.col
        + layout.gutter
        + layout.piece_at(completion.start).x.saturating_sub(window.view.left);
    Some(Area {
        row: if is_above { cursor.row - rows } else { cursor.row + 1 },
        col: start.min(screen - cols - usize::from(rows < completion.shown.len())),
        rows,
        cols,
    })
}

pub fn draw(grid: &mut Grid, state: &State) {
    let Some((area, completion)) = area(state).zip(state.completion.as_ref()) else { return };
    let (count, widths, style) =
        (completion.shown.len(), column_widths(completion), |name| state.highlights.style_named(name));
    let first = completion
        .selected
        .unwrap_or(0)
        .saturating_sub(area.rows.saturating_sub(4).max(area.rows / 2))
        .min(count - area.rows);
    let thumb = (area.rows * area.rows / count.max(1)).max(1);
    let thumb_start = first * (area.rows.saturating_sub(thumb)) / (count - area.rows).max(1);
    for (offset, &index) in completion.shown[first..first + area.rows].iter().enumerate() {
        let (row, end) = (area.row + offset, area.col + area.cols);
        let look = style(if completion.selected == Some(first + offset) { "PmenuSel" } else { "Pmenu" });
        grid.fill(row, area.col.saturating_sub(1)..end, ' ', look);
        columns(&completion.suggestions[index]).into_iter().zip(widths).fold(
            area.col,
            |col, (text, width)| {
                grid.write(row, col..end, text, look);
                col + width
            },
        );
        if count > area.rows {
            grid.fill(
                row,
                end..end + 1,
                ' ',
                style(if (thumb_start..thumb_start + thumb).contains(&offset) {
                    "PmenuThumb"
                } else {
                    "PmenuSbar"
                }),
            );
        }
    }
}
