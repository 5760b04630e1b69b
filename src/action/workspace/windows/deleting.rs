//! Letting go of a buffer that windows may still show.

use crate::action::files::FileOptions;
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::closing::{Disposal, check_saved, disposal_on_leaving, dispose};
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows;
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::screen::buffer_label;
use crate::state::Buffer;

/// `:bunload`, `:bdelete` and `:bwipeout`. Says whether there was anything to do.
pub fn delete(ed: &mut Editor, id: BufferId, disposal: Disposal, force: bool) -> Result<bool> {
    let Some(buffer) = ed.buffers.get(id) else { return Ok(false) };
    if buffer.closing > 0
        || ed.windows.iter().any(|window| window.buffer == id && ed.home_tab(window.id).is_none())
    {
        bail!(
            937,
            "Attempt to delete a buffer that is in use: {}",
            String::from_utf8_lossy(&buffer_label(buffer))
        );
    }
    if !buffer.loaded && (disposal == Disposal::Unload || disposal == Disposal::Delete && !buffer.is_listed())
    {
        return Ok(false);
    }
    editing::check_not_locked(ed)?;
    if !force {
        check_saved(ed, id, 89)?;
    }
    if disposal == Disposal::Unload && ed.window().buffer == id && successor(ed, id).is_none() {
        bail!(90, "Cannot unload last buffer");
    }
    windows::floating::hide_each(ed, |ed, window| ed.windows[window].buffer == id)?;
    // The current window goes last, so that it is the one to stay if one has to.
    let mut showing: Vec<_> = ed.windows_on(id).collect();
    showing.sort_by_key(|window| *window == ed.current);
    for window in showing {
        let is_there = ed.windows.get(window).is_some_and(|window| window.buffer == id);
        let others_are_listed = ed.buffers.iter().any(|other| other.id != id && other.is_listed());
        if is_there && ed.all_windows().count() > 1 && (window != ed.current || others_are_listed) {
            windows::close::remove(ed, window, disposal)?;
        }
    }
    if ed.window().buffer == id && successor(ed, id).is_none() && buffers::current_is_blank(ed) {
        return editing::edit_file(ed, b"", &editing::Edit::default()).map(|()| true);
    } else if ed.window().buffer == id {
        let next = successor(ed, id).map_or_else(|| buffers::create(ed, b"", true), Ok)?;
        editing::leave(ed, next, disposal.max(disposal_on_leaving(ed, id, true)))?;
        editing::enter(ed, &FileOptions::default())?;
    }
    if ed.buffers.get(id).is_some_and(|buffer| buffer.loaded || disposal > Disposal::Unload) {
        dispose(ed, id, disposal)?;
    }
    Ok(true)
}

/// The listed buffer to show in place of one: the last one jumped from, or else a neighbour.
fn successor(ed: &Editor, id: BufferId) -> Option<BufferId> {
    let jumped_from = ed.window().jumps.places.iter().rev().filter_map(|place| ed.buffers.get(place.buffer));
    let neighbours = || ed.buffers.iter().filter(move |buffer| buffer.id > id).chain(ed.buffers.iter().rev());
    let usable = |buffer: &&Buffer| buffer.id != id && buffer.is_listed();
    let loaded = jumped_from.chain(neighbours()).filter(usable).find(|buffer| buffer.loaded);
    loaded.or_else(|| neighbours().find(usable)).map(|buffer| buffer.id)
}

/// Fails if any buffer has changes to lose, and goes to the first such one.
pub fn check_all_saved(ed: &mut Editor) -> Result {
    let current = ed.window().buffer;
    let all: Vec<BufferId> = [current].into_iter().chain(ed.buffers.iter().map(|buffer| buffer.id)).collect();
    for id in all {
        if ed.buffers.get(id).is_none() {
            continue;
        }
        let Err(error) = check_saved(ed, id, 162) else { continue };
        if error.number() == Some(162) {
            let window = ed.windows_on(id).next();
            match window.filter(|_| id != current) {
                Some(window) => windows::enter(ed, window)?,
                None => editing::switch(ed, id, &editing::Edit { hide: true, ..Default::default() })?,
            }
            ed.report(err!(37, "No write since last change"))?;
        }
        return Err(error);
    }
    Ok(())
}
