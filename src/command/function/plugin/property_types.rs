//! The `prop_type_*()` functions.

use crate::action::display::properties;
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::changes::anchored::properties::Includes;
use crate::engine::script::ast::Dialect;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::state::display::property_types::PropertyType;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("prop_type_add(string, dict)", add, "Define a type of text property"),
    Builtin::new("prop_type_change(string, dict)", change, "Change a type of text property"),
    Builtin::new("prop_type_delete(string, ?dict)", delete, "Remove a type of text property"),
    Builtin::new("prop_type_get(string, ?dict): dict<any>", get, "The attributes of a type of text property"),
    Builtin::new("prop_type_list(?dict): list<string>", list, "The names of the types of text properties"),
];

/// The buffer that a value names, which must exist. 0 names none.
pub fn buffer(ed: &Editor, value: Option<&Value>) -> Result<Option<BufferId>> {
    let Some(value) = value.filter(|value| !matches!(value, Value::Number(0))) else { return Ok(None) };
    value.to_str()?;
    let found = Arguments { values: std::slice::from_ref(value), dialect: Dialect::Legacy }.buffer(ed, 0)?;
    found.map(Some).ok_or_else(|| err!(158, "Invalid buffer name: {}", value.to_str().unwrap_or_default()))
}

/// A dictionary that may be left out, with the older error for anything else.
pub fn options(args: Arguments, index: usize) -> Result<Dict> {
    args.values.get(index).map_or(Ok(Dict::new()), |options| options.as_dict().cloned())
}

/// The name, the buffer and the number of the type that the arguments mean.
fn named(ed: &Editor, args: Arguments) -> Result<(Str, Option<BufferId>, Option<usize>)> {
    let name = args.string(0)?;
    if name.is_empty() {
        bail!(475, "Invalid argument: \"\"");
    }
    let buffer = buffer(ed, options(args, 1)?.get("bufnr").as_ref())?;
    let found = properties::own_type(ed, &name, buffer);
    Ok((name, buffer, found))
}

/// A highlight group that does not exist is reported, and the rest still counts.
fn with_options(ed: &mut Editor, mut kind: PropertyType, options: &Dict) -> Result<PropertyType> {
    if let Some(name) = options.string("highlight")?.filter(|name| !name.is_empty()) {
        match ed.highlights.find(&name.to_string()) {
            Some(group) => kind.highlight = Some(group),
            None => ed.report(err!(970, "Unknown highlight group name: '{name}'"))?,
        }
    }
    let flag = |key, old: bool| options.number(key).map(|new| new.map_or(old, |new| new != 0));
    kind.priority = options.number("priority")?.unwrap_or(kind.priority);
    kind.replaces = !flag("combine", !kind.replaces)?;
    kind.overrides = flag("override", kind.overrides)?;
    kind.includes = Includes {
        start: flag("start_incl", kind.includes.start)?,
        end: flag("end_incl", kind.includes.end)?,
    };
    Ok(kind)
}

fn add(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, buffer, None) = named(ed, args)? else {
        bail!(969, "Property type {} already defined", args.string(0)?)
    };
    let kind = with_options(ed, PropertyType { name, buffer, ..PropertyType::default() }, &args.dict(1)?)?;
    ed.property_types.push(kind);
    Ok(().into())
}

fn change(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (.., Some(at)) = named(ed, args)? else {
        bail!(971, "Property type {} does not exist", args.string(0)?)
    };
    let old = ed.property_types[at].clone();
    let before = old.includes;
    ed.property_types[at] = with_options(ed, old, &args.dict(1)?)?;
    let includes = ed.property_types[at].includes;
    for id in ed.buffers.iter().map(|buffer| buffer.id).filter(|_| includes != before).collect::<Vec<_>>() {
        ed.buffers[id].properties.set_includes(at, includes);
    }
    Ok(().into())
}

fn delete(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let (.., Some(at)) = named(ed, args)? {
        ed.property_types[at] = PropertyType::default();
    }
    Ok(().into())
}

fn get(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(kind) = named(ed, args)?.2.map(|at| &ed.property_types[at]) else {
        return Ok(Dict::new().into());
    };
    let info = dict! {"priority" => kind.priority, "combine" => !kind.replaces, "start_incl" => kind.includes.start, "end_incl" => kind.includes.end};
    kind.highlight
        .and_then(|id| ed.highlights.group(id))
        .into_iter()
        .for_each(|group| info.insert("highlight", &group.name));
    kind.buffer.into_iter().for_each(|buffer| info.insert("bufnr", buffer.0));
    Ok(info.into())
}

fn list(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let buffer = buffer(ed, options(args, 0)?.get("bufnr").as_ref())?;
    Ok(ed
        .property_types
        .iter()
        .filter(|kind| kind.buffer == buffer && !kind.name.is_empty())
        .map(|kind| &kind.name)
        .collect())
}
