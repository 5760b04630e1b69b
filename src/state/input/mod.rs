//! What the user types and points at, and what that leaves behind.

pub mod history;
pub mod mappings;
pub mod menus;
pub mod mode;
pub mod modifiers;
pub mod pointer;
pub mod redo;
pub mod registers;
