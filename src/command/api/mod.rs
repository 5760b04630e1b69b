//! Neovim's API. Each method is a row of a table, from which come RPC, the `nvim_*()` functions of
//! scripts and the metadata.

mod autocommands;
mod buffers;
mod commands;
mod context;
mod editing;
mod extmarks;
mod floats;
mod highlights;
pub mod peers;
mod settings;
pub mod types;
mod windows;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::function::Builtin;
use crate::base::error::{Error, Result, err};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::script;
use crate::state::{Context, Scoped};

pub struct Method {
    pub name: &'static str,
    /// The type and name of each.
    pub params: &'static [(&'static str, &'static str)],
    pub returns: &'static str,
    pub run: fn(&mut Editor, &[Value]) -> Result<Value>,
}

/// The methods of one subject, and the same as functions.
pub struct Subject {
    pub methods: &'static [Method],
    pub functions: &'static [Builtin],
}

/// Rows of `name(parameter: Type, ..) -> Type = function, "description";`. The function gets the
/// parameters in their [types](types::Wire), with handles checked.
macro_rules! declare {
    (@any $param:ident) => { "any, " };
    ($($name:ident($($param:ident: $kind:ty),*) -> $returns:ty = $run:expr, $doc:literal;)*) => {{
        use $crate::command::api::{self, types::Wire};
        api::Subject {
            methods: &[$(api::Method {
                name: stringify!($name),
                params: &[$((<$kind>::TYPE, stringify!($param))),*],
                returns: <$returns>::TYPE,
                run: |ed, _values| {
                    let run: fn(&mut Editor, $($kind),*) -> Result<$returns> = $run;
                    let mut _values = (1..).zip(_values);
                    $(let $param = api::types::argument(ed, stringify!($name), _values.next())?;)*
                    run(ed, $($param),*).map(Wire::into_value)
                },
            }),*],
            functions: &[$($crate::command::function::Builtin::new(
                concat!(stringify!($name), "(", $(api::declare!(@any $param),)* "): any"),
                |ed, args| api::call_from_script(ed, stringify!($name), &args),
                $doc,
            ).not_in_sandbox()),*],
        }
    }};
}
pub(crate) use declare;

pub const SUBJECTS: &[Subject] = &[
    autocommands::METHODS,
    buffers::METHODS,
    commands::METHODS,
    context::METHODS,
    editing::METHODS,
    extmarks::METHODS,
    floats::METHODS,
    highlights::METHODS,
    peers::METHODS,
    settings::METHODS,
    windows::METHODS,
];

/// As the caller: Vim script, whose strings have a newline for each NUL.
const SCRIPT: i64 = -1;
/// The number of the error for an argument that makes no sense.
pub const VALIDATION: u16 = 5555;
pub const VALIDATION_PREFIX: &str = "API call: ";

pub fn methods() -> impl Iterator<Item = &'static Method> {
    SUBJECTS.iter().flat_map(|subject| subject.methods)
}

pub fn find(name: &[u8]) -> Option<&'static Method> {
    static BY_NAME: LazyLock<FxHashMap<&[u8], &Method>> =
        LazyLock::new(|| methods().map(|method| (method.name.as_bytes(), method)).collect());
    BY_NAME.get(name).copied()
}

impl Method {
    /// An error in what it runs is given back, and not shown.
    pub fn call(&self, ed: &mut Editor, arguments: &[Value]) -> Result<Value> {
        let (wanted, given) = (self.params.len(), arguments.len());
        if wanted != given {
            return Err(err!(0, "Wrong number of arguments: expecting {wanted} but got {given}"));
        }
        let result = catching(ed, |ed| (self.run)(ed, arguments));
        buffers::tell_watchers(ed);
        result
    }
}

pub use buffers::tell_watchers;

/// Runs `work` as if inside `:try`.
pub fn catching<T>(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result<T>) -> Result<T> {
    let trouble = &mut ed.script.trouble;
    let outer = (trouble.pending.take(), trouble.failed);
    let result = ed.under(Context::TRY, work);
    let trouble = &mut ed.script.trouble;
    let thrown = trouble.pending.take();
    (trouble.pending, trouble.failed) = outer;
    thrown.map_or(result, Err)
}

pub fn call_from_script(ed: &mut Editor, name: &str, arguments: &[Value]) -> Result<Value> {
    let outer = std::mem::replace(&mut ed.channels.service.caller, SCRIPT);
    let result = find(name.as_bytes()).map_or(Ok(Value::Null), |method| method.call(ed, arguments));
    ed.channels.service.caller = outer;
    result.map_err(|error| if error.number() == Some(0) { invalid(error) } else { error })
}

pub fn invalid(what: impl std::fmt::Display) -> Error {
    Error::new(VALIDATION, format!("{VALIDATION_PREFIX}{what}"))
}

fn check_keys(options: &Dict, known: &str) -> Result {
    let unknown = options.keys().into_iter().find(|key| !known.split_whitespace().any(|name| *key == name));
    unknown.map_or(Ok(()), |key| Err(invalid(format!("Invalid key: '{key}'"))))
}

/// Calls a builtin function as a legacy script would.
fn builtin<const N: usize>(ed: &mut Editor, name: &str, arguments: [Value; N]) -> Result<Value> {
    script::at_origin(ed, Origin::default(), |ed| script::call(ed, &name.into(), arguments.into()))
}

/// An expression that calls `function` with what the expression `arguments` lists. Autocommands,
/// mappings and user commands are text, so that is how they reach a callback.
fn call_text(ed: &mut Editor, function: &Value, arguments: &str) -> Result<String> {
    let function = script::callback(ed, function)?;
    ed.api.callbacks.push(function);
    Ok(format!("nvim__call_back({}, [{arguments}])", ed.api.callbacks.len() - 1))
}
