//! References to functions, with the arguments and dictionary that a partial binds.

use std::ops::Deref;
use std::rc::Rc;

use super::{Dict, Object, Str, Value};
use crate::engine::script::function::Function;
use crate::engine::script::types::Signature;

/// A Funcref or a partial.
#[derive(Clone, Default)]
pub struct Funcref(pub(super) Rc<Callee>);

#[derive(Clone, Default)]
pub struct Callee {
    /// Empty in `null_function`.
    pub name: Str,
    /// The function itself, unless it is to be found by its name on each call.
    pub function: Option<Rc<Function>>,
    /// The type of the function that the name stood for when the reference was made.
    pub known_signature: Option<Rc<Signature>>,
    pub args: Vec<Value>,
    pub this: Option<Dict>,
    /// What a method is called on.
    pub object: Option<Object>,
    /// `this` was bound by reading the function from a dictionary, so another may replace it.
    pub bound_by_lookup: bool,
    pub is_partial: bool,
}

impl Funcref {
    /// A reference that finds its function by name on each call.
    pub fn named(name: impl Into<Str>) -> Funcref {
        Callee { name: name.into(), ..Callee::default() }.into()
    }

    /// A reference that keeps to this function.
    pub fn to(function: Rc<Function>) -> Funcref {
        let is_partial = !function.name.first().is_some_and(u8::is_ascii_digit);
        Callee { name: function.name.clone(), function: Some(function), is_partial, ..Callee::default() }
            .into()
    }

    /// Its type, without the arguments that are bound already.
    pub fn signature(&self) -> Option<Rc<Signature>> {
        let whole = self
            .function
            .as_ref()
            .map(|function| function.signature())
            .or_else(|| self.known_signature.clone())?;
        Some(if self.args.is_empty() { whole } else { Rc::new(whole.after(self.args.len())) })
    }

    pub fn is_null(&self) -> bool {
        self.name.is_empty()
    }

    pub fn is(&self, other: &Funcref) -> bool {
        match (self.is_partial, other.is_partial) {
            (false, false) => self.name == other.name,
            _ => Rc::ptr_eq(&self.0, &other.0),
        }
    }
}

impl From<Callee> for Funcref {
    fn from(callee: Callee) -> Funcref {
        Funcref(Rc::new(callee))
    }
}

impl Deref for Funcref {
    type Target = Callee;

    fn deref(&self) -> &Callee {
        &self.0
    }
}
