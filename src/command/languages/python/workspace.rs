//! The services behind buffers, windows, tab pages and their options. The first two arguments of each name
//! its subject: a letter for the kind, and an id.

use super::services::{Reply, argument, attempt, count, nothing, text};
use crate::action::options::{self, Reach};
use crate::action::workspace::buffers::{self, editing};
use crate::action::workspace::windows::{self, tabs};
use crate::base::error::Result;
use crate::base::id::{BufferId, TabId, WindowId};
use crate::base::pos::{LineRange, Pos};
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::script::{Value, list};
use crate::engine::text::Text;
use crate::state::options::{OptionRow, Scope, Setting, rows};

#[derive(Clone, Copy)]
pub enum Place {
    Editor,
    Buffer(BufferId),
    Window(WindowId),
    /// By its index.
    Tab(usize),
}

pub fn place(ed: &Editor, args: &[Value]) -> Reply<Place> {
    let id = count(args, 1)?;
    let (found, kind) = match text(args, 0)?.bytes() {
        b"b" => (ed.buffers.get(BufferId(id)).map(|buffer| Place::Buffer(buffer.id)), "buffer"),
        b"w" => (ed.windows.get(WindowId(id)).map(|window| Place::Window(window.id)), "window"),
        b"t" => (ed.tabs.iter().position(|tab| tab.id == TabId(id)).map(Place::Tab), "tab page"),
        _ => return Ok(Place::Editor),
    };
    found.ok_or_else(|| format!("attempt to refer to deleted {kind}").as_str().into())
}

fn buffer(ed: &Editor, args: &[Value]) -> Reply<BufferId> {
    if let Place::Buffer(id) = place(ed, args)? { Ok(id) } else { Err("not a buffer".into()) }
}

fn window(ed: &Editor, args: &[Value]) -> Reply<WindowId> {
    if let Place::Window(id) = place(ed, args)? { Ok(id) } else { Err("not a window".into()) }
}

pub fn current(ed: &mut Editor, args: &[Value]) -> Reply {
    Ok(match text(args, 0)?.bytes() {
        b"b" => ed.window().buffer.0,
        b"w" => ed.current.0,
        _ => ed.tab().id.0,
    }
    .into())
}

pub fn enter(ed: &mut Editor, args: &[Value]) -> Reply {
    match place(ed, args)? {
        Place::Editor => Ok(()),
        Place::Buffer(id) => attempt(ed, |ed| {
            editing::check_not_pinned(ed, false)?;
            editing::switch(ed, id, &Default::default())
        }),
        Place::Window(id) => attempt(ed, |ed| windows::enter(ed, id)),
        Place::Tab(index) => attempt(ed, |ed| tabs::go(ed, index)),
    }
    .map(nothing)
}

/// The ids of the windows of a tab page, or for the editor those of its buffers (0) or its tab pages (1).
pub fn listed(ed: &mut Editor, args: &[Value]) -> Reply {
    Ok(match place(ed, args)? {
        Place::Tab(index) => ed.numbered_windows(index).iter().map(|id| id.0).collect(),
        _ if count(args, 1)? == 0 => ed.buffers.iter().map(|buffer| buffer.id.0).collect(),
        _ => ed.tabs.iter().map(|tab| tab.id.0).collect(),
    })
}

/// A number that tells of a window or a tab page, or that of the buffer after one.
pub fn fact(ed: &mut Editor, args: &[Value]) -> Reply {
    let name = text(args, 2)?;
    match place(ed, args)? {
        Place::Tab(index) if name == "number" => return Ok((index + 1).into()),
        Place::Tab(index) => return Ok(ed.current_window_of(index).0.into()),
        Place::Buffer(id) => {
            let newest = ed.buffers.iter().next_back().map_or(0, |buffer| buffer.id.0);
            return Ok((id.0 + 1..=newest)
                .find(|&next| ed.buffers.get(BufferId(next)).is_some())
                .unwrap_or(0)
                .into());
        }
        _ => {}
    }
    let window = &ed.windows[window(ed, args)?];
    Ok(match name.bytes() {
        b"buffer" => window.buffer.0,
        b"line" => window.cursor.line,
        b"byte" => window.cursor.col,
        b"row" => window.first_row(),
        b"col" => window.area.col,
        b"height" => window.area.rows,
        b"width" => window.area.cols,
        b"number" => ed.window_number(window.id),
        _ => ed.tabs[ed.tab_of(window.id).unwrap_or(ed.tab_index)].id.0,
    }
    .into())
}

pub fn buffer_name(ed: &mut Editor, args: &[Value]) -> Reply {
    Ok((&ed.buffers[buffer(ed, args)?].file.path).into())
}

pub fn rename(ed: &mut Editor, args: &[Value]) -> Reply {
    let (id, name) = (buffer(ed, args)?, text(args, 2)?);
    attempt(ed, |ed| ed.in_buffer(id, |ed| buffers::rename(ed, &name))).map(nothing)
}

pub fn line_count(ed: &mut Editor, args: &[Value]) -> Reply {
    Ok(ed.buffers[buffer(ed, args)?].text().line_count().into())
}

pub fn line(ed: &mut Editor, args: &[Value]) -> Reply {
    let (text, index) = (ed.buffers[buffer(ed, args)?].text(), count(args, 2)?);
    Ok(if index < text.line_count() { text.line(index + 1).into() } else { Value::None })
}

/// From one index to just before another.
pub fn lines(ed: &mut Editor, args: &[Value]) -> Reply {
    let text = ed.buffers[buffer(ed, args)?].text();
    let end = count(args, 3)?.min(text.line_count());
    Ok(text.lines(LineRange::new(count(args, 2)?.min(end) + 1, end)).collect())
}

pub fn set_lines(ed: &mut Editor, args: &[Value]) -> Reply {
    let (id, start, end) = (buffer(ed, args)?, count(args, 2)?, count(args, 3)?);
    let (mut new, moves_cursor) = (Text::default(), argument(args, 5)?.is_truthy());
    for line in argument(args, 4)?.as_list()?.items().iter() {
        new.push(&line.to_str()?);
    }
    attempt(ed, |ed| {
        editing::load(ed, id)?;
        buffers::check_exists(ed, id)?;
        let end = end.min(ed.buffers[id].text().line_count());
        if moves_cursor || new.line_count() == 0 {
            replace(ed, id, start.min(end), end, new)
        } else {
            ed.replace_lines_in(id, end + 1, 0, new)
        }
    })
    .map(nothing)
}

/// The cursor stays with its line, or goes to the first of those that took its place.
fn replace(ed: &mut Editor, id: BufferId, start: usize, end: usize, new: Text) -> Result {
    let (added, removed, line) = (new.line_count(), end - start, ed.cursor().line);
    match (added, removed) {
        (0, 0) => return ed.check_modifiable(id),
        (1, 1) => ed.telling_listeners(id, None, |state| state.set_lines_in(id, end, new.iter()))?,
        _ => ed.replace_lines_in(id, start + 1, removed, new)?,
    }
    if ed.window().buffer == id {
        if line > end {
            ed.window_mut().cursor.line = (line + added - removed).max(1);
        } else if line > start && added < removed {
            ed.window_mut().cursor.line = start + 1;
        }
        ed.clamp_cursor();
    }
    Ok(())
}

pub fn mark(ed: &mut Editor, args: &[Value]) -> Reply {
    let (id, name) = (buffer(ed, args)?, text(args, 2)?);
    let is_mark = |name: &u8| name.is_ascii_alphanumeric() || b"'`\"[]<>^.(){}".contains(name);
    let name = name.first().copied().filter(is_mark).ok_or("invalid mark name")?;
    let found = ed.mark_in(id, name.into()).filter(|place| place.pos.line > 0);
    Ok(found.map_or(Value::None, |it| list![it.pos.line, it.pos.col.min(i32::MAX as usize)].into()))
}

pub fn set_cursor(ed: &mut Editor, args: &[Value]) -> Reply {
    let (id, pos) = (window(ed, args)?, Pos::new(count(args, 2)?, count(args, 3)?));
    if !ed.buffers[ed.windows[id].buffer].text().all().contains(pos.line) {
        return Err("cursor position outside buffer".into());
    }
    ed.in_window(id, |ed| {
        let pos = ed.clamped(pos);
        ed.set_cursor(pos)
    });
    Ok(Value::None)
}

pub fn resize(ed: &mut Editor, args: &[Value]) -> Reply {
    let axis = if text(args, 2)? == "height" { Axis::Height } else { Axis::Width };
    let (id, size) = (window(ed, args)?, count(args, 3)?);
    windows::set_size(ed, id, axis, size);
    Ok(Value::None)
}

/// Python has changed the folder of the process, which then holds for the whole editor.
pub fn folder_changed(ed: &mut Editor, _: &[Value]) -> Reply {
    (ed.window_mut().folder, ed.workspace.global_folder) = (None, None);
    ed.tab_mut().folder = None;
    ed.shorten_names();
    Ok(Value::None)
}

fn belongs_to(row: &OptionRow, place: Place) -> bool {
    match place {
        Place::Buffer(_) => matches!(row.id.scope, Scope::Buffer | Scope::GlobalOrBuffer),
        Place::Window(_) => matches!(row.id.scope, Scope::Window | Scope::GlobalOrWindow),
        _ => !matches!(row.id.scope, Scope::Buffer | Scope::Window),
    }
}

/// Runs `work` where the options of a place are the local ones.
fn at<T>(ed: &mut Editor, place: Place, work: impl FnOnce(&mut Editor, Reach) -> T) -> T {
    match place {
        Place::Buffer(id) => ed.in_buffer(id, |ed| work(ed, Reach::Local)),
        Place::Window(id) => ed.in_window(id, |ed| work(ed, Reach::Local)),
        _ => work(ed, Reach::Global),
    }
}

pub fn option_names(ed: &mut Editor, args: &[Value]) -> Reply {
    let place = place(ed, args)?;
    let mut names: Vec<_> = rows().filter(|row| belongs_to(row, place)).map(|row| row.name).collect();
    names.sort_unstable();
    Ok(names.into_iter().collect())
}

/// Its value, a value of its type, and whether it can defer to a global one. `None` if the place lacks it.
pub fn option(ed: &mut Editor, args: &[Value]) -> Reply {
    let (place, name) = (place(ed, args)?, text(args, 2)?);
    if options::is_terminal_code(&name) && matches!(place, Place::Editor) {
        return Ok(list![options::get(ed, &name)?, "", false].into());
    }
    let Some(row) = options::find(&name).filter(|row| belongs_to(row, place)) else { return Ok(Value::None) };
    let typed = |setting: Setting| match setting {
        Setting::Unset => Value::None,
        Setting::Flag(flag) => Value::Bool(flag),
        other => options::to_value(row, &other),
    };
    let value = typed(at(ed, place, |ed, reach| options::setting(ed, row, reach)));
    let defers = matches!(row.id.scope, Scope::GlobalOrBuffer | Scope::GlobalOrWindow);
    Ok(list![value, typed(options::setting(ed, row, Reach::Global)), defers].into())
}

/// With `None`, the local value gives way to the global one.
pub fn set_option(ed: &mut Editor, args: &[Value]) -> Reply {
    let (place, name, value) = (place(ed, args)?, text(args, 2)?, argument(args, 3)?);
    let set = |ed: &mut Editor, reach| match (value, options::find(&name)) {
        (Value::None, Some(row)) => options::store(ed, row, reach, Setting::Unset),
        _ => {
            options::set(ed, &[if reach == Reach::Local { b"l:" } else { b"g:" }, &name[..]].concat(), value)
        }
    };
    let outcome = attempt(ed, |ed| at(ed, place, set));
    outcome.map(nothing).map_err(|refusal| refusal.0.trim_start_matches("Vim:").into())
}
