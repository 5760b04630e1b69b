//! Algorithms that know no editor.

pub mod digraphs;
pub mod indent;
pub mod columns;
pub mod file_format;
pub mod layout;
pub mod pattern;
pub mod script;
pub mod status_format;
pub mod text;
pub mod undo;
pub mod wildcards;
pub mod motion;
pub mod block;
pub mod increment;
pub mod comments;
pub mod wrap;
