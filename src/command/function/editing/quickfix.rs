//! Reading and writing lists of errors from scripts.

use crate::action::places::quickfix::{self, Draft, OldEntries, window};
use crate::action::workspace::buffers::closing;
use crate::action::workspace::buffers::closing::Disposal;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error;
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::id::BufferId;
use crate::command::function::workspace::windows::by_number_or_id;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::formats::error_format::Message;
use crate::engine::script::{Dict, List, Value, dict};
use crate::state::navigation::quickfix::{Entry, ErrorList, Stack, StackId};
use crate::state::{Window, opt};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "getqflist(?dict): any",
        |e, a| get(e, Some(StackId::QUICKFIX), a),
        "The quickfix list, or things about it",
    ),
    Builtin::new(
        "getloclist(number, ?dict): any",
        get_locations,
        "A window's location list, or things about it",
    ),
    Builtin::new(
        "setqflist(list, ?string, ?dict): number",
        |e, a| set(e, StackId::QUICKFIX, a, ":setqflist()"),
        "Make or change a quickfix list",
    )
    .not_in_sandbox(),
    Builtin::new(
        "setloclist(number, >list, ?string, ?dict): number",
        set_locations,
        "Make or change a window's location list",
    )
    .not_in_sandbox(),
];

fn describe(editor: &Editor, entry: &Entry, line: usize) -> Dict {
    let message = &entry.message;
    let described = dict! {
        "bufnr" => entry.buffer.filter(|&id| editor.buffers.get(id).is_some()).map_or(0, |id| id.0),
        "module" => &message.module, "lnum" => line, "end_lnum" => message.end_line, "col" => message.col, "end_col" => message.end_col,
        "vcol" => usize::from(message.in_cells), "nr" => message.number, "pattern" => &message.pattern, "text" => &message.text,
        "type" => Vec::from_iter(Some(message.kind).filter(|&kind| kind != 0)), "valid" => usize::from(message.is_valid),
    };
    entry.user_data.iter().for_each(|data| described.insert("user_data", data.clone()));
    described
}

fn entry_from(editor: &mut Editor, item: &Dict) -> Result<Entry> {
    let (number, text) = (
        |key| item.number(key).map(|number| number.unwrap_or(0).max(0) as usize),
        |key| item.string(key).map(|text| text.unwrap_or_default().to_vec()),
    );
    let given = Some(BufferId(number("bufnr")?)).filter(|id| id.0 > 0);
    let message = Message {
        file: if given.is_some() { Vec::new() } else { text("filename")? },
        buffer: None,
        module: text("module")?,
        line: number("lnum")?,
        end_line: number("end_lnum")?,
        col: number("col")?,
        end_col: number("end_col")?,
        in_cells: number("vcol")? > 0,
        number: item.number("nr")?.unwrap_or(0),
        kind: text("type")?.at(0),
        pattern: text("pattern")?,
        text: text("text")?,
        is_valid: false,
    };
    let mut entry = quickfix::entry_for(editor, message)?;
    entry.buffer = entry.buffer.or(given.filter(|&id| editor.buffers.get(id).is_some()));
    if let Some(missing) = given.filter(|_| entry.buffer.is_none()) {
        editor.report(error::err!(92, "Buffer {} not found", missing.0))?;
    }
    entry.user_data = item.get("user_data");
    let has_place = entry.buffer.is_some() && (entry.message.line > 0 || item.contains("pattern"));
    entry.message.is_valid = item.number("valid")?.map_or(has_place, |valid| valid != 0);
    Ok(entry)
}

/// The index of the list that `nr` or `id` asks for.
fn chosen(stack: &Stack, what: &Dict) -> Option<usize> {
    let index = match (what.get("id"), what.get("nr")) {
        (Some(Value::Number(id @ 1..)), _) => stack.lists.iter().position(|list| list.id as i64 == id)?,
        (None | Some(Value::Number(0)), None | Some(Value::Number(0))) => stack.current,
        (None | Some(Value::Number(0)), Some(Value::Number(number))) => usize::try_from(number - 1).ok()?,
        (None | Some(Value::Number(0)), Some(last)) if last.to_str().is_ok_and(|text| &text[..] == b"$") => {
            stack.lists.len().checked_sub(1)?
        }
        _ => return None,
    };
    (index < stack.lists.len()).then_some(index)
}

/// Adds the entries in the `lines` of a request to a list.
fn parse_lines(editor: &mut Editor, what: &Dict, draft: &mut Draft) -> Result<bool> {
    let (Some(Value::List(lines)), None | Some(Value::Str(_))) = (what.get("lines"), what.get("efm")) else {
        return Ok(false);
    };
    let lines: Vec<Vec<u8>> = lines
        .to_vec()
        .iter()
        .filter_map(|line| if let Value::Str(line) = line { Some(line.to_vec()) } else { None })
        .collect();
    let format = what
        .string("efm")?
        .map_or(editor.get(opt::ERRORFORMAT).as_bytes().to_vec(), |format| format.to_vec());
    draft.parse(editor, &lines, &format).map(|()| true)
}

fn get_locations(editor: &mut Editor, args: Arguments) -> Result<Value> {
    match by_number_or_id(editor, args.number(0)?) {
        Some(window) => get(editor, editor.windows[window].locations, args.from(1)),
        None => Ok(if args.has(1) { Dict::new().into() } else { List::new().into() }),
    }
}

fn get(editor: &mut Editor, id: Option<StackId>, args: Arguments) -> Result<Value> {
    let what = args.values.first().map(Value::as_dict).transpose()?;
    if let Some(what) = what.filter(|what| what.contains("lines")) {
        let (mut draft, found) = (Draft::default(), Dict::new());
        if parse_lines(editor, what, &mut draft)? {
            found.insert(
                "items",
                draft.entries.iter().map(|it| describe(editor, it, it.message.line)).collect::<Value>(),
            );
        }
        return Ok(found.into());
    }
    let (editor, no_stack, nothing) = (&*editor, Stack::default(), ErrorList::default());
    let stack = id.map_or(&no_stack, |id| &editor.error_lists[id]);
    let items = |list: &ErrorList, entries: &[Entry]| {
        entries.iter().map(|entry| describe(editor, entry, list.line_of(entry))).collect::<Value>()
    };
    let Some(what) = what else {
        let list = stack.list().unwrap_or(&nothing);
        return Ok(items(list, list.entries()));
    };
    let index = chosen(stack, what);
    let (list, only) = (
        index.map_or(&nothing, |index| &stack.lists[index]),
        what.number("idx")?.unwrap_or(0).max(0) as usize,
    );
    let all = dict! {
        "title" => &list.title, "id" => list.id, "size" => list.entries().len(), "changedtick" => list.changedtick,
        "nr" => index.map_or(0, |index| index + 1),
        "idx" => if list.entries().is_empty() { 0 } else if only > 0 { only } else { list.index + 1 },
        "context" => list.context.clone().unwrap_or_else(|| "".into()),
        "quickfixtextfunc" => list.text_function.clone().unwrap_or_else(|| "".into()),
        "winid" => id.and_then(|id| window::showing(editor, id)).map_or(0, |window| window.0),
        "qfbufnr" => stack.buffer.filter(|&buffer| editor.buffers.get(buffer).is_some()).map_or(0, |buffer| buffer.0),
    };
    if what.contains("all") || what.contains("items") {
        let entries = list.entries();
        all.insert(
            "items",
            items(list, if only == 0 { entries } else { entries.get(only - 1..only).unwrap_or_default() }),
        );
    }
    if id != Some(StackId::QUICKFIX) {
        let is_owner = |own: &&Window| {
            id.is_some() && own.locations == id && window::stack_shown(editor, own.id).is_none()
        };
        all.insert(
            "filewinid",
            editor
                .windows
                .iter()
                .find(is_owner)
                .filter(|own| own.id != editor.current)
                .map_or(0, |own| own.id.0),
        );
    }
    all.keys()
        .iter()
        .filter(|key| !what.contains("all") && !what.contains(&key[..]))
        .for_each(|key| drop(all.remove(&key[..])));
    Ok(all.into())
}

fn set_locations(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = by_number_or_id(editor, args.number(0)?) else { return Ok((-1).into()) };
    let stack = quickfix::stack_of(editor, window);
    let result = set(editor, stack, args.from(1), ":setloclist()")?;
    if editor.error_lists[stack].lists.is_empty() && editor.error_lists[stack].buffer.is_none() {
        editor.windows.get_mut(window).into_iter().for_each(|window| window.locations = None);
    }
    Ok(result)
}

fn set(editor: &mut Editor, stack: StackId, args: Arguments, title: &str) -> Result<Value> {
    if std::mem::replace(&mut editor.error_lists.is_being_set, true) {
        bail!(952, "Autocommand caused recursive behavior");
    }
    let outcome = set_list(editor, stack, args, title);
    editor.error_lists.is_being_set = false;
    outcome
}

fn set_list(editor: &mut Editor, stack: StackId, args: Arguments, title: &str) -> Result<Value> {
    let items = args.values[0].as_list()?;
    let action = match args.values.get(1) {
        None => b' ',
        Some(Value::Str(text)) if matches!(text[..], [b'a' | b'r' | b'u' | b'f' | b' ']) => text[0],
        Some(Value::Str(text)) => bail!(927, "Invalid action: '{}'", text.as_bstr()),
        Some(_) => bail!(928, "String required"),
    };
    let what = match args.values.get(2).map(Value::as_dict).transpose()? {
        Some(_) if !items.is_empty() => {
            return Err(invalid_argument(b"cannot have both a list and a \"what\" argument"));
        }
        what => what.cloned().unwrap_or_else(|| dict! { "items" => items.clone() }),
    };

    let own = &mut editor.error_lists[stack];
    if action == b'f' {
        let buffer = own.buffer;
        *own = Stack { buffer, ..Stack::default() };
        if let Some(buffer) = buffer.filter(|&id| {
            stack != StackId::QUICKFIX
                && editor.buffers.get(id).is_some()
                && editor.windows_on(id).next().is_none()
        }) {
            editor.error_lists[stack].buffer = None;
            closing::dispose(editor, buffer, Disposal::Wipe)?;
        }
        return window::refresh(editor, stack, 0).map(|()| 0.into());
    }
    let is_past_newest =
        what.get("nr") == Some(Value::from(own.lists.len() + 1)) && !matches!(action, b'r' | b'u');
    let index = match chosen(own, &what) {
        Some(index) if action != b' ' => index,
        None if !own.lists.is_empty() && !is_past_newest && (action != b' ' || what.contains("nr")) => {
            return Ok((-1).into());
        }
        after => {
            own.current = after.unwrap_or(own.lists.len());
            editor.push_error_list(stack, title.as_bytes());
            editor.error_lists[stack].current
        }
    };
    let mut succeeded = false;
    let old_entries = match action {
        b'r' => OldEntries::Replaced,
        b'u' => OldEntries::Updated,
        _ => OldEntries::Kept,
    };
    if old_entries != OldEntries::Kept && !args.has(2) {
        editor.error_lists[stack].lists[index].title = title.into();
    }
    quickfix::change(editor, stack, index, |editor, draft| {
        apply(editor, &what, old_entries, draft).map(|done| succeeded = done)
    })?;
    Ok(if succeeded { 0 } else { -1 }.into())
}

/// Says whether the request had anything that could be done.
fn apply(editor: &mut Editor, what: &Dict, old_entries: OldEntries, draft: &mut Draft) -> Result<bool> {
    if old_entries != OldEntries::Kept
        && matches!(what.get("items").or(what.get("lines")), Some(Value::List(_)))
    {
        (draft.old_entries, draft.progress) = (old_entries, Default::default());
    }
    let mut done = parse_lines(editor, what, draft)?;
    for (key, value) in what.entries() {
        match (&key[..], value) {
            (b"title", Value::Str(title)) => draft.title = Some(title.to_vec()),
            (b"context", context) => draft.context = Some(context),
            (b"quickfixtextfunc", function) => {
                draft.text_function = Some(Some(function).filter(Value::is_truthy))
            }
            (b"items", Value::List(items)) => {
                for item in items
                    .to_vec()
                    .iter()
                    .filter_map(|item| item.as_dict().ok().filter(|item| !item.is_null()))
                {
                    draft.entries.push(entry_from(editor, item)?);
                }
            }
            _ => continue,
        }
        done = true;
    }
    draft.index = what.string("idx")?.and_then(|text| {
        if &text[..] == b"$" { Some(usize::MAX) } else { text.split_number()?.0.checked_sub(1) }
    });
    Ok(done || draft.index.is_some())
}
