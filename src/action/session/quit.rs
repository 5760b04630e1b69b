//! Quitting a window, and ending the editor.

use crate::action::asking::dialog;
use crate::action::session::viminfo;
use crate::action::workspace::buffers::closing::{self, Disposal};
use crate::action::workspace::buffers::editing::check_not_locked;
use crate::action::workspace::windows::close;
use crate::action::workspace::windows::deleting;
use crate::base::bytes::plural;
use crate::base::error::{Error, Result, bail};
use crate::base::id::WindowId;
use crate::editor::Editor;
use crate::protocol::Request;
use crate::state::autocommands::events::Event;
use crate::state::{Context, Scoped, opt};

/// Whether quitting the window ends the editor. Help and preview windows do not keep it running.
fn is_last(ed: &Editor, window: WindowId) -> bool {
    let is_aside = |id: WindowId| {
        ed.windows[id].options.get(opt::PREVIEWWINDOW)
            || &*ed.buffers[ed.windows[id].buffer].options.get(opt::BUFTYPE) == "help"
    };
    ed.tabs.len() == 1
        && ed.tab().windows().into_iter().all(|other| other == window || is_aside(other) && !is_aside(window))
}

/// `:quit`
pub fn quit(ed: &mut Editor, window: WindowId, force: bool) -> Result {
    check_not_locked(ed)?;
    ed.fire_about(Event::QuitPre, ed.windows[window].buffer, b"")?;
    if ed.windows.get(window).is_some() && is_last(ed, window) {
        ed.fire(Event::ExitPre)?;
    }
    let Some(buffer) = ed.windows.get(window).map(|window| window.buffer) else { return Ok(()) };
    closing::check_can_leave(ed, buffer, force, false)?;
    if ed.windows.get(window).is_none() {
        return Ok(());
    }
    if ed.tab_of(window).is_none() || !is_last(ed, window) {
        let disposal = closing::disposal_on_leaving(ed, buffer, false);
        return close::remove(ed, window, if force { disposal.max(Disposal::Unload) } else { disposal });
    }
    if force {
        // Only this buffer's changes are given up. Hidden ones still stop the exit.
        let modified = ed.buffer().is_modified();
        ed.set(opt::MODIFIED, false);
        let checked = deleting::check_all_saved(ed);
        ed.buffers
            .get_mut(buffer)
            .into_iter()
            .for_each(|buffer| buffer.options.set(opt::MODIFIED, modified && checked.is_err()));
        checked?;
    } else {
        check_arguments_seen(ed)?;
        deleting::check_all_saved(ed)?;
    }
    exit(ed, 0)
}

fn check_arguments_seen(ed: &mut Editor) -> Result {
    let left = ed.arguments().len().saturating_sub(ed.window().argument + 1);
    if left == 0 || std::mem::replace(&mut ed.workspace.saw_last_argument, true) {
        return Ok(());
    }
    let message = format!("{left} more file{} to edit", plural(left));
    match () {
        _ if !dialog::is_wanted(ed) => bail!(173, "{message}"),
        _ if dialog::choose(ed, "Question", &format!("{message}.  Quit anyway?"), &["&Yes", "&No"], 0)
            == Some(0) =>
        {
            Ok(())
        }
        _ => {
            ed.workspace.saw_last_argument = false;
            Err(Error::reported())
        }
    }
}

/// `:qall`
pub fn quit_all(ed: &mut Editor, force: bool) -> Result {
    check_not_locked(ed)?;
    ed.fire(Event::QuitPre)?;
    ed.fire(Event::ExitPre)?;
    if !force {
        deleting::check_all_saved(ed)?;
    }
    exit(ed, 0)
}

/// Ends the process, after the autocommands for that.
pub fn exit(ed: &mut Editor, status: i32) -> ! {
    let status = if ed.modal.batch && status == 0 {
        i32::from(ed.messages.history.iter().any(|message| message.1 == ed.group("ErrorMsg")))
    } else {
        status
    };
    if !std::mem::replace(&mut ed.workspace.exiting, true) {
        (ed.hooks.finish_scripts)(ed);
        ed.script.set_vim("exiting", i64::from(status));
        let shown = ed.buffers.iter().filter(|buffer| ed.windows_on(buffer.id).next().is_some());
        let mut events: Vec<_> = shown.map(|buffer| (Event::BufWinLeave, buffer.id)).collect();
        events.extend(
            ed.buffers.iter().filter(|buffer| buffer.loaded).map(|buffer| (Event::BufUnload, buffer.id)),
        );
        events.extend([Event::VimLeavePre, Event::VimLeave].map(|event| (event, ed.window().buffer)));
        for (event, buffer) in events {
            let remembered = if event == Event::VimLeave { viminfo::write_usual(ed) } else { Ok(()) };
            let blocks = Context::NO_AUTOCOMMANDS | Context::NO_NESTING;
            if let Err(error) = ed.free_of(blocks, |ed| ed.fire_about(event, buffer, b"")).and(remembered) {
                ed.report_uncaught(error);
            }
        }
        (ed.hooks.finish_languages)(ed);
    }
    ed.channels.stop_serving();
    ed.channels.stop_jobs();
    if !ed.workspace.dying {
        ed.journals.remove_all();
    }
    ed.front_end.request(Request::Exit(status));
    std::process::exit(status)
}
