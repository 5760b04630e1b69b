//! Virtual text: what text properties show within, after, above and below a line.

use crate::base::chars;
use crate::base::pos::{ByteCol, Line};
use crate::engine::anchored::properties::Align;
use crate::protocol::Style;
use crate::state::{Buffer, State};

/// Text at the right moves to the next row if fewer cells than this are left.
const LEAST_CELLS: usize = 4;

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
                used < room
            };
            let end = chars::clusters(self.text.as_bytes())
                .take_while(fits)
                .last()
                .map_or(0, |(col, cluster)| col + cluster.len());
            self.text.truncate(end);
            self.text.extend((room > 0).then_some('…'));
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

    /// Lays out what follows a line that ends in a row and cell. `wrapped` says where a cell past
    /// the end of a row goes.
    pub fn trailing(
        &self,
        line: Line,
        width: usize,
        wrap: bool,
        (mut row, mut x): (usize, usize),
        wrapped: impl Fn(usize, usize) -> (usize, usize),
    ) -> Vec<Placed> {
        let mut placed = Vec::new();
        for label in
            [Align::After, Align::Right, Align::Below].into_iter().flat_map(|align| self.aligned(line, align))
        {
            let (cells, room) = (label.cells(), width.saturating_sub(x + label.padding));
            let moves_down = match label.align {
                Align::Below => true,
                Align::Right => {
                    wrap && cells > room && (label.wraps || width.saturating_sub(x) < LEAST_CELLS)
                }
                _ => wrap && room == 0 && !label.wraps,
            };
            if moves_down {
                (row, x) = (row + 1, 0);
            }
            x = (x + label.padding).max(if label.align == Align::Right {
                width.saturating_sub(cells)
            } else {
                0
            });
            let label = if label.wraps || !wrap { label } else { label.cut(width.saturating_sub(x)) };
            let (start, (last_row, last_x)) =
                (wrapped(row, x), wrapped(row, (x + label.cells()).saturating_sub(1)));
            placed.push(Placed { row: start.0, x: start.1, label });
            (row, x) = (last_row, last_x + 1);
        }
        placed
    }
}
