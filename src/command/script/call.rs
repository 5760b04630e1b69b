//! Finding functions and calling them.

use std::rc::Rc;

use smallvec::SmallVec;

use super::eval::{self, eval};
use super::exec::{self, Flow};
use super::{compile, import, source, variable};
use crate::base::error::{Error, Result, bail, err};
use crate::base::pos::{LineRange, Pos};
use crate::command::{ex, function};
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Call, Dialect, Expr, Name, Role, Scope, Subscript};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Code, Function, Status};
use crate::engine::script::runtime::Running;
use crate::engine::script::value::{Callee, Entry, Guard, watch_frame};
use crate::engine::script::{Dict, Funcref, Str, Type, Value};
use crate::state::events::Event;
use crate::state::opt;

/// However high 'maxfuncdepth' is set, calls nest no deeper than the stack allows.
pub const DEEPEST_CALL: usize = 5000;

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
    if let Some(row) = call.builtin {
        let mut args = SmallVec::<[Value; 4]>::new();
        for arg in &call.args {
            args.push(eval(ed, frame, arg)?);
        }
        if let Some(base) = base {
            args.insert(function::base_position(row, args.len())?, base);
        }
        return function::call(ed, row, &args);
    }
    let computed = match &call.callee {
        Expr::Var(_) => None,
        Expr::Curly(parts) => Some(Value::Str(eval::join(ed, frame, parts)?)),
        callee => Some(eval(ed, frame, callee)?),
    };
    let mut args = Vec::with_capacity(call.args.len() + 1);
    let is_method = base.is_some();
    args.extend(base);
    for arg in &call.args {
        args.push(eval(ed, frame, arg)?);
    }
    let partial = match (&call.callee, &computed) {
        (Expr::Var(name), _) if is_method => variable::funcref(ed, frame, name),
        (_, Some(Value::Func(func))) if is_method => Some(func.clone()),
        _ => None,
    };
    // What comes before `->` goes before the arguments that a partial has bound.
    if let Some(partial) = partial.filter(|partial| !partial.args.is_empty()) {
        args.splice(1..1, partial.args.iter().cloned());
        return call_with_self(
            ed,
            &Callee { args: Vec::new(), ..Callee::clone(&partial) }.into(),
            args,
            None,
        );
    }
    match (&call.callee, computed) {
        (Expr::Var(name), _) => call_name(ed, frame, name, args),
        (_, Some(Value::Func(func))) => call_with_self(ed, &func, args, None),
        (callee, Some(Value::Str(name))) if is_method || matches!(callee, Expr::Curly(_)) => {
            call_name(ed, frame, &Name::new(&name), args)
        }
        _ if is_method => bail!(1275, "String or function required for ->(expr)"),
        (_, other) => bail!(1085, "Not a callable type: {}", Type::of(&other.unwrap_or_default())),
    }
}

pub fn call_name(ed: &mut Editor, frame: &Rc<Frame>, name: &Name, args: Vec<Value>) -> Result<Value> {
    if let Some(func) = variable::funcref(ed, frame, name) {
        return call_with_self(ed, &func, args, None);
    }
    variable::check_script_prefix(ed, frame, name)?;
    if let Some(function) = find(ed, frame, name) {
        return invoke(ed, &function, args, None);
    }
    if let Some(row) = function::find(&name.text) {
        return function::call(ed, row, &args);
    }
    if import::named(ed, frame, name).is_some() {
        bail!(1236, "Cannot use {} itself, it is imported", name.text);
    }
    if variable::lookup(ed, frame, name).is_some()
        && (name.scope != Scope::Global || frame.dialect.get() != Dialect::Def)
    {
        bail!(1085, "Not a callable type: {}", name.text);
    }
    if frame.is_vim9() && name.scope == Scope::Implicit && !name.key.contains(&b'#') {
        return Err(unknown(&name.text));
    }
    let function = load(ed, &full_name(frame, name)?)?;
    invoke(ed, &function, args, None)
}

/// Calls a Funcref that was read from `owner`, or that `call()` was given a dictionary for.
pub fn call_with_self(
    ed: &mut Editor,
    func: &Funcref,
    mut args: Vec<Value>,
    owner: Option<&Dict>,
) -> Result<Value> {
    if !func.args.is_empty() {
        args.splice(..0, func.args.iter().cloned());
    }
    let this = if func.bound_by_lookup { owner.or(func.this.as_ref()) } else { func.this.as_ref().or(owner) };
    if let Some(function) = &func.function {
        return invoke(ed, function, args, this);
    }
    if func.is_null() {
        bail!(1192, "Empty function name");
    }
    if let Some(row) = function::find(&func.name) {
        return function::call(ed, row, &args);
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
    invoke(ed, &function, args, this)
}

fn check_call(ed: &Editor, function: &Function, count: usize, this: Option<&Dict>) -> Result {
    let (definition, name) = (&function.definition, &function.name);
    let lambda = definition.has(Attributes::LAMBDA | Attributes::VIM9);
    let (fewest, most) = (definition.required_args(), definition.params.len());
    match () {
        () if function.status.get() == Status::Deleted => bail!(933, "Function was deleted: {name}"),
        () if lambda && count + 1 == fewest => bail!(1190, "One argument too few"),
        () if lambda && count < fewest => bail!(1190, "{} arguments too few", fewest - count),
        () if count < fewest => bail!(119, "Not enough arguments for function: {name}"),
        () if count > most && definition.rest.is_none() => match count - most {
            1 if lambda => bail!(1106, "One argument too many"),
            extra if lambda => bail!(1106, "{extra} arguments too many"),
            _ => bail!(118, "Too many arguments for function: {name}"),
        },
        () if this.is_none() && definition.has(Attributes::DICT) => {
            bail!(725, "Calling dict function without Dictionary: {name}")
        }
        () if ed.script.call_depth >= ed.state.get(opt::MAXFUNCDEPTH).min(DEEPEST_CALL) => {
            bail!(132, "Function call depth is higher than 'maxfuncdepth'")
        }
        () => Ok(()),
    }
}

fn invoke(ed: &mut Editor, function: &Rc<Function>, args: Vec<Value>, this: Option<&Dict>) -> Result<Value> {
    check_call(ed, function, args.len(), this)?;
    let code = compile::code_of(ed, function)?;
    let vim9 = function.definition.has(Attributes::VIM9);
    if vim9 {
        check_arguments(&code, &args)?;
    }
    let range = ed.script.call_range.take().unwrap_or(LineRange::one(ed.cursor().line));
    let frame = Rc::new(Frame {
        function: Some(function.clone()),
        script: function.origin.script,
        dialect: if vim9 { Dialect::Def } else { Dialect::Legacy }.into(),
        version: function.version.into(),
        space: function.space.clone(),
        parent: function.closure.clone(),
        layout: (!vim9).then(|| code.layout.clone()),
        range,
        ..Frame::default()
    });
    if let Some(this) = this.filter(|_| !vim9) {
        frame.create(
            &"self".into(),
            Entry { value: this.clone().into(), guard: Guard::READ_ONLY | Guard::FIXED },
        );
    }
    let outcome = activate(ed, function, &frame, |ed| {
        if vim9 {
            bind_slots(ed, &frame, &code, function, args)
        } else {
            bind_arguments(ed, &frame, &code, function, args)
        }?;
        Ok(if exec::block(ed, &frame, &code.body)? == Flow::Return {
            std::mem::take(&mut ed.script.returned)
        } else {
            Value::default()
        })
    });
    if Rc::strong_count(&frame) > 1 {
        watch_frame(&frame);
    }
    match outcome {
        Ok(_)
            if code.signature.result == Type::Void
                && ed.script.frame.is_vim9()
                && !function.definition.has(Attributes::LAMBDA) =>
        {
            Ok(Value::Void)
        }
        // A legacy function that an error aborts gives -1, and the expression around it goes on.
        Err(error)
            if !vim9
                && ed.script.trouble.pending.is_none()
                && !function.definition.has(Attributes::LAMBDA) =>
        {
            ed.note_error(error);
            Ok(Value::Number(-1))
        }
        outcome => outcome,
    }
}

/// Runs `body` as a call of `function`, and then the calls that it deferred.
fn activate(
    ed: &mut Editor,
    function: &Rc<Function>,
    frame: &Rc<Frame>,
    body: impl FnOnce(&mut Editor) -> Result<Value>,
) -> Result<Value> {
    let script = &mut ed.script;
    let outer = (std::mem::take(&mut script.trouble.failed), script.trouble.command);
    script.call_depth += 1;
    script.enter(Running::Function(function.clone()));
    function.calls.set(function.calls.get() + 1);
    // A function leaves the last search pattern and what `.` repeats as it found them. A lambda is spared the cost.
    let saved =
        (!function.definition.has(Attributes::LAMBDA)).then(|| (ed.search.patterns.clone(), ed.redo.clone()));
    let result = super::in_frame(ed, frame, |ed| {
        let result = ed.in_sandbox(function.sandboxed, body);
        run_deferred(ed, ed.script.stack.len() - 1);
        result
    });
    if let Some(saved) = saved {
        (ed.search.patterns, ed.redo) = saved;
    }
    function.calls.set(function.calls.get() - 1);
    let script = &mut ed.script;
    script.leave();
    script.call_depth -= 1;
    script.trouble.failed |= outer.0;
    script.trouble.command = outer.1;
    result
}

/// Makes the calls that the function at this level of the stack deferred, the last one first.
pub fn run_deferred(ed: &mut Editor, level: usize) {
    while let Some((func, args)) =
        ed.script.stack.get_mut(level).and_then(|activation| activation.deferred.pop())
    {
        let pending = ed.script.trouble.pending.take();
        if let Err(error) = call_with_self(ed, &func, args, None) {
            ed.note_error(error);
        }
        ed.script.trouble.pending = pending.or(ed.script.trouble.pending.take());
    }
}

fn check_arguments(code: &Code, args: &[Value]) -> Result {
    args.iter().enumerate().try_for_each(|(at, arg)| match code.signature.param(at) {
        _ if matches!(arg, Value::None) && code.defaults.get(at).is_some_and(Option::is_some) => Ok(()),
        Some(Type::Float) if matches!(arg, Value::Number(_)) => Ok(()),
        ty => ty.map_or(Ok(()), |ty| ty.check(arg, Role::Argument(at + 1))),
    })
}

/// The argument at `at`, or its default if it was left out or is `v:none`.
fn argument(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    code: &Code,
    at: usize,
    given: Option<Value>,
) -> Result<Value> {
    match (given, &code.defaults[at]) {
        (None | Some(Value::None), Some(default)) => eval(ed, frame, default),
        (given, _) => Ok(given.unwrap_or_default()),
    }
}

fn bind_slots(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    code: &Code,
    function: &Function,
    args: Vec<Value>,
) -> Result {
    let (mut args, named) = (args.into_iter(), code.defaults.len());
    for at in 0..named {
        let value = match (argument(ed, frame, code, at, args.next())?, code.signature.param(at)) {
            (value, Some(ty @ Type::Bool)) => ty.imposed(value),
            (Value::Number(number), Some(Type::Float)) => Value::Float(number as f64),
            (value, _) => value,
        };
        frame.fill(at, Entry { value, guard: Guard::empty() });
    }
    if function.definition.rest.is_some() {
        frame.fill(named, Entry { value: args.collect(), guard: Guard::empty() });
    }
    Ok(())
}

fn bind_arguments(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    code: &Code,
    function: &Function,
    mut args: Vec<Value>,
) -> Result {
    let named = code.defaults.len();
    if function.definition.has(Attributes::LAMBDA) {
        for (at, value) in args.drain(..named).enumerate() {
            frame.fill(at, Entry { value, guard: Guard::READ_ONLY | Guard::FIXED });
        }
    } else if code.defaults.last().is_some_and(Option::is_some) {
        let mut given = args.into_iter();
        for at in 0..named {
            let value = argument(ed, frame, code, at, given.next())?;
            frame.args.borrow_mut().push(value);
        }
        args = frame.args.take().into_iter().chain(given).collect();
    }
    frame.args.replace(args);
    Ok(())
}

/// `:[range]call`, which calls once for each line unless the function takes the range itself.
pub fn call_over(ed: &mut Editor, frame: &Rc<Frame>, range: &[u8], call: &Expr) -> Result {
    let range = ex::line_range(ed, range)?;
    let (func, args) = split_call(ed, frame, call, false)?;
    for line in range {
        if line > ed.state.last_line() {
            return Err(crate::base::error::invalid_range());
        }
        ed.state.set_cursor(Pos::new(line, 0));
        let args = eval::all(ed, frame, args)?;
        let function = func.function.clone().or_else(|| by_full_name(ed, &func.name));
        ed.script.call_range = function.is_some().then_some(range);
        let result = call_with_self(ed, &func, args, None);
        ed.script.call_range = None;
        result?;
        let function = function.or_else(|| by_full_name(ed, &func.name));
        if function.is_some_and(|function| function.definition.has(Attributes::RANGE))
            || ed.script.trouble.failed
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
                Expr::Curly(parts) => eval::join(ed, frame, parts)?.into(),
                callee => eval(ed, frame, callee)?,
            };
            (name, &call.args)
        }
        Expr::Chain(base, path) if let Some((Subscript::Call(args), path)) = path.split_last() => {
            (eval::chain(ed, frame, base, path)?, args)
        }
        _ => bail!(129, "Function name required"),
    };
    let func = super::callback(ed, &callee)?;
    if must_exist
        && func.function.is_none()
        && !func.name.contains(&b'#')
        && !super::function_exists(ed, &func.name)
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
    if let Some(row) = function::find(&func.name) {
        function::head(row).check_count(func.args.len() + args.len())?;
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
pub fn lazy_range(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    subject: &Expr,
) -> Result<Option<impl Iterator<Item = i64> + use<>>> {
    let Expr::Call(call) = subject else { return Ok(None) };
    let Some(head) = call.builtin.map(function::head).filter(|head| head.name == "range") else {
        return Ok(None);
    };
    let args = eval::all(ed, frame, &call.args)?;
    head.check_count(args.len())?;
    if frame.is_vim9() {
        head.check_values(&args)?;
    }
    function::range_numbers(&args).map(Some)
}
