//! Doing things again: `.`, and recording and running macros.

use super::Command;
use super::row::Action::Command as Does;
use super::row::Row;
use crate::action::edit::{check_size, registers, visual};
use crate::base::error::{OrBeep, Result, err};
use crate::base::key::{self, Key};
use crate::base::pos::Shape;
use crate::command::cmdline;
use crate::command::keys::literal;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::engine::text::Text;
use crate::state::input::mode::Suspended;
use crate::state::input::registers::Register;

pub(super) const ROWS: &[Row] = &[
    (".", Does(repeat_change), "Repeat the last change"),
    ("q", Does(record), "Record keys in a register, or stop"),
    ("@", Does(play), "Run a register as keys"),
];

fn repeat_change(editor: &mut Editor, command: &mut Command) -> Result {
    let change = if editor.modal.suspended.is_some_and(|suspended| suspended.was_typed) {
        editor.redo.before.clone()
    } else {
        editor.redo.last.clone()
    };
    (!change.keys.is_empty() && editor.visual.is_none()).or_beep()?;
    let mut prefix = match change.register {
        // Repeating a put from a numbered register goes on to the next one.
        Some(digit @ '1'..='8') => format!("\"{}", char::from(digit as u8 + 1)),
        Some('=') => "\"=\r".into(),
        name => name.map(|name| format!("\"{name}")).unwrap_or_default(),
    };
    // A register typed before `.` holds unless the change has its own. As in Vim, its count then
    // multiplies the one that is passed on.
    let given = command.explicit_count().filter(|_| change.selection.is_none());
    if let Some(name) = command.register {
        prefix = format!("{}\"{name}{prefix}", given.map(|count| count.to_string()).unwrap_or_default());
    }
    let count = given.unwrap_or(change.count);
    if count > 0 {
        prefix += &count.to_string();
    }
    if let Some(size) = change.selection {
        visual::select_size(editor, size, 1);
        editor.redo.repeated_selection = Some(size);
    }
    editor.typeahead.replay(prefix.chars().map(Key::char).chain(change.keys.iter().copied()));
    Ok(())
}

fn record(editor: &mut Editor, command: &mut Command) -> Result {
    let is_executing = editor.registers.executing.is_some();
    if let Some(name) = editor.registers.recording.take_if(|_| !is_executing) {
        let mut keys = std::mem::take(&mut editor.typeahead.recorded);
        keys.truncate(keys.len().saturating_sub(editor.typeahead.last_recorded_len));
        return registers::set(
            editor,
            name,
            Register::new(Text::of_line(&key::to_bytes(&keys)), Shape::Chars),
        );
    }
    match command.read_name(editor)? {
        kind @ (':' | '/' | '?') => editor.typeahead.replay([Key::char(kind), cmdline::OPEN_WINDOW]),
        _ if is_executing => {}
        name => {
            (name.is_ascii_alphanumeric() || "\"*+".contains(name)).or_beep()?;
            editor.registers.recording = Some(name);
        }
    }
    Ok(())
}

fn play(editor: &mut Editor, command: &mut Command) -> Result {
    let name = command.read_name(editor)?;
    if name == '=' {
        cmdline::read_expression(editor)?;
    }
    run_register(editor, name, command.count())
}

/// Puts a register in the typeahead, `count` times over.
fn run_register(editor: &mut Editor, name: char, count: usize) -> Result {
    let name = if name == '@' {
        editor.registers.executed.ok_or_else(|| err!(748, "No previously used register"))?
    } else {
        name
    };
    if matches!(name, '%' | '#') || !registers::is_readable(name) {
        return Err(registers::invalid_name(name));
    }
    editor.registers.executed = Some(name);
    let register = registers::get(editor, Some(name))?;
    let (keys, source) = if name == ':' {
        let line = register.ok_or_else(|| registers::nothing_in(Some(':')))?.to_string();
        let line = line.strip_prefix(b"'<,'>").filter(|_| editor.visual.is_some()).unwrap_or(&line);
        (
            [Key::char(':')].into_iter().chain(literal::quoted(line)).chain([Key::char('\n')]).collect(),
            Source::UNMAPPED,
        )
    } else {
        editor.registers.executing = Some(name);
        (key::from_bytes(&register.or_beep()?.to_string()), Source::MAPPED)
    };
    check_size(keys.len() * 16, count)?;
    // After CTRL-O, Insert mode comes back once the whole register has run.
    if let Some(Suspended { typing, .. }) = editor.modal.suspended.take_if(|_| name != ':') {
        editor.typeahead.push_front(
            &Vec::from_iter(key::typing(["i", "R", "gR"][typing as usize].as_bytes())),
            Source::UNMAPPED,
        );
    }
    (0..count).for_each(|_| editor.typeahead.push_front(&keys, source));
    Ok(())
}
