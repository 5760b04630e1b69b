//! The window on the desktop, with its menus and dialogs.

pub mod dialog;
pub mod gui;
pub mod menus;
