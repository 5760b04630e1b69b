//! Finding the journals and spare copies that a dead editor has left, and getting their text back.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::action::buffers::closing::Disposal;
use crate::action::buffers::editing;
use crate::action::dialog;
use crate::action::files::read;
use crate::action::session::quit;
use crate::action::windows::deleting;
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, bail, err};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::stored::journal;
use crate::os::path;
use crate::os::save::spare;
use crate::state::events::Event;
use crate::state::journals::{self, ENDING};
use crate::state::{Context, Scoped, opt};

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

/// A file that bears on the one being opened.
enum Trace {
    /// The old text, from a write in place that was cut off.
    Spare(PathBuf),
    Journal(PathBuf),
    /// The journal or swap file of another editor, and what that means.
    Elsewhere(PathBuf, String),
}

impl Trace {
    fn file(&self) -> &Path {
        let (Trace::Spare(file) | Trace::Journal(file) | Trace::Elsewhere(file, _)) = self;
        file
    }

    fn meaning(&self, name: &str) -> String {
        match self {
            Trace::Spare(copy) => {
                format!(
                    "A write of {name} was cut off, so it may be damaged.\nIts old text is in {}",
                    copy.display()
                )
            }
            Trace::Journal(_) => format!("{name} has changes that were never saved."),
            Trace::Elsewhere(_, meaning) => format!("{name} {meaning}."),
        }
    }
}

/// Warns if the file that was just read is open elsewhere, and offers what a crash has left of it.
pub fn check(editor: &mut Editor) -> Result {
    let (id, file) = (editor.buffer().id, editor.buffer().file.path.clone());
    if editor.is_under(Context::RECOVERING) {
        return Ok(());
    }
    // This one tells of damage, so no setting hides it.
    if let Some(copy) = spare::left_behind(&path::to_path(&file)) {
        offer(editor, &Trace::Spare(copy))?;
    }
    if editor.buffer().id != id
        || editor.get(opt::UPDATECOUNT) == 0
        || !editor.get(opt::SWAPFILE)
        || editor.has_flag(opt::SHORTMESS, 'A')
    {
        return Ok(());
    }
    let vims = path::to_path(&cat!(path::head(&file), "/.", path::tail(&file), ".swp"));
    let trace = match find(editor, Some(&file)).into_iter().min_by_key(|found| found.is_in_use) {
        Some(found) if found.is_in_use => {
            Trace::Elsewhere(found.journal, format!("is open in another vigrid (process {})", found.process))
        }
        Some(found) => Trace::Journal(found.journal),
        None if vims.exists() => {
            Trace::Elsewhere(vims, "is open in Vim, or Vim has left a swap file for it".into())
        }
        None => return Ok(()),
    };
    offer(editor, &trace)
}

fn offer(editor: &mut Editor, trace: &Trace) -> Result {
    let (id, meaning) =
        (editor.buffer().id, trace.meaning(&crate::action::files::quoted(&editor.buffer().name)));
    let has_text = !matches!(trace, Trace::Elsewhere(..));
    editor.script.set_vim("swapname", path::to_bytes(trace.file()));
    editor.script.set_vim("swapchoice", "");
    editor.fire(Event::SwapExists)?;
    let mut choice = editor.script.swap_vim("swapchoice", "").to_str()?.first().copied();
    // A buffer that a script loads out of sight asks nothing, and is kept from being written.
    if choice.is_none() && !editor.modal.batch && editor.home_tab(editor.current).is_some() {
        let labels = ["&Open Read-Only", "&Edit anyway", "&Quit", "&Recover", "&Delete it"];
        let (buttons, default) = if has_text { (&labels[..], 3) } else { (&labels[..3], 0) };
        let picked =
            dialog::choose(editor, "Recovery", &format!("E325: ATTENTION\n{meaning}"), buttons, default);
        choice = picked.map(|index| b"oeqrd"[index]);
    } else if matches!(trace, Trace::Spare(_)) {
        editor.warn(meaning.replace('\n', " "));
    }
    match choice {
        _ if editor.buffer().id != id => {}
        Some(b'e') => {}
        Some(b'r') if has_text => restore(editor, trace)?,
        Some(b'd') if has_text => std::fs::remove_file(trace.file())
            .map_err(|error| err!(0, "Cannot delete {}: {error}", trace.file().display()))?,
        Some(b'q' | b'a') => {
            let is_starting =
                !editor.script.get_vim("vim_did_enter").is_truthy() && editor.script.nesting == 0;
            if is_starting && editor.buffers.iter().count() == 1 {
                quit::quit(editor, editor.current, false)?;
            } else {
                deleting::delete(editor, id, Disposal::Delete, false)?;
            }
        }
        _ => editor.set(opt::READONLY, true),
    }
    Ok(())
}

/// Puts the text that was left in the current buffer, as a change that `u` takes back.
fn restore(editor: &mut Editor, trace: &Trace) -> Result {
    let left = if let Trace::Spare(copy) = trace {
        let decoded = read::read_file(editor, &path::to_bytes(copy), &Default::default()).ok();
        decoded
            .inspect(|decoded| read::take_format(editor, decoded))
            .map(|decoded| (decoded.text, Pos::START))
    } else {
        let contents =
            File::open(trace.file()).ok().and_then(|file| journal::read(&mut BufReader::new(file)));
        contents.and_then(|contents| Some((contents.text?, contents.cursor)))
    };
    let Some((text, cursor)) = left else {
        bail!(307, "{} has no text that can be recovered", trace.file().display());
    };
    let count = editor.last_line();
    editor.close_undo_step();
    editor.replace_lines(1, count, text)?;
    let cursor = editor.clamped(cursor);
    editor.set_cursor(cursor);
    // The old file goes only once our journal has the same text.
    editor.update_journals();
    editor.journals.flush();
    if editor.journals.protects(editor.buffer().id) {
        let _ = std::fs::remove_file(trace.file());
    }
    editor.status("Recovery completed. Check the text and write it, or undo to see the file as it is.");
    Ok(())
}

/// `:recover`, of a file or of a journal. With no name, of the current buffer.
pub fn recover(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let file = if name.is_empty() { editor.buffer().file.path.clone() } else { path::full(name) };
    let named = name.ends_with(ENDING.as_bytes()).then(|| inspect(path::to_path(name))).flatten();
    let found = named.or_else(|| left_behind(editor, Some(&file)).into_iter().next());
    let spare = || Some((Trace::Spare(spare::left_behind(&path::to_path(&file))?), file.clone()));
    let Some((trace, file)) = found.map(|found| (Trace::Journal(found.journal), found.file)).or_else(spare)
    else {
        bail!(305, "No swap file found for {}", crate::screen::buffer_label(editor.buffer()).as_bstr());
    };
    if editor.buffer().is_modified() || file != editor.buffer().file.path {
        let edit = editing::Edit { force, ..Default::default() };
        editor
            .under(Context::RECOVERING, |editor| editing::edit_file(editor, &path::shorten(&file), &edit))?;
    }
    restore(editor, &trace)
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
