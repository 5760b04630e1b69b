//! Sending messages to a file, a register or a variable.

use std::io::Write;
use std::rc::Rc;

use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Target};
use crate::engine::script::frame::Frame;
use crate::engine::script::runtime::Redirection;
use crate::engine::script::{Str, Value};
use crate::script::{place, setting};

pub fn prepare(ed: &mut Editor) -> Result {
    if ed.messages.captures.len() > usize::from(ed.script.redirection.is_some()) {
        bail!(930, "Cannot use :redir inside execute()");
    }
    end(ed)
}

pub fn begin(ed: &mut Editor, redirection: Redirection) {
    ed.script.redirection = Some(redirection);
    ed.messages.captures.push(Vec::new());
}

pub fn to_variable(ed: &mut Editor, frame: &Rc<Frame>, target: &Target, append: bool) -> Result {
    prepare(ed)?;
    let operator = append.then_some(Binary::Concat);
    place::resolve(ed, frame, &target.place, &target.text)?.store(
        ed,
        frame,
        operator,
        Str::EMPTY.into(),
        &target.text,
    )?;
    begin(ed, Redirection::Variable(Box::new(target.clone()), frame.clone()));
    Ok(())
}

pub fn end(ed: &mut Editor) -> Result {
    let Some(redirection) = ed.script.redirection.take() else { return Ok(()) };
    let text = ed.messages.captures.pop().unwrap_or_default();
    match redirection {
        Redirection::File(mut file) => file.write_all(&text).map_err(|_| err!(80, "Error while writing")),
        Redirection::Register(name) => {
            let whole = Str::concat(&setting::register(ed, name), &text);
            setting::set_register(ed, name, &whole)
        }
        Redirection::Variable(target, frame) => {
            let place = place::resolve(ed, &frame, &target.place, &target.text)?;
            place.store(ed, &frame, Some(Binary::Concat), Value::from(text), &target.text)
        }
    }
}
