//! What the editor says, and when it waits to be read.

pub(super) mod output;
pub(super) mod prompt;
pub(super) mod report;
pub mod trace;
