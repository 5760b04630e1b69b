//! Functions on files, time and the process.

pub mod contents;
pub mod files;
pub mod process;
