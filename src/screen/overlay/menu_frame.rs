//! The border and the shadow of the completion menu.

use std::ops::Range;

use super::float::draw_shadow;
use crate::screen::grid::Grid;
use crate::state::display::floats::named_border;
use crate::state::window::Area;
use crate::state::{State, opt};

/// What 'pumborder' puts around the items.
pub struct Frame {
    marks: Option<[char; 8]>,
    has_margin: bool,
    has_shadow: bool,
}

impl Frame {
    pub fn of(state: &State) -> Frame {
        let has = |item| state.has_item(opt::PUMBORDER, item);
        let option = state.get(opt::PUMBORDER);
        Frame {
            marks: option.split(',').find_map(named_border),
            has_margin: has("margin"),
            has_shadow: has("shadow"),
        }
    }

    /// The rows that it takes above the items, and as many below.
    pub fn rows(&self) -> usize {
        self.marks.is_some().into()
    }

    /// The same to the left and the right.
    pub fn cols(&self) -> usize {
        self.rows() + usize::from(self.has_margin)
    }

    /// The columns of the items with the space before them, where there is room for that.
    pub fn padded(&self, cols: Range<usize>) -> Range<usize> {
        cols.start - usize::from(cols.start > self.cols())..cols.end
    }

    /// What it covers together with the items.
    pub fn around(&self, items: Area) -> Area {
        let cols = self.padded(items.col_range());
        let (row, col) = (items.row.saturating_sub(self.rows()), cols.start.saturating_sub(self.cols()));
        Area { row, col, rows: items.row_range().end + self.rows() - row, cols: cols.end + self.cols() - col }
    }

    pub fn draw(&self, grid: &mut Grid, state: &State, items: Area) {
        let frame = self.around(items);
        let (Range { start: top, end: bottom }, Range { start: left, end: right }) =
            (frame.row_range(), frame.col_range());
        if self.has_shadow {
            draw_shadow(grid, state, frame);
        }
        let Some([upper, east, lower, west, top_left, top_right, bottom_right, bottom_left]) = self.marks
        else {
            return;
        };
        let style = state.highlights.style_named("PmenuBorder");
        for row in top..bottom {
            let [first, middle, last] = match row {
                _ if row == top => [top_left, upper, top_right],
                _ if row + 1 == bottom => [bottom_left, lower, bottom_right],
                _ => [west, ' ', east],
            };
            grid.fill(row, left..right, middle, style);
            grid.fill(row, left..left + 1, first, style);
            grid.fill(row, right - 1..right, last, style);
        }
    }
}
