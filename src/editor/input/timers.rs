//! Timers. They run while the editor waits.

use std::time::{Duration, Instant};

use crate::editor::Editor;
use crate::engine::script::{Funcref, Value};
use crate::state::autocommands::events::Event;

/// A timer whose callback has failed this often is stopped.
const MAX_FAILURES: usize = 3;

pub struct Timer {
    pub id: i64,
    pub interval: Duration,
    pub due: Instant,
    /// How many runs are left. Negative for no end.
    pub repeat: i64,
    pub callback: Funcref,
    pub paused: bool,
    running: bool,
    failures: usize,
}

#[derive(Default)]
pub struct Timers {
    pub all: Vec<Timer>,
    last_id: i64,
}

impl Timers {
    pub fn start(&mut self, interval: Duration, repeat: i64, callback: Funcref) -> i64 {
        self.last_id += 1;
        let due = Instant::now() + interval;
        self.all.push(Timer {
            id: self.last_id,
            interval,
            due,
            repeat,
            callback,
            paused: false,
            running: false,
            failures: 0,
        });
        self.last_id
    }

    pub fn find(&mut self, id: i64) -> Option<&mut Timer> {
        self.all.iter_mut().find(|timer| timer.id == id)
    }

    fn waiting(&self) -> impl Iterator<Item = &Timer> {
        self.all.iter().filter(|timer| !timer.paused && !timer.running)
    }

    pub fn next_due(&self) -> Option<Instant> {
        self.waiting().map(|timer| timer.due).min()
    }
}

impl Editor {
    /// Calls a function for a timer or a channel. Its errors end there. Says whether it had any.
    pub fn call_back(&mut self, callback: &Funcref, arguments: Vec<Value>) -> bool {
        let modifiers = std::mem::take(&mut self.modifiers);
        let failed = self.isolated(|ed| {
            ed.script.trouble.failed = false;
            (ed.hooks.call)(ed, &Value::Func(callback.clone()), arguments).map(|_| ed.script.trouble.failed)
        });
        self.modifiers = modifiers;
        if self.noticed.is_safe && self.typeahead.is_empty() && self.script.nesting == 0 {
            self.isolated(|ed| ed.fire(Event::SafeStateAgain));
        }
        failed.unwrap_or(true)
    }

    pub fn run_timers(&mut self) {
        let now = Instant::now();
        let due: Vec<i64> =
            self.timers.waiting().filter(|timer| timer.due <= now).map(|timer| timer.id).collect();
        for id in due {
            let Some(timer) = self.timers.find(id).filter(|timer| !timer.running && timer.due <= now) else {
                continue;
            };
            timer.running = true;
            timer.repeat -= i64::from(timer.repeat > 0);
            let callback = timer.callback.clone();
            let failed = self.call_back(&callback, vec![id.into()]);
            if let Some(timer) = self.timers.find(id) {
                (timer.running, timer.due) = (false, Instant::now() + timer.interval);
                timer.failures += usize::from(failed);
            }
            self.timers
                .all
                .retain(|timer| (timer.running || timer.repeat != 0) && timer.failures < MAX_FAILURES);
        }
    }
}
