//! Reading a file: as the text of a buffer, or into the middle of one.

use std::io::{self, Read};

use super::conversion;
use crate::action::files::{FileOptions, quoted, secrets, short_or_long, summary, undo_history};
use crate::base::error::{Fault, Result, bail, err};
use crate::base::interrupt;
use crate::base::pos::{Line, Pos};
use crate::editor::{Editor, Trigger};
use crate::engine::disk::file_format::{self, BadBytes, Candidates, Decoded, LineEnd};
use crate::engine::text::Text;
use crate::os::file::{self, Stamp};
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::opt;
use crate::state::options::{Opt, Words};

pub(super) fn candidates(ed: &Editor, options: &FileOptions) -> Candidates {
    if options.binary.unwrap_or(ed.get(opt::BINARY)) && options.encoding.is_none() {
        return Candidates { line_ends: options.line_end.into_iter().collect(), ..Candidates::default() };
    }
    let list = |option: Opt<Words>, fallback| {
        if ed.get(option).is_empty() { ed.get(fallback) } else { ed.get(option) }
    };
    let encodings =
        options.encoding.clone().unwrap_or_else(|| list(opt::FILEENCODINGS, opt::FILEENCODING).to_string());
    let line_ends = list(opt::FILEFORMATS, opt::FILEFORMAT);
    Candidates {
        encodings: encodings.split(',').map(String::from).collect(),
        line_ends: options
            .line_end
            .map_or_else(|| line_ends.split(',').filter_map(LineEnd::named).collect(), |end| vec![end]),
        bad_bytes: options.encoding.as_ref().map(|_| options.bad_bytes.unwrap_or(BadBytes::Replace(b'?'))),
        guesses_encoding: options.encoding.is_none() && is_untouched(ed, "fileencodings"),
        guesses_line_end: options.line_end.is_none()
            && is_untouched(ed, "fileformats")
            && !ed.get(opt::COMPATIBLE),
    }
}

pub fn decode(ed: &Editor, input: &mut dyn Read, options: &FileOptions) -> io::Result<Decoded> {
    file_format::decode(input, &candidates(ed, options))
}

pub fn read_file(ed: &Editor, name: &[u8], options: &FileOptions) -> io::Result<Decoded> {
    decode(ed, &mut file::open(&path::to_path(name))?, options)
}

/// Where the user has made no choice, a file's own form counts for more than Vim's default.
fn is_untouched(ed: &Editor, option: &str) -> bool {
    crate::state::options::rows().find(|row| row.name == option).is_none_or(|row| ed.setter(row.id).is_none())
}

pub fn take_format(ed: &mut Editor, decoded: &Decoded) {
    let format = &decoded.format;
    ed.set(opt::FILEFORMAT, format.line_end.name());
    ed.set(opt::TEXTMODE, format.line_end == LineEnd::Dos);
    ed.set(opt::FILEENCODING, format.encoding.as_str());
    ed.set(opt::BOMB, format.bom);
    ed.set(opt::ENDOFLINE, !format.unfinished);
    ed.set(opt::ENDOFFILE, format.has_end_mark);
    if is_untouched(ed, "fixendofline") {
        ed.set(opt::FIXENDOFLINE, !format.unfinished && !format.has_end_mark);
    }
}

fn report(ed: &mut Editor, name: &[u8], notes: &str, decoded: &Decoded) {
    let guess =
        if decoded.is_guess { format!("[guessed {}]", decoded.format.encoding) } else { String::new() };
    let cr = if decoded.cr_missing { "[CR missing]" } else { "" };
    let bad = decoded.bad_line.map(|line| format!("[ILLEGAL BYTE in line {line}]")).unwrap_or_default();
    let unknown = decoded.unknown_encoding.as_ref().map(|name| format!("[unknown encoding {name}]"));
    let text = summary(
        ed,
        name,
        &format!("{notes}{cr}{bad}{}{guess}", unknown.unwrap_or_default()),
        &decoded.format,
        decoded.text.line_count(),
        decoded.size,
    );
    file_message(ed, text);
}

fn file_message(ed: &mut Editor, text: String) {
    if !ed.has_flag(opt::SHORTMESS, 'F') {
        ed.status(text);
    }
}

fn with_cmdarg<T>(ed: &mut Editor, options: &FileOptions, work: impl FnOnce(&mut Editor) -> T) -> T {
    let outer = ed.script.swap_vim("cmdarg", options.as_argument());
    let result = work(ed);
    ed.script.set_vim("cmdarg", outer);
    result
}

/// Makes the current buffer hold its file. With `undoable`, the old text stays in its history.
pub fn load(ed: &mut Editor, options: &FileOptions, undoable: bool) -> Result {
    let (id, name) = (ed.window().buffer, ed.buffer().name.clone());
    if !undoable {
        ed.buffer_mut().reset_text(Text::default());
    }
    let buffer = ed.buffer_mut();
    // A key that has not opened the file is asked for again.
    if buffer.file.read_failed
        && secrets::is_encrypted(&buffer.file.path)
        && buffer.options.setter(opt::KEY.0).is_none()
    {
        buffer.options.set(opt::KEY, "");
    }
    (buffer.loaded, buffer.file.not_edited, buffer.file.read_failed, buffer.file.reported) =
        (true, false, false, None);
    if name.is_empty() {
        return Ok(());
    }
    if let Some(binary) = options.binary {
        ed.set(opt::BINARY, binary);
    }
    ed.buffer_mut().options.forget_setter(opt::MODIFIED.0);
    let is_from_disk = with_cmdarg(ed, options, |ed| {
        if undoable && ed.listens_to(Event::BufReadCmd) {
            replace_text(ed, Text::default(), true)?;
        }
        if ed.fire_about(Event::BufReadCmd, id, b"")? {
            if let Some(buffer) = ed.buffers.get_mut(id) {
                (buffer.file.not_edited, buffer.file.is_new) = (false, false);
            }
            return Ok(false);
        }
        if matches!(&*ed.get(opt::BUFTYPE), "nofile" | "quickfix" | "terminal" | "prompt" | "popup") {
            return replace_text(ed, Text::default(), undoable).map(|()| false);
        }
        let is_file = path::exists(&name) && !path::is_folder(&name);
        if is_file {
            ed.fire(Event::BufReadPre)?;
        }
        if ed.window().buffer != id {
            ed.set(opt::READONLY, true);
            bail!(201, "*ReadPre autocommands must not change current buffer");
        }
        if is_file && !path::exists(&ed.buffer().file.path) {
            ed.set(opt::READONLY, true);
            bail!(200, "*ReadPre autocommands made the file unreadable");
        }
        load_from_disk(ed, &name, options, undoable)?;
        Ok(true)
    });
    // What the autocommands of reading do to the text is no change of the user's, unless one says so.
    if let Some(buffer) = ed.buffers.get_mut(id).filter(|_| is_from_disk.is_ok() || !undoable) {
        let was_set = buffer.options.setter(opt::MODIFIED.0).is_some();
        buffer.options.set(opt::MODIFIED, was_set);
    }
    if is_from_disk? && !undoable && ed.window().buffer == id {
        (ed.hooks.check_journal)(ed)?;
    }
    (ed.hooks.apply_modelines)(ed)
}

fn load_from_disk(ed: &mut Editor, name: &[u8], options: &FileOptions, undoable: bool) -> Result {
    let (full, read_only) = (ed.buffer().file.path.clone(), ed.workspace.read_only);
    let (stamp, mut method, mut is_noise) = (Stamp::of(&path::to_path(&full)), None, false);
    let read = if secrets::is_encrypted(&full) {
        let opened = match secrets::open(ed, &full, options) {
            Ok(opened) => opened,
            Err(error) => return refuse_encrypted(ed, stamp, undoable).and(Err(error)),
        };
        (method, is_noise) = (Some(opened.method), opened.is_noise);
        ed.set(opt::CRYPTMETHOD, opened.method.name());
        secrets::set_key(ed, opened.key);
        Ok(opened.decoded)
    } else {
        // A key that was meant for other files is dropped. That of `-x` is for the files at the start.
        if stamp.is_some_and(|stamp| stamp.size > 0)
            && !undoable
            && ed.script.get_vim("vim_did_enter").is_truthy()
        {
            ed.set(opt::KEY, "");
        }
        ed.workspace.has_seen_secrets |= ed.is_set(opt::KEY);
        conversion::read_file(ed, &full, options)?
    };
    let file = &mut ed.buffer_mut().file;
    (file.stamp, file.identity) = (stamp, path::identity(&full));
    file.digest = read.as_ref().ok().filter(|_| method.is_none()).map(|decoded| decoded.digest);
    file.read_failed = is_noise;
    file.is_new = read
        .as_ref()
        .is_err_and(|error| matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory));
    let decoded = match read {
        Ok(decoded) => decoded,
        Err(_) if file.is_new => {
            replace_text(ed, Text::default(), undoable)?;
            if let Some(line_end) = candidates(ed, options).line_ends.first() {
                ed.set(opt::FILEFORMAT, line_end.name());
            }
            options.encoding.iter().for_each(|name| ed.set(opt::FILEENCODING, name.as_str()));
            let note = if path::is_folder(path::head(&full)) {
                short_or_long(ed, 'n', "[New]", "[New File]")
            } else {
                "[New DIRECTORY]"
            };
            file_message(ed, format!("{} {note}", quoted(name)));
            return ed.fire(Event::BufNewFile);
        }
        Err(error) => return refuse(ed, name, &error),
    };
    let read_only =
        read_only || is_noise || decoded.bad_line.is_some() || !file::is_writable(&path::to_path(&full));
    let read_only = read_only || undoable && ed.get(opt::READONLY) && ed.buffer().is_modified();
    ed.set(opt::READONLY, read_only);
    take_format(ed, &decoded);
    let notes = if read_only { short_or_long(ed, 'r', "[RO]", "[readonly]") } else { "" };
    let doubt = if is_noise { "[wrong key?]" } else { "" };
    report(ed, name, &format!("{notes}{}{doubt}", method.map(|it| it.note()).unwrap_or_default()), &decoded);
    replace_text(ed, decoded.text, undoable)?;
    if !undoable {
        let id = ed.buffer().id;
        (ed.hooks.restore_marks)(ed, id);
        undo_history::read_automatic(ed).or_else(|error| ed.report(error))?;
    }
    let announced = ed.autocommands.types_announced;
    ed.fire(Event::BufReadPost)?;
    // The buffer has lost its syntax, so a type that nothing detects is announced again.
    let kind = ed.get(opt::FILETYPE);
    if announced == ed.autocommands.types_announced && !kind.is_empty() {
        ed.trigger(Trigger { forced: true, ..Trigger::new(Event::FileType, ed.window().buffer) })?;
    }
    Ok(())
}

/// The buffer is left empty and without its key, so that the next try asks for one.
fn refuse_encrypted(ed: &mut Editor, stamp: Option<Stamp>, undoable: bool) -> Result {
    if !undoable {
        ed.set(opt::KEY, "");
    }
    replace_text(ed, Text::default(), undoable)?;
    ed.set(opt::READONLY, true);
    let file = &mut ed.buffer_mut().file;
    (file.stamp, file.read_failed) = (stamp, true);
    Ok(())
}

/// The buffer stays empty and read-only, so that saving it does not empty the file.
fn refuse(ed: &mut Editor, name: &[u8], error: &io::Error) -> Result {
    ed.set(opt::READONLY, error.kind() != io::ErrorKind::IsADirectory);
    ed.buffer_mut().file.read_failed = true;
    let why = match error.kind() {
        _ if interrupt::is_set() => return Err(Fault::Interrupt.into()),
        io::ErrorKind::IsADirectory => "is a directory".into(),
        io::ErrorKind::Unsupported => "is not a file".into(),
        io::ErrorKind::PermissionDenied => "[Permission Denied]".into(),
        _ => format!("[READ ERRORS] {error}"),
    };
    ed.status(format!("{} {why}", quoted(name)));
    Ok(())
}

fn replace_text(ed: &mut Editor, text: Text, undoable: bool) -> Result {
    let (cursor, lines) = (ed.cursor(), ed.last_line());
    if undoable && ed.get(opt::MODIFIABLE) && lines <= ed.get(opt::UNDORELOAD) {
        ed.close_undo_step();
        let before = (ed.modifiers.lock_marks, ed.modifiers.keep_jumps);
        (ed.modifiers.lock_marks, ed.modifiers.keep_jumps) = (true, true);
        let result = ed.replace_lines(1, lines, text);
        (ed.modifiers.lock_marks, ed.modifiers.keep_jumps) = before;
        result?;
        ed.close_undo_step();
        ed.buffer_mut().mark_saved();
    } else {
        ed.buffer_mut().reset_text(text);
    }
    let (first, last) = (Pos::START, Pos::new(ed.last_line(), 0));
    ed.mark_change(first, last);
    ed.window_mut().cursor = if undoable { ed.clamped(cursor) } else { ed.first_non_blank(1) };
    Ok(())
}

/// Makes the current buffer hold what comes on standard input.
pub fn load_standard_input(ed: &mut Editor) -> Result {
    ed.fire(Event::StdinReadPre)?;
    let decoded = decode(ed, &mut io::stdin().lock(), &FileOptions::default())
        .map_err(|error| err!(0, "Error reading input: {error}"))?;
    take_format(ed, &decoded);
    let modified = decoded.size > 0 && !ed.workspace.read_only;
    replace_text(ed, decoded.text, false)?;
    ed.set(opt::MODIFIED, modified);
    ed.fire(Event::StdinReadPost)?;
    (ed.hooks.apply_modelines)(ed)
}

/// `:read`
pub fn insert_file(ed: &mut Editor, name: &[u8], after: Line, options: &FileOptions) -> Result {
    let id = ed.window().buffer;
    options.check_encoding(ed)?;
    ed.mark_change(Pos::new(after.max(1), 0), Pos::new(after.max(1), 0));
    with_cmdarg(ed, options, |ed| {
        if ed.fire_about(Event::FileReadCmd, id, name)? {
            return Ok(());
        }
        if path::exists(name) {
            ed.fire_about(Event::FileReadPre, id, name)?;
        }
        let decoded = if secrets::is_encrypted(name) {
            secrets::open(ed, name, options)?.decoded
        } else {
            conversion::read_file(ed, name, options)?
                .map_err(|_| err!(484, "Can't open file {}", String::from_utf8_lossy(name)))?
        };
        if options.edit {
            take_format(ed, &decoded);
        }
        report(ed, name, "", &decoded);
        insert_text(ed, after, decoded.text)?;
        ed.fire_about(Event::FileReadPost, id, name).map(drop)
    })
}

/// Puts lines below `after`, with the cursor on the first of them.
pub fn insert_text(ed: &mut Editor, after: Line, text: Text) -> Result {
    let (after, count) = (after.min(ed.last_line()), text.line_count());
    if count > 0 {
        ed.insert_lines(after + 1, text)?;
        ed.mark_change(Pos::new(after + 1, 0), Pos::new(after + count, 0));
        let cursor = ed.first_non_blank(if ed.modal.ex_mode { after + count } else { after + 1 });
        ed.set_cursor(cursor);
    }
    Ok(())
}
