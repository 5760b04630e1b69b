//! Leaving buffers without losing their changes or their jobs.

use std::time::{Duration, Instant};

use crate::action::asking::dialog;
use crate::action::files::picking;
use crate::action::files::{quoted, write};
pub use crate::action::naming::buffer_list::disposal::{Disposal, announce_last_window, carry_out, dispose};
use crate::base::error::{Error, Result, bail};
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::protocol::BrowseFor;
use crate::screen::buffer_label;
use crate::state::opt;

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
        check_stopped(ed, id, number)?;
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
            let name = picking::browse(ed, BrowseFor::Save, "Save As", b"")?.ok_or_else(Error::reported)?;
            ed.in_buffer(id, |ed| write::write(ed, write::Write { name, ..Default::default() }))?;
        } else {
            write::save(ed, id, false)?;
        }
    }
    Ok(())
}

/// Fails unless the buffer's job has ended, or may be and is stopped. `number` is that of the
/// error that a buffer with changes would give.
fn check_stopped(ed: &mut Editor, id: BufferId, number: u16) -> Result {
    let Some(terminal) = ed.buffers[id].terminal.as_ref().filter(|_| ed.buffers[id].has_running_job()) else {
        return Ok(());
    };
    let (mut signal, name) = (terminal.kill.clone(), quoted(&ed.buffers[id].name));
    if signal.is_empty() && dialog::is_wanted(ed) {
        if dialog::choose(ed, "Running job", &format!("Kill job in {name}?"), &["&Yes", "&No"], 0) != Some(0)
        {
            return Err(Error::reported());
        }
        signal = "kill".into();
    }
    if let Some(job) =
        ed.terminal_job(id).filter(|job| job.child.as_ref().is_some_and(|child| child.signal(&signal)))
    {
        ed.wait_until(Some(Instant::now() + Duration::from_secs(1)), |_| job.status() != "run");
    }
    match number {
        _ if !ed.buffers.get(id).is_some_and(|buffer| buffer.has_running_job()) => Ok(()),
        162 => bail!(947, "Job still running in buffer {name}"),
        _ => bail!(948, "Job still running (add ! to end the job)"),
    }
}
