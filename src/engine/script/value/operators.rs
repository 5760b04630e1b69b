//! What the operators do to values.

use std::cmp::Ordering;

use crate::base::error::{Error, Result, bail, err};
use crate::engine::script::ast::{Binary, Comparison, Dialect, Role, Unary};
use crate::engine::script::value::{Case, compare_text};
use crate::engine::script::{Blob, Object, Str, Type, Value, room};

/// A value as a Number. Vim9 script converts nothing.
#[inline]
pub fn number(value: &Value, dialect: Dialect) -> Result<i64> {
    match value {
        Value::Number(number) => Ok(*number),
        Value::Str(text) if dialect.is_vim9() => bail!(1030, "Using a String as a Number: \"{text}\""),
        Value::Bool(_) if dialect.is_vim9() => bail!(1138, "Using a Bool as a Number"),
        Value::Null | Value::None if dialect.is_vim9() => bail!(611, "Using a Special as a Number"),
        _ => value.to_number(),
    }
}

/// A value as a condition. Vim9 script takes only true, false, 0 and 1.
#[inline]
pub fn truth(value: &Value, dialect: Dialect) -> Result<bool> {
    match value {
        Value::Bool(truth) => Ok(*truth),
        Value::Number(number) if !dialect.is_vim9() || matches!(number, 0 | 1) => Ok(*number != 0),
        Value::Number(number) => bail!(1023, "Using a Number as a Bool: {number}"),
        Value::Str(text) if dialect.is_vim9() => bail!(1135, "Using a String as a Bool: \"{text}\""),
        _ => value.to_bool(),
    }
}

/// The answer to a question, which legacy script gives as a Number.
#[inline]
pub fn answer(truth: bool, dialect: Dialect) -> Value {
    if dialect.is_vim9() { Value::Bool(truth) } else { truth.into() }
}

pub fn unary(operator: Unary, value: &Value, dialect: Dialect) -> Result<Value> {
    Ok(match (operator, value) {
        (_, Value::Class(_) | Value::Alias(_)) => return value.check_is_value().map(Value::from),
        (Unary::Not, _) if dialect.is_vim9() => Value::Bool(!value.is_truthy()),
        (Unary::Not, Value::Float(float)) => (*float == 0.0).into(),
        (Unary::Not, _) => (!value.to_bool()?).into(),
        (Unary::Minus, Value::Float(float)) => Value::Float(-float),
        (_, Value::Str(_) | Value::List(_) | Value::Dict(_))
            if dialect == Dialect::Def && operator != Unary::Not =>
        {
            return Err(Type::Number.mismatch(&Type::of(value), Role::Value));
        }
        (Unary::Minus, _) => number(value, dialect)?.wrapping_neg().into(),
        (Unary::Plus, Value::Float(_)) => value.clone(),
        (Unary::Plus, _) => number(value, dialect)?.into(),
    })
}

/// Arithmetic on two Numbers. `None` if that needs a closer look.
#[inline(always)]
pub fn integer(operator: Binary, a: i64, b: i64) -> Option<i64> {
    match operator {
        Binary::Add => Some(a.wrapping_add(b)),
        Binary::Subtract => Some(a.wrapping_sub(b)),
        Binary::Multiply => Some(a.wrapping_mul(b)),
        Binary::Divide if a >= 0 && b > 0 && b & (b - 1) == 0 => Some(a >> b.trailing_zeros()),
        Binary::Remainder if a >= 0 && b > 0 && b & (b - 1) == 0 => Some(a & (b - 1)),
        // Processors divide small numbers several times faster.
        Binary::Divide if (a | b) >> 32 == 0 => (a as u32).checked_div(b as u32).map(i64::from),
        Binary::Remainder if (a | b) >> 32 == 0 => (a as u32).checked_rem(b as u32).map(i64::from),
        Binary::Divide => a.checked_div(b),
        Binary::Remainder => a.checked_rem(b),
        _ => None,
    }
}

#[inline(always)]
pub fn float(operator: Binary, a: f64, b: f64) -> Option<f64> {
    match operator {
        Binary::Add => Some(a + b),
        Binary::Subtract => Some(a - b),
        Binary::Multiply => Some(a * b),
        Binary::Divide => Some(a / b),
        _ => None,
    }
}

/// A value as one side of `..`.
pub fn text(value: &Value, dialect: Dialect) -> Result<Str> {
    match value {
        Value::Job(_) | Value::Channel(_) | Value::Void if dialect.is_vim9() => {
            bail!(908, "Using an invalid value as a String: {}", Type::of(value))
        }
        _ => value.to_str_in(dialect),
    }
}

pub fn binary(operator: Binary, left: Value, right: &Value, dialect: Dialect) -> Result<Value> {
    match (operator, &left, right) {
        (Binary::Concat, ..) => {
            let mut joined = if let Value::Str(text) = left { text } else { text(&left, dialect)? };
            joined.grow(&text(right, dialect)?)?;
            Ok(joined.into())
        }
        (Binary::ShiftLeft | Binary::ShiftRight, Value::Number(bits), Value::Number(by)) => {
            let by =
                u64::try_from(*by).map_err(|_| err!(1283, "Bitshift amount must be a positive number"))?;
            let shift = if operator == Binary::ShiftLeft { u64::checked_shl } else { u64::checked_shr };
            Ok(shift(*bits as u64, by.min(64) as u32).unwrap_or(0).into())
        }
        (Binary::ShiftLeft | Binary::ShiftRight, ..) => bail!(1282, "Bitshift operands must be numbers"),
        (Binary::Add, Value::List(a), Value::List(b)) => {
            a.spell_out().and(b.spell_out())?;
            room::joined(&[&a.items(), &b.items()]).map(Value::from)
        }
        (Binary::Add, Value::Tuple(a), Value::Tuple(b)) => {
            if let (Some(Type::Tuple(a)), Type::Tuple(b)) = (a.member_type(), Type::of(right)) {
                a.joined(&b)?;
            }
            Ok(Value::Tuple(room::joined(&[&a.items(), &b.items()])?.into()))
        }
        (Binary::Add, Value::Blob(a), Value::Blob(b)) => {
            Ok(Blob::from(room::joined(&[&a.bytes(), &b.bytes()])?).into())
        }
        (_, Value::Float(_), _) | (_, _, Value::Float(_)) => {
            let float = |value: &Value| {
                if let Value::Float(f) = value { Ok(*f) } else { number(value, dialect).map(|n| n as f64) }
            };
            self::float(operator, float(&left)?, float(right)?)
                .map(Value::Float)
                .ok_or_else(|| err!(804, "Cannot use '%' with Float"))
        }
        _ => {
            let (a, b) = (number(&left, dialect)?, number(right, dialect)?);
            Ok(Value::Number(match (integer(operator, a, b), operator) {
                (Some(result), _) => result,
                _ if b == 0 && dialect.is_vim9() => bail!(1154, "Divide by zero"),
                (_, Binary::Remainder) => 0,
                _ if a == 0 => i64::MIN,
                _ if a > 0 || b != 0 => i64::MAX,
                _ => -i64::MAX,
            }))
        }
    }
}

/// `target += value` and its kin. A list or blob grows in place.
pub fn update(operator: Binary, target: &mut Value, value: &Value, dialect: Dialect) -> Result {
    let is_scalar = |value: &Value| matches!(value, Value::Number(_) | Value::Str(_) | Value::Float(_));
    let has_float = matches!(target, Value::Float(_)) || matches!(value, Value::Float(_));
    match (operator, &mut *target, value) {
        (Binary::Concat, Value::Str(text), Value::Str(tail)) => text.grow(tail)?,
        (Binary::Add, Value::List(list), Value::List(_)) if list.is_null() => *target = value.copy()?,
        (Binary::Add, Value::List(list), Value::List(more)) => {
            let more = more.copied_items()?;
            if let Some(member) = list.member_type() {
                more.iter().try_for_each(|item| member.check(item, Role::Value))?;
            }
            list.reserve(more.len())?;
            list.splice(list.len()..list.len(), more);
        }
        (Binary::Add, Value::Blob(blob), Value::Blob(_)) if blob.is_null() => *target = value.copy()?,
        (Binary::Add, Value::Blob(blob), Value::Blob(more)) => {
            let more = room::copied(&more.bytes())?;
            room::extend(&mut blob.bytes_mut(), &more)?;
        }
        (Binary::Concat | Binary::Remainder, ..) if has_float => return Err(wrong_type(operator)),
        (Binary::Concat, Value::Str(_) | Value::Number(_), Value::Bool(_) | Value::Null | Value::None) => {
            *target = binary(operator, target.clone(), value, dialect)?;
        }
        (_, old, _) if is_scalar(old) && (is_scalar(value) || matches!(value, Value::Blob(_))) => {
            *target = binary(operator, target.clone(), value, dialect)?;
        }
        _ => return Err(wrong_type(operator)),
    }
    Ok(())
}

pub fn wrong_type(operator: Binary) -> Error {
    err!(734, "Wrong variable type for {}=", operator.symbol())
}

impl Comparison {
    /// Whether it holds between two things in this order.
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal | Comparison::Is | Comparison::Matches => order.is_eq(),
            Comparison::NotEqual | Comparison::IsNot | Comparison::NotMatches => order.is_ne(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
        }
    }

    pub fn is_match(self) -> bool {
        matches!(self, Comparison::Matches | Comparison::NotMatches)
    }

    pub fn is_identity(self) -> bool {
        matches!(self, Comparison::Is | Comparison::IsNot)
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::NotEqual)
    }
}

/// Checks that Vim9 script can compare values of these types.
pub fn check_comparison(comparison: Comparison, left: &Type, right: &Type) -> Result {
    let is_numeric = |ty: &Type| ty.is_number() || *ty == Type::Float;
    let is_plain = |ty: &Type| matches!(ty, Type::Bool | Type::Special | Type::Nothing);
    let either = |test: &dyn Fn(&Type) -> bool| test(left) || test(right);
    let are_objects = matches!((left, right), (Type::Object(_), Type::Object(_)));
    let is_alike = are_objects || left.kind() == right.kind() || is_numeric(left) && is_numeric(right);
    let comparable = match (left, right) {
        (Type::Void, _) | (_, Type::Void) => false,
        _ if is_alike || either(&Type::is_open) => true,
        (Type::Nothing, other) | (other, Type::Nothing) => *other == Type::String,
        (Type::Special, _) | (_, Type::Special) => true,
        _ => false,
    };
    if is_alike && comparison.is_identity() && (is_numeric(left) || is_plain(left)) {
        bail!(
            1037,
            "Cannot use \"{}\" with {left}",
            if comparison == Comparison::Is { "is" } else { "isnot" }
        );
    }
    let orders = !comparison.is_equality() && !comparison.is_identity();
    match left {
        Type::Object(_) if is_alike && orders => bail!(1153, "Invalid operation for object"),
        Type::Tuple(_) if is_alike && orders => bail!(1518, "Invalid operation for Tuple"),
        _ => {}
    }
    let is_misused = !comparison.is_equality() && either(&is_plain)
        || orders && either(&|ty| matches!(ty, Type::List(_) | Type::Blob))
        || comparison.is_match() && is_numeric(left) && is_numeric(right);
    if comparable && !is_misused { Ok(()) } else { Err(cannot_compare(left, right)) }
}

fn cannot_compare(left: &Type, right: &Type) -> Error {
    err!(1072, "Cannot compare {} with {}", left.kind(), right.kind())
}

/// Compares two values. `matches` tells whether a text matches a pattern.
pub fn compare(
    comparison: Comparison,
    [left, right]: [&Value; 2],
    case: Case,
    dialect: Dialect,
    matches: impl FnOnce(&[u8], &[u8]) -> Result<bool>,
) -> Result<bool> {
    let same_type = std::mem::discriminant(left) == std::mem::discriminant(right)
        || left.type_number() == right.type_number();
    let verdict = |same: bool| Ok(comparison.holds(if same { Ordering::Equal } else { Ordering::Less }));
    let orders = !comparison.is_equality() && !comparison.is_identity();
    let cannot = || Err(cannot_compare(&Type::of(left), &Type::of(right)));
    let is_usual = same_type && (comparison.is_equality() || matches!(left, Value::Str(_)));
    if dialect == Dialect::Vim9 && !is_usual {
        check_comparison(comparison, &Type::of(left), &Type::of(right))?;
    }
    match (left, right) {
        (Value::None, Value::Str(_)) | (Value::Str(_), Value::None) if dialect.is_vim9() => verdict(false),
        _ if comparison.is_identity() && !same_type => verdict(false),
        (Value::Null, other) | (other, Value::Null) if !same_type && comparison.is_equality() => {
            let is_zero = matches!(other, Value::Number(0) | Value::Float(0.0));
            verdict(other.is_null() || is_zero && !dialect.is_vim9())
        }
        (Value::Blob(a), Value::Blob(b)) if comparison.is_identity() => verdict(a.is(b)),
        (Value::List(a), Value::List(b)) | (Value::Tuple(a), Value::Tuple(b)) if comparison.is_identity() => {
            verdict(a.is(b))
        }
        (Value::Object(a), Value::Object(b)) if comparison.is_identity() => {
            verdict(a.as_ref().map(Object::id) == b.as_ref().map(Object::id))
        }
        (Value::Dict(a), Value::Dict(b)) if comparison.is_identity() => verdict(a.is(b)),
        (Value::Func(a), Value::Func(b)) if comparison.is_identity() => verdict(a.is(b)),
        (Value::Blob(_), _) | (_, Value::Blob(_)) if !same_type => {
            bail!(977, "Can only compare Blob with Blob")
        }
        (Value::List(_), _) | (_, Value::List(_)) if !same_type => {
            bail!(691, "Can only compare List with List")
        }
        (Value::Tuple(_), _) | (_, Value::Tuple(_)) if !same_type => {
            bail!(1517, "Can only compare Tuple with Tuple")
        }
        (Value::Object(_), _) | (_, Value::Object(_)) if !same_type => {
            bail!(1437, "Can only compare Object with Object")
        }
        (Value::Dict(_), _) | (_, Value::Dict(_)) if !same_type => {
            bail!(735, "Can only compare Dictionary with Dictionary")
        }
        (Value::Blob(_), _) if orders => bail!(978, "Invalid operation for Blob"),
        (Value::List(_), _) if orders => bail!(692, "Invalid operation for List"),
        (Value::Tuple(_), _) if orders => bail!(1518, "Invalid operation for Tuple"),
        (Value::Object(_), _) if orders => bail!(1153, "Invalid operation for object"),
        (Value::Dict(_), _) if orders => bail!(736, "Invalid operation for Dictionary"),
        (Value::Func(_), _) | (_, Value::Func(_)) if orders => bail!(694, "Invalid operation for Funcrefs"),
        (
            Value::Blob(_)
            | Value::List(_)
            | Value::Tuple(_)
            | Value::Object(_)
            | Value::Dict(_)
            | Value::Func(_),
            _,
        )
        | (_, Value::Func(_)) => verdict(left.equals(right, case)),
        (Value::Float(_), _) | (_, Value::Float(_)) if !comparison.is_match() => {
            let order = left.to_float()?.partial_cmp(&right.to_float()?);
            order.map_or_else(
                || Ok(matches!(comparison, Comparison::NotEqual | Comparison::IsNot)),
                |order| Ok(comparison.holds(order)),
            )
        }
        (Value::Number(_), _) | (_, Value::Number(_)) if !comparison.is_match() => {
            Ok(comparison.holds(number(left, dialect)?.cmp(&number(right, dialect)?)))
        }
        _ if dialect.is_vim9() && !same_type => cannot(),
        (Value::Bool(_) | Value::Null | Value::None, _) if dialect.is_vim9() && orders => {
            bail!(1153, "Invalid operation for {}", Type::of(left))
        }
        (Value::Number(_) | Value::Float(_), _) if dialect.is_vim9() => cannot(),
        (Value::Job(_) | Value::Channel(_), _) if same_type && !orders => verdict(left == right),
        _ if comparison.is_match() => verdict(matches(&left.to_str()?, &right.to_str()?)?),
        (Value::Str(a), Value::Str(b)) if dialect.is_vim9() && comparison.is_identity() => {
            verdict(a.is_null() == b.is_null() && a.is_empty() && b.is_empty())
        }
        _ => Ok(comparison.holds(compare_text(&left.to_str()?, &right.to_str()?, case))),
    }
}
