//! Letting go of buffers without losing changes: hiding, unloading, deleting and wiping out.

use super::editing;
use crate::action::desktop::dialog;
use crate::action::files::{FileOptions, quoted, write};
use crate::action::programs::terminal;
use crate::action::windows;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::engine::text::Text;
use crate::protocol::BrowseFor;
use crate::screen::buffer_label;
use crate::state::events::Event;
use crate::state::{Buffer, opt};

/// Each goes further than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Disposal {
    Hide,
    Unload,
    Delete,
    Wipe,
}

/// What becomes of a buffer when its last window leaves it.
pub fn disposal_on_leaving(ed: &Editor, id: BufferId, hide: bool) -> Disposal {
    match &*ed.buffers.get(id).map_or("".into(), |buffer| buffer.options.get(opt::BUFHIDDEN)) {
        "hide" => Disposal::Hide,
        "unload" => Disposal::Unload,
        "delete" => Disposal::Delete,
        "wipe" => Disposal::Wipe,
        _ if hide || ed.modifiers.hide || ed.get(opt::HIDDEN) => Disposal::Hide,
        _ => Disposal::Unload,
    }
}

/// Fails if one window leaving the buffer would lose its changes.
pub fn check_can_leave(ed: &mut Editor, id: BufferId, force: bool, hide: bool) -> Result {
    if force || is_kept(ed, id, hide) { Ok(()) } else { check_saved(ed, id, 37) }
}

/// For the commands to which 'autowrite' applies. The others heed only 'autowriteall'.
pub fn save_before_leaving(ed: &mut Editor, force: bool) -> Result {
    let id = ed.window().buffer;
    if force || is_kept(ed, id, false) { Ok(()) } else { write::autowrite(ed, id, false) }
}

fn is_kept(ed: &Editor, id: BufferId, hide: bool) -> bool {
    ed.windows_on(id).count() > 1 || disposal_on_leaving(ed, id, hide) == Disposal::Hide
}

/// Fails with the error `number` unless the changes are saved, or the user gives them up.
pub fn check_saved(ed: &mut Editor, id: BufferId, number: u16) -> Result {
    if ed.buffers.get(id).is_some() && ed.get(opt::AUTOWRITEALL) {
        write::autowrite(ed, id, false)?;
    }
    if ed.buffers.get(id).is_some() {
        terminal::check_stopped(ed, id, number)?;
    }
    let Some(buffer) = ed.buffers.get(id).filter(|buffer| buffer.has_unsaved_changes()) else {
        return Ok(());
    };
    let name = quoted(&buffer_label(buffer));
    match number {
        _ if dialog::is_wanted(ed) && ed.get(opt::WRITE) => {
            let others = ed
                .buffers
                .iter()
                .filter(|other| number == 162 && other.id != id && other.has_unsaved_changes());
            let others: Vec<_> = others.map(|other| other.id).collect();
            ask_to_save(ed, id, &name, &others)
        }
        89 => bail!(89, "No write since last change for buffer {} (add ! to override)", id.0),
        162 => bail!(162, "No write since last change for buffer {name}"),
        _ => bail!(37, "No write since last change (add ! to override)"),
    }
}

/// With `others`, one answer can be given for those too.
fn ask_to_save(ed: &mut Editor, id: BufferId, name: &str, others: &[BufferId]) -> Result {
    let buttons: &[&str] = if others.is_empty() {
        &["&Yes", "&No", "&Cancel"]
    } else {
        &["&Yes", "&No", "Save &All", "&Discard All", "&Cancel"]
    };
    let answer = dialog::choose(ed, "Unsaved changes", &format!("Save changes to {name}?"), buttons, 0);
    let answer = answer.filter(|&answer| answer + 1 < buttons.len()).ok_or_else(Error::reported)?;
    for &id in [id].iter().chain(if answer >= 2 { others } else { &[] }) {
        let Some(buffer) = ed.buffers.get_mut(id) else { continue };
        if answer % 2 == 1 {
            buffer.options.set(opt::MODIFIED, false);
        } else if buffer.name.is_empty() && ed.has_gui {
            let name = dialog::browse(ed, BrowseFor::Save, "Save As", b"")?.ok_or_else(Error::reported)?;
            ed.in_buffer(id, |ed| write::write(ed, write::Write { name, ..Default::default() }))?;
        } else {
            write::save(ed, id, false)?;
        }
    }
    Ok(())
}

/// Tells autocommands that a buffer's last window is leaving it, and says what becomes of it.
pub fn announce_last_window(ed: &mut Editor, id: BufferId, disposal: Disposal) -> Result<Disposal> {
    let buffer = &ed.buffers[id];
    // With no file to load it from again, there is no point in keeping it listed.
    let disposal =
        if disposal == Disposal::Unload && buffer.name.is_empty() { Disposal::Delete } else { disposal };
    let disposal =
        if disposal > Disposal::Hide && buffer.terminal.is_some() { Disposal::Wipe } else { disposal };
    guarded(ed, id, |ed| {
        ed.fire_about(Event::BufWinLeave, id, b"")?;
        if disposal == Disposal::Hide {
            ed.fire_about(Event::BufHidden, id, b"").map(drop)
        } else {
            announce(ed, id, disposal)
        }
    })?;
    Ok(disposal)
}

/// While `work` runs, the buffer cannot be deleted.
fn guarded(ed: &mut Editor, id: BufferId, work: impl FnOnce(&mut Editor) -> Result) -> Result {
    ed.buffers[id].closing += 1;
    let result = work(ed);
    ed.buffers.get_mut(id).into_iter().for_each(|buffer| buffer.closing = buffer.closing.saturating_sub(1));
    result
}

fn announce(ed: &mut Editor, id: BufferId, disposal: Disposal) -> Result {
    let Some(buffer) = ed.buffers.get(id) else { return Ok(()) };
    let events = [
        (Event::BufUnload, buffer.loaded),
        (Event::BufDelete, disposal >= Disposal::Delete && buffer.is_listed()),
        (Event::BufWipeout, disposal == Disposal::Wipe),
    ];
    events
        .into_iter()
        .filter(|event| event.1)
        .try_for_each(|(event, _)| ed.fire_about(event, id, b"").map(drop))
}

/// Does what was announced, unless a window has come to show the buffer meanwhile.
pub fn carry_out(ed: &mut Editor, id: BufferId, disposal: Disposal) {
    if disposal == Disposal::Hide
        || ed.buffers.get(id).is_none()
        || ed.windows.iter().any(|window| window.buffer == id)
    {
        return;
    }
    ed.journals.remove(id);
    ed.terminal_job(id).iter().flat_map(|job| &job.child).for_each(|child| _ = child.signal("kill"));
    if disposal == Disposal::Wipe || ed.buffers[id].terminal.is_some() {
        ed.buffers.remove(id);
        ed.autocommands.forget_buffer(id);
        ed.file_marks.retain(|_, place| place.buffer != id);
        return ed.windows.for_each_mut(|window| {
            window.alternate.take_if(|alternate| *alternate == id);
            window.jumps.places.retain(|place| place.buffer != id);
            window.jumps.index = window.jumps.index.min(window.jumps.places.len());
        });
    }
    let options = ed.fresh_buffer_options();
    let buffer = &mut ed.buffers[id];
    buffer.reset_text(Text::default());
    buffer.loaded = false;
    if disposal == Disposal::Delete {
        let old = std::mem::replace(buffer, Buffer::new(id, options));
        (buffer.name, buffer.file, buffer.visits, buffer.changedtick) =
            (old.name, old.file, old.visits, old.changedtick);
        buffer.visits.iter_mut().for_each(|visit| visit.options = None);
        buffer.options.set(opt::BUFLISTED, false);
    }
}

/// For a buffer that no window shows.
pub fn dispose(ed: &mut Editor, id: BufferId, disposal: Disposal) -> Result {
    guarded(ed, id, |ed| announce(ed, id, disposal))?;
    carry_out(ed, id, disposal);
    Ok(())
}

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
    if ed.window().buffer == id && successor(ed, id).is_none() && super::current_is_blank(ed) {
        return editing::edit_file(ed, b"", &editing::Edit::default()).map(|()| true);
    } else if ed.window().buffer == id {
        let next = successor(ed, id).map_or_else(|| super::create(ed, b"", true), Ok)?;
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
