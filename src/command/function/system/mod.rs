//! Functions on files, time and the process.

pub mod contents;
pub mod devices;
pub mod files;
#[cfg(unix)]
pub mod library;
pub mod process;
