//! The services behind `vim.List`, `vim.Tuple`, `vim.Dictionary` and `vim.Function`.

use super::services::{Reply, argument, attempt, count, text};
use super::workspace::{self, Place};
use crate::editor::Editor;
use crate::engine::script::ast::Dialect;
use crate::engine::script::value::{Callee, Style};
use crate::engine::script::{Dict, List, Lock, Value, list};
use crate::script;

const LOCKS: [Lock; 3] = [Lock::Open, Lock::Locked, Lock::Fixed];

fn sequence(args: &[Value], index: usize) -> Reply<&List> {
    argument(args, index)?.as_sequence().ok_or_else(|| "not a list".into())
}

pub fn make(_: &mut Editor, args: &[Value]) -> Reply {
    Ok(match text(args, 0)?.bytes() {
        b"list" => List::new().into(),
        b"tuple" => Value::Tuple(List::new()),
        _ => Dict::new().into(),
    })
}

pub fn scope(ed: &mut Editor, args: &[Value]) -> Reply {
    let dict = match workspace::place(ed, args)? {
        Place::Editor if count(args, 1)? == 0 => ed.script.globals.clone(),
        Place::Editor => ed.script.vim.clone(),
        Place::Buffer(id) => script::buffer_variables(&ed.buffers[id]),
        Place::Window(id) => ed.windows[id].vars.clone(),
        Place::Tab(index) => ed.tabs[index].vars.clone(),
    };
    dict.mark_as_scope();
    Ok(dict.into())
}

/// `vim.VAR_SCOPE`, `vim.VAR_DEF_SCOPE` or 0.
pub fn scope_kind(ed: &mut Editor, args: &[Value]) -> Reply {
    let dict = argument(args, 0)?.as_dict()?;
    let is_default =
        dict.is(&ed.script.globals) || ed.script.frame.locals.get().is_some_and(|it| it.is(dict));
    Ok(if is_default { 2 } else { i64::from(dict.is_scope()) }.into())
}

/// Some variables are worked out only when they are read.
fn up_to_date<'a>(ed: &Editor, dict: &'a Dict) -> &'a Dict {
    if dict.is(&ed.script.vim) {
        script::refresh_vim_variables(ed);
    } else if dict.is_scope() && dict.contains("changedtick") {
        ed.buffers.iter().find(|buffer| buffer.vars.is(dict)).map(script::buffer_variables);
    }
    dict
}

pub fn length(_: &mut Editor, args: &[Value]) -> Reply {
    Ok(match argument(args, 0)? {
        Value::Dict(dict) => dict.len(),
        _ => sequence(args, 0)?.len(),
    }
    .into())
}

/// A list of the item, which is empty if there is none.
pub fn item(ed: &mut Editor, args: &[Value]) -> Reply {
    let found = match argument(args, 0)? {
        Value::Dict(dict) => up_to_date(ed, dict).get(text(args, 1)?),
        _ => sequence(args, 0)?.get(count(args, 1)?),
    };
    Ok(found.into_iter().collect())
}

pub fn items(ed: &mut Editor, args: &[Value]) -> Reply {
    Ok(match argument(args, 0)? {
        Value::Dict(dict) => up_to_date(ed, dict).entries().into_iter().map(|entry| entry.1).collect(),
        _ => sequence(args, 0)?.copied_items()?.into(),
    })
}

pub fn keys(_: &mut Editor, args: &[Value]) -> Reply {
    Ok(argument(args, 0)?.as_dict()?.keys().into_iter().collect())
}

pub fn splice(_: &mut Editor, args: &[Value]) -> Reply {
    let (list, new) = (sequence(args, 0)?, sequence(args, 3)?.to_vec());
    if list.is_null() || list.lock() != Lock::Open {
        return Err("list is locked".into());
    }
    let end = count(args, 2)?.min(list.len());
    list.reserve(new.len())?;
    list.splice(count(args, 1)?.min(end)..end, new);
    Ok(Value::None)
}

/// With no value, removes the entry.
pub fn store(_: &mut Editor, args: &[Value]) -> Reply {
    let (dict, key) = (argument(args, 0)?.as_dict()?, text(args, 1)?);
    if dict.is_null() || dict.lock() != Lock::Open {
        return Err("dictionary is locked".into());
    }
    match args.get(2) {
        Some(value) => dict.insert(key, value),
        None => drop(dict.remove(key)),
    }
    Ok(Value::None)
}

/// Gives the lock, after setting it if there is a second argument.
pub fn lock(_: &mut Editor, args: &[Value]) -> Reply {
    let container = argument(args, 0)?;
    match (container, args.get(1).map(|wanted| LOCKS[usize::from(wanted.is_truthy())])) {
        (Value::Dict(dict), Some(lock)) => dict.set_lock(lock),
        (Value::List(list) | Value::Tuple(list), Some(lock)) => list.set_lock(lock),
        _ => {}
    }
    Ok((container.lock() as usize).into())
}

/// From a name, arguments, a dictionary and whether that may be replaced. `None` if there is no such function.
pub fn function(ed: &mut Editor, args: &[Value]) -> Reply {
    let name = text(args, 0)?;
    let is_known = script::function_named(ed, &name).is_some() || script::function_exists(ed, &name);
    if !is_known && !name.contains(&b'#') {
        return Ok(Value::None);
    }
    let found = attempt(ed, |ed| script::callback(ed, &name.into()))?;
    let (bound, this) = (sequence(args, 1)?.to_vec(), argument(args, 2)?.as_dict().ok().cloned());
    let is_partial = !bound.is_empty() || this.is_some();
    let bound_by_lookup = argument(args, 3)?.is_truthy();
    Ok(Value::Func(Callee { args: bound, this, bound_by_lookup, is_partial, ..Callee::clone(&found) }.into()))
}

pub fn function_parts(_: &mut Editor, args: &[Value]) -> Reply {
    let Value::Func(func) = argument(args, 0)? else { return Err("not a function".into()) };
    let bound = if func.args.is_empty() { Value::None } else { func.args.clone().into() };
    let this = func.this.clone().map_or(Value::None, Value::Dict);
    Ok(list![&func.name, bound, this, Value::Bool(func.this.is_none() || func.bound_by_lookup)].into())
}

/// As `string()` has it.
pub fn written(args: &[Value]) -> Reply {
    Ok(argument(args, 0)?.written(Style::Source, Dialect::Legacy, &mut |_| Ok(None))?.into())
}

pub fn call(ed: &mut Editor, args: &[Value]) -> Reply {
    let Value::Func(func) = argument(args, 0)? else { return Err("not a function".into()) };
    let func = match argument(args, 2)? {
        Value::Dict(this) => Callee { this: Some(this.clone()), ..Callee::clone(func) }.into(),
        _ => func.clone(),
    };
    let arguments = sequence(args, 1)?.to_vec();
    attempt(ed, |ed| script::call(ed, &Value::Func(func), arguments))
}
