//! Showing another buffer in the current window.

use std::time::SystemTime;

use super::closing::{self, Disposal};
use crate::action::files::{FileOptions, read, watch};
use crate::action::naming::folders;
use crate::base::error::{Error, Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::options::Scope;
use crate::state::{Context, Scoped, opt};

#[derive(Default)]
pub struct Edit {
    pub options: FileOptions,
    /// Changes to the buffer that is left may be lost.
    pub force: bool,
    /// The buffer that is left stays loaded, whatever 'hidden' is.
    pub hide: bool,
}

/// Nothing may take the user elsewhere while the command-line window is open.
pub fn check_may_go_elsewhere(ed: &Editor) -> Result {
    if ed.modal.command_window.is_some() {
        bail!(11, "Invalid in command-line window; :q<CR> closes the window");
    }
    check_not_in_terminal_popup(ed).and_then(|()| check_not_locked(ed))
}

pub fn check_not_in_terminal_popup(ed: &Editor) -> Result {
    if ed.is_in_terminal_popup() {
        bail!(863, "Not allowed for a terminal in a popup window");
    }
    Ok(())
}

pub fn check_not_locked(ed: &Editor) -> Result {
    if ed.is_under(Context::TEXT_LOCK) {
        bail!(565, "Not allowed to change text or change window");
    }
    Ok(())
}

pub fn check_not_pinned(ed: &Editor, force: bool) -> Result {
    if ed.get(opt::WINFIXBUF) && !force {
        bail!(1513, "Cannot switch buffer. 'winfixbuf' is enabled");
    }
    Ok(())
}

/// Goes to a buffer, unless that would lose changes.
pub fn show(ed: &mut Editor, id: BufferId) -> Result {
    closing::save_before_leaving(ed, false)?;
    super::check_exists(ed, id)?;
    switch(ed, id, &Edit::default())
}

/// `:edit`. The current file is read again.
pub fn edit_file(ed: &mut Editor, name: &[u8], edit: &Edit) -> Result {
    check_may_go_elsewhere(ed)?;
    check_buffer_free(ed)?;
    let current = ed.window().buffer;
    if ed.buffer_named(name) == Some(current) {
        return reload(ed, edit);
    }
    check_not_pinned(ed, edit.force)?;
    closing::check_can_leave(ed, current, edit.force, edit.hide)?;
    let id = super::for_file_or_blank(ed, name)?;
    if id == current && ed.window().buffer == id {
        if !ed.modifiers.keep_alt {
            ed.window_mut().alternate.get_or_insert(id);
        }
        enter(ed, &edit.options)?;
        return run_command(ed, &edit.options);
    }
    let window = ed.current;
    switch(ed, id, edit)?;
    if let Some(window) =
        ed.windows.get_mut(window).filter(|window| window.buffer == id && edit.options.command.is_none())
    {
        window.forget_context_mark();
    }
    Ok(())
}

pub fn reload(ed: &mut Editor, edit: &Edit) -> Result {
    let id = ed.window().buffer;
    ed.push_jump();
    if !edit.force && ed.buffer().loaded {
        closing::check_saved(ed, id, 37)?;
    }
    let was_loaded = ed.buffer().loaded;
    if was_loaded {
        ed.fire(Event::BufUnload)?;
    }
    if ed.window().buffer != id {
        return Err(Error::reported());
    }
    super::set_listed(ed, id, true)?;
    ed.prepare_buffer(id);
    folders::follow_buffer(ed);
    read::load(ed, &edit.options, was_loaded)?;
    let line = if ed.cpo('g') { 1 } else { ed.cursor().line };
    ed.go_to_line(line);
    ed.window_mut().view = Default::default();
    ed.window_mut().forget_context_mark();
    ed.fire(Event::BufEnter)?;
    ed.fire(Event::BufWinEnter)?;
    centre_new_view(ed, &edit.options);
    run_command(ed, &edit.options)
}

/// A buffer that comes into a window has its cursor in the middle, unless something has scrolled it or will.
fn centre_new_view(ed: &mut Editor, options: &FileOptions) {
    if ed.cursor().line > 1 && ed.window().view.top == 1 && options.command.is_none() {
        ed.update_folds();
        let window = ed.current;
        ed.scroll(window, |view| view.centre_in_text());
    }
}

/// Edits a file in a window that has just been split off. That window has not visited the buffer that it
/// got from the other, and does not read it again.
pub fn edit_after_split(ed: &mut Editor, name: &[u8], edit: &Edit) -> Result {
    let (window, old) = (ed.current, ed.window().buffer);
    if ed.buffer_named(name) == Some(old) {
        ed.push_jump();
        ed.window_mut().view = Default::default();
        ed.window_mut().forget_context_mark();
        let start = ed.first_non_blank(1);
        ed.set_cursor(start);
        return run_command(ed, &edit.options);
    }
    edit_file(ed, name, edit)?;
    ed.buffers.get_mut(old).into_iter().for_each(|old| old.visits.retain(|visit| visit.window != window));
    Ok(())
}

pub fn run_command(ed: &mut Editor, options: &FileOptions) -> Result {
    options.command.as_ref().map_or(Ok(()), |command| ed.run_line(command))
}

pub fn switch(ed: &mut Editor, id: BufferId, edit: &Edit) -> Result {
    let (window, old) = (ed.current, ed.window().buffer);
    if id == old && ed.buffer().loaded {
        return run_command(ed, &edit.options);
    }
    check_may_go_elsewhere(ed)?;
    if id != old {
        check_not_pinned(ed, edit.force)?;
        closing::check_can_leave(ed, old, edit.force, edit.hide)?;
        let disposal = closing::disposal_on_leaving(ed, old, edit.hide);
        leave(ed, id, disposal)?;
    }
    if ed.current == window {
        enter(ed, &edit.options)?;
    }
    run_command(ed, &edit.options)
}

/// Puts `new` in the current window without entering it, and disposes of the buffer that was there.
pub fn leave(ed: &mut Editor, new: BufferId, disposal: Disposal) -> Result {
    let (window, old) = (ed.current, ed.window().buffer);
    ed.visual = None;
    ed.close_undo_step();
    ed.push_jump();
    ed.note_visit(window);
    if !ed.modifiers.keep_alt {
        ed.window_mut().alternate = Some(old);
    }
    ed.fire(Event::BufLeave)?;
    super::check_exists(ed, new)?;
    if ed.current != window {
        return Err(Error::reported());
    }
    let old = ed.window().buffer;
    let is_last = old != new && ed.windows_on(old).all(|other| other == window);
    let disposal = if is_last { closing::announce_last_window(ed, old, disposal)? } else { Disposal::Hide };
    super::check_exists(ed, new)?;
    if ed.current != window || ed.window().buffer != old {
        return Err(Error::reported());
    }
    let shown = ed.windows_on(new).next().map(|other| ed.windows[other].options.clone());
    let own = ed.buffers[new]
        .visits
        .iter()
        .find(|visit| visit.window == window)
        .and_then(|visit| visit.options.clone());
    let remembered = own.or(shown).or_else(|| ed.buffers[new].visits.last()?.options.clone());
    let mut options = remembered.unwrap_or_else(|| ed.options.locals(Scope::Window));
    if disposal == Disposal::Hide && ed.get(opt::DIFF) && !ed.has_item(opt::DIFFOPT, "hiddenoff") && is_last {
        ed.tab_mut().hidden_diffs.push(old);
    }
    // These belong to the window whatever it shows.
    for option in
        [opt::SCROLL.0, opt::WINFIXBUF.0, opt::WINFIXHEIGHT.0, opt::WINFIXWIDTH.0, opt::PREVIEWWINDOW.0]
    {
        *options.setting_mut(option) = ed.window().options.setting(option).clone();
    }
    let folds = std::mem::take(&mut ed.window_mut().folds);
    ed.buffers[old].parked_folds = folds;
    let folds =
        Some(&ed.buffers[new]).filter(|buffer| buffer.loaded).map(|buffer| buffer.parked_folds.clone());
    if let Ok(level) = usize::try_from(ed.get(opt::FOLDLEVELSTART)) {
        options.set(opt::FOLDLEVEL, level);
    }
    let change_index = ed.buffers[new].visit_by(window).and_then(|visit| visit.change_index);
    let window = ed.window_mut();
    window.change_index = change_index;
    (window.folds, window.folds_made_from) = (folds.unwrap_or_default(), None);
    (window.buffer, window.options, window.view) = (new, options, Default::default());
    ed.set_cursor(Pos::START);
    closing::carry_out(ed, old, disposal);
    Ok(())
}

/// Loads the buffer that the current window was given, and tells autocommands of it.
pub fn enter(ed: &mut Editor, options: &FileOptions) -> Result {
    let (id, window) = (ed.window().buffer, ed.current);
    let remembered = ed.buffer().visit_by(window).map(|visit| visit.cursor);
    ed.prepare_buffer(id);
    folders::follow_buffer(ed);
    let now = ed.script.now();
    let is_first_visit = std::mem::replace(&mut ed.buffer_mut().last_used, now) == SystemTime::UNIX_EPOCH;
    let was_loaded = ed.buffer().loaded;
    if was_loaded { watch::check(ed, id) } else { read::load(ed, options, false) }
        .or_else(|error| ed.report(error))?;
    // An autocommand that has moved the cursor knows better.
    if let Some(cursor) =
        remembered.filter(|_| ed.current == window && ed.window().buffer == id && ed.cursor().line == 1)
    {
        let cursor =
            if ed.get(opt::STARTOFLINE) { ed.first_non_blank(cursor.line) } else { ed.clamped(cursor) };
        ed.set_cursor(cursor);
    }
    ed.fire(Event::BufEnter)?;
    ed.fire(Event::BufWinEnter)?;
    centre_new_view(ed, options);
    if was_loaded && !is_first_visit && !ed.has_flag(opt::SHORTMESS, 'F') {
        ed.status(super::describe(ed, false));
    }
    Ok(())
}

/// Loads a buffer without showing it.
pub fn load(ed: &mut Editor, id: BufferId) -> Result {
    if ed.buffers[id].loaded {
        return Ok(());
    }
    ed.in_buffer(id, |ed| {
        read::load(ed, &FileOptions::default(), false)?;
        ed.fire(Event::BufEnter)?;
        ed.fire(Event::BufWinEnter)
    })
}

pub fn check_buffer_free(ed: &Editor) -> Result {
    if ed.is_under(Context::BUFFER_LOCK) {
        bail!(788, "Not allowed to edit another buffer now");
    } else if ed.is_under(Context::ALL_BUFFERS_LOCK) {
        bail!(811, "Not allowed to change buffer information now");
    }
    Ok(())
}

/// Runs autocommands that must leave the current buffer and its window where they are.
pub fn holding_buffer<T>(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> T) -> T {
    ed.under(Context::BUFFER_LOCK, work)
}
