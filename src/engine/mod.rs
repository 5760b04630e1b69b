//! Algorithms that know no editor.

pub mod block;
pub mod columns;
pub mod comments;
pub mod diff;
pub mod digraphs;
pub mod error_format;
pub mod file_format;
pub mod folds;
pub mod increment;
pub mod indent;
pub mod layout;
pub mod motion;
pub mod pattern;
pub mod postscript;
pub mod properties;
pub mod script;
pub mod spelling;
pub mod status_format;
pub mod stored;
pub mod syntax;
pub mod tags;
pub mod terminal;
pub mod text;
pub mod undo;
pub mod wildcards;
pub mod wrap;
