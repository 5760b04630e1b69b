//! `:command`, which defines and lists commands.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::bytes::{Scan, abbreviates, cat, is_white};
use crate::base::error::{Result, bail, err};
use crate::base::key;
use crate::command::ex::{Args, ExCommand};
use crate::command::parser::user_command::{ADDRESSES, address_of, completion};
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::user_command::{CommandTable, Span, UserCommand};
use crate::script;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("com[mand]", command)
        .bang()
        .whole_line()
        .completes("user")
        .doc("Define a command, or list commands"),
    ExCommand::new("delc[ommand]", delete).needs_argument().completes("user").doc("Delete a user command"),
    ExCommand::new("comc[lear]", clear).doc("Delete all user commands"),
];

fn command(ed: &mut Editor, args: &Args) -> Result {
    let mut command = UserCommand { nargs: b'0', origin: ed.script.origin(), ..UserCommand::default() };
    let (mut text, mut is_local) = (args.text, false);
    while let Some(rest) = text.strip_prefix(b"-") {
        let word;
        (word, text) = rest.split_word();
        is_local |= attribute(&mut command, word)?;
    }
    let (name, rest) = text.split_while(|c| c.is_ascii_alphanumeric());
    if !rest.is_empty() && !is_white(rest[0]) && rest[0] != b'"' || name.at(0).is_ascii_digit() {
        bail!(182, "Invalid command name");
    }
    if text.len() == args.text.len() && matches!(rest.skip_white().at(0), 0 | b'"' | b'|') {
        return list(ed, name);
    }
    if !name.at(0).is_ascii_uppercase() {
        bail!(183, "User defined commands must start with an uppercase letter");
    }
    if name == b"X" || abbreviates(name, "Next", 1) {
        bail!(841, "Reserved name, cannot be used for user defined command");
    }
    if !command.complete.is_empty() && command.nargs == b'0' {
        let error = err!(1208, "-complete used without allowing arguments");
        if ed.script.frame.is_vim9() {
            return Err(error);
        }
        ed.warn(error.to_string());
    }
    (command.name, command.replacement) = (name.into(), with_keys(rest.skip_white(), command.origin.script));
    let generation = ed.script.script(command.origin.script).map_or(0, |script| script.generation);
    command.generation = generation;
    let table = table(ed, is_local);
    let is_reload =
        |old: &UserCommand| old.origin.script == command.origin.script && old.generation != generation;
    if table.get(name).is_some_and(|old| !args.bang && !is_reload(old)) {
        bail!(174, "Command already exists: add ! to replace it: {}", name.as_bstr());
    }
    table.insert(name.into(), Rc::new(command));
    Ok(())
}

/// The text with `<SID>` and keys such as `<CR>` spelled out.
fn with_keys(mut text: &[u8], script: usize) -> Str {
    let mut out = Vec::new();
    while !text.is_empty() {
        let is = |word: &str| text.upto(word.len()).eq_ignore_ascii_case(word.as_bytes());
        let len = match key::parse_bracketed(text) {
            _ if is("<SID>") && script > 0 => {
                out.extend(script::call::script_local(script, b"").iter());
                5
            }
            Some((key, len)) if !is("<lt>") && !is("<SNR>") => {
                key.write_bytes(&mut out);
                len
            }
            _ => {
                out.push(text[0]);
                1
            }
        };
        text = &text[len..];
    }
    out.into()
}

fn table(ed: &mut Editor, is_local: bool) -> &mut CommandTable {
    let (buffer, commands) = (ed.buffer().id, &mut ed.script.commands);
    if is_local { commands.local.entry(buffer).or_default() } else { &mut commands.global }
}

/// Takes in one attribute, and tells whether it is `-buffer`.
fn attribute(command: &mut UserCommand, word: &[u8]) -> Result<bool> {
    let (name, value) = word.split_once_str("=").map_or((word, None), |(name, value)| (name, Some(value)));
    let lower = name.to_ascii_lowercase();
    let names =
        ["bang", "buffer", "register", "keepscript", "bar", "nargs", "range", "count", "complete", "addr"];
    let number = |value: &[u8]| match value.to_str().ok().and_then(|text| text.parse::<i64>().ok()) {
        _ if matches!(command.span, Span::Count(_) | Span::Prefix(_)) => {
            Err(err!(177, "Count cannot be specified twice"))
        }
        Some(number) => Ok(number),
        _ => Err(err!(178, "Invalid default value for count")),
    };
    match (names.into_iter().find(|name| abbreviates(&lower, name, 1)), value) {
        _ if word.is_empty() => bail!(175, "No attribute specified"),
        (Some("bang"), None) => command.bang = true,
        (Some("buffer"), None) => return Ok(true),
        (Some("register"), None) => command.register = true,
        (Some("keepscript"), None) => command.keep_script = true,
        (Some("bar"), None) => command.bar = true,
        (Some("nargs"), Some([nargs @ (b'0' | b'1' | b'*' | b'?' | b'+')])) => command.nargs = *nargs,
        (Some("nargs"), _) => bail!(176, "Invalid number of arguments"),
        (Some("range"), None) => command.span = Span::CurrentLine,
        (Some("range"), Some(b"%")) => command.span = Span::WholeFile,
        (Some("range"), Some(value)) => command.span = Span::Prefix(number(value)?),
        (Some("count"), value) => {
            command.span = Span::Count(value.map_or(Ok(0), number)?);
            command.address = if command.address.is_empty() { "other" } else { command.address };
        }
        (Some(name @ ("complete" | "addr")), None) => bail!(179, "Argument required for -{name}"),
        (Some("complete"), Some(value)) => command.complete = completion(value)?,
        (Some("addr"), Some(value)) => {
            let row = ADDRESSES.iter().find(|row| row.0.as_bytes() == value);
            command.address =
                row.ok_or_else(|| err!(180, "Invalid address type value: {}", value.as_bstr()))?.0;
            command.span = if command.span == Span::None { Span::CurrentLine } else { command.span };
        }
        _ => bail!(181, "Invalid attribute: {}", word.as_bstr()),
    }
    Ok(false)
}

fn delete(ed: &mut Editor, args: &Args) -> Result {
    let (local_only, name) = match args.text.split_word() {
        (b"-buffer", name) => (true, name),
        _ => (false, args.text),
    };
    match () {
        () if table(ed, true).remove(name).is_some() => Ok(()),
        () if local_only => bail!(1237, "No such user-defined command in current buffer: {}", name.as_bstr()),
        () if table(ed, false).remove(name).is_some() => Ok(()),
        () => bail!(184, "No such user-defined command: {}", name.as_bstr()),
    }
}

fn clear(ed: &mut Editor, _: &Args) -> Result {
    table(ed, true).clear();
    table(ed, false).clear();
    Ok(())
}

fn list(ed: &mut Editor, prefix: &[u8]) -> Result {
    let mut commands: Vec<_> = ed.script.commands.starting_with(prefix, ed.buffer().id).cloned().collect();
    commands.retain(|command| ed.passes_filter(&command.name));
    if commands.is_empty() {
        ed.message("No user-defined commands found");
        return Ok(());
    }
    ed.print_title("    Name              Args Address Complete    Definition");
    for command in commands {
        let is_local = table(ed, true).get(&command.name).is_some_and(|local| Rc::ptr_eq(local, &command));
        let marks = [(command.bang, '!'), (command.register, '"'), (is_local, 'b'), (command.bar, '|')];
        let span = match command.span {
            Span::None => String::new(),
            Span::CurrentLine => ".".into(),
            Span::WholeFile => "%".into(),
            Span::Prefix(count) => count.to_string(),
            Span::Count(count) => format!("{count}c"),
        };
        let complete =
            command.complete.split_while(|c| c != b',' || ed.get(opt::VERBOSE) > 0).0.to_str_lossy();
        let mut line: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        let columns = [
            (4, &*command.name.to_str_lossy()),
            (22, &char::from(command.nargs).to_string()),
            (27, &span),
            (30, address_of(&command).2),
            (35, &complete),
            (47, ""),
        ];
        for (column, text) in columns {
            let gap = column.max(line.len() + usize::from(column > 4)) - line.len();
            line.extend([" ".repeat(gap).as_str(), text]);
        }
        ed.print_line(cat![line, key::to_notation(&key::from_bytes(&command.replacement), "")]);
        ed.print_origin(command.origin);
    }
    Ok(())
}
