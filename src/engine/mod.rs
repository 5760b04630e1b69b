//! Algorithms that know no editor.

pub mod anchored;
pub mod change;
pub mod cipher;
pub mod diff;
pub mod digraphs;
pub mod file_format;
pub mod formats;
pub mod indent;
pub mod layout;
pub mod line;
pub mod motion;
pub mod pattern;
pub mod script;
pub mod spelling;
pub mod stored;
pub mod syntax;
pub mod terminal;
pub mod text;
pub mod undo;
