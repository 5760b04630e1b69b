//! The indent of a line of C or its kin: 'cindent'.
//!
//! A line goes by the indent of those above it, and not by its depth, so that it fits in with code
//! that is laid out in some other way.

mod block;
mod comment;
mod kinds;
mod parens;
mod reading;
mod style;
mod top_level;

use reading::{BRACE, Facts, PAREN, Reader, SQUARE};
pub use style::Style;

use crate::base::bytes::Scan;
use crate::base::pos::{Line, Pos};
use crate::engine::line::columns;
use crate::engine::line::columns::Tabs;
use crate::engine::text::Text;

/// Reading starts at the end of a function that is at least this far up.
const CONTEXT_LINES: usize = 100;

/// Indents lines from the top down. What it has read of the lines above is kept.
pub struct Indenter {
    style: Style,
    tabs: Tabs,
    reader: Reader,
    first: Line,
    facts: Vec<Facts>,
}

impl Indenter {
    pub fn new(text: &Text, from: Line, tabs: Tabs, style: Style) -> Indenter {
        let first =
            (1..from.saturating_sub(CONTEXT_LINES)).rfind(|&line| text.line(line) == b"}").unwrap_or(1);
        let mut reader = Reader::default();
        (reader.has_hash_comments, reader.longest_comment) =
            (style.has(b'#'), usize::try_from(style.of(b'*')).ok());
        Indenter { style, tabs, reader, first, facts: Vec::new() }
    }

    /// `None` leaves the line as it is. The lines above it must not change afterwards.
    pub fn indent(&mut self, text: &Text, line: Line) -> Option<usize> {
        let unread = self.first + self.facts.len()..line;
        self.facts.extend(unread.map(|above| self.reader.read(text, above)));
        let own = self.reader.clone().read(text, line);
        let source = Source {
            text,
            tabs: &self.tabs,
            style: &self.style,
            first: self.first,
            facts: &self.facts,
            line,
            own: &own,
        };
        (!own.is_in_raw_string).then(|| source.indent().max(0) as usize)
    }
}

/// Whether a line so far is a label, a `case` or a C++ access word.
pub fn is_any_label(line: &[u8]) -> bool {
    kinds::is_case(line) || kinds::is_label(line)
}

/// Where the `//` comment of a line starts.
pub fn line_comment(line: &[u8]) -> Option<usize> {
    Reader::default().read(&Text::of_line(line), 1).line_comment
}

/// Whether a place is outside comments and strings.
pub fn is_code(text: &Text, pos: Pos) -> bool {
    let mut reader = Reader::default();
    let facts =
        (pos.line.saturating_sub(CONTEXT_LINES).max(1)..=pos.line).map(|line| reader.read(text, line)).last();
    facts.is_some_and(|facts| facts.code.at(pos.col) == text.line(pos.line).at(pos.col))
}

/// The text around the line that is being indented.
struct Source<'a> {
    text: &'a Text,
    tabs: &'a Tabs,
    style: &'a Style,
    first: Line,
    facts: &'a [Facts],
    line: Line,
    own: &'a Facts,
}

impl Source<'_> {
    fn indent(&self) -> isize {
        let (raw, style) = (self.text.line(self.line), self.style);
        let text = raw.skip_white();
        let is_pragma = text.strip_prefix(b"#").is_some_and(|rest| kinds::first_word(rest) == b"pragma");
        if text.starts_with(b"#")
            && (raw.len() == text.len() || style.moves_directives)
            && !(is_pragma && style.has(b'P'))
        {
            return style.of(b'#');
        }
        let is_label = self.is_jump_label(self.line);
        if is_label && style.of(b'L') < 0 {
            return 0;
        } else if let Some(cells) = self.by_comment() {
            return cells;
        } else if let Some(open) =
            self.near(self.own.open[SQUARE], self.line).filter(|_| text.starts_with(b"]"))
        {
            return self.indent_of(open.line);
        }
        let for_comment = if text.starts_with(b"/*") || text.starts_with(b"//") { style.of(b'/') } else { 0 };
        let paren = self
            .near(self.own.open[PAREN], self.line)
            .filter(|_| !style.has(b'j') || self.own.open[BRACE].is_some());
        for_comment
            + match (paren, self.own.open[BRACE]) {
                (Some(paren), brace) if Some(paren) > brace => self.in_parentheses(paren),
                (_, Some(brace)) => self.in_block(brace) - if is_label { style.of(b'L') } else { 0 },
                _ => self.at_top_level(),
            }
    }

    /// Of a line above, or else of the one being indented.
    fn facts(&self, line: Line) -> &Facts {
        self.facts.get(line.wrapping_sub(self.first)).filter(|_| line < self.line).unwrap_or(self.own)
    }

    fn code(&self, line: Line) -> &[u8] {
        self.facts(line).code.skip_white()
    }

    /// The first byte of the line that is being indented.
    fn start(&self) -> u8 {
        self.text.line(self.line).skip_white().at(0)
    }

    fn indent_of(&self, line: Line) -> isize {
        columns::indent(self.text.line(line), self.tabs) as isize
    }

    fn cell(&self, pos: Pos) -> isize {
        columns::width(self.text.line(pos.line).upto(pos.col), self.tabs) as isize
    }

    fn ends_in_backslash(&self, line: Line) -> bool {
        self.text.line(line).ends_with(b"\\")
    }

    /// A bracket that is too far up is more likely a slip than still open.
    fn near(&self, open: Option<Pos>, line: Line) -> Option<Pos> {
        open.filter(|open| (line - open.line) as isize <= self.style.of(b')'))
    }

    /// The nearest line above that has code. One in which a comment ends stands for none.
    fn previous(&self, line: Line) -> Option<Line> {
        (self.first..line).rfind(|&above| {
            let facts = self.facts(above);
            !facts.code.is_empty()
                && facts.directive.is_none()
                && (facts.comment.is_none() || facts.ends_raw_string)
        })
    }

    /// The line where the parentheses that a line closes were opened.
    fn paren_start(&self, line: Line) -> Line {
        let facts = self.facts(line);
        self.near(facts.closed[PAREN], line)
            .or(facts.comment.filter(|_| facts.ends_raw_string))
            .map_or(line, |open| open.line)
    }

    /// The first of the lines that backslashes join to one.
    fn joined_start(&self, line: Line) -> Line {
        (self.first..line).rev().take_while(|&above| self.ends_in_backslash(above)).last().unwrap_or(line)
    }

    fn is_scope_label(&self, code: &[u8]) -> bool {
        let is_it =
            |word: &str| kinds::after_word(code, word).is_some_and(|rest| kinds::colon(rest) == Some(0));
        code.contains(&b':') && self.style.scope_words.split(',').any(is_it)
    }

    /// After an unfinished line, a name and a colon are the end of a `?:`.
    fn is_jump_label(&self, line: Line) -> bool {
        let code = if line == self.line { self.text.line(line).skip_white() } else { self.code(line) };
        let is_finished = |above: Line| {
            let code = self.code(above);
            kinds::ending(code).is_some_and(|end| end != b',')
                || code.ends_with(b"{")
                || self.is_scope_label(code)
                || kinds::is_case(code)
                || kinds::is_label(code) && code.ends_with(b":")
        };
        kinds::is_label(code)
            && !self.style.has(b'J')
            && !kinds::is_case(code)
            && !self.is_scope_label(code)
            && self.previous(line).is_none_or(is_finished)
    }

    /// The cell of the code that follows a line's label, if there is any.
    fn after_label(&self, line: Line) -> Option<isize> {
        let (code, mut col) = (&self.facts(line).code, 0);
        while col == 0 || kinds::is_case(code.after(col)) {
            col += kinds::colon(code.after(col))? + 1;
        }
        col += code.after(col).white_len();
        (col < code.len()).then(|| self.cell(Pos::new(line, col)))
    }

    /// Where a line's statement starts, and its code from there on.
    fn statement(&self, line: Line) -> (isize, &[u8]) {
        let code = self.code(line);
        if !kinds::is_case(code) && !self.is_scope_label(code) && !self.is_jump_label(line) {
            return (self.indent_of(line), code);
        }
        (
            self.after_label(line).unwrap_or(0),
            code.after(kinds::colon(code).map_or(0, |at| at + 1)).skip_white(),
        )
    }

    /// The cell after the `=` of a line that a backslash continues, or 0.
    fn after_equals(&self, line: Line) -> isize {
        let code = &self.facts(line).code;
        let at = code.span(|byte| !b"=;{}\"'".contains(&byte));
        if code.at(at) != b'=' || at + 1 == code.len() {
            return 0;
        }
        let col = at + 1 + code.after(at + 1).white_len();
        self.cell(Pos::new(line, col + usize::from(code.at(col) == b'"')))
    }

    fn declared_name(&self, line: Line) -> Option<isize> {
        kinds::declared_name(&self.facts(line).code).map(|col| self.cell(Pos::new(line, col)))
    }
}
