//! Going on after a command has panicked.

use super::Editor;
use crate::state::input::mode::{Modal, Mode};

impl Editor {
    /// The [`Context`](crate::state::Context) has put itself back. This drops the records of what was
    /// under way, and makes the text safe.
    pub fn recover_from_panic(&mut self) {
        let Modal { batch, command_window, .. } = self.modal;
        (self.mode, self.modal) = (Mode::Normal, Modal { batch, command_window, ..Modal::default() });
        self.modifiers = Default::default();
        (self.typeahead.scripted, self.typeahead.in_normal_command) = (0, 0);
        self.typeahead.drop_mapped();
        self.script.abandon();
        let redirected = usize::from(self.script.redirection.is_some());
        self.messages.captures.truncate(redirected);
        self.autocommands.running.clear();
        if self.home_tab(self.current).is_none() && !self.is_in_terminal_popup() {
            let shown = self.tab().current;
            self.make_current(shown);
        }
        for stand_in in std::mem::take(&mut self.autocommands.windows) {
            self.windows.remove(stand_in);
        }
        self.windows.for_each_mut(|window| window.closing = false);
        self.buffers.for_each_mut(|buffer| buffer.closing = 0);
        self.update_journals();
        self.journals.flush();
    }
}
