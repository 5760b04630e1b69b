//! Running commands: blocks, loops, `:try`, and what an error does to them.

use std::rc::Rc;

use super::eval::{eval, test};
use super::exceptions::{throw, try_block};
use super::loops::{repeat_for, repeat_while};
use crate::action::files::modifiers;
use crate::base::error::{Error, Fault, Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::{
    Attributes, Declare, Dialect, Echo, ExText, Expr, Kind, Local, Stmt, Target,
};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Namespace;
use crate::engine::script::runtime::Running;
use crate::engine::script::{Str, Value};
use crate::script;
use crate::script::assign::{self};
use crate::script::{call, define, echo, import, observe, place, redirect};
use crate::state::Context;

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
        && !(ed.script.silenced_by_def && ed.is_under(Context::SILENT_ERRORS))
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
pub fn holds(ed: &mut Editor, frame: &Rc<Frame>, condition: &Expr) -> Result<bool> {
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
            let mut flow = Flow::Next;
            let result = (ed.hooks.commands.with_modifiers)(ed, modifiers, &mut |ed| {
                observe::refresh(ed);
                let is_silenced = ed.is_under(Context::SILENT_ERRORS)
                    && (*dialect == Dialect::Def || ed.script.silenced_by_def);
                let was_silenced = std::mem::replace(&mut ed.script.silenced_by_def, is_silenced);
                let result = statement(ed, frame, inner);
                ed.script.silenced_by_def = was_silenced;
                result.map(|next| flow = next)
            });
            if *dialect != outer {
                frame.dialect.set(outer);
            }
            return result.map(|()| flow);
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
            if frame.is_vim9() && ed.is_under(Context::SILENT_ERRORS) && ed.script.trouble.try_depth == 0 =>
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
        kind => matches!(kind, Kind::Modified { .. } | Kind::Echo(Echo::Execute, _)),
    };
    match (frame.dialect.get() == Dialect::Vim9 && body.iter().any(may_declare))
        .then(|| block_frame(frame))
        .flatten()
    {
        Some(inner) => script::in_frame(ed, &inner, |ed| block(ed, &inner, body)),
        None => block(ed, frame, body),
    }
}
