//! The menu of suggestions, in Insert mode or with 'wildoptions' `pum` on the command line.

use std::cell::Cell;
use std::ops::Range;

use super::menu_frame::Frame;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::engine::pattern::fuzzy;
use crate::screen::grid::{Grid, combine, fill_char};
use crate::screen::scroll::cursor_on_screen;
use crate::state::window::Area;
use crate::state::window::geometry::Layout;
use crate::state::{State, opt};

/// With fewer rows than this below it, the menu may go above the word.
const COMFORTABLE_ROWS: usize = 10;
/// How many items stay in view beyond the selected one.
const CONTEXT: usize = 3;

/// The columns by their names in 'completeitemalign', each with its highlight group.
const COLUMNS: [(&str, &str); 3] = [("abbr", "Pmenu"), ("kind", "PmenuKind"), ("menu", "PmenuExtra")];

#[derive(Default)]
struct Item<'a> {
    /// The word, the kind and the note.
    texts: [&'a [u8]; 3],
    /// The groups that the first two have of their own.
    groups: [&'a [u8]; 2],
    /// What was typed of it.
    typed: &'a [u8],
}

struct Menu<'a> {
    items: Vec<Item<'a>>,
    is_fuzzy: bool,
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
            let col = state.window_cols().start
                + chars::str_cells(&line.prompt)
                + chars::str_cells(line.text.upto(menu.start));
            return state.has_item(opt::WILDOPTIONS, "pum").then(|| Menu {
                items: menu
                    .labels
                    .iter()
                    .map(|label| Item { texts: [label, b"", b""], typed: &menu.typed, ..Item::default() })
                    .collect(),
                is_fuzzy: state.has_item(opt::WILDOPTIONS, "fuzzy"),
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
            Item {
                texts: [
                    if abbreviation.is_empty() { suggestion.own_word() } else { abbreviation },
                    kind,
                    note,
                ],
                groups: [&suggestion.groups[0], &suggestion.groups[1]],
                typed: completion.typed.after(suggestion.lead),
            }
        };
        Some(Menu {
            items: completion.shown.iter().map(columns).collect(),
            is_fuzzy: state.has_item(opt::COMPLETEOPT, "fuzzy"),
            selected: completion.selected,
            first: &completion.first_in_menu,
            row: (cursor_on_screen(state, window).row + start.row).saturating_sub(cursor_row),
            col: window.area.col + layout.gutter + start.x.saturating_sub(window.view.left),
            spared: [start.row.min(2), layout.height(line, start.row + 3).saturating_sub(start.row + 1)],
        })
    }

    /// Each with the space that follows it.
    fn column_widths(&self) -> [usize; 3] {
        let widest = |column: usize| {
            self.items.iter().map(|item| chars::str_cells(item.texts[column])).max().unwrap_or(0)
        };
        [0, 1, 2].map(widest).map(|width| width + usize::from(width > 0))
    }

    fn area(&self, state: &State) -> Area {
        let limit = |option| Some(state.get(option)).filter(|&most: &usize| most > 0).unwrap_or(usize::MAX);
        let (frame, most) = (Frame::of(state), limit(opt::PUMMAXWIDTH));
        let (screen, least) =
            (state.window_cols().end.saturating_sub(frame.cols()), state.get(opt::PUMWIDTH).min(most));
        let wanted = self.items.len().min(limit(opt::PUMHEIGHT)) + 2 * frame.rows();
        let bottom = state.get(opt::LINES).saturating_sub(state.get(opt::CMDHEIGHT));
        let (row, rows) = if self.row + 2 + wanted.min(COMFORTABLE_ROWS) >= bottom && self.row > bottom / 2 {
            let end = self.row.saturating_sub(self.spared[0]);
            (end.saturating_sub(wanted), wanted.min(end))
        } else {
            let row = self.row + 1 + self.spared[1];
            (row, wanted.min(bottom.saturating_sub(row)))
        };
        let (row, rows) = (row + frame.rows(), rows.saturating_sub(2 * frame.rows()));
        let (widths, bar) = (self.column_widths(), usize::from(rows < self.items.len()));
        let words = widths[0].saturating_sub(1).min(least);
        let col = self.col.min(screen.saturating_sub(words + bar)).max(frame.cols());
        let cols = widths.iter().sum::<usize>().clamp(least, most).min(screen.saturating_sub(col + bar));
        Area { row, col, rows, cols }
    }

    /// Which characters of an item's word are those that were typed.
    fn typed_in(&self, item: &Item) -> Vec<usize> {
        match item.texts[0] {
            word if self.is_fuzzy => fuzzy::find(word, item.typed, true).unwrap_or_default().positions,
            word if word.upto(item.typed.len()).eq_ignore_ascii_case(item.typed) => {
                (0..chars::clusters(item.typed).count()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Gives the column after its text.
    fn draw_item(
        &self,
        grid: &mut Grid,
        state: &State,
        index: usize,
        row: usize,
        cols: Range<usize>,
        widths: [usize; 3],
    ) -> usize {
        let (item, order) = (&self.items[index], state.get(opt::COMPLETEITEMALIGN));
        let suffix = if self.selected == Some(index) { "Sel" } else { "" };
        let style = |name: &str| state.highlights.style_named(&format!("{name}{suffix}"));
        let plain = style("Pmenu");
        grid.fill(row, Frame::of(state).padded(cols.clone()), ' ', plain);
        let (mut col, mut end) = (cols.start, cols.start);
        for column in order.split(',').filter_map(|name| COLUMNS.iter().position(|known| known.0 == name)) {
            let own = item
                .groups
                .get(column)
                .map(|name| state.highlights.style_named(&String::from_utf8_lossy(name)));
            let look = |name| combine(combine(plain, style(name)), own.unwrap_or_default());
            let (text, typed) =
                (item.texts[column], if column == 0 { self.typed_in(item) } else { Vec::new() });
            grid.fill(
                row,
                col.min(cols.end)..(col + widths[column]).min(cols.end),
                ' ',
                combine(plain, style(COLUMNS[column].1)),
            );
            let (mut at, usual, matched) = (col, look(COLUMNS[column].1), look("PmenuMatch"));
            for (index, (_, cluster)) in chars::clusters(text).enumerate().take(cols.len()) {
                at = grid.write(
                    row,
                    at..cols.end,
                    if cluster == b"\t" { b"  " } else { cluster },
                    if typed.contains(&index) { matched } else { usual },
                );
            }
            end = if text.is_empty() { end } else { col + chars::str_cells(text) };
            col += widths[column];
        }
        end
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

/// Where the parts of the menu are.
pub struct Placement {
    pub items: Area,
    /// With the scrollbar and the border.
    pub frame: Area,
    pub selected_row: usize,
    /// It is above the text that is being completed.
    pub is_above: bool,
}

pub fn placement(state: &State) -> Option<Placement> {
    let menu = Menu::of(state)?;
    let items = menu.area(state);
    let with_bar = Area { cols: items.cols + usize::from(menu.items.len() > items.rows), ..items };
    let offset = menu.selected.unwrap_or(0).saturating_sub(menu.first_shown(items.rows));
    Some(Placement {
        items,
        frame: Frame::of(state).around(with_bar),
        selected_row: items.row + offset,
        is_above: items.row < menu.row,
    })
}

/// Marks the text that the completion has put before and after the cursor.
fn mark_inserted(grid: &mut Grid, state: &State) {
    let Some(completion) = &state.completion else { return };
    let (cursor, window) = (cursor_on_screen(state, state.window()), state.window().area);
    let before = completion
        .selection()
        .filter(|_| completion.is_inserted)
        .map_or(0, |own| chars::str_cells(own.own_word()));
    let end = (cursor.col + chars::str_cells(&completion.preinserted)).min(window.col + window.cols);
    for (cols, group) in [
        (cursor.col.saturating_sub(before).max(window.col)..cursor.col, "ComplMatchIns"),
        (cursor.col..end, "PreInsert"),
    ] {
        let style = state.highlights.style_named(group);
        grid.cells(cursor.row, cols).iter_mut().for_each(|cell| cell.style = combine(cell.style, style));
    }
}

pub fn draw(grid: &mut Grid, state: &State) {
    mark_inserted(grid, state);
    let Some(menu) = Menu::of(state) else { return };
    let (area, count, widths) = (menu.area(state), menu.items.len(), menu.column_widths());
    let (first, style) = (menu.first_shown(area.rows), |name| state.highlights.style_named(name));
    let (thumb, hidden) = ((area.rows * area.rows / count.max(1)).max(1), (count - area.rows).max(1));
    let thumb_start = (first * area.rows.saturating_sub(thumb) + hidden / 2) / hidden;
    let (end, has_bar) = (area.col + area.cols, count > area.rows);
    if area.rows > 0 && area.cols > 0 {
        Frame::of(state).draw(grid, state, Area { cols: area.cols + usize::from(has_bar), ..area });
    }
    for (offset, row) in (area.row..area.row + area.rows).enumerate() {
        if menu.draw_item(grid, state, first + offset, row, area.col..end, widths) > end && area.cols > 0 {
            let look = style(if menu.selected == Some(first + offset) { "PmenuSel" } else { "Pmenu" });
            grid.fill(row, end - 1..end, fill_char(&state.get(opt::FILLCHARS), "trunc", '>'), look);
        }
        if has_bar {
            let is_thumb = (thumb_start..thumb_start + thumb).contains(&offset);
            grid.fill(row, end..end + 1, ' ', style(if is_thumb { "PmenuThumb" } else { "PmenuSbar" }));
        }
    }
}
