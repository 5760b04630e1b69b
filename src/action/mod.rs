//! What commands do, written once for every way in.

pub mod substitute;
pub mod describe;
pub mod callback;
pub mod buffers;
pub mod dialog;
pub mod files;
pub mod gui;
pub mod options;
pub mod shell;
pub mod windows;
pub mod words;
pub mod marks;
pub mod scroll;
pub mod search;
pub mod visual;
pub mod undo;
pub mod registers;
pub mod edit;
