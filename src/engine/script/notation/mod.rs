//! Values as text, and back.

pub mod json;
pub mod number;
pub mod printf;
