//! The cells being drawn. Whatever falls outside them is left out.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::line::drawn::Drawn;
use crate::base::bytes::item_value;
use crate::base::chars;
use crate::base::id::WindowId;
use crate::protocol::{Attrs, Cell, Cluster, Style};
use crate::state::window::Area;

#[derive(Default)]
pub struct Grid {
    cells: Vec<Cell>,
    cols: usize,
    /// A row that is placed whole is not copied into `cells` until a part of it changes.
    placed: Vec<Option<Arc<[Cell]>>>,
    pub drawn: FxHashMap<WindowId, Drawn>,
}

/// `top` laid over `under`.
pub fn combine(under: Style, top: Style) -> Style {
    let attrs = |under: Attrs, top: Attrs| if top.contains(Attrs::NOCOMBINE) { top } else { under | top };
    Style {
        fg: top.fg.or(under.fg),
        bg: top.bg.or(under.bg),
        special: top.special.or(under.special),
        attrs: attrs(under.attrs, top.attrs),
        cterm_fg: top.cterm_fg.or(under.cterm_fg),
        cterm_bg: top.cterm_bg.or(under.cterm_bg),
        cterm_attrs: attrs(under.cterm_attrs, top.cterm_attrs),
    }
}

/// The cluster to draw for printable text. A mark with no base gets a space to sit on.
pub fn cluster_of(text: &[u8]) -> Cluster {
    match text {
        [byte] => Cluster::of((*byte).into()),
        _ if chars::is_combining(chars::decode(text).0) => {
            Cluster::new(&format!(" {}", String::from_utf8_lossy(text)))
        }
        _ => Cluster::new(&String::from_utf8_lossy(text)),
    }
}

impl Grid {
    pub fn reset(&mut self, rows: usize, cols: usize) {
        self.cols = cols.max(1);
        self.cells.resize(rows * self.cols, Cell::default());
        self.placed = vec![Some(vec![Cell::default(); self.cols].into()); rows];
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Cell]> {
        self.cells.chunks(self.cols).zip(&self.placed).map(|(own, placed)| placed.as_deref().unwrap_or(own))
    }

    pub fn placed(&self, row: usize) -> Option<&Arc<[Cell]>> {
        self.placed.get(row)?.as_ref()
    }

    pub fn place(&mut self, row: usize, col: usize, cells: &Arc<[Cell]>) {
        match self.placed.get_mut(row) {
            Some(whole) if (col, cells.len()) == (0, self.cols) => *whole = Some(cells.clone()),
            _ => self
                .cells(row, col..col + cells.len())
                .iter_mut()
                .zip(&**cells)
                .for_each(|(to, from)| *to = *from),
        }
    }

    /// The rows of an area, as far as it is on the screen.
    pub fn copy(&mut self, area: Area) -> Vec<Vec<Cell>> {
        area.row_range().map(|row| self.cells(row, area.col_range()).to_vec()).collect()
    }

    /// Puts a style under what some cells have.
    pub fn underlay(&mut self, area: Area, under: Style) {
        for row in area.row..area.row + area.rows {
            self.cells(row, area.col..area.col + area.cols)
                .iter_mut()
                .for_each(|cell| cell.style = combine(under, cell.style));
        }
    }

    /// Blanks the other half of a wide character that drawing over some cells would cut.
    fn mend_edges(&mut self, row: usize, cols: Range<usize>) {
        for edge in [cols.start, cols.end].into_iter().filter(|&edge| edge > 0 && !cols.is_empty()) {
            if let [left, right] = self.cells(row, edge - 1..edge + 1)
                && right.width == 0
            {
                (*left, *right) = (Cell::new(' ', left.style), Cell::new(' ', left.style));
            }
        }
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    pub fn cells(&mut self, row: usize, cols: Range<usize>) -> &mut [Cell] {
        let (start, end) = (row * self.cols, cols.end.min(self.cols));
        if let Some(placed) = self.placed.get_mut(row).and_then(Option::take) {
            self.cells[start..start + self.cols].copy_from_slice(&placed);
        }
        self.cells.get_mut(start + cols.start..start + end).unwrap_or_default()
    }

    pub fn fill(&mut self, row: usize, cols: Range<usize>, c: char, style: Style) {
        self.mend_edges(row, cols.clone());
        self.cells(row, cols).fill(Cell::new(c, style));
    }

    /// Writes as much of a text as fits, and gives the column after it.
    pub fn write(&mut self, row: usize, cols: Range<usize>, text: &[u8], style: Style) -> usize {
        let mut col = cols.start;
        for (_, cluster) in chars::clusters(chars::printable(text).as_bytes()) {
            let width = chars::cells(cluster);
            if col + width > cols.end {
                break;
            }
            put(self.cells(row, col..col + width), cluster_of(cluster), style);
            col += width;
        }
        col
    }

    /// Moves everything up, and leaves blank rows at the bottom.
    pub fn scroll_up(&mut self, rows: usize) {
        if rows == 0 {
            return;
        }
        (0..self.placed.len()).for_each(|row| _ = self.cells(row, 0..0));
        let len = self.cells.len();
        self.cells.drain(..len.min(rows * self.cols));
        self.cells.resize(len, Cell::default());
    }
}

/// Puts one cluster in the one or two cells that it takes.
pub fn put(cells: &mut [Cell], cluster: Cluster, style: Style) {
    let width = cells.len() as u8;
    if let [first, rest @ ..] = cells {
        *first = Cell { cluster, width, style };
        rest.fill(Cell { cluster: Cluster::SPACE, width: 0, style });
    }
}

pub fn fill_char(option: &str, name: &str, default: char) -> char {
    item_value(option, name).and_then(|value| value.chars().next()).unwrap_or(default)
}
