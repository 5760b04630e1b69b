//! The Ex commands that belong to scripts.

mod debugging;
mod functions;
mod keywords;
mod output;
mod process;
mod profiling;
mod sourcing;
pub mod user_command;

use super::ExCommand;

pub const COMMANDS: &[&[ExCommand]] = &[
    debugging::COMMANDS,
    functions::COMMANDS,
    keywords::COMMANDS,
    output::COMMANDS,
    process::COMMANDS,
    profiling::COMMANDS,
    sourcing::COMMANDS,
    user_command::COMMANDS,
];
