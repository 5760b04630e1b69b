//! How marks, cursors, signs, folds and lists of errors follow lines that come, go or move.

use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::base::pos::{Line, LineRange, Pos};
use crate::engine::changes::anchored::folds::Folds;
use crate::engine::changes::change::{LineShift, Splice};
use crate::engine::changes::undo::LineBackup;
use crate::state::display::listeners::LineChange;
use crate::state::{Buffer, State};

/// What becomes of a mark when its line is deleted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Unset,
    /// It goes to the first line after the deleted ones.
    Below,
    /// It goes to the start of the last line before them.
    Above,
}

fn follow(pos: &mut Pos, fate: Fate, shift: LineShift) {
    match (shift.moved(pos.line), fate) {
        (Some(line), _) => pos.line = line,
        (None, Fate::Unset) => pos.line = 0,
        (None, Fate::Below) => pos.line = shift.at,
        (None, Fate::Above) => *pos = Pos::new((shift.at - 1).max(1), 0),
    }
}

impl State {
    /// The lines of a shift count as replaced one for one, as far as that goes.
    pub(super) fn lines_moved(&mut self, id: BufferId, shift: LineShift) {
        self.lines_moved_in(id, shift, self.buffers[id].text.line_count());
    }

    /// The same for one of several shifts, after which the text would have `line_count` lines.
    pub(super) fn lines_moved_in(&mut self, id: BufferId, shift: LineShift, line_count: usize) {
        if let Some(shift) = shift.surplus() {
            self.lines_replaced(id, shift, line_count, Folds::follow);
        }
    }

    /// What was in the old lines of a shift is gone with them.
    pub(super) fn lines_replaced(
        &mut self,
        id: BufferId,
        shift: LineShift,
        line_count: usize,
        move_folds: fn(&mut Folds, LineShift),
    ) {
        let (buffer, current) = (&mut self.buffers[id], self.current);
        buffer.undo.line_backup = None;
        buffer
            .marks
            .pending_lines
            .iter_mut()
            .for_each(|lines| lines.adjust(shift.at, shift.removed, shift.added));
        move_folds(&mut buffer.parked_folds, shift);
        if !self.modifiers.lock_marks {
            let surplus = shift.surplus().unwrap_or(shift);
            buffer.signs.follow(surplus, line_count);
            self.error_lists.follow(id, surplus);
        }
        self.for_each_mark(id, |pos, fate| follow(pos, fate, shift));
        self.windows.for_each_mut(|window| {
            if window.buffer == id {
                move_folds(&mut window.folds, shift);
            }
            if window.buffer == id && window.id != current && window.view.top > 1 {
                window.view.top = shift.moved(window.view.top).unwrap_or((shift.at - 1).max(1));
            }
        });
    }

    /// Puts some lines below another that is not among them. All but their text properties goes along.
    pub fn move_lines(&mut self, lines: LineRange, below: Line) -> Result {
        let (to, id) = (below + 1, self.window().buffer);
        self.begin_change(id)?;
        let stretches = if to > lines.last {
            [lines, LineRange::new(lines.last + 1, below)]
        } else {
            [LineRange::new(to, lines.first - 1), lines]
        };
        let mut lifted = Vec::new();
        self.windows.for_each_mut(|window| {
            if window.buffer == id && !window.folds.is_empty() {
                lifted.push((window.id, window.folds.lift(stretches, lines)));
            }
        });
        self.insert_lines(to, self.text().slice(lines))?;
        let old = LineShift { at: to, removed: 0, added: lines.count() }.moved_range(lines);
        self.move_marks(|pos| {
            pos.line = if old.contains(pos.line) { pos.line - old.first + to } else { pos.line }
        });
        let buffer = self.buffer_mut();
        buffer.signs.carry(old, to);
        buffer.extmarks.marks.carry(old, to, buffer.undo.open_trail());
        self.delete_lines(old)?;
        lifted.into_iter().for_each(|(window, folds)| self.windows[window].folds.set_down(folds));
        Ok(())
    }

    /// Lets marks follow text that is moved along a line or to another. A change alone leaves their columns.
    pub fn move_marks(&mut self, mut follow: impl FnMut(&mut Pos)) {
        self.for_each_mark(self.window().buffer, |pos, _| follow(pos));
    }

    fn for_each_mark(&mut self, id: BufferId, mut visit: impl FnMut(&mut Pos, Fate)) {
        let (current, locked) = (self.current, self.modifiers.lock_marks);
        self.windows.for_each_mut(|window| {
            if window.buffer == id && window.id != current {
                visit(&mut window.cursor, Fate::Above);
            }
            if !locked {
                let tags = window.tags.jumps.iter_mut().map(|jump| &mut jump.from);
                let places = window.jumps.places.iter_mut().chain(tags).filter(|place| place.buffer == id);
                places.for_each(|place| visit(&mut place.pos, Fate::Below));
            }
            if !locked && window.buffer == id && window.id == current {
                visit(&mut window.context_mark, Fate::Unset);
                window.older_context_mark.iter_mut().for_each(|pos| visit(pos, Fate::Unset));
            }
        });
        if locked {
            return;
        }
        let marks = &mut self.buffers[id].marks;
        let named = marks.letters.values_mut().chain([&mut marks.last_insert, &mut marks.last_change]);
        named.chain([&mut marks.last_cursor]).for_each(|pos| visit(pos, Fate::Unset));
        let visual = marks.visual.iter_mut().flat_map(|area| [&mut area.start, &mut area.end]);
        let in_file =
            self.file_marks.values_mut().filter(|place| place.buffer == id).map(|place| &mut place.pos);
        let changes =
            marks.changes.iter_mut().chain(marks.changes_before.iter_mut().flat_map(|(_, last)| last));
        visual.chain(in_file).chain(changes).for_each(|pos| visit(pos, Fate::Below));
    }
}

impl Buffer {
    pub fn backup_of(&self, cursor: Pos) -> LineBackup {
        let properties = self.properties.saved(LineRange::one(cursor.line));
        LineBackup { cursor, text: self.text.line(cursor.line).to_vec(), properties }
    }

    pub(super) fn extmarks_follow(&mut self, splice: Splice) {
        if !self.extmarks.marks.is_empty() {
            self.extmarks.marks.follow(splice, self.undo.open_trail());
        }
    }

    /// Comes when the text has changed and the tick has not yet.
    pub(super) fn note_for_watchers(&mut self, shift: LineShift, removed_bytes: usize) {
        if let Some(changes) = &mut self.watched {
            let (at, removed, lines) = (shift.at, shift.removed, self.text.slice(shift.new_lines()));
            changes.push(LineChange { tick: self.changedtick + 1, at, removed, removed_bytes, lines });
        }
    }
}
