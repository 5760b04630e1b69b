//! The commands that deal with keys, and with what keys leave behind: registers, marks and undo.

mod digraphs;
pub mod mappings;
pub mod marks;
mod modes;
mod recall;
mod undo;

use super::ExCommand;

pub const COMMANDS: &[&[ExCommand]] = &[
    digraphs::COMMANDS,
    mappings::COMMANDS,
    marks::COMMANDS,
    modes::COMMANDS,
    recall::COMMANDS,
    undo::COMMANDS,
];
