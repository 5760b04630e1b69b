//! Ex commands. Each subject declares its own in a table of rows.

pub mod diff;
pub mod gui;
pub mod help;
pub mod includes;
pub mod keys;
mod printing;
pub mod quickfix;
pub mod scripts;
pub mod settings;
pub mod spelling;
pub mod stored;
mod syntax;
pub mod tags;
pub mod text;
mod workspace;

use super::builtin::Builtin;
pub use super::parser::{Addresses, Args, ExCommand};

const SUBJECTS: &[&[&[ExCommand]]] = &[
    scripts::COMMANDS,
    help::COMMANDS,
    syntax::COMMANDS,
    text::COMMANDS,
    quickfix::COMMANDS,
    &[
        tags::COMMANDS,
        diff::COMMANDS,
        spelling::COMMANDS,
        includes::COMMANDS,
        printing::COMMANDS,
        stored::COMMANDS,
    ],
    keys::COMMANDS,
    workspace::COMMANDS,
    settings::COMMANDS,
    gui::COMMANDS,
];

pub fn rows() -> impl Iterator<Item = &'static ExCommand> {
    SUBJECTS.iter().copied().flatten().copied().flatten()
}

/// The builtin functions that stand beside the commands of their subject.
pub fn functions() -> impl Iterator<Item = &'static Builtin> {
    [diff::FUNCTIONS, spelling::FUNCTIONS, stored::FUNCTIONS].into_iter().flatten()
}
