//! Running the instructions of a `:def`. A tight loop does all that needs nothing but the slots.
//! Where it cannot go on, one instruction is done in full, with the editor at hand.

mod calls;
mod direct;
mod registers;
mod steps;

use std::rc::Rc;

use registers::Registers;

use crate::base::error::{Error, Result};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::bytecode::{Flow, Op, Operand, Program, Region};
use crate::engine::script::frame::Frame;
use crate::engine::script::value::collect_if_due;
use crate::script::walk::exceptions::{self, Clauses};
use crate::script::{exec, in_frame, observe};

#[derive(Clone, Copy)]
struct Machine<'a> {
    frame: &'a Rc<Frame>,
    program: &'a Program,
}

/// Where an instruction leads.
enum Next {
    At(usize),
    Out(Flow),
}

/// The frame has the arguments in its first slots. An error has been reported by the time that this fails.
#[inline]
pub fn call(ed: &mut Editor, frame: &Rc<Frame>, program: &Program) -> Result<Value> {
    Machine::in_new(frame, program).result_from(ed, 0)
}

impl Clauses<Program> for Machine<'_> {
    fn run(&self, ed: &mut Editor, program: &Program) -> Result<Flow> {
        Machine { program, ..*self }.run(ed, 0)
    }
}

impl<'a> Machine<'a> {
    #[inline]
    fn in_new(frame: &'a Rc<Frame>, program: &'a Program) -> Machine<'a> {
        frame.slots.borrow_mut().resize_with(program.slots as usize, || None);
        Machine { frame, program }
    }

    /// Runs a function from this instruction to its end.
    #[inline]
    fn result_from(self, ed: &mut Editor, at: usize) -> Result<Value> {
        Ok(match self.run(ed, at)? {
            Flow::Return => std::mem::take(&mut ed.script.returned),
            Flow::Next | Flow::Break | Flow::Continue | Flow::Finish => Value::default(),
        })
    }

    #[inline(always)]
    fn with<T>(&self, work: impl FnOnce(&mut Registers) -> T) -> T {
        work(&mut Registers {
            outer: self.frame.parent.as_deref(),
            slots: &mut self.frame.slots.borrow_mut(),
            program: self.program,
        })
    }

    #[inline(always)]
    fn take(&self, operand: Operand) -> Value {
        self.with(|registers| registers.take(operand))
    }

    fn run(self, ed: &mut Editor, mut at: usize) -> Result<Flow> {
        let mut count = 0u32;
        loop {
            let is_watched = ed.script.observed;
            if !is_watched {
                at = self.with(|registers| registers.run(at));
            }
            let place = &self.program.places[at];
            (ed.script.line, ed.script.trouble.command) = (place.line, place.command);
            let outcome = match &self.program.ops[at] {
                _ if is_watched => self.watched_step(ed, at),
                Op::Return(value) => {
                    ed.script.returned = self.take(*value);
                    return Ok(Flow::Return);
                }
                Op::Leave(flow) => return Ok(*flow),
                Op::Call { to, callee, args }
                    if let Some(outcome) = self.call_directly(ed, *to, callee, args) =>
                {
                    outcome.map(|()| Next::At(at + 1))
                }
                _ => self.step(ed, at),
            };
            let next = match outcome {
                Ok(next) if !ed.script.trouble.failed && ed.script.trouble.pending.is_none() => next,
                outcome => self.settle(ed, at, outcome.err())?,
            };
            match next {
                Next::At(next) => at = next,
                Next::Out(flow) => return Ok(flow),
            }
            count = count.wrapping_add(1);
            if count.is_multiple_of(4096) {
                collect_if_due();
            }
        }
    }

    /// One instruction under the debugger or the profiler.
    #[cold]
    fn watched_step(&self, ed: &mut Editor, at: usize) -> Result<Next> {
        if let Some((source, follows_bar)) = self.program.places[at].start.as_deref() {
            observe::command(ed, self.frame, source, *follows_bar)?;
        }
        match self.with(|registers| registers.step(at)) {
            Some(next) => Ok(Next::At(next)),
            None => self.step(ed, at),
        }
    }

    /// After an error the function ends, or under `:silent!` goes on with its next command.
    #[cold]
    fn settle(&self, ed: &mut Editor, at: usize, error: Option<Error>) -> Result<Next> {
        ed.script.trouble.command = "";
        exec::settle(ed, self.frame, error)?;
        Ok(Next::At(self.program.places[at].resume as usize))
    }

    fn region(&self, ed: &mut Editor, region: &Region) -> Result<Flow> {
        match region {
            Region::Try(attempt) => exceptions::try_block(ed, self.frame, attempt, self),
            Region::Modified(modifiers, body) => {
                exec::modified(ed, self.frame, modifiers, &|ed| Clauses::run(self, ed, body))
            }
            Region::Round(body) => {
                let own = ed.script.frame_within(self.frame);
                let result = in_frame(ed, &own, |ed| Machine::in_new(&own, body).run(ed, 0));
                ed.script.retire(own);
                result
            }
        }
    }
}
