//! Finding the journals that a dead editor has left, and getting their text back.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::action::buffers::editing;
use crate::action::desktop::dialog;
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::editor::journal::{self as journals, ENDING};
use crate::engine::stored::journal;
use crate::os::path;
use crate::state::events::Event;
use crate::state::opt;

pub struct Found {
    pub journal: PathBuf,
    /// Empty for a buffer with no name.
    pub file: Vec<u8>,
    pub process: usize,
    pub is_in_use: bool,
    pub has_text: bool,
}

pub fn inspect(journal: PathBuf) -> Option<Found> {
    let file = File::open(&journal).ok()?;
    let (is_in_use, mut input) = (file.try_lock_shared().is_err(), BufReader::new(file));
    let head = journal::read_head(&mut input)?;
    Some(Found {
        journal,
        file: head.file,
        process: head.process,
        is_in_use,
        has_text: !input.fill_buf().ok()?.is_empty(),
    })
}

/// The journals of other editors for a file, or for all files, newest first. One whose editor has
/// gone and left nothing to recover is removed.
pub fn find(editor: &Editor, file: Option<&[u8]>) -> Vec<Found> {
    let start = file.map(journals::name_start).unwrap_or_default();
    let entries = journals::folder(editor, file.unwrap_or_default())
        .and_then(|folder| folder.read_dir().ok())
        .into_iter()
        .flatten()
        .flatten();
    let fits =
        |name: &str| name.starts_with(&start) && name.ends_with(ENDING) && !name.contains(&path::run_name());
    let mut found: Vec<_> = entries
        .filter(|entry| entry.file_name().to_str().is_some_and(fits))
        .filter_map(|entry| inspect(entry.path()))
        .collect();
    found.retain(|own| own.is_in_use || own.has_text || std::fs::remove_file(&own.journal).is_err());
    found.sort_by_cached_key(|own| {
        std::cmp::Reverse(own.journal.metadata().and_then(|facts| facts.modified()).ok())
    });
    found
}

/// Those that have text to recover.
pub fn left_behind(editor: &Editor, file: Option<&[u8]>) -> Vec<Found> {
    find(editor, file).into_iter().filter(|found| found.has_text && !found.is_in_use).collect()
}

/// Warns if the file that was just read is open elsewhere, and offers what a crash has left of it.
pub fn check(editor: &mut Editor) -> Result {
    let (file, name) = (editor.buffer().file.path.clone(), super::quoted(&editor.buffer().name));
    if editor.get(opt::UPDATECOUNT) == 0
        || !editor.get(opt::SWAPFILE)
        || editor.has_flag(opt::SHORTMESS, 'A')
        || editor.workspace.recovering
    {
        return Ok(());
    }
    let (found, vims) = (
        find(editor, Some(&file)).into_iter().max_by_key(|found| !found.is_in_use),
        cat!(path::head(&file), "/.", path::tail(&file), ".swp"),
    );
    let (marker, question, buttons) = match &found {
        Some(found) if found.is_in_use => (
            path::to_bytes(&found.journal),
            format!("{name} is open in another vigrid (process {}).", found.process),
            3,
        ),
        Some(found) => {
            (path::to_bytes(&found.journal), format!("{name} has changes that were never saved."), 5)
        }
        None if path::exists(&vims) => {
            (vims, format!("{name} is open in Vim, or Vim has left a swap file for it."), 3)
        }
        None => return Ok(()),
    };
    editor.script.set_vim("swapname", marker);
    editor.script.set_vim("swapchoice", "");
    editor.fire(Event::SwapExists)?;
    let mut choice = editor.script.swap_vim("swapchoice", "").to_str()?.first().copied();
    // A buffer that a script loads out of sight asks nothing, and is kept from being written.
    if choice.is_none() && !editor.modal.batch && editor.home_tab(editor.current).is_some() {
        let labels = ["&Open Read-Only", "&Edit anyway", "&Quit", "&Recover", "&Delete the changes"];
        let default = if buttons > 3 { 3 } else { 0 };
        choice = dialog::choose(
            editor,
            "Recovery",
            &format!("E325: ATTENTION\n{question}"),
            &labels[..buttons],
            default,
        )
        .map(|index| b"oeqrd"[index]);
    }
    match (choice, found.filter(|found| !found.is_in_use)) {
        (Some(b'e'), _) => {}
        (Some(b'r'), Some(found)) => restore(editor, &found.journal)?,
        (Some(b'd'), Some(found)) => std::fs::remove_file(found.journal)
            .map_err(|error| err!(0, "Cannot delete the journal: {error}"))?,
        (Some(b'q' | b'a'), _) => {
            let is_starting =
                !editor.script.get_vim("vim_did_enter").is_truthy() && editor.script.nesting == 0;
            return editor.run_line(if is_starting && editor.buffers.iter().count() == 1 {
                b"quit"
            } else {
                b"bdelete"
            });
        }
        _ => editor.set(opt::READONLY, true),
    }
    Ok(())
}

/// Puts a journal's text in the current buffer, as a change that `u` takes back.
fn restore(editor: &mut Editor, journal: &Path) -> Result {
    let contents = File::open(journal).ok().and_then(|file| journal::read(&mut BufReader::new(file)));
    let Some((text, cursor)) = contents.and_then(|contents| Some((contents.text?, contents.cursor))) else {
        bail!(307, "{} has no text that can be recovered", journal.display());
    };
    let count = editor.last_line();
    editor.close_undo_step();
    editor.replace_lines(1, count, text)?;
    let cursor = editor.clamped(cursor);
    editor.set_cursor(cursor);
    // The old journal goes only once ours has the same text.
    editor.update_journals();
    editor.journals.flush();
    if editor.journals.of(editor.buffer().id).is_some_and(Path::exists) {
        let _ = std::fs::remove_file(journal);
    }
    editor.status("Recovery completed. Check the text and write it, or undo to see the file as it is.");
    Ok(())
}

/// `:recover`, of a file or of a journal. With no name, of the current buffer.
pub fn recover(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let file = if name.is_empty() { editor.buffer().file.path.clone() } else { path::full(name) };
    let named = name.ends_with(ENDING.as_bytes()).then(|| inspect(path::to_path(name))).flatten();
    let found = named.or_else(|| left_behind(editor, Some(&file)).into_iter().next());
    let found = found.ok_or_else(|| {
        err!(305, "No swap file found for {}", crate::screen::buffer_label(editor.buffer()).as_bstr())
    })?;
    if editor.buffer().is_modified() || found.file != editor.buffer().file.path {
        let outer = std::mem::replace(&mut editor.workspace.recovering, true);
        let edited = editing::edit_file(
            editor,
            &path::shorten(&found.file),
            &editing::Edit { force, ..Default::default() },
        );
        editor.workspace.recovering = outer;
        edited?;
    }
    restore(editor, &found.journal)
}

/// A line for each journal that has text to recover.
pub fn listing(editor: &Editor) -> Vec<String> {
    let describe = |found: Found| {
        format!(
            "{}  {}",
            if found.file.is_empty() { "[No Name]".into() } else { found.file.to_str_lossy() },
            found.journal.display()
        )
    };
    left_behind(editor, None).into_iter().map(describe).collect()
}
