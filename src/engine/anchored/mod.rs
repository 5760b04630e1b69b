//! What is tied to places in a text, and follows its changes.

pub mod anchors;
pub mod displaced;
pub mod folds;
pub mod properties;
