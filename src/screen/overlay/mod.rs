//! What lies over the windows.

pub mod completion_menu;
pub mod float;
pub mod menu;
mod menu_frame;
