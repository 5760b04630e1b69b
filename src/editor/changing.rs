//! Changing text with listeners told in time. These methods stand in front of those of
//! [`State`](crate::state::State), which can run no user code and so leave the listeners to hear later.

use super::Editor;
use crate::base::error::{Result, err};
use crate::base::id::BufferId;
use crate::base::pos::{Line, LineRange};
use crate::engine::script::{Lock, Value, dict};
use crate::engine::text::Text;
use crate::state::display::listeners::{Edit, Pace};
use crate::state::{Context, Scoped, State};

impl Editor {
    pub fn replace_lines_in(&mut self, id: BufferId, at: Line, count: usize, with: Text) -> Result {
        let shifted = (with.line_count() != count).then_some(at);
        self.telling_listeners(id, shifted, |state| state.replace_lines_in(id, at, count, with))
    }

    pub fn replace_lines(&mut self, at: Line, count: usize, with: Text) -> Result {
        self.replace_lines_in(self.window().buffer, at, count, with)
    }

    pub fn insert_lines(&mut self, at: Line, lines: Text) -> Result {
        self.replace_lines(at, 0, lines)
    }

    pub fn delete_lines(&mut self, range: LineRange) -> Result {
        self.replace_lines(range.first, range.count(), Text::default())
    }

    /// Makes a change to a buffer that may renumber the lines from `shifted` on. Listeners first hear of
    /// what that would make untrue, and the unbuffered ones hear of the change right after.
    pub fn telling_listeners<T>(
        &mut self,
        id: BufferId,
        shifted: Option<Line>,
        change: impl FnOnce(&mut State) -> Result<T>,
    ) -> Result<T> {
        if self.buffers[id].listeners.is_empty() {
            return change(self);
        }
        if shifted.is_some_and(|line| self.buffers[id].listeners.would_be_outdated_by(line)) {
            self.flush_listeners(id);
        }
        self.buffers.get(id).ok_or_else(|| err!(937, "Attempt to delete a buffer that is in use"))?;
        let outcome = change(self);
        self.tell_listeners(id, Pace::Unbuffered);
        outcome
    }

    /// Tells the listeners of a buffer what has changed since they last heard.
    pub fn flush_listeners(&mut self, id: BufferId) {
        self.tell_listeners(id, Pace::Unbuffered);
        self.tell_listeners(id, Pace::Buffered);
    }

    fn tell_listeners(&mut self, id: BufferId, pace: Pace) {
        let Some(buffer) = self.buffers.get_mut(id) else { return };
        for batch in buffer.listeners.take_batches(pace) {
            let describe = |edit: &Edit| {
                let change = dict! {"lnum" => edit.start.line, "end" => edit.end, "added" => edit.added, "col" => edit.start.col + 1};
                change.set_lock(Lock::Locked);
                change
            };
            let changes: Value = batch.iter().map(describe).collect();
            changes.as_list().into_iter().for_each(|list| list.set_lock(Lock::Locked));
            let start = batch.iter().map(|edit| edit.start.line).min().unwrap_or(0);
            let end = batch.iter().map(|edit| edit.end).max().unwrap_or(0);
            let added: isize = batch.iter().map(|edit| edit.added).sum();
            let arguments = vec![id.0.into(), start.into(), end.into(), added.into(), changes];
            let listening = |editor: &Editor| {
                editor.buffers.get(id).map(|it| it.listeners.at_pace(pace)).unwrap_or_default()
            };
            for listener in listening(self).into_iter().rev() {
                // One listener may remove another.
                if listening(self).iter().any(|still| still.id == listener.id) {
                    self.under(Context::LISTENER, |editor| {
                        editor.with_text_locked(|editor| {
                            editor.call_back(&listener.callback, arguments.clone())
                        })
                    });
                }
            }
        }
    }
}
