//! The breakpoints, and how far the debugger lets a script run.

use std::rc::Rc;

use crate::engine::pattern::{Pattern, Plain};
use crate::engine::script::frame::Frame;
use crate::engine::script::runtime::Running;
use crate::engine::script::{Str, Value};

/// The functions or the script files whose names fit a glob.
pub struct Selection {
    pub of_functions: bool,
    /// As it is listed.
    pub glob: Str,
    pub pattern: Pattern,
}

impl Selection {
    pub fn has(&self, running: &Running, name: &[u8]) -> bool {
        let is_kind = match running {
            Running::Function(_) => self.of_functions,
            Running::Script(_) => !self.of_functions,
            Running::Autocommand(..) | Running::Other(_) => false,
        };
        let fits = |name: &[u8]| self.pattern.is_match(name, &Plain).unwrap_or(false);
        // A function that is local to a script also goes by its bare name.
        let bare = name.strip_prefix(b"<SNR>").and_then(|name| name.splitn(2, |&c| c == b'_').nth(1));
        is_kind && (fits(name) || bare.is_some_and(fits))
    }
}

#[expect(clippy::large_enum_variant, reason = "most breakpoints are of the large kind")]
pub enum Stop {
    Line(Selection, usize),
    /// Where the value of an expression changes. It has none while it cannot be evaluated.
    Change(Str, Option<Value>),
}

pub struct Breakpoint {
    pub number: usize,
    pub stop: Stop,
}

#[derive(Default)]
pub struct Debugger {
    pub breakpoints: Vec<Breakpoint>,
    pub breakpoints_made: usize,
    /// It stops at the next command that runs no deeper in the stack than this.
    pub stop_depth: Option<usize>,
    /// The frame at each depth of the stack, as far as it was seen.
    pub frames: Vec<Rc<Frame>>,
    /// What an empty line at the prompt repeats.
    pub last_command: &'static str,
    pub has_greeted: bool,
    /// The prompt takes its keys from the typeahead, and not only from the user.
    pub greedy: bool,
    /// What runs at the prompt is not itself debugged.
    pub is_prompting: bool,
}

impl Debugger {
    pub fn is_active(&self) -> bool {
        !self.is_prompting && (self.stop_depth.is_some() || !self.breakpoints.is_empty())
    }
}
