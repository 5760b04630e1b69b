//! Functions and classes as they are written.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Block, Declare, Expr};
use crate::engine::script::class::ClassKind;
use crate::engine::script::function::Code;
use crate::engine::script::{Str, Type};

#[derive(Clone)]
pub struct Param {
    /// In a constructor it may be `this.name`.
    pub name: Str,
    pub ty: Option<Type>,
    /// The default value and its text.
    pub default: Option<(Expr, Str)>,
}

impl Param {
    /// The `name` of `this.name`.
    pub fn member(&self) -> Option<&[u8]> {
        self.name.strip_prefix(b"this.")
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub struct Attributes: u16 {
        const RANGE = 1;
        const DICT = 2;
        const ABORT = 4;
        const CLOSURE = 8;
        const LAMBDA = 16;
        /// `:def` or `=>`.
        const VIM9 = 32;
        /// It has `this`, in the slot before its arguments.
        const METHOD = 64;
        /// `new()` and its kin, a method that is called without an object.
        const CONSTRUCTOR = 128;
        /// It may give `final` and `const` variables of `this` their values.
        const SETS_UP = 256;
        /// It has no body.
        const ABSTRACT = 512;
    }
}

#[derive(Clone)]
pub enum Body {
    /// Parsed when the function is first called.
    Lines(Vec<Str>),
    /// A lambda and its text.
    Parsed(Block, Str),
}

/// A function as it is written.
#[derive(Clone)]
pub struct Definition {
    pub params: Vec<Param>,
    /// `...`, which has no name in legacy script.
    pub rest: Option<Param>,
    pub result: Option<Type>,
    pub attributes: Attributes,
    pub body: Body,
    pub code: RefCell<Option<Rc<Code>>>,
    /// The `T` of a generic `F<T>()`.
    pub type_params: Vec<Str>,
    /// What each of those stands for, in an instance of a generic function.
    pub bound_types: Vec<(Str, Type)>,
    /// Of a generic function inside a `:def`, the instances that are used, each with its variable.
    pub nested_instances: RefCell<Vec<(u32, Rc<Definition>)>>,
}

impl Definition {
    pub fn new(attributes: Attributes) -> Definition {
        Definition {
            params: Vec::new(),
            rest: None,
            result: None,
            attributes,
            body: Body::Lines(Vec::new()),
            code: RefCell::default(),
            type_params: Vec::new(),
            bound_types: Vec::new(),
            nested_instances: RefCell::default(),
        }
    }

    pub fn is_generic(&self) -> bool {
        !self.type_params.is_empty()
    }

    #[inline]
    pub fn has(&self, attribute: Attributes) -> bool {
        self.attributes.contains(attribute)
    }

    pub fn required_args(&self) -> usize {
        self.params.iter().filter(|param| param.default.is_none()).count()
    }
}

/// A class, an interface or an enum.
#[derive(Clone)]
pub struct ClassText {
    pub name: Str,
    pub kind: ClassKind,
    pub extends: Option<Str>,
    pub implements: Vec<Str>,
    pub values: Vec<EnumValue>,
    pub variables: Vec<VariableText>,
    pub methods: Vec<MethodText>,
    pub last_line: usize,
}

#[derive(Clone)]
pub struct EnumValue {
    pub line: usize,
    pub name: Str,
    /// For a generic constructor.
    pub types: Option<Vec<Type>>,
    pub args: Vec<Expr>,
}

#[derive(Clone)]
pub struct VariableText {
    pub line: usize,
    pub name: Str,
    pub declare: Declare,
    pub is_static: bool,
    pub is_public: bool,
    pub ty: Option<Type>,
    pub value: Option<Expr>,
}

#[derive(Clone)]
pub struct MethodText {
    pub line: usize,
    pub name: Str,
    pub definition: Definition,
}
