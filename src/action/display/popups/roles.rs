//! The popups that the editor opens itself: for a preview, a suggestion's `info` and `:echowindow`.

use std::time::{Duration, Instant};

use crate::base::bytes::{cat, item_value};
use crate::base::error::Result;
use crate::base::id::WindowId;
use crate::editor::Editor;
use crate::engine::text::Text;
use crate::screen::overlay::{completion_menu, float};
use crate::screen::scroll;
use crate::state::display::floats::{Closing, Corner, Float, Popup, Role, Sides, Visibility, named_border};
use crate::state::{State, opt};

/// With less room than this right of the menu, the `info` may go left of it.
const COMFORTABLE_COLS: usize = 20;
/// With less than this it is not shown.
const LEAST_COLS: usize = 10;

/// The popup that has a role. If there is none, one is opened and `set_up`.
fn for_role(ed: &mut Editor, role: Role, set_up: impl FnOnce(&mut State, WindowId)) -> Result<WindowId> {
    if let Some(window) = ed.popup_for(role) {
        return Ok(window);
    }
    let (buffer, tab) = (super::new_buffer(ed), ed.tab().id);
    let window = super::open(ed, buffer, Some(tab).filter(|_| role != Role::Message), role)?;
    set_up(ed, window);
    Ok(window)
}

fn change(state: &mut State, window: WindowId, change: impl FnOnce(&mut Popup)) {
    state.popup_mut(window).into_iter().next().map(change).unwrap_or_default()
}

fn number(option: &str, name: &str) -> usize {
    item_value(option, name).and_then(|number| number.parse().ok()).unwrap_or(0)
}

/// Puts in force the items that 'previewpopup' and 'completepopup' share.
fn follow_option(state: &mut State, window: WindowId, option: &str) {
    let (has_mouse, is_on) = (state.is_set(opt::MOUSE), |name| item_value(option, name) != Some("off"));
    if let Some(group) = item_value(option, "highlight") {
        state.windows[window].options.set(opt::WINCOLOR, group);
    }
    let Some(Float { trim, .. }) = state.float_mut(window) else { return };
    trim.border = if is_on("border") { Sides::ONE } else { Sides::default() };
    trim.has_shadow = item_value(option, "shadow") == Some("on");
    item_value(option, "border").and_then(named_border).into_iter().for_each(|marks| trim.set_marks(marks));
    if let Some(group) = item_value(option, "borderhighlight") {
        (0..4).for_each(|side| trim.set_group(side, &group.into()));
    }
    change(state, window, |popup| {
        (popup.height.most, popup.width.most) = (number(option, "height"), number(option, "width"));
        (popup.drags_by_border, popup.resizes) = (has_mouse, has_mouse && is_on("resize"));
        let has_button = has_mouse && is_on("border") && is_on("close");
        popup.closing = if has_button { Closing::Button } else { Closing::Never };
    });
}

/// Works in the popup that takes the place of the preview window with 'previewpopup'.
pub fn in_preview(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result) -> Result {
    let (option, cursor) = (ed.get(opt::PREVIEWPOPUP), scroll::cursor_on_screen(ed, ed.window()));
    let window = for_role(ed, Role::Preview, |_, _| ())?;
    follow_option(ed, window, &option);
    let columns = ed.get(opt::COLUMNS);
    change(ed, window, |popup| {
        (popup.height.least, popup.width.least) = (popup.height.most, popup.width.most);
        popup.corner = Some(Corner { is_bottom: cursor.row > 0, is_right: false });
        popup.line = if cursor.row > 0 { cursor.row as i64 } else { 2 };
        popup.col = (cursor.col + 1).min(columns.saturating_sub(popup.width.least)).max(1) as i64;
        (popup.owns_buffer, popup.visibility) = (false, Visibility::Shown);
    });
    ed.windows[window].options.set(opt::PREVIEWWINDOW, true);
    float::lay_out(ed, window);
    ed.in_window(window, work)?;
    let Some(shown) = ed.windows.get_mut(window) else { return Ok(()) };
    shown.view.top = shown.cursor.line;
    let title = cat!(" ", ed.buffers[ed.windows[window].buffer].name, " ");
    ed.float_mut(window).into_iter().for_each(|float| float.trim.title = title.clone().into());
    float::lay_out(ed, window);
    Ok(())
}

/// Shows the `info` of a suggestion beside the menu.
pub fn show_info(ed: &mut Editor, text: Text) -> Result {
    let option = ed.get(opt::COMPLETEPOPUP);
    let window = for_role(ed, Role::Info, |state, window| {
        follow_option(state, window, &option);
        state.float_mut(window).into_iter().for_each(|float| float.trim.padding = Sides::LEFT_AND_RIGHT);
    })?;
    let buffer = ed.windows[window].buffer;
    ed.buffers[buffer].reset_text(text);
    (ed.windows[window].view, ed.windows[window].cursor) = (Default::default(), crate::base::pos::Pos::START);
    if ed.has_item(opt::COMPLETEOPT, "popuphidden") {
        change(ed, window, |popup| popup.visibility = Visibility::Hidden);
    } else {
        place_info(ed, window);
    }
    Ok(())
}

/// Puts the popup for the `info` beside the selected suggestion, and shows it if there is room.
pub fn place_info(state: &mut State, window: WindowId) {
    let (Some(menu), Some(float)) = (completion_menu::placement(state), state.float(window)) else { return };
    let (option, margins, columns) =
        (state.get(opt::COMPLETEPOPUP), float.trim.margins(), state.get(opt::COLUMNS));
    let (after, before) = (menu.frame.col_range().end + 1, menu.frame.col);
    let is_right = columns.saturating_sub(after) < COMFORTABLE_COLS.min(before + 1);
    let room = if is_right { before } else { (columns + 1).saturating_sub(after) };
    let (room, most) = (room.saturating_sub(margins.cols()), number(&option, "width"));
    let (line, is_bottom) = match item_value(&option, "align") {
        Some("menu") if menu.is_above => (menu.items.row_range().end, true),
        Some("menu") => (menu.items.row + 1, false),
        _ => (menu.selected_row + 1, false),
    };
    change(state, window, |popup| {
        popup.line = (line as i64 - margins.top as i64).max(1);
        popup.col = if is_right { before } else { after } as i64;
        popup.corner = Some(Corner { is_bottom, is_right });
        popup.width.most = if most > 0 { room.min(most) } else { room };
        let has_room = room >= LEAST_COLS || (1..room).contains(&most);
        popup.visibility = if has_room { Visibility::Shown } else { Visibility::Hidden };
    });
    float::lay_out(state, window);
}

/// Adds a line to the window for messages at the bottom, which goes away after some seconds.
pub fn show_message(ed: &mut Editor, text: &[u8], seconds: u64) -> Result {
    let window = for_role(ed, Role::Message, |state, window| {
        state.windows[window].options.set(opt::WINCOLOR, "MessageWindow");
        let Some(float) = state.float_mut(window) else { return };
        (float.zindex, float.trim.border.top) = (300, 1);
        change(state, window, |popup| {
            (popup.line, popup.col, popup.width.least, popup.first_line) = (1, 1, 9999, -1);
            (popup.closing, popup.visibility, popup.may_invert) = (Closing::Click, Visibility::Hidden, false);
        });
    })?;
    let is_shown = ed.popup(window).is_some_and(|popup| popup.visibility == Visibility::Shown);
    let buffer = ed.windows[window].buffer;
    let mut lines = if is_shown { ed.buffers[buffer].text().clone() } else { Text::default() };
    text.split(|&byte| byte == b'\n').for_each(|line| lines.push(line));
    ed.buffers[buffer].reset_text(lines);
    change(ed, window, |popup| {
        popup.lifetime = Some((seconds * 1000, Instant::now() + Duration::from_secs(seconds)));
        popup.visibility = Visibility::Shown;
    });
    float::lay_out(ed, window);
    Ok(())
}
