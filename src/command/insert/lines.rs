//! Starting a new line, and changing the indent of the current one.

use super::Session;
use crate::action::edit::layout::open_line::{self, LineStart};
use crate::action::edit::layout::{indent, reindent};
use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::key::Key;
use crate::base::pos::{Direction, END_OF_LINE, Pos};
use crate::editor::Editor;
use crate::engine::changes::change::LINE_BREAK;
use crate::engine::line::columns;
use crate::engine::text::Text;
use crate::state::input::mode::Typing;
use crate::state::{State, opt};

impl Session {
    fn line_start(&mut self, state: &State, line: &[u8], side: Direction, flag: char) -> LineStart {
        let mut start = open_line::line_start(
            state,
            state.cursor().line,
            line,
            side,
            state.has_flag(opt::FORMATOPTIONS, flag) && !state.get(opt::PASTE),
        );
        if let Some(cells) = self.postponed_indent.take() {
            start.text = indent::white_space(state, 0, cells);
        }
        start
    }

    /// `o` and `O`
    pub(super) fn open_line(&mut self, editor: &mut Editor, side: Direction) -> Result {
        let start = self.line_start(editor, editor.line(), side, 'o');
        let line = editor.cursor().line + usize::from(side.is_forward());
        editor.insert_lines(line, Text::of_line(&start.text))?;
        self.arrive(editor, line, &start)?;
        // `U` goes back to the line as it was opened.
        editor.buffer_mut().undo.line_backup = None;
        Ok(())
    }

    /// Enter
    pub(super) fn break_line(&mut self, editor: &mut Editor) -> Result {
        leave_virtual_space(editor);
        self.begin_edit(editor)?;
        self.note(editor, [Key::char('\n')]);
        let cursor = editor.cursor();
        if self.typing == Typing::VirtualReplace {
            let is_last = cursor.line == editor.last_line();
            self.replaced
                .push([if is_last { b"\r" } else { b"\n" }, editor.line().after(cursor.col)].concat());
            if is_last {
                editor.insert_lines(cursor.line + 1, Text::of_line(b""))?;
            }
            editor.edit_line(cursor.line, cursor.col..END_OF_LINE, b"")?;
            let start = self.line_start(editor, editor.line(), Direction::Forward, 'r');
            if self.auto_indented && editor.line().skip_white().is_empty() {
                editor.set_line(cursor.line, b"")?;
            }
            editor.set_cursor(Pos::new(cursor.line + 1, 0));
            self.auto_indented = !start.text.is_empty();
            return self.put(editor, &start.text);
        }

        let (before, after) = editor.line().split_at(cursor.col);
        let start = self.line_start(editor, before, Direction::Forward, 'r');
        let after = if editor.get(opt::AUTOINDENT) || open_line::is_smart(editor) {
            after.skip_white()
        } else {
            after
        };
        if self.typing != Typing::Insert {
            // The break covers the white space that it drops, and the new indent covers nothing.
            self.replaced
                .push([b"\r", editor.line().between(cursor.col, editor.line().len() - after.len())].concat());
            self.replaced.extend(start.text.iter().map(|_| Vec::new()));
        }
        let kept = if self.auto_indented && !editor.has_flag(opt::FORMATOPTIONS, 'w') {
            before.trim_white_end().len()
        } else {
            cursor.col
        };
        let moved = cursor.with_col(editor.line().len() - after.len());
        editor.replace_text(cursor.with_col(kept), moved, &[&[LINE_BREAK], &start.text[..]].concat())?;
        editor.window_mut().folds.extend_over(cursor.line);
        editor.note_change(cursor);
        self.arrive(editor, cursor.line + 1, &start)
    }

    fn arrive(&mut self, editor: &mut Editor, line: usize, start: &LineStart) -> Result {
        editor.set_cursor(Pos::new(line, start.text.len()));
        self.auto_indented = start.has_leader || editor.get(opt::AUTOINDENT) || !start.text.is_empty();
        self.closer = start.closer;
        if reindent::is_triggered(editor, Key::ENTER, reindent::Trigger::After)
            && !(start.has_leader && editor.get(opt::INDENTEXPR).is_empty() && !editor.get(opt::CINDENT))
        {
            self.reindent(editor)?;
        }

        self.indent_end = editor.cursor().col.min(editor.line().white_len());
        Ok(())
    }

    /// CTRL-T and CTRL-D. After `0` or `^`, CTRL-D takes the whole indent.
    pub(super) fn shift(&mut self, editor: &mut Editor, direction: Direction) -> Result {
        leave_virtual_space(editor);
        self.begin_edit(editor)?;
        self.note(editor, [Key::ctrl(if direction.is_forward() { 'T' } else { 'D' })]);
        let (cursor, previous) = (editor.cursor(), self.previous_key.and_then(Key::as_char));
        let own = indent::of_line(editor, cursor.line);
        let takes_all = !direction.is_forward() && matches!(previous, Some('0' | '^')) && cursor.col > 0;
        if takes_all {
            let covered = if self.typing == Typing::Insert { None } else { self.replaced.pop() };
            editor.edit_line(cursor.line, cursor.col - 1..cursor.col, &covered.unwrap_or_default())?;
            editor.set_cursor(cursor.with_col(cursor.col - 1));
            self.postponed_indent = (previous == Some('^')).then_some(own);
        }
        self.set_indent(
            editor,
            if takes_all { 0 } else { indent::shifted(editor, own, direction, 1, true) },
        )?;
        self.auto_indented &= editor.line().skip_white().is_empty();
        Ok(())
    }

    /// The cursor stays with the text, or within the indent as far from the text as it was.
    pub(super) fn set_indent(&mut self, editor: &mut Editor, cells: usize) -> Result {
        let (cursor, old) = (editor.cursor(), editor.line().white_len());
        let short_of_text = indent::of_line(editor, cursor.line).saturating_sub(editor.cursor_cell());
        let new = indent::set(editor, cursor.line, cells)?;
        let mut col = (cursor.col + new).saturating_sub(old);
        if cursor.col < old {
            let wanted = cells.saturating_sub(short_of_text);
            let (at, first) = columns::col_at(editor.line(), wanted, &editor.buffer().tabs());
            editor.edit_line(cursor.line, at..at, &b" ".repeat(wanted - first))?;
            col = at + wanted - first;
        }
        // From within the indent, all of it counts as typed, so that Backspace can take it away.
        let follow =
            |place: usize| if cursor.col <= old { 0 } else { (place + col).saturating_sub(cursor.col) };
        if self.start.line == cursor.line && self.start.col > 0 {
            self.start.col = follow(self.start.col);
        }
        self.indent_end = follow(self.indent_end);
        editor.set_cursor(cursor.with_col(col));
        Ok(())
    }
}

/// A key that puts nothing at the cursor does not fill the space between it and the end of the line.
fn leave_virtual_space(editor: &mut Editor) {
    if editor.cursor().col >= editor.line().len() {
        editor.window_mut().cursor.off = 0;
    }
}
