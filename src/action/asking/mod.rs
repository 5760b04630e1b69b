//! Asking others for a value: the user, the user's code and the clipboard.

pub mod callback;
pub mod clipboard;
pub mod dialog;
