//! A tab page: windows side by side and above each other.

use crate::base::id::{TabId, WindowId};
use crate::engine::script::Dict;

pub enum Layout {
    Window(WindowId),
}

pub struct Tab {
    pub id: TabId,
    pub layout: Layout,
    /// The window that is current when this tab page is entered.
    pub current: WindowId,
    pub vars: Dict,
}

impl Tab {
    pub fn new(id: TabId, window: WindowId) -> Tab {
        Tab { id, layout: Layout::Window(window), current: window, vars: Dict::default() }
    }

    /// In the order of their numbers.
    pub fn windows(&self) -> Vec<WindowId> {
        let Layout::Window(only) = self.layout;
        vec![only]
    }
}
