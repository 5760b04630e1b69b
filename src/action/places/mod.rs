//! Going to places that other programs have listed: errors and tags.

pub mod quickfix;
pub mod tags;
