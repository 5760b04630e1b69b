//! Running script, and defining user commands and mappings.

use super::types::{Wire, field};
use super::{Subject, builtin, call_text, check_keys, declare, invalid};
use crate::action::definitions::mappings::spelled_keys;
use crate::action::definitions::mappings::{keys_in, letters_of, modes_named, table};
use crate::base::bytes::Scan;
use crate::base::bytes::cat;
use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::base::{error, key};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::engine::script::user_command::{CommandTable, Span};
use crate::engine::script::{Dict, Str, Value, dict};
use crate::script;
use crate::state::input::mappings::{MapKind, MapModes, Mapping, Remap};
use crate::state::{Context, Scoped};

pub const METHODS: Subject = declare! {
    nvim_command(command: Str) -> () = |ed, line| ed.run_line(&line), "Run an Ex command";
    nvim_command_output(command: Str) -> Str = |ed, line| execute(ed, line, true), "What an Ex command prints";
    nvim_exec(src: Str, output: bool) -> Str = execute, "Run lines of script";
    nvim_eval(expr: Str) -> Value = |ed, text| ed.evaluate(&text), "The value of an expression";
    nvim_call_function(func: Str, args: Vec<Value>) -> Value = |ed, name, args| script::call(ed, &name.into(), args), "Call a function";
    nvim_call_dict_function(dict: Value, func: Str, args: Vec<Value>) -> Value = call_in_dict, "Call a function of a dictionary";
    nvim__call_back(index: i64, args: Vec<Value>) -> Value = call_back, "For what the API has defined";
    nvim_exec_lua(code: Str, args: Vec<Value>) -> Value = run_lua, "Run Lua, which gets the arguments as ...";
    nvim_execute_lua(code: Str, args: Vec<Value>) -> Value = run_lua, "Like nvim_exec_lua()";
    nvim_create_user_command(name: Str, command: Value, opts: Dict) -> () =
        |ed, name, command, how| define(ed, "", &name, &command, &how), "Define a command";
    nvim_buf_create_user_command(buffer: BufferId, name: Str, command: Value, opts: Dict) -> () =
        |ed, id, name, command, how| ed.in_buffer(id, |ed| define(ed, "-buffer", &name, &command, &how)),
        "Define a command for a buffer";
    nvim_del_user_command(name: Str) -> () = |ed, name| undefine(&mut ed.script.commands.global, &name), "Delete a command";
    nvim_buf_del_user_command(buffer: BufferId, name: Str) -> () =
        |ed, id, name| undefine(ed.script.commands.local.entry(id).or_default(), &name), "Delete a command of a buffer";
    nvim_get_commands(opts: Dict) -> Dict = |ed, _| Ok(describe(&ed.script.commands.global)), "The user commands";
    nvim_buf_get_commands(buffer: BufferId, opts: Dict) -> Dict =
        |ed, id, _| Ok(ed.script.commands.local.get(&id).map(describe).unwrap_or_default()), "The commands of a buffer";
    nvim_set_keymap(mode: Str, lhs: Str, rhs: Str, opts: Dict) -> () =
        |ed, mode, lhs, rhs, how| map(ed, false, &mode, &lhs, rhs, &how), "Define a mapping";
    nvim_buf_set_keymap(buffer: BufferId, mode: Str, lhs: Str, rhs: Str, opts: Dict) -> () =
        |ed, id, mode, lhs, rhs, how| ed.in_buffer(id, |ed| map(ed, true, &mode, &lhs, rhs, &how)), "Define a mapping for a buffer";
    nvim_del_keymap(mode: Str, lhs: Str) -> () = |ed, mode, lhs| unmap(ed, false, &mode, &lhs), "Remove a mapping";
    nvim_buf_del_keymap(buffer: BufferId, mode: Str, lhs: Str) -> () =
        |ed, id, mode, lhs| ed.in_buffer(id, |ed| unmap(ed, true, &mode, &lhs)), "Remove a mapping of a buffer";
    nvim_get_keymap(mode: Str) -> Vec<Dict> = |ed, mode| mappings(ed, None, &mode), "The mappings of a mode";
    nvim_buf_get_keymap(buffer: BufferId, mode: Str) -> Vec<Dict> = |ed, id, mode| mappings(ed, Some(id), &mode), "A buffer's mappings";
};

fn execute(ed: &mut Editor, source: Str, gives_output: bool) -> Result<Str> {
    if !gives_output {
        return script::source::text(ed, b"nvim_exec()", &source).map(|()| Str::EMPTY);
    }
    ed.messages.captures.push(Vec::new());
    let result = ed.under(Context::SILENT, |ed| execute(ed, source, false));
    let output = ed.messages.captures.pop().unwrap_or_default();
    result.map(|_| output.strip_prefix(b"\n").unwrap_or(&output).into())
}

fn call_back(ed: &mut Editor, index: i64, arguments: Vec<Value>) -> Result<Value> {
    let function =
        ed.api.callbacks.get(index as usize).cloned().ok_or_else(|| invalid("No such callback"))?;
    script::call(ed, &Value::Func(function), arguments)
}

fn call_in_dict(ed: &mut Editor, owner: Value, name: Str, arguments: Vec<Value>) -> Result<Value> {
    let (owner, is_named) =
        if let Value::Str(text) = &owner { (ed.evaluate(text)?, true) } else { (owner, false) };
    let fields = Dict::read(&owner).ok_or_else(|| invalid("dict not found"))?;
    let function = if is_named {
        fields.get(&name).ok_or_else(|| invalid(format!("Not found: {name}")))?
    } else {
        name.into()
    };
    builtin(ed, "call", [function, arguments.into_value(), owner])
}

fn run_lua(ed: &mut Editor, code: Str, arguments: Vec<Value>) -> Result<Value> {
    builtin(
        ed,
        "luaeval",
        ["vim._execute(_A[1], _A[2])".into(), vec![code.into(), arguments.into_value()].into()],
    )
}

fn define(ed: &mut Editor, place: &str, name: &Str, command: &Value, how: &Dict) -> Result {
    check_keys(how, "addr bang bar complete count desc force keepscript nargs range register")?;
    if !name.first().is_some_and(u8::is_ascii_uppercase) || !name.iter().all(u8::is_ascii_alphanumeric) {
        return Err(invalid("'name' must begin with an uppercase letter, and hold only letters and digits"));
    }
    let (mut line, forces) = (place.to_owned(), field(ed, how, "force")?.unwrap_or(true));
    for (key, value) in how.entries().into_iter().filter(|it| it.0 != "desc" && it.0 != "force") {
        let is_flag = matches!(key.bytes(), b"bang" | b"bar" | b"keepscript" | b"register");
        line += &match value {
            Value::Func(function) => format!(" -{key}=customlist,{}", ed.script.keep(&function)),
            value if is_flag || matches!(value, Value::Bool(_)) => {
                if value.is_truthy() {
                    format!(" -{key}")
                } else {
                    String::new()
                }
            }
            value => format!(" -{key}={}", value.to_str()?),
        };
    }
    let details = "#{args: <q-args>, fargs: [<f-args>], bang: <q-bang> == '!' ? v:true : v:false, line1: <line1>, \
        line2: <line2>, range: <range>, count: <count>, reg: <q-reg>, mods: <q-mods>}";
    let body = if let Value::Str(text) = command {
        text.clone()
    } else {
        format!("call {}", call_text(ed, command, details)?).into()
    };
    ed.call_command(
        "command",
        Args { bang: forces, ..Args::text(cat![line, " ", name, " ", body].skip_white()) },
    )
}

fn undefine(commands: &mut CommandTable, name: &Str) -> Result {
    commands.remove(name).map(drop).ok_or_else(|| invalid(format!("No such user-defined command: {name}")))
}

fn describe(commands: &CommandTable) -> Dict {
    let text_or_nil = |text: &[u8]| if text.is_empty() { Value::Null } else { text.into() };
    let described = commands.values().map(|it| {
        let (range, count) = match it.span {
            Span::None => (String::new(), String::new()),
            Span::CurrentLine => (".".into(), String::new()),
            Span::WholeFile => ("%".into(), String::new()),
            Span::Prefix(count) => (count.to_string(), String::new()),
            Span::Count(count) => (count.to_string(), count.to_string()),
        };
        let mut complete = it.complete.splitn(2, |byte| *byte == b',');
        let entry = dict! {
            "name" => it.name.clone(), "definition" => it.replacement.clone(), "script_id" => it.origin.script,
            "bang" => Value::Bool(it.bang), "bar" => Value::Bool(it.bar), "register" => Value::Bool(it.register),
            "keepscript" => Value::Bool(it.keep_script), "nargs" => &[it.nargs][..], "addr" => text_or_nil(it.address.as_bytes()),
            "complete" => text_or_nil(complete.next().unwrap_or_default()), "complete_arg" => text_or_nil(complete.next().unwrap_or_default()),
            "range" => text_or_nil(range.as_bytes()), "count" => text_or_nil(count.as_bytes()),
        };
        (it.name.clone(), entry)
    });
    described.collect()
}

fn modes(letter: &Str) -> Result<MapModes> {
    let is_known = letter.len() < 2 && letter.iter().all(|letter| b" !novxsilct".contains(letter));
    is_known
        .then(|| modes_named(letter))
        .ok_or_else(|| invalid(format!("Invalid mode shortname: \"{letter}\"")))
}

fn map(ed: &mut Editor, is_local: bool, mode: &Str, lhs: &Str, rhs: Str, how: &Dict) -> Result {
    check_keys(how, "noremap nowait silent script expr unique callback desc")?;
    let (modes, keys, expr) = (modes(mode)?, keys_in(ed, lhs), how.flag("expr")?);
    let source: Str = match how.get("callback").map(|callback| call_text(ed, &callback, "")).transpose()? {
        Some(call) if expr => call.into(),
        Some(call) => format!("<Cmd>call {call}<CR>").into(),
        None => rhs,
    };
    if keys.is_empty() {
        return Err(invalid("Invalid (empty) LHS"));
    }
    let spelled = spelled_keys(ed, lhs, false);
    let clashes = |old: &std::rc::Rc<Mapping>| old.is_for(&spelled) && old.modes.intersects(modes);
    if how.flag("unique")? && table(ed, is_local).of(MapKind::Mapping).iter().any(clashes) {
        error::bail!(227, "Mapping already exists for {lhs}");
    }
    let remap = [("script", Remap::Script), ("noremap", Remap::None)]
        .into_iter()
        .find(|it| how.flag(it.0).unwrap_or(false));
    let mapping = Mapping {
        modes,
        spelled,
        lhs: keys,
        rhs: if source.eq_ignore_ascii_case(b"<nop>") { Vec::new() } else { keys_in(ed, &source) },
        source: source.to_vec(),
        remap: remap.map_or(Remap::All, |it| it.1),
        expr,
        silent: how.flag("silent")?,
        nowait: how.flag("nowait")?,
        origin: Default::default(),
    };
    table(ed, is_local).add(MapKind::Mapping, mapping);
    Ok(())
}

fn unmap(ed: &mut Editor, is_local: bool, mode: &Str, lhs: &Str) -> Result {
    let (modes, keys) = (modes(mode)?, spelled_keys(ed, lhs, false));
    let found = table(ed, is_local).remove(MapKind::Mapping, modes, |old| old.is_for(&keys));
    found.then_some(()).ok_or_else(|| error::err!(31, "No such mapping"))
}

fn mappings(ed: &mut Editor, buffer: Option<BufferId>, mode: &Str) -> Result<Vec<Dict>> {
    let (all, modes) = (buffer.map_or(&ed.mappings, |id| &ed.buffers[id].mappings), modes(mode)?);
    let described = all.of(MapKind::Mapping).iter().rev().filter(|it| it.modes.intersects(modes)).map(|it| {
        dict! {
            "lhs" => key::to_notation(&it.spelled, ""), "rhs" => it.source.clone(), "mode" => letters_of(it.modes),
            "noremap" => i64::from(it.remap != Remap::All), "script" => i64::from(it.remap == Remap::Script),
            "expr" => i64::from(it.expr), "silent" => i64::from(it.silent), "nowait" => i64::from(it.nowait),
            "buffer" => buffer.map_or(0, |id| id.0), "sid" => it.origin.script, "lnum" => it.origin.line,
        }
    });
    Ok(described.collect())
}
