//! The menu of suggestions, in Insert mode or with 'wildoptions' `pum` on the command line.

use std::cell::Cell;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::screen::grid::Grid;
use crate::screen::line::layout::Layout;
use crate::screen::scroll::cursor_on_screen;
use crate::state::window::Area;
use crate::state::{State, opt};

/// With fewer rows than this below it, the menu may go above the word.
const COMFORTABLE_ROWS: usize = 10;
/// How many items stay in view beyond the selected one.
const CONTEXT: usize = 3;

struct Menu<'a> {
    /// The word, the kind and the note of each item.
    items: Vec<[&'a [u8]; 3]>,
    selected: Option<usize>,
    first: &'a Cell<usize>,
    /// The cell where the word starts.
    row: usize,
    col: usize,
    /// The rows of the same line, above and below that cell, that the menu leaves free.
    spared: [usize; 2],
}

impl Menu<'_> {
    fn of(state: &State) -> Option<Menu<'_>> {
        if let Some(line) = state.modal.command_lines.last()
            && let Some(menu) = line.menu.as_ref()
        {
            let col = chars::str_cells(&line.prompt) + chars::str_cells(line.text.upto(menu.start));
            return state.has_item(opt::WILDOPTIONS, "pum").then(|| Menu {
                items: menu.labels.iter().map(|label| [&label[..], b"", b""]).collect(),
                selected: menu.picked,
                first: &menu.first,
                row: state.get(opt::LINES).saturating_sub(
                    state
                        .get(opt::CMDHEIGHT)
                        .max(state.messages.rows.len() + usize::from(!state.messages.replaceable)),
                ),
                col,
                spared: [0, 0],
            });
        }
        let (completion, window) =
            (state.completion.as_ref().filter(|completion| completion.has_menu)?, state.window());
        let (layout, line) = (Layout::new(state, window), window.cursor.line);
        let (start, cursor_row) = (layout.piece_at(completion.start), layout.piece_at(window.cursor).row);
        let columns = |&index: &usize| {
            let (suggestion, [abbreviation, kind, note, _]) =
                (&completion.suggestions[index], &completion.suggestions[index].details);
            [if abbreviation.is_empty() { &suggestion.word[..] } else { abbreviation }, kind, note]
        };
        Some(Menu {
            items: completion.shown.iter().map(columns).collect(),
            selected: completion.selected,
            first: &completion.first_in_menu,
            row: (cursor_on_screen(state, window).row + start.row).saturating_sub(cursor_row),
            col: window.area.col + layout.gutter + start.x.saturating_sub(window.view.left),
            spared: [start.row.min(2), layout.height(line, start.row + 3).saturating_sub(start.row + 1)],
        })
    }

    /// Each with the space that follows it.
    fn column_widths(&self) -> [usize; 3] {
        let widest =
            |column: usize| self.items.iter().map(|item| chars::str_cells(item[column])).max().unwrap_or(0);
        [0, 1, 2].map(widest).map(|width| width + usize::from(width > 0))
    }

    fn area(&self, state: &State) -> Area {
        let (screen, least) = (state.get(opt::COLUMNS), state.get(opt::PUMWIDTH));
        let wanted = self
            .items
            .len()
            .min(Some(state.get(opt::PUMHEIGHT)).filter(|&rows| rows > 0).unwrap_or(usize::MAX));
        let bottom = state.get(opt::LINES).saturating_sub(state.get(opt::CMDHEIGHT));
        let (row, rows) = if self.row + 2 + wanted.min(COMFORTABLE_ROWS) >= bottom && self.row > bottom / 2 {
            let end = self.row.saturating_sub(self.spared[0]);
            (end.saturating_sub(wanted), wanted.min(end))
        } else {
            let row = self.row + 1 + self.spared[1];
            (row, wanted.min(bottom.saturating_sub(row)))
        };
        let (widths, bar) = (self.column_widths(), usize::from(rows < self.items.len()));
        let words = widths[0].saturating_sub(1).min(least);
        let col = self.col.min(screen.saturating_sub(words + bar));
        Area {
            row,
            col,
            rows,
            cols: widths.iter().sum::<usize>().max(least).min(screen.saturating_sub(col + bar)),
        }
    }

    /// Scrolls as little as keeps the selected item and some of its neighbours in view.
    fn first_shown(&self, rows: usize) -> usize {
        let context = if rows > 2 { (rows / 2).min(CONTEXT) } else { 0 };
        let first = self.selected.map_or(self.first.get(), |selected| {
            self.first
                .get()
                .min(selected.saturating_sub(context))
                .max((selected + context + 1).saturating_sub(rows))
                .min(selected)
        });
        self.first.set(first.min(self.items.len() - rows));
        self.first.get()
    }
}

/// Where the menu is, if it is shown.
pub fn area(state: &State) -> Option<Area> {
    let menu = Menu::of(state)?;
    Some(menu.area(state)).inspect(|area| _ = menu.first_shown(area.rows))
}

pub fn draw(grid: &mut Grid, state: &State) {
    let Some(menu) = Menu::of(state) else { return };
    let (area, count, widths) = (menu.area(state), menu.items.len(), menu.column_widths());
    let (first, style) = (menu.first_shown(area.rows), |name| state.highlights.style_named(name));
    let (thumb, hidden) = ((area.rows * area.rows / count.max(1)).max(1), (count - area.rows).max(1));
    let thumb_start = (first * area.rows.saturating_sub(thumb) + hidden / 2) / hidden;
    for (offset, item) in menu.items[first..first + area.rows].iter().enumerate() {
        let (row, end) = (area.row + offset, area.col + area.cols);
        let look = style(if menu.selected == Some(first + offset) { "PmenuSel" } else { "Pmenu" });
        grid.fill(row, area.col.saturating_sub(1)..end, ' ', look);
        item.iter().zip(widths).fold(area.col, |col, (text, width)| {
            grid.write(row, col..end, text, look);
            col + width
        });
        if count > area.rows {
            let is_thumb = (thumb_start..thumb_start + thumb).contains(&offset);
            grid.fill(row, end..end + 1, ' ', style(if is_thumb { "PmenuThumb" } else { "PmenuSbar" }));
        }
    }
}
