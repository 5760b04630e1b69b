//! What the window needs from the desktop beyond winit.

pub mod browse;
pub mod clipboard;
pub mod desktop;
pub mod libraries;
pub mod placement;
pub mod screen_reader;
