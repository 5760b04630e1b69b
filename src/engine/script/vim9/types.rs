//! The types of Vim9 script.

use std::fmt;
use std::rc::Rc;

use crate::base::error::{Error, Result, err};
use crate::engine::script::ast::Role;
use crate::engine::script::{Funcref, Value};

#[derive(Clone, PartialEq, Debug, Default)]
pub enum Type {
    #[default]
    Any,
    /// The items of an empty list or dictionary.
    Unknown,
    Void,
    /// `null`
    Special,
    /// `v:none`
    Nothing,
    Bool,
    Number,
    /// A number that is known to be 0 or 1, and so may stand for a bool.
    Flag,
    Float,
    String,
    Blob,
    Job,
    Channel,
    List(Rc<Type>),
    Dict(Rc<Type>),
    Func(Rc<Signature>),
}

#[derive(Clone, PartialEq, Debug)]
pub struct Signature {
    /// `None` when any arguments will do. With `variadic` the last one is a list type.
    pub params: Option<Vec<Type>>,
    pub required: usize,
    pub variadic: bool,
    pub result: Type,
}

/// Whether a value of one type can stand where another is wanted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// It depends on the value.
    Maybe,
    Yes,
}

/// How deep into lists and dictionaries types are followed.
const DEEPEST: usize = 30;

impl Type {
    pub fn list(member: Type) -> Type {
        Type::List(Rc::new(member))
    }

    pub fn dict(member: Type) -> Type {
        Type::Dict(Rc::new(member))
    }

    /// A function of which only the result is known.
    pub fn func(result: Type) -> Type {
        Type::Func(Rc::new(Signature { params: None, required: 0, variadic: false, result }))
    }

    /// The name without what is in brackets.
    pub fn kind(&self) -> String {
        self.to_string().split(['<', '(']).next().unwrap_or_default().into()
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Type::Any | Type::Unknown)
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Type::Number | Type::Flag)
    }

    /// The type of an item of a list or dictionary.
    pub fn member(&self) -> Type {
        match self {
            Type::List(member) | Type::Dict(member) if **member != Type::Unknown => (**member).clone(),
            _ => Type::Any,
        }
    }

    /// The type that a variable gets from a first value of this type.
    pub fn declared(&self) -> Type {
        match self {
            Type::Unknown => Type::Any,
            Type::Flag => Type::Number,
            Type::List(member) => Type::list(member.declared()),
            Type::Dict(member) => Type::dict(member.declared()),
            other => other.clone(),
        }
    }

    /// What a variable of this type holds before it is assigned to.
    pub fn zero(&self) -> Value {
        match self {
            Type::Bool => Value::Bool(false),
            Type::Float => Value::Float(0.0),
            Type::String => crate::engine::script::Str::NULL.into(),
            Type::Blob => crate::engine::script::Blob::default().into(),
            Type::Job => Value::Job(None),
            Type::Channel => Value::Channel(None),
            Type::List(_) => self.imposed(crate::engine::script::List::new().into()),
            Type::Dict(_) => self.imposed(crate::engine::script::Dict::new().into()),
            Type::Func(_) => Funcref::default().into(),
            _ => Value::Number(0),
        }
    }

    pub fn of(value: &Value) -> Type {
        Type::within(value, &mut Vec::new())
    }

    fn within(value: &Value, path: &mut Vec<usize>) -> Type {
        let mut member = |id: usize, declared: Option<Type>, items: &dyn Fn() -> Vec<Value>| match declared {
            Some(member) if member != Type::Any => member,
            _ if path.len() > DEEPEST || path.contains(&id) => Type::Any,
            _ => {
                path.push(id);
                let start = declared.filter(|_| !value.is_truthy()).unwrap_or(Type::Unknown);
                let member = items().iter().fold(start, |all, item| all.common(&Type::within(item, path)));
                path.pop();
                member
            }
        };
        match value {
            Value::Number(_) => Type::Number,
            Value::Float(_) => Type::Float,
            Value::Str(_) => Type::String,
            Value::Blob(_) => Type::Blob,
            Value::Bool(_) => Type::Bool,
            Value::Null => Type::Special,
            Value::None => Type::Nothing,
            Value::Job(_) => Type::Job,
            Value::Channel(_) => Type::Channel,
            Value::Void => Type::Void,
            Value::List(list) if list.numbers().is_some() => Type::list(Type::Number),
            Value::List(list) => Type::list(member(list.id(), list.member_type(), &|| list.to_vec())),
            Value::Dict(dict) => Type::dict(member(dict.id(), dict.member_type(), &|| dict.values())),
            Value::Func(func) => func.signature().map_or_else(|| Type::func(Type::Unknown), Type::Func),
        }
    }

    /// The narrowest type that covers both.
    pub fn common(&self, other: &Type) -> Type {
        match (self, other) {
            (Type::Unknown, known) | (known, Type::Unknown) => known.clone(),
            (a, b) if a == b => a.clone(),
            (a, b) if a.is_number() && b.is_number() => Type::Number,
            (Type::List(a), Type::List(b)) => Type::list(a.common(b)),
            (Type::Dict(a), Type::Dict(b)) => Type::dict(a.common(b)),
            (Type::Func(a), Type::Func(b)) => {
                let pairs = a.params.as_ref().zip(b.params.as_ref()).filter(|(a, b)| a.len() == b.len());
                Type::Func(Rc::new(Signature {
                    params: pairs.map(|(a, b)| a.iter().zip(b).map(|(a, b)| a.common(b)).collect()),
                    required: a.required.min(b.required),
                    variadic: a.variadic && b.variadic,
                    result: a.result.common(&b.result),
                }))
            }
            _ => Type::Any,
        }
    }

    pub fn fit(&self, actual: &Type) -> Fit {
        match (self, actual) {
            (Type::Any | Type::Unknown, _)
            | (Type::Bool | Type::Number, Type::Flag)
            | (Type::Special | Type::Nothing, Type::Special | Type::Nothing) => Fit::Yes,
            (_, Type::Any | Type::Unknown) => Fit::Maybe,
            (Type::List(_), Type::List(member)) | (Type::Dict(_), Type::Dict(member))
                if **member == Type::Unknown =>
            {
                Fit::Yes
            }
            (Type::List(wanted), Type::List(member)) | (Type::Dict(wanted), Type::Dict(member)) => {
                match **member {
                    Type::Flag => wanted.fit(&Type::Number),
                    _ => wanted.fit(member),
                }
            }
            (Type::Func(wanted), Type::Func(actual)) => wanted.fit(actual),
            _ if self == actual => Fit::Yes,
            _ => Fit::No,
        }
    }

    pub fn admits(&self, value: &Value) -> bool {
        let holds = |wanted: &Type, declared: Option<Type>| match declared {
            _ if wanted.is_open() => Some(true),
            Some(member) if wanted.fit(&member) != Fit::Maybe => Some(wanted.fit(&member) == Fit::Yes),
            _ => None,
        };
        let member_fits = |wanted: &Type, item: &Value| {
            wanted.admits(item) && (*wanted != Type::Bool || matches!(item, Value::Bool(_)))
        };
        match (self, value) {
            (Type::Any | Type::Unknown, _)
            | (Type::Number | Type::Flag, Value::Number(_))
            | (Type::Bool, Value::Bool(_) | Value::Number(0 | 1))
            | (Type::String, Value::Str(_)) => true,
            (Type::List(wanted), Value::List(list)) if list.numbers().is_some() => {
                wanted.fit(&Type::Number) != Fit::No
            }
            (Type::List(wanted), Value::List(list)) => holds(wanted, list.member_type())
                .unwrap_or_else(|| list.items().iter().all(|item| member_fits(wanted, item))),
            (Type::Dict(wanted), Value::Dict(dict)) => holds(wanted, dict.member_type())
                .unwrap_or_else(|| dict.values().iter().all(|item| member_fits(wanted, item))),
            _ => self.fit(&Type::of(value)) != Fit::No,
        }
    }

    #[inline]
    pub fn check(&self, value: &Value, role: Role) -> Result {
        match value {
            Value::Number(_) if matches!(self, Type::Number | Type::Any) => Ok(()),
            Value::Str(_) if matches!(self, Type::String | Type::Any) => Ok(()),
            Value::Void if *self != Type::Void => Err(err!(1031, "Cannot use void value")),
            _ if self.admits(value) => Ok(()),
            _ => Err(self.mismatch(&Type::of(value), role)),
        }
    }

    pub fn mismatch(&self, actual: &Type, role: Role) -> Error {
        match role {
            Role::Value => err!(1012, "Type mismatch; expected {self} but got {actual}"),
            Role::Argument(at) => {
                err!(1013, "Argument {at}: type mismatch, expected {self} but got {actual}")
            }
            Role::Variable(at) => {
                err!(1163, "Variable {at}: type mismatch, expected {self} but got {actual}")
            }
        }
    }

    /// A value that this type admits, as a variable of this type holds it: 1 becomes `true`, and a
    /// list or dictionary takes only items of the member type from now on.
    pub fn imposed(&self, value: Value) -> Value {
        match (self, &value) {
            (Type::Bool, Value::Number(number)) => return Value::Bool(*number != 0),
            (Type::List(member), Value::List(list))
                if !member.is_open() && !list.is_null() && list.member_type().as_ref() != Some(member) =>
            {
                list.set_member_type(Some(member.declared()));
                if matches!(**member, Type::List(_) | Type::Dict(_)) {
                    list.to_vec().into_iter().for_each(|item| drop(member.imposed(item)));
                }
            }
            (Type::Dict(member), Value::Dict(dict))
                if !member.is_open() && !dict.is_null() && dict.member_type().as_ref() != Some(member) =>
            {
                dict.set_member_type(Some(member.declared()));
                dict.values().into_iter().for_each(|item| drop(member.imposed(item)));
            }
            _ => {}
        }
        value
    }
}

impl Signature {
    /// The type of the argument at `index`, if there may be one.
    pub fn param(&self, index: usize) -> Option<Type> {
        match &self.params {
            None => Some(Type::Any),
            Some(params) if self.variadic && index + 1 >= params.len() => params.last().map(Type::member),
            Some(params) => params.get(index).cloned(),
        }
    }

    /// What is left when a partial has bound the first `count` arguments.
    pub fn after(&self, count: usize) -> Signature {
        let rest = |params: &Vec<Type>| {
            params[count.min(params.len().saturating_sub(self.variadic.into()))..].to_vec()
        };
        Signature {
            params: self.params.as_ref().map(rest),
            required: self.required.saturating_sub(count),
            ..self.clone()
        }
    }

    fn fit(&self, actual: &Signature) -> Fit {
        let result = match (&self.result, &actual.result) {
            (Type::Void, Type::Any) => Fit::Maybe,
            (Type::Any, Type::Void) => Fit::No,
            (wanted, actual) => wanted.fit(actual),
        };
        let (Some(wanted), Some(params)) = (&self.params, &actual.params) else { return result };
        let takes_them = params.len() >= self.required && actual.required <= wanted.len();
        let agree = wanted.iter().zip(params).all(|(wanted, param)| wanted.fit(param) != Fit::No);
        if takes_them && agree { result } else { Fit::No }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Type::Any => "any",
            Type::Unknown => "unknown",
            Type::Void => "void",
            Type::Special | Type::Nothing => "special",
            Type::Bool => "bool",
            Type::Number | Type::Flag => "number",
            Type::Float => "float",
            Type::String => "string",
            Type::Blob => "blob",
            Type::Job => "job",
            Type::Channel => "channel",
            Type::List(member) => return write!(f, "list<{member}>"),
            Type::Dict(member) => return write!(f, "dict<{member}>"),
            Type::Func(signature) => return signature.fmt(f),
        })
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("func(")?;
        match &self.params {
            None => f.write_str("...")?,
            Some(params) => {
                for (at, param) in params.iter().enumerate() {
                    let is_rest = self.variadic && at + 1 == params.len();
                    let mark = if is_rest {
                        "..."
                    } else if at >= self.required {
                        "?"
                    } else {
                        ""
                    };
                    write!(f, "{}{mark}{param}", if at > 0 { ", " } else { "" })?;
                }
            }
        }
        if self.result == Type::Void { f.write_str(")") } else { write!(f, "): {}", self.result) }
    }
}
