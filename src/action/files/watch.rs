//! Noticing that a file was changed by another program.

use super::{FileOptions, quoted, read};
use crate::action::dialog;
use crate::base::error::{Result, err};
use crate::base::id::BufferId;
use crate::editor::{Editor, Trigger};
use crate::os::file::Stamp;
use crate::os::path;
use crate::state::events::Event;
use crate::state::opt;

/// Looks at the files of the buffers that are in a window.
pub fn check_shown(ed: &mut Editor) -> Result {
    let shown: Vec<BufferId> = ed.all_windows().map(|window| ed.windows[window].buffer).collect();
    shown.into_iter().try_for_each(|id| check(ed, id))
}

/// Tells of a change once, and offers to load the file again.
pub fn check(ed: &mut Editor, id: BufferId) -> Result {
    let Some(buffer) =
        ed.buffers.get(id).filter(|buffer| buffer.loaded && buffer.options.get(opt::BUFTYPE).is_empty())
    else {
        return Ok(());
    };
    let (file, modified, name) = (&buffer.file, buffer.is_modified(), quoted(&buffer.name));
    let now = Stamp::of(&path::to_path(&file.path));
    if now == file.stamp || file.reported == Some(now) || file.not_edited {
        return Ok(());
    }
    let (reason, message) = match (file.stamp, now) {
        (_, None) => ("deleted", format!("File {name} no longer available")),
        (None, _) => ("changed", format!("W13: Warning: File {name} has been created after editing started")),
        _ if modified => (
            "conflict",
            format!("W12: Warning: File {name} has changed and the buffer was changed in Vim as well"),
        ),
        (Some(old), Some(now)) if old.modified == now.modified && old.size == now.size => {
            ("mode", format!("W16: Warning: Mode of file {name} has changed since editing started"))
        }
        _ => ("changed", format!("W11: Warning: File {name} has changed since editing started")),
    };
    let reads_itself = now.is_some() && !modified && ed.get_for(buffer, opt::AUTOREAD);
    ed.buffers[id].file.reported = Some(now);
    let reloads = reads_itself || ask(ed, id, reason, &message)?;
    if reloads && ed.buffers.get(id).is_some() {
        ed.in_buffer(id, |ed| read::load(ed, &FileOptions::default(), true))?;
    }
    ed.fire_about(Event::FileChangedShellPost, id, b"").map(drop)
}

/// Whether to load the file again, in the opinion of an autocommand or else of the user.
fn ask(ed: &mut Editor, id: BufferId, reason: &str, message: &str) -> Result<bool> {
    ed.script.set_vim("fcs_reason", reason);
    ed.script.set_vim("fcs_choice", "");
    if ed.trigger(Trigger::new(Event::FileChangedShell, id))? {
        match ed.script.get_vim("fcs_choice").to_str()?.bytes() {
            b"ask" => {}
            choice => return Ok(matches!(choice, b"reload" | b"edit") && reason != "deleted"),
        }
    }
    if reason == "deleted" {
        return ed.report(err!(211, "{message}")).map(|()| false);
    }
    Ok(dialog::choose(ed, "File changed", message, &["&OK", "&Load File"], 0) == Some(1))
}
