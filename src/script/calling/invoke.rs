//! Running a user function: its frame, its arguments and its deferred calls.

use std::rc::Rc;

use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail};
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::script::ast::{Attributes, Block, Definition, Dialect, Role};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::{Code, Function, Runnable, Status};
use crate::engine::script::runtime::Running;
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{Dict, Object, Type, Value};
use crate::script;
use crate::script::call::call_with_self;
use crate::script::eval::eval;
use crate::script::{Flow, exec};
use crate::script::{compile, generics, machine, observe};
use crate::state::Context;
use crate::state::opt;
use crate::state::options::Scope;

/// What a function is called on.
#[derive(Clone, Copy)]
pub enum Receiver<'a> {
    None,
    /// The `self` of a legacy function.
    Dict(&'a Dict),
    /// The `this` of a method.
    Object(&'a Object),
}

fn check_call(ed: &Editor, function: &Function, count: usize, this: Receiver) -> Result {
    let definition = &function.definition;
    let name = || if function.class().is_some() { function.short_name() } else { function.name.as_bstr() };
    let lambda = definition.has(Attributes::LAMBDA | Attributes::VIM9);
    let (fewest, most) = (definition.required_args(), definition.params.len());
    match () {
        () if function.status.get() == Status::Deleted => bail!(933, "Function was deleted: {}", name()),
        () if definition.is_generic() => Err(generics::types_missing(function.short_name())),
        () if lambda && count + 1 == fewest => bail!(1190, "One argument too few"),
        () if lambda && count < fewest => bail!(1190, "{} arguments too few", fewest - count),
        () if count < fewest => bail!(119, "Not enough arguments for function: {}", name()),
        () if count > most && definition.rest.is_none() => match count - most {
            1 if lambda => bail!(1106, "One argument too many"),
            extra if lambda => bail!(1106, "{extra} arguments too many"),
            _ => bail!(118, "Too many arguments for function: {}", name()),
        },
        () if !matches!(this, Receiver::Dict(_)) && definition.has(Attributes::DICT) => {
            bail!(725, "Calling dict function without Dictionary: {}", name())
        }
        () if is_too_deep(ed) => {
            bail!(132, "Function call depth is higher than 'maxfuncdepth'")
        }
        () => Ok(()),
    }
}

pub fn invoke(ed: &mut Editor, function: &Rc<Function>, args: &mut [Value], this: Receiver) -> Result<Value> {
    check_call(ed, function, args.len(), this)?;
    let code = compile::code_of(ed, function)?;
    let (definition, given_range) = (&function.definition, ed.script.call_range.take());
    let vim9 = definition.has(Attributes::VIM9);
    let (frame, outcome);
    match &code.body {
        Runnable::Program(program) => {
            check_arguments(definition, &code, args)?;
            let object = match this {
                Receiver::Object(object) => Some(object.clone()),
                Receiver::None | Receiver::Dict(_) => None,
            };
            let object = if definition.has(Attributes::CONSTRUCTOR) {
                Some(new_object(ed, function, object)?)
            } else {
                object
            };
            frame = ed.script.frame_for(function, None, LineRange::one(0));
            outcome = activate(ed, function, &frame, |ed| {
                if ed.script.observed {
                    observe::call(ed, args);
                }
                bind_slots(&frame, definition, &code, object, args);
                machine::call(ed, &frame, program)
            });
        }
        Runnable::Tree(body, layout) => {
            let range = given_range.unwrap_or_else(|| LineRange::one(ed.cursor().line));
            frame = ed.script.frame_for(function, Some(layout.clone()), range);
            if let Receiver::Dict(this) = this {
                frame.create(
                    &"self".into(),
                    Entry { value: this.clone().into(), guard: Guard::READ_ONLY | Guard::FIXED },
                );
            }
            outcome = activate(ed, function, &frame, |ed| {
                if ed.script.observed {
                    observe::call(ed, args);
                }
                bind_arguments(ed, &frame, definition, args)?;
                walk(ed, &frame, body)
            });
        }
    }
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

/// Runs the body of a legacy function.
#[inline]
fn walk(ed: &mut Editor, frame: &Rc<Frame>, body: &Block) -> Result<Value> {
    if exec::block(ed, frame, body)? != Flow::Return {
        return Ok(Value::default());
    }
    let value = std::mem::take(&mut ed.script.returned);
    if let Some(fault) = body.last().filter(|last| last.is_unclosed_block() && ed.is_under(Context::TRY)) {
        exec::statement(ed, frame, fault)?;
    }
    Ok(value)
}

/// The object for a constructor to work on, after the initializers of its variables have run.
fn new_object(ed: &mut Editor, constructor: &Function, given: Option<Object>) -> Result<Object> {
    let object = given.or_else(|| constructor.class().map(Object::blank)).ok_or_else(Object::null_error)?;
    for initializer in object.class().initializers() {
        invoke(ed, initializer, &mut [], Receiver::Object(&object))?;
    }
    Ok(object)
}

/// The code of a function whose call from a `:def` is sure to be in order.
#[inline(always)]
pub fn direct_code(ed: &Editor, function: &Function, count: usize) -> Option<Rc<Code>> {
    let is_plain = function.status.get() == Status::Ready
        && function.definition.rest.is_none()
        && function.definition.params.len() >= count
        && !is_too_deep(ed);
    function
        .definition
        .code
        .borrow()
        .as_ref()
        .filter(|code| is_plain && code.signature.required <= count)
        .cloned()
}

#[inline(always)]
fn is_too_deep(ed: &Editor) -> bool {
    ed.script.call_depth >= ed.options.table(Scope::Global).get(opt::MAXFUNCDEPTH) || ed.script.is_stack_low()
}

/// Runs `body` as a call of `function`, and then the calls that it deferred.
#[inline(always)]
pub fn activate(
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

fn check_arguments(definition: &Definition, code: &Code, args: &[Value]) -> Result {
    let params = code.signature.params.as_deref().unwrap_or_default();
    args.iter().enumerate().try_for_each(|(at, arg)| {
        match (params.get(at).filter(|_| at < definition.params.len()), arg) {
            (Some(Type::Number | Type::Float), Value::Number(_)) | (Some(Type::String), Value::Str(_)) => {
                Ok(())
            }
            (Some(_), Value::None) if definition.params[at].default.is_some() => Ok(()),
            (Some(ty), _) => ty.check(arg, Role::Argument(at + 1)),
            (None, _) => code.signature.param(at).map_or(Ok(()), |ty| ty.check(arg, Role::Argument(at + 1))),
        }
    })
}

/// The slot of an argument that was left out gets `v:none`, for the first instructions to replace.
fn bind_slots(frame: &Frame, definition: &Definition, code: &Code, this: Option<Object>, args: &mut [Value]) {
    let (mut args, mut slots) = (args.iter_mut().map(std::mem::take), frame.slots.borrow_mut());
    let mut push = |value| slots.push(Some(Entry { value, guard: Guard::empty() }));
    this.map(Value::from).into_iter().for_each(&mut push);
    for ty in code.signature.params.iter().flatten().take(definition.params.len()) {
        push(match (ty, args.next().unwrap_or(Value::None)) {
            (Type::Bool, value) => ty.imposed(value),
            (Type::Float, Value::Number(number)) => Value::Float(number as f64),
            (_, value) => value,
        });
    }
    if definition.rest.is_some() {
        push(args.collect::<Value>());
    }
}

fn bind_arguments(ed: &mut Editor, frame: &Rc<Frame>, definition: &Definition, args: &mut [Value]) -> Result {
    let (params, mut given) = (&definition.params, args.iter_mut().map(std::mem::take));
    if definition.has(Attributes::LAMBDA) {
        for (at, value) in given.by_ref().take(params.len()).enumerate() {
            frame.fill(at, Entry { value, guard: Guard::READ_ONLY | Guard::FIXED });
        }
    } else if params.last().is_some_and(|last| last.default.is_some()) {
        for param in params {
            let value = match (given.next(), &param.default) {
                (None | Some(Value::None), Some((default, _))) => eval(ed, frame, default)?,
                (given, _) => given.unwrap_or_default(),
            };
            frame.args.borrow_mut().push(value);
        }
    }
    frame.args.borrow_mut().extend(given);
    Ok(())
}

/// Makes the calls that the function at this level of the stack deferred, the last one first. No `:try`
/// around the function catches what they throw.
pub fn run_deferred(ed: &mut Editor, level: usize) {
    while let Some((func, args)) =
        ed.script.stack.get_mut(level).and_then(|activation| activation.deferred.pop())
    {
        ed.isolated(|ed| call_with_self(ed, &func, &mut { args }, None));
    }
}
