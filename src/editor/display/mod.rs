//! Bringing up to date all that a frame shows.

pub(super) mod balloon;
pub mod chrome;
pub(super) mod comparing;
pub(super) mod dictionaries;
pub(super) mod folding;
pub(super) mod providers;
pub(super) mod redraw;
pub mod status;
