//! Functions that read lists, dictionaries and blobs, or make new ones.

use crate::base::error::{Result, bail};
use crate::base::{chars, error};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::ast::{Comparison, Dialect};
use crate::engine::script::index::{self, list_range_error, tuple_range_error};
use crate::engine::script::json::{self, Flavour};
use crate::engine::script::value::{Case, Numbers, Style, compare_text};
use crate::engine::script::{Blob, Dict, Funcref, List, Value, dict, list, operators, room};
use crate::script::{self, classes};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "blob2list(blob): list<number>",
        |_, args| {
            room::collected(args.blob(0)?.bytes().iter().map(|&byte| Value::Number(byte.into())))
                .map(Value::from)
        },
        "The bytes of a blob",
    ),
    Builtin::new("copy(any): loose", |_, args| args[0].copy(), "A new container with the same items")
        .takes_ranges(),
    Builtin::new(
        "count(string|list|tuple|dict, any, ?bool, ?number): number",
        count,
        "How often a value occurs",
    ),
    Builtin::new("deepcopy(any, ?bool): loose", deep_copy, "A copy that shares nothing with the original"),
    Builtin::new("empty(any): flag", empty, "Whether a value is zero or has no items").takes_ranges(),
    Builtin::new(
        "get(list|tuple|dict|blob|func, string|number, ?any): any",
        get,
        "An item, or a default if it is not there",
    )
    .takes_ranges(),
    Builtin::new(
        "has_key(dict, string|number): flag",
        |_, args| Ok(args.dict(0)?.contains(args.string(1)?).into()),
        "Whether a dictionary has a key",
    ),
    Builtin::new(
        "index(list|tuple|blob, any, ?number, ?bool): number",
        find_index,
        "Where a value first occurs",
    ),
    Builtin::new(
        "items(list|tuple|dict|blob|string): list<list<any>>",
        items,
        "Each key or index with its value",
    ),
    Builtin::new("join(list|tuple, ?string): string", join, "The items of a list as one string"),
    Builtin::new(
        "js_decode(string): any",
        |_, args| json::decode(&args.string(0)?, Flavour::JavaScript),
        "The value of JavaScript-style JSON",
    ),
    Builtin::new(
        "js_encode(any): string",
        |_, args| json::encode(&args[0], Flavour::JavaScript).map(Value::from),
        "A value as JavaScript-style JSON",
    ),
    Builtin::new(
        "json_decode(string): any",
        |_, args| json::decode(&args.string(0)?, Flavour::Json),
        "The value of JSON text",
    ),
    Builtin::new(
        "json_encode(any): string",
        |_, args| json::encode(&args[0], Flavour::Json).map(Value::from),
        "A value as JSON",
    ),
    Builtin::new(
        "keys(dict): list<string>",
        |_, args| Ok(args.dict(0)?.keys().into_iter().collect()),
        "The keys of a dictionary",
    ),
    Builtin::new(
        "len(list|tuple|string|number|blob|dict|object): number",
        len,
        "How many items or bytes there are",
    )
    .takes_ranges(),
    Builtin::new(
        "list2tuple(list): tuple",
        |_, args| Ok(Value::Tuple(args.list(0)?.copied_items()?.into())),
        "A tuple of the items of a list",
    ),
    Builtin::new("tuple2list(tuple): list<any>", tuple_to_list, "A list of the items of a tuple"),
    Builtin::new("list2blob(list<number>): blob", list_to_blob, "A blob of these bytes"),
    Builtin::new(
        "max(list|tuple|dict): any",
        |_, args| extreme(args, "max", Comparison::Greater),
        "The largest item",
    ),
    Builtin::new(
        "min(list|tuple|dict): any",
        |_, args| extreme(args, "min", Comparison::Less),
        "The smallest item",
    ),
    Builtin::new("range(number, ?number, ?number): list<number>", range, "A list of evenly spaced numbers"),
    Builtin::new(
        "repeat(string|number|list|tuple|blob, number): repeated",
        repeat,
        "A string, list or blob, {count} times over",
    ),
    Builtin::new(
        "slice(list|tuple|blob|string, number, ?number): first",
        slice,
        "The items from one index to before another",
    )
    .takes_ranges(),
    Builtin::new(
        "values(dict): list<any>",
        |_, args| Ok(args.dict(0)?.entries().into_iter().map(|entry| entry.1).collect()),
        "The values of a dictionary",
    ),
];

fn count(_: &mut Editor, args: Arguments) -> Result<Value> {
    let case = Case::ignored_if(args.flag(2)?);
    let among = |items: &[Value]| items.iter().filter(|item| item.equals(&args[1], case)).count().into();
    match &args[0] {
        Value::Str(text) => {
            let (needle, mut rest, mut count) = (args.string(1)?, &text[..], 0);
            while !needle.is_empty() && rest.len() >= needle.len() {
                let found = compare_text(&rest[..needle.len()], &needle, case).is_eq();
                (count, rest) = (
                    count + i64::from(found),
                    &rest[if found { needle.len() } else { chars::cluster_len(rest) }..],
                );
            }
            Ok(count.into())
        }
        Value::List(list) | Value::Tuple(list) if args.has(3) && !list.is_null() => {
            let (start, beyond) =
                (args.number(3)?, if args.list(0).is_ok() { list_range_error } else { tuple_range_error });
            Ok(among(&list.items()[list.resolve(start).ok_or_else(|| beyond(start))?..]))
        }
        Value::List(list) | Value::Tuple(list) => Ok(among(&list.items())),
        Value::Dict(_) if args.has(3) => bail!(474, "Invalid argument"),
        Value::Dict(dict) => Ok(among(&dict.values())),
        _ => bail!(706, "Argument of count() must be a List, String or Dictionary"),
    }
}

fn empty(ed: &mut Editor, args: Arguments) -> Result<Value> {
    match &args[0] {
        Value::Object(Some(object)) => match classes::ask(ed, object, "empty")? {
            Some(answer) if args.dialect == Dialect::Def => Ok(answer),
            answer => Ok(answer.is_none_or(|answer| answer.is_truthy()).into()),
        },
        value => Ok((!value.is_truthy()).into()),
    }
}

fn tuple_to_list(_: &mut Editor, args: Arguments) -> Result<Value> {
    let Value::Tuple(tuple) = &args[0] else { return Err(args.wrong(0, "tuple")) };
    tuple.copied_items().map(Value::from)
}

fn deep_copy(_: &mut Editor, args: Arguments) -> Result<Value> {
    args[0].deep_copy(&mut (!args.strict_flag(1)?).then(Default::default), 0)
}

fn get(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let found = match &args[0] {
        Value::Dict(dict) => dict.get(args.string(1)?),
        Value::List(list) | Value::Tuple(list) => {
            list.resolve(operators::number(&args[1], args.dialect)?).and_then(|at| list.get(at))
        }
        Value::Blob(blob) => match index::resolve(args.number(1)?, blob.len()) {
            Some(at) => Some(i64::from(blob.bytes()[at]).into()),
            None => (!args.has(2)).then_some(Value::Number(-1)),
        },
        Value::Func(func) if func.is_null() && func.is_partial => None,
        Value::Func(func) => match &*args.string(1)? {
            b"name" => Some(func.name.clone().into()),
            b"func" => Some(
                script::callback(ed, &func.name.clone().into()).unwrap_or(Funcref::named(&func.name)).into(),
            ),
            b"args" => Some(func.args.clone().into()),
            b"arity" => Some(arity(ed, func).into()),
            b"dict" => func.this.clone().map(Value::Dict),
            _ => return Err(error::invalid_argument(&args.string(1)?)),
        },
        _ => bail!(1531, "Argument of get() must be a List, Tuple, Dictionary or Blob"),
    };
    Ok(found.or_else(|| args.get(2).cloned()).unwrap_or_default())
}

/// How many arguments a function still takes, after those that are bound.
fn arity(ed: &Editor, func: &Funcref) -> Dict {
    let function = func.function.clone().or_else(|| script::function_named(ed, &func.name));
    let (required, most, has_rest) = match (function, ed.builtin(&func.name)) {
        (Some(function), _) => {
            let definition = &function.definition;
            (definition.required_args(), definition.params.len(), definition.rest.is_some())
        }
        (None, Some(head)) => (head.required, head.most, false),
        (None, None) => (0, 0, false),
    };
    let [required, most] = [required, most].map(|count| count.saturating_sub(func.args.len()));
    dict! {"required" => required, "optional" => most - required, "varargs" => Value::Bool(has_rest)}
}

fn find_index(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (start, case) = (args.number(2)?, Case::ignored_if(args.flag(3)?));
    let found = match &args[0] {
        Value::Blob(_) if args.dialect.is_vim9() && !matches!(args[1], Value::Number(_)) => {
            return Err(args.wrong(1, "number"));
        }
        Value::Blob(blob) => {
            index::clamp(start, -1, blob.len()).find(|&at| args[1] == Value::Number(blob.bytes()[at].into()))
        }
        Value::Tuple(tuple) => {
            index::clamp(start, -1, tuple.len()).find(|&at| tuple.items()[at].equals(&args[1], case))
        }
        Value::List(list) => list
            .resolve(start)
            .and_then(|start| (start..list.len()).find(|&at| list.items()[at].equals(&args[1], case))),
        _ => bail!(897, "List or Blob required"),
    };
    Ok(found.map_or(Value::Number(-1), Value::from))
}

fn items(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(match &args[0] {
        Value::Dict(dict) => dict.entries().into_iter().map(|(key, value)| list![key, value]).collect(),
        Value::Blob(blob) => {
            blob.bytes().iter().enumerate().map(|(at, byte)| list![at, i64::from(*byte)]).collect()
        }
        Value::List(list) | Value::Tuple(list) => {
            list.items().iter().enumerate().map(|(at, item)| list![at, item]).collect()
        }
        Value::Str(text) => {
            chars::clusters(text).enumerate().map(|(at, cluster)| list![at, cluster.1]).collect()
        }
        _ => return Err(args.wrong(0, "list|tuple|dict|blob|string")),
    })
}

fn join(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let items = args[0].as_sequence().ok_or_else(|| args.wrong(0, "list|tuple"))?;
    let (separator, mut out) = (if args.has(1) { args.string(1)? } else { " ".into() }, Vec::new());
    for (at, item) in (0..items.len()).map_while(|at| items.get(at)).enumerate() {
        room::extend(&mut out, if at > 0 { &separator } else { &[] })?;
        room::extend(&mut out, &script::written(ed, &item, Style::Echo, args.dialect)?)?;
    }
    Ok(out.into())
}

fn len(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(Value::from(match &args[0] {
        Value::Str(text) => text.len(),
        Value::Number(_) => args.string(0)?.len(),
        Value::List(list) | Value::Tuple(list) => list.len(),
        Value::Object(None) => 0,
        Value::Object(Some(object)) => return classes::ask(ed, object, "len").map(Option::unwrap_or_default),
        Value::Dict(dict) => dict.len(),
        Value::Blob(blob) => blob.len(),
        _ => bail!(701, "Invalid type for len()"),
    }))
}

fn list_to_blob(_: &mut Editor, args: Arguments) -> Result<Value> {
    let byte = |item: &Value| item.to_number().and_then(Blob::byte);
    Ok(Blob::from(args.list(0)?.items().iter().map(byte).collect::<Result<Vec<u8>>>()?).into())
}

fn extreme(args: Arguments, name: &str, beats: Comparison) -> Result<Value> {
    let mut items = match &args[0] {
        Value::List(list) | Value::Tuple(list) => list.copied_items()?.into_iter(),
        Value::Dict(dict) => dict.values().into_iter(),
        _ => bail!(712, "Argument of {name}() must be a List or Dictionary"),
    };
    let (first, dialect) = (
        items.next().unwrap_or_default(),
        if args.dialect.is_vim9() { Dialect::Def } else { Dialect::Legacy },
    );
    items.try_fold(first, |best, item| {
        let is_better = match (&item, &best) {
            (Value::Number(item), Value::Number(best)) => beats.holds(item.cmp(best)),
            _ => operators::compare(beats, [&item, &best], Case::Match, dialect, |_, _| Ok(false))?,
        };
        Ok(if is_better { item } else { best })
    })
}

fn range(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(List::from(Numbers::new(&args)?).into())
}

fn repeat(_: &mut Editor, args: Arguments) -> Result<Value> {
    let count = args.count(1)?;
    Ok(match &args[0] {
        Value::List(list) | Value::Tuple(list) => args[0].of_its_kind(room::repeated(&list.items(), count)?),
        Value::Blob(blob) => Blob::from(room::repeated(&blob.bytes(), count)?).into(),
        _ => room::repeated(&args.string(0)?, count)?.into(),
    })
}

fn slice(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (first, last) = match args.has(2).then(|| args.number(2)).transpose()? {
        Some(0) => (1, 0),
        end => (args.number(1)?, end.map_or(-1, |end| end.saturating_sub(1))),
    };
    if !matches!(
        args[0],
        Value::Number(_) | Value::Str(_) | Value::List(_) | Value::Tuple(_) | Value::Blob(_) | Value::Dict(_)
    ) {
        return Ok(0.into());
    }
    let subject = if matches!(args[0], Value::Number(_)) { args.string(0)?.into() } else { args[0].clone() };
    index::slice(&subject, Some(&first.into()), Some(&last.into()), Dialect::Vim9)
}
