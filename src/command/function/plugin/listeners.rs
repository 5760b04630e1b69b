//! `listener_add()` and its kin.

use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::script;
use crate::state::Context;
use crate::state::display::listeners::{Listener, Pace, RedrawListener};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "listener_add(any, >?buffer, ?bool): number",
        add,
        "Have a function told of the changes to a buffer",
    )
    .not_in_sandbox(),
    Builtin::new("listener_flush(?buffer)", flush, "Tell the listeners of a buffer now"),
    Builtin::new("listener_remove(number): flag", remove, "Stop telling a listener"),
    Builtin::new(
        "redraw_listener_add(dict): number",
        add_for_redraws,
        "Have functions called around each redraw",
    )
    .not_in_sandbox(),
    Builtin::new(
        "redraw_listener_remove(number): flag",
        remove_for_redraws,
        "Stop calling a redraw listener",
    ),
];

fn add(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (callback, buffer) =
        (script::callback(ed, &args[0])?, super::property_types::buffer(ed, args.get(1))?);
    let buffer = buffer.unwrap_or(ed.buffer().id);
    let pace = if args.flag(2)? { Pace::Unbuffered } else { Pace::Buffered };
    if ed.is_under(Context::LISTENER) {
        bail!(1569, "Cannot use listener_add in a listener callback");
    }
    ed.flush_listeners(buffer);
    ed.last_listener += 1;
    let id = ed.last_listener;
    ed.buffers
        .get_mut(buffer)
        .into_iter()
        .for_each(|it| it.listeners.all.push(Listener { id, callback: callback.clone(), pace }));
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
        removed += buffer.listeners.all.extract_if(.., |listener| listener.id == id).count()
    });
    Ok(removed.into())
}

fn add_for_redraws(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if ed.is_under(Context::REDRAW_LISTENER) {
        bail!(1570, "Cannot use redraw_listener_add in a redraw listener callback");
    }
    let options = args.dict(0)?;
    let callback = |name| options.get(name).map(|value| script::callback(ed, &value)).transpose();
    let (on_start, on_end) = (callback("on_start")?, callback("on_end")?);
    if on_start.is_none() && on_end.is_none() {
        bail!(1571, "Must specify at least one callback for redraw_listener_add");
    }
    ed.last_listener += 1;
    let id = ed.last_listener;
    ed.redraw_listeners.push(RedrawListener { id, on_start, on_end });
    Ok(id.into())
}

fn remove_for_redraws(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let id = args.number(0)?;
    Ok(ed.redraw_listeners.extract_if(.., |listener| listener.id == id).count().into())
}
