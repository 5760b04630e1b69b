//! Completing the arguments of `:set`.

use super::{Names, in_order, of_kind};
use crate::action::options::{self, Reach};
use crate::base::bytes::{ByteSlice, Scan, cat, escape, is_name_byte};
use crate::base::error::Result;
use crate::base::key::{self, Key};
use crate::editor::Editor;
use crate::os::path;
use crate::state::options::{Form, OptionRow, Setting, Traits, rows};

/// What can follow the colon in an item.
const AFTER_COLON: [(&str, &str); 5] = [
    ("algorithm:", "myers minimal patience histogram"),
    ("inline:", "none simple char word"),
    ("border:", "single double round ascii on off custom:"),
    ("align:", "item menu"),
    ("expr:", "0 1"),
];

/// The options whose long or short name starts with a word.
pub(super) fn names(editor: &mut Editor, word: &[u8], fits: impl Fn(&OptionRow) -> bool) -> Names {
    let mut all: Vec<&OptionRow> = rows().filter(|row| fits(row)).collect();
    all.sort_by_key(|row| row.name);
    let mut found = in_order(editor, word, all.iter().map(|row| row.name.into()).collect());
    let by_short_name = all.iter().filter(|row| !word.is_empty() && row.short.as_bytes().starts_with(word));
    let more: Names = by_short_name.map(|row| row.name.into()).filter(|name| !found.contains(name)).collect();
    if !more.is_empty() {
        found.extend(more);
        found.sort();
    }
    found
}

/// Where in `word` the completed part starts, and what it can become.
pub(super) fn in_word(editor: &mut Editor, word: &[u8]) -> Result<(usize, Names)> {
    let (name, rest) = word.split_while(is_name_byte);
    let (operator, value) = match rest {
        [] => return Ok(name_alone(editor, word)),
        [b'=' | b':', value @ ..] => (b'=', value),
        [operator @ (b'+' | b'-' | b'^'), b'=', value @ ..] => (*operator, value),
        _ => return Ok((0, Names::new())),
    };
    let Some(row) = options::find(name) else { return Ok((0, Names::new())) };
    let (start, names) = match options::setting(editor, row, Reach::Both) {
        // A key for encryption is never shown.
        Setting::Text(_) if row.name == "key" => (0, Names::new()),
        Setting::Text(old) if operator == b'-' => removable(row, &old, value),
        Setting::Text(old) => addable(editor, row, &old, operator, value)?,
        Setting::Number(code) if value.is_empty() && row.form == Form::Key && code != 0 => {
            (0, vec![key::to_notation(Key::from_number(code).as_slice(), "").into()])
        }
        Setting::Number(number) if value.is_empty() => (0, vec![number.to_string().into()]),
        _ => (0, Names::new()),
    };
    Ok((word.len() - value.len() + start, names))
}

fn name_alone(editor: &mut Editor, word: &[u8]) -> (usize, Names) {
    if let Some(prefix) = ["no", "inv"].into_iter().find(|prefix| word.starts_with(prefix.as_bytes())) {
        let is_flag = |row: &OptionRow| matches!((row.default)(), Setting::Flag(_));
        return (prefix.len(), names(editor, &word[prefix.len()..], is_flag));
    }
    let mut codes: Names = editor.option_notes.terminal.keys().cloned().collect();
    codes.sort();
    let (all, codes) = (in_order(editor, word, vec!["all".into()]), in_order(editor, word, codes));
    (0, [all, names(editor, word, |_| true), codes].concat())
}

/// A value as it has to be typed.
fn typed(row: &OptionRow, value: &str) -> Vec<u8> {
    let shorten = |item: &str| {
        if row.is(Traits::FILE_NAMES) { path::abbreviate_home(item.as_bytes()) } else { item.into() }
    };
    escape(&value.split(',').map(shorten).collect::<Names>().join(&b','), b" \t\\|\"")
}

/// Where the last item of a value starts.
fn item_start(row: &OptionRow, value: &[u8]) -> usize {
    let is_comma = |&at: &usize| value[at] == b',' && !value[..at].ends_with(b"\\");
    (0..value.len()).rfind(is_comma).filter(|_| row.form.has_commas()).map_or(0, |comma| comma + 1)
}

fn removable(row: &OptionRow, old: &str, value: &[u8]) -> (usize, Names) {
    let start = item_start(row, value);
    let mut all: Names = match row.form {
        Form::Flags(_) if old.len() > 1 => {
            [old.into()].into_iter().chain(old.bytes().map(|flag| vec![flag])).collect()
        }
        form if form.has_commas() => {
            old.replace("\\,", "\0").split(',').map(|item| typed(row, &item.replace('\0', "\\,"))).collect()
        }
        _ => vec![typed(row, old)],
    };
    all.retain(|item| !item.is_empty() && item.starts_with(&value[start..]));
    all.retain(|_| value.is_empty() || row.form.has_commas());
    (start, all)
}

fn addable(
    editor: &mut Editor,
    row: &OptionRow,
    old: &str,
    operator: u8,
    value: &[u8],
) -> Result<(usize, Names)> {
    let mut start = item_start(row, value);
    let item = &value[start..];
    let words = |words: &str| -> Names { words.split_whitespace().map(Vec::from).collect() };
    let after_colon = AFTER_COLON
        .iter()
        .find(|it| item.starts_with(it.0.as_bytes()) && matches!(row.form, Form::ListOf(_)));
    let mut found = match row.form {
        Form::Flags(flags) | Form::FlagList(flags) => {
            let is_new =
                |flag: &u8| !value.contains(flag) && (operator == b'=' || !old.as_bytes().contains(flag));
            start = value.len();
            flags.bytes().filter(is_new).map(|flag| escape(&[flag], b"\\|")).collect()
        }
        _ if let Some((name, choices)) = after_colon => {
            start += name.len();
            in_order(editor, &value[start..], words(choices))
        }
        _ if let Some(choices) = row.completes.strip_prefix("words,") => {
            in_order(editor, item, words(choices))
        }
        _ if !row.completes.is_empty() => {
            start += item.rfind_byteset(":-").filter(|_| row.completes != "encoding").map_or(0, |at| at + 1);
            let all = in_order(editor, item, words(if row.completes == "event" { "all" } else { "" }));
            [all, of_kind(editor, row.completes, &value[start..])?].concat()
        }
        Form::OneOf(choices) | Form::ListOf(choices) => {
            let named = choices.split_whitespace().filter(|word| word.parse::<u8>().is_err()).map(Vec::from);
            in_order(editor, item, named.collect())
        }
        _ if value.is_empty() => return Ok((0, vec![typed(row, old)])),
        _ if row.is(Traits::FILE_NAMES) || item.starts_with(b"file:") => {
            start += if item.starts_with(b"file:") { "file:".len() } else { 0 };
            let kind = if row.form == Form::Folders || row.name.contains("dir") { "dir" } else { "file" };
            let plain: Vec<u8> = value[start..].iter().copied().filter(|&byte| byte != b'\\').collect();
            let special: &[u8] = if row.form.has_commas() { b" ," } else { b" " };
            let typed = |name: &Vec<u8>| {
                escape(&escape(name, &special[usize::from(row.form != Form::Folders)..]), b" \\")
            };
            of_kind(editor, kind, &plain)?.iter().map(typed).collect()
        }
        _ => Names::new(),
    };
    if value.is_empty() && operator == b'=' && !old.is_empty() {
        let old = typed(row, old);
        found.retain(|choice| *choice != old);
        found.insert(0, old);
    }
    Ok((start, found))
}

/// `&name` in an expression.
pub(super) fn in_expression(editor: &mut Editor, word: &[u8]) -> Names {
    let prefix = word.upto(if word.at(2) == b':' { 3 } else { 1 });
    names(editor, &word[prefix.len()..], |_| true).iter().map(|name| cat!(prefix, name)).collect()
}
