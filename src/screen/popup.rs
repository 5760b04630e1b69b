//! Where popups go, and drawing them.

use super::grid::{Grid, combine};
use super::window;
use crate::base::chars;
use crate::engine::columns;
use crate::state::annotations::Popup;
use crate::state::window::Area;
use crate::state::{State, opt};

/// The cells around the text: above, right, below and left.
fn margins(popup: &Popup) -> [usize; 4] {
    let (border, padding) = (popup.sides("border"), popup.sides("padding"));
    let mut margins: [usize; 4] = std::array::from_fn(|side| border[side] + padding[side]);
    margins[0] = margins[0].max(usize::from(!popup.text("title").is_empty()));
    margins
}

/// Works out the size and place of the popup at `index`, and which of its lines is at the top.
pub fn lay_out(state: &mut State, index: usize) {
    let popup = &state.popups[index];
    let Some(window) = state.windows.get(popup.window) else { return };
    let (buffer, screen) = (&state.buffers[window.buffer], [state.get(opt::LINES), state.get(opt::COLUMNS)]);
    let size = |option| popup.number(option).clamp(0, 10_000) as usize;
    let (anchor, wraps, [above, right, below, left]) =
        (popup.text("pos"), popup.number("wrap") != 0, margins(popup));
    let (line, col) =
        if anchor == "center" { (0, 0) } else { (size("line").min(screen[0]), size("col").min(screen[1])) };
    let from_left = col > 0 && !anchor.ends_with(b"right");
    let room = screen[1].saturating_sub(
        left + right + if from_left && (wraps || popup.number("fixed") != 0) { col - 1 } else { 0 },
    );
    let widest = Some(size("maxwidth")).filter(|&most| most > 0).map_or(room, |most| most.min(room)).max(1);
    let (last, first) = (buffer.text().line_count(), popup.number("firstline"));
    let top = if first > 0 { first as usize } else { window.view.top }.min(last);
    let widths = || {
        buffer
            .text()
            .iter()
            .skip(if first < 0 { 0 } else { top - 1 })
            .take(screen[0] + 1)
            .map(|text| columns::width(text, &buffer.tabs()))
    };
    let title = chars::str_cells(&popup.text("title"));
    let cols = widths()
        .chain([
            size("minwidth"),
            title.saturating_sub(popup.sides("padding")[1] + popup.sides("padding")[3]),
            1,
        ])
        .max()
        .unwrap_or(1)
        .min(widest);
    let needed: usize = widths().map(|width| if wraps { width.div_ceil(cols).max(1) } else { 1 }).sum();
    let wanted = Some(size("maxheight"))
        .filter(|&most| most > 0)
        .map_or(usize::MAX, |most| most)
        .min(needed.max(size("minheight")))
        + above
        + below;
    let (over, under) = (line, screen[0] + 1 - line.max(1));
    let mut from_top = !anchor.starts_with(b"bot");
    let (own, other) =
        if from_top { (under, over.saturating_sub(2)) } else { (over, under.saturating_sub(2)) };
    let flips = line > 0 && wanted > own && other > own && popup.number("posinvert") != 0;
    from_top ^= flips;
    let height = wanted
        .min(if line == 0 { screen[0] } else { own.max(if flips { other } else { 0 }) })
        .max(above + below + 1);
    let rows = height - above - below;
    let has_scrollbar = popup.number("scrollbar") != 0 && (needed > rows || top > 1);
    let width = cols + left + right + usize::from(has_scrollbar);
    let row = match (line, from_top) {
        (0, _) => screen[0].saturating_sub(height) / 2,
        (_, true) => line - 1 + 2 * usize::from(flips),
        (_, false) => line.saturating_sub(height + 2 * usize::from(flips)),
    };
    let col = match (col, from_left) {
        (0, _) => screen[1].saturating_sub(width) / 2,
        (_, true) => (col - 1).min(screen[1].saturating_sub(width)),
        (_, false) => col.saturating_sub(width),
    };
    let top = match window.cursor.line {
        _ if first < 0 => (last + 1).saturating_sub(rows).max(1),
        cursor if first == 0 && popup.number("cursorline") != 0 => {
            top.clamp((cursor + 1).saturating_sub(rows).max(1), cursor.max(1))
        }
        _ => top,
    };
    let window = &mut state.windows[state.popups[index].window];
    (window.area, window.view.top) = (Area { row: row + above, col: col + left, rows, cols }, top);
    window.options.set(opt::WRAP, wraps);
    (state.popups[index].frame, state.popups[index].has_scrollbar) =
        (Area { row, col, rows: height, cols: width }, has_scrollbar);
}

pub fn draw(grid: &mut Grid, state: &State) {
    for popup in state.shown_popups() {
        let (own, frame) = (&state.windows[popup.window], popup.frame);
        if frame.row + frame.rows > grid.rows().len() || frame.col + frame.cols > grid.cols() {
            continue;
        }
        let colours = state.highlights.style_named(
            Some(&*own.options.get(opt::WINCOLOR)).filter(|name| !name.is_empty()).unwrap_or("Pmenu"),
        );
        let (rows, cols) = (frame.row..frame.row + frame.rows, frame.col..frame.col + frame.cols);
        rows.clone().for_each(|row| grid.fill(row, cols.clone(), ' ', Default::default()));
        window::draw(grid, state, own);
        draw_border(grid, state, popup);
        let lines = state.buffers[own.buffer].text().line_count();
        for (at, row) in
            (own.area.row..own.area.row + own.area.rows).enumerate().filter(|_| popup.has_scrollbar)
        {
            let thumb = (own.view.top - 1) * own.area.rows / lines;
            let is_thumb = (thumb..thumb + (own.area.rows.pow(2) / lines).max(1)).contains(&at);
            let col = cols.end - 1 - popup.sides("border")[1];
            grid.fill(
                row,
                col..col + 1,
                ' ',
                state.highlights.style_named(if is_thumb { "PmenuThumb" } else { "PmenuSbar" }),
            );
        }
        rows.for_each(|row| {
            grid.cells(row, cols.clone())
                .iter_mut()
                .for_each(|cell| cell.style = combine(colours, cell.style))
        });
    }
}

fn draw_border(grid: &mut Grid, state: &State, popup: &Popup) {
    let given: Vec<char> = popup
        .items("borderchars")
        .iter()
        .filter_map(|item| item.to_str().ok()?.to_string().chars().next())
        .collect();
    let marks: Vec<char> = match given[..] {
        [] => "═║═║╔╗╝╚".chars().collect(),
        [side, corner] => [[side; 4], [corner; 4]].concat(),
        _ => (0..8).map(|at| given.get(at).copied().unwrap_or(given[0])).collect(),
    };
    let names = popup.items("borderhighlight");
    let style = |side: usize| {
        names
            .get(side)
            .or(names.first())
            .map(|name| state.highlights.style_named(&name.to_str().unwrap_or_default().to_string()))
            .unwrap_or_default()
    };
    let (Area { row, col, rows, cols }, border) = (popup.frame, popup.sides("border"));
    let (bottom, right) = (row + rows - 1, col + cols - 1);
    for (side, x) in [(1, right), (3, col)].into_iter().filter(|(side, _)| border[*side] > 0) {
        (row..=bottom).for_each(|row| grid.fill(row, x..x + 1, marks[side], style(side)));
    }
    for (side, y, corners) in
        [(0, row, [4, 5]), (2, bottom, [7, 6])].into_iter().filter(|(side, ..)| border[*side] > 0)
    {
        grid.fill(y, col..right + 1, marks[side], style(side));
        grid.fill(y, col..col + border[3], marks[corners[0]], style(side));
        grid.fill(y, right + 1 - border[1]..right + 1, marks[corners[1]], style(side));
    }
    grid.write(row, col + margins(popup)[3]..right + 1 - border[1], &popup.text("title"), style(0));
}
