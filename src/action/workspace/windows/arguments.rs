//! The argument list.

use crate::action::files::write;
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::buffers::{self, closing};
use crate::action::workspace::windows::{self, Split};
use crate::base::error;
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, WindowId};
use crate::editor::Editor;
use crate::state::workspace::Argument;
use crate::state::{Context, Scoped, opt};

/// Puts files in the list, so that the first has the index `at`.
pub fn insert(ed: &mut Editor, at: usize, names: Vec<Vec<u8>>) -> Result {
    let added = locked(ed, |ed| {
        names
            .into_iter()
            .map(|name| Ok(Argument { buffer: buffers::for_file(ed, &name, true)?, name }))
            .collect::<Result<Vec<_>>>()
    })?;
    let (count, old) = (added.len(), ed.arguments().len());
    ed.arguments_mut().splice(at.min(old)..at.min(old), added);
    if old > 0 && ed.window().argument >= at {
        ed.window_mut().argument += count;
    }
    Ok(())
}

pub fn remove(ed: &mut Editor, doomed: impl Fn(usize, &Argument) -> bool) {
    let (current, list) = (ed.window().argument, std::mem::take(ed.arguments_mut()));
    let before =
        list.iter().enumerate().take(current).filter(|(index, argument)| doomed(*index, argument)).count();
    *ed.arguments_mut() = list
        .into_iter()
        .enumerate()
        .filter(|(index, argument)| !doomed(*index, argument))
        .map(|kept| kept.1)
        .collect();
    ed.window_mut().argument = current - before;
}

/// Makes these files the list, and edits the first.
pub fn replace(ed: &mut Editor, names: Vec<Vec<u8>>, edit: &Edit) -> Result {
    check_not_locked(ed).and(editing::check_not_pinned(ed, edit.force))?;
    closing::save_before_leaving(ed, edit.force)?;
    closing::check_can_leave(ed, ed.window().buffer, edit.force, edit.hide)?;
    if let Some(first) = names.first() {
        locked(ed, |ed| buffers::for_file_or_blank(ed, first))?;
    }
    ed.arguments_mut().clear();
    ed.workspace.saw_last_argument = false;
    insert(ed, 0, names)?;
    go(ed, 0, edit)
}

pub fn check_index(ed: &Editor, index: isize) -> Result<usize> {
    match usize::try_from(index) {
        Ok(index) if index < ed.arguments().len() => Ok(index),
        _ if ed.arguments().len() <= 1 => bail!(163, "There is only one file to edit"),
        Err(_) => bail!(164, "Cannot go before first file"),
        Ok(_) => bail!(165, "Cannot go beyond last file"),
    }
}

pub fn go(ed: &mut Editor, index: isize, edit: &Edit) -> Result {
    if usize::try_from(index)
        .ok()
        .and_then(|at| ed.arguments().get(at))
        .is_none_or(|it| it.buffer != ed.window().buffer)
    {
        editing::check_not_pinned(ed, edit.force)?;
    }
    closing::save_before_leaving(ed, edit.force)?;
    let index = check_index(ed, index)?;
    let argument = ed.arguments()[index].clone();
    let name = ed.buffers.get(argument.buffer).map_or(argument.name, |buffer| buffer.name.clone());
    let id = ed.buffer_named(&name);
    if id != Some(ed.window().buffer) {
        closing::check_can_leave(ed, ed.window().buffer, edit.force, edit.hide)?;
    }
    ed.window_mut().argument = index;
    ed.workspace.saw_last_argument |= index + 1 == ed.arguments().len();
    match id.filter(|id| *id == ed.window().buffer && !edit.force) {
        Some(id) => editing::switch(ed, id, edit)?,
        None => editing::edit_file(ed, &name, edit)?,
    }
    let buffer = ed.window().buffer;
    ed.arguments_mut().get_mut(index).into_iter().for_each(|argument| argument.buffer = buffer);
    Ok(())
}

/// `:drop`: the files become the list, and the first is shown without losing any change.
pub fn drop_files(ed: &mut Editor, names: Vec<Vec<u8>>, edit: &Edit) -> Result {
    let Some(first) = names.first() else { return Ok(()) };
    let id = locked(ed, |ed| buffers::for_file_or_blank(ed, first))?;
    ed.arguments_mut().clear();
    insert(ed, 0, names)?;
    let edit = Edit { options: edit.options.clone(), ..Edit::default() };
    if ed.modifiers.tab.is_some() {
        return drop_into_tabs(ed, &edit);
    }
    let current = ed.window().buffer;
    if ed.get(opt::AUTOWRITEALL) && !ed.get(opt::HIDDEN) && ed.windows_on(id).next().is_none() {
        write::autowrite(ed, current, false)?;
    }
    let would_lose =
        ed.buffer().has_unsaved_changes() && ed.windows_on(current).count() == 1 && !ed.get(opt::HIDDEN);
    let open = ed.windows_on(id).next();
    match open {
        Some(window) if ed.buffers[id].loaded => {
            ed.window_mut().argument = 0;
            return windows::enter(ed, window);
        }
        Some(window) => windows::enter(ed, window)?,
        None if would_lose || ed.get(opt::WINFIXBUF) => {
            windows::split(ed, Split::by_modifiers(ed, false, None))?
        }
        None => {}
    }
    go(ed, 0, &edit)
}

fn nearest_window_on(ed: &Editor, buffer: BufferId) -> Option<WindowId> {
    let mut nearest_first = [ed.current].into_iter().chain(ed.tab().windows()).chain(ed.all_windows());
    nearest_first.find(|&window| ed.windows[window].buffer == buffer)
}

/// Each argument that no window shows gets a tab page. A blank one is used up first.
fn drop_into_tabs(ed: &mut Editor, edit: &Edit) -> Result {
    let mut first = None;
    for index in 0..ed.arguments().len() {
        let buffer = ed.arguments().get(index).map(|argument| argument.buffer);
        let is_blank = ed.buffer().name.is_empty() && ed.buffer().is_empty && ed.tab().windows().len() == 1;
        match buffer.and_then(|id| nearest_window_on(ed, id)) {
            Some(window) => windows::enter(ed, window)?,
            None if is_blank => {}
            None => windows::split(ed, Split::by_modifiers(ed, false, None))?,
        }
        go(ed, index as isize, edit)?;
        first.get_or_insert(ed.current);
        ed.modifiers.tab = Some(ed.tab_index + 1);
    }
    first.filter(|id| ed.windows.get(*id).is_some()).map_or(Ok(()), |id| windows::enter(ed, id))
}

pub fn check_not_locked(ed: &Editor) -> Result {
    if ed.is_under(Context::ARGUMENT_LOCK) {
        error::bail!(1156, "Cannot change the argument list recursively");
    }
    Ok(())
}

/// Runs `work`, whose autocommands may not change the argument list.
fn locked<T>(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result<T>) -> Result<T> {
    check_not_locked(ed)?;
    ed.under(Context::ARGUMENT_LOCK, work)
}
