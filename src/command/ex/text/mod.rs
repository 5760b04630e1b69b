//! The commands that show and change the lines of a buffer.

pub mod folds;
mod global;
mod layout;
mod lines;
pub mod print;
pub mod signs;
mod sort;
mod substitute;

use super::ExCommand;

pub const COMMANDS: &[&[ExCommand]] = &[
    folds::COMMANDS,
    signs::COMMANDS,
    global::COMMANDS,
    layout::COMMANDS,
    lines::COMMANDS,
    print::COMMANDS,
    sort::COMMANDS,
    substitute::COMMANDS,
];
