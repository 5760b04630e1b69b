//! The window that shows a list of errors.

use std::cell::LazyCell;

use super::{kind_label, on_one_line, place_label, split_above, switches};
use crate::action::asking::callback;
use crate::action::options;
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::{Scan, cat};
use crate::base::error::Result;
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::script::{Value, dict};
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::input::modifiers::SplitSide;
use crate::state::navigation::quickfix::{Entry, ErrorList, StackId};
use crate::state::{State, opt};

/// The window of this tab page that shows a stack.
pub fn showing(state: &State, stack: StackId) -> Option<WindowId> {
    state
        .tab()
        .windows()
        .into_iter()
        .find(|&window| Some(state.windows[window].buffer) == state.error_lists[stack].buffer)
}

/// The stack that a window shows.
pub fn stack_shown(state: &State, window: WindowId) -> Option<StackId> {
    state
        .error_lists
        .all
        .iter()
        .position(|stack| stack.buffer == Some(state.windows[window].buffer))
        .map(StackId)
}

/// `:copen`
pub fn open(editor: &mut Editor, stack: StackId, size: Option<usize>) -> Result {
    let axis = if editor.modifiers.vertical { Axis::Width } else { Axis::Height };
    if let Some(window) = showing(editor, stack).filter(|_| editor.modifiers.tab.is_none()) {
        windows::enter(editor, window)?;
        size.filter(|_| editor.tab().layout.size_of(window, axis) < editor.tab().layout.size(axis))
            .into_iter()
            .for_each(|size| windows::set_size(editor, window, axis, size.min(i32::MAX as usize)));
        return Ok(());
    }
    editor.shorten_names();
    let (from, side) = (editor.current, editor.modifiers.side.unwrap_or(SplitSide::BelowRight));
    if stack == StackId::QUICKFIX
        && editor.modifiers.side.is_none()
        && let Some(&last) = editor.tab().windows().last()
    {
        windows::enter(editor, last)?;
    }
    windows::split(editor, Split { axis, size: Some(size.unwrap_or(10)), side: Some(side) })?;
    let buffer = match editor.error_lists[stack].buffer.filter(|&buffer| editor.buffers.get(buffer).is_some())
    {
        Some(buffer) => buffer,
        None => buffers::create(editor, b"", true)?,
    };
    editor.error_lists[stack].buffer = Some(buffer);
    editor.window_mut().locations = Some(stack).filter(|&stack| stack != StackId::QUICKFIX);
    let keeps_jumps = std::mem::replace(&mut editor.modifiers.keep_jumps, true);
    let switched = editing::switch(editor, buffer, &Edit { hide: true, ..Edit::default() });
    editor.modifiers.keep_jumps = keeps_jumps;
    switched?;
    editor.window_mut().context_mark = Pos::START;
    for (option, value) in [(opt::BUFTYPE, "quickfix"), (opt::BUFHIDDEN, "hide"), (opt::FOLDMETHOD, "manual")]
    {
        options::set_local(editor, option, value)?;
    }
    options::set_local(editor, opt::SWAPFILE, false)?;
    options::set_local(editor, opt::WINFIXHEIGHT, true)?;
    if let Some(most) = editor.windows.get(from).map(|window| window.options.get(opt::LHISTORY)) {
        editor.window_mut().options.set(opt::LHISTORY, most);
    }
    editor.buffer_mut().lists_locations = stack != StackId::QUICKFIX;
    editor.tab_mut().previous = editor.windows.get(from).map(|window| window.id);
    editor.set(opt::BUFLISTED, true);
    refresh(editor, stack, 0)
}

/// `:cclose`. From within, it goes back to the window that was used before.
pub fn close(editor: &mut Editor, stack: StackId) -> Result {
    let Some(window) = showing(editor, stack) else { return Ok(()) };
    let previous = editor.tab().previous.filter(|_| window == editor.current);
    windows::close::close(editor, window, false)?;
    previous.filter(|&id| editor.windows.get(id).is_some()).map_or(Ok(()), |id| windows::enter(editor, id))
}

fn line_for(state: &State, list: &ErrorList, entry: &Entry, folder: &LazyCell<Vec<u8>>) -> Vec<u8> {
    let message = &entry.message;
    let name =
        entry.buffer.and_then(|id| state.buffers.get(id)).map(|buffer| &buffer.name[..]).unwrap_or_default();
    let name = if message.kind == super::HELP {
        path::tail(name)
    } else if path::is_absolute(name) {
        path::below(name, folder).unwrap_or(name)
    } else {
        name
    };
    let name = if message.module.is_empty() { name } else { &message.module };
    let place = if message.line > 0 {
        (place_label(list.line_of(entry), message) + &kind_label(message)).into()
    } else {
        message.pattern.clone()
    };
    let text = if name.is_empty() && place.is_empty() { &message.text } else { message.text.skip_white() };
    cat!(name, "|", place, "| ", on_one_line(text))
}

/// The lines that 'quickfixtextfunc' makes, if there is one.
fn custom_lines(editor: &mut Editor, stack: StackId, first: usize) -> Result<Vec<Value>> {
    let has_function =
        |list: &&ErrorList| list.text_function.is_some() || editor.is_set(opt::QUICKFIXTEXTFUNC);
    let Some(list) =
        editor.error_lists[stack].list().filter(has_function).filter(|it| it.entries().len() > first)
    else {
        return Ok(Vec::new());
    };
    let owner = editor
        .windows
        .iter()
        .find(|window| window.locations == Some(stack) && stack_shown(editor, window.id).is_none())
        .map_or(0, |window| window.id.0);
    let request = dict! { "quickfix" => usize::from(stack == StackId::QUICKFIX), "winid" => owner, "id" => list.id, "start_idx" => first + 1, "end_idx" => list.entries().len() };
    let lines = match list.text_function.clone() {
        Some(function) => (editor.hooks.call)(editor, &function, vec![request.into()])?,
        None => callback::call_option(editor, opt::QUICKFIXTEXTFUNC, vec![request.into()])?,
    };
    Ok(lines.as_list().map(|lines| lines.to_vec()).unwrap_or_default())
}

/// Puts the current list in its buffer, if it has one. The first entries, as many as are `untouched`, are
/// there already.
pub fn refresh(editor: &mut Editor, stack: StackId, untouched: usize) -> Result {
    let Some(buffer) =
        editor.error_lists[stack].buffer.filter(|&buffer| editor.buffers.get(buffer).is_some())
    else {
        return Ok(());
    };
    let shown = &editor.buffers[buffer];
    let first = if !shown.is_empty && shown.text().line_count() == untouched { untouched } else { 0 };
    let custom = editor.with_text_locked(|editor| custom_lines(editor, stack, first))?;
    let (nothing, folder) = (ErrorList::default(), LazyCell::<Vec<u8>>::new(path::current_folder));
    let list = editor.error_lists[stack].list().unwrap_or(&nothing);
    let own = |index: usize| Some(custom.get(index)?.to_str().ok()?.to_vec()).filter(|line| !line.is_empty());
    let entries = list.entries().get(first..).unwrap_or_default().iter().enumerate();
    let lines = entries
        .map(|(index, entry)| own(index).unwrap_or_else(|| line_for(editor, list, entry, &folder)))
        .collect();
    for window in editor.windows.iter().filter(|window| window.buffer == buffer) {
        window.vars.insert("quickfix_title", &list.title);
    }
    if editor.buffers.get(buffer).is_none() {
        return Ok(());
    } else if first > 0 {
        editor.extend_listing(buffer, lines);
        return Ok(());
    }
    editor.buffers[buffer].reset_text(lines);
    editor.buffers[buffer].options.set(opt::MODIFIABLE, false);
    mark_current(editor, stack);
    editor.in_buffer(buffer, |editor| {
        editing::holding_buffer(editor, |editor| {
            options::set_local(editor, opt::FILETYPE, "qf")?;
            [Event::BufReadPost, Event::BufWinEnter]
                .into_iter()
                .try_for_each(|event| editor.fire_for(event, b"quickfix"))
        })
    })
}

/// Puts the cursor of the list's window on the current entry.
pub fn mark_current(state: &mut State, stack: StackId) {
    let (buffer, line) =
        (state.error_lists[stack].buffer, state.error_lists[stack].list().map_or(1, |list| list.index + 1));
    state.windows.for_each_mut(|window| {
        if Some(window.buffer) == buffer {
            (window.cursor, window.wanted_col) = (Pos::new(line, 0), None);
        }
    });
}

/// Opens an empty window above that of a list, for one of its entries.
pub fn split_for_file(editor: &mut Editor, stack: StackId) -> Result {
    windows::split(editor, Split { axis: Axis::Height, size: None, side: Some(SplitSide::AboveLeft) })?;
    editor.window_mut().locations = Some(stack).filter(|&stack| stack != StackId::QUICKFIX);
    editing::edit_file(editor, b"", &Edit { hide: true, ..Edit::default() })?;
    // The empty buffer is there only until the entry's file takes its place.
    editor.set(opt::BUFHIDDEN, "wipe");
    Ok(())
}

/// Goes to a window that shows help, or opens one.
pub(super) fn go_to_help_window(editor: &mut Editor) -> Result {
    let is_help =
        |id: &WindowId| &*editor.buffers[editor.windows[*id].buffer].options.get(opt::BUFTYPE) == "help";
    match [editor.current]
        .into_iter()
        .chain(editor.tab().windows())
        .find(is_help)
        .filter(|_| editor.modifiers.tab.is_none())
    {
        Some(window) => windows::enter(editor, window),
        None => windows::split_for_help(editor),
    }
}

/// Goes to the window in which an entry of a list is to be shown.
pub(super) fn go_to_file_window(editor: &mut Editor, stack: StackId, buffer: BufferId) -> Result {
    let all = editor.tab().windows();
    let is_blank = buffers::current_is_blank(editor);
    let is_usable = |window: &WindowId| {
        editor.buffers[editor.windows[*window].buffer].options.get(opt::BUFTYPE).is_empty()
            && (!editor.windows[*window].options.get(opt::WINFIXBUF)
                || editor.windows[*window].buffer == buffer)
    };
    let already = all.iter().copied().find(|&window| editor.windows[window].buffer == buffer);
    let elsewhere =
        editor.windows_on(buffer).next().filter(|_| already.is_none() && switches(editor, "usetab"));
    if let Some(window) = elsewhere {
        return windows::enter(editor, window);
    } else if already.is_none() && switches(editor, "newtab") && !is_blank {
        windows::tabs::open(editor, None)?;
        editor.window_mut().locations = Some(stack).filter(|&stack| stack != StackId::QUICKFIX);
        return Ok(());
    } else if stack_shown(editor, editor.current).is_none() {
        return match already.filter(|_| {
            buffer != editor.buffer().id && (switches(editor, "useopen") || switches(editor, "usetab"))
        }) {
            Some(window) => windows::enter(editor, window),
            None if buffer != editor.buffer().id
                && !is_blank
                && (switches(editor, "split") || switches(editor, "vsplit")) =>
            {
                split_above(editor, switches(editor, "vsplit"))
            }
            None => Ok(()),
        };
    }
    let owner = all.iter().copied().find(|window| {
        stack != StackId::QUICKFIX && editor.windows[*window].locations == Some(stack) && is_usable(window)
    });
    let own = all.iter().position(|&window| window == editor.current).unwrap_or(0);
    let last_used = editor.tab().previous.filter(|window| switches(editor, "uselast") && is_usable(window));
    let nearest = all[..own].iter().rev().chain(all[own..].iter().rev()).copied().find(is_usable);
    match owner.or(already).or(last_used).or(nearest) {
        Some(window) => windows::enter(editor, window)?,
        None => windows::split(
            editor,
            Split { axis: Axis::Height, size: None, side: Some(SplitSide::AboveLeft) },
        )?,
    }
    if editor.buffer().id != buffer
        && nearest.is_some()
        && (switches(editor, "split") || switches(editor, "vsplit"))
    {
        split_above(editor, switches(editor, "vsplit"))?;
    }
    if stack != StackId::QUICKFIX && (editor.window().locations.is_none() || nearest.is_none()) {
        editor.window_mut().locations = Some(stack);
    }
    Ok(())
}
