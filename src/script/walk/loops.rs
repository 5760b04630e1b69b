//! `:while` and `:for`, as the tree walker runs them.

use std::rc::Rc;

use super::eval::eval;
use super::exec::{block_frame, holds, scoped};
use crate::base::error::{Result, bail};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::ast::{Declare, Expr, Loop, Scope, Stmt, Target, Targets};
use crate::engine::script::bytecode::Binding;
use crate::engine::script::frame::Frame;
use crate::engine::script::value::collect_if_due;
use crate::script;
use crate::script::assign;
use crate::script::{Flow, call, observe};

/// One round of a loop. Gives the way out of the loop if it ends.
#[inline]
fn round(ed: &mut Editor, frame: &Rc<Frame>, repeat: &Loop) -> Result<Option<Flow>> {
    interrupt::check()?;
    Ok(match scoped(ed, frame, &repeat.body)? {
        Flow::Next | Flow::Continue => None,
        Flow::Break => Some(Flow::Next),
        flow => Some(flow),
    })
}

pub fn repeat_while(ed: &mut Editor, frame: &Rc<Frame>, stmt: &Stmt, repeat: &Loop) -> Result<Flow> {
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
    if ed.script.observed { observe::command(ed, frame, &head.source, head.follows_bar) } else { Ok(()) }
}

pub fn repeat_for(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    stmt: &Stmt,
    targets: &Targets,
    repeat: &Loop,
) -> Result<Flow> {
    let items: Box<dyn Iterator<Item = Value>> = match call::lazy_range(ed, frame, &repeat.subject)? {
        Some(numbers) => Box::new(numbers.values()),
        None => match eval(ed, frame, &repeat.subject)? {
            Value::List(list) | Value::Tuple(list) => Box::new(list.cursor()),
            Value::Blob(blob) => Box::new(blob.to_vec().into_iter().map(|byte| Value::Number(byte.into()))),
            Value::Str(text) => Box::new(
                chars::clusters(&text).map(|cluster| cluster.1.into()).collect::<Vec<_>>().into_iter(),
            ),

            _ => bail!(1523, "String, List, Tuple or Blob required"),
        },
    };
    let is_plain =
        |target: &Target| matches!(&target.place, Expr::Var(name) if name.scope == Scope::Implicit);
    let own = block_frame(frame).filter(|_| targets.list.iter().any(is_plain));
    let declare = if own.is_some() { Declare::Final } else { Declare::No };
    let frame = own.as_ref().unwrap_or(frame);
    script::in_frame(ed, frame, |ed| {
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
