//! The border and the shadow of the completion menu.

use std::ops::Range;

use crate::base::bytes::item_value;
use crate::screen::grid::Grid;
use crate::state::{State, opt};

/// The marks at the top, right, bottom and left, and then in the corners from the top left round.
const BORDERS: [(&str, &str); 4] =
    [("single", "─│─│┌┐┘└"), ("double", "═║═║╔╗╝╚"), ("round", "─│─│╭╮╯╰"), ("ascii", "-|-|++++")];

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
        let custom = item_value(&option, "custom").map(|marks| marks.chars().step_by(2).collect::<Vec<_>>());
        let marks = custom.or_else(|| Some(BORDERS.iter().find(|border| has(border.0))?.1.chars().collect()));
        Frame {
            marks: marks.and_then(|marks| marks.try_into().ok()),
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

    pub fn draw(&self, grid: &mut Grid, state: &State, rows: Range<usize>, cols: Range<usize>) {
        let cols = self.padded(cols);
        let (top, bottom) = (rows.start.saturating_sub(self.rows()), rows.end + self.rows());
        let (left, right) = (cols.start.saturating_sub(self.cols()), cols.end + self.cols());
        if self.has_shadow {
            let style = state.highlights.style_named("PmenuShadow");
            for row in top + 1..=bottom {
                let start = if row == bottom { left + 2 } else { right };
                grid.cells(row, start.min(grid.cols())..right + 2)
                    .iter_mut()
                    .for_each(|cell| cell.style = style);
            }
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
