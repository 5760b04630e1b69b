//! Byte columns and cell columns in a line that is not wrapped.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::pos::{ByteCol, CellCol, Line, Pos};
use crate::engine::text::{Landmark, Measure, Text};

/// Where the tab stops are.
#[derive(Clone, Debug, Hash)]
pub struct Tabs {
    /// The widths of the first stops, from 'vartabstop'.
    uneven: Vec<usize>,
    /// The width of all later ones.
    even: usize,
}

impl Tabs {
    pub fn new(width: usize, widths: &str) -> Tabs {
        let mut uneven = Vec::new();
        if !widths.is_empty() {
            uneven.extend(
                widths.split(',').filter_map(|width| width.parse().ok()).filter(|&width: &usize| width > 0),
            );
        }
        Tabs { even: uneven.pop().unwrap_or(width).max(1), uneven }
    }

    /// The last stop at or before `cell`, and the first one after it.
    #[inline]
    pub fn around(&self, cell: CellCol) -> (CellCol, CellCol) {
        let mut stop = 0;
        for width in &self.uneven {
            if cell < stop + width {
                return (stop, stop + width);
            }
            stop += width;
        }
        let before = cell - (cell - stop) % self.even;
        (before, before + self.even)
    }

    /// The cells that the first cluster of `rest` takes when it starts at `cell`.
    #[inline]
    pub fn cells(&self, rest: &[u8], cell: CellCol) -> usize {
        if rest.at(0) == b'\t' { self.around(cell).1 - cell } else { chars::cells(rest) }
    }

    /// White space from one cell up to another, with as many tabs as fit.
    pub fn fill(&self, mut from: CellCol, to: CellCol) -> Vec<u8> {
        let mut white = Vec::new();
        while self.around(from).1 <= to {
            white.push(b'\t');
            from = self.around(from).1;
        }
        white.resize(white.len() + to.saturating_sub(from), b' ');
        white
    }
}

/// The cells of one character, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellSpan {
    pub first: CellCol,
    pub last: CellCol,
}

impl CellSpan {
    pub const fn one(cell: CellCol) -> CellSpan {
        CellSpan { first: cell, last: cell }
    }
}

/// How many bytes at the start are each one plain cell. Long lines are mostly that.
#[inline]
pub fn plain_len(text: &[u8]) -> usize {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte);
    let whole =
        text.chunks_exact(16).take_while(|chunk| chunk.iter().fold(true, |all, &byte| all & is_plain(byte)));
    let len = whole.count() * 16;
    len + text[len..].span(is_plain)
}

/// The cell that is reached after `text`, when it starts at `cell`.
pub fn advance(mut text: &[u8], mut cell: CellCol, tabs: &Tabs) -> CellCol {
    while !text.is_empty() {
        // The last plain byte may have combining marks.
        let plain = plain_len(text).saturating_sub(1);
        (text, cell) = (&text[plain..], cell + plain);
        cell += tabs.cells(text, cell);
        text = &text[chars::cluster_len(text)..];
    }
    cell
}

pub fn width(text: &[u8], tabs: &Tabs) -> usize {
    advance(text, 0, tabs)
}

/// The cells of the character at `col`. The end of the line takes one.
pub fn span_at(line: &[u8], col: ByteCol, tabs: &Tabs) -> CellSpan {
    Ruler { line, tabs }.span(None, col)
}

/// The same for a place in a text, at a cost that does not grow with its line.
pub fn span_in(text: &Text, pos: Pos, tabs: &Tabs) -> CellSpan {
    let ruler = Ruler { line: text.line(pos.line), tabs };
    ruler.span(text.landmark(pos.line, &ruler, |mark| mark.col <= pos.col), pos.col)
}

/// The character that covers a cell, or else the end of the line, with the cell where it starts.
pub fn col_at(line: &[u8], wanted: CellCol, tabs: &Tabs) -> (ByteCol, CellCol) {
    Ruler { line, tabs }.col(None, wanted)
}

/// The same for a line of a text, at a cost that does not grow with it.
pub fn col_in(text: &Text, line: Line, wanted: CellCol, tabs: &Tabs) -> (ByteCol, CellCol) {
    let ruler = Ruler { line: text.line(line), tabs };
    ruler.col(text.landmark(line, &ruler, |mark| mark.cell <= wanted), wanted)
}

/// Measures a line from a landmark, or else from its start.
struct Ruler<'a> {
    line: &'a [u8],
    tabs: &'a Tabs,
}

impl Ruler<'_> {
    fn span(&self, from: Option<Landmark>, col: ByteCol) -> CellSpan {
        let (Ruler { line, tabs }, from) = (self, from.unwrap_or_default());
        let col = chars::cluster_start(line, col.min(line.len()));
        let first = advance(line.between(from.col, col), from.cell, tabs);
        CellSpan { first, last: first + tabs.cells(&line[col..], first).max(1) - 1 }
    }

    fn col(&self, from: Option<Landmark>, wanted: CellCol) -> (ByteCol, CellCol) {
        let (Ruler { line, tabs }, Landmark { mut col, mut cell, .. }) = (self, from.unwrap_or_default());
        while col < line.len() {
            let plain = plain_len(line[col..].upto(wanted - cell)).saturating_sub(1);
            (col, cell) = (col + plain, cell + plain);
            let next = cell + tabs.cells(&line[col..], cell);
            if next > wanted {
                break;
            }
            (col, cell) = (chars::next_cluster(line, col), next);
        }
        (col, cell)
    }
}

impl Measure for Ruler<'_> {
    fn key(&self) -> u64 {
        FxBuildHasher.hash_one((self.tabs, chars::width_edition()))
    }

    fn advance(&self, from: Option<Landmark>, col: ByteCol) -> Landmark {
        let col = chars::next_cluster(self.line, chars::prev_cluster(self.line, col));
        Landmark { col, cell: self.span(from, col).first, ..Landmark::default() }
    }
}

/// The cells of a line's leading white space.
pub fn indent(line: &[u8], tabs: &Tabs) -> usize {
    width(line.upto(line.white_len()), tabs)
}
