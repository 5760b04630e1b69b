//! The types of Vim9 script.

use std::fmt;
use std::rc::Rc;

use super::class::{Class, ClassKind};
pub use super::shape::Shape;
use crate::base::error::{Error, Result, err};
use crate::engine::script::Str;
use crate::engine::script::ast::Role;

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
    Tuple(Rc<Shape>),
    /// An object of this class, or of any.
    Object(Option<Rc<Class>>),
    /// The types of the names of types, which are no values.
    Class(Option<Rc<Class>>),
    Alias(Rc<Alias>),
    /// A class, an alias or a type variable as it is written, before it is looked up.
    Named(Rc<Str>),
}

/// What `:type` defines.
#[derive(PartialEq, Debug)]
pub struct Alias {
    pub name: Str,
    pub ty: Type,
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

impl Type {
    pub fn list(member: Type) -> Type {
        Type::List(Rc::new(member))
    }

    pub fn dict(member: Type) -> Type {
        Type::Dict(Rc::new(member))
    }

    pub fn tuple(shape: Shape) -> Type {
        Type::Tuple(Rc::new(shape))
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

    /// The type of an item of a list, tuple or dictionary.
    pub fn member(&self) -> Type {
        match self {
            Type::List(member) | Type::Dict(member) if **member != Type::Unknown => (**member).clone(),
            Type::Tuple(shape) if shape.member() != Type::Unknown => shape.member(),
            _ => Type::Any,
        }
    }

    /// The types that are written inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::List(member) | Type::Dict(member) => vec![member],
            Type::Tuple(shape) => shape.types().collect(),
            Type::Func(signature) => signature.params.iter().flatten().chain([&signature.result]).collect(),
            _ => Vec::new(),
        }
    }

    pub fn has_names(&self) -> bool {
        matches!(self, Type::Named(_)) || self.parts().into_iter().any(Type::has_names)
    }

    /// With each name in it replaced by what `meaning` gives.
    pub fn resolved(&self, meaning: &mut dyn FnMut(&Str) -> Result<Type>) -> Result<Type> {
        Ok(match self {
            Type::Named(name) => meaning(name)?,
            Type::List(member) => Type::list(member.resolved(meaning)?),
            Type::Dict(member) => Type::dict(member.resolved(meaning)?),
            Type::Tuple(shape) => Type::tuple(shape.try_map(|item| item.resolved(meaning))?),
            Type::Func(signature) => {
                let mut signature = Signature::clone(signature);
                for part in signature.params.iter_mut().flatten().chain([&mut signature.result]) {
                    *part = part.resolved(meaning)?;
                }
                Type::Func(Rc::new(signature))
            }
            plain => plain.clone(),
        })
    }

    /// Fails for the name of a type, as a `:def` words that.
    pub fn check_is_value(&self) -> Result {
        match self {
            Type::Class(class) => Err(Class::not_a_value(class.as_deref())),
            Type::Alias(_) => Err(err!(1407, "Cannot use a Typealias as a variable or value")),
            _ => Ok(()),
        }
    }

    /// The type that a variable gets from a first value of this type.
    pub fn declared(&self) -> Type {
        match self {
            Type::Unknown => Type::Any,
            Type::Flag => Type::Number,
            Type::List(member) => Type::list(member.declared()),
            Type::Dict(member) => Type::dict(member.declared()),
            Type::Tuple(shape) if shape.rest.is_none() => {
                Type::tuple(Shape::of(shape.items.iter().map(Type::declared).collect()))
            }
            other => other.clone(),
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
            (Type::Tuple(a), Type::Tuple(b)) => Type::tuple(a.common(b)),

            (Type::Object(_), Type::Object(_)) => Type::Object(None),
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
            (Type::Tuple(wanted), Type::Tuple(actual)) => wanted.fit(actual),
            (Type::Object(None), Type::Object(_)) => Fit::Yes,
            (Type::Object(_), Type::Object(None)) => Fit::Maybe,
            (Type::Object(Some(wanted)), Type::Object(Some(actual))) if actual.is_a(wanted) => Fit::Yes,
            _ if self == actual => Fit::Yes,
            _ => Fit::No,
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

    /// Whether an object of one of these types may also be of the other.
    pub fn is_related(&self, other: &Type) -> bool {
        let is_interface = |class: &Class| class.kind == ClassKind::Interface;
        matches!((self, other), (Type::Object(Some(a)), Type::Object(Some(b))) if a.is_a(b) || b.is_a(a) || is_interface(a) || is_interface(b))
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
        let agree = wanted
            .iter()
            .zip(params)
            .all(|(wanted, param)| wanted.fit(param) != Fit::No || wanted.is_related(param));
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
            Type::List(member) if **member == Type::Unknown => "list<any>",
            Type::Dict(member) if **member == Type::Unknown => "dict<any>",
            Type::Object(None) => "object<any>",
            Type::Class(None) => "class<any>",
            Type::Object(Some(class)) | Type::Class(Some(class)) if class.kind == ClassKind::Enum => {
                return write!(f, "enum<{}>", class.name);
            }
            Type::Object(Some(class)) => return write!(f, "object<{}>", class.name),
            Type::Class(Some(class)) => return write!(f, "class<{}>", class.name),
            Type::Alias(alias) => return write!(f, "typealias<{}>", alias.ty),
            Type::Named(name) => return name.fmt(f),
            Type::Tuple(shape) => return write!(f, "tuple<{shape}>"),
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
