//! The window on the desktop, with its menus.

pub mod gui;
pub mod input_method;
pub mod menus;
