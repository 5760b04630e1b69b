//! The head of a builtin function, such as `strpart(string, number, ?number, ?bool): string`.
//!
//! It gives the number of arguments, and the types that Vim9 script insists on. Before a parameter,
//! `?` makes it optional, `>` makes it the one that `->` fills (else the first does) and `&` says
//! that the function changes it. `a|b` takes either type, `buffer` and `lnum` are `string|number`,
//! `float` takes a number too, and `...` takes any further arguments. Besides a type, the result may
//! be `flag` (0 or 1), `first` (the type of the first argument) or `loose` (that with items of any
//! type); `mapped`, `repeated` and `removed` are the results of `map()`, `repeat()` and `remove()`.
//! Only a parameter of the kind `type` takes the name of a class or an alias, and any value too.

use crate::base::error::{Error, Result, bail, err};
use crate::engine::script::ast::Role;
use crate::engine::script::parse::MAX_ARGS;
use crate::engine::script::types::{Fit, Shape, Signature};
use crate::engine::script::{Type, Value};

pub struct Head {
    pub name: &'static str,
    /// Its place in the table of builtins.
    pub row: usize,
    pub params: Vec<Parameter>,
    pub required: usize,
    pub most: usize,
    /// Where the value before `->` goes.
    pub base: usize,
    result: &'static str,
}

pub struct Parameter {
    kinds: &'static str,
    /// A bit for the `type()` of each value that it takes.
    types: u32,
    pub is_changed: bool,
}

/// The bits of classes, aliases and enums, and that of the values of enums.
const NAMES_OF_TYPES: u32 = 1 << 12 | 1 << 14 | 1 << 15;
const ENUM_VALUES: u32 = 1 << 16;

/// The error for an argument that is not one of these kinds.
const REQUIREMENTS: &[(&str, u16, &str)] = &[
    ("object", 616, "Object"),
    ("string", 1174, "String"),
    ("dict", 1206, "Dictionary"),
    ("number", 1210, "Number"),
    ("list", 1211, "List"),
    ("bool", 1212, "Bool"),
    ("channel", 1217, "Channel or Job"),
    ("job", 1218, "Job"),
    ("float", 1219, "Float or Number"),
    ("string|number", 1220, "String or Number"),
    ("string|blob", 1221, "String or Blob"),
    ("string|list", 1222, "String or List"),
    ("string|dict", 1223, "String or Dictionary"),
    ("string|number|list", 1224, "String, Number or List"),
    ("string|list|tuple|dict", 1225, "String, List, Tuple or Dictionary"),
    ("list|blob", 1226, "List or Blob"),
    ("list|dict", 1227, "List or Dictionary"),
    ("list|dict|blob", 1228, "List, Dictionary or Blob"),
    ("blob", 1238, "Blob"),
    ("list|tuple|dict|blob|string", 1251, "List, Tuple, Dictionary, Blob or String"),
    ("list|dict|blob|string", 1251, "List, Tuple, Dictionary, Blob or String"),
    ("string|list|blob", 1252, "String, List or Blob"),
    ("string|list|tuple|blob", 1253, "String, List, Tuple or Blob"),
    ("string|func", 1256, "String or function"),
    ("string|number|list|tuple|blob", 1301, "String, Number, List, Tuple or Blob"),
    ("list|tuple|blob", 1528, "List or Tuple or Blob"),
    ("list|tuple", 1529, "List or Tuple"),
    ("list|tuple|dict", 1530, "List or Tuple or Dictionary"),
    ("tuple", 1534, "Tuple"),
];

/// The error for the argument at `index` when it is none of `kinds`, if Vim has one for that.
pub fn requirement(kinds: &str, index: usize) -> Option<Error> {
    let bare = || kinds.split('|').map(|kind| kind.split('<').next().unwrap_or(kind));
    let same = |listed: &str| {
        listed.split('|').count() == bare().count() && bare().all(|kind| listed.split('|').any(|k| k == kind))
    };
    let (_, number, words) = REQUIREMENTS.iter().find(|row| same(row.0))?;
    Some(err!(*number, "{words} required for argument {}", index + 1))
}

fn type_bits(kind: &str) -> u32 {
    let bit = |value: Value| 1 << value.type_number();
    match kind {
        "type" => u32::MAX,
        "object" => bit(Value::Object(None)) | ENUM_VALUES,
        "float" => bit(Value::Float(0.0)) | bit(Value::Number(0)),
        "channel" => bit(Value::Channel(None)) | bit(Value::Job(None)),
        _ => Some(type_named(kind)).filter(|ty| !ty.is_open()).map_or(!NAMES_OF_TYPES, |ty| bit(ty.zero())),
    }
}

fn type_named(name: &str) -> Type {
    let member = || name.get(5..name.len() - 1).map_or(Type::Any, type_named);
    match name.split('<').next().unwrap_or(name) {
        "void" => Type::Void,
        "bool" => Type::Bool,
        "number" => Type::Number,
        "flag" => Type::Flag,
        "float" => Type::Float,
        "string" => Type::String,
        "blob" => Type::Blob,
        "job" => Type::Job,
        "channel" => Type::Channel,
        "func" => Type::func(Type::Unknown),
        "object" => Type::Object(None),
        "tuple" => Type::tuple(Shape::of(Vec::new())),
        "list" => Type::list(member()),
        "dict" => Type::dict(member()),
        _ => Type::Any,
    }
}

impl Head {
    /// Whether `exists()` and completion know of it. Plugins take Neovim's API for a sign of Neovim.
    pub fn is_advertised(&self) -> bool {
        !self.name.starts_with("nvim_")
    }

    pub fn parse(text: &'static str, row: usize) -> Head {
        let (name, rest) = text.split_once('(').unwrap_or((text, ")"));
        let (list, result) = rest.split_once(')').unwrap_or((rest, ""));
        let result = result.strip_prefix(": ").unwrap_or("void");
        let mut head = Head { name, row, params: Vec::new(), required: 0, most: 0, base: 0, result };
        for (at, param) in list.split(", ").filter(|param| !param.is_empty()).enumerate() {
            let kinds = param.trim_start_matches(['?', '>', '&']);
            let marks = &param[..param.len() - kinds.len()];
            if kinds == "..." {
                head.most = MAX_ARGS - 1;
                break;
            }
            head.most += 1;
            head.required += usize::from(!marks.contains('?'));
            head.base = if marks.contains('>') { at } else { head.base };
            let kinds = if matches!(kinds, "buffer" | "lnum") { "string|number" } else { kinds };
            head.params.push(Parameter {
                kinds,
                types: kinds.split('|').map(type_bits).fold(0, |all, bits| all | bits),
                is_changed: marks.contains('&'),
            });
        }
        head
    }

    /// Whether the name of a type may be the argument at `index`.
    pub fn takes_type(&self, index: usize) -> bool {
        self.params.get(index).or(self.params.last()).is_some_and(|param| param.kinds == "type")
    }

    pub fn check_count(&self, count: usize) -> Result {
        match count {
            _ if count < self.required => bail!(119, "Not enough arguments for function: {}", self.name),
            _ if count > self.most => bail!(118, "Too many arguments for function: {}", self.name),
            _ => Ok(()),
        }
    }

    /// Where the value before `->` goes among `count` other arguments.
    pub fn base_position(&self, count: usize) -> Result<usize> {
        if self.most == 0 {
            bail!(276, "Cannot use function as a method: {}", self.name);
        }
        self.check_count(count + 1)?;
        if self.base > count {
            bail!(119, "Not enough arguments for function: {}", self.name);
        }
        Ok(self.base)
    }

    /// The check that Vim9 script makes on each call.
    pub fn check_values(&self, args: &[Value]) -> Result {
        let mut wrong =
            self.params.iter().zip(args).enumerate().filter(|(_, (param, value))| !param.takes(value));
        wrong
            .find_map(|(at, (param, value))| {
                value.check_is_value().err().or_else(|| param.requirement(value, at))
            })
            .map_or(Ok(()), Err)
    }

    pub fn result(&self, args: &[Type]) -> Type {
        match (self.result, args.first()) {
            ("first", Some(first)) => first.clone(),
            ("loose" | "mapped", Some(Type::List(_))) => Type::list(Type::Any),
            ("loose" | "mapped", Some(Type::Dict(_))) => Type::dict(Type::Any),
            ("loose" | "repeated", Some(tuple @ Type::Tuple(_))) => {
                Type::tuple(Shape::variadic(tuple.member()))
            }
            ("repeated", Some(Type::Number | Type::Flag)) => Type::String,
            ("loose" | "mapped" | "repeated", Some(first)) => first.clone(),
            ("removed", Some(Type::Blob)) if args.len() < 3 => Type::Number,
            ("removed", Some(first)) => {
                if args.len() < 3 {
                    first.member()
                } else {
                    first.clone()
                }
            }
            (name, _) => type_named(name),
        }
    }

    pub fn signature(&self) -> Signature {
        Signature { params: None, required: 0, variadic: false, result: self.result(&[]) }
    }
}

impl Parameter {
    /// `None` where the function has an error of its own.
    fn requirement(&self, value: &Value, index: usize) -> Option<Error> {
        let is_refused_tuple =
            matches!(value, Value::Tuple(_)) && matches!(self.kinds, "list|dict|blob|string" | "list|dict");
        requirement(self.kinds, index).filter(|_| !is_refused_tuple)
    }

    fn takes(&self, value: &Value) -> bool {
        self.types >> (value.type_number() & 31) & 1 != 0
            || self.kinds == "bool" && matches!(value, Value::Number(0 | 1))
    }

    /// The check that compiling makes. Gives the type to check for when the call runs, if any.
    pub fn check_type(&self, actual: &Type, index: usize) -> Result<Option<Type>> {
        let kinds = match self.kinds {
            "float" => "number|float",
            "channel" => "channel|job",
            kinds => kinds,
        };
        let first = type_named(kinds.split('|').next().unwrap_or(kinds));
        match kinds.split('|').map(|kind| type_named(kind).fit(actual)).max() {
            Some(Fit::Maybe) if !kinds.contains('|') => Ok(Some(first)),
            Some(Fit::No)
                if matches!(
                    kinds,
                    "string|func" | "string|list|tuple|dict" | "list|tuple|dict|blob|string"
                ) =>
            {
                Err(requirement(kinds, index).unwrap_or_else(|| first.mismatch(actual, Role::Value)))
            }
            Some(Fit::No) if kinds.contains("|list<") && matches!(actual, Type::List(_)) => {
                Err(type_named(kinds.rsplit('|').next().unwrap_or(kinds))
                    .mismatch(actual, Role::Argument(index + 1)))
            }
            Some(Fit::No) => Err(first.mismatch(actual, Role::Argument(index + 1))),
            _ => Ok(None),
        }
    }
}
