//! How text is laid out in lines: indents, filling, joining and opening.

pub mod format;
pub mod indent;
pub mod join;
pub mod long_line;
pub mod open_line;
pub mod reindent;
