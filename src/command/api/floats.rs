//! Floating windows.

use super::types::field;
use super::{Subject, check_keys, declare, invalid};
use crate::action::workspace::windows::{self, floating};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict, list};
use crate::screen::overlay::float;
use crate::screen::scroll;
use crate::state::display::floats::{Corner, Float, Kind, Pane, Part, Trim, USUAL_ZINDEX};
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
/// The API goes clockwise from the top left corner. These are the places of those parts in a `Trim`.
const CLOCKWISE: [usize; 8] = [4, 0, 5, 1, 6, 2, 7, 3];

fn trim_of(border: Vec<(Str, Str)>) -> Trim {
    let mut trim = Trim::default();
    for ((mark, group), place) in border.into_iter().zip(CLOCKWISE) {
        trim.parts[place] = Part { mark: mark.to_string().chars().next(), group };
    }
    trim.border = std::array::from_fn(|side| usize::from(trim.parts[side].mark.is_some())).into();
    trim
}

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

fn place(ed: &Editor, wish: &Dict, relative: &[u8], config: &mut Pane) -> Result {
    let in_text = field::<[i64; 2]>(ed, wish, "bufpos")?
        .map(|[row, col]| Pos::new(row.max(0) as usize + 1, col.max(0) as usize));
    let below = f64::from(u8::from(!config.corner.is_bottom));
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

fn configured(
    ed: &Editor,
    wish: &Dict,
    mut config: Pane,
    trim: Trim,
    zindex: i64,
) -> Result<(Pane, Trim, i64)> {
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
            config.corner = Corner { is_bottom: down == b'S', is_right: across == b'E' }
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
    let trim = wish.get("border").map(|given| border(&given).map(trim_of)).transpose()?.unwrap_or(trim);
    Ok((config, trim, field(ed, wish, "zindex")?.unwrap_or(zindex)))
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
    let (pane, trim, zindex) =
        configured(ed, &wish, Pane { focusable: true, ..Pane::default() }, Trim::default(), USUAL_ZINDEX)?;
    let open = |ed: &mut Editor| {
        let window = floating::open(ed, buffer, pane, trim, zindex)?;
        if ed.windows.get(window).is_some() {
            apply_style(ed, window, &wish);
        }
        if enter { windows::enter(ed, window) } else { Ok(()) }.map(|()| window)
    };
    if wish.flag("noautocmd")? { ed.without_autocommands(open) } else { open(ed) }
}

fn set_config(ed: &mut Editor, window: WindowId, wish: Dict) -> Result {
    let Some(Float { kind: Kind::Pane(pane), trim, zindex, .. }) = ed.float(window).cloned() else {
        return Err(invalid("Only a floating window can be configured"));
    };
    let (pane, trim, zindex) = configured(ed, &wish, pane, trim, zindex)?;
    if let Some(float) = ed.float_mut(window) {
        (float.kind, float.trim, float.zindex) = (Kind::Pane(pane), trim, zindex);
    }
    apply_style(ed, window, &wish);
    float::lay_out(ed, window);
    Ok(())
}

fn get_config(ed: &mut Editor, window: WindowId) -> Result<Dict> {
    let described =
        dict! { "relative" => "", "external" => Value::Bool(false), "focusable" => Value::Bool(true) };
    let Some(Float { kind: Kind::Pane(config), trim, zindex, .. }) = ed.float(window) else {
        return Ok(described);
    };
    let anchor = [["NW", "NE"], ["SW", "SE"]][usize::from(config.corner.is_bottom)]
        [usize::from(config.corner.is_right)];
    let own = dict! {
        "relative" => if config.parent.is_some() { "win" } else { "editor" }, "anchor" => anchor,
        "row" => config.row, "col" => config.col, "width" => config.width, "height" => config.height,
        "focusable" => Value::Bool(config.focusable), "zindex" => *zindex,
    };
    own.entries().into_iter().for_each(|(key, value)| described.insert(key, value));
    if let Some((parent, in_text)) = config.parent {
        described.insert("win", parent.0);
        in_text.into_iter().for_each(|pos| described.insert("bufpos", list![pos.line - 1, pos.col]));
    }
    if trim.parts.iter().any(|part| part.mark.is_some()) {
        let part = |place: usize| -> Value {
            let Part { mark, group } = &trim.parts[place];
            let mark = mark.map(String::from).unwrap_or_default();
            if group == BORDER_GROUP { mark.into() } else { list![mark, group.clone()].into() }
        };
        described.insert("border", CLOCKWISE.into_iter().map(part).collect::<Value>());
    }
    Ok(described)
}
