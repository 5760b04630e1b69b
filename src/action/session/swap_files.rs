//! Finding the swap files that Vim has left, and getting their text back. They are only ever read.

use std::io::Read;
use std::time::UNIX_EPOCH;

use crate::action::asking::dialog;
use crate::action::files::{expand, quoted, secrets};
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Error, Result, bail, err};
use crate::editor::Editor;
use crate::engine::disk::stored::vim_swap::{self, Flaw, HEAD_BYTES, Head, Ruin};
use crate::engine::script::{Dict, dict};
use crate::engine::text::Text;
use crate::os::{environment, file, path, process};
use crate::state::options::Words;
use crate::state::{State, opt};

/// Where Vim keeps them unless it is told otherwise.
const USUAL_FOLDERS: &str = ".,~/tmp,/var/tmp,/tmp";

fn folders(state: &State) -> Vec<Vec<u8>> {
    let listed = if state.setter(opt::DIRECTORY.0).is_some() {
        state.get(opt::DIRECTORY)
    } else {
        USUAL_FOLDERS.into()
    };
    listed.split_terminator(',').map(|folder| expand::variables(folder.as_bytes())).collect()
}

/// Vim counts down from `.swp` to `.saa`.
pub fn is_named_so(name: &[u8]) -> bool {
    matches!(name, [.., b'.', b's', b'u'..=b'w', b'a'..=b'z'])
}

fn read_head(name: &[u8]) -> Option<std::result::Result<Head, Flaw>> {
    let (target, mut start) = (path::to_path(name), Vec::new());
    let opened =
        Some(&target).filter(|target| target.is_file()).and_then(|target| file::open(target).ok())?;
    opened.take(HEAD_BYTES as u64).read_to_end(&mut start).ok()?;
    Some(Head::read(&start))
}

pub fn head(name: &[u8]) -> Option<Head> {
    read_head(name)?.ok()
}

/// The full name of the file that it is for. Empty for a buffer with no name.
pub fn original(name: &[u8], head: &Head) -> Vec<u8> {
    match &head.file[..] {
        b"" => Vec::new(),
        file if head.is_beside_file => path::join(path::head(&path::full(name)), path::tail(file)),
        file => path::full(&expand::home(file)),
    }
}

pub fn is_in_use(head: &Head) -> bool {
    environment::host_name().starts_with(&head.host) && process::is_alive(head.process)
}

/// The names of a file's swap files, up to the last letter.
fn stems(state: &State, file: &[u8]) -> Vec<Vec<u8>> {
    let real = path::to_path(file).canonicalize().map_or_else(|_| file.into(), |real| path::to_bytes(&real));
    let (home, name) =
        (if file.is_empty() { path::current_folder() } else { path::head(&real).into() }, path::tail(&real));
    let stem = |folder: Vec<u8>| match &folder[..] {
        b"." if name.is_empty() || name.starts_with(b".") => cat!(home, "/", name, ".sw"),
        b"." => cat!(home, "/.", name, ".sw"),
        [b'.', below @ ..] if below.starts_with(b"/") => cat!(home, below, "/", name, ".sw"),
        [above @ .., b'/', b'/'] => cat!(above, "/", real.replace("/", "%"), ".sw"),
        _ => cat!(path::join(&folder, name), ".sw"),
    };
    folders(state).into_iter().map(stem).collect()
}

/// Those of a file, among the first `most` names that Vim would try in each folder.
pub fn of_file(state: &State, file: &[u8], most: usize) -> Vec<Vec<u8>> {
    let names = |stem: Vec<u8>| (b'a'..=b'p').rev().take(most).map(move |letter| cat!(stem, [letter]));
    // In a shared folder, a file of the same name may have one too.
    let is_its_own = |name: &Vec<u8>| match read_head(name) {
        Some(Ok(head)) => original(name, &head) == file || path::same_file(&original(name, &head), file),
        other => other.is_some(),
    };
    stems(state, file).into_iter().flat_map(names).filter(is_its_own).collect()
}

/// All that are in the folders of 'directory'.
pub fn all(state: &State) -> Vec<Vec<u8>> {
    let in_folder = |folder: Vec<u8>| {
        let entries = path::to_path(&folder).read_dir().into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.map(|entry| path::to_bytes(&entry.path())).collect();
        names.retain(|name| is_named_so(name) && head(name).is_some());
        names.sort();
        names
    };
    folders(state).into_iter().flat_map(in_folder).collect()
}

/// `swapinfo()`
pub fn describe(name: &[u8]) -> Dict {
    let error = match read_head(name) {
        None => "Cannot open file",
        Some(Err(Flaw::Unreadable)) => "Cannot read file",
        Some(Err(Flaw::NotSwap)) => "Not a swap file",
        Some(Err(Flaw::OtherMachine)) => "Magic number mismatch",
        Some(Ok(head)) => {
            return dict! {
                "version" => head.version, "user" => head.user, "host" => head.host, "fname" => head.file,
                "pid" => head.process, "mtime" => head.file_time, "inode" => head.inode, "dirty" => head.is_dirty,
            };
        }
    };
    dict! { "error" => error }
}

/// The one swap file of a file, or the one that the user picks.
pub fn pick(ed: &mut Editor, file: &[u8]) -> Result<Option<Vec<u8>>> {
    let mut names = of_file(ed, file, usize::MAX);
    if names.len() <= 1 {
        return Ok(names.pop());
    }
    ed.print_line("Swap files found:");
    names.iter().zip(1..).for_each(|(name, number)| ed.print_line(cat!(format!("{number}.    "), name)));
    let index = dialog::read_choice(ed, names.len(), "Enter number of swap file to use (0 to quit): ")?;
    index.and_then(|index| names.get(index).cloned()).map(Some).ok_or_else(Error::cancelled)
}

pub fn checked_head(name: &[u8]) -> Result<Head> {
    match read_head(name) {
        None => bail!(306, "Cannot open {}", name.as_bstr()),
        Some(Ok(head)) if head.version.starts_with(b"VIM 3.0") => {
            bail!(0, "{} cannot be used with this version of Vim", name.as_bstr())
        }
        Some(Ok(head)) => Ok(head),
        Some(Err(Flaw::Unreadable)) => bail!(0, "Unable to read block 0 from {}", name.as_bstr()),
        Some(Err(Flaw::NotSwap)) => bail!(307, "{} does not look like a Vim swap file", name.as_bstr()),
        Some(Err(Flaw::OtherMachine)) => bail!(0, "{} cannot be used on this computer", name.as_bstr()),
    }
}

/// The key may have been changed since the file was last written.
fn ask_for_key(ed: &mut Editor, name: &[u8]) -> Result<Words> {
    ed.message(format!("Swap file is encrypted: {}", quoted(name)));
    let own = ed.get(opt::KEY);
    let prompt = if own.is_empty() {
        "Enter encryption key: "
    } else {
        "Enter encryption key, or none if it is the file's: "
    };
    let key = secrets::ask(ed, prompt)?.map(|key| if key.is_empty() { own } else { key });
    key.filter(|key| !key.is_empty()).ok_or_else(|| err!(311, "Recovery Interrupted"))
}

/// Puts its text in the current buffer, which holds the original file, as a change that `u` takes back.
pub fn restore(ed: &mut Editor, name: &[u8]) -> Result {
    let head = checked_head(name)?;
    let bytes =
        std::fs::read(path::to_path(name)).map_err(|_| err!(306, "Cannot open {}", name.as_bstr()))?;
    ed.message(format!("Using swap file {}", quoted(name)));
    let key = if head.method.is_some() { ask_for_key(ed, name)? } else { Words::default() };
    let original = if ed.buffer().is_empty { Text::default() } else { ed.text().clone() };
    let found = vim_swap::recover(&bytes, &head, &original, key.as_bytes()).map_err(|ruin| match ruin {
        Ruin::SmallPages => {
            err!(0, "{} has been damaged (page size is smaller than minimum value)", name.as_bstr())
        }
        Ruin::WrongKey => err!(1200, "Decryption failed!"),
        Ruin::NoRoot => err!(309, "Unable to read block 1 from {}", name.as_bstr()),
        Ruin::WrongRoot => err!(310, "Block 1 ID wrong ({} not a .swp file?)", name.as_bstr()),
    })?;
    if let Some(method) = head.method {
        ed.set(opt::CRYPTMETHOD, method.name());
        secrets::set_key(ed, key);
    }
    let (is_same, count) = (found.text == *ed.text(), ed.last_line());
    if !is_same {
        ed.close_undo_step();
        ed.replace_lines(1, count, found.text)?;
        ed.clamp_cursor();
    }
    head.line_end.iter().for_each(|end| ed.set(opt::FILEFORMAT, end.name()));
    head.encoding.iter().for_each(|name| ed.set(opt::FILEENCODING, name.as_str()));
    let written = ed.buffer().file.stamp.and_then(|stamp| stamp.modified?.duration_since(UNIX_EPOCH).ok());
    if written.is_some_and(|time| time.as_secs() as u32 != head.file_time as u32) {
        ed.report(err!(308, "Warning: Original file may have been changed"))?;
    }
    if found.has_bad_pointers {
        ed.report(err!(1364, "Warning: Pointer block corrupted"))?;
    }
    if found.has_errors {
        bail!(312, "Errors detected while recovering; look for lines starting with ???");
    }
    let advice =
        if is_same { "Buffer contents equals file contents" } else { "You should check if everything is OK" };
    ed.message(format!("Recovery completed. {advice}."));
    ed.message("You may want to delete the .swp file now.");
    Ok(())
}
