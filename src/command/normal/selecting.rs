//! Starting a selection, and the commands that mean something else while there is one.

use super::changes::{put_options, read_replacement};
use super::motions::moves;
use super::operators::Operator;
use super::row::Action::{Command as Does, Keys, Operator as Operates};
use super::row::Row;
use super::{Command, target};
use crate::action::edit::case::Case;
use crate::action::edit::layout::join::Spacing;
use crate::action::edit::put::{self, Placement};
use crate::action::edit::{registers, visual};
use crate::action::navigation::marks;
use crate::base::error::{OrBeep, Result};
use crate::base::key::Key;
use crate::base::pos::Direction::{Backward, Forward};
use crate::base::pos::{END_OF_LINE, LineRange, Shape};
use crate::editor::Editor;
use crate::engine::line::block;
use crate::engine::line::columns::CellSpan;
use crate::engine::text::Text;
use crate::state::input::mode::SelectAgain;
use crate::state::{State, opt};

pub(super) const ROWS: &[Row] = &[
    ("v V <C-V> <C-Q>", Does(select), "Select characters, lines or a block"),
    ("gh gH g<C-H> g<BS>", Does(select), "The same in Select mode"),
    ("gv", Does(|e, _| reselect(e)), "Select the last selection again"),
    (
        "gV",
        Does(|e, _| {
            e.modal.select_again = None;
            Ok(())
        }),
        "Do not select again after this mapping",
    ),
];

pub(super) const VISUAL_ROWS: &[Row] = &[
    ("x <Del>", Keys("d"), "Delete the selection"),
    ("s", Keys("c"), "Change the selection"),
    ("X D Y C S R", Does(on_whole_lines), "Delete, copy or change the selected lines"),
    ("u", Operates(Operator::Case(Case::Lower)), "Make lower case"),
    ("U", Operates(Operator::Case(Case::Upper)), "Make upper case"),
    ("~", Operates(Operator::Case(Case::Swap)), "Swap case"),
    ("J", Operates(Operator::Join(Spacing::Tidy)), "Join the lines"),
    ("gJ", Operates(Operator::Join(Spacing::AsIs)), "Join the lines, leaving white space alone"),
    ("<C-A> g<C-A>", Operates(Operator::Add(Forward)), "Add to the numbers, with g more on each line"),
    ("<C-X> g<C-X>", Operates(Operator::Add(Backward)), "Take from the numbers, with g more on each line"),
    ("I A", Does(insert_at_edge), "Insert before or after a block, on all its lines"),
    ("r gr", Does(replace), "Replace each character"),
    (
        "p P gp gP zp zP [p [P ]p ]P",
        Does(put_over),
        "Replace the selection with a register; P keeps the registers",
    ),
    ("o O", Does(other_end), "The other end, or the other corner in the line"),
    (
        "<C-G>",
        Does(|e, _| {
            e.visual.iter_mut().for_each(|visual| visual.select ^= true);
            Ok(())
        }),
        "Swap Visual and Select mode",
    ),
    ("<C-O>", Does(one_visual_command), "From Select mode, one Visual mode command"),
    ("<C-R>", Does(choose_register), "In Select mode, the register for the replaced text"),
    ("<BS> <C-H>", Does(backspace), "Left, or in Select mode delete"),
];

fn starts_select_mode(editor: &Editor) -> bool {
    editor.has_item(opt::SELECTMODE, "cmd") && editor.typeahead.last.typed
}

fn select(editor: &mut Editor, command: &mut Command) -> Result {
    let shape = match command.last_char() {
        'v' | 'h' => Shape::Chars,
        'V' | 'H' => Shape::Lines,
        _ => Shape::Block,
    };
    let select = command.char(0) == 'g' || starts_select_mode(editor);
    match (
        &mut editor.state.visual,
        editor.state.redo.last_selection_size.filter(|_| command.given_count > 0),
    ) {
        (Some(visual), _) if visual.shape != shape => visual.shape = shape,
        (Some(_), _) => visual::end(editor),
        (None, Some(size)) => visual::select_size(editor, size, command.count()),
        (None, None) => {
            visual::start(editor, shape, select);
            let more = command.count()
                - usize::from(shape == Shape::Lines || !editor.has_item(opt::SELECTION, "exclusive"));
            if shape == Shape::Lines && more > 0 {
                moves::vertical(editor, Forward, more)?;
            } else if command.given_count > 0 {
                for _ in 0..more {
                    let Some(pos) = moves::sideways(editor, Forward) else { break };
                    editor.set_cursor(pos);
                }
            }
        }
    }
    Ok(())
}

fn reselect(editor: &mut Editor) -> Result {
    let select = starts_select_mode(editor);
    visual::reselect(editor, select)
}

fn shape(state: &State) -> Shape {
    state.visual.map(|visual| visual.shape).unwrap_or_default()
}

fn take_whole_lines(state: &mut State, command: &mut Command) {
    command.selected_as =
        state.visual.as_mut().map(|visual| std::mem::replace(&mut visual.shape, Shape::Lines));
}

/// Runs an operator as if its own key had been typed, which is what `.` then repeats.
fn operate_as(editor: &mut Editor, command: &Command, key: char, operator: Operator) -> Result {
    target::operate(editor, &mut Command { keys: [Key::char(key)][..].into(), ..*command }, operator)
}

fn on_whole_lines(editor: &mut Editor, command: &mut Command) -> Result {
    match command.char(0) {
        'C' | 'D' if shape(editor) == Shape::Block => editor.window_mut().wanted_col = Some(END_OF_LINE),
        'X' | 'Y' if shape(editor) == Shape::Block => {}
        _ => take_whole_lines(editor, command),
    }
    match command.char(0) {
        'X' | 'D' => operate_as(editor, command, 'd', Operator::Delete),
        'Y' => operate_as(editor, command, 'y', Operator::Yank),
        _ => operate_as(editor, command, 'c', Operator::Change),
    }
}

fn insert_at_edge(editor: &mut Editor, command: &mut Command) -> Result {
    if shape(editor) != Shape::Block {
        take_whole_lines(editor, command);
    }
    target::operate(editor, command, if command.char(0) == 'I' { Operator::Insert } else { Operator::Append })
}

fn replace(editor: &mut Editor, command: &mut Command) -> Result {
    command.keys = [Key::char('r')][..].into();
    read_replacement(editor, command)?;
    target::operate(editor, command, Operator::Replace)
}

fn put_over(editor: &mut Editor, command: &mut Command) -> Result {
    let (mut how, selected) = (put_options(command), shape(editor));
    let register = registers::get(editor, command.register)?;
    let deleting = Command { register: (command.last_char() == 'P').then_some('_'), ..Command::default() };
    let first_line = editor.cursor().line.min(editor.visual.or_beep()?.start.line);
    operate_as(editor, &deleting, 'd', Operator::Delete)?;
    let Some(mut register) = register else {
        let cursor = editor.cursor();
        editor
            .buffer_mut()
            .marks
            .visual
            .iter_mut()
            .for_each(|area| (area.start, area.end) = (cursor, cursor));
        return Err(registers::nothing_in(command.register));
    };
    let (cursor, was_emptied) = (editor.cursor(), editor.buffer().is_empty);
    let goes_after = how.placement == Placement::After;
    how.placement = Placement::Before;
    match (selected, register.shape) {
        (Shape::Lines, _) => {
            register.shape = Shape::Lines;
            how.placement = if cursor.line < first_line { Placement::After } else { Placement::Before };
        }
        (Shape::Chars, Shape::Lines) => {
            put::insert_text(editor, cursor, &Text::from_iter(["", ""]))?;
            how.placement = Placement::After;
        }
        (Shape::Block, Shape::Lines) if goes_after => {
            editor.window_mut().cursor.line =
                editor.buffer().marks.visual.map_or(cursor.line, |area| area.end.line);
            how.placement = Placement::After;
        }
        (Shape::Block, Shape::Chars) if register.lines.line_count() == 1 => {
            return put_on_each_line(editor, &register.lines.line(1).repeat(how.count));
        }
        _ => {}
    }
    put::put(editor, &register, how)?;
    if was_emptied && register.shape == Shape::Lines {
        let last = editor.last_line();
        editor.delete_lines(LineRange::one(last))?;
    }
    let end = editor.buffer().marks.change_end;
    let end = if editor.has_item(opt::SELECTION, "exclusive") {
        editor.with_walker(end, |walker| walker.next_char()).1
    } else {
        end
    };
    let marks = &mut editor.buffer_mut().marks;
    marks.visual.iter_mut().for_each(|area| (area.start, area.end) = (marks.change_start, end));
    Ok(())
}

/// Puts one line of text in each line of the block that was just deleted.
fn put_on_each_line(state: &mut State, text: &[u8]) -> Result {
    let (start, cell) = (state.cursor(), state.cells_at(state.cursor()).first);
    let last = state.buffer().marks.visual.map_or(start.line, |area| area.start.line.max(area.end.line));
    for line in start.line..=last {
        let gap = block::gap_at(state.text().line(line), cell, &state.buffer().tabs());
        if gap.short_by.is_none_or(|cells| cells == 0) {
            state.edit_line(line, gap.replaced.start..gap.replaced.start, text)?;
        }
    }
    let end = state.clamped(start.with_col((start.col + text.len()).saturating_sub(1)));
    state.note_change(start);
    state.mark_change(start, end);
    state.set_cursor(end);
    Ok(())
}

fn other_end(editor: &mut Editor, command: &mut Command) -> Result {
    let (anchor, cursor) = (editor.visual.or_beep()?.start, editor.cursor());
    let (anchor, cursor) = if command.char(0) == 'O' && shape(editor) == Shape::Block {
        let cells = editor.block_cells(anchor.min(cursor), anchor.max(cursor));
        let cells = CellSpan {
            last: cells.last + usize::from(editor.has_item(opt::SELECTION, "exclusive")),
            ..cells
        };
        let is_at_right = editor.pos_at_cell(cursor.line, cells.last) == cursor;
        let (for_anchor, for_cursor) =
            if is_at_right { (cells.last, cells.first) } else { (cells.first, cells.last) };
        (editor.pos_at_cell(anchor.line, for_anchor), editor.pos_at_cell(cursor.line, for_cursor))
    } else {
        (cursor, anchor)
    };
    editor.visual.iter_mut().for_each(|visual| visual.start = anchor);
    editor.set_cursor(cursor);
    Ok(())
}

fn one_visual_command(editor: &mut Editor, command: &mut Command) -> Result {
    match editor.visual.as_mut().filter(|visual| visual.select) {
        Some(visual) => visual.select = false,
        None => return marks::through_jumps(editor, Backward, command.count()),
    }
    editor.modal.select_again = Some(SelectAgain::AfterCommand);
    Ok(())
}

fn choose_register(editor: &mut Editor, command: &mut Command) -> Result {
    editor.visual.is_some_and(|visual| visual.select).or_beep()?;
    editor.modal.select_register =
        Some(command.read_name(editor)?).filter(|&name| name != '"' && registers::is_writable(name));
    Ok(())
}

fn backspace(editor: &mut Editor, command: &mut Command) -> Result {
    if editor.visual.is_some_and(|visual| visual.select) {
        operate_as(editor, command, 'd', Operator::Delete)
    } else {
        moves::left(editor, command).map(drop)
    }
}
