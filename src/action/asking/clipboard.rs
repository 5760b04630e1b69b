//! Where the registers `+` and `*` lead: to the desktop's selections, or to the functions of a script.

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::pos::Shape;
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::os::environment;
use crate::protocol::{Answer, Clip, DisplayServer, Request, Selection, TextShape};
use crate::state::input::registers::Register;
use crate::state::{Context, Scoped, opt};

/// The name in 'clipmethod', and the variable that names the display.
const SERVERS: [(&str, &str, DisplayServer); 2] =
    [("wayland", "WAYLAND_DISPLAY", DisplayServer::Wayland), ("x11", "DISPLAY", DisplayServer::X11)];

fn selection(name: char) -> Option<Selection> {
    match name {
        '*' => Some(Selection::Primary),
        '+' => Some(Selection::Clipboard),
        _ => None,
    }
}

fn provider_named(ed: &Editor, name: &[u8]) -> Option<Dict> {
    ed.script.get_vim("clipproviders").as_dict().ok()?.get(name)?.as_dict().ok().cloned()
}

/// At start-up nothing is connected yet, so `v:clipmethod` names the first way that has a display.
pub fn guess_method(ed: &mut Editor) -> Result {
    let server = SERVERS.iter().find(|row| environment::get(row.1.as_bytes()).is_some());
    if let Some((name, ..)) = server.filter(|_| !ed.has_gui && ed.front_end.has_clipboard()) {
        ed.script.set_vim("clipmethod", *name);
    }
    Ok(())
}

pub fn check_methods(ed: &Editor, methods: &str) -> Result {
    let is_known =
        |name: &str| SERVERS.iter().any(|row| row.0 == name) || provider_named(ed, name.as_bytes()).is_some();
    if methods.split_terminator(',').all(is_known) { Ok(()) } else { bail!(474, "Invalid argument") }
}

fn works(ed: &mut Editor, method: &str) -> Result<bool> {
    if let Some(row) = SERVERS.iter().find(|row| row.0 == method) {
        // The window has its own way to the selections.
        return Ok(!ed.has_gui && ed.front_end.request(Request::ReachSelections(Some(row.2))) == Answer::Done);
    }
    let Some(provider) = provider_named(ed, method.as_bytes()) else { return Ok(false) };
    provider
        .get("available")
        .map_or(Ok(true), |function| Ok((ed.hooks.call)(ed, &function, Vec::new())?.is_truthy()))
}

/// Takes the first way in 'clipmethod' that works.
pub fn choose_method(ed: &mut Editor) -> Result {
    ed.script.set_vim("clipmethod", "none");
    for method in ed.get(opt::CLIPMETHOD).split_terminator(',') {
        if works(ed, method)? {
            ed.script.set_vim("clipmethod", method);
            return Ok(());
        }
    }
    if !ed.has_gui {
        ed.front_end.request(Request::ReachSelections(None));
    }
    Ok(())
}

/// `:xrestore` and `:wlrestore`. The programs that are started later get the new display too.
pub fn reconnect(ed: &mut Editor, server: DisplayServer, display: &[u8]) -> Result {
    if !display.is_empty() {
        let variable = if server == DisplayServer::X11 { "DISPLAY" } else { "WAYLAND_DISPLAY" };
        environment::set(variable.as_bytes(), Some(display));
    }
    ed.script.set_vim("wayland_display", environment::get(b"WAYLAND_DISPLAY").unwrap_or_default());
    choose_method(ed)
}

fn provider(ed: &Editor) -> Option<Dict> {
    provider_named(ed, &ed.script.get_vim("clipmethod").to_str().ok()?)
}

/// Calls the provider's "copy" or "paste" for a register, if it has one. Inside it the register is a plain one.
fn ask(ed: &mut Editor, provider: &Dict, deed: &str, name: char, rest: Vec<Value>) -> Result<Option<Value>> {
    let function = provider.get(deed).and_then(|both| both.as_dict().ok()?.get(name.to_string()));
    let Some(function) = function.filter(|_| !ed.is_under(Context::CLIPBOARD_PROVIDER)) else {
        return Ok(None);
    };
    let arguments = [vec![name.to_string().into()], rest].concat();
    ed.under(Context::TEXT_LOCK | Context::CLIPBOARD_PROVIDER, |ed| (ed.hooks.call)(ed, &function, arguments))
        .map(Some)
}

fn pasted(answer: &Value) -> Result<Register> {
    let (Value::List(pair) | Value::Tuple(pair)) = answer else {
        return Err(invalid_argument(b"a list is needed"));
    };
    let [Value::Str(kind), Value::List(lines)] = &pair.to_vec()[..] else {
        return Err(invalid_argument(b"a type and a list of lines are needed"));
    };
    let lines = lines.to_vec().iter().map(|line| Ok(line.to_str()?.to_vec())).collect::<Result<_>>()?;
    let shape = match kind.first() {
        Some(b'v' | b'c') => Shape::Chars,
        None | Some(b'V' | b'l') => Shape::Lines,
        Some(b'b' | 0x16) => Shape::Block,
        Some(_) => bail!(475, "Invalid value for argument regtype"),
    };
    let register = Register::new(lines, shape);
    Ok(Register { width: kind.after(1).split_number().map_or(register.width, |width| width.0), ..register })
}

/// What is in a register that leads out of the editor. The outer `None` leaves the answer to our own copy.
pub fn fetch(ed: &mut Editor, name: char) -> Result<Option<Option<Register>>> {
    let Some(selection) = selection(name) else { return Ok(None) };
    if let Some(provider) = provider(ed) {
        if let Some(answer) = ask(ed, &provider, "paste", name, Vec::new())? {
            ed.registers.stored.insert(name, pasted(&answer)?);
        }
        return Ok(None);
    }
    let shapes = [Shape::Chars, Shape::Lines, Shape::Block];
    match ed.front_end.request(Request::GetSelection(selection)) {
        Answer::Clip(clip) => {
            Ok(Some(clip.map(|clip| Register::from_string(&clip.text, Some(shapes[clip.shape as usize])))))
        }
        Answer::Failed(why) => bail!(353, "Nothing in register {name}: {why}"),
        _ => Ok(None),
    }
}

/// Hands on what was just put in a register, if that leads out of the editor.
pub fn offer(ed: &mut Editor, name: char) -> Result {
    let Some((selection, register)) = selection(name).zip(ed.registers.stored.get(&name)) else {
        return Ok(());
    };
    if let Some(provider) = provider(ed) {
        let arguments = vec![register.type_name().into(), register.lines.iter().collect()];
        return ask(ed, &provider, "copy", name, arguments).map(drop);
    }
    let shape = [TextShape::Chars, TextShape::Lines, TextShape::Block][register.shape as usize];
    let clip = Clip { text: register.to_string(), shape };
    if let Answer::Failed(why) = ed.front_end.request(Request::SetSelection(selection, clip)) {
        ed.warn(format!("Other programs cannot get the text of register {name}: {why}"));
    }
    Ok(())
}
