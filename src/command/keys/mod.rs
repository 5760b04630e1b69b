//! What several modes do alike with keys.

pub mod abbreviation;
pub mod literal;
pub mod sent;
