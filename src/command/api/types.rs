//! The types of the API, and reading them from script values.

use super::invalid;
use crate::base::error::{Result, err};
use crate::base::id::{BufferId, TabId, WindowId};
use crate::editor::Editor;
use crate::engine::script::{Blob, Dict, Funcref, Str, Value};

pub trait Wire: Sized {
    /// Its name in the metadata.
    const TYPE: &'static str;
    /// That of an array of it.
    const ARRAY: &'static str = "Array";

    /// `None` for a value of another type.
    fn read(value: &Value) -> Option<Self>;

    fn into_value(self) -> Value;

    /// A handle has to name something, and 0 is the current one.
    fn resolve(self, _: &Editor) -> Result<Self> {
        Ok(self)
    }
}

pub fn argument<T: Wire>(ed: &Editor, method: &str, given: Option<(usize, &Value)>) -> Result<T> {
    let (number, value) = given.unwrap_or((0, &Value::Void));
    let wrong = || err!(0, "Wrong type for argument {number} when calling {method}, expecting {}", T::TYPE);
    T::read(value).ok_or_else(wrong)?.resolve(ed)
}

/// An entry of a dictionary of options. Nil counts as none.
pub fn field<T: Wire>(ed: &Editor, options: &Dict, key: &str) -> Result<Option<T>> {
    let read =
        |value: Value| T::read(&value).ok_or_else(|| invalid(format!("{key} is not of type {}", T::TYPE)));
    options
        .get(key)
        .filter(|value| !matches!(value, Value::Null))
        .map(|value| read(value)?.resolve(ed))
        .transpose()
}

macro_rules! plain {
    ($($kind:ty: $name:literal, $into:expr, { $($pattern:pat $(if $guard:expr)? => $read:expr),* })*) => {$(
        impl Wire for $kind {
            const TYPE: &'static str = $name;
            const ARRAY: &'static str = concat!("ArrayOf(", $name, ")");

            fn read(value: &Value) -> Option<Self> {
                match value { $($pattern $(if $guard)? => Some($read),)* _ => None }
            }

            fn into_value(self) -> Value {
                $into(self)
            }
        }
    )*};
}

plain! {
    (): "void", |()| Value::Null, { Value::Null => () }
    bool: "Boolean", Value::Bool, { Value::Bool(flag) => *flag, Value::Number(number @ 0..) => *number != 0 }
    i64: "Integer", Value::Number, { Value::Number(number) => *number }
    f64: "Float", Value::Float, { Value::Float(float) => *float, Value::Number(number) => *number as f64 }
    Str: "String", Value::Str, { Value::Str(text) => text.clone(), Value::Blob(blob) => blob.to_vec().into() }
    Funcref: "LuaRef", Value::Func, { Value::Func(function) => function.clone() }
    // Some languages cannot tell an empty dictionary from an empty list.
    Dict: "Dictionary", Value::Dict, { Value::Dict(fields) => fields.clone(), Value::List(items) if items.is_empty() => Dict::new() }
}

impl Wire for Value {
    const TYPE: &'static str = "Object";

    fn read(value: &Value) -> Option<Value> {
        Some(value.clone())
    }

    fn into_value(self) -> Value {
        if matches!(self, Value::Void) { Value::Null } else { self }
    }
}

impl<T: Wire> Wire for Vec<T> {
    const TYPE: &'static str = T::ARRAY;

    fn read(value: &Value) -> Option<Vec<T>> {
        value.as_list().ok()?.items().iter().map(T::read).collect()
    }

    fn into_value(self) -> Value {
        self.into_iter().map(T::into_value).collect()
    }
}

/// Strings, or a blob with a newline after each.
pub enum Lines {
    Listed(Vec<Str>),
    Joined(Blob),
}

impl Wire for Lines {
    const TYPE: &'static str = Str::ARRAY;

    fn read(value: &Value) -> Option<Lines> {
        match value {
            Value::Blob(text) => Some(Lines::Joined(text.clone())),
            _ => Vec::read(value).map(Lines::Listed),
        }
    }

    fn into_value(self) -> Value {
        match self {
            Lines::Listed(lines) => lines.into_value(),
            Lines::Joined(text) => Value::Blob(text),
        }
    }
}

/// A row and a column.
impl Wire for [i64; 2] {
    const TYPE: &'static str = "ArrayOf(Integer, 2)";

    fn read(value: &Value) -> Option<[i64; 2]> {
        Vec::read(value)?.try_into().ok()
    }

    fn into_value(self) -> Value {
        self.into_iter().collect()
    }
}

macro_rules! handles {
    ($($id:ident: $name:literal, $current:expr, $exists:expr;)*) => {$(
        impl Wire for $id {
            const TYPE: &'static str = $name;
            const ARRAY: &'static str = concat!("ArrayOf(", $name, ")");

            fn read(value: &Value) -> Option<$id> {
                i64::read(value).map(|number| $id(number as usize))
            }

            fn into_value(self) -> Value {
                self.0.into()
            }

            fn resolve(self, ed: &Editor) -> Result<$id> {
                let (current, exists): (fn(&Editor) -> $id, fn(&Editor, $id) -> bool) = ($current, $exists);
                match self.0 {
                    0 => Ok(current(ed)),
                    _ if exists(ed, self) => Ok(self),
                    number => Err(invalid(format!("Invalid {} id: {}", $name.to_lowercase(), number as i64))),
                }
            }
        }
    )*};
}

handles! {
    BufferId: "Buffer", |ed| ed.window().buffer, |ed, id| ed.buffers.get(id).is_some();
    WindowId: "Window", |ed| ed.current, |ed, id| ed.home_tab(id).is_some() || id == ed.current;
    TabId: "Tabpage", |ed| ed.tab().id, |ed, id| ed.tabs.iter().any(|tab| tab.id == id);
}

/// A handle that may name nothing.
pub struct Unchecked<T>(pub T);

impl<T: Wire> Wire for Unchecked<T> {
    const TYPE: &'static str = T::TYPE;

    fn read(value: &Value) -> Option<Self> {
        T::read(value).map(Unchecked)
    }

    fn into_value(self) -> Value {
        self.0.into_value()
    }
}
