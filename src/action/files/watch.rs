//! Noticing that a file was changed by another program.

use super::{FileOptions, quoted, read};
use crate::action::asking::dialog;
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::editor::{Editor, Trigger};
use crate::engine::disk::file_format::{BadBytes, LineEnd};
use crate::os::file::Stamp;
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::{Context, Scoped, opt};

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
        (Some(old), Some(now)) if old.read_only == now.read_only && file.has_same_bytes(now) => {
            ("time", String::new())
        }
        (_, Some(now)) if file.has_same_bytes(now) => {
            ("mode", format!("W16: Warning: Mode of file {name} has changed since editing started"))
        }
        _ if modified => (
            "conflict",
            format!("W12: Warning: File {name} has changed and the buffer was changed in Vim as well"),
        ),
        _ => ("changed", format!("W11: Warning: File {name} has changed since editing started")),
    };
    let reads_itself = now.is_some() && !modified && ed.get_for(buffer, opt::AUTOREAD);
    ed.buffers[id].file.reported = Some(now);
    let answer = if reads_itself { Answer::LoadWithOptions } else { ask(ed, id, reason, &message)? };
    if answer != Answer::Keep && ed.buffers.get(id).is_some() {
        ed.in_buffer(id, |ed| {
            let same_form = FileOptions {
                line_end: LineEnd::named(&ed.get(opt::FILEFORMAT)),
                encoding: Some(ed.get(opt::FILEENCODING).to_string())
                    .filter(|name| !matches!(&**name, "" | "utf-8")),
                bad_bytes: Some(BadBytes::Keep),
                ..FileOptions::default()
            };
            read::load(ed, &if answer == Answer::Load { same_form } else { FileOptions::default() }, true)
        })?;
    }
    ed.fire_about(Event::FileChangedShellPost, id, b"").map(drop)
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Keep,
    Load,
    /// The line ends and the encoding are detected again.
    LoadWithOptions,
}

/// What an autocommand wants, or else the user. A new time alone is no reason to ask.
fn ask(ed: &mut Editor, id: BufferId, reason: &str, message: &str) -> Result<Answer> {
    ed.script.set_vim("fcs_reason", reason);
    ed.script.set_vim("fcs_choice", "");
    let has_run =
        ed.under(Context::ALL_BUFFERS_LOCK, |ed| ed.trigger(Trigger::new(Event::FileChangedShell, id)));
    if has_run? {
        if ed.buffers.get(id).is_none() {
            bail!(246, "FileChangedShell autocommand deleted buffer");
        }
        match ed.script.get_vim("fcs_choice").to_str()?.bytes() {
            b"ask" => {}
            b"reload" if reason != "deleted" => return Ok(Answer::Load),
            b"edit" if reason != "deleted" => return Ok(Answer::LoadWithOptions),
            _ => return Ok(Answer::Keep),
        }
    }
    let buttons = ["&OK", "&Load File", "Load File &and Options"];
    match reason {
        "time" => Ok(Answer::Keep),
        "deleted" => ed.report(err!(211, "{message}")).map(|()| Answer::Keep),
        _ => Ok([Answer::Keep, Answer::Load, Answer::LoadWithOptions]
            [dialog::choose(ed, "File changed", message, &buttons, 0).unwrap_or(0)]),
    }
}
