//! The bottom of the screen: messages, the command line, the mode, 'showcmd' and the ruler.

use std::ops::Range;

use super::grid::Grid;
use super::status::{ruler, ruler_cells};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::pos::Shape;
use crate::protocol::{CellPos, Style};
use crate::state::display::highlight::GroupId;
use crate::state::display::messages::MessageRow;
use crate::state::display::overlays::Occasion;
use crate::state::input::mode::{CommandLine, Inserting, Mode, Typing};
use crate::state::{State, opt};

pub const SHOWN_COMMAND_CELLS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ruler {
    Shown,
    /// A message has cleared its row, and there has been no redraw since.
    Wiped,
}

/// Gives the cursor's place, if the cursor is down here.
pub fn draw(grid: &mut Grid, state: &State, ruler: Ruler) -> Option<CellPos> {
    let (messages, height, Range { start: left, end: right }) =
        (&state.messages, grid.rows().len(), state.window_cols());
    let cols = right - left;
    let room = state.get(opt::CMDHEIGHT).clamp(1, height.max(1));
    let typed =
        state.modal.command_lines.last().filter(|line| state.mode == Mode::CommandLine && !line.silent);
    let mut rows =
        messages.rows[messages.rows.len().saturating_sub(height + messages.scrolled_back)..].to_vec();
    let mut cursor = messages.prompting.then(|| (rows.len().saturating_sub(1), messages.col));
    if messages.scrolled_back > 0 {
        rows.truncate(height.saturating_sub(1));
        rows.push(vec![("-- More --".into(), state.highlights.find("MoreMsg").unwrap_or_default())]);
        cursor = Some((rows.len() - 1, "-- More --".len()));
    } else if let Some(line) = typed {
        if rows.len() <= room && messages.replaceable {
            rows.clear();
        }
        cursor = Some(add_command_line(&mut rows, line, cols));
    }
    let hidden = rows.len().saturating_sub(height);
    grid.scroll_up(rows.len().saturating_sub(room));
    let top = height.saturating_sub(rows.len().max(room));
    for (index, pieces) in rows[hidden..].iter().enumerate() {
        grid.fill(top + index, left..right, ' ', Style::default());
        pieces.iter().fold(left, |col, (text, group)| {
            grid.write(top + index, col..right, text.as_bytes(), state.highlights.style(*group))
        });
    }
    if let Some(menu) =
        typed.and_then(|line| line.menu.as_ref()).filter(|_| !state.has_item(opt::WILDOPTIONS, "pum"))
    {
        draw_wild_menu(grid, state, top.saturating_sub(1), &menu.labels, menu.picked);
    }
    if cursor.is_none() && rows.len() <= room && height > 0 {
        draw_indicators(grid, state, rows.len() < room, ruler);
    }
    cursor
        .map(|(row, col)| CellPos { row: (top + row).saturating_sub(hidden), col: left + col.min(cols - 1) })
}

/// The cells of the last row that the ruler and 'showcmd' leave to messages.
pub fn echo_space(state: &State) -> usize {
    let last_has_status = state.tab().windows().last().is_some_and(|id| state.windows[*id].has_status_line());
    let ruler = if state.get(opt::RULER) && !last_has_status { ruler_cells(state) } else { 0 };
    let shows_command = state.get(opt::SHOWCMD) && &*state.get(opt::SHOWCMDLOC) == "last";
    let command = if shows_command { SHOWN_COMMAND_CELLS + usize::from(ruler == 0) } else { 0 };
    state.window_cols().len().saturating_sub(ruler + command).max(1)
}

/// Gives the cursor's row and cell.
fn add_command_line(rows: &mut Vec<MessageRow>, line: &CommandLine, cols: usize) -> (usize, usize) {
    let shown = |text: &[u8]| {
        if line.secret { "*".repeat(chars::clusters(text).count()) } else { chars::printable(text) }
    };
    let before = chars::printable(&line.prompt) + &shown(line.text.upto(line.cursor));
    let after: String = line
        .placeholder
        .into_iter()
        .chain(shown(line.text.after(line.cursor)).chars())
        .chain([' '])
        .collect();
    let (mut col, mut cursor) = (cols, (0, 0));
    for (offset, cluster) in chars::clusters((before.clone() + &after).as_bytes()) {
        if col + chars::cells(cluster) > cols {
            rows.push(vec![(String::new(), GroupId::default())]);
            col = 0;
        }
        let row = rows.len() - 1;
        if offset <= before.len() {
            cursor = (row, col);
        }
        rows[row][0].0.push_str(&String::from_utf8_lossy(cluster));
        col += chars::cells(cluster);
    }
    cursor
}

fn draw_wild_menu(grid: &mut Grid, state: &State, row: usize, matches: &[Vec<u8>], picked: Option<usize>) {
    let (Range { start: left, end: cols }, [plain, bright]) =
        (state.window_cols(), ["StatusLine", "WildMenu"].map(|name| state.highlights.style_named(name)));
    let (mut first, mut used) = (0, 0);
    for (index, item) in matches.iter().enumerate().take(picked.map_or(0, |picked| picked + 1)) {
        used += chars::str_cells(item) + 2;
        if left + used + 2 > cols {
            (first, used) = (index, chars::str_cells(item) + 4);
        }
    }
    grid.fill(row, left..cols, ' ', plain);
    let mut col = grid.write(row, left..cols, if first > 0 { b"< " } else { b"" }, plain);
    for (index, item) in matches.iter().enumerate().skip(first) {
        if index > first && col + chars::str_cells(item) + 2 > cols {
            grid.write(row, col..cols, b">", plain);
            break;
        }
        col = grid.write(row, col..cols, item, if picked == Some(index) { bright } else { plain }) + 2;
    }
}

fn draw_indicators(grid: &mut Grid, state: &State, row_is_free: bool, ruler_is: Ruler) {
    let (row, Range { start: left, end: cols }) = (grid.rows().len() - 1, state.window_cols());
    let mode = mode_message(state);
    if !mode.is_empty() && (row_is_free || state.messages.replaceable) {
        grid.fill(row, left..cols, ' ', Style::default());
        let col = grid.write(row, left..cols, mode.as_bytes(), state.highlights.style_named("ModeMsg"));
        if let Some((note, group)) = completion_note(state) {
            grid.fill(row, col..col + 1, ' ', state.highlights.style_named("ModeMsg"));
            grid.write(row, col + 1..cols, note.as_bytes(), state.highlights.style_named(group));
        }
    }
    let mut end = cols;
    if state.get(opt::RULER)
        && (ruler_is == Ruler::Shown || row_is_free)
        && !state.window().has_status_line()
        && completion_title(state).is_none()
    {
        end = cols.saturating_sub(ruler_cells(state)).max(left + (cols - left).div_ceil(2));
        grid.fill(row, end..cols, ' ', Style::default());
        grid.write(
            row,
            end..cols,
            ruler(state, state.window(), (cols - end).saturating_sub(1)).as_bytes(),
            Style::default(),
        );
    }
    let start = end.saturating_sub(SHOWN_COMMAND_CELLS + usize::from(end == cols));
    if let Some(warning) = state.messages.standing {
        let cols = start.saturating_sub(warning.len() + 1)..start;
        grid.write(row, cols, warning.as_bytes(), state.highlights.style_named("ErrorMsg"));
    }
    grid.write(row, start..end, shown_command_in(state, "last").as_bytes(), Style::default());
}

fn mode_message(state: &State) -> String {
    if let Some(title) = completion_title(state) {
        // Where there is too little room, how far the completion has got counts for more.
        let note = completion_note(state).map_or(0, |note| note.0.len());
        return if note > 0 && title.len() + note + 5 > state.window_cols().len() {
            "--".into()
        } else {
            format!("-- {title}")
        };
    }
    let mut words = Vec::new();
    match (state.mode, state.modal.suspended.map(|suspended| suspended.typing)) {
        (Mode::Insert(Inserting { typing, .. }), _) => {
            words.push(["INSERT", "REPLACE", "VREPLACE"][typing as usize])
        }
        (_, Some(Typing::Insert)) => words.push("(insert)"),
        (_, Some(Typing::Replace)) => words.push("(replace)"),
        (_, Some(Typing::VirtualReplace)) => words.push("(vreplace)"),
        _ => {}
    }
    let language = (matches!(state.mode, Mode::Insert(_)) && state.get(opt::IMINSERT) == 1)
        .then(|| format!("({})", state.language_name()));
    words.extend(language.as_deref());
    words.extend((matches!(state.mode, Mode::Insert(_)) && state.get(opt::PASTE)).then_some("(paste)"));
    if let Some(visual) = state.visual {
        words.push(if visual.select { "SELECT" } else { "VISUAL" });
        words.extend([None, Some("LINE"), Some("BLOCK")][visual.shape as usize]);
    }
    let mode = if words.is_empty() || !state.get(opt::SHOWMODE) {
        String::new()
    } else {
        format!("-- {} --", words.join(" "))
    };
    state.registers.recording.map_or_else(|| mode.clone(), |register| format!("{mode}recording @{register}"))
}

fn selection_size(state: &State) -> String {
    let Some(visual) = state.visual else { return String::new() };
    let (start, end) = (visual.start.min(state.cursor()), visual.start.max(state.cursor()));
    let lines = end.line - start.line + 1;
    match visual.shape {
        Shape::Block => {
            let cells = state.block_cells(start, end);
            format!("{lines}x{}", cells.last - cells.first + 1)
        }
        Shape::Chars if lines == 1 => {
            let inclusive = !state.has_item(opt::SELECTION, "exclusive");
            let text = state.line().between(
                start.col,
                if inclusive { chars::next_cluster(state.line(), end.col) } else { end.col },
            );
            let (count, past_end) =
                (chars::clusters(text).count(), usize::from(inclusive && end.col >= state.line().len()));
            if count == text.len() {
                (count + past_end).to_string()
            } else {
                format!("{}-{}", count + past_end, text.len() + past_end)
            }
        }
        _ => lines.to_string(),
    }
}

fn completion_title(state: &State) -> Option<&'static str> {
    (state.get(opt::SHOWMODE) && !state.has_flag(opt::SHORTMESS, 'c')).then_some(())?;
    if state.mode.is_after_ctrl_x() {
        return Some("^X mode (^]^D^E^F^I^K^L^N^O^P^Rs^U^V^Y)");
    }
    let completion = state.completion.as_ref().filter(|own| own.occasion == Occasion::Asked)?;
    Some(match completion.kind {
        "register" => "Register completion (^N^P)",
        "keyword" if completion.letter.is_some() => "Keyword Local completion (^N^P)",
        "keyword" => "Keyword completion (^N^P)",
        "whole_line" => "Whole line completion (^L^N^P)",
        "files" => "File name completion (^F^N^P)",
        "tags" => "Tag completion (^]^N^P)",
        "path_patterns" => "Path pattern completion (^N^P)",
        "path_defines" => "Definition completion (^D^N^P)",
        "dictionary" => "Dictionary completion (^K^N^P)",
        "thesaurus" => "Thesaurus completion (^T^N^P)",
        "cmdline" => "Command-line completion (^V^N^P)",
        "function" => "User defined completion (^U^N^P)",
        "omni" => "Omni completion (^O^N^P)",
        "spell" => "Spelling suggestion (^S^N^P)",
        _ => return None,
    })
}

/// How far the completion has got, and the highlight group to say it in.
fn completion_note(state: &State) -> Option<(String, &'static str)> {
    let completion = state
        .completion
        .as_ref()
        .filter(|_| completion_title(state).is_some() && !state.mode.is_after_ctrl_x())?;
    Some(match (completion.suggestions.len(), completion.selected) {
        (0, _) => ("Pattern not found".into(), "ErrorMsg"),
        (_, None) => ("Back at original".into(), "WarningMsg"),
        (1, _) => ("The only match".into(), "Normal"),
        (count, Some(index)) => {
            (format!("match {} of {count}", completion.shown.get(index)? + 1), "Question")
        }
    })
}

/// What 'showcmd' shows.
pub fn shown_command(state: &State) -> String {
    if state.modal.pending.shown.is_empty() {
        selection_size(state)
    } else {
        state.modal.pending.shown.clone()
    }
}

/// As much of that as has room, if 'showcmdloc' names this place.
pub fn shown_command_in(state: &State, place: &str) -> String {
    let is_wanted = state.get(opt::SHOWCMD) && &*state.get(opt::SHOWCMDLOC) == place;
    let text = if is_wanted { shown_command(state) } else { String::new() };
    text.chars().skip(text.chars().count().saturating_sub(SHOWN_COMMAND_CELLS)).collect()
}
