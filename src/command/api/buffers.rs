//! Buffers: their text, names and marks, and who is told of their changes.

use std::borrow::Cow;

use super::types::{Lines, Unchecked, field};
use super::{SCRIPT, Subject, builtin, check_keys, declare, invalid};
use crate::action::workspace::buffers::closing::Disposal;
use crate::action::workspace::buffers::{self, editing};
use crate::action::workspace::windows::deleting;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::{LineRange, Pos};
use crate::editor::Editor;
use crate::editor::channels::peers::{NOTIFICATION, Watcher};
use crate::engine::changes::change::{Change, LINE_BREAK, Lean, Replacement, Replacements};
use crate::engine::formats::msgpack::Writer;
use crate::engine::script::{Dict, Funcref, Str, Value, list};
use crate::engine::text::Text;
use crate::script;
use crate::state::display::listeners::LineChange;
use crate::state::opt;

pub const METHODS: Subject = declare! {
    nvim_list_bufs() -> Vec<BufferId> = |ed| Ok(ed.buffers.iter().map(|buffer| buffer.id).collect()), "All buffers";
    nvim_get_current_buf() -> BufferId = |ed| Ok(ed.window().buffer), "The current buffer";
    nvim_set_current_buf(buffer: BufferId) -> () = |ed, id| editing::switch(ed, id, &Default::default()), "Go to a buffer";
    nvim_create_buf(listed: bool, scratch: bool) -> BufferId = create, "Make an empty buffer";
    nvim_buf_delete(buffer: BufferId, opts: Dict) -> () = delete, "Wipe out or unload a buffer";
    nvim_buf_is_valid(buffer: Unchecked<BufferId>) -> bool = |ed, id| Ok(id.0.resolve(ed).is_ok()), "Whether a buffer exists";
    nvim_buf_is_loaded(buffer: Unchecked<BufferId>) -> bool =
        |ed, id| Ok(id.0.resolve(ed).is_ok_and(|id| ed.buffers[id].loaded)), "Whether a buffer is loaded";
    nvim_buf_get_number(buffer: BufferId) -> i64 = |_, id| Ok(id.0 as i64), "A buffer's number";
    nvim_buf_get_name(buffer: BufferId) -> Str = |ed, id| Ok(ed.buffers[id].file.path.clone().into()), "A buffer's full name";
    nvim_buf_set_name(buffer: BufferId, name: Str) -> () =
        |ed, id, name| ed.in_buffer(id, |ed| buffers::rename(ed, &name)), "Rename a buffer";
    nvim_buf_get_changedtick(buffer: BufferId) -> i64 = |ed, id| Ok(ed.buffers[id].changedtick as i64), "b:changedtick";
    nvim_buf_line_count(buffer: BufferId) -> i64 = |ed, id| Ok(line_count(ed, id) as i64), "How many lines a buffer has";
    nvim_buf_get_offset(buffer: BufferId, index: i64) -> i64 = offset, "The bytes before a line";
    nvim_buf_get_lines(buffer: BufferId, start: i64, end: i64, strict_indexing: bool) -> Vec<Str> = get_lines, "Some lines";
    nvim_buf_set_lines(buffer: BufferId, start: i64, end: i64, strict_indexing: bool, replacement: Lines) -> () =
        set_lines, "Replace some lines";
    nvim_buf_get_text(buffer: BufferId, start_row: i64, start_col: i64, end_row: i64, end_col: i64, opts: Dict) -> Vec<Str> =
        |ed, id, row, col, end_row, end_col, _| get_text(ed, id, [row, col], [end_row, end_col]), "The text between two places";
    nvim_buf_set_text(buffer: BufferId, start_row: i64, start_col: i64, end_row: i64, end_col: i64, replacement: Vec<Str>) -> () =
        |ed, id, row, col, end_row, end_col, lines| set_text(ed, id, [row, col], [end_row, end_col], &lines),
        "Replace the text between two places";
    nvim_get_current_line() -> Str = |ed| Ok(outgoing(ed, ed.line())), "The cursor's line";
    nvim_set_current_line(line: Str) -> () = |ed, line| replace_current(ed, vec![line]), "Replace the cursor's line";
    nvim_del_current_line() -> () = |ed| replace_current(ed, Vec::new()), "Delete the cursor's line";
    nvim_buf_get_mark(buffer: BufferId, name: Str) -> [i64; 2] = get_mark, "Where a mark is in a buffer";
    nvim_buf_set_mark(buffer: BufferId, name: Str, line: i64, col: i64, opts: Dict) -> bool = set_mark, "Set a mark";
    nvim_buf_del_mark(buffer: BufferId, name: Str) -> bool = delete_mark, "Delete a mark of a buffer";
    nvim_get_mark(name: Str, opts: Dict) -> Vec<Value> = file_mark, "Where a mark with a capital or a digit is";
    nvim_del_mark(name: Str) -> bool =
        |ed, name| file_mark_name(&name).map(|name| _ = ed.file_marks.remove(&name)).map(|()| true), "Delete such a mark";
    nvim_buf_call(buffer: BufferId, fun: Funcref) -> Value =
        |ed, id, function| ed.in_buffer(id, |ed| script::call(ed, &Value::Func(function), Vec::new())),
        "Call a function with a buffer current";
    nvim_buf_attach(buffer: BufferId, send_buffer: bool, opts: Dict) -> bool = attach, "Be told of a buffer's changes";
    nvim_buf_detach(buffer: BufferId) -> bool = detach, "Be told of a buffer's changes no more";
};

fn create(ed: &mut Editor, listed: bool, scratch: bool) -> Result<BufferId> {
    let id = buffers::create(ed, b"", listed)?;
    buffers::check_exists(ed, id)?;
    ed.prepare_buffer(id);
    let buffer = &mut ed.buffers[id];
    buffer.loaded = true;
    if scratch {
        buffer.options.set(opt::BUFTYPE, "nofile");
        buffer.options.set(opt::BUFHIDDEN, "hide");
        buffer.options.set(opt::SWAPFILE, false);
        buffer.options.set(opt::MODELINE, false);
    }
    Ok(id)
}

fn delete(ed: &mut Editor, id: BufferId, options: Dict) -> Result {
    check_keys(&options, "force unload")?;
    let disposal = if options.flag("unload")? { Disposal::Unload } else { Disposal::Wipe };
    deleting::delete(ed, id, disposal, options.flag("force")?).map(drop)
}

fn line_count(ed: &Editor, id: BufferId) -> usize {
    if ed.buffers[id].loaded { ed.buffers[id].text().line_count() } else { 0 }
}

/// Counted from 0, or from -1 for the place after the last line.
fn line_index(count: usize, index: i64, strict: bool) -> Result<usize> {
    let at = if index < 0 { count as i64 + 1 + index } else { index };
    if strict && !(0..=count as i64).contains(&at) {
        return Err(invalid("Index out of bounds"));
    }
    Ok(at.clamp(0, count as i64) as usize)
}

fn offset(ed: &mut Editor, id: BufferId, index: i64) -> Result<i64> {
    let (text, count) = (ed.buffers[id].text(), line_index(line_count(ed, id), index.max(0), true)?);
    Ok(text.lines(LineRange::new(1, count)).map(|line| line.len() as i64 + 1).sum())
}

fn outgoing(ed: &Editor, line: &[u8]) -> Str {
    if ed.channels.service.caller != SCRIPT && line.contains(&b'\n') {
        line.replace("\n", "\0").into()
    } else {
        line.into()
    }
}

fn incoming<'a>(ed: &Editor, line: &'a [u8]) -> Result<Cow<'a, [u8]>> {
    match memchr::memchr2(b'\n', 0, line) {
        None => Ok(line.into()),
        _ if ed.channels.service.caller != SCRIPT && line.contains(&b'\n') => {
            Err(invalid("String cannot contain newlines"))
        }
        _ => Ok(line.replace("\0", "\n").into()),
    }
}

fn get_lines(ed: &mut Editor, id: BufferId, start: i64, end: i64, strict: bool) -> Result<Vec<Str>> {
    let count = line_count(ed, id);
    let lines = LineRange::new(
        line_index(count, start, strict && count > 0)? + 1,
        line_index(count, end, strict && count > 0)?,
    );
    Ok(ed.buffers[id].text().lines(lines).map(|line| outgoing(ed, line)).collect())
}

fn prepare_change(ed: &mut Editor, id: BufferId) -> Result {
    editing::load(ed, id)?;
    buffers::check_exists(ed, id)?;
    if !ed.buffers[id].options.get(opt::MODIFIABLE) {
        bail!(0, "Buffer is not 'modifiable'");
    }
    Ok(())
}

/// The cursor stays with its text.
fn replace(ed: &mut Editor, id: BufferId, start: usize, end: usize, text: Text) -> Result {
    let (added, cursor) = (text.line_count(), ed.cursor());
    ed.replace_lines_in(id, start + 1, end - start, text)?;
    if ed.window().buffer == id && cursor.line > end {
        ed.window_mut().cursor.line = (cursor.line + added - (end - start)).max(1);
    }
    ed.clamp_cursor();
    Ok(())
}

fn set_lines(ed: &mut Editor, id: BufferId, start: i64, end: i64, strict: bool, lines: Lines) -> Result {
    prepare_change(ed, id)?;
    let (start, end) =
        (line_index(line_count(ed, id), start, strict)?, line_index(line_count(ed, id), end, strict)?);
    if start > end {
        return Err(invalid("Argument \"start\" is higher than \"end\""));
    }
    let mut text = Text::default();
    match lines {
        Lines::Listed(lines) => {
            lines.iter().try_for_each(|line| incoming(ed, line).map(|line| text.push(&line)))?
        }
        Lines::Joined(blob) => {
            let bytes = blob.bytes();
            let has_nul = memchr::memchr(0, &bytes).is_some();
            for line in bytes.lines_with_terminator().map(|line| line.strip_suffix(b"\n").unwrap_or(line)) {
                text.push(&if has_nul { incoming(ed, line)? } else { line.into() });
            }
        }
    }
    replace(ed, id, start, end, text)
}

fn replace_current(ed: &mut Editor, lines: Vec<Str>) -> Result {
    let line = ed.cursor().line as i64;
    set_lines(ed, ed.window().buffer, line - 1, line, true, Lines::Listed(lines))
}

fn place(text: &Text, [row, col]: [i64; 2], strict: bool) -> Result<Pos> {
    let line = line_index(text.line_count() - 1, row, true)? + 1;
    let col =
        line_index(text.line(line).len(), col, strict).map_err(|_| invalid("col value outside range"))?;
    Ok(Pos::new(line, col))
}

fn span(ed: &Editor, id: BufferId, start: [i64; 2], end: [i64; 2], strict: bool) -> Result<(Pos, Pos)> {
    let text = ed.buffers[id].text();
    Some((place(text, start, strict)?, place(text, end, strict)?))
        .filter(|(start, end)| start <= end)
        .ok_or_else(|| invalid("start is higher than end"))
}

fn get_text(ed: &mut Editor, id: BufferId, start: [i64; 2], end: [i64; 2]) -> Result<Vec<Str>> {
    let (start, end) = span(ed, id, start, end, false)?;
    let part = |line| {
        let text = ed.buffers[id].text().line(line);
        let text = if line == end.line { text.upto(end.col) } else { text };
        outgoing(ed, if line == start.line { text.after(start.col) } else { text })
    };
    Ok((start.line..=end.line).map(part).collect())
}

fn set_text(ed: &mut Editor, id: BufferId, start: [i64; 2], end: [i64; 2], lines: &[Str]) -> Result {
    prepare_change(ed, id)?;
    let (start, end) = span(ed, id, start, end, true)?;
    let lines = lines.iter().map(|line| incoming(ed, line).map(Vec::from)).collect::<Result<Vec<_>>>()?;
    let (with, cursor) = (lines.join(&LINE_BREAK), ed.cursor());
    ed.apply(id, Change::Bytes(Replacements::one(start, end, &with)))?;
    if ed.window().buffer == id && cursor >= end {
        ed.window_mut().cursor = Replacement { start, end, with: &with }.splice().moved(cursor, Lean::Right);
    }
    ed.clamp_cursor();
    Ok(())
}

fn mark_name(name: &Str) -> Result<char> {
    match name.bytes() {
        [letter] if letter.is_ascii_alphanumeric() || b"'`\"[]<>^.".contains(letter) => {
            Ok(char::from(*letter))
        }
        [_] => Err(invalid(format!("Invalid mark name: '{name}'"))),
        _ => Err(invalid("Mark name must be a single character")),
    }
}

fn file_mark_name(name: &Str) -> Result<char> {
    Some(mark_name(name)?)
        .filter(|name| name.is_ascii_uppercase() || name.is_ascii_digit())
        .ok_or_else(|| invalid(format!("Invalid mark name: '{name}'")))
}

fn get_mark(ed: &mut Editor, id: BufferId, name: Str) -> Result<[i64; 2]> {
    let found = ed.mark_in(id, mark_name(&name)?).filter(|place| place.buffer == id);
    Ok(found.map_or([0, 0], |place| [place.pos.line as i64, place.pos.col.min(i32::MAX as usize) as i64]))
}

fn set_mark(ed: &mut Editor, id: BufferId, name: Str, line: i64, col: i64, _: Dict) -> Result<bool> {
    if !(0..=line_count(ed, id) as i64).contains(&line) || col < 0 {
        return Err(invalid("Line or column value outside range"));
    }
    let arguments =
        [format!("'{}", mark_name(&name)?).into(), list![id.0, line, col.saturating_add(1), 0i64].into()];
    Ok(builtin(ed, "setpos", arguments)?.to_number()? == 0)
}

fn delete_mark(ed: &mut Editor, id: BufferId, name: Str) -> Result<bool> {
    let (was_set, name) = (get_mark(ed, id, name.clone())?[0] > 0, mark_name(&name)?);
    if was_set {
        ed.file_marks.remove(&name);
        ed.buffers[id].marks.letters.remove(&name);
    }
    Ok(was_set)
}

fn file_mark(ed: &mut Editor, name: Str, _: Dict) -> Result<Vec<Value>> {
    let place = ed.mark(file_mark_name(&name)?);
    let found = place.and_then(|place| Some((place.pos, ed.buffers.get(place.buffer)?)));
    let described = found.map(|(pos, buffer)| list![pos.line, pos.col, buffer.id.0, buffer.name.clone()]);
    Ok(described.unwrap_or_else(|| list![0i64, 0i64, 0i64, ""]).to_vec())
}

fn event(name: &str, id: BufferId, more: usize) -> Writer {
    let mut message = Writer::default();
    message.array(3).number(NOTIFICATION).text(name).array(1 + more).handle(0, id.0 as i64);
    message
}

fn lines_event(id: BufferId, tick: u64, first: usize, last: i64, lines: &Text) -> Writer {
    let mut message = event("nvim_buf_lines_event", id, 5);
    message.number(tick as i64).number(first as i64).number(last).array(lines.line_count());
    lines.iter().for_each(|line| _ = message.text(line.replace("\n", "\0")));
    let _ = message.value(&Value::Bool(false));
    message
}

fn attach(ed: &mut Editor, id: BufferId, sends_text: bool, options: Dict) -> Result<bool> {
    check_keys(&options, "on_lines on_detach on_changedtick on_reload utf_sizes preview")?;
    let (buffer, caller) = (&ed.buffers[id], ed.channels.service.caller);
    if !buffer.loaded {
        return Ok(false);
    }
    let watcher = match ed.channels.numbered(caller).filter(|_| options.is_empty()) {
        Some(channel) if sends_text => {
            channel.post(&lines_event(id, buffer.changedtick, 0, -1, buffer.text()));
            Watcher::Peer(caller)
        }
        Some(channel) => {
            channel.post(event("nvim_buf_changedtick_event", id, 1).number(buffer.changedtick as i64));
            Watcher::Peer(caller)
        }
        None => Watcher::Callbacks(options),
    };
    let watchers = &mut ed.channels.service.watchers;
    watchers.retain(
        |old| !matches!((old, &watcher), ((own, Watcher::Peer(a)), Watcher::Peer(b)) if *own == id && a == b),
    );
    watchers.push((id, watcher));
    ed.buffers[id].watched.get_or_insert_default();
    Ok(true)
}

fn detach(ed: &mut Editor, id: BufferId) -> Result<bool> {
    let service = &mut ed.channels.service;
    let (caller, before) = (service.caller, service.watchers.len());
    service
        .watchers
        .retain(|old| !matches!(old, (own, Watcher::Peer(number)) if *own == id && *number == caller));
    if service.watchers.len() < before {
        say_goodbye(ed, id, &Watcher::Peer(caller));
    }
    Ok(ed.buffers[id].loaded)
}

/// Says whether the callback asks to be called no more.
fn call(ed: &mut Editor, callbacks: &Dict, event: &str, mut arguments: Vec<Value>) -> bool {
    let Ok(Some(callback)) = field::<Funcref>(ed, callbacks, &format!("on_{event}")) else { return false };
    arguments.insert(0, event.into());
    let result =
        ed.with_text_locked(|ed| ed.isolated(|ed| script::call(ed, &Value::Func(callback), arguments)));
    matches!(result, Some(Value::Bool(true)))
}

fn say_goodbye(ed: &mut Editor, id: BufferId, watcher: &Watcher) {
    match watcher {
        Watcher::Peer(number) => ed
            .channels
            .numbered(*number)
            .iter()
            .for_each(|it| it.post(&event("nvim_buf_detach_event", id, 0))),
        Watcher::Callbacks(callbacks) => _ = call(ed, callbacks, "detach", vec![id.0.into()]),
    }
}

/// Says whether the watcher stays.
fn tell(ed: &mut Editor, id: BufferId, watcher: &Watcher, change: &LineChange) -> bool {
    let (first, last) = (change.at - 1, change.at - 1 + change.removed);
    match watcher {
        Watcher::Peer(number) => ed
            .channels
            .numbered(*number)
            .map(|it| it.post(&lines_event(id, change.tick, first, last as i64, &change.lines)))
            .is_some(),
        Watcher::Callbacks(callbacks) => {
            let numbers = [
                id.0,
                change.tick as usize,
                first,
                last,
                first + change.lines.line_count(),
                change.removed_bytes,
            ];
            !call(ed, callbacks, "lines", numbers.map(Value::from).into())
        }
    }
}

/// Tells those who have attached to buffers what has changed, and which buffers have gone.
pub fn tell_watchers(ed: &mut Editor) {
    if ed.channels.service.watchers.is_empty() {
        return;
    }
    let mut watchers = std::mem::take(&mut ed.channels.service.watchers);
    let mut ids: Vec<BufferId> = watchers.iter().map(|watcher| watcher.0).collect();
    ids.dedup();
    for id in ids {
        let changes = ed.buffers.get_mut(id).and_then(|buffer| buffer.watched.as_mut()).map(std::mem::take);
        watchers.retain(|(own, watcher)| match &changes {
            _ if *own != id => true,
            Some(changes) => changes.iter().all(|change| tell(ed, id, watcher, change)),
            None => {
                say_goodbye(ed, id, watcher);
                false
            }
        });
    }
    ed.channels.service.watchers.splice(..0, watchers);
    let Editor { state, channels, .. } = ed;
    let is_watched = |id| channels.service.watchers.iter().any(|watcher| watcher.0 == id);
    state.buffers.for_each_mut(|buffer| _ = buffer.watched.take_if(|_| !is_watched(buffer.id)));
}
