//! Functions that attach things to buffers and the screen: text properties, listeners and popups.

pub mod listeners;
mod popup_options;
pub mod popups;
pub mod properties;
pub mod property_types;
