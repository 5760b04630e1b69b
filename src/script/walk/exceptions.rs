//! `:throw`, and `:try` with its clauses.

use std::rc::Rc;

use super::eval::eval;
use super::exec::{Flow, scoped, statement};
use crate::base::error::{Error, Exception, Fault, Result, bail, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::ast::{Catch, Dialect, Expr, Kind, Stmt, Try};
use crate::engine::script::frame::Frame;
use crate::engine::script::value::Case;
use crate::script;
use crate::script::observe;
use crate::state::{Context, Scoped};

pub fn throw(ed: &mut Editor, frame: &Rc<Frame>, value: &Expr) -> Result<Error> {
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

pub fn try_block(ed: &mut Editor, frame: &Rc<Frame>, attempt: &Try) -> Result<Flow> {
    // Inside `:try` an error is an exception even under `:silent!`.
    ed.free_of(Context::SILENT_ERRORS, |ed| clauses(ed, frame, attempt))
}

fn clauses(ed: &mut Editor, frame: &Rc<Frame>, attempt: &Try) -> Result<Flow> {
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
