//! What makes a buffer a terminal or a prompt.

use std::time::{Duration, Instant};

use super::{Buffer, opt};
use crate::engine::script::{Funcref, Handle, Str};
use crate::engine::terminal::Emulator;
use crate::engine::terminal::dump::Comparison;
use crate::engine::terminal::picture::Runs;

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

/// Whose habits a terminal has, which goes by the way it was opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Vim,
    /// It starts in Normal mode, where its text stays live, and CTRL-W goes to the job.
    Neovim,
}

/// How long a job has to be quiet before its screen is copied to the buffer.
const SNAPSHOT_DELAY: Duration = Duration::from_millis(100);

pub struct Terminal {
    pub screen: Emulator,
    pub job: Handle,
    pub phase: Phase,
    pub finish: Finish,
    /// The signal that may be sent unasked when the buffer has to go. Empty for none.
    pub kill: String,
    /// The group that gives the default colours, unless 'wincolor' does.
    pub highlight: String,
    pub manner: Manner,
    /// What the names of the functions that the job may call start with. Empty for none.
    pub api: String,
    /// What a session runs in its place. Empty for the shell, and `NONE` leaves it out.
    pub restore: Vec<u8>,
    /// For each line of the buffer.
    pub colours: Vec<Runs>,
    pub snapshot_due: Option<Instant>,
    /// What `term_dumpdiff()` shows in it.
    pub comparison: Option<Comparison>,
}

impl Terminal {
    pub fn new(screen: Emulator, phase: Phase, manner: Manner) -> Terminal {
        Terminal {
            screen,
            job: None,
            phase,
            finish: Finish::Stay,
            kill: String::new(),
            highlight: "Terminal".into(),
            manner,
            api: "Tapi_".into(),
            restore: Vec::new(),
            colours: Vec::new(),
            snapshot_due: None,
            comparison: None,
        }
    }

    /// Decides when the buffer's text is to follow the screen.
    pub fn note_output(&mut self) {
        self.snapshot_due = match (self.phase, self.manner) {
            (Phase::Job, _) => Some(Instant::now() + SNAPSHOT_DELAY),
            (Phase::Normal, Manner::Neovim) => {
                self.snapshot_due.or(Some(Instant::now() + SNAPSHOT_DELAY / 3))
            }
            _ => None,
        };
    }
}

/// What makes a buffer whose 'buftype' is `prompt` talk to a script.
#[derive(Default)]
pub struct Prompt {
    pub text: Option<Str>,
    pub on_line: Option<Funcref>,
    pub on_interrupt: Option<Funcref>,
    /// It was left in Insert mode, which goes on when it is entered again.
    pub was_typing: bool,
}

impl super::State {
    pub fn is_in_terminal_popup(&self) -> bool {
        self.buffer().terminal.is_some() && self.popup(self.current).is_some()
    }
}

impl Buffer {
    /// `None` unless it is a prompt buffer.
    pub fn prompt_text(&self) -> Option<Str> {
        (&*self.options.get(opt::BUFTYPE) == "prompt")
            .then(|| self.prompt.text.clone().unwrap_or("% ".into()))
    }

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
