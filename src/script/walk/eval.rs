//! Evaluating expressions.

use std::rc::Rc;

use super::dotted::{self, Dotted};
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{
    Attributes, Binary, Comparison, Dialect, Expectation, Expr, Name, Role, Subscript, Target,
};
use crate::engine::script::class::Usage;
use crate::engine::script::frame::Frame;
use crate::engine::script::value::{Callee, Case, Style};
use crate::engine::script::{Blob, Dict, Str, Type, Value, index, number, operators, value};
use crate::script;
use crate::script::classes::members;
use crate::script::{call, define, generics, import, setting, types, variable};
use crate::state::opt;

pub fn eval(ed: &mut Editor, frame: &Rc<Frame>, expr: &Expr) -> Result<Value> {
    let dialect = frame.dialect.get();
    match expr {
        Expr::Const(value) => Ok(value.clone()),
        Expr::Local(local) => Ok(frame.local(*local)),
        Expr::Var(name) => {
            frame.known(name).map_or_else(|| variable::read(ed, frame, name).and_then(usable), Ok)
        }
        Expr::Binary(operator, sides)
            if dialect == Dialect::Legacy && *operator != Binary::Concat && !sides.iter().all(is_simple) =>
        {
            dotted::operation(ed, frame, expr)?.joined()
        }
        Expr::Binary(operator, sides) => binary(ed, frame, *operator, sides),
        Expr::Unary(..) if dialect == Dialect::Legacy => dotted::operation(ed, frame, expr)?.joined(),
        Expr::Unary(operator, operand) => operators::unary(*operator, &eval(ed, frame, operand)?, dialect),
        Expr::Compare(..) | Expr::And(_) | Expr::Or(_) => {
            Ok(operators::answer(test(ed, frame, expr)?, dialect))
        }
        Expr::Conditional(parts) => {
            let chosen = if test(ed, frame, &parts[0])? { &parts[1] } else { &parts[2] };
            eval(ed, frame, chosen)
        }
        Expr::Fallback(sides) => match eval(ed, frame, &sides[0])? {
            value if value.is_truthy() => Ok(value),
            _ => eval(ed, frame, &sides[1]),
        },
        Expr::Call(call) => call::call_expr(ed, frame, call, None),
        Expr::Chain(base, path) => chain(ed, frame, base, path).and_then(usable),
        Expr::Imported(script, name) => import::item(ed, *script, name),
        Expr::Curly(parts) => curly_variable(ed, frame, parts),
        Expr::Blob(bytes) => Ok(Blob::from(bytes.clone()).into()),
        Expr::List(items) => all(ed, frame, items).map(Value::from),
        Expr::Tuple(items) => all(ed, frame, items).map(|items| Value::Tuple(items.into())),
        Expr::Dict(entries) => dict(ed, frame, entries),
        Expr::Interpolated(parts) => join(ed, frame, parts, interpolated).map(Value::from),
        Expr::Option(name) => setting::option(ed, name),
        Expr::Env(name) => Ok(setting::environment(name).unwrap_or_default().into()),
        Expr::Register(name) => Ok(setting::register(ed, *name).into()),
        Expr::Lambda(definition) => define::lambda(ed, frame, definition).map(Value::from),
        Expr::Check(operand, expected) => cast(ed, frame, operand, expected),
        Expr::Line(line, operand) => {
            ed.script.line = *line;
            eval(ed, frame, operand)
        }
        Expr::Fault(error) => Err(error.clone()),
    }
}

#[inline]
fn usable(value: Value) -> Result<Value> {
    value.check_is_value().map(|()| value)
}

/// Like `eval`, where the name of a class or an alias may stand too.
#[inline]
pub fn naming(ed: &mut Editor, frame: &Rc<Frame>, expr: &Expr) -> Result<Value> {
    match expr {
        Expr::Var(name) => frame.known(name).map_or_else(|| variable::read(ed, frame, name), Ok),
        Expr::Chain(base, path) => chain(ed, frame, base, path),
        Expr::Line(line, operand) => {
            ed.script.line = *line;
            naming(ed, frame, operand)
        }
        value => eval(ed, frame, value),
    }
}

fn is_simple(expr: &Expr) -> bool {
    matches!(expr, Expr::Const(_) | Expr::Var(_) | Expr::Call(_))
}

#[inline(never)]
fn curly_variable(ed: &mut Editor, frame: &Rc<Frame>, parts: &[Expr]) -> Result<Value> {
    let name = Name::new(&curly_name(ed, frame, parts)?);
    variable::read(ed, frame, &name)
}

#[inline(never)]
fn cast(ed: &mut Editor, frame: &Rc<Frame>, operand: &Expr, expected: &Expectation) -> Result<Value> {
    let ty = types::resolve(ed, frame, &[], &expected.ty)?;
    checked(eval(ed, frame, operand)?, &ty, expected.role)
}

pub fn checked(value: Value, ty: &Type, role: Role) -> Result<Value> {
    ty.check(&value, role)?;
    Ok(if *ty == Type::Bool { ty.imposed(value) } else { value })
}

#[inline(never)]
fn dict(ed: &mut Editor, frame: &Rc<Frame>, entries: &[(Expr, Expr)]) -> Result<Value> {
    let mut pairs = Vec::with_capacity(entries.len());
    for (name, value) in entries {
        pairs.push((key(&eval(ed, frame, name)?, frame.dialect.get())?, eval(ed, frame, value)?));
    }
    dict_of(pairs).map(Value::from)
}

/// A value as the key in a literal dictionary.
pub fn key(value: &Value, dialect: Dialect) -> Result<Str> {
    if dialect == Dialect::Def && value.is_container() {
        bail!(1105, "Cannot convert {} to string", Type::of(value).kind());
    }
    value.to_str_in(dialect)
}

pub fn dict_of(pairs: Vec<(Str, Value)>) -> Result<Dict> {
    let dict: Dict = pairs.iter().cloned().collect();
    if dict.len() < pairs.len() {
        let mut seen = rustc_hash::FxHashSet::default();
        let key = pairs.iter().map(|pair| &pair.0).find(|key| !seen.insert(*key));
        bail!(721, "Duplicate key in Dictionary: \"{}\"", key.cloned().unwrap_or_default());
    }
    Ok(dict)
}

pub fn all(ed: &mut Editor, frame: &Rc<Frame>, exprs: &[Expr]) -> Result<Vec<Value>> {
    exprs.iter().map(|expr| eval(ed, frame, expr)).collect()
}

/// The parts of an interpolated string or a curly name, joined.
fn join(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    parts: &[Expr],
    as_text: fn(&mut Editor, &Value, Dialect) -> Result<Str>,
) -> Result<Str> {
    let mut text = Str::EMPTY;
    for part in parts {
        let value = eval(ed, frame, part)?;
        text.grow(&as_text(ed, &value, frame.dialect.get())?)?;
    }
    Ok(text)
}

/// A value as a part of `$"{value}"`.
pub fn interpolated(ed: &mut Editor, value: &Value, dialect: Dialect) -> Result<Str> {
    match value {
        Value::List(_) | Value::Tuple(_) | Value::Dict(_) => {
            script::written(ed, value, Style::Source, dialect)
        }
        _ => operators::text(value, dialect),
    }
}

/// The name that `a{b}` stands for. Braces in what `b` gives count too.
pub fn curly_name(ed: &mut Editor, frame: &Rc<Frame>, parts: &[Expr]) -> Result<Str> {
    let name = join(ed, frame, parts, |_, value, dialect| operators::text(value, dialect))?;
    match name.contains(&b'{').then(|| script::parse(ed, &name, |parser| parser.leading_target())) {
        Some(Ok((Target { place: Expr::Curly(parts), .. }, rest))) if rest.is_empty() => {
            script::nested(ed, |ed| curly_name(ed, frame, &parts))
        }
        _ => Ok(name),
    }
}

fn binary(ed: &mut Editor, frame: &Rc<Frame>, operator: Binary, [left, right]: &[Expr; 2]) -> Result<Value> {
    let (left, right) = (eval(ed, frame, left)?, eval(ed, frame, right)?);
    apply(operator, left, right, frame.dialect.get())
}

#[inline]
pub fn apply(operator: Binary, left: Value, right: Value, dialect: Dialect) -> Result<Value> {
    if let (Value::Number(a), Value::Number(b)) = (&left, &right)
        && let Some(result) = operators::integer(operator, *a, *b)
    {
        return Ok(Value::Number(result));
    }
    operators::binary(operator, left, &right, dialect)
}

/// An expression as a condition.
pub fn test(ed: &mut Editor, frame: &Rc<Frame>, expr: &Expr) -> Result<bool> {
    match expr {
        Expr::And(sides) => Ok(test(ed, frame, &sides[0])? && test(ed, frame, &sides[1])?),
        Expr::Or(sides) => Ok(test(ed, frame, &sides[0])? || test(ed, frame, &sides[1])?),
        Expr::Compare(comparison, case, sides) => {
            let (left, right) = (eval(ed, frame, &sides[0])?, eval(ed, frame, &sides[1])?);
            compare_values(ed, *comparison, *case, [&left, &right], frame.dialect.get())
        }
        _ => operators::truth(&eval(ed, frame, expr)?, frame.dialect.get()),
    }
}

pub fn compare_values(
    ed: &Editor,
    comparison: Comparison,
    case: Option<Case>,
    sides: [&Value; 2],
    dialect: Dialect,
) -> Result<bool> {
    let case = || case.unwrap_or_else(|| Case::ignored_if(ed.state.get(opt::IGNORECASE)));
    match sides {
        _ if comparison.is_match() || comparison.is_identity() => {}
        [Value::Number(a), Value::Number(b)] => return Ok(comparison.holds(a.cmp(b))),
        [Value::Str(a), Value::Str(b)] => {
            return Ok(comparison.holds(value::compare_text(a, b, case())));
        }
        _ => {}
    }
    operators::compare(comparison, sides, case(), dialect, |text, pattern| {
        script::matches(&ed.state, text, pattern, case())
    })
}

pub fn chain(ed: &mut Editor, frame: &Rc<Frame>, base: &Expr, path: &[Subscript]) -> Result<Value> {
    dotted_chain(ed, frame, base, path)?.joined()
}

pub fn dotted_chain(ed: &mut Editor, frame: &Rc<Frame>, base: &Expr, path: &[Subscript]) -> Result<Dotted> {
    if let (Expr::Var(name), Some(Subscript::Member(_))) | (Expr::Var(name), None) = (base, path.first())
        && let Some(script) = import::named(ed, frame, name)
    {
        let value = import::item(ed, script, import::item_name(name, path)?)?;
        return subscripts(ed, frame, value, &path[1..]);
    }
    let value = naming(ed, frame, base).map_err(|error| match (base, path) {
        (Expr::Var(name), [Subscript::Types(_), Subscript::Call(_), ..]) if error.number() == Some(121) => {
            generics::unknown(&name.text)
        }
        _ => error,
    })?;
    subscripts(ed, frame, value, path)
}

/// Applies subscripts to a value.
pub fn follow(ed: &mut Editor, frame: &Rc<Frame>, value: Value, path: &[Subscript]) -> Result<Value> {
    subscripts(ed, frame, value, path)?.joined()
}

fn subscripts(ed: &mut Editor, frame: &Rc<Frame>, mut value: Value, path: &[Subscript]) -> Result<Dotted> {
    let dialect = frame.dialect.get();
    // The dictionary that `value` was read from, which a function gets as `self`.
    let mut owner: Option<Dict> = None;
    for (at, subscript) in path.iter().enumerate() {
        let next = match (subscript, &value) {
            (Subscript::Index(index), _) => index::item(&value, &eval(ed, frame, index)?, dialect)?,
            (Subscript::Slice(first, last), _) => {
                let mut bound =
                    |expr: &Option<Expr>| expr.as_ref().map(|expr| eval(ed, frame, expr)).transpose();
                let (first, last) = (bound(first)?, bound(last)?);
                index::slice(&value, first.as_ref(), last.as_ref(), dialect)?
            }
            (Subscript::Member(key), Value::Dict(dict)) => {
                dict.get(key).ok_or_else(|| index::missing_key(key))?
            }
            (Subscript::Member(name), Value::Object(_) | Value::Class(_)) => {
                let is_called = matches!(path.get(at + 1), Some(Subscript::Call(_) | Subscript::Types(_)));
                members::read(frame, &value, name, if is_called { Usage::Call } else { Usage::Read })?
            }
            (Subscript::Types(written), _) => {
                let types = written
                    .iter()
                    .map(|ty| types::resolve(ed, frame, &[], ty))
                    .collect::<Result<Vec<_>>>()?;
                generics::applied(ed, &value, &types)?
            }
            (Subscript::Inherited(function), _) => members::bound(&value, function),
            (Subscript::Member(key), _) => return not_a_member(ed, frame, value, key, &path[at + 1..]),
            (Subscript::Call(args), Value::Func(func)) => {
                let mut args = all(ed, frame, args)?;
                call::call_with_self(ed, func, &mut args, owner.as_ref())?
            }
            (Subscript::Call(_), _) if dialect.is_vim9() => {
                bail!(1085, "Not a callable type: {}", Type::of(&value))
            }
            // In `:echo a (b)` and `:echo a(b)` alike, what follows would be another expression.
            (Subscript::Call(_), _) => bail!(718, "Funcref required"),
            (Subscript::Method(call), _) => {
                let base = bind(ed, value, owner.take());
                value = call::call_expr(ed, frame, call, Some(base))?;
                continue;
            }
        };
        owner = if let Value::Dict(dict) = std::mem::replace(&mut value, next) { Some(dict) } else { None };
    }
    Ok(Dotted { head: bind(ed, value, owner), tail: None })
}

/// `a.b` where `a` is no dictionary, which legacy script reads as `a . b`.
fn not_a_member(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    left: Value,
    key: &Str,
    mut path: &[Subscript],
) -> Result<Dotted> {
    let dialect = frame.dialect.get();
    left.check_is_value()?;
    if frame.function.is_some() && dialect.is_vim9() {
        bail!(715, "Dictionary required");
    }
    if dialect.is_vim9() || frame.version.get() > 1 {
        return Err(if dialect.is_vim9() {
            err!(488, "Trailing characters: .{key}")
        } else {
            err!(15, "Invalid expression: \".{key}\"")
        });
    }
    let right = match (number::parse_number(key), path.first()) {
        ((number, len), _) if len == key.len() => Value::Number(number),
        (_, Some(Subscript::Call(args))) => {
            path = &path[1..];
            let mut args = all(ed, frame, args)?;
            call::call_name(ed, frame, &Name::new(key), &mut args)?
        }
        _ => variable::read(ed, frame, &Name::new(key))?,
    };
    Ok(Dotted { head: left, tail: Some(follow(ed, frame, right, path)?) })
}

/// A `dict` function that is read from a dictionary remembers it.
pub fn bind(ed: &Editor, value: Value, owner: Option<Dict>) -> Value {
    let (Value::Func(func), Some(_)) = (&value, &owner) else { return value };
    let function = func.function.clone().or_else(|| ed.script.function(&func.name));
    let wants_self = function.is_some_and(|function| function.definition.has(Attributes::DICT));
    if !wants_self || func.this.is_some() && !func.bound_by_lookup {
        return value;
    }
    Value::Func(Callee { this: owner, bound_by_lookup: true, is_partial: true, ..Callee::clone(func) }.into())
}
