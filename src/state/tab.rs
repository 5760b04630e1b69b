//! A tab page: windows side by side and above each other.

use crate::base::id::{TabId, WindowId};
use crate::engine::script::Dict;

pub enum Layout {
    Window(WindowId),
}

pub struct Tab {
    pub id: TabId,
    pub layout: Layout,
    pub vars: Dict,
}

impl Tab {
    pub fn new(id: TabId, window: WindowId) -> Tab {
        Tab { id, layout: Layout::Window(window), vars: Dict::default() }
    }

    /// In the order of their numbers.
    pub fn windows(&self) -> Vec<WindowId> {
        let Layout::Window(only) = self.layout;
        vec![only]
    }
}
