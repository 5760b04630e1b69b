//! Keywords, matches and regions.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use crate::base::chars;
use crate::base::pos::Pos;
use crate::engine::pattern::{Match, Pattern};
use crate::engine::text::Text;

/// The number of a highlight group. 0 is none.
pub type Group = usize;

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
    pub struct Flags: u16 {
        const CONTAINED = 1;
        const ONE_LINE = 1 << 1;
        const KEEP_END = 1 << 2;
        const EXTEND = 1 << 3;
        const EXCLUDE_NEWLINE = 1 << 4;
        const TRANSPARENT = 1 << 5;
        const SKIP_NEWLINE = 1 << 6;
        const SKIP_WHITE = 1 << 7;
        const SKIP_EMPTY = 1 << 8;
        const DISPLAY = 1 << 9;
        const FOLD = 1 << 10;
        const CONCEAL = 1 << 11;
        const CONCEAL_ENDS = 1 << 12;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Member {
    Group(Group),
    Cluster(usize),
    /// In a cluster: `TOP` or its kin, of an included file. The other members are then those to leave out.
    Base(Base, u32),
}

/// The items that a list starts from. With any but `None`, its members are those to leave out.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Base {
    #[default]
    None,
    All,
    Top,
    Contained,
}

/// The value of `contains`, `containedin` or `nextgroup`.
#[derive(Default)]
pub struct GroupList {
    pub base: Base,
    /// The included file whose items `base` means.
    pub include: u32,
    pub members: Vec<Member>,
}

pub struct Item {
    pub group: Group,
    pub flags: Flags,
    pub kind: Kind,
    pub contains: Option<GroupList>,
    pub contained_in: Option<GroupList>,
    pub next: Option<GroupList>,
    pub conceal_char: Option<char>,
    /// The number of the `:syntax include` that defined it, or 0.
    pub include: u32,
}

pub enum Kind {
    Keywords { words: Vec<Vec<u8>>, ignore_case: bool },
    Match(ItemPattern),
    Region { starts: Vec<ItemPattern>, skip: Option<ItemPattern>, ends: Vec<ItemPattern> },
}

impl Item {
    /// The patterns that can begin it.
    pub fn openers(&self) -> &[ItemPattern] {
        match &self.kind {
            Kind::Keywords { .. } => &[],
            Kind::Match(pattern) => std::slice::from_ref(pattern),
            Kind::Region { starts, .. } => starts,
        }
    }

    pub fn patterns(&self) -> impl Iterator<Item = &ItemPattern> {
        let (skip, ends) = match &self.kind {
            Kind::Region { skip, ends, .. } => (skip.as_slice(), ends.as_slice()),
            _ => (&[][..], &[][..]),
        };
        self.openers().iter().chain(skip).chain(ends)
    }

    pub fn is_region(&self) -> bool {
        matches!(self.kind, Kind::Region { .. })
    }
}

#[derive(Clone)]
pub struct ItemPattern {
    pub pattern: Rc<Pattern>,
    /// As it was written, with its delimiters and offsets.
    pub text: Vec<u8>,
    pub offsets: Offsets,
    /// `matchgroup`
    pub group: Group,
    /// It has a `$` and no `excludenl`, so it carries the item around it on to the next line.
    pub takes_line_end: bool,
    pub timing: Cell<Timing>,
}

/// What `:syntime` has measured of a pattern.
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub total: Duration,
    pub slowest: Duration,
    pub count: u32,
    pub matches: u32,
}

impl Timing {
    pub fn with(self, took: Duration, matched: bool) -> Timing {
        Timing {
            total: self.total + took,
            slowest: self.slowest.max(took),
            count: self.count.saturating_add(1),
            matches: self.matches.saturating_add(matched.into()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Start,
    End,
}

/// So many characters from an edge of the match.
pub type Offset = Option<(Edge, isize)>;

#[derive(Clone, Copy, Default)]
pub struct Offsets {
    pub match_start: Offset,
    pub match_end: Offset,
    pub highlight_start: Offset,
    pub highlight_end: Offset,
    pub region_start: Offset,
    pub region_end: Offset,
    /// `lc`: how many bytes of leading context the pattern has.
    pub context: usize,
}

pub fn moved(text: &Text, found: &Match, edge: Edge, by: isize) -> Pos {
    let pos = if edge == Edge::Start { found.start() } else { found.end() };
    if by == 0 {
        return pos;
    }
    let (line, step) = (text.line(pos.line), if by > 0 { chars::next_cluster } else { chars::prev_cluster });
    pos.with_col((0..by.unsigned_abs().min(line.len())).fold(pos.col, |col, _| step(line, col)))
}

/// Where something starts. Counted from the end, an offset of 0 is the last character.
pub fn start_of(text: &Text, found: &Match, offset: Offset) -> Pos {
    match offset.unwrap_or((Edge::Start, 0)) {
        (Edge::Start, by) => moved(text, found, Edge::Start, by),
        (Edge::End, by) => moved(text, found, Edge::End, by - 1),
    }
}

/// Just past where something ends. Counted from the start, `extra` is added.
pub fn end_of(text: &Text, found: &Match, offset: Offset, extra: isize) -> Pos {
    match offset.unwrap_or((Edge::End, 0)) {
        (Edge::Start, by) => moved(text, found, Edge::Start, by + extra),
        (Edge::End, by) => moved(text, found, Edge::End, by),
    }
}
