//! The commands that show and change the lines of a buffer.

mod global;
mod layout;
mod lines;
pub mod print;
mod sort;
mod substitute;

use super::ExCommand;

pub const COMMANDS: &[&[ExCommand]] = &[
    global::COMMANDS,
    layout::COMMANDS,
    lines::COMMANDS,
    print::COMMANDS,
    sort::COMMANDS,
    substitute::COMMANDS,
];
