//! Functions for testing scripts.

pub mod assertions;
pub mod fixtures;
pub mod gui_events;
