//! The one parser of Ex commands: it finds a command's row, works out what it is given, and calls it.

mod dispatch;
mod modifiers;
mod parse;
mod range;
mod row;
mod table;
pub mod unbuilt;
pub mod user_command;

pub use dispatch::run_one;
pub use modifiers::{MODIFIERS, modifiers_len, with_modifiers};
pub use parse::{command_len, is_command};
pub use range::{any_address, line_address, line_range, range_len};
pub use row::{Addresses, ExCommand, Run, Takes};
pub use table::{TABLE_FOR_SCRIPTS, commands, fill, find};

pub use crate::editor::tables::Args;
