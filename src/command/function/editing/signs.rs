//! The `sign_*()` functions.

use crate::action::display::signs;
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::changes::anchored::signs::Choice;
use crate::engine::script::{Dict, Value, dict};
use crate::state::Buffer;
use crate::state::display::overlays::SignType;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("sign_define(string|list, ?dict): any", define, "Define a sign, or several"),
    Builtin::new("sign_undefine(?string|list<string>): any", undefine, "Forget a sign, several or all"),
    Builtin::new("sign_getdefined(?string): list<dict<any>>", defined, "The signs that are defined"),
    Builtin::new("sign_place(number, string, string, buffer, ?dict): number", place, "Place a sign"),
    Builtin::new(
        "sign_placelist(list): list<number>",
        |e, a| each(e, a.list(0)?.to_vec(), |e, entry| place_one(e, entry.as_dict()?)),
        "Place several signs",
    ),
    Builtin::new("sign_unplace(string, ?dict): number", unplace, "Remove placed signs"),
    Builtin::new(
        "sign_unplacelist(list): list<number>",
        |e, a| each(e, a.list(0)?.to_vec(), |e, entry| unplace_one(e, entry.as_dict()?)),
        "Remove several placed signs",
    ),
    Builtin::new("sign_getplaced(?buffer, ?dict): list<dict<any>>", placed, "The signs that are placed"),
    Builtin::new("sign_jump(number, string, buffer): number", jump, "Go to a placed sign"),
];

/// An item that fails gives -1, and the others are still done.
fn each(
    editor: &mut Editor,
    items: Vec<Value>,
    work: fn(&mut Editor, &Value) -> Result<i64>,
) -> Result<Value> {
    items.iter().map(|item| work(editor, item).or_else(|error| editor.report(error).map(|()| -1))).collect()
}

fn options(args: Arguments, index: usize) -> Result<Dict> {
    Ok(if args.has(index) {
        args.dict(index)?.entries().into_iter().fold(Dict::new(), |copy, (key, value)| {
            copy.insert(key, value);
            copy
        })
    } else {
        Dict::new()
    })
}

fn define_one(editor: &mut Editor, entry: &Dict) -> Result<i64> {
    let Some(name) = entry.string("name")?.filter(|name| !name.is_empty()) else { return Ok(-1) };
    let attributes = SignType::ATTRIBUTES
        .iter()
        .filter_map(|&attribute| Some((attribute, entry.string(attribute).ok()??.to_vec())));
    signs::define(editor, &name, attributes.collect(), entry.number("priority")?.filter(|&it| it >= 0))
        .map(|()| 0)
}

fn define(editor: &mut Editor, args: Arguments) -> Result<Value> {
    if let [Value::List(entries)] = args.values {
        return each(editor, entries.to_vec(), |editor, entry| define_one(editor, entry.as_dict()?));
    }
    let entry = options(args, 1)?;
    entry.insert("name", args.string(0)?);
    Ok(define_one(editor, &entry)?.into())
}

fn undefine(editor: &mut Editor, args: Arguments) -> Result<Value> {
    match args.values {
        [Value::List(names)] => {
            return each(editor, names.to_vec(), |editor, name| {
                signs::undefine(editor, &name.to_str()?).map(|()| 0)
            });
        }
        [name] => signs::undefine(editor, &name.to_str()?)?,
        _ => editor.sign_types.clear(),
    }
    Ok(0.into())
}

fn defined(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    let describe = |kind: &SignType| {
        let entry = dict! { "name" => &*kind.name };
        kind.priority.into_iter().for_each(|priority| entry.insert("priority", priority));
        kind.attributes.iter().for_each(|(attribute, value)| entry.insert(*attribute, value));
        entry
    };
    Ok(editor.sign_types.iter().filter(|kind| !args.has(0) || *kind.name == name[..]).map(describe).collect())
}

fn buffer(editor: &mut Editor, value: &Value) -> Result<BufferId> {
    let name = value.to_str()?;
    let args = Arguments { values: std::slice::from_ref(value), dialect: Default::default() };
    args.buffer(editor, 0)?.ok_or_else(|| err!(158, "Invalid buffer name").about(&name))
}

fn choice(editor: &mut Editor, entry: &Dict) -> Result<(Option<BufferId>, Choice)> {
    let line = entry
        .get("lnum")
        .map(|line| Arguments { values: &[line], dialect: Default::default() }.line(editor, 0))
        .transpose()?;
    if entry.number("id")?.is_some_and(|id| id < 0) || line == Some(0) {
        bail!(474, "Invalid argument");
    }
    let buffer = entry.get("buffer").map(|value| buffer(editor, &value)).transpose()?;
    let group = entry.string("group")?.unwrap_or_default().to_vec();
    Ok((buffer, Choice { group, id: entry.number("id")?.filter(|&id| id > 0), line }))
}

fn place_one(editor: &mut Editor, entry: &Dict) -> Result<i64> {
    let (buffer, at) = choice(editor, entry)?;
    let Some((buffer, name)) = buffer.zip(entry.string("name")?).filter(|_| at.group != b"*") else {
        return Ok(-1);
    };
    signs::place(editor, buffer, &at, &name, entry.number("priority")?)
}

fn place(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let entry = options(args, 4)?;
    ["id", "group", "name", "buffer"]
        .into_iter()
        .zip(args.values)
        .for_each(|(key, value)| entry.insert(key, value.clone()));
    Ok(place_one(editor, &entry)?.into())
}

fn unplace_one(editor: &mut Editor, entry: &Dict) -> Result<i64> {
    let (buffer, choice) = choice(editor, entry)?;
    Ok(if signs::unplace(editor, buffer, &choice) || choice.id.is_none() { 0 } else { -1 })
}

fn unplace(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let entry = options(args, 1)?;
    entry.insert("group", args.strict_string(0)?);
    Ok(unplace_one(editor, &entry)?.into())
}

fn placed(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let entry = options(args, 1)?;
    args.values.first().into_iter().for_each(|buffer| entry.insert("buffer", buffer.clone()));
    let (only, choice) = choice(editor, &entry)?;
    let describe = |buffer: &Buffer| {
        let placed = buffer.signs.chosen(&choice).into_iter().map(|sign| signs::describe(editor, sign));
        dict! { "bufnr" => buffer.id.0, "signs" => placed.collect::<Value>() }
    };
    Ok(match only {
        Some(id) => [describe(&editor.buffers[id])].into_iter().collect(),
        None => editor.buffers.iter().filter(|buffer| !buffer.signs.is_empty()).map(describe).collect(),
    })
}

fn jump(editor: &mut Editor, args: Arguments) -> Result<Value> {
    if args.number(0)? <= 0 {
        bail!(474, "Invalid argument");
    }
    let (choice, buffer) = (
        Choice { id: Some(args.number(0)?), group: args.string(1)?.to_vec(), ..Choice::default() },
        buffer(editor, &args.values[2])?,
    );
    Ok(signs::jump(editor, buffer, &choice)?.into())
}
