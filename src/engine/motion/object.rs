//! What all text objects take and give.

use crate::base::pos::{Pos, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Inner,
    Around,
}

/// The selection that a text object extends. Its other end is where the walker is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    /// `None` when the object is for an operator.
    pub anchor: Option<Pos>,
    pub shape: Shape,
    /// 'selection' is `exclusive`.
    pub exclusive: bool,
}

/// The target of an operator, or the new selection with the cursor at `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub start: Pos,
    pub end: Pos,
    pub shape: Shape,
    pub inclusive: bool,
}

impl Object {
    pub fn chars(start: Pos, end: Pos, inclusive: bool) -> Object {
        Object { start, end, shape: Shape::Chars, inclusive }
    }
}
