//! Options, environment variables and registers as script values.

use bstr::ByteSlice;

use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Dialect, Role};
use crate::engine::script::{Str, Type, Value, operators};
use crate::os::environment;
use crate::state::options::{self, OptionRow, Scope, Setting};
use crate::state::registers::Register;

/// The row of `name`, `g:name` or `l:name`.
pub fn option_row(name: &[u8]) -> Option<&'static OptionRow> {
    let name = name.strip_prefix(b"g:").or(name.strip_prefix(b"l:")).unwrap_or(name);
    options::rows().find(|row| row.name.as_bytes() == name || row.short.as_bytes() == name)
}

pub fn option_type(name: &[u8]) -> Option<Type> {
    Some(match (option_row(name)?.default)() {
        Setting::Flag(_) => Type::Bool,
        Setting::Number(_) => Type::Number,
        _ => Type::String,
    })
}

pub fn unknown_option(name: &[u8]) -> crate::base::error::Error {
    err!(113, "Unknown option: {}", name.as_bstr())
}

/// `&name`
pub fn option(ed: &Editor, name: &[u8]) -> Result<Value> {
    let id = option_row(name).ok_or_else(|| unknown_option(name))?.id;
    let setting = if name.starts_with(b"g:") {
        ed.options.table(id.scope).setting(id)
    } else {
        ed.setting(id, ed.window(), ed.buffer())
    };
    Ok(match setting {
        Setting::Flag(flag) => operators::answer(*flag, ed.script.frame.dialect.get()),
        Setting::Number(number) => (*number).into(),
        Setting::Text(text) => (**text).into(),
        Setting::Unset => Str::EMPTY.into(),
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
    let setting = match ty {
        Type::Bool => Setting::Flag(value.to_bool()?),
        Type::Number => Setting::Number(value.to_number()?),
        _ if matches!(value, Value::Bool(_) | Value::Null | Value::None) => bail!(928, "String required"),
        _ => Setting::Text(value.to_str()?.to_str_lossy().into()),
    };
    let Some(id) = option_row(name).map(|row| row.id) else { return Ok(()) };
    match id.scope {
        Scope::Buffer => *ed.buffer_mut().options.setting_mut(id) = setting.clone(),
        Scope::Window => *ed.window_mut().options.setting_mut(id) = setting.clone(),
        _ => {}
    }
    *ed.options.table_mut(id.scope).setting_mut(id) = setting;
    Ok(())
}

pub fn environment(name: &[u8]) -> Option<Str> {
    environment::get(name).map(Str::from)
}

pub fn set_environment(ed: &mut Editor, name: &[u8], value: Option<&[u8]>) -> Result {
    ed.script.check_not_sandboxed()?;
    environment::set(name, value);
    Ok(())
}

/// The text that `=` or `.=` leaves in a register or an environment variable.
pub fn joined(old: Option<Str>, operator: Option<Binary>, value: &Value, dialect: Dialect) -> Result<Str> {
    match operator {
        None => value.to_str_in(dialect),
        Some(Binary::Concat) => Ok(Str::concat(&old.unwrap_or_default(), &value.to_str_in(dialect)?)),
        Some(operator) => Err(operators::wrong_type(operator)),
    }
}

pub fn register(ed: &mut Editor, name: u8) -> Str {
    ed.registers.stored.get(&char::from(name)).map(|register| register.to_string().into()).unwrap_or_default()
}

pub fn set_register(ed: &mut Editor, name: u8, text: &[u8]) -> Result {
    ed.registers.stored.insert(name.into(), Register::from_string(text, None));
    Ok(())
}
