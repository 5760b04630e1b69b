//! The one place where the core sleeps.

use std::sync::mpsc::RecvTimeoutError;
use std::time::Instant;

use super::Editor;
use crate::base::interrupt;
use crate::protocol::Input;

/// What other threads send to the core.
pub enum Wake {
    Input(Input),
}

impl Editor {
    /// Shows a frame and sleeps until `done`. Says no if the deadline or CTRL-C comes first.
    pub fn wait_until(&mut self, deadline: Option<Instant>, done: impl Fn(&Editor) -> bool) -> bool {
        loop {
            self.collect_input();
            if interrupt::is_set() || done(self) {
                return !interrupt::is_set();
            }
            if deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                return false;
            }
            self.show_frame();
            let wake = match deadline {
                Some(deadline) => self.inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())),
                None => self.inbox.recv().map_err(RecvTimeoutError::from),
            };
            match wake {
                Ok(wake) => self.accept(wake),
                Err(RecvTimeoutError::Timeout) => return false,
                Err(RecvTimeoutError::Disconnected) => self.accept(Wake::Input(Input::End)),
            }
        }
    }

    /// Takes in what has been sent, without waiting.
    pub fn collect_input(&mut self) {
        while let Ok(wake) = self.inbox.try_recv() {
            self.accept(wake);
        }
    }

    fn accept(&mut self, wake: Wake) {
        match wake {
            Wake::Input(input) => self.typeahead.input.push_back(input),
        }
    }
}
