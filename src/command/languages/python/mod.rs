//! Python 3, which runs in the editor's own process. The `vim` module is written in Python, in
//! `assets/languages/python`, on the functions that `services` lists.

mod containers;
mod convert;
mod services;
mod workspace;

use std::cell::RefCell;
use std::ffi::CStr;
use std::rc::Rc;

use convert::Form;
use services::SERVICES;

use super::rewriting::Changes;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Exception, Fault, Result, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::{Str, Value};
use crate::os::environment;
use crate::os::python::{self, Missing, Object, Outcome, Python, Raised, Shape, Wish};
use crate::state::{Context, opt};

macro_rules! source {
    ($name:literal) => {
        include_str!(concat!("../../../../assets/languages/python/", $name))
    };
}

const HOST: &CStr = c"_vim_host";
const VALUES: &CStr = c"_vim_values";
const ENTRY: &CStr = c"_vim_entry";

/// Each imports only those before it.
const MODULES: [(&CStr, &str); 5] = [
    (VALUES, source!("_vim_values.py")),
    (c"_vim_text", source!("_vim_text.py")),
    (c"_vim_workspace", source!("_vim_workspace.py")),
    (c"vim", source!("vim.py")),
    (ENTRY, source!("_vim_entry.py")),
];

/// The functions of the host that are not services, since they need the running [`Session`].
const EACH: usize = SERVICES.len();
const COMPLAIN: usize = EACH + 1;

/// What Python was looked for with: the options and `$PATH`.
type Search = (Wish, Option<Vec<u8>>);

thread_local! {
    /// Looking takes a process, so a failure is remembered until something changes.
    static FAILED: RefCell<Option<(Search, Missing)>> = const { RefCell::new(None) };
}

fn load(ed: &Editor) -> Result {
    let [library, home] =
        [opt::PYTHONTHREEDLL, opt::PYTHONTHREEHOME].map(|it| ed.get(it).as_bytes().to_vec());
    let search = (Wish { library, home }, environment::get(b"PATH"));
    let known = FAILED.take().filter(|failed| failed.0 == search).map(|failed| failed.1);
    let Some(missing) = known.or_else(|| python::load(&search.0).err()) else { return Ok(()) };
    FAILED.set(Some((search, missing.clone())));
    let disabled = "Sorry, this command is disabled, the Python library could not be loaded";
    Err(match missing {
        Missing::Program => err!(263, "{disabled}: install the packages python3 and libpython3-dev"),
        Missing::Library(version) => err!(263, "{disabled}: install the package libpython{version}"),
        Missing::Named => err!(263, "{disabled}: {}", ed.get(opt::PYTHONTHREEDLL)),
        Missing::Modules(why) => {
            err!(1266, "Critical error in python3 initialization, check your python3 installation: {why}")
        }
    })
}

/// Looking for it runs a program, which the sandbox and restricted mode do not allow.
pub fn is_installed(ed: &Editor) -> bool {
    python::is_running() || ed.check_not_restricted().is_ok() && load(ed).is_ok()
}

/// One call into Python. Calls nest, each with a session of its own.
struct Session<'e> {
    ed: RefCell<&'e mut Editor>,
    changes: RefCell<Changes>,
    /// What was written to `sys.stderr` inside a `:try`.
    complaints: RefCell<Vec<String>>,
}

/// Raises `vim.error`, or `KeyboardInterrupt` if that is the cause.
fn raise<'a>(py: Python<'a>, message: &str) -> Outcome<'a> {
    py.module(VALUES)?.attribute(c"fail")?.call(&[py.text(message.as_bytes())?, py.flag(interrupt::clear())?])
}

impl Session<'_> {
    /// It is taken only if Python frees an object in the middle of a service, and that object calls another.
    fn with_editor<T>(
        &self,
        py: Python,
        work: impl FnOnce(&mut Editor) -> T,
    ) -> std::result::Result<T, Raised> {
        let mut ed = self.ed.try_borrow_mut().map_err(|_| py.fail(c"the editor is busy"))?;
        Ok(work(&mut ed))
    }

    fn answer<'a>(&self, py: Python<'a>, number: usize, arguments: &[Object<'a>]) -> Outcome<'a> {
        let Some(service) = SERVICES.get(number) else {
            return match (number, arguments) {
                (EACH, [change, first, last]) => self.each(py, change, [first, last]),
                (COMPLAIN, [line]) => self.complain(py, &convert::text(py, line)?),
                _ => Err(py.fail(c"wrong arguments")),
            };
        };
        let values = service.arguments(py, arguments)?;
        let outcome = self.with_editor(py, |ed| {
            self.changes.take().flush(ed)?;
            service.serve(py, ed, &values)
        });
        match outcome? {
            Ok(value) => convert::to_python(py, &value, service.form),
            Err(refusal) => raise(py, &refusal.0),
        }
    }

    fn complain<'a>(&self, py: Python<'a>, line: &[u8]) -> Outcome<'a> {
        self.with_editor(py, |ed| match ed.is_under(Context::TRY) {
            false => ed.show_error(line),
            true => self.complaints.borrow_mut().push(line.to_str_lossy().into()),
        })?;
        py.none()
    }

    /// `:py3do` stops when its code leaves the buffer, or deletes the lines that are to come.
    fn each<'a>(&self, py: Python<'a>, change: &Object<'a>, range: [&Object<'a>; 2]) -> Outcome<'a> {
        let [Shape::Number(first), Shape::Number(last)] = range.map(Object::shape) else { return py.none() };
        let buffer = self.with_editor(py, |ed| ed.buffer().id)?;
        for number in first.max(1) as usize..=last.max(0) as usize {
            let is_there = |ed: &Editor| ed.buffer().id == buffer && number <= ed.last_line();
            let line = |ed: &mut Editor| is_there(ed).then(|| convert::line(py, ed.text().line(number)));
            let Some(line) = self.with_editor(py, line)? else { break };
            let mut new = change.call(&[line?, py.number(number as i64)?])?;
            match new.shape() {
                Shape::None => continue,
                Shape::Text(text) if memchr::memchr(b'\n', text).is_none() => {}
                _ => new = py.module(c"_vim_text")?.attribute(c"to_line")?.call(&[new])?,
            }
            let Shape::Text(text) = new.shape() else { break };
            let add = |ed: &mut Editor| is_there(ed).then(|| self.changes.borrow_mut().add(ed, number, text));
            if let Some(Err(error)) = self.with_editor(py, add)? {
                return raise(py, &error.to_string());
            }
        }
        py.none()
    }
}

fn define_modules(py: Python) -> std::result::Result<(), Raised> {
    let host = py.module(HOST)?;
    let names = SERVICES.iter().map(|service| service.name).chain([c"each", c"complain"]);
    names.zip(0..).try_for_each(|(name, number)| host.set_attribute(name, &py.function(name, number)?))?;
    MODULES.iter().try_for_each(|(name, source)| py.define_module(name, source).map(drop))
}

fn call_entry(py: Python, entry: &str, arguments: &[Value]) -> std::result::Result<Value, Raised> {
    let mut objects = vec![py.text(entry.as_bytes())?];
    for argument in arguments {
        objects.push(convert::to_python(py, argument, Form::Bound)?);
    }
    convert::to_value(py, &py.module(ENTRY)?.attribute(c"enter")?.call(&objects)?)
}

/// As in Vim, what is caught is the last line of a traceback. All of it is shown if nothing catches it.
fn throw(ed: &mut Editor, lines: Vec<String>) -> Result {
    let Some(last) = lines.last() else { return Ok(()) };
    let Err(error) = ed.report(Error::new(0, last.as_str())) else { return Ok(()) };
    let Fault::Thrown(thrown) = error.fault() else { return Err(error) };
    let whole =
        Error::from(Fault::Thrown(Rc::new(Exception { messages: lines, ..Exception::clone(thrown) })));
    ed.script.trouble.pending = Some(whole.clone());
    Err(whole)
}

pub fn enter(ed: &mut Editor, entry: &str, arguments: Vec<Value>) -> Result<Value> {
    let is_first = !python::is_running();
    if is_first {
        load(ed)?;
        python::start();
        interrupt::also_tell(python::wake);
    }
    let session =
        Session { ed: RefCell::new(ed), changes: Default::default(), complaints: Default::default() };
    let outcome = python::enter(&|py, number, arguments| session.answer(py, number, arguments), |py| {
        let defined = if is_first { define_modules(py) } else { Ok(()) };
        defined.and_then(|()| call_entry(py, entry, &arguments)).map_err(|raised| py.catch(raised))
    });
    let ed = session.ed.into_inner();
    convert::release_handles();
    session.changes.take().flush(ed)?;
    if matches!(&outcome, Some(Err([kind, _])) if kind.contains("KeyboardInterrupt")) {
        interrupt::set();
    }
    interrupt::check()?;
    throw(ed, session.complaints.take())?;
    outcome
        .unwrap_or(Ok(Value::default()))
        .map_err(|[kind, why]| err!(887, "Python has failed: {kind}: {why}"))
}

/// `:pyxfile` goes by what the file says that it needs.
pub fn needs_python_2(ed: &Editor, source: &[u8]) -> bool {
    let is_for = |line: &[u8], index: usize, version: &str| {
        line.starts_with(format!("# requires python {version}.x").as_bytes())
            || index == 0 && line.starts_with(b"#!") && line.contains_str(format!("python{version}"))
    };
    let mut lines = source.lines().take(ed.get(opt::MODELINES)).zip(0..);
    lines.find_map(|(line, index)| ["2", "3"].into_iter().find(|it| is_for(line, index, it))) == Some("2")
}

/// Runs what `atexit` has, and closes the files that scripts have left open.
pub fn finish(ed: &mut Editor) {
    if python::is_running() {
        ed.isolated(|ed| enter(ed, "finish", vec![Str::EMPTY.into()]));
    }
}
