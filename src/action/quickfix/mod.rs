//! Filling lists of errors, and going to their entries.

pub mod grep;
pub mod window;

use super::buffers::editing::{self, Edit};
use super::display::folds;
use super::files::expand;
use super::navigation::search;
use super::navigation::search::Query;
use super::{buffers, windows};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::formats::error_format::{ErrorFormat, Message, Outcome, Progress};
use crate::engine::pattern::{Flags, Pattern};
use crate::os::path;
use crate::state::navigation::quickfix::{Entry, ErrorList, StackId};
use crate::state::{State, opt};

/// The type of the entries that `:helpgrep` makes, which are shown in a help window.
pub const HELP: u8 = 1;

/// A window's stack of location lists, which it gets if it has none yet.
pub fn stack_of(state: &mut State, window: WindowId) -> StackId {
    state.windows[window].locations.unwrap_or_else(|| {
        state.error_lists.all.push(Default::default());
        *state.windows[window].locations.insert(StackId(state.error_lists.all.len() - 1))
    })
}

pub fn no_errors() -> Error {
    err!(42, "No Errors")
}

/// The current list, which must not be empty.
pub fn list(state: &State, stack: StackId) -> Result<&ErrorList> {
    state.error_lists[stack].list().filter(|list| !list.entries.is_empty()).ok_or_else(no_errors)
}

/// Gives the message's file a buffer.
pub fn entry_for(editor: &mut Editor, message: Message) -> Result<Entry> {
    let buffer = if message.file.is_empty() {
        None
    } else {
        Some(buffers::for_file(editor, &expand::variables(&message.file), false)?)
    };
    Ok(Entry { buffer, message })
}

/// Adds what a format finds in some lines to `entries`.
pub fn parse(
    editor: &mut Editor,
    lines: &[Vec<u8>],
    format: &[u8],
    progress: &mut Progress,
    entries: &mut Vec<Entry>,
) -> Result {
    let format = ErrorFormat::new(format)?;
    for line in lines {
        match (
            format.read(line.strip_suffix(b"\r").unwrap_or(line), progress, &path::exists)?,
            entries.last_mut(),
        ) {
            (Outcome::New(message), _) => entries.push(entry_for(editor, message)?),
            (Outcome::Addition(more), Some(last)) => {
                let more = entry_for(editor, more)?;
                last.buffer = last.buffer.or(more.buffer);
                last.message.add(more.message);
            }
            _ => {}
        }
    }
    Ok(())
}

/// Changes the list at an index of a stack, and shows the result.
pub fn change(
    editor: &mut Editor,
    stack: StackId,
    index: usize,
    work: impl FnOnce(&mut Editor, &mut ErrorList) -> Result,
) -> Result {
    let Some(mut list) = editor.error_lists[stack].lists.get(index).cloned() else { return Ok(()) };
    let had_stop = list.entries.iter().any(|entry| entry.message.is_valid);
    let (old_count, old_index) = (list.entries.len(), list.index);
    let outcome = work(editor, &mut list);
    if !had_stop && list.index == 0 {
        list.index = list.entries.iter().position(|entry| entry.message.is_valid).unwrap_or(0);
    }
    list.changedtick += 1;
    let only_grew = old_count > 0 && list.entries.len() > old_count && list.index == old_index;
    // Autocommands for the new buffers may have changed the stack.
    let Some(place) = editor.error_lists[stack].lists.iter_mut().find(|own| own.id == list.id) else {
        bail!(925, "Current quickfix list was changed")
    };
    *place = list;
    outcome.and(window::refresh(editor, stack, only_grew))
}

/// Fills a new list, or with `adds` the current one if there is one.
pub fn fill(
    editor: &mut Editor,
    stack: StackId,
    title: &[u8],
    adds: bool,
    work: impl FnOnce(&mut Editor, &mut ErrorList) -> Result,
) -> Result {
    if !adds || editor.error_lists[stack].lists.is_empty() {
        editor.error_lists.push_list(stack, title);
    }
    change(editor, stack, editor.error_lists[stack].current, work)
}

/// Such as ` error  12`.
pub fn kind_label(message: &Message) -> String {
    let kind = match message.kind.to_ascii_lowercase() {
        b'w' => " warning".into(),
        b'i' => " info".into(),
        b'n' => " note".into(),
        b'e' => " error".into(),
        0 if message.number > 0 => " error".into(),
        0 | HELP => String::new(),
        _ => format!(" {}", char::from(message.kind)),
    };
    if message.number > 0 { format!("{kind} {:3}", message.number) } else { kind }
}

/// Such as `3-5 col 7`.
pub fn place_label(message: &Message) -> String {
    let span = |first: usize, last: usize| {
        if last > 0 && last != first { format!("{first}-{last}") } else { first.to_string() }
    };
    span(message.line, message.end_line)
        + &if message.col > 0 {
            format!(" col {}", span(message.col, message.end_col))
        } else {
            String::new()
        }
}

pub fn on_one_line(text: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n')
        .enumerate()
        .map(|(index, line)| if index == 0 { line } else { line.skip_white() })
        .collect::<Vec<_>>()
        .join(&b' ')
}

/// Makes an entry the current one, and shows its place.
pub fn jump(editor: &mut Editor, stack: StackId, index: usize, force: bool) -> Result {
    let list = list(editor, stack)?;
    let (index, count) = (index.min(list.entries.len() - 1), list.entries.len());
    let (entry, was_in_list) =
        (list.entries[index].clone(), window::stack_shown(editor, editor.current).is_some());
    let identity = |editor: &Editor| editor.error_lists[stack].list().map(|list| (list.id, list.changedtick));
    let before = identity(editor);
    if let Some(buffer) = entry.buffer {
        buffers::check_exists(editor, buffer)?;
        if entry.message.kind == HELP {
            editor.run_line(b"help")?;
            editor.window_mut().locations =
                Some(stack).filter(|&stack| stack != StackId::QUICKFIX).or(editor.window().locations);
        } else {
            window::go_to_file_window(editor, stack, buffer)?;
        }
        if buffer != editor.buffer().id {
            let window = editor.current;
            editing::switch(editor, buffer, &Edit { force, ..Edit::default() })?;
            match stack {
                _ if stack != StackId::QUICKFIX && editor.windows.get(window).is_none() => {
                    bail!(924, "Current window was closed")
                }
                _ if identity(editor) == before => {}
                StackId::QUICKFIX => bail!(925, "Current quickfix list was changed"),
                _ => bail!(926, "Current location list was changed"),
            }
            editor.run_line(if entry.message.kind == HELP {
                b"setlocal buftype=help filetype=help nomodifiable"
            } else {
                b"setlocal buflisted"
            })?;
        } else {
            editor.push_jump();
        }
    }
    let own = &mut editor.error_lists[stack];
    own.lists.get_mut(own.current).into_iter().for_each(|list| list.index = index);
    window::mark_current(editor, stack);
    if entry.buffer.is_some() || !was_in_list {
        go_to_place(editor, &entry.message)?;
        folds::reveal_for(editor, "quickfix");
    }
    if !was_in_list && window::showing(editor, stack).is_none() {
        editor.status(format!(
            "({} of {count}){}: {}",
            index + 1,
            kind_label(&entry.message),
            on_one_line(entry.message.text.skip_white()).as_bstr()
        ));
    }
    Ok(())
}

fn go_to_place(state: &mut State, message: &Message) -> Result {
    let line = if message.line > 0 { message.line.min(state.last_line()) } else { state.cursor().line };
    let pos = match message.col {
        _ if !message.pattern.is_empty() => {
            let pattern = Pattern::cached(&message.pattern, Flags::default())?;
            search::find(state, &pattern, Pos::START, Query { accepts_start: true, ..Query::default() })?
                .map_or(state.cursor(), |found| found.pos)
        }
        0 => state.first_non_blank(line),
        col if message.in_cells => state.pos_at_cell(line, col - 1),
        col => state.clamped(Pos::new(line, col - 1)),
    };
    state.set_cursor(pos);
    Ok(())
}

/// Whether 'switchbuf' has an item.
fn switches(state: &State, item: &str) -> bool {
    state.has_item(opt::SWITCHBUF, item)
}

fn split_above(editor: &mut Editor, vertical: bool) -> Result {
    windows::split(editor, windows::Split::by_modifiers(editor, vertical, None))
}
