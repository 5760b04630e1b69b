//! The `:menu` commands.

use crate::action::asking::dialog;
use crate::action::definitions::mappings::read_keys;
use crate::action::desktop::menus;
use crate::action::edit::visual;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, invalid_argument, trailing_characters};
use crate::base::key::{self, Key};
use crate::base::pos::{Pos, Shape};
use crate::command::ex::Addresses::{CursorLine, Number};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::protocol::Request;
use crate::state::input::mappings::Remap;
use crate::state::input::menus::{MODE_NAMES, Menu, MenuAction, MenuMode, plain_name};

/// The modes that a command's first letters stand for. A `!` makes the plain one mean `ic`.
pub fn modes_named(prefix: &str) -> Option<u8> {
    let names = match prefix {
        "" => "n v s o",
        "!" => "i c",
        "a" => "n v s o i c",
        "v" => "v s",
        "x" => "v",
        single => single,
    };
    names.split(' ').map(|name| Some(1 << MODE_NAMES.iter().position(|known| *known == name)?)).sum()
}

macro_rules! commands {
    ($($prefix:literal: $define:literal $no_remap:literal $remove:literal, $modes:literal;)*) => {
        &[$(
            ExCommand::new($define, |ed, args| define(ed, args, $prefix, Remap::All))
                .range(Number).zero().bang().keys().completes("menu").doc(concat!("Define or list menu items for ", $modes)),
            ExCommand::new($no_remap, |ed, args| define(ed, args, $prefix, Remap::None))
                .range(Number).zero().bang().keys().completes("menu").doc(concat!("Define menu items that use no mappings for ", $modes)),
            ExCommand::new($remove, |ed, args| remove(ed, args, $prefix))
                .bang().keys().completes("menu").doc(concat!("Remove menu items for ", $modes)),
        )*]
    };
}

pub const BY_MODE: &[ExCommand] = commands! {
    "": "me[nu]" "noreme[nu]" "unme[nu]", "Normal, Visual, Select and Operator-pending mode";
    "a": "am[enu]" "an[oremenu]" "aun[menu]", "all modes";
    "n": "nme[nu]" "nnoreme[nu]" "nunme[nu]", "Normal mode";
    "v": "vme[nu]" "vnoreme[nu]" "vunme[nu]", "Visual and Select mode";
    "x": "xme[nu]" "xnoreme[nu]" "xunme[nu]", "Visual mode";
    "s": "sme[nu]" "snoreme[nu]" "sunme[nu]", "Select mode";
    "o": "ome[nu]" "onoreme[nu]" "ounme[nu]", "Operator-pending mode";
    "i": "ime[nu]" "inoreme[nu]" "iunme[nu]", "Insert mode";
    "c": "cme[nu]" "cnoreme[nu]" "cunme[nu]", "the command line";
    "tl": "tlm[enu]" "tln[oremenu]" "tlu[nmenu]", "a terminal window";
};

pub const OTHERS: &[ExCommand] = &[
    ExCommand::new("tm[enu]", |ed, args| define(ed, args, "t", Remap::None))
        .range(Number)
        .zero()
        .keys()
        .completes("menu")
        .doc("Give a menu item a tip"),
    ExCommand::new("tu[nmenu]", |ed, args| remove(ed, args, "t"))
        .keys()
        .completes("menu")
        .doc("Remove a menu item's tip"),
    ExCommand::new("em[enu]", execute)
        .range(CursorLine)
        .needs_argument()
        .no_comment()
        .completes("menu")
        .doc("Run a menu item"),
    ExCommand::new("menut[ranslate]", translate)
        .needs_argument()
        .keys()
        .doc("Give menus that are defined later other names"),
    ExCommand::new("popu[p]", pop_up)
        .bang()
        .needs_argument()
        .no_comment()
        .completes("menu")
        .doc("Open a menu at the cursor, or with ! at the pointer"),
    ExCommand::new("te[aroff]", tear_off)
        .needs_argument()
        .no_comment()
        .completes("menu")
        .doc("Open a menu in a window of its own"),
];

fn modes_of(args: &Args, prefix: &str) -> u8 {
    modes_named(if args.bang && prefix.is_empty() { "!" } else { prefix }).unwrap_or(0)
}

/// A path ends at white space that neither a backslash nor CTRL-V protects.
fn split_off_path(text: &[u8]) -> (String, &[u8]) {
    let mut at = 0;
    while !matches!(text.at(at), 0 | b' ' | b'\t') {
        at += if matches!(text[at], b'\\' | 0x16) { 2 } else { 1 };
    }
    (text.upto(at).to_str_lossy().into(), text.after(at).skip_white())
}

fn define(ed: &mut Editor, args: &Args, prefix: &str, remap: Remap) -> Result {
    let (modes, mut text, mut icon) = (modes_of(args, prefix), args.text, String::new());
    let (mut action, mut special) = (MenuAction { remap, ..MenuAction::default() }, false);
    while let Some(flag) =
        ["<silent>", "<script>", "<special>"].into_iter().find(|flag| text.starts_with(flag.as_bytes()))
    {
        action.silent |= flag == "<silent>";
        special |= flag == "<special>";
        action.remap = if flag == "<script>" { Remap::Script } else { action.remap };
        text = text[flag.len()..].skip_white();
    }
    if let Some((name, rest)) = text.strip_prefix(b"icon=").map(split_off_path) {
        (icon, text) = (name.replace("\\ ", " "), rest);
    }
    let mut priorities: Vec<usize> = (args.addresses > 0).then_some(args.range.last).into_iter().collect();
    if let (numbers @ [_, ..], rest @ [b' ' | b'\t', ..]) =
        text.split_while(|byte| byte.is_ascii_digit() || byte == b'.')
    {
        priorities =
            numbers.split_str(".").map(|number| number.split_number().map_or(0, |split| split.0)).collect();
        text = rest.skip_white();
    }
    if let (switch @ (b"enable" | b"disable"), rest @ [_, ..]) = text.split_word() {
        let change = |menu: &mut Menu| {
            menu.disabled = if switch == b"enable" { menu.disabled & !modes } else { menu.disabled | modes }
        };
        let path = menus::names(&whole_path(rest)?);
        return menus::change_at(ed.menu_root_mut(&path), &path, &change);
    }
    let (path, right) = split_off_path(text);
    if path.starts_with('.') {
        return Err(invalid_argument(path.as_bytes()));
    }
    if right.is_empty() {
        return list(ed, &menus::names(&path), modes);
    }
    action.keys = match right {
        _ if prefix == "t" => key::typing(right).collect(),
        _ if right.eq_ignore_ascii_case(b"<nop>") => Vec::new(),
        _ => read_keys(ed, right, special),
    };
    let item = menus::item_for(ed, &menus::split_path(&path), &priorities)?;
    for mode in MenuMode::all_in(modes) {
        let keys = if prefix == "a" && !action.keys.is_empty() {
            from_any_mode(mode, &action.keys)
        } else {
            action.keys.clone()
        };
        item.actions[mode as usize] = Some(MenuAction { keys, ..action.clone() });
    }
    item.disabled &= !modes;
    if !icon.is_empty() {
        item.icon = icon;
    }
    fit_bar(ed);
    Ok(())
}

fn fit_bar(ed: &mut Editor) {
    if ed.window().has_bar == ed.window().menus.children.is_empty() {
        ed.arrange_windows();
    }
}

/// What `:amenu` puts around Normal mode keys to make them work in another mode.
fn from_any_mode(mode: MenuMode, keys: &[Key]) -> Vec<Key> {
    match mode {
        MenuMode::Normal => keys.to_vec(),
        MenuMode::Insert => [&[Key::ctrl('\\'), Key::ctrl('O')], keys].concat(),
        _ => [&[Key::INTERRUPT], keys, &[Key::ctrl('\\'), Key::ctrl('G')]].concat(),
    }
}

fn whole_path(text: &[u8]) -> Result<String> {
    let (path, rest) = split_off_path(text);
    if rest.is_empty() { Ok(path) } else { Err(trailing_characters(rest)) }
}

fn remove(ed: &mut Editor, args: &Args, prefix: &str) -> Result {
    // A script may give the priorities here too, where they mean nothing.
    let text = match args.text.split_while(|byte| byte.is_ascii_digit() || byte == b'.') {
        ([_, ..], rest @ [b' ' | b'\t', ..]) => rest.skip_white(),
        _ => args.text,
    };
    let (modes, path) = (modes_of(args, prefix), menus::names(&whole_path(text)?));
    if ed.menu_root(&path).find(&path).is_some_and(|menu| menu.modes() & modes == 0 && !path.is_empty()) {
        bail!(328, "Menu only exists in another mode");
    }
    menus::change_at(ed.menu_root_mut(&path), &path, &|menu| menu.remove_modes(modes)).map(|()| fit_bar(ed))
}

fn list(ed: &mut Editor, path: &[String], modes: u8) -> Result {
    fn lines(menu: &Menu, modes: u8, depth: usize, out: &mut Vec<String>) {
        let indent = "  ".repeat(depth);
        out.push(format!("{indent}{} {}", menu.priority, menu.label.replace('\t', "^I")));
        for (mode, action) in
            MenuMode::all_in(modes).filter_map(|mode| Some((mode, menu.actions[mode as usize].as_ref()?)))
        {
            let remap = [" ", "*", "&"][action.remap as usize];
            let (silent, disabled) = (
                if action.silent { "s" } else { " " },
                if menu.disabled & mode.bit() == 0 { " " } else { "-" },
            );
            let keys =
                if action.keys.is_empty() { "<Nop>".into() } else { key::to_notation(&action.keys, "") };
            out.push(format!("{indent}    {}{remap}{silent}{disabled} {keys}", MODE_NAMES[mode as usize]));
        }
        menu.children
            .iter()
            .filter(|child| child.modes() & modes != 0)
            .for_each(|child| lines(child, modes, depth + 1, out));
    }
    if (1..path.len())
        .any(|depth| ed.menu_root(path).find(&path[..depth]).is_some_and(|menu| menu.children.is_empty()))
    {
        bail!(327, "Part of menu-item path is not sub-menu");
    }
    let (menu, mut out) = (ed.menu_root(path).find(path).ok_or_else(|| menus::missing(path))?, Vec::new());
    if !path.is_empty() && menu.modes() & modes == 0 {
        bail!(328, "Menu only exists in another mode");
    }
    let tops = if path.is_empty() { &menu.children[..] } else { std::slice::from_ref(menu) };
    tops.iter().filter(|top| top.modes() & modes != 0).for_each(|top| lines(top, modes, 0, &mut out));
    ed.print_title("--- Menus ---");
    out.into_iter().for_each(|line| ed.print_line(line));
    Ok(())
}

fn execute(ed: &mut Editor, args: &Args) -> Result {
    let (mode, path) = match args.text.split_word() {
        (&[letter], path @ [_, ..]) => {
            let index = b"nvsoict".find_byte(letter).ok_or_else(|| invalid_argument(args.text))?;
            (MenuMode::ALL[index], path)
        }
        _ if args.addresses > 0 => (MenuMode::Visual, args.text),
        _ if ed.modal.suspended.is_some() && ed.script.stack.is_empty() => (MenuMode::Insert, args.text),
        _ if ed.visual.is_some() => (ed.menu_mode(), args.text),
        _ => (MenuMode::Normal, args.text),
    };
    let action = menus::action(ed, &menus::names(&path.to_str_lossy()), mode)?;
    if args.addresses > 0 {
        select_range(ed, args)?;
    }
    if ed.script.stack.is_empty() && ed.typeahead.scripted == 0 {
        ed.typeahead.push_front(&action.keys, action.source());
        return Ok(());
    }
    ed.run_keys(&action.keys, action.source())
}

/// The last selection if the range is its lines, and otherwise the whole lines.
fn select_range(ed: &mut Editor, args: &Args) -> Result {
    let line_of = |name| ed.mark(name).map(|place| place.pos.line);
    if (line_of('<'), line_of('>')) == (Some(args.range.first), Some(args.range.last)) {
        return visual::reselect(ed, false);
    }
    ed.set_cursor(Pos::new(args.range.first, 0));
    visual::start(ed, Shape::Lines, false);
    ed.set_cursor(Pos::new(args.range.last, 0));
    Ok(())
}

fn translate(ed: &mut Editor, args: &Args) -> Result {
    let (from, rest) = split_off_path(args.text);
    let label = |text: &str| menus::split_path(text).join(".");
    match split_off_path(rest).0 {
        _ if args.text.trim_white_end() == b"clear" => ed.menus.translations.clear(),
        to if to.is_empty() => bail!(474, "Invalid argument"),
        to => ed.menus.translations.push((plain_name(&label(&from)).0.to_lowercase(), label(&to))),
    }
    Ok(())
}

fn pop_up(ed: &mut Editor, args: &Args) -> Result {
    let path = menus::names(&args.text.to_str_lossy());
    menus::shown_path(ed, &path)?;
    ed.redraw();
    menus::pop_up(ed, path, (!args.bang).then(|| ed.screen.cursor()))
}

fn tear_off(ed: &mut Editor, args: &Args) -> Result {
    let path = menus::shown_path(ed, &menus::names(&args.text.to_str_lossy()))?;
    dialog::ask_window(ed, Request::TearOff(path));
    Ok(())
}
