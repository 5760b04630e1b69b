//! Comment leaders, as 'comments' describes them.

use super::columns::{self, Tabs};
use crate::base::bytes::{ByteSlice, Scan, is_white};

#[derive(Clone, Debug)]
struct Part {
    flags: String,
    text: Vec<u8>,
}

/// The parsed option.
#[derive(Clone, Debug, Default)]
pub struct Comments(Vec<Part>);

/// The indent and comment leader at the start of a line.
#[derive(Clone, Copy, Debug)]
pub struct Leader {
    /// With the white space after it.
    pub len: usize,
    part: usize,
}

/// What a new line starts with to go on with a comment.
pub struct Continuation {
    pub text: Vec<u8>,
    /// Typing this character next turns the leader into the end of the comment.
    pub closer: Option<u8>,
    /// How far the middle of a three-part comment stands in from its start.
    pub offset: usize,
}

impl Comments {
    pub fn new(option: &str) -> Comments {
        let protected = option.replace("\\,", "\0");
        let parts = protected.split(',').filter_map(|part| part.split_once(':'));
        Comments(
            parts
                .map(|(flags, text)| Part { flags: flags.into(), text: text.replace('\0', ",").into() })
                .collect(),
        )
    }

    fn offset(&self, leader: Leader) -> isize {
        self.0[leader.part].flags.trim_matches(|c: char| c.is_ascii_alphabetic()).parse().unwrap_or(0)
    }

    fn has(&self, leader: Leader, flag: char) -> bool {
        self.0[leader.part].flags.contains(flag)
    }

    /// The length of a part's text, if it is at `col`.
    fn match_at(&self, index: usize, line: &[u8], col: usize) -> Option<usize> {
        let part = &self.0[index];
        let text = part.text.skip_white();
        let has_space_before = text.len() == part.text.len() || col > 0 && is_white(line[col - 1]);
        let has_space_after =
            !part.flags.contains('b') || matches!(line.at(col + text.len()), 0 | b' ' | b'\t');
        (has_space_before && has_space_after && !text.is_empty() && line.after(col).starts_with(text))
            .then_some(text.len())
    }

    pub fn leader(&self, line: &[u8]) -> Option<Leader> {
        let (mut col, mut found) = (line.white_len(), None::<Leader>);
        loop {
            let allowed =
                (0..self.0.len()).filter(|&index| found.is_none() || self.0[index].flags.contains('n'));
            let mut matches = allowed.filter_map(|index| Some((index, self.match_at(index, line, col)?)));
            let Some(mut best) = matches.next() else { return found };
            // The end of a three-part comment may start with its middle, as `*/` does.
            if self.0[best.0].flags.contains('m') {
                best = matches
                    .next()
                    .filter(|end| self.0[end.0].flags.contains('e') && end.1 > best.1)
                    .unwrap_or(best);
            }
            col += best.1;
            col += line.after(col).white_len();
            found = Some(Leader { len: col, part: found.map_or(best.0, |first| first.part) });
            if !self.0[best.0].flags.contains('n') {
                return found;
            }
        }
    }

    pub fn leader_len(&self, line: &[u8]) -> usize {
        self.leader(line).map_or(0, |leader| leader.len)
    }

    pub fn ends_comment(&self, leader: Leader) -> bool {
        self.has(leader, 'e')
    }

    /// Whether a comment is still open at the end of a line.
    pub fn is_open_after(&self, line: &[u8]) -> bool {
        let last = (0..line.len())
            .rev()
            .find_map(|col| (0..self.0.len()).find(|&index| self.match_at(index, line, col).is_some()));
        last.is_some_and(|index| !self.0[index].flags.contains('e'))
    }

    /// Whether a line goes on with the comment, or the plain text, of the line before.
    pub fn continues(&self, line: &[u8], next: &[u8]) -> bool {
        match (self.leader(line), self.leader(next)) {
            (None, next) => next.is_none(),
            (Some(first), next) if self.has(first, 'f') => next.is_none(),
            (Some(first), _) if self.has(first, 'e') => false,
            (Some(first), next) if self.has(first, 's') => {
                first.len < line.len() && next.is_some_and(|next| self.has(next, 'm'))
            }
            (Some(first), Some(second)) => line[..first.len]
                .fields_with(char::is_whitespace)
                .eq(next[..second.len].fields_with(char::is_whitespace)),
            (Some(_), None) => false,
        }
    }

    /// The part with a flag in the three-part comment that a leader belongs to.
    fn sibling(&self, leader: Leader, flag: char) -> Option<&Part> {
        let start = self.0[..=leader.part].iter().rposition(|part| part.flags.contains('s'))?;
        self.0[start..].iter().find(|part| part.flags.contains(flag))
    }

    /// The leader for a line that is opened below or above `line`.
    pub fn continuation(&self, line: &[u8], below: bool, tabs: &Tabs) -> Option<Continuation> {
        let leader = self.leader(line)?;
        let (own, has) = (&line[..leader.len], |flag| self.has(leader, flag));
        let closing = self.sibling(leader, 'e').filter(|_| has('s') || has('m'));
        let is_closed = below && closing.is_some_and(|end| line[leader.len..].contains_str(&end.text));
        if is_closed || !below && (has('O') || has('s') || has('f')) || below && has('e') {
            return None;
        }
        let closer = closing.filter(|end| end.flags.contains('x')).and_then(|end| end.text.last().copied());
        let mut text = if has('f') {
            own.iter()
                .map(|&byte| if is_white(byte) { byte } else { b' ' })
                .filter(|&byte| byte < 0x80)
                .collect()
        } else if has('s') || has('e') {
            self.middle_under(own, leader, tabs)?
        } else {
            own.to_vec()
        };
        let needs_space = (has('s') || has('m') || has('e'))
            && (leader.len == line.len() || self.sibling(leader, 'm')?.flags.contains('b'));
        if needs_space && !text.last().is_some_and(|&byte| is_white(byte)) {
            text.push(b' ');
        }
        let offset = if has('s') { self.offset(leader).max(0) as usize } else { 0 };
        Some(Continuation { text, closer, offset })
    }

    /// The middle leader, lined up with a start or end leader so that the text stays in its column.
    fn middle_under(&self, own: &[u8], leader: Leader, tabs: &Tabs) -> Option<Vec<u8>> {
        let (flags, middle) = (&self.0[leader.part].flags, &self.sibling(leader, 'm')?.text);
        let offset = self.offset(leader);
        let right = columns::width(own.trim_white_end(), tabs).saturating_sub(middle.len());
        let indent = if flags.contains('r') { right } else { columns::indent(own, tabs) }
            .saturating_add_signed(offset);
        let has_text_column = own.last().is_some_and(|&byte| is_white(byte));
        let padding = columns::width(own, tabs).saturating_sub(indent + middle.len()).max(1)
            * usize::from(has_text_column);
        let gap = own.after(own.trim_white_end().len());
        let gap = if gap.contains(&b'\t') { gap.to_vec() } else { b" ".repeat(padding) };
        Some([&b" ".repeat(indent), middle.as_slice(), &gap].concat())
    }

    /// A line that holds only a middle leader, turned into the end of its comment.
    pub fn closed(&self, line: &[u8]) -> Option<Vec<u8>> {
        let leader = self.leader(line)?;
        let before = line.trim_white_end().strip_suffix(self.sibling(leader, 'm')?.text.trim_white_end())?;
        Some([before, &self.sibling(leader, 'e')?.text].concat())
    }
}
