//! What plugins attach to buffers and the screen: types of text properties and popups.

use super::highlight::GroupId;
use crate::base::id::{BufferId, TabId, WindowId};
use crate::engine::anchored::properties::Includes;
use crate::engine::script::{Dict, Str, Value};
use crate::state::State;
use crate::state::window::Area;

#[derive(Clone, Default)]
pub struct PropertyType {
    /// Empty once it is deleted. Its place in the list is its number.
    pub name: Str,
    pub buffer: Option<BufferId>,
    pub highlight: Option<GroupId>,
    pub priority: i64,
    /// Its colours replace those of the syntax.
    pub replaces: bool,
    pub includes: Includes,
}

/// What a popup is for, if the editor itself has opened it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    Info,
    Preview,
    /// What `:echowindow` shows.
    Message,
}

/// A window that floats over the others.
pub struct Popup {
    pub window: WindowId,
    /// `None` if it shows on every tab page.
    pub tab: Option<TabId>,
    /// As `popup_getoptions()` gives them.
    pub options: Dict,
    pub hidden: bool,
    /// Its buffer was made for it, and goes with it.
    pub owns_buffer: bool,
    /// With its border and padding, as it was last laid out.
    pub frame: Area,
    pub has_scrollbar: bool,
    pub role: Role,
    /// The timer that is to close it.
    pub timer: Option<i64>,
    /// The text property that it is tied to is out of view.
    pub is_adrift: bool,
    /// How many calls of its filter in a row have given errors.
    pub failures: usize,
}

impl Popup {
    /// Whether `mask` lets what is under a cell of the frame show through.
    pub fn is_masked(&self, row: usize, col: usize) -> bool {
        let within = |at: usize, size: usize, first: i64, last: i64| {
            let [first, last] = [first, last].map(|end| if end < 0 { size as i64 + end } else { end - 1 });
            (first..=last).contains(&(at as i64))
        };
        self.items("mask").iter().filter_map(|part| Some(part.as_list().ok()?.to_vec())).any(|part| {
        matches!(part[..], [Value::Number(left), Value::Number(right), Value::Number(top), Value::Number(bottom)]
            if within(col, self.frame.cols, left, right) && within(row, self.frame.rows, top, bottom))
    })
    }

    pub fn number(&self, option: &str) -> i64 {
        self.options.number(option).ok().flatten().unwrap_or(0)
    }

    pub fn text(&self, option: &str) -> Str {
        self.options.string(option).ok().flatten().unwrap_or_default()
    }

    /// The items of a list option.
    pub fn items(&self, option: &str) -> Vec<Value> {
        self.options.get(option).and_then(|list| Some(list.as_list().ok()?.to_vec())).unwrap_or_default()
    }

    /// The `border` or `padding` at the top, right, bottom and left. What the list leaves out is 1.
    pub fn sides(&self, option: &str) -> [usize; 4] {
        let (items, most) = (self.items(option), if option == "border" { 1 } else { 1000 });
        let side =
            |at: usize| items.get(at).map_or(1, |item| item.to_number().unwrap_or(0).clamp(0, most) as usize);
        if self.options.contains(option) { std::array::from_fn(side) } else { [0; 4] }
    }
}

impl State {
    /// The topmost popup that covers a cell of the screen.
    pub fn popup_at(&self, row: usize, col: usize) -> Option<&Popup> {
        let covers = |popup: &&Popup| {
            let Area { row: top, col: left, rows, cols } = popup.frame;
            (top..top + rows).contains(&row)
                && (left..left + cols).contains(&col)
                && !popup.is_masked(row - top, col - left)
        };
        self.shown_popups().into_iter().rfind(covers)
    }

    /// The popups of this tab page that are not hidden, the lowest first.
    pub fn shown_popups(&self) -> Vec<&Popup> {
        if self.popups.is_empty() {
            return Vec::new();
        }
        let is_shown = |popup: &&Popup| {
            !popup.hidden
                && !popup.is_adrift
                && popup.tab.is_none_or(|tab| tab == self.tab().id)
                && self.windows.get(popup.window).is_some()
        };
        let mut shown: Vec<&Popup> = self.popups.iter().filter(is_shown).collect();
        // Among equals the oldest is on top.
        shown.reverse();
        shown.sort_by_key(|popup| popup.number("zindex"));
        shown
    }
}
