//! The `popup_*()` functions.

use super::{popup_options, properties};
use crate::action::buffers::{self, editing};
use crate::action::display::popups;
use crate::base::error::{Result, bail, err};
use crate::base::id::{BufferId, WindowId};
use crate::base::key::{self, Code};
use crate::base::pos::Pos;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Funcref, Value, dict, list};
use crate::engine::text::Text;
use crate::screen::overlay::popup::lay_out;
use crate::screen::scroll;
use crate::screen::scroll::Rows;
use crate::state::display::annotations::Role;
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "popup_atcursor(string|number|list, dict): number",
        at_cursor,
        "Show a popup until the cursor moves",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_beval(string|number|list, dict): number",
        at_pointer,
        "Show a popup until the pointer moves",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_findinfo(): number",
        |ed, _| find_role(ed, Role::Info),
        "The popup with the info of a suggestion",
    ),
    Builtin::new(
        "popup_findpreview(): number",
        |ed, _| find_role(ed, Role::Preview),
        "The popup that 'previewpopup' has opened",
    ),
    Builtin::new(
        "popup_findecho(): number",
        |ed, _| find_role(ed, Role::Message),
        "The popup of `:echowindow`",
    ),
    Builtin::new("popup_clear(?bool)", clear, "Close all popups of this tab page"),
    Builtin::new("popup_close(number, ?any)", close, "Close a popup, with a result for its callback"),
    Builtin::new(
        "popup_create(string|number|list, dict): number",
        |ed, args| create(ed, args, Dict::new()),
        "Show text in a window that floats over the others",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_dialog(string|number|list, dict): number",
        |ed, args| create(ed, args, dialog()),
        "Show a popup with a border in the middle",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_filter_menu(number, string): flag",
        filter_menu,
        "The filter that picks a line of a popup",
    ),
    Builtin::new(
        "popup_filter_yesno(number, string): flag",
        filter_yes_no,
        "The filter that takes `y` or `n`",
    ),
    Builtin::new("popup_getoptions(number): dict<any>", get_options, "The options of a popup"),
    Builtin::new("popup_getpos(number): dict<any>", get_position, "Where a popup is"),
    Builtin::new("popup_hide(number)", |ed, args| set_hidden(ed, args, true), "Hide a popup"),
    Builtin::new(
        "popup_list(): list<number>",
        |ed, _| Ok(ed.popups.iter().rev().map(|popup| popup.window.0).collect()),
        "The ids of all popups",
    ),
    Builtin::new("popup_locate(number, number): number", locate, "The popup at a cell of the screen"),
    Builtin::new(
        "popup_menu(string|number|list, dict): number",
        menu,
        "Show a popup from which a line is picked",
    )
    .not_in_sandbox(),
    Builtin::new("popup_move(number, dict)", set_options, "Change the place or size of a popup"),
    Builtin::new(
        "popup_notification(string|number|list, dict): number",
        notification,
        "Show a popup at the top for three seconds",
    )
    .not_in_sandbox(),
    Builtin::new("popup_setoptions(number, dict)", set_options, "Change the options of a popup")
        .not_in_sandbox(),
    Builtin::new("popup_setbuf(number, buffer): bool", set_buffer, "Show another buffer in a popup"),
    Builtin::new("popup_settext(number, string|list)", set_text, "Replace the text of a popup"),
    Builtin::new("popup_show(number)", |ed, args| set_hidden(ed, args, false), "Show a hidden popup again"),
];

/// The place in the list of the popup that the first argument names, if there is one.
fn index(ed: &Editor, args: Arguments) -> Result<Option<usize>> {
    let id = WindowId(args.count(0)?);
    match (ed.windows.get(id), ed.popups.iter().position(|popup| popup.window == id)) {
        (Some(_), None) => bail!(993, "Window {} is not a popup window", id.0),
        (window, index) => Ok(window.and(index)),
    }
}

/// Fills a buffer from a string, or a list of strings or of dictionaries with `text` and `props`.
fn fill(ed: &mut Editor, buffer: BufferId, what: &Value) -> Result {
    let (items, mut text) =
        (what.as_list().map_or_else(|_| vec![what.clone()], |list| list.to_vec()), Text::default());
    for item in &items {
        text.push(&if let Value::Dict(line) = item {
            line.string("text")?.unwrap_or_default()
        } else {
            item.to_str()?
        });
    }
    ed.buffers[buffer].reset_text(text);
    for (line, properties) in
        items.iter().zip(1..).filter_map(|(item, line)| Some((line, item.as_dict().ok()?.get("props")?)))
    {
        for options in properties.as_list()?.to_vec() {
            let options = options.as_dict()?;
            properties::add_to(ed, buffer, line, options.number("col")?.unwrap_or(0), options)?;
        }
    }
    Ok(())
}

fn new_buffer(ed: &mut Editor, what: &Value) -> Result<BufferId> {
    let id = popups::new_buffer(ed);
    fill(ed, id, what).inspect_err(|_| drop(ed.buffers.remove(id))).map(|()| id)
}

/// `preset` has the options that this kind of popup starts with.
fn create(ed: &mut Editor, args: Arguments, preset: Dict) -> Result<Value> {
    let given = args.dict(1)?;
    given.entries().into_iter().for_each(|(key, value)| preset.insert(key, value));
    let options = popup_options::checked(ed, &preset)?;
    let tab = match preset.number("tabpage")?.unwrap_or(0) {
        ..0 => None,
        0 => Some(ed.tab().id),
        number => {
            Some(ed.tabs.get(number as usize - 1).ok_or_else(|| err!(997, "Tabpage not found: {number}"))?.id)
        }
    };
    let buffer = match &args[0] {
        Value::Number(number) => {
            let id = args.buffer(ed, 0)?.ok_or_else(|| buffers::missing(*number as usize))?;
            editing::load(ed, id).and_then(|()| buffers::check_exists(ed, id)).map(|()| id)?
        }
        what @ (Value::Str(_) | Value::List(_)) => new_buffer(ed, what)?,
        _ => bail!(450, "Buffer number, text or a list required"),
    };
    let is_terminal = ed.buffers[buffer].has_running_job();
    if is_terminal
        && ed.popups.iter().any(|popup| ed.buffers[ed.windows[popup.window].buffer].terminal.is_some())
    {
        bail!(861, "Cannot open a second popup with a terminal");
    }
    let index = popups::open(ed, buffer, tab, Role::Plain);
    if is_terminal {
        popups::host_terminal(ed, index, &options)?;
    }
    ed.popups[index].hidden = given.flag("hidden").unwrap_or(false);
    popups::apply(ed, index, &options).map(|()| ed.popups[index].window.0.into())
}

fn at_cursor(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let is_at_top = scroll::cursor_on_screen(ed, ed.window()).row == 0
        || args.dict(1)?.string("pos")?.is_some_and(|pos| pos.starts_with(b"top"));
    let (pos, line) = if is_at_top { ("topleft", "cursor+1") } else { ("botleft", "cursor-1") };
    create(ed, args, dict! {"pos" => pos, "line" => line, "col" => "cursor", "moved" => "WORD"})
}

fn dialog() -> Dict {
    dict! {"pos" => "center", "zindex" => 200, "drag" => 1, "border" => list![], "padding" => list![0, 1, 0, 1], "mapping" => 0}
}

fn menu(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let preset = dialog();
    [("wrap", 0.into()), ("cursorline", 1.into()), ("filter", Value::from("popup_filter_menu"))]
        .into_iter()
        .for_each(|(key, value)| preset.insert(key, value));
    create(ed, args, preset)
}

fn notification(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let others = ed.shown_popups().into_iter().filter(|popup| popup.number("zindex") == 300);
    let (line, preset) =
        (others.map(|popup| popup.frame.row + popup.frame.rows).max().unwrap_or(0) + 1, dialog());
    let colours =
        if ed.highlights.find("PopupNotification").is_some() { "PopupNotification" } else { "WarningMsg" };
    let own = dict! {"pos" => "topleft", "line" => line, "col" => 10, "minwidth" => 20, "time" => 3000, "tabpage" => -1, "zindex" => 300, "highlight" => colours, "close" => "click"};
    own.entries().into_iter().for_each(|(key, value)| preset.insert(key, value));
    create(ed, args, preset)
}

fn check_not_current(ed: &Editor, window: WindowId) -> Result {
    if window == ed.current && !ed.is_in_terminal_popup() {
        bail!(994, "Not allowed in a popup window");
    }
    Ok(())
}

fn clear(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let own = ed.popups.iter().filter(|popup| popup.tab.is_none_or(|tab| tab == ed.tab().id));
    for window in own.map(|popup| popup.window).collect::<Vec<_>>() {
        check_not_current(ed, window)?;
        ed.close_popup(window, None);
    }
    Ok(().into())
}

fn close(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let Some(window) = index(ed, args)?.map(|index| ed.popups[index].window) {
        check_not_current(ed, window)?;
        ed.close_popup(window, Some(args.get(1).cloned().unwrap_or_default()));
    }
    Ok(().into())
}

fn pressed(args: Arguments) -> Result<Option<Code>> {
    Ok(key::from_bytes(&args.string(1)?).first().map(|key| key.code))
}

fn filter_menu(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = index(ed, args)?.map(|index| ed.popups[index].window) else { return Ok(0.into()) };
    let (line, last) =
        (ed.windows[window].cursor.line, ed.buffers[ed.windows[window].buffer].text().line_count());
    match pressed(args)? {
        Some(Code::Char('j' | 'J' | '\x0e') | Code::Down) => {
            ed.windows[window].cursor = Pos::new((line + 1).min(last), 0)
        }
        Some(Code::Char('k' | 'K' | '\x10') | Code::Up) => {
            ed.windows[window].cursor = Pos::new((line - 1).max(1), 0)
        }
        Some(Code::Char(' ' | '\r' | '\n')) => ed.close_popup(window, Some(line.into())),
        Some(Code::Char('x' | 'X' | '\x1b')) => ed.close_popup(window, Some((-1).into())),
        _ => {}
    }
    Ok(1.into())
}

fn filter_yes_no(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = index(ed, args)?.map(|index| ed.popups[index].window) else { return Ok(0.into()) };
    match pressed(args)? {
        Some(Code::Char('y' | 'Y')) => ed.close_popup(window, Some(1.into())),
        Some(Code::Char('n' | 'N' | 'x' | 'X' | '\x1b')) => ed.close_popup(window, Some(0.into())),
        _ => {}
    }
    Ok(1.into())
}

fn get_options(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(popup) = index(ed, args)?.map(|index| &ed.popups[index]) else { return Ok(Dict::new().into()) };
    let options: Dict = popup.options.entries().into_iter().collect();
    let number = |tab| {
        ed.tabs
            .iter()
            .position(|own| own.id == tab)
            .filter(|&at| at != ed.tab_index)
            .map_or(0, |at| at as i64 + 1)
    };
    options.insert("tabpage", popup.tab.map_or(-1, number));
    options.insert("highlight", &*ed.windows[popup.window].options.get(opt::WINCOLOR));
    options.insert("wrap", i64::from(ed.windows[popup.window].options.get(opt::WRAP)));
    for key in ["filter", "callback"] {
        if let Some(Value::Func(func)) =
            options.get(key).filter(|value| matches!(value, Value::Func(func) if !func.is_partial))
        {
            options.insert(key, Funcref::named(&func.name));
        }
    }
    Ok(options.into())
}

fn get_position(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(index) = index(ed, args)? else { return Ok(Dict::new().into()) };
    lay_out(ed, index);
    let (popup, window) = (&ed.popups[index], &ed.windows[ed.popups[index].window]);
    let last = Rows::new(ed, window).bottom_for(window.view.top);
    let is_shown = ed.shown_popups().iter().any(|shown| shown.window == window.id);
    let info = dict! {"visible" => is_shown, "scrollbar" => popup.has_scrollbar, "firstline" => window.view.top, "lastline" => last};
    for (prefix, area) in [("", popup.frame), ("core_", window.area)] {
        let numbers =
            [("line", area.row + 1), ("col", area.col + 1), ("width", area.cols), ("height", area.rows)];
        numbers.into_iter().for_each(|(key, number)| info.insert(format!("{prefix}{key}"), number));
    }
    Ok(info.into())
}

fn set_hidden(ed: &mut Editor, args: Arguments, hidden: bool) -> Result<Value> {
    index(ed, args)?.into_iter().for_each(|index| ed.popups[index].hidden = hidden);
    Ok(().into())
}

fn locate(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(ed
        .popup_at(args.count(0)?.wrapping_sub(1), args.count(1)?.wrapping_sub(1))
        .map_or(0, |popup| popup.window.0)
        .into())
}

fn find_role(ed: &Editor, role: Role) -> Result<Value> {
    Ok(popups::with_role(ed, role).map_or(0, |index| ed.popups[index].window.0).into())
}

fn at_pointer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (row, col) = (i64::from(ed.pointer.row), i64::from(ed.pointer.col));
    let (pos, line) = if row == 0 { ("topleft", 2) } else { ("botleft", row) };
    create(ed, args, dict! {"pos" => pos, "line" => line, "col" => col + 1, "mousemoved" => "WORD"})
}

fn set_options(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(index) = index(ed, args)? else { return Ok(().into()) };
    let options = popup_options::checked(ed, &args.present_dict(1)?)?;
    popups::apply(ed, index, &options).map(Value::from)
}

fn set_text(ed: &mut Editor, args: Arguments) -> Result<Value> {
    // A plugin that finds both kinds of window may open one of the API's and fill it in both ways.
    if let Some(buffer) = ed
        .windows
        .get(WindowId(args.count(0)?))
        .filter(|window| ed.floats.iter().any(|float| float.window == window.id))
        .map(|window| window.buffer)
    {
        return fill(ed, buffer, &args[1]).map(Value::from);
    }
    let Some(index) = index(ed, args)? else { return Ok(().into()) };
    if !matches!(args[1], Value::Str(_) | Value::List(_)) {
        return Err(args.wrong(1, "string|list"));
    }
    let (window, buffer) = (ed.popups[index].window, ed.windows[ed.popups[index].window].buffer);
    fill(ed, buffer, &args[1])?;
    let last = ed.buffers[buffer].text().line_count();
    ed.windows[window].cursor = Pos::new(ed.windows[window].cursor.line.min(last), 0);
    lay_out(ed, index);
    Ok(().into())
}

fn set_buffer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if !matches!(args[1], Value::Str(_) | Value::Number(_)) {
        return Err(args.wrong(1, "string|number"));
    }
    let Some(buffer) = args.buffer(ed, 1)? else { return Ok(Value::Bool(false)) };
    editing::load(ed, buffer).and_then(|()| buffers::check_exists(ed, buffer))?;
    let Some(index) = index(ed, args)? else { return Ok(Value::Bool(false)) };
    let window = ed.popups[index].window;
    let old = ed.windows[window].buffer;
    if [old, buffer].iter().any(|&id| ed.buffers[id].terminal.is_some()) {
        bail!(863, "Not allowed for a terminal in a popup window");
    }
    if old != buffer {
        let shown = &mut ed.windows[window];
        (shown.buffer, shown.cursor, shown.view) = (buffer, Pos::START, Default::default());
        (shown.folds, shown.folds_made_from) = Default::default();
        ed.popups[index].owns_buffer = false;
        lay_out(ed, index);
    }
    Ok(Value::Bool(true))
}
