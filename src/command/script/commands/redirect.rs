//! `:redir`.

use std::io::Write;
use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::ex::{Args, ExCommand};
use crate::command::script::{place, setting};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Target};
use crate::engine::script::frame::Frame;
use crate::engine::script::runtime::Redirection;
use crate::engine::script::{Str, Value};
use crate::os::path;

pub const COMMANDS: &[ExCommand] = &[ExCommand::new("redi[r]", redirect)
    .bang()
    .completes("file")
    .doc("Copy messages to a file, a register or a variable")];

fn prepare(ed: &mut Editor) -> Result {
    if ed.messages.captures.len() > usize::from(ed.script.redirection.is_some()) {
        bail!(930, "Cannot use :redir inside execute()");
    }
    end(ed)
}

fn begin(ed: &mut Editor, redirection: Redirection) {
    ed.script.redirection = Some(redirection);
    ed.messages.captures.push(Vec::new());
}

fn redirect(ed: &mut Editor, args: &Args) -> Result {
    prepare(ed)?;
    let redirection = match args.text {
        text if text.eq_ignore_ascii_case(b"END") => return Ok(()),
        [b'>', rest @ ..] => {
            let append = rest.starts_with(b">");
            let name = super::source::file_argument(ed, rest.after(append.into()).skip_white())?;
            if path::is_folder(&name) {
                bail!(17, "\"{}\" is a directory", name.as_bstr());
            }
            if !append && !args.bang && path::exists(&name) {
                bail!(189, "\"{}\" exists (add ! to override)", name.as_bstr());
            }
            let file = std::fs::File::options()
                .create(true)
                .write(true)
                .append(append)
                .truncate(!append)
                .open(path::to_path(&name));
            Redirection::File(file.map_err(|_| err!(190, "Cannot open \"{}\" for writing", name.as_bstr()))?)
        }
        [b'@', name, rest @ ..]
            if (name.is_ascii_alphabetic() || b"\"*+".contains(name))
                && matches!(rest, b"" | b">" | b">>") =>
        {
            if rest != b">>" && !name.is_ascii_uppercase() {
                setting::set_register(ed, *name, b"")?;
            }
            Redirection::Register(name.to_ascii_lowercase())
        }
        text => return Err(invalid_argument(text)),
    };
    begin(ed, redirection);
    Ok(())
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
