//! The functions of the module `_vim_host`. `_vim_host.pyi` says what each takes and gives.

use std::ffi::CStr;

use smallvec::SmallVec;

use super::convert::{self, Form};
use super::{containers, workspace};
use crate::action::files::runtime;
use crate::base::error::{Error, Result};
use crate::base::id::Origin;
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::engine::script::runtime::Failure;
use crate::engine::script::{Str, Value};
use crate::os::python::{Object, Python, Raised};
use crate::script;
use crate::state::opt;

/// The text of a `vim.error`.
pub struct Refusal(pub String);

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal(error.to_string())
    }
}

impl From<&str> for Refusal {
    fn from(text: &str) -> Refusal {
        Refusal(text.into())
    }
}

pub type Reply<T = Value> = std::result::Result<T, Refusal>;

pub struct Service {
    pub name: &'static CStr,
    run: fn(&mut Editor, &[Value]) -> Reply,
    pub form: Form,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Quick,
    /// It may run the user's code, so Python's other threads go on meanwhile.
    Slow,
    /// The same, and the user's code calls it directly, with one string.
    Public,
}

const fn quick(name: &'static CStr, form: Form, run: fn(&mut Editor, &[Value]) -> Reply) -> Service {
    Service { name, run, form, kind: Kind::Quick }
}

const fn slow(name: &'static CStr, form: Form, run: fn(&mut Editor, &[Value]) -> Reply) -> Service {
    Service { name, run, form, kind: Kind::Slow }
}

const fn public(name: &'static CStr, form: Form, run: fn(&mut Editor, &[Value]) -> Reply) -> Service {
    Service { name, run, form, kind: Kind::Public }
}

use Form::{Bound, Copied, EachBound, Handle, Plain};

pub const SERVICES: &[Service] = &[
    public(c"command", Plain, command),
    public(c"eval", Copied, evaluate),
    public(c"bindeval", Bound, evaluate),
    quick(c"strwidth", Plain, |_, args| Ok(width(&text(args, 0)?).into())),
    quick(c"message", Plain, |ed, args| text(args, 0).map(|line| ed.message(&line)).map(nothing)),
    quick(c"take_interrupt", Plain, |_, _| Ok(Value::Bool(interrupt::clear()))),
    quick(c"runtime_folders", Bound, |ed, _| {
        Ok(runtime::split_folders(&ed.get(opt::RUNTIMEPATH)).join(&0).into())
    }),
    quick(c"folder_changed", Plain, workspace::folder_changed),
    quick(c"make", Handle, containers::make),
    quick(c"scope", Handle, containers::scope),
    quick(c"scope_kind", Plain, containers::scope_kind),
    quick(c"length", Plain, containers::length),
    quick(c"item", EachBound, containers::item),
    quick(c"items", EachBound, containers::items),
    quick(c"keys", EachBound, containers::keys),
    quick(c"splice", Plain, containers::splice),
    quick(c"store", Plain, containers::store),
    quick(c"lock", Plain, containers::lock),
    slow(c"function", Handle, containers::function),
    quick(c"function_parts", EachBound, containers::function_parts),
    quick(c"written", Copied, |_, args| containers::written(args)),
    slow(c"call", Bound, containers::call),
    quick(c"exists", Plain, |ed, args| Ok(Value::Bool(workspace::place(ed, args).is_ok()))),
    quick(c"current", Plain, workspace::current),
    slow(c"enter", Plain, workspace::enter),
    quick(c"listed", Plain, workspace::listed),
    quick(c"fact", Plain, workspace::fact),
    quick(c"buffer_name", Copied, workspace::buffer_name),
    slow(c"rename", Plain, workspace::rename),
    quick(c"line_count", Plain, workspace::line_count),
    quick(c"line", Plain, workspace::line),
    quick(c"lines", Plain, workspace::lines),
    slow(c"set_lines", Plain, workspace::set_lines),
    quick(c"mark", Plain, workspace::mark),
    quick(c"set_cursor", Plain, workspace::set_cursor),
    quick(c"resize", Plain, workspace::resize),
    quick(c"option_names", Plain, workspace::option_names),
    quick(c"option", EachBound, workspace::option),
    slow(c"set_option", Plain, workspace::set_option),
];

impl Service {
    pub fn arguments(
        &self,
        py: Python,
        objects: &[Object],
    ) -> std::result::Result<SmallVec<[Value; 4]>, Raised> {
        match objects {
            _ if self.kind != Kind::Public => {
                objects.iter().map(|object| convert::to_value(py, object)).collect()
            }
            [only] => Ok([convert::text(py, only)?.into()].into_iter().collect()),
            _ => {
                py.module(super::VALUES)?.attribute(c"only_argument")?.call(objects).map(|_| SmallVec::new())
            }
        }
    }

    pub fn serve(&self, py: Python, ed: &mut Editor, arguments: &[Value]) -> Reply {
        if self.kind == Kind::Quick {
            (self.run)(ed, arguments)
        } else {
            py.unlocked(ed, arguments, self.run)
        }
    }
}

pub fn nothing((): ()) -> Value {
    Value::None
}

pub fn argument(args: &[Value], index: usize) -> Reply<&Value> {
    args.get(index).ok_or_else(|| "an argument is missing".into())
}

pub fn text(args: &[Value], index: usize) -> Reply<Str> {
    Ok(argument(args, index)?.to_str()?)
}

/// A number that is not negative.
pub fn count(args: &[Value], index: usize) -> Reply<usize> {
    Ok(argument(args, index)?.to_number()?.max(0) as usize)
}

/// Runs what may fail or throw, which Python is then to deal with.
pub fn attempt<T>(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result<T>) -> Reply<T> {
    let command = std::mem::take(&mut ed.script.trouble.command);
    let outcome = ed.caught(work);
    ed.script.trouble.command = command;
    // As in Vim, `assert_fails()` sees the error before the traceback that it may lead to.
    if let (Err(why), Some(expected)) = (&outcome, &mut ed.script.trouble.expected) {
        let message =
            why.split_once(':').filter(|it| it.0.starts_with("Vim")).map_or(&why[..], |it| it.1).into();
        expected.push(Failure { message, line: ed.script.line, context: Vec::new() });
    }
    outcome.map_err(Refusal)
}

fn command(ed: &mut Editor, args: &[Value]) -> Reply {
    let lines = text(args, 0)?;
    // A `:return` ends the function that has called Python, once Python is done.
    ed.script.flow_returns |= attempt(ed, |ed| script::run_text(ed, lines))? == script::Flow::Return;
    Ok(Value::None)
}

fn evaluate(ed: &mut Editor, args: &[Value]) -> Reply {
    let expression = text(args, 0)?;
    attempt(ed, |ed| script::evaluate(ed, &expression, Origin::default()))
}

/// As `strwidth()` counts.
fn width(text: &[u8]) -> usize {
    chars::clusters(text).map(|(_, it)| if it[0].is_ascii() { 1 } else { chars::cells(it) }).sum()
}
