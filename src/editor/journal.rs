//! When the journals are looked over, and telling the user when one cannot be written.

use std::time::Instant;

use super::Editor;
use crate::engine::disk::stored::journal_writer::GATHER;

impl Editor {
    /// For input that never pauses. Otherwise the journals are seen to while the editor waits.
    pub(crate) fn update_journals_if_due(&mut self) {
        if !self.typeahead.input.is_empty()
            && self.journals.last_look.is_none_or(|time| time.elapsed() > 2 * GATHER)
        {
            self.update_journals();
        }
    }

    /// Looks them over, or if that was just done, says when it is to be done again.
    pub(crate) fn update_journals_at_rest(&mut self) -> Option<Instant> {
        let due = self.journals.last_look.map(|time| time + GATHER).filter(|&due| due > Instant::now());
        if due.is_none() {
            self.update_journals();
        }
        due
    }

    /// The warning stays on the screen for as long as it is true.
    pub(crate) fn notice_journal_failure(&mut self) {
        let failure = self.journals.failure();
        let standing = failure.as_ref().map(|_| "E303: No recovery journal");
        if std::mem::replace(&mut self.messages.standing, standing).is_none()
            && let Some(why) = failure
        {
            let message = format!("E303: Unable to write the recovery journal: {why}");
            self.script.set_vim("errmsg", &*message);
            self.remember(message.as_bytes(), self.group("WarningMsg"));
        }
    }
}
