//! Where keys come from, and waiting for them.

pub(super) mod key_codes;
pub(super) mod keys;
mod running;
pub(super) mod timers;
pub mod typeahead;
pub(super) mod wait;
