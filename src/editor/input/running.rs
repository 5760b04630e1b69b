//! Where the modes get their next key, and running keys for a command.

use std::time::{Duration, Instant};

use super::typeahead::Source;
use crate::base::error::Result;
use crate::base::key::{Code, Key};
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::input::mode::Awaited;
use crate::state::{Context, Scoped, opt};

impl Editor {
    /// Says what the keys are that `read` waits for.
    pub fn awaiting<T>(&mut self, awaited: Awaited, read: impl FnOnce(&mut Editor) -> T) -> T {
        let outer = std::mem::replace(&mut self.modal.awaited, awaited);
        self.restoring(|ed| ed.modal.awaited = outer, read)
    }

    /// The next key, or CursorHold once 'updatetime' has passed.
    pub fn key_or_hold(&mut self, event: Event) -> Key {
        self.notice_rest();
        let holds = self.typeahead.scripted == 0
            && !self.noticed.has_held
            && self.registers.recording.is_none()
            && self.visual.is_none()
            && self.listens_to(event);
        let deadline =
            holds.then(|| Instant::now() + Duration::from_millis(self.get(opt::UPDATETIME) as u64));
        let key = self.awaiting(Awaited::Command, |ed| ed.key_before(ed.map_modes(), deadline));
        let key = key.unwrap_or(Key::plain(Code::CursorHold));
        self.noticed.has_held = key.code == Code::CursorHold;
        key
    }

    /// `:normal`: runs keys with all other typeahead set aside.
    pub fn run_keys(&mut self, keys: &[Key], source: Source) -> Result {
        let (pending, last) = (std::mem::take(&mut self.typeahead.pending), self.typeahead.last);
        self.typeahead.push_back(keys, source);
        self.typeahead.in_normal_command += 1;
        let overwrote = std::mem::replace(&mut self.messages.overwrites, true);
        let outcome = self.under(Context::NORMAL_KEYS, self.hooks.run_typeahead);
        self.typeahead.in_normal_command -= 1;
        self.messages.overwrites = overwrote;
        (self.typeahead.pending, self.typeahead.last) = (pending, last);
        outcome
    }
}
