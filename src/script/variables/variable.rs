//! Finding, setting and removing variables by name.

use std::rc::Rc;

use crate::base::error::{Error, Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Declare, Dialect, Name, Role, Scope};
use crate::engine::script::class::Usage;
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Declaration, Namespace};
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{Dict, Funcref, Str, Type, Value, operators, parse, vim_variables};
use crate::script::classes::members;
use crate::script::{call, import, source, vim_variable};
use crate::state::Buffer;

pub fn undefined(name: &Name) -> Error {
    err!(121, "Undefined variable: {}", name.text)
}

/// `b:` of a buffer, with `b:changedtick` up to date.
pub fn buffer_variables(buffer: &Buffer) -> Dict {
    buffer.vars.insert("changedtick", buffer.changedtick);
    buffer.vars.set_guard(b"changedtick", Guard::READ_ONLY);
    buffer.vars.mark_as_scope();
    buffer.vars.clone()
}

/// The scope that a name means here.
#[inline]
fn scope_of(frame: &Frame, name: &Name) -> Scope {
    match name.scope {
        Scope::Implicit if frame.is_vim9() => {
            if name.key.contains(&b'#') {
                Scope::Global
            } else {
                Scope::Script
            }
        }
        Scope::Implicit if vim_variables::has_short_name(&name.key) && frame.version.get() < 3 => Scope::Vim,
        Scope::Implicit if frame.layout.is_none() || name.key.contains(&b'#') => Scope::Global,
        Scope::Implicit => Scope::Local,
        scope => scope,
    }
}

pub fn scope_dict(ed: &Editor, frame: &Frame, scope: Scope) -> Option<Dict> {
    let dict = match scope {
        Scope::Global | Scope::Implicit => ed.script.globals.clone(),
        Scope::Script => match frame.space.as_ref()? {
            space if space.parent.is_none() => space.vars.clone(),
            space => std::iter::successors(Some(space), |space| space.parent.as_ref())
                .flat_map(|space| space.vars.entries())
                .collect(),
        },
        Scope::Local => frame.local_dict()?,
        Scope::Argument => frame.argument_dict()?,
        Scope::Buffer => buffer_variables(ed.state.buffer()),
        Scope::Window => ed.state.window().vars.clone(),
        Scope::Tab => ed.state.tab().vars.clone(),
        Scope::Vim => ed.script.vim.clone(),
    };
    dict.mark_as_scope();
    Some(dict)
}

/// A variable's value, without loading any script for it.
#[inline]
pub fn lookup(ed: &Editor, frame: &Frame, name: &Name) -> Option<Value> {
    if name.key.is_empty() {
        if name.scope == Scope::Vim {
            vim_variable::refresh_all(ed);
        }
        return scope_dict(ed, frame, Some(name.scope).filter(|scope| *scope != Scope::Implicit)?)
            .map(Value::Dict);
    }
    match scope_of(frame, name) {
        Scope::Local => frame.chain().find_map(|frame| frame.get(name)),
        Scope::Argument => frame.chain().find_map(|frame| frame.argument(&name.key)),
        Scope::Global => {
            ed.script.globals.get(&name.key).or_else(|| import::autoload_variable(ed, &name.key))
        }
        Scope::Script => frame.space.as_ref()?.owner(&name.key)?.vars.get(&name.key),
        Scope::Vim => vim_variable::get(ed, &name.key),
        scope => scope_dict(ed, frame, scope)?.get(&name.key),
    }
}

#[inline]
pub fn read(ed: &mut Editor, frame: &Rc<Frame>, name: &Name) -> Result<Value> {
    if name.scope == Scope::Script {
        check_script_prefix(ed, frame, name)?;
    }
    lookup(ed, frame, name).map_or_else(|| read_elsewhere(ed, frame, name), Ok)
}

#[cold]
fn read_elsewhere(ed: &mut Editor, frame: &Rc<Frame>, name: &Name) -> Result<Value> {
    if scope_of(frame, name) == Scope::Global
        && source::autoload(ed, &name.key)?
        && let Some(value) = lookup(ed, frame, name)
    {
        return Ok(value);
    }
    if import::named(ed, frame, name).is_some() {
        bail!(1060, "Expected dot after name: {}", name.text);
    }
    if let Some(class) = members::class_with(frame, &name.text) {
        return members::read(frame, &class, &name.text, Usage::Read);
    }
    // In Vim9 script the name of a function is a value.
    match call::find(ed, frame, name).filter(|_| frame.is_vim9()) {
        Some(function) => Ok(call::reference(&function).into()),
        None => Err(undefined(name)),
    }
}

pub fn check_script_prefix(ed: &Editor, frame: &Frame, name: &Name) -> Result {
    if frame.is_vim9()
        && name.scope == Scope::Script
        && !name.key.is_empty()
        && ed.script.script(frame.script).is_some_and(|s| s.vim9)
    {
        bail!(1268, "Cannot use s: in Vim9 script: {}", name.text);
    }
    Ok(())
}

/// Runs `change` on a variable that exists and can have guards.
pub fn update<T>(ed: &Editor, frame: &Frame, name: &Name, change: impl FnOnce(&mut Entry) -> T) -> Option<T> {
    match scope_of(frame, name) {
        Scope::Local if frame.parent.is_none() => frame.update(name, change),
        Scope::Local => frame.chain().find(|frame| frame.get(name).is_some())?.update(name, change),
        Scope::Script => frame.space.as_ref()?.owner(&name.key)?.vars.update(&name.key, change),
        scope => scope_dict(ed, frame, scope)?.update(&name.key, change),
    }
}

pub fn declaration(frame: &Frame, name: &Name) -> Option<Declaration> {
    let space = frame.space.as_ref().filter(|_| scope_of(frame, name) == Scope::Script)?;
    space.owner(&name.key)?.declaration(&name.key)
}

/// Checks that a variable with this name may hold a Funcref.
pub fn check_funcref_name(ed: &Editor, frame: &Frame, name: &Name, is_new: bool) -> Result {
    let is_free = matches!(name.scope, Scope::Window | Scope::Buffer | Scope::Tab)
        || name.scope == Scope::Script && !frame.is_vim9();
    if !is_free && !name.key.first().is_some_and(u8::is_ascii_uppercase) && !name.key.contains(&b'#') {
        bail!(704, "Funcref variable name must start with a capital: {}", name.text);
    }
    if is_new && name.scope != Scope::Local && !is_free && call::find(ed, frame, name).is_some() {
        bail!(705, "Variable name conflicts with existing function: {}", name.text);
    }
    Ok(())
}

pub fn check_name(key: &[u8], shown: impl std::fmt::Display) -> Result {
    let is_legal = key.iter().all(|&c| c.is_ascii_alphanumeric() || c == b'_' || c == b'#');
    if !is_legal || key.first().is_none_or(u8::is_ascii_digit) {
        bail!(461, "Illegal variable name: {shown}");
    }
    Ok(())
}

/// The value that `old operator= value` leaves, where `old` is not borrowed from anything.
pub fn updated(
    mut old: Value,
    operator: Binary,
    value: &Value,
    dialect: Dialect,
    name: impl std::fmt::Display,
) -> Result<Value> {
    old.lock().check(name)?;
    operators::update(operator, &mut old, value, dialect).map(|()| old)
}

/// `name = value`, or with an operator `name += value`.
pub fn assign(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    name: &Name,
    operator: Option<Binary>,
    mut value: Value,
) -> Result {
    let (scope, dialect) = (scope_of(frame, name), frame.dialect.get());
    if scope == Scope::Script {
        check_script_prefix(ed, frame, name)?;
    }
    let declared = declaration(frame, name);
    if declared.as_ref().is_some_and(|declared| matches!(declared.ty, Type::Class(_) | Type::Alias(_))) {
        read(ed, frame, name)?.check_is_value()?;
    }
    if let Some(operator) = operator {
        // Text is appended in place, which keeps a loop of `..=` linear.
        let in_place = |entry: &mut Entry| {
            let is_simple = matches!((&entry.value, &value), (Value::Str(_), Value::Str(_)) if operator == Binary::Concat);
            is_simple
                && entry.guard.is_empty()
                && operators::update(operator, &mut entry.value, &value, dialect).is_ok()
        };
        let may_change = declared.as_ref().is_none_or(|declared| declared.kind == Declare::Var);
        if may_change && update(ed, frame, name, in_place) == Some(true) {
            return Ok(());
        }
        let old = read(ed, frame, name)?;
        // A list or blob grows in place, which a `final` variable allows.
        let grows = matches!(old, Value::List(_) | Value::Blob(_)) && !old.is_null();
        if grows {
            let guard = update(ed, frame, name, |entry| entry.guard).unwrap_or_default();
            (if dialect.is_vim9() { guard - Guard::NAME_LOCKED } else { guard }).check_assign(&name.text)?;
        }
        value = updated(old, operator, &value, dialect, &name.text)?;
        if grows {
            return Ok(());
        }
    }
    if scope == Scope::Vim {
        return vim_variable::set(ed, name, value);
    }
    if matches!(value, Value::Func(_)) {
        check_funcref_name(ed, frame, name, lookup(ed, frame, name).is_none())?;
    }
    if let Some(declared) = declared {
        if declared.kind != Declare::Var {
            Guard::READ_ONLY.check_assign(&name.text)?;
        }
        declared.ty.check(&value, Role::Value)?;
        value = declared.ty.imposed(value);
    }
    let replace = |entry: &mut Entry| {
        entry.guard.check_assign(&name.text).map(|()| std::mem::swap(&mut entry.value, &mut value))
    };
    update(ed, frame, name, replace)
        .unwrap_or_else(|| create(ed, frame, name, Entry { value, guard: Guard::empty() }))
}

/// Makes a variable without declaring it, as `:let` does.
pub fn create(ed: &mut Editor, frame: &Frame, name: &Name, entry: Entry) -> Result {
    let scope = scope_of(frame, name);
    let illegal = || err!(461, "Illegal variable name: {}", name.text);
    check_name(&name.key, &name.text)?;
    match scope {
        Scope::Argument | Scope::Vim => return Err(illegal()),
        Scope::Local if frame.layout.is_some() && frame.locals.get().is_none() => {
            frame.create(&name.key, entry);
            return Ok(());
        }
        Scope::Script if import::named(ed, frame, name).is_some() => {
            bail!(1236, "Cannot use {} itself, it is imported", name.text)
        }
        Scope::Script if frame.is_vim9() && name.scope == Scope::Implicit => {
            bail!(1089, "Unknown variable: {}", name.text)
        }
        Scope::Script if ed.script.script(frame.script).is_some_and(|script| script.vim9) => {
            bail!(1269, "Cannot create a Vim9 script variable in a function: {}", name.text)
        }
        Scope::Global if frame.is_vim9() && name.scope == Scope::Implicit && frame.function.is_none() => {
            source::autoload(ed, &name.key)?;
        }
        _ => {}
    }
    let dict = scope_dict(ed, frame, scope).ok_or_else(illegal)?;
    dict.lock().check(&name.text)?;
    dict.insert(&name.key, entry.value);
    dict.set_guard(&name.key, entry.guard);
    Ok(())
}

/// The error for declaring a variable that has a scope.
pub fn cannot_declare(name: &Name) -> Error {
    let scope = match name.scope {
        Scope::Global => "global",
        Scope::Buffer => "buffer",
        Scope::Window => "window",
        Scope::Tab => "tab",
        Scope::Vim => "v:",
        _ => "script",
    };
    err!(1016, "Cannot declare a {scope} variable: {}", name.text)
}

/// Where a new item of a Vim9 script goes, if its name is free.
fn space_for<'a>(ed: &Editor, frame: &'a Frame, name: &Name, generation: usize) -> Result<&'a Namespace> {
    parse::check_not_reserved(&name.key)?;
    let Some(space) = &frame.space else { bail!(1079, "Cannot declare a variable on the command line") };
    if name.key.contains(&b'#') {
        bail!(461, "Illegal variable name: {}", name.text);
    }
    if import::named(ed, frame, name).is_some() {
        bail!(1213, "Redefining imported item \"{}\"", name.text);
    }
    let is_current = |old: Declaration| old.generation == generation;
    if space.owner(&name.key).is_some_and(|owner| owner.declaration(&name.key).is_none_or(is_current))
        || call::find(ed, frame, name).is_some()
    {
        bail!(1041, "Redefining script item: \"{}\"", name.text);
    }
    Ok(space)
}

/// Gives a class or an alias its name.
pub fn declare_type(ed: &Editor, frame: &Frame, name: &Str, value: Value, exported: bool) -> Result {
    let generation = ed.script.script(frame.script).map_or(0, |script| script.generation);
    let space = space_for(ed, frame, &Name::new(name), generation)?;
    let kind = if matches!(value, Value::Alias(_)) { Declare::Const } else { Declare::Var };
    space
        .declarations
        .borrow_mut()
        .insert(name.clone(), Declaration { ty: Type::of(&value), kind, generation, exported });
    space.vars.insert(name, value);
    Ok(())
}

/// `:var`, `:final` or `:const` at the level of a Vim9 script.
pub fn declare(
    ed: &mut Editor,
    frame: &Frame,
    name: &Name,
    mut declaration: Declaration,
    value: Option<Value>,
) -> Result {
    let space = space_for(ed, frame, name, declaration.generation)?;
    let value = value.unwrap_or_else(|| declaration.ty.zero());
    if matches!(value, Value::Func(_)) {
        check_funcref_name(ed, frame, name, false)?;
    }
    declaration.ty.check(&value, Role::Value)?;
    if declaration.ty == Type::Unknown {
        declaration.ty = Type::of(&value).declared();
    }
    let value = declaration.ty.imposed(value);
    if declaration.kind == Declare::Const {
        value.freeze()?;
    }
    space.vars.insert(&name.key, value);
    space.vars.set_guard(
        &name.key,
        if declaration.kind == Declare::Const { Guard::LOCKED } else { Guard::empty() },
    );
    space.declarations.borrow_mut().insert(name.key.clone(), declaration);
    Ok(())
}

/// `:unlet`. Tells whether there was such a variable.
pub fn remove(ed: &Editor, frame: &Frame, name: &Name) -> Result<bool> {
    let scope = scope_of(frame, name);
    let in_vim9_script = ed.script.script(frame.script).is_some_and(|script| script.vim9);
    if scope == Scope::Script && (in_vim9_script || name.scope == Scope::Implicit) {
        bail!(1081, "Cannot unlet {}", name.text);
    }
    let Some(guard) = update(ed, frame, name, |entry| entry.guard) else { return Ok(false) };
    if scope == Scope::Buffer && name.key == "changedtick" {
        Guard::FIXED.check_remove(&name.text)?;
    }
    guard.check_remove(&name.text)?;
    match frame.chain().find(|frame| scope == Scope::Local && frame.get(name).is_some()) {
        Some(owner) if owner.locals.get().is_none() => owner.remove(name),
        owner => {
            let dict = scope_dict(ed, owner.unwrap_or(frame), scope).unwrap_or_default();
            dict.lock().check(&name.text)?;
            dict.remove(&name.key);
        }
    }
    Ok(true)
}

/// The Funcref in a variable, if there is such a variable.
pub fn funcref(ed: &Editor, frame: &Frame, name: &Name) -> Option<Funcref> {
    let elsewhere = || {
        import::in_script(frame, &name.text)
            .and_then(|(script, key)| ed.script.script(script)?.space.vars.get(key))
    };
    if let Some(Value::Func(func)) = lookup(ed, frame, name).or_else(elsewhere) { Some(func) } else { None }
}
