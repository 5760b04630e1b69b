//! What can complete the word before the cursor on a command line.

mod context;
mod kinds;
mod patterns;
mod settings;

pub use context::in_command;
pub use kinds::of_kind;

use crate::action::files::expand;
use crate::action::files::modifiers::escape_name;
use crate::action::files::search;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::engine::pattern::fuzzy;
use crate::engine::script::{Type, Value};
use crate::state::opt;

type Names = Vec<Vec<u8>>;

/// Where the word to complete starts in a line, and what kind of thing it is. No kind is nothing.
pub fn word_in(editor: &Editor, line: &[u8], kind: &str) -> (usize, String) {
    match kind {
        "cmdline" => in_command(editor, line),
        "pattern_in_buffer" if line.is_empty() => (0, String::new()),
        "expression" => (context::name_start(line), kind.into()),
        _ => (0, kind.into()),
    }
}

/// Where the word to complete starts in a line, and what it can become.
pub fn in_line(editor: &mut Editor, line: &[u8], kind: &str) -> Result<(usize, Names)> {
    let (start, kind) = word_in(editor, line, kind);
    let word = &line[start..];
    let names = match kind.split_once(',') {
        Some(("words", words)) => in_order(editor, word, words.split(' ').map(Vec::from).collect()),
        Some((manner, function)) => custom(editor, manner, function, word, line)?,
        None if kind == "option" && start > 0 => {
            return settings::in_word(editor, word).map(|(skipped, names)| (start + skipped, names));
        }
        None if kind == "expression" && word.starts_with(b"&") => settings::in_expression(editor, word),
        None if kind.is_empty() => Vec::new(),
        None if kind == "pattern_in_buffer" => patterns::words_after(editor, word),
        None if kind == "file_in_path"
            && let Some(names) = search::ask_function(editor, word, search::Purpose::Complete)? =>
        {
            names
        }
        None if matches!(&*kind, "file" | "dir" | "dir_in_path" | "file_in_path" | "buffer" | "arglist") => {
            let typed = expand::specials(editor, word, <[u8]>::to_vec)?;
            let names =
                if matches!(word, b"%" | b"#") { vec![typed] } else { of_kind(editor, &kind, &typed)? };
            names.iter().map(|name| escape_name(name)).collect()
        }
        None => of_kind(editor, &kind, word)?,
    };
    Ok((start, names))
}

/// The names that start with a word, which may have wildcards, or with 'wildoptions' `fuzzy` those
/// that have its letters, best first.
fn fitting(editor: &mut Editor, word: &[u8], mut names: Names, any_case: bool) -> Names {
    names.sort_by(|one, other| (one.starts_with(b"<SNR>"), one).cmp(&(other.starts_with(b"<SNR>"), other)));
    names.dedup();
    matching(editor, word, names, any_case)
}

/// The same for names that keep their order.
fn in_order(editor: &mut Editor, word: &[u8], names: Names) -> Names {
    matching(editor, word, names, false)
}

fn matching(editor: &mut Editor, word: &[u8], mut names: Names, any_case: bool) -> Names {
    if editor.has_item(opt::WILDOPTIONS, "fuzzy") && !word.is_empty() {
        let mut best = fuzzy::ranked(names, |name| name, word);
        best.sort_by_key(|name| name.starts_with(b"<SNR>"));
        return best;
    }
    let glob = [word, b"*"].concat();
    names.retain(|name| {
        name.starts_with(word) || wildcards::matches(&glob, name, any_case || editor.get(opt::IGNORECASE))
    });
    names
}

fn strings(list: &Value) -> Names {
    list.as_list()
        .map(|list| list.to_vec())
        .unwrap_or_default()
        .iter()
        .filter_map(|item| Some(item.to_str().ok()?.to_vec()))
        .collect()
}

/// `custom` gives lines that are still to be matched, and `customlist` the matches themselves.
fn custom(editor: &mut Editor, manner: &str, function: &str, word: &[u8], line: &[u8]) -> Result<Names> {
    let whole = editor.modal.command_lines.last().map_or(line.to_vec(), |typed| typed.text.clone());
    let value =
        (editor.hooks.call)(editor, &function.into(), vec![word.into(), whole.into(), line.len().into()])?;
    Ok(if manner == "custom" {
        in_order(editor, word, value.to_str()?.lines().map(Vec::from).collect())
    } else if value.as_list().is_ok() {
        strings(&value)
    } else {
        bail!(
            1303,
            "Custom list completion function does not return a List but a {}",
            Type::of(&value).kind()
        )
    })
}
