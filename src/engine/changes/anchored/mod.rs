//! What is tied to places in a text, and follows its changes.

mod anchors;
pub mod folds;
pub mod properties;
pub mod ranges;
pub mod signs;
#[cfg(test)]
mod tests;

pub use anchors::{Anchor, AnchorId, Anchored, Anchors};
