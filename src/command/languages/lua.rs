//! Lua, which runs in the editor's own process. It starts on first use.

use std::cell::{OnceCell, RefCell};

use mlua::{AnyUserData, Function, HookTriggers, Lua, MultiValue, Table, VmState};

use super::rewriting::Changes;
use super::{failure, note_failure, serve};
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::{Lock, Str, Value};

const PRELUDE: &str = include_str!("../../../assets/languages/prelude.lua");

/// A list, dictionary, blob or function of the editor's, as Lua holds it.
struct Handle(Value);

impl mlua::UserData for Handle {
    fn add_methods<M: mlua::UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("is_locked", |_, handle, ()| Ok(handle.0.lock() != Lock::default()));
        methods.add_method("is_scope", |_, handle, ()| {
            Ok(matches!(&handle.0, Value::Dict(dict) if dict.is_scope()))
        });
    }
}

#[derive(Clone)]
struct Interpreter {
    lua: Lua,
    /// What the prelude gave: its entry points, `wrap` and `unwrap`. `host` is set for each entry.
    glue: Table,
}

thread_local! {
    static INTERPRETER: OnceCell<mlua::Result<Interpreter>> = const { OnceCell::new() };
}

impl Interpreter {
    fn start() -> mlua::Result<Interpreter> {
        // SAFETY: a module in C can do anything, as `libcall()` can. Loading one is the user's choice.
        let lua = unsafe { Lua::unsafe_new() };
        let stop = |_: &Lua, _: &mlua::debug::Debug| {
            if interrupt::is_set() { Err(mlua::Error::runtime("Interrupted")) } else { Ok(VmState::Continue) }
        };
        lua.set_global_hook(HookTriggers::new().every_nth_instruction(100_000), stop)?;
        Ok(Interpreter { glue: lua.load(PRELUDE).set_name("=vim").call(std::env::consts::ARCH)?, lua })
    }

    fn to_lua(&self, value: Value) -> mlua::Result<mlua::Value> {
        let kind = match &value {
            Value::Number(number) => return Ok(mlua::Value::Integer(*number)),
            Value::Float(float) => return Ok(mlua::Value::Number(*float)),
            Value::Bool(flag) => return Ok(mlua::Value::Boolean(*flag)),
            Value::Str(text) => return self.lua.create_string(text.bytes()).map(mlua::Value::String),
            Value::List(_) => "list",
            Value::Dict(_) => "dict",
            Value::Blob(_) => "blob",
            Value::Func(_) => "funcref",
            _ => return Ok(mlua::Value::Nil),
        };
        self.glue.get::<Function>("wrap")?.call((kind, Handle(value)))
    }

    /// The prelude has turned its proxies and functions into handles already.
    fn to_editor(value: mlua::Value) -> mlua::Result<Value> {
        Ok(match value {
            mlua::Value::Boolean(flag) => Value::Bool(flag),
            mlua::Value::Integer(number) => Value::Number(number),
            mlua::Value::Number(float) if float.fract() == 0.0 && float.abs() < 1e15 => {
                Value::Number(float as i64)
            }
            mlua::Value::Number(float) => Value::Float(float),
            // A string of the editor's has a newline where a file has a NUL.
            mlua::Value::String(text) => Str::from(text.as_bytes().replace("\0", "\n")).into(),
            mlua::Value::UserData(data) => AnyUserData::borrow::<Handle>(&data)?.0.clone(),
            _ => Value::Null,
        })
    }

    /// Gives Lua the editor for the length of one call. Calls nest, each with a `host` of its own.
    fn call(&self, ed: &mut Editor, entry: &str, arguments: Vec<Value>) -> mlua::Result<Result<Value>> {
        let (shared, outer) = (RefCell::new((ed, None)), self.glue.get::<mlua::Value>("host")?);
        let changes = RefCell::new(Changes::default());
        let host = |_: &Lua, values: MultiValue| {
            let (ed, unwinding) = &mut *shared.try_borrow_mut().map_err(mlua::Error::external)?;
            let mut values =
                values.into_iter().map(Interpreter::to_editor).collect::<mlua::Result<Vec<_>>>()?;
            let function = if values.is_empty() { Value::Null } else { values.remove(0) };
            let flushed = changes.borrow_mut().flush(ed);
            match flushed
                .and_then(|()| serve(ed, &function, values))
                .map_err(|error| note_failure(ed, error, unwinding))
            {
                Ok(value) => Ok((true, self.to_lua(value)?)),
                Err(_) => Ok((false, mlua::Value::Nil)),
            }
        };
        // `:luado` stops when its code leaves the buffer, or deletes the lines that are to come.
        let each = |lua: &Lua, (change, first, last): (Function, usize, usize)| {
            let editor = || shared.try_borrow_mut().map_err(mlua::Error::external);
            let buffer = editor()?.0.buffer().id;
            for number in first..=last {
                if number > editor()?.0.last_line() {
                    break;
                }
                let line = lua.create_string(editor()?.0.text().line(number))?;
                let new = lua.coerce_string(change.call((line, number))?)?;
                let (ed, unwinding) = &mut *editor()?;
                if ed.buffer().id != buffer || number > ed.last_line() {
                    break;
                }
                let outcome = match new {
                    Some(new) => changes.borrow_mut().add(ed, number, &new.as_bytes()),
                    None => Ok(()),
                };
                if let Err(error) = outcome.and_then(|()| interrupt::check()) {
                    *unwinding = Some(error);
                    break;
                }
            }
            Ok(())
        };
        let outcome = self.lua.scope(|scope| {
            if entry == "each" {
                self.glue.set("each", scope.create_function(each)?)?;
            }
            self.glue.set("host", scope.create_function(host)?)?;
            let arguments = arguments
                .into_iter()
                .map(|value| self.to_lua(value))
                .collect::<mlua::Result<MultiValue>>()?;
            self.glue.get::<Function>("enter")?.call::<(bool, mlua::Value)>((entry, arguments))
        });
        self.glue.set("host", outer)?;
        let (ed, unwinding) = shared.into_inner();
        let unwinding = unwinding.or(changes.into_inner().flush(ed).err());
        let (succeeded, value) = outcome?;
        let value = Interpreter::to_editor(value)?;
        Ok(if succeeded && unwinding.is_none() {
            Ok(value)
        } else {
            Err(failure(value.to_str().unwrap_or_default().to_string(), unwinding))
        })
    }
}

pub fn enter(ed: &mut Editor, entry: &str, arguments: Vec<Value>) -> Result<Value> {
    let interpreter = INTERPRETER.with(|cell| cell.get_or_init(Interpreter::start).clone());
    interpreter
        .and_then(|interpreter| interpreter.call(ed, entry, arguments))
        .unwrap_or_else(|error| interrupt::check().and(Err(err!(0, "lua: {error}"))))
}
