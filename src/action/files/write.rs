//! Writing a buffer, or a part of it, to a file.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use super::conversion;
use super::{FileOptions, quoted, secrets, short_or_long, summary};
use crate::action::asking::dialog;
use crate::action::naming::buffer_list;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::{LineRange, Pos};
use crate::editor::Editor;
use crate::engine::disk::file_format;
use crate::engine::disk::file_format::{Encoding, Format, LineEnd};
use crate::engine::formats::wildcards;
use crate::os::file::save::{self, Method, SaveError, SaveOptions};
use crate::os::file::{self, Stamp};
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::opt;

const LONGEST_NAME: usize = 4096;

#[derive(Default)]
pub struct Write {
    /// The buffer's own file if empty.
    pub name: Vec<u8>,
    /// All lines if `None`.
    pub lines: Option<LineRange>,
    pub append: bool,
    pub force: bool,
    pub options: FileOptions,
}

/// How the current buffer's lines are to be written.
pub fn format(ed: &Editor, options: &FileOptions, lines: LineRange) -> Format {
    let binary = options.binary.unwrap_or(ed.get(opt::BINARY));
    let own_end = LineEnd::named(&ed.get(opt::FILEFORMAT)).filter(|_| !binary).unwrap_or_default();
    Format {
        encoding: options
            .encoding
            .clone()
            .unwrap_or_else(|| if binary { String::new() } else { ed.get(opt::FILEENCODING).to_string() }),
        bom: ed.get(opt::BOMB) && !binary,
        line_end: options.line_end.unwrap_or(own_end),
        unfinished: lines.last == ed.last_line()
            && !ed.get(opt::ENDOFLINE)
            && (binary || !ed.get(opt::FIXENDOFLINE)),
        has_end_mark: lines.last == ed.last_line()
            && ed.get(opt::ENDOFFILE)
            && !binary
            && !ed.get(opt::FIXENDOFLINE),
    }
}

/// Saves a buffer to its own file.
pub fn save(ed: &mut Editor, id: BufferId, force: bool) -> Result {
    ed.in_buffer(id, |ed| write(ed, Write { force, ..Write::default() }))
}

/// Saves a buffer if 'autowrite' wants that and nothing is in the way.
pub fn autowrite(ed: &mut Editor, id: BufferId, force: bool) -> Result {
    let buffer = &ed.buffers[id];
    let wanted = (ed.get(opt::AUTOWRITE) || ed.get(opt::AUTOWRITEALL)) && ed.get(opt::WRITE);
    let possible = !buffer.name.is_empty() && (force || !buffer.options.get(opt::READONLY));
    if wanted && possible && buffer.has_unsaved_changes() { save(ed, id, force) } else { Ok(()) }
}

pub fn write(ed: &mut Editor, mut wish: Write) -> Result {
    let (id, own) = (ed.window().buffer, ed.buffer().name.clone());
    if !ed.get(opt::WRITE) {
        bail!(142, "File not written: Writing is disabled by 'write' option");
    }
    let is_own = wish.name.is_empty() || ed.buffer_named(&wish.name) == Some(id);
    if is_own {
        wish.name = own.clone();
    }
    wish.lines.take_if(|lines| *lines == ed.text().all());
    check_allowed(ed, &mut wish, is_own)?;
    let takes_name = own.is_empty()
        && wish.lines.is_none()
        && (!wish.append || ed.cpo('P'))
        && ed.cpo('F')
        && !ed.buffer().is_scratch();
    if takes_name {
        buffer_list::rename(ed, &wish.name)?;
        ed.buffer_mut().file.not_edited = false;
    } else if !is_own && ed.cpo('A') {
        buffer_list::set_alternate_name(ed, &wish.name)?;
    }
    let outer = (
        ed.script.swap_vim("cmdarg", wish.options.as_argument()),
        ed.script.swap_vim("cmdbang", wish.force as i64),
    );
    let result = write_with_events(ed, &wish, is_own || takes_name);
    ed.script.set_vim("cmdarg", outer.0);
    ed.script.set_vim("cmdbang", outer.1);
    result?;
    if takes_name && ed.get(opt::FILETYPE).is_empty() { buffer_list::detect_file_type(ed) } else { Ok(()) }
}

/// Refuses what needs a `!`, unless the user confirms it.
fn check_allowed(ed: &mut Editor, wish: &mut Write, is_own: bool) -> Result {
    let (buffer, name) = (ed.buffer(), quoted(&wish.name));
    let (target, any) = (path::to_path(&wish.name), ed.get(opt::WRITEANY));
    let holds_other_text =
        !is_own || buffer.file.not_edited || buffer.file.is_new && !ed.cpo('O') || buffer.file.read_failed;
    let (error, question) = match () {
        _ if is_own && buffer.is_scratch() => bail!(382, "Cannot write, 'buftype' option is set"),
        _ if wish.name.is_empty() => bail!(32, "No file name"),
        _ if wish.name.len() >= LONGEST_NAME => bail!(75, "Name too long"),
        _ if is_own && !ed.get(opt::READONLY) && &*ed.get(opt::BUFTYPE) == "acwrite" => return Ok(()),
        _ if target.is_dir() && (is_own || wish.force) => bail!(502, "{name} is a directory"),
        _ if target.is_dir() => bail!(17, "{name} is a directory"),
        _ if !is_own
            && ed.buffer_named(&wish.name).is_some_and(|other| ed.buffers[other].loaded)
            && !wish.append
            && wish.force =>
        {
            bail!(139, "File is loaded in another buffer")
        }
        _ if is_own && buffer.file.read_failed && secrets::is_encrypted(&buffer.file.path) => {
            bail!(1200, "Decryption failed, so {name} is not written over. Edit it again with the right key")
        }
        _ if wish.append
            && target.is_file()
            && (ed.is_set(opt::KEY) || secrets::is_encrypted(&wish.name)) =>
        {
            bail!(212, "Can't open file for writing: nothing can be added to {name} with encryption")
        }
        _ if ed.cpo('W')
            && target.exists()
            && !file::is_writable(&target)
            && (wish.force || !ed.get(opt::READONLY)) =>
        {
            bail!(504, "{name} is read-only (cannot override: \"W\" in 'cpoptions')")
        }
        _ if wish.force => return Ok(()),
        _ if is_own && ed.get(opt::READONLY) => (
            err!(45, "'readonly' option is set (add ! to override)"),
            format!("'readonly' option is set for {name}.\nDo you wish to write anyway?"),
        ),
        _ if holds_other_text
            && target.is_file()
            && !wish.append
            && !any
            && &*ed.get(opt::BUFTYPE) != "acwrite" =>
        {
            (err!(13, "File exists (add ! to override)"), format!("Overwrite existing file {name}?"))
        }
        _ if is_own && wish.lines.is_some() && !wish.append && !any => {
            (err!(140, "Use ! to write partial buffer"), "Write partial file?".into())
        }
        _ if target.exists() && !file::is_writable(&target) => (
            err!(505, "{name} is read-only (add ! to override)"),
            format!("{name} is read-only.\nDo you wish to try anyway?"),
        ),
        _ => return Ok(()),
    };
    if !dialog::is_wanted(ed) {
        return Err(error);
    }
    wish.force = dialog::yes_or_no(ed, &question);
    if wish.force { Ok(()) } else { Err(Error::reported()) }
}

fn write_with_events(ed: &mut Editor, wish: &Write, is_own: bool) -> Result {
    use Event::*;
    let [instead, before, after] = match (wish.append, wish.lines) {
        (true, _) => [FileAppendCmd, FileAppendPre, FileAppendPost],
        (false, None) => [BufWriteCmd, BufWritePre, BufWritePost],
        (false, Some(_)) => [FileWriteCmd, FileWritePre, FileWritePost],
    };
    let (id, count) = (ed.window().buffer, ed.last_line());
    let lines = wish.lines.unwrap_or(ed.text().all());
    ed.mark_change(Pos::new(lines.first, 0), Pos::new(lines.last, 0));
    if ed.fire_about(instead, id, &wish.name)? {
        let still_modified = ed.buffers.get(id).is_some_and(|buffer| buffer.is_modified());
        return if is_own && instead == BufWriteCmd && still_modified {
            Err(Error::reported())
        } else {
            Ok(())
        };
    }
    if is_own && &*ed.get(opt::BUFTYPE) == "acwrite" {
        bail!(676, "No matching autocommands for buftype=acwrite buffer");
    }
    ed.fire_about(before, id, &wish.name)?;
    if !ed.buffers.get(id).is_some_and(|buffer| buffer.loaded) {
        bail!(203, "Autocommands deleted or unloaded buffer to be written");
    }
    ed.in_buffer(id, |ed| {
        let last = (lines.last + ed.last_line()).saturating_sub(count);
        if last < lines.first {
            bail!(204, "Autocommand changed number of lines in unexpected way");
        }
        put_on_disk(ed, wish, LineRange::new(lines.first, last), is_own)?;
        // These may undo what was done for the sake of the write, such as compressing.
        let was_modified = ed.get(opt::MODIFIED);
        let outcome = ed.fire_about(after, id, &wish.name);
        if let Some(buffer) = ed.buffers.get_mut(id).filter(|_| after != FileWritePost) {
            buffer.options.set(opt::MODIFIED, was_modified);
        }
        outcome.map(drop)
    })
}

fn agrees_to_overwrite_changes(ed: &mut Editor) -> bool {
    let question =
        "WARNING: The file has been changed since reading it!!!\nDo you really want to write to it";
    if dialog::is_graphical(ed) {
        dialog::yes_or_no(ed, &format!("{question}?"))
    } else {
        ed.ask_yes_no(question)
    }
}

/// The file's bytes, if 'charconvert' is to make them.
fn converted_by_user(ed: &mut Editor, lines: LineRange, format: &Format) -> Result<Option<Vec<u8>>> {
    if !conversion::is_for_user(ed, &format.encoding) {
        return Ok(None);
    }
    let (plain, mut text) = (Format { encoding: String::new(), bom: false, ..format.clone() }, Vec::new());
    file_format::encode(ed.text(), lines, &plain, &mut text).map_err(|_| err!(514, "Write error"))?;
    conversion::encode(ed, &text, &format.encoding).map(Some)
}

fn put_on_disk(ed: &mut Editor, wish: &Write, lines: LineRange, is_own: bool) -> Result {
    let full = if is_own { ed.buffer().file.path.clone() } else { path::full(&wish.name) };
    let (target, name) = (path::to_path(&full), quoted(&wish.name));
    let is_new = !target.exists();
    if wish.append && is_new && !wish.force && !ed.get(opt::WRITEANY) {
        bail!(212, "Can't open file for writing");
    }
    let known = Some(&ed.buffer().file).filter(|file| is_own && !wish.append && file.stamp.is_some());
    if known.zip(Stamp::of(&target)).is_some_and(|(known, now)| !known.has_same_bytes(now))
        && !agrees_to_overwrite_changes(ed)
    {
        return Err(Error::reported());
    }
    let mut format = format(ed, &wish.options, lines);
    format.bom &= !wish.append || is_new;
    let lines = if ed.buffer().is_empty { LineRange::new(1, 0) } else { lines };
    let converted = converted_by_user(ed, lines, &format)?;
    let converts = converted.is_some() || Encoding::named(&format.encoding).is_some();
    if !converts && !wish.force {
        bail!(213, "Cannot convert (add ! to write without conversion)");
    }
    if !converts {
        format.encoding.clear();
    }
    let mut options = save_options(ed, wish, &full);
    let method = ed.is_set(opt::KEY).then(|| secrets::method(ed));
    if method.is_some() && !secrets::is_encrypted(&full) {
        // These would keep the text readable.
        options.backup = None;
        super::undo_history::remove_readable(ed, &full);
    }
    let needs_folder = (ed.get(opt::BACKUP) || ed.get(opt::WRITEBACKUP)) && !skips_backup(ed, &full);
    if target.is_file() && !wish.force && needs_folder && in_backup_folder(ed, &full).is_none() {
        bail!(510, "Can't make backup file (add ! to override)");
    }
    let (mut size, mut digest) = (0, None);
    let mut contents = |out: &mut dyn io::Write| {
        let mut out = file::Summed::new(out);
        size = match &converted {
            Some(bytes) => io::Write::write_all(&mut out, bytes).map(|()| bytes.len())?,
            None => secrets::write_lines(ed, lines, &format, &mut out)?,
        };
        digest = (!wish.append).then(|| out.digest());
        Ok(())
    };
    save::save(&target, &options, &mut contents).map_err(|error| failure(&name, &options, error))?;
    if let Some(original) = original_name(ed, &full).filter(|_| is_new) {
        File::create_new(original).map_err(|_| err!(206, "Patchmode: can't touch empty original file"))?;
    }
    if is_own {
        let buffer = ed.buffer_mut();
        buffer.file.digest = digest;
        let file = &mut buffer.file;
        (file.stamp, file.identity, file.reported) = (Stamp::of(&target), path::identity(&full), None);
        (file.is_new, file.not_edited, file.read_failed) = (false, false, false);
        if wish.lines.is_none() && !wish.append {
            buffer.mark_saved();
        }
        if wish.force && !ed.cpo('Z') {
            ed.set(opt::READONLY, false);
        }
    }
    if !is_own && wish.lines.is_none() && !wish.append && ed.cpo('+') {
        ed.buffer_mut().mark_saved();
    }
    if let Some(name) = super::undo_history::automatic(ed).filter(|_| is_own && !ed.buffer().is_modified()) {
        super::undo_history::write(ed, &name, false).or_else(|error| ed.report(error))?;
    }
    let notes = match () {
        _ if !converts => "[NOT converted]",
        _ if is_new => short_or_long(ed, 'n', "[New]", "[New File]"),
        _ if !target.is_file() => "[Device]",
        _ => "",
    };
    let verb = match (wish.append, ed.has_flag(opt::SHORTMESS, 'W')) {
        (_, true) => "",
        (true, _) => short_or_long(ed, 'w', " [a]", " appended"),
        (false, _) => short_or_long(ed, 'w', " [w]", " written"),
    };
    let notes = &format!("{notes}{}", method.map(|it| it.note()).unwrap_or_default());
    ed.status(summary(ed, &wish.name, notes, &format, lines.count(), size) + verb);
    Ok(())
}

/// Vim puts a new file in the old one's place only by way of making a backup.
fn save_options(ed: &Editor, wish: &Write, full: &[u8]) -> SaveOptions {
    let wants_backup = ed.get(opt::BACKUP) || ed.get(opt::WRITEBACKUP) || !ed.get(opt::PATCHMODE).is_empty();
    let may_replace = wants_backup && !skips_backup(ed, full) && !wish.append;
    let (has, target) = (|item| ed.has_item(opt::BACKUPCOPY, item), path::to_path(full));
    let breaks_symbolic_link = may_replace && has("breaksymlink") && target.is_symlink();
    let breaks_hard_link = has("breakhardlink") && file::has_other_names(&target);
    let method = match () {
        _ if wish.append => Method::Append,
        _ if !may_replace => Method::InPlace,
        _ if has("no") || breaks_hard_link || breaks_symbolic_link => Method::Unlink,
        _ if has("yes") => Method::InPlace,
        _ => Method::Replace,
    };
    let (force, sync, backup) = (wish.force, ed.get(opt::FSYNC), backup_name(ed, full));
    SaveOptions { method, breaks_symbolic_link, force, sync, backup }
}

fn failure(name: &str, options: &SaveOptions, error: SaveError) -> Error {
    match error {
        SaveError::Open(why) => err!(212, "Can't open file for writing: {name} ({})", why.kind()),
        SaveError::Backup if options.force => err!(510, "There is no room for a spare copy of {name}"),
        SaveError::Backup => err!(509, "Cannot create backup file (add ! to override)"),
        SaveError::Write(why) if why.kind() == io::ErrorKind::InvalidData => {
            err!(513, "Write error, conversion failed in line {why} (make 'fenc' empty to override)")
        }
        SaveError::NoRoom if options.method == Method::Replace && !options.force => {
            err!(514, "Write error (file system full?), add ! to write in place")
        }
        SaveError::NoRoom | SaveError::Write(_) => err!(514, "Write error (file system full?)"),
        SaveError::Damaged(copy) => {
            err!(514, "Write error; {name} is damaged, and its old text is in {}", copy.display())
        }
    }
}

/// Where 'patchmode' wants the first contents kept, unless they are there already.
fn original_name(ed: &Editor, full: &[u8]) -> Option<PathBuf> {
    let original = [full, ed.get(opt::PATCHMODE).as_bytes()].concat();
    (original != full && !path::exists(&original) && !skips_backup(ed, full))
        .then(|| path::to_path(&original))
}

fn backup_name(ed: &Editor, full: &[u8]) -> Option<PathBuf> {
    original_name(ed, full)
        .or_else(|| in_backup_folder(ed, full).filter(|_| ed.get(opt::BACKUP) && !skips_backup(ed, full)))
}

/// A file's name in the first folder of 'backupdir' that exists.
fn in_backup_folder(ed: &Editor, full: &[u8]) -> Option<PathBuf> {
    let in_folder = |folder: &str| {
        let whole_path: Vec<u8> = full.iter().map(|&byte| if byte == b'/' { b'%' } else { byte }).collect();
        let name = if folder.ends_with("//") { &whole_path } else { path::tail(full) };
        let folder = match folder.strip_prefix('.').filter(|rest| rest.is_empty() || rest.starts_with('/')) {
            Some(rest) => [path::head(full), rest.as_bytes()].concat(),
            None => super::expand::variables(folder.as_bytes()),
        };
        path::is_folder(&folder)
            .then(|| [&path::join(&folder, name), ed.get(opt::BACKUPEXT).as_bytes()].concat())
    };
    ed.get(opt::BACKUPDIR).split(',').find_map(in_folder).map(|name| path::to_path(&name))
}

fn skips_backup(ed: &Editor, full: &[u8]) -> bool {
    ed.get(opt::BACKUPSKIP).split_terminator(',').any(|glob| wildcards::matches(glob.as_bytes(), full, false))
}
