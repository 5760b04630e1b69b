//! The running editor: typeahead, waiting, autocommands and messages.

mod api;
mod autocommands;
mod changing;
pub mod channels;
pub mod display;
pub mod input;
mod journal;
pub mod messages;
mod notice;
mod panic;
mod popups;
pub mod tables;

use std::ops::{Deref, DerefMut};
use std::sync::mpsc::Receiver;

pub use autocommands::Trigger;
use display::chrome;
use input::{timers, typeahead};
use messages::trace;

use crate::base::error::Result;
use crate::base::id::{BufferId, Origin};
use crate::engine::script::{Funcref, Runtime, Value};
use crate::protocol::{Frame, FrontEnd, Input, InputSender};
use crate::screen::Screen;
use crate::state::options::Setter;
use crate::state::{Context, Scoped, State};

/// Gives the line that an unfinished `:if` or `:function` still needs.
pub type MoreLines<'a> = &'a mut dyn FnMut(&mut Editor) -> Option<Vec<u8>>;

/// A line, unless the user gave up.
type Typed = Option<Bytes>;
type Bytes = Vec<u8>;

pub type Condition<'a> = &'a dyn Fn(&Editor) -> bool;

/// The calls that go up to `script` and `command`. `app` fills them in.
#[derive(Clone, Copy)]
pub struct Hooks {
    pub commands: &'static tables::ExTable,
    pub builtins: &'static tables::BuiltinTable,
    /// Runs a line of Ex commands as if it stood where `Origin` says.
    pub run_line: fn(&mut Editor, &[u8], Origin) -> Result,
    /// The same for a line that may open a block.
    pub run_block: fn(&mut Editor, &[u8], Origin, MoreLines) -> Result,
    pub evaluate: fn(&mut Editor, &[u8], Origin) -> Result<Value>,
    /// Calls a function, given as a name or a reference.
    pub call: fn(&mut Editor, &Value, Vec<Value>) -> Result<Value>,
    /// Runs Normal mode commands until the typeahead is used up.
    pub run_typeahead: fn(&mut Editor) -> Result,
    /// Waits for one command from the user and runs it.
    pub serve_user: fn(&mut Editor) -> Result,
    /// Has the user type a line of a kind that `getcmdtype()` gives, after a prompt.
    pub read_line: fn(&mut Editor, u8, &[u8]) -> Result<Typed>,
    pub source: fn(&mut Editor, &[u8]) -> Result,
    pub show_help: fn(&mut Editor, &[u8]) -> Result,
    pub help_topics: fn(&Editor, &[u8]) -> Result<Vec<Bytes>>,
    /// Deals with input that is not a key. It may put keys in the typeahead.
    pub handle_input: fn(&mut Editor, Input) -> Result,
    /// Makes the calls that running scripts have deferred, before the editor exits.
    pub finish_scripts: fn(&mut Editor),
    /// The same for other languages, after the last autocommand.
    pub finish_languages: fn(&mut Editor),
    /// Lets the threads of other languages run, and says when they are next to.
    pub serve_threads: fn(&mut Editor) -> Option<std::time::Instant>,
    /// The function that a name or a reference stands for in the running script.
    pub resolve_callback: fn(&Editor, &Value) -> Result<Funcref>,
    /// Reads the Ex address that a text starts with.
    pub address: for<'a> fn(&mut Editor, &'a [u8]) -> Result<Address<'a>>,
    /// For a file that has just been read: brings back its marks, warns of another editor's journal, and
    /// obeys its modelines.
    pub restore_marks: fn(&mut State, BufferId),
    pub check_journal: fn(&mut Editor) -> Result,
    pub apply_modelines: fn(&mut Editor) -> Result,
    /// Acts on an OSC or DCS sequence from the job in a terminal.
    pub obey_terminal: fn(&mut Editor, BufferId, &[u8]) -> Result,
    /// Serves the channels that speak RPC. Requests wait as long as the test holds.
    pub serve_peers: fn(&mut Editor, Condition),
    pub show_to_peers: fn(&Editor, &Frame),
    pub open_window: fn() -> std::result::Result<Box<dyn FrontEnd>, String>,
}

/// A line, which need not exist, and the text after its address.
pub type Address<'a> = (Option<i64>, &'a [u8]);

pub struct Editor {
    pub state: State,
    pub script: Runtime,
    pub hooks: Hooks,
    pub typeahead: typeahead::Typeahead,
    pub screen: Screen,
    pub front_end: Box<dyn FrontEnd>,
    pub noticed: notice::Noticed,
    /// The page whose header is being made.
    pub printed_page: Option<usize>,
    pub timers: timers::Timers,
    pub channels: channels::Channels,
    pub start_log: Option<trace::StartLog>,
    pub api: api::Registry,
    inbox: Receiver<Input>,
    pub outbox: InputSender,
    menu_cache: chrome::MenuCache,
}

impl Editor {
    pub fn new(
        front_end: Box<dyn FrontEnd>,
        (outbox, inbox): (InputSender, Receiver<Input>),
        hooks: Hooks,
    ) -> Editor {
        Editor {
            state: State::new(),
            script: Runtime::default(),
            hooks,
            typeahead: Default::default(),
            screen: Screen::default(),
            front_end,
            noticed: Default::default(),
            start_log: None,
            printed_page: None,
            timers: Default::default(),
            channels: Default::default(),
            api: Default::default(),
            inbox,
            outbox,
            menu_cache: Default::default(),
        }
    }

    pub fn run_line(&mut self, line: &[u8]) -> Result {
        (self.hooks.run_line)(self, line, Origin::default())
    }

    pub fn evaluate(&mut self, expression: &[u8]) -> Result<Value> {
        (self.hooks.evaluate)(self, expression, Origin::default())
    }

    /// Evaluates the code in an option where it was set, and in the sandbox unless its setter is trusted.
    pub fn evaluate_for(&mut self, setter: Option<Setter>, expression: &[u8]) -> Result<Value> {
        let Setter { origin, is_untrusted } = setter.unwrap_or_default();
        self.in_sandbox(is_untrusted, |ed| (ed.hooks.evaluate)(ed, expression, origin))
    }

    /// Runs user code that must not change text or windows.
    pub fn with_text_locked<T>(&mut self, work: impl FnOnce(&mut Editor) -> T) -> T {
        self.under(Context::TEXT_LOCK, work)
    }
}

impl Deref for Editor {
    type Target = State;

    #[inline]
    fn deref(&self) -> &State {
        &self.state
    }
}

impl DerefMut for Editor {
    #[inline]
    fn deref_mut(&mut self) -> &mut State {
        &mut self.state
    }
}
