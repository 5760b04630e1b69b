//! Ids, positions, keys, byte strings, character widths and errors.

pub mod bytes;
pub mod chars;
pub mod error;
pub mod id;
pub mod interrupt;
pub mod key;
pub mod pos;
