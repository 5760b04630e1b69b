//! Reading C from the top down: what in each line is code, and what is open where it starts.

use crate::base::bytes::{ByteSlice, Scan};
use crate::base::pos::{Line, Pos};
use crate::engine::text::Text;

/// What is known of one line.
#[derive(Clone, Default)]
pub struct Facts {
    /// The line with its comments and the insides of its strings blanked out.
    pub code: Vec<u8>,
    /// The comment or raw string in which it starts.
    pub comment: Option<Pos>,
    pub is_in_raw_string: bool,
    pub ends_raw_string: bool,
    /// Where the directive starts that it is part of.
    pub directive: Option<Line>,
    /// The innermost `{`, `(` and `[` that are open at its start.
    pub open: [Option<Pos>; 3],
    /// The partners of the last `}`, `)` and `]` that close something from an earlier line.
    pub closed: [Option<Pos>; 3],
    /// The brace that is open once the line has closed those that it closes.
    pub level: Option<Pos>,
    /// Each `(` of the line, with the one around it.
    pub parens: Vec<(usize, Option<Pos>)>,
    /// Where its `//` comment starts.
    pub line_comment: Option<usize>,
}

pub const BRACE: usize = 0;
pub const PAREN: usize = 1;
pub const SQUARE: usize = 2;

/// What is open between two lines.
#[derive(Clone, Default)]
pub struct Reader {
    stacks: [Vec<Pos>; 3],
    /// Where it starts, and what ends it.
    comment: Option<(Pos, Vec<u8>)>,
    directive: Option<Line>,
    /// `#` starts a comment, and not a directive.
    pub has_hash_comments: bool,
    /// A comment of more lines than this is taken for one that was never closed.
    pub longest_comment: Option<usize>,
}

impl Reader {
    pub fn read(&mut self, text: &Text, line: Line) -> Facts {
        let bytes = text.line(line);
        self.comment.take_if(|open| self.longest_comment.is_some_and(|most| line - open.0.line > most));
        let is_directive =
            bytes.skip_white().starts_with(b"#") && self.comment.is_none() && !self.has_hash_comments;
        let mut facts = Facts {
            comment: self.comment.as_ref().map(|open| open.0),
            is_in_raw_string: self.comment.as_ref().is_some_and(|open| open.1 != b"*/"),
            directive: self.directive.or(is_directive.then_some(line)),
            open: [BRACE, PAREN, SQUARE].map(|kind| self.stacks[kind].last().copied()),
            ..Facts::default()
        };
        self.directive = facts.directive.filter(|_| bytes.ends_with(b"\\"));
        self.blank_out(bytes, line, &mut facts);
        for (col, &byte) in facts.code.iter().enumerate() {
            let (kind, opens) = match byte {
                b'{' | b'}' => (BRACE, byte == b'{'),
                b'(' | b')' => (PAREN, byte == b'('),
                b'[' | b']' => (SQUARE, byte == b'['),
                _ => continue,
            };
            let stack = &mut self.stacks[kind];
            if byte == b'(' {
                facts.parens.push((col, stack.last().copied()));
            }
            if !opens && let Some(partner) = stack.pop().filter(|partner| partner.line < line) {
                facts.closed[kind] = Some(partner);
            }
            // A brace in the first column is taken to be the outermost.
            if kind == BRACE && col == 0 {
                stack.clear();
            }
            stack.extend(opens.then_some(Pos::new(line, col)));
        }
        facts.level = self.stacks[BRACE].iter().copied().rfind(|open| open.line < line);
        facts
    }

    fn blank_out(&mut self, bytes: &[u8], line: Line, facts: &mut Facts) {
        let (mut code, mut col) = (bytes.to_vec(), 0);
        while col < bytes.len() {
            let rest = &bytes[col..];
            let (blank, next) = match rest {
                _ if let Some((_, closer)) = &self.comment => {
                    let end = rest.find(closer).map(|at| col + at + closer.len());
                    facts.ends_raw_string |= end.is_some() && closer != b"*/";
                    self.comment.take_if(|_| end.is_some());
                    (col..end.unwrap_or(bytes.len()), end.unwrap_or(bytes.len()))
                }
                [b'/', b'/', ..] => {
                    facts.line_comment = Some(col);
                    (col..bytes.len(), bytes.len())
                }
                [b'#', ..]
                    if self.has_hash_comments && (col == 0 || bytes[col - 1].is_ascii_whitespace()) =>
                {
                    (col..bytes.len(), bytes.len())
                }
                [b'/', b'*', ..] => {
                    self.comment = Some((Pos::new(line, col), b"*/".to_vec()));
                    (col..col + 2, col + 2)
                }
                [b'R', b'"', after @ ..] if let Some(len) = after.upto(17).find_byte(b'(') => {
                    self.comment = Some((Pos::new(line, col), [b")", &after[..len], b"\""].concat()));
                    (col..col, col + 2)
                }
                [quote @ (b'"' | b'\''), ..] => {
                    let len = quoted_len(rest, *quote);
                    (col + 1..col + len.max(1), col + len + 1)
                }
                _ => {
                    col += 1;
                    continue;
                }
            };
            code[blank].fill(b' ');
            col = next;
        }
        code.truncate(code.trim_white_end().len());
        facts.code = code;
    }
}

/// Where the closing quote is, or 0 if this one opens nothing.
fn quoted_len(text: &[u8], quote: u8) -> usize {
    let mut end = 1;
    while end < text.len() && text[end] != quote {
        end += 1 + usize::from(text[end] == b'\\');
    }
    let is_closed = end < text.len() && (quote == b'"' || end == 2 || text[1] == b'\\');
    if is_closed { end } else { 0 }
}
