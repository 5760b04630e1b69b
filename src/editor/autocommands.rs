//! Running the autocommands of an event.

use super::Editor;
use crate::base::error::Result;
use crate::state::events::Event;

impl Editor {
    /// Whether any autocommand waits for this event.
    pub fn listens_to(&self, _event: Event) -> bool {
        false
    }

    /// Runs the autocommands of an event for the current buffer.
    pub fn fire(&mut self, _event: Event) -> Result {
        Ok(())
    }

    /// The same for an event whose patterns match something other than a file name.
    pub fn fire_for(&mut self, _event: Event, _subject: &[u8]) -> Result {
        Ok(())
    }
}
