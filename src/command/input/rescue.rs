//! Ending when the terminal or the display has gone, with nobody left to ask.

use std::io::Write;

use crate::action::files::{FileOptions, secrets, write};
use crate::action::session::quit;
use crate::editor::Editor;
use crate::engine::disk::file_format;
use crate::os::{file, path};
use crate::protocol::FrontEndKind;

/// Leaves the recovery journals, keeps the changes of each buffer that has none in a new file, and exits.
pub fn end_without_user(ed: &mut Editor) -> ! {
    ed.update_journals();
    ed.journals.flush();
    ed.workspace.dying = true;
    let is_interactive = ed.front_end.kind() != FrontEndKind::Pipe;
    let changed: Vec<_> = ed
        .buffers
        .iter()
        .filter(|buffer| is_interactive && buffer.has_unsaved_changes())
        .filter(|buffer| !ed.journals.protects(buffer.id))
        .map(|buffer| buffer.id)
        .collect();
    let kept: Vec<Vec<u8>> = changed.into_iter().filter_map(|id| ed.in_buffer(id, keep_text)).collect();
    for name in kept {
        let _ = writeln!(
            std::io::stderr(),
            "vigrid: unsaved text was kept in {}",
            String::from_utf8_lossy(&name)
        );
    }
    ed.script.set_vim("dying", i64::from(is_interactive));
    quit::exit(ed, 1)
}

/// Beside the buffer's file, or else in the home folder. Only the user can read it.
fn keep_text(ed: &mut Editor) -> Option<Vec<u8>> {
    let own = &ed.buffer().file.path;
    let at_home = path::join(&path::home(), if own.is_empty() { b"unnamed" } else { path::tail(own) });
    let bases = [own, &at_home].into_iter().filter(|base| !base.is_empty());
    let mut names = bases
        .flat_map(|base| (1..100).map(move |number| [base, format!(".{number}.save").as_bytes()].concat()));
    let (name, created) =
        names.find_map(|name| Some((name.clone(), file::create_private(&path::to_path(&name)).ok()?)))?;
    let format = file_format::Format {
        encoding: String::new(),
        ..write::format(ed, &FileOptions::default(), ed.text().all())
    };
    let mut out = std::io::BufWriter::new(created);
    secrets::write_lines(ed, ed.text().all(), &format, &mut out).and_then(|_| out.flush()).ok().map(|()| name)
}
