//! The types of Vim9 script.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq, Debug, Default)]
pub enum Type {
    #[default]
    Any,
    /// The items of an empty list or dictionary.
    Unknown,
    Void,
    Special,
    Bool,
    Number,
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

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Type::Any => "any",
            Type::Unknown => "unknown",
            Type::Void => "void",
            Type::Special => "special",
            Type::Bool => "bool",
            Type::Number => "number",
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
