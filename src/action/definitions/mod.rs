//! What a user defines to run later: autocommands and mappings.

pub mod autocommands;
pub mod mappings;
