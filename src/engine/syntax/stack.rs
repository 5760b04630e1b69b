//! The items that are open at a place, and how each of them ends.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;

use super::membership::Rule;
use super::{Flags, Group, Kind, Syntax};
use crate::base::pos::{ByteCol, Line, Pos};

/// The end of what goes on past this line.
pub(super) const NEVER: Pos = Pos::new(Line::MAX, 0);

/// A stretch of a line, from the end of the one before.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Span {
    pub end: ByteCol,
    pub group: Group,
    /// The group whose colours show, which differs in a transparent item.
    pub shown: Group,
    pub is_concealed: bool,
    pub conceal_char: Option<char>,
    /// Tells apart the concealed items of a line.
    pub serial: usize,
    /// The item whose `contains` says whether spelling is checked.
    pub holder: Option<u32>,
}

/// What is open between two characters.
#[derive(Clone, Default, PartialEq)]
pub struct Stack {
    pub(super) open: Vec<Open>,
    /// The item whose `nextgroup` is being looked for.
    pub(super) next_of: Option<usize>,
}

pub(super) type Externals = Option<Rc<[Vec<u8>]>>;

#[derive(Clone, PartialEq)]
pub(super) struct Open {
    pub(super) item: usize,
    pub(super) look: Span,
    /// It is the start or end of a region, in the colours of `matchgroup`.
    pub(super) is_delimiter: bool,
    pub(super) rule: Rule,
    pub(super) flags: Flags,
    pub(super) begun: Pos,
    pub(super) highlight_start: Pos,
    pub(super) ending: Ending,
    pub(super) externals: Externals,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ending {
    pub(super) end: Pos,
    pub(super) highlight_end: Pos,
    /// The `matchgroup` of the end pattern, and where that ends.
    pub(super) delimiter: Option<(Group, Pos)>,
    pub(super) takes_line_end: bool,
}

impl Ending {
    pub(super) fn at(end: Pos) -> Ending {
        Ending { end, highlight_end: end, delimiter: None, takes_line_end: false }
    }
}

impl Stack {
    /// In a region that began above.
    pub(super) fn inside(syntax: &Syntax, item: usize) -> Stack {
        let mut stack = Stack::default();
        stack.push(syntax, item, Pos::new(0, 0), Ending::at(NEVER));
        stack
    }

    pub(super) fn fold_level(&self) -> usize {
        self.open.iter().filter(|open| open.flags.contains(Flags::FOLD)).count()
    }

    /// Differs between two stacks from which reading goes on differently.
    pub(super) fn fingerprint(&self) -> u64 {
        let mut hasher = FxHasher::default();
        self.next_of.inspect(|item| (item + 1).hash(&mut hasher));
        for open in &self.open {
            (open.item, open.is_delimiter, open.ending.end, &open.externals).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Between lines, places count from the line that is next, which is 1, and all before it are 0.
    /// That makes a stack the same wherever it is, and after lines have been added above.
    pub(super) fn count_lines_from(&mut self, old: Line, new: Line) {
        let moved = |pos: &mut Pos| {
            *pos = match *pos {
                NEVER => NEVER,
                _ if pos.line < old => Pos::new(0, 0),
                _ => Pos::new(pos.line - old + new, pos.col),
            }
        };
        for Open { begun, highlight_start, ending, .. } in &mut self.open {
            [begun, highlight_start, &mut ending.end, &mut ending.highlight_end].into_iter().for_each(moved);
            ending.delimiter.iter_mut().for_each(|delimiter| moved(&mut delimiter.1));
        }
    }

    pub(super) fn groups(&self) -> Vec<Group> {
        self.open.iter().map(|open| open.look.group).collect()
    }

    pub(super) fn push(&mut self, syntax: &Syntax, at: usize, begun: Pos, ending: Ending) -> &mut Open {
        let (item, parent) = (&syntax.items[at], self.open.last());
        let is_transparent = item.flags.contains(Flags::TRANSPARENT);
        let rule = match (&item.kind, parent) {
            (Kind::Keywords { .. }, _) => Rule::Nothing,
            _ if item.contains.is_none() && is_transparent => {
                parent.map_or(Rule::Top(Some(at)), |parent| parent.rule)
            }
            _ if item.contains.is_none() && !syntax.has_contained_in => Rule::Nothing,
            _ => Rule::Inside(at),
        };
        let shown = if is_transparent { parent.map_or(0, |parent| parent.look.shown) } else { item.group };
        let is_concealed =
            item.flags.contains(Flags::CONCEAL) || parent.is_some_and(|parent| parent.look.is_concealed);
        let holder = if is_transparent && item.contains.is_none() {
            parent.and_then(|parent| parent.look.holder)
        } else {
            Some(at as u32)
        };
        let serial = if is_concealed { begun.col + 1 } else { 0 };
        let look = Span {
            end: 0,
            group: item.group,
            shown,
            is_concealed,
            conceal_char: item.conceal_char,
            serial,
            holder,
        };
        let depth = self.open.len();
        self.open.push(Open {
            item: at,
            look,
            is_delimiter: false,
            rule,
            flags: item.flags,
            begun,
            highlight_start: begun,
            ending,
            externals: None,
        });
        &mut self.open[depth]
    }

    /// The outermost item whose `keepend` still holds for the innermost.
    pub(super) fn outermost_binding(&self) -> Option<usize> {
        let first = self.open.iter().position(|open| open.flags.contains(Flags::KEEP_END))?;
        Some(
            self.open
                .iter()
                .rposition(|open| open.flags.contains(Flags::EXTEND))
                .map_or(first, |extended| extended.max(first)),
        )
    }

    /// Nothing inside an item with `keepend` ends after it.
    pub(super) fn keep_ends(&mut self) {
        let (mut limit, mut highlight_limit) = (NEVER, NEVER);
        let first = self.outermost_binding().unwrap_or(self.open.len());
        for Open { ending, flags, .. } in &mut self.open[first..] {
            (ending.end, ending.highlight_end) =
                (ending.end.min(limit), ending.highlight_end.min(highlight_limit));
            ending.delimiter = ending.delimiter.map(|(group, end)| (group, end.min(limit)));
            if flags.contains(Flags::KEEP_END) {
                (limit, highlight_limit) = (ending.end, ending.highlight_end);
            }
        }
    }
}

impl Open {
    pub(super) fn become_delimiter(&mut self, group: Group, end: Pos) {
        (self.look.group, self.look.shown, self.is_delimiter, self.rule) =
            (group, group, true, Rule::Nothing);
        self.look.is_concealed |= self.flags.contains(Flags::CONCEAL_ENDS);
        self.ending = Ending { takes_line_end: self.ending.takes_line_end, ..Ending::at(end) };
    }

    /// Whether its `nextgroup` follows it. That of a region does not follow its start.
    pub(super) fn leads_on(&self, syntax: &Syntax) -> bool {
        syntax.items[self.item].next.is_some() && self.begun != NEVER
    }
}
