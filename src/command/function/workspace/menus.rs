//! Menus, the pointer and balloons.

use crate::action::desktop::menus;
use crate::base::error::Result;
use crate::base::key;
use crate::command::ex::gui::menus::modes_named;
use crate::command::function::{Arguments, Builtin};
use crate::command::input::mouse;
use crate::editor::Editor;
use crate::editor::display::chrome::icon_number;
use crate::engine::script::{Dict, Value, dict};
use crate::screen::scroll;
use crate::state::input::mappings::Remap;
use crate::state::input::menus::{MODE_NAMES, Menu, MenuMode};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("menu_info(string, ?string): dict<any>", info, "What is known of a menu"),
    Builtin::new("getmousepos(): dict<number>", pointer_position, "Where the pointer last was"),
    Builtin::new("test_setmouse(number, number): void", set_pointer, "Put the pointer on a cell"),
    Builtin::new("balloon_split(string): list<string>", split_balloon, "A text as lines for a balloon"),
    Builtin::new("balloon_show(string|list): void", show_balloon, "Show a text beside the pointer"),
    Builtin::new(
        "balloon_gettext(): string",
        |ed, _| Ok(ed.pointer.balloon.as_str().into()),
        "The text beside the pointer",
    ),
];

/// The letters of the command that defines an item for just these modes.
fn modes_name(modes: u8) -> String {
    let whole =
        ["a", "", "!"].into_iter().find(|name| modes_named(name).is_some_and(|all| modes & all == all));
    let has = |mode: MenuMode| modes & mode.bit() != 0;
    let letter = |mode: MenuMode| match mode {
        MenuMode::Visual if !has(MenuMode::Select) => "x",
        MenuMode::Select if has(MenuMode::Visual) => "",
        _ => MODE_NAMES[mode as usize],
    };
    whole.map_or_else(
        || MenuMode::all_in(modes).map(letter).collect(),
        |name| if name.is_empty() { " " } else { name }.into(),
    )
}

fn info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (path, modes) = (
        menus::names(&args.string(0)?.to_string()),
        modes_named(&args.string(1)?.to_string()).unwrap_or(0xf),
    );
    let names = |menu: &Menu| {
        menu.children
            .iter()
            .filter(|child| !child.name.starts_with(']'))
            .map(|child| child.name.as_str())
            .collect::<Value>()
    };
    let menu = match ed.menu_root(&path).find(&path) {
        Some(root) if path.is_empty() => return Ok(dict! { "submenus" => names(root) }.into()),
        Some(menu) if menu.modes() & modes != 0 => menu,
        _ => return Ok(Dict::new().into()),
    };
    let shortcut: String = menu.mnemonic.and_then(|at| menu.name[at..].chars().next()).into_iter().collect();
    let info = dict! {
        "name" => menu.label.as_str(), "display" => menu.name.as_str(), "priority" => menu.priority,
        "modes" => modes_name(menu.modes() & (modes | !MenuMode::Tip.bit())), "shortcut" => shortcut,
    };
    for (key, text) in
        [("accel", menu.keys_text()), ("icon", &menu.icon)].into_iter().filter(|field| !field.1.is_empty())
    {
        info.insert(key, text);
    }
    if let Some(number) = icon_number(&menu.name).filter(|_| path[0] == "ToolBar") {
        info.insert("iconidx", number);
    }
    match MenuMode::all_in(modes).find_map(|mode| Some((mode, menu.actions[mode as usize].as_ref()?))) {
        Some((mode, action)) => {
            info.insert(
                "rhs",
                if action.keys.is_empty() { "<Nop>".into() } else { key::to_notation(&action.keys, "") },
            );
            let flags = [
                ("noremenu", action.remap == Remap::None),
                ("script", action.remap == Remap::Script),
                ("silent", action.silent),
                ("enabled", menu.disabled & mode.bit() == 0),
            ];
            flags.into_iter().for_each(|(key, flag)| info.insert(key, Value::Bool(flag)));
        }
        None => info.insert("submenus", names(menu)),
    }
    Ok(info.into())
}

fn pointer_position(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let (row, col) = (i64::from(ed.pointer.row), i64::from(ed.pointer.col));
    let in_window = mouse::window_under(ed).map(|id| {
        let (area, pos) = (ed.windows[id].area, mouse::place_in(ed, id));
        let (row, col) = (row - area.row as i64, col - area.col as i64);
        let is_text = row < area.rows as i64 && col < area.cols as i64;
        [
            id.0 as i64,
            row + 1,
            col + 1,
            if is_text { pos.line as i64 } else { 0 },
            if is_text { pos.col as i64 + 1 } else { 0 },
            if is_text {
                i64::from(ed.pointer.col) - scroll::place_on_screen(ed, &ed.windows[id], pos).col as i64
            } else {
                0
            }
            .max(0),
        ]
    });
    let fields = ["winid", "winrow", "wincol", "line", "column", "coladd"]
        .into_iter()
        .zip(in_window.unwrap_or_default());
    Ok(fields.chain([("screenrow", row + 1), ("screencol", col + 1)]).collect::<Dict>().into())
}

fn set_pointer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    (ed.pointer.row, ed.pointer.col) =
        (args.count(0)?.min(10_000) as i32 - 1, args.count(1)?.min(10_000) as i32 - 1);
    Ok(Value::default())
}

fn show_balloon(ed: &mut Editor, args: Arguments) -> Result<Value> {
    ed.show_balloon(&args[0]).map(|()| Value::default())
}

/// Long text is broken, and what looks like a struct from gdb gets a line for each member.
fn split_balloon(_: &mut Editor, args: Arguments) -> Result<Value> {
    const WIDEST: usize = 50;
    let (text, mut lines, mut depth, mut quoted) =
        (args.string(0)?.to_string(), vec![String::new()], 0usize, false);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        quoted ^= c == '"';
        depth = if quoted {
            depth
        } else {
            (depth + usize::from(c == '{')).saturating_sub(usize::from(c == '}'))
        };
        let breaks = c == '\n' || !quoted && (c == '{' || c == ',' && depth > 0) && text.len() > WIDEST;
        lines.last_mut().into_iter().for_each(|line| line.extend((c != '\n').then_some(c)));
        if breaks || chars.peek().is_some() && lines.last().is_some_and(|line| line.chars().count() >= WIDEST)
        {
            while chars.next_if_eq(&' ').is_some() {}
            lines.push("  ".repeat(depth.min(20)));
        }
    }
    Ok(lines.into_iter().collect())
}
