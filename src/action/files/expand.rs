//! What stands for file names in a command: `%`, `#`, `<cword>`, `~`, `$VAR`, wildcards, backticks.

use super::modifiers::{self, escape_name};
use crate::action::subshell;
use crate::action::words;
use crate::base::bytes::{ByteSlice, Scan, is_name_byte, is_white};
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::base::{bytes, chars};
use crate::editor::Editor;
use crate::editor::channels::peer_name;
use crate::engine::formats::wildcards;
use crate::engine::script::Value;
use crate::engine::script::runtime::Running;
use crate::os::path;
use crate::state::opt;

const SPECIAL_NAMES: [&str; 14] = [
    "%", "#", "<cword>", "<cWORD>", "<cexpr>", "<cfile>", "<afile>", "<abuf>", "<amatch>", "<sfile>",
    "<slnum>", "<stack>", "<script>", "<client>",
];

/// The item that `text` starts with, if any.
pub fn special_name(text: &[u8]) -> Option<&'static str> {
    SPECIAL_NAMES.into_iter().chain(["<sflnum>", "<SID>"]).find(|name| text.starts_with(name.as_bytes()))
}

/// The first name, which ends at white space that no backslash or backtick protects, and the rest.
pub fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    let (mut at, mut in_backticks) = (0, false);
    while at < text.len() && (in_backticks || !is_white(text[at])) {
        in_backticks ^= text[at] == b'`';
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    (text.upto(at), text.after(at).skip_white())
}

/// With a leading `~` or `~user` replaced.
pub fn home(name: &[u8]) -> Vec<u8> {
    let Some((user, rest)) =
        name.strip_prefix(b"~").map(|name| name.split_while(|byte| !b"/, ".contains(&byte)))
    else {
        return name.to_vec();
    };
    let folder = if user.is_empty() { Some(path::home()) } else { path::home_of(user) };
    folder.map_or_else(|| name.to_vec(), |folder| [&folder, rest].concat())
}

/// With `~` and the `$VAR`s that are set replaced.
pub fn variables(text: &[u8]) -> Vec<u8> {
    with_variables(text, <[u8]>::to_vec)
}

fn with_variables(text: &[u8], protect: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let (text, mut out) = (home(text), Vec::new());
    let mut rest = &text[..];
    while let Some(at) = rest.find_byteset(b"$\\") {
        let (name, after) =
            match rest[at + 1..].strip_prefix(b"{").and_then(|inner| inner.split_once_str("}")) {
                Some(braced) => braced,
                None => rest[at + 1..].split_while(is_name_byte),
            };
        match std::env::var_os(path::to_path(name)).filter(|_| rest[at] == b'$' && !name.is_empty()) {
            Some(value) => {
                out.extend([&rest[..at], &protect(value.as_encoded_bytes())].concat());
                rest = after;
            }
            None => {
                let end = at + 1 + usize::from(rest[at] == b'\\');
                out.extend(rest.upto(end));
                rest = rest.after(end);
            }
        }
    }
    [&out, rest].concat()
}

/// The run of characters that pass `test` at or after the cursor.
fn run_at_cursor(ed: &Editor, test: impl Fn(u32) -> bool) -> Option<Vec<u8>> {
    let line = ed.line();
    let characters: Vec<(usize, bool)> =
        chars::clusters(line).map(|(col, bytes)| (col, test(chars::decode(bytes).0))).collect();
    let hit = characters.iter().position(|&(col, passes)| passes && col >= ed.cursor().col)?;
    let start = characters[..hit]
        .iter()
        .rposition(|(_, passes)| !passes)
        .map_or(0, |before| characters[before + 1].0);
    let end = characters[hit..].iter().find(|(_, passes)| !passes).map_or(line.len(), |after| after.0);
    Some(line[start..end].to_vec())
}

/// The file name at or after the cursor, without the punctuation of the sentence around it.
pub fn file_at_cursor(ed: &Editor) -> Result<Vec<u8>> {
    let is_part = |code| ed.char_sets.file_name.has_file_char(code);
    let with_colons =
        run_at_cursor(ed, |code| is_part(code) || [b':', b'?', b'&', b'='].map(u32::from).contains(&code));
    let mut name = with_colons
        .filter(|name| path::is_url(name) || name.contains_str(":\\\\"))
        .or_else(|| run_at_cursor(ed, is_part));
    if let Some(name) = name.as_mut().filter(|name| name.len() > 2 && !name.ends_with(b"..")) {
        name.pop_if(|last| b".,:;!".contains(last));
    }
    name.ok_or_else(|| err!(446, "No file name under cursor"))
}

fn word_at_cursor(ed: &Editor, item: &str) -> Result<Vec<u8>> {
    let is_keyword = |code| ed.buffer().keyword.has_word_char(code);
    let is_solid = |code| code != 32 && code != 9;
    let word = match item {
        "<cWORD>" => None,
        "<cexpr>" => words::expression(ed, ed.cursor()).map(|cols| ed.line()[cols].to_vec()),
        _ => run_at_cursor(ed, is_keyword),
    };
    let symbols = || {
        words::keyword_or_symbols(ed, ed.cursor())
            .filter(|_| item != "<cWORD>")
            .map(|cols| ed.line()[cols].to_vec())
    };
    word.or_else(symbols)
        .or_else(|| run_at_cursor(ed, is_solid))
        .ok_or_else(|| err!(348, "No string under cursor"))
}

fn script_item(ed: &Editor, item: &str) -> Result<Vec<u8>> {
    let (script, number) = (&ed.script, |value: usize| value.to_string().into_bytes());
    let origin = script.origin();
    let value = match (item, script.stack.last().map(|activation| &activation.running)) {
        ("<client>", _) => peer_name(ed.channels.service.client).into_bytes(),
        ("<SID>", _) if origin.script == 0 => bail!(81, "Using <SID> not in a script context"),
        ("<SID>", _) => format!("<SNR>{}_", origin.script).into_bytes(),
        ("<slnum>", _) if script.line == 0 => bail!(842, "No line number to use for \"<slnum>\""),
        ("<slnum>", _) => number(script.line),
        ("<sflnum>", _) if origin.line == 0 => bail!(961, "No line number to use for \"<sflnum>\""),
        ("<sflnum>", _) => number(origin.line),
        ("<script>", _) => match script.script(origin.script) {
            Some(script) => script.path.to_vec(),
            None => bail!(1274, "No script file name to substitute for \"<script>\""),
        },
        ("<stack>", None) => bail!(489, "No call stack to substitute for \"<stack>\""),
        ("<stack>", _) => [script.stack_text(), format!("[{}]", script.line).into_bytes()].concat(),
        (_, None) => bail!(498, "No :source file name to substitute for \"<sfile>\""),
        (_, Some(Running::Function(_))) => script.stack_text(),
        (_, Some(running)) => script.name_of(running).to_vec(),
    };
    Ok(value)
}

/// The value of `#`, `#3`, `#<3` or `##`, and the text after it. `text` follows the first `#`.
fn other_file<'a>(ed: &Editor, text: &'a [u8]) -> Result<(Vec<u8>, &'a [u8])> {
    if let Some((number, rest)) = text.strip_prefix(b"<").and_then(Scan::split_number) {
        let old =
            ed.script.get_vim("oldfiles").as_list().ok().and_then(|files| files.get(number.checked_sub(1)?));
        return Ok((
            old.ok_or_else(|| err!(684, "List index out of range: {number}"))?.to_str()?.to_vec(),
            rest,
        ));
    }
    let (number, rest) = text.split_number().unwrap_or((0, text));
    let id = if number == 0 { ed.window().alternate } else { Some(BufferId(number)) };
    let buffer = id
        .and_then(|id| ed.buffers.get(id))
        .ok_or_else(|| err!(194, "No alternate file name to substitute for '#'"))?;
    Ok((buffer.name.clone(), rest))
}

/// The value of the item that `text` starts with, after its modifiers, and the text that follows.
pub fn special<'a>(ed: &mut Editor, text: &'a [u8]) -> Result<Option<(Vec<u8>, &'a [u8])>> {
    let Some(item) = special_name(text) else { return Ok(None) };
    let (occasion, mut rest) = (ed.autocommands.running.last(), &text[item.len()..]);
    let value = match item {
        "%" => ed.buffer().name.clone(),
        "#" if rest.starts_with(b"#") => {
            let names: Vec<Vec<u8>> =
                ed.arguments().iter().map(|argument| bytes::escape(&argument.name, b" \\`")).collect();
            return Ok(Some((names.join(&b' '), &rest[1..])));
        }
        "#" => other_file(ed, rest).map(|(name, after)| {
            rest = after;
            name
        })?,
        "<cword>" | "<cWORD>" | "<cexpr>" => word_at_cursor(ed, item)?,
        "<cfile>" => file_at_cursor(ed)?,
        "<afile>" => match occasion.filter(|occasion| !occasion.file.is_empty()) {
            Some(occasion) => occasion.file.clone(),
            None => bail!(495, "No autocommand file name to substitute for \"<afile>\""),
        },
        "<abuf>" => match occasion.and_then(|occasion| occasion.buffer) {
            Some(id) => id.0.to_string().into_bytes(),
            None => bail!(496, "No autocommand buffer number to substitute for \"<abuf>\""),
        },
        "<amatch>" => occasion
            .ok_or_else(|| err!(497, "No autocommand match name to substitute for \"<amatch>\""))?
            .matched
            .clone(),
        _ => script_item(ed, item)?,
    };
    if value.is_empty() && item.len() == 1 && !rest.starts_with(b":p:h") {
        bail!(499, "Empty file name for '%' or '#', only works with \":p:h\"");
    }
    match rest.strip_prefix(b"<") {
        Some(rest) => Ok(Some((modifiers::apply(ed, &value, b":r")?.0, rest))),
        None => modifiers::apply(ed, &value, rest).map(Some),
    }
}

/// `text` with its items replaced. What they stand for goes through `protect`.
pub fn specials(ed: &mut Editor, mut text: &[u8], protect: fn(&[u8]) -> Vec<u8>) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    while let [first, rest @ ..] = text {
        let expression = text.strip_prefix(b"`=").and_then(|inner| inner.find_byte(b'`'));
        let (piece, after) = match special_name(rest).filter(|_| *first == b'\\') {
            Some(item) => (item.as_bytes().to_vec(), &rest[item.len()..]),
            None if *first == b'\\' => (text.upto(2).to_vec(), text.after(2)),
            None => match (expression, special(ed, text)?) {
                (Some(length), _) => (text[..length + 3].to_vec(), &text[length + 3..]),
                (_, Some((value, _))) if value.is_empty() => bail!(500, "Evaluates to an empty string"),
                (_, Some((value, after))) => {
                    (if text.starts_with(b"##") { value } else { protect(&value) }, after)
                }
                _ => (vec![*first], rest),
            },
        };
        out.extend(piece);
        text = after;
    }
    Ok(out)
}

pub fn is_ignored(ed: &Editor, name: &[u8]) -> bool {
    let ignores = |glob: &[u8]| match glob.contains(&b'/') {
        true => wildcards::matches(glob, name, false) || wildcards::matches(glob, &path::full(name), false),
        false => wildcards::matches(glob, path::tail(name), false),
    };
    ed.get(opt::WILDIGNORE).split_terminator(',').any(|glob| ignores(glob.as_bytes()))
}

/// The files that a pattern matches. With `filtered`, 'wildignore' and 'suffixes' apply.
pub fn glob(ed: &mut Editor, pattern: &[u8], filtered: bool) -> Result<Vec<Vec<u8>>> {
    let mut names = match pattern.strip_prefix(b"`").and_then(|inner| inner.strip_suffix(b"`")) {
        Some(inner) => return backticks(ed, inner),
        None => {
            let ignore_case = ed.get(opt::WILDIGNORECASE) || ed.get(opt::FILEIGNORECASE);
            wildcards::find(&with_variables(pattern, escape_name), ignore_case)?
        }
    };
    if filtered {
        let suffixes = ed.get(opt::SUFFIXES);
        names.retain(|name| !is_ignored(ed, name));
        names.sort_by_key(|name| {
            suffixes.split_terminator(',').any(|suffix| name.ends_with(suffix.as_bytes()))
        });
    }
    Ok(names)
}

fn backticks(ed: &mut Editor, inner: &[u8]) -> Result<Vec<Vec<u8>>> {
    let text = match inner.strip_prefix(b"=").map(|expression| ed.evaluate(expression)).transpose()? {
        Some(Value::List(names)) => {
            return names.to_vec().iter().map(|name| Ok(name.to_str()?.to_vec())).collect();
        }
        Some(value) => value.to_str()?.to_vec(),
        None => Some(subshell::output(ed, inner, None)?)
            .filter(|_| !ed.script.get_vim("shell_error").is_truthy())
            .unwrap_or_default(),
    };
    Ok(text.lines().filter(|line| !line.is_empty()).map(<[u8]>::to_vec).collect())
}

/// What a pattern matches, or the pattern itself as a name if that is nothing.
pub fn matches_or_itself(ed: &mut Editor, pattern: &[u8], filtered: bool) -> Result<Vec<Vec<u8>>> {
    let plain = with_variables(pattern, escape_name);
    let found = if wildcards::has_wildcards(&plain) || plain.starts_with(b"`") {
        glob(ed, pattern, filtered)?
    } else {
        Vec::new()
    };
    if found.is_empty() && plain.starts_with(b"`") {
        bail!(479, "No match");
    }
    Ok(if found.is_empty() {
        wildcards::alternatives(&plain).iter().map(|name| wildcards::unescape(name)).collect()
    } else {
        found
    })
}

/// The argument of a command that takes one file. White space is part of the name.
pub fn one_name(ed: &mut Editor, text: &[u8]) -> Result<Vec<u8>> {
    let pattern = specials(ed, text, escape_name)?;
    let mut names = matches_or_itself(ed, &pattern, false)?;
    if names.len() > 1 {
        names.retain(|name| !is_ignored(ed, name));
    }
    if names.len() > 1 {
        bail!(77, "Too many file names");
    }
    Ok(names.pop().unwrap_or_default())
}

/// The argument of a command that takes any number of files.
pub fn names(ed: &mut Editor, text: &[u8]) -> Result<Vec<Vec<u8>>> {
    let (line, mut names) = (specials(ed, text, escape_name)?, Vec::new());
    let mut rest = line.skip_white();
    while !rest.is_empty() {
        let (pattern, after) = split_name(rest);
        names.extend(matches_or_itself(ed, pattern, true)?);
        rest = after;
    }
    Ok(names)
}
