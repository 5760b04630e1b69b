//! What commands do, written once for every way in.

pub mod buffers;
pub mod dialog;
pub mod files;
pub mod gui;
pub mod options;
pub mod shell;
pub mod windows;
