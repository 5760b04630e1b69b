//! The text that extended marks show beside and over that of the buffer.

use std::ops::Range;

use crate::base::chars;
use crate::base::pos::Line;
use crate::screen::grid::{Grid, combine};
use crate::state::display::extmarks::{Chunks, TextPlace};
use crate::state::window::geometry::layout::Layout;
use crate::state::{State, Window};

fn width(chunks: &Chunks) -> usize {
    chunks.iter().map(|chunk| chars::str_cells(&chunk.0)).sum()
}

pub fn write(grid: &mut Grid, state: &State, row: usize, mut cols: Range<usize>, chunks: &Chunks) {
    for (text, groups) in chunks {
        let style =
            groups.iter().map(|group| state.highlights.style(*group)).fold(Default::default(), combine);
        grid.write(row, cols.start.min(cols.end)..cols.end, text, style);
        cols.start += chars::str_cells(text);
    }
}

/// `top` is the row of the screen where the line starts, or would start if it were not cut off.
pub fn draw(grid: &mut Grid, state: &State, window: &Window, layout: &Layout, line: Line, top: usize) {
    let (area, marks) = (window.area, layout.extmarks.adorning(line));
    let (mut after, mut right) = (0, layout.width);
    for (start, _, decoration) in marks.into_iter().filter(|it| it.0.line == line && !it.2.text.is_empty()) {
        let pos =
            if decoration.text_place == TextPlace::AfterLine { layout.text.end_of(line) } else { start };
        let (piece, cells) = (layout.piece_at(pos), width(&decoration.text));
        let x = match decoration.text_place {
            TextPlace::AfterLine => {
                after += cells + 1;
                (piece.x + after - cells).checked_sub(window.view.left)
            }
            TextPlace::Over => piece.x.checked_sub(window.view.left),
            TextPlace::Column(col) => Some(col),
            TextPlace::Right => {
                right = right.saturating_sub(cells);
                Some(right)
            }
        };
        let row = top.wrapping_add(piece.row);
        if let Some(x) = x.filter(|_| (area.row..area.row + area.rows).contains(&row)) {
            write(grid, state, row, area.col + layout.gutter + x..area.col + area.cols, &decoration.text);
        }
    }
}
