//! The modifiers of a file's name, such as `:p:h`, and names made safe for a command or a shell.

use crate::action::subshell;
use crate::base::bytes::{ByteSlice, Scan, escape};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::{Str, Value};
use crate::os::path;

/// `fnameescape()`
pub fn escape_name(name: &[u8]) -> Vec<u8> {
    let guard: &[u8] = if name == b"-" || matches!(name.at(0), b'+' | b'>') { b"\\" } else { b"" };
    [guard, &escape(name, b" \t\n*?[{`$\\%#'\"|!<")].concat()
}

/// `shellescape()`. With `special`, the result is also safe in the argument of `:!`.
pub fn escape_for_shell(ed: &Editor, text: &[u8], special: bool) -> Vec<u8> {
    let is_special = |rest: &[u8]| {
        b"\n!%#".contains(&rest[0]) || rest[0] == b'<' && super::expand::special_name(rest).is_some()
    };
    subshell::quoted(ed, text, |rest| usize::from(special && is_special(rest)))
}

fn make_full(name: &[u8]) -> Vec<u8> {
    let name = if name.starts_with(b"~") { super::expand::home(name) } else { name.to_vec() };
    let is_plain = path::is_absolute(&name)
        && !name.split(|byte| *byte == b'/').any(|part| part == b"." || part == b"..");
    if is_plain { name } else { path::full(if name.is_empty() { b"." } else { &name }) }
}

/// A name that is absolute keeps its `.` and `..`.
fn absolute(name: &[u8]) -> Vec<u8> {
    if path::is_absolute(name) { name.to_vec() } else { make_full(name) }
}

/// Where the dot of the last extension before `end` is. A leading dot starts none.
fn extension_start(name: &[u8], end: usize) -> Option<usize> {
    let tail = name.len() - path::tail(name).len();
    name.between(tail + 1, end).rfind_byte(b'.').map(|at| at + tail + 1)
}

/// Applies the modifiers at the start of `text`, and gives what follows them.
pub fn apply<'a>(ed: &mut Editor, name: &[u8], mut text: &'a [u8]) -> Result<(Vec<u8>, &'a [u8])> {
    let mut name = name.to_vec();
    // `:e` can be repeated to take more, so the part that it cut off is kept until the end.
    let mut start = 0;
    while let [b':', letter, rest @ ..] = text {
        if !b"er".contains(letter) {
            name.drain(..std::mem::take(&mut start));
        }
        match letter {
            b'p' if path::is_folder(&make_full(&name)) => name = path::join(&make_full(&name), b""),
            b'p' => name = make_full(&name),
            b'8' => {}
            b'.' => {
                name = path::below(&absolute(&name), &path::current_folder()).map_or(name, <[u8]>::to_vec)
            }
            b'~' => {
                name = Some(path::abbreviate_home(&absolute(&name)))
                    .filter(|short| short.starts_with(b"~"))
                    .unwrap_or(name)
            }
            b'h' => name = Some(path::head(&name)).filter(|head| !head.is_empty()).unwrap_or(b".").to_vec(),
            b't' => name = path::tail(&name).to_vec(),
            b'r' => name.truncate(
                extension_start(&name, name.len()).filter(|dot| *dot > start).unwrap_or(name.len()),
            ),
            b'e' if start > 0 => start = extension_start(&name, start - 1).map_or(start, |dot| dot + 1),
            b'e' => start = extension_start(&name, name.len()).map_or(name.len(), |dot| dot + 1),
            b'S' => name = escape_for_shell(ed, &name, false),
            b's' | b'g' => {
                let Some((arguments, rest)) = substitution(&name, &text[1..]) else { break };
                (name, text) =
                    ((ed.hooks.call)(ed, &"substitute".into(), arguments)?.to_str()?.to_vec(), rest);
                continue;
            }
            _ => break,
        }
        text = rest;
    }
    Ok((name.after(start).to_vec(), text))
}

/// The arguments of `substitute()` for `s?pat?sub?` or `gs?pat?sub?`, and what follows that.
fn substitution<'a>(name: &[u8], text: &'a [u8]) -> Option<(Vec<Value>, &'a [u8])> {
    let (flags, text) = text.split_at(usize::from(text.starts_with(b"g")));
    let (separator, text) = text.strip_prefix(b"s")?.split_first()?;
    let mut parts = text.splitn(3, |byte| byte == separator);
    let arguments = [name, parts.next()?, parts.next()?, flags].map(|part| Value::Str(Str::from(part)));
    Some((arguments.into(), parts.next()?))
}
