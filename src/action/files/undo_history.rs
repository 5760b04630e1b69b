//! Keeping the undo tree of a buffer in a file.

use std::fs::File;
use std::io::BufReader;

use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::stored::undo_file::{self, Refusal};
use crate::os::{file, path};
use crate::state::{State, opt};

/// The undo file for a file, in the first folder of 'undodir' that exists. Its ending is not
/// Vim's, so neither editor touches the other's.
pub fn name_for(state: &State, file: &[u8]) -> Option<Vec<u8>> {
    let full = path::full(Some(file).filter(|file| !file.is_empty())?);
    state.get(opt::UNDODIR).split(',').map(|folder| super::expand::variables(folder.as_bytes())).find_map(
        |folder| match &folder[..] {
            b"." => Some(cat!(path::head(&full), "/.", path::tail(&full), ".vigrid-undo")),
            _ => path::is_folder(&folder)
                .then(|| path::join(&folder, &cat!(full.replace("/", "%"), ".vigrid-undo"))),
        },
    )
}

pub fn write(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let target = path::to_path(name);
    if !force && File::open(&target).is_ok_and(|old| !undo_file::is_ours(&mut BufReader::new(old))) {
        bail!(829, "Will not overwrite, this is not an undo file: {}", name.as_bstr());
    }
    editor.close_undo_step();
    let written =
        file::replace_private(&target, |out| undo_file::write(out, &editor.buffer().undo, editor.text()));
    written.map_err(|_| err!(828, "Cannot open undo file for writing").about(name))
}

/// A file that was not asked for by name may be missing or outdated, and is set aside if damaged.
pub fn read(editor: &mut Editor, name: &[u8], is_named: bool) -> Result {
    let Ok(file) = File::open(path::to_path(name)) else {
        return if is_named {
            Err(err!(822, "Cannot open undo file for reading").about(name))
        } else {
            Ok(())
        };
    };
    match undo_file::read(&mut BufReader::new(file), editor.text()) {
        Ok(tree) => editor.buffer_mut().undo = tree,
        Err(Refusal::Outdated) if is_named => editor.warn("File contents changed, cannot use undo info"),
        Err(Refusal::Outdated) => {}
        Err(refusal) => {
            if !is_named {
                let _ = std::fs::rename(path::to_path(name), path::to_path(&cat!(name, ".damaged")));
            }
            return Err(if refusal == Refusal::NotOurs {
                err!(823, "Not an undo file")
            } else {
                err!(825, "Corrupted undo file")
            }
            .about(name));
        }
    }
    Ok(())
}

/// The current buffer's undo file, if 'undofile' is on.
pub fn automatic(state: &State) -> Option<Vec<u8>> {
    state.get(opt::UNDOFILE).then(|| name_for(state, &state.buffer().file.path)).flatten()
}
