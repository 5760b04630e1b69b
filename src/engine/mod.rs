//! Algorithms that know no editor.

pub mod changes;
pub mod diff;
pub mod digraphs;
pub mod disk;
pub mod formats;
pub mod indent;
pub mod layout;
pub mod line;
pub mod motion;
pub mod pattern;
pub mod script;
pub mod spelling;
pub mod syntax;
pub mod terminal;
pub mod text;
