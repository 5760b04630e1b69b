//! Windows: splitting, entering, sizing and moving them.

pub mod arguments;
pub mod close;
pub mod deleting;
pub mod floating;
pub mod tabs;

use super::buffers::editing::check_not_locked;
use crate::action::naming::folders;
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, WindowId};
use crate::editor::Editor;
use crate::engine::layout::{Axis, Favourite, Layout, Limits};
use crate::screen::scroll;
use crate::state::autocommands::events::Event;
use crate::state::input::modifiers::SplitSide;
use crate::state::{Context, Scoped, State, Window, opt};

#[derive(Clone, Copy)]
pub struct Split {
    pub axis: Axis,
    /// Half of what there is, if not given.
    pub size: Option<usize>,
    /// As 'splitbelow' and 'splitright' say, if not given.
    pub side: Option<SplitSide>,
}

impl Split {
    /// As the modifiers of the running command ask.
    pub fn by_modifiers(ed: &Editor, vertical: bool, size: Option<usize>) -> Split {
        let axis = if vertical || ed.modifiers.vertical { Axis::Width } else { Axis::Height };
        Split { axis, size: size.filter(|size| *size > 0), side: ed.modifiers.side }
    }

    fn spans_screen(self) -> bool {
        matches!(self.side, Some(SplitSide::TopLeft | SplitSide::BottomRight))
    }
}

pub fn text_size(window: &Window, axis: Axis) -> usize {
    if axis == Axis::Height { window.area.rows } else { window.area.cols }
}

fn wanted_size(ed: &Editor, axis: Axis) -> usize {
    ed.get(if axis == Axis::Height { opt::WINHEIGHT } else { opt::WINWIDTH })
}

fn favourite(ed: &Editor, window: WindowId) -> [Favourite; 2] {
    Axis::BOTH.map(|axis| Favourite { window, wish: wanted_size(ed, axis) })
}

/// Whether 'equalalways' applies along an axis.
fn keeps_equal(ed: &Editor, axis: Axis) -> bool {
    ed.get(opt::EQUALALWAYS) && &*ed.get(opt::EADIRECTION) != if axis == Axis::Height { "hor" } else { "ver" }
}

/// A window like the current one, which is in no layout yet.
fn duplicate(ed: &mut Editor) -> WindowId {
    let state = &mut ed.state;
    let old = state.window();
    let mut new = Window::new(old.id, old.buffer, old.options.clone());
    (new.alternate, new.cursor, new.wanted_col, new.view) =
        (old.alternate, old.cursor, old.wanted_col, old.view);
    (new.jumps, new.context_mark, new.folder) = (old.jumps.clone(), old.context_mark, old.folder.clone());
    (new.argument_list, new.argument, new.area) = (old.argument_list, old.argument, old.area);
    (new.folds, new.before_diff, new.tags) = (old.folds.clone(), old.before_diff.clone(), old.tags.clone());
    (new.folds_made_from, new.resting, new.settled, new.bound_top) =
        (old.folds_made_from, old.resting, old.settled, old.bound_top);
    new.locations = old.locations.map(|stack| state.copy_error_stack(stack));
    for option in [opt::WINFIXBUF, opt::WINFIXHEIGHT, opt::WINFIXWIDTH, opt::PREVIEWWINDOW] {
        new.options.set(option, false);
    }
    state.windows.add(|id| Window { id, ..new })
}

fn check_layout_free(ed: &Editor) -> Result {
    if ed.is_under(Context::LAYOUT_LOCK) {
        bail!(1312, "Not allowed to change the window layout in this autocmd");
    }
    Ok(())
}

/// Opens a window on the current buffer, or a tab page after `:tab`, and enters it.
pub fn split(ed: &mut Editor, split: Split) -> Result {
    crate::action::workspace::buffers::editing::check_may_go_elsewhere(ed)?;
    if let Some(after) = ed.modifiers.tab.take() {
        return tabs::open(ed, Some(after));
    }
    if ed.is_under(Context::LAYOUT_LOCK) {
        bail!(242, "Can't split a window while closing another");
    }
    ed.under(Context::LAYOUT_LOCK, |ed| ed.fire(Event::WinNewPre))?;
    let old = if ed.tab().layout.contains(ed.current) { ed.current } else { ed.tab().current };
    check_room(ed, ed.tab().layout.clone(), old, split)?;
    ed.end_selection();
    scroll::refresh_view(ed, old);
    let row = ed.windows[old].resting.row.take();
    ed.note_resting(old);
    ed.windows[old].resting.row = row;
    let new = duplicate(ed);
    place(ed, new, old, split, None);
    with_size(ed, split, |ed| enter_new(ed, new))
}

/// A size that was asked for takes the place of 'winheight' or 'winwidth'.
fn with_size(ed: &mut Editor, split: Split, enter: impl FnOnce(&mut Editor) -> Result) -> Result {
    let option = if split.axis == Axis::Height { opt::WINHEIGHT } else { opt::WINWIDTH };
    let wanted = ed.get(option);
    ed.set(option, split.size.unwrap_or(wanted));
    let entered = enter(ed);
    ed.set(option, wanted);
    entered
}

/// The cells that a new window can have, with its status line or separator.
fn room_for(state: &State, layout: &Layout, old: WindowId, split: Split) -> usize {
    layout.room_beside((!split.spans_screen()).then_some(old), split.axis, state.get(opt::EQUALALWAYS), state)
}

fn check_room(ed: &Editor, mut layout: Layout, old: WindowId, split: Split) -> Result {
    ed.fit_layout(ed.tab_index, &mut layout, 2);
    if room_for(ed, &layout, old, split) <= ed.floor(split.axis).max(1) {
        bail!(36, "Not enough room");
    }
    Ok(())
}

/// Puts a window that is in no layout beside `old`. If it has `left` a row or column along some axis,
/// the sizes along that are made even too.
fn place(ed: &mut Editor, new: WindowId, old: WindowId, split: Split, left: Option<Axis>) {
    let (axis, beside) = (split.axis, (!split.spans_screen()).then_some(old));
    let after = match split.side {
        Some(side) => matches!(side, SplitSide::BelowRight | SplitSide::BottomRight),
        None => ed.get(if axis == Axis::Height { opt::SPLITBELOW } else { opt::SPLITRIGHT }),
    };
    let (may_equalize, favourite, tab) =
        (split.size.is_none() && keeps_equal(ed, axis), favourite(ed, new), ed.tab_index);
    let earlier_row = ed.windows[new].resting.row;
    let is_uneven = ed.change_layout(tab, |layout, state| {
        state.fit_layout(tab, layout, 2);
        // Along a whole side, the size is half that of the window in the corner.
        let all = layout.windows();
        let halved = beside.or(if after { all.last() } else { all.first() }.copied()).unwrap_or(old);
        let (whole, floor) = (layout.size_of(halved, axis), state.floor(axis));
        let size = split.size.unwrap_or(whole.saturating_sub(1) / 2).saturating_add(1);
        let size = size.min(room_for(state, layout, old, split)).max(floor.max(1) + 1);
        let is_tight = whole < size + floor + 1;
        if state.is_fixed(halved, axis) {
            layout.set_size(halved, axis, whole + size, state);
        } else if is_tight && beside.is_some() {
            layout.set_size(old, axis, size + state.least(old, axis) + 1, state);
        }
        // Windows that are smaller than both halves were meant to be so.
        let half = size.min(layout.size_of(halved, axis).saturating_sub(size));
        let mut others = layout.siblings(halved).into_iter().flat_map(|found| found.0).flatten();
        let is_uneven = is_tight
            || left.is_some()
            || may_equalize && others.any(|other| other != halved && layout.size_of(other, axis) > half);
        layout.insert(new, beside, axis, after, size, state);
        is_uneven
    });
    if left.is_none() && axis == Axis::Height {
        // Vim takes the row that the cursor has in the new half as the one to keep from now on.
        ed.windows[new].resting.row = earlier_row;
        ed.note_resting(new);
    }
    ed.change_layout(tab, |layout, state| match left {
        Some(left) if left != axis => {
            Axis::BOTH.into_iter().for_each(|axis| layout.equalize(axis, favourite[axis as usize], state))
        }
        _ if is_uneven => layout.equalize_around(axis, favourite[axis as usize], state),
        _ => {}
    });
}

fn enter_new(ed: &mut Editor, new: WindowId) -> Result {
    ed.fire(Event::WinLeave)?;
    if ed.windows.get(new).is_none() {
        return Ok(());
    }
    switch_to(ed, new);
    ed.fire(Event::WinNew)?;
    ed.fire(Event::WinEnter)
}

/// Makes a window current, with all that goes with that but the autocommands.
fn switch_to(ed: &mut Editor, window: WindowId) {
    let old = ed.current;
    if ed.windows.get(old).is_some() {
        ed.close_undo_step();
        if old != window && ed.tab_of(old).is_some() {
            ed.note_resting(old);
        }
        let moves_buffer = ed.windows[window].buffer != ed.window().buffer;
        ed.visual.take_if(|_| moves_buffer);
    }
    ed.make_current(window);
    if ed.tab().layout.contains(old) && old != window {
        ed.tab_mut().previous = Some(old);
    }
    ed.follow_window_folder();
    ed.workspace.followed_buffer = false;
    folders::follow_buffer(ed);
    ed.clamp_cursor();
    ed.keep_view_after_resize();
    if ed.has_item(opt::SPLITKEEP, "cursor") && ed.tab_of(window).is_some() {
        ed.window_mut().settled = None;
    }
    grow_current(ed);
}

/// Gives the current window what 'winheight' and 'winwidth' ask for.
fn grow_current(ed: &mut Editor) {
    let window = ed.current;
    for axis in Axis::BOTH {
        let is_fixed = ed.is_fixed(window, axis);
        let wanted = if is_fixed { 1 } else { wanted_size(ed, axis) };
        if text_size(ed.window(), axis) < wanted {
            set_size(ed, window, axis, wanted);
        }
    }
}

/// Goes to a window, which may be in another tab page.
pub fn enter(ed: &mut Editor, window: WindowId) -> Result {
    if window == ed.current || ed.windows.get(window).is_none() {
        return Ok(());
    }
    check_not_locked(ed)?;
    crate::action::workspace::buffers::editing::check_not_in_terminal_popup(ed)?;
    let (other_buffer, other_tab) =
        (ed.windows[window].buffer != ed.window().buffer, ed.home_tab(window) != Some(ed.tab_index));
    fire_those(ed, [(Event::BufLeave, other_buffer), (Event::WinLeave, true), (Event::TabLeave, other_tab)])?;
    if ed.windows.get(window).is_none_or(|window| window.closing) {
        return Ok(());
    }
    if other_tab {
        ed.workspace.previous_tab = Some(ed.tab().id);
    }
    switch_to(ed, window);
    fire_those(ed, [(Event::WinEnter, true), (Event::TabEnter, other_tab), (Event::BufEnter, other_buffer)])
}

fn fire_those<const N: usize>(ed: &mut Editor, events: [(Event, bool); N]) -> Result {
    events.into_iter().filter(|event| event.1).try_for_each(|(event, _)| ed.fire(event))
}

/// `size` is that of the text.
pub fn set_size(ed: &mut Editor, window: WindowId, axis: Axis, size: usize) {
    let Some(tab) = ed.tab_of(window) else { return };
    let size = if window == ed.current { size.max(1) } else { size }.max(ed.floor(axis));
    if axis == Axis::Height
        && tab == ed.tab_index
        && ed.tab().layout.size_of(window, axis) == ed.tab().layout.size(axis)
    {
        // With no window above or below, it is the command line that gives and takes rows.
        let rows = ed.windows[window].area.rows + ed.get(opt::CMDHEIGHT);
        let spare = ed.tab().layout.size(axis).saturating_sub(ed.tab().layout.least(axis, &ed.state));
        let rows =
            rows.saturating_sub(size).min(ed.get(opt::CMDHEIGHT) + spare).max(ed.tab().least_command_rows);
        return ed.set_command_rows(rows);
    }
    let own = &ed.windows[window];
    let frame = if axis == Axis::Height { own.status_rows.max(1) + usize::from(own.has_bar) } else { 1 };
    ed.change_layout(tab, |layout, state| layout.set_size(window, axis, size.min(10_000) + frame, state));
}

pub fn equalize(ed: &mut Editor, axis: Axis) {
    let (tab, favourite) = (ed.tab_index, favourite(ed, ed.current)[axis as usize]);
    ed.change_layout(tab, |layout, state| layout.equalize(axis, favourite, state));
}

/// The window `count` steps away along an axis, as seen from the cursor, or the last on the way.
pub fn neighbour(ed: &Editor, axis: Axis, forward: bool, count: usize) -> WindowId {
    let cursor = scroll::cursor_on_screen(ed, ed.window());
    let (along, across, sight) = if axis == Axis::Height {
        (0, 1, cursor.col)
    } else {
        (1, 0, cursor.row.saturating_sub(ed.first_row()))
    };
    let mut line = ed.tab().layout.placed();
    line.retain(|at| (at.start[across]..at.start[across] + at.size[across]).contains(&sight));
    line.sort_by_key(|at| at.start[along]);
    let Some(own) = line.iter().position(|at| at.window == ed.current) else { return ed.current };
    line[if forward { own.saturating_add(count).min(line.len() - 1) } else { own.saturating_sub(count) }]
        .window
}

/// Takes a window out of the current tab page's layout, and puts it back beside `target`.
pub fn move_beside(ed: &mut Editor, window: WindowId, target: WindowId, split: Split) -> Result {
    check_layout_free(ed)?;
    let (tab, rows, mut rest) = (ed.tab_index, ed.windows[window].area.rows, ed.tab().layout.clone());
    let left = rest.siblings(window).map(|found| found.2);
    if rest.remove(window, close::prefers_before(ed), &ed.state).is_none() {
        return Ok(());
    }
    check_room(ed, rest.clone(), target, split)?;
    ed.note_resting(window);
    ed.tabs[tab].layout = rest;
    place(ed, window, target, split, left);
    if window == ed.current {
        with_size(ed, split, |ed| {
            grow_current(ed);
            Ok(())
        })?;
    }
    if split.axis == Axis::Height && split.size.is_none() {
        set_size(ed, window, split.axis, rows);
        if ed.get(opt::EQUALALWAYS) {
            let favourite = favourite(ed, ed.current)[Axis::Height as usize];
            ed.change_layout(tab, |layout, state| layout.equalize_around(Axis::Height, favourite, state));
        }
    }
    Ok(())
}

/// Shows each buffer in a window of its own, or a tab page after `:tab`, and closes the others.
pub fn spread(ed: &mut Editor, buffers: Vec<BufferId>, force: bool) -> Result {
    let (in_tabs, axis) = (ed.modifiers.tab.take().is_some(), Split::by_modifiers(ed, false, None).axis);
    // A window that shows one of the buffers already is kept for it.
    let showing = |ed: &Editor, id| {
        ed.tab().windows().into_iter().find(|&window| ed.windows[window].buffer == id).filter(|_| !in_tabs)
    };
    let kept: Vec<_> = buffers.iter().filter_map(|&id| showing(ed, id)).collect();
    if let Some(&window) = kept.first() {
        enter(ed, window)?;
    }
    let others = if in_tabs { ed.all_windows().collect() } else { ed.tab().windows() }
        .into_iter()
        .filter(|window| *window != ed.current && !kept.contains(window))
        .collect();
    if !buffers.is_empty() {
        close::close_each(ed, others, force)
            .or_else(|error| if error.unwinds() { Err(error) } else { Ok(()) })?;
    }
    let (mut first, most_tabs) = (None, if in_tabs { ed.get(opt::TABPAGEMAX) } else { 0 });
    let is_needed = !kept.is_empty()
        || ed.buffer().has_unsaved_changes()
            && !ed.get(opt::HIDDEN)
            && !force
            && buffers.first() != Some(&ed.window().buffer);
    for (index, id) in buffers.into_iter().enumerate() {
        let place = Split { axis, size: None, side: Some(SplitSide::BottomRight) };
        let opened = match showing(ed, id) {
            Some(window) => move_beside(ed, window, window, place).and_then(|()| enter(ed, window)),
            None if index == 0 && !is_needed => Ok(()),
            None if index < most_tabs => tabs::open(ed, None),
            None => split(ed, place).map(|()| equalize(ed, axis)),
        };
        match opened {
            Err(error) if error.number() == Some(36) => break,
            opened => opened?,
        }
        first = first.or(Some(ed.current));
        if ed.buffers.get(id).is_some() {
            super::buffers::editing::switch(
                ed,
                id,
                &super::buffers::editing::Edit { hide: force, ..Default::default() },
            )?;
        }
        if let Some(index) = ed.arguments().iter().position(|argument| argument.buffer == id) {
            ed.window_mut().argument = index;
            ed.workspace.saw_last_argument |= index + 1 == ed.arguments().len();
        }
    }
    first.map_or(Ok(()), |first| enter(ed, first))
}

pub fn preview(ed: &Editor) -> Option<WindowId> {
    ed.tab().windows().into_iter().find(|window| ed.windows[*window].options.get(opt::PREVIEWWINDOW))
}

/// Moves a window's status line or separator. The last status line trades with the command line.
pub fn drag_edge(ed: &mut Editor, window: WindowId, axis: Axis, by: isize) {
    let tab = ed.tab_index;
    if !ed.change_layout(tab, |layout, state| layout.drag_edge(window, axis, by, state))
        && axis == Axis::Height
    {
        let spare = ed.tab().layout.size(axis).saturating_sub(ed.tab().layout.least(axis, &ed.state));
        let rows = ed.get(opt::CMDHEIGHT);
        ed.set_command_rows(rows.saturating_add_signed(-by).clamp(1, rows + spare));
        ed.tab_mut().least_command_rows = ed.get(opt::CMDHEIGHT);
    }
}

/// Opens a window for help, across the whole screen if the current one is too narrow for that.
pub fn split_for_help(ed: &mut Editor) -> Result {
    const LEAST_WIDTH: usize = 80;
    let mut how = Split::by_modifiers(ed, false, None);
    let (width, is_plain) = (ed.window().area.cols, how.side.is_none() && !ed.modifiers.vertical);
    if is_plain && width < LEAST_WIDTH.min(ed.get(opt::COLUMNS)) {
        how.side = Some(SplitSide::TopLeft);
    }
    split(ed, how)?;
    if ed.window().area.rows < ed.get(opt::HELPHEIGHT) {
        set_size(ed, ed.current, Axis::Height, ed.get(opt::HELPHEIGHT));
    }
    Ok(())
}

/// A window on a buffer that 'switchbuf' wants used in place of a new one.
pub fn already_showing(ed: &Editor, buffer: BufferId) -> Option<WindowId> {
    let any_tab = ed.has_item(opt::SWITCHBUF, "usetab");
    let here = ed.tab().windows().into_iter().find(|&window| ed.windows[window].buffer == buffer);
    here.filter(|_| any_tab || ed.has_item(opt::SWITCHBUF, "useopen"))
        .or_else(|| ed.windows_on(buffer).next().filter(|_| any_tab))
}

/// The current window has at least one cell, though a command run in another may have taken all.
pub fn keep_current_visible(ed: &mut Editor) {
    for axis in Axis::BOTH {
        if text_size(ed.window(), axis) == 0 {
            set_size(ed, ed.current, axis, 1);
        }
    }
}

/// Makes a window current whose buffer may be changed: this one, the previous one or a new one.
pub fn leave_pinned(ed: &mut Editor, force: bool) -> Result {
    let is_free =
        |window: &WindowId| ed.windows.get(*window).is_some_and(|it| !it.options.get(opt::WINFIXBUF));
    match ed.tab().previous.filter(is_free) {
        _ if force || is_free(&ed.current) => Ok(()),
        Some(previous) => enter(ed, previous),
        None => split(ed, Split::by_modifiers(ed, false, None)).or_else(|error| ed.report(error)),
    }?;
    super::buffers::editing::check_not_pinned(ed, force)
}
