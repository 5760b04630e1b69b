//! The events that are fired when something turns out to have changed.

use super::Editor;
use crate::base::error::Result;
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::Pos;
use crate::engine::script::{Dict, dict};
use crate::state::events::Event;

/// How things were when autocommands were last told.
#[derive(Default)]
pub struct Noticed {
    cursor: Option<(WindowId, Pos)>,
    text: Option<(BufferId, u64)>,
    mode: Option<String>,
}

impl Editor {
    /// Fires an event with its details in `v:event`.
    pub fn fire_with(&mut self, event: Event, subject: Option<&[u8]>, details: Dict) -> Result {
        let outer = self.script.swap_vim("event", details);
        let outcome =
            if let Some(subject) = subject { self.fire_for(event, subject) } else { self.fire(event) };
        self.script.set_vim("event", outer);
        outcome
    }

    /// Fires the events for a cursor that has moved and a text that has changed.
    pub fn notice_changes(&mut self, moved: Event, changed: Event) -> Result {
        let cursor = Some((self.current, self.cursor()));
        if std::mem::replace(&mut self.noticed.cursor, cursor) != cursor {
            self.fire(moved)?;
        }
        let (buffer, tick) = (self.buffer().id, self.buffer().changedtick);
        if self.noticed.text.replace((buffer, tick)).is_some_and(|old| old.0 == buffer && old.1 != tick) {
            self.fire(changed)?;
            self.noticed.text = Some((self.buffer().id, self.buffer().changedtick));
        }
        Ok(())
    }

    /// Fires ModeChanged if the mode is another than last time.
    pub fn notice_mode(&mut self) {
        if !self.listens_to(Event::ModeChanged) {
            return self.noticed.mode = None;
        }
        let new = self.mode_name();
        let old = self.noticed.mode.replace(new.clone()).unwrap_or_else(|| "n".into());
        if old != new {
            let subject = format!("{old}:{new}");
            let fired = self.fire_with(
                Event::ModeChanged,
                Some(subject.as_bytes()),
                dict! { "old_mode" => old, "new_mode" => new },
            );
            fired.unwrap_or_else(|error| self.report_uncaught(error));
        }
    }
}
