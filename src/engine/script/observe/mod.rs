//! What the debugger and the profiler keep.

pub mod debugger;
pub mod profile;
