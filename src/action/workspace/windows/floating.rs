//! Opening and closing floating windows.

use super::{fire_those, switch_to};
use crate::action::workspace::buffers::closing::{self, Disposal};
use crate::action::workspace::buffers::{self, editing};
use crate::base::error::Result;
use crate::base::id::{BufferId, WindowId};
use crate::editor::{Editor, Trigger};
use crate::screen::overlay::float;
use crate::state::Window;
use crate::state::autocommands::events::Event;
use crate::state::display::floats::{Float, Kind, Pane, Trim};
use crate::state::options::Scope;

pub fn open(ed: &mut Editor, buffer: BufferId, pane: Pane, trim: Trim, zindex: i64) -> Result<WindowId> {
    editing::check_not_locked(ed)?;
    editing::load(ed, buffer)?;
    buffers::check_exists(ed, buffer)?;
    ed.prepare_buffer(buffer);
    let (options, tab) = (ed.options.locals(Scope::Window), ed.tab().id);
    let window = ed.windows.add(|id| Window::new(id, buffer, options));
    ed.floats.push(Float { trim, zindex, ..Float::new(window, Some(tab), Kind::Pane(pane)) });
    float::lay_out(ed, window);
    ed.in_window(window, |ed| fire_those(ed, [(Event::WinNew, true), (Event::BufWinEnter, true)]))?;
    Ok(window)
}

/// If it was the last window on its buffer, that meets `disposal`.
pub fn remove(ed: &mut Editor, window: WindowId, disposal: Disposal) -> Result {
    editing::check_not_locked(ed)?;
    ed.windows[window].closing = true;
    let announced = announce(ed, window, disposal);
    ed.windows[window].closing = false;
    let (disposal, buffer, was_current) = (announced?, ed.windows[window].buffer, window == ed.current);
    if was_current {
        switch_to(ed, ed.tab().current);
    }
    ed.floats.retain(|float| float.window != window);
    ed.windows.remove(window);
    closing::carry_out(ed, buffer, disposal);
    let other_buffer = was_current && ed.window().buffer != buffer;
    fire_those(ed, [(Event::WinEnter, was_current), (Event::BufEnter, other_buffer)])
}

fn announce(ed: &mut Editor, window: WindowId, disposal: Disposal) -> Result<Disposal> {
    let is_current = window == ed.current;
    fire_those(ed, [(Event::BufLeave, is_current), (Event::WinLeave, is_current)])?;
    let (number, buffer) = (window.0.to_string().into_bytes(), ed.windows[window].buffer);
    ed.trigger(Trigger { file: &number, word: Some(&number), ..Trigger::new(Event::WinClosed, buffer) })?;
    let buffer = ed.windows[window].buffer;
    if ed.windows.iter().any(|other| other.buffer == buffer && other.id != window) {
        return Ok(Disposal::Hide);
    }
    closing::announce_last_window(ed, buffer, disposal)
}

/// Closes those that pass `test`, and keeps their buffers.
pub fn hide_each(ed: &mut Editor, test: impl Fn(&Editor, WindowId) -> bool) -> Result {
    let doomed: Vec<WindowId> =
        ed.panes().map(|float| float.window).filter(|window| test(ed, *window)).collect();
    doomed.into_iter().try_for_each(|window| super::close::remove(ed, window, Disposal::Hide))
}
