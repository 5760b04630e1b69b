//! Where to break a line that is too long.

use std::ops::Range;

use super::columns::{self, Tabs};
use crate::base::bytes::{Scan, is_white};
use crate::base::chars;
use crate::base::pos::ByteCol;

const NOT_AT_LINE_START: &str = "!%),:;>?]}’”†‡…‰‱‼⁇⁈⁉℃℉、。〉》」』】〕〗〙〛！），．：；？］｝";
const NOT_AT_LINE_END: &str = "(<[`{‘“〈《「『【〔〖〘〚（［｛";

pub struct Wrapping<'a> {
    pub width: usize,
    pub tabs: &'a Tabs,
    /// 'formatoptions'
    pub flags: &'a str,
}

impl Wrapping<'_> {
    /// The white space to turn into a line break: the last that leaves the line narrow enough, or
    /// else the first. It starts after `from`, and at or before `to`.
    pub fn break_in(&self, line: &[u8], from: ByteCol, to: ByteCol) -> Option<Range<ByteCol>> {
        let limit = columns::col_at(line, self.width, self.tabs).0;
        let candidates = chars::clusters(line.between(from, to + 4)).map(|(col, _)| from + col);
        let mut breaks = candidates
            .filter(|&col| col > from && col <= to)
            .filter_map(|col| self.break_at(line, from, col))
            .peekable();
        let first = breaks.peek().cloned();
        // Closing punctuation may hang over the margin, unless the flag `]` forbids that.
        let hangs = self.flags.contains('m')
            && !self.flags.contains(']')
            && is_in(NOT_AT_LINE_START, chars::char_at(line, limit));
        let limit = if hangs {
            limit
                + chars::clusters(&line[limit..])
                    .take_while(|(_, c)| is_in(NOT_AT_LINE_START, chars::decode(c).0))
                    .map(|(_, c)| c.len())
                    .sum::<usize>()
        } else {
            limit
        };
        breaks.take_while(|gap| gap.start <= limit).last().or(first)
    }

    fn break_at(&self, line: &[u8], from: ByteCol, col: ByteCol) -> Option<Range<ByteCol>> {
        let before = chars::prev_cluster(line, col);
        let white = line[col..].span(is_white);
        if is_white(line[before]) {
            return None;
        }
        if white == 0 {
            let (left, right) = (chars::char_at(line, before), chars::char_at(line, col));

            let stay_together = is_in(NOT_AT_LINE_START, right)
                || is_in(NOT_AT_LINE_END, left)
                || left == right && is_in("—…", left);
            let may_break = left.max(right) > 255 && !stay_together;
            return (may_break && self.flags.contains('m')).then_some(col..col);
        }
        let after_one_letter = self.flags.contains('1') && (before <= from || is_white(line[before - 1]));
        let after_abbreviation = self.flags.contains('p') && line[before] == b'.' && white == 1;
        (!after_one_letter && !after_abbreviation).then_some(col..col + white)
    }
}

/// How many spaces go between two lines that are joined.
pub fn spaces_between(left: &[u8], right: &[u8], sentence_ends: &[u8], flags: &str) -> usize {
    let (last, first) =
        (chars::char_at(left, chars::prev_cluster(left, left.len())), chars::char_at(right, 0));
    let is_unspaced = flags.contains('M') && last.max(first) > 255
        || flags.contains('B') && (last.min(first) > 255 || [last, first].into_iter().any(takes_no_space));
    if right.is_empty() || right[0] == b')' || left.ends_with(b"\t") || is_unspaced {
        return 0;
    }
    let trimmed = left.strip_suffix(b" ").unwrap_or(left);
    usize::from(trimmed.len() == left.len())
        + usize::from(trimmed.last().is_some_and(|end| sentence_ends.contains(end)))
}

fn is_in(list: &str, code: u32) -> bool {
    char::from_u32(code).is_some_and(|c| list.contains(c))
}

/// Wide punctuation has room on its sides already.
fn takes_no_space(code: u32) -> bool {
    matches!(code, 0x2000..=0x206f | 0x2e00..=0x2e7f | 0x3000..=0x303f | 0xff01..=0xff0f | 0xff1a..=0xff20 | 0xff3b..=0xff40 | 0xff5b..=0xff65)
}
