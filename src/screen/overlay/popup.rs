//! Where popups go, and drawing them.

use crate::base::chars;
use crate::base::id::WindowId;
use crate::base::pos::{Line, LineRange, Pos};
use crate::engine::anchored::properties::Property;
use crate::engine::line::columns;
use crate::screen::grid::Grid;
use crate::screen::line::gutter::Gutter;
use crate::screen::line::layout::Layout;
use crate::screen::scroll;
use crate::screen::scroll::Rows;
use crate::state::display::annotations::{Popup, Role};
use crate::state::window::Area;
use crate::state::{State, Window, opt};

/// The cells around the text: above, right, below and left.
fn margins(popup: &Popup) -> [usize; 4] {
    let (border, padding) = (popup.sides("border"), popup.sides("padding"));
    let mut margins: [usize; 4] = std::array::from_fn(|side| border[side] + padding[side]);
    margins[0] =
        margins[0].max(usize::from(!popup.text("title").is_empty() || popup.text("close") == "button"));
    margins
}

/// Works out the size and place of the popup at `index`, and which of its lines is at the top.
pub fn lay_out(state: &mut State, index: usize) {
    let popup = &state.popups[index];
    let Some(window) = state.windows.get(popup.window) else { return };
    let (buffer, screen) = (&state.buffers[window.buffer], [state.get(opt::LINES), state.get(opt::COLUMNS)]);
    let size = |option| popup.number(option).clamp(0, 10_000) as usize;
    let (anchor, wraps, [above, right, below, left]) =
        (popup.text("pos"), window.options.get(opt::WRAP), margins(popup));
    let tied = popup.options.contains("textprop").then(|| beside_property(state, popup));
    let (line, col) = match tied {
        Some(Some(place)) => place,
        Some(None) => return state.popups[index].is_adrift = true,
        None if popup.role == Role::Message => {
            (screen[0].saturating_sub(state.get(opt::CMDHEIGHT)).max(1), 1)
        }
        None if anchor == "center" => (0, 0),
        None => (size("line"), size("col")),
    };
    let (line, col) = (line.min(screen[0]), col.min(screen[1]));
    let from_left = col > 0 && !anchor.ends_with(b"right");
    let room = screen[1].saturating_sub(
        left + right + if from_left && (wraps || popup.number("fixed") != 0) { col - 1 } else { 0 },
    );
    let widest = Some(size("maxwidth")).filter(|&most| most > 0).map_or(room, |most| most.min(room)).max(1);
    let (last, first) = (buffer.text().line_count(), popup.number("firstline"));
    let top = window.view.top.min(last);
    let tallest =
        Some(size("maxheight")).filter(|&most| most > 0).map_or(screen[0], |most| most.min(screen[0]));
    let shown = if first < 0 {
        (last + 1).saturating_sub(tallest).max(1)..last + 1
    } else {
        top..(top + tallest).min(last + 1)
    };
    let gutter = Gutter::new(state, window).width();
    let widths = shown.clone().map(|line| gutter + columns::width(buffer.text().line(line), &buffer.tabs()));
    let title = chars::str_cells(&popup.text("title"));
    let cols = widths
        .chain([
            size("minwidth"),
            title.saturating_sub(popup.sides("padding")[1] + popup.sides("padding")[3]),
            1,
        ])
        .max()
        .unwrap_or(1)
        .min(widest);
    let layout = Layout::new(state, window).with_width(cols.saturating_sub(gutter), wraps);
    let needed: usize = shown.clone().map(|line| layout.height(line, screen[0] + 1)).sum();
    let wanted = tallest.min(needed.max(size("minheight"))) + above + below;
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
    let has_scrollbar = popup.number("scrollbar") != 0 && (needed > rows || shown.len() < last);
    let cols = cols.min(screen[1].saturating_sub(left + right + usize::from(has_scrollbar))).max(1);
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
    window.options.set(opt::SCROLL, (rows / 2).max(1));
    state.popups[index].is_adrift = false;
    (state.popups[index].frame, state.popups[index].has_scrollbar) =
        (Area { row, col, rows: height, cols: width }, has_scrollbar);
}

pub fn draw(grid: &mut Grid, state: &State) {
    for popup in state.shown_popups() {
        let (own, frame) = (&state.windows[popup.window], popup.frame);
        if frame.row + frame.rows > grid.rows().len() || frame.col + frame.cols > grid.cols() {
            continue;
        }
        let places = (0..frame.rows).flat_map(|row| (0..frame.cols).map(move |col| (row, col)));
        let masked = places.filter(|&(row, col)| popup.options.contains("mask") && popup.is_masked(row, col));
        let under: Vec<_> = masked
            .map(|(row, col)| (frame.row + row, frame.col + col))
            .map(|(row, col)| (row, col, grid.cells(row, col..col + 1)[0]))
            .collect();
        (frame.row..frame.row + frame.rows)
            .for_each(|row| grid.fill(row, frame.col..frame.col + frame.cols, ' ', Default::default()));
        crate::screen::draw_text(grid, state, own);
        draw_border(grid, state, popup);
        let colours = own.options.get(opt::WINCOLOR);
        grid.underlay(
            frame,
            state.highlights.style_named(if colours.is_empty() { "Pmenu" } else { &colours }),
        );
        if popup.has_scrollbar {
            draw_scrollbar(grid, state, popup);
        }
        under.into_iter().for_each(|(row, col, cell)| grid.cells(row, col..col + 1).fill(cell));
    }
}

fn draw_scrollbar(grid: &mut Grid, state: &State, popup: &Popup) {
    let own = &state.windows[popup.window];
    let (lines, rows, top) = (state.buffers[own.buffer].text().line_count(), own.area.rows, own.view.top);
    let thumb = ((rows * rows + lines / 2) / lines).min(rows - usize::from(top > 1)).max(1);
    let start = match lines.checked_sub(rows).filter(|&hidden| hidden > 0 && top > 1) {
        _ if Rows::new(state, own).bottom_for(top) == lines => rows - thumb,
        Some(hidden) => ((top - 1 + lines / rows / 2) * (rows - thumb) / hidden).max(usize::from(rows > 1)),
        None => 0,
    };
    let col = popup.frame.col + popup.frame.cols - 1 - popup.sides("border")[1];
    for at in 0..rows {
        let (option, usual) = if (start..start + thumb).contains(&at) {
            ("thumbhighlight", "PmenuThumb")
        } else {
            ("scrollbarhighlight", "PmenuSbar")
        };
        let group = popup.text(option).to_string();
        grid.fill(
            own.area.row + at,
            col..col + 1,
            ' ',
            state.highlights.style_named(if group.is_empty() { usual } else { &group }),
        );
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
    grid.write(
        row,
        col + if border[3] > 0 { 1 } else { margins(popup)[3] }..right + 1 - border[1],
        &popup.text("title"),
        style(0),
    );
    if popup.text("close") == "button" {
        grid.fill(row, right..right + 1, 'X', style(0));
    }
    if popup.number("resize") != 0 && border[1] + border[2] == 2 {
        grid.fill(bottom, right..right + 1, '⇲', style(2));
    }
}

/// The window and the first and last place of the text property that a popup is tied to.
pub fn anchor<'a>(state: &'a State, popup: &Popup) -> Option<(&'a Window, Pos, Pos)> {
    let (window, id) =
        (state.windows.get(WindowId(popup.number("textpropwin") as usize))?, popup.number("textpropid"));
    let buffer = &state.buffers[window.buffer];
    let is_it = |property: &&Property| {
        state.property_types[property.kind].name == popup.text("textprop") && (id == 0 || property.id == id)
    };
    let first_in = |lines| {
        buffer.properties.in_lines(lines).find_map(|(line, all)| Some((line, all.iter().find(is_it)?)))
    };
    let (line, property) =
        first_in(LineRange::new(window.view.top, Line::MAX)).or_else(|| first_in(buffer.text().all()))?;
    Some((
        window,
        Pos::new(line, property.cols.start),
        Pos::new(
            line,
            property.cols.end.min(buffer.text().line(line).len()).max(property.cols.start + 1) - 1,
        ),
    ))
}

/// The line and column, from 1, for the corner of a popup that is tied to a property in view.
fn beside_property(state: &State, popup: &Popup) -> Option<(usize, usize)> {
    let (window, first, last) =
        anchor(state, popup).filter(|(window, ..)| state.tab().layout.contains(window.id))?;
    (window.view.top..=Rows::new(state, window).bottom_for(window.view.top))
        .contains(&first.line)
        .then_some(())?;
    let corner = popup.text("pos");
    let (from_top, from_left) = (!corner.starts_with(b"bot"), !corner.ends_with(b"right"));
    let cell = scroll::place_on_screen(state, window, if from_left { last } else { first });
    let beyond = |at: usize, after: bool, option| {
        (at + 2 * usize::from(after)).saturating_add_signed(popup.number(option) as isize).max(1)
    };
    Some((beyond(cell.row, from_top, "line"), beyond(cell.col, from_left, "col")))
}
