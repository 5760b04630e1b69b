//! Every change to a buffer's text: it is recorded for undo, and moves what is anchored in it.

use std::ops::Range;

use super::navigation::marks::MAX_PLACES;
use super::{State, opt};
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::{ByteCol, Line, LineRange, Pos};
use crate::engine::text::{MAX_LINE_BYTES, Text};
use crate::engine::undo::{Delta, Held, Snapshot};
use crate::state::Context;

/// What becomes of an anchor when its line is deleted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Anchor {
    /// It is unset.
    Mark,
    /// It goes to the first line after the deleted ones.
    Place,
    /// It goes to the last line before them.
    Cursor,
}

impl State {
    pub fn check_modifiable(&self, id: BufferId) -> Result {
        if self.is_under(Context::SANDBOX) {
            bail!(48, "Not allowed in sandbox");
        }
        if !self.buffers[id].options.get(opt::MODIFIABLE) {
            bail!(21, "Cannot make changes, 'modifiable' is off");
        }
        if self.is_under(Context::TEXT_LOCK) {
            bail!(565, "Not allowed to change text or change window");
        }
        Ok(())
    }

    /// Puts `with` in place of the `count` lines from `at`. Marks in lines that are replaced one
    /// for one stay; the current window's cursor is left to the caller.
    pub fn replace_lines_in(&mut self, id: BufferId, at: Line, count: usize, mut with: Text) -> Result {
        self.begin_change(id)?;
        let buffer = &mut self.buffers[id];
        let at = at.clamp(1, buffer.text.line_count() + 1);
        let count = count.min(buffer.text.line_count() + 1 - at);
        let added = with.line_count();
        buffer.is_empty = added == 0 && count == buffer.text.line_count();
        if buffer.is_empty {
            with.push(b"");
        }
        let present = with.line_count();
        let (lines, properties) = (buffer.text.splice(at, count, with), buffer.properties.saved(at, count));
        buffer.properties.replace_lines(at, &lines, &buffer.text, added);
        buffer.lines_were_replaced(at, &lines, present);
        buffer.listeners.note(Pos::new(at, 0), count, added);
        buffer.syntaxes().for_each(|syntax| syntax.edited(at, count, present));
        buffer.undo.record(Delta { at, present, lines: lines.into(), properties });
        self.lines_replaced(id, at, count, added);
        self.end_change(id, Pos::new(at, 0));
        Ok(())
    }

    /// Puts `with` in place of the bytes `cols` of one line. Marks do not follow columns.
    pub fn edit_line_in(&mut self, id: BufferId, line: Line, cols: Range<ByteCol>, with: &[u8]) -> Result {
        self.begin_change(id)?;
        let buffer = &mut self.buffers[id];
        if buffer.text.line(line).len() + with.len() > MAX_LINE_BYTES {
            bail!(1240, "Resulting text too long");
        }
        if buffer.undo.line_backup.as_ref().is_none_or(|backup| backup.0.line != line) {
            let cursor = self.windows[self.current].cursor;
            let col = if cursor.line == line { cursor.col } else { 0 };
            buffer.undo.line_backup = Some((Pos::new(line, col), buffer.text.line(line).to_vec()));
        }
        if !buffer.undo.covers(line) {
            buffer.undo.record(Delta {
                at: line,
                present: 1,
                lines: Held::Line(buffer.text.line(line).into()),
                properties: buffer.properties.saved(line, 1),
            });
        }
        buffer.properties.edit_line(line, buffer.text.line(line), cols.clone(), with);
        buffer.listeners.note(Pos::new(line, cols.start), 1, 1);
        let old_length = buffer.text.line(line).len();
        buffer.text.edit_line(line, cols.clone(), with);
        buffer.line_was_edited(line, old_length, cols.clone(), with.len());
        buffer.is_empty = false;
        // What lies far past 'synmaxcol' has no bearing on the colours.
        if !(1..cols.start / 2).contains(&buffer.options.get(opt::SYNMAXCOL)) {
            buffer.syntaxes().for_each(|syntax| syntax.edited(line, 1, 1));
        }
        self.end_change(id, Pos::new(line, cols.start));
        Ok(())
    }

    pub fn replace_lines(&mut self, at: Line, count: usize, with: Text) -> Result {
        self.replace_lines_in(self.window().buffer, at, count, with)
    }

    pub fn edit_line(&mut self, line: Line, cols: Range<ByteCol>, with: &[u8]) -> Result {
        self.edit_line_in(self.window().buffer, line, cols, with)
    }

    pub fn set_line(&mut self, line: Line, with: &[u8]) -> Result {
        self.edit_line(line, 0..MAX_LINE_BYTES, with)
    }

    /// Adds lines so that the first becomes line `at`.
    pub fn insert_lines(&mut self, at: Line, lines: Text) -> Result {
        self.replace_lines(at, 0, lines)
    }

    pub fn delete_lines(&mut self, range: LineRange) -> Result {
        self.replace_lines(range.first, range.count(), Text::default())
    }

    /// Opens an undo step over lines that are about to change, or that a command counts as
    /// changed. The step remembers the cursor as it is now.
    pub fn save_for_undo(&mut self, range: LineRange) -> Result {
        self.begin_change(self.window().buffer)?;
        let buffer = self.buffer_mut();
        let lines = buffer.text.slice(range);
        let (present, properties) = (lines.line_count(), buffer.properties.saved(range.first, range.count()));
        buffer.undo.record(Delta { at: range.first, present, lines: lines.into(), properties });
        Ok(())
    }

    /// Ends the undo step of the current buffer, so that the next change starts a new one.
    pub fn close_undo_step(&mut self) {
        let levels = self.get(opt::UNDOLEVELS);
        self.buffer_mut().undo.close(levels);
    }

    /// Undoes or redoes one delta, which then holds the way back.
    pub fn swap_delta(&mut self, delta: &mut Delta) {
        let (id, incoming) = (self.window().buffer, delta.lines.line_count());
        let buffer = self.buffer_mut();
        let outgoing =
            buffer.text.splice(delta.at, delta.present, std::mem::take(&mut delta.lines).into_text());
        buffer.lines_were_replaced(delta.at, &outgoing, incoming);
        buffer.changedtick += 1;
        buffer.syntaxes().for_each(|syntax| syntax.edited(delta.at, delta.present, incoming));
        let saved =
            std::mem::replace(&mut delta.properties, buffer.properties.saved(delta.at, delta.present));
        buffer.properties.replace_lines(delta.at, &outgoing, &buffer.text, incoming);
        saved.into_iter().for_each(|saved| buffer.properties.restore(delta.at, incoming, *saved));
        buffer.listeners.note(Pos::new(delta.at, 0), delta.present, incoming);
        self.lines_replaced(id, delta.at, delta.present, incoming);
        self.note_change_place(id, Pos::new(delta.at, 0), false);
        (delta.present, delta.lines) = (incoming, outgoing.into());
    }

    /// What undo puts back besides the text.
    pub fn undo_snapshot(&self, id: BufferId) -> Snapshot {
        let buffer = &self.buffers[id];
        Snapshot {
            marks: buffer.marks.letters.iter().map(|(&name, &pos)| (name, pos)).collect(),
            visual: buffer.marks.visual.map(|area| (area.start, area.end, area.shape, area.wanted_col)),
            modified: buffer.is_modified(),
            is_empty: buffer.is_empty,
        }
    }

    /// Sets the `.` mark for a command whose last edit is not where its change begins.
    pub fn note_change(&mut self, at: Pos) {
        self.note_change_place(self.window().buffer, at, false);
    }

    /// Counts the current buffer as changed, though its text may be the same.
    pub fn touch(&mut self, at: Pos) {
        self.end_change(self.window().buffer, at);
    }

    fn begin_change(&mut self, id: BufferId) -> Result {
        self.check_modifiable(id)?;
        if !self.buffers[id].undo.is_open() {
            let (snapshot, cursor) = (self.undo_snapshot(id), self.cursor());
            let levels = self.get_for(&self.buffers[id], opt::UNDOLEVELS);
            self.buffers[id].undo.open(cursor, snapshot, levels);
        }
        Ok(())
    }

    fn end_change(&mut self, id: BufferId, at: Pos) {
        let buffer = &mut self.buffers[id];
        buffer.changedtick += 1;
        buffer.options.set(opt::MODIFIED, true);
        let starts_step = buffer.undo.step_is_new;
        self.note_change_place(id, at, starts_step);
    }

    /// Sets the `.` mark. The change list gets one entry for each undo step that is not close to
    /// the one before.
    pub fn note_change_place(&mut self, id: BufferId, at: Pos, starts_step: bool) {
        if self.modifiers.keep_jumps {
            return;
        }
        let buffer = &mut self.buffers[id];
        let nearby = Some(buffer.options.get(opt::TEXTWIDTH)).filter(|&width| width > 0).unwrap_or(79);
        let changes = &mut buffer.marks.changes;
        match changes.last_mut() {
            Some(last) if !starts_step || last.line == at.line && last.col.abs_diff(at.col) <= nearby => {
                *last = at
            }
            _ => {
                changes.push(at);
                buffer.undo.step_is_new = false;
            }
        }
        changes.drain(..changes.len().saturating_sub(MAX_PLACES));
        buffer.marks.last_change = at;
        self.window_mut().change_index = None;
    }

    fn lines_replaced(&mut self, id: BufferId, at: Line, removed: usize, added: usize) {
        if removed == added {
            return;
        }
        let kept = removed.min(added);
        let (at, removed, added) = (at + kept, removed - kept, added - kept);
        self.buffers[id].undo.line_backup = None;
        self.buffers[id].marks.pending_lines.iter_mut().for_each(|lines| lines.adjust(at, removed, added));
        let follow = |line: Line, anchor| match anchor {
            _ if line < at => line,
            _ if line >= at + removed => line - removed + added,
            Anchor::Mark => 0,
            Anchor::Place => at,
            Anchor::Cursor => (at - 1).max(1),
        };
        self.for_each_anchor(id, |pos, anchor| match follow(pos.line, anchor) {
            line if anchor == Anchor::Cursor && (at..at + removed).contains(&pos.line) => {
                *pos = Pos::new(line, 0)
            }
            line => pos.line = line,
        });
        let entries = self
            .error_lists
            .all
            .iter_mut()
            .flat_map(|stack| &mut stack.lists)
            .flat_map(|list| &mut list.entries);
        entries
            .filter(|entry| entry.buffer == Some(id))
            .for_each(|entry| entry.message.line = follow(entry.message.line, Anchor::Place));
        let current = self.current;
        self.windows.for_each_mut(|window| {
            if window.buffer == id {
                window.folds.adjust(at, removed, added);
            }
            if window.buffer == id && window.id != current && window.view.top > 1 {
                window.view.top = follow(window.view.top, Anchor::Cursor);
            }
        });
    }

    /// Lets marks follow text that has moved, as when lines are joined or split.
    pub fn move_anchors(&mut self, mut follow: impl FnMut(&mut Pos)) {
        self.for_each_anchor(self.window().buffer, |pos, _| follow(pos));
    }

    fn for_each_anchor(&mut self, id: BufferId, mut visit: impl FnMut(&mut Pos, Anchor)) {
        let (current, locked) = (self.current, self.modifiers.lock_marks);
        self.windows.for_each_mut(|window| {
            if window.buffer == id && window.id != current {
                visit(&mut window.cursor, Anchor::Cursor);
            }
            if !locked {
                let jumps = window.jumps.places.iter_mut().filter(|place| place.buffer == id);
                jumps.for_each(|place| visit(&mut place.pos, Anchor::Place));
            }
            if !locked && window.buffer == id && window.id == current {
                visit(&mut window.context_mark, Anchor::Mark);
                window.older_context_mark.iter_mut().for_each(|pos| visit(pos, Anchor::Mark));
            }
        });
        if locked {
            return;
        }
        self.buffers[id].signs.iter_mut().for_each(|sign| visit(&mut sign.pos, Anchor::Place));
        let marks = &mut self.buffers[id].marks;
        let named = marks.letters.values_mut().chain([&mut marks.last_insert, &mut marks.last_change]);
        named.chain([&mut marks.last_cursor]).for_each(|pos| visit(pos, Anchor::Mark));
        let visual = marks.visual.iter_mut().flat_map(|area| [&mut area.start, &mut area.end]);
        let in_file =
            self.file_marks.values_mut().filter(|place| place.buffer == id).map(|place| &mut place.pos);
        visual.chain(in_file).chain(&mut marks.changes).for_each(|pos| visit(pos, Anchor::Place));
    }
}
