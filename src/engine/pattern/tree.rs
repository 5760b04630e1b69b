//! What a pattern parses to.

use std::cmp::Ordering;

use super::class::Class;

#[derive(Clone, Debug)]
pub enum Node {
    Char(u32),
    /// A character with these combining marks among its own. Without a base, any character.
    Composed {
        base: Option<u32>,
        marks: Vec<u32>,
    },
    /// `\%C`
    AnyMarks,
    Class(Class),
    /// `\n`
    Newline,
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    /// Captures into a group: 1 to 9, or from `EXTERNAL` on for `\z(`.
    Group(usize, Box<Node>),
    Repeat {
        node: Box<Node>,
        min: usize,
        max: usize,
        greedy: bool,
    },
    Look(Look, Box<Node>),
    Assert(Assertion),
    BackReference(usize),
    /// `\z1`
    External(usize),
    /// `\zs`
    MatchStart,
    /// `\ze`
    MatchEnd,
}

/// The number of the group before the first `\z(` group.
pub const EXTERNAL: usize = 10;
pub const UNBOUNDED: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Ahead,
    NotAhead,
    /// Looks back at most so many bytes; 0 is no limit.
    Behind(usize),
    NotBehind(usize),
    Atomic,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Assertion {
    LineStart,
    LineEnd,
    WordStart,
    WordEnd,
    /// Anywhere but at a newline in a string. One in a buffer line stands for a NUL.
    NoLineBreak,
    TextStart,
    TextEnd,
    Cursor,
    Visual,
    Mark(u8, Ordering),
    /// The place compares so with a number, or with the cursor's if there is none.
    Place(Axis, Ordering, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Line,
    Column,
    VirtualColumn,
}

impl Node {
    pub const EMPTY: Node = Node::Sequence(Vec::new());

    pub fn optional(self) -> Node {
        Node::Repeat { node: Box::new(self), min: 0, max: 1, greedy: true }
    }

    /// Whether `test` holds for this node or any inside it.
    pub fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self)
            || match self {
                Node::Sequence(nodes) | Node::Choice(nodes) => nodes.iter().any(|node| node.any(test)),
                Node::Group(_, node) | Node::Repeat { node, .. } | Node::Look(_, node) => node.any(test),
                _ => false,
            }
    }

    pub fn has_newline(&self) -> bool {
        self.any(&|node| matches!(node, Node::Newline))
    }

    /// The fewest and most characters that a match takes.
    pub fn length(&self) -> (usize, usize) {
        match self {
            Node::Char(_) | Node::Composed { .. } | Node::Class(_) | Node::Newline => (1, 1),
            Node::Sequence(nodes) => nodes
                .iter()
                .map(Node::length)
                .fold((0, 0), |a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1))),
            Node::Choice(nodes) => {
                nodes.iter().map(Node::length).fold((UNBOUNDED, 0), |a, b| (a.0.min(b.0), a.1.max(b.1)))
            }
            Node::Group(_, node) | Node::Look(Look::Atomic, node) => node.length(),
            Node::Repeat { node, min, max, .. } => {
                let (fewest, most) = node.length();
                (fewest.saturating_mul(*min), most.saturating_mul(*max))
            }
            Node::BackReference(_) | Node::External(_) => (0, UNBOUNDED),
            Node::Look(..) | Node::Assert(_) | Node::MatchStart | Node::MatchEnd | Node::AnyMarks => (0, 0),
        }
    }
}
