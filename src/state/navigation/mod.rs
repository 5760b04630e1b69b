//! Places to go to, and the means of finding them.

pub mod marks;
pub mod patterns;
pub mod quickfix;
pub mod search;
pub mod tags;
