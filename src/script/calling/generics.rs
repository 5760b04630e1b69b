//! Generic functions. Each list of types that one is used with makes a function of its own.

use std::rc::Rc;

use crate::base::error::{Error, Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Definition, Dialect};
use crate::engine::script::function::{Function, Status};
use crate::engine::script::value::Callee;
use crate::engine::script::{Funcref, Str, Type, Value};
use crate::script::{self, call, compile, types};

pub fn types_missing(name: impl std::fmt::Display) -> Error {
    err!(1559, "Type arguments missing for generic function '{name}'")
}

pub fn unknown(name: impl std::fmt::Display) -> Error {
    err!(1558, "Unknown generic function: {name}")
}

pub fn check_count(definition: &Definition, name: impl std::fmt::Display, types: &[Type]) -> Result {
    match definition.type_params.len() {
        0 => bail!(1560, "Not a generic function: {name}"),
        wanted if types.len() > wanted => {
            bail!(1556, "Too many types specified for generic function '{name}'")
        }
        wanted if types.len() < wanted => {
            bail!(1557, "Not enough types specified for generic function '{name}'")
        }
        _ => Ok(()),
    }
}

pub fn is_instance_for(definition: &Definition, types: &[Type]) -> bool {
    definition.bound_types.iter().rev().map(|bound| &bound.1).take(types.len()).eq(types.iter().rev())
}

/// `<number, string>`
pub fn listed(types: &[Type]) -> String {
    format!("<{}>", types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
}

/// The names in `types` have been looked up.
pub fn instance(ed: &mut Editor, generic: &Rc<Function>, types: &[Type]) -> Result<Rc<Function>> {
    check_count(&generic.definition, generic.short_name(), types)?;
    if let Some(known) =
        generic.instances.borrow().iter().find(|known| is_instance_for(&known.definition, types))
    {
        return Ok(known.clone());
    }
    let home = compile::home_of(ed, generic);
    let instance = Rc::new(Function {
        name: Str::concat(&generic.name, listed(types).as_bytes()),
        definition: Rc::new(types::with_types(ed, &home, &[], &generic.definition, types)?),
        status: Status::Ready.into(),
        calls: 0.into(),
        instances: Default::default(),
        ..Function::clone(generic)
    });
    generic.instances.borrow_mut().push(instance.clone());
    Ok(instance)
}

/// `value<types>`
pub fn applied(ed: &mut Editor, value: &Value, types: &[Type]) -> Result<Value> {
    let Value::Func(func) = value else { bail!(1560, "Not a generic function: {}", Type::of(value)) };
    let generic = func.function.clone().or_else(|| call::by_full_name(ed, &func.name));
    let function = instance(ed, &generic.ok_or_else(|| unknown(&func.name))?, types)?;
    Ok(Value::Func(
        Callee { name: function.name.clone(), function: Some(function), ..Callee::clone(func) }.into(),
    ))
}

/// The function that a text such as `Name<number>` stands for. `None` if it has no types.
pub fn named(ed: &mut Editor, text: &[u8]) -> Result<Option<Funcref>> {
    let Some(end) = text.iter().skip(1).position(|c| *c == b'<') else { return Ok(None) };
    let name = Str::from(&text[..=end]);
    let generic = Value::Func(script::callback(ed, &name.clone().into())?);
    let frame = Rc::new(ed.script.frame.sibling(Dialect::Vim9));
    let written =
        script::in_frame(ed, &frame, |ed| script::parse(ed, &text[end + 1..], |parser| parser.only_types()))?;
    let types = written.iter().map(|ty| types::resolve(ed, &frame, &[], ty)).collect::<Result<Vec<_>>>()?;
    applied(ed, &generic, &types).and_then(|instance| script::callback(ed, &instance)).map(Some)
}

/// The same for the argument of `call()` or `function()`.
pub fn named_by(ed: &mut Editor, value: &Value) -> Result<Option<Funcref>> {
    if let Value::Str(text) = value { named(ed, text) } else { Ok(None) }
}
