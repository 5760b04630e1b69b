//! Values as text, and back.

pub mod json;
pub mod number;
mod positions;
pub mod printf;
