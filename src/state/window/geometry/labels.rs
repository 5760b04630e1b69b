//! Virtual text: what text properties show within, after, above and below a line.

use std::ops::Range;

use crate::base::chars;
use crate::base::pos::{ByteCol, Line};
use crate::engine::changes::anchored::properties::Align;
use crate::protocol::Style;
use crate::state::{Buffer, State};

/// Text after a line goes on into the next row if fewer cells than this are left.
const LEAST_CELLS: usize = 4;
const MORE: char = '…';

pub struct Labels<'a> {
    state: &'a State,
    buffer: &'a Buffer,
}

pub struct Label {
    pub col: ByteCol,
    /// Ready to show.
    pub text: String,
    pub style: Style,
    pub padding: usize,
    align: Align,
    wraps: bool,
}

pub struct Placed {
    pub row: usize,
    pub x: usize,
    pub label: Label,
}

impl Label {
    pub fn cells(&self) -> usize {
        chars::str_cells(self.text.as_bytes())
    }

    /// Cuts it to some cells, the last of which then shows that there is more.
    pub fn cut(mut self, room: usize) -> Label {
        if self.cells() > room {
            let mut used = 0;
            let fits = |(_, cluster): &(usize, &[u8])| {
                used += chars::cells(cluster);
                used + chars::width(MORE.into()) <= room
            };
            let end = chars::clusters(self.text.as_bytes())
                .take_while(fits)
                .last()
                .map_or(0, |(col, cluster)| col + cluster.len());
            self.text.truncate(end);
            self.text.extend((room > 0).then_some(MORE));
        }
        self
    }
}

impl<'a> Labels<'a> {
    pub fn new(state: &'a State, buffer: &'a Buffer) -> Labels<'a> {
        Labels { state, buffer }
    }

    pub fn any_in(&self, line: Line) -> bool {
        self.buffer.properties.in_line(line).iter().any(|property| property.label.is_some())
    }

    fn aligned(&self, line: Line, align: Align) -> impl Iterator<Item = Label> {
        self.buffer.properties.in_line(line).iter().filter_map(move |property| {
            let kind =
                Some(&self.state.property_types[property.kind]).filter(|kind| !kind.name.is_empty())?;
            let label = property.label.as_ref().filter(|label| label.align == align)?;
            let spaced: Vec<u8> =
                label.text.iter().map(|&byte| if byte < b' ' { b' ' } else { byte }).collect();
            let style = kind.highlight.map(|group| self.state.highlights.style(group)).unwrap_or_default();
            Some(Label {
                col: property.cols.start,
                text: chars::printable(&spaced),
                style,
                padding: label.padding,
                align,
                wraps: label.wraps,
            })
        })
    }

    pub fn inline(&self, line: Line) -> impl Iterator<Item = Label> {
        self.aligned(line, Align::Inline)
    }

    pub fn above(&self, line: Line) -> impl Iterator<Item = Label> {
        self.aligned(line, Align::Above)
    }

    /// The same, each fitted to a row of its own.
    pub fn above_in(&self, line: Line, width: usize, wrap: bool) -> impl Iterator<Item = Label> {
        self.above(line).map(move |label| match label.wraps || !wrap {
            true => Label { padding: label.padding.min(width.saturating_sub(label.cells())), ..label },
            false => {
                let padding = label.padding.min(width - 1);
                Label { padding, ..label.cut(width - padding) }
            }
        })
    }

    /// Lays out what follows a line that ends in a row and cell, in rows of `width` cells that are shown
    /// from `left` on. `wrapped` says where a cell past the end of a row goes.
    pub fn trailing(
        &self,
        line: Line,
        Range { start: left, end }: Range<usize>,
        wrap: bool,
        (mut row, mut x): (usize, usize),
        wrapped: impl Fn(usize, usize) -> (usize, usize),
    ) -> Vec<Placed> {
        let (mut placed, width, mut has_right) = (Vec::new(), end - left, false);
        for label in
            [Align::After, Align::Right, Align::Below].into_iter().flat_map(|align| self.aligned(line, align))
        {
            let is_second_right = label.align == Align::Right && std::mem::replace(&mut has_right, true);
            if label.align == Align::Below || is_second_right && !wrap {
                (row, x) = (row + 1, 0);
            }
            let room = end as isize - (x + label.padding) as isize;
            let is_cramped = wrap && label.align != Align::Below && room < LEAST_CELLS as isize;
            let (cells, most) = (label.cells() as isize, room + if is_cramped { width as isize } else { 0 });
            let may_cut = wrap && !label.wraps;
            // At the right, what does not fit goes to the right of the next row, if it fits there.
            let moved = room + width as isize - cells;
            let gap = match label.align {
                Align::Right if cells <= room => room - cells,
                Align::Right if wrap && (label.wraps || is_cramped) => moved.max(0),
                _ => 0,
            };
            x += gap as usize + label.padding;
            let label = if may_cut && gap == 0 { label.cut(most.max(0) as usize) } else { label };
            let (start, (last_row, last_x)) =
                (wrapped(row, x), wrapped(row, (x + label.cells()).saturating_sub(1)));
            placed.push(Placed { row: start.0, x: start.1, label });
            (row, x) = (last_row, last_x + 1);
        }
        placed
    }
}
