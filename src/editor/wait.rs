//! The one place where the core sleeps. It serves timers and channels meanwhile.

use std::time::{Duration, Instant};

use super::Editor;
use crate::base::interrupt;
use crate::protocol::{FrontEndKind, Input};

/// While only jobs and timers change the screen, it is sent no more often than this.
const FRAME_TIME: Duration = Duration::from_millis(12);

/// What other threads send to the core.
pub enum Wake {
    Input(Input),
    /// A channel has something to read, or a job has ended.
    Channel,
}

impl Editor {
    /// Shows a frame and sleeps until `done`. Says no if the deadline or CTRL-C comes first.
    pub fn wait_until(&mut self, deadline: Option<Instant>, done: impl Fn(&Editor) -> bool) -> bool {
        let mut next_frame = Instant::now();
        loop {
            self.collect_input();
            self.run_timers();
            self.serve_channels();
            if interrupt::is_set() || done(self) {
                return !interrupt::is_set();
            }
            let now = Instant::now();
            if deadline.is_some_and(|deadline| deadline <= now) {
                return false;
            }
            let owes_frame = now < next_frame;
            if !owes_frame {
                self.show_frame();
                next_frame = Instant::now() + FRAME_TIME;
            }
            if deadline.is_none() && self.front_end.kind() == FrontEndKind::None {
                self.typeahead.input.push_back(Input::End);
                continue;
            }
            self.sleep(
                [deadline, self.timers.next_due(), owes_frame.then_some(next_frame)]
                    .into_iter()
                    .flatten()
                    .min(),
            );
        }
    }

    /// Until another thread sends something, or the deadline.
    pub fn sleep(&mut self, deadline: Option<Instant>) {
        self.update_journals();
        let wake = match deadline {
            Some(deadline) => {
                self.inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => self.inbox.recv().ok(),
        };
        wake.into_iter().for_each(|wake| self.accept(wake));
    }

    /// What another thread calls to have the channels looked at.
    pub fn waker(&self) -> impl Fn() + Send + use<> {
        let outbox = self.outbox.clone();
        move || drop(outbox.send(Wake::Channel))
    }

    /// Takes in what has been sent, without waiting.
    pub fn collect_input(&mut self) {
        while let Ok(wake) = self.inbox.try_recv() {
            self.accept(wake);
        }
    }

    fn accept(&mut self, wake: Wake) {
        if let Wake::Input(input) = wake {
            self.typeahead.input.push_back(input);
        }
    }
}
