//! `:command`, and running the commands that it defines.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::action::files::expand;
use crate::action::files::modifiers::escape_name;
use crate::base::bytes::{Scan, abbreviates, cat, escape, is_white};
use crate::base::error::{Result, bail, err};
use crate::base::id::Origin;
use crate::base::key;
use crate::command::ex::{self, Addresses, Args, ExCommand};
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

/// Each value of `-addr`, what it counts and how a listing writes it.
const ADDRESSES: [(&str, Addresses, &str); 8] = [
    ("lines", Addresses::CursorLine, ""),
    ("arguments", Addresses::Arguments, "arg"),
    ("buffers", Addresses::Buffers, "buf"),
    ("loaded_buffers", Addresses::LoadedBuffers, "load"),
    ("windows", Addresses::Windows, "win"),
    ("tabs", Addresses::Tabs, "tab"),
    ("quickfix", Addresses::Errors(false), "qf"),
    ("other", Addresses::Number, "?"),
];

/// The values of `-complete`.
pub const COMPLETIONS: &str = "arglist augroup behave breakpoint buffer color command compiler cscope custom \
    customlist diff_buffer dir dir_in_path environment event expression file file_in_path filetype function help highlight \
    history keymap locale mapclear mapping menu messages option packadd runtime scriptnames shellcmd shellcmdline sign syntax syntime \
    tag tag_listfiles user var";

fn address_of(command: &UserCommand) -> (&'static str, Addresses, &'static str) {
    ADDRESSES.into_iter().find(|row| row.0 == command.address).unwrap_or(ADDRESSES[0])
}

/// A row that has the command parsed as its attributes say.
pub fn row(command: &UserCommand) -> ExCommand {
    let mut row = ExCommand::new("", |_, _| Ok(())).in_sandbox();
    row = match (command.span, address_of(command).1) {
        (Span::None, _) => row,
        (Span::WholeFile, Addresses::CursorLine) => row.range(Addresses::WholeFile),
        (Span::WholeFile, addresses) => row.range(addresses).zero().all(),
        (Span::Count(_), addresses) => row.range(addresses).zero().count(),
        (Span::Prefix(_), addresses) => row.range(addresses).zero(),
        (_, Addresses::CursorLine) => row.range(Addresses::CursorLine),
        (_, addresses) => row.range(addresses).zero(),
    };
    let flags = [
        (command.nargs != b'0', ex::Takes::ARGUMENT),
        (matches!(command.nargs, b'1' | b'+'), ex::Takes::NEEDS_ARGUMENT),
        (!command.bar && command.nargs != b'0', ex::Takes::BAR),
        (command.bang, ex::Takes::BANG),
        (command.register, ex::Takes::REGISTER),
    ];
    flags.into_iter().for_each(|(is_set, flag)| row.takes.set(flag, is_set));
    row
}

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

/// Checks a value of `-complete`.
pub fn completion(value: &[u8]) -> Result<Str> {
    let (kind, function) = value.split_while(|c| c != b',');
    match (kind.starts_with(b"custom"), function.is_empty()) {
        _ if !COMPLETIONS.split_whitespace().any(|known| known.as_bytes() == kind) => {
            bail!(180, "Invalid complete value: {}", value.as_bstr())
        }
        (false, false) => bail!(468, "Completion argument only allowed for custom completion"),
        (true, true) => bail!(467, "Custom completion requires a function argument"),
        _ => Ok(value.into()),
    }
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

pub fn run(ed: &mut Editor, command: &UserCommand, args: &Args, modifiers: &[u8]) -> Result {
    let names_files = matches!(&*command.complete, b"file" | b"dir" | b"file_in_path");
    let argument =
        if names_files { expand::specials(ed, args.text, escape_name)? } else { args.text.to_vec() };
    let args = Args { text: &argument, ..args.clone() };
    let (mut rest, mut text) = (&command.replacement[..], Vec::new());
    while let Some(start) = rest.find_byte(b'<') {
        text.extend(&rest[..start]);
        let code = rest[start + 1..].split_once_str(">").map_or(&[][..], |(code, _)| code);
        let value = field(ed, command, &args, modifiers, &code.to_ascii_lowercase());
        rest = &rest[start + if value.is_some() { code.len() + 2 } else { 1 }..];
        text.extend(value.unwrap_or(b"<".into()));
    }
    text.extend(rest);
    // The command sees the caller's local variables, and its own script's `s:` ones.
    let (caller, origin) = (script::dynamic_frame(ed), command.origin);
    let vim9 = origin.vim9 || text.starts_with(b"{\n");
    let own = ed.script.frame_at(Origin { vim9, ..origin });
    let is_same = command.keep_script || own.script == caller.script && vim9 == caller.is_vim9();
    let frame = if is_same { caller } else { Rc::new(own.borrowing_locals(&caller)) };
    ed.script.flow_returns =
        script::in_frame(ed, &frame, |ed| script::run_text(ed, text.into()))? == script::Flow::Return;
    Ok(())
}

fn quoted(text: &[u8]) -> Vec<u8> {
    cat!["\"", escape(text, b"\\\""), "\""]
}

/// What `<code>` stands for.
fn field(ed: &Editor, command: &UserCommand, args: &Args, modifiers: &[u8], code: &[u8]) -> Option<Vec<u8>> {
    let (style, name) = match code {
        [style @ (b'q' | b'f'), b'-', name @ ..] => (*style, name),
        _ => (0, code),
    };
    let default = match command.span {
        Span::Count(count) | Span::Prefix(count) => count,
        _ => -1,
    };
    let value = match name {
        b"args" if style == b'f' && args.text.is_empty() => return Some(Vec::new()),
        b"args" if style == b'f' && !matches!(command.nargs, b'1' | b'?') => {
            return Some(
                split_arguments(args.text)
                    .iter()
                    .map(|word| quoted(word))
                    .collect::<Vec<_>>()
                    .join(&b", "[..]),
            );
        }
        b"args" if style != 0 && args.text.is_empty() => return Some(b"''".into()),
        b"args" => args.text.to_vec(),
        b"bang" => {
            if args.bang {
                b"!".into()
            } else {
                Vec::new()
            }
        }
        b"line1" => args.range.first.to_string().into(),
        b"line2" => args.range.last.to_string().into(),
        b"range" => args.addresses.to_string().into(),
        b"count" => if args.addresses > 0 { args.range.last as i64 } else { default }.to_string().into(),
        b"reg" | b"register" => args.register.map(String::from).unwrap_or_default().into(),
        b"mods" => modifier_words(ed, modifiers).into(),
        b"lt" => b"<".into(),
        _ => return None,
    };
    Some(if style == 0 { value } else { quoted(&value) })
}

fn split_arguments(mut text: &[u8]) -> Vec<Vec<u8>> {
    let mut words = vec![Vec::new()];
    while let [first, rest @ ..] = text {
        text = match (first, rest, words.last_mut()) {
            (b'\\', [c @ (b'\\' | b' ' | b'\t'), rest @ ..], Some(word))
            | (c @ (..=8 | 10..=31 | 33..), rest, Some(word)) => {
                word.push(*c);
                rest
            }
            _ => {
                words.extend((!rest.skip_white().is_empty()).then(Vec::new));
                rest.skip_white()
            }
        };
    }
    words
}

/// The modifiers in force, in the order and spelling that `<mods>` has.
fn modifier_words(ed: &Editor, written: &[u8]) -> String {
    let flags = &ed.modifiers;
    let has = |name, shortest| {
        written.split(|c| !c.is_ascii_alphabetic()).any(|word| abbreviates(word, name, shortest))
    };
    let counted = |name: &str, count: usize, usual: usize| {
        if count == usual { name.into() } else { format!("{count}{name}") }
    };
    let (verbose, tab) = (
        counted("verbose", ed.get(opt::VERBOSE), 1),
        counted("tab", flags.tab.unwrap_or(0), ed.tab_index + 1),
    );
    let words = [
        (flags.browse, "browse"),
        (flags.confirm, "confirm"),
        (flags.hide, "hide"),
        (flags.keep_alt, "keepalt"),
        (flags.keep_jumps, "keepjumps"),
        (flags.keep_marks, "keepmarks"),
        (flags.keep_patterns, "keeppatterns"),
        (flags.lock_marks, "lockmarks"),
        (flags.no_swap_file, "noswapfile"),
        (has("unsilent", 3), "unsilent"),
        (has("noautocmd", 3), "noautocmd"),
        (has("sandbox", 3), "sandbox"),
        (has("legacy", 3), "legacy"),
        (has("silent", 3), if written.contains(&b'!') { "silent!" } else { "silent" }),
        (has("verbose", 4), &verbose),
        (has("aboveleft", 3) || has("leftabove", 5), "aboveleft"),
        (has("belowright", 3) || has("rightbelow", 6), "belowright"),
        (has("botright", 2), "botright"),
        (flags.tab.is_some(), &tab),
        (has("topleft", 2), "topleft"),
        (flags.vertical, "vertical"),
        (flags.horizontal, "horizontal"),
    ];
    words.iter().filter(|word| word.0).map(|word| word.1).collect::<Vec<_>>().join(" ")
}
