//! The `popup_*()` functions.

use super::popup_options::{self, Scope};
use super::properties;
use crate::action::display::popups;
use crate::action::workspace::buffers::{self, editing};
use crate::base::error::{Result, bail, err};
use crate::base::id::{BufferId, WindowId};
use crate::base::key::{self, Code};
use crate::base::pos::Pos;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, dict, list};
use crate::engine::text::Text;
use crate::screen::overlay::float::lay_out;
use crate::screen::scroll::{self, Rows};
use crate::state::display::floats::{Role, Visibility};
use crate::state::window::Area;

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
        |ed, args| create(ed, args, Role::Plain, Dict::new()),
        "Show text in a window that floats over the others",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_dialog(string|number|list, dict): number",
        |ed, args| create(ed, args, Role::Plain, dialog()),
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
    Builtin::new("popup_hide(number)", hide, "Hide a popup"),
    Builtin::new("popup_list(): list<number>", all, "The ids of all popups"),
    Builtin::new("popup_locate(number, number): number", locate, "The popup at a cell of the screen"),
    Builtin::new(
        "popup_menu(string|number|list, dict): number",
        menu,
        "Show a popup from which a line is picked",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_move(number, dict)",
        |ed, args| set_options(ed, args, Scope::Place),
        "Change the place or size of a popup",
    ),
    Builtin::new(
        "popup_notification(string|number|list, dict): number",
        notification,
        "Show a popup at the top for three seconds",
    )
    .not_in_sandbox(),
    Builtin::new(
        "popup_setoptions(number, dict)",
        |ed, args| set_options(ed, args, Scope::All),
        "Change the options of a popup",
    )
    .not_in_sandbox(),
    Builtin::new("popup_setbuf(number, buffer): bool", set_buffer, "Show another buffer in a popup"),
    Builtin::new("popup_settext(number, string|list)", set_text, "Replace the text of a popup"),
    Builtin::new("popup_show(number): number", show, "Show a hidden popup again"),
];

/// The popup that the first argument names, if there is such a window.
fn named(ed: &Editor, args: Arguments) -> Result<Option<WindowId>> {
    let id = WindowId(args.count(0)?);
    match (ed.windows.get(id), ed.popup(id)) {
        (Some(_), None) => bail!(993, "Window {} is not a popup window", id.0),
        (window, _) => Ok(window.map(|_| id)),
    }
}

/// Fills a buffer from a string, or a list of strings or of dictionaries with `text` and `props`.
fn fill(ed: &mut Editor, buffer: BufferId, what: &Value) -> Result {
    let (items, mut text) =
        (what.as_list().map_or_else(|_| vec![what.clone()], |list| list.to_vec()), Text::default());
    for item in &items {
        text.push(&if let Value::Dict(line) = item {
            line.string("text")?.unwrap_or_default()
        } else if let Value::Number(_) = item {
            Default::default()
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
fn create(ed: &mut Editor, args: Arguments, role: Role, preset: Dict) -> Result<Value> {
    args.dict(1)?.entries().into_iter().for_each(|(key, value)| preset.insert(key, value));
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
    let (is_hidden, window) = (preset.flag("hidden")?, popups::open(ed, buffer, tab, role)?);
    popup_options::apply(ed, window, &preset, Scope::All).inspect_err(|_| ed.close_popup(window, None))?;
    if is_hidden {
        set_visibility(ed, window, Visibility::Hidden);
    }
    if role == Role::Notification && !args.dict(1)?.contains("line") {
        put_below_others(ed, window);
    }
    popups::enter_if_terminal(ed, window);
    Ok(window.0.into())
}

/// Moves a new notification down to the first place where it covers no other.
fn put_below_others(ed: &mut Editor, window: WindowId) {
    let others =
        ed.shown_popups().filter(|(float, popup)| popup.role == Role::Notification && float.window != window);
    let mut taken: Vec<_> = others.map(|(float, _)| float.frame.row_range()).collect();
    taken.sort_by_key(|rows| rows.start);
    let height = ed.float(window).map_or(0, |float| float.frame.rows);
    let row =
        taken.iter().fold(0, |row, rows| if rows.start < row + height { row.max(rows.end) } else { row });
    ed.popup_mut(window).into_iter().for_each(|popup| popup.line = row as i64 + 1);
    lay_out(ed, window);
}

fn at_cursor(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let current = ed.current;
    scroll::follow_cursor(ed, current);
    let is_at_top = scroll::cursor_on_screen(ed, ed.window()).row == 0
        || args.dict(1)?.string("pos")?.is_some_and(|pos| pos.starts_with(b"top"));
    let (pos, line) = if is_at_top { ("topleft", "cursor+1") } else { ("botleft", "cursor-1") };
    create(ed, args, Role::Plain, dict! {"pos" => pos, "line" => line, "col" => "cursor", "moved" => "WORD"})
}

fn at_pointer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (row, col) = (i64::from(ed.pointer.row), i64::from(ed.pointer.col));
    let (pos, line) = if row == 0 { ("topleft", 2) } else { ("botleft", row) };
    create(
        ed,
        args,
        Role::Plain,
        dict! {"pos" => pos, "line" => line, "col" => col + 1, "mousemoved" => "WORD"},
    )
}

fn dialog() -> Dict {
    dict! {
        "pos" => "center", "zindex" => 200, "drag" => 1, "mapping" => 0,
        "border" => list![], "padding" => list![0, 1, 0, 1],
    }
}

fn menu(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let preset = dialog();
    preset.insert("wrap", 0);
    preset.insert("cursorline", 1);
    preset.insert("filter", "popup_filter_menu");
    create(ed, args, Role::Plain, preset)
}

fn notification(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let preset = dict! {
        "line" => 1, "col" => 10, "minwidth" => 20, "time" => 3000, "tabpage" => -1, "zindex" => 300, "drag" => 1,
        "highlight" => "PopupNotification", "close" => "click", "border" => list![], "padding" => list![0, 1, 0, 1],
    };
    create(ed, args, Role::Notification, preset)
}

/// Those of every tab page come first, and the newest first among them.
fn all(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let mut all: Vec<_> = ed.popups().rev().map(|(float, _)| float).collect();
    all.sort_by_key(|float| float.tab.map(|tab| ed.tabs.iter().position(|own| own.id == tab)));
    Ok(all.into_iter().map(|float| float.window.0).collect())
}

fn check_not_current(ed: &Editor, window: WindowId) -> Result {
    if window == ed.current && !ed.is_in_terminal_popup() {
        bail!(994, "Not allowed in a popup window");
    }
    Ok(())
}

fn clear(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if ed.is_in_terminal_popup() && !args.flag(0)? {
        bail!(994, "Not allowed in a popup window");
    }
    let own = ed.popups().filter(|(float, _)| ed.is_here(float));
    for window in own.map(|(float, _)| float.window).collect::<Vec<_>>() {
        check_not_current(ed, window)?;
        ed.close_popup(window, None);
    }
    Ok(().into())
}

fn close(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let Some(window) = named(ed, args)? {
        check_not_current(ed, window)?;
        ed.close_popup(window, Some(args.get(1).cloned().unwrap_or_default()));
    }
    Ok(().into())
}

fn pressed(args: Arguments) -> Result<Option<Code>> {
    Ok(key::from_bytes(&args.string(1)?).first().map(|key| key.code))
}

fn filter_menu(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = named(ed, args)? else { return Ok(0.into()) };
    let (line, last) =
        (ed.windows[window].cursor.line, ed.buffers[ed.windows[window].buffer].text().line_count());
    match pressed(args)? {
        Some(Code::Char('j' | 'J' | '\x0e') | Code::Down) => {
            ed.windows[window].cursor = Pos::new(line % last + 1, 0)
        }
        Some(Code::Char('k' | 'K' | '\x10') | Code::Up) => {
            ed.windows[window].cursor = Pos::new(if line > 1 { line - 1 } else { last }, 0)
        }
        Some(Code::Char(' ' | '\r' | '\n')) => ed.close_popup(window, Some(line.into())),
        Some(Code::Char('x' | 'X' | '\x1b')) => ed.close_popup(window, Some((-1).into())),
        _ => {}
    }
    lay_out(ed, window);
    Ok(1.into())
}

fn filter_yes_no(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = named(ed, args)? else { return Ok(0.into()) };
    match pressed(args)? {
        Some(Code::Char('y' | 'Y')) => ed.close_popup(window, Some(1.into())),
        Some(Code::Char('n' | 'N' | 'x' | 'X' | '\x1b')) => ed.close_popup(window, Some(0.into())),
        // The mouse still drags the dialog.
        Some(Code::Press(_) | Code::Drag(_) | Code::Release(_)) => return Ok(0.into()),
        _ => {}
    }
    Ok(1.into())
}

fn get_options(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let found = named(ed, args)?.and_then(|window| ed.float(window).zip(ed.popup(window)));
    Ok(found.map_or_else(Dict::new, |(float, popup)| popup_options::described(ed, float, popup)).into())
}

fn get_position(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(id) = named(ed, args)? else { return Ok(Dict::new().into()) };
    lay_out(ed, id);
    let (Some(float), Some(popup), window) = (ed.float(id), ed.popup(id), &ed.windows[id]) else {
        return Ok(Dict::new().into());
    };
    let info = dict! {
        "visible" => ed.is_here(float) && popup.visibility == Visibility::Shown, "scrollbar" => popup.has_scrollbar,
        "firstline" => window.view.top, "lastline" => Rows::new(ed, window).last_shown(),
    };
    // The width leaves out the scrollbar.
    let frame = Area { cols: float.frame.cols.saturating_sub(popup.has_scrollbar.into()), ..float.frame };
    for (prefix, area) in [("", frame), ("core_", window.area)] {
        let numbers =
            [("line", area.row + 1), ("col", area.col + 1), ("width", area.cols), ("height", area.rows)];
        numbers.into_iter().for_each(|(key, number)| info.insert(format!("{prefix}{key}"), number));
    }
    Ok(info.into())
}

fn set_visibility(ed: &mut Editor, window: WindowId, visibility: Visibility) {
    ed.popup_mut(window).into_iter().for_each(|popup| popup.visibility = visibility);
}

fn hide(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let Some(window) = named(ed, args)? {
        if ed.buffers[ed.windows[window].buffer].terminal.is_some() {
            bail!(863, "Not allowed for a terminal in a popup window");
        }
        set_visibility(ed, window, Visibility::Hidden);
    }
    Ok(().into())
}

fn show(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = named(ed, args)? else { return Ok((-1).into()) };
    set_visibility(ed, window, Visibility::Shown);
    if ed.popup_for(Role::Info) == Some(window) {
        popups::place_info(ed, window);
    }
    Ok(0.into())
}

fn locate(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (row, col) = (args.count(0)?.wrapping_sub(1), args.count(1)?.wrapping_sub(1));
    Ok(ed.popup_at(row, col).map_or(0, |float| float.window.0).into())
}

fn find_role(ed: &Editor, role: Role) -> Result<Value> {
    Ok(ed.popup_for(role).map_or(0, |window| window.0).into())
}

fn set_options(ed: &mut Editor, args: Arguments, scope: Scope) -> Result<Value> {
    let Some(window) = named(ed, args)? else { return Ok(().into()) };
    popup_options::apply(ed, window, &args.present_dict(1)?, scope).map(Value::from)
}

fn set_text(ed: &mut Editor, args: Arguments) -> Result<Value> {
    // A plugin that finds both kinds of window may open one of the API's and fill it in both ways.
    let pane = Some(WindowId(args.count(0)?)).filter(|&id| ed.is_pane(id));
    let Some(window) = (if pane.is_some() { pane } else { named(ed, args)? }) else { return Ok(().into()) };
    if !matches!(args[1], Value::Str(_) | Value::List(_)) {
        return Err(args.wrong(1, "string|list"));
    }
    let buffer = ed.windows[window].buffer;
    fill(ed, buffer, &args[1])?;
    let last = ed.buffers[buffer].text().line_count();
    ed.windows[window].cursor = Pos::new(ed.windows[window].cursor.line.min(last), 0);
    if let Some(popup) = ed.popup_mut(window).filter(|popup| popup.first_line > last as i64) {
        popup.first_line = 0;
    }
    if ed.windows[window].view.top > last {
        ed.windows[window].view.top = 1;
    }
    lay_out(ed, window);
    Ok(().into())
}

fn set_buffer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if !matches!(args[1], Value::Str(_) | Value::Number(_)) {
        return Err(args.wrong(1, "string|number"));
    }
    let Some((window, buffer)) = named(ed, args)?.zip(args.buffer(ed, 1)?) else {
        return Ok(Value::Bool(false));
    };
    popups::set_buffer(ed, window, buffer).map(Value::Bool)
}
