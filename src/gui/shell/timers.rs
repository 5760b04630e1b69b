//! The moments at which the window wants to be woken. With none set, it sleeps.

use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    Blink,
    /// The end of a visual bell.
    Flash,
    Tooltip,
    /// A held button acts again.
    Repeat,
    /// The window manager has had its time to grant a size.
    Resize,
}

#[derive(Default)]
pub struct Timers(Vec<(Timer, Instant)>);

impl Timers {
    pub fn set(&mut self, timer: Timer, milliseconds: u32) {
        self.cancel(timer);
        self.0.push((timer, Instant::now() + Duration::from_millis(milliseconds.into())));
    }

    pub fn cancel(&mut self, timer: Timer) {
        self.0.retain(|(other, _)| *other != timer);
    }

    pub fn is_set(&self, timer: Timer) -> bool {
        self.0.iter().any(|(other, _)| *other == timer)
    }

    pub fn next(&self) -> Option<Instant> {
        self.0.iter().map(|(_, due)| *due).min()
    }

    pub fn take_due(&mut self) -> Option<Timer> {
        let index = self.0.iter().position(|(_, due)| *due <= Instant::now())?;
        Some(self.0.swap_remove(index).0)
    }
}
