//! Backspace, CTRL-W, CTRL-U and Delete.

use super::Session;
use super::typing::soft_stops;
use crate::action::edit::delete::delete_between;
use crate::action::edit::layout::reindent;
use crate::base::bytes::Scan;
use crate::base::chars::{self, Class};
use crate::base::error::Result;
use crate::base::key::{Code, Key};
use crate::base::pos::{ByteCol, Pos};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::state::input::mode::Typing;
use crate::state::{State, opt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Character,
    Word,
    Line,
}

/// Whether 'backspace' allows something, in its words or in its old numbers.
pub(super) fn allows(state: &State, item: &str) -> bool {
    match (&*state.get(opt::BACKSPACE), item) {
        ("1", "indent" | "eol") | ("2", "indent" | "eol" | "start") | ("3", _) => true,
        (list, "start") => list.contains("start") || list.contains("nostop"),
        (list, _) => list.contains(item),
    }
}

impl Session {
    pub(super) fn erase(&mut self, editor: &mut Editor, reach: Reach) -> Result {
        let cursor = editor.cursor();
        if cursor == Pos::START
            || !allows(editor, "start")
                && (self.moved || cursor.line == self.start.line && cursor.col <= self.start.col)
            || !allows(editor, "indent")
                && !self.moved
                && self.indent_end > 0
                && cursor.col <= self.indent_end
            || !allows(editor, "eol") && cursor.col == 0
        {
            editor.bell("backspace");
            return Ok(());
        }
        if cursor.off > 0 && reach != Reach::Line {
            editor.set_cursor(Pos {
                off: if reach == Reach::Character { cursor.off - 1 } else { 0 },
                ..cursor
            });
            return Ok(());
        }
        editor.window_mut().cursor.off = 0;
        self.begin_edit(editor)?;
        self.note(editor, [Key::ctrl(['H', 'W', 'U'][reach as usize])]);
        self.closer = None;
        if cursor.col == 0 {
            self.erase_line_break(editor)?;
        } else if let Some(stops) =
            soft_stops(editor).filter(|_| reach == Reach::Character && self.follows_soft_tab(editor))
        {
            let stop = stops.around(editor.cursor_cell() - 1).0;
            self.erase_to_stop(editor, stop)?;
        } else {
            let limit = self.limit(editor, reach);
            self.erase_back_to(editor, limit)?;
        }
        self.auto_indented &= editor.cursor().col > 1;
        if editor.cursor().line == self.start.line {
            self.start.col = self.start.col.min(editor.cursor().col);
        }
        Ok(())
    }

    /// A space that was just typed as a space goes alone.
    fn follows_soft_tab(&self, state: &State) -> bool {
        let (before, in_indent) =
            (state.line().at(state.cursor().col - 1), state.cursor().col <= state.line().white_len());
        in_indent && state.get(opt::SMARTTAB)
            || before == b'\t'
            || before == b' ' && self.previous_key != Some(Key::char(' '))
    }

    fn erase_to_stop(&mut self, state: &mut State, stop: usize) -> Result {
        let (before, tabs) = (state.line().upto(state.cursor().col), state.buffer().tabs());
        let (col, cell) = columns::col_at(before, stop, &tabs);
        let text_end = before.trim_white_end().len();
        self.erase_back_to(state, col.max(text_end))?;
        if col >= text_end && cell < stop { self.put(state, &b" ".repeat(stop - cell)) } else { Ok(()) }
    }

    /// The column that a key erases back to.
    fn limit(&self, state: &State, reach: Reach) -> ByteCol {
        let (cursor, line) = (state.cursor(), state.line());
        let class_before =
            |col| chars::class(chars::char_at(line, chars::prev_cluster(line, col)), &state.buffer().keyword);
        let back_over = |mut col: ByteCol, class: Class| {
            while col > 0 && class_before(col) == class {
                col = chars::prev_cluster(line, col);
            }
            col
        };
        let wanted = match reach {
            Reach::Character if state.get(opt::DELCOMBINE) => return chars::char_start(line, cursor.col - 1),
            Reach::Character => return chars::prev_cluster(line, cursor.col),
            Reach::Word => {
                Some(back_over(cursor.col, Class::BLANK)).map_or(0, |end| back_over(end, class_before(end)))
            }
            Reach::Line
                if (state.get(opt::AUTOINDENT) || reindent::is_automatic(state))
                    && line.white_len() < cursor.col =>
            {
                line.white_len()
            }
            Reach::Line => 0,
        };
        let stops_at_start =
            cursor.line == self.start.line && self.start.col < cursor.col && !allows(state, "nostop");
        if stops_at_start { wanted.max(self.start.col) } else { wanted }
    }

    /// In Replace mode, what was typed over comes back.
    fn erase_back_to(&mut self, state: &mut State, limit: ByteCol) -> Result {
        while state.cursor().col > limit {
            let cursor = state.cursor();
            let col = if self.typing == Typing::Insert {
                limit
            } else {
                chars::char_start(state.line(), cursor.col - 1)
            };
            if let Some(old) =
                if self.typing == Typing::Insert { Some(Vec::new()) } else { self.replaced.pop() }
            {
                state.edit_line(cursor.line, col..cursor.col, &old)?;
            }
            state.set_cursor(cursor.with_col(col));
        }
        Ok(())
    }

    fn erase_line_break(&mut self, state: &mut State) -> Result {
        let cursor = state.cursor();
        let mut end = state.text().end_of(cursor.line - 1);
        // With these flags the blank at the end is what joins the lines, and it would bring the break back.
        let is_soft_break = ['a', 'w'].iter().all(|&flag| state.has_flag(opt::FORMATOPTIONS, flag));
        end.col -= usize::from(
            is_soft_break && self.typing == Typing::Insert && state.text().line(end.line).ends_with(b" "),
        );
        if cursor.line == self.start.line {
            self.start = end;
        }
        match if self.typing == Typing::Insert { Some(Vec::new()) } else { self.replaced.pop() }.as_deref() {
            Some([]) => delete_between(state, end, cursor)?,
            Some([b'\r', dropped @ ..]) => {
                delete_between(state, end, cursor)?;
                state.edit_line(end.line, end.col..end.col, dropped)?
            }
            Some([_, cut @ ..]) => state.edit_line(end.line, end.col..end.col, cut)?,
            None => {}
        }
        self.auto_indented = false;
        state.set_cursor(end);
        Ok(())
    }

    pub(super) fn erase_ahead(&mut self, editor: &mut Editor) -> Result {
        let cursor = editor.cursor();
        let end = editor.with_walker(cursor, |walker| walker.forward()).1;
        if end == cursor || end.line > cursor.line && !allows(editor, "eol") {
            editor.bell("backspace");
            return Ok(());
        }
        self.begin_edit(editor)?;
        self.note(editor, [Key::plain(Code::Delete)]);
        self.auto_indented = false;
        delete_between(editor, cursor, end)
    }
}
