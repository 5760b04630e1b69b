//! Keeping the undo tree of a buffer in a file.

use std::fs::File;
use std::io::BufReader;

use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Error, Result, bail, err};
use crate::editor::Editor;
use crate::engine::disk::stored::undo_file::{self, Refusal};
use crate::engine::disk::stored::vim_undo;
use crate::os::{file, path};
use crate::state::{State, opt};

/// Ours is not Vim's, so neither editor writes over the other's.
const ENDING: &str = ".vigrid-undo";

/// The names for a file in the folders of 'undodir' that exist, with an ending for its own folder and another
/// for the others.
fn names(state: &State, full: &[u8], [beside, apart]: [&str; 2]) -> Vec<Vec<u8>> {
    let name = |folder: Vec<u8>| match &folder[..] {
        b"." => Some(cat!(path::head(full), "/.", path::tail(full), beside)),
        _ => path::is_folder(&folder).then(|| path::join(&folder, &cat!(full.replace("/", "%"), apart))),
    };
    state
        .get(opt::UNDODIR)
        .split(',')
        .map(|folder| super::expand::variables(folder.as_bytes()))
        .filter_map(name)
        .collect()
}

/// The undo file for a file, in the first folder of 'undodir' that exists.
pub fn name_for(state: &State, file: &[u8]) -> Option<Vec<u8>> {
    let full = path::full(Some(file).filter(|file| !file.is_empty())?);
    names(state, &full, [ENDING; 2]).into_iter().next()
}

/// The current buffer's undo file, if 'undofile' is on.
pub fn automatic(state: &State) -> Option<Vec<u8>> {
    state.get(opt::UNDOFILE).then(|| name_for(state, &state.buffer().file.path)).flatten()
}

/// For a file that is about to be encrypted.
pub fn remove_readable(state: &State, file: &[u8]) {
    let own = names(state, file, [ENDING; 2]).into_iter().map(|name| path::to_path(&name));
    own.filter(|name| undo_file::is_readable(&file::start(name)))
        .for_each(|name| drop(std::fs::remove_file(name)));
}

pub fn write(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let (target, key) = (path::to_path(name), editor.get(opt::KEY));
    if !force && target.is_file() && !undo_file::is_ours(&file::start(&target)) {
        bail!(829, "Will not overwrite, this is not an undo file: {}", name.as_bstr());
    }
    editor.close_undo_step();
    let written = file::replace_private(&target, |out| {
        undo_file::write(out, &editor.buffer().undo, editor.text(), key.as_bytes())
    });
    written.map_err(|_| err!(828, "Cannot open undo file for writing").about(name))
}

/// Reads one of ours or of Vim's. `None` if it cannot be opened.
fn take(editor: &mut Editor, name: &[u8]) -> Option<std::result::Result<(), Refusal>> {
    let (target, key) = (Some(path::to_path(name)).filter(|target| target.is_file())?, editor.get(opt::KEY));
    editor.trace(1, |_| cat!("Reading undo file: ", name));
    let tree = if file::start(&target).starts_with(vim_undo::MAGIC) {
        vim_undo::read(&std::fs::read(target).ok()?, editor.text(), key.as_bytes())
    } else {
        undo_file::read(&mut BufReader::new(File::open(target).ok()?), editor.text(), key.as_bytes())
    };
    Some(tree.map(|tree| {
        editor.buffer_mut().undo = tree;
        editor.trace(1, |_| cat!("Finished reading undo file ", name))
    }))
}

fn error(refusal: Refusal, name: &[u8]) -> Error {
    match refusal {
        Refusal::NotOurs => err!(823, "Not an undo file"),
        Refusal::Incompatible => err!(824, "Incompatible undo file"),
        Refusal::Corrupt(part) => err!(825, "Corrupted undo file ({part})"),
        Refusal::Damaged | Refusal::Outdated => err!(825, "Corrupted undo file"),
        Refusal::Undecipherable => err!(826, "Undo file decryption failed"),
        Refusal::Encrypted => err!(832, "Non-encrypted file has encrypted undo file"),
    }
    .about(name)
}

/// `:rundo`
pub fn read(editor: &mut Editor, name: &[u8]) -> Result {
    match take(editor, name).ok_or_else(|| err!(822, "Cannot open undo file for reading").about(name))? {
        Err(Refusal::Outdated) => editor.warn("File contents changed, cannot use undo info"),
        outcome => outcome.map_err(|refusal| error(refusal, name))?,
    }
    Ok(())
}

/// For a file that has just been read. Ours is set aside if it is damaged. Vim's is read if ours is not for
/// this text, and is always left as it is.
pub fn read_automatic(editor: &mut Editor) -> Result {
    let Some(own) = automatic(editor).filter(|_| !editor.buffer().file.read_failed) else { return Ok(()) };
    match take(editor, &own) {
        Some(Ok(())) => return Ok(()),
        None | Some(Err(Refusal::Outdated)) => {}
        Some(Err(refusal)) => {
            if matches!(refusal, Refusal::NotOurs | Refusal::Damaged) {
                let _ = std::fs::rename(path::to_path(&own), path::to_path(&cat!(own, ".damaged")));
            }
            return Err(error(refusal, &own));
        }
    }
    let full = &editor.buffer().file.path;
    let real = path::to_path(full).canonicalize().map_or_else(|_| full.clone(), |real| path::to_bytes(&real));
    match names(editor, &real, [".un~", ""]).into_iter().find_map(|name| Some((take(editor, &name)?, name))) {
        None | Some((Ok(()) | Err(Refusal::Outdated), _)) => Ok(()),
        Some((Err(refusal), name)) => Err(error(refusal, &name)),
    }
}
