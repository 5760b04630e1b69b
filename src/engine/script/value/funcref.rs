//! References to functions, with the arguments and dictionary that a partial binds.

use std::ops::Deref;
use std::rc::Rc;

use super::{Dict, Str, Value};

/// A Funcref or a partial.
#[derive(Clone, Default)]
pub struct Funcref(pub(super) Rc<Callee>);

#[derive(Clone, Default)]
pub struct Callee {
    /// Empty in `null_function`.
    pub name: Str,
    pub args: Vec<Value>,
    pub this: Option<Dict>,
    /// `this` was bound by reading the function from a dictionary, so another may replace it.
    pub bound_by_lookup: bool,
    pub is_partial: bool,
}

impl Funcref {
    /// A reference that finds its function by name on each call.
    pub fn named(name: impl Into<Str>) -> Funcref {
        Callee { name: name.into(), ..Callee::default() }.into()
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
