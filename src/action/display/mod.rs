//! What is shown with the text: differences, folds, signs, text properties, popups and spelling mistakes.

pub mod describe;
pub mod diff;
pub mod folds;
pub mod popups;
pub mod properties;
pub mod signs;
pub mod spelling;
