//! Files, processes, ptys and sockets.

pub mod attributes;
pub mod child;
pub mod clock;
pub mod environment;
#[cfg(unix)]
mod fifo;
pub mod file;
pub mod iconv;
pub mod keyboard;
#[cfg(unix)]
pub mod library;
pub mod path;
pub mod process;
pub mod process_table;
pub mod pty;
pub mod python;
pub mod save;
pub mod shell;
pub mod socket;
pub mod stream;
