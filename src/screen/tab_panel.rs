//! The list of tab pages beside the windows.

use super::grid::{Grid, fill_char};
use super::status::{draw_custom, mark_window_count, tab_label};
use crate::state::{State, opt};

/// For each row from the top, its tab page and which line of that one's label it is.
fn rows(state: &State) -> Vec<(usize, usize)> {
    let height = state.get(opt::LINES).saturating_sub(state.get(opt::CMDHEIGHT));
    let lines = |tab: usize| state.custom_lines.panel.get(tab).map_or(1, |label| label.len().max(1));
    let all: Vec<_> =
        (0..state.tabs.len()).flat_map(|tab| (0..lines(tab)).map(move |line| (tab, line))).collect();
    let up_to_current = all.partition_point(|row| row.0 <= state.tab_index);
    all.into_iter().skip(up_to_current.saturating_sub(height)).take(height).collect()
}

/// The tab page whose label is in a row.
pub fn tab_at(state: &State, row: usize) -> Option<usize> {
    rows(state).get(row).map(|row| row.0)
}

pub fn draw(grid: &mut Grid, state: &State) {
    let (mut cols, style) = (state.tab_panel_cols(), |name| state.highlights.style_named(name));
    if cols.is_empty() {
        return;
    }
    let height = state.get(opt::LINES);
    let divider = match state.has_item(opt::TABPANELOPT, "vert") {
        true if cols.start == 0 => cols.next_back(),
        true => cols.next(),
        false => None,
    };
    let mark = fill_char(&state.get(opt::FILLCHARS), "tpl_vert", '|');
    for row in 0..height {
        grid.fill(row, cols.clone(), ' ', style("TabPanelFill"));
        divider.into_iter().for_each(|col| grid.fill(row, col..col + 1, mark, style("VertSplit")));
    }
    for (row, (tab, line)) in rows(state).into_iter().enumerate() {
        let look = style(if tab == state.tab_index { "TabPanelSel" } else { "TabPanel" });
        grid.fill(row, cols.clone(), ' ', look);
        match state.custom_lines.panel.get(tab).and_then(|label| label.get(line)) {
            Some(glyphs) => draw_custom(grid, state, row, cols.clone(), glyphs, (' ', look)),
            None => {
                grid.write(row, cols.clone(), tab_label(state, tab, usize::MAX).trim().as_bytes(), look);
                mark_window_count(grid, state, tab, row, cols.clone());
            }
        }
    }
}
