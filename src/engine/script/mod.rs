//! Vim script without the editor: values, types, the syntax tree and its parser, and what a running
//! script consists of. `script/` runs it.

pub mod ast;
pub mod frame;
pub mod function;
mod notation;
mod observe;
pub mod parse;
pub mod parsed;
pub mod runtime;
mod stack_trace;
#[cfg(test)]
mod tests;
pub mod user_command;
pub mod value;
mod vim9;
pub mod vim_variables;

pub use notation::{json, number, printf};
pub use observe::{debugger, profile};
pub use runtime::Runtime;
pub use types::Type;
pub use value::{
    Blob, Dict, Funcref, Handle, List, Lock, Object, Resource, Str, Value, index, operators, room,
};
pub(crate) use value::{dict, list};
pub use vim9::{bytecode, class, listing, signature, types};
