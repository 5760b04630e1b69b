//! Highlighting what matches a pattern, or given places: `matchadd()`, its kin and `:match`.

use crate::action::navigation::search;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, err, invalid_argument, trailing_characters};
use crate::base::id::WindowId;
use crate::command::ex::{Addresses, Args, ExCommand};
use crate::command::function::workspace::windows::by_number_or_id;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, find_end};
use crate::engine::script::{Dict, List, Value, dict, list};
use crate::state::display::overlays::{Match, MatchPlace};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "matchadd(string, string, ?number, ?number, ?dict): number",
        add,
        "Highlight the matches of a pattern",
    ),
    Builtin::new("matchaddpos(string, list, ?number, ?number, ?dict): number", add, "Highlight some places"),
    Builtin::new("matchdelete(number, ?number): flag", delete, "Remove a match"),
    Builtin::new("matcharg(number): list<string>", argument, "The group and pattern of a :match"),
    Builtin::new(
        "clearmatches(?number): void",
        |e, a| {
            Ok(window(e, a.values.first()).map(|id| e.windows[id].matches.clear())?)
                .map(|()| Value::default())
        },
        "Remove all matches",
    ),
    Builtin::new("getmatches(?number): list<dict<any>>", get, "The matches of a window"),
    Builtin::new("setmatches(list, ?number): number", set, "Restore the matches of a window"),
];

pub const COMMANDS: &[ExCommand] = &[ExCommand::new("mat[ch]", command)
    .range(Addresses::Number)
    .protects(up_to_pattern_end)
    .completes("highlight")
    .doc("Highlight the matches of a pattern in this window")];

/// `:match` has the first three ids to itself.
const RESERVED: std::ops::RangeInclusive<i64> = 1..=3;

fn window(editor: &Editor, given: Option<&Value>) -> Result<WindowId> {
    given.map_or(Ok(editor.current), |given| {
        by_number_or_id(editor, given.to_number()?).ok_or_else(|| err!(957, "Invalid window number"))
    })
}

fn places(list: &[Value]) -> Result<Vec<MatchPlace>> {
    let place = |value: &Value| {
        let numbers = value
            .as_list()
            .map_or(vec![value.clone()], List::to_vec)
            .iter()
            .map(|number| Ok(number.to_number()?.max(0) as usize))
            .collect::<Result<Vec<_>>>()?;
        let line = *numbers.first().ok_or_else(|| err!(290, "List or number required"))?;
        Ok((
            line,
            numbers.get(1).filter(|&&col| col > 0).map(|&col| (col, numbers.get(2).copied().unwrap_or(1))),
        ))
    };
    list.iter().map(place).filter(|place| !matches!(place, Ok((0, _)))).collect()
}

/// `what` is a pattern or a list of places. An id of -1 asks for a new one.
fn insert(
    editor: &mut Editor,
    window: WindowId,
    group: &[u8],
    what: &Value,
    (priority, id): (i64, i64),
    conceal: Option<Vec<u8>>,
) -> Result<i64> {
    let matches = &editor.windows[window].matches;
    if id < -1 || id == 0 {
        bail!(799, "Invalid ID: {id} (must be greater than or equal to 1)");
    } else if matches.iter().any(|old| old.id == id) {
        bail!(801, "ID already taken: {id}");
    }
    let id = if id == -1 {
        matches.iter().map(|old| old.id + 1).max().unwrap_or(0).max(editor.windows[window].next_match_id)
    } else {
        id
    };
    let group = editor
        .highlights
        .find(&group.to_str_lossy())
        .ok_or_else(|| err!(28, "No such highlight group name").about(group))?;
    let (pattern, places) = match what {
        Value::List(list) => (None, places(&list.to_vec())?),
        source => (
            Some((source.to_str()?.to_vec(), Pattern::cached(&source.to_str()?, Flags::default())?)),
            Vec::new(),
        ),
    };
    let window = &mut editor.windows[window];
    window.next_match_id = window.next_match_id.max(id + 1);
    let index = window.matches.partition_point(|old| old.priority <= priority);
    window.matches.insert(index, Match { id, priority, group, pattern, places, conceal });
    Ok(id)
}

fn add(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (options, id) = (
        args.get(4).map_or_else(|| Ok(Dict::new()), |options| options.as_dict().cloned())?,
        args.number_or(3, -1)?,
    );
    let is_empty = args.string(0)?.is_empty() || !args.values[1].is_truthy();
    if RESERVED.contains(&id) && (id < 3 || !args.values[1].is_container()) {
        bail!(798, "ID is reserved for \":match\": {id}");
    } else if is_empty {
        return Ok((-1).into());
    }
    let (window, conceal) = (
        window(editor, options.get("window").as_ref())?,
        options.string("conceal")?.map(|text| text.to_vec()),
    );
    Ok(insert(editor, window, &args.string(0)?, &args.values[1], (args.number_or(2, 10)?, id), conceal)?
        .into())
}

fn delete(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (id, window) = (args.number(0)?, window(editor, args.values.get(1))?);
    if id < 1 {
        bail!(802, "Invalid ID: {id} (must be greater than or equal to 1)");
    }
    let matches = &mut editor.windows[window].matches;
    matches
        .remove(matches.iter().position(|old| old.id == id).ok_or_else(|| err!(803, "ID not found: {id}"))?);
    Ok(0.into())
}

fn describe(editor: &Editor, own: &Match) -> Dict {
    let entry = dict! { "id" => own.id, "priority" => own.priority, "group" => editor.highlights.group(own.group).map_or("", |group| &group.name) };
    own.pattern.iter().for_each(|(source, _)| entry.insert("pattern", source));
    own.conceal.iter().for_each(|text| entry.insert("conceal", text));
    for ((line, cols), number) in own.places.iter().zip(1..) {
        entry.insert(
            format!("pos{number}").as_bytes(),
            cols.map_or_else(|| list![*line], |(col, len)| list![*line, col, len]),
        );
    }
    entry
}

fn argument(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let id = args.number(0)?;
    let entry = editor
        .window()
        .matches
        .iter()
        .find(|own| own.id == id)
        .map(|own| describe(editor, own))
        .unwrap_or_default();
    Ok(["group", "pattern"]
        .iter()
        .filter(|_| RESERVED.contains(&id))
        .map(|name| entry.get(name).unwrap_or_else(|| "".into()))
        .collect())
}

fn get(editor: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(editor.windows[window(editor, args.values.first())?]
        .matches
        .iter()
        .map(|own| describe(editor, own))
        .collect())
}

fn set(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (entries, window) = (
        args.values[0].as_list().map_err(|_| args.wrong(0, "list"))?.to_vec(),
        window(editor, args.values.get(1))?,
    );
    let is_whole = |entry: &Value| {
        entry.as_dict().is_ok_and(|entry| {
            ["group", "priority", "id"].iter().all(|key| entry.contains(key))
                && (entry.contains("pattern") || entry.contains("pos1"))
        })
    };
    if !entries.iter().all(is_whole) {
        bail!(474, "Invalid argument");
    }
    editor.windows[window].matches.clear();
    for entry in entries.iter().filter_map(|entry| entry.as_dict().ok()) {
        let what = entry
            .get("pattern")
            .unwrap_or_else(|| (1..).map_while(|number| entry.get(format!("pos{number}"))).collect());
        if entry.get("pos1").is_some_and(|place| place.as_list().is_err()) {
            return Ok((-1).into());
        }
        let rank = (entry.number("priority")?.unwrap_or(10), entry.number("id")?.unwrap_or(-1));
        insert(
            editor,
            window,
            &entry.string("group")?.unwrap_or_default(),
            &what,
            rank,
            entry.string("conceal")?.map(|text| text.to_vec()),
        )?;
    }
    Ok(0.into())
}

fn up_to_pattern_end(text: &[u8]) -> usize {
    match text.split_word() {
        (group, [delimiter, rest @ ..]) if !group.eq_ignore_ascii_case(b"none") && !group.contains(&b'|') => {
            text.len() - rest.len() + find_end(rest, *delimiter, true) + 1
        }
        _ => 0,
    }
}

fn command(editor: &mut Editor, args: &Args) -> Result {
    let (id, (group, rest)) = (args.range.last as i64, args.text.split_word());
    if !RESERVED.contains(&id) {
        bail!(476, "Invalid command");
    }
    editor.window_mut().matches.retain(|old| old.id != id);
    if group.is_empty()
        || group == b"#" && editor.script.frame.is_vim9()
        || group.eq_ignore_ascii_case(b"none")
    {
        return Ok(());
    }
    match search::split_pattern(editor, rest.after(1), rest.at(0)) {
        (source, Some([])) => insert(editor, editor.current, group, &source.into(), (10, id), None).map(drop),
        (_, Some(after)) => Err(trailing_characters(after)),
        (_, None) => Err(invalid_argument(args.text)),
    }
}
