//! The keys that move the cursor, and give an operator its text.

pub mod jumps;
pub mod moves;
pub mod objects;
pub mod searches;
