//! Reading and assigning the members of objects and classes.

use std::rc::Rc;

use crate::base::error::{Result, bail, err};
use crate::engine::script::ast::{Attributes, Binary, Declare, Dialect, Role};
use crate::engine::script::class::{Class, Member, Side, Site, Usage, Variable};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Function;
use crate::engine::script::value::Callee;
use crate::engine::script::{Object, Str, Value};
use crate::script::variable;

#[inline]
fn class_of<'a>(frame: &Frame, base: &'a Value) -> Result<(&'a Class, Side)> {
    match base {
        Value::Object(Some(object)) => Ok((object.class(), Side::Object)),
        Value::Class(Some(class)) => Ok((class, Side::Class)),
        Value::Class(None) if frame.dialect.get() == Dialect::Def => bail!(1395, "Using a null class"),
        Value::Class(None) => bail!(1363, "Incomplete type"),
        _ => Err(Object::null_error()),
    }
}

/// The member of an object or a class, if the code that `frame` runs may use it so.
pub fn find<'a>(frame: &Frame, base: &'a Value, name: &Str, usage: Usage) -> Result<Member<'a>> {
    let (class, side) = class_of(frame, base)?;
    class.find(side, name, usage, frame.class())
}

/// The same by its slot, once this mention of it has been looked up.
#[inline]
pub fn find_at<'a>(frame: &Frame, base: &'a Value, site: &Site, usage: Usage) -> Result<Member<'a>> {
    let (class, side) = class_of(frame, base)?;
    match site.member_in(class.table(side)) {
        Some(known) => Ok(known),
        None => class.find(side, &site.name, usage, frame.class()).inspect(|member| site.remember(*member)),
    }
}

/// How the code that `frame` runs assigns to members.
pub fn writing(frame: &Frame) -> Usage {
    let sets_up =
        frame.function.as_ref().is_some_and(|function| function.definition.has(Attributes::SETS_UP));
    if sets_up { Usage::SetUp } else { Usage::Write }
}

pub fn read(frame: &Frame, base: &Value, name: &Str, usage: Usage) -> Result<Value> {
    value(base, find(frame, base, name, usage)?)
}

pub fn value(base: &Value, member: Member) -> Result<Value> {
    let (slot, variable) = match member {
        Member::Variable(slot, variable) => (slot, variable),
        Member::Method(_, method) => return Ok(bound(base, &method.function)),
    };
    let value = match base {
        Value::Object(Some(object)) => object.get(slot),
        _ => variable.owner.statics.borrow().get(slot).cloned(),
    };
    value.ok_or_else(|| err!(1430, "Uninitialized object variable '{}' referenced", variable.name))
}

/// A reference to a method, which keeps the object that it was read from.
pub fn bound(base: &Value, function: &Rc<Function>) -> Value {
    let object = if let Value::Object(object) = base { object.clone() } else { None };
    Value::Func(
        Callee { name: function.name.clone(), function: Some(function.clone()), object, ..Callee::default() }
            .into(),
    )
}

pub fn store(base: &Value, member: Member, operator: Option<Binary>, mut new: Value) -> Result {
    let Member::Variable(slot, variable) = member else { bail!(1080, "Invalid assignment") };
    if let Some(operator) = operator {
        new = variable::updated(value(base, member)?, operator, &new, Dialect::Def, &variable.name)?;
    }
    variable.ty.borrow().check(&new, Role::Value)?;
    put(base, slot, variable, new)
}

pub fn put(base: &Value, slot: usize, variable: &Variable, new: Value) -> Result {
    let new = variable.ty.borrow().imposed(new);
    if variable.declare == Declare::Const {
        new.freeze()?;
    }
    match base {
        Value::Object(Some(object)) => object.set(slot, new),
        _ => {
            let old =
                variable.owner.statics.borrow_mut().get_mut(slot).map(|old| std::mem::replace(old, new));
            drop(old);
        }
    }
    Ok(())
}

/// The class that the running code is inside, if that has a class variable or a class method of this name.
pub fn class_with(frame: &Frame, name: &[u8]) -> Option<Value> {
    frame
        .class()
        .filter(|class| class.table(Side::Class).get(name).is_some())
        .map(|class| Value::Class(Some(class.clone())))
}
