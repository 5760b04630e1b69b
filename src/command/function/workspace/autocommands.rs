//! Autocommands as lists of dictionaries.

use crate::action::definitions::autocommands::{self, Definition};
use crate::base::error::{Result, bail, err};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::state::autocommands::Subject;
use crate::state::autocommands::events::{EVENTS, Event};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("autocmd_add(list): flag", |ed, args| change(ed, args, true), "Define autocommands")
        .not_in_sandbox(),
    Builtin::new("autocmd_delete(list): flag", |ed, args| change(ed, args, false), "Remove autocommands")
        .not_in_sandbox(),
    Builtin::new("autocmd_get(?dict): list<dict<any>>", get, "The autocommands that are defined"),
    Builtin::new(
        "did_filetype(): flag",
        |ed, _| Ok(i64::from(ed.autocommands.did_filetype).into()),
        "Whether FileType has run for this event",
    ),
    Builtin::new(
        "eventhandler(): flag",
        |ed, _| Ok(i64::from(ed.pointer.handling_drop).into()),
        "Whether a drop is being handled",
    ),
];

/// A field that is one string or a list of them.
fn strings(wish: &Dict, key: &str) -> Result<Vec<Str>> {
    match wish.get(key) {
        Some(Value::List(items)) if items.is_null() => bail!(714, "List required"),
        Some(Value::Str(text)) if text.is_null() => bail!(928, "String required"),
        Some(Value::List(items)) => items
            .to_vec()
            .iter()
            .map(|item| {
                if let (Value::Str(text), false) = (item, item.is_null()) {
                    Ok(text.clone())
                } else {
                    bail!(928, "String required")
                }
            })
            .collect(),
        Some(Value::Str(text)) => Ok(Vec::from_iter(Some(text).filter(|text| !text.is_empty()))),
        Some(_) => bail!(777, "String or List expected"),
        None => Ok(Vec::new()),
    }
}

fn events(wish: &Dict) -> Result<Vec<Event>> {
    let named = |name: &Str| {
        if name.is_empty() || name.contains(&b',') {
            Err(err!(216, "No such event: {name}"))
        } else {
            autocommands::events(name, true)
        }
    };
    Ok(strings(wish, "event")?.iter().map(named).collect::<Result<Vec<_>>>()?.concat())
}

fn known_group(ed: &Editor, name: Str) -> Result<Str> {
    if name.is_empty() || ed.autocommands.has_group(&name) {
        Ok(name)
    } else {
        Err(err!(367, "No such group: \"{name}\""))
    }
}

fn change(ed: &mut Editor, args: Arguments, adds: bool) -> Result<Value> {
    for item in args.list(0)?.to_vec() {
        let Value::Dict(wish) = item else { continue };
        let group = wish.string("group")?.unwrap_or_else(|| ed.autocommands.current_group.clone().into());
        if adds && !group.is_empty() {
            ed.autocommands.add_group(&group);
        }
        let (group, command) = (known_group(ed, group)?, wish.string("cmd")?.unwrap_or_default());
        let patterns: Vec<Vec<u8>> = match wish.number("bufnr")? {
            Some(..0) => continue,
            Some(number) => vec![format!("<buffer={number}>").into_bytes()],
            None => strings(&wish, "pattern")?
                .iter()
                .flat_map(|pattern| autocommands::patterns(ed, pattern))
                .collect(),
        };
        let definition = Definition {
            group: &group,
            command: &command,
            once: wish.flag("once")?,
            nested: wish.flag("nested")?,
        };
        let removes_group = !adds && !wish.contains("event") && patterns.is_empty();
        for event in if removes_group { autocommands::events(b"*", true)? } else { events(&wish)? } {
            if !adds || wish.flag("replace")? {
                ed.autocommands.remove(event, |old| {
                    group == old.group && (patterns.is_empty() || patterns.contains(&old.pattern))
                });
            }
            patterns
                .iter()
                .filter(|_| !command.is_empty())
                .try_for_each(|pattern| autocommands::define(ed, event, pattern, &definition))?;
        }
        ed.autocommands.groups.retain(|name| !removes_group || group != *name);
    }
    Ok(Value::Bool(true))
}

fn get(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let wish = args.dict(0)?;
    let (group, pattern) =
        (wish.string("group")?.map(|name| known_group(ed, name)).transpose()?, wish.string("pattern")?);
    let events = if wish.string("event")?.is_some() {
        events(&wish)?
    } else {
        EVENTS.iter().map(|known| known.0).collect()
    };
    let all = events
        .into_iter()
        .flat_map(|event| ed.autocommands.of(event).iter().map(move |autocommand| (event, autocommand)));
    let wanted = all.filter(|(_, it)| {
        group.as_ref().is_none_or(|name| *name == it.group)
            && pattern.as_ref().is_none_or(|text| *text == it.pattern)
    });
    let described = wanted.map(|(event, it)| {
        let entry = dict! {
            "event" => event.name(), "group" => it.group.clone(), "pattern" => it.pattern.clone(), "cmd" => it.command.clone(),
            "once" => Value::Bool(it.once), "nested" => Value::Bool(it.nested),
        };
        if let Subject::Buffer(id) = it.subject {
            entry.insert("bufnr", id.0);
        }
        entry
    });
    Ok(described.collect())
}
