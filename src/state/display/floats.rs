//! Floating windows. They lie over the layout like popups, but can be entered like any window.

use crate::base::id::{TabId, WindowId};
use crate::base::pos::Pos;
use crate::engine::script::Str;
use crate::state::window::Area;
use crate::state::{State, opt};

#[derive(Clone, Default)]
pub struct FloatConfig {
    /// The window that `row` and `col` count from, and the place in its text. `None` is the screen.
    pub parent: Option<(WindowId, Option<Pos>)>,
    pub row: f64,
    pub col: f64,
    pub width: usize,
    pub height: usize,
    /// Which of its corners is at that place.
    pub from_bottom: bool,
    pub from_right: bool,
    pub focusable: bool,
    pub zindex: i64,
    /// A character and a group for each of eight parts, clockwise from the top left corner.
    pub border: Vec<(Str, Str)>,
}

impl FloatConfig {
    /// The cells that the border takes at the top, right, bottom and left.
    pub fn margins(&self) -> [usize; 4] {
        [1, 3, 5, 7].map(|side| usize::from(self.border.get(side).is_some_and(|part| !part.0.is_empty())))
    }
}

pub struct Float {
    pub window: WindowId,
    pub tab: TabId,
    pub config: FloatConfig,
}

impl State {
    pub fn float(&self, window: WindowId) -> Option<&Float> {
        self.floats.iter().find(|float| float.window == window)
    }

    /// The index of the tab page that a window is in, or floats over.
    pub fn home_tab(&self, window: WindowId) -> Option<usize> {
        self.tab_of(window).or_else(|| {
            self.tabs.iter().position(|tab| self.float(window).is_some_and(|it| it.tab == tab.id))
        })
    }

    /// Those of a tab page, the lowest first.
    pub fn floats_over(&self, tab: TabId) -> Vec<&Float> {
        let mut floats: Vec<&Float> = self.floats.iter().filter(|float| float.tab == tab).collect();
        floats.sort_by_key(|float| float.config.zindex);
        floats
    }

    /// The windows of the layout, and then the floating ones.
    pub fn windows_and_floats(&self, tab: usize) -> Vec<WindowId> {
        let mut windows = self.tabs[tab].windows();
        windows.extend(
            self.floats.iter().filter(|float| float.tab == self.tabs[tab].id).map(|float| float.window),
        );
        windows
    }

    /// Puts a floating window with its corner `row` and `col` away from `origin`, but on the screen.
    pub fn place_float(&mut self, window: WindowId, origin: (usize, usize)) {
        let Some(config) = self.float(window).map(|float| &float.config) else { return };
        let [top, right, bottom, left] = config.margins();
        let place = |room: usize, at: f64, length: usize, margins: usize, from_end: bool| {
            let length = length.min(room.saturating_sub(margins)).max(1);
            let start = at - if from_end { (length + margins) as f64 } else { 0.0 };
            ((start as usize).min(room.saturating_sub(length + margins)), length)
        };
        let (lines, columns) = (self.get(opt::LINES) - 1, self.get(opt::COLUMNS));
        let (row, rows) =
            place(lines, origin.0 as f64 + config.row, config.height, top + bottom, config.from_bottom);
        let (col, cols) =
            place(columns, origin.1 as f64 + config.col, config.width, left + right, config.from_right);
        self.windows[window].area = Area { row: row + top, col: col + left, rows, cols };
    }
}
