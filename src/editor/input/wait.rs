//! The one place where the core sleeps. It serves timers and channels meanwhile.

use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::base::interrupt;
use crate::editor::Editor;
use crate::editor::channels::{Channel, Stream};
use crate::os::{process, stream};
use crate::protocol::Input;
use crate::state::autocommands::events::Event;

/// While only jobs and timers change the screen, it is sent no more often than this.
const FRAME_TIME: Duration = Duration::from_millis(12);

impl Editor {
    /// Shows a frame and sleeps until `done`. Says no if the deadline or CTRL-C comes first.
    pub fn wait_until(&mut self, deadline: Option<Instant>, done: impl Fn(&Editor) -> bool) -> bool {
        self.wait(deadline, &done, &|_| false)
    }

    /// The same for a wait that input ends. What a peer asks after it has typed waits for the next one.
    pub fn wait_for_input(&mut self, deadline: Option<Instant>, has_come: impl Fn(&Editor) -> bool) -> bool {
        self.wait(deadline, &has_come, &has_come)
    }

    fn wait(
        &mut self,
        deadline: Option<Instant>,
        done: &dyn Fn(&Editor) -> bool,
        keys_come_first: &dyn Fn(&Editor) -> bool,
    ) -> bool {
        let mut next_frame = Instant::now();
        loop {
            self.collect_input();
            if process::take_user_signal() {
                self.isolated(|ed| ed.fire(Event::SigUSR1));
            }
            self.notice_journal_failure();
            self.run_timers();
            self.serve_balloon();
            self.expire_popups();
            let next_turn = (self.hooks.serve_threads)(self);
            (self.hooks.serve_peers)(self, keys_come_first);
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
            if deadline.is_none() && self.modal.batch {
                self.typeahead.input.push_back(Input::End);
                continue;
            }
            let times = [
                deadline,
                self.timers.next_due(),
                self.pointer.balloon_due,
                self.next_popup_expiry(),
                next_turn,
                self.next_snapshot(),
                owes_frame.then_some(next_frame),
            ];
            // Drawing runs user code, which may have waited too and so taken the wake-up for this.
            if !done(self) {
                self.sleep(&self.channels.open.clone(), times.into_iter().flatten().min());
            }
        }
    }

    /// Until input comes, a job ends, one of these channels has something, or the deadline.
    pub fn sleep(&mut self, channels: &[Rc<Channel>], deadline: Option<Instant>) {
        let deadline = deadline.into_iter().chain(self.update_journals_at_rest()).min();
        let states: Vec<_> = channels.iter().map(|channel| channel.state.borrow()).collect();
        let sources = states.iter().flat_map(|state| &state.streams).filter_map(Stream::source_with_room);
        stream::sleep(sources, deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())));
        self.collect_input();
    }

    /// Takes in what has been sent, without waiting.
    pub fn collect_input(&mut self) {
        self.typeahead.input.extend(self.inbox.try_iter());
    }
}
