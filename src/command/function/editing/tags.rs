//! Tags and the tag stack from scripts.

use crate::action::places::tags;
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::Pos;
use crate::command::function::workspace::windows::by_number_or_id;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::formats::tags::Tag;
use crate::engine::script::{Dict, Value, dict, list};
use crate::state::Context;
use crate::state::navigation::marks::Place;
use crate::state::navigation::tags::TagJump;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "tagfiles(): list<string>",
        |e, _| Ok(tags::files(e).into_iter().collect()),
        "The tags files that are searched",
    ),
    Builtin::new("taglist(string, ?string): list<dict<any>>", matching, "The tags that match a pattern"),
    Builtin::new("gettagstack(?number): dict<any>", get_stack, "A window's tag stack"),
    Builtin::new("settagstack(number, >dict, ?string): number", set_stack, "Change a window's tag stack"),
];

fn matching(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let describe = |tag: &Tag| {
        let entry = dict! { "name" => &tag.name, "filename" => &tag.file, "cmd" => &tag.address, "kind" => "", "static" => usize::from(tag.is_static()) };
        tag.fields
            .iter()
            .filter(|field| field.0 != b"file")
            .for_each(|(key, value)| entry.insert(&key[..], value));
        entry
    };
    let (source, file) = (args.string(0)?, args.string(1)?);
    if source.is_empty() {
        Ok(0.into())
    } else {
        Ok(tags::find(editor, &cat!("/", &source[..]), &file, "r")?.iter().map(describe).collect())
    }
}

fn get_stack(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(stack) = by_number_or_id(editor, args.number(0)?).map(|window| &editor.windows[window].tags)
    else {
        return Ok(Dict::new().into());
    };
    let describe = |TagJump { name, from, shown, user_data }: &TagJump| {
        let entry = dict! { "tagname" => name, "matchnr" => shown + 1, "bufnr" => from.buffer.0, "from" => list![from.buffer.0, from.pos.line, from.pos.col + 1, from.pos.off] };
        user_data.iter().for_each(|data| entry.insert("user_data", data));
        entry
    };
    Ok(dict! { "length" => stack.jumps.len(), "curidx" => stack.depth + 1, "items" => stack.jumps.iter().map(describe).collect::<Value>() }.into())
}

fn jump_from(editor: &Editor, entry: &Dict) -> Option<TagJump> {
    let numbers: Vec<usize> = entry
        .get("from")?
        .as_list()
        .ok()?
        .to_vec()
        .iter()
        .filter_map(|number| usize::try_from(number.to_number().ok()?).ok())
        .collect();
    let [buffer, line, col, ..] = numbers[..] else { return None };
    let from = Place {
        buffer: if buffer == 0 { editor.buffer().id } else { BufferId(buffer) },
        pos: Pos::new(line, col.saturating_sub(1)),
    };
    let shown = (entry.number("matchnr").ok()?.unwrap_or(1).max(1) - 1) as usize;
    Some(TagJump {
        name: entry.string("tagname").ok()??.to_vec(),
        from,
        shown,
        user_data: entry.string("user_data").ok()?.map(|data| data.to_vec()),
    })
}

fn set_stack(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = by_number_or_id(editor, args.number(0)?) else { return Ok((-1).into()) };
    let (wanted, action) = (args.dict(1)?, if args.has(2) { args.strict_string(2)? } else { "r".into() });
    if !matches!(action[..], [b'a' | b'r' | b't']) {
        bail!(962, "Invalid action: '{}'", action.as_bstr());
    } else if editor.is_under(Context::TAG_FUNCTION) {
        bail!(986, "Cannot modify the tag stack within tagfunc");
    }
    let items = wanted.get("items").map(|items| items.as_list().map(|items| items.to_vec())).transpose()?;
    let jumps = items.map(|items| {
        items.iter().filter_map(|item| jump_from(editor, item.as_dict().ok()?)).collect::<Vec<_>>()
    });
    let stack = &mut editor.windows[window].tags;
    stack.depth = wanted
        .number("curidx")?
        .map_or(stack.depth, |index| (index.max(1) as usize - 1).min(stack.jumps.len()));
    if action[0] == b't' {
        stack.jumps.truncate(stack.depth);
    }
    if let Some(jumps) = jumps {
        stack.depth = if action[0] == b'r' { 0 } else { stack.jumps.len() };
        stack.jumps.truncate(stack.depth);
        jumps.into_iter().for_each(|jump| stack.push(jump));
    }
    Ok(0.into())
}
