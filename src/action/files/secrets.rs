//! Encrypted files: asking for keys, and what must follow once a buffer has one.

use std::io::{self, Read, Write};

use super::{FileOptions, quoted, read};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, err};
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::disk::cipher::{self, Method};
use crate::engine::disk::file_format::{self, Decoded, Format};
use crate::os::{file, path};
use crate::state::input::history::HistoryKind;
use crate::state::options::Words;
use crate::state::{Context, Scoped, State, opt};

pub fn method(state: &State) -> Method {
    Method::named(&state.get(opt::CRYPTMETHOD))
}

pub fn is_encrypted(name: &[u8]) -> bool {
    cipher::is_encrypted(&file::start(&path::to_path(name)))
}

pub fn warn_if_weak(ed: &mut Editor, method: Method) {
    if method.is_weak() {
        ed.message("Warning: Using a weak encryption method; see :help 'cm'");
    }
}

/// `None` if the user gives up.
pub fn ask(ed: &mut Editor, prompt: &str) -> Result<Option<Words>> {
    let typed = ed.free_of(Context::SILENT, |ed| (ed.hooks.read_line)(ed, b'*', prompt.as_bytes()))?;
    Ok(typed.map(|key| key.to_str_lossy().into()))
}

/// `:X` and `-x`
pub fn ask_for_new_key(ed: &mut Editor) -> Result<Option<Words>> {
    warn_if_weak(ed, method(ed));
    loop {
        let Some(key) = ask(ed, "Enter encryption key: ")? else { return Ok(None) };
        match ask(ed, "Enter same key again: ")? {
            Some(again) if again != key => ed.message("Keys don't match!"),
            Some(_) => {
                set_key(ed, key.clone());
                return Ok(Some(key));
            }
            None => return Ok(None),
        }
    }
}

pub fn set_key(state: &mut State, key: Words) {
    state.set(opt::KEY, key);
    key_was_set(state);
}

/// The journal starts anew with the key, and the commands that spelled it out lose it.
pub fn key_was_set(state: &mut State) {
    let key = state.get(opt::KEY);
    state.workspace.has_seen_secrets |= !key.is_empty();
    state.update_journals();
    let commands = state.histories.of(HistoryKind::Command).entries.iter_mut().map(|entry| &mut entry.1);
    commands.for_each(|command| *command = without_key(command));
}

/// A `:set` without the value that it gives 'key'.
pub fn without_key(command: &[u8]) -> Vec<u8> {
    let is_value = |&at: &usize| at > 0 && command[at - 1] == b' ' && b"=:".contains(&command.at(at + 3));
    match command.find_iter("key").find(is_value).filter(|&at| command[..at].contains_str("se")) {
        None => command.into(),
        Some(at) => {
            let mut end = at + 4;
            while end < command.len() && !b" \t|".contains(&command[end]) {
                end += 1 + usize::from(command[end] == b'\\');
            }
            [&command[..at + 4], &without_key(command.after(end))].concat()
        }
    }
}

pub struct Opened {
    pub decoded: Decoded,
    pub method: Method,
    pub key: Words,
    /// No key was given, or it seems to be wrong. Saving this over the file would destroy it.
    pub is_noise: bool,
}

/// Reads an encrypted file with the current buffer's key, or asks for one.
pub fn open(ed: &mut Editor, name: &[u8], options: &FileOptions) -> Result<Opened> {
    let cannot = |_| err!(484, "Can't open file {}", name.as_bstr());
    let mut bytes = Vec::new();
    file::open(&path::to_path(name)).and_then(|mut file| file.read_to_end(&mut bytes)).map_err(cannot)?;
    let (method, mut key) = (Method::of(&bytes)?.unwrap_or(Method::Blowfish2), ed.get(opt::KEY));
    if key.is_empty() {
        ed.free_of(Context::SILENT, |ed| ed.message(format!("Need encryption key for {}", quoted(name))));
        warn_if_weak(ed, method);
        key = ed.with_text_locked(|ed| ask(ed, "Enter encryption key: "))?.unwrap_or_default();
    }
    if !key.is_empty() {
        ed.workspace.has_seen_secrets = true;
        bytes = cipher::decrypt(&bytes, key.as_bytes())?;
    }
    let is_meant = options.encoding.is_some() || options.binary.unwrap_or(ed.get(opt::BINARY));
    let is_noise =
        !is_meant && (key.is_empty() || !method.is_authenticated() && cipher::looks_like_noise(&bytes));
    Ok(Opened { decoded: read::decode(ed, &mut &bytes[..], options).map_err(cannot)?, method, key, is_noise })
}

/// Writes lines of the current buffer as a file holds them, encrypted if it has a key. Gives the file's size.
pub fn write_lines(
    state: &State,
    lines: LineRange,
    format: &Format,
    out: &mut dyn Write,
) -> io::Result<usize> {
    let (key, mut plain) = (state.get(opt::KEY), Vec::new());
    if key.is_empty() {
        return file_format::encode(state.text(), lines, format, out);
    }
    file_format::encode(state.text(), lines, format, &mut plain)?;
    let file = cipher::encrypt(plain, method(state), key.as_bytes())?;
    out.write_all(&file).map(|()| file.len())
}
