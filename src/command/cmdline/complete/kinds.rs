//! The things of each kind that can be completed.

use super::context::map_attributes;
use super::{Names, fitting};
use crate::action::definitions::mappings;
use crate::action::files::{expand, runtime, search};
use crate::action::places::tags;
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, invalid_argument};
use crate::base::{bytes, key};
use crate::command::builtin;
use crate::command::parser;
use crate::editor::Editor;
use crate::engine::disk::file_format::known_encodings;
use crate::engine::formats::wildcards;
use crate::engine::script::Dict;
use crate::os::path;
use crate::state::autocommands::events::EVENTS;
use crate::state::input::history::HistoryKind;
use crate::state::input::mappings::MapKind;
use crate::state::opt;

fn names<T: AsRef<[u8]>>(all: impl IntoIterator<Item = T>) -> Names {
    all.into_iter().map(|name| name.as_ref().to_vec()).collect()
}

/// The things of one kind that fit a word.
pub fn of_kind(editor: &mut Editor, kind: &str, word: &[u8]) -> Result<Names> {
    match kind {
        "file" | "dir" => file_names(editor, word, kind == "dir"),
        "file_in_path" => names_in_path(editor, word),
        "dir_in_path" => folders_in_path(editor, word),
        "shellcmdline" => Ok(super::in_line(editor, &cat!("!", word), "cmdline")?.1),
        _ if let Some((manner @ ("custom" | "customlist"), function)) = kind.split_once(',') => {
            super::custom(editor, manner, function, word, word)
        }
        "buffer" => Ok(buffer_names(editor, word)),
        "diff_buffer" => {
            editor.update_diffs();
            let is_other = |editor: &Editor, name: &[u8]| {
                editor.get(opt::DIFF)
                    && editor.compared().any(|id| id != editor.buffer().id && editor.buffers[id].name == name)
            };
            Ok(buffer_names(editor, word).into_iter().filter(|name| is_other(editor, name)).collect())
        }
        "help" => (editor.hooks.help_topics)(editor, word),
        "option" => Ok(super::settings::in_word(editor, word)?.1),
        "expression" if word.starts_with(b"&") => Ok(super::settings::in_expression(editor, word)),
        "colour_name" => {
            let mut own = names(
                editor
                    .script
                    .get_vim("colornames")
                    .as_dict()?
                    .keys()
                    .iter()
                    .filter(|name| !name.contains(&b' '))
                    .map(|name| &name[..]),
            );
            own.sort();
            Ok(super::in_order(editor, word, [names(["fg", "bg", "NONE"]), own].concat()))
        }
        "encoding" => Ok(super::in_order(editor, word, names(known_encodings()))),
        "breakpoint" => Ok(super::in_order(editor, word, names(["expr", "file", "func", "here"]))),
        "menu" => Ok(menu_names(editor, word)),
        "shellcmd" => {
            let programs = if word.contains(&b'/') { Vec::new() } else { every(editor, kind, word)? };
            let near = ["./", "../"].into_iter().filter(|name| {
                !word.is_empty() && name.as_bytes().starts_with(word) && name.len() > word.len()
            });
            Ok([
                fitting(editor, word, programs, false),
                names(near),
                file_names(editor, word, !word.contains(&b'/'))?,
            ]
            .concat())
        }
        _ if kind.starts_with("runtime") => {
            runtime_files(editor, kind.trim_start_matches("runtime").trim(), word)
        }
        "scriptnames" => Ok(editor
            .script
            .scripts
            .iter()
            .map(|script| script.path.to_vec())
            .filter(|name| {
                wildcards::matches(
                    &cat!("*", word.replace(".*", "*").replace("/", " "), "*"),
                    &name.replace("/", " "),
                    false,
                )
            })
            .collect()),
        _ => {
            let all = every(editor, kind, word)?;
            let word = &word
                .strip_prefix(b"s:")
                .filter(|_| kind.ends_with("function"))
                .map_or(word.to_vec(), |rest| cat!("<SNR>*_", rest));
            Ok(fitting(
                editor,
                word,
                all,
                matches!(
                    kind,
                    "event" | "event_or_group" | "highlight" | "highlight_or_verb" | "highlight_or_none"
                ),
            ))
        }
    }
}

fn every(editor: &mut Editor, kind: &str, word: &[u8]) -> Result<Names> {
    Ok(match kind {
        "command" => {
            let own = editor.script.commands.starting_with(b"", editor.buffer().id).map(|own| &own.name[..]);
            [
                names(parser::commands().iter().map(|entry| &entry.name)),
                names(parser::MODIFIERS.iter().map(|row| row.0)),
                names(own),
            ]
            .concat()
        }
        "expression" if word.starts_with(b"$") => {
            every(editor, "environment", b"")?.iter().map(|name| cat!("$", name)).collect()
        }
        "expression" => [every(editor, "function", word)?, every(editor, "var", word)?].concat(),
        "user_function" => names(editor.script.functions.keys().map(|name| &name[..])),
        "function" => {
            let parens = |takes_none: bool| if takes_none { "()" } else { "(" };
            let builtin = builtin::names().map(|name| {
                cat!(name, parens(builtin::find(name.as_bytes()).is_some_and(|head| head.most == 0)))
            });
            let scope = if word.starts_with(b"g:") { "g:" } else { "" };
            builtin
                .chain(
                    editor
                        .script
                        .functions
                        .iter()
                        .filter(|(name, _)| scope.is_empty() || !name.starts_with(b"<"))
                        .map(|(name, own)| cat!(scope, &name[..], parens(own.definition.params.is_empty()))),
                )
                .collect()
        }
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
        "augroup" => [editor.autocommands.groups.clone(), names(["END"])].concat(),
        "event_or_group" => [editor.autocommands.groups.clone(), every(editor, "event", word)?].concat(),
        "environment" => std::env::vars_os().map(|(name, _)| name.into_encoded_bytes()).collect(),
        "history" => {
            names(HistoryKind::ALL.iter().map(|row| row.1).chain(["all", ":", "/", "?", "=", "@", ">"]))
        }
        "messages" => names(["clear"]),
        "behave" => names(["mswin", "xterm"]),
        "mapclear" => names(["<buffer>"]),
        "locale" => names(["C", "POSIX"]),
        "sign" => names(["define", "jump", "list", "place", "undefine", "unplace"]),
        "sign_group" => names(
            editor.buffers.iter().flat_map(|buffer| buffer.signs.groups()).filter(|group| !group.is_empty()),
        ),
        "sign_name" => names(editor.sign_types.iter().map(|kind| &*kind.name)),
        "mapping" | "abbreviation" => {
            let defined = mappings::in_force(
                editor,
                if kind == "mapping" { MapKind::Mapping } else { MapKind::Abbreviation },
            );
            names(
                defined
                    .iter()
                    .map(|(mapping, _)| key::to_notation(&mapping.lhs, " "))
                    .chain(map_attributes().map(String::from)),
            )
        }
        "color" => {
            let files = runtime::find_at(editor, b"ALL", &[b"colors/*.vim"])?;
            names(files.iter().filter_map(|file| path::tail(file).strip_suffix(b".vim")))
        }
        "keymap" => runtime_names(editor, &[b"keymap/*.vim"])?,
        "compiler" => runtime_names(editor, &[b"compiler/*.vim"])?,
        "filetype" | "syntax" => {
            runtime_names(editor, &[b"syntax/*.vim", b"indent/*.vim", b"ftplugin/*.vim"])?
        }
        "packadd" => names(
            runtime::find_in_packages(editor, "opt", &[b""])?
                .iter()
                .map(|folder| path::tail(folder.strip_suffix(b"/").unwrap_or(folder))),
        ),
        "shellcmd" => {
            let folders = std::env::var_os("PATH").unwrap_or_default();
            let entries = std::env::split_paths(&folders)
                .filter_map(|folder| folder.read_dir().ok())
                .flatten()
                .flatten();
            entries
                .filter(|entry| !entry.path().is_dir())
                .map(|entry| entry.file_name().into_encoded_bytes())
                .collect()
        }
        "highlight" => names(
            editor
                .highlights
                .iter()
                .filter(|(_, group)| {
                    !group.settings.is_empty() || group.link.is_some() || group.origin.script == 0
                })
                .map(|(_, group)| &group.name),
        ),
        "highlight_or_verb"
            if matches!(word.first(), Some(b'c' | b'd' | b'l'))
                && ["clear", "default", "link"].iter().any(|verb| verb.as_bytes().starts_with(word)) =>
        {
            names(["clear", "default", "link"])
        }
        "highlight_or_none" => [every(editor, "highlight", word)?, names(["NONE"])].concat(),
        "user_command" => {
            names(editor.script.commands.starting_with(b"", editor.buffer().id).map(|own| &own.name[..]))
        }
        "retab" => names(["-indentonly"]),
        "filetypecmd" => names(["indent", "off", "on", "plugin"]),
        "cscope" => Names::new(),
        "syntime" => names(["clear", "off", "on", "report"]),
        "highlight_or_verb" => every(editor, "highlight", word)?,
        "arglist" => names(editor.arguments().iter().map(|argument| &argument.name)),
        "tag" | "tag_listfiles" => {
            tags::starting_with(editor, word).into_iter().map(|tag| tag.name).collect()
        }
        "user" => std::fs::read("/etc/passwd")
            .unwrap_or_default()
            .lines()
            .filter_map(|line| Some(line.split_once_str(":")?.0.to_vec()))
            .collect(),
        _ => return Err(invalid_argument(kind.as_bytes())),
    })
}

fn runtime_names(editor: &Editor, patterns: &[&[u8]]) -> Result<Names> {
    Ok(names(
        runtime::find(editor, patterns)?.iter().filter_map(|file| path::tail(file).strip_suffix(b".vim")),
    ))
}

/// The scripts and folders that `:runtime` can be given after the word `place`, and at first those words.
fn runtime_files(editor: &Editor, place: &str, word: &[u8]) -> Result<Names> {
    let (folder, _) = word.split_at(word.rfind_byte(b'/').map_or(0, |slash| slash + 1));
    let named = |file: &Vec<u8>| match path::is_folder(file) {
        true => Some(cat!(folder, path::tail(file), "/")),
        false => file.ends_with(b".vim").then(|| cat!(folder, path::tail(file))),
    };
    let mut found: Names =
        runtime::find_at(editor, place.as_bytes(), &[&cat!(word, "*")])?.iter().filter_map(named).collect();
    found.sort();
    found.dedup();
    let places = ["START", "OPT", "PACK", "ALL"]
        .into_iter()
        .filter(|name| place.is_empty() && name.as_bytes().starts_with(word));
    Ok([found, names(places)].concat())
}

/// A word may be anywhere in a buffer's name.
fn buffer_names(editor: &mut Editor, word: &[u8]) -> Names {
    let mut listed: Vec<_> =
        editor.buffers.iter().filter(|buffer| buffer.is_listed() && !buffer.name.is_empty()).collect();
    if editor.get(opt::WILDMODE).contains("lastused") {
        listed.sort_by_key(|buffer| (buffer.id == editor.buffer().id, std::cmp::Reverse(buffer.last_used)));
    }
    let mut all = names(listed.iter().map(|buffer| &buffer.name));
    if editor.has_item(opt::WILDOPTIONS, "fuzzy") {
        let full = names(listed.iter().map(|buffer| &buffer.file.path));
        let found = fitting(editor, word, all, false);
        return if found.is_empty() { fitting(editor, word, full, false) } else { found };
    }
    let glob = cat!("*", word.replace("/", " "), "*");
    all.retain(|name| wildcards::matches(&glob, &name.replace("/", " "), editor.get(opt::WILDIGNORECASE)));
    all
}

/// A menu's name ends in a dot, so that Tab goes on into it.
fn menu_names(editor: &mut Editor, word: &[u8]) -> Names {
    let (parents, _) = word.split_at(word.rfind_byte(b'.').map_or(0, |dot| dot + 1));
    let path: Vec<String> =
        parents.to_str_lossy().split_terminator('.').map(|name| name.replace('\\', "")).collect();
    let items = editor
        .menus
        .root()
        .find(&path)
        .map(|menu| &menu.children[..])
        .unwrap_or_default()
        .iter()
        .filter(|item| !item.is_separator());
    let all = items
        .map(|item| {
            cat!(
                parents,
                bytes::escape(item.name.as_bytes(), b" .\\"),
                if item.children.is_empty() { "" } else { "." }
            )
        })
        .collect();
    fitting(editor, word, all, false)
}

/// Files with an ending of 'suffixes' come last.
fn file_names(editor: &mut Editor, word: &[u8], only_folders: bool) -> Result<Names> {
    let pattern = if word.ends_with(b"*") { word.to_vec() } else { cat!(word, "*") };
    let marked = |name: Vec<u8>| {
        let shown = if word.starts_with(b"~") { path::abbreviate_home(&name) } else { name.clone() };
        if path::is_folder(&name) { Some(cat!(shown, "/")) } else { (!only_folders).then_some(shown) }
    };
    let (mut found, suffixes): (Names, _) = (
        expand::glob(editor, &pattern, true)?.into_iter().filter_map(marked).collect(),
        editor.get(opt::SUFFIXES),
    );
    found.sort_by_key(|name| {
        !suffixes.is_empty()
            && suffixes.split(',').any(|end| {
                if end.is_empty() {
                    !path::tail(name).contains(&b'.')
                } else {
                    name.ends_with(end.as_bytes())
                }
            })
    });
    Ok(found)
}

/// The files that `:find` would find.
fn names_in_path(editor: &mut Editor, word: &[u8]) -> Result<Names> {
    let mut found = Names::new();
    for folder in
        search::folders_of(editor, &editor.get(opt::PATH))?.into_iter().filter(|_| !path::is_absolute(word))
    {
        let prefix = if folder.is_empty() { folder } else { path::join(&folder, b"") };
        found.extend(
            file_names(editor, &cat!(prefix, word), false)?
                .iter()
                .map(|name| name.strip_prefix(&prefix[..]).unwrap_or(name).to_vec()),
        );
    }
    found.sort();
    found.dedup();
    if found.is_empty() { file_names(editor, word, false) } else { Ok(found) }
}

/// The folders that `:cd` would find through 'cdpath'.
fn folders_in_path(editor: &mut Editor, word: &[u8]) -> Result<Names> {
    let mut found = file_names(editor, word, true)?;
    for folder in runtime::split_folders(&editor.get(opt::CDPATH)).iter().filter(|folder| !folder.is_empty())
    {
        let start = path::join(&expand::variables(folder), b"");
        let below = file_names(editor, &cat!(start, word), true)?;
        found.extend(below.iter().filter_map(|name| name.strip_prefix(&start[..]).map(Vec::from)));
    }
    found.sort();
    found.dedup();
    Ok(found)
}
