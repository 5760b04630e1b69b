//! Functions on the text of buffers and places in it.

pub mod cursor;
pub mod lines;
pub mod regions;
pub mod registers;
pub mod searching;
pub mod syntax;
