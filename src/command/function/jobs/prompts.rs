//! Prompt buffers.

use crate::base::error::Result;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Funcref, Value};
use crate::script;
use crate::state::terminal::Prompt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("prompt_setcallback(buffer, any): void", on_line, "What gets the lines that are entered")
        .not_in_sandbox(),
    Builtin::new("prompt_setinterrupt(buffer, any): void", on_interrupt, "What CTRL-C calls")
        .not_in_sandbox(),
    Builtin::new("prompt_setprompt(buffer, string): void", set_text, "Set a buffer's prompt")
        .not_in_sandbox(),
    Builtin::new("prompt_getprompt(buffer): string", text, "A buffer's prompt"),
];

/// Does nothing if there is no such buffer.
fn change<T>(
    ed: &mut Editor,
    args: Arguments,
    read: impl FnOnce(&Editor) -> Result<T>,
    store: fn(&mut Prompt, T),
) -> Result<Value> {
    if let Ok(Some(id)) = args.buffer(ed, 0) {
        let value = read(ed)?;
        store(&mut ed.buffers[id].prompt, value);
    }
    Ok(Value::default())
}

fn callback(ed: &Editor, value: &Value) -> Result<Option<Funcref>> {
    (*value != "".into()).then(|| script::callback(ed, value)).transpose()
}

fn on_line(ed: &mut Editor, args: Arguments) -> Result<Value> {
    change(ed, args, |ed| callback(ed, &args[1]), |prompt, callback| prompt.on_line = callback)
}

fn on_interrupt(ed: &mut Editor, args: Arguments) -> Result<Value> {
    change(ed, args, |ed| callback(ed, &args[1]), |prompt, callback| prompt.on_interrupt = callback)
}

fn set_text(ed: &mut Editor, args: Arguments) -> Result<Value> {
    change(ed, args, |_| args.string(1), |prompt, text| prompt.text = Some(text))
}

fn text(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(args.buffer(ed, 0)?.and_then(|id| ed.buffers[id].prompt_text()).unwrap_or_default().into())
}
