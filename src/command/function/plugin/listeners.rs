//! `listener_add()` and its kin.

use crate::base::error::Result;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "listener_add(any, >?buffer): number",
        add,
        "Have a function told of the changes to a buffer",
    )
    .not_in_sandbox(),
    Builtin::new("listener_flush(?buffer)", flush, "Tell the listeners of a buffer now"),
    Builtin::new("listener_remove(number): flag", remove, "Stop telling a listener"),
];

fn add(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (callback, buffer) =
        (script::callback(ed, &args[0])?, super::property_types::buffer(ed, args.get(1))?);
    let buffer = buffer.unwrap_or(ed.buffer().id);
    ed.last_listener += 1;
    let id = ed.last_listener;
    ed.buffers[buffer].listeners.callbacks.push((id, callback));
    Ok(id.into())
}

fn flush(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let buffer = super::property_types::buffer(ed, args.first())?;
    ed.flush_listeners(buffer.unwrap_or(ed.buffer().id));
    Ok(().into())
}

fn remove(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (id, mut removed) = (args.number(0)?, 0);
    ed.buffers.for_each_mut(|buffer| {
        removed += buffer.listeners.callbacks.extract_if(.., |listener| listener.0 == id).count()
    });
    Ok(removed.into())
}
