//! Running commands one after another, for the user or for a script.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use crate::action::display::{diff, folds};
use crate::action::edit::visual;
use crate::action::navigation::scroll;
use crate::action::windows;
use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::base::key::{Code, Key};
use crate::command::{insert, terminal};
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::state::events::Event;
use crate::state::{Context, Scoped, opt};

/// Serves the user until a command ends the process.
pub fn main_loop(editor: &mut Editor) -> ! {
    loop {
        serve_user_safely(editor).unwrap_or_else(|error| editor.report_uncaught(error));
    }
}

/// A fault of ours must not cost the user their text.
pub fn serve_user_safely(editor: &mut Editor) -> Result {
    catch_unwind(AssertUnwindSafe(|| serve_user(editor))).unwrap_or_else(|_| {
        editor.recover_from_panic();
        Err(err!(685, "Internal error: save your work and restart"))
    })
}

/// Waits for one command from the user and runs it.
pub fn serve_user(editor: &mut Editor) -> Result {
    if !editor.typeahead.is_replaying() {
        editor.let_user_read();
        (editor.messages.replaceable, editor.messages.overwrites) = (true, true);
        editor.clamp_cursor();
        editor.close_moved_popups();
        editor.notice_changes(Event::CursorMoved, Event::TextChanged)?;
    }
    if editor.typeahead.is_empty() {
        visual::offer_selection(editor)?;
        editor.modal.executing = None;
    }
    step(editor)
}

/// The next key, or CursorHold once 'updatetime' has passed.
pub fn key_or_hold(editor: &mut Editor, event: Event) -> Key {
    editor.notice_rest();
    let holds = editor.typeahead.scripted == 0
        && !editor.modal.has_held
        && editor.modal.recording.is_none()
        && editor.visual.is_none()
        && editor.listens_to(event);
    let deadline = holds.then(|| Instant::now() + Duration::from_millis(editor.get(opt::UPDATETIME) as u64));
    editor.modal.is_at_rest = true;
    let key = editor.key_before(editor.map_modes(), deadline).unwrap_or(Key::plain(Code::CursorHold));
    editor.modal.is_at_rest = false;
    editor.modal.has_held = key.code == Code::CursorHold;
    key
}

fn step(editor: &mut Editor) -> Result {
    terminal::settle(editor)?;
    if terminal::takes_keys(editor) {
        return terminal::serve_key(editor).or_else(|error| editor.report(error));
    }
    let resumes = |editor: &Editor| editor.visual.is_none() && !editor.typeahead.is_replaying();
    // With 'insertmode', Insert mode is where the editor rests.
    if editor.get(opt::INSERTMODE)
        && editor.typeahead.in_normal_command == 0
        && !editor.modal.left_insert_mode
    {
        editor.modal.resume_insert.get_or_insert_default();
    }
    if editor.modal.resume_insert.is_some()
        && !std::mem::take(&mut editor.modal.owes_command)
        && resumes(editor)
    {
        return insert::resume(editor);
    }

    if !editor.typeahead.next_is_mapped() {
        editor.modal.executing = None;
    }
    let modal = &mut editor.state.modal;
    if !editor.typeahead.is_replaying() {
        (modal.previous_count, modal.count, modal.register) = (modal.count, 0, None);
    }
    let was_selecting = std::mem::take(&mut modal.resume_select);
    let first = key_or_hold(editor, Event::CursorHold);
    let outcome = if terminal::takes_normal_key(editor, first) { Ok(()) } else { super::run(editor, first) };
    editor.modal.partial_command.clear();
    let mapping_ended =
        !editor.typeahead.next_is_mapped() && std::mem::take(&mut editor.modal.reselect_after_mapping);
    if let Some(visual) = editor.visual.as_mut() {
        visual.select |= was_selecting || mapping_ended;
    } else if mapping_ended {
        // The selection may be gone with its buffer.
        let _ = visual::reselect(editor, true);
    }
    settle(editor);
    outcome.or_else(|error| editor.report(error))
}

/// What follows every command.
fn settle(editor: &mut Editor) {
    editor.clamp_cursor();
    windows::keep_current_visible(editor);
    folds::close_others(editor);
    let window = editor.window_mut();
    // A jump that went nowhere leaves the `'` mark as it was.
    if let Some(older) = window.older_context_mark.take().filter(|older| older.line > 0)
        && (window.context_mark == window.cursor || window.context_mark.line == 0)
    {
        window.context_mark = older;
    }
    if !editor.modal.batch {
        scroll::show_cursor(editor);
        diff::bind_windows(editor);
    }
    editor.close_moved_popups();
    editor.notice_mode();
}

/// Runs commands until the typeahead is used up. One that is not complete ends as if by Escape.
pub fn run_typeahead(editor: &mut Editor) -> Result {
    if editor.typeahead.scripted >= editor.get(opt::MAXMAPDEPTH).min(200) {
        bail!(192, "Recursive use of :normal too deep");
    }
    let outer = (std::mem::take(&mut editor.mode), editor.modal.resume_insert.take());
    editor.typeahead.scripted += 1;
    editor.clamp_cursor();
    let mut outcome = Ok(());
    while outcome.is_ok() && !editor.typeahead.is_empty() {
        outcome = step(editor).and_then(|()| interrupt::check());
    }
    editor.typeahead.scripted -= 1;
    // A `:startinsert` among the keys is for the user, once they are done.
    let asked = editor.modal.resume_insert.filter(|_| !std::mem::take(&mut editor.modal.owes_command));
    (editor.mode, editor.modal.resume_insert, editor.modal.register) = (outer.0, asked.or(outer.1), None);
    editor.modal.executing =
        editor.modal.executing.filter(|_| editor.typeahead.scripted > 0 || editor.typeahead.next_is_mapped());
    outcome
}

/// `:normal`: runs keys with all other typeahead set aside.
pub fn run_keys(editor: &mut Editor, keys: &[Key], source: Source) -> Result {
    let (pending, last) = (std::mem::take(&mut editor.typeahead.pending), editor.typeahead.last);
    editor.typeahead.push_back(keys, source);
    editor.typeahead.in_normal_command += 1;
    let overwrote = std::mem::replace(&mut editor.messages.overwrites, true);
    let outcome = editor.under(Context::NORMAL_KEYS, run_typeahead);
    editor.typeahead.in_normal_command -= 1;
    editor.messages.overwrites = overwrote;
    (editor.typeahead.pending, editor.typeahead.last) = (pending, last);
    outcome
}
