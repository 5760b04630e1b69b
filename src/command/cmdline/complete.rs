//! What can complete the word before the cursor on a command line.

use crate::action::files::{self, expand, runtime};
use crate::action::options;
use crate::base::bytes::{ByteSlice, Scan, cat, escape, is_name_byte, is_white};
use crate::base::error::{Result, invalid_argument};
use crate::base::key;
use crate::command::ex::keys::mappings;
use crate::command::{ex, function};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::engine::wildcards;
use crate::os::path;
use crate::state::events::EVENTS;
use crate::state::history::HistoryKind;
use crate::state::mappings::MapKind;
use crate::state::opt;
use crate::state::options::{Setting, rows};

type Names = Vec<Vec<u8>>;

/// Where the word to complete starts in a line, and what it can become.
pub fn in_line(editor: &mut Editor, line: &[u8], kind: &str) -> Result<(usize, Names)> {
    let (start, kind) = match kind {
        "cmdline" => in_command(editor, line),
        "expression" => (word_start(line, |byte| is_name_byte(byte) || b":#&$".contains(&byte)), kind.into()),
        _ => (0, kind.into()),
    };
    let word = &line[start..];
    let names = match kind.split_once(',') {
        Some((manner, function)) => custom(editor, manner, function, word, line)?,
        None if kind == "option" && word.contains(&b'=') => {
            return Ok((line.len(), option_value(editor, word)));
        }
        None if kind.is_empty() => Vec::new(),
        None if matches!(&*kind, "file" | "dir" | "buffer" | "arglist") => {
            let typed = expand::specials(editor, word, <[u8]>::to_vec)?;
            of_kind(editor, &kind, &typed)?.iter().map(|name| files::modifiers::escape_name(name)).collect()
        }
        None => of_kind(editor, &kind, word)?,
    };
    Ok((start, names))
}

fn word_start(line: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    (0..line.len())
        .rev()
        .find(|&at| !belongs(line[at]) && !line[..at].ends_with(b"\\"))
        .map_or(0, |at| at + 1)
}

/// Where the last word of a line of commands starts, and what kind of thing it is.
pub fn in_command(editor: &Editor, line: &[u8]) -> (usize, String) {
    let mut text = line;
    loop {
        text = text.after(text.span(|byte| is_white(byte) || byte == b':'));
        let len = ex::command_len(editor, text, Default::default());
        if len >= text.len() || !text.upto(len + 1).contains(&b'|') {
            break;
        }
        text = text.after(len + usize::from(text[len] == b'|'));
    }
    if text.contains(&b' ') {
        text = text.after(ex::modifiers_len(text, Default::default())).skip_white();
    }
    let text = text.after(ex::range_len(text)).skip_white();
    let (name, argument) = text.split_while(|byte| byte.is_ascii_alphanumeric() || byte == b'*');
    if argument.is_empty() {
        return (line.len() - name.len(), "command".into());
    }
    let kind = match (editor.script.commands.find(name, editor.buffer().id).ok().flatten(), ex::find(text)) {
        (Some((own, _)), _) => String::from_utf8_lossy(&own.complete).into(),
        (_, Some((entry, _))) if matches!(&*entry.name, "bufdo" | "windo" | "tabdo" | "argdo") => {
            let (start, kind) = in_command(editor, argument);
            return (line.len() - argument.len() + start, kind);
        }
        (_, Some((entry, _))) => entry.row.completes.into(),
        _ if [
            "echo", "echomsg", "echon", "call", "execute", "exe", "let", "if", "unlet", "while", "return",
        ]
        .iter()
        .any(|word| word.as_bytes() == name) =>
        {
            "expression".into()
        }
        _ => String::new(),
    };
    let start = match &*kind {
        "expression" => word_start(line, |byte| is_name_byte(byte) || b":#&$".contains(&byte)),
        _ => word_start(line, |byte| !is_white(byte)),
    };
    (start.max(line.len() - argument.strip_prefix(b"!").unwrap_or(argument).len()), kind)
}

/// `custom` gives lines that are still to be matched, and `customlist` the matches themselves.
fn custom(editor: &mut Editor, manner: &str, function: &str, word: &[u8], line: &[u8]) -> Result<Names> {
    let whole = editor.modal.command_lines.last().map_or(line.to_vec(), |typed| typed.text.clone());
    let value = (editor.hooks.call)(
        editor,
        &function.into(),
        vec![word.into(), whole.as_slice().into(), line.len().into()],
    )?;
    Ok(match value {
        Value::List(items) => {
            items.to_vec().iter().filter_map(|item| Some(item.to_str().ok()?.to_vec())).collect()
        }
        text if manner == "custom" => {
            text.to_str()?.lines().filter(|name| name.starts_with(word)).map(Vec::from).collect()
        }
        _ => Vec::new(),
    })
}

fn option_value(editor: &Editor, word: &[u8]) -> Names {
    let row =
        word.strip_suffix(b"=").and_then(|name| options::find(name.trim_end_with(|c| "+-^".contains(c))));
    let shown = |row| match options::setting(editor, row, options::Reach::Both) {
        Setting::Text(text) => Some(escape(text.as_bytes(), b" \t\\|\"")),
        Setting::Number(number) => Some(number.to_string().into()),
        _ => None,
    };
    row.and_then(shown).into_iter().collect()
}

fn names<T: AsRef<[u8]>>(all: impl IntoIterator<Item = T>) -> Names {
    all.into_iter().map(|name| name.as_ref().to_vec()).collect()
}

/// The things of one kind that start with a word, which may have wildcards.
pub fn of_kind(editor: &mut Editor, kind: &str, word: &[u8]) -> Result<Names> {
    let mut all = match kind {
        "file" | "dir" | "file_in_path" => return file_names(editor, word, kind == "dir"),
        "buffer" => {
            return Ok(names(
                editor
                    .buffers
                    .iter()
                    .filter(|buffer| {
                        buffer.options.get(opt::BUFLISTED)
                            && !buffer.name.is_empty()
                            && wildcards::matches(
                                &cat!("*", word, "*"),
                                &buffer.name.replace("/", " "),
                                false,
                            )
                            || buffer.name.contains_str(word) && !word.is_empty()
                    })
                    .map(|buffer| &buffer.name),
            ));
        }
        "command" => [
            names(ex::commands().iter().map(|entry| &entry.name)),
            names(ex::MODIFIERS.iter().map(|row| row.0.replace(['[', ']'], ""))),
            names(editor.script.commands.starting_with(b"", editor.buffer().id).map(|own| &own.name[..])),
        ]
        .concat(),
        "option" => {
            let prefix =
                ["no", "inv"].into_iter().find(|prefix| word.starts_with(prefix.as_bytes())).unwrap_or("");
            let fitting =
                rows().filter(|row| prefix.is_empty() || matches!((row.default)(), Setting::Flag(_)));
            fitting.map(|row| cat!(prefix, row.name)).chain([b"all".to_vec()]).collect()
        }
        "expression" if word.starts_with(b"&") => rows().map(|row| cat!("&", row.name)).collect(),
        "expression" if word.starts_with(b"$") => {
            of_kind(editor, "environment", b"")?.iter().map(|name| cat!("$", name)).collect()
        }
        "expression" => [of_kind(editor, "function", word)?, of_kind(editor, "var", word)?].concat(),
        "function" => function::names()
            .map(|name| name.as_bytes())
            .chain(editor.script.functions.keys().map(|name| &name[..]))
            .map(|name| cat!(name, "("))
            .collect(),
        "var" => {
            let scoped = |prefix: &str, scope: &Dict| {
                scope.keys().iter().map(|name| cat!(prefix, &name[..])).collect::<Names>()
            };
            let globals = scoped(if word.starts_with(b"g:") { "g:" } else { "" }, &editor.script.globals);
            [
                globals,
                scoped("b:", &editor.buffer().vars),
                scoped("w:", &editor.window().vars),
                scoped("t:", &editor.tab().vars),
                scoped("v:", &editor.script.vim),
            ]
            .concat()
        }
        "event" => names(EVENTS.iter().map(|row| row.1)),
        "environment" => std::env::vars_os().map(|(name, _)| name.into_encoded_bytes()).collect(),
        "history" => {
            names(HistoryKind::ALL.iter().map(|row| row.1).chain(["all", ":", "/", "?", "=", "@", ">"]))
        }
        "messages" => names(["clear"]),
        "behave" => names(["mswin", "xterm"]),
        "mapclear" => names(["<buffer>"]),
        "mapping" | "abbreviation" => {
            let defined = mappings::in_force(
                editor,
                if kind == "mapping" { MapKind::Mapping } else { MapKind::Abbreviation },
            );
            defined.iter().map(|(mapping, _)| key::to_notation(&mapping.lhs, " ").into()).collect()
        }
        "color" => runtime_names(editor, &[b"colors/*.vim"])?,
        "compiler" => runtime_names(editor, &[b"compiler/*.vim"])?,
        "filetype" | "syntax" => {
            runtime_names(editor, &[b"syntax/*.vim", b"indent/*.vim", b"ftplugin/*.vim"])?
        }
        "packadd" => runtime::find_in_packages(editor, "opt", &[b""])?
            .iter()
            .map(|folder| path::tail(folder.strip_suffix(b"/").unwrap_or(folder)).to_vec())
            .collect(),
        "shellcmd" => {
            let folders = std::env::var_os("PATH").unwrap_or_default();
            let programs = std::env::split_paths(&folders)
                .filter_map(|folder| std::fs::read_dir(folder).ok())
                .flatten()
                .flatten();
            programs.map(|entry| entry.file_name().into_encoded_bytes()).collect()
        }
        "highlight" => names(editor.highlights.iter().map(|(_, group)| &group.name)),
        "arglist" => names(editor.arguments().iter().map(|argument| &argument.name)),
        "tag" | "tag_listfiles" => crate::action::tags::names_starting(editor, word),
        "sign" => names(["define", "jump", "list", "place", "undefine", "unplace"]),
        "augroup" | "help" | "menu" | "locale" | "user" | "syntime" | "cscope" | "diff_buffer" => Vec::new(),
        _ => return Err(invalid_argument(kind.as_bytes())),
    };
    let (glob, any_case) = (cat!(word, "*"), matches!(kind, "event" | "highlight"));
    all.retain(|name| name.starts_with(word) || wildcards::matches(&glob, name, any_case));
    all.sort();
    all.dedup();
    Ok(all)
}

fn runtime_names(editor: &Editor, patterns: &[&[u8]]) -> Result<Names> {
    Ok(names(
        runtime::find(editor, patterns)?.iter().filter_map(|file| path::tail(file).strip_suffix(b".vim")),
    ))
}

fn file_names(editor: &mut Editor, word: &[u8], only_folders: bool) -> Result<Names> {
    let pattern = if word.ends_with(b"*") { word.to_vec() } else { cat!(word, "*") };
    let marked = |name: Vec<u8>| {
        let shown = if word.starts_with(b"~") { path::abbreviate_home(&name) } else { name.clone() };
        if path::is_folder(&name) { Some(cat!(shown, "/")) } else { (!only_folders).then_some(shown) }
    };
    Ok(expand::glob(editor, &pattern, true)?.into_iter().filter_map(marked).collect())
}
