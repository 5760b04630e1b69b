//! Buffers and the windows that show them.

pub mod buffers;
pub mod windows;
