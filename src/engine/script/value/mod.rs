//! Script values and their conversions.

mod collect;
mod compare;
mod copy;
mod dict;
mod funcref;
pub mod index;
mod list;
mod object;
pub mod operators;
mod range;
pub mod room;
mod show;
mod string;

use std::rc::Rc;

pub use collect::{collect_cycles, collect_if_due, watch_frame};
pub use compare::{Case, compare_text};
pub use dict::{Dict, Entry, Guard};
pub(crate) use dict::{dict, list};
pub use funcref::{Callee, Funcref};
pub use list::{Blob, List};
pub use object::Object;
pub use range::Numbers;
pub use show::{Describe, Style};
pub use string::Str;

use super::class::{Class, ClassKind};
use super::number::{format_float, parse_number};
use super::types::Alias;
use crate::base::error::{Error, Result, bail, err};

/// How deep lists and dictionaries may nest when they are shown, copied or locked.
pub const MAX_NESTING: usize = 100;

#[derive(Clone)]
pub enum Value {
    Number(i64),
    Float(f64),
    Str(Str),
    List(List),
    /// Its items never change.
    Tuple(List),
    Dict(Dict),
    Blob(Blob),
    Func(Funcref),
    /// `v:true` and `v:false`.
    Bool(bool),
    /// `v:null`.
    Null,
    /// `v:none`.
    None,
    Job(Handle),
    Channel(Handle),
    /// `None` in `null_object`.
    Object(Option<Object>),
    /// What the name of a class, an interface or an enum stands for. `None` in `null_class`.
    Class(Option<Rc<Class>>),
    Alias(Rc<Alias>),
    /// What a `:def` function without a return type gives.
    Void,
    /// What `test_unknown()` gives, and nothing can use.
    Unknown,
}

/// Whether a list, dictionary or blob can grow, shrink or change.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Lock {
    #[default]
    Open,
    Locked,
    /// Locked for good, like `a:000`.
    Fixed,
}

impl Lock {
    /// Fails unless the value, which messages call `name`, may change.
    pub fn check(self, name: impl std::fmt::Display) -> Result<()> {
        match self {
            Lock::Open => Ok(()),
            Lock::Locked => Err(err!(741, "Value is locked: {name}")),
            Lock::Fixed => Err(err!(742, "Cannot change value of {name}")),
        }
    }
}

/// A job or a channel, as far as values know it.
pub trait Resource: std::any::Any {
    /// Such as `process 12 run` or `channel 0 open`.
    fn describe(&self) -> String;
    /// Whether it runs or is open, which is what makes it not `empty()`.
    fn is_active(&self) -> bool;
}

/// A job or channel, or `None` in `null_job` and `null_channel`.
pub type Handle = Option<Rc<dyn Resource>>;

impl Default for Value {
    #[inline]
    fn default() -> Value {
        Value::Number(0)
    }
}

impl Value {
    /// The result of `type()`.
    pub fn type_number(&self) -> i64 {
        match self {
            Value::Number(_) => 0,
            Value::Str(_) => 1,
            Value::Func(_) => 2,
            Value::List(_) => 3,
            Value::Dict(_) => 4,
            Value::Float(_) => 5,
            Value::Bool(_) => 6,
            Value::Null | Value::None => 7,
            Value::Job(_) => 8,
            Value::Channel(_) => 9,
            Value::Blob(_) => 10,
            Value::Class(Some(class)) if class.kind == ClassKind::Enum => 15,
            Value::Object(Some(object)) if object.is_enum_value() => 16,
            Value::Class(_) => 12,
            Value::Object(_) => 13,
            Value::Alias(_) => 14,
            Value::Tuple(_) => 17,
            Value::Void | Value::Unknown => -1,
        }
    }

    /// Whether it can hold other values.
    #[inline]
    pub fn is_container(&self) -> bool {
        matches!(
            self,
            Value::List(_) | Value::Tuple(_) | Value::Dict(_) | Value::Func(_) | Value::Object(Some(_))
        )
    }

    /// Fails for the name of a type, which cannot be kept, passed or computed with.
    #[inline]
    pub fn check_is_value(&self) -> Result {
        if matches!(self, Value::Class(_) | Value::Alias(_)) { Err(self.not_a_value()) } else { Ok(()) }
    }

    #[cold]
    fn not_a_value(&self) -> Error {
        match self {
            Value::Class(class) => Class::not_a_value(class.as_deref()),
            Value::Alias(alias) => err!(1403, "Type alias \"{}\" cannot be used as a value", alias.name),
            _ => err!(1031, "Cannot use void value"),
        }
    }

    /// What tells a container, an object, a job or a channel from all others while it lives.
    pub fn id(&self) -> Option<usize> {
        match self {
            _ if self.is_null() => None,
            Value::List(list) | Value::Tuple(list) => Some(list.id()),
            Value::Dict(dict) => Some(dict.id()),
            Value::Blob(blob) => Some(Rc::as_ptr(&blob.0).addr()),
            Value::Object(object) => object.as_ref().map(Object::id),
            Value::Job(handle) | Value::Channel(handle) => handle.as_ref().map(|it| Rc::as_ptr(it).addr()),
            _ => None,
        }
    }

    /// The items of a list or a tuple.
    pub fn as_sequence(&self) -> Option<&List> {
        if let Value::List(items) | Value::Tuple(items) = self { Some(items) } else { None }
    }

    /// A new list or tuple, whichever this is.
    pub fn of_its_kind(&self, items: impl Into<List>) -> Value {
        if matches!(self, Value::Tuple(_)) { Value::Tuple(items.into()) } else { Value::List(items.into()) }
    }

    /// As a Number, by the rules of legacy script: a String gives its leading digits.
    pub fn to_number(&self) -> Result<i64> {
        match self {
            Value::Number(number) => Ok(*number),
            Value::Str(text) => Ok(parse_number(text).0),
            Value::Bool(truth) => Ok(i64::from(*truth)),
            Value::Null | Value::None => Ok(0),
            Value::Float(_) => bail!(805, "Using a Float as a Number"),
            Value::List(_) => bail!(745, "Using a List as a Number"),
            Value::Dict(_) => bail!(728, "Using a Dictionary as a Number"),
            Value::Blob(_) => bail!(974, "Using a Blob as a Number"),
            Value::Func(_) => bail!(703, "Using a Funcref as a Number"),
            Value::Job(_) => bail!(910, "Using a Job as a Number"),
            Value::Channel(_) => bail!(913, "Using a Channel as a Number"),
            Value::Tuple(_) => bail!(1520, "Using a Tuple as a Number"),
            Value::Object(Some(object)) if object.is_enum_value() => {
                bail!(1424, "Using an Enum \"{}\" as a Number", object.class().name)
            }
            Value::Object(_) => bail!(1320, "Using an Object as a Number"),
            Value::Unknown => Err(unknown_type()),
            Value::Void | Value::Class(_) | Value::Alias(_) => Err(self.not_a_value()),
        }
    }

    /// As a condition of legacy script.
    pub fn to_bool(&self) -> Result<bool> {
        Ok(self.to_number()? != 0)
    }

    /// A Number or a Float, as a float.
    pub fn to_float(&self) -> Result<f64> {
        match self {
            Value::Number(number) => Ok(*number as f64),
            Value::Float(float) => Ok(*float),
            Value::Func(_) => bail!(891, "Using a Funcref as a Float"),
            Value::Str(_) => bail!(892, "Using a String as a Float"),
            Value::List(_) => bail!(893, "Using a List as a Float"),
            Value::Dict(_) => bail!(894, "Using a Dictionary as a Float"),
            Value::Bool(_) => bail!(362, "Using a boolean value as a Float"),
            Value::Null | Value::None => bail!(907, "Using a special value as a Float"),
            Value::Job(_) => bail!(911, "Using a Job as a Float"),
            Value::Channel(_) => bail!(914, "Using a Channel as a Float"),
            Value::Blob(_) => bail!(975, "Using a Blob as a Float"),
            Value::Tuple(_) => bail!(1521, "Using a Tuple as a Float"),
            Value::Object(_) => bail!(1322, "Using an Object as a Float"),
            Value::Unknown => Err(unknown_type()),
            Value::Void | Value::Class(_) | Value::Alias(_) => Err(self.not_a_value()),
        }
    }

    /// As a String, by the rules of legacy script.
    #[inline]
    pub fn to_str(&self) -> Result<Str> {
        if let Value::Str(text) = self { Ok(text.clone()) } else { self.converted_to_str() }
    }

    fn converted_to_str(&self) -> Result<Str> {
        Ok(match self {
            Value::Str(text) => text.clone(),
            Value::Number(number) => Str::from(*number),
            Value::Float(float) => format_float(*float).into(),
            Value::Bool(true) => "v:true".into(),
            Value::Bool(false) => "v:false".into(),
            Value::Null => "v:null".into(),
            Value::None => "v:none".into(),
            Value::Job(Some(resource)) | Value::Channel(Some(resource)) => resource.describe().into(),
            Value::Job(None) => "no process".into(),
            Value::Channel(None) => "channel fail".into(),
            Value::Func(_) => bail!(729, "Using a Funcref as a String"),
            Value::List(_) => bail!(730, "Using a List as a String"),
            Value::Dict(_) => bail!(731, "Using a Dictionary as a String"),
            Value::Blob(_) => bail!(976, "Using a Blob as a String"),
            Value::Tuple(_) => bail!(1522, "Using a Tuple as a String"),
            Value::Object(Some(object)) if object.is_enum_value() => {
                bail!(1425, "Using an Enum \"{}\" as a String", object.class().name)
            }
            Value::Object(_) => bail!(1324, "Using an Object as a String"),
            Value::Unknown => bail!(908, "Using an invalid value as a String: unknown"),
            Value::Void | Value::Class(_) | Value::Alias(_) => return Err(self.not_a_value()),
        })
    }

    pub fn as_list(&self) -> Result<&List> {
        match self {
            Value::List(list) => Ok(list),
            _ => Err(err!(714, "List required")),
        }
    }

    pub fn as_dict(&self) -> Result<&Dict> {
        match self {
            Value::Dict(dict) => Ok(dict),
            _ => Err(err!(715, "Dictionary required")),
        }
    }

    /// The opposite of `empty()`, which is also what `!` and `??` test.
    pub fn is_truthy(&self) -> bool {
        match self {
            Value::Number(number) => *number != 0,
            Value::Float(float) => *float != 0.0,
            Value::Str(text) => !text.is_empty(),
            Value::List(list) | Value::Tuple(list) => !list.is_empty(),
            Value::Dict(dict) => !dict.is_empty(),
            Value::Blob(blob) => !blob.is_empty(),
            Value::Func(func) => !func.is_null(),
            Value::Bool(truth) => *truth,
            Value::Job(handle) | Value::Channel(handle) => handle.as_ref().is_some_and(|r| r.is_active()),
            Value::Object(_) | Value::Class(_) | Value::Alias(_) => !self.is_null(),
            Value::Null | Value::None | Value::Void | Value::Unknown => false,
        }
    }

    /// Whether it equals `null`.
    pub fn is_null(&self) -> bool {
        match self {
            Value::Str(text) => text.is_null(),
            Value::List(list) | Value::Tuple(list) => list.is_null(),
            Value::Dict(dict) => dict.is_null(),
            Value::Blob(blob) => blob.is_null(),
            Value::Func(func) => func.is_null(),
            Value::Job(handle) | Value::Channel(handle) => handle.is_none(),
            Value::Null | Value::Object(None) | Value::Class(None) => true,
            _ => false,
        }
    }

    /// The lock of a list, dictionary or blob.
    pub fn lock(&self) -> Lock {
        match self {
            Value::List(list) | Value::Tuple(list) => list.lock(),
            Value::Dict(dict) => dict.lock(),
            Value::Blob(blob) => blob.lock(),
            _ => Lock::Open,
        }
    }
}

macro_rules! from {
    ($($source:ty => |$name:ident| $value:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($name: $source) -> Value {
                $value
            }
        }
    )*};
}

// A `bool` becomes 0 or 1, as most builtins answer. `Value::Bool` is `v:true` or `v:false`.
from! {
    () => |_unit| Value::Number(0);
    bool => |truth| Value::Number(truth.into());
    i64 => |number| Value::Number(number);
    i32 => |number| Value::Number(number.into());
    u32 => |number| Value::Number(number.into());
    u64 => |number| Value::Number(number as i64);
    usize => |number| Value::Number(number as i64);
    isize => |number| Value::Number(number as i64);
    f64 => |float| Value::Float(float);
    Str => |text| Value::Str(text);
    &Str => |text| Value::Str(text.clone());
    &str => |text| Value::Str(text.into());
    String => |text| Value::Str(text.into());
    &String => |text| Value::Str(text.into());
    &[u8] => |text| Value::Str(text.into());
    Vec<u8> => |text| Value::Str(text.into());
    &Vec<u8> => |text| Value::Str(text.into());
    std::borrow::Cow<'_, [u8]> => |text| Value::Str(text.into());
    List => |list| Value::List(list);
    Vec<Value> => |items| Value::List(items.into());
    Dict => |dict| Value::Dict(dict);
    Blob => |blob| Value::Blob(blob);
    Object => |object| Value::Object(Some(object));
    Funcref => |func| Value::Func(func);
    &Value => |value| value.clone();
}

/// Collects into a List.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Value {
        Value::List(items.into_iter().collect())
    }
}

impl Value {
    /// How many values share this one, if it is of a kind that is shared.
    pub fn holders(&self) -> Option<usize> {
        match self {
            Value::List(list) | Value::Tuple(list) => Some(Rc::strong_count(&list.0)),
            Value::Dict(dict) => Some(Rc::strong_count(&dict.0)),
            Value::Blob(blob) => Some(Rc::strong_count(&blob.0)),
            Value::Job(Some(handle)) | Value::Channel(Some(handle)) => Some(Rc::strong_count(handle)),
            Value::Class(Some(class)) => Some(Rc::strong_count(class)),
            Value::Alias(alias) => Some(Rc::strong_count(alias)),
            _ => None,
        }
    }
}

pub fn unknown_type() -> Error {
    err!(340, "Internal error: a value has no type")
}
