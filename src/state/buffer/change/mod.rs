//! Every change to a buffer's text goes through [`State::apply`], or undo's [`State::swap_delta`]. Only
//! they know who must hear of it.

mod following;
mod shorthands;

use std::ops::Range;

use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::{ByteCol, Line, LineRange, Pos};
use crate::engine::changes::anchored::folds::Folds;
use crate::engine::changes::change::{Change, LineShift, Manner, Replacement, Replacements, Run, Splice};
use crate::engine::changes::undo::{Delta, Held, Snapshot};
use crate::engine::disk::stored::journal_writer::Edit;
use crate::engine::text::{MAX_LINE_BYTES, Text};
use crate::state::navigation::marks::MAX_PLACES;
use crate::state::{Context, State, opt};

/// Changed lines that are closer than this are written out, and kept for undo, in one piece.
const MAX_GAP: usize = 64;

/// What extmarks follow when a delta is swapped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Retracing {
    /// The trail of its step, which is left to the caller.
    Trail,
    /// The step has none, since it is older than the marks or came from a file.
    Guess,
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

    /// Marks in lines that are replaced one for one stay. The current window's cursor is left to the caller.
    pub fn apply(&mut self, id: BufferId, change: Change) -> Result {
        self.begin_change(id)?;
        let start = match change {
            Change::Lines { at, count, with } => self.apply_lines(id, at, count, with),
            Change::Bytes(mut replacements) => {
                replacements.fit(&self.buffers[id].text);
                let Some(extent) = replacements.extent() else { return Ok(()) };
                self.apply_bytes(id, &replacements, extent)?;
                extent.0
            }
        };
        self.end_change(id, start);
        Ok(())
    }

    fn apply_lines(&mut self, id: BufferId, at: Line, count: usize, mut with: Text) -> Pos {
        let buffer = &mut self.buffers[id];
        let at = at.clamp(1, buffer.text.line_count() + 1);
        let asked =
            LineShift { at, removed: count.min(buffer.text.line_count() + 1 - at), added: with.line_count() };
        buffer.is_empty = asked.added == 0 && asked.removed == buffer.text.line_count();
        if buffer.is_empty {
            with.push(b"");
        }
        let shift = self.replace_and_record(id, at, asked.removed, with);
        let buffer = &mut self.buffers[id];
        buffer.properties.follow_lines(asked, &buffer.text);
        buffer.extmarks_follow(shift.splice());
        buffer.listeners.note(Pos::new(at, 0), asked.removed, asked.added);
        self.lines_moved(id, asked);
        self.lines_changed(id, shift);
        Pos::new(at, 0)
    }

    fn apply_bytes(&mut self, id: BufferId, replacements: &Replacements, (start, end): (Pos, Pos)) -> Result {
        let buffer = &mut self.buffers[id];
        if replacements.longest_line(&buffer.text) > MAX_LINE_BYTES {
            bail!(1240, "Resulting text too long");
        }
        buffer.is_empty = false;
        // Undo gives the lines that it keeps the properties that they had, so it is to keep no others then.
        let (gap, before) =
            (if buffer.properties.is_empty() { MAX_GAP } else { 0 }, buffer.text.line_count());
        for run in replacements.runs(gap) {
            let shift = self.write_run(id, &run);
            self.bytes_moved(id, &run, shift, replacements.manner);
            self.lines_changed(id, shift);
        }
        let buffer = &mut self.buffers[id];
        let (removed, after) = (end.line + 1 - start.line, buffer.text.line_count());
        buffer.listeners.note_rewrite(start, removed, removed + after - before);
        Ok(())
    }

    /// Keeps a single line for `U`.
    pub fn back_up_line(&mut self, id: BufferId, lines: LineRange) {
        let (cursor, buffer) = (self.cursor(), &mut self.buffers[id]);
        if lines.count() == 1
            && buffer.undo.line_backup.as_ref().is_none_or(|backup| backup.cursor.line != lines.first)
        {
            let col = if cursor.line == lines.first { cursor.col } else { 0 };
            buffer.undo.line_backup = Some(buffer.backup_of(Pos::new(lines.first, col)));
        }
    }

    fn write_run(&mut self, id: BufferId, run: &Run) -> LineShift {
        let lines = run.lines();
        // A command that has saved several lines leaves `U` as it was.
        if !self.buffers[id].undo.covers(lines.first) {
            self.back_up_line(id, lines);
        }
        let buffer = &self.buffers[id];
        match run.within_line() {
            Some(Replacement { start, end, with }) => {
                self.edit_and_record(id, start.line, start.col..end.col, with)
            }
            None => {
                let with = run.rewritten(&buffer.text);
                self.replace_and_record(id, lines.first, lines.count(), with)
            }
        }
    }

    /// Changes a line where it is, since it may be very long.
    fn edit_and_record(&mut self, id: BufferId, line: Line, cols: Range<ByteCol>, with: &[u8]) -> LineShift {
        let (buffer, shift) = (&mut self.buffers[id], LineShift::within(line));
        if !buffer.undo.covers(line) {
            let (lines, properties) =
                (Held::Line(buffer.text.line(line).into()), buffer.properties.saved(shift.old_lines()));
            buffer.undo.record(Delta { at: line, present: 1, lines, properties });
        }
        let old_bytes = buffer.text.line(line).len() + 1;
        buffer.text.edit_line(line, cols.clone(), with);
        buffer.note_for_watchers(shift, old_bytes);
        // What lies far past 'synmaxcol' has no bearing on the colours.
        if !(1..cols.start / 2).contains(&buffer.options.get(opt::SYNMAXCOL)) {
            buffer.syntaxes().for_each(|syntax| syntax.follow(shift));
        }
        self.journal_edit(id, |_| Edit::Bytes { line, cols, with: with.into() });
        shift
    }

    fn replace_and_record(&mut self, id: BufferId, at: Line, count: usize, with: Text) -> LineShift {
        let (shift, old) = self.replace_text_lines(id, at, count, with);
        let buffer = &mut self.buffers[id];
        let properties = buffer.properties.saved(shift.old_lines());
        buffer.undo.record(Delta { at, present: shift.added, lines: old.into(), properties });
        shift
    }

    /// Gives the lines that were there.
    fn replace_text_lines(&mut self, id: BufferId, at: Line, count: usize, with: Text) -> (LineShift, Text) {
        let (buffer, added) = (&mut self.buffers[id], with.line_count());
        let at = at.clamp(1, buffer.text.line_count() + 1);
        let old = buffer.text.splice(at, count, with);
        let shift = LineShift { at, removed: old.line_count(), added };
        buffer.note_for_watchers(shift, old.size(old.all()));
        buffer.syntaxes().for_each(|syntax| syntax.follow(shift));
        self.journal_edit(id, |buffer| Edit::Lines { at, count, with: buffer.text.slice(shift.new_lines()) });
        (shift, old)
    }

    fn bytes_moved(&mut self, id: BufferId, run: &Run, whole: LineShift, manner: Manner) {
        let buffer = &mut self.buffers[id];
        if !buffer.properties.is_empty() {
            run.in_turn().for_each(|replacement| buffer.properties.follow(replacement, manner, &buffer.text));
        }
        if !buffer.extmarks.marks.is_empty() {
            run.in_turn().for_each(|replacement| buffer.extmarks_follow(replacement.splice()));
        }
        let mut line_count = buffer.text.line_count() + whole.removed - whole.added;
        for shift in run.line_shifts() {
            line_count = line_count + shift.added - shift.removed;
            self.lines_moved_in(id, shift, line_count);
        }
    }

    /// Tells what is worked out from the text where it has to be mended.
    fn lines_changed(&mut self, id: BufferId, shift: LineShift) {
        self.diffs.follow(id, shift);
        self.windows.for_each_mut(|window| {
            if window.buffer == id && window.folds_made_from.is_some() {
                window.folds.invalidate(shift.new_lines());
            }
        });
    }

    /// Undoes or redoes one delta, which then holds the way back.
    pub fn swap_delta(&mut self, delta: &mut Delta, retracing: Retracing) {
        let (id, incoming) = (self.window().buffer, std::mem::take(&mut delta.lines).into_text());
        let (shift, old) = self.replace_text_lines(id, delta.at, delta.present, incoming);
        let buffer = self.buffer_mut();
        buffer.changedtick += 1;
        let saved = std::mem::replace(&mut delta.properties, buffer.properties.saved(shift.old_lines()));
        buffer.properties.restore(shift, &old, &buffer.text, saved);
        if retracing == Retracing::Guess && !buffer.extmarks.marks.is_empty() {
            let guessed = Splice::guessed(&old, &buffer.text, shift);
            guessed.into_iter().for_each(|splice| buffer.extmarks.marks.follow(splice, None));
        }
        buffer.listeners.note(Pos::new(shift.at, 0), shift.removed, shift.added);
        // Unless as many lines come back as go, Vim takes all of them to be others.
        if shift.removed != shift.added {
            self.lines_replaced(id, shift, self.last_line(), Folds::follow_undo);
        }
        self.lines_changed(id, shift);
        self.note_change_place(id, Pos::new(shift.at, 0), self.buffer().undo.step_is_new);
        (delta.present, delta.lines) = (shift.added, old.into());
    }

    /// Adds to a buffer that only shows a list, and so has no history and is never modified.
    pub fn extend_listing(&mut self, id: BufferId, lines: Text) {
        let (shift, _) = self.replace_text_lines(id, Line::MAX, 0, lines);
        self.buffers[id].changedtick += 1;
        self.lines_changed(id, shift);
    }

    /// Opens an undo step over lines that are about to change, or that a command counts as
    /// changed. The step remembers the cursor as it is now.
    pub fn save_for_undo(&mut self, range: LineRange) -> Result {
        self.begin_change(self.window().buffer)?;
        self.keep_change_places(self.window().buffer);
        self.back_up_line(self.window().buffer, range);
        let buffer = self.buffer_mut();
        let (lines, properties) = (buffer.text.slice(range), buffer.properties.saved(range));
        buffer.undo.record(Delta {
            at: range.first,
            present: lines.line_count(),
            lines: lines.into(),
            properties,
        });
        Ok(())
    }

    /// Ends the undo step of the current buffer, so that the next change starts a new one.
    pub fn close_undo_step(&mut self) {
        let levels = self.get(opt::UNDOLEVELS);
        self.buffer_mut().undo.close(levels);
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

    /// Counts the edits since [`Self::save_for_undo`] as one change at a place, for the `.` mark and the change list.
    pub fn note_change(&mut self, at: Pos) {
        self.take_back_change_places();
        self.note_further_change(at);
    }

    /// Counts a place as changed after those of the edits.
    pub fn note_further_change(&mut self, at: Pos) {
        self.note_change_place(self.window().buffer, at, self.buffer().undo.step_is_new);
    }

    fn take_back_change_places(&mut self) {
        let buffer = self.buffer_mut();
        if let Some((count, last)) = buffer.marks.changes_before.take() {
            buffer.marks.changes.truncate(count.saturating_sub(1));
            buffer.marks.changes.extend(last);
            buffer.undo.step_is_new = true;
        }
    }

    /// Notes how the change list is, unless this undo step has its entry already.
    fn keep_change_places(&mut self, id: BufferId) {
        let buffer = &mut self.buffers[id];
        let changes = &buffer.marks.changes;
        buffer.marks.changes_before =
            buffer.undo.step_is_new.then(|| (changes.len(), changes.last().copied()));
    }

    /// Counts the current buffer as changed, though its text may be the same.
    pub fn touch(&mut self, at: Pos) {
        self.take_back_change_places();
        self.end_change(self.window().buffer, at);
    }

    fn begin_change(&mut self, id: BufferId) -> Result {
        self.check_modifiable(id)?;
        if !self.buffers[id].undo.is_open() {
            let (snapshot, cursor) = (self.undo_snapshot(id), self.cursor());
            let levels = self.get_for(&self.buffers[id], opt::UNDOLEVELS);
            let buffer = &mut self.buffers[id];
            let trail = (!buffer.extmarks.marks.is_empty()).then(Box::default);
            buffer.undo.open(cursor, snapshot, trail, levels);
            self.keep_change_places(id);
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
}
