//! Drawing floating windows with their trim.

use std::ops::Range;

use crate::base::chars;
use crate::protocol::{Cell, Cluster, Rgb, Style};
use crate::screen::grid::{Grid, combine};
use crate::screen::scroll::Rows;
use crate::state::display::floats::{Closing, Float, Popup, Role, named_border};
use crate::state::window::Area;
use crate::state::{State, Window, opt};

/// Draws those that are `wanted`, from the lowest up.
pub fn draw(grid: &mut Grid, state: &State, wanted: impl Fn(&Float) -> bool) {
    for float in state.shown_floats().into_iter().filter(|float| wanted(float)) {
        let window = &state.windows[float.window];
        let is_see_through = |popup: &&Popup| !popup.mask.is_empty() || popup.opacity < 100;
        let under = float.popup().filter(is_see_through).map(|popup| (popup, grid.copy(float.frame)));
        state.with_groups_of(window, || draw_opaque(grid, state, float, window));
        if let Some((popup, under)) = under {
            let_through(grid, state, float.frame, popup, &under);
        }
        if float.trim.has_shadow {
            draw_shadow(grid, state, float.frame);
        }
    }
}

fn draw_opaque(grid: &mut Grid, state: &State, float: &Float, window: &Window) {
    let usual = match float.popup().map(|popup| popup.role) {
        Some(Role::Info) => "PmenuSel",
        None if state.highlights.find("NormalFloat").is_some() => "NormalFloat",
        _ => "Pmenu",
    };
    let base = state.window_colours(window).unwrap_or_else(|| state.highlights.style_named(usual));
    let frame = float.frame;
    frame.row_range().for_each(|row| grid.fill(row, frame.col_range(), ' ', base));
    window.area.row_range().for_each(|row| grid.fill(row, window.area.col_range(), ' ', Style::default()));
    crate::screen::draw_text(grid, state, window);
    if float.popup().is_none() || state.buffers[window.buffer].terminal.is_none() {
        grid.underlay(window.area, base);
    }
    draw_border(grid, state, float, base);
    if let Some(popup) = float.popup().filter(|popup| popup.has_scrollbar) {
        draw_scrollbar(grid, state, float, popup);
    }
}

fn draw_border(grid: &mut Grid, state: &State, float: &Float, base: Style) {
    let (trim, frame, popup) = (&float.trim, float.frame, float.popup());
    let usual = named_border(if &*state.get(opt::AMBIWIDTH) == "double" { "ascii" } else { "double" });
    let style = |part: usize| match &trim.parts[part].group {
        group if group.is_empty() => base,
        group if popup.is_some() => state.highlights.style_named(&group.to_string()),
        group => combine(base, state.highlights.style_named(&group.to_string())),
    };
    let left = if popup.is_some_and(|popup| popup.cut_at_left > 0) { 0 } else { trim.border.left };
    let thirds = |whole: Range<usize>, before: usize, after: usize| {
        let inner = whole.start + before..whole.end.saturating_sub(after);
        [whole.start..inner.start, inner.clone(), inner.end..whole.end]
    };
    let rows = thirds(frame.row_range(), trim.border.top, trim.border.bottom);
    let cols = thirds(frame.col_range(), left, trim.border.right);
    let places = [(0, 1), (1, 2), (2, 1), (1, 0), (0, 0), (0, 2), (2, 2), (2, 0)];
    for (part, (down, across)) in places.into_iter().enumerate() {
        let mark = trim.parts[part]
            .mark
            .or(usual.filter(|_| popup.is_some()).map(|marks| marks[part]))
            .unwrap_or(' ');
        rows[down].clone().for_each(|row| grid.fill(row, cols[across].clone(), mark, style(part)));
    }
    let top_style = if trim.border.top > 0 { style(0) } else { base };
    let title = shortened(&trim.title, frame.cols.saturating_sub(2));
    grid.write(frame.row, frame.col + 1..frame.col + frame.cols, &title, top_style);
    let corner = frame.col_range().end.saturating_sub(1)..frame.col_range().end;
    if popup.is_some_and(|popup| popup.closing == Closing::Button) {
        grid.fill(frame.row, corner.clone(), 'X', top_style);
    }
    if popup.is_some_and(|popup| popup.resizes) && trim.border.right * trim.border.bottom > 0 {
        grid.fill(frame.row_range().end - 1, corner, trim.parts[6].mark.unwrap_or('⇲'), style(2));
    }
}

/// A title that is too wide loses its middle.
fn shortened(title: &[u8], room: usize) -> Vec<u8> {
    if chars::str_cells(title) <= room { title.to_vec() } else { chars::without_middle(title, room) }
}

fn draw_scrollbar(grid: &mut Grid, state: &State, float: &Float, popup: &Popup) {
    let window = &state.windows[float.window];
    let (lines, rows, top) =
        (state.buffers[window.buffer].text().line_count(), window.area.rows.max(1), window.view.top);
    let thumb = ((rows * rows + lines / 2) / lines).min(rows - usize::from(top > 1)).max(1);
    let start = match lines.checked_sub(rows).filter(|&hidden| hidden > 0 && top > 1) {
        _ if Rows::new(state, window).last_shown() == lines => rows - thumb,
        Some(hidden) => ((top - 1 + lines / rows / 2) * (rows - thumb) / hidden).max(usize::from(rows > 1)),
        None => 0,
    };
    let col = float.frame.col_range().end - 1 - float.trim.border.right;
    let end = float.frame.row_range().end - float.trim.border.bottom;
    for (offset, row) in (window.area.row..end).enumerate() {
        let is_thumb = (start..start + thumb).contains(&offset);
        let (own, usual) = (
            popup.scrollbar_groups[usize::from(is_thumb)].to_string(),
            if is_thumb { "PmenuThumb" } else { "PmenuSbar" },
        );
        grid.fill(
            row,
            col..col + 1,
            ' ',
            state.highlights.style_named(if own.is_empty() { usual } else { &own }),
        );
    }
}

/// Darkens two columns right of a frame and a row below it.
pub fn draw_shadow(grid: &mut Grid, state: &State, frame: Area) {
    let (style, bottom, right) =
        (state.highlights.style_named("PmenuShadow"), frame.row + frame.rows, frame.col + frame.cols);
    for row in frame.row + 1..=bottom {
        let start = if row == bottom { frame.col + 2 } else { right };
        grid.cells(row, start.min(grid.cols())..right + 2).iter_mut().for_each(|cell| cell.style = style);
    }
}

/// Brings back what the mask leaves uncovered, and mixes in what `opacity` lets through.
fn let_through(grid: &mut Grid, state: &State, frame: Area, popup: &Popup, under: &[Vec<Cell>]) {
    let (text, page) = state.highlights.window_colours();
    let mix = |below: Rgb, own: Rgb| {
        let share = u32::from(popup.opacity);
        let one =
            |below: u8, own: u8| ((u32::from(own) * share + u32::from(below) * (100 - share)) / 100) as u8;
        Rgb(one(below.0, own.0), one(below.1, own.1), one(below.2, own.2))
    };
    for (row, old) in under.iter().enumerate() {
        for (col, (cell, below)) in
            grid.cells(frame.row + row, frame.col_range()).iter_mut().zip(old).enumerate()
        {
            if popup.masks(frame, row, col) {
                *cell = *below;
            } else if popup.opacity < 100 {
                let tint = cell.style.bg.unwrap_or(page);
                let bg = Some(mix(below.style.bg.unwrap_or(page), tint));
                if cell.cluster == Cluster::SPACE && cell.width == 1 && below.width == 1 {
                    let fg = Some(mix(below.style.fg.unwrap_or(text), tint));
                    *cell =
                        Cell { style: Style { fg, bg, attrs: below.style.attrs, ..cell.style }, ..*below };
                } else {
                    cell.style.bg = bg;
                }
            }
        }
    }
}
