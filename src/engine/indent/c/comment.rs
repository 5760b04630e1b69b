//! The indent of a line that goes on with a comment.

use super::Source;
use crate::base::bytes::Scan;
use crate::base::pos::Pos;

impl Source<'_> {
    pub(super) fn by_comment(&self) -> Option<isize> {
        let text = self.text.line(self.line).skip_white();
        if text.starts_with(b"//") {
            let above =
                (self.first..self.line).rfind(|&above| !self.text.line(above).skip_white().is_empty())?;
            let col = self.facts(above).line_comment?;
            return (above + 1 == self.line || col == self.text.line(above).white_len())
                .then(|| self.cell(Pos::new(above, col)));
        }
        let open = self.own.comment.filter(|_| !text.starts_with(b"/*"))?;
        let above = (open.line + 1..self.line).rfind(|&above| !self.text.line(above).skip_white().is_empty());
        let after = self.text.line(open.line).after(open.col + 2);
        Some(match (self.by_leader(open, text), above) {
            (Some(cells), _) => cells,
            _ if text.starts_with(b"*") => self.cell(open) + 1,
            (_, Some(above)) => self.indent_of(above),
            _ if after.is_empty() || self.style.has(b'C') => self.cell(open) + self.style.of(b'c'),
            _ => self.cell(open.with_col(open.col + 2 + after.white_len())),
        })
    }

    /// For a line that starts with the middle or the end of a three-part comment in 'comments'.
    fn by_leader(&self, open: Pos, text: &[u8]) -> Option<isize> {
        let parts: Vec<_> = self.style.comments.split(',').filter_map(|part| part.split_once(':')).collect();
        let above = self.text.line(self.line - 1).skip_white();
        parts.array_windows::<3>().filter(|[first, ..]| first.0.contains('s')).find_map(
            |[(flags, start), (_, middle), (_, end)]| {
                let own = flags.trim_matches(char::is_alphabetic).parse().unwrap_or(0);
                let offset = if own == 0 && flags.contains('r') {
                    start.len() as isize - middle.len() as isize
                } else {
                    own
                };
                let [start, middle, end] = [start, middle, end].map(|part| part.as_bytes());
                match (text.starts_with(middle), text.starts_with(end)) {
                    (true, false) if above.starts_with(start) => Some(self.indent_of(self.line - 1) + offset),
                    (true, false) if above.starts_with(middle) => Some(self.indent_of(self.line - 1)),
                    (true, false) => self.text.line(open.line)[open.col..]
                        .starts_with(start)
                        .then(|| self.cell(open) + offset),
                    (false, true) => Some(self.indent_of(self.line - 1)),
                    _ => None,
                }
            },
        )
    }
}
