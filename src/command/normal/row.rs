//! The row that declares a Normal mode command.

use super::Command;
use super::operators::Operator;
use crate::base::error::Result;
use crate::base::pos::{Pos, Shape};
use crate::editor::Editor;

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Moves the cursor, and says what an operator is to make of that.
    Motion(fn(&mut Editor, &mut Command) -> Result<Motion>),
    Operator(Operator),
    Command(fn(&mut Editor, &mut Command) -> Result),
    /// Short for other keys, with the same count and register.
    Keys(&'static str),
}

/// The keys in notation, with a space between alternatives; the action; what it does.
pub(super) type Row = (&'static str, Action, &'static str);

#[derive(Clone, Copy, Debug)]
pub(super) struct Motion {
    pub shape: Shape,
    pub inclusive: bool,
    /// A text object sets both ends.
    pub start: Option<Pos>,
    /// What it deletes goes to register 1 even when it is less than a line.
    pub is_jump: bool,
    /// Ending in the first column does not pull it back to the line before.
    pub takes_line_break: bool,
}

impl Motion {
    pub const EXCLUSIVE: Motion = Motion {
        shape: Shape::Chars,
        inclusive: false,
        start: None,
        is_jump: false,
        takes_line_break: false,
    };
    pub const INCLUSIVE: Motion = Motion::chars(true);
    pub const LINES: Motion = Motion { shape: Shape::Lines, ..Motion::EXCLUSIVE };

    pub const fn chars(inclusive: bool) -> Motion {
        Motion { inclusive, ..Motion::EXCLUSIVE }
    }

    pub const fn jump(self) -> Motion {
        Motion { is_jump: true, ..self }
    }
}
