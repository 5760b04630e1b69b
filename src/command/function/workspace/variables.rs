//! The variables and options of another window or tab page.

use super::windows::{by_number_or_id, tab_index, window_in_tab};
use crate::action::options::{self, Reach};
use crate::base::error::{Result, bail};
use crate::base::id::WindowId;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::state::options::{Scope, rows};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "getwinvar(number, string, ?any): any",
        |ed, args| get(ed, b'w', by_number_or_id(ed, args.number(0)?), args.from(1)),
        "A window's variable or option",
    ),
    Builtin::new(
        "setwinvar(number, string, >any): void",
        |ed, args| set(ed, b'w', by_number_or_id(ed, args.number(0)?), args.from(1)),
        "Set a window's variable or option",
    )
    .not_in_sandbox(),
    Builtin::new(
        "gettabvar(number, string, ?any): any",
        |ed, args| get(ed, b't', in_tab(ed, args)?, args.from(1)),
        "A tab page's variable",
    ),
    Builtin::new(
        "settabvar(number, string, >any): void",
        |ed, args| set(ed, b't', in_tab(ed, args)?, args.from(1)),
        "Set a tab page's variable",
    )
    .not_in_sandbox(),
    Builtin::new(
        "gettabwinvar(number, number, string, ?any): any",
        |ed, args| get(ed, b'w', in_both(ed, args)?, args.from(2)),
        "getwinvar() in another tab page",
    ),
    Builtin::new(
        "settabwinvar(number, number, string, >any): void",
        |ed, args| set(ed, b'w', in_both(ed, args)?, args.from(2)),
        "setwinvar() in another tab page",
    )
    .not_in_sandbox(),
];

fn in_tab(ed: &Editor, args: Arguments) -> Result<Option<WindowId>> {
    Ok(tab_index(ed, args.number(0)?).map(|tab| ed.current_window_of(tab)))
}

fn in_both(ed: &Editor, args: Arguments) -> Result<Option<WindowId>> {
    Ok(window_in_tab(ed, args.number(1)?, args.number(0)?))
}

/// `scope` is the letter before the colon.
fn variables(ed: &Editor, scope: u8) -> Dict {
    match scope {
        b'w' => ed.window().vars.clone(),
        _ => ed.tab().vars.clone(),
    }
}

/// Of the current window or tab page.
fn read(ed: &Editor, scope: u8, name: &[u8]) -> Option<Value> {
    let scopes = [Scope::Window, Scope::GlobalOrWindow];
    match name {
        b"" => Some(variables(ed, scope).into()),
        b"&" => {
            let local = rows().filter(|row| scopes.contains(&row.id.scope));
            Some(
                local
                    .map(|row| (row.name, options::to_value(row, &options::setting(ed, row, Reach::Local))))
                    .collect::<Dict>()
                    .into(),
            )
        }
        [b'&', option @ ..] => options::get(ed, option).ok(),
        _ => variables(ed, scope).get(name),
    }
}

fn write(ed: &mut Editor, scope: u8, name: &[u8], value: &Value) -> Result {
    if let Some(option) = name.strip_prefix(b"&").filter(|_| scope != b't') {
        return options::set(ed, &[b"l:", option].concat(), value);
    }
    if name.is_empty()
        || name[0].is_ascii_digit()
        || !name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_#".contains(byte))
    {
        bail!(461, "Illegal variable name: {}:{}", char::from(scope), String::from_utf8_lossy(name));
    }
    if variables(ed, scope).guard(name).is_some_and(|guard| !guard.is_empty()) {
        bail!(1122, "Variable is locked: \"{}:{}\"", char::from(scope), String::from_utf8_lossy(name));
    }
    variables(ed, scope).insert(name, value.clone());
    Ok(())
}

fn or_default(found: Option<Value>, args: Arguments) -> Value {
    found.or(args.get(1).cloned()).unwrap_or("".into())
}

/// `args` starts at the name.
fn get(ed: &mut Editor, scope: u8, window: Option<WindowId>, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    Ok(or_default(window.and_then(|window| ed.in_window(window, |ed| read(ed, scope, &name))), args))
}

fn set(ed: &mut Editor, scope: u8, window: Option<WindowId>, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    window
        .map_or(Ok(()), |window| ed.in_window(window, |ed| write(ed, scope, &name, &args[1])))
        .map(|()| Value::default())
}
