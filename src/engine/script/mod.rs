//! Vim script without the editor: values, types, the syntax tree and its parser, and what a running
//! script consists of. `command/script` runs it.

pub mod ast;
pub mod bytecode;
pub mod debugger;
pub mod frame;
pub mod function;
pub mod index;
pub mod json;
pub mod listing;
pub mod number;
pub mod operators;
pub mod parse;
pub mod parsed;
pub mod printf;
pub mod profile;
pub mod runtime;
pub mod signature;
#[cfg(test)]
mod tests;
pub mod types;
pub mod user_command;
pub mod value;
pub mod vim_variables;

pub use runtime::Runtime;
pub use types::Type;
pub use value::{Blob, Dict, Funcref, Handle, List, Lock, Resource, Str, Value};
pub(crate) use value::{dict, list};
