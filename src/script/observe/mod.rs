//! Watching scripts run: the debugger, the profiler and the messages of a high 'verbose'.
//!
//! The machine calls in here only while `Runtime::observed` is set, so watching costs nothing otherwise.

mod breakpoints;
mod profile;
mod prompt;

use std::rc::Rc;

pub use breakpoints::watched;
pub use profile::write_report;

use super::Flow;
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Error, Fault, Result};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::ast::Source;
use crate::engine::script::frame::Frame;
use crate::state::opt;

/// The values of 'verbose' from which calls, `:finally` and commands are told of.
const CALLS: usize = 12;
const FINALLY: usize = 14;
const COMMANDS: usize = 15;

/// How much of a value such a message shows.
const LONGEST_VALUE: usize = 80;

/// Works out whether anything is watching.
#[inline]
pub fn refresh(ed: &mut Editor) {
    ed.script.observed =
        ed.state.get(opt::VERBOSE) >= CALLS || ed.script.profile.is_some() || ed.script.debugger.is_active();
}

/// A command is about to run.
#[cold]
pub fn command(ed: &mut Editor, frame: &Rc<Frame>, source: &Source, follows_bar: bool) -> Result {
    let (depth, text) = (ed.script.stack.len(), source.text());
    if text.is_empty() {
        return Ok(());
    }
    if !follows_bar {
        ed.trace(COMMANDS, |ed| match ed.script.line {
            0 => cat!["Executing: ", text],
            line => cat![format!("line {line}: "), text],
        });
        ed.script.profile.iter_mut().for_each(|profile| profile.reach(depth, ed.script.line));
    }
    if !ed.script.debugger.is_active() {
        return Ok(());
    }
    ed.script.debugger.frames.truncate(depth);
    ed.script.debugger.frames.resize(depth + 1, frame.clone());
    let reasons = breakpoints::reached(ed, source, follows_bar);
    if reasons.is_empty() && !is_stepping(ed) { Ok(()) } else { prompt::stop(ed, &reasons, text) }
}

fn is_stepping(ed: &Editor) -> bool {
    let debugger = &ed.script.debugger;
    debugger.is_active() && debugger.stop_depth.is_some_and(|depth| ed.script.stack.len() <= depth)
}

fn shown(value: &Value) -> Vec<u8> {
    let text = value.repr().unwrap_or_default();
    let ends =
        [&text[..text.len().min(LONGEST_VALUE / 2)], &text[text.len().saturating_sub(LONGEST_VALUE / 2)..]];
    if text.len() > LONGEST_VALUE {
        ends.map(ByteSlice::to_str_lossy).join("...").into()
    } else {
        text.to_vec()
    }
}

/// The function at the top of the stack begins.
#[cold]
pub fn call(ed: &mut Editor, args: &[Value]) {
    let args: Vec<_> = args.iter().map(shown).collect();
    ed.trace(CALLS, |ed| cat!["calling ", running(ed), "(", args.join(&b", "[..]), ")"]);
    profile::enter(ed);
}

#[cold]
pub fn call_ends(ed: &mut Editor, result: &Result<Value>) {
    ends(ed, b"End of function");
    ed.trace(CALLS, |ed| match result {
        Ok(Value::Number(number)) => cat![running(ed), format!(" returning #{number}")],
        Ok(value) => cat![running(ed), " returning ", shown(value)],
        Err(_) => cat![running(ed), " aborted"],
    });
    if let [.., caller, _] = &ed.script.stack[..] {
        let name = ed.script.name_of(&caller.running).to_vec();
        ed.trace(CALLS, |_| cat!["continuing in ", name]);
    }
}

/// The script at the top of the stack begins.
pub fn script(ed: &mut Editor) {
    profile::enter(ed);
}

/// What is at the top of the stack has run its last command.
pub fn ends(ed: &mut Editor, words: &[u8]) {
    let depth = ed.script.stack.len();
    ed.script.profile.iter_mut().for_each(|profile| profile.leave(depth));
    if is_stepping(ed) {
        prompt::stop(ed, &[], words).unwrap_or_else(|error| ed.note_error(error));
    }
}

/// Tells what becomes of the way out of a `:try` while its `:finally` runs.
#[inline]
pub fn pending(ed: &mut Editor, way_out: &Result<Flow>, returned: &Value, fate: &str) {
    if ed.script.observed {
        tell_of_pending(ed, way_out, returned, fate)
    }
}

#[cold]
fn tell_of_pending(ed: &mut Editor, way_out: &Result<Flow>, returned: &Value, fate: &str) {
    let command = match way_out.as_ref().map_err(Error::fault) {
        Err(Fault::Thrown(exception)) => return ed.trace_exception(fate, exception),
        Ok(Flow::Break) => ":break",
        Ok(Flow::Continue) => ":continue",
        Ok(Flow::Finish) => ":finish",
        Ok(Flow::Return) => ":return ",
        _ => return,
    };
    let value =
        || if command == ":return " { returned.display().unwrap_or_default() } else { Default::default() };
    ed.trace(FINALLY, |_| cat![command, value(), " ", fate]);
}

/// The function or script at the top of the stack.
fn running(ed: &Editor) -> &[u8] {
    ed.script.stack.last().map_or(&[], |top| ed.script.name_of(&top.running))
}
