//! Insert and Replace mode: one session, from the command that starts it to Escape.

mod block;
mod completing;
mod erase;
mod keys;
mod lines;
mod prompt;
mod typing;

pub use block::{at_selection, change};
pub use typing::text_beside;

use crate::action::desktop::input_method;
use crate::action::display::binding;
use crate::action::display::folds;
use crate::action::edit::completion;
use crate::action::edit::layout::{format, reindent};
use crate::action::edit::{check_size, make_real};
use crate::action::navigation::scroll;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::{self, Key};
use crate::base::pos::{ByteCol, Direction, END_OF_LINE, LineRange, Pos};
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::{Mode, Suspended, Typing};
use crate::state::input::redo::Change;
use crate::state::opt;

#[derive(Default)]
struct Session {
    typing: Typing,
    /// Where typing began, or began again after the cursor was moved.
    start: Pos,
    /// The cursor was moved, so the next key that types begins a new change.
    moved: bool,
    /// What was typed since `start`.
    keys: Vec<Key>,
    /// How often it is to be typed again at the end, and whether in a new line each time.
    repeats: usize,
    repeats_in_new_line: bool,
    /// The cursor's line has only what was put there for the user, which goes if nothing follows.
    auto_indented: bool,
    /// Where that ends. Backspace stops there unless 'backspace' has `indent`.
    indent_end: ByteCol,
    /// Typing this now closes the comment whose leader was just put in.
    closer: Option<u8>,
    /// For Backspace in Replace mode: what each typed character took the place of.
    replaced: Vec<Vec<u8>>,
    /// The indent that `^ CTRL-D` took away, for the next line.
    postponed_indent: Option<usize>,
    /// CTRL-G U was typed.
    keeps_change_open: bool,
    previous_key: Option<Key>,
    erased_for_digraph: Option<char>,
}

/// What a key leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    Stay,
    Leave,
    /// CTRL-C: no repeats, and no InsertLeave.
    Abandon,
    /// CTRL-O, and whether the cursor may stay past the end of the line.
    OneCommand(bool),
}

/// Lets the user type at the cursor. The command that led here has been noted for `.` already.
pub fn run(editor: &mut Editor, typing: Typing, count: usize) -> Result {
    Session::new(editor, typing, count).run(editor).map(drop)
}

/// Types these keys and leaves. They are not noted for `.`.
pub fn run_with(editor: &mut Editor, typing: Typing, keys: impl IntoIterator<Item = Key>) -> Result {
    editor.typeahead.replay(keys.into_iter().chain([Key::ESC]));
    let (frozen, resumed) = (std::mem::replace(&mut editor.redo.frozen, true), editor.modal.suspended);
    let outcome = run(editor, typing, 1);
    (editor.redo.frozen, editor.modal.suspended) = (frozen, resumed);
    outcome
}

/// `o` and `O`
pub fn in_new_line(editor: &mut Editor, side: Direction, count: usize) -> Result {
    let mut session = Session { repeats_in_new_line: true, ..Session::new(editor, Typing::Insert, count) };
    session.open_line(editor, side)?;
    session.start = editor.cursor().with_col(if session.auto_indented { 0 } else { editor.cursor().col });
    session.run(editor).map(drop)
}

/// Goes on after CTRL-O, or begins after `:startinsert`.
pub fn resume(editor: &mut Editor) -> Result {
    let Suspended { typing, left_line_end, .. } = editor.modal.suspended.unwrap_or_default();
    let (cursor, line) = (editor.cursor(), editor.line());
    let wants_end = left_line_end == Some(cursor.line)
        || editor.window().wanted_col.is_some_and(|wanted| wanted > editor.cursor_cell());
    if wants_end && chars::next_cluster(line, cursor.col) == line.len() {
        editor.window_mut().cursor.col = line.len();
    }
    Session { moved: true, ..Session::new(editor, typing, 1) }.run(editor).map(drop)
}

impl Session {
    fn new(editor: &Editor, typing: Typing, count: usize) -> Session {
        Session { typing, start: editor.cursor(), repeats: count - 1, ..Session::default() }
    }

    fn run(mut self, editor: &mut Editor) -> Result<Next> {
        (editor.modal.suspended, editor.modal.left_insert_mode) = (None, false);
        editor.modal.pending.shown.clear();
        editor.mode = Mode::insert(self.typing);
        let outcome = self.enter(editor).and_then(|()| self.read_keys(editor));
        let next = *outcome.as_ref().unwrap_or(&Next::Abandon);
        let left = self.leave(editor, next);
        outcome.and(left).map(|()| next)
    }

    fn enter(&mut self, editor: &mut Editor) -> Result {
        editor.clamp_cursor();
        if editor.listens_to(Event::InsertEnter) {
            let cursor = editor.cursor();
            editor.script.set_vim("insertmode", ["i", "r", "v"][self.typing as usize]);
            editor.script.set_vim("char", "");
            let mode = std::mem::take(&mut editor.mode);
            let fired = editor.fire(Event::InsertEnter);
            editor.mode = mode;
            fired?;
            // An autocommand that means to move the cursor says so through v:char.
            if editor.script.swap_vim("char", "").to_str()?.is_empty() {
                editor.window_mut().cursor = editor.clamped(cursor);
            }
        }
        if !self.auto_indented {
            self.start = editor.cursor();
        }
        editor.notice_mode();
        input_method::begin_typing(editor)
    }

    fn read_keys(&mut self, editor: &mut Editor) -> Result<Next> {
        let frozen = editor.redo.frozen;
        let outcome = loop {
            match self.read_key(editor).or_else(|error| editor.report(error).map(|()| Next::Stay)) {
                Ok(Next::Stay) => {}
                Ok(Next::Leave) if self.repeats > 0 && !self.moved && self.repeat(editor) => {}
                ended => break ended,
            }
        };
        editor.redo.frozen = frozen;
        outcome
    }

    fn read_key(&mut self, editor: &mut Editor) -> Result<Next> {
        editor.clamp_cursor();
        let is_idle = editor.typeahead.is_empty() && editor.typeahead.scripted == 0;
        if is_idle {
            editor.let_user_read();
            editor.messages.replaceable = true;
        }
        if is_idle || editor.script.overrides.contains_key(&b"char_avail"[..]) {
            if editor.get(opt::AUTOCOMPLETE) {
                self.suggest(editor).or_else(|error| editor.report(error))?;
            }
            let has_menu = editor.completion.as_ref().is_some_and(|completion| completion.has_menu);
            editor.notice_changes(
                Event::CursorMovedI,
                if has_menu { Event::TextChangedP } else { Event::TextChangedI },
            )?;
        }
        folds::reveal_cursor(editor);
        if !editor.typeahead.is_replaying() && !editor.modal.batch {
            scroll::show_cursor(editor);
            binding::follow_current(editor);
        }
        if editor.mode.if_inserting(|inserting| inserting.is_stopping) == Some(true) {
            return Ok(Next::Leave);
        }
        self.show_prompt(editor)?;
        let key = editor.key_or_hold(Event::CursorHoldI);
        let tick = editor.buffer().changedtick;
        let next = self.prompt_key(editor, key)?.map_or_else(|| self.press(editor, key), Ok);
        if editor.buffer().changedtick != tick
            && editor.completion.is_none()
            && self.typing == Typing::Insert
            && key.text().is_none_or(|text| text != b"\r" && text != b"\n")
        {
            format::automatically(editor)?;
        }
        let is_backspace = key.code == key::Code::Backspace || key == Key::ctrl('H');
        self.erased_for_digraph = self
            .previous_key
            .and_then(Key::as_char)
            .filter(|c| is_backspace && !c.is_control() && editor.get(opt::DIGRAPH));
        self.previous_key = Some(key);
        next
    }

    /// Queues what was typed once more, for a count.
    fn repeat(&mut self, editor: &mut Editor) -> bool {
        if check_size(self.keys.len() + 1, self.repeats)
            .map_err(|error| editor.report_uncaught(error))
            .is_err()
        {
            return false;
        }
        if !editor.redo.frozen {
            editor.redo.extend([Key::ESC]);
        }
        (self.repeats, editor.redo.frozen) = (self.repeats - 1, true);
        if self.typing != Typing::Insert && editor.cpo('X') {
            self.typing = Typing::Insert;
        }
        let new_line = self.repeats_in_new_line.then_some(Key::char('\n'));
        editor.typeahead.replay(new_line.into_iter().chain(self.keys.iter().copied()).chain([Key::ESC]));
        true
    }

    /// Notes keys for `.`, for a count and for the `.` register.
    fn note(&mut self, editor: &mut Editor, keys: impl IntoIterator<Item = Key>) {
        let known = self.keys.len();
        if !editor.redo.frozen {
            self.keys.extend(keys);
            editor.redo.extend(self.keys[known..].iter().copied());
        }
    }

    /// Has to come before any change, since the first one after a move starts a new undo step.
    fn begin_edit(&mut self, editor: &mut Editor) -> Result {
        let cursor = editor.cursor();
        if std::mem::take(&mut self.moved) {
            let keys = ["i", "R", "gR"][self.typing as usize].chars().map(Key::char).collect();
            editor.redo.start(Change { count: 1, keys, ..Change::default() });
            (self.start, self.indent_end, self.repeats) = (cursor, 0, 0);
            self.keys.clear();
        }
        if cursor.off > 0 {
            let cell = editor.cells_at(cursor).first;
            editor.window_mut().cursor = make_real(editor, cursor.line, cell)?;
            self.start = if self.start == cursor { editor.cursor() } else { self.start };
        }
        if editor.buffer().undo.is_open() {
            let buffer = editor.buffer().id;
            editor.back_up_line(buffer, LineRange::one(cursor.line));
            editor.check_modifiable(buffer)
        } else {
            editor.save_for_undo(LineRange::one(cursor.line))
        }
    }

    /// Ends the change in progress, because the cursor is about to go elsewhere.
    fn end_change(&mut self, editor: &mut Editor, is_leaving: bool) -> Result {
        if std::mem::replace(&mut self.moved, true) {
            return Ok(());
        }
        if editor.redo.last.keys.last() != Some(&Key::ESC) || self.keys.last() == Some(&Key::ESC) {
            editor.redo.extend([Key::ESC]);
        }
        editor.registers.inserted = Some(key::to_bytes(&self.keys));
        self.replaced.clear();
        let cursor = editor.cursor();
        if std::mem::take(&mut self.auto_indented)
            && (is_leaving || !editor.cpo('I'))
            && editor.line().after(cursor.col).is_empty()
        {
            let end = editor.line().trim_white_end().len();
            if end < cursor.col {
                editor.edit_line(cursor.line, end..END_OF_LINE, b"")?;
                editor.fix_wanted_col();
                editor.window_mut().cursor.col = end;
            }
        }
        editor.mark_change(self.start, cursor);
        Ok(())
    }

    /// Moves the cursor, which ends the undo step too.
    fn move_to(&mut self, editor: &mut Editor, go: impl FnOnce(&mut Editor) -> Option<()>) -> Result {
        let (from, wanted) = (editor.cursor(), editor.window().wanted_col);
        let arrived = go(editor).map(|()| (editor.cursor(), editor.window().wanted_col));
        (editor.window_mut().cursor, editor.window_mut().wanted_col) = (from, wanted);
        let Some(to) = arrived else {
            editor.bell("cursor");
            return Ok(());
        };
        self.auto_indented &= to.0.line != from.line;
        self.end_change(editor, false)?;
        editor.close_undo_step();
        (editor.window_mut().cursor, editor.window_mut().wanted_col) = to;
        Ok(())
    }

    fn leave(&mut self, editor: &mut Editor, next: Next) -> Result {
        let dropped = completion::drop_preinserted(editor);
        completion::end(editor);
        let was_typed = !self.moved;
        let ended =
            dropped.and(self.end_change(editor, true)).and_then(|()| editor.fire(Event::InsertLeavePre));
        let cursor = editor.cursor();
        if !editor.modifiers.keep_jumps {
            editor.buffer_mut().marks.last_insert = cursor;
        }
        let at_end = cursor.col >= editor.line().len()
            && !editor.virtual_edit()
            && !editor.has_item(opt::VIRTUALEDIT, "onemore");
        editor.mode = Mode::Normal;
        let steps_back = if let Next::OneCommand(stays) = next { at_end && !stays } else { true };
        if let Next::OneCommand(_) = next {
            let left_line_end = at_end.then_some(cursor.line);
            editor.modal.suspended =
                Some(Suspended { typing: self.typing, owes_command: true, left_line_end, was_typed });
        }
        let pos = match cursor {
            _ if !steps_back => cursor,
            Pos { off: 1.., .. } => Pos { off: cursor.off - 1, ..cursor },
            _ => cursor.with_col(chars::prev_cluster(editor.line(), cursor.col)),
        };
        editor.set_cursor(pos);
        // What was typed may have made a fold, which must not close over it.
        if was_typed {
            editor.update_folds();
            folds::reveal_cursor(editor);
        }
        if editor.get(opt::SHOWMODE) && editor.messages.replaceable {
            editor.messages.clear();
        }
        editor.notice_mode();
        ended?;
        input_method::end_typing(editor)?;
        if next == Next::Abandon { Ok(()) } else { editor.fire(Event::InsertLeave) }
    }

    /// Works the indent of the cursor's line out again, and keeps the cursor on its text.
    fn reindent(&mut self, editor: &mut Editor) -> Result {
        if let Some(cells) = reindent::wanted(editor, editor.cursor().line)? {
            self.set_indent(editor, cells)?;
            self.auto_indented |= editor.line().skip_white().is_empty();
        }
        Ok(())
    }
}
