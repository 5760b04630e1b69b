//! What searches and substitutions remember for next time.

use std::rc::Rc;

use crate::base::pos::{Direction, LineRange, Pos};
use crate::engine::pattern::Pattern;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SavedPattern {
    pub source: Vec<u8>,
    pub magic: bool,
    /// It comes from `*` or `#`, which ignore 'smartcase'.
    pub no_smart_case: bool,
}

/// What may follow a search pattern to move the cursor away from the start of the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    Start(isize),
    End(isize),
    Lines(isize),
}

impl Default for Offset {
    fn default() -> Offset {
        Offset::Start(0)
    }
}

/// The last `f`, `F`, `t` or `T`.
#[derive(Clone, Debug, Default)]
pub struct CharSearch {
    pub target: Vec<u8>,
    pub direction: Direction,
    pub until: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct SubstituteFlags {
    pub all: bool,
    pub confirm: bool,
    pub count_only: bool,
    pub no_error: bool,
    pub print: bool,
    pub list: bool,
    pub number: bool,
    pub ignore_case: Option<bool>,
}

/// What 'incsearch' shows while a pattern is being typed.
#[derive(Clone)]
pub struct Preview {
    pub pattern: Rc<Pattern>,
    pub lines: LineRange,
    pub found: Option<(Pos, Pos)>,
    /// As far as it is typed it matches everywhere, so that showing all matches would only flicker.
    pub is_open_ended: bool,
}

/// A function call or an autocommand puts this back when it is done.
#[derive(Clone, Default)]
pub struct Patterns {
    pub of_search: Option<SavedPattern>,
    pub of_substitute: Option<SavedPattern>,
    pub substitute_is_newer: bool,
    pub direction: Direction,
    pub offset: Offset,
    /// `:nohlsearch` is in force.
    pub unhighlighted: bool,
    /// What `:let @/` gave last, which outlasts the function that did it.
    pub assigned: Option<Rc<Option<SavedPattern>>>,
}

impl Patterns {
    /// Goes back to `saved`, except for a pattern that was assigned since.
    pub fn restore(&mut self, saved: Patterns) {
        let assigned = std::mem::replace(self, saved).assigned;
        if let Some(new) =
            assigned.filter(|new| self.assigned.as_ref().is_none_or(|old| !Rc::ptr_eq(old, new)))
        {
            (self.of_search, self.substitute_is_newer) = ((*new).clone(), false);
            (self.direction, self.offset) = Default::default();
            self.assigned = Some(new);
        }
    }

    /// The one that was used last: the `/` register.
    pub fn last(&self) -> Option<&SavedPattern> {
        if self.substitute_is_newer { self.of_substitute.as_ref() } else { self.of_search.as_ref() }
    }
}

#[derive(Default)]
pub struct Search {
    /// When the search that is running gives up.
    pub deadline: Option<std::time::Instant>,
    pub patterns: Patterns,
    /// The last replacement as it was typed, and with its `~` expanded.
    pub replacement: Option<Vec<u8>>,
    pub expanded_replacement: Option<Vec<u8>>,
    pub flags: SubstituteFlags,
    /// How many matches have been replaced and in how many lines, by one command.
    pub tally: (usize, usize),
    pub character: CharSearch,
    pub preview: Option<Preview>,
}
