//! The indent of a line outside all braces, and of C++ base classes and initialisers.

use super::{Source, kinds};
use crate::base::bytes::{Scan, is_name_byte};
use crate::base::pos::{Line, Pos};

impl Source<'_> {
    pub(super) fn at_top_level(&self) -> isize {
        let (code, line) = (self.code(self.line), self.line);
        let could_be_type = !code.is_empty()
            && !self.text.line(line).iter().any(|byte| b"{}".contains(byte))
            && !matches!(code.last(), Some(b':' | b',' | b';'));
        if self.start() == b'{' {
            return self.style.of(b'f');
        } else if could_be_type && self.declares_function(line + 1) {
            return self.style.of(b't');
        }
        let cells = self.after_top_level_line();
        match line - 1 {
            above if !self.ends_in_backslash(above) || self.ends_in_backslash(above - 1) => cells,
            above => Some(self.after_equals(above))
                .filter(|&cells| cells > 0)
                .unwrap_or(cells + self.style.of(b'+')),
        }
    }

    fn after_top_level_line(&self) -> isize {
        let previous = self.previous(self.line);
        // The lines of a macro that goes on are passed over, but leave their indent behind.
        let in_macro = (previous.unwrap_or(0).max(self.first - 1) + 1..self.line)
            .filter(|&line| self.facts(line).directive.is_some());
        let mut ends = in_macro.filter(|&line| {
            line + 1 == self.line || self.facts(line + 1).directive != self.facts(line).directive
        });
        let left = ends.find(|&line| self.ends_in_backslash(line)).map_or(0, |line| self.indent_of(line));
        let Some(above) = previous else { return left };
        if let Some(cells) = self.base_class_indent(above).filter(|_| self.start() != b'{') {
            return cells;
        }
        let (code, start) = (self.code(above), self.paren_start(above));
        let follows_list = || {
            self.facts(above - 1).code.ends_with(b",") && above > self.first
                || self.ends_in_backslash(above - 1)
        };
        if code.ends_with(b",") || self.ends_in_backslash(above) {
            let start = if code.ends_with(b",") { self.joined_start(start) } else { start };
            return Some(self.indent_of(start))
                .filter(|&cells| cells > 0)
                .or(self.declared_name(start))
                .unwrap_or(self.style.of(b'+'));
        }
        match code {
            _ if self.declares_function(self.line) => left,
            [b'}', ..] | [.., b'}', b';'] => left,
            [.., b'['] => self.indent_of(above) + self.style.of(b'+'),
            b";" if self.previous(above).is_some_and(|before| self.code(before).ends_with(b"}")) => left,
            _ if self.declares_function(above) => self.style.of(b'p'),
            [.., b';'] if follows_list() => left,
            _ => self.indent_of(start),
        }
    }

    /// Whether a line is a name with parameters and no `;`. These may go on in the lines around it.
    fn declares_function(&self, line: Line) -> bool {
        let code = |line: Line| {
            if line <= self.line {
                self.facts(line).code.clone()
            } else {
                super::Reader::default().read(self.text, line).code
            }
        };
        let mut at = if line <= self.line { self.paren_start(line) } else { line };
        let head = code(at);
        let (name, mut rest) = head.split_at(head.span(|byte| !b"(;'\"".contains(&byte)));
        if !rest.starts_with(b"(")
            || head.skip_white().starts_with(b"#")
            || kinds::colon(name).is_some()
            || self.ends_in_backslash(line - 1)
        {
            return false;
        }
        let mut next;
        let first = at;
        while !rest.iter().any(|byte| b";'\"".contains(byte)) && at < self.text.line_count() + 1 {
            if rest.ends_with(b")") {
                return true;
            }
            let has_comma = rest.ends_with(b",") || at == first;
            at = (at + 1..).find(|&next| !self.text.line(next).starts_with(b"#")).unwrap_or(at);
            next = code(at);
            rest = next.skip_white();
            if !has_comma && !matches!(rest.at(0), b',' | b')') {
                break;
            }
        }
        false
    }

    /// If a line is in a list of base classes or of a constructor's initialisers, where the next one goes.
    pub(super) fn base_class_indent(&self, line: Line) -> Option<isize> {
        let belongs = |&above: &Line| {
            let text = self.text.line(above).skip_white();
            !text.is_empty()
                && !text.starts_with(b"#")
                && !matches!(self.code(above).last(), Some(b';' | b'{' | b'}'))
        };
        let first =
            (self.first..line).rev().take_while(belongs).take(super::CONTEXT_LINES).last().unwrap_or(line);
        if !self.style.has(b'i') || !(first..=line).any(|line| self.code(line).contains(&b':')) {
            return None;
        }
        // Whether a colon would start such a list, whether one has, and where its first item is.
        let (mut is_class, mut follows_paren, mut is_list, mut item) = (false, false, false, None::<usize>);
        for number in first..=line {
            let code = &self.facts(number).code;
            let mut col = if kinds::is_case(code) { kinds::colon(code).map_or(0, |at| at + 1) } else { 0 };
            while col < code.len() {
                let word = code[col..].split_while(is_name_byte).0;
                match &code[col..] {
                    [b' ' | b'\t', ..] => {}
                    [b':', b':', ..] => (follows_paren, col) = (false, col + 1),
                    [b':', ..] if is_class || follows_paren => {
                        (is_class, follows_paren, is_list, item) = (false, false, true, None)
                    }
                    [b'{' | b'}' | b';', ..] => (is_class, follows_paren, is_list) = (false, false, false),
                    [b')', ..] => (is_class, follows_paren) = (false, true),
                    [b'?', ..] => return None,
                    [b','] if number == line => item = None,
                    _ if matches!(word, b"class" | b"struct") => (is_class, follows_paren) = (true, false),
                    [b':', ..] => {}
                    _ if word.is_empty() => (is_class, follows_paren) = (false, false),
                    _ => (follows_paren, item) = (false, item.or(is_list.then_some(col))),
                }
                col += word.len().max(1);
            }
        }
        let own = if self.code(line).ends_with(b",") { 0 } else { self.style.of(b'i') };
        let cells =
            item.map_or(self.indent_of(self.paren_start(line)) + own, |col| self.cell(Pos::new(line, col)));
        is_list.then_some(cells.max(self.style.of(b'i')))
    }
}
