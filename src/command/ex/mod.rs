//! Ex commands: one is parsed here, and run by the function in its row.

pub mod diff;
mod dispatch;
pub mod gui;
pub mod help;
pub mod includes;
pub mod keys;
mod modifiers;
mod parse;
mod printing;
pub mod quickfix;
mod range;
mod row;
pub mod scripts;
pub mod settings;
pub mod spelling;
pub mod stored;
mod syntax;
mod table;
pub mod tags;
pub mod text;
pub mod unbuilt;
mod workspace;

pub use dispatch::run_one;
pub use modifiers::{MODIFIERS, modifiers_len, with_modifiers};
pub use parse::{command_len, is_command};
pub use range::{any_address, line_address, line_range, range_len};
pub use row::{Addresses, Args, ExCommand, Takes};
pub use table::{TABLE_FOR_SCRIPTS, commands, find};
