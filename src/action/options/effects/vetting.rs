//! The checks of a new value that need the editor.

use crate::action::asking::clipboard;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::disk::file_format::canonical_name;
use crate::engine::layout::Axis;
use crate::os::path;
use crate::protocol::{Answer, Request};
use crate::state::opt;
use crate::state::options::{Opt, Words};

fn size(ed: &Editor, option: Opt<usize>) -> i64 {
    ed.get(option) as i64
}

/// An `s:` at the start means the script that sets the option, wherever the code runs later.
pub fn with_script_number(ed: &Editor, code: Words) -> Words {
    match (code.strip_prefix("s:").or(code.strip_prefix("<SID>")), ed.script.origin().script) {
        (Some(name), script @ 1..) => format!("<SNR>{script}_{name}").into(),
        _ => code,
    }
}

pub fn callable(ed: &mut Editor, code: Words) -> Result<Words> {
    if code.starts_with("function(") || code.starts_with("funcref(") {
        ed.evaluate(code.as_bytes())?;
    }
    Ok(with_script_number(ed, code))
}

pub fn usable_font(ed: &mut Editor, name: Words) -> Result<Words> {
    if !ed.has_gui {
        return Ok(name);
    }
    if &*name == "*" {
        return match ed.front_end.request(Request::PickFont) {
            Answer::Text(picked) => Ok(picked.into()),
            _ => Ok(ed.get(opt::GUIFONT)),
        };
    }
    match ed.front_end.request(Request::CheckFont(name.to_string())) {
        Answer::Text(_) => Ok(name),
        _ => bail!(596, "Invalid font(s)"),
    }
}

pub fn usable_wide_font(ed: &mut Editor, name: Words) -> Result<Words> {
    if ed.has_gui && ed.front_end.request(Request::CheckFont(name.to_string())) == Answer::None {
        bail!(534, "Invalid wide font");
    }
    Ok(name)
}

pub fn encoding_name(_: &mut Editor, name: Words) -> Result<Words> {
    Ok(canonical_name(&name).into())
}

pub fn same_terminal_in_gui(ed: &mut Editor, name: Words) -> Result<Words> {
    if ed.has_gui && name != ed.get(opt::TERM) {
        bail!(530, "Cannot change 'term' in the GUI");
    }
    Ok(name)
}

fn check_heights(least: i64, wanted: i64) -> Result {
    if wanted < least {
        bail!(591, "'winheight' cannot be smaller than 'winminheight'");
    }
    Ok(())
}

fn check_widths(least: i64, wanted: i64) -> Result {
    if wanted < least {
        bail!(592, "'winwidth' cannot be smaller than 'winminwidth'");
    }
    Ok(())
}

/// Each window takes `least` cells, and one more for its status line or separator.
fn check_room(ed: &Editor, axis: Axis, least: i64, room: i64) -> Result {
    if (ed.tab().layout.count_along(axis) as i64).saturating_mul(least.saturating_add(1)) > room {
        bail!(36, "Not enough room");
    }
    Ok(())
}

pub fn wanted_height(ed: &mut Editor, rows: i64) -> Result<i64> {
    check_heights(size(ed, opt::WINMINHEIGHT), rows).map(|()| rows)
}

pub fn wanted_width(ed: &mut Editor, cols: i64) -> Result<i64> {
    check_widths(size(ed, opt::WINMINWIDTH), cols).map(|()| cols)
}

pub fn least_height(ed: &mut Editor, rows: i64) -> Result<i64> {
    check_heights(rows, size(ed, opt::WINHEIGHT))?;
    check_room(ed, Axis::Height, rows, size(ed, opt::LINES)).map(|()| rows)
}

pub fn least_width(ed: &mut Editor, cols: i64) -> Result<i64> {
    check_widths(cols, size(ed, opt::WINWIDTH))?;
    check_room(ed, Axis::Width, cols, size(ed, opt::COLUMNS) + 1).map(|()| cols)
}

pub fn list_count(_: &mut Editor, count: i64) -> Result<i64> {
    match count {
        ..=0 => bail!(1542, "Cannot have a negative or zero number of quickfix/location lists"),
        101.. => bail!(1543, "Cannot have more than a hundred quickfix/location lists"),
        _ => Ok(count),
    }
}

pub fn scroll_size(ed: &mut Editor, rows: i64) -> Result<i64> {
    let height = ed.window().area.rows as i64;
    match rows {
        0 => Ok((height / 2).max(1)),
        _ if rows < 0 || rows > height => bail!(49, "Invalid scroll size"),
        _ => Ok(rows),
    }
}

pub fn scroll_jump(ed: &mut Editor, rows: i64) -> Result<i64> {
    if (-100..size(ed, opt::LINES)).contains(&rows) { Ok(rows) } else { bail!(49, "Invalid scroll size") }
}

pub fn within_screen(ed: &mut Editor, rows: i64) -> Result<i64> {
    Ok(rows.min(size(ed, opt::LINES) - 1).max(1))
}

pub fn screen_lines(_: &mut Editor, rows: i64) -> Result<i64> {
    if rows < 2 { bail!(593, "Need at least 2 lines") } else { Ok(rows.min(1000)) }
}

pub fn screen_columns(_: &mut Editor, cols: i64) -> Result<i64> {
    if cols < 12 { bail!(594, "Need at least 12 columns") } else { Ok(cols.min(10_000)) }
}

/// To accept a key and then write plain text would betray whoever set it.
/// A script that puts back what it has read does not change the key.
pub fn unless_stars(ed: &mut Editor, key: Words) -> Result<Words> {
    Ok(if &*key == crate::action::options::STARS { ed.get(opt::KEY) } else { key })
}

/// The step that is open still counts under the old number of levels.
pub fn after_undo_step(ed: &mut Editor, levels: i64) -> Result<i64> {
    ed.close_undo_step();
    Ok(levels)
}

pub fn no_folder(ed: &mut Editor, name: Words) -> Result<Words> {
    if path::is_folder(name.as_bytes()) {
        ed.report(err!(484, "Can't open file {name}"))?;
        bail!(474, "Invalid argument");
    }
    Ok(name)
}

fn unlike(other: &str, extension: Words) -> Result<Words> {
    if extension.trim_start_matches('.') == other.trim_start_matches('.') {
        bail!(589, "'backupext' and 'patchmode' are equal");
    }
    Ok(extension)
}

pub fn unlike_patch_mode(ed: &mut Editor, extension: Words) -> Result<Words> {
    unlike(&ed.get(opt::PATCHMODE), extension)
}

pub fn unlike_backup_extension(ed: &mut Editor, extension: Words) -> Result<Words> {
    unlike(&ed.get(opt::BACKUPEXT), extension)
}

pub fn no_running_job(ed: &mut Editor, on: bool) -> Result<bool> {
    if on && ed.buffer().has_running_job() {
        bail!(946, "Cannot make a terminal with running job modifiable");
    }
    Ok(on)
}

pub fn only_preview(ed: &mut Editor, on: bool) -> Result<bool> {
    let mut others = ed.tab().windows().into_iter().filter(|&id| id != ed.current);
    if on && others.any(|id| ed.windows[id].options.get(opt::PREVIEWWINDOW)) {
        bail!(590, "A preview window already exists");
    }
    Ok(on)
}

pub fn known_clipboard_methods(ed: &mut Editor, methods: Words) -> Result<Words> {
    clipboard::check_methods(ed, &methods).map(|()| methods)
}

/// The keys that end a command line cannot complete it.
pub fn key_for_completing(_: &mut Editor, code: i64) -> Result<i64> {
    if matches!(code, 3 | 10 | 13) { bail!(474, "Invalid argument") } else { Ok(code) }
}
