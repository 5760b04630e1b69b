//! The types of subscripts: items, members, and the types that a generic function is given.

use std::rc::Rc;

use super::Checker;
use super::call::{Base, Holder};
use super::expr::take;
use crate::base::error::{Error, Result, bail, err};
use crate::engine::script::ast::{Attributes, Definition, Expr, Local, Name, Role, Scope, Subscript};
use crate::engine::script::class::{ClassKind, Member, Side, Usage};
use crate::engine::script::function::Function;
use crate::engine::script::types::Shape;
use crate::engine::script::{Str, Type, Value};
use crate::script::classes::members;
use crate::script::{call, generics, import, types, variable};

/// A generic function inside a `:def` that makes ever new instances of itself is stopped here.
const MOST_NESTED_INSTANCES: usize = 200;

impl Checker<'_> {
    /// The subscripts that only say what the chain starts with are taken out of `path`.
    pub(super) fn chain(&mut self, base: &mut Expr, path: &mut Vec<Subscript>) -> Result<Type> {
        let mut ty = self.chain_start(base, path)?;
        let mut name = Str::EMPTY;
        for at in 0..path.len() {
            let Some((subscript, after)) = path[at..].split_first_mut() else { break };
            ty = match subscript {
                Subscript::Call(args) => self.call_value(&ty, args, None, &name.to_string())?,
                Subscript::Method(call) => {
                    let holder = if at == 0 { self.holder(base) } else { Holder::None };
                    self.call(call, Some(&Base { holder, ty }))?
                }
                Subscript::Member(member) => {
                    name = member.clone();
                    let is_called = matches!(
                        after,
                        [Subscript::Call(_), ..] | [Subscript::Types(_), Subscript::Call(_), ..]
                    );
                    self.member(&ty, member, if is_called { Usage::Call } else { Usage::Read }, after)?
                }
                Subscript::Inherited(function) => self.method_type(function, after)?,
                Subscript::Types(types) => self.resolve_all(types).map(|()| ty)?,
                Subscript::Index(_) | Subscript::Slice(..) => self.item(&ty, subscript)?,
            };
        }
        Ok(ty)
    }

    /// The type of the item or member that an assignment, `:unlet` or `:lockvar` names.
    pub(super) fn element(&mut self, place: &mut Expr, usage: Usage) -> Result<Type> {
        let Expr::Chain(base, path) = place else { return self.expr(place) };
        let mut ty = self.chain_start(base, path).map_err(|error| match (&**base, error.number()) {
            (Expr::Var(name), Some(1001)) if name.scope == Scope::Implicit => {
                err!(1089, "Unknown variable: {}", name.text)
            }
            _ => error,
        })?;
        let count = path.len();
        for (subscript, number) in path.iter_mut().zip(1..) {
            let usage = if number == count { usage } else { Usage::Read };
            ty = match (&ty, subscript) {
                (Type::Dict(_), Subscript::Slice(..)) => bail!(1166, "Cannot use a range with a dictionary"),
                (Type::Tuple(_), Subscript::Slice(..)) => bail!(1533, "Cannot slice a tuple"),
                (Type::Tuple(_), _) if usage != Usage::Read => bail!(1532, "Cannot modify a tuple"),
                // What is in a tuple is known only when the function runs.
                (Type::Tuple(_), subscript) => self.item(&ty, subscript).map(|_| Type::Any)?,
                (Type::Object(_) | Type::Class(_), Subscript::Member(name)) => {
                    self.member(&ty, name, usage, &mut [])?
                }
                (Type::List(_) | Type::Blob | Type::Dict(_) | Type::Any | Type::Unknown, subscript) => {
                    self.item(&ty, subscript)?
                }
                _ => bail!(1141, "Indexable type required"),
            };
        }
        if path.is_empty() {
            *place = take(base);
        }
        Ok(ty)
    }

    fn chain_start(&mut self, base: &mut Expr, path: &mut Vec<Subscript>) -> Result<Type> {
        let Expr::Var(name) = &*base else { return self.term(base) };
        let is_outer = self.local(&name.text).is_none() && self.class_member(name).is_none();
        let (ty, start) = if name.text == "super" {
            return self.inherited(base, path);
        } else if let Some(script) = import::named(self.ed, self.home, name).filter(|_| is_outer) {
            let (item, after) = (import::item_name(name, path)?.clone(), &mut path[1..]);
            self.imported(script, &item, after)?
        } else if let [Subscript::Types(types), after @ ..] = &mut path[..] {
            self.resolve_all(types)?;
            match self.instance(name, types)? {
                Some(instance) => instance,
                None if is_outer
                    && name.scope == Scope::Implicit
                    && self.script_variable(name).is_none()
                    && !after.is_empty() =>
                {
                    return Err(generics::unknown(&name.text));
                }
                None if let Some(Expr::Chain(class, member)) = self.class_member(name) => {
                    *base = *class;
                    path.splice(..0, member);
                    return self.term(base);
                }
                None => return self.term(base),
            }
        } else {
            return self.term(base);
        };
        path.remove(0);
        *base = start;
        Ok(ty)
    }

    fn imported(&mut self, script: usize, item: &Str, after: &mut [Subscript]) -> Result<(Type, Expr)> {
        let later = Expr::Imported(script, item.clone());
        if self.ed.script.script(script).is_some_and(|script| script.generation == 0) {
            return Ok((Type::Any, later));
        }
        let (value, home) = (import::item(self.ed, script, item)?, import::frame_of(self.ed, script));
        let name = Name::new(item);
        let ty = match (variable::declaration(&home, &name), call::find(self.ed, &home, &name)) {
            _ if value.check_is_value().is_err() => return Ok((Type::of(&value), Expr::Const(value))),
            (Some(declaration), _) => declaration.ty,
            (None, Some(function)) if function.definition.is_generic() => {
                self.method_type(&function, after)?
            }
            (None, Some(function)) => Type::Func(self.callable(&function)?),
            (None, None) => Type::of(&value),
        };
        Ok((ty, later))
    }

    /// `super.name` is a member of `this`, as the parent class has it.
    fn inherited(&mut self, base: &mut Expr, path: &mut [Subscript]) -> Result<Type> {
        let [Subscript::Member(name), after @ ..] = path else {
            bail!(1356, "\"super\" must be followed by a dot")
        };
        let Some(class) = self.home.class() else { bail!(1357, "Using \"super\" not in a class method") };
        let Some(parent) = &class.parent else { bail!(1358, "Using \"super\" not in a child class") };
        match parent.table(Side::Object).get(name) {
            Some(Member::Method(_, method)) if method.function.definition.has(Attributes::ABSTRACT) => {
                let owner = &method.function.class().unwrap_or(parent).name;
                bail!(1431, "Abstract method \"{name}\" in class \"{owner}\" cannot be accessed directly")
            }
            Some(Member::Method(_, method)) => path[0] = Subscript::Inherited(method.function.clone()),
            Some(Member::Variable(..)) => {}
            None if after.is_empty() => {
                bail!(1326, "Variable \"{name}\" not found in object \"{}\"", class.name)
            }
            None => bail!(1325, "Method \"{name}\" not found in class \"{}\"", class.name),
        }
        *base = Expr::Var(Box::new(Name::new(b"this")));
        self.term(base)
    }

    /// Inside a class, its class variables and class methods go by their bare names.
    pub(super) fn class_member(&self, name: &Name) -> Option<Expr> {
        let class = members::class_with(self.home, &name.text)?;
        Some(Expr::Chain(Box::new(Expr::Const(class)), vec![Subscript::Member(name.text.clone())]))
    }

    /// The error for the bare name of such a member of a parent class.
    pub(super) fn inherited_static(&self, name: &Name) -> Option<Error> {
        let name = &name.text;
        self.home.class()?.lineage().find_map(|class| {
            Some(match class.table(Side::Class).get(name)? {
                Member::Variable(..) => {
                    err!(1374, "Class variable \"{name}\" accessible only inside class \"{}\"", class.name)
                }
                Member::Method(..) => {
                    err!(1384, "Class method \"{name}\" accessible only inside class \"{}\"", class.name)
                }
            })
        })
    }

    fn member(&mut self, ty: &Type, name: &Str, usage: Usage, after: &mut [Subscript]) -> Result<Type> {
        let (class, side) = match ty {
            Type::Object(Some(class)) => (class, Side::Object),
            Type::Class(Some(class)) => (class, Side::Class),
            Type::Object(None) | Type::Class(None) => return Ok(Type::Any),
            _ => return self.item(ty, &mut Subscript::Member(name.clone())),
        };
        let (from, writes) = (self.home.class(), matches!(usage, Usage::Write | Usage::SetUp));
        if writes && side == Side::Object && class.kind == ClassKind::Enum && from != Some(class) {
            bail!(1423, "Enum value \"{}.{name}\" cannot be modified", class.name);
        }
        let found = class.find(side, name, usage, from).map_err(|error| match (error.number(), &*after) {
            (Some(1366), [Subscript::Call(_), ..]) => err!(1366, "Cannot access protected method: {name}()"),
            (Some(1366), [Subscript::Types(types), ..]) => {
                err!(1366, "Cannot access protected method: {name}{}()", generics::listed(types))
            }
            _ => error,
        });
        match found? {
            Member::Variable(_, variable) => Ok(variable.ty()),
            Member::Method(_, method) => self.method_type(&method.function, after),
        }
    }

    /// The type of a function, or of its instance if types come `after` it.
    fn method_type(&mut self, function: &Rc<Function>, after: &mut [Subscript]) -> Result<Type> {
        match after {
            [Subscript::Types(types), ..] => {
                self.resolve_all(types)?;
                Ok(Type::Func(generics::instance(self.ed, function, types)?.signature()))
            }
            _ if function.definition.is_generic() => Err(generics::types_missing(function.short_name())),
            _ => Ok(Type::Func(function.signature())),
        }
    }

    fn resolve_all(&mut self, types: &mut [Type]) -> Result {
        types.iter_mut().try_for_each(|ty| self.resolve(ty).map(|resolved| *ty = resolved))
    }

    /// `name<types>`, if the name is that of a function of the script or of a nested one.
    fn instance(&mut self, name: &Name, types: &[Type]) -> Result<Option<(Type, Expr)>> {
        if let Some((local, variable)) = self.local(&name.text) {
            return variable
                .generic
                .clone()
                .map(|generic| self.nested_instance(local, &name.text, &generic, types))
                .transpose();
        }
        let generic = call::find(self.ed, self.home, name).filter(|_| self.class_member(name).is_none());
        let Some(function) =
            generic.map(|generic| generics::instance(self.ed, &generic, types)).transpose()?
        else {
            return Ok(None);
        };
        Ok(Some((Type::Func(function.signature()), Expr::Const(members::bound(&Value::Null, &function)))))
    }

    /// Each instance is a closure in a variable of its own, which the definition of the generic function fills.
    fn nested_instance(
        &mut self,
        local: Local,
        name: &Str,
        generic: &Definition,
        types: &[Type],
    ) -> Result<(Type, Expr)> {
        generics::check_count(generic, name, types)?;
        let known = generic
            .nested_instances
            .borrow()
            .iter()
            .find(|it| generics::is_instance_for(&it.1, types))
            .cloned();
        let (slot, instance) = match known {
            Some(known) => known,
            None if generic.nested_instances.borrow().len() >= MOST_NESTED_INSTANCES => {
                bail!(169, "Command too recursive")
            }
            None => {
                let instance =
                    Rc::new(types::with_types(self.ed, self.home, &self.bound_types, generic, types)?);
                // It sees the variables that were there when it was defined.
                let home = self.frames.len() - 1 - local.depth as usize;
                let inner = self.frames.split_off(home + 1);
                let frame = &mut self.frames[home];
                let later =
                    frame.variables.split_off(frame.variables.partition_point(|it| it.slot <= local.slot));
                let slot = frame.slots.len() as u32;
                frame.slots.push(Str::concat(name, generics::listed(types).as_bytes()));
                generic.nested_instances.borrow_mut().push((slot, instance.clone()));
                self.function(&instance)?;
                self.frames[home].variables.extend(later);
                self.frames.extend(inner);
                (slot, instance)
            }
        };
        Ok((Type::Func(Rc::new(instance.declared_signature())), Expr::Local(Local { slot, ..local })))
    }

    fn item(&mut self, ty: &Type, subscript: &mut Subscript) -> Result<Type> {
        let mut position = |index: &mut Expr| {
            if ty.is_open() {
                self.value(index).map(drop)
            } else {
                self.need(index, &Type::Number, Role::Value)
            }
        };
        match (ty, subscript) {
            (Type::Dict(_) | Type::Any | Type::Unknown, Subscript::Member(_)) => Ok(ty.member()),
            (_, Subscript::Member(key)) => {
                bail!(1229, "Expected dictionary for using key \"{key}\", but got {ty}")
            }
            (Type::Dict(_), Subscript::Index(key)) => self.text(key).map(|()| ty.member()),
            (Type::Dict(_), _) => bail!(719, "Cannot slice a Dictionary"),
            (Type::Func(_), _) => bail!(695, "Cannot index a Funcref"),
            (Type::Number | Type::Flag | Type::Float, _) => {
                bail!(1107, "String, List, Dict or Blob required")
            }
            (Type::Class(_) | Type::Alias(_), _) => ty.check_is_value().map(|()| Type::Any),
            (
                Type::Object(_)
                | Type::Bool
                | Type::Special
                | Type::Nothing
                | Type::Job
                | Type::Channel
                | Type::Void,
                _,
            ) => {
                bail!(909, "Cannot index a special variable")
            }
            (Type::Tuple(_), Subscript::Slice(first, last)) => first
                .iter_mut()
                .chain(last)
                .try_for_each(position)
                .map(|()| Type::tuple(Shape::variadic(ty.member()))),
            (_, Subscript::Slice(first, last)) => {
                first.iter_mut().chain(last).try_for_each(position).map(|()| ty.clone())
            }
            (Type::Blob, Subscript::Index(index)) => position(index).map(|()| Type::Number),
            (Type::String, Subscript::Index(index)) => position(index).map(|()| Type::String),
            (_, Subscript::Index(index)) => position(index).map(|()| ty.member()),
            _ => Ok(Type::Any),
        }
    }
}
