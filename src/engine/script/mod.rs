//! Vim script without the editor: values, types, the syntax tree and its parser.

pub mod number;
pub mod types;
pub mod value;

pub use types::Type;
pub use value::{Blob, Dict, Funcref, Handle, List, Lock, Resource, Str, Value};
pub(crate) use value::{dict, list};
