//! Shell commands and filters.

use crate::action::files::{FileOptions, expand};
use crate::action::programs::shell;
use crate::base::bytes::{ByteSlice, escape};
use crate::base::error::{Result, err};
use crate::command::ex::Addresses::CursorLine;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("!", bang)
        .range(CursorLine)
        .bang()
        .whole_line()
        .completes("shellcmd")
        .doc("Run a shell command, or filter lines through it"),
    ExCommand::new("sh[ell]", |ed, _| shell::run(ed, None)).doc("Start a shell in the terminal"),
    ExCommand::new("sus[pend]", |ed, _| shell::suspend(ed))
        .bang()
        .doc("Stop the editor, or minimise its window"),
    ExCommand::new("st[op]", |ed, _| shell::suspend(ed)).bang().doc("Like :suspend"),
];

/// After `:read !` and `:write !`, a bar belongs to the shell.
pub fn command_len(text: &[u8]) -> usize {
    let is_command = FileOptions::parse(text, false).is_ok_and(|(_, rest)| rest.starts_with(b"!"));
    if is_command { text.find_byte(b'\n').unwrap_or(text.len()) } else { 0 }
}

/// A file's name stays one word, and runs nothing, whatever is in it.
fn shell_word(name: &[u8]) -> Vec<u8> {
    escape(name, b" \t!\"#$&'()*;<>?[\\]^`{|}~").replace("\n", "'\n'")
}

/// Fills in `%` and the like, and the previous command for each `!`.
pub fn command_line(ed: &mut Editor, text: &[u8], after_previous: bool) -> Result<Vec<u8>> {
    let previous =
        |ed: &Editor| ed.workspace.last_shell_command.clone().ok_or_else(|| err!(34, "No previous command"));
    let mut line = if after_previous { previous(ed)? } else { Vec::new() };
    let pieces: Vec<&[u8]> = text.split_str("!").collect();
    for (index, piece) in pieces.iter().enumerate() {
        let is_last = index + 1 == pieces.len();
        let literal = piece.strip_suffix(b"\\").filter(|_| !is_last);
        line.extend(expand::specials(ed, literal.unwrap_or(piece), shell_word)?);
        match literal {
            Some(_) => line.push(b'!'),
            None if !is_last => line.extend(previous(ed)?),
            None => {}
        }
    }
    if !line.is_empty() {
        ed.workspace.last_shell_command = Some(line.clone());
    }
    Ok(line)
}

fn bang(ed: &mut Editor, args: &Args) -> Result {
    let line = command_line(ed, args.text, args.bang)?;
    if args.addresses == 0 { shell::run(ed, Some(&line)) } else { shell::filter(ed, &line, args.range) }
}
