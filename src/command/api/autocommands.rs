//! Autocommands and their groups, by number.

use std::rc::Rc;

use super::types::{Wire, field};
use super::{Subject, call_text, check_keys, declare, invalid};
use crate::action::definitions::autocommands::{self, Definition};
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::editor::{Editor, Trigger};
use crate::engine::script::{Dict, Str, Value, dict};
use crate::state::autocommands::events::{EVENTS, Event};
use crate::state::autocommands::{self as stored, Autocommand};

pub const METHODS: Subject = declare! {
    nvim_create_autocmd(event: Value, opts: Dict) -> i64 = create, "Define an autocommand";
    nvim_del_autocmd(id: i64) -> () = delete, "Remove an autocommand";
    nvim_get_autocmds(opts: Dict) -> Vec<Dict> = list, "The autocommands that match";
    nvim_clear_autocmds(opts: Dict) -> () = clear, "Remove the autocommands that match";
    nvim_exec_autocmds(event: Value, opts: Dict) -> () = execute, "Run autocommands";
    nvim_create_augroup(name: Str, opts: Dict) -> i64 = create_group, "Make or empty a group";
    nvim_del_augroup_by_id(id: i64) -> () = |ed, id| delete_group(ed, &id.into()), "Delete a group";
    nvim_del_augroup_by_name(name: Str) -> () = |ed, name| delete_group(ed, &name.into()), "Delete a group";
};

/// One value, or a list of them.
fn several<T: Wire>(given: &Value, what: &str) -> Result<Vec<T>> {
    T::read(given)
        .map(|one| vec![one])
        .or_else(|| Vec::read(given))
        .ok_or_else(|| invalid(format!("'{what}' has the wrong type")))
}

fn events(given: &Value) -> Result<Vec<Event>> {
    let named = |name: &Str| Event::named(name).ok_or_else(|| invalid(format!("unexpected event: {name}")));
    several::<Str>(given, "event")?.iter().map(named).collect()
}

fn group_number(ed: &mut Editor, name: &[u8]) -> i64 {
    let groups = &mut ed.api.groups;
    let index = groups.iter().position(|known| known == name).unwrap_or(groups.len());
    groups.extend((index == groups.len()).then(|| name.into()));
    index as i64 + 1
}

fn group_name(ed: &Editor, given: &Value) -> Result<Str> {
    let name = match given {
        Value::Number(id) => ed.api.groups.get((*id as usize).wrapping_sub(1)).cloned(),
        name => Str::read(name),
    };
    name.filter(|name| ed.autocommands.has_group(name))
        .ok_or_else(|| invalid(format!("invalid augroup: {}", given.display().unwrap_or_default())))
}

fn group(ed: &Editor, options: &Dict) -> Result<Option<Str>> {
    field::<Value>(ed, options, "group")?.map(|given| group_name(ed, &given)).transpose()
}

fn patterns(ed: &Editor, options: &Dict) -> Result<Vec<Vec<u8>>> {
    match (field::<Value>(ed, options, "pattern")?, field::<Value>(ed, options, "buffer")?) {
        (Some(_), Some(_)) => Err(invalid("cannot pass both: 'pattern' and 'buffer' for the same autocmd")),
        (Some(given), _) => Ok(several::<Str>(&given, "pattern")?
            .iter()
            .flat_map(|text| autocommands::patterns(ed, text))
            .collect()),
        (_, Some(given)) => {
            let pattern = |id: BufferId| Ok(format!("<buffer={}>", id.resolve(ed)?.0).into_bytes());
            several(&given, "buffer")?.into_iter().map(pattern).collect()
        }
        _ => Ok(Vec::new()),
    }
}

fn create(ed: &mut Editor, event: Value, options: Dict) -> Result<i64> {
    check_keys(&options, "group pattern buffer desc callback command once nested")?;
    let (events, group, mut patterns) =
        (events(&event)?, group(ed, &options)?.unwrap_or_default(), patterns(ed, &options)?);
    patterns.extend(patterns.is_empty().then(|| b"*".to_vec()));
    ed.api.autocommands_made += 1;
    ed.api.autocommands.retain(|old| old.0.strong_count() > 0);
    let id = ed.api.autocommands_made;
    let note: Dict = options
        .entries()
        .into_iter()
        .filter(|it| it.0 == "desc" || it.0 == "callback")
        .chain([("id".into(), id.into())])
        .collect();
    let in_group =
        if group.is_empty() { String::new() } else { format!(", group: {}", group_number(ed, &group)) };
    for event in events {
        let place = "buf: str2nr(expand('<abuf>')), file: expand('<afile>'), match: expand('<amatch>')";
        let argument = format!("#{{id: {id}, event: '{}', {place}{in_group}}}", event.name());
        let command: Str =
            match (field::<Str>(ed, &options, "command")?, field::<Value>(ed, &options, "callback")?) {
                (Some(command), None) => command,
                (None, Some(callback)) => {
                    let call = call_text(
                        ed,
                        &callback,
                        if matches!(callback, Value::Str(_)) { "" } else { &argument },
                    )?;
                    format!("if {call} is v:true | call nvim_del_autocmd({id}) | endif").into()
                }
                _ => return Err(invalid("must pass one of 'command' and 'callback'")),
            };
        let definition = Definition {
            group: &group,
            command: &command,
            once: options.flag("once")?,
            nested: options.flag("nested")?,
        };
        for pattern in &patterns {
            autocommands::define(ed, event, pattern, &definition)?;
            let defined = ed.autocommands.of(event).last().map(|it| (Rc::downgrade(it), note.clone()));
            ed.api.autocommands.extend(defined);
        }
    }
    Ok(id)
}

fn note_of(ed: &Editor, autocommand: &Autocommand) -> Option<Dict> {
    ed.api.autocommands.iter().find(|it| std::ptr::eq(it.0.as_ptr(), autocommand)).map(|it| it.1.clone())
}

fn matching(ed: &Editor, options: &Dict) -> Result<Vec<(Event, Rc<Autocommand>)>> {
    check_keys(options, "event group pattern buffer")?;
    let events = options
        .get("event")
        .map_or(Ok(EVENTS.iter().map(|known| known.0).collect()), |given| events(&given))?;
    let (group, patterns) = (group(ed, options)?, patterns(ed, options)?);
    let all = events
        .into_iter()
        .flat_map(|event| ed.autocommands.of(event).iter().map(move |it| (event, it.clone())));
    let fits = |it: &Autocommand| {
        group.as_ref().is_none_or(|name| *name == it.group)
            && (patterns.is_empty() || patterns.contains(&it.pattern))
    };
    Ok(all.filter(|(_, it)| fits(it)).collect())
}

fn remove_those(ed: &mut Editor, options: &Dict, test: impl Fn(&Editor, &Autocommand) -> bool) -> Result {
    for (event, doomed) in matching(ed, options)? {
        if test(ed, &doomed) {
            ed.autocommands.remove(event, |other| std::ptr::eq(other, &*doomed));
        }
    }
    Ok(())
}

fn delete(ed: &mut Editor, id: i64) -> Result {
    if !(1..=ed.api.autocommands_made).contains(&id) {
        bail!(0, "Failed to delete autocmd");
    }
    remove_those(ed, &Dict::new(), |ed, it| {
        note_of(ed, it).and_then(|note| note.get("id")) == Some(id.into())
    })
}

/// With no group named, it leaves all that are in one.
fn clear(ed: &mut Editor, options: Dict) -> Result {
    remove_those(ed, &options, |_, it| options.contains("group") || it.group.is_empty())
}

fn list(ed: &mut Editor, options: Dict) -> Result<Vec<Dict>> {
    let found = matching(ed, &options)?;
    let describe = |(event, it): (Event, Rc<Autocommand>)| {
        let entry = dict! {
            "event" => event.name(), "pattern" => it.pattern.clone(), "command" => it.command.clone(),
            "once" => Value::Bool(it.once), "buflocal" => Value::Bool(matches!(it.subject, stored::Subject::Buffer(_))),
        };
        if let stored::Subject::Buffer(id) = it.subject {
            entry.insert("buffer", id.0);
        }
        if !it.group.is_empty() {
            entry.insert("group", group_number(ed, &it.group));
            entry.insert("group_name", it.group.clone());
        }
        note_of(ed, &it).iter().flat_map(Dict::entries).for_each(|(key, value)| entry.insert(key, value));
        entry
    };
    Ok(found.into_iter().map(describe).collect())
}

fn execute(ed: &mut Editor, event: Value, options: Dict) -> Result {
    check_keys(&options, "group pattern buffer modeline")?;
    let (group, file) = (group(ed, &options)?, field::<Str>(ed, &options, "pattern")?.unwrap_or_default());
    let buffer = field(ed, &options, "buffer")?.unwrap_or(ed.window().buffer);
    for event in events(&event)? {
        ed.trigger(Trigger {
            file: &file,
            group: group.as_deref(),
            forced: true,
            ..Trigger::new(event, buffer)
        })?;
    }
    Ok(())
}

fn create_group(ed: &mut Editor, name: Str, options: Dict) -> Result<i64> {
    check_keys(&options, "clear")?;
    ed.autocommands.add_group(&name);
    if field(ed, &options, "clear")?.unwrap_or(true) {
        clear(ed, dict! { "group" => name.clone() })?;
    }
    Ok(group_number(ed, &name))
}

fn delete_group(ed: &mut Editor, given: &Value) -> Result {
    let name = group_name(ed, given)?;
    clear(ed, dict! { "group" => name.clone() })?;
    ed.autocommands.groups.retain(|known| name != *known);
    Ok(())
}
