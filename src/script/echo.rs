//! `:echo` and its kin, and `:execute`.

use std::io::Write;
use std::rc::Rc;

use bstr::ByteSlice;

use crate::action::display::popups;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::script::ast::{Echo, Expr};
use crate::engine::script::frame::Frame;
use crate::engine::script::value::Style;
use crate::engine::script::{Str, Type, Value};
use crate::script;
use crate::script::{Flow, eval};
use crate::state::Context;

pub fn echo(ed: &mut Editor, frame: &Rc<Frame>, kind: Echo, args: &[Expr]) -> Result<Flow> {
    let (dialect, line, mut joined) = (frame.dialect.get(), ed.script.line, Str::EMPTY);
    for (at, arg) in args.iter().enumerate() {
        let text = match (eval::naming(ed, frame, arg)?, kind) {
            (Value::Void, _) => bail!(1186, "Expression does not result in a value"),
            (value @ (Value::Job(_) | Value::Channel(_)), Echo::Execute) => {
                bail!(908, "Using an invalid value as a String: {}", Type::of(&value))
            }
            (value, Echo::Execute) => value.to_str_in(dialect)?,
            (Value::Str(text), _) => text,
            (value, Echo::Line | Echo::NoBreak) => script::written(ed, &value, Style::Echo, dialect)?,
            (value @ Value::Object(_), _) => value.to_str()?,
            (value, _) => script::written(ed, &value, Style::Source, dialect)?,
        };
        if !matches!(kind, Echo::Line | Echo::NoBreak) {
            joined.grow(if joined.is_empty() { b"" } else { b" " })?;
            joined.grow(&text)?;
            continue;
        }
        let group = ed.group(&ed.script.echo_highlight.to_str_lossy());
        match (kind, at) {
            (Echo::Line, 0) => {
                begin_message(ed);
                ed.start_line()
            }
            (Echo::Line, _) => ed.print(b" ", group),
            _ => {}
        }
        ed.print(&text, group);
    }
    ed.script.line = line;
    match kind {
        _ if args.is_empty() || ed.script.trouble.pending.is_some() => {}
        Echo::Execute => return script::run_text(ed, joined),
        Echo::Window if !ed.is_under(Context::SILENT) && !ed.modal.batch => {
            ed.remember(&joined, Default::default());
            ed.capture_line(&joined);
            popups::show_message(ed, &joined, 3)?
        }
        Echo::Message | Echo::Window => {
            begin_message(ed);
            let group = ed.group(&ed.script.echo_highlight.to_str_lossy());
            if group == Default::default() {
                ed.messages.last_status = joined.to_vec();
            }
            ed.echo_message(&joined, group)
        }
        Echo::Error => {
            // It is shown as an error, yet the script goes on.
            let failed = ed.script.trouble.failed;
            ed.script.trouble.command = "echoerr";
            ed.show_error(&joined);
            ed.script.trouble.failed &= failed || dialect.is_vim9();
        }
        Echo::Console => drop(std::io::stdout().write_all(&[&joined[..], b"\r\n"].concat())),
        Echo::Line | Echo::NoBreak => {}
    }
    Ok(Flow::Next)
}

fn begin_message(ed: &mut Editor) {
    if ed.messages.overwrites {
        ed.overwrite_last_message();
    }
}
