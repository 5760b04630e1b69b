//! Finding functions and calling them.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::base::error;
use crate::base::error::{Error, Result, bail, err};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Call, Dialect, Expr, Name, Scope, Subscript};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Function;
use crate::engine::script::runtime::Running;
use crate::engine::script::signature::Head;
use crate::engine::script::value::{Callee, Numbers};
use crate::engine::script::{Dict, Funcref, Str, Type, Value};
use crate::script;
use crate::script::eval::{self, eval};
use crate::script::invoke::{Receiver, invoke};
use crate::script::{exec, generics, import, source, variable};
use crate::state::autocommands::events::Event;

pub fn unknown(name: impl std::fmt::Display) -> Error {
    err!(117, "Unknown function: {name}")
}

pub fn script_local(script: usize, key: &[u8]) -> Str {
    let mut name = Str::concat(b"<SNR>", &Str::from(script as i64));
    name.append(b"_");
    name.append(key);
    name
}

/// The name under which a function is kept: `s:` and `<SID>` are spelled out, and `g:` is dropped.
pub fn full_name(frame: &Frame, name: &Name) -> Result<Str> {
    let has_tag = |tag: &[u8]| name.text.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    let local = match name.scope {
        Scope::Script => &name.key[..],
        Scope::Global => return Ok(name.key.clone()),
        _ if has_tag(b"<SID>") => &name.text[5..],
        _ if has_tag(b"<SNR>") => return Ok(Str::concat(b"<SNR>", &name.text[5..])),
        _ if name.text.starts_with(b"\x80\xfdR") => return Ok(Str::concat(b"<SNR>", &name.text[3..])),
        _ => return Ok(name.text.clone()),
    };
    if frame.script == 0 {
        bail!(81, "Using <SID> not in a script context");
    }
    Ok(script_local(frame.script, local))
}

/// The user function that a name means here, if it is defined.
pub fn find(ed: &Editor, frame: &Frame, name: &Name) -> Option<Rc<Function>> {
    let is_plain = name.scope == Scope::Implicit && name.key.first() != Some(&b'<');
    if is_plain && name.key.contains(&b'#') {
        return by_full_name(ed, &name.key);
    }
    if is_plain && frame.is_vim9() {
        return ed.script.function(&script_local(frame.script, &name.key));
    }
    if is_plain {
        let in_vim9_script = || ed.script.script(frame.script).is_some_and(|script| script.vim9);
        return ed.script.function(&name.key).or_else(|| {
            ed.script.function(&script_local(frame.script, &name.key)).filter(|_| in_vim9_script())
        });
    }
    by_full_name(ed, &full_name(frame, name).ok()?)
}

pub fn by_full_name(ed: &Editor, name: &[u8]) -> Option<Rc<Function>> {
    ed.script.function(name).or_else(|| import::autoload_function(ed, name))
}

/// A Funcref that finds this function by its name.
pub fn reference(function: &Rc<Function>) -> Funcref {
    if function.definition.has(Attributes::LAMBDA) || function.name.first().is_some_and(u8::is_ascii_digit) {
        return Funcref::to(function.clone());
    }
    Callee { name: function.name.clone(), known_signature: Some(function.signature()), ..Callee::default() }
        .into()
}

/// Gives FuncUndefined autocommands and autoload scripts their chance to define a function.
fn load(ed: &mut Editor, name: &Str) -> Result<Rc<Function>> {
    ed.fire_for(Event::FuncUndefined, name)?;
    if by_full_name(ed, name).is_none() {
        source::autoload(ed, name)?;
    }
    by_full_name(ed, name).ok_or_else(|| unknown(name))
}

/// Calls `callee(args)`, or with a `base` `base->callee(args)`.
pub fn call_expr(ed: &mut Editor, frame: &Rc<Frame>, call: &Call, base: Option<Value>) -> Result<Value> {
    if let Some(head) = call.builtin {
        let mut args = SmallVec::<[Value; 4]>::new();
        for arg in &call.args {
            args.push(eval::naming(ed, frame, arg)?);
        }
        if let Some(base) = base {
            args.insert(head.base_position(args.len())?, base);
        }
        let result = exec::showing_locals(ed, frame, &call.locals, |ed| ed.call_builtin(head, &args));
        return result.or_else(|error| go_on_after(ed, frame, head, error));
    }
    let computed = match &call.callee {
        Expr::Var(_) => None,
        Expr::Curly(parts) => Some(Value::Str(eval::curly_name(ed, frame, parts)?)),
        callee => Some(eval(ed, frame, callee)?),
    };
    let mut args = SmallVec::<[Value; 4]>::new();
    let is_method = base.is_some();
    base.iter().try_for_each(Value::check_is_value)?;
    args.extend(base);
    for arg in &call.args {
        args.push(eval(ed, frame, arg)?);
    }
    if let Some(function) = call.function.upgrade().filter(|function| !function.is_replaced.get()) {
        return invoke(ed, &function, &mut args, Receiver::None);
    }
    let partial = match (&call.callee, &computed) {
        (Expr::Var(name), _) if is_method => variable::funcref(ed, frame, name),
        (_, Some(Value::Func(func))) if is_method => Some(func.clone()),
        _ => None,
    };
    // What comes before `->` goes before the arguments that a partial has bound.
    if let Some(partial) = partial.filter(|partial| !partial.args.is_empty()) {
        args.insert_many(1, partial.args.iter().cloned());
        return call_with_self(
            ed,
            &Callee { args: Vec::new(), ..Callee::clone(&partial) }.into(),
            &mut args,
            None,
        );
    }
    match (&call.callee, computed) {
        (Expr::Var(name), _) => call_name(ed, frame, name, &mut args),
        (_, Some(Value::Func(func))) => call_with_self(ed, &func, &mut args, None),
        (callee, Some(Value::Str(name))) if is_method || matches!(callee, Expr::Curly(_)) => {
            call_name(ed, frame, &Name::new(&name), &mut args)
        }
        _ if is_method => bail!(1275, "String or function required for ->(expr)"),
        (_, other) => bail!(1085, "Not a callable type: {}", Type::of(&other.unwrap_or_default())),
    }
}

/// In legacy script a builtin that fails gives an empty value, and the expression around it goes on.
#[cold]
fn go_on_after(ed: &mut Editor, frame: &Frame, head: &Head, error: Error) -> Result<Value> {
    let was_not_called = matches!(error.number(), None | Some(48 | 118 | 119));
    if frame.is_vim9() || was_not_called {
        return Err(error);
    }
    ed.report(error)?;
    Ok(head.result(&[]).zero())
}

pub fn call_name(ed: &mut Editor, frame: &Rc<Frame>, name: &Name, args: &mut [Value]) -> Result<Value> {
    if let Some(func) = variable::funcref(ed, frame, name) {
        return call_with_self(ed, &func, args, None);
    }
    variable::check_script_prefix(ed, frame, name)?;
    if let Some(function) = find(ed, frame, name) {
        return invoke(ed, &function, args, Receiver::None);
    }
    if let Some(head) = ed.builtin(&name.text) {
        return ed.call_builtin(head, args);
    }
    if import::named(ed, frame, name).is_some() {
        bail!(1236, "Cannot use {} itself, it is imported", name.text);
    }
    if variable::lookup(ed, frame, name).is_some()
        && (name.scope != Scope::Global || frame.dialect.get() != Dialect::Def)
    {
        bail!(1085, "Not a callable type: {}", name.text);
    }
    // Outside a `:def`, `:call` finds a global function without its `g:`.
    let is_call_command = frame.dialect.get() == Dialect::Vim9 && ed.script.trouble.command == "call";
    if frame.is_vim9() && !is_call_command && name.scope == Scope::Implicit && !name.key.contains(&b'#') {
        return Err(unknown(&name.text));
    }
    let full = full_name(frame, name)?;
    let function = by_full_name(ed, &full).map_or_else(|| load(ed, &full), Ok)?;
    invoke(ed, &function, args, Receiver::None)
}

/// Calls a Funcref that was read from `owner`, or that `call()` was given a dictionary for.
pub fn call_with_self(
    ed: &mut Editor,
    func: &Funcref,
    args: &mut [Value],
    owner: Option<&Dict>,
) -> Result<Value> {
    let mut all = if func.args.is_empty() { Vec::new() } else { [&func.args, &*args].concat() };
    let args = if all.is_empty() { args } else { &mut all };
    let this = if func.bound_by_lookup { owner.or(func.this.as_ref()) } else { func.this.as_ref().or(owner) };
    let receiver =
        func.object.as_ref().map(Receiver::Object).or(this.map(Receiver::Dict)).unwrap_or(Receiver::None);
    if let Some(function) = &func.function {
        return invoke(ed, function, args, receiver);
    }
    if func.is_null() && !func.is_partial {
        bail!(1192, "Empty function name");
    }
    if let Some(head) = ed.builtin(&func.name) {
        return ed.call_builtin(head, args);
    }
    if let Some(instance) = generics::named(ed, &func.name)? {
        return call_with_self(ed, &instance, args, this);
    }
    // The function may be in a script that was imported with `autoload` and is not read yet.
    if let Some((script, item)) =
        import::in_script(&ed.script.frame, &func.name).filter(|_| by_full_name(ed, &func.name).is_none())
        && let Value::Func(found) = import::item(ed, script, &item.into())
            .map_err(|error| if error.number() == Some(1048) { unknown(&func.name) } else { error })?
    {
        return call_with_self(ed, &found, args, this);
    }
    let function = by_full_name(ed, &func.name).map_or_else(|| load(ed, &func.name), Ok)?;
    invoke(ed, &function, args, receiver)
}

/// `:[range]call`, which calls once for each line unless the function takes the range itself.
pub fn call_over(ed: &mut Editor, frame: &Rc<Frame>, range: &[u8], call: &Expr) -> Result {
    let range = (ed.hooks.commands.line_range)(ed, range)?;
    let (func, args) = split_call(ed, frame, call, false)?;
    for line in range {
        if line > ed.state.last_line() {
            return Err(error::invalid_range());
        }
        ed.state.set_cursor(Pos::new(line, 0));
        let mut args = eval::all(ed, frame, args)?;
        let function = match func.function.clone().or_else(|| by_full_name(ed, &func.name)) {
            None if func.name.contains(&b'#') => Some(load(ed, &func.name)?),
            known => known,
        };
        ed.script.call_range = function.is_some().then_some(range);
        let result = call_with_self(ed, &func, &mut args, None);
        ed.script.call_range = None;
        result?;
        let function = function.or_else(|| by_full_name(ed, &func.name));
        if function.is_some_and(|function| function.definition.has(Attributes::RANGE))
            || ed.script.trouble.pending.is_some()
        {
            break;
        }
    }
    Ok(())
}

/// The function of a call, and its arguments unevaluated.
fn split_call<'a>(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    call: &'a Expr,
    must_exist: bool,
) -> Result<(Funcref, &'a [Expr])> {
    let (callee, args) = match call {
        Expr::Call(call) => {
            let name = match &call.callee {
                Expr::Var(name) => name.text.clone().into(),
                Expr::Curly(parts) => eval::curly_name(ed, frame, parts)?.into(),
                callee => eval(ed, frame, callee)?,
            };
            (name, &call.args)
        }
        Expr::Chain(base, path) if let Some((Subscript::Call(args), path)) = path.split_last() => {
            (eval::chain(ed, frame, base, path)?, args)
        }
        _ => bail!(129, "Function name required"),
    };
    let func = script::callback(ed, &callee)?;
    if must_exist
        && func.function.is_none()
        && !func.name.contains(&b'#')
        && !script::function_exists(ed, &func.name)
    {
        return Err(unknown(&func.name));
    }
    Ok((func, args))
}

pub fn defer(ed: &mut Editor, frame: &Rc<Frame>, call: &Expr) -> Result {
    check_can_defer(ed)?;
    let (func, args) = split_call(ed, frame, call, true)?;
    if func.this.is_some() {
        bail!(1300, "Cannot use a partial with dictionary for :defer");
    }
    let args = eval::all(ed, frame, args)?;
    if let Some(head) = ed.builtin(&func.name) {
        head.check_count(func.args.len() + args.len())?;
    }
    add_deferred(ed, func, args);
    Ok(())
}

pub fn check_can_defer(ed: &Editor) -> Result {
    if ed.script.call_depth == 0 {
        bail!(193, "defer not inside a function");
    }
    Ok(())
}

/// Has the innermost function make a call when it ends.
pub fn add_deferred(ed: &mut Editor, func: Funcref, args: Vec<Value>) {
    if let Some(activation) =
        ed.script.stack.iter_mut().rfind(|activation| matches!(activation.running, Running::Function(_)))
    {
        activation.deferred.push((func, args));
    }
}

/// The numbers of `range(...)`, so that a loop over them needs no list.
pub fn lazy_range(ed: &mut Editor, frame: &Rc<Frame>, subject: &Expr) -> Result<Option<Numbers>> {
    let Expr::Call(call) = subject else { return Ok(None) };
    let Some(head) = call.builtin.filter(|head| head.name == "range") else {
        return Ok(None);
    };
    let args = eval::all(ed, frame, &call.args)?;
    head.check_count(args.len())?;
    if frame.is_vim9() {
        head.check_values(&args)?;
    }
    Numbers::new(&args).map(Some)
}
