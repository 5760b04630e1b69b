//! What commands do, written once for every way in.

pub mod autocommands;
pub mod buffer_list;
pub mod buffers;
pub mod callback;
pub mod clipboard;
pub mod completion;
pub mod describe;
pub mod desktop;
pub mod dialog;
pub mod display;
pub mod edit;
pub mod files;
pub mod folders;
pub mod mappings;
pub mod navigation;
pub mod options;
pub mod programs;
pub mod quickfix;
pub mod session;
pub mod subshell;
pub mod tags;
pub mod windows;
pub mod words;
