//! Running commands: blocks, loops, `:try`, and what an error does to them.

use std::rc::Rc;

use super::assign::{self, Binding};
use super::eval::{eval, test};
use super::{call, define, echo, import, observe, place, redirect};
use crate::base::error::{Error, Exception, Fault, Result, bail, err};
use crate::base::{chars, interrupt};
use crate::command::ex;
use crate::editor::Editor;
use crate::engine::script::ast::{
    Attributes, Catch, Declare, Dialect, Echo, ExText, Expr, Kind, Local, Loop, Scope, Stmt, Target, Targets,
    Try,
};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Namespace;
use crate::engine::script::runtime::Running;
use crate::engine::script::value::{Case, collect_if_due};
use crate::engine::script::{Str, Type, Value};

/// Where to go on after a command.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Flow {
    #[default]
    Next,
    Break,
    Continue,
    /// The value is in `Runtime::returned`.
    Return,
    Finish,
}

pub fn block(ed: &mut Editor, frame: &Rc<Frame>, block: &[Stmt]) -> Result<Flow> {
    for stmt in block {
        match statement(ed, frame, stmt)? {
            Flow::Next => {}
            flow => return Ok(flow),
        }
    }
    Ok(Flow::Next)
}

/// Runs one command. An error has been reported by the time that this fails.
#[inline]
pub fn statement(ed: &mut Editor, frame: &Rc<Frame>, stmt: &Stmt) -> Result<Flow> {
    (ed.script.line, ed.script.trouble.command) = (stmt.line, stmt.command);
    let result = match &stmt.kind {
        _ if ed.script.observed => observe::command(ed, frame, stmt).and_then(|()| run(ed, frame, stmt)),
        Kind::Assign(assignment) => assign::assign(ed, frame, assignment, false).map(|()| Flow::Next),
        _ => run(ed, frame, stmt),
    };
    match result {
        Ok(flow) if !ed.script.trouble.failed && ed.script.trouble.pending.is_none() => Ok(flow),
        result => settle(ed, frame, stmt, result),
    }
}

/// Decides whether the script goes on after a command that failed.
#[cold]
fn settle(ed: &mut Editor, frame: &Frame, stmt: &Stmt, result: Result<Flow>) -> Result<Flow> {
    let dialect = frame.dialect.get();
    let stops = dialect == Dialect::Def
        && !(ed.script.silenced_by_def && ed.messages.silent_errors)
        && result.as_ref().is_err_and(|error| !matches!(error.fault(), Fault::Beep));
    let flow = result.unwrap_or_else(|error| {
        if !matches!(stmt.kind, Kind::Ex(_)) {
            ed.script.trouble.command = if dialect == Dialect::Def { "" } else { stmt.command };
        }
        ed.note_error(error);
        Flow::Next
    });
    let failed = std::mem::take(&mut ed.script.trouble.failed);

    match &ed.script.trouble.pending {
        Some(pending) => Err(pending.clone()),
        None if stops || failed && !outlives_errors(frame) => Err(Error::reported()),
        // A `:return` whose value is faulty still returns.
        None if flow == Flow::Next && matches!(stmt.kind, Kind::Return(_)) && frame.function.is_some() => {
            ed.script.returned = Value::default();
            Ok(Flow::Return)
        }
        None => Ok(flow),
    }
}

/// A legacy function without `abort` goes on with its next command.
fn outlives_errors(frame: &Frame) -> bool {
    frame.layout.is_some()
        && frame
            .function
            .as_ref()
            .is_some_and(|f| !f.definition.attributes.intersects(Attributes::ABORT | Attributes::LAMBDA))
}

/// The condition of `:if` or `:while`. After an error in it, no branch is taken.
fn holds(ed: &mut Editor, frame: &Rc<Frame>, condition: &Expr) -> Result<bool> {
    let truth = test(ed, frame, condition)?;
    if ed.script.trouble.failed && !outlives_errors(frame) { Err(Error::reported()) } else { Ok(truth) }
}

fn run(ed: &mut Editor, frame: &Rc<Frame>, stmt: &Stmt) -> Result<Flow> {
    match &stmt.kind {
        Kind::Eval(expr) => drop(eval(ed, frame, expr)?),
        Kind::If { branches, otherwise } => {
            for (at, branch) in branches.iter().enumerate() {
                ed.script.line = branch.line;
                let holds = holds(ed, frame, &branch.condition);
                if at > 0 && holds.is_err() {
                    return settle(
                        ed,
                        frame,
                        &Stmt::implied(stmt.line, "elseif", Kind::Break),
                        holds.map(|_| Flow::Next),
                    );
                }
                if holds? {
                    return scoped(ed, frame, &branch.body);
                }
            }
            return otherwise.as_ref().map_or(Ok(Flow::Next), |body| scoped(ed, frame, body));
        }
        Kind::While(repeat) => return repeat_while(ed, frame, stmt, repeat),
        Kind::For(targets, repeat) => return repeat_for(ed, frame, stmt, targets, repeat),
        Kind::Break => return Ok(Flow::Break),
        Kind::Continue => return Ok(Flow::Continue),
        Kind::Return(_) if frame.function.is_none() => bail!(133, ":return not inside a function"),
        Kind::Return(value) => {
            ed.script.returned =
                value.as_ref().map_or(Ok(Value::default()), |value| eval(ed, frame, value))?;
            return Ok(Flow::Return);
        }
        _ => return less_common(ed, frame, stmt),
    }
    Ok(Flow::Next)
}

#[inline(never)]
fn less_common(ed: &mut Editor, frame: &Rc<Frame>, stmt: &Stmt) -> Result<Flow> {
    match &stmt.kind {
        Kind::Assign(assignment) => assign::assign(ed, frame, assignment, false)?,
        Kind::Ex(command) => {
            let result = editor_command(ed, frame, command);
            observe::refresh(ed);
            return result;
        }
        Kind::Modified { modifiers, dialect, inner } => {
            let outer = frame.dialect.replace(*dialect);
            let result = ex::with_modifiers(ed, modifiers, |ed| {
                observe::refresh(ed);
                let is_silenced =
                    ed.messages.silent_errors && (*dialect == Dialect::Def || ed.script.silenced_by_def);
                let was_silenced = std::mem::replace(&mut ed.script.silenced_by_def, is_silenced);
                let result = statement(ed, frame, inner);
                ed.script.silenced_by_def = was_silenced;
                result
            });
            if *dialect != outer {
                frame.dialect.set(outer);
            }
            return result;
        }
        Kind::Fault(error) => return Err(error.clone()),
        Kind::Show(names) => assign::show(ed, frame, names)?,
        Kind::Unlet { targets, bang } => {
            each_place(ed, frame, targets, |ed, place, text| place.remove(ed, frame, text, *bang))?;
        }
        Kind::Lock { targets, depth, lock } => {
            let depth = depth.unwrap_or(usize::MAX);
            each_place(ed, frame, targets, |ed, place, text| {
                place.set_locked(ed, frame, text, *lock, depth)
            })?;
        }
        Kind::CallOver { range, call } => call::call_over(ed, frame, range, call)?,
        Kind::Defer(call) => call::defer(ed, frame, call)?,
        Kind::Throw(_)
            if frame.is_vim9() && ed.messages.silent_errors && ed.script.trouble.try_depth == 0 =>
        {
            return Err(Error::reported());
        }
        Kind::Throw(value) => return Err(throw(ed, frame, value)?),
        Kind::Echo(kind, args) => return echo::echo(ed, frame, *kind, args),
        Kind::Try(attempt) => return try_block(ed, frame, attempt),
        Kind::Block(body) => return scoped(ed, frame, body),
        Kind::Finish
            if frame.function.is_none()
                && matches!(ed.script.stack.last().map(|top| &top.running), Some(Running::Script(_))) =>
        {
            return Ok(Flow::Finish);
        }
        Kind::Finish => bail!(168, ":finish used outside of a sourced file"),
        Kind::Function { name, bang, definition } => {
            define::function(ed, frame, name, *bang, definition, false)?
        }
        Kind::Import { path, alias, autoload } => import::import(ed, frame, path, alias.as_ref(), *autoload)?,
        Kind::Export(_) if frame.function.is_some() || frame.script == 0 => {
            bail!(1042, "Export can only be used in vim9script")
        }
        Kind::Export(inner) => match &inner.kind {
            Kind::Assign(assignment) => assign::assign(ed, frame, assignment, true)?,
            Kind::Function { name, bang, definition } => {
                define::function(ed, frame, name, *bang, definition, true)?
            }
            _ => return statement(ed, frame, inner),
        },
        Kind::Redirect { target, append } => redirect::to_variable(ed, frame, target, *append)?,
        _ => return run(ed, frame, stmt),
    }
    Ok(Flow::Next)
}

fn each_place(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    targets: &[Target],
    act: impl Fn(&mut Editor, place::Place, &Str) -> Result,
) -> Result {
    targets.iter().try_for_each(|target| {
        let place = place::resolve(ed, frame, &target.place, &target.text)?;
        act(ed, place, &target.text)
    })
}

fn editor_command(ed: &mut Editor, frame: &Rc<Frame>, command: &ExText) -> Result<Flow> {
    let text = if command.pieces.is_empty() {
        command.text.clone()
    } else {
        with_names(ed, frame, &command.pieces)?
    };
    // A user command may have been defined since the line was parsed, and may end at a `|`.
    if text.first().is_some_and(u8::is_ascii_uppercase)
        && ex::command_len(ed, &text, frame.dialect.get()) < text.len()
    {
        return super::run_text(ed, text);
    }
    showing_locals(ed, frame, &command.locals, |ed| ex::run_one(ed, &text, command.body.as_deref()))?;
    Ok(if std::mem::take(&mut ed.script.flow_returns) { Flow::Return } else { Flow::Next })
}

/// A command with its `` `=expr` `` parts filled in. A list stands for several file names.
fn with_names(ed: &mut Editor, frame: &Rc<Frame>, pieces: &[Expr]) -> Result<Str> {
    let mut text = Str::EMPTY;
    for piece in pieces {
        match eval(ed, frame, piece)? {
            Value::List(names) => {
                for name in names.to_vec() {
                    text.append(&crate::action::files::modifiers::escape_name(&name.to_str()?));
                    text.append(b" ");
                }
            }
            value => text.append(&value.to_str_in(Dialect::Def)?),
        }
    }
    Ok(text)
}

/// Runs `work` where text that is evaluated can read these variables of a `:def`.
#[inline]
pub fn showing_locals<T>(
    ed: &mut Editor,
    frame: &Frame,
    locals: &[(Str, Local)],
    work: impl FnOnce(&mut Editor) -> T,
) -> T {
    if locals.is_empty() {
        return work(ed);
    }
    let vars = locals.iter().map(|(name, local)| (name, frame.local(*local))).collect();
    let space = Some(Rc::new(Namespace { vars, parent: frame.space.clone(), ..Namespace::default() }));
    super::in_frame(ed, &Rc::new(Frame { space, ..frame.sibling(Dialect::Vim9) }), work)
}

/// The frame for a block. At the level of a Vim9 script, its variables end with it.
fn block_frame(frame: &Rc<Frame>) -> Option<Rc<Frame>> {
    let parent =
        frame.space.clone().filter(|_| frame.dialect.get() == Dialect::Vim9 && frame.function.is_none())?;
    let space = Some(Rc::new(Namespace { parent: Some(parent), ..Namespace::default() }));
    Some(Rc::new(Frame { space, ..frame.sibling(Dialect::Vim9) }))
}

#[inline]
fn scoped(ed: &mut Editor, frame: &Rc<Frame>, body: &[Stmt]) -> Result<Flow> {
    let may_declare = |stmt: &Stmt| match &stmt.kind {
        Kind::Assign(assignment) => assignment.declare != Declare::No,
        kind => matches!(kind, Kind::Modified { .. } | Kind::Echo(Echo::Execute, _)),
    };
    match (frame.dialect.get() == Dialect::Vim9 && body.iter().any(may_declare))
        .then(|| block_frame(frame))
        .flatten()
    {
        Some(inner) => super::in_frame(ed, &inner, |ed| block(ed, &inner, body)),
        None => block(ed, frame, body),
    }
}

/// One round of a loop. Gives the way out of the loop if it ends.
#[inline]
fn round(ed: &mut Editor, frame: &Rc<Frame>, repeat: &Loop) -> Result<Option<Flow>> {
    interrupt::check()?;
    let flow = if repeat.has_closure && frame.dialect.get() == Dialect::Def {
        let own = Rc::new(Frame {
            function: frame.function.clone(),
            parent: Some(frame.clone()),
            ..frame.sibling(Dialect::Def)
        });
        super::in_frame(ed, &own, |ed| block(ed, &own, &repeat.body))?
    } else {
        scoped(ed, frame, &repeat.body)?
    };
    Ok(match flow {
        Flow::Next | Flow::Continue => None,
        Flow::Break => Some(Flow::Next),
        flow => Some(flow),
    })
}

fn repeat_while(ed: &mut Editor, frame: &Rc<Frame>, stmt: &Stmt, repeat: &Loop) -> Result<Flow> {
    let mut rounds = 0u32;
    while holds(ed, frame, &repeat.subject)? {
        if let Some(flow) = round(ed, frame, repeat)? {
            return Ok(flow);
        }
        next_round(ed, frame, stmt)?;
        rounds = rounds.wrapping_add(1);
        if rounds.is_multiple_of(1024) {
            collect_if_due();
        }
    }
    Ok(Flow::Next)
}

/// Goes back to the head of a loop.
#[inline]
fn next_round(ed: &mut Editor, frame: &Rc<Frame>, head: &Stmt) -> Result {
    ed.script.line = head.line;
    if ed.script.observed { observe::command(ed, frame, head) } else { Ok(()) }
}

fn repeat_for(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    stmt: &Stmt,
    targets: &Targets,
    repeat: &Loop,
) -> Result<Flow> {
    let items: Box<dyn Iterator<Item = Value>> = match call::lazy_range(ed, frame, &repeat.subject)? {
        Some(numbers) => Box::new(numbers.map(Value::Number)),
        None => match eval(ed, frame, &repeat.subject)? {
            Value::List(list) if frame.dialect.get() == Dialect::Def => {
                Box::new((0..).map_while(move |at| list.get(at)))
            }
            Value::List(list) => Box::new(list.cursor()),
            Value::Blob(blob) => Box::new(blob.to_vec().into_iter().map(|byte| Value::Number(byte.into()))),
            Value::Str(text) => Box::new(
                chars::clusters(&text).map(|cluster| cluster.1.into()).collect::<Vec<_>>().into_iter(),
            ),
            other if frame.dialect.get() == Dialect::Def => {
                bail!(1177, "For loop on {} not supported", Type::of(&other).kind())
            }
            _ => bail!(1098, "String, List or Blob required"),
        },
    };
    let is_plain =
        |target: &Target| matches!(&target.place, Expr::Var(name) if name.scope == Scope::Implicit);
    let own = block_frame(frame).filter(|_| targets.list.iter().any(is_plain));
    let declare = if own.is_some() { Declare::Final } else { Declare::No };
    let frame = own.as_ref().unwrap_or(frame);
    super::in_frame(ed, frame, |ed| {
        for (count, item) in items.enumerate() {
            if let Some(space) = own.as_ref().and_then(|own| own.space.as_ref()) {
                space.vars.clear();
            }
            assign::bind(
                ed,
                frame,
                targets,
                Binding { declare, operator: None, exported: false, is_loop: true },
                item,
            )?;
            if let Some(flow) = round(ed, frame, repeat)? {
                return Ok(flow);
            }
            next_round(ed, frame, stmt)?;
            if count % 1024 == 1023 {
                collect_if_due();
            }
        }
        Ok(Flow::Next)
    })
}

fn throw(ed: &mut Editor, frame: &Rc<Frame>, value: &Expr) -> Result<Error> {
    let value = eval(ed, frame, value)?.to_str()?;
    if matches!(value.strip_prefix(b"Vim"), Some([] | [b':' | b'(', ..])) {
        bail!(608, "Cannot :throw exceptions with 'Vim' prefix");
    }
    if frame.dialect.get() == Dialect::Def && value.trim_ascii().is_empty() {
        bail!(1129, "Throw with empty string");
    }
    let exception =
        Exception { value: value.to_vec(), throwpoint: ed.script.throwpoint(), messages: Vec::new() };
    ed.trace_exception("thrown", &exception);
    Ok(Fault::Thrown(Rc::new(exception)).into())
}

fn try_block(ed: &mut Editor, frame: &Rc<Frame>, attempt: &Try) -> Result<Flow> {
    // Inside `:try` an error is an exception even under `:silent!`.
    let was_silent = std::mem::take(&mut ed.state.messages.silent_errors);
    ed.script.trouble.try_depth += 1;
    // Vim reads on while an exception unwinds, so a block that lacks its end takes the exception's place.
    let is_unclosed = |stmt: &&Stmt| stmt.is_unclosed_block();
    let mut result = scoped(ed, frame, &attempt.body);
    if let Err(error) = &result
        && !attempt.catches.iter().flat_map(|clause| &clause.body).any(|stmt| is_unclosed(&stmt))
        && let Some(outcome) = catch(ed, frame, &attempt.catches, error)
    {
        result = outcome;
    }
    let clauses = attempt.catches.iter().map(|clause| &clause.body);
    if let Some(fault) =
        result.is_err().then(|| clauses.chain([&attempt.body]).flatten().find(is_unclosed)).flatten()
    {
        ed.script.trouble.pending = None;
        interrupt::clear();
        result = statement(ed, frame, fault);
    }
    if let Some(finally) = &attempt.finally {
        let (pending, interrupted) = (ed.script.trouble.pending.take(), interrupt::clear());
        let returned = std::mem::take(&mut ed.script.returned);
        observe::pending(ed, &result, &returned, "made pending");
        let outcome = scoped(ed, frame, finally);
        let fate = if matches!(outcome, Ok(Flow::Next)) { "resumed" } else { "discarded" };
        observe::pending(ed, &result, &returned, fate);
        match outcome {
            Ok(Flow::Next) => {
                (ed.script.trouble.pending, ed.script.returned) = (pending, returned);
                if interrupted {
                    interrupt::set();
                }
            }
            outcome => result = outcome,
        }
    }
    ed.script.trouble.try_depth -= 1;
    ed.state.messages.silent_errors = was_silent;
    result
}

/// Runs the first clause that matches, if `error` is an exception and there is one.
fn catch(ed: &mut Editor, frame: &Rc<Frame>, clauses: &[Catch], error: &Error) -> Option<Result<Flow>> {
    let exception = match error.fault() {
        Fault::Thrown(exception) => exception.clone(),
        Fault::Interrupt => Rc::new(Exception {
            value: "Vim:Interrupt".into(),
            throwpoint: ed.script.trouble.interrupted_at.clone(),
            messages: Vec::new(),
        }),
        _ => return None,
    };
    let interrupted = interrupt::clear();
    for clause in clauses {
        let matches = clause.pattern.as_ref().map_or(Ok(true), |pattern| {
            super::matches(&ed.state, &exception.value, pattern, Case::Match)
                .map_err(|_| err!(475, "Invalid argument: {pattern}"))
        });
        if matches.as_ref().is_ok_and(|matches| !matches) {
            continue;
        }
        (ed.script.trouble.pending, ed.script.line) = (None, clause.line);
        if let Err(error) = matches {
            let fault = Stmt::implied(clause.line, "catch", Kind::Fault(error));
            return Some(statement(ed, frame, &fault));
        }
        ed.trace_exception("caught", &exception);
        ed.script.caught.push(exception.clone());
        let result = scoped(ed, frame, &clause.body);
        ed.script.caught.pop();
        ed.trace_exception("finished", &exception);
        return Some(result);
    }
    if interrupted {
        interrupt::set();
    }
    None
}
