//! Where the patterns of 'hlsearch' and `:match` match in the visible part of a line.

use std::ops::Range;

use crate::base::chars;
use crate::base::pos::{ByteCol, END_OF_LINE, Line, Pos};
use crate::engine::pattern::Pattern;
use crate::state::display::overlays::Match;
use crate::state::navigation::patterns::Surroundings;

/// How far before the visible part of a long line a match may begin and still be shown.
const LOOK_BACK_BYTES: usize = 4096;
/// How many lines above a line a match may begin and still be shown in it.
const LOOK_BACK_LINES: usize = 8;

impl Surroundings<'_> {
    pub fn for_each_place(
        &self,
        own: &Match,
        line: Line,
        cols: Range<ByteCol>,
        mut visit: impl FnMut(Pos, Pos),
    ) {
        if let Some((_, pattern)) = &own.pattern {
            self.for_each_match(pattern, line, cols, &mut visit);
        }
        for (col, len) in
            own.places.iter().filter(|place| place.0 == line).map(|place| place.1.unwrap_or((1, END_OF_LINE)))
        {
            let end = (col - 1).saturating_add(len).min(self.buffer.text().line(line).len());
            visit(Pos::new(line, col - 1), Pos::new(line, end));
        }
    }

    pub fn for_each_match(
        &self,
        pattern: &Pattern,
        line: Line,
        cols: Range<ByteCol>,
        mut visit: impl FnMut(Pos, Pos),
    ) {
        let text = self.buffer.text();
        let first = if pattern.crosses_lines() { line.saturating_sub(LOOK_BACK_LINES).max(1) } else { line };
        for number in first..=line {
            let bytes = text.line(number);
            let (shown, last) =
                if number == line { (cols.start, cols.end) } else { (bytes.len(), bytes.len()) };
            let mut from = chars::cluster_start(bytes, shown.saturating_sub(LOOK_BACK_BYTES));
            while let Ok(Some(found)) = pattern.find_in_columns(text, number, from..=last, self) {
                let (start, end) = (found.start(), found.end());
                visit(start, end.max(start.with_col(start.col + 1)));
                if end.line > number || start.col >= bytes.len() {
                    break;
                }
                from = if end.col > from { end.col } else { chars::next_cluster(bytes, from) };
            }
        }
    }
}
