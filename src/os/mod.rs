//! Files, processes, ptys and sockets.

pub mod environment;
pub mod file;
pub mod keyboard;
pub mod path;
pub mod process;
pub mod shell;
