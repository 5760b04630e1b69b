//! Running commands one after another, for the user or for a script.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::terminal;
use crate::action::display::{binding, folds};
use crate::action::edit::visual;
use crate::action::navigation::scroll;
use crate::action::workspace::windows;
use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::command::insert;
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::SelectAgain;
use crate::state::opt;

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
        editor.update_folds();
        folds::fit_cursor(editor);
        editor.close_moved_popups();
        editor.notice_changes(Event::CursorMoved, Event::TextChanged)?;
    }
    if editor.typeahead.is_empty() {
        visual::offer_selection(editor)?;
        editor.registers.executing = None;
    }
    step(editor)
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
        editor.modal.suspended.get_or_insert_default();
    }
    if is_insert_due(editor) && resumes(editor) {
        return insert::resume(editor);
    }

    if !editor.typeahead.next_is_mapped() {
        editor.registers.executing = None;
    }
    if !editor.typeahead.is_replaying() {
        let pending = &mut editor.modal.pending;
        (pending.previous_count, pending.count, pending.register) = (pending.count, 0, None);
    }
    let was_selecting =
        editor.modal.select_again.take_if(|when| *when == SelectAgain::AfterCommand).is_some();
    let first = editor.key_or_hold(Event::CursorHold);
    let outcome = if terminal::takes_normal_key(editor, first) { Ok(()) } else { super::run(editor, first) };
    editor.modal.pending.shown.clear();
    let mapping_ended = !editor.typeahead.next_is_mapped()
        && editor.state.modal.select_again.take_if(|when| *when == SelectAgain::AfterMapping).is_some();
    if let Some(visual) = editor.visual.as_mut() {
        visual.select |= was_selecting || mapping_ended;
    } else if mapping_ended {
        // The selection may be gone with its buffer.
        let _ = visual::reselect(editor, true);
    }
    settle(editor);
    outcome.or_else(|error| editor.report(error))
}

/// Whether Insert mode is to go on. After CTRL-O it is not, but will be when this is asked next.
fn is_insert_due(editor: &mut Editor) -> bool {
    editor.modal.suspended.as_mut().is_some_and(|suspended| !std::mem::take(&mut suspended.owes_command))
}

/// What follows every command.
fn settle(editor: &mut Editor) {
    editor.clamp_cursor();
    editor.update_folds();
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
        binding::follow_current(editor);
    }
    editor.close_moved_popups();
    editor.notice_mode();
}

/// Runs commands until the typeahead is used up. One that is not complete ends as if by Escape.
pub fn run_typeahead(editor: &mut Editor) -> Result {
    if editor.typeahead.scripted >= editor.get(opt::MAXMAPDEPTH).min(200) {
        bail!(192, "Recursive use of :normal too deep");
    }
    let outer = (std::mem::take(&mut editor.mode), editor.modal.suspended.take());
    editor.typeahead.scripted += 1;
    editor.clamp_cursor();
    let mut outcome = Ok(());
    while outcome.is_ok() && !editor.typeahead.is_empty() {
        outcome = step(editor).and_then(|()| interrupt::check());
    }
    editor.typeahead.scripted -= 1;
    // A `:startinsert` among the keys is for the user, once they are done.
    let asked = editor.modal.suspended.filter(|suspended| !suspended.owes_command);
    (editor.mode, editor.modal.suspended, editor.modal.pending.register) = (outer.0, asked.or(outer.1), None);
    editor.registers.executing = editor
        .registers
        .executing
        .filter(|_| editor.typeahead.scripted > 0 || editor.typeahead.next_is_mapped());
    outcome
}
