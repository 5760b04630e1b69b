//! Deleting text, into a register or for good.

use super::{Region, yank};
use crate::action::edit::registers;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{END_OF_LINE, LineRange, Pos, Shape};
use crate::editor::Editor;
use crate::engine::line::block::spaces;
use crate::state::{State, opt};

#[derive(Clone, Copy, Default)]
pub struct Deletion {
    pub register: Option<char>,
    /// The text goes to register 1 however little it is, as after a search or a jump.
    pub numbered: bool,
    /// It is for `c`, so one line is left where whole lines go.
    pub for_change: bool,
}

/// Leaves the cursor where the text was, which may be past the end of its line.
pub fn delete(editor: &mut Editor, mut region: Region, how: Deletion) -> Result {
    editor.check_modifiable(editor.buffer().id)?;
    let (start, before) = (region.start, editor.last_line());
    let is_in_empty_line = region.shape != Shape::Lines
        && region.lines().count() == 1
        && editor.text().line(start.line).is_empty();
    if editor.buffer().is_empty || is_in_empty_line && !how.for_change {
        return Ok(());
    }
    if how.register != Some('_') {
        let register = yank::copy(editor, &region);
        registers::store_deleted(editor, how.register, register, how.numbered)?;
        registers::announce(editor, if how.for_change { 'c' } else { 'd' }, how.register, &region)?;
    }
    match region.shape {
        Shape::Block => delete_block(editor, &region)?,
        Shape::Lines if how.for_change => empty_lines(editor, region.lines())?,
        Shape::Lines => {
            editor.delete_lines(region.lines())?;
            let cursor = editor.first_non_blank(start.line);
            editor.set_cursor(cursor);
        }
        Shape::Chars
            if region.start.line == region.end.line && start.col >= editor.text().line(start.line).len() => {}
        Shape::Chars => {
            region.materialise(editor)?;
            let end = region.past_end(editor.text());
            let first =
                last_mark_alone(editor, &region, end).filter(|_| !how.for_change).unwrap_or(region.start);
            delete_between(editor, first, end)?;
            editor.set_cursor(region.start);
        }
    }
    editor.report_line_count(before, if editor.buffer().is_empty { 0 } else { editor.last_line() });
    editor.mark_change(
        start,
        if region.shape == Shape::Block { Pos::new(region.end.line, start.col) } else { start },
    );
    Ok(())
}

/// With 'delcombine', a motion over one character takes only its last combining mark, which is here.
fn last_mark_alone(state: &State, region: &Region, end: Pos) -> Option<Pos> {
    let (start, line) = (region.start, state.text().line(region.start.line));
    let is_one = state.get(opt::DELCOMBINE)
        && !region.is_selection
        && end == Pos::new(start.line, chars::next_cluster(line, start.col))
        && end.col > start.col;
    is_one.then(|| Pos::new(start.line, chars::char_start(line, end.col - 1)))
}

/// Deletes from `start` to just before `end`. Marks in the rest of the last line follow it.
pub fn delete_between(state: &mut State, start: Pos, end: Pos) -> Result {
    if start.line == end.line {
        return state.edit_line(start.line, start.col..end.col, b"");
    }
    state.save_for_undo(LineRange::new(start.line, end.line))?;
    let kept = start.col.min(state.text().line(start.line).len());
    state.move_marks(|pos| {
        if pos.line == end.line {
            *pos = Pos::new(start.line, pos.col + kept);
        }
    });
    state.replace_text(start, end, b"")?;
    state.note_change(Pos::new(start.line + 1, 0));
    Ok(())
}

/// Leaves one line, with the indent of the first if 'autoindent' is on.
fn empty_lines(state: &mut State, lines: LineRange) -> Result {
    if lines.count() > 1 {
        state.set_cursor(Pos { line: lines.first + 1, ..state.cursor() });
        state.delete_lines(LineRange::new(lines.first + 1, lines.last))?;
    }
    let indent = if state.get(opt::AUTOINDENT) { state.text().line(lines.first).white_len() } else { 0 };
    state.edit_line(lines.first, indent..END_OF_LINE, b"")?;
    state.set_cursor(Pos::new(lines.first, indent));
    Ok(())
}

fn delete_block(state: &mut State, region: &Region) -> Result {
    state.save_for_undo(region.lines())?;
    for line in region.lines() {
        let cut = region.cut(state, line);
        if cut.touched.is_empty() {
            continue;
        }
        state.edit_line(line, cut.touched.clone(), &spaces(cut.left_outside + cut.right_outside))?;
        if line == region.start.line {
            state.set_cursor(Pos::new(line, cut.touched.start + cut.left_outside));
        }
    }
    state.note_change(state.clamped(state.cursor()));
    Ok(())
}
