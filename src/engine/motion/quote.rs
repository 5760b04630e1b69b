//! Quoted strings: `i"`, `a"` and the like.

use super::{Extent, Object, Selection, Walker};
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::pos::{ByteCol, Shape};

struct Quotes<'a> {
    line: &'a [u8],
    quote: u8,
    escapes: &'a [u8],
}

impl Quotes<'_> {
    fn opening_from(&self, col: ByteCol) -> Option<ByteCol> {
        Some(col + memchr::memchr(self.quote, self.line.after(col))?)
    }

    fn closing_from(&self, mut col: ByteCol) -> Option<ByteCol> {
        loop {
            match *self.line.get(col)? {
                byte if self.escapes.contains(&byte) => col += 2,
                byte if byte == self.quote => return Some(col),
                _ => col += 1,
            }
        }
    }

    fn before(&self, col: ByteCol, heeds_escapes: bool) -> Option<ByteCol> {
        let is_escaped = |at: usize| {
            self.line[..at].iter().rev().take_while(|byte| self.escapes.contains(byte)).count() % 2 == 1
        };
        (0..col.min(self.line.len()))
            .rev()
            .find(|&at| self.line[at] == self.quote && !(heeds_escapes && is_escaped(at)))
    }

    fn string_from(&self, col: ByteCol) -> Option<(ByteCol, ByteCol)> {
        let open = self.opening_from(col)?;
        Some((open, self.closing_from(open + 1)?))
    }

    /// Whether a quote opens or closes can only be told by going through the line from its start.
    fn string_holding(&self, col: ByteCol) -> Option<(ByteCol, ByteCol)> {
        let mut strings = std::iter::successors(self.string_from(0), |string| self.string_from(string.1 + 1));
        strings.find(|string| string.1 >= col).filter(|string| string.0 <= col)
    }

    /// `onward` says which way a selection grows, if there is one of more than a character.
    fn string_for(&self, col: ByteCol, onward: Option<bool>) -> Option<(ByteCol, ByteCol)> {
        match (self.line.at(col) == self.quote, onward) {
            (true, Some(true)) => {
                self.string_from(col + 1).or_else(|| Some((col, self.opening_from(col + 1)?)))
            }
            (true, Some(false)) => {
                let close = self.before(col, false)?;
                Some(self.before(close, true).map_or((close, col), |open| (open, close)))
            }
            (true, None) => self.string_holding(col),
            (false, Some(true)) => self.string_holding(self.opening_from(col)?),
            (false, Some(false)) => self.string_holding(self.before(col, false).unwrap_or(0)),
            (false, None) => self.string_from(self.before(col, true).unwrap_or(0)),
        }
    }
}

impl Walker<'_> {
    pub fn quote_object(
        &self,
        quote: u8,
        count: usize,
        extent: Extent,
        selection: Selection,
    ) -> Option<Object> {
        let (line, anchor) = (self.line(), selection.anchor.unwrap_or(self.pos));
        (anchor.line == self.pos.line).then_some(())?;
        let (low, mut high) = (anchor.col.min(self.pos.col), anchor.col.max(self.pos.col));
        if selection.exclusive && high > low {
            high = chars::prev_cluster(line, high);
        }
        let (is_wide, onward) = (high > low, anchor <= self.pos);
        let grows_onward = onward || selection.exclusive;
        let quotes = Quotes { line, quote, escapes: self.rules.quote_escape.as_bytes() };
        let (mut start, mut end) =
            quotes.string_for(if grows_onward { high } else { low }, is_wide.then_some(grows_onward))?;
        let was_inside = is_wide && low > 0 && line[low - 1] == quote && line.at(high + 1) == quote;
        let had_quote = is_wide && line.between(low, high + 1).contains(&quote);
        if extent == Extent::Around && is_white(line.at(end + 1)) {
            end += line.after(end + 1).white_len();
        } else if extent == Extent::Around {
            start = line[..start].trim_white_end().len();
        }
        let takes_quotes = extent == Extent::Around || count > 1 || was_inside;
        start += usize::from(!takes_quotes);
        end += usize::from(takes_quotes);
        let at = |col| self.pos.with_col(col);
        if selection.anchor.is_none() {
            return Some(Object::chars(at(start), at(end), takes_quotes && end >= line.len()));
        }
        let last = if selection.exclusive { end } else { chars::prev_cluster(line, end) };
        // The far end of the selection stays if it is already part of a string.
        let (start, end) = if !is_wide || grows_onward {
            let stays = had_quote
                || is_wide && !was_inside && (line.at(low) == quote || low > 0 && line[low - 1] == quote);
            let start = if stays { low } else { start };
            if onward || !is_wide { (start, last) } else { (last, start) }
        } else {
            let stays = !was_inside && (had_quote || line.at(high) == quote || line.at(high + 1) == quote);
            (if stays { high } else { last }, start)
        };
        let shape = if selection.shape == Shape::Block { Shape::Block } else { Shape::Chars };
        Some(Object { start: at(start), end: at(end), shape, inclusive: true })
    }
}
