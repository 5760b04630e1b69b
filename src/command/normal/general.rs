//! Commands that lead elsewhere: to the command line, other files and windows, or information.

use super::Command;
use super::row::Action::{Command as Does, Motion as Moves};
use super::row::{Action, Motion, Row};
use super::view::window_keys;
use crate::action::edit::describe;
use crate::action::edit::visual;
use crate::action::files::expand;
use crate::action::files::search::{self};
use crate::action::places::tags::included::{self, Outcome};
use crate::action::places::tags::jumping::{self, Asking, Jump, Target};
use crate::action::programs::shell;
use crate::action::words;
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::{closing, editing};
use crate::base::bytes;
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Error, OrBeep, Result, err};
use crate::base::id::BufferId;
use crate::base::key::{self, Button, Code, Key};
use crate::base::pos::Pos;
use crate::command::{cmdline, input};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::protocol::Request;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::WindowEnding;
use crate::state::opt;

pub(super) const ROWS: &[Row] = &[
    (":", Does(command_line), "Type an Ex command"),
    (
        "<Cmd> <ScriptCmd>",
        Does(|e, _| cmdline::run_mapped(e).map(drop)),
        "In a mapping, run an Ex command without changing mode",
    ),
    ("Q gQ", Does(|e, _| editing::check_may_go_elsewhere(e).map(|()| cmdline::ex_mode(e))), "Ex mode"),
    ("<Esc> <C-C> <C-\\><C-N> <C-\\><C-G>", Does(escape), "Back to Normal mode"),
    (
        "[i ]i [I ]I [<C-I> ]<C-I> [d ]d [D ]D [<C-D> ]<C-D>",
        Does(search_includes),
        "Show, list or go to the lines with this word or macro, here and in included files",
    ),
    ("<Ignore> <xOSC> <FocusGained> <FocusLost>", Does(|_, _| Ok(())), "Nothing"),
    ("<CursorHold>", Does(|e, _| e.fire(Event::CursorHold)), "Fire CursorHold"),
    (
        "<Drop>",
        Does(|e, _| input::run_deferred(e)),
        "Act on a drop, the tab bar or the closing of the window",
    ),
    ("<C-W>", Does(window_command), "A window command"),
    (
        "<C-L>",
        Does(|e, _| {
            e.buffer_mut().syntaxes().for_each(|syntax| syntax.forget());
            repaint(e);
            Ok(())
        }),
        "Draw the screen afresh",
    ),
    ("<C-G>", Does(file_info), "Show the file's name and the place in it"),
    (
        "g<C-G>",
        Does(|e, _| {
            describe::position(e);
            Ok(())
        }),
        "Count columns, lines, words and bytes",
    ),
    ("ga", Does(|e, _| e.call_command("ascii", Args::default())), "Show the code of the character"),
    ("g8", Does(show_bytes), "Show the bytes of the character"),
    ("g<lt>", Does(show_last_output), "Show the output of the last command again"),
    ("gs", Does(|e, c| e.call_command("sleep", Args::count(c.explicit_count()))), "Sleep"),
    (
        "ZZ",
        Does(|e, _| leaving_selection(e).call_command("xit", Args::default())),
        "Write if changed, and close",
    ),
    (
        "ZQ",
        Does(|e, _| leaving_selection(e).call_command("quit", Args::default().forced())),
        "Close without writing",
    ),
    ("<C-Z>", Does(|e, _| shell::suspend(leaving_selection(e))), "Suspend"),
    (
        "<C-^>",
        Does(|e, c| alternate_file(e, c.explicit_count())),
        "The alternate file, or a buffer by number",
    ),
    (
        "gt <C-PageDown>",
        Does(|e, c| window_keys::run_after_g(e, Key::char('t'), c.explicit_count())),
        "The next tab page, or one by number",
    ),
    (
        "gT <C-PageUp>",
        Does(|e, c| window_keys::run_after_g(e, Key::char('T'), c.explicit_count())),
        "The previous tab page",
    ),
    (
        "g<Tab> <C-Tab>",
        Does(|e, _| window_keys::run_after_g(e, Key::TAB, None)),
        "The tab page that was left last",
    ),
    ("<F1> <Help>", Does(|e, _| leaving_selection(e).call_command("help", Args::default())), "Help"),
    (
        "<C-]> g] g<C-]>",
        Does(|e, c| jump_to_tag(e, c.explicit_count(), c.char(0) == 'g', c.last_char(), Target::Here)),
        "Jump to the tag under the cursor, or ask which",
    ),
    ("<C-T>", Does(|e, c| jumping::pop(leaving_selection(e), c.count())), "Back in the tag stack"),
    (
        "gf gF [f ]f",
        Does(|e, c| go_to_file(e, c.count(), c.last_char() == 'F', |_| Ok(()))),
        "Edit the file whose name is under the cursor, with F at the line after it",
    ),
    ("K", Does(look_up), "Look the word up with 'keywordprg'"),
];

pub(super) const OPERATOR_ROWS: &[Row] = &[
    (
        ":",
        Moves(|e, c| command_line(e, c).map(|()| Motion::EXCLUSIVE)),
        "Wherever an Ex command leaves the cursor",
    ),
    ("<Cmd> <ScriptCmd>", Moves(mapped_motion), "The same from a mapping"),
    ("gv", Moves(|e, _| visual::reselect(e, false).map(|()| Motion::INCLUSIVE)), "The last selection"),
];

pub(super) fn leaving_selection(editor: &mut Editor) -> &mut Editor {
    visual::end(editor);
    editor
}

fn command_line(editor: &mut Editor, command: &mut Command) -> Result {
    let range = match command.explicit_count().filter(|_| command.operator.is_none()) {
        _ if editor.visual.is_some() => "'<,'>".into(),
        Some(1) => ".".into(),
        Some(count) => format!(".,.+{}", count - 1),
        None => String::new(),
    };
    if let Some(region) = visual::region(editor, false) {
        editor.redo.last_selection_size = Some(visual::size(editor, &region));
        visual::end(editor);
        let start = editor.clamped(region.start);
        editor.set_cursor(start);
    }
    let line = command.read_line(editor, b':', &range)?;
    cmdline::run_typed(editor, line)
}

fn mapped_motion(editor: &mut Editor, command: &mut Command) -> Result<Motion> {
    command.keys.extend(key::typing(&cmdline::run_mapped(editor)?).chain([Key::ENTER]));
    Ok(Motion::EXCLUSIVE)
}

fn show_last_output(editor: &mut Editor, _: &mut Command) -> Result {
    let messages = &mut editor.state.messages;
    (messages.rows, messages.replaceable) = (messages.last_output.clone(), false);
    Ok(())
}

fn escape(editor: &mut Editor, command: &mut Command) -> Result {
    editor.modal.left_insert_mode = command.last_char() == '\x0e';
    let had_effect = editor.visual.is_some() || command.given_count > 0 || command.register.is_some();
    let was_inserting = editor.modal.suspended.is_some();
    visual::end(editor);
    if command.char(0) != '\x1b' || !had_effect {
        editor.modal.suspended = None;
    }
    match command.char(0) {
        '\x03' if editor.modal.command_window.is_some() => cmdline::leave_window(editor, WindowEnding::Edit),
        '\x03' if !had_effect && !was_inserting => {
            editor.status(if editor.buffers.iter().any(|buffer| buffer.is_modified()) {
                "Type  :qa!  and press <Enter> to abandon all changes and exit Vim"
            } else {
                "Type  :qa  and press <Enter> to exit Vim"
            })
        }
        '\x1b' if !had_effect => editor.bell("esc"),
        _ => {}
    }
    Ok(())
}

fn window_command(editor: &mut Editor, command: &mut Command) -> Result {
    let mut count = 0usize;
    let key = loop {
        let key = command.read_key(editor)?;
        match key.as_char().and_then(|c| c.to_digit(10)) {
            Some(digit) => count = (count * 10 + digit as usize).min(super::MAX_COUNT),
            None => break key,
        }
    };
    let count = if count > 0 {
        Some(command.count().saturating_mul(count).min(super::MAX_COUNT))
    } else {
        command.explicit_count()
    };
    window_keys::run(editor, key, count)
}

fn alternate_file(editor: &mut Editor, number: Option<usize>) -> Result {
    editing::check_may_go_elsewhere(editor)?;
    let id =
        number.map(BufferId).or(editor.window().alternate).ok_or_else(|| err!(23, "No alternate file"))?;
    editor.buffers.get(id).ok_or_else(|| err!(92, "Buffer {} not found", id.0))?;
    let is_other = id != editor.buffer().id;
    buffers::show(editor, id)?;
    if is_other {
        editor.window_mut().forget_context_mark();
    }
    Ok(())
}

fn repaint(editor: &mut Editor) {
    editor.messages.clear();
    editor.front_end.request(Request::Repaint);
}

/// The selected text, which must lie in one line, or else the word under the cursor.
pub(super) fn subject(editor: &mut Editor) -> Result<Vec<u8>> {
    let cols = match visual::region(editor, false) {
        Some(region) if region.lines().count() > 1 => return Err(Error::beep()),
        Some(region) => region.cols_in(editor, region.start.line),
        None => {
            words::keyword(editor, editor.cursor()).ok_or_else(|| err!(349, "No identifier under cursor"))?
        }
    };
    let text = editor.line().get(cols).or_beep()?.to_vec();
    visual::end(editor);
    Ok(text)
}

/// With `may_ask`, a last key of `]` always asks which match is meant.
pub fn jump_to_tag(
    editor: &mut Editor,
    count: Option<usize>,
    may_ask: bool,
    last: char,
    target: Target,
) -> Result {
    editing::check_may_go_elsewhere(editor)?;
    let name = subject(editor)?;
    let asking = if !may_ask {
        Asking::Never
    } else if last == ']' {
        Asking::Always
    } else {
        Asking::IfSeveral
    };
    jumping::jump(
        editor,
        &name,
        Jump { asking, target, number: count.unwrap_or(1), force: false, flags: "c" },
    )
}

/// `gf` and its kin. `open` makes the window that the file is to be shown in.
pub fn go_to_file(
    editor: &mut Editor,
    count: usize,
    to_line: bool,
    open: fn(&mut Editor) -> Result,
) -> Result {
    editing::check_may_go_elsewhere(editor)?;
    let after =
        words::file_name(editor, editor.cursor()).map_or(&[][..], |cols| editor.line().after(cols.end));
    let after = after.strip_prefix(b" line ").unwrap_or(after);
    let line =
        after.after(after.span(|byte| !byte.is_ascii_alphanumeric())).split_number().map(|found| found.0);
    let name = if editor.visual.is_some() { subject(editor)? } else { expand::file_at_cursor(editor)? };
    let found = search::find_mentioned(editor, &name)?.into_iter().nth(count - 1);
    let found =
        found.ok_or_else(|| err!(447, "Can't find file \"{}\" in path", String::from_utf8_lossy(&name)))?;
    open(editor)?;
    if editor.buffer_named(&found) != Some(editor.buffer().id) {
        closing::save_before_leaving(editor, false)?;
        editing::edit_file(editor, &found, &Default::default())?;
    }
    line.filter(|_| to_line).into_iter().for_each(|line| editor.go_to_line(line));
    Ok(())
}

fn look_up(editor: &mut Editor, command: &mut Command) -> Result {
    let (word, program) = (subject(editor)?, editor.get(opt::KEYWORDPRG));
    let count = command.explicit_count().map(|count| format!("{count} ")).unwrap_or_default();
    match &*program {
        "" | ":help" => (editor.hooks.show_help)(editor, &word),
        ex if ex.starts_with(':') => {
            editor.run_line(&cat!(ex, " ", count, bytes::escape(&word, b" \t|\"%#\\`<*?[{$!'")))
        }
        shell => {
            // Nothing of the word may reach the shell, or Ex, as anything but text.
            let quoted = bstr::ByteSlice::replace(
                word.trim_ascii_start().strip_prefix(b"-").unwrap_or(&word),
                "'",
                "'\\''",
            );
            let shell = if count.is_empty() { shell.trim_end_matches(" -s") } else { shell };
            let line = cat!(shell, " ", count, "'", bytes::escape(&quoted, b"!%#<\n"), "'");
            editor.call_command("!", Args::text(&line))
        }
    }
}

/// A mouse key with any modifiers. After an operator, a click is a motion.
pub(super) fn mouse_action(key: Key, after_operator: bool) -> Action {
    match key.code {
        Code::Press(Button::Left) if after_operator => Moves(|editor, _| {
            (input::mouse::window_under(editor) == Some(editor.current)).or_beep()?;
            let pos = input::mouse::place_in(editor, editor.current);
            editor.set_cursor(pos);
            Ok(Motion::EXCLUSIVE)
        }),
        _ if after_operator => Does(|_, _| Err(Error::beep())),
        _ => {
            Does(|editor, command| command.keys.last().map_or(Ok(()), |key| input::mouse::run(editor, *key)))
        }
    }
}

fn search_includes(editor: &mut Editor, command: &mut Command) -> Result {
    let letter = command.char(1);
    let outcome = match letter {
        'i' | 'd' => Outcome::Show,
        'I' | 'D' => Outcome::List,
        _ => Outcome::Jump,
    };
    let first = if command.char(0) == ']' { editor.cursor().line + 1 } else { 1 };
    included::for_word(editor, first, matches!(letter, 'd' | 'D' | '\x04'), command.count(), outcome)
}

fn file_info(editor: &mut Editor, command: &mut Command) -> Result {
    let number = if command.count() > 1 { format!("buf {}: ", editor.buffer().id.0) } else { String::new() };
    editor.status(number + &buffers::describe(editor, command.given_count > 0));
    Ok(())
}

/// `g8`, and with a count of 8 the next byte that is not UTF-8.
fn show_bytes(editor: &mut Editor, command: &mut Command) -> Result {
    if command.given_count != 8 {
        describe::bytes(editor);
        return Ok(());
    }
    let cursor = editor.cursor();
    let bad = |line| {
        let from = if line == cursor.line { cursor.col } else { 0 };
        Some(Pos::new(line, from + str::from_utf8(editor.text().line(line).after(from)).err()?.valid_up_to()))
    };
    let pos = (cursor.line..=editor.last_line()).find_map(bad).or_beep()?;
    editor.fix_wanted_col();
    editor.window_mut().cursor = pos;
    Ok(())
}
