//! The builtins for what editing leaves behind or goes by: mappings, marks, histories and undo.

pub mod command_line;
pub mod completion;
pub mod digraphs;
pub mod folds;
pub mod indent;
pub mod input;
pub mod mappings;
pub mod matches;
pub mod places;
pub mod quickfix;
pub mod signs;
pub mod tags;
