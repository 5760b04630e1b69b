//! Tab pages: opening, entering, moving and closing them.

use super::{close, duplicate, enter, fire_those, switch_to};
use crate::action::workspace::buffers::editing::check_may_go_elsewhere;
use crate::base::error::{Error, Result, bail};
use crate::base::id::{TabId, WindowId};
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::opt;
use crate::state::{Context, Scoped, Tab};

fn add(ed: &mut Editor, window: WindowId, index: usize) {
    ed.workspace.tabs_made += 1;
    let mut tab = Tab::new(TabId(ed.workspace.tabs_made + 1), window);
    (tab.command_rows, tab.least_command_rows) = (ed.tab().command_rows, ed.tab().least_command_rows);
    tab.folder = ed.tab().folder.clone();
    ed.workspace.previous_tab = Some(ed.tab().id);
    let index = index.min(ed.tabs.len());
    ed.tabs.insert(index, tab);
    ed.tab_index += usize::from(index <= ed.tab_index);
    ed.arrange_windows();
    switch_to(ed, window);
}

/// Opens a tab page on the current buffer, after the one with this number or the current one.
pub fn open(ed: &mut Editor, after: Option<usize>) -> Result {
    check_may_go_elsewhere(ed).and(super::check_layout_free(ed))?;
    fire_those(ed, [(Event::WinLeave, true), (Event::TabLeave, true)])?;
    let (window, view) = (duplicate(ed), ed.window().view);
    add(ed, window, after.unwrap_or(ed.tab_index + 1));
    ed.windows[window].view = view;
    [Event::WinNew, Event::WinEnter, Event::TabNew, Event::TabEnter]
        .into_iter()
        .try_for_each(|event| ed.fire(event))
}

/// CTRL-W T
pub fn move_window_to_new(ed: &mut Editor, after: Option<usize>) -> Result {
    if ed.tab().windows().len() == 1 {
        ed.message("Already only one window");
        return Ok(());
    }
    let old = ed.current;
    open(ed, after)?;
    if ed.windows.get(old).is_some() { close::close(ed, old, true) } else { Ok(()) }
}

pub fn go(ed: &mut Editor, index: usize) -> Result {
    if index < ed.tabs.len() { enter(ed, ed.current_window_of(index)) } else { Err(Error::beep()) }
}

pub fn previous_index(ed: &Editor) -> Option<usize> {
    ed.tabs.iter().position(|tab| Some(tab.id) == ed.workspace.previous_tab)
}

/// Gives the tab page at `from` the index `to`.
pub fn reorder(ed: &mut Editor, from: usize, to: usize) {
    if from < ed.tabs.len() {
        let (current, tab) = (ed.tab().id, ed.tabs.remove(from));
        let to = to.min(ed.tabs.len());
        ed.tabs.insert(to, tab);
        ed.tab_index = ed.tabs.iter().position(|tab| tab.id == current).unwrap_or(0);
    }
}

/// The tab page to go to when the current one closes, by 'tabclose'.
pub(super) fn heir(ed: &Editor) -> usize {
    let last_used =
        previous_index(ed).filter(|&index| index != ed.tab_index && ed.has_item(opt::TABCLOSE, "uselast"));
    let goes_left =
        ed.tab_index + 1 == ed.tabs.len() || ed.tab_index > 0 && ed.has_item(opt::TABCLOSE, "left");
    last_used.unwrap_or(if goes_left { ed.tab_index.saturating_sub(1) } else { ed.tab_index + 1 })
}

/// Fires TabClosedPre in a tab page, unless `close` has done that before its first window went.
pub(super) fn announce_closing(ed: &mut Editor, index: usize) -> Result {
    if !ed.listens_to(Event::TabClosedPre) || ed.workspace.closing_tab == Some(ed.tabs[index].id) {
        return Ok(());
    }
    ed.in_window(ed.current_window_of(index), |ed| {
        ed.under(Context::LAYOUT_LOCK, |ed| ed.fire(Event::TabClosedPre))
    })
}

pub fn close(ed: &mut Editor, index: usize, force: bool) -> Result {
    if ed.tabs.len() == 1 {
        bail!(784, "Cannot close last tab page");
    }
    super::check_layout_free(ed)?;
    let Some(tab) = ed.tabs.get(index) else { return Ok(()) };
    let (id, mut windows, last) = (tab.id, tab.windows(), ed.current_window_of(index));
    windows.retain(|window| *window != last);
    announce_closing(ed, index)?;
    let outer = ed.workspace.closing_tab.replace(id);
    let closed = close::close_each(ed, windows, force)
        .and_then(|()| if ed.windows.get(last).is_some() { close::close(ed, last, force) } else { Ok(()) });
    ed.workspace.closing_tab = outer;
    closed
}

/// `:tabonly`
pub fn close_others(ed: &mut Editor, force: bool) -> Result {
    if ed.tabs.len() == 1 {
        ed.message("Already only one tab page");
    }
    let others = ed.all_windows().filter(|window| !ed.tab().layout.contains(*window)).collect();
    close::close_each(ed, others, force)
}
