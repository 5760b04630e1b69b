//! What the window needs from the desktop beyond winit.

pub mod browse;
pub mod clipboard;
#[cfg(all(unix, not(target_os = "macos")))]
pub mod dark_mode;
pub mod desktop;
pub mod libraries;
#[cfg(any(windows, target_os = "macos"))]
pub mod native_menu;
pub mod placement;
pub mod screen_reader;
#[cfg(all(unix, not(target_os = "macos")))]
pub mod wayland_drops;
