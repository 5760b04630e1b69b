//! `:throw`, and `:try` with its clauses.

use std::rc::Rc;

use super::eval::eval;
use super::exec::{scoped, statement};
use crate::base::error::{Error, Exception, Fault, Result, bail, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::ast::{Block, Catch, Dialect, Expr, Kind, Stmt, Try};
use crate::engine::script::frame::Frame;
use crate::engine::script::value::Case;
use crate::script;
use crate::script::{Flow, observe};
use crate::state::{Context, Scoped};

pub fn throw(ed: &mut Editor, frame: &Rc<Frame>, value: &Expr) -> Result<Flow> {
    // Under `:silent!`, an exception that nothing can catch ends no more than the function that throws it.
    if ed.is_under(Context::SILENT_ERRORS) && !ed.is_under(Context::TRY) {
        if frame.is_vim9() {
            return Err(Error::reported());
        }
        if frame.function.is_some() {
            ed.script.returned = Default::default();
            return Ok(Flow::Return);
        }
    }
    let value = eval(ed, frame, value)?.to_str()?;
    if matches!(value.strip_prefix(b"Vim"), Some([] | [b':' | b'(', ..])) {
        bail!(608, "Cannot :throw exceptions with 'Vim' prefix");
    }
    if frame.dialect.get() == Dialect::Def && value.trim_ascii().is_empty() {
        bail!(1129, "Throw with empty string");
    }
    let exception = Exception {
        value: value.to_vec(),
        throwpoint: ed.script.throwpoint(),
        messages: Vec::new(),
        trace: ed.script.trace(),
    };
    ed.trace_exception("thrown", &exception);
    Err(Fault::Thrown(Rc::new(exception)).into())
}

/// What runs the clauses of a `:try`.
pub trait Clauses<Clause> {
    fn run(&self, ed: &mut Editor, clause: &Clause) -> Result<Flow>;

    /// The fault for a block in it that lacks its end.
    fn unclosed<'a>(&self, _: &'a Clause) -> Option<&'a Stmt> {
        None
    }
}

impl Clauses<Block> for Rc<Frame> {
    fn run(&self, ed: &mut Editor, clause: &Block) -> Result<Flow> {
        scoped(ed, self, clause)
    }

    fn unclosed<'a>(&self, clause: &'a Block) -> Option<&'a Stmt> {
        clause.iter().find(|stmt| stmt.is_unclosed_block())
    }
}

pub fn try_block<C>(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    attempt: &Try<C>,
    runner: &impl Clauses<C>,
) -> Result<Flow> {
    // Inside `:try` an error is an exception even under `:silent!`.
    ed.in_context((ed.context() | Context::TRY) - Context::SILENT_ERRORS, |ed| {
        clauses(ed, frame, attempt, runner)
    })
}

fn clauses<C>(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    attempt: &Try<C>,
    runner: &impl Clauses<C>,
) -> Result<Flow> {
    // Vim reads on while an exception unwinds, so a block that lacks its end takes the exception's place.
    let unclosed_in_catch = || attempt.catches.iter().find_map(|clause| runner.unclosed(&clause.body));
    let mut result = runner.run(ed, &attempt.body);
    if let Err(error) = &result
        && unclosed_in_catch().is_none()
        && let Some(outcome) = catch(ed, frame, &attempt.catches, runner, error)
    {
        result = outcome;
    }
    if result.is_err()
        && let Some(fault) = unclosed_in_catch().or_else(|| runner.unclosed(&attempt.body))
    {
        ed.script.trouble.pending = None;
        interrupt::clear();
        result = statement(ed, frame, fault);
    }
    if let Some(finally) = &attempt.finally {
        let (pending, interrupted) =
            (ed.script.trouble.pending.take(), interrupt::is_set() && interrupt::clear());
        let returned = std::mem::take(&mut ed.script.returned);
        observe::pending(ed, &result, &returned, "made pending");
        let outcome = runner.run(ed, finally);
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
    result
}

/// Runs the first clause that matches, if `error` is an exception and there is one.
fn catch<C>(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    clauses: &[Catch<C>],
    runner: &impl Clauses<C>,
    error: &Error,
) -> Option<Result<Flow>> {
    let exception = match error.fault() {
        Fault::Thrown(exception) => exception.clone(),
        Fault::Interrupt => Rc::new(Exception {
            value: "Vim:Interrupt".into(),
            throwpoint: ed.script.trouble.interrupted_at.clone(),
            messages: Vec::new(),
            trace: ed.script.trace(),
        }),
        _ => return None,
    };
    let interrupted = interrupt::clear();
    for clause in clauses {
        let matches = clause.pattern.as_ref().map_or(Ok(true), |pattern| {
            script::matches(&ed.state, &exception.value, pattern, Case::Match)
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
        let result = runner.run(ed, &clause.body);
        ed.script.caught.pop();
        ed.trace_exception("finished", &exception);
        return Some(result);
    }
    if interrupted {
        interrupt::set();
    }
    None
}
