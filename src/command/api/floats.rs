//! Floating windows.

use super::types::field;
use super::{Subject, check_keys, declare, invalid};
use crate::action::windows::{self, floating};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict, list};
use crate::screen::overlay::float;
use crate::screen::scroll;
use crate::state::display::floats::FloatConfig;
use crate::state::opt;

pub const METHODS: Subject = declare! {
    nvim_open_win(buffer: BufferId, enter: bool, config: Dict) -> WindowId = open, "Open a floating window";
    nvim_win_set_config(window: WindowId, config: Dict) -> () = set_config, "Move or change a floating window";
    nvim_win_get_config(window: WindowId) -> Dict = get_config, "How a window floats";
};

const BORDERS: [(&str, &str); 5] = [
    ("none", ""),
    ("single", "┌─┐│┘─└│"),
    ("double", "╔═╗║╝═╚║"),
    ("rounded", "╭─╮│╯─╰│"),
    ("solid", "        "),
];
const BORDER_GROUP: &str = "FloatBorder";

fn border(given: &Value) -> Result<Vec<(Str, Str)>> {
    let part = |part: &Value| match part {
        Value::List(pair) => {
            Ok((pair.get(0).unwrap_or_default().to_str()?, pair.get(1).unwrap_or("".into()).to_str()?))
        }
        mark => Ok((mark.to_str()?, BORDER_GROUP.into())),
    };
    let parts: Vec<(Str, Str)> = match given {
        Value::Str(name) if name == "shadow" => {
            ["", "", " ", " ", " ", " ", " ", ""].map(|mark| (mark.into(), "PmenuSbar".into())).into()
        }
        Value::Str(name) => {
            let marks = BORDERS
                .iter()
                .find(|known| name == known.0)
                .ok_or_else(|| invalid(format!("invalid border style \"{name}\"")))?;
            return Ok(marks.1.chars().map(|mark| (mark.to_string().into(), BORDER_GROUP.into())).collect());
        }
        parts => parts.as_list()?.items().iter().map(part).collect::<Result<_>>()?,
    };
    match () {
        _ if ![1, 2, 4, 8].contains(&parts.len()) => Err(invalid("invalid number of border chars")),
        _ if parts.iter().any(|part| chars::str_cells(&part.0) > 1) => {
            Err(invalid("border chars must be one cell"))
        }
        _ => Ok(parts.into_iter().cycle().take(8).collect()),
    }
}

fn place(ed: &Editor, wish: &Dict, relative: &[u8], config: &mut FloatConfig) -> Result {
    let in_text = field::<[i64; 2]>(ed, wish, "bufpos")?
        .map(|[row, col]| Pos::new(row.max(0) as usize + 1, col.max(0) as usize));
    let below = f64::from(u8::from(!config.from_bottom));
    let required = || invalid("'relative' requires 'row'/'col' or 'bufpos'");
    config.row = field(ed, wish, "row")?.or(in_text.map(|_| below)).ok_or_else(required)?;
    config.col = field(ed, wish, "col")?.or(in_text.map(|_| 0.0)).ok_or_else(required)?;
    config.parent = match relative {
        b"editor" => None,
        b"win" => Some((field(ed, wish, "win")?.unwrap_or(ed.current), in_text)),
        b"cursor" => {
            let (at, area) = (scroll::cursor_on_screen(ed, ed.window()), ed.window().area);
            config.row += at.row.saturating_sub(area.row) as f64;
            config.col += at.col.saturating_sub(area.col) as f64;
            Some((ed.current, None))
        }
        _ => return Err(invalid("Invalid value of 'relative' key")),
    };
    Ok(())
}

fn configured(ed: &Editor, wish: &Dict, mut config: FloatConfig) -> Result<FloatConfig> {
    check_keys(
        wish,
        "relative win anchor width height bufpos row col focusable zindex style border noautocmd external",
    )?;
    if wish.flag("external")? {
        return Err(invalid("UI doesn't support external windows"));
    }
    if field::<Str>(ed, wish, "style")?.is_some_and(|style| !style.is_empty() && style != "minimal") {
        return Err(invalid("Invalid value of 'style' key"));
    }
    match field::<Str>(ed, wish, "anchor")?.as_deref() {
        Some(&[down @ (b'N' | b'S'), across @ (b'W' | b'E')]) => {
            (config.from_bottom, config.from_right) = (down == b'S', across == b'E')
        }
        Some(_) => return Err(invalid("Invalid value of 'anchor' key")),
        None => {}
    }
    if let Some(relative) = field::<Str>(ed, wish, "relative")?.filter(|relative| !relative.is_empty()) {
        place(ed, wish, &relative, &mut config)?;
    }
    for (key, length) in [("width", &mut config.width), ("height", &mut config.height)] {
        *length = Some(field(ed, wish, key)?.map_or(*length, |given: i64| given.clamp(0, 10_000) as usize))
            .filter(|length| *length > 0)
            .ok_or_else(|| invalid(format!("'{key}' key must be a positive Integer")))?;
    }
    config.focusable = field(ed, wish, "focusable")?.unwrap_or(config.focusable);
    config.zindex = field(ed, wish, "zindex")?.unwrap_or(config.zindex);
    config.border = wish.get("border").map(|given| border(&given)).transpose()?.unwrap_or(config.border);
    Ok(config)
}

fn apply_style(ed: &mut Editor, window: WindowId, wish: &Dict) {
    if wish.get("style") == Some("minimal".into()) {
        let options = &mut ed.windows[window].options;
        for option in
            [opt::NUMBER, opt::RELATIVENUMBER, opt::CURSORLINE, opt::CURSORCOLUMN, opt::SPELL, opt::LIST]
        {
            options.set(option, false);
        }
        options.set(opt::FOLDCOLUMN, 0usize);
        options.set(opt::SIGNCOLUMN, "auto");
        options.set(opt::COLORCOLUMN, "");
        options.set(opt::FILLCHARS, "eob: ");
    }
}

fn open(ed: &mut Editor, buffer: BufferId, enter: bool, wish: Dict) -> Result<WindowId> {
    if !wish.contains("relative") {
        return Err(invalid("One of 'relative' and 'external' must be used"));
    }
    let config =
        configured(ed, &wish, FloatConfig { focusable: true, zindex: 50, ..FloatConfig::default() })?;
    let open = |ed: &mut Editor| {
        let window = floating::open(ed, buffer, config)?;
        if ed.windows.get(window).is_some() {
            apply_style(ed, window, &wish);
        }
        if enter { windows::enter(ed, window) } else { Ok(()) }.map(|()| window)
    };
    if wish.flag("noautocmd")? { ed.without_autocommands(open) } else { open(ed) }
}

fn set_config(ed: &mut Editor, window: WindowId, wish: Dict) -> Result {
    let index = ed.floats.iter().position(|float| float.window == window);
    let index = index.ok_or_else(|| invalid("Only a floating window can be configured"))?;
    ed.floats[index].config = configured(ed, &wish, ed.floats[index].config.clone())?;
    apply_style(ed, window, &wish);
    float::lay_out(ed, window);
    Ok(())
}

fn get_config(ed: &mut Editor, window: WindowId) -> Result<Dict> {
    let described =
        dict! { "relative" => "", "external" => Value::Bool(false), "focusable" => Value::Bool(true) };
    let Some(config) = ed.float(window).map(|float| &float.config) else { return Ok(described) };
    let anchor =
        [["NW", "NE"], ["SW", "SE"]][usize::from(config.from_bottom)][usize::from(config.from_right)];
    let own = dict! {
        "relative" => if config.parent.is_some() { "win" } else { "editor" }, "anchor" => anchor,
        "row" => config.row, "col" => config.col, "width" => config.width, "height" => config.height,
        "focusable" => Value::Bool(config.focusable), "zindex" => config.zindex,
    };
    own.entries().into_iter().for_each(|(key, value)| described.insert(key, value));
    if let Some((parent, in_text)) = config.parent {
        described.insert("win", parent.0);
        in_text.into_iter().for_each(|pos| described.insert("bufpos", list![pos.line - 1, pos.col]));
    }
    if !config.border.is_empty() {
        let part = |(mark, group): &(Str, Str)| -> Value {
            if group == BORDER_GROUP {
                mark.clone().into()
            } else {
                list![mark.clone(), group.clone()].into()
            }
        };
        described.insert("border", config.border.iter().map(part).collect::<Value>());
    }
    Ok(described)
}
