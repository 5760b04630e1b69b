//! Changes to a text, what follows them, and their history.

pub mod anchored;
pub mod change;
pub mod undo;
