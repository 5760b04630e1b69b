//! The types of expressions.

use super::Checker;
use crate::base::error::{Result, bail, err};
use crate::engine::script::ast::{Binary, Comparison, Dialect, Expectation, Expr, Name, Role, Scope, Unary};
use crate::engine::script::types::{Fit, Shape};
use crate::engine::script::{Type, Value, operators};
use crate::script::{call, generics, import, setting, variable, vim_variable};

/// The value of an expression that is known before it runs.
pub fn constant(expr: &Expr) -> Option<&Value> {
    match expr {
        Expr::Const(value) => Some(value),
        Expr::Line(_, inner) => constant(inner),
        _ => None,
    }
}

/// Whether it is a list, tuple or dictionary of constants, whose type says all there is to know.
pub fn is_literal(expr: &Expr) -> bool {
    let is_known = |item: &Expr| {
        constant(item).is_some_and(|value| !matches!(value, Value::Object(_))) || is_literal(item)
    };
    match expr {
        Expr::List(items) | Expr::Tuple(items) => items.iter().all(is_known),
        Expr::Dict(entries) => entries.iter().all(|entry| is_known(&entry.1)),
        Expr::Line(_, inner) => is_literal(inner),
        _ => false,
    }
}

pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Const(Value::Null))
}

/// Checks that `expr`, which has the type `actual`, can be what is `wanted`.
pub fn coerce(expr: &mut Expr, actual: &Type, wanted: &Type, role: Role) -> Result {
    match wanted.fit(actual) {
        _ if *actual == Type::Void && *wanted != Type::Void => bail!(1031, "Cannot use void value"),
        Fit::No => return Err(wanted.mismatch(actual, role)),
        Fit::Maybe if is_literal(expr) => return Err(wanted.mismatch(actual, role)),
        Fit::Yes if (wanted, actual) == (&Type::Bool, &Type::Flag) => as_bool(expr),
        Fit::Yes => {}
        _ => *expr = Expr::Check(Box::new(take(expr)), Box::new(Expectation { ty: wanted.clone(), role })),
    }
    Ok(())
}

/// Turns the answer of a builtin, which may be -1 as well as 1, into `true` or `false`.
pub fn as_bool(expr: &mut Expr) {
    *expr = Expr::Unary(Unary::Not, Box::new(Expr::Unary(Unary::Not, Box::new(take(expr)))));
}

pub fn check_text(ty: &Type) -> Result {
    match ty {
        Type::List(_)
        | Type::Dict(_)
        | Type::Func(_)
        | Type::Blob
        | Type::Job
        | Type::Channel
        | Type::Tuple(_)
        | Type::Object(_)
        | Type::Class(_)
        | Type::Alias(_)
        | Type::Void => {
            bail!(1105, "Cannot convert {} to string", ty.kind())
        }
        _ => Ok(()),
    }
}

pub fn arithmetic(operator: Binary, left: &Type, right: &Type) -> Result<Type> {
    let is_numeric =
        |ty: &Type| ty.is_open() || ty.is_number() || *ty == Type::Float && operator != Binary::Remainder;
    Ok(match (operator, left, right) {
        (Binary::Add, Type::List(_), Type::List(_)) => left.common(right),
        (Binary::Add, Type::Tuple(a), Type::Tuple(b)) => Type::tuple(a.joined(b)?),
        (Binary::Add, Type::Blob, Type::Blob) => Type::Blob,
        (Binary::Add, Type::List(_) | Type::Tuple(_) | Type::Blob, open)
        | (Binary::Add, open, Type::List(_) | Type::Tuple(_) | Type::Blob)
            if open.is_open() =>
        {
            Type::Any
        }
        (Binary::Add, ..) if !is_numeric(left) || !is_numeric(right) => {
            bail!(1051, "Wrong argument type for +")
        }
        (Binary::Remainder, ..) if !is_numeric(left) || !is_numeric(right) => {
            bail!(1035, "% requires number arguments")
        }
        _ if !is_numeric(left) || !is_numeric(right) => {
            bail!(1036, "{} requires number or float arguments", operator.symbol())
        }
        (_, Type::Float, _) | (_, _, Type::Float) => Type::Float,
        _ if left.is_number() && right.is_number() => Type::Number,
        _ => Type::Any,
    })
}

impl Checker<'_> {
    pub(super) fn need(&mut self, expr: &mut Expr, wanted: &Type, role: Role) -> Result {
        let actual = self.expr(expr)?;
        coerce(expr, &actual, wanted, role)
    }

    /// The type of an expression that must have a value.
    pub(super) fn value(&mut self, expr: &mut Expr) -> Result<Type> {
        Some(self.expr(expr)?)
            .filter(|ty| *ty != Type::Void)
            .ok_or_else(|| err!(1031, "Cannot use void value"))
    }

    pub(super) fn text(&mut self, expr: &mut Expr) -> Result {
        check_text(&self.expr(expr)?)
    }

    /// Checks a condition, and gives its truth if that is known already.
    pub(super) fn condition(&mut self, expr: &mut Expr) -> Result<Option<bool>> {
        let ty = self.expr(expr)?;
        if let Some(value) = constant(expr) {
            return operators::truth(value, Dialect::Def).map(Some);
        }
        if ty.is_open() || ty.is_number() || ty == Type::Bool {
            Ok(None)
        } else {
            Err(Type::Bool.mismatch(&ty, Role::Value))
        }
    }

    /// Like `condition`, where a constant that is no bool is a mismatch of types.
    pub(super) fn strict_condition(&mut self, expr: &mut Expr) -> Result<Option<bool>> {
        self.condition(expr).map_err(|error| {
            constant(expr).map_or(error, |value| Type::Bool.mismatch(&Type::of(value), Role::Value))
        })
    }

    pub(super) fn expr(&mut self, expr: &mut Expr) -> Result<Type> {
        let ty = self.term(expr)?;
        ty.check_is_value().map(|()| ty)
    }

    /// Like `expr`, where the name of a class or an alias may stand too.
    pub(super) fn term(&mut self, expr: &mut Expr) -> Result<Type> {
        let (ty, replacement) = match expr {
            Expr::Var(name) => self.variable(name)?,
            Expr::Call(call) => match self.known_answer(call)? {
                Some(answer) => (Type::Flag, Some(Expr::Const(answer))),
                None => (self.call(call, None)?, None),
            },
            Expr::Chain(base, path) => (self.chain(base, path)?, path.is_empty().then(|| take(base))),
            Expr::Unary(operator, operand) => self.unary(*operator, operand)?,
            Expr::Binary(operator, sides) => self.binary(*operator, sides)?,
            Expr::Compare(comparison, _, sides) => self.comparison(*comparison, sides)?,
            Expr::And(sides) => self.logical(sides, false)?,
            Expr::Or(sides) => self.logical(sides, true)?,
            Expr::Conditional(parts) => self.conditional(parts)?,
            Expr::Fallback(sides) => (self.value(&mut sides[0])?.common(&self.value(&mut sides[1])?), None),
            Expr::Const(Value::Number(0 | 1)) => (Type::Flag, None),
            Expr::Const(value) => (Type::of(value), None),
            Expr::Blob(_) => (Type::Blob, None),
            Expr::List(items) => (Type::list(self.common(items.iter_mut())?), None),
            Expr::Tuple(items) => {
                let types = items.iter_mut().map(|item| self.common([item].into_iter()));
                (Type::tuple(Shape::of(types.collect::<Result<_>>()?)), None)
            }
            Expr::Dict(entries) => (self.dict(entries)?, None),
            Expr::Interpolated(parts) => {
                parts.iter_mut().try_for_each(|part| match self.term(part)? {
                    Type::List(_) | Type::Tuple(_) | Type::Dict(_) => Ok(()),
                    ty => check_text(&ty),
                })?;
                (Type::String, None)
            }
            Expr::Option(name) => {
                (setting::option_type(name).ok_or_else(|| setting::unknown_option(name))?, None)
            }
            Expr::Env(_) | Expr::Register(_) => (Type::String, None),
            Expr::Lambda(definition) => (Type::Func(self.function(definition)?.signature.clone()), None),
            Expr::Check(operand, expected) => (self.cast(operand, expected)?, None),
            Expr::Line(line, operand) => {
                self.ed.script.line = *line;
                (self.term(operand)?, None)
            }
            Expr::Fault(error) => return Err(error.clone()),
            Expr::Curly(_) | Expr::Local(_) | Expr::Imported(..) => (Type::Any, None),
        };
        if let Some(replacement) = replacement {
            *expr = replacement;
        }
        Ok(ty)
    }

    /// The type of a name, and what is to stand for it if it need not be looked up when the function runs.
    fn variable(&mut self, name: &Name) -> Result<(Type, Option<Expr>)> {
        if let Some((local, variable)) = self.local(&name.text) {
            return match variable.generic {
                Some(_) => Err(generics::types_missing(&name.text)),
                None => Ok((variable.ty.clone(), Some(Expr::Local(local)))),
            };
        }

        if let Some(mut member) = self.class_member(name) {
            return Ok((self.term(&mut member)?, Some(member)));
        }
        let ty = self.outer_name(name).map_err(|error| self.inherited_static(name).unwrap_or(error))?;
        let names_type = ty.check_is_value().is_err();
        Ok((ty, variable::lookup(self.ed, self.home, name).filter(|_| names_type).map(Expr::Const)))
    }

    fn dict(&mut self, entries: &mut [(Expr, Expr)]) -> Result<Type> {
        entries.iter_mut().try_for_each(|entry| self.text(&mut entry.0))?;
        let mut seen = rustc_hash::FxHashSet::default();
        let mut keys = entries.iter().filter_map(|entry| constant(&entry.0)?.to_str().ok());
        if let Some(key) = keys.find(|key| !seen.insert(key.clone())) {
            bail!(721, "Duplicate key in Dictionary: \"{key}\"");
        }
        Ok(Type::dict(self.common(entries.iter_mut().map(|entry| &mut entry.1))?))
    }

    fn cast(&mut self, operand: &mut Expr, expected: &mut Expectation) -> Result<Type> {
        expected.ty = self.resolve(&expected.ty)?;
        match self.expr(operand)? {
            actual if expected.ty.fit(&actual) == Fit::No && !expected.ty.is_related(&actual) => {
                Err(expected.ty.mismatch(&actual, Role::Value))
            }
            _ => Ok(expected.ty.clone()),
        }
    }

    fn common<'e>(&mut self, mut items: impl Iterator<Item = &'e mut Expr>) -> Result<Type> {
        let common =
            items.try_fold(Type::Unknown, |common, item| self.value(item).map(|ty| common.common(&ty)))?;
        Ok(if common == Type::Flag { Type::Number } else { common })
    }

    /// The type of a name that is not a local variable.
    pub(super) fn outer_name(&mut self, name: &Name) -> Result<Type> {
        variable::check_script_prefix(self.ed, self.home, name)?;
        let missing = || {
            err!(
                1001,
                "Variable not found: {}",
                if name.scope == Scope::Vim { &name.key } else { &name.text }
            )
        };
        let function = call::find(self.ed, self.home, name);
        match name.scope {
            Scope::Vim if name.key.is_empty() => bail!(1075, "Namespace not supported: v:"),
            _ if name.key.is_empty() => Ok(Type::dict(Type::Any)),
            Scope::Vim if matches!(&*name.key, b"key" | b"val") => Ok(Type::Any),
            Scope::Vim => {
                Ok(match (vim_variable::get(self.ed, &name.key).ok_or_else(missing)?, &*name.key) {
                    (_, b"stacktrace") => Type::list(Type::dict(Type::Any)),
                    (_, b"colornames") => Type::dict(Type::String),
                    (Value::List(_), _) => Type::list(Type::String),
                    (Value::Dict(_), _) => Type::dict(Type::Any),
                    (_, b"exiting") => Type::Any,
                    (_, b"hlsearch" | b"searchforward" | b"vim_did_enter" | b"cmdbang" | b"testing") => {
                        Type::Flag
                    }
                    (value, _) => Type::of(&value),
                })
            }
            Scope::Implicit | Scope::Script if !name.key.contains(&b'#') => {
                match (self.script_variable(name), function) {
                    (Some(ty), _) => Ok(ty),
                    (None, Some(function)) => super::signature_of(self.ed, &function).map(Type::Func),
                    _ if import::named(self.ed, self.home, name).is_some() => {
                        bail!(1060, "Expected dot after name: {}", name.text)
                    }
                    _ if name.scope == Scope::Script => Ok(Type::Any),
                    _ => Err(missing()),
                }
            }
            _ => match function.filter(|_| variable::lookup(self.ed, self.home, name).is_none()) {
                Some(function) => super::signature_of(self.ed, &function).map(Type::Func),
                None => Ok(Type::Any),
            },
        }
    }

    fn unary(&mut self, operator: Unary, operand: &mut Expr) -> Result<(Type, Option<Expr>)> {
        let ty = self.expr(operand)?;
        if let Some(value) = constant(operand) {
            let value = operators::unary(operator, value, Dialect::Vim9)?;
            return Ok((Type::of(&value), Some(Expr::Const(value))));
        }
        match (operator, ty) {
            (Unary::Not, _) => Ok((Type::Bool, None)),
            (_, ty) if ty.is_open() || ty.is_number() || ty == Type::Float => Ok((ty.declared(), None)),
            (_, Type::Blob) => bail!(974, "Using a Blob as a Number"),
            (_, ty) => Err(Type::Number.mismatch(&ty, Role::Value)),
        }
    }

    fn binary(&mut self, operator: Binary, [left, right]: &mut [Expr; 2]) -> Result<(Type, Option<Expr>)> {
        let (a, b) = (self.expr(left)?, self.expr(right)?);
        let ty = match operator {
            Binary::Concat => check_text(&a).and(check_text(&b)).map(|()| Type::String)?,
            Binary::ShiftLeft | Binary::ShiftRight => {
                for (side, ty) in [(&mut *left, &a), (&mut *right, &b)] {
                    if constant(side).is_some() && !ty.is_number() {
                        bail!(1282, "Bitshift operands must be numbers");
                    }
                    coerce(side, ty, &Type::Number, Role::Value)?;
                }
                Type::Number
            }
            _ => arithmetic(operator, &a, &b)?,
        };
        let known = constant(left)
            .zip(constant(right))
            .map(|(a, b)| operators::binary(operator, a.clone(), b, Dialect::Def));
        Ok((ty, known.transpose()?.map(Expr::Const)))
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        [left, right]: &mut [Expr; 2],
    ) -> Result<(Type, Option<Expr>)> {
        operators::check_comparison(comparison, &self.expr(left)?, &self.expr(right)?)?;
        let known = match (constant(left), constant(right)) {
            (Some(Value::Number(a)), Some(Value::Number(b))) => {
                Some(Expr::Const(Value::Bool(comparison.holds(a.cmp(b)))))
            }
            _ => None,
        };
        Ok((Type::Bool, known))
    }

    /// `&&`, or `||`, which is settled by a side that is true.
    fn logical(&mut self, sides: &mut [Expr; 2], settled_by: bool) -> Result<(Type, Option<Expr>)> {
        let mut known = Some(!settled_by);
        for side in sides {
            let truth = self.strict_condition(side)?;
            known = known.and(truth);
            if known == Some(settled_by) {
                break;
            }
        }
        Ok((Type::Bool, known.map(|truth| Expr::Const(Value::Bool(truth)))))
    }

    fn conditional(&mut self, [condition, yes, no]: &mut [Expr; 3]) -> Result<(Type, Option<Expr>)> {
        if self.expr(condition)? == Type::Blob {
            bail!(974, "Using a Blob as a Number");
        }
        let Some(value) = constant(condition) else {
            return Ok((self.expr(yes)?.common(&self.expr(no)?), None));
        };
        let chosen = if operators::truth(value, Dialect::Def)? { yes } else { no };
        Ok((self.expr(chosen)?, Some(take(chosen))))
    }
}
