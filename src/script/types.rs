//! What the names in types stand for, and `:type`.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Definition, Name};
use crate::engine::script::frame::Frame;
use crate::engine::script::types::Alias;
use crate::engine::script::{Str, Type, Value};
use crate::script::{call, import, variable};

/// How many parts a type may have once its names are replaced. Each alias could double that.
const LARGEST: usize = 20_000;

/// The type variables in scope, the innermost last.
pub type Bound<'a> = &'a [(Str, Type)];

/// The item of the script that `Name` or `script.Name` stands for.
pub fn item(ed: &mut Editor, frame: &Frame, name: &[u8]) -> Result<Option<Value>> {
    let Some((script, item)) = name.split_once_str(".") else {
        return Ok(frame.space.as_ref().and_then(|space| space.owner(name)?.vars.get(name)));
    };
    match import::named(ed, frame, &Name::new(script)).map(|script| import::item(ed, script, &item.into())) {
        Some(Err(error)) if error.number() == Some(1048) => Ok(None),
        found => found.transpose(),
    }
}

fn meaning(ed: &mut Editor, frame: &Frame, bound: Bound, name: &Str) -> Result<Type> {
    if let Some((_, ty)) = bound.iter().rfind(|variable| variable.0 == *name) {
        return Ok(ty.clone());
    }
    match item(ed, frame, name)? {
        Some(Value::Class(class)) => Ok(Type::Object(class)),
        Some(Value::Alias(alias)) => Ok(alias.ty.clone()),
        _ => bail!(1010, "Type not recognized: {name}"),
    }
}

pub fn resolve(ed: &mut Editor, frame: &Frame, bound: Bound, written: &Type) -> Result<Type> {
    if !written.has_names() {
        return Ok(written.clone());
    }
    let ty = written.resolved(&mut |name| meaning(ed, frame, bound, name))?;
    let mut pending = vec![&ty];
    for _ in 0..LARGEST {
        let Some(part) = pending.pop() else { return Ok(ty) };
        pending.extend(part.parts());
    }
    Err(err!(1169, "Expression too recursive: {written}"))
}

/// A function with the names in its head looked up, and with these types for its type variables.
pub fn with_types(
    ed: &mut Editor,
    frame: &Frame,
    outer: Bound,
    written: &Definition,
    types: &[Type],
) -> Result<Definition> {
    let own = written.type_params.iter().cloned().zip(types.iter().cloned());
    let bound_types: Vec<_> = outer.iter().cloned().chain(own).collect();
    let mut definition = written.clone();
    let params = definition.params.iter_mut().chain(&mut definition.rest).map(|param| &mut param.ty);
    for ty in params.chain([&mut definition.result]).flatten() {
        *ty = resolve(ed, frame, &bound_types, ty)?;
    }
    let (type_params, code, nested_instances) = Default::default();
    Ok(Definition { bound_types, type_params, code, nested_instances, ..definition })
}

/// The same, with `any` for each type variable.
pub fn with_any(ed: &mut Editor, frame: &Frame, written: &Definition) -> Result<Definition> {
    with_types(ed, frame, &[], written, &vec![Type::Any; written.type_params.len()])
}

/// A function as it is kept. A generic one stays as it is written.
pub fn defined(ed: &mut Editor, frame: &Frame, written: &Definition) -> Result<Definition> {
    for name in &written.type_params {
        if item(ed, frame, name)?.is_some() || call::find(ed, frame, &Name::new(name)).is_some() {
            bail!(1041, "Redefining script item: \"{name}\"");
        }
    }
    let resolved = with_any(ed, frame, written)?;
    Ok(if written.is_generic() { written.clone() } else { resolved })
}

/// `:type`. Another name for a class is that class.
pub fn alias(ed: &mut Editor, frame: &Frame, name: &Str, written: &Type, exported: bool) -> Result {
    let value = match resolve(ed, frame, &[], written)? {
        Type::Object(class @ Some(_)) => Value::Class(class),
        ty => Value::Alias(Rc::new(Alias { name: name.clone(), ty })),
    };
    let is_alias = matches!(item(ed, frame, name)?, Some(Value::Alias(_)));
    variable::declare_type(ed, frame, name, value, exported)
        .map_err(|error| if is_alias { err!(1396, "Type alias \"{name}\" already exists") } else { error })
}
