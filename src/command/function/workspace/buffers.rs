//! Buffers and the argument list.

use std::time::UNIX_EPOCH;

use super::windows::window_in_tab;
use crate::action::display::signs;
use crate::action::workspace::buffers::{self, editing};
use crate::base::error::{Result, err};
use crate::base::id::BufferId;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::changes::anchored::signs::Choice;
use crate::engine::script::{Value, dict};
use crate::os::path;
use crate::script::buffer_variables;
use crate::state::Buffer;
use crate::state::workspace::Argument;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("bufadd(string): number", add, "The number of a file's buffer, which is made if need be"),
    Builtin::new("bufexists(buffer): flag", |ed, args| is(ed, args, |_| true), "Whether a buffer exists"),
    Builtin::new(
        "buffer_exists(buffer): flag",
        |ed, args| is(ed, args, |_| true),
        "An old name of bufexists()",
    ),
    Builtin::new(
        "buflisted(buffer): flag",
        |ed, args| is(ed, args, Buffer::is_listed),
        "Whether a buffer is listed",
    ),
    Builtin::new(
        "bufloaded(buffer): flag",
        |ed, args| is(ed, args, |buffer| buffer.loaded),
        "Whether a buffer is loaded",
    ),
    Builtin::new("bufload(buffer): void", load, "Load a buffer without showing it"),
    Builtin::new("bufname(?buffer): string", name, "The name of a buffer"),
    Builtin::new("buffer_name(?buffer): string", name, "An old name of bufname()"),
    Builtin::new("bufnr(?buffer, ?bool): number", number, "The number of a buffer"),
    Builtin::new("buffer_number(?buffer): number", number, "An old name of bufnr()"),
    Builtin::new("last_buffer_nr(): number", |ed, _| Ok(last(ed).0.into()), "The highest buffer number"),
    Builtin::new(
        "bufwinid(buffer): number",
        |ed, args| first_window(ed, args, false),
        "The id of the first window on a buffer",
    ),
    Builtin::new(
        "bufwinnr(buffer): number",
        |ed, args| first_window(ed, args, true),
        "The number of the first window on a buffer",
    ),
    Builtin::new("getbufinfo(?string|number|dict): list<dict<any>>", info, "What is known of buffers"),
    Builtin::new("argc(?number): number", argument_count, "The length of the argument list"),
    Builtin::new(
        "argidx(): number",
        |ed, _| Ok(ed.window().argument.into()),
        "The index of the current argument",
    ),
    Builtin::new(
        "arglistid(?number, ?number): number",
        argument_list_id,
        "The id of a window's argument list",
    ),
    Builtin::new("argv(?number, ?number): any", arguments, "One argument, or all"),
];

fn last(ed: &Editor) -> BufferId {
    ed.buffers.iter().next_back().map(|buffer| buffer.id).unwrap_or_default()
}

/// The buffer that a number or a pattern names.
pub fn find(ed: &Editor, value: &Value) -> Result<Option<BufferId>> {
    let id = match value {
        Value::Number(0) => ed.window().alternate,
        Value::Number(number) => usize::try_from(*number).ok().map(BufferId),
        _ if value.to_str()? == "$" => Some(last(ed)),
        _ if value.to_str()? == "%" => Some(ed.window().buffer),
        _ => ed.buffer_named(&value.to_str()?).or(buffers::matching(ed, &value.to_str()?, true).ok()),
    };
    Ok(id.filter(|id| ed.buffers.get(*id).is_some()))
}

pub fn required(ed: &Editor, value: &Value) -> Result<BufferId> {
    find(ed, value)?.ok_or_else(|| err!(158, "Invalid buffer name: {}", value.to_str().unwrap_or_default()))
}

/// These take a whole name, not a pattern.
fn is(ed: &mut Editor, args: Arguments, test: fn(&Buffer) -> bool) -> Result<Value> {
    let id = match &args[0] {
        Value::Str(name) => ed.buffer_named(name).or(ed
            .buffers
            .iter()
            .find(|buffer| *name == buffer.name && !name.is_empty())
            .map(|buffer| buffer.id)),
        number => find(ed, &number.to_number()?.into())?,
    };
    Ok(i64::from(id.is_some_and(|id| test(&ed.buffers[id]))).into())
}

fn add(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(buffers::for_file(ed, &args.string(0)?, false)?.0.into())
}

fn load(ed: &mut Editor, args: Arguments) -> Result<Value> {
    editing::load(ed, required(ed, &args[0])?).map(|()| Value::default())
}

fn given(ed: &Editor, args: Arguments) -> Result<Option<BufferId>> {
    args.first().map_or(Ok(Some(ed.window().buffer)), |value| find(ed, value))
}

fn name(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(given(ed, args)?.map(|id| ed.buffers[id].name.clone()).unwrap_or_default().into())
}

fn number(ed: &mut Editor, args: Arguments) -> Result<Value> {
    match given(ed, args)? {
        Some(id) => Ok(id.0.into()),
        None if args.flag(1)? => add(ed, args),
        None => Ok(Value::Number(-1)),
    }
}

fn first_window(ed: &mut Editor, args: Arguments, by_number: bool) -> Result<Value> {
    let id = given(ed, args)?;
    let found = ed
        .numbered_windows(ed.tab_index)
        .into_iter()
        .zip(1usize..)
        .find(|(window, _)| Some(ed.windows[*window].buffer) == id);
    Ok(found.map_or(Value::Number(-1), |(window, number)| if by_number { number } else { window.0 }.into()))
}

fn info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (filter, only) = match args.first() {
        None | Some(Value::Dict(_)) => (args.dict(0)?, None),
        Some(value) => (Default::default(), Some(find(ed, value)?)),
    };
    let (listed, loaded, modified) =
        (filter.flag("buflisted")?, filter.flag("bufloaded")?, filter.flag("bufmodified")?);
    let wanted = |buffer: &&Buffer| {
        only.is_none_or(|id| id == Some(buffer.id))
            && (!listed || buffer.is_listed())
            && (!loaded || buffer.loaded)
            && (!modified || buffer.is_modified())
    };
    let describe = |buffer: &Buffer| {
        let windows: Vec<usize> = ed.windows_on(buffer.id).map(|window| window.0).collect();
        let visit = buffer.visit_by(ed.current).map_or(1, |visit| visit.cursor.line);
        let info = dict! { "bufnr" => buffer.id.0, "name" => buffer.file.path.clone(),
        "lnum" => if buffer.id == ed.window().buffer { ed.cursor().line } else { visit },
        "linecount" => if buffer.loaded { buffer.text().line_count() } else { 1 },
        "loaded" => i64::from(buffer.loaded),
        "listed" => i64::from(buffer.is_listed()),
        "changed" => i64::from(buffer.has_unsaved_changes()),
        "changedtick" => buffer.changedtick,
        "hidden" => i64::from(buffer.loaded && ed.windows.iter().all(|window| window.buffer != buffer.id)),
        "lastused" => buffer.last_used.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs()),
        "variables" => buffer_variables(buffer),
        "windows" => windows.into_iter().collect::<Value>(),
        "popups" => ed.popups().map(|(float, _)| float.window).filter(|id| ed.windows[*id].buffer == buffer.id).map(|id| id.0).collect::<Value>(), };
        if !buffer.signs.is_empty() {
            info.insert(
                "signs",
                buffer
                    .signs
                    .chosen(&Choice::all())
                    .into_iter()
                    .map(|sign| signs::describe(ed, sign))
                    .collect::<Value>(),
            );
        }
        info
    };
    Ok(ed.buffers.iter().filter(wanted).map(describe).collect())
}

/// The list of the window at `index`: -1 stands for the global one.
fn argument_list<'a>(ed: &'a Editor, args: Arguments, index: usize) -> Result<Option<&'a [Argument]>> {
    let list = match args.number(index)? {
        -1 => Some(0),
        number => super::windows::by_number_or_id(ed, number).map(|window| ed.windows[window].argument_list),
    };
    Ok(list.map(|list| ed.workspace.argument_lists.get(list).map_or(&[][..], Vec::as_slice)))
}

fn argument_count(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(argument_list(ed, args, 0)?.map_or(Value::Number(-1), |list| list.len().into()))
}

fn argument_list_id(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(window_in_tab(ed, args.number(0)?, args.number(1)?)
        .map_or(Value::Number(-1), |window| ed.windows[window].argument_list.into()))
}

fn arguments(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let list = argument_list(ed, args, 1)?.unwrap_or_default();
    let name = |argument: &Argument| {
        ed.buffers
            .get(argument.buffer)
            .map_or_else(|| path::shorten(&argument.name), |buffer| buffer.name.clone())
    };
    Ok(match args.number_or(0, -1)? {
        -1 => list.iter().map(name).collect(),
        index => list.get(index as usize).map(name).unwrap_or_default().into(),
    })
}
