//! How a block of cells cuts through one line.

use std::ops::Range;

use super::columns::{self, CellSpan, Tabs};
use crate::base::chars;
use crate::base::pos::{ByteCol, CellCol};

/// A tab or a wide character may lie partly inside the block, at either edge.
#[derive(Clone, Debug, Default)]
pub struct Cut {
    /// The characters that lie wholly inside.
    pub inside: Range<ByteCol>,
    /// Those together with the ones that lie partly inside.
    pub touched: Range<ByteCol>,
    /// The cells of the touched characters that are left and right of the block.
    pub left_outside: usize,
    pub right_outside: usize,
    /// The cells inside the block of the characters that its edges cut.
    pub left_inside: usize,
    pub right_inside: usize,
    /// The cells by which the line ends before the block starts, and before it ends.
    pub short_of_start: usize,
    pub short_of_end: usize,
}

pub fn spaces(count: usize) -> Vec<u8> {
    vec![b' '; count]
}

pub fn cut(line: &[u8], block: CellSpan, tabs: &Tabs) -> Cut {
    let end = block.last + 1;
    let ((left, left_cell), (right, right_cell)) =
        (columns::col_at(line, block.first, tabs), columns::col_at(line, end, tabs));
    let mut cut = Cut { inside: left..right, touched: left..right, ..Cut::default() };
    if left == line.len() {
        cut.short_of_start = block.first - left_cell;
    } else if left_cell < block.first {
        cut.left_outside = block.first - left_cell;
        cut.left_inside = (left_cell + tabs.cells(&line[left..], left_cell)).min(end) - block.first;
        cut.inside.start = chars::next_cluster(line, left);
        cut.inside.end = cut.inside.end.max(cut.inside.start);
    }
    if right == line.len() {
        cut.short_of_end = end - right_cell;
    } else if right_cell < end {
        cut.right_outside = right_cell + tabs.cells(&line[right..], right_cell) - end;
        cut.right_inside = if right_cell < block.first { 0 } else { end - right_cell };
        cut.touched.end = chars::next_cluster(line, right);
    }
    cut
}

/// Where text goes that is to start at a cell.
pub struct Gap {
    /// A tab that is split is replaced.
    pub replaced: Range<ByteCol>,
    pub spaces_before: usize,
    pub spaces_after: usize,
    /// The cells by which the line ends before that cell, if it has nothing from there on.
    pub short_by: Option<usize>,
}

pub fn gap_at(line: &[u8], cell: CellCol, tabs: &Tabs) -> Gap {
    let (col, start) = columns::col_at(line, cell, tabs);
    let splits_tab = start < cell && line.get(col) == Some(&b'\t');
    Gap {
        replaced: col..col + usize::from(splits_tab),
        spaces_before: cell - start,
        spaces_after: if splits_tab { tabs.around(start).1 - cell } else { 0 },
        short_by: (col == line.len()).then_some(cell - start),
    }
}

impl Gap {
    pub fn padded(&self, text: &[u8]) -> Vec<u8> {
        [&spaces(self.spaces_before), text, &spaces(self.spaces_after)].concat()
    }
}
