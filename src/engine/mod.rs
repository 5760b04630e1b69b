//! Algorithms that know no editor.

pub mod file_format;
pub mod layout;
pub mod pattern;
pub mod script;
pub mod text;
pub mod wildcards;
