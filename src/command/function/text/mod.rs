//! Functions on strings.

pub mod all_matches;
pub mod characters;
pub mod codecs;
pub mod fuzzy;
pub mod matching;
pub mod strings;
pub mod translations;
