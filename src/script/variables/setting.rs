//! Options, environment variables and registers as script values.

use bstr::ByteSlice;

use crate::action::edit::registers;
use crate::action::options;
use crate::base::error::{Error, Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Dialect, Role};
use crate::engine::script::{Str, Type, Value, operators, room};
use crate::os::environment;
use crate::state::input::registers::Register;
use crate::state::options::{OptionRow, Setting};

/// The row of `name`, `g:name` or `l:name`.
pub fn option_row(name: &[u8]) -> Option<&'static OptionRow> {
    let name = name.strip_prefix(b"g:").or(name.strip_prefix(b"l:")).unwrap_or(name);
    options::find(name)
}

pub fn option_type(name: &[u8]) -> Option<Type> {
    let Some(row) = option_row(name) else { return options::exists(name).then_some(Type::String) };
    Some(match (row.default)() {
        Setting::Flag(_) => Type::Bool,
        Setting::Number(_) => Type::Number,
        _ => Type::String,
    })
}

pub fn unknown_option(name: &[u8]) -> Error {
    err!(113, "Unknown option: {}", name.as_bstr())
}

/// `&name`
pub fn option(ed: &Editor, name: &[u8]) -> Result<Value> {
    Ok(match options::get(ed, name)? {
        Value::Number(flag @ (0 | 1)) if option_type(name) == Some(Type::Bool) => {
            operators::answer(flag == 1, ed.script.frame.dialect.get())
        }
        value => value,
    })
}

/// `:let &name = value`
pub fn assign_option(
    ed: &mut Editor,
    name: &[u8],
    operator: Option<Binary>,
    value: &Value,
    dialect: Dialect,
) -> Result {
    let ty = option_type(name).ok_or_else(|| err!(355, "Unknown option: {}", name.as_bstr()))?;
    let is_text = ty == Type::String;
    let mut value = match value {
        Value::Func(func)
            if is_text && (name.ends_with(b"func") || name.ends_with(b"fu") || name.ends_with(b"tf")) =>
        {
            ed.script.keep(func).into()
        }
        Value::Str(text)
            if !is_text
                && !dialect.is_vim9()
                && operator.is_none()
                && value.to_number()? == 0
                && !text.starts_with(b"0") =>
        {
            bail!(521, "Number required: &{} = '{text}'", name.as_bstr())
        }
        _ => value.clone(),
    };
    if dialect.is_vim9() && !(is_text && matches!(value, Value::Number(_))) {
        ty.check(&value, Role::Value)?;
    }
    if let Some(operator) = operator {
        if is_text != (operator == Binary::Concat) {
            return Err(operators::wrong_type(operator));
        }
        value = operators::binary(operator, option(ed, name)?, &value, Dialect::Legacy)?;
    }
    if ty == Type::Bool && dialect.is_vim9() {
        value = i64::from(value.to_bool()?).into();
    }
    options::set(ed, name, &value)
}

pub fn environment(name: &[u8]) -> Option<Str> {
    environment::get(name).map(Str::from)
}

pub fn set_environment(ed: &mut Editor, name: &[u8], value: Option<&[u8]>) -> Result {
    if value.is_some() { ed.check_not_restricted() } else { ed.check_not_sandboxed() }?;
    environment::set(name, value);
    Ok(())
}

/// The text that `=` or `.=` leaves in a register or an environment variable.
pub fn joined(old: Option<Str>, operator: Option<Binary>, value: &Value, dialect: Dialect) -> Result<Str> {
    match operator {
        None => value.to_str_in(dialect),
        Some(Binary::Concat) => {
            room::joined(&[&old.unwrap_or_default(), &value.to_str_in(dialect)?]).map(Str::from)
        }
        Some(operator) => Err(operators::wrong_type(operator)),
    }
}

pub fn register(ed: &mut Editor, name: u8) -> Str {
    let register = if name == b'=' {
        registers::peek(ed, '=')
    } else {
        registers::get(ed, Some(name.into())).ok().flatten()
    };
    register.map(|register| register.to_string().into()).unwrap_or_default()
}

pub fn set_register(ed: &mut Editor, name: u8, text: &[u8]) -> Result {
    registers::set(ed, name.into(), Register::from_string(text, None))
}
