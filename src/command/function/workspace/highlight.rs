//! Highlight groups.

use crate::base::error::{Result, bail};
use crate::command::ex::settings::highlight;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, dict};
use crate::state::display::highlight::{ATTRIBUTES, Group, GroupId, KEYS};
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("hlID(string): number", id, "The id of a highlight group"),
    Builtin::new("highlightID(string): number", id, "An old name of hlID()"),
    Builtin::new("hlexists(string): flag", exists, "Whether a highlight group exists"),
    Builtin::new("highlight_exists(string): flag", exists, "An old name of hlexists()"),
    Builtin::new("synIDtrans(number): number", final_id, "The group that a group's links lead to"),
    Builtin::new("synIDattr(number, string, ?string): string", attribute, "One setting of a group"),
    Builtin::new("hlget(?string, ?bool): list<dict<any>>", get, "The settings of highlight groups"),
    Builtin::new("hlset(list): number", set, "Set highlight groups as hlget() gives them"),
];

fn named(ed: &Editor, args: Arguments) -> Result<Option<GroupId>> {
    Ok(ed.highlights.find(&args.string(0)?.to_string()))
}

fn id(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(i64::from(named(ed, args)?.unwrap_or_default().0).into())
}

fn exists(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(i64::from(named(ed, args)?.is_some()).into())
}

fn numbered(args: Arguments) -> Result<GroupId> {
    Ok(GroupId(args.number(0)?.try_into().unwrap_or(0)))
}

fn final_id(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(i64::from(ed.highlights.final_id(numbered(args)?).0).into())
}

fn attribute(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(group) = ed.highlights.group(numbered(args)?) else { return Ok("".into()) };
    let mode = match args.string(2)?.first().map(u8::to_ascii_lowercase) {
        Some(b't') => "term",
        Some(b'g') => "gui",
        None if ed.has_gui || ed.get(opt::TERMGUICOLORS) => "gui",
        _ => "cterm",
    };
    let what = args.string(1)?.to_string().to_ascii_lowercase().replace("inverse", "reverse");
    let colour = |part: &str| {
        let value = group.setting(&format!("{mode}{part}"))?;
        let rgb = ed.highlights.rgb(value).filter(|_| mode == "gui" && what.ends_with('#'));
        Some(rgb.map_or(value.to_owned(), |rgb| format!("#{:02x}{:02x}{:02x}", rgb.0, rgb.1, rgb.2)))
    };
    let value = match what.trim_end_matches('#') {
        "name" => Some(group.name.clone()),
        "font" => group.setting("font").map(String::from),
        part @ ("fg" | "bg" | "sp" | "ul") => colour(part),
        name => ATTRIBUTES
            .iter()
            .any(|known| {
                known.0.starts_with(name) && name.len() > 3 && group.attributes(mode).contains(known.1)
            })
            .then(|| "1".into()),
    };
    Ok(value.unwrap_or_default().into())
}

fn is_attribute_list(key: &str) -> bool {
    matches!(key, "term" | "cterm" | "gui")
}

fn described(ed: &Editor, id: GroupId, name: &str, group: &Group) -> Dict {
    let described = dict! { "name" => name, "id" => i64::from(id.0) };
    for (key, value) in group.settings.iter().map(|(index, value)| (KEYS[*index], value.as_str())) {
        match is_attribute_list(key) {
            true => described.insert(
                key,
                value.split(',').map(|attribute| (attribute, Value::Bool(true))).collect::<Dict>(),
            ),
            false => described.insert(key, value),
        }
    }
    if let Some(target) = group.link.and_then(|link| ed.highlights.group(link)) {
        described.insert("linksto", target.name.as_str());
        if group.default_link.is_some() {
            described.insert("default", Value::Bool(true));
        }
    }
    if described.len() == 2 {
        described.insert("cleared", Value::Bool(true));
    }
    described
}

fn get(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (only, follows) = (named(ed, args)?, args.flag(1)?);
    let groups = ed.highlights.iter().filter(|(id, _)| args.is_empty() || only == Some(*id));
    let settled = |id| ed.highlights.group(ed.highlights.final_id(id)).filter(|_| follows);
    Ok(groups.map(|(id, group)| described(ed, id, &group.name, settled(id).unwrap_or(group))).collect())
}

fn set(ed: &mut Editor, args: Arguments) -> Result<Value> {
    for item in args.list(0)?.to_vec() {
        let Value::Dict(wish) = item else { bail!(715, "Dictionary required") };
        let Some(name) = wish.string("name")?.filter(|name| !name.is_empty()) else {
            return Ok(Value::Number(-1));
        };
        let (id, by_default) = (ed.highlights.intern(&name.to_string())?, wish.flag("default")?);
        if wish.flag("cleared")? {
            ed.highlights.clear(id);
        }
        if let Some(target) = wish.string("linksto")? {
            highlight::link(ed, format!("{name} {target}").as_bytes(), by_default, wish.flag("force")?)?;
        } else if !(by_default && highlight::has_settings(ed, id, true)) {
            for (key, value) in KEYS.into_iter().filter_map(|key| Some((key, wish.get(key)?))) {
                let names = |on: &Dict| {
                    on.entries()
                        .iter()
                        .filter(|entry| entry.1.is_truthy())
                        .map(|entry| entry.0.to_string())
                        .collect::<Vec<_>>()
                        .join(",")
                };
                highlight::set(
                    ed,
                    id,
                    key,
                    &if is_attribute_list(key) {
                        names(value.as_dict()?)
                    } else {
                        value.to_str()?.to_string()
                    },
                )?;
            }
        }
    }
    Ok(Value::Number(0))
}
