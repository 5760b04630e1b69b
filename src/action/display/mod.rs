//! What is shown with the text: differences, folds, signs, text properties, popups and spelling mistakes.

pub mod binding;
pub mod diff;
pub mod folds;
pub mod popups;
pub mod preview;
pub mod properties;
pub mod signs;
pub mod spelling;
