//! Closing windows.

use super::{fire_those, keeps_equal, switch_to};
use crate::action::workspace::buffers::closing::{self, Disposal};
use crate::action::workspace::buffers::editing;
use crate::action::workspace::buffers::editing::check_not_locked;
use crate::base::error::{Result, bail};
use crate::base::id::WindowId;
use crate::editor::{Editor, Trigger};
use crate::engine::layout::Layout;
use crate::state::autocommands::events::Event;
use crate::state::opt;

/// `:close`. With `force`, a buffer with changes is hidden and not lost.
pub fn close(ed: &mut Editor, window: WindowId, force: bool) -> Result {
    let buffer = ed.windows[window].buffer;
    if ed.popup(window).is_some() && ed.buffers[buffer].terminal.is_some() {
        ed.close_popup(window, Some(0.into()));
        return Ok(());
    }
    check_closable(ed, window)?;
    closing::check_can_leave(ed, buffer, force, false)?;
    let Some(buffer) = ed.buffers.get(buffer) else { return Ok(()) };
    let disposal =
        closing::disposal_on_leaving(ed, buffer.id, buffer.has_unsaved_changes() || buffer.has_running_job());
    remove(ed, window, disposal)
}

fn check_closable(ed: &Editor, window: WindowId) -> Result {
    super::check_layout_free(ed)?;
    match () {
        _ if ed.is_pane(window) || window == ed.current && ed.is_in_terminal_popup() => check_not_locked(ed),
        _ if ed.tab_of(window).is_none() => bail!(813, "Cannot close autocmd or popup window"),
        _ if ed.all_windows().count() == 1 => bail!(444, "Cannot close last window"),
        _ => check_not_locked(ed).and_then(|()| editing::check_buffer_free(ed)),
    }
}

/// Closes a window. If it was the last one on its buffer, that meets `disposal`.
pub fn remove(ed: &mut Editor, window: WindowId, disposal: Disposal) -> Result {
    if ed.windows.get(window).is_none_or(|window| window.closing) {
        return Ok(());
    }
    if window == ed.current && ed.is_in_terminal_popup() {
        let buffer = ed.window().buffer;
        ed.close_popup(window, Some(0.into()));
        closing::carry_out(ed, buffer, disposal);
        return Ok(());
    }
    if ed.is_pane(window) {
        return super::floating::remove(ed, window, disposal);
    }
    check_closable(ed, window)?;
    if let Some(tab) = ed.tab_of(window).filter(|tab| ed.tabs[*tab].windows().len() == 1) {
        super::tabs::announce_closing(ed, tab)?;
        super::floating::hide_each(ed, |ed, float| ed.home_tab(float) == Some(tab))?;
        check_closable(ed, window)?;
    }
    ed.windows[window].closing = true;
    let announced = announce(ed, window, disposal);
    ed.windows[window].closing = false;
    let disposal = announced?;
    // Autocommands may have closed all the others.
    check_closable(ed, window)?;
    let (buffer, was_current, tabs) = (ed.windows[window].buffer, window == ed.current, ed.tabs.len());
    ed.note_visit(window);
    let was_compared = ed.windows[window].options.get(opt::DIFF);
    if was_compared && disposal == Disposal::Hide && !ed.has_item(opt::DIFFOPT, "hiddenoff") {
        ed.tab_mut().hidden_diffs.push(buffer);
    }
    if &*ed.buffers[buffer].options.get(opt::BUFTYPE) == "quickfix" && ed.windows_on(buffer).count() == 1 {
        ed.buffers[buffer].options.set(opt::BUFLISTED, false);
    }
    let heir = take_out(ed, window);
    if was_current {
        switch_to(ed, heir);
    }
    ed.windows.remove(window);
    closing::carry_out(ed, buffer, disposal);
    let compared = ed.tab().windows().into_iter().filter(|&id| ed.windows[id].options.get(opt::DIFF)).count();
    if was_compared && compared == 1 && ed.has_item(opt::DIFFOPT, "closeoff") {
        ed.stop_comparing();
    }
    let closed_tab = ed.tabs.len() < tabs;
    let other_buffer = was_current && ed.window().buffer != buffer;
    let events = [
        (Event::TabClosed, closed_tab),
        (Event::WinEnter, was_current),
        (Event::TabEnter, was_current && closed_tab),
    ];
    fire_those(ed, events)?;
    fire_those(ed, [(Event::BufEnter, other_buffer)])
}

fn announce(ed: &mut Editor, window: WindowId, disposal: Disposal) -> Result<Disposal> {
    if window == ed.current {
        let heir = ed.tab().layout.clone().remove(window, prefers_before(ed), &ed.state);
        let next_tab = super::tabs::heir(ed);
        let other_buffer =
            ed.windows[heir.unwrap_or(ed.current_window_of(next_tab))].buffer != ed.window().buffer;
        fire_those(
            ed,
            [(Event::BufLeave, other_buffer), (Event::WinLeave, true), (Event::TabLeave, heir.is_none())],
        )?;
    }
    let (number, buffer) = (window.0.to_string().into_bytes(), ed.windows[window].buffer);
    ed.trigger(Trigger { file: &number, word: Some(&number), ..Trigger::new(Event::WinClosed, buffer) })?;
    let buffer = ed.windows[window].buffer;
    if ed.windows_on(buffer).count() > 1 {
        Ok(Disposal::Hide)
    } else {
        closing::announce_last_window(ed, buffer, disposal)
    }
}

pub(super) fn prefers_before(ed: &Editor) -> [bool; 2] {
    [ed.get(opt::SPLITBELOW), ed.get(opt::SPLITRIGHT)]
}

/// Takes a window out of its tab page, and the tab page out of the list if that leaves it empty.
/// Names the window that is current in its place.
pub(super) fn take_out(ed: &mut Editor, window: WindowId) -> WindowId {
    let (tab, prefers_before) = (ed.tab_of(window).unwrap_or(ed.tab_index), prefers_before(ed));
    let (siblings, was_at_top) =
        (ed.tabs[tab].layout.siblings(window), ed.tabs[tab].layout.has_at_top(window));
    let Some(heir) = ed.change_layout(tab, |layout, state| layout.remove(window, prefers_before, state))
    else {
        let next = if tab == ed.tab_index { super::tabs::heir(ed) } else { ed.tab_index };
        ed.tabs.remove(tab);
        ed.go_to_tab(next - usize::from(tab < next));
        ed.arrange_windows();
        return ed.tab().current;
    };
    // The user would rather be in a window with a file.
    let all = ed.tabs[tab].windows();
    let shows_file = |id: &&WindowId| {
        let window = &ed.windows[**id];
        !window.options.get(opt::PREVIEWWINDOW)
            && &*ed.buffers[window.buffer].options.get(opt::BUFTYPE) != "quickfix"
    };
    let heir =
        *all.iter().cycle().skip_while(|id| **id != heir).take(all.len()).find(shows_file).unwrap_or(&heir);
    let page = &mut ed.tabs[tab];
    page.previous.take_if(|previous| *previous == window);
    if page.current == window {
        page.current = heir;
    }
    if let Some((siblings, _, axis)) =
        siblings.filter(|found| tab == ed.tab_index && keeps_equal(ed, found.2))
    {
        let current = ed.current;
        ed.current = if current == window { heir } else { current };
        let favourite = super::favourite(ed, ed.current)[axis as usize];
        ed.change_layout(tab, |layout, state| {
            let is_near = siblings.len() > 2 && siblings.contains(&Some(state.current))
                || was_at_top && layout.has_at_top(state.current);
            let equalize = if is_near { Layout::equalize_around } else { Layout::equalize };
            equalize(layout, axis, favourite, state)
        });
        ed.current = current;
    }
    heir
}

/// Closes the given windows, but for those whose changes that would lose.
pub fn close_each(ed: &mut Editor, windows: Vec<WindowId>, force: bool) -> Result {
    let mut all_closed = true;
    for window in windows {
        match ed.windows.get(window).map(|window| window.id).map(|window| close(ed, window, force)) {
            Some(Err(error)) if error.number() == Some(37) => all_closed = false,
            Some(result) => result?,
            None => {}
        }
    }
    if all_closed { Ok(()) } else { bail!(445, "Other window contains changes") }
}

/// `:only`
pub fn close_others(ed: &mut Editor, force: bool) -> Result {
    let others: Vec<WindowId> =
        ed.windows_and_panes(ed.tab_index).into_iter().filter(|window| *window != ed.current).collect();
    if others.is_empty() && ed.autocommands.running.is_empty() {
        ed.message("Already only one window");
    }
    close_each(ed, others, force)
}
