//! Other programs: starting them, their terminals, and which are running.

pub mod child;
pub mod process_table;
pub mod pty;
pub mod shell;
