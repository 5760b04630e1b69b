//! What only Vim9 script has: types, the heads of builtins that are checked against them, and instructions.

pub mod bytecode;
pub mod listing;
pub mod signature;
pub mod types;
