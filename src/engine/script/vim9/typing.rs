//! What types have to do with values: the type of one, and whether one is of a type.

use super::types::{Fit, Shape, Type};
use crate::base::error::{Result, err};
use crate::engine::script::ast::Role;
use crate::engine::script::{Blob, Dict, Funcref, List, Str, Value};

/// How deep into lists and dictionaries types are followed.
const DEEPEST: usize = 30;

impl Type {
    /// What a variable of this type holds before it is assigned to.
    #[inline]
    pub fn zero(&self) -> Value {
        match self {
            Type::Bool => Value::Bool(false),
            Type::Float => Value::Float(0.0),
            Type::String => Str::NULL.into(),
            Type::Blob => Blob::default().into(),
            Type::Job => Value::Job(None),
            Type::Channel => Value::Channel(None),
            Type::List(_) => self.imposed(List::new().into()),
            Type::Dict(_) => self.imposed(Dict::new().into()),
            Type::Tuple(_) => self.imposed(Value::Tuple(List::new())),
            Type::Func(_) => Funcref::default().into(),
            Type::Object(_) => Value::Object(None),
            _ => Value::Number(0),
        }
    }

    pub fn of(value: &Value) -> Type {
        Type::within(value, &mut Vec::new())
    }

    fn within(value: &Value, path: &mut Vec<usize>) -> Type {
        let mut member = |id: usize, declared: Option<Type>, items: &dyn Fn() -> Vec<Value>| match declared {
            Some(member) => member,
            None if path.len() > DEEPEST || path.contains(&id) => Type::Any,
            None => {
                path.push(id);
                let member =
                    items().iter().fold(Type::Unknown, |all, item| all.common(&Type::within(item, path)));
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
            Value::Unknown => Type::Any,
            Value::Object(object) => Type::Object(object.as_ref().map(|object| object.class().clone())),
            Value::Class(class) => Type::Class(class.clone()),
            Value::Alias(alias) => Type::Alias(alias.clone()),
            Value::Tuple(tuple) => Type::of_tuple(tuple, path),
            Value::List(list) if list.numbers().is_some() => Type::list(Type::Number),
            Value::List(list) => Type::list(member(list.id(), list.member_type(), &|| list.to_vec())),
            Value::Dict(dict) => Type::dict(member(dict.id(), dict.member_type(), &|| dict.values())),
            Value::Func(func) => func.signature().map_or_else(|| Type::func(Type::Unknown), Type::Func),
        }
    }

    fn of_tuple(tuple: &List, path: &mut Vec<usize>) -> Type {
        match tuple.member_type() {
            Some(declared) => declared,
            None if path.len() > DEEPEST || path.contains(&tuple.id()) => Type::tuple(Shape::of(Vec::new())),
            None => {
                path.push(tuple.id());
                let items = tuple.items().iter().map(|item| Type::within(item, path)).collect();
                path.pop();
                Type::tuple(Shape::of(items))
            }
        }
    }

    /// Whether a value is of this type with no conversion.
    #[inline]
    pub fn takes_as_it_is(&self, value: &Value) -> bool {
        match (self, value) {
            (Type::Number, Value::Number(_))
            | (Type::String, Value::Str(_))
            | (Type::Bool, Value::Bool(_)) => true,
            (Type::Bool, _) | (_, Value::Void | Value::Class(_) | Value::Alias(_)) => false,
            _ => self.admits(value),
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
            | (Type::String, Value::Str(_))
            | (Type::Float, Value::Float(_))
            | (Type::Object(None), Value::Object(_))
            | (Type::Object(_), Value::Object(None)) => true,
            (Type::Object(Some(wanted)), Value::Object(Some(object))) => object.class().is_a(wanted),
            (Type::Tuple(wanted), Value::Tuple(tuple)) => {
                let fits = |(at, item)| wanted.at(at).is_some_and(|wanted| member_fits(wanted, item));
                tuple.is_empty()
                    || tuple.len() >= wanted.items.len() && tuple.items().iter().enumerate().all(fits)
            }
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
            Value::Class(_) | Value::Alias(_) => value.check_is_value(),
            _ if self.admits(value) => Ok(()),
            // What is wrong with a `list<any>` is in its items, and a copy has the type of those.
            _ if matches!(Type::of(value).parts()[..], [Type::Any]) => {
                Err(self.mismatch(&Type::of(&value.copy()?), role))
            }
            _ => Err(self.mismatch(&Type::of(value), role)),
        }
    }

    /// Whether its values keep it, to check what is put in them later.
    pub fn marks_values(&self) -> bool {
        matches!(self, Type::List(_) | Type::Dict(_) | Type::Tuple(_))
    }

    /// A value that this type admits, as a variable of this type holds it: 1 becomes `true`, and a
    /// list or dictionary takes only items of the member type from now on.
    pub fn imposed(&self, value: Value) -> Value {
        match (self, &value) {
            (Type::Bool, Value::Number(number)) => return Value::Bool(*number != 0),
            (Type::List(member), Value::List(list))
                if **member != Type::Unknown
                    && !list.is_null()
                    && list.member_type().as_ref() != Some(member) =>
            {
                list.set_member_type(Some(member.declared()));
                if member.marks_values() {
                    list.to_vec().into_iter().for_each(|item| drop(member.imposed(item)));
                }
            }
            (Type::Dict(member), Value::Dict(dict))
                if **member != Type::Unknown
                    && !dict.is_null()
                    && !dict.is_scope()
                    && dict.member_type().as_ref() != Some(member) =>
            {
                dict.set_member_type(Some(member.declared()));
                if member.marks_values() {
                    dict.values().into_iter().for_each(|item| drop(member.imposed(item)));
                }
            }
            (Type::Tuple(shape), Value::Tuple(tuple))
                if !tuple.is_null()
                    && shape.rest != Some(Type::Unknown)
                    && tuple.member_type().as_ref() != Some(self) =>
            {
                tuple.set_member_type(Some(self.clone()));
                for (at, item) in tuple.to_vec().into_iter().enumerate() {
                    drop(shape.at(at).map(|ty| ty.imposed(item)));
                }
            }
            _ => {}
        }
        value
    }
}
