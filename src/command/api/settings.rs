//! Variables and options.

use super::types::{Wire, field};
use super::windows::tab_index;
use super::{Subject, check_keys, declare, invalid};
use crate::action::options::{self, Reach};
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, TabId, WindowId};
use crate::editor::Editor;
use crate::engine::script::value::Guard;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::script::source;
use crate::state::options::{OptionRow, Scope, Setting, rows};

pub const METHODS: Subject = declare! {
    nvim_get_var(name: Str) -> Value = global, "A g: variable";
    nvim_set_var(name: Str, value: Value) -> () = |ed, name, value| set(&ed.script.globals, name, value), "Set a g: variable";
    nvim_del_var(name: Str) -> () = |ed, name| delete(&ed.script.globals, &name), "Delete a g: variable";
    nvim_get_vvar(name: Str) -> Value = |ed, name| get(&ed.script.vim, &name), "A v: variable";
    nvim_set_vvar(name: Str, value: Value) -> () =
        |ed, name, value| get(&ed.script.vim, &name).and_then(|_| set(&ed.script.vim, name, value)), "Set a v: variable";
    nvim_buf_get_var(buffer: BufferId, name: Str) -> Value = of_buffer, "A b: variable";
    nvim_buf_set_var(buffer: BufferId, name: Str, value: Value) -> () =
        |ed, id, name, value| set(&ed.buffers[id].vars, name, value), "Set a b: variable";
    nvim_buf_del_var(buffer: BufferId, name: Str) -> () = |ed, id, name| delete(&ed.buffers[id].vars, &name), "Delete a b: variable";
    nvim_win_get_var(window: WindowId, name: Str) -> Value = |ed, id, name| get(&ed.windows[id].vars, &name), "A w: variable";
    nvim_win_set_var(window: WindowId, name: Str, value: Value) -> () =
        |ed, id, name, value| set(&ed.windows[id].vars, name, value), "Set a w: variable";
    nvim_win_del_var(window: WindowId, name: Str) -> () = |ed, id, name| delete(&ed.windows[id].vars, &name), "Delete a w: variable";
    nvim_tabpage_get_var(tabpage: TabId, name: Str) -> Value = |ed, id, name| get(of_tab(ed, id), &name), "A t: variable";
    nvim_tabpage_set_var(tabpage: TabId, name: Str, value: Value) -> () =
        |ed, id, name, value| set(of_tab(ed, id), name, value), "Set a t: variable";
    nvim_tabpage_del_var(tabpage: TabId, name: Str) -> () = |ed, id, name| delete(of_tab(ed, id), &name), "Delete a t: variable";
    nvim_get_option(name: Str) -> Value = |ed, name| option(ed, &name, Reach::Global), "An option's global value";
    nvim_set_option(name: Str, value: Value) -> () =
        |ed, name, value| set_option(ed, &name, &value, Reach::Global), "Set an option's global value";
    nvim_get_option_value(name: Str, opts: Dict) -> Value = |ed, name, how| option(ed, &name, reach(ed, &how)?), "An option's value";
    nvim_set_option_value(name: Str, value: Value, opts: Dict) -> () =
        |ed, name, value, how| set_option(ed, &name, &value, reach(ed, &how)?), "Set an option";
    nvim_buf_get_option(buffer: BufferId, name: Str) -> Value =
        |ed, id, name| ed.in_buffer(id, |ed| option(ed, local(&name, "buf")?, Reach::Local)), "An option of a buffer";
    nvim_buf_set_option(buffer: BufferId, name: Str, value: Value) -> () =
        |ed, id, name, value| ed.in_buffer(id, |ed| set_option(ed, local(&name, "buf")?, &value, Reach::Local)),
        "Set an option of a buffer";
    nvim_win_get_option(window: WindowId, name: Str) -> Value =
        |ed, id, name| ed.in_window(id, |ed| option(ed, local(&name, "win")?, Reach::Local)), "An option of a window";
    nvim_win_set_option(window: WindowId, name: Str, value: Value) -> () =
        |ed, id, name, value| ed.in_window(id, |ed| set_option(ed, local(&name, "win")?, &value, Reach::Local)),
        "Set an option of a window";
    nvim_get_option_info(name: Str) -> Dict = |ed, name| Ok(describe(ed, row(&name)?)), "What is known of an option";
    nvim_get_all_options_info() -> Dict = |ed| Ok(rows().map(|row| (row.name, describe(ed, row))).collect()), "What is known of all options";
};

fn get(variables: &Dict, name: &Str) -> Result<Value> {
    variables.get(name).ok_or_else(|| invalid(format!("Key not found: {name}")))
}

fn check_unlocked(variables: &Dict, name: &Str) -> Result {
    match variables.guard(name).unwrap_or(Guard::empty()) - Guard::FIXED {
        _ if name.is_empty() => Err(invalid("Key name is empty")),
        guard if guard.contains(Guard::READ_ONLY) => bail!(0, "Key is read-only: {name}"),
        guard if !guard.is_empty() => bail!(0, "Key is locked: {name}"),
        _ => Ok(()),
    }
}

fn set(variables: &Dict, name: Str, value: Value) -> Result {
    check_unlocked(variables, &name).map(|()| variables.insert(name, value))
}

fn delete(variables: &Dict, name: &Str) -> Result {
    get(variables, name).and_then(|_| check_unlocked(variables, name)).map(|()| _ = variables.remove(name))
}

fn global(ed: &mut Editor, name: Str) -> Result<Value> {
    if name.contains(&b'#') && !ed.script.globals.contains(&name) {
        source::autoload(ed, &name)?;
    }
    get(&ed.script.globals, &name)
}

fn of_buffer(ed: &mut Editor, id: BufferId, name: Str) -> Result<Value> {
    if name == "changedtick" {
        Ok((ed.buffers[id].changedtick as i64).into())
    } else {
        get(&ed.buffers[id].vars, &name)
    }
}

fn of_tab(ed: &Editor, id: TabId) -> &Dict {
    &ed.tabs[tab_index(ed, id)].vars
}

fn row(name: &Str) -> Result<&'static OptionRow> {
    options::find(name).ok_or_else(|| invalid(format!("Invalid option name: '{name}'")))
}

fn scope_name(row: &OptionRow) -> &'static str {
    match row.id.scope {
        Scope::Global => "global",
        Scope::Buffer | Scope::GlobalOrBuffer => "buf",
        Scope::Window | Scope::GlobalOrWindow => "win",
    }
}

/// `name`, if it is that of an option of a buffer or a window, as `scope` says.
fn local<'a>(name: &'a Str, scope: &str) -> Result<&'a Str> {
    (scope_name(row(name)?) == scope)
        .then_some(name)
        .ok_or_else(|| invalid(format!("Invalid option name: '{name}'")))
}

fn reach(ed: &Editor, how: &Dict) -> Result<Reach> {
    check_keys(how, "scope")?;
    match field::<Str>(ed, how, "scope")?.as_deref() {
        None => Ok(Reach::Both),
        Some(b"local") => Ok(Reach::Local),
        Some(b"global") => Ok(Reach::Global),
        Some(_) => Err(invalid("invalid scope: must be 'local' or 'global'")),
    }
}

fn value_of(row: &OptionRow, setting: &Setting) -> Value {
    match setting {
        Setting::Flag(flag) => Value::Bool(*flag),
        other => options::to_value(row, other),
    }
}

fn option(ed: &mut Editor, name: &Str, reach: Reach) -> Result<Value> {
    let row = row(name)?;
    Ok(value_of(row, &options::setting(ed, row, reach)))
}

fn set_option(ed: &mut Editor, name: &Str, value: &Value, reach: Reach) -> Result {
    let row = row(name)?;
    let is_shared = matches!(row.id.scope, Scope::GlobalOrBuffer | Scope::GlobalOrWindow);
    let (new, kind) = match (row.default)() {
        _ if matches!(value, Value::Null) && is_shared && reach == Reach::Local => (Some(Setting::Unset), ""),
        Setting::Flag(_) => (bool::read(value).map(Setting::Flag), "Boolean"),
        Setting::Text(_) => (Str::read(value).map(|text| Setting::Text(text.to_string().into())), "string"),
        _ => (i64::read(value).map(Setting::Number), "number"),
    };
    options::store(
        ed,
        row,
        reach,
        new.ok_or_else(|| invalid(format!("Option '{name}' requires a {kind} value")))?,
    )
}

fn describe(ed: &Editor, row: &OptionRow) -> Dict {
    let (default, origin) = (options::default_of(ed, row), ed.setter(row.id).map(|setter| setter.origin));
    let kind = match default {
        Setting::Flag(_) => "boolean",
        Setting::Text(_) => "string",
        _ => "number",
    };
    dict! {
        "name" => row.name, "shortname" => row.short, "type" => kind, "default" => value_of(row, &default),
        "scope" => scope_name(row), "was_set" => Value::Bool(origin.is_some()),
        "global_local" => Value::Bool(matches!(row.id.scope, Scope::GlobalOrBuffer | Scope::GlobalOrWindow)),
        "last_set_sid" => origin.map_or(0, |origin| origin.script), "last_set_linenr" => origin.map_or(0, |origin| origin.line),
    }
}
