//! Status lines, separators, the ruler, the tab line and the title, as they are by default.

use std::ops::Range;

use super::bottom::{SHOWN_COMMAND_CELLS, shown_command_in};
use super::grid::{Grid, combine, fill_char};
use super::scroll::Rows;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::engine::formats::status_format::Glyph;
use crate::os::path;
use crate::protocol::Style;
use crate::state::input::mode::Mode;
use crate::state::terminal::Phase;
use crate::state::{Buffer, State, Window, opt};

/// What a `%15(` at the start of 'rulerformat' says, or else the usual width.
pub fn ruler_cells(state: &State) -> usize {
    let format = state.get(opt::RULERFORMAT);
    let own = format
        .strip_prefix('%')
        .and_then(|rest| rest.trim_start_matches('-').split_once('(')?.0.parse::<u16>().ok());
    own.map_or(18, |cells| usize::from(cells) + 1)
}

/// What a buffer is called on the screen.
pub fn buffer_label(buffer: &Buffer) -> Vec<u8> {
    if let Some(terminal) = &buffer.terminal {
        let state = match terminal.phase {
            Phase::Job if !terminal.screen.title.is_empty() => &terminal.screen.title,
            Phase::Job => "running",
            Phase::Normal => "Terminal",
            Phase::Finished => "finished",
        };
        let name = if buffer.name.is_empty() { b"[No Name]" } else { &buffer.name[..] };
        return [name, format!(" [{state}]").as_bytes()].concat();
    }
    match &*buffer.options.get(opt::BUFTYPE) {
        _ if !buffer.name.is_empty() => buffer.name.clone(),
        "quickfix" if buffer.lists_locations => b"[Location List]".to_vec(),
        "quickfix" => b"[Quickfix List]".to_vec(),
        "nofile" | "acwrite" => b"[Scratch]".to_vec(),
        _ => b"[No Name]".to_vec(),
    }
}

pub fn title(state: &State) -> String {
    let (buffer, label) = (state.buffer(), buffer_label(state.buffer()));
    let (folder, name) = (path::abbreviate_home(path::head(&buffer.file.path)), path::tail(&label));
    let folder = if folder.is_empty() { String::new() } else { format!(" ({})", chars::printable(&folder)) };
    format!("{}{}{folder} - vigrid", chars::printable(name), if buffer.is_modified() { " +" } else { "" })
}

/// Draws the status line below a window and the separator beside it.
pub fn draw(grid: &mut Grid, state: &State, window: &Window) {
    let (area, fill_chars) = (window.area, state.get_in(window, opt::FILLCHARS));
    let (row, end) = (area.row + area.rows, area.col + area.cols);
    if window.has_separator {
        let (c, style) = (fill_char(&fill_chars, "vert", ' '), state.highlights.style_named("VertSplit"));
        (area.row..row + window.status_rows).for_each(|row| grid.fill(row, end..end + 1, c, style));
    }
    if !window.has_status_line() {
        return;
    }
    let (group, fill) =
        if window.id == state.current { ("StatusLine", "stl") } else { ("StatusLineNC", "stlnc") };
    let is_terminal = state.buffers[window.buffer].terminal.is_some();
    let style = state.highlights.style_named(&if is_terminal {
        group.replace("Line", "LineTerm")
    } else {
        group.into()
    });
    let (fill, joins) = (
        fill_char(&fill_chars, fill, ' '),
        window.has_separator && state.tab().layout.joins_status_line(window.id),
    );
    (row..row + window.status_rows)
        .for_each(|row| grid.fill(row, area.col..end + usize::from(joins), fill, style));
    if let Some((_, lines)) = state.custom_lines.status.iter().find(|custom| custom.0 == window.id) {
        for (row, line) in (row..row + window.status_rows).zip(lines) {
            draw_custom(grid, state, row, area.col..end, line, (fill, style));
        }
        return;
    }
    let ruler_col = area.cols.saturating_sub(ruler_cells(state)).max(area.cols.div_ceil(2));
    let room = if state.get(opt::RULER) { ruler_col } else { area.cols }.saturating_sub(1);
    let label = chars::printable(&label_with_flags(window, &state.buffers[window.buffer]));
    grid.write(row, area.col..end, &keep_end(label.as_bytes(), room), style);
    if window.id == state.current {
        let start = area.col + room.saturating_sub(SHOWN_COMMAND_CELLS);
        grid.write(row, start..end, shown_command_in(state, "statusline").as_bytes(), style);
    }
    if state.get(opt::RULER) {
        let text = ruler(state, window, area.cols - ruler_col);
        let text =
            if state.get(opt::RULERFORMAT).is_empty() { text.replace(' ', &fill.to_string()) } else { text };
        grid.write(row, area.col + ruler_col..end, text.as_bytes(), style);
    }
}

fn label_with_flags(window: &Window, buffer: &Buffer) -> Vec<u8> {
    let is_help = &*buffer.options.get(opt::BUFTYPE) == "help";
    let flags = [
        (is_help, "[Help]"),
        (window.options.get(opt::PREVIEWWINDOW), "[Preview]"),
        (buffer.is_modified() && !buffer.is_scratch(), "[+]"),
        (buffer.options.get(opt::READONLY), "[RO]"),
    ];
    let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
    [path::abbreviate_home(&buffer_label(buffer)), flags.into()].join(&b' ').trim_white_end().to_vec()
}

/// The end of a text that is too wide, after a `<`.
fn keep_end(text: &[u8], room: usize) -> Vec<u8> {
    if chars::str_cells(text) < room {
        return text.to_vec();
    }
    let start = chars::clusters(text).map(|(col, _)| col).find(|&col| chars::str_cells(&text[col..]) < room);
    [b"<", text.after(start.unwrap_or(text.len()))].concat()
}

pub fn ruler(state: &State, window: &Window, cells: usize) -> String {
    if let Some((_, custom)) = state.custom_lines.rulers.iter().find(|custom| custom.0 == window.id) {
        return custom.clone();
    }
    // While there is a menu, it shows where the word starts.
    let completing = state.completion.as_ref().filter(|own| own.has_menu && window.id == state.current);
    let (buffer, cursor) = (&state.buffers[window.buffer], completing.map_or(window.cursor, |own| own.start));
    let line = buffer.text().line(cursor.line);
    let rows = Rows::new(state, window);
    let cell = 1 + match window.folds.closed_at(cursor.line) {
        Some(_) => window.view.left,
        None => {
            state.columns_above(window, cursor.line)
                + state.shown_column(window, cursor, state.columns_in(window, &rows.layout, cursor))
        }
    };
    let col = if line.is_empty() && !matches!(state.mode, Mode::Insert(_)) { 0 } else { cursor.col + 1 };
    let number = if buffer.is_empty { 0 } else { cursor.line };
    let place = if col == cell { format!("{number},{col}") } else { format!("{number},{col}-{cell}") };
    let scrolled = scrolled_part(state, window);
    if place.len() + scrolled.len() < cells {
        format!("{place:<0$}{scrolled}", cells - scrolled.len())
    } else {
        place
    }
}

/// `Top`, `Bot`, `All` or a percentage.
pub fn scrolled_part(state: &State, window: &Window) -> String {
    let rows = Rows::new(state, window);
    let above = window.view.top - 1 + rows.layout.filler(rows.view.top) - rows.view.filler;
    match (
        if window.view.top == 1 && rows.view.filler > 0 { 0 } else { above },
        rows.last_line.saturating_sub(rows.last_shown()),
    ) {
        (0, 0) => "All".into(),
        (0, _) => "Top".into(),
        (_, 0) => "Bot".into(),
        (above, below) => format!("{:2}%", above * 100 / (above + below)),
    }
}

/// Draws the tab line, if the windows have left the first row free for it.
pub fn draw_tab_line(grid: &mut Grid, state: &State) {
    if state.tab().windows().first().is_none_or(|&first| state.windows[first].area.row == 0) {
        return;
    }
    let (Range { start: left, end: cols }, count) = (state.window_cols(), state.tabs.len());
    let fill = state.highlights.style_named("TabLineFill");
    grid.fill(0, left..cols, ' ', fill);
    if let Some(line) = &state.custom_lines.tabs {
        return draw_custom(grid, state, 0, left..cols, line, (' ', fill));
    }
    let mut col = left;
    for (index, label) in tab_labels(state).enumerate() {
        let group = if index == state.tab_index { "TabLineSel" } else { "TabLine" };
        let start = col;
        col = grid.write(0, col..cols, label.as_bytes(), state.highlights.style_named(group));
        mark_window_count(grid, state, index, 0, start + 1..col);
    }
    let start = cols.saturating_sub(SHOWN_COMMAND_CELLS + 3 * usize::from(count > 1)).max(col);
    grid.write(
        0,
        start..cols,
        shown_command_in(state, "tabline").as_bytes(),
        state.highlights.style_named("TabLine"),
    );
    if count > 1 && state.is_set(opt::MOUSE) {
        grid.fill(0, cols - 1..cols, 'X', state.highlights.style_named("TabLine"));
    }
}

/// The number of windows, at the start of a tab page's label, is shown as a title.
pub(super) fn mark_window_count(grid: &mut Grid, state: &State, tab: usize, row: usize, cols: Range<usize>) {
    let count = state.tabs[tab].windows().len();
    let digits = if count > 1 { count.ilog10() as usize + 1 } else { 0 };
    for cell in grid.cells(row, cols.start..cols.end.min(cols.start + digits)) {
        cell.style = combine(cell.style, state.highlights.style_named("Title"));
    }
}

/// A path with each folder cut to its first letters. A leading `.` or `~` does not count.
fn shorten_folders(path: &[u8], letters: usize) -> String {
    let path = chars::printable(path);
    let (folders, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let initial = |folder: &str| {
        let lead = folder.len() - folder.trim_start_matches(['.', '~']).len();
        folder.chars().take(letters.saturating_add(lead)).chain(['/']).collect::<String>()
    };
    folders.split_terminator('/').map(initial).chain([name.to_owned()]).collect()
}

/// Draws a line in the user's own format, and fills the rest of the row. `style` is for the parts that name no group.
pub(super) fn draw_custom(
    grid: &mut Grid,
    state: &State,
    row: usize,
    cols: Range<usize>,
    line: &[Glyph],
    (fill, style): (char, Style),
) {
    let mut col = cols.start;
    for run in line.chunk_by(|a, b| a.look == b.look) {
        let own = match &*run[0].look.group {
            "" => style,
            group if group.len() == 5 && group.starts_with("User") => user_style(state, group, style),
            group => state.highlights.style_named(group),
        };
        let text: Vec<u8> = run.iter().flat_map(|glyph| glyph.text.iter().copied()).collect();
        col = grid.write(row, col..cols.end, &text, own);
        grid.fill(row, col..cols.end, fill, own);
    }
}

/// In the status line of another window, `User1` and its kin are as far from that line's style as they are from
/// `StatusLine`.
fn user_style(state: &State, group: &str, line: Style) -> Style {
    let [own, current, other] =
        [group, "StatusLine", "StatusLineNC"].map(|name| state.highlights.style_named(name));
    fn pick<T: PartialEq>(own: T, current: T, other: T) -> T {
        if own == current { other } else { own }
    }
    if line != other || own == Style::default() {
        return own;
    }
    Style {
        fg: pick(own.fg, current.fg, other.fg),
        bg: pick(own.bg, current.bg, other.bg),
        special: pick(own.special, current.special, other.special),
        attrs: other.attrs ^ own.attrs ^ current.attrs,
        cterm_fg: pick(own.cterm_fg, current.cterm_fg, other.cterm_fg),
        cterm_bg: pick(own.cterm_bg, current.cterm_bg, other.cterm_bg),
        cterm_attrs: other.cterm_attrs ^ own.cterm_attrs ^ current.cterm_attrs,
    }
}

/// The label of a tab page where the user has given no format, cut to `room` characters.
pub(super) fn tab_label(state: &State, index: usize, room: usize) -> String {
    let windows = state.tabs[index].windows();
    let buffer_of = |window| &state.buffers[state.windows[window].buffer];
    let mut label = if windows.len() > 1 { format!(" {}", windows.len()) } else { " ".into() };
    label += if windows.iter().any(|&window| buffer_of(window).is_modified()) { "+" } else { "" };
    label += if label.len() > 1 { " " } else { "" };
    let name = shorten_folders(&buffer_label(buffer_of(state.current_window_of(index))), 1);
    let excess = name.chars().count().saturating_sub(room.saturating_sub(label.len() + 1));
    label.extend(name.chars().skip(excess).chain([' ']));
    label
}

/// The labels in the tab line, from the left.
pub fn tab_labels(state: &State) -> impl Iterator<Item = String> {
    let count = state.tabs.len();
    let room = ((state.window_cols().len() - 1 + count / 2) / count).max(6);
    (0..count).map(move |index| tab_label(state, index, room))
}
