//! Windows that lie over the layout. Vim's popups and Neovim's floating windows are both such
//! windows, and differ only in how they get their place and their keys.

mod popup;
mod trim;

pub use popup::{Bounds, Closing, Corner, Filter, Popup, Reach, Role, Tie, Visibility};
pub use trim::{Part, Sides, Trim, named_border};

use crate::base::id::{TabId, WindowId};
use crate::base::pos::Pos;
use crate::state::State;
use crate::state::window::Area;

/// The `zindex` of a window that is given none.
pub const USUAL_ZINDEX: i64 = 50;
/// That of the completion menu.
pub const MENU_ZINDEX: i64 = 100;

#[derive(Clone)]
pub struct Float {
    pub window: WindowId,
    /// `None` if it shows on every tab page.
    pub tab: Option<TabId>,
    pub zindex: i64,
    pub trim: Trim,
    /// With its trim, as it was last laid out.
    pub frame: Area,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    /// It has the size that it was given, and can be entered like a window of the layout.
    Pane(Pane),
    /// It takes the size of its text, and gets keys only through a filter.
    Popup(Box<Popup>),
}

#[derive(Clone, Default)]
pub struct Pane {
    /// The window that `row` and `col` count from, and the place in its text. `None` is the screen.
    pub parent: Option<(WindowId, Option<Pos>)>,
    pub row: f64,
    pub col: f64,
    pub width: usize,
    pub height: usize,
    /// Which of its corners is at that place.
    pub corner: Corner,
    pub focusable: bool,
}

impl Float {
    pub fn new(window: WindowId, tab: Option<TabId>, kind: Kind) -> Float {
        Float { window, tab, zindex: USUAL_ZINDEX, trim: Trim::default(), frame: Area::default(), kind }
    }

    pub fn pane(&self) -> Option<&Pane> {
        if let Kind::Pane(pane) = &self.kind { Some(pane) } else { None }
    }

    pub fn popup(&self) -> Option<&Popup> {
        if let Kind::Popup(popup) = &self.kind { Some(popup) } else { None }
    }

    pub fn popup_mut(&mut self) -> Option<&mut Popup> {
        if let Kind::Popup(popup) = &mut self.kind { Some(popup) } else { None }
    }

    /// Whether a cell of the screen is in its frame, and not masked.
    pub fn covers(&self, row: usize, col: usize) -> bool {
        let frame = self.frame;
        let is_masked = |popup: &Popup| popup.masks(frame, row - frame.row, col - frame.col);
        frame.contains(row, col) && !self.popup().is_some_and(is_masked)
    }
}

impl State {
    pub fn float(&self, window: WindowId) -> Option<&Float> {
        self.floats.iter().find(|float| float.window == window)
    }

    pub fn float_mut(&mut self, window: WindowId) -> Option<&mut Float> {
        self.floats.iter_mut().find(|float| float.window == window)
    }

    pub fn is_pane(&self, window: WindowId) -> bool {
        self.float(window).is_some_and(|float| float.pane().is_some())
    }

    pub fn popup(&self, window: WindowId) -> Option<&Popup> {
        self.float(window)?.popup()
    }

    pub fn popup_mut(&mut self, window: WindowId) -> Option<&mut Popup> {
        self.float_mut(window)?.popup_mut()
    }

    /// Those of all tab pages, the oldest first.
    pub fn panes(&self) -> impl DoubleEndedIterator<Item = &Float> {
        self.floats.iter().filter(|float| float.pane().is_some())
    }

    /// Those of all tab pages, the oldest first.
    pub fn popups(&self) -> impl DoubleEndedIterator<Item = (&Float, &Popup)> {
        self.floats.iter().filter_map(|float| Some((float, float.popup()?)))
    }

    /// The popup that the editor has opened on this tab page for some purpose.
    pub fn popup_for(&self, role: Role) -> Option<WindowId> {
        let mut own = self.popups().filter(|(float, popup)| popup.role == role && self.is_here(float));
        own.next().map(|(float, _)| float.window)
    }

    /// Whether it belongs to the current tab page, or to all.
    pub fn is_here(&self, float: &Float) -> bool {
        float.tab.is_none_or(|tab| tab == self.tab().id)
    }

    /// The index of the tab page that a window is in, or that a pane lies over.
    pub fn home_tab(&self, window: WindowId) -> Option<usize> {
        self.tab_of(window).or_else(|| {
            let tab = self.panes().find(|float| float.window == window)?.tab?;
            self.tabs.iter().position(|own| own.id == tab)
        })
    }

    /// Those that are to be seen, the lowest first. Among equals, that is the oldest pane and the
    /// newest popup.
    pub fn shown_floats(&self) -> Vec<&Float> {
        if self.floats.is_empty() {
            return Vec::new();
        }
        let popups = self.popups().rev().filter(|(_, popup)| popup.visibility == Visibility::Shown);
        let mut shown: Vec<&Float> = self.panes().chain(popups.map(|(float, _)| float)).collect();
        shown.retain(|float| self.is_here(float) && self.windows.get(float.window).is_some());
        shown.sort_by_key(|float| float.zindex);
        shown
    }

    /// The same for popups alone.
    pub fn shown_popups(&self) -> impl DoubleEndedIterator<Item = (&Float, &Popup)> {
        self.shown_floats().into_iter().filter_map(|float| Some((float, float.popup()?)))
    }

    /// The topmost popup that covers a cell of the screen.
    pub fn popup_at(&self, row: usize, col: usize) -> Option<&Float> {
        self.shown_popups().map(|(float, _)| float).rfind(|float| float.covers(row, col))
    }

    /// The windows of the layout, and then the panes over it.
    pub fn windows_and_panes(&self, tab: usize) -> Vec<WindowId> {
        let mut windows = self.tabs[tab].windows();
        let own = self.panes().filter(|float| float.tab == Some(self.tabs[tab].id));
        windows.extend(own.map(|float| float.window));
        windows
    }
}
