//! The types of calls.

use std::rc::Rc;

use super::Checker;
use super::expr::{coerce, constant};
use crate::base::error::{Result, bail};
use crate::engine::script::ast::{Attributes, Call, Declare, Expr, Name, Role, Scope, Subscript};
use crate::engine::script::function::{Function, Status};
use crate::engine::script::signature::Head;
use crate::engine::script::types::{Fit, Shape, Signature};
use crate::engine::script::{Type, Value};
use crate::script::{call, import, variable};

/// What keeps a value, as far as that limits changing it.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    /// Nothing: it was just made, and can come to hold any type.
    None,
    Variable,
    Constant,
}

/// What comes before `->`.
pub struct Base {
    pub ty: Type,
    pub holder: Holder,
}

/// An argument whose type is known. The one before `->` has no expression of its own.
struct Argument<'e> {
    expr: Option<&'e mut Expr>,
    ty: Type,
    holder: Holder,
}

impl Argument<'_> {
    fn must_be(&mut self, wanted: &Type, role: Role) -> Result {
        coerce(self.expr.as_deref_mut().unwrap_or(&mut Expr::Const(Value::Null)), &self.ty, wanted, role)
    }
}

/// These can change while the editor runs.
const CHANGING_FEATURES: [&str; 6] =
    ["gui_running", "vim_starting", "clipboard", "syntax_items", "ttyin", "ttyout"];

impl Checker<'_> {
    pub(super) fn holder(&self, expr: &Expr) -> Holder {
        let kind = match expr {
            Expr::Local(local) => {
                self.visible().find(|(other, _)| other == local).map(|(_, variable)| variable.kind)
            }
            Expr::Var(name) => variable::declaration(self.home, name).map(|declaration| declaration.kind),
            Expr::Chain(_, path)
                if matches!(path.last(), Some(Subscript::Index(_) | Subscript::Member(_))) =>
            {
                None
            }
            _ => return Holder::None,
        };
        if kind == Some(Declare::Const) { Holder::Constant } else { Holder::Variable }
    }

    /// The result of `has()` or `exists_compiled()`, which decides what is compiled at all.
    pub(super) fn known_answer(&mut self, call: &Call) -> Result<Option<Value>> {
        let (Some(head), literal) =
            (call.builtin, call.args.first().and_then(constant).filter(|_| call.args.len() == 1))
        else {
            return Ok(None);
        };
        match (head.name, literal) {
            ("has", Some(Value::Str(name))) if !CHANGING_FEATURES.iter().any(|changing| name == changing) => {
                self.ed.call_builtin(head, &[name.into()]).map(Some)
            }
            ("exists_compiled", Some(Value::Str(name))) if self.local(name).is_some() => Ok(Some(1.into())),
            ("exists_compiled", Some(name @ Value::Str(_))) => self
                .ed
                .builtin(b"exists")
                .map(|head| self.ed.call_builtin(head, std::slice::from_ref(name)))
                .transpose(),
            ("exists_compiled", _) => bail!(1232, "Argument of exists_compiled() must be a literal string"),
            _ => Ok(None),
        }
    }

    fn arguments<'e>(&mut self, args: &'e mut [Expr]) -> Result<Vec<Argument<'e>>> {
        args.iter_mut()
            .map(|expr| Ok(Argument { ty: self.term(expr)?, holder: self.holder(expr), expr: Some(expr) }))
            .collect()
    }

    pub(super) fn call(&mut self, call: &mut Call, base: Option<&Base>) -> Result<Type> {
        if let Some(head) = call.builtin {
            let is_expression = |arg: &Expr| matches!(constant(arg), Some(Value::Str(text)) if text.starts_with(br"\=") || text.windows(2).any(|pair| pair == b"`="));
            if head.name.starts_with("searchpair") || call.args.iter().any(is_expression) {
                call.locals = self.names_in_scope();
            }
            if head.name == "islocked" {
                call.locals = self.names_in_scope().into_iter().filter(|local| local.0 == "this").collect();
            }
            let mut args = self.arguments(&mut call.args)?;
            if let Some(base) = base {
                args.insert(
                    head.base_position(args.len())?,
                    Argument { expr: None, ty: base.ty.clone(), holder: base.holder },
                );
            }
            return builtin(head, &mut args);
        }
        let (ty, name) = match &call.callee {
            Expr::Var(name) if self.local(&name.text).is_none() && self.class_member(name).is_none() => {
                (self.function_named(name)?, name.text.to_string())
            }
            Expr::Var(name) => {
                let name = name.text.to_string();
                (self.expr(&mut call.callee)?, name)
            }
            _ => (
                Some(self.expr(&mut call.callee)?).filter(|ty| *ty != Type::String).unwrap_or_default(),
                String::new(),
            ),
        };
        if let Expr::Var(name) = &call.callee
            && variable::lookup(self.ed, self.home, name).is_none()
            && let Some(function) = call::find(self.ed, self.home, name)
        {
            call.function = Rc::downgrade(&function);
        }
        self.call_value(&ty, &mut call.args, base, &name)
    }

    fn function_named(&mut self, name: &Name) -> Result<Type> {
        variable::check_script_prefix(self.ed, self.home, name)?;
        let is_own = matches!(name.scope, Scope::Implicit | Scope::Script) && !name.key.contains(&b'#');
        if let Some(ty) = self.script_variable(name).filter(|_| is_own) {
            return Ok(ty);
        }
        match call::find(self.ed, self.home, name) {
            Some(function) => self.callable(&function).map(Type::Func),
            None if import::named(self.ed, self.home, name).is_some() => {
                bail!(1236, "Cannot use {} itself, it is imported", name.text)
            }
            None if is_own => Err(self.inherited_static(name).unwrap_or_else(|| call::unknown(&name.text))),
            None => Ok(Type::Any),
        }
    }

    /// The type of a function that is to be called. Of a legacy one, the number of arguments is known.
    pub(super) fn callable(&mut self, function: &Rc<Function>) -> Result<Rc<Signature>> {
        let definition = &function.definition;
        if function.status.get() == Status::FailedToCompile {
            bail!(1191, "Call to function that failed to compile: {}", function.name);
        }
        if definition.has(Attributes::VIM9) {
            return super::signature_of(self.ed, function);
        }
        let params = definition
            .params
            .iter()
            .map(|_| Type::Any)
            .chain(definition.rest.iter().map(|_| Type::list(Type::Any)));
        let (required, variadic) = (definition.required_args(), definition.rest.is_some());
        Ok(Rc::new(Signature { params: Some(params.collect()), required, variadic, result: Type::Any }))
    }

    pub(super) fn call_value(
        &mut self,
        ty: &Type,
        args: &mut [Expr],
        base: Option<&Base>,
        name: &str,
    ) -> Result<Type> {
        let mut args = self.arguments(args)?;
        args.splice(..0, base.map(|base| Argument { expr: None, ty: base.ty.clone(), holder: base.holder }));
        args.iter().try_for_each(|arg| arg.ty.check_is_value())?;
        let signature = match ty {
            Type::Func(signature) => signature,
            _ if ty.is_open() => return Ok(Type::Any),
            _ => bail!(
                1085,
                "Not a callable type: {}",
                if name.is_empty() { ty.to_string() } else { name.into() }
            ),
        };
        if args.len() < signature.required {
            bail!(119, "Not enough arguments for function: {name}");
        }
        for (at, arg) in args.iter_mut().enumerate() {
            let Some(wanted) = signature.param(at) else {
                bail!(118, "Too many arguments for function: {name}")
            };
            // `v:none` asks for the default.
            if (at < signature.required || arg.ty != Type::Nothing)
                && !(wanted == Type::Float && arg.ty.is_number())
            {
                arg.must_be(&wanted, Role::Argument(at + 1))?;
            }
        }
        Ok(Some(signature.result.clone()).filter(|result| *result != Type::Unknown).unwrap_or_default())
    }
}

fn builtin(head: &Head, args: &mut [Argument]) -> Result<Type> {
    head.check_count(args.len())?;
    args.iter()
        .enumerate()
        .filter(|(at, _)| !head.takes_type(*at))
        .try_for_each(|(_, arg)| arg.ty.check_is_value())?;
    if head.name == "flatten" {
        bail!(1158, "Cannot use flatten() in Vim9 script, use flattennew()");
    }
    for (at, (param, arg)) in head.params.iter().zip(args.iter_mut()).enumerate() {
        if let Some(wanted) = param.check_type(&arg.ty, at)? {
            arg.must_be(&wanted, Role::Argument(at + 1))?;
        }
        if param.is_changed
            && !matches!(arg.ty, Type::String | Type::Tuple(_))
            && arg.holder == Holder::Constant
        {
            bail!(1307, "Argument {}: Trying to modify a const {}", at + 1, arg.ty);
        }
    }
    if head.name.starts_with("search")
        && let Some(skip) =
            args.get_mut(4).filter(|skip| !matches!(skip.ty, Type::Func(_) | Type::Any | Type::Unknown))
    {
        skip.must_be(&Type::String, Role::Argument(5))?;
    }
    if let [first, second, rest @ ..] = args {
        related_arguments(head.name, first, second, rest.first_mut())?;
    }
    let types: Vec<Type> = args.iter().map(|arg| arg.ty.clone()).collect();
    Ok(match (head.name, &types[..]) {
        ("map", [Type::List(member), Type::Func(func)])
            if member.fit(&func.result) == Fit::Yes && !member.is_open() =>
        {
            types[0].clone()
        }
        ("map", [Type::Dict(member), Type::Func(func)])
            if member.fit(&func.result) == Fit::Yes && !member.is_open() =>
        {
            types[0].clone()
        }
        ("extend", [first, second, ..])
            if !first.is_open() && (first.member().is_open() || args[0].holder == Holder::None) =>
        {
            first.common(second)
        }
        ("getline" | "argv", [_])
        | ("finddir" | "findfile" | "getreg" | "maparg", [_] | [_, _])
        | ("submatch", [_]) => Type::String,
        ("virtcol", [_]) => Type::Number,
        ("values", [dict @ Type::Dict(_)]) => Type::list(dict.member()),
        ("list2tuple", [list]) => Type::tuple(Shape::variadic(list.member())),
        ("tuple2list", [tuple]) => Type::list(tuple.member()),
        ("reverse" | "slice", [tuple @ Type::Tuple(_), ..]) => Type::tuple(Shape::variadic(tuple.member())),
        ("max" | "min", [items]) => items.member(),
        ("abs", _) => Type::Any,
        ("readfile", [_, _, ..]) => Type::Any,
        _ => head.result(&types),
    })
}

/// Checks the arguments whose types follow from that of the first.
fn related_arguments(
    name: &str,
    first: &Argument,
    second: &mut Argument,
    third: Option<&mut Argument>,
) -> Result {
    let (first, is_declared) = (&first.ty, first.holder != Holder::None || first.ty == Type::Blob);
    let item = match first {
        Type::Blob => Type::Number,
        Type::String => Type::String,
        _ => first.member(),
    };
    let is_dict = matches!(first, Type::Dict(_));
    let key = if is_dict {
        Type::String
    } else if first.is_open() {
        Type::Any
    } else {
        Type::Number
    };
    let taking = |params: [Type; 2], result| {
        Type::Func(Rc::new(Signature { params: Some(params.into()), required: 0, variadic: false, result }))
    };
    match name {
        "add" if !is_declared => Ok(()),
        "add" => second.must_be(&item, Role::Value),
        "insert" => second.must_be(&item, Role::Argument(2)),
        "index" => second.must_be(&item, Role::Argument(2)),
        "remove" if is_dict && second.ty.is_number() => Ok(()),
        "remove" => second.must_be(&key, Role::Argument(2)),
        "extend" | "extendnew" if !first.is_open() => {
            let wanted = if name == "extend" && is_declared
                || second.ty.kind() != first.kind() && !second.ty.is_open()
            {
                first.declared()
            } else if is_dict {
                Type::dict(Type::Any)
            } else {
                Type::list(Type::Any)
            };
            second.must_be(&wanted, Role::Argument(2))?;
            third.map_or(Ok(()), |third| third.must_be(&key, Role::Argument(3)))
        }
        "map" | "filter" | "foreach" | "indexof" | "sort" | "uniq" => {
            let wanted = match (name, &second.ty) {
                (_, Type::String | Type::Any | Type::Unknown) => return Ok(()),
                ("sort" | "uniq", Type::Func(_)) => taking([item.clone(), item], Type::Number),
                ("filter" | "indexof", Type::Func(_)) => taking([key, item], Type::Bool),
                ("foreach", Type::Func(func)) => taking([key, item], func.result.clone()),
                ("map", Type::Func(_)) => taking(
                    [key, item.clone()],
                    if is_declared || *first == Type::String { item } else { Type::Any },
                ),
                (_, Type::Func(_)) => taking([key, item], Type::Any),
                _ => bail!(1256, "String or function required for argument 2"),
            };
            if matches!(&second.ty, Type::Func(func) if func.params.as_ref().is_some_and(|params| params.len() != 2 && !func.variadic))
                && !matches!(name, "sort" | "uniq" | "indexof")
            {
                return Ok(());
            }
            if wanted.fit(&second.ty) == Fit::No {
                Err(wanted.mismatch(&second.ty, Role::Argument(2)))
            } else {
                Ok(())
            }
        }
        _ => Ok(()),
    }
}
