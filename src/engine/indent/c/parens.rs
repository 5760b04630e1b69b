//! The indent of a line within parentheses.

use super::Source;
use super::reading::{BRACE, PAREN};
use crate::base::bytes::{Scan, is_name_byte};
use crate::base::pos::Pos;

impl Source<'_> {
    pub(super) fn in_parentheses(&self, open: Pos) -> isize {
        let (style, closes) = (self.style, self.start() == b')');
        let is_sibling = |&line: &usize| {
            let facts = self.facts(line);
            facts.open[PAREN] == Some(open)
                && facts.directive.is_none()
                && facts.comment.is_none()
                && !self.text.line(line).skip_white().starts_with(b"//")
        };
        let sibling = (open.line + 1..self.line).rfind(is_sibling).map(|line| self.indent_of(line));
        let (base, code) = self.statement(open.line);
        match sibling {
            _ if closes && style.has(b'M') => return self.indent_of(self.line - 1),
            _ if closes && style.has(b'm') => return base,
            Some(cells) if !closes => return cells,
            _ => {}
        }
        let is_condition = style.has(b'k') && self.is_condition(open);
        // In `(a) && (b`, the parentheses that the line starts with count for nothing.
        let starts_open = code.starts_with(b"(")
            && self
                .enclosing(open)
                .any(|outer| outer == open.with_col(self.facts(open.line).code.white_len()));
        let under_paren =
            sibling.into_iter().chain((open.col > 0).then(|| self.cell(open))).min().filter(|_| closes);
        if !style.has(b'(') && !is_condition || starts_open && !style.has(b'U') {
            return if closes { under_paren.unwrap_or(base) } else { self.under_first_item(open, base) };
        }
        let first = self.enclosing(open).take_while(|outer| outer.line == open.line).last().unwrap_or(open);
        let before = self.text.line(open.line).upto(open.col);
        let depth: isize =
            before.iter().map(|&byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum();
        let is_nested = before.iter().find(|byte| b"()".contains(byte)) != Some(&b')')
            && self.enclosing(first).nth(1).is_some();
        let outermost = if is_nested {
            b'u'
        } else if is_condition {
            b'k'
        } else {
            b'('
        };
        (base + depth * style.of(b'u') + style.of(outermost)).min(under_paren.unwrap_or(isize::MAX))
    }

    /// A parenthesis, and those around it.
    fn enclosing(&self, open: Pos) -> impl Iterator<Item = Pos> {
        let around = |inner: &Pos| {
            self.near(self.facts(inner.line).parens.iter().find(|paren| paren.0 == inner.col)?.1, self.line)
        };
        std::iter::successors(Some(open), around)
            .take_while(move |&outer| outer == open || Some(outer) > self.own.open[BRACE])
    }

    /// Whether the outermost parenthesis of the line follows `if`, `for` or `while`.
    fn is_condition(&self, open: Pos) -> bool {
        let outer = self.enclosing(open).take_while(|outer| outer.line == open.line).last().unwrap_or(open);
        let before = self.facts(outer.line).code.upto(outer.col).trim_white_end();
        matches!(before.rsplit(|&byte| !is_name_byte(byte)).next(), Some(b"if" | b"for" | b"while"))
    }

    fn under_first_item(&self, open: Pos, base: isize) -> isize {
        let after = self.text.line(open.line).after(open.col + 1);
        if self.style.has(b'W') && self.facts(open.line).code.len() == open.col + 1 {
            return base
                + self.style.of(b'W')
                    * self.enclosing(open).take_while(|outer| outer.line == open.line).count() as isize;
        }
        let skipped =
            if self.style.has(b'w') || after.skip_white().is_empty() { 0 } else { after.white_len() };
        self.cell(open.with_col(open.col + 1 + skipped))
    }
}
