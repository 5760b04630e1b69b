//! Reads cases, and has an editor go through them.

pub mod page;
pub mod process;
