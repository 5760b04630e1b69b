//! Functions that add items to lists, dictionaries and blobs, or take them out.

use crate::base::error::{Result, bail, err, invalid_argument};
use crate::base::{chars, error, interrupt};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::ast::Role;
use crate::engine::script::index::{self, blob_range_error, list_range_error, missing_key};
use crate::engine::script::value::MAX_NESTING;
use crate::engine::script::{Blob, Dict, List, Type, Value, operators, room};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("add(&list|blob, any): first", add, "Append an item"),
    Builtin::new(
        "extend(&list|dict, any, ?any): first",
        |ed, args| extend(ed, args, args[0].clone(), "extend"),
        "Add the items of one container to another",
    ),
    Builtin::new(
        "extendnew(list|dict, any, ?any): loose",
        |ed, args| extend(ed, args, renewed(&args[0])?, "extendnew"),
        "Like `extend()`, on a copy",
    ),
    Builtin::new(
        "flatten(&list, ?number): list<any>",
        flatten,
        "Replace the lists in a list with their items",
    ),
    Builtin::new(
        "flattennew(list, ?number): list<any>",
        |_, args| flattened(args).map(Value::from),
        "Like `flatten()`, on a copy",
    ),
    Builtin::new("insert(&list|blob, any, ?number): first", insert, "Put an item before another"),
    Builtin::new("remove(&list|dict|blob, any, ?number): removed", remove, "Take items out, and give them"),
    Builtin::new("reverse(&list|tuple|blob|string): first", reverse, "Turn the order of the items around"),
];

fn check_open(args: Arguments, name: &str) -> Result {
    args[0].lock().check(format_args!("{name}() argument"))
}

fn admitted(member: Option<Type>, item: &Value) -> Result<Value> {
    member.map_or(Ok(item.clone()), |member| {
        member.check(item, Role::Value).map(|()| member.imposed(item.clone()))
    })
}

fn add(_: &mut Editor, args: Arguments) -> Result<Value> {
    check_open(args, "add")?;
    match &args[0] {
        Value::List(list) if list.is_null() && args.dialect.is_vim9() => {
            bail!(1130, "Cannot add to null list")
        }
        Value::Blob(blob) if blob.is_null() && args.dialect.is_vim9() => {
            bail!(1131, "Cannot add to null blob")
        }
        Value::List(_) | Value::Blob(_) if args[0].is_null() => return Ok(1.into()),
        Value::List(list) => {
            list.reserve(1)?;
            list.push(admitted(list.member_type(), &args[1])?)
        }
        Value::Blob(blob) => {
            let byte = args.strict_number(1)? as u8;
            room::extend(&mut blob.bytes_mut(), &[byte])?;
        }
        _ => bail!(897, "List or Blob required"),
    }
    Ok(args[0].clone())
}

/// A copy that can be added to, even of a null container.
fn renewed(container: &Value) -> Result<Value> {
    match container {
        Value::List(list) if list.is_null() => Ok(List::new().into()),
        Value::Dict(dict) if dict.is_null() => Ok(Dict::new().into()),
        other => other.copy(),
    }
}

/// The place before the item at `index`, which may be just past the end.
fn gap(list: &List, index: i64) -> Result<usize> {
    list.resolve(index)
        .or((index == list.len() as i64).then_some(list.len()))
        .ok_or_else(|| list_range_error(index))
}

fn extend(ed: &mut Editor, args: Arguments, target: Value, name: &str) -> Result<Value> {
    let shown = format!("{name}() argument");
    match (&target, &args[1]) {
        (Value::Dict(_), more @ Value::Dict(_)) if more.is_null() && !args.dialect.is_vim9() => {}
        (Value::List(list), Value::List(_)) if list.is_null() => bail!(1134, "Cannot extend a null list"),
        (Value::Dict(dict), Value::Dict(_)) if dict.is_null() => bail!(1133, "Cannot extend a null dict"),
        (Value::List(list), Value::List(more)) => {
            list.lock().check(&shown)?;
            let at = gap(
                list,
                if args.has(2) { operators::number(&args[2], args.dialect)? } else { list.len() as i64 },
            )?;
            list.member_type()
                .map_or(Ok(()), |member| check_items(&member, &args[1], &more.items(), args, name))?;
            list.reserve(more.len())?;
            list.splice(at..at, more.copied_items()?);
        }
        (Value::Dict(dict), Value::Dict(more)) => {
            dict.lock().check(&shown)?;
            let on_conflict = if args.has(2) { args.string(2)? } else { "force".into() };
            if !matches!(&*on_conflict, b"keep" | b"force" | b"error") {
                return Err(invalid_argument(&on_conflict));
            }
            dict.member_type()
                .map_or(Ok(()), |member| check_items(&member, &args[1], &more.values(), args, name))?;
            dict.reserve(more.len())?;
            for (key, value) in more.entries() {
                match (dict.guard(&key), &*on_conflict) {
                    (Some(_), b"error") => bail!(737, "Key already exists: {key}"),
                    (Some(_), b"keep") => continue,
                    (guard, _) => guard.unwrap_or_default().check_assign(&shown)?,
                }
                script::check_entry(ed, dict, &key, &value)?;
                dict.insert(key, value);
            }
        }
        _ => bail!(712, "Argument of {name}() must be a List or Dictionary"),
    }
    Ok(target)
}

/// Legacy script names the item that does not fit, and Vim9 script the whole argument.
fn check_items(member: &Type, container: &Value, items: &[Value], args: Arguments, name: &str) -> Result {
    let whole = if container.as_list().is_ok() { Type::list } else { Type::dict }(member.clone());
    if args.dialect.is_vim9() {
        return whole.check(container, Role::Argument(2)).map_err(|error| error.within(&format!("{name}()")));
    }
    items.iter().try_for_each(|item| member.check(item, Role::Value))
}

fn flatten(_: &mut Editor, args: Arguments) -> Result<Value> {
    if args.dialect.is_vim9() {
        bail!(1158, "Cannot use flatten() in Vim9 script, use flattennew()");
    }
    let items = flattened(args)?;
    check_open(args, "flatten")?;
    args.list(0)?.replace(items);
    Ok(args[0].clone())
}

fn flattened(args: Arguments) -> Result<Vec<Value>> {
    fn gather(list: &List, depth: usize, level: usize, out: &mut Vec<Value>) -> Result {
        if level > 100 * MAX_NESTING {
            bail!(698, "Variable nested too deep for making a copy");
        }
        interrupt::check()?;
        list.spell_out()?;
        list.items().iter().try_for_each(|item| match item {
            Value::List(inner) if level < depth => gather(inner, depth, level + 1, out),
            _ => room::extend(out, std::slice::from_ref(item)),
        })
    }
    let Value::List(list) = &args[0] else { bail!(686, "Argument of flatten() must be a List") };
    let depth = usize::try_from(args.number_or(1, i64::MAX)?)
        .map_err(|_| err!(900, "maxdepth must be non-negative number"))?;
    let mut out = Vec::new();
    gather(list, depth, 0, &mut out).map(|()| out)
}

fn insert(_: &mut Editor, args: Arguments) -> Result<Value> {
    check_open(args, "insert")?;
    match &args[0] {
        Value::List(list) if list.is_null() && args.dialect.is_vim9() => {
            bail!(1130, "Cannot add to null list")
        }
        Value::Blob(blob) if blob.is_null() && args.dialect.is_vim9() => {
            bail!(1131, "Cannot add to null blob")
        }
        Value::List(_) | Value::Blob(_) if args[0].is_null() => return Ok(0.into()),
        Value::List(list) => {
            let at = gap(list, args.number(2)?)?;
            list.reserve(1)?;
            list.splice(at..at, vec![admitted(list.member_type(), &args[1])?]);
        }
        Value::Blob(blob) => {
            let invalid = |index: usize| invalid_argument(&args.string(index).unwrap_or_default());
            let at = usize::try_from(args.number(2)?)
                .ok()
                .filter(|&at| at <= blob.len())
                .ok_or_else(|| invalid(2))?;
            let byte = u8::try_from(args.strict_number(1)?).map_err(|_| invalid(1))?;
            room::reserve(&mut blob.bytes_mut(), 1)?;
            blob.bytes_mut().insert(at, byte);
        }
        _ => bail!(899, "Argument of insert() must be a List or Blob"),
    }
    Ok(args[0].clone())
}

fn remove(_: &mut Editor, args: Arguments) -> Result<Value> {
    if args.dialect.is_vim9()
        && !matches!((&args[0], &args[1]), (_, Value::Number(_)) | (Value::Dict(_), Value::Str(_)))
    {
        return Err(args.wrong(1, if args[0].as_dict().is_ok() { "string|number" } else { "number" }));
    }
    check_open(args, "remove")?;
    match &args[0] {
        Value::Dict(_) if args.has(2) => bail!(118, "Too many arguments for function: remove()"),
        Value::List(list) if list.is_null() => Ok(0.into()),
        Value::Dict(dict) => {
            let key = args.string(1)?;
            dict.guard(&key).ok_or_else(|| missing_key(&key))?.check_remove("remove() argument")?;
            Ok(dict.remove(key).unwrap_or_default())
        }
        Value::List(list) => {
            let place = |index| {
                args.number(index)
                    .and_then(|index| list.resolve(index).ok_or_else(|| list_range_error(index)))
            };
            let (first, last) = (place(1)?, place(args.len() - 1)?);
            if last < first {
                return Err(error::invalid_range());
            }
            let mut removed = list.splice(first..last + 1, Vec::new());
            Ok(if args.has(2) { removed.into() } else { removed.remove(0) })
        }
        Value::Blob(blob) => {
            let place = |at, least| {
                args.number(at).and_then(|index| {
                    index::resolve(index, blob.len())
                        .filter(|&at| at >= least)
                        .ok_or_else(|| blob_range_error(index))
                })
            };
            let first = place(1, 0)?;
            let last = place(args.len() - 1, first)?;
            let removed: Vec<u8> = blob.bytes_mut().drain(first..=last).collect();
            Ok(if args.has(2) { Blob::from(removed).into() } else { i64::from(removed[0]).into() })
        }
        _ => bail!(896, "Argument of remove() must be a List, Dictionary or Blob"),
    }
}

fn reverse(_: &mut Editor, args: Arguments) -> Result<Value> {
    match &args[0] {
        Value::Tuple(tuple) => return Ok(Value::Tuple(tuple.items().iter().rev().collect())),
        Value::Str(text) => {
            let clusters: Vec<_> = chars::clusters(text).map(|cluster| cluster.1).collect();
            return Ok(clusters.into_iter().rev().flatten().copied().collect::<Vec<u8>>().into());
        }
        _ => check_open(args, "reverse")?,
    }
    match &args[0] {
        Value::List(list) => list.replace(list.to_vec().into_iter().rev().collect()),
        Value::Blob(blob) => blob.bytes_mut().reverse(),
        _ => return Err(args.wrong(0, "string|list|tuple|blob")),
    }
    Ok(args[0].clone())
}
