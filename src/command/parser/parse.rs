//! The parts of one Ex command, as far as its text shows them.

use std::borrow::Cow;
use std::rc::Rc;

use bstr::ByteSlice;

use super::{ExCommand, Takes, modifiers_len, range_len, table};
use crate::base::bytes::{Scan, is_white};
use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::command::parser::user_command;
use crate::editor::Editor;
use crate::engine::script::ast::Dialect;
use crate::engine::script::user_command::UserCommand;

const CTRL_V: u8 = 0x16;

pub struct Named {
    /// Empty for a user command.
    pub name: &'static str,
    pub row: ExCommand,
    pub user: Option<Rc<UserCommand>>,
}

pub struct Head<'a> {
    pub modifiers: &'a [u8],
    pub range: &'a [u8],
    pub command: Option<Named>,
    pub bang: bool,
    /// What follows the name and `!`, or the range if there is no such command.
    pub rest: &'a [u8],
}

fn skip_colons(text: &[u8]) -> &[u8] {
    text.split_while(|c| c == b':' || is_white(c)).1
}

pub fn head<'a>(ed: &Editor, text: &'a [u8], dialect: Dialect) -> Result<Head<'a>> {
    let text = skip_colons(text);
    let (modifiers, text) = text.split_at(modifiers_len(text, dialect));
    let text = skip_colons(text);
    let (range, text) = text.split_at(range_len(text));
    let text = skip_colons(text);
    let is_comment = dialect.is_vim9() && text.starts_with(b"# ");
    let user = if text.at(0).is_ascii_uppercase() {
        ed.script.commands.find(text, commanded_buffer(ed))?
    } else {
        None
    };
    let builtin = table::find(text)
        .filter(|_| !is_comment)
        .filter(|(_, len)| user.as_ref().is_none_or(|(user, _)| user.name.len() > *len && text[0] != b'P'));
    let (command, len) = match (builtin, user) {
        (Some((entry, len)), _) => (Some(Named { name: &entry.name, row: *entry.row, user: None }), len),
        (None, Some((user, len))) => {
            (Some(Named { name: "", row: user_command::row(&user), user: Some(user) }), len)
        }
        (None, None) => (None, 0),
    };
    // In `:s!a!b!` it is the delimiter, and in `:r!ls` it starts the shell command.
    let may_bang = command
        .as_ref()
        .is_some_and(|command| !matches!(command.name, "substitute" | "smagic" | "snomagic" | "read"));
    let bang = may_bang && text.at(len) == b'!';
    Ok(Head { modifiers, range, command, bang, rest: text.after(len + usize::from(bang)).skip_white() })
}

/// The argument at the start of `text` without its escapes and comment, and how much text that took.
pub fn argument<'a>(command: &Named, text: &'a [u8], dialect: Dialect) -> (Cow<'a, [u8]>, usize) {
    let takes = command.row.takes;
    if takes.contains(Takes::BAR) {
        let is_one_line = matches!(command.name, "!" | "global" | "vglobal" | "terminal");
        let end = text
            .find_iter("\n")
            .find(|&at| is_one_line && !text[..at].ends_with(b"\\"))
            .unwrap_or(text.len());
        return (text[..end].into(), end);
    }
    if !text.iter().any(|c| matches!(c, b'|' | b'\n' | b'"' | b'#' | b'\\' | &CTRL_V))
        && command.row.protected.is_none()
    {
        return (if takes.contains(Takes::QUOTE) { text } else { text.trim_white_end() }.into(), text.len());
    }
    let protected = command.row.protected.map_or(0, |protected| protected(text)).min(text.len());
    let (mut out, mut at, mut kept) = (text[..protected].to_vec(), protected, protected);
    let is_comment = |at: usize| match text.at(at) {
        _ if takes.contains(Takes::QUOTE) => false,
        b'"' => {
            !(dialect.is_vim9() || at == 0 && matches!(command.name, "@" | "*") || at == 1 && text[0] == b'@')
        }
        b'#' => dialect.is_vim9() && (at == 0 || is_white(text[at - 1])),
        _ => false,
    };
    let ends = |at: usize| matches!(text.at(at), b'|' | b'\n') || is_comment(at);
    while at < text.len() && !ends(at) {
        let (piece, len) = match text[at..] {
            [CTRL_V, _, ..] => (&text[at + usize::from(!takes.contains(Takes::CTRL_V))..at + 2], 2),
            [b'\\', _, ..] if ends(at + 1) => (&text[at + 1..at + 2], 2),
            [b'\\', b' ' | b'\t', ..] => (&text[at..at + 2], 2),
            [b'`', b'=', ..] if let Some(len) = text[at + 1..].find_byte(b'`') => {
                (&text[at..at + len + 2], len + 2)
            }
            _ => (&text[at..=at], 1),
        };
        out.extend(piece);
        at += len;
        if len > 1 || !is_white(piece[0]) || takes.contains(Takes::QUOTE) {
            kept = out.len();
        }
    }
    out.truncate(kept);
    (
        out.into(),
        if is_comment(at) { text.find_byte(b'\n').filter(|&end| end > at).unwrap_or(text.len()) } else { at },
    )
}

/// The length of the command at the start of `text`, up to the `|` or newline that ends it.
pub fn command_len(ed: &Editor, text: &[u8], dialect: Dialect) -> usize {
    let Ok(head) = head(ed, text, dialect) else { return text.len() };
    let len = match &head.command {
        Some(command) => argument(command, head.rest, dialect).1,
        // `:3|` prints the line.
        None if head.rest.at(0) == b'|' => 1,
        None => unknown_len(head.rest),
    };
    text.len() - head.rest.len() + len
}

/// A command that is not defined yet may turn out to end at a `|`. That matters now only if the end
/// of a block follows.
fn unknown_len(text: &[u8]) -> usize {
    let closes = |at: &usize| {
        let name = table::find(text[at + 1..].skip_white()).map(|(entry, _)| entry.name.as_str());
        matches!(
            name,
            Some("else" | "elseif" | "endif" | "endfor" | "endwhile" | "catch" | "finally" | "endtry")
        )
    };
    text.find_iter("|").find(closes).or(text.find_byte(b'\n')).unwrap_or(text.len())
}

/// Whether `text` starts with a command that exists, or is only a range.
pub fn is_command(ed: &Editor, text: &[u8]) -> bool {
    head(ed, text, Dialect::Vim9)
        .is_ok_and(|head| head.command.is_some() || matches!(head.rest.at(0), 0 | b'|' | b'#'))
}

/// The buffer whose own commands count. In the command-line window it is the one before.
fn commanded_buffer(ed: &Editor) -> BufferId {
    let before =
        ed.tab().previous.filter(|_| ed.modal.command_window.is_some_and(|open| open.window == ed.current));
    before.and_then(|window| ed.windows.get(window)).unwrap_or(ed.window()).buffer
}
