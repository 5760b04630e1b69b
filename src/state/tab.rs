//! Tab pages, and the places of their windows on the screen.

use std::ops::Range;

use super::window::Area;
use super::{State, Window, opt};
use crate::base::bytes::item_value;
use crate::base::id::{BufferId, TabId, WindowId};
use crate::engine::layout::{Axis, Layout, Limits};
use crate::engine::script::Dict;
use crate::protocol::GridSize;

pub struct Tab {
    pub id: TabId,
    pub layout: Layout,
    /// The window that was current when the tab page was left.
    pub current: WindowId,
    /// Where CTRL-W p goes.
    pub previous: Option<WindowId>,
    /// Set by `:tcd`.
    pub folder: Option<Vec<u8>>,
    /// The buffers that are still compared, though their windows have left them.
    pub hidden_diffs: Vec<crate::base::id::BufferId>,
    /// Its own value of 'cmdheight'.
    pub command_rows: usize,
    /// What the user has set that to. Windows can give the command line more rows, and take those back.
    pub least_command_rows: usize,
    pub vars: Dict,
}

impl Tab {
    pub fn new(id: TabId, window: WindowId) -> Tab {
        let layout = Layout::new(window, [24, 81]);
        Tab {
            id,
            layout,
            current: window,
            previous: None,
            folder: None,
            hidden_diffs: Vec::new(),
            command_rows: 1,
            least_command_rows: 1,
            vars: Dict::default(),
        }
    }

    /// In the order of their numbers.
    pub fn windows(&self) -> Vec<WindowId> {
        self.layout.windows()
    }
}

impl Limits for State {
    fn floor(&self, axis: Axis) -> usize {
        self.get(if axis == Axis::Height { opt::WINMINHEIGHT } else { opt::WINMINWIDTH })
    }

    fn least(&self, window: WindowId, axis: Axis) -> usize {
        let least = self.floor(axis);
        let has_bar =
            axis == Axis::Height && window == self.current && !self.window().menus.children.is_empty();
        least.max(usize::from(window == self.current)) + usize::from(has_bar)
    }

    fn is_fixed(&self, window: WindowId, axis: Axis) -> bool {
        let option = if axis == Axis::Height { opt::WINFIXHEIGHT } else { opt::WINFIXWIDTH };
        self.windows.get(window).is_some_and(|window| window.options.get(option))
    }
}

impl State {
    /// The windows of all tab pages, in order.
    pub fn all_windows(&self) -> impl Iterator<Item = WindowId> {
        self.tabs.iter().flat_map(Tab::windows)
    }

    pub fn windows_on(&self, buffer: BufferId) -> impl Iterator<Item = WindowId> {
        let floats = self.panes().map(|float| float.window);
        self.all_windows().chain(floats).filter(move |window| self.windows[*window].buffer == buffer)
    }

    /// The index of the tab page that a window is in.
    pub fn tab_of(&self, window: WindowId) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.layout.contains(window))
    }

    pub fn current_window_of(&self, tab: usize) -> WindowId {
        if tab == self.tab_index { self.current } else { self.tabs[tab].current }
    }

    /// A window's number in its tab page, or 0.
    pub fn window_number(&self, window: WindowId) -> usize {
        (0..self.tabs.len())
            .find_map(|tab| self.numbered_windows(tab).iter().position(|id| *id == window))
            .map_or(0, |index| index + 1)
    }

    /// The windows of a tab page. In the current one, the autocommand windows come first.
    pub fn numbered_windows(&self, tab: usize) -> Vec<WindowId> {
        let mut windows = self.tabs[tab].windows();
        windows
            .splice(..0, self.autocommands.windows.iter().rev().copied().filter(|_| tab == self.tab_index));
        windows
    }

    /// Makes a window and its tab page current, with no autocommands.
    pub fn make_current(&mut self, window: WindowId) {
        if self.tab().layout.contains(self.current) {
            self.tabs[self.tab_index].current = self.current;
        }
        let tab = self.home_tab(window).unwrap_or(self.tab_index);
        if tab != self.tab_index {
            self.go_to_tab(tab);
        }
        self.current = window;
    }

    pub fn go_to_tab(&mut self, index: usize) {
        self.tab_index = index;
        self.set(opt::CMDHEIGHT, self.tab().command_rows);
    }

    /// Lets the windows of the current tab page take rows from the command line, or give it some.
    pub fn set_command_rows(&mut self, rows: usize) {
        self.tab_mut().command_rows = rows;
        self.set(opt::CMDHEIGHT, rows);
        self.change_layout(self.tab_index, |_, _| ());
    }

    /// Whether tab pages are listed, in the grid or above it.
    pub fn shows_tabs(&self) -> bool {
        self.get(opt::SHOWTABLINE) > usize::from(self.tabs.len() == 1)
    }

    /// Whether the window's own tab bar takes the place of the tab line.
    pub fn uses_tab_bar(&self) -> bool {
        self.has_gui && self.has_flag(opt::GUIOPTIONS, 'e')
    }

    pub fn first_row(&self) -> usize {
        usize::from(self.shows_tabs() && !self.uses_tab_bar())
    }

    fn has_last_status(&self, windows: usize) -> bool {
        self.get(opt::LASTSTATUS) > usize::from(windows == 1)
    }

    /// The most rows that 'statuslineopt' lets the status line of a window have.
    pub fn status_limit(&self, window: &Window) -> usize {
        let option = self.get_in(window, opt::STATUSLINEOPT);
        item_value(&option, "maxheight").and_then(|rows| rows.parse().ok()).unwrap_or(1).max(1)
    }

    /// Unless its height is fixed, a status line has as many rows as it came to at the last redraw.
    pub fn wanted_status_rows(&self, window: &Window) -> usize {
        let (most, format) = (self.status_limit(window), self.get_in(window, opt::STATUSLINE));
        if most == 1 || self.get_in(window, opt::STATUSLINEOPT).contains("fixedheight") {
            return most;
        }
        let is_computed = format.starts_with("%!") || format.contains("%{%");
        let shown = self.custom_lines.status.iter().find(|own| is_computed && own.0 == window.id);
        shown.map_or_else(|| format.matches("%@").count() + 1, |own| own.1.len()).min(most)
    }

    /// The most rows of status line that every window has room for.
    pub fn most_status_rows(&self) -> usize {
        let sizes = self
            .tabs
            .iter()
            .flat_map(|tab| tab.layout.placed())
            .map(|placed| placed.size[Axis::Height as usize]);
        sizes.min().unwrap_or(0).saturating_sub(self.floor(Axis::Height).max(1)).max(1)
    }

    /// Fits a layout that has or will have this many windows to the screen.
    pub fn fit_layout(&self, tab: usize, layout: &mut Layout, windows: usize) {
        let rows = self.get(opt::LINES).saturating_sub(self.tabs[tab].command_rows + self.first_row());
        layout.resize(Axis::Height, rows + usize::from(!self.has_last_status(windows)), false, self);
        layout.resize(Axis::Width, self.window_cols().len() + 1, false, self);
    }

    /// Changes the layout of a tab page, and gives its windows their places.
    pub fn change_layout<T>(&mut self, tab: usize, change: impl FnOnce(&mut Layout, &State) -> T) -> T {
        let (mut layout, height) =
            (self.tabs[tab].layout.clone(), self.windows.get(self.current).map(|own| own.area.rows));
        let before = layout.windows().len();
        let result = change(&mut layout, self);
        let count = layout.windows().len();
        self.fit_layout(tab, &mut layout, count);
        let (top, has_last_status) = (self.first_row(), self.has_last_status(count));
        let left = self.window_cols().start;
        for placed in layout.placed() {
            let ([row, col], [rows, cols]) = (placed.start, placed.size);
            let has_status_line = has_last_status || row + rows < layout.size(Axis::Height);
            let wanted = self.wanted_status_rows(&self.windows[placed.window]);
            let status_rows = wanted.min(rows.saturating_sub(self.least(placed.window, Axis::Height))).max(1);
            let window = &mut self.windows[placed.window];
            window.has_bar = !window.menus.children.is_empty() && rows > 1;
            let bar = usize::from(window.has_bar);
            let area = Area {
                row: top + row + bar,
                col: left + col,
                rows: rows.saturating_sub(if has_status_line { status_rows } else { 1 } + bar),
                cols: cols.saturating_sub(1),
            };
            window.status_rows = if has_status_line { status_rows } else { 0 };
            window.has_separator = col + cols < layout.size(Axis::Width);
            self.move_window(placed.window, area);
        }
        self.tabs[tab].layout = layout;
        // A window that is split is about to be left.
        if count <= before && height != self.windows.get(self.current).map(|own| own.area.rows) {
            self.keep_view_after_resize();
        }
        result
    }

    /// The columns of the tab panel, of which there are none if it is not shown.
    pub fn tab_panel_cols(&self) -> Range<usize> {
        if self.get(opt::SHOWTABPANEL) + usize::from(self.tabs.len() > 1) < 2 {
            return 0..0;
        }
        let (options, screen) = (self.get(opt::TABPANELOPT), self.get(opt::COLUMNS));
        match item_value(&options, "columns").and_then(|count| count.parse().ok()).unwrap_or(20) {
            width if width >= screen => 0..0,
            width if item_value(&options, "align") == Some("right") => screen - width..screen,
            width => 0..width,
        }
    }

    /// The columns that the tab panel leaves to windows.
    pub fn window_cols(&self) -> Range<usize> {
        let panel = self.tab_panel_cols();
        if panel.start == 0 { panel.end..self.get(opt::COLUMNS) } else { 0..panel.start }
    }

    pub fn resize_screen(&mut self, size: GridSize) {
        self.set(opt::LINES, size.rows);
        self.set(opt::COLUMNS, size.cols);
        self.set(opt::WINDOW, size.rows - 1);
        self.arrange_windows();
    }

    /// Follows a change of the screen's size, of the number of tab pages or of an option.
    pub fn arrange_windows(&mut self) {
        let (rows, tab) = (self.get(opt::CMDHEIGHT), self.tab_mut());
        if rows != tab.command_rows {
            (tab.command_rows, tab.least_command_rows) = (rows, rows);
        }
        (0..self.tabs.len()).for_each(|tab| self.change_layout(tab, |_, _| ()));
    }

    /// The window whose text, status line or separator covers a cell.
    pub fn window_at(&self, row: usize, col: usize) -> Option<WindowId> {
        let floats = self
            .shown_floats()
            .into_iter()
            .rev()
            .filter(|float| float.pane().is_some_and(|pane| pane.focusable));
        floats.map(|float| float.window).chain(self.tab().windows()).find(|id| {
            let (window, area) = (&self.windows[*id], self.windows[*id].area);
            (window.first_row()..area.row + area.rows + window.status_rows).contains(&row)
                && (area.col..=area.col + area.cols).contains(&col)
        })
    }
}
