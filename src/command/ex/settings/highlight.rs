//! `:highlight` and `:colorscheme`.

use crate::action::files::runtime;
use crate::base::bytes::{ByteSlice, Scan, abbreviates, is_white};
use crate::base::error::{Result, bail, err};
use crate::base::{error, key};
use crate::command::ex::{Args, ExCommand};
use crate::editor::{Editor, Trigger};
use crate::engine::script::Value;
use crate::state::autocommands::events::Event;
use crate::state::display::highlight::{GroupId, KEYS, colours};
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("hi[ghlight]", highlight)
        .bang()
        .in_sandbox()
        .completes("highlight")
        .doc("Show or set highlight groups"),
    ExCommand::new("colo[rscheme]", colour_scheme)
        .completes("color")
        .doc("Load a colour scheme, or show its name"),
];

fn highlight(ed: &mut Editor, args: &Args) -> Result {
    let (first, rest) = args.text.split_word();
    let by_default = !rest.is_empty() && abbreviates(first, "default", 1);
    let (word, rest) = if by_default { rest.split_word() } else { (first, rest) };
    let not_found = || err!(411, "Highlight group not found: {}", word.as_bstr());
    match (word, rest) {
        (b"", _) => {
            ed.highlights.iter().map(|(id, _)| id).collect::<Vec<_>>().into_iter().for_each(|id| list(ed, id))
        }
        (_, b"") if abbreviates(word, "clear", 1) => {
            ed.script.globals.remove("colors_name");
            let dark = &*ed.get(opt::BACKGROUND) == "dark";
            ed.highlights.reset(dark);
        }
        _ if abbreviates(word, "clear", 1) => {
            let id = ed.highlights.intern(&rest.split_word().0.to_str_lossy())?;
            ed.highlights.clear(id);
        }
        _ if abbreviates(word, "link", 1) => return link(ed, rest, by_default, args.bang),
        (_, b"") => list(ed, ed.highlights.find(&word.to_str_lossy()).ok_or_else(not_found)?),
        _ => {
            let id = group(ed, word)?;
            if !(by_default && has_settings(ed, id, true)) {
                define(ed, id, rest)?;
            }
        }
    }
    Ok(())
}

/// The group of this name, which is made if it is new.
pub fn group(ed: &mut Editor, name: &[u8]) -> Result<GroupId> {
    let name = name.to_str_lossy();
    let is_odd = name.contains(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        && ed.highlights.find(&name).is_none();
    let id = ed.highlights.intern(&name)?;
    if is_odd {
        ed.message("W18: Invalid character in group name");
    }
    Ok(id)
}

/// The value of `start` or `stop`: names of terminal codes, or text with keys in it.
fn terminal_text(ed: &Editor, value: &str) -> Result<String> {
    let code = |name: &str| ed.option_notes.terminal.get(name.as_bytes()).cloned().unwrap_or_default();
    let text = match value.starts_with("t_") {
        true => value.split(',').flat_map(code).collect(),
        false => key::to_bytes(&key::from_notation(value.as_bytes(), Default::default())),
    };
    if text.len() >= 100 {
        bail!(422, "Terminal code too long: {value}");
    }
    Ok(text.to_str_lossy().into())
}

/// Makes a colour that `v:colornames` has known by its name. Those lists are read when first needed.
fn look_up_colour(ed: &mut Editor, name: String) -> Result {
    let Value::Dict(names) = ed.script.get_vim("colornames") else { return Ok(()) };
    if names.is_empty() && name.contains(' ') || !names.contains(&name) && ed.highlights.rgb(&name).is_none()
    {
        runtime::source_all(ed, "colors/lists/default.vim")?;
    }
    let colour = names.string(&name)?.and_then(|colour| colours::rgb(&colour.to_str_lossy()));
    ed.highlights.custom_colours.extend(colour.map(|rgb| (name, rgb)));
    Ok(())
}

pub fn has_settings(ed: &Editor, id: GroupId, link_counts: bool) -> bool {
    ed.highlights
        .group(id)
        .is_some_and(|group| !group.settings.is_empty() || link_counts && group.link.is_some())
}

pub fn link(ed: &mut Editor, text: &[u8], by_default: bool, force: bool) -> Result {
    let (from, to) = match text.fields_with(char::is_whitespace).collect::<Vec<_>>()[..] {
        [from, to] => (from.to_str_lossy(), to.to_str_lossy()),
        [_, _, ..] => bail!(413, "Too many arguments: \":highlight link {}\"", text.as_bstr()),
        _ => bail!(412, "Not enough arguments: \":highlight link {}\"", text.as_bstr()),
    };
    let id = ed.highlights.intern(&from)?;
    let target = if to == "NONE" { None } else { Some(ed.highlights.intern(&to)?) };
    let (is_taken, origin) =
        (target.is_some() && !force && has_settings(ed, id, by_default), ed.script.origin());
    if is_taken && !by_default && ed.script.stack.is_empty() {
        bail!(414, "Group has settings, highlight link ignored");
    }
    if let Some(group) = ed.highlights.group_mut(id) {
        if by_default && (force || group.default_link.is_none()) {
            (group.default_link, group.default_origin) = (target, origin);
        }
        if !is_taken {
            (group.link, group.origin) = (target, origin);
        }
    }
    Ok(())
}

fn define(ed: &mut Editor, id: GroupId, mut text: &[u8]) -> Result {
    while !text.is_empty() {
        let (key, rest) = text.split_while(|byte| byte != b'=' && !is_white(byte));
        let (value, rest) = match rest.skip_white().strip_prefix(b"=").map(Scan::skip_white) {
            _ if key.is_empty() => bail!(415, "Unexpected equal sign: {}", text.as_bstr()),
            _ if key == b"NONE" => {
                ed.highlights.clear(id);
                text = rest.skip_white();
                continue;
            }
            None => bail!(416, "Missing equal sign: {}", text.as_bstr()),
            Some(b"") => bail!(417, "Missing argument: {}", text.as_bstr()),
            Some([b'\'', quoted @ ..]) => {
                quoted.split_once_str("'").ok_or_else(|| error::invalid_argument(text))?
            }
            Some(plain) => plain.split_word(),
        };
        set(ed, id, &key.to_str_lossy(), &value.to_str_lossy())?;
        text = rest.skip_white();
    }
    Ok(())
}

pub fn set(ed: &mut Editor, id: GroupId, key: &str, value: &str) -> Result {
    let (key, name) = (key.to_ascii_lowercase(), value.to_ascii_lowercase());
    if matches!(&*key, "guifg" | "guibg" | "guisp") && name != "none" && !name.starts_with('#') {
        look_up_colour(ed, name)?;
    }
    let value = if matches!(&*key, "start" | "stop") { terminal_text(ed, value)? } else { value.into() };
    ed.highlights.set(id, &key, &value)?;
    let origin = ed.script.origin();
    ed.highlights.group_mut(id).into_iter().for_each(|group| group.origin = origin);
    // 'background' follows the page, unless the user has set it.
    let page = ed.highlights.style(id);
    let is_dark = if ed.has_gui {
        page.bg.map(|bg| bg.is_dark())
    } else {
        page.cterm_bg
            .filter(|&number| number < 16 && key == "ctermbg")
            .map(|number| number < 7 || number == 8)
    };
    if let Some(is_dark) =
        is_dark.filter(|_| ed.highlights.find("Normal") == Some(id) && ed.setter(opt::BACKGROUND.0).is_none())
    {
        ed.set(opt::BACKGROUND, if is_dark { "dark" } else { "light" });
        ed.highlights.set_background(is_dark);
    }
    Ok(())
}

fn list(ed: &mut Editor, id: GroupId) {
    let Some(group) =
        ed.highlights.group(id).cloned().filter(|group| ed.passes_filter(group.name.as_bytes()))
    else {
        return;
    };
    let mut parts: Vec<String> =
        group.settings.iter().map(|(key, value)| format!("{}={value}", KEYS[*key])).collect();
    parts.extend(
        group
            .link
            .and_then(|target| ed.highlights.group(target))
            .map(|target| format!("links to {}", target.name)),
    );
    ed.print_line(format!("{:14} ", group.name));
    ed.print(b"xxx", id);
    let mut col = group.name.len().max(14) + 4;
    for (index, part) in parts.iter().enumerate() {
        if index > 0 && (col + part.len() + 1 >= ed.get(opt::COLUMNS) || part.starts_with("links")) {
            ed.print_line(" ".repeat(18));
            col = 18;
        }
        ed.print(format!(" {part}").as_bytes(), GroupId::default());
        col += part.len() + 1;
    }
    if parts.is_empty() {
        ed.print(b" cleared", GroupId::default());
    }
    ed.print_origin(group.origin);
}

fn colour_scheme(ed: &mut Editor, args: &Args) -> Result {
    if args.text.is_empty() {
        let name = ed.script.globals.get("colors_name").unwrap_or("default".into()).to_str()?;
        ed.message(name);
        return Ok(());
    }
    if std::mem::replace(&mut ed.option_notes.loading_colours, true) {
        return Ok(());
    }
    let result = load_colour_scheme(ed, args.text);
    ed.option_notes.loading_colours = false;
    result
}

fn load_colour_scheme(ed: &mut Editor, name: &[u8]) -> Result {
    let announce = |ed: &mut Editor, event| {
        ed.trigger(Trigger { word: Some(name), ..Trigger::new(event, ed.window().buffer) }).map(drop)
    };
    announce(ed, Event::ColorSchemePre)?;
    let pattern = [b"colors/", name, b".vim"].concat();
    match runtime::find_at(ed, b"ALL", &[&pattern])?.first() {
        Some(file) => runtime::source(ed, file)?,
        None if name == b"default" => ed.call_command("highlight", Args::text(b"clear"))?,
        None => bail!(185, "Cannot find color scheme '{}'", name.as_bstr()),
    }
    announce(ed, Event::ColorScheme)
}
