//! Values on their way to Python and back.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::VALUES;
use crate::base::bytes::ByteSlice;
use crate::engine::script::value::MAX_NESTING;
use crate::engine::script::{Str, Value};
use crate::os::python::{self, Object, Outcome, Python, Raised, Shape};

/// What Python is given for a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// As by `vim.eval()`: a copy, in which numbers are strings.
    Copied,
    /// As by `vim.bindeval()`: strings are `bytes`, and containers and functions are shared.
    Bound,
    /// A list of such values.
    EachBound,
    /// A copy for the module's own use, in which strings are lines of text.
    Plain,
    /// The bare token of a container or a function.
    Handle,
}

/// The values that Python holds, by the numbers of their tokens.
#[derive(Default)]
struct Handles {
    held: FxHashMap<usize, Value>,
    made: usize,
}

thread_local! {
    static HANDLES: RefCell<Handles> = RefCell::default();
}

pub fn release_handles() {
    for number in python::freed_tokens() {
        drop(HANDLES.with_borrow_mut(|handles| handles.held.remove(&number)));
    }
}

fn handle<'a>(py: Python<'a>, value: &Value) -> Outcome<'a> {
    release_handles();
    py.token(HANDLES.with_borrow_mut(|handles| {
        handles.made += 1;
        handles.held.insert(handles.made, value.clone());
        handles.made
    }))
}

/// A line of the editor's has a newline where a file has a NUL.
pub fn line<'a>(py: Python<'a>, line: &[u8]) -> Outcome<'a> {
    if memchr::memchr(b'\n', line).is_some() { py.text(&line.replace("\n", "\0")) } else { py.text(line) }
}

pub fn to_python<'a>(py: Python<'a>, value: &Value, form: Form) -> Outcome<'a> {
    Copier { py, copies: FxHashMap::default() }.convert(value, form, 0)
}

struct Copier<'a> {
    py: Python<'a>,
    /// A container that occurs twice, or in itself, is copied once.
    copies: FxHashMap<usize, Object<'a>>,
}

impl<'a> Copier<'a> {
    fn convert(&mut self, value: &Value, form: Form, depth: usize) -> Outcome<'a> {
        let py = self.py;
        match (value, form) {
            (Value::Number(number), Form::Copied) => py.text(&Str::from(*number)),
            (Value::Number(number), _) => py.number(*number),
            (Value::Float(float), Form::Copied) => py.text(format!("{float:.6}").to_lowercase().as_bytes()),
            (Value::Float(float), _) => py.float(*float),
            (Value::Str(text), Form::Copied) => py.text(text),
            (Value::Str(text), Form::Plain) => line(py, text),
            (Value::Str(text), _) => py.bytes(text),
            (Value::Blob(blob), _) => py.bytes(&blob.bytes()),
            (Value::Bool(flag), _) => py.flag(*flag),
            (Value::List(_) | Value::Tuple(_) | Value::Dict(_) | Value::Func(_), Form::Handle) => {
                handle(py, value)
            }
            (Value::List(_) | Value::Tuple(_) | Value::Dict(_) | Value::Func(_), Form::Bound) => {
                let wrap = py.module(VALUES)?.attribute(c"wrap")?;
                wrap.call(&[py.number(value.type_number())?, handle(py, value)?])
            }
            (Value::List(_) | Value::Tuple(_) | Value::Dict(_), _) if depth <= MAX_NESTING => {
                self.copy(value, if form == Form::EachBound { Form::Bound } else { form }, depth + 1)
            }
            _ => py.none(),
        }
    }

    fn copy(&mut self, value: &Value, form: Form, depth: usize) -> Outcome<'a> {
        if let Some(known) = value.id().and_then(|id| self.copies.get(&id)) {
            return Ok(known.clone());
        }
        let py = self.py;
        let items = || value.as_sequence().map_or(Ok(Vec::new()), |items| items.copied_items());
        let items = items().map_err(|_| py.fail(c"E342: Out of memory!"))?;
        let copy = match value {
            Value::Tuple(_) => {
                let items = items.iter().map(|item| self.convert(item, form, depth));
                py.tuple(&items.collect::<Result<Vec<_>, _>>()?)?
            }
            Value::Dict(_) => py.dict()?,
            _ => py.list()?,
        };
        self.copies.extend(value.id().map(|id| (id, copy.clone())));
        match value {
            Value::List(_) => {
                items.iter().try_for_each(|item| copy.append(&self.convert(item, form, depth)?))?
            }
            Value::Dict(dict) => dict.entries().iter().try_for_each(|(key, item)| {
                copy.set_item(&py.text(key)?, &self.convert(item, form, depth)?)
            })?,
            _ => {}
        }
        Ok(copy)
    }
}

/// A string that has no NUL. The module raises the error for anything else.
pub fn text(py: Python, object: &Object) -> Result<Str, Raised> {
    if let Shape::Text(text) = object.shape()
        && memchr::memchr(0, text).is_none()
    {
        return Ok(text.into());
    }
    match py.module(VALUES)?.attribute(c"to_bytes")?.call(std::slice::from_ref(object))?.shape() {
        Shape::Text(text) => Ok(text.into()),
        _ => Err(py.fail(c"expected a string")),
    }
}

/// Takes what the module has prepared: scalars, tokens, and a flat list of those.
pub fn to_value(py: Python, object: &Object) -> Result<Value, Raised> {
    match object.shape() {
        Shape::List(items) => items.iter().map(|item| scalar(py, item.shape())).collect(),
        shape => scalar(py, shape),
    }
}

fn scalar(py: Python, shape: Shape) -> Result<Value, Raised> {
    Ok(match shape {
        Shape::None => Value::None,
        Shape::Number(number) => Value::Number(number),
        Shape::Float(float) => Value::Float(float),
        Shape::Text(text) if memchr::memchr(0, text).is_some() => text.replace("\0", "\n").into(),
        Shape::Text(text) => text.into(),
        Shape::Token(number) => {
            HANDLES.with_borrow(|handles| handles.held.get(&number).cloned()).unwrap_or(Value::None)
        }
        Shape::List(_) | Shape::Other => return Err(py.fail(c"the editor cannot take this value")),
    })
}
