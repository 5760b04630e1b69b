//! The indent of a line within braces.

use super::Source;
use super::kinds::{self, after_brace, ending, first_word, is_case, is_else};
use super::reading::{BRACE, PAREN};
use crate::base::bytes::Scan;
use crate::base::pos::{Line, Pos};

struct Block<'a> {
    source: &'a Source<'a>,
    open: Pos,
    /// The indent of its first statement.
    first: isize,
    /// What the line gets for starting with a brace.
    for_brace: isize,
}

impl<'a> std::ops::Deref for Block<'a> {
    type Target = Source<'a>;

    fn deref(&self) -> &Source<'a> {
        self.source
    }
}

impl Source<'_> {
    pub(super) fn in_block(&self, open: Pos) -> isize {
        let (style, code) = (self.style, self.code(self.line));
        let is_alone = self.text.line(open.line).skip_white().starts_with(b"{");
        let head = self.paren_start(open.line);
        let base = match () {
            _ if is_alone => self.cell(open),
            _ if style.has(b'J') || style.has(b'l') && is_case(self.code(head)) => self.indent_of(head),
            _ => self.statement(head).0,
        };
        if self.start() == b'}' {
            return base + style.of(b'}');
        }
        let inside = match (is_alone, open.col) {
            (true, 0) => style.of(b'^'),
            (true, _) => (base - style.of(b'{')).max(0),
            _ => base + style.of(b'e'),
        };
        let owner = if is_alone { self.previous(open.line).unwrap_or(head) } else { head };
        let inside = inside
            + if kinds::is_namespace(self.code(owner)) {
                style.of(b'N')
            } else if kinds::is_linkage(&self.facts(owner).code, self.text.line(owner)) {
                style.of(b'E')
            } else {
                0
            };
        let block = Block {
            source: self,
            open,
            first: inside + style.of(b'>'),
            for_brace: if self.start() == b'{' { style.of(b'{') } else { 0 },
        };
        let partner = if is_else(code) {
            block.partner(self.line, b"if")
        } else if block.ends_do(self.line) {
            block.partner(self.line, b"do")
        } else {
            None
        };
        match partner {
            Some(line) => self.indent_of(line),
            None if is_case(code) => block.under_label(is_case).unwrap_or(inside + style.of(b':')),
            None if self.is_scope_label(code) => {
                block.under_label(|code| self.is_scope_label(code)).unwrap_or(inside + style.of(b'g'))
            }
            None if style.has(b'b')
                && first_word(code) == b"break"
                && let Some(cells) = block.under_label(is_case) =>
            {
                cells
            }
            None => block.indent(),
        }
    }
}

impl Block<'_> {
    /// The nearest line above in this block that is more than a label to jump to.
    fn above(&self, line: Line) -> Option<Line> {
        let is_bare_label = |&line: &Line| self.is_jump_label(line) && self.after_label(line).is_none();
        std::iter::successors(self.previous(line), |&line| self.previous(line))
            .find(|line| !is_bare_label(line))
            .filter(|&line| line > self.open.line)
    }

    /// The lines above that are in the same block as one, and not in a block inside that.
    fn siblings(&self, line: Line) -> impl Iterator<Item = Line> {
        let level = self.facts(line).level;
        std::iter::successors(self.above(line), |&line| self.above(line))
            .take_while(move |&above| level.is_none_or(|open| above > open.line))
            .filter(move |&above| self.facts(above).level == level)
    }

    fn under_label(&self, is_label: impl Fn(&[u8]) -> bool) -> Option<isize> {
        self.siblings(self.line).find(|&line| is_label(self.code(line))).map(|line| self.indent_of(line))
    }

    /// Whether a line is the `while (…);` of a `do`.
    fn ends_do(&self, line: Line) -> bool {
        let Some(rest) = kinds::after_word(after_brace(self.code(self.paren_start(line))), "while") else {
            return false;
        };
        let depth = |depth: &mut isize, &byte: &u8| {
            *depth += isize::from(byte == b'(') - isize::from(byte == b')');
            Some(*depth)
        };
        match rest.iter().scan(0, depth).position(|depth| depth == 0) {
            Some(end) => rest.after(end + 1).skip_white().starts_with(b";"),
            None => self.facts(line).closed[PAREN].is_some() && self.code(line).ends_with(b";"),
        }
    }

    /// The `if` of an `else`, or the `do` of a `while`.
    fn partner(&self, line: Line, word: &[u8]) -> Option<Line> {
        let mut unmatched = 1;
        self.siblings(line).find(|&above| {
            let code = self.code(above);
            let is_else_if = is_else(code) && first_word(after_brace(code).after(4)) == b"if";
            let (opens, closes) = if word == b"if" {
                (first_word(code) == word || is_else_if, is_else(code))
            } else {
                (first_word(code) == word, self.ends_do(above))
            };
            // An `else if` answers the `else` that is being placed, but leads an earlier one further up.
            if opens && unmatched == 1 && (!closes || line == self.line) {
                return true;
            }
            unmatched += isize::from(closes) - isize::from(opens);
            false
        })
    }

    fn is_switch_label(&self, line: Line) -> bool {
        is_case(self.code(line)) || self.is_scope_label(self.code(line))
    }

    fn is_head(&self, code: &[u8]) -> bool {
        is_else(code) || self.style.head_words.split(',').any(|word| kinds::after_word(code, word).is_some())
    }

    /// The line on which an unfinished line's brackets begin.
    fn start_of(&self, line: Line) -> Line {
        let closed = self.near(self.facts(line).closed[PAREN], line).filter(|open| *open > self.open);
        let is_item = self.code(line).ends_with(b",");
        let start =
            closed.or(self.facts(line).closed[BRACE].filter(|_| is_item)).map_or(line, |open| open.line);
        if is_item { self.joined_start(start) } else { start }
    }

    fn indent(&self) -> isize {
        let Some(above) = self.above(self.line) else { return self.first + self.for_brace };
        if self.is_switch_label(above) {
            return self.after_switch_label(above);
        } else if let Some(cells) = self.base_class_indent(above).filter(|_| self.start() != b'{') {
            return cells;
        }
        let (end, start) = (ending(self.code(above)), self.start_of(above));
        let (cells, code) = if self.style.has(b'J') {
            (self.indent_of(start), self.code(start))
        } else {
            self.statement(start)
        };
        match end {
            Some(b';' | b'{' | b'}') => self.after_statement(above),
            None if self.start() == b'{' => {
                let is_initialiser = |&line: &Line| {
                    self.base_class_indent(line).is_some()
                        && ending(self.code(line)).is_none_or(|end| end == b',')
                };
                let before = std::iter::successors(Some(above), |&line| self.above(self.start_of(line)))
                    .take_while(is_initialiser)
                    .last();
                let head = before.map(|line| self.start_of(line)).map(|line| {
                    self.above(line)
                        .filter(|_| self.code(line).starts_with(b":"))
                        .map_or(line, |head| self.paren_start(head))
                });
                head.map_or(cells, |line| self.indent_of(line))
                    + if code.starts_with(b"{") { 0 } else { self.for_brace }
            }
            _ if self.is_head(code) => cells + self.for_brace + self.style.of(b'>') + self.style.of(b'n'),
            Some(_) if self.style.has(b'J') => cells,
            Some(_) => self.after_item(start, cells),
            None if self.style.has(b'J') && self.code(above).ends_with(b"[") => cells + self.style.of(b'+'),
            None => self.after_unfinished(start, cells),
        }
    }

    fn after_switch_label(&self, label: Line) -> isize {
        let step = self.style.of(if is_case(self.code(label)) { b'=' } else { b'h' });
        // The statements of an earlier label show how these are laid out.
        let earlier = std::iter::successors(Some(label), |&line| self.above(line)).find(|&line| {
            if self.is_switch_label(line) {
                self.after_label(line).is_some()
            } else {
                !(self.style.has(b'b') && first_word(self.code(line)) == b"break")
            }
        });
        let highest = std::iter::successors(Some(label), |&line| self.above(line))
            .take_while(|&line| Some(line) != earlier)
            .filter(|&line| self.is_switch_label(line))
            .last();
        match earlier {
            Some(line)
                if self.is_switch_label(line)
                    && !(self.style.has(b'l') && self.code(line).ends_with(b"{")) =>
            {
                let (cells, code) = self.statement(line);
                cells
                    + self.for_brace
                    + if self.is_head(code) && line == label && ending(code).is_none() && self.start() != b'{'
                    {
                        self.style.of(b'>') + self.style.of(b'n')
                    } else {
                        0
                    }
            }
            Some(line)
                if ending(self.code(line)).is_some()
                    && !(self.style.has(b'l') && self.code(line).starts_with(b"}")) =>
            {
                self.after_statement(line)
            }
            _ => self.indent_of(highest.unwrap_or(label)) + step + self.for_brace,
        }
    }

    /// Level with the statement that ends in a line, and with whatever governs it.
    fn after_statement(&self, mut line: Line) -> isize {
        let mut cells = loop {
            if self.ends_do(line)
                && let Some(start) = self.partner(self.paren_start(line), b"do")
            {
                line = start;
                break self.indent_of(line) + self.for_brace;
            }
            line = self.paren_start(line);
            let code = self.statement(line).1;
            match self.facts(line).closed[BRACE]
                .filter(|open| open.line > self.open.line && (!is_else(code) || code.starts_with(b"}")))
            {
                Some(open) if !is_else(self.code(open.line)) => line = open.line,
                closed => {
                    let own = if self.style.has(b'l') && is_case(self.code(line)) {
                        self.indent_of(line) + self.style.of(b'=')
                    } else {
                        self.statement(line).0
                    };
                    line = closed.map_or(line, |open| open.line);
                    break own + self.for_brace
                        - if code.starts_with(b"{") { self.style.of(b'{') } else { 0 };
                }
            }
        };
        loop {
            if is_else(self.code(line)) {
                let Some(start) = self.partner(line, b"if") else { return cells };
                (line, cells) = (start, self.statement(start).0 + self.for_brace);
            }
            let Some(above) = self.above(line) else { return cells };
            if self.is_switch_label(above) {
                return self.after_label(above).unwrap_or(cells);
            } else if ending(self.code(above)).is_some_and(|end| end != b',') {
                return cells;
            }
            line = self.start_of(above);
            let (own, code) = self.statement(line);
            cells = own + if self.is_head(code) { self.for_brace } else { 0 };
            if first_word(code) == b"do" {
                return cells;
            }
        }
    }

    /// The second line of a statement goes further in, and the later ones stay with it.
    fn after_unfinished(&self, start: Line, cells: isize) -> isize {
        let is_second = self.above(start).is_none_or(|above| {
            self.is_switch_label(above)
                || ending(self.code(above)).is_some()
                || self.is_head(self.statement(self.start_of(above)).1)
        });
        let after_equals = Some(start)
            .filter(|&start| self.ends_in_backslash(start))
            .map_or(0, |start| self.after_equals(start));
        match after_equals {
            _ if !is_second => cells,
            0 => cells + self.style.of(b'+'),
            own => own,
        }
    }

    /// After a comma: the next value of an initialiser stays level, and the next name of a declaration goes further in.
    fn after_item(&self, start: Line, mut cells: isize) -> isize {
        let further = |cells: isize| self.declared_name(start).unwrap_or(cells + self.style.of(b'+'));
        let mut line = start;
        while let Some(above) = self.above(line) {
            line = self.start_of(above);
            let (own, code) = self.statement(line);
            match ending(self.code(above)) {
                _ if self.is_switch_label(above) => return further(cells),
                Some(b',') if !self.is_head(code) => return cells,
                None if !self.is_head(code) => cells = cells.min(own),
                _ => return further(cells),
            }
        }
        let near = |line: &Line| (self.open.line - line) as isize <= self.style.of(b')');
        let mut line = Some(line.min(self.open.line));
        while let Some(own) = line.filter(near) {
            let code = self.code(own);
            match ending(code) {
                Some(b',') => break,
                Some(b';') => return further(cells),
                _ if kinds::starts_initialiser(code) => return cells,
                Some(b'}') => return further(cells),
                _ if self.open.col == 0 && code.ends_with(b")") => return further(cells),
                _ => line = self.previous(self.paren_start(own)),
            }
        }
        if line.is_some_and(|line| near(&line)) { cells } else { further(cells) }
    }
}
