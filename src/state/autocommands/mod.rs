//! The autocommands that are defined, and their groups.

pub mod events;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::autocommands::events::{EVENTS, Event};
use crate::base::id::{BufferId, Origin, WindowId};
use crate::engine::pattern::Pattern;

pub enum Subject {
    /// File names. With a `/` the pattern is for the whole name, and otherwise for its tail.
    /// It is compiled when it is first needed, since most never are.
    Files {
        glob: Vec<u8>,
        compiled: OnceCell<Option<Box<Pattern>>>,
        whole_name: bool,
    },
    Buffer(BufferId),
}

pub struct Autocommand {
    /// Empty for the default group.
    pub group: Vec<u8>,
    /// As it is listed.
    pub pattern: Vec<u8>,
    pub subject: Subject,
    pub command: Vec<u8>,
    pub once: bool,
    pub nested: bool,
    pub origin: Origin,
    /// Set when it is removed, for an event that is under way and still holds it.
    pub removed: Cell<bool>,
}

/// What `<afile>`, `<abuf>` and `<amatch>` stand for.
#[derive(Clone)]
pub struct Occasion {
    pub event: Event,
    pub file: Vec<u8>,
    pub buffer: Option<BufferId>,
    pub matched: Vec<u8>,
}

pub struct Autocommands {
    by_event: Vec<Vec<Rc<Autocommand>>>,
    pub groups: Vec<Vec<u8>>,
    /// The group that `:augroup` has opened.
    pub current_group: Vec<u8>,
    /// The events under way, innermost last.
    pub running: Vec<Occasion>,
    /// What `did_filetype()` gives.
    pub did_filetype: bool,
    /// How often FileType has fired.
    pub types_announced: usize,
    /// The windows that stand in for buffers which none shows.
    pub windows: Vec<WindowId>,
}

impl Default for Autocommands {
    fn default() -> Autocommands {
        Autocommands {
            by_event: vec![Vec::new(); EVENTS.len()],
            groups: Vec::new(),
            current_group: Vec::new(),
            running: Vec::new(),
            did_filetype: false,
            types_announced: 0,
            windows: Vec::new(),
        }
    }
}

impl Autocommands {
    pub fn of(&self, event: Event) -> &[Rc<Autocommand>] {
        &self.by_event[event as usize]
    }

    pub fn add(&mut self, event: Event, autocommand: Autocommand) {
        self.by_event[event as usize].push(Rc::new(autocommand));
    }

    pub fn remove(&mut self, event: Event, doomed: impl Fn(&Autocommand) -> bool) {
        let removed = self.by_event[event as usize].extract_if(.., |autocommand| doomed(autocommand));
        removed.for_each(|autocommand| autocommand.removed.set(true));
    }

    pub fn forget_buffer(&mut self, buffer: BufferId) {
        for &(event, _) in EVENTS {
            self.remove(
                event,
                |autocommand| matches!(autocommand.subject, Subject::Buffer(id) if id == buffer),
            );
        }
    }

    pub fn add_group(&mut self, name: &[u8]) {
        if !self.has_group(name) {
            self.groups.push(name.to_vec());
        }
    }

    pub fn has_group(&self, name: &[u8]) -> bool {
        self.groups.iter().any(|group| group == name)
    }
}

impl Event {
    pub fn named(name: &[u8]) -> Option<Event> {
        const ALIASES: [(Event, &str); 4] = [
            (Event::BufAdd, "BufCreate"),
            (Event::BufReadPost, "BufRead"),
            (Event::BufWritePre, "BufWrite"),
            (Event::EncodingChanged, "FileEncoding"),
        ];
        EVENTS
            .iter()
            .chain(&ALIASES)
            .find(|known| name.eq_ignore_ascii_case(known.1.as_bytes()))
            .map(|known| known.0)
    }

    /// Two are listed under their older names.
    pub fn name(self) -> &'static str {
        match self {
            Event::BufReadPost => "BufRead",
            Event::BufWritePre => "BufWrite",
            _ => EVENTS[self as usize].1,
        }
    }

    /// Whether its patterns match a file's name, and not some other word.
    pub fn is_about_files(self) -> bool {
        use Event::*;
        !matches!(
            self,
            CmdUndefined
                | CmdlineChanged
                | CmdlineEnter
                | CmdlineLeave
                | CmdwinEnter
                | CmdwinLeave
                | ColorScheme
                | ColorSchemePre
                | DirChanged
                | DirChangedPre
                | FileType
                | FuncUndefined
                | MenuPopup
                | ModeChanged
                | OptionSet
                | QuickFixCmdPost
                | QuickFixCmdPre
                | RemoteReply
                | SpellFileMissing
                | Syntax
                | User
                | WinClosed
                | WinResized
                | WinScrolled
        )
    }
}
