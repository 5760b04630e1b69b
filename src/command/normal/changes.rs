//! Commands that change text without a motion, and those that start Insert mode.

use super::general::leaving_selection;
use super::motions::jumps::bracket_direction;
use super::motions::moves;
use super::operators::Operator;
use super::row::Action::{Command as Does, Keys};
use super::row::Row;
use super::{Command, target};
use crate::action::edit::case::{self, Case};
use crate::action::edit::layout::join::{self, Spacing};
use crate::action::edit::put::{self, Placement, Put};
use crate::action::edit::undo::Distance;
use crate::action::edit::{increment, make_real, registers, undo};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{OrBeep, Result};
use crate::base::key::{self, Key};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{LineRange, Pos, Shape};
use crate::command::insert;
use crate::command::keys::literal;
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::state::input::mode::Typing;
use crate::state::opt;

pub(super) const ROWS: &[Row] = &[
    ("x <Del>", Keys("dl"), "Delete characters"),
    ("X", Keys("dh"), "Delete characters before the cursor"),
    ("D", Does(delete_to_end), "Delete to the end of the line"),
    ("C", Keys("c$"), "Change to the end of the line"),
    ("s", Keys("cl"), "Change characters"),
    ("S", Keys("cc"), "Change lines"),
    ("Y", Keys("yy"), "Copy lines"),
    ("&", Does(substitute_again), "Repeat the last substitute"),
    ("g&", Does(substitute_everywhere), "Repeat the last substitute on all lines"),
    (
        "i <Insert> a I A gI gi",
        Does(start_insert),
        "Insert before or after the cursor, at the edge of the line, or where it last stopped",
    ),
    ("o O", Does(open_line), "Insert in a new line below or above"),
    ("R gR", Does(start_replace), "Type over characters, or over screen cells"),
    ("r", Does(replace), "Replace characters"),
    ("gr", Does(replace_cells), "Replace screen cells"),
    ("~", Does(swap_case), "Swap the case of characters"),
    ("J gJ", Does(join_lines), "Join lines, with g leaving white space alone"),
    ("p P gp gP zp zP [p [P ]p ]P", Does(put_register), "Put a register after or before the cursor"),
    ("<C-A> <C-X>", Does(add), "Add to a number, or take from it"),
    ("u <Undo>", Does(|e, c| undo::step(e, Backward, c.count())), "Undo"),
    ("<C-R>", Does(|e, c| undo::step(e, Forward, c.count())), "Redo"),
    ("U", Does(|e, _| undo::restore_line(e)), "Undo the latest changes in one line"),
    (
        "g-",
        Does(|e, c| undo::travel(e, Backward, Distance::Changes(c.count()))),
        "An older state of the text",
    ),
    ("g+", Does(|e, c| undo::travel(e, Forward, Distance::Changes(c.count()))), "A newer state of the text"),
];

/// Refuses a buffer that cannot change, and otherwise makes this the change that `.` repeats.
fn begin(editor: &mut Editor, command: &Command) -> Result {
    editor.check_modifiable(editor.buffer().id)?;
    command.remember(editor);
    Ok(())
}

fn start_insert(editor: &mut Editor, command: &mut Command) -> Result {
    let (cursor, line) = (editor.cursor(), editor.line());
    let pos = match (command.char(0), command.char(1)) {
        ('a', _) if editor.virtual_edit() => moves::sideways(editor, Forward).unwrap_or(cursor),
        ('a', _) => cursor.with_col(chars::next_cluster(line, cursor.col)),
        ('A', _) => cursor.with_col(line.len()),
        ('I', _) if editor.cpo('H') => editor.first_non_blank(cursor.line),
        ('I', _) => cursor.with_col(line.white_len()),
        (_, 'I') => cursor.with_col(0),
        (_, 'i') => editor
            .mark('^')
            .map_or(cursor, |place| Pos { line: place.pos.line.min(editor.last_line()), ..place.pos }),
        _ => cursor,
    };
    if command.char(1) == 'i' {
        command.keys.remove(0);
    }
    begin(editor, command)?;
    editor.set_cursor(pos);
    insert::run(editor, Typing::Insert, command.count())
}

fn open_line(editor: &mut Editor, command: &mut Command) -> Result {
    begin(editor, command)?;
    let fold = editor.window().folds.widen(LineRange::one(editor.cursor().line));
    editor.window_mut().cursor.line = if command.char(0) == 'o' { fold.last } else { fold.first };
    insert::in_new_line(
        editor,
        Direction::forward_if(command.char(0) == 'o'),
        if editor.cpo('#') { 1 } else { command.count() },
    )
}

fn start_replace(editor: &mut Editor, command: &mut Command) -> Result {
    begin(editor, command)?;
    insert::run(
        editor,
        if command.char(0) == 'g' { Typing::VirtualReplace } else { Typing::Replace },
        command.count(),
    )
}

/// Reads the character for `r`, and says whether CTRL-V took away its special meaning.
pub(super) fn read_replacement(editor: &mut Editor, command: &mut Command) -> Result<(Vec<u8>, bool)> {
    let text = command.read_text(editor)?;
    if !matches!(text[..], [b'\x16' | b'\x11']) {
        return Ok((text, false));
    }
    let text = literal::read(editor);
    command.keys.pop();
    command.keys.extend(literal::quoted(&text));
    Ok((text, true))
}

fn replace(editor: &mut Editor, command: &mut Command) -> Result {
    let ((with, is_literal), count) = (read_replacement(editor, command)?, command.count());
    let mut cursor = editor.cursor();
    if editor.virtual_edit() && matches!(editor.line().at(cursor.col), 0 | b'\t') {
        let cell = editor.cells_at(cursor).first;
        cursor = make_real(editor, cursor.line, cell)?;
        make_real(editor, cursor.line, cell + count)?;
    }
    let (last, old) = chars::clusters(editor.line().after(cursor.col)).nth(count - 1).or_beep()?;
    let cols = cursor.col..cursor.col + last + old.len();
    begin(editor, command)?;
    let with = match with[..] {
        [b'\r' | b'\n'] if !is_literal => {
            editor.edit_line(cursor.line, cols, b"")?;
            return insert::run_with(editor, Typing::Insert, [Key::ENTER]);
        }
        [b'\t'] if !is_literal && (editor.get(opt::EXPANDTAB) || editor.get(opt::SMARTTAB)) => {
            return insert::run_with(editor, Typing::Replace, std::iter::repeat_n(Key::TAB, count));
        }
        [side @ (b'\x05' | b'\x19')] if !is_literal => {
            let other = insert::text_beside(editor, Direction::forward_if(side == b'\x05'));
            let copied: Vec<&[u8]> = chars::clusters(other).map(|(_, cluster)| cluster).take(count).collect();
            let kept =
                chars::clusters(&editor.line()[cols.clone()]).map(|(_, cluster)| cluster).skip(copied.len());
            copied.into_iter().chain(kept).flatten().copied().collect()
        }
        _ => with.repeat(count),
    };
    editor.overwrite(cursor.line, cols.clone(), &with)?;
    let end = cursor.with_col(chars::prev_cluster(editor.line(), cols.start + with.len()));
    editor.note_change(end);
    editor.mark_change(cursor, end);
    editor.set_cursor(end);
    editor.registers.inserted = Some(with[chars::prev_cluster(&with, with.len())..].to_vec());
    Ok(())
}

fn replace_cells(editor: &mut Editor, command: &mut Command) -> Result {
    let (with, is_literal) = read_replacement(editor, command)?;
    begin(editor, command)?;
    let keys: Vec<Key> = if is_literal || with[0] < b' ' && !b"\t\r\n".contains(&with[0]) {
        literal::quoted(&with).collect()
    } else {
        key::typing(&with).collect()
    };
    // With `X` in 'cpoptions', the repeats are inserted.
    let switch = Vec::from_iter(editor.cpo('X').then_some(Key::plain(key::Code::Insert)));
    insert::run_with(
        editor,
        Typing::VirtualReplace,
        [keys.clone(), switch, keys.repeat(command.count() - 1)].concat(),
    )
}

fn swap_case(editor: &mut Editor, command: &mut Command) -> Result {
    if editor.get(opt::TILDEOP) {
        return target::operate(editor, command, Operator::Case(Case::Swap));
    }
    let (start, wraps) = (editor.cursor(), editor.has_flag(opt::WHICHWRAP, '~'));
    (wraps || !editor.line().is_empty()).or_beep()?;
    begin(editor, command)?;
    let (mut pos, mut left) = (start, command.count());
    loop {
        editor.save_for_undo(LineRange::one(pos.line))?;
        let rest = editor.text().line(pos.line).after(pos.col);
        let old = rest.upto(chars::clusters(rest).nth(left).map_or(rest.len(), |(col, _)| col));
        let (new, len) = (case::converted(old, Case::Swap), old.len());
        left -= chars::clusters(old).count().max(1);
        if new != old {
            editor.edit_line(pos.line, pos.col..pos.col + len, &new)?;
        }
        pos.col += new.len();
        if wraps && pos == editor.text().end_of(pos.line) && pos.line < editor.last_line() {
            pos = Pos::new(pos.line + 1, 0);
        }
        if left == 0 || pos.col > 0 || pos == editor.text().end_of(editor.last_line()) {
            break;
        }
    }
    let pos = editor.clamped(pos);
    editor.set_cursor(pos);
    editor.mark_change(start, pos.with_col(pos.col.saturating_sub(1)));
    Ok(())
}

fn join_lines(editor: &mut Editor, command: &mut Command) -> Result {
    let (first, spacing) =
        (editor.cursor().line, if command.char(0) == 'g' { Spacing::AsIs } else { Spacing::Tidy });
    (first < editor.last_line() || command.count() > 2).or_beep()?;
    let lines = LineRange::new(first, (first + command.count().max(2) - 1).min(editor.last_line()));
    command.given_count = lines.count();
    begin(editor, command)?;
    join::join(editor, lines, spacing)
}

pub(super) fn put_options(command: &Command) -> Put {
    let is_bracketed = matches!(command.char(0), '[' | ']');
    let is_after = command.last_char() == 'p' && (!is_bracketed || bracket_direction(command).is_forward());
    Put {
        placement: if is_after { Placement::After } else { Placement::Before },
        count: command.count(),
        cursor_after: command.char(0) == 'g',
        match_indent: is_bracketed,
        unpadded: command.char(0) == 'z',
    }
}

fn put_register(editor: &mut Editor, command: &mut Command) -> Result {
    let how = put_options(command);
    begin(editor, command)?;
    if command.register == Some('.') {
        // What was inserted is typed again, with its backspaces and all.
        let keys = key::from_bytes(
            editor.registers.inserted.as_ref().ok_or_else(|| registers::nothing_in(command.register))?,
        );
        let col = if how.placement == Placement::After {
            chars::next_cluster(editor.line(), editor.cursor().col)
        } else {
            editor.cursor().col
        };
        editor.window_mut().cursor.col = col;
        let after = editor.line().len() - col;
        insert::run_with(editor, Typing::Insert, keys.repeat(how.count))?;
        if how.cursor_after {
            let end = editor.cursor().with_col(editor.line().len().saturating_sub(after));
            editor.window_mut().cursor = editor.clamped(end);
        }
        return Ok(());
    }
    let register = registers::get(editor, command.register)?;
    let (cursor, line) = (editor.cursor(), editor.cursor().line);
    editor.mark_change(cursor, cursor);
    if register.is_some() {
        editor.set_cursor(cursor);
    }
    if register.as_ref().is_none_or(|register| register.shape == Shape::Chars) {
        editor.save_for_undo(LineRange::one(line))?;
    }
    put::put(editor, &register.ok_or_else(|| registers::nothing_in(command.register))?, how)
}

fn add(editor: &mut Editor, command: &mut Command) -> Result {
    begin(editor, command)?;
    increment::at_cursor(editor, command.count() as i128 * if command.char(0) == '\x01' { 1 } else { -1 })
}

fn delete_to_end(editor: &mut Editor, command: &mut Command) -> Result {
    command.given_count *= usize::from(!editor.cpo('#'));
    command.keys = [Key::char('d')][..].into();
    editor.typeahead.replay_text("$");
    target::operate(editor, command, Operator::Delete)
}

fn substitute_everywhere(editor: &mut Editor, _: &mut Command) -> Result {
    let args = Args { text: b"//~/&", ..Args::range(editor.text().all()) };
    leaving_selection(editor).call_command("substitute", args)
}

fn substitute_again(editor: &mut Editor, command: &mut Command) -> Result {
    let first = editor.cursor().line;
    leaving_selection(editor)
        .call_command("substitute", Args::range(LineRange::new(first, first + command.count() - 1)))
}
