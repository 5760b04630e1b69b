//! Saving and restoring a part of the editor's state, and what is known of other processes.

use super::types::{Wire, field};
use super::{Subject, builtin, check_keys, declare, invalid};
use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict, list};
use crate::os::path;
use crate::os::programs::process_table::{self, Process};
use crate::script;
use crate::state::navigation::marks::Place;
use crate::state::opt;

pub const METHODS: Subject = declare! {
    nvim_get_context(opts: Dict) -> Dict = save, "The registers, jumps, buffers, global variables and functions";
    nvim_load_context(dict: Dict) -> Value = restore, "Bring back what nvim_get_context() gave";
    nvim_get_proc(pid: i64) -> Value = describe_process, "The name and the parent of a process";
    nvim_get_proc_children(pid: i64) -> Vec<i64> =
        |_, pid| Ok(processes(pid)?.iter().filter(|it| it.parent == pid).map(|it| it.id).collect()), "The children of a process";
};

type Save = fn(&mut Editor) -> Result<Vec<Value>>;
type Restore = fn(&mut Editor, &[Value]) -> Result;

/// Each part is a list of entries, and each entry a list.
const PARTS: [(&str, Save, Restore); 5] = [
    ("regs", registers, |ed, entry| {
        builtin(ed, "call", ["setreg".into(), entry.to_vec().into_value()]).map(drop)
    }),
    ("jumps", jumps, add_jump),
    ("bufs", buffers, add_buffer),
    ("gvars", variables, set_variable),
    ("funcs", functions, define),
];

fn save(ed: &mut Editor, options: Dict) -> Result<Dict> {
    check_keys(&options, "types")?;
    let types = field::<Vec<Str>>(ed, &options, "types")?.unwrap_or_default();
    if let Some(unknown) = types.iter().find(|name| !PARTS.iter().any(|part| *name == part.0)) {
        return Err(invalid(format!("unexpected type: {unknown}")));
    }
    let is_wanted = |name: &str| types.is_empty() || types.iter().any(|wanted| wanted == name);
    let part = |(name, save, _): (&'static str, Save, Restore)| {
        Ok((name, if is_wanted(name) { save(ed)? } else { Vec::new() }.into_value()))
    };
    PARTS.into_iter().map(part).collect()
}

fn restore(ed: &mut Editor, context: Dict) -> Result<Value> {
    for (name, _, restore) in PARTS {
        for entry in field::<Vec<Vec<Value>>>(ed, &context, name)?.unwrap_or_default() {
            restore(ed, &entry)?;
        }
    }
    Ok(Value::Null)
}

fn malformed() -> Result {
    Err(invalid("malformed context dictionary"))
}

fn registers(ed: &mut Editor) -> Result<Vec<Value>> {
    let mut saved = Vec::new();
    for name in ('0'..='9').chain('a'..='z').chain(['-']).map(String::from) {
        let info = builtin(ed, "getreginfo", [name.as_str().into()])?;
        if !info.as_dict()?.is_empty() {
            saved.push(list![name, info].into());
        }
    }
    Ok(saved)
}

fn jumps(ed: &mut Editor) -> Result<Vec<Value>> {
    let entry = |place: &Place| {
        let name = &ed.buffers.get(place.buffer)?.name;
        Some(list![path::full(name), place.pos.line, place.pos.col].into())
    };
    Ok(ed.window().jumps.places.iter().filter_map(entry).collect())
}

fn add_jump(ed: &mut Editor, entry: &[Value]) -> Result {
    let [name @ Value::Str(_), Value::Number(line @ 1..), Value::Number(col @ 0..)] = entry else {
        return malformed();
    };
    let buffer = BufferId(builtin(ed, "bufadd", [name.clone()])?.to_number()? as usize);
    let place = Place { buffer, pos: Pos::new(*line as usize, *col as usize) };
    let jumps = &mut ed.window_mut().jumps;
    jumps.places.retain(|old| *old != place);
    jumps.places.push(place);
    jumps.index = jumps.places.len();
    Ok(())
}

fn buffers(ed: &mut Editor) -> Result<Vec<Value>> {
    let listed =
        ed.buffers.iter().filter(|buffer| buffer.options.get(opt::BUFLISTED) && !buffer.name.is_empty());
    Ok(listed.map(|buffer| list![path::full(&buffer.name)].into()).collect())
}

fn add_buffer(ed: &mut Editor, entry: &[Value]) -> Result {
    let [name @ Value::Str(_)] = entry else { return malformed() };
    let number = builtin(ed, "bufadd", [name.clone()])?;
    builtin(ed, "setbufvar", [number, "&buflisted".into(), 1i64.into()]).map(drop)
}

fn variables(ed: &mut Editor) -> Result<Vec<Value>> {
    let is_data = |value: &Value| !matches!(value, Value::Func(_) | Value::Job(_) | Value::Channel(_));
    let all = ed.script.globals.entries().into_iter().filter(|entry| is_data(&entry.1));
    all.map(|(name, value)| builtin(ed, "deepcopy", [list![name, value].into()])).collect()
}

fn set_variable(ed: &mut Editor, entry: &[Value]) -> Result {
    let [name @ Value::Str(_), value] = entry else { return malformed() };
    super::call_from_script(ed, "nvim_set_var", &[name.clone(), value.clone()]).map(drop)
}

/// The lines of each global function of legacy script, as it is listed, without their numbers.
fn functions(ed: &mut Editor) -> Result<Vec<Value>> {
    let listing = |ed: &mut Editor, command: String| {
        builtin(ed, "execute", [command.into()])?.to_str().map(|it| it.to_string())
    };
    let heads = listing(ed, "0verbose function".into())?;
    let names = heads.lines().filter_map(|head| Some(head.strip_prefix("function ")?.split_once('(')?.0));
    let source = |name: &str| {
        let listed = listing(ed, format!("0verbose function {name}"))?;
        let lines = listed
            .trim_start()
            .lines()
            .map(|line| line.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start());
        Ok(lines.collect())
    };
    names
        .filter(|name| name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('#'))
        .map(source)
        .collect()
}

fn define(ed: &mut Editor, entry: &[Value]) -> Result {
    let lines =
        entry.iter().map(|line| Ok(line.to_str()?.to_vec())).collect::<Result<Vec<_>>>()?.join(&b'\n');
    let Some(rest) = lines.strip_prefix(b"function ") else { return malformed() };
    script::source::text(ed, b"nvim_load_context()", &[b"function! ", rest].concat())
}

/// All of them, if `pid` can be that of one.
fn processes(pid: i64) -> Result<Vec<Process>> {
    if !(1..=i64::from(i32::MAX)).contains(&pid) {
        return Err(invalid(format!("Invalid pid: {pid}")));
    }
    process_table::all().ok_or_else(|| invalid("The processes cannot be listed on this system"))
}

fn describe_process(_: &mut Editor, pid: i64) -> Result<Value> {
    let found = processes(pid)?.into_iter().find(|process| process.id == pid);
    Ok(found.map_or(Value::Null, |it| dict! { "name" => it.name, "pid" => pid, "ppid" => it.parent }.into()))
}
