//! The keys that change what is in view: folds, scrolling and windows.

pub mod folding;
pub mod scrolling;
pub mod window_keys;
