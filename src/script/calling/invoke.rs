//! Running a user function: its frame, its arguments and its deferred calls.

use std::rc::Rc;

use crate::base::error::{Result, bail};
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Dialect, Role};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Code, Function, Status};
use crate::engine::script::runtime::Running;
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{Dict, Type, Value};
use crate::script;
use crate::script::call::call_with_self;
use crate::script::eval::eval;
use crate::script::exec::{self, Flow};
use crate::script::{compile, machine, observe};
use crate::state::opt;
use crate::state::options::Scope;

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
        () if is_too_deep(ed) => {
            bail!(132, "Function call depth is higher than 'maxfuncdepth'")
        }
        () => Ok(()),
    }
}

pub fn invoke(
    ed: &mut Editor,
    function: &Rc<Function>,
    args: &mut [Value],
    this: Option<&Dict>,
) -> Result<Value> {
    check_call(ed, function, args.len(), this)?;
    let code = compile::code_of(ed, function)?;
    let vim9 = function.definition.has(Attributes::VIM9);
    if vim9 {
        check_arguments(&code, args)?;
    }
    let range = ed
        .script
        .call_range
        .take()
        .unwrap_or_else(|| LineRange::one(if vim9 { 0 } else { ed.cursor().line }));
    let frame = ed.script.frame_for(function, (!vim9).then(|| code.layout.clone()), range);
    if let Some(this) = this.filter(|_| !vim9) {
        frame.create(
            &"self".into(),
            Entry { value: this.clone().into(), guard: Guard::READ_ONLY | Guard::FIXED },
        );
    }
    let outcome = activate(ed, function, &frame, |ed| {
        if ed.script.observed {
            observe::call(ed, args);
        }
        if vim9 {
            bind_slots(ed, &frame, &code, function, args)
        } else {
            bind_arguments(ed, &frame, &code, function, args)
        }?;
        // The debugger stops at commands, and `:silent!` goes on with the next one, so both need the tree.
        if let Some(program) =
            code.program.as_ref().filter(|_| !ed.script.observed && !ed.script.silenced_by_def)
        {
            return machine::run(ed, &frame, program, &code.slots);
        }
        if exec::block(ed, &frame, &code.body)? != Flow::Return {
            return Ok(Value::default());
        }
        let value = std::mem::take(&mut ed.script.returned);
        if let Some(fault) =
            code.body.last().filter(|last| last.is_unclosed_block() && ed.script.trouble.try_depth > 0)
        {
            exec::statement(ed, &frame, fault)?;
        }
        Ok(value)
    });
    ed.script.retire(frame);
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

/// The code of a `:def` whose call from another needs no checks, defaults or watching.
#[inline]
pub fn direct_code(ed: &Editor, function: &Function, count: usize) -> Option<Rc<Code>> {
    let script = &ed.script;
    let is_plain = !script.observed
        && !script.silenced_by_def
        && function.status.get() == Status::Ready
        && function.definition.rest.is_none()
        && function.definition.params.len() == count
        && !is_too_deep(ed);
    function.definition.code.borrow().as_ref().filter(|code| is_plain && code.program.is_some()).cloned()
}

/// Calls what `direct_code` gave, in a frame that has the arguments.
#[inline]
pub fn invoke_directly(
    ed: &mut Editor,
    function: &Rc<Function>,
    code: &Code,
    frame: Rc<Frame>,
) -> Result<Value> {
    let Some(program) = &code.program else { return Ok(Value::Void) };
    let outcome = activate(ed, function, &frame, |ed| machine::run(ed, &frame, program, &code.slots));
    ed.script.retire(frame);
    outcome.map(|value| if matches!(code.signature.result, Type::Void) { Value::Void } else { value })
}

#[inline]
fn is_too_deep(ed: &Editor) -> bool {
    ed.script.call_depth >= ed.options.table(Scope::Global).get(opt::MAXFUNCDEPTH) || ed.script.is_stack_low()
}

/// Runs `body` as a call of `function`, and then the calls that it deferred.
#[inline(always)]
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
    // A function leaves the last search pattern and what `.` repeats as it found them. A lambda
    // does not, nor a function that a `:def` calls.
    let saved = (!function.definition.has(Attributes::LAMBDA)
        && ed.script.frame.dialect.get() != Dialect::Def)
        .then(|| (ed.search.patterns.clone(), ed.redo.clone()));
    let result = script::in_frame(ed, frame, |ed| {
        let result = if function.sandboxed { ed.in_sandbox(true, body) } else { body(ed) };
        if ed.script.stack.last().is_some_and(|own| !own.deferred.is_empty()) {
            run_deferred(ed, ed.script.stack.len() - 1);
        }
        if ed.script.observed {
            observe::call_ends(ed, &result);
        }
        result
    });
    if let Some(saved) = saved {
        ed.search.patterns.restore(saved.0);
        ed.redo = saved.1;
    }
    function.calls.set(function.calls.get() - 1);
    let script = &mut ed.script;
    script.leave();
    script.call_depth -= 1;
    script.trouble.failed |= outer.0;
    script.trouble.command = outer.1;
    result
}

fn check_arguments(code: &Code, args: &[Value]) -> Result {
    let params = code.signature.params.as_deref().unwrap_or_default();
    args.iter().enumerate().try_for_each(|(at, arg)| {
        match (params.get(at).filter(|_| at < code.defaults.len()), arg) {
            (Some(Type::Number | Type::Float), Value::Number(_)) | (Some(Type::String), Value::Str(_)) => {
                Ok(())
            }
            (Some(_), Value::None) if code.defaults[at].is_some() => Ok(()),
            (Some(ty), _) => ty.check(arg, Role::Argument(at + 1)),
            (None, _) => code.signature.param(at).map_or(Ok(()), |ty| ty.check(arg, Role::Argument(at + 1))),
        }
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
    args: &mut [Value],
) -> Result {
    let needs_nothing =
        |(arg, ty): (&Value, &Type)| !matches!(arg, Value::None) && !matches!(ty, Type::Bool | Type::Float);
    let params = code.signature.params.as_deref().unwrap_or_default();
    if function.definition.rest.is_none()
        && args.len() == params.len()
        && args.iter().zip(params).all(needs_nothing)
    {
        frame.slots.borrow_mut().extend(
            args.iter_mut().map(|arg| Some(Entry { value: std::mem::take(arg), guard: Guard::empty() })),
        );
        return Ok(());
    }
    let mut args = args.iter_mut().map(std::mem::take);
    let push = |value| frame.slots.borrow_mut().push(Some(Entry { value, guard: Guard::empty() }));
    for (at, ty) in params.iter().enumerate().take(code.defaults.len()) {
        let value = argument(ed, frame, code, at, args.next())?;
        push(match (ty, &value) {
            (Type::Bool, _) => ty.imposed(value),
            (Type::Float, Value::Number(number)) => Value::Float(*number as f64),
            _ => value,
        });
    }
    if function.definition.rest.is_some() {
        push(args.collect::<Value>());
    }
    Ok(())
}

fn bind_arguments(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    code: &Code,
    function: &Function,
    args: &mut [Value],
) -> Result {
    let (named, mut given) = (code.defaults.len(), args.iter_mut().map(std::mem::take));
    if function.definition.has(Attributes::LAMBDA) {
        given
            .by_ref()
            .take(named)
            .enumerate()
            .for_each(|(at, value)| frame.fill(at, Entry { value, guard: Guard::READ_ONLY | Guard::FIXED }));
    } else if code.defaults.last().is_some_and(Option::is_some) {
        for at in 0..named {
            let value = argument(ed, frame, code, at, given.next())?;
            frame.args.borrow_mut().push(value);
        }
    }
    frame.args.borrow_mut().extend(given);
    Ok(())
}

/// Makes the calls that the function at this level of the stack deferred, the last one first.
pub fn run_deferred(ed: &mut Editor, level: usize) {
    while let Some((func, args)) =
        ed.script.stack.get_mut(level).and_then(|activation| activation.deferred.pop())
    {
        let pending = ed.script.trouble.pending.take();
        if let Err(error) = call_with_self(ed, &func, &mut { args }, None) {
            ed.note_error(error);
        }
        ed.script.trouble.pending = pending.or(ed.script.trouble.pending.take());
    }
}
