//! Opening popups, and giving them their text.

mod mouse;
mod roles;

pub use mouse::take_mouse;
pub use roles::{in_preview, place_info, show_info, show_message};

use crate::action::workspace::buffers::{self, editing};
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, TabId, WindowId};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::screen::overlay::float;
use crate::state::display::floats::{Float, Kind, Popup, Role};
use crate::state::options::{GlobalOptions, Scope};
use crate::state::{Buffer, State, Window, opt};

/// An empty buffer for a popup's text. Those of closed popups are used again, so numbers stay low.
pub fn new_buffer(state: &mut State) -> BufferId {
    let options = state.fresh_buffer_options();
    let id = match state.spare_popup_buffers.pop() {
        Some(id) => state.buffers.restore(id, Buffer::new(id, options)),
        None => state.buffers.add(|id| Buffer::new(id, options)),
    };
    let buffer = &mut state.buffers[id];
    (buffer.loaded, buffer.was_used) = (true, true);
    buffer.options.set(opt::BUFTYPE, "popup");
    buffer.options.set(opt::BUFHIDDEN, "wipe");
    buffer.options.set(opt::BUFLISTED, false);
    buffer.options.set(opt::SWAPFILE, false);
    buffer.options.set(opt::UNDOLEVELS, -1);
    id
}

/// Adds a popup with the usual options.
pub fn open(ed: &mut Editor, buffer: BufferId, tab: Option<TabId>, role: Role) -> Result<WindowId> {
    check_only_terminal(ed, buffer)?;
    let mut local = GlobalOptions::default().locals(Scope::Window);
    local.set(opt::SCROLLOFF, 0);
    local.set(opt::SIGNCOLUMN, "no");
    let window = ed.windows.add(|id| Window::new(id, buffer, local));
    let owns_buffer = &*ed.buffers[buffer].options.get(opt::BUFTYPE) == "popup"
        && ed.windows.iter().filter(|own| own.buffer == buffer).count() == 1;
    ed.floats.push(Float::new(window, tab, Kind::Popup(Box::new(Popup { owns_buffer, ..Popup::new(role) }))));
    Ok(window)
}

/// A popup on a running terminal takes the keys until it is closed.
pub fn enter_if_terminal(ed: &mut Editor, window: WindowId) {
    if ed.buffers[ed.windows[window].buffer].has_running_job() {
        ed.make_current(window);
        ed.messages.clear();
        ed.mode.stop_inserting();
    }
}

fn check_only_terminal(state: &State, buffer: BufferId) -> Result {
    let has_terminal =
        |(float, _): (&Float, _)| state.buffers[state.windows[float.window].buffer].terminal.is_some();
    if state.buffers[buffer].has_running_job() && state.popups().any(has_terminal) {
        bail!(861, "Cannot open a second popup with a terminal");
    }
    Ok(())
}

/// `popup_setbuf()`. Tells whether the popup was still there once the buffer was loaded.
pub fn set_buffer(ed: &mut Editor, window: WindowId, buffer: BufferId) -> Result<bool> {
    editing::load(ed, buffer).and_then(|()| buffers::check_exists(ed, buffer))?;
    let Some(old) = ed.windows.get(window).map(|window| window.buffer) else { return Ok(false) };
    if old != buffer {
        check_only_terminal(ed, buffer)?;
        let shown = &mut ed.windows[window];
        (shown.buffer, shown.cursor, shown.view) = (buffer, Pos::START, Default::default());
        (shown.folds, shown.folds_made_from) = Default::default();
        ed.popup_mut(window).into_iter().for_each(|popup| popup.owns_buffer = false);
        float::lay_out(ed, window);
    }
    Ok(true)
}
