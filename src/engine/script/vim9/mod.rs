//! What only Vim9 script has: types, classes, the heads of builtins that are checked against them, and instructions.

pub mod bytecode;
pub mod class;
pub mod listing;
mod shape;
pub mod signature;
pub mod types;

mod typing;
