//! What commands do, written once for every way in.

pub mod buffers;
pub mod callback;
pub mod completion;
pub mod describe;
pub mod dialog;
pub mod edit;
pub mod files;
pub mod folds;
pub mod gui;
pub mod jobs;
pub mod marks;
pub mod menus;
pub mod options;
pub mod quickfix;
pub mod registers;
pub mod scroll;
pub mod search;
pub mod shell;
pub mod signs;
pub mod substitute;
pub mod tags;
pub mod terminal;
pub mod undo;
pub mod visual;
pub mod windows;
pub mod words;
