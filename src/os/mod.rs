//! Files, processes, ptys and sockets.

pub mod clock;
pub mod environment;
pub mod file;
pub mod iconv;
pub mod keyboard;
#[cfg(unix)]
pub mod library;
pub mod path;
pub mod process;
pub mod programs;
pub mod python;
pub mod socket;
pub mod stream;
