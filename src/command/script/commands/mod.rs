//! The Ex commands that belong to scripts.

pub mod echo;
pub mod functions;
pub mod keywords;
pub mod process;
pub mod redirect;
pub mod source;
pub mod user_command;
