//! What is shown besides the text of the buffers.

pub mod diffs;
pub mod extmarks;
pub mod floats;
pub mod highlight;
pub mod listeners;
pub mod messages;
pub mod overlays;
pub mod property_types;
pub mod spelling;
