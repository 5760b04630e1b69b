//! Other programs: the shell, jobs, terminal windows and the clients of a server.

pub mod jobs;
pub mod server;
pub mod shell;
pub mod terminal;
