//! Classes, interfaces and enums: their members, and who may reach them.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::error::{Error, Result, bail, err};
use crate::engine::script::ast::Declare;
use crate::engine::script::function::Function;
use crate::engine::script::{Str, Type, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassKind {
    Concrete,
    Abstract,
    Interface,
    Enum,
}

pub struct Class {
    pub name: Str,
    pub kind: ClassKind,
    pub parent: Option<Rc<Class>>,
    /// All that it implements, also through its parent and through other interfaces.
    pub interfaces: Vec<Rc<Class>>,
    /// They come later than the class, since their types may name it.
    pub members: OnceCell<Members>,
    /// The values of the class variables.
    pub statics: RefCell<Vec<Value>>,
}

#[derive(Default)]
pub struct Members {
    /// Those of the parent come first, in the same slots.
    pub of_objects: Table,
    pub of_class: Table,
    /// The methods that give the variables of a new object their first values, the parent's first.
    pub initializers: Vec<Rc<Function>>,
}

/// The place of a member in its map is its slot.
#[derive(Clone, Default)]
pub struct Table {
    pub variables: IndexMap<Str, Rc<Variable>, FxBuildHasher>,
    pub methods: IndexMap<Str, Method, FxBuildHasher>,
}

/// Tells a member from all others. What inherits or overrides it has the same.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct MemberId(u32);

impl MemberId {
    pub fn fresh() -> MemberId {
        thread_local! {
            static MADE: Cell<u32> = const { Cell::new(0) };
        }
        MADE.set(MADE.get().wrapping_add(1).max(1));
        MemberId(MADE.get())
    }
}

pub struct Variable {
    pub id: MemberId,
    pub name: Str,
    pub owner: Rc<Class>,
    /// Unknown until its first value tells, if none was written.
    pub ty: RefCell<Type>,
    pub declare: Declare,
    pub is_public: bool,
    /// What it holds in a new object: `Value::Void` until an initializer has run, and `None` for the zero of its type.
    /// Each object gets a list of its own, and a dictionary, which must be empty here.
    pub start: Option<Value>,
}

#[derive(Clone)]
pub struct Method {
    pub id: MemberId,
    /// The class that first had it.
    pub owner: Rc<Class>,
    pub function: Rc<Function>,
}

#[derive(Clone, Copy)]
pub enum Member<'a> {
    Variable(usize, &'a Rc<Variable>),
    Method(usize, &'a Method),
}

/// What comes before the dot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Object,
    Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Read,
    Call,
    Write,
    /// Write in a constructor.
    SetUp,
}

/// A mention of a member in a `:def`, which keeps the slots in which it was last found and allowed.
/// It needs more than one where it meets objects of classes that are not kin, or that override a method.
pub struct Site {
    pub name: Str,
    known: [Cell<(MemberId, u32)>; 4],
}

impl Site {
    pub fn new(name: impl Into<Str>) -> Site {
        Site { name: name.into(), known: Default::default() }
    }

    pub fn remember(&self, member: Member) {
        let newest = match member {
            Member::Variable(slot, variable) => (variable.id, slot as u32),
            Member::Method(slot, method) => (method.id, slot as u32),
        };
        self.known.iter().fold(newest, |newer, known| known.replace(newer));
    }

    #[inline(always)]
    fn find<'a, T>(&self, at: impl Fn(usize) -> Option<(MemberId, &'a T)>) -> Option<(usize, &'a T)> {
        for known in &self.known {
            let (id, slot) = known.get();
            if let Some((found, member)) = at(slot as usize)
                && found == id
            {
                return Some((slot as usize, member));
            }
        }
        None
    }

    #[inline(always)]
    pub fn variable_in<'a>(&self, table: &'a Table) -> Option<(usize, &'a Rc<Variable>)> {
        self.find(|slot| table.variables.get_index(slot).map(|(_, variable)| (variable.id, variable)))
    }

    #[inline(always)]
    pub fn member_in<'a>(&self, table: &'a Table) -> Option<Member<'a>> {
        match self.find(|slot| table.methods.get_index(slot).map(|(_, method)| (method.id, method))) {
            Some((slot, method)) => Some(Member::Method(slot, method)),
            None => self.variable_in(table).map(|(slot, variable)| Member::Variable(slot, variable)),
        }
    }
}

impl Table {
    pub fn get(&self, name: &[u8]) -> Option<Member<'_>> {
        let variable =
            self.variables.get_full(name).map(|(slot, _, variable)| Member::Variable(slot, variable));
        variable.or_else(|| self.methods.get_full(name).map(|(slot, _, method)| Member::Method(slot, method)))
    }
}

pub fn is_protected(name: &[u8]) -> bool {
    name.starts_with(b"_")
}

/// The name that differs from this one only in being protected or not. A class cannot have both.
pub fn counterpart(name: &[u8]) -> Str {
    name.strip_prefix(b"_").map_or_else(|| Str::concat(b"_", name), Str::from)
}

impl Class {
    /// This class, its parent and so on.
    pub fn lineage(&self) -> impl Iterator<Item = &Class> {
        std::iter::successors(Some(self), |class| class.parent.as_deref())
    }

    #[inline]
    pub fn initializers(&self) -> &[Rc<Function>] {
        self.members.get().map_or(&[], |members| &members.initializers)
    }

    /// Whether its objects can stand where those of `other` are wanted.
    #[inline]
    pub fn is_a(&self, other: &Class) -> bool {
        self.lineage().any(|class| class == other)
            || self.interfaces.iter().any(|interface| **interface == *other)
    }

    #[inline]
    pub fn table(&self, side: Side) -> &Table {
        let members = self.members.get().unwrap_or_else(|| self.members.get_or_init(Members::default));
        match side {
            Side::Object => &members.of_objects,
            Side::Class => &members.of_class,
        }
    }

    /// The member with this name, if code inside the class `from` may use it so.
    pub fn find(&self, side: Side, name: &Str, usage: Usage, from: Option<&Rc<Class>>) -> Result<Member<'_>> {
        let is_inside = |owner: &Class| {
            from.is_some_and(|from| if side == Side::Object { from.is_a(owner) } else { **from == *owner })
        };
        let writes = matches!(usage, Usage::Write | Usage::SetUp);
        let found =
            self.table(side).get(name).filter(|member| !writes || matches!(member, Member::Variable(..)));
        match found {
            None => return Err(self.missing(side, name, usage, from)),
            Some(Member::Method(_, method)) if is_protected(name) && !is_inside(&method.owner) => {
                return Err(protected_method(name));
            }
            Some(Member::Variable(_, variable)) if is_protected(name) && !is_inside(&variable.owner) => {
                bail!(
                    1333,
                    "Cannot access protected variable \"{name}\" in class \"{}\"",
                    variable.owner.name
                )
            }
            Some(Member::Variable(_, variable)) if writes => {
                variable.check_write(side, usage, is_inside(&variable.owner))?
            }
            Some(_) => {}
        }
        found.ok_or_else(Error::reported)
    }

    #[cold]
    fn missing(&self, side: Side, name: &Str, usage: Usage, from: Option<&Rc<Class>>) -> Error {
        let class = &self.name;
        let other = if side == Side::Object { Side::Class } else { Side::Object };
        match (side, self.table(other).get(name)) {
            (_, Some(Member::Method(..)))
                if is_protected(name) && from.is_none_or(|from| !from.is_a(self)) =>
            {
                protected_method(name)
            }
            (Side::Object, Some(Member::Variable(..))) => {
                err!(1375, "Class variable \"{name}\" accessible only using class \"{class}\"")
            }
            (Side::Object, Some(Member::Method(..))) => {
                err!(1385, "Class method \"{name}\" accessible only using class \"{class}\"")
            }
            (Side::Class, Some(Member::Variable(..))) => {
                err!(1376, "Object variable \"{name}\" accessible only using class \"{class}\" object")
            }
            (Side::Class, Some(Member::Method(..))) => {
                err!(1386, "Object method \"{name}\" accessible only using class \"{class}\" object")
            }
            (_, None) if usage == Usage::Call => {
                err!(1325, "Method \"{name}\" not found in class \"{class}\"")
            }
            (Side::Object, None) => err!(1326, "Variable \"{name}\" not found in object \"{class}\""),
            (Side::Class, None) if self.kind == ClassKind::Enum => {
                err!(1422, "Enum value \"{name}\" not found in enum \"{class}\"")
            }
            (Side::Class, None) => err!(1337, "Class variable \"{name}\" not found in class \"{class}\""),
        }
    }

    /// The error for using its name as a value.
    pub fn not_a_value(class: Option<&Class>) -> Error {
        match class {
            Some(Class { name, kind: ClassKind::Enum, .. }) => {
                err!(1421, "Enum \"{name}\" cannot be used as a value")
            }
            Some(Class { name, .. }) => err!(1405, "Class \"{name}\" cannot be used as a value"),
            None => err!(1405, "Class \"\" cannot be used as a value"),
        }
    }
}

fn protected_method(name: &Str) -> Error {
    err!(1366, "Cannot access protected method: {name}")
}

impl Variable {
    /// The type that its values must have.
    pub fn ty(&self) -> Type {
        match &*self.ty.borrow() {
            Type::Unknown => Type::Any,
            known => known.clone(),
        }
    }

    /// Takes the type of its first value, if none was written.
    pub fn infer(&self, first: &Type) {
        let mut ty = self.ty.borrow_mut();
        if *ty == Type::Unknown && !matches!(first, Type::Special | Type::Nothing) {
            *ty = first.declared();
        }
    }

    pub fn mismatch(&self, wanted: &Type, actual: &Type) -> Error {
        err!(1382, "Variable \"{}\": type mismatch, expected {wanted} but got {actual}", self.name)
    }

    fn check_write(&self, side: Side, usage: Usage, is_inside: bool) -> Result {
        let (name, class) = (&self.name, &self.owner.name);
        let is_enum = self.owner.kind == ClassKind::Enum;
        match side {
            Side::Class
                if is_enum
                    && self.is_public
                    && self.declare == Declare::Final
                    && self.ty() == Type::Object(Some(self.owner.clone())) =>
            {
                bail!(1423, "Enum value \"{class}.{name}\" cannot be modified")
            }
            _ if !self.is_public && !is_inside => {
                bail!(1335, "Variable \"{name}\" in class \"{class}\" is not writable")
            }
            Side::Object if is_enum && name == "name" => {
                bail!(1427, "Enum \"{class}\" name cannot be modified")
            }
            Side::Object if is_enum && name == "ordinal" => {
                bail!(1426, "Enum \"{class}\" ordinal value cannot be modified")
            }
            Side::Object if usage == Usage::SetUp && is_inside => Ok(()),
            _ if self.declare == Declare::Var => Ok(()),
            _ => bail!(1409, "Cannot change read-only variable \"{name}\" in class \"{class}\""),
        }
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.name.fmt(f)
    }
}
