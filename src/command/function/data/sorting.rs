//! `sort()` and `uniq()`.

use std::cmp::Ordering;

use super::visiting::holding;
use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::number::parse_float;
use crate::engine::script::{Dict, Funcref, Str, Value, operators};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "sort(&list, ?any, ?dict): first",
        |ed, args| arrange(ed, args, "sort"),
        "Put the items of a list in order",
    ),
    Builtin::new(
        "uniq(&list, ?any, ?dict): first",
        |ed, args| arrange(ed, args, "uniq"),
        "Drop the items that equal the one before",
    ),
];

enum Order {
    /// One of `""`, `i`, `l`, `n`, `N` and `f`.
    Key(u8),
    Function(Funcref, Option<Dict>),
}

/// Strings come before all other values.
#[derive(PartialEq, PartialOrd)]
enum Key {
    Text(Str),
    Other(Str),
    Number(i64),
    Float(f64),
}

fn order(ed: &Editor, args: Arguments) -> Result<Order> {
    let this = args.has(2).then(|| args.dict(2)).transpose()?;
    Ok(match args.get(1) {
        None | Some(Value::Number(0)) if !args.has(1) || !args.dialect.is_vim9() => Order::Key(0),
        Some(Value::Number(1)) if !args.dialect.is_vim9() => Order::Key(b'i'),
        Some(Value::Number(_)) if !args.dialect.is_vim9() => bail!(474, "Invalid argument"),
        Some(Value::Str(how)) if matches!(&**how, b"" | b"i" | b"l" | b"n" | b"N" | b"f") => {
            Order::Key(how.first().copied().unwrap_or(0))
        }
        Some(Value::Func(func)) if func.is_null() => Order::Key(0),
        Some(how @ (Value::Str(_) | Value::Func(_))) => Order::Function(script::callback(ed, how)?, this),
        _ if args.dialect.is_vim9() => return Err(args.wrong(1, "string|func")),
        _ => return args.string(1).and(Err(err!(474, "Invalid argument"))),
    })
}

fn key(item: &Value, how: u8) -> Result<Key> {
    let cased = |text: Str| if how == b'i' { text.to_ascii_lowercase().into() } else { text };
    Ok(match (item, how) {
        (_, b'N') => Key::Number(item.to_number()?),
        (_, b'f') => Key::Float(item.to_float()?),
        (Value::Number(number), b'n') => Key::Float(*number as f64),
        (_, b'n') => Key::Float(parse_float(&item.repr()?).0),
        (Value::Str(text), _) => Key::Text(cased(text.clone())),
        _ => Key::Other(cased(item.repr()?)),
    })
}

fn arrange(ed: &mut Editor, args: Arguments, name: &str) -> Result<Value> {
    let Value::List(list) = &args[0] else { bail!(686, "Argument of {name}() must be a List") };
    list.lock().check(format_args!("{name}() argument"))?;
    let (order, items) = (order(ed, args)?, list.to_vec());
    let keys = match order {
        Order::Key(how) if items.len() > 1 => {
            items.iter().map(|item| key(item, how)).collect::<Result<_>>()?
        }
        _ => Vec::new(),
    };
    let mut compare = |a: usize, b: usize| match &order {
        Order::Key(_) => Ok(keys[a].partial_cmp(&keys[b]).unwrap_or(Ordering::Equal)),
        Order::Function(func, this) => {
            let result =
                script::call_with_self(ed, func, &mut [items[a].clone(), items[b].clone()], this.as_ref());
            result
                .and_then(|result| operators::number(&result, args.dialect))
                .map(|result| result.cmp(&0))
                .map_err(|error| {
                    ed.note_error(error);
                    if name == "sort" {
                        err!(702, "Sort compare function failed")
                    } else {
                        err!(882, "Uniq compare function failed")
                    }
                })
        }
    };
    let places = holding(
        |lock| list.set_lock(lock),
        list.lock(),
        || match name {
            "sort" => merge_sort((0..items.len()).collect(), &mut compare),
            _ => (0..items.len())
                .filter_map(|at| {
                    if at == 0 {
                        Some(Ok(0))
                    } else {
                        compare(at - 1, at).map(|order| order.is_ne().then_some(at)).transpose()
                    }
                })
                .collect(),
        },
    )?;
    list.replace(places.into_iter().map(|at| items[at].clone()).collect());
    Ok(args[0].clone())
}

/// A stable sort that stops at an error and, unlike the standard one, puts up with a comparison
/// that contradicts itself.
fn merge_sort(
    mut places: Vec<usize>,
    compare: &mut impl FnMut(usize, usize) -> Result<Ordering>,
) -> Result<Vec<usize>> {
    if places.len() < 2 {
        return Ok(places);
    }
    interrupt::check()?;
    let upper = places.split_off(places.len() / 2);
    let (lower, upper) = (merge_sort(places, compare)?, merge_sort(upper, compare)?);
    let (mut merged, mut a, mut b) = (Vec::with_capacity(lower.len() + upper.len()), &lower[..], &upper[..]);
    while let ([first, after_first @ ..], [second, after_second @ ..]) = (a, b) {
        let swaps = compare(*first, *second)?.is_gt();
        merged.push(if swaps { *second } else { *first });
        (a, b) = if swaps { (a, after_second) } else { (after_first, b) };
    }
    merged.extend(a.iter().chain(b));
    Ok(merged)
}
