//! `value[index]` and `value[first : last]`.

use std::ops::Range;

use crate::base::chars;
use crate::base::error::{Error, Result, bail, err};
use crate::engine::script::ast::{Dialect, Role};
use crate::engine::script::{Blob, Str, Type, Value, operators, room};

pub fn list_range_error(index: i64) -> Error {
    err!(684, "List index out of range: {index}")
}

pub fn tuple_range_error(index: i64) -> Error {
    err!(1519, "Tuple index out of range: {index}")
}

pub fn blob_range_error(index: i64) -> Error {
    err!(979, "Blob index out of range: {index}")
}

pub fn missing_key(key: &Str) -> Error {
    err!(716, "Key not present in Dictionary: \"{key}\"")
}

/// The place in a sequence that an index means, where -1 is the last.
pub fn resolve(index: i64, len: usize) -> Option<usize> {
    usize::try_from(if index < 0 { index + len as i64 } else { index }).ok().filter(|&at| at < len)
}

/// The items from `first` to `last`, as far as there are any.
pub fn clamp(first: i64, last: i64, len: usize) -> Range<usize> {
    let absolute = |index: i64| if index < 0 { index + len as i64 } else { index };
    let start = absolute(first).clamp(0, len as i64);
    start as usize..absolute(last).saturating_add(1).clamp(start, len as i64) as usize
}

fn check_indexable(base: &Value, dialect: Dialect) -> Result {
    match base {
        Value::Func(_) => bail!(695, "Cannot index a Funcref"),
        Value::Float(_) => bail!(806, "Using a Float as a String"),
        Value::Number(_) if dialect.is_vim9() => bail!(1062, "Cannot index a Number"),
        Value::Number(_)
        | Value::Str(_)
        | Value::List(_)
        | Value::Tuple(_)
        | Value::Dict(_)
        | Value::Blob(_) => Ok(()),
        Value::Class(_) | Value::Alias(_) => base.check_is_value(),
        _ => bail!(909, "Cannot index a special variable"),
    }
}

pub fn position(index: &Value, dialect: Dialect) -> Result<i64> {
    match index {
        Value::Number(number) => Ok(*number),
        _ if dialect == Dialect::Def => Err(Type::Number.mismatch(&Type::of(index), Role::Value)),
        Value::Float(_) => index.to_number(),
        _ if dialect.is_vim9() => operators::number(index, dialect),
        _ => index.to_str().and_then(|_| operators::number(index, dialect)),
    }
}

pub fn item(base: &Value, index: &Value, dialect: Dialect) -> Result<Value> {
    check_indexable(base, dialect)?;
    if let Value::Dict(dict) = base {
        let key = index.to_str_in(dialect)?;
        return dict.get(&key).ok_or_else(|| missing_key(&key));
    }
    let index = position(index, dialect)?;
    match base {
        Value::List(list) => {
            list.resolve(index).and_then(|at| list.get(at)).ok_or_else(|| list_range_error(index))
        }
        Value::Tuple(tuple) => {
            tuple.resolve(index).and_then(|at| tuple.get(at)).ok_or_else(|| tuple_range_error(index))
        }
        Value::Blob(blob) => resolve(index, blob.len())
            .map(|at| i64::from(blob.bytes()[at]).into())
            .ok_or_else(|| blob_range_error(index)),
        Value::Str(text) if dialect.is_vim9() && index >= 0 => {
            Ok(chars::clusters(text).nth(index as usize).map_or(&[][..], |cluster| cluster.1).into())
        }
        Value::Str(text) if dialect.is_vim9() => {
            let in_range = resolve(index, chars::clusters(text).count()).is_some();
            Ok(if in_range { characters(text, index, index) } else { Str::EMPTY }.into())
        }
        _ => Ok(usize::try_from(index)
            .ok()
            .and_then(|at| base.to_str().ok()?.get(at..=at).map(Str::from))
            .unwrap_or_default()
            .into()),
    }
}

/// A slice by characters, each with its combining marks.
pub fn characters(text: &[u8], first: i64, last: i64) -> Str {
    if text.is_ascii() {
        return text[clamp(first, last, text.len())].into();
    }
    let starts: Vec<usize> = chars::clusters(text).map(|cluster| cluster.0).chain([text.len()]).collect();
    let range = clamp(first, last, starts.len() - 1);
    text[starts[range.start]..starts[range.end]].into()
}

pub fn slice(base: &Value, first: Option<&Value>, last: Option<&Value>, dialect: Dialect) -> Result<Value> {
    check_indexable(base, dialect)?;
    if matches!(base, Value::Dict(_)) {
        bail!(719, "Cannot slice a Dictionary");
    }
    let first = first.map_or(Ok(0), |index| position(index, dialect))?;
    let last = last.map_or(Ok(-1), |index| position(index, dialect))?;
    Ok(match base {
        Value::List(list) if !dialect.is_vim9() && first < -(list.len() as i64) => Vec::<Value>::new().into(),
        Value::List(list) | Value::Tuple(list) => {
            base.of_its_kind(list.part(clamp(first, last, list.len()))?)
        }
        Value::Blob(blob) => Blob::from(room::copied(&blob.bytes()[clamp(first, last, blob.len())])?).into(),
        Value::Str(text) if dialect.is_vim9() => characters(text, first, last).into(),
        _ => {
            let text = base.to_str()?;
            text[clamp(first, last, text.len())].into()
        }
    })
}
