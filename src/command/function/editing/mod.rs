//! The builtins for what editing leaves behind or goes by: mappings, marks, histories and undo.

pub mod tags;
pub mod signs;
pub mod quickfix;
pub mod matches;
pub mod folds;
pub mod completion;
pub mod command_line;
pub mod mappings;
pub mod places;
pub mod typing;
