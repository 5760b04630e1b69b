//! Algorithms that know no editor.

pub mod pattern;
pub mod script;
pub mod text;
