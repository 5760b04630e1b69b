//! What surrounds the grid in a window: menus, toolbar, tab bar and scrollbars.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::CellPos;

/// The names from a top menu down to an item, without `&` and `<Tab>` text.
pub type MenuPath = Vec<String>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum MenuKind {
    #[default]
    Item,
    Separator,
    Submenu(Vec<MenuItem>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Icon {
    #[default]
    None,
    /// One of the built-in icons, by Vim's number.
    BuiltIn(usize),
    File(PathBuf),
}

/// A menu entry as it stands in the current mode.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MenuItem {
    pub name: String,
    /// The byte offset in `name` of the character that was marked with `&`.
    pub mnemonic: Option<usize>,
    /// The right-aligned text.
    pub keys: String,
    pub tip: String,
    pub enabled: bool,
    pub icon: Icon,
    pub kind: MenuKind,
}

impl MenuItem {
    pub fn children(&self) -> &[MenuItem] {
        match &self.kind {
            MenuKind::Submenu(items) => items,
            _ => &[],
        }
    }

    /// The entry at `path` below `items`.
    pub fn find<'a>(items: &'a [MenuItem], path: &[String]) -> Option<&'a MenuItem> {
        let (name, rest) = path.split_first()?;
        let item = items.iter().find(|item| item.name == *name)?;
        if rest.is_empty() { Some(item) } else { MenuItem::find(item.children(), rest) }
    }

    /// Whether a top menu of this name shows in the menu bar.
    pub fn is_in_bar(&self) -> bool {
        !(self.name.starts_with(']') || self.name.starts_with("PopUp") || self.name == "ToolBar")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ToolbarStyle {
    pub icons: bool,
    pub text: bool,
    pub tooltips: bool,
    /// In pixels at scale 1.
    pub icon_size: u8,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TabLabel {
    pub text: String,
    pub tip: String,
    pub current: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    Left,
    Right,
    Bottom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scrollbar {
    pub side: Side,
    /// The id of the window that it scrolls.
    pub window: u64,
    /// The first row of the grid that it stands beside, and how many. Unused at the bottom.
    pub first_row: usize,
    pub rows: usize,
    /// The thumb covers `value..value + size` of `0..total`.
    pub value: usize,
    pub size: usize,
    pub total: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pointer {
    #[default]
    Arrow,
    Blank,
    Busy,
    Crosshair,
    Hand,
    No,
    Question,
    Beam,
    UpDown,
    LeftRight,
}

/// A part of the grid over which the pointer has a shape of its own. `end` is exclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PointerArea {
    pub start: CellPos,
    pub end: CellPos,
    pub pointer: Pointer,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Chrome {
    /// Every top menu, the hidden ones and ToolBar too.
    pub menus: Arc<[MenuItem]>,
    pub menu_bar: bool,
    pub tear_offs: bool,
    pub toolbar: Option<ToolbarStyle>,
    /// Empty when the tab bar is hidden.
    pub tabs: Vec<TabLabel>,
    pub scrollbars: Vec<Scrollbar>,
    /// Over the grid, outside the areas.
    pub pointer: Pointer,
    pub pointer_areas: Vec<PointerArea>,
    /// Text to show beside the pointer.
    pub balloon: String,
    /// Dark chrome whatever the text's background is ('guioptions' `d`).
    pub dark: bool,
    /// The window keeps its size when a bar comes or goes ('guioptions' `k`).
    pub keep_size: bool,
}
