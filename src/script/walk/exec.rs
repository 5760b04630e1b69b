//! Running commands: blocks, loops, `:try`, and what an error does to them.

use std::rc::Rc;

use super::eval::{eval, test};
use super::exceptions::{throw, try_block};
use super::loops::{repeat_for, repeat_while};
use crate::action::files::modifiers;
use crate::base::error::{Error, Fault, Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::{
    Attributes, Branch, Declare, Dialect, Echo, ExText, Expr, Kind, Local, Stmt, Target,
};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Namespace;
use crate::engine::script::runtime::Running;
use crate::engine::script::{Str, Value};
use crate::script;
use crate::script::assign::{self};
use crate::script::{Flow, call, classes, define, echo, import, observe, place, redirect, types};
use crate::state::Context;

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
    let result = if ed.script.observed {
        observe::command(ed, frame, &stmt.source, stmt.follows_bar).and_then(|()| run(ed, frame, stmt))
    } else if let Kind::Assign(assignment) = &stmt.kind {
        assign::assign(ed, frame, assignment, false).map(|()| Flow::Next)
    } else {
        run(ed, frame, stmt)
    };
    match result {
        Ok(flow) if !ed.script.trouble.failed && ed.script.trouble.pending.is_none() => Ok(flow),
        result => after_failure(ed, frame, stmt, result),
    }
}

#[cold]
fn after_failure(ed: &mut Editor, frame: &Frame, stmt: &Stmt, result: Result<Flow>) -> Result<Flow> {
    if result.is_err() && !matches!(stmt.kind, Kind::Ex(_)) {
        ed.script.trouble.command = if frame.dialect.get() == Dialect::Def { "" } else { stmt.command };
    }
    let flow = result.as_ref().map_or(Flow::Next, |flow| *flow);
    settle(ed, frame, result.err())?;
    // A `:return` whose value is faulty still returns.
    if flow == Flow::Next && matches!(stmt.kind, Kind::Return(_)) && frame.function.is_some() {
        ed.script.returned = Value::default();
        return Ok(Flow::Return);
    }
    Ok(flow)
}

/// Reports the error of a command, and fails unless the script goes on after it.
pub fn settle(ed: &mut Editor, frame: &Frame, error: Option<Error>) -> Result {
    let stops = frame.dialect.get() == Dialect::Def
        && !(ed.script.silenced_by_def && ed.is_under(Context::SILENT_ERRORS))
        && error.as_ref().is_some_and(|error| !matches!(error.fault(), Fault::Beep));
    error.into_iter().for_each(|error| ed.note_error(error));
    let failed = std::mem::take(&mut ed.script.trouble.failed);
    match &ed.script.trouble.pending {
        Some(pending) => Err(pending.clone()),
        None if stops || failed && !outlives_errors(frame) => Err(Error::reported()),
        None => Ok(()),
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
pub fn holds(ed: &mut Editor, frame: &Rc<Frame>, condition: &Expr) -> Result<bool> {
    let truth = test(ed, frame, condition)?;
    if ed.script.trouble.failed && !outlives_errors(frame) { Err(Error::reported()) } else { Ok(truth) }
}

fn run(ed: &mut Editor, frame: &Rc<Frame>, stmt: &Stmt) -> Result<Flow> {
    match &stmt.kind {
        Kind::Eval(expr) => drop(eval(ed, frame, expr)?),
        Kind::Assign(assignment) => assign::assign(ed, frame, assignment, false)?,
        Kind::If { branches, otherwise } => return choose(ed, frame, branches, otherwise.as_deref()),
        Kind::While(repeat) => return repeat_while(ed, frame, stmt, repeat),
        Kind::For(targets, repeat) => return repeat_for(ed, frame, stmt, targets, repeat),
        Kind::Try(attempt) => return try_block(ed, frame, attempt, frame),
        Kind::Block(body) => return scoped(ed, frame, body),
        Kind::Break => return Ok(Flow::Break),
        Kind::Continue => return Ok(Flow::Continue),
        Kind::Finish => return finish(ed, frame),
        Kind::Return(_) if frame.function.is_none() => bail!(133, ":return not inside a function"),
        Kind::Return(value) => {
            ed.script.returned =
                value.as_ref().map_or(Ok(Value::default()), |value| eval(ed, frame, value))?;
            return Ok(Flow::Return);
        }
        Kind::Ex(command) => {
            let result = editor_command(ed, frame, command);
            observe::refresh(ed);
            return result;
        }
        Kind::Modified { modifiers, dialect, inner } => {
            let outer = frame.dialect.replace(*dialect);
            let result = modified(ed, frame, modifiers, &|ed| statement(ed, frame, inner));
            if *dialect != outer {
                frame.dialect.set(outer);
            }
            return result;
        }
        Kind::Fault(error) => return Err(error.clone()),
        Kind::Show(names) => assign::show(ed, frame, names)?,
        Kind::Unlet { targets, bang } => {
            each_place(ed, frame, targets, |ed, place, text| place.remove(ed, frame, text, *bang))?
        }
        Kind::Lock { targets, depth, lock } => {
            let depth = depth.unwrap_or(usize::MAX);
            each_place(ed, frame, targets, |ed, place, text| {
                place.set_locked(ed, frame, text, *lock, depth)
            })?;
        }
        Kind::CallOver { range, call } => call::call_over(ed, frame, range, call)?,
        Kind::Defer(call) => call::defer(ed, frame, call)?,
        Kind::Throw(value) => return throw(ed, frame, value),
        Kind::Echo(kind, args) => return echo::echo(ed, frame, *kind, args),
        Kind::Function { name, bang, definition } => {
            define::function(ed, frame, name, *bang, definition, false)?
        }
        Kind::Class(text) => classes::define(ed, frame, text, false)?,
        Kind::Alias(name, ty) => types::alias(ed, frame, name, ty, false)?,
        Kind::Import { path, alias, autoload } => import::import(ed, frame, path, alias.as_ref(), *autoload)?,
        Kind::Export(inner) => export(ed, frame, inner)?,
        Kind::Redirect { target, append } => redirect::to_variable(ed, frame, target, *append)?,
    }
    Ok(Flow::Next)
}

#[inline]
fn choose(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    branches: &[Branch],
    otherwise: Option<&[Stmt]>,
) -> Result<Flow> {
    for (at, branch) in branches.iter().enumerate() {
        ed.script.line = branch.line;
        match holds(ed, frame, &branch.condition) {
            Ok(true) => return scoped(ed, frame, &branch.body),
            Ok(false) => {}
            Err(error) if at == 0 => return Err(error),
            Err(error) => {
                ed.script.trouble.command = "elseif";
                return settle(ed, frame, Some(error)).map(|()| Flow::Next);
            }
        }
    }
    otherwise.map_or(Ok(Flow::Next), |body| scoped(ed, frame, body))
}

fn finish(ed: &Editor, frame: &Frame) -> Result<Flow> {
    match ed.script.stack.last().map(|top| &top.running) {
        Some(Running::Script(_)) if frame.function.is_none() => Ok(Flow::Finish),
        _ => bail!(168, ":finish used outside of a sourced file"),
    }
}

#[inline(never)]
fn export(ed: &mut Editor, frame: &Rc<Frame>, inner: &Stmt) -> Result {
    if frame.function.is_some() || frame.script == 0 {
        bail!(1042, "Export can only be used in vim9script");
    }
    match &inner.kind {
        Kind::Assign(assignment) => assign::assign(ed, frame, assignment, true),
        Kind::Function { name, bang, definition } => {
            define::function(ed, frame, name, *bang, definition, true)
        }
        Kind::Class(text) => classes::define(ed, frame, text, true),
        Kind::Alias(name, ty) => types::alias(ed, frame, name, ty, true),
        // The parser lets nothing else through but a fault.
        _ => statement(ed, frame, inner).map(drop),
    }
}

/// Runs a command of the language with modifiers such as `:silent!`.
#[inline(never)]
pub fn modified(
    ed: &mut Editor,
    frame: &Frame,
    modifiers: &[u8],
    run: &dyn Fn(&mut Editor) -> Result<Flow>,
) -> Result<Flow> {
    let mut flow = Flow::Next;
    (ed.hooks.commands.with_modifiers)(ed, modifiers, &mut |ed| {
        observe::refresh(ed);
        let is_silenced = ed.is_under(Context::SILENT_ERRORS)
            && (frame.dialect.get() == Dialect::Def || ed.script.silenced_by_def);
        let was_silenced = std::mem::replace(&mut ed.script.silenced_by_def, is_silenced);
        let result = run(ed);
        ed.script.silenced_by_def = was_silenced;
        result.map(|next| flow = next)
    })?;
    Ok(flow)
}

#[inline(never)]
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

#[inline(never)]
fn editor_command(ed: &mut Editor, frame: &Rc<Frame>, command: &ExText) -> Result<Flow> {
    let text = if command.pieces.is_empty() {
        command.text.clone()
    } else {
        with_names(ed, frame, &command.pieces)?
    };
    // A user command may have been defined since the line was parsed, and may end at a `|`.
    if text.first().is_some_and(u8::is_ascii_uppercase)
        && (ed.hooks.commands.command_len)(ed, &text, frame.dialect.get()) < text.len()
    {
        return script::run_text(ed, text);
    }
    showing_locals(ed, frame, &command.locals, |ed| {
        (ed.hooks.commands.run_one)(ed, &text, command.body.as_deref())
    })?;
    Ok(if std::mem::take(&mut ed.script.flow_returns) { Flow::Return } else { Flow::Next })
}

/// A command with its `` `=expr` `` parts filled in. A list stands for several file names.
fn with_names(ed: &mut Editor, frame: &Rc<Frame>, pieces: &[Expr]) -> Result<Str> {
    let mut text = Str::EMPTY;
    for piece in pieces {
        match eval(ed, frame, piece)? {
            Value::List(names) => {
                for name in names.to_vec() {
                    text.append(&modifiers::escape_name(&name.to_str()?));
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
    script::in_frame(ed, &Rc::new(Frame { space, ..frame.sibling(Dialect::Vim9) }), work)
}

/// The frame for a block. At the level of a Vim9 script, its variables end with it.
pub fn block_frame(frame: &Rc<Frame>) -> Option<Rc<Frame>> {
    let parent =
        frame.space.clone().filter(|_| frame.dialect.get() == Dialect::Vim9 && frame.function.is_none())?;
    let space = Some(Rc::new(Namespace { parent: Some(parent), ..Namespace::default() }));
    Some(Rc::new(Frame { space, ..frame.sibling(Dialect::Vim9) }))
}

#[inline]
pub fn scoped(ed: &mut Editor, frame: &Rc<Frame>, body: &[Stmt]) -> Result<Flow> {
    let may_declare = |stmt: &Stmt| match &stmt.kind {
        Kind::Assign(assignment) => assignment.declare != Declare::No,
        kind => matches!(
            kind,
            Kind::Modified { .. } | Kind::Class(_) | Kind::Alias(..) | Kind::Echo(Echo::Execute, _)
        ),
    };
    match (frame.dialect.get() == Dialect::Vim9 && body.iter().any(may_declare))
        .then(|| block_frame(frame))
        .flatten()
    {
        Some(inner) => script::in_frame(ed, &inner, |ed| block(ed, &inner, body)),
        None => block(ed, frame, body),
    }
}
