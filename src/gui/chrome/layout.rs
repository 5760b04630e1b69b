//! Where the bars and the grid lie in the window.

use super::bars;
use crate::gui::draw::{Point, Rect};
use crate::gui::font::CellMetrics;
use crate::protocol::{Chrome, GridSize, Side};

/// The room that the chrome takes, in pixels. A bar that is hidden takes none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub cell: CellMetrics,
    pub menu_bar: i32,
    pub toolbar: i32,
    pub tab_bar: i32,
    left_bar: i32,
    right_bar: i32,
    bottom_bar: i32,
    padding: i32,
}

impl Layout {
    pub fn new(chrome: &Chrome, cell: CellMetrics, scale: f32) -> Layout {
        let px = |shown: bool, length: i32| if shown { (length as f32 * scale).round() as i32 } else { 0 };
        let bar = |side: Side| px(chrome.scrollbars.iter().any(|bar| bar.side == side), 12);
        let toolbar = chrome.toolbar.filter(|_| !bars::tools(chrome).is_empty());
        Layout {
            cell,
            menu_bar: px(chrome.menu_bar && chrome.menus.iter().any(|menu| menu.is_in_bar()), 30),
            toolbar: px(true, toolbar.map_or(0, bars::toolbar_height)),
            tab_bar: px(!chrome.tabs.is_empty(), 34),
            left_bar: bar(Side::Left),
            right_bar: bar(Side::Right),
            bottom_bar: bar(Side::Bottom),
            padding: px(true, 3),
        }
    }

    pub fn header(&self) -> i32 {
        self.menu_bar + self.toolbar + self.tab_bar
    }

    pub fn origin(&self) -> Point {
        Point { x: self.left_bar + self.padding, y: self.header() + self.padding }
    }

    /// The width and height of a window that holds `grid` exactly.
    pub fn window_size(&self, grid: GridSize) -> (i32, i32) {
        let Point { x, y } = self.origin();
        let (width, height) = (grid.cols as i32 * self.cell.width, grid.rows as i32 * self.cell.height);
        (x + width + self.padding + self.right_bar, y + height + self.padding + self.bottom_bar)
    }

    /// The largest grid that fits, but never less than the editor needs.
    pub fn grid_size(&self, width: i32, height: i32) -> GridSize {
        let (used_width, used_height) = self.window_size(GridSize { rows: 0, cols: 0 });
        GridSize {
            rows: ((height - used_height) / self.cell.height).clamp(2, 1000) as usize,
            cols: ((width - used_width) / self.cell.width).clamp(12, 10_000) as usize,
        }
    }

    /// The row and column at a point, which may lie outside the grid.
    pub fn cell_at(&self, point: Point) -> (i32, i32) {
        let origin = self.origin();
        ((point.y - origin.y).div_euclid(self.cell.height), (point.x - origin.x).div_euclid(self.cell.width))
    }

    /// The strip along one side of `window` in which scrollbars lie.
    pub fn gutter(&self, side: Side, window: Rect) -> Rect {
        let (top, height) = (self.header(), window.h - self.header());
        match side {
            Side::Left => Rect::new(0, top, self.left_bar, height),
            Side::Right => Rect::new(window.w - self.right_bar, top, self.right_bar, height),
            Side::Bottom => Rect::new(
                self.left_bar,
                window.h - self.bottom_bar,
                window.w - self.left_bar - self.right_bar,
                self.bottom_bar,
            ),
        }
    }
}
