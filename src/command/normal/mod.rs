//! Normal, Visual, Select and Operator-pending mode: reading one command and running its row.

mod changes;
mod general;
mod main_loop;
mod motions;
mod operators;
mod repeat;
mod row;
mod selecting;
mod spelling;
mod table;
mod target;
mod terminal;
pub mod view;

#[cfg(test)]
pub use main_loop::serve_user_safely;
pub use main_loop::{main_loop, run_typeahead, serve_user};
use operators::Operator;
use row::Action;
use smallvec::SmallVec;
pub use table::described;

use crate::action::display::folds;
use crate::action::edit::{registers, visual};
use crate::action::places::quickfix;
use crate::base::chars;
use crate::base::error::{Error, OrBeep, Result};
use crate::base::key::{self, Code, Key, Mods};
use crate::base::pos::Shape;
use crate::command::cmdline;
use crate::command::keys::literal;
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::{Awaited, WindowEnding};
use crate::state::input::redo::Change;
use crate::state::opt;

/// No count is larger.
const MAX_COUNT: usize = 999_999_999;

/// One command as it was typed.
#[derive(Clone, Debug, Default)]
struct Command {
    /// 0 if none was given.
    given_count: usize,
    register: Option<char>,
    /// The keys after the count and register, with all that the command went on to read.
    keys: SmallVec<[Key; 4]>,
    /// The operator that waits for this motion.
    operator: Option<Operator>,
    /// The shape that `gv` is to bring back, if the command takes the whole lines of a selection.
    selected_as: Option<Shape>,
}

impl Command {
    fn count(&self) -> usize {
        self.given_count.max(1)
    }

    /// Counts before and after a register or an operator multiply.
    fn times(&self, count: usize) -> usize {
        if self.count() >= MAX_COUNT / count.max(1) { MAX_COUNT } else { self.count() * count }
    }

    fn explicit_count(&self) -> Option<usize> {
        (self.given_count > 0).then_some(self.given_count)
    }

    /// The character of the key at `index`, or NUL.
    fn char(&self, index: usize) -> char {
        self.keys.get(index).and_then(|key| key.as_char()).unwrap_or('\0')
    }

    fn last_char(&self) -> char {
        self.char(self.keys.len().wrapping_sub(1))
    }

    /// Reads a further key, such as the name of a mark. Escape drops the command quietly.
    fn read_key(&mut self, editor: &mut Editor) -> Result<Key> {
        let key = editor.unmapped_key();
        self.note(editor, key);
        if key == Key::ESC || key == Key::INTERRUPT { Err(Error::cancelled()) } else { Ok(key) }
    }

    fn read_name(&mut self, editor: &mut Editor) -> Result<char> {
        self.read_key(editor)?.as_char().or_beep()
    }

    /// Reads one character of text, as after `f`: with its combining marks, or as a digraph.
    fn read_text(&mut self, editor: &mut Editor) -> Result<Vec<u8>> {
        let key =
            editor.awaiting(Awaited::Text, |editor| match editor.key_mapped_as(editor.language_modes()) {
                key if key == Key::ctrl('K') && !editor.cpo('D') => {
                    literal::digraph(editor).unwrap_or(Key::ESC)
                }
                key => key,
            });
        self.note(editor, key);
        if key == Key::ESC || key == Key::INTERRUPT {
            return Err(Error::cancelled());
        }
        let mut text = key.text().or_beep()?;
        while editor.typeahead.next_is_combining() {
            text.extend(self.read_key(editor)?.text().unwrap_or_default());
        }
        Ok(text)
    }

    /// Reads a command line, and keeps it among the keys so that `.` can repeat it.
    fn read_line(&mut self, editor: &mut Editor, kind: u8, start: &str) -> Result<Vec<u8>> {
        let line =
            cmdline::read_line(editor, kind, &[kind], start.as_bytes(), "")?.ok_or_else(Error::cancelled)?;
        self.keys.extend(
            literal::quoted(line.strip_prefix(start.as_bytes()).unwrap_or(&line)).chain([Key::char('\n')]),
        );
        Ok(line)
    }

    fn note(&mut self, editor: &mut Editor, key: Key) {
        self.keys.push(key);
        show_key(editor, key);
    }

    /// Makes this the change that `.` repeats.
    fn remember(&self, editor: &mut Editor) {
        editor.redo.start(Change {
            register: self.register,
            count: self.given_count,
            keys: self.keys.to_vec(),
            selection: None,
        });
    }
}

fn show_key(editor: &mut Editor, key: Key) {
    if editor.typeahead.last.typed && editor.get(opt::SHOWCMD) {
        let shown = key.text().map_or_else(|| key::to_notation(&[key], ""), |text| chars::printable(&text));
        editor.modal.pending.shown += &shown;
    }
}

/// Reads the counts and the register before a command, and gives the first key after them.
fn read_prefix(editor: &mut Editor, command: &mut Command, mut key: Key) -> Result<Key> {
    loop {
        let mut count = 0usize;
        while let Some(digit) =
            key.as_char().and_then(|c| c.to_digit(10)).filter(|&digit| digit > 0 || count > 0)
        {
            show_key(editor, key);
            count = (count * 10 + digit as usize).min(MAX_COUNT);
            editor.modal.pending.count = command.times(count);
            key = Key::IGNORE;
            while matches!(key.code, Code::Ignore | Code::CursorHold)
                && (key.code == Code::Ignore || editor.fire(Event::CursorHold).is_ok())
            {
                key = if editor.typeahead.peek() == Some(Key::char('0')) {
                    editor.unmapped_key()
                } else {
                    editor.key()
                };
            }
            while count > 0 && key.code == Code::Delete {
                (count, key) = (count / 10, editor.key());
            }
        }
        if count > 0 {
            command.given_count = command.times(count);
        }
        editor.modal.pending.count = command.given_count;
        if key != Key::char('"') || command.operator.is_some() {
            return Ok(key);
        }
        show_key(editor, key);
        let name = Command::default().read_name(editor)?;
        registers::is_readable(name).or_beep()?;
        if name == '=' {
            cmdline::read_expression(editor)?;
        }
        (command.register, editor.modal.pending.register) = (Some(name), Some(name));
        key = Key::IGNORE;
        while key.code == Code::Ignore {
            key = editor.key();
        }
    }
}

/// Reads the rest of a command whose first key has come.
fn read(editor: &mut Editor, command: &mut Command, first: Key) -> Result<Action> {
    let key = read_prefix(editor, command, first)?;
    let key = through_keymodel(editor, key);
    command.note(editor, key);
    let context = match (command.operator, editor.visual) {
        (Some(_), _) => table::Context::Operator,
        (None, Some(_)) => table::Context::Visual,
        (None, None) => table::Context::Normal,
    };
    if key.is_mouse() {
        return Ok(general::mouse_action(key, command.operator.is_some()));
    }
    if table::is_prefix(context, key) {
        command.read_key(editor)?;
    }
    match table::find(context, &command.keys) {
        Some(action) => Ok(action),
        // The second half of `g~~` and its kin is no command by itself.
        None if command.operator.is_some() => Ok(Action::Command(|_, _| Err(Error::beep()))),
        None => Err(Error::beep()),
    }
}

/// With 'keymodel', a shifted cursor key starts a selection and an unshifted one ends it.
fn through_keymodel(editor: &mut Editor, key: Key) -> Key {
    use Code::*;
    if !matches!(key.code, Left | Right | Up | Down | Home | End | PageUp | PageDown) {
        return key;
    }
    if !key.mods.contains(Mods::SHIFT) && editor.has_item(opt::KEYMODEL, "stopsel") {
        visual::end(editor);
    } else if key.mods.contains(Mods::SHIFT) && editor.has_item(opt::KEYMODEL, "startsel") {
        if editor.visual.is_none() {
            let select = editor.has_item(opt::SELECTMODE, "key");
            visual::start(editor, Shape::Chars, select);
        }
        return Key { mods: key.mods - Mods::SHIFT, ..key };
    }
    key
}

/// Opens the fold that a motion has led into, if 'foldopen' lists its kind.
fn reveal(editor: &mut Editor, command: &Command, motion: row::Motion) {
    let kind = match command.char(0) {
        '/' | '?' | 'n' | 'N' | '*' | '#' => "search",
        '\'' | '`' if editor.window().context_mark == editor.cursor() => return,
        '\'' | '`' => "mark",
        '%' => "percent",
        '(' | ')' | '{' | '}' | '[' | ']' => "block",
        'G' => "jump",
        'g' if command.char(1) == 'g' => "jump",
        'g' if matches!(command.char(1), '*' | '#' | 'd' | 'D' | 'n' | 'N') => "search",
        'g' if matches!(command.char(1), '\'' | '`') => "mark",
        'z' | '|' | 'g' => return,
        _ if motion.shape == Shape::Chars => "hor",
        _ => return,
    };
    folds::reveal_for(editor, kind);
}

/// Runs the command that starts with a key.
fn run(editor: &mut Editor, mut first: Key) -> Result {
    if first == Key::ENTER && editor.modal.command_window.is_some_and(|open| open.window == editor.current) {
        cmdline::leave_window(editor, WindowEnding::Run);
        return Ok(());
    }
    if first == Key::ENTER
        && let Some(stack) = quickfix::window::stack_shown(editor, editor.current)
    {
        return quickfix::jump(editor, stack, editor.cursor().line - 1, false);
    }
    editor.update_folds();
    let types_text = first.as_char().is_some_and(|c| !c.is_control() || matches!(c, '\r' | '\n'));
    let mut command = Command::default();
    if types_text && editor.visual.is_some_and(|visual| visual.select) {
        editor.typeahead.put_back(first);
        // Typing over whole lines leaves no line of its own.
        if let Some(region) = visual::region(editor, false).filter(|region| region.shape == Shape::Lines) {
            editor.visual = Some(crate::state::input::mode::Visual {
                start: region.start.with_col(0),
                shape: Shape::Chars,
                select: true,
            });
            editor.window_mut().cursor = editor.text().end_of(region.end.line);
        }

        (first, command.register) = (
            Key::char(if editor.modal.suspended.is_some() { 'd' } else { 'c' }),
            editor.modal.select_register.take(),
        );
    }
    loop {
        match read(editor, &mut command, first)? {
            Action::Command(run) => return run(editor, &mut command),
            Action::Motion(motion) => {
                return motion(editor, &mut command).map(|moved| reveal(editor, &command, moved));
            }
            Action::Operator(operator) => return target::operate(editor, &mut command, operator),
            Action::Keys(keys) => {
                editor.typeahead.replay_text(keys);
                (first, command.keys) = (editor.key(), SmallVec::new());
            }
        }
    }
}
