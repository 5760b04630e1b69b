//! Finding the journals, swap files and spare copies that a dead editor has left, and getting their text back.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::action::asking::dialog;
use crate::action::files::{read, secrets};
use crate::action::session::{quit, swap_files};
use crate::action::workspace::buffers::closing::Disposal;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::deleting;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail, err};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::disk::stored::journal;
use crate::engine::text::Text;
use crate::os::file::save::spare;
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::buffer::journals::{self, ENDING};
use crate::state::{Context, Scoped, opt};

pub struct Found {
    pub journal: PathBuf,
    /// Empty for a buffer with no name.
    pub file: Vec<u8>,
    pub process: usize,
    pub is_in_use: bool,
    pub has_text: bool,
    pub is_sealed: bool,
}

pub fn inspect(journal: PathBuf) -> Option<Found> {
    let file = journal.is_file().then(|| File::open(&journal).ok())??;
    let (is_in_use, mut input) = (file.try_lock_shared().is_err(), BufReader::new(file));
    let head = journal::read_head(&mut input)?;
    Some(Found {
        journal,
        file: head.file,
        process: head.process,
        is_in_use,
        is_sealed: head.is_sealed,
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
    /// A swap file of a Vim that has gone.
    Swap(PathBuf),
    /// The journal or swap file of another editor, and what that means.
    Elsewhere(PathBuf, String),
}

impl Trace {
    fn file(&self) -> &Path {
        let (Trace::Spare(file) | Trace::Journal(file) | Trace::Swap(file) | Trace::Elsewhere(file, _)) =
            self;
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
            Trace::Swap(file) => {
                format!("{name} has changes that Vim never saved.\nThey are in {}", file.display())
            }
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
    let trace = match find(editor, Some(&file)).into_iter().min_by_key(|found| found.is_in_use) {
        Some(found) if found.is_in_use => {
            Trace::Elsewhere(found.journal, format!("is open in another vigrid (process {})", found.process))
        }
        Some(found) => Trace::Journal(found.journal),
        None if let Some(trace) =
            swap_files::of_file(editor, &file, 3).iter().find_map(|name| swap_trace(name)) =>
        {
            trace
        }
        None => return Ok(()),
    };
    offer(editor, &trace)
}

/// `None` if its Vim has gone and left nothing unsaved.
fn swap_trace(name: &[u8]) -> Option<Trace> {
    let file = path::to_path(name);
    match swap_files::head(name) {
        Some(head) if swap_files::is_in_use(&head) => {
            Some(Trace::Elsewhere(file, format!("is open in Vim (process {})", head.process)))
        }
        Some(head) => head.is_dirty.then_some(Trace::Swap(file)),
        None => Some(Trace::Elsewhere(file, "has a swap file that cannot be read".into())),
    }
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

/// A sealed journal is tried with the buffer's key. The key that opens it becomes the buffer's.
fn read_journal(editor: &mut Editor, journal: &Path) -> Result<Option<(Text, Pos)>> {
    let read = |key: &str| {
        let contents = journal::read(&mut BufReader::new(File::open(journal).ok()?), key.as_bytes())?;
        Some((contents.text?, contents.cursor))
    };
    let (is_sealed, key) =
        (inspect(journal.into()).is_some_and(|found| found.is_sealed), editor.get(opt::KEY));
    let found = if is_sealed && key.is_empty() { None } else { read(&key) };
    if found.is_some() || !is_sealed {
        return Ok(found);
    }
    editor.message("The recovery journal is encrypted");
    let key = secrets::ask(editor, "Enter encryption key: ")?.unwrap_or_default();
    let found = read(&key).ok_or_else(|| err!(1200, "Decryption failed!"))?;
    secrets::set_key(editor, key);
    Ok(Some(found))
}

/// Puts the text that was left in the current buffer, as a change that `u` takes back.
fn restore(editor: &mut Editor, trace: &Trace) -> Result {
    let name = path::to_bytes(trace.file());
    let left = match trace {
        Trace::Swap(_) => return swap_files::restore(editor, &name),
        Trace::Spare(_) => {
            let decoded = if secrets::is_encrypted(&name) {
                let opened = secrets::open(editor, &name, &Default::default())?;
                secrets::set_key(editor, opened.key);
                Some(opened.decoded).filter(|_| !opened.is_noise)
            } else {
                read::read_file(editor, &name, &Default::default()).ok()
            };
            decoded
                .inspect(|decoded| read::take_format(editor, decoded))
                .map(|decoded| (decoded.text, Pos::START))
        }
        _ => read_journal(editor, trace.file())?,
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

/// What there is to recover for a name, and the file that it is for.
fn trace_for(editor: &mut Editor, name: &[u8]) -> Result<Option<(Trace, Vec<u8>)>> {
    if swap_files::is_named_so(name) {
        let file = swap_files::original(name, &swap_files::checked_head(name)?);
        return Ok(Some((Trace::Swap(path::to_path(name)), file)));
    }
    let file = if name.is_empty() { editor.buffer().file.path.clone() } else { path::full(name) };
    let named = name.ends_with(ENDING.as_bytes()).then(|| inspect(path::to_path(name))).flatten();
    if let Some(found) = named.or_else(|| left_behind(editor, Some(&file)).into_iter().next()) {
        return Ok(Some((Trace::Journal(found.journal), found.file)));
    }
    let trace = match spare::left_behind(&path::to_path(&file)) {
        Some(copy) => Some(Trace::Spare(copy)),
        None => swap_files::pick(editor, &file)?.map(|name| Trace::Swap(path::to_path(&name))),
    };
    Ok(trace.map(|trace| (trace, file)))
}

/// `:recover`, of a file, a journal or a swap file. With no name, of the current buffer.
pub fn recover(editor: &mut Editor, name: &[u8], force: bool) -> Result {
    let Some((trace, file)) = trace_for(editor, name)? else {
        let label =
            if name.is_empty() { crate::screen::buffer_label(editor.buffer()).to_vec() } else { name.into() };
        bail!(305, "No swap file found for {}", label.as_bstr());
    };
    if editor.buffer().is_modified() || file != editor.buffer().file.path {
        let edit = editing::Edit { force, ..Default::default() };
        editor
            .under(Context::RECOVERING, |editor| editing::edit_file(editor, &path::shorten(&file), &edit))?;
    }
    restore(editor, &trace)
}

/// A line for each journal and swap file that has text to recover.
pub fn listing(editor: &Editor) -> Vec<String> {
    let describe = |file: &[u8], source: &Path| {
        format!(
            "{}  {}",
            if file.is_empty() { "[No Name]".into() } else { file.to_str_lossy() },
            source.display()
        )
    };
    let of_vim = |name: Vec<u8>| {
        let file = swap_files::original(&name, &swap_files::head(&name).filter(|head| head.is_dirty)?);
        Some(describe(&file, &path::to_path(&name)))
    };
    let own = left_behind(editor, None).into_iter().map(|found| describe(&found.file, &found.journal));
    own.chain(swap_files::all(editor).into_iter().filter_map(of_vim)).collect()
}
