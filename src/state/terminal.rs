//! What makes a buffer a terminal.

use super::Buffer;
use crate::engine::script::Handle;
use crate::engine::terminal::Emulator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Keys go to the job, and windows show its screen.
    Job,
    /// The job runs on while the user moves about in a copy of its screen.
    Normal,
    Finished,
}

/// What happens when the job has ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Finish {
    #[default]
    Stay,
    Close,
    /// The command that opens a window, in which `%d` is the buffer.
    Open(String),
}

pub struct Terminal {
    pub screen: Emulator,
    pub job: Handle,
    pub phase: Phase,
    pub finish: Finish,
    /// The signal that may be sent unasked when the buffer has to go. Empty for none.
    pub kill: String,
    /// The group that gives the default colours, unless 'wincolor' does.
    pub highlight: String,
}

impl Buffer {
    pub fn terminal_in(&self, phase: Phase) -> Option<&Terminal> {
        self.terminal.as_deref().filter(|terminal| terminal.phase == phase)
    }

    pub fn has_running_job(&self) -> bool {
        self.terminal.as_ref().is_some_and(|terminal| {
            terminal.phase != Phase::Finished && terminal.job.as_ref().is_some_and(|job| job.is_active())
        })
    }
}

/// The size for a terminal with `room` in its window. In 'termwinsize', `24x80` is a fixed size,
/// `24*80` the least one, and 0 whatever there is.
pub fn size_by_option(option: &str, room: (usize, usize)) -> (usize, usize) {
    let Some((rows, cols)) = option.split_once(['x', '*']) else { return room };
    let pick = |wish: &str, room: usize| match wish.parse().unwrap_or(0) {
        0 => room,
        wish if option.contains('*') => room.max(wish),
        wish => wish,
    };
    (pick(rows, room.0), pick(cols, room.1))
}
