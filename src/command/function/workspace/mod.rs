//! The functions for buffers, windows, tab pages, file names, highlighting and the screen.

pub mod autocommands;
pub mod buffers;
pub mod files;
pub mod highlight;
pub mod menus;
pub mod screen;
pub mod variables;
pub mod window_info;
pub mod windows;
