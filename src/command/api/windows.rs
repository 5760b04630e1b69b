//! Windows and tab pages.

use super::types::Unchecked;
use super::{Subject, declare, invalid};
use crate::action::workspace::buffers::closing;
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::windows::{self, close, tabs};
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, TabId, WindowId};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::script::{Funcref, Value};
use crate::screen::overlay::float;
use crate::screen::scroll;
use crate::script;
use crate::state::display::floats::{Bounds, Kind};

pub const METHODS: Subject = declare! {
    nvim_list_wins() -> Vec<WindowId> =
        |ed| Ok((0..ed.tabs.len()).flat_map(|tab| ed.windows_and_panes(tab)).collect()), "All windows";
    nvim_get_current_win() -> WindowId = |ed| Ok(ed.current), "The current window";
    nvim_set_current_win(window: WindowId) -> () = windows::enter, "Go to a window";
    nvim_win_is_valid(window: Unchecked<WindowId>) -> bool = |ed, id| Ok(id.0.resolve(ed).is_ok()), "Whether a window exists";
    nvim_win_get_buf(window: WindowId) -> BufferId = |ed, id| Ok(ed.windows[id].buffer), "A window's buffer";
    nvim_win_set_buf(window: WindowId, buffer: BufferId) -> () =
        |ed, id, buffer| ed.in_window(id, |ed| editing::switch(ed, buffer, &Edit { hide: true, ..Edit::default() })),
        "Show a buffer in a window";
    nvim_win_get_cursor(window: WindowId) -> [i64; 2] =
        |ed, id| Ok([ed.windows[id].cursor.line as i64, ed.windows[id].cursor.col as i64]), "Where a window's cursor is";
    nvim_win_set_cursor(window: WindowId, pos: [i64; 2]) -> () = set_cursor, "Move a window's cursor";
    nvim_win_get_height(window: WindowId) -> i64 = |ed, id| Ok(ed.windows[id].area.rows as i64), "A window's rows";
    nvim_win_set_height(window: WindowId, height: i64) -> () = |ed, id, rows| resize(ed, id, Axis::Height, rows), "Set a window's rows";
    nvim_win_get_width(window: WindowId) -> i64 = |ed, id| Ok(ed.windows[id].area.cols as i64), "A window's columns";
    nvim_win_set_width(window: WindowId, width: i64) -> () = |ed, id, cols| resize(ed, id, Axis::Width, cols), "Set a window's columns";
    nvim_win_get_position(window: WindowId) -> [i64; 2] = position, "Where a window is on the screen";
    nvim_win_get_tabpage(window: WindowId) -> TabId = |ed, id| Ok(ed.tabs[tab_with(ed, id)].id), "A window's tab page";
    nvim_win_get_number(window: WindowId) -> i64 =
        |ed, id| Ok((1..).zip(ed.windows_and_panes(tab_with(ed, id))).find(|it| it.1 == id).map_or(0, |it| it.0)),
        "A window's number";
    nvim_win_close(window: WindowId, force: bool) -> () = close::close, "Close a window";
    nvim_win_hide(window: WindowId) -> () =
        |ed, id| close::remove(ed, id, closing::disposal_on_leaving(ed, ed.windows[id].buffer, true)),
        "Close a window, and keep its buffer";
    nvim_win_call(window: WindowId, fun: Funcref) -> Value =
        |ed, id, function| ed.in_window(id, |ed| script::call(ed, &Value::Func(function), Vec::new())),
        "Call a function with a window current";
    nvim_list_tabpages() -> Vec<TabId> = |ed| Ok(ed.tabs.iter().map(|tab| tab.id).collect()), "All tab pages";
    nvim_get_current_tabpage() -> TabId = |ed| Ok(ed.tab().id), "The current tab page";
    nvim_set_current_tabpage(tabpage: TabId) -> () = |ed, id| tabs::go(ed, tab_index(ed, id)), "Go to a tab page";
    nvim_tabpage_is_valid(tabpage: Unchecked<TabId>) -> bool = |ed, id| Ok(id.0.resolve(ed).is_ok()), "Whether a tab page exists";
    nvim_tabpage_list_wins(tabpage: TabId) -> Vec<WindowId> =
        |ed, id| Ok(ed.windows_and_panes(tab_index(ed, id))), "A tab page's windows";
    nvim_tabpage_get_win(tabpage: TabId) -> WindowId =
        |ed, id| Ok(ed.current_window_of(tab_index(ed, id))), "A tab page's current window";
    nvim_tabpage_get_number(tabpage: TabId) -> i64 = |ed, id| Ok(tab_index(ed, id) as i64 + 1), "A tab page's number";
};

pub fn tab_index(ed: &Editor, id: TabId) -> usize {
    ed.tabs.iter().position(|tab| tab.id == id).unwrap_or(ed.tab_index)
}

fn tab_with(ed: &Editor, window: WindowId) -> usize {
    ed.home_tab(window).unwrap_or(ed.tab_index)
}

fn set_cursor(ed: &mut Editor, id: WindowId, [line, col]: [i64; 2]) -> Result {
    if !(1..=ed.buffers[ed.windows[id].buffer].text().line_count() as i64).contains(&line) {
        bail!(0, "Cursor position outside buffer");
    }
    let col = usize::try_from(col).map_err(|_| invalid("Column value outside range"))?;
    ed.in_window(id, |ed| {
        let pos = ed.clamped(Pos::new(line as usize, col));
        ed.set_cursor(pos);
    });
    scroll::follow_cursor(ed, id);
    Ok(())
}

fn resize(ed: &mut Editor, id: WindowId, axis: Axis, size: i64) -> Result {
    let size = size.clamp(1, 10_000) as usize;
    match ed.float_mut(id).map(|float| &mut float.kind) {
        Some(Kind::Pane(pane)) if axis == Axis::Height => pane.height = size,
        Some(Kind::Pane(pane)) => pane.width = size,
        Some(Kind::Popup(popup)) if axis == Axis::Height => popup.height = Bounds::exactly(size),
        Some(Kind::Popup(popup)) => popup.width = Bounds::exactly(size),
        None => windows::set_size(ed, id, axis, size),
    }
    float::lay_out(ed, id);
    Ok(())
}

fn position(ed: &mut Editor, id: WindowId) -> Result<[i64; 2]> {
    let area = ed.float(id).map_or(ed.windows[id].area, |float| float.frame);
    Ok([area.row as i64, area.col as i64])
}
