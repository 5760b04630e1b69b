//! Functions on strings.

pub mod characters;
pub mod fuzzy;
pub mod matching;
pub mod strings;
