//! Parsing and running the commands that `:command` has defined.

use super::{Addresses, Args, ExCommand, Takes};
use crate::action::files::expand;
use crate::action::files::modifiers::escape_name;
use crate::base::bytes::{Scan, abbreviates, cat, escape};
use crate::base::error::{Result, bail};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::user_command::{Span, UserCommand};
use crate::script;
use crate::state::opt;
use bstr::ByteSlice;
use std::rc::Rc;

/// Each value of `-addr`, what it counts and how a listing writes it.
pub const ADDRESSES: [(&str, Addresses, &str); 8] = [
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
    customlist diff_buffer dir dir_in_path environment event expression file file_in_path filetype filetypecmd function help highlight \
    history keymap locale mapclear mapping menu messages option packadd retab runtime scriptnames shellcmd shellcmdline sign syntax syntime \
    tag tag_listfiles user var";

pub fn address_of(command: &UserCommand) -> (&'static str, Addresses, &'static str) {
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
        (command.nargs != b'0', Takes::ARGUMENT),
        (matches!(command.nargs, b'1' | b'+'), Takes::NEEDS_ARGUMENT),
        (!command.bar && command.nargs != b'0', Takes::BAR),
        (command.bang, Takes::BANG),
        (command.register, Takes::REGISTER),
    ];
    flags.into_iter().for_each(|(is_set, flag)| row.takes.set(flag, is_set));
    row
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
