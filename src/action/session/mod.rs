//! What outlasts a run of the editor, and ending one. This file writes the scripts that restore a state:
//! the settings, one window's view, or a whole session.

pub mod quit;
pub mod recovery;
mod settings;
pub mod swap_files;
mod view;
pub mod viminfo;
mod workspace;

use crate::action::files::modifiers::escape_name;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::os::file::save;
use crate::os::path;
use crate::state::opt;

const HEADER: &str = "\" vigrid session 1";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Settings,
    /// With `edits`, the script also opens the window's file.
    View {
        edits: bool,
    },
    Session,
}

struct Script<'a> {
    ed: &'a Editor,
    /// 'sessionoptions' or 'viewoptions'.
    parts: String,
    /// File names below this folder are written relative to it.
    folder: Option<Vec<u8>>,
    text: Vec<u8>,
}

impl Script<'_> {
    fn wants(&self, part: &str) -> bool {
        self.parts.split(',').any(|wanted| wanted == part)
    }

    fn line(&mut self, line: impl AsRef<[u8]>) {
        self.text.extend(line.as_ref());
        self.text.push(b'\n');
    }

    fn with_file(&mut self, command: &str, name: &[u8]) {
        let relative = self.folder.as_deref().and_then(|folder| path::below(name, folder));
        let argument = match relative.filter(|name| !name.is_empty()) {
            Some(name) if name.starts_with(b"~") => [b"./", &escape_name(name)[..]].concat(),
            Some(name) => escape_name(name),
            None => escape_name(name),
        };
        if argument.contains(&b'\n') {
            self.line([format!("execute '{command}' ").into_bytes(), quoted(&argument)].concat());
        } else {
            self.line([command.as_bytes(), b" ", &argument].concat());
        }
    }
}

/// A string constant that fits on one line.
fn quoted(text: &[u8]) -> Vec<u8> {
    let escaped = text.iter().flat_map(|&byte| match byte {
        b'"' | b'\\' => vec![b'\\', byte],
        ..b' ' => format!("\\x{byte:02x}").into_bytes(),
        _ => vec![byte],
    });
    [b'"'].into_iter().chain(escaped).chain([b'"']).collect()
}

pub fn write(ed: &mut Editor, kind: Kind, name: &[u8], force: bool) -> Result {
    if !force && path::exists(name) {
        bail!(189, "\"{}\" exists (add ! to override)", String::from_utf8_lossy(name));
    }
    let full = path::full(name);
    let parts = ed.get(if kind == Kind::Session { opt::SESSIONOPTIONS } else { opt::VIEWOPTIONS });
    let mut script = Script { ed, parts: parts.to_string(), folder: None, text: Vec::new() };
    script.line(HEADER);
    match kind {
        Kind::Settings => script.global_settings(false),
        Kind::View { edits } => script.lone_view(edits),
        Kind::Session => script.session(path::head(&full)),
    }
    script.line("\" vim: set ft=vim :");
    let text = script.text;
    save::save(&path::to_path(name), &Default::default(), &mut |out| out.write_all(&text))
        .map_err(|_| err!(190, "Cannot open \"{}\" for writing", String::from_utf8_lossy(name)))?;
    if kind == Kind::Session {
        ed.script.set_vim("this_session", full);
    }
    Ok(())
}
