//! Scripts in other languages. Each has a prelude in its own language, in `assets/languages`, that
//! builds its objects on one primitive: calling a function of the editor. Python has a few more of its own.

mod lua;
mod process;
pub mod python;
mod rewriting;
mod wire;

pub use process::{Language, serve_threads};

use crate::action::files::expand;
use crate::action::workspace::buffers;
use crate::base::bytes::cat;
use crate::base::error::{Error, Fault, Result};
use crate::base::id::{BufferId, Origin};
use crate::base::interrupt;
use crate::base::pos::LineRange;
use crate::command::builtin::{Arguments, Builtin};
use crate::command::parser::Addresses::{CursorLine, WholeFile};
use crate::command::parser::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::{Str, Value, list};
use crate::os::path;
use crate::script;

/// Runs one of a prelude's entry points: `run`, `file`, `each` or `evaluate`.
type Enter = fn(&mut Editor, &str, Vec<Value>) -> Result<Value>;

const RUBY: Enter = |ed, entry, arguments| Language::Ruby.enter(ed, entry, arguments);
const SCHEME: Enter = |ed, entry, arguments| Language::Scheme.enter(ed, entry, arguments);

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("mz[scheme]", |ed, args| run(ed, args, SCHEME))
        .range(CursorLine)
        .whole_line()
        .doc("Run Scheme code"),
    ExCommand::new("mzf[ile]", |ed, args| file(ed, args, SCHEME))
        .range(CursorLine)
        .completes("file")
        .needs_argument()
        .doc("Run a Scheme file"),
    ExCommand::new("lua", |ed, args| run(ed, args, lua::enter))
        .range(CursorLine)
        .whole_line()
        .doc("Run Lua code"),
    ExCommand::new("luad[o]", |ed, args| each(ed, args, lua::enter))
        .range(WholeFile)
        .whole_line()
        .doc("Run Lua code for each line"),
    ExCommand::new("luaf[ile]", |ed, args| file(ed, args, lua::enter))
        .range(CursorLine)
        .completes("file")
        .needs_argument()
        .doc("Run a Lua file"),
    ExCommand::new("rub[y]", |ed, args| run(ed, args, RUBY))
        .range(CursorLine)
        .whole_line()
        .doc("Run Ruby code"),
    ExCommand::new("rubyd[o]", |ed, args| each(ed, args, RUBY))
        .range(WholeFile)
        .whole_line()
        .doc("Run Ruby code for each line"),
    ExCommand::new("rubyf[ile]", |ed, args| file(ed, args, RUBY))
        .range(CursorLine)
        .completes("file")
        .needs_argument()
        .doc("Run a Ruby file"),
    python_code("py3"),
    python_code("python3"),
    python_code("pyx"),
    python_code("pythonx"),
    python_lines("py3d[o]"),
    python_lines("pyxd[o]"),
    python_file("py3f[ile]", |ed, args| file(ed, args, python::enter)),
    python_file("pyxf[ile]", any_python_file),
];

const fn python_code(name: &'static str) -> ExCommand {
    ExCommand::new(name, |ed, args| run(ed, args, python::enter))
        .range(CursorLine)
        .whole_line()
        .doc("Run Python code")
}

const fn python_lines(name: &'static str) -> ExCommand {
    let row = ExCommand::new(name, |ed, args| each(ed, args, python::enter));
    row.range(WholeFile).whole_line().modifies().doc("Run Python code for each line")
}

const fn python_file(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).range(CursorLine).completes("file").needs_argument().doc("Run a Python file")
}

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "mzeval(string): any",
        |ed, args| evaluate(ed, args, SCHEME),
        "The value of a Scheme expression",
    )
    .not_in_sandbox(),
    Builtin::new(
        "luaeval(string, ?any): any",
        |ed, args| evaluate(ed, args, lua::enter),
        "The value of a Lua expression",
    )
    .not_in_sandbox(),
    Builtin::new(
        "rubyeval(string): any",
        |ed, args| evaluate(ed, args, RUBY),
        "The value of a Ruby expression",
    )
    .not_in_sandbox(),
    Builtin::new("py3eval(string, ?dict): any", evaluate_python, "The value of a Python expression")
        .not_in_sandbox(),
    Builtin::new("pyxeval(string, ?dict): any", evaluate_python, "The same as py3eval()").not_in_sandbox(),
];

fn with_range(text: Vec<u8>, LineRange { first, last }: LineRange) -> Vec<Value> {
    vec![text.into(), first.into(), last.into()]
}

/// Any of them could run a shell.
fn check_allowed(ed: &Editor, args: &Args) -> Result {
    ed.check_not_restricted().map_err(|_| Error::new(981, "Command not allowed in rvim").about(args.whole))
}

fn run(ed: &mut Editor, args: &Args, enter: Enter) -> Result {
    check_allowed(ed, args)?;
    let code = args.lines.map_or_else(|| args.text.to_vec(), |lines| lines.join(&b'\n'));
    enter(ed, "run", with_range(code, args.range)).map(drop)
}

fn each(ed: &mut Editor, args: &Args, enter: Enter) -> Result {
    check_allowed(ed, args)?;
    enter(ed, "each", with_range(args.text.to_vec(), args.range)).map(drop)
}

fn file(ed: &mut Editor, args: &Args, enter: Enter) -> Result {
    check_allowed(ed, args)?;
    let name = expand::one_name(ed, args.text)?;
    enter(ed, "file", with_range(name, args.range)).map(drop)
}

fn evaluate(ed: &mut Editor, args: Arguments, enter: Enter) -> Result<Value> {
    ed.check_not_restricted()?;
    enter(ed, "evaluate", vec![args.string(0)?.into(), args.get(1).cloned().unwrap_or(Value::Null)])
}

fn evaluate_python(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if args.has(1) {
        args.dict(1)?;
    }
    evaluate(ed, args, python::enter)
}

fn any_python_file(ed: &mut Editor, args: &Args) -> Result {
    check_allowed(ed, args)?;
    let name = expand::one_name(ed, args.text)?;
    if python::needs_python_2(ed, &std::fs::read(path::to_path(&name)).unwrap_or_default()) {
        ed.message(cat!("W20: Required python version 2.x not supported, ignoring file: ", name));
        return Ok(());
    }
    python::enter(ed, "file", with_range(name, args.range)).map(drop)
}

/// Does what a prelude asks. A name that starts with `:` is a service and not a function.
fn serve(ed: &mut Editor, function: &Value, arguments: Vec<Value>) -> Result<Value> {
    let text = || arguments.first().map_or(Ok(Str::EMPTY), Value::to_str);
    match if let Value::Str(name) = function { name.bytes() } else { b"" } {
        b":command" => script::run_lines(ed, text()?.split(|byte| *byte == b'\n').map(Str::from).collect())?,
        b":message" => text()?.split(|byte| *byte == b'\n').for_each(|line| ed.message(line)),
        b":beep" => ed.bell("lang"),
        // Gives whether the function succeeded, and its result or the message of its error.
        b":try" if let [function, arguments @ ..] = &arguments[..] => {
            return Ok(match ed.caught(|ed| serve(ed, function, arguments.to_vec())) {
                Ok(value) => list![true, value],
                Err(why) => list![false, why],
            }
            .into());
        }
        b":in-buffer" => {
            let id = BufferId(arguments.get(1).map_or(Ok(0), Value::to_number)? as usize);
            buffers::check_exists(ed, id)?;
            ed.in_buffer(id, |ed| script::run_lines(ed, vec![text()?]))?
        }
        // The preludes are written for legacy script, whatever the script that called them is.
        _ if ed.script.origin().vim9 => {
            return script::at_origin(ed, Origin { vim9: false, ..ed.script.origin() }, |ed| {
                script::call(ed, function, arguments)
            });
        }
        _ => return script::call(ed, function, arguments),
    }
    Ok(list![].into())
}

/// Reports an error of the editor's, and says whether it has to unwind the other language too.
fn note_failure(ed: &mut Editor, error: Error, unwinding: &mut Option<Error>) -> String {
    let message = error.to_string();
    *unwinding = ed.report(error).err().or(unwinding.take());
    message
}

/// The error that a failure in the other language ends in.
fn failure(message: String, unwinding: Option<Error>) -> Error {
    match unwinding {
        Some(error) => error,
        None if interrupt::is_set() => Fault::Interrupt.into(),
        None => Error::new(0, message),
    }
}
