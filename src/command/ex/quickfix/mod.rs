//! The commands for lists of errors. Each comes as `:c…` for the quickfix list and `:l…` for the
//! window's location list.

mod filling;
mod showing;
mod stepping;

use super::ExCommand;
use crate::action::places::quickfix;
use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::state::navigation::quickfix::StackId;

pub const COMMANDS: &[&[ExCommand]] = &[filling::COMMANDS, showing::COMMANDS, stepping::COMMANDS];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Quickfix,
    Location,
}

impl Kind {
    fn existing(self, editor: &Editor) -> Result<StackId> {
        if self == Kind::Quickfix {
            Ok(StackId::QUICKFIX)
        } else {
            editor.window().locations.ok_or_else(|| err!(776, "No location list"))
        }
    }

    fn made(self, editor: &mut Editor) -> StackId {
        let window = editor.current;
        if self == Kind::Quickfix { StackId::QUICKFIX } else { quickfix::stack_of(editor, window) }
    }
}

/// Both rows of each pair of commands: their names, the call, and what follows `ExCommand::new`.
macro_rules! pairs {
    ($($quickfix:literal $location:literal => $run:ident($($argument:expr),*) $(.$method:ident($($value:expr)?))*;)*) => {
        &[$(
            ExCommand::new($quickfix, |e, a| $run(e, a, Kind::Quickfix, $($argument),*))$(.$method($($value)?))*,
            ExCommand::new($location, |e, a| $run(e, a, Kind::Location, $($argument),*))$(.$method($($value)?))*,
        )*]
    };
}

use pairs;
