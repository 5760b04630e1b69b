//! Highlight groups and colours.

use super::{Subject, check_keys, declare};
use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value};
use crate::protocol::{Attrs, Rgb, Style};
use crate::state::display::highlight::{ATTRIBUTES, GroupId, colours};

pub const METHODS: Subject = declare! {
    nvim_get_hl_id_by_name(name: Str) -> i64 = |ed, name| Ok(ed.highlights.intern(&name.to_string())?.0.into()), "A group's number";
    nvim_get_hl_by_name(name: Str, rgb: bool) -> Dict = by_name, "How a group looks";
    nvim_get_hl_by_id(hl_id: i64, rgb: bool) -> Dict = by_id, "How the group with a number looks";
    nvim_set_hl(ns_id: i64, name: Str, val: Dict) -> () = set, "Define a group";
    nvim_set_hl_ns(ns_id: i64) -> () = show_namespace, "Show the groups of a namespace in place of the usual ones";
    nvim__set_hl_ns(ns_id: i64) -> () = show_namespace, "Like nvim_set_hl_ns()";
    nvim_get_color_by_name(name: Str) -> i64 =
        |ed, name| Ok(ed.highlights.rgb(&name.to_string()).map_or(-1, number)), "A colour as a number, or -1";
    nvim_get_color_map() -> Dict =
        |_| Ok(colours::names().filter_map(|name| Some((name, number(colours::rgb(name)?)))).collect()), "The colours with names";
};

const COLOURS: [(&str, &str); 8] = [
    ("fg", "guifg"),
    ("foreground", "guifg"),
    ("bg", "guibg"),
    ("background", "guibg"),
    ("sp", "guisp"),
    ("special", "guisp"),
    ("ctermfg", "ctermfg"),
    ("ctermbg", "ctermbg"),
];

pub fn number(Rgb(r, g, b): Rgb) -> i64 {
    u32::from_be_bytes([0, r, g, b]).into()
}

/// With the colours of a window, or else with those of a terminal.
pub fn describe(style: Style, rgb: bool) -> Dict {
    let (attrs, colours) = match rgb {
        true => (style.attrs, [style.fg, style.bg, style.special].map(|colour| colour.map(number))),
        false => {
            (style.cterm_attrs, [style.cterm_fg, style.cterm_bg, None].map(|colour| colour.map(i64::from)))
        }
    };
    let flags = ATTRIBUTES.iter().filter(|known| attrs.contains(known.1) && known.1 != Attrs::NOCOMBINE);
    let colours = ["foreground", "background", "special"].into_iter().zip(colours);
    flags
        .map(|known| (known.0, Value::Bool(true)))
        .chain(colours.filter_map(|(key, colour)| Some((key, colour?.into()))))
        .collect()
}

fn by_name(ed: &mut Editor, name: Str, rgb: bool) -> Result<Dict> {
    let id =
        ed.highlights.find(&name.to_string()).ok_or_else(|| err!(0, "Invalid highlight name: {name}"))?;
    Ok(describe(ed.highlights.style(id), rgb))
}

fn by_id(ed: &mut Editor, id: i64, rgb: bool) -> Result<Dict> {
    let found = u16::try_from(id).ok().map(GroupId).filter(|id| ed.highlights.group(*id).is_some());
    Ok(describe(ed.highlights.style(found.ok_or_else(|| err!(0, "Invalid highlight id: {id}"))?), rgb))
}

fn attribute_list(look: &Dict) -> String {
    let names = ATTRIBUTES.iter().map(|known| known.0);
    names.filter(|name| look.get(name).is_some_and(|flag| flag.is_truthy())).collect::<Vec<_>>().join(",")
}

fn set(ed: &mut Editor, namespace: i64, name: Str, look: Dict) -> Result {
    let names = ATTRIBUTES.iter().map(|known| known.0).chain(COLOURS.map(|known| known.0));
    check_keys(&look, &names.chain(["link default cterm blend"]).collect::<Vec<_>>().join(" "))?;
    // With none in force, a change to a group itself cannot be lost.
    let shown = ed.api.highlights_shown;
    show_namespace(ed, 0)?;
    let outcome = if namespace == 0 { define(ed, &name, &look) } else { keep(ed, namespace, name, look) };
    show_namespace(ed, shown).and(outcome)
}

/// The look is tried out first, so that a bad one is refused now.
fn keep(ed: &mut Editor, namespace: i64, name: Str, look: Dict) -> Result {
    let tried = lay_over(ed, &name, &look);
    show_namespace(ed, 0).and(tried)?;
    ed.api.highlights.retain(|old| (old.0, &old.1) != (namespace, &name));
    ed.api.highlights.push((namespace, name, look));
    Ok(())
}

fn lay_over(ed: &mut Editor, name: &Str, look: &Dict) -> Result {
    let id = ed.highlights.intern(&name.to_string())?;
    let hidden = ed.highlights.group(id).map(|group| (id, group.clone()));
    ed.api.highlights_hidden.extend(hidden);
    define(ed, name, look)
}

fn show_namespace(ed: &mut Editor, namespace: i64) -> Result {
    while let Some((id, hidden)) = ed.api.highlights_hidden.pop() {
        ed.highlights.group_mut(id).into_iter().for_each(|group| *group = hidden.clone());
    }
    ed.api.highlights_shown = namespace;
    let looks: Vec<_> = ed.api.highlights.iter().filter(|look| look.0 == namespace).cloned().collect();
    looks.iter().try_for_each(|(_, name, look)| lay_over(ed, name, look))
}

fn define(ed: &mut Editor, name: &Str, look: &Dict) -> Result {
    let groups = &mut ed.highlights;
    let id = groups.intern(&name.to_string())?;
    if look.flag("default")?
        && groups.group(id).is_some_and(|old| old.link.is_some() || !old.settings.is_empty())
    {
        return Ok(());
    }
    groups.clear(id);
    groups.set(id, "gui", &attribute_list(look))?;
    groups.set(id, "cterm", &attribute_list(look.get("cterm").as_ref().map_or(Ok(look), Value::as_dict)?))?;
    for (key, setting) in COLOURS {
        match look.get(key) {
            Some(Value::Number(rgb)) if setting.starts_with("gui") => {
                groups.set(id, setting, &format!("#{rgb:06x}"))?
            }
            Some(colour) => groups.set(id, setting, &colour.to_str()?.to_string())?,
            None => {}
        }
    }
    let link = look.string("link")?.map(|target| groups.intern(&target.to_string())).transpose()?;
    groups.group_mut(id).into_iter().for_each(|group| group.link = link);
    Ok(())
}
