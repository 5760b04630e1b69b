//! Whether the debugger has come to a breakpoint.

use crate::base::bytes::ByteSlice;
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::ast::Source;
use crate::engine::script::debugger::{Breakpoint, Stop};

/// The value of a watched expression, which is evaluated unseen.
pub fn watched(ed: &mut Editor, expression: &[u8]) -> Option<Value> {
    ed.script.debugger.is_prompting = true;
    let value = ed.evaluate(expression).and_then(|value| value.deep_copy(&mut None, 0));
    ed.script.debugger.is_prompting = false;
    super::refresh(ed);
    value.ok()
}

/// The lines that say why the debugger stops before this command. None, if it need not.
pub fn reached(ed: &mut Editor, source: &Source, follows_bar: bool) -> Vec<String> {
    let (mut breakpoints, mut reasons) = (std::mem::take(&mut ed.script.debugger.breakpoints), Vec::new());
    let name = ed.script.stack.last().map(|top| ed.script.name_of(&top.running).to_vec()).unwrap_or_default();
    for Breakpoint { stop, .. } in &mut breakpoints {
        let line = match stop {
            Stop::Line(selection, line) => {
                let is_here = ed.script.stack.last().is_some_and(|top| selection.has(&top.running, &name));
                (is_here && !follows_bar && source.lines().contains(line)).then_some(*line)
            }
            Stop::Change(expression, old) => {
                let new = watched(ed, expression);
                let show = |value: &Option<Value>| {
                    value.as_ref().and_then(|value| value.repr().ok()).unwrap_or("(does not exist)".into())
                };
                let is_changed = new != *old;
                if is_changed {
                    reasons.extend([
                        format!("Oldval = \"{}\"", show(old)),
                        format!("Newval = \"{}\"", show(&new)),
                    ]);
                }
                *old = new;
                is_changed.then_some(ed.script.line)
            }
        };
        if let Some(line) = line.filter(|_| !reasons.iter().any(|reason| reason.starts_with("Breakpoint"))) {
            reasons.insert(0, format!("Breakpoint in \"{}\" line {line}", name.as_bstr()));
        }
    }
    ed.script.debugger.breakpoints = breakpoints;
    super::refresh(ed);
    reasons
}
