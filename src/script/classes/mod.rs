//! Classes, interfaces and enums as scripts define and use them.

mod conform;
mod define;
pub mod members;

use std::rc::Rc;

pub use define::define;

use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::ast::Attributes;
use crate::engine::script::class::{Class, Side};
use crate::engine::script::function::Function;
use crate::engine::script::{Object, Value};
use crate::script::invoke::{Receiver, invoke};

/// Calls the method that stands in for the builtin `name`, if the object has one.
pub fn ask(ed: &mut Editor, object: &Object, name: &str) -> Result<Option<Value>> {
    let method = object.table().methods.get(name.as_bytes());
    method.map(|method| invoke(ed, &method.function, &mut [], Receiver::Object(object))).transpose()
}

/// The methods with a body that a class has of its own.
pub fn functions(class: &Rc<Class>) -> Vec<Rc<Function>> {
    let methods = [Side::Class, Side::Object].into_iter().flat_map(|side| class.table(side).methods.values());

    let is_own = |function: &&Rc<Function>| {
        function.class() == Some(class) && !function.definition.has(Attributes::ABSTRACT)
    };
    class
        .initializers()
        .iter()
        .chain(methods.map(|method| &method.function))
        .filter(is_own)
        .cloned()
        .collect()
}
