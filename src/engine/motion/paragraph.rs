//! Paragraphs and sections: `{`, `}`, `[[`, `]]`, `ip` and `ap`.

use super::{Extent, Object, Selection, Walker};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::pos::{Direction, Line, Pos, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Paragraph,
    /// A section, or a line that starts with one of these braces.
    Section(&'static [u8]),
}

/// Whether `name` starts with one of the two-letter nroff macros in `list`.
fn is_macro(list: &str, name: &[u8]) -> bool {
    let letter = |text: &[u8], index| Some(text.at(index)).filter(|&byte| byte != 0).unwrap_or(b' ');
    list.as_bytes().chunks(2).any(|pair| (0..2).all(|index| letter(pair, index) == letter(name, index)))
}

impl Walker<'_> {
    pub(super) fn is_boundary(&self, line: Line, boundary: Boundary) -> bool {
        match (self.text.line(line), boundary) {
            ([], _) => boundary == Boundary::Paragraph,
            ([b'\x0c', ..], _) => true,
            ([b'.', name @ ..], _) => {
                is_macro(self.rules.sections, name)
                    || boundary == Boundary::Paragraph && is_macro(self.rules.paragraphs, name)
            }
            ([first, ..], Boundary::Section(braces)) => braces.contains(first),
            ([first, ..], Boundary::Paragraph) => *first == b'{' && self.rules.cpoptions.contains('{'),
        }
    }

    pub fn starts_paragraph(&self, line: Line) -> bool {
        self.is_boundary(line, Boundary::Paragraph)
    }

    /// Goes to the `count`th boundary, and says whether the motion includes its last character.
    pub fn paragraph(&mut self, direction: Direction, count: usize, boundary: Boundary) -> Option<bool> {
        let mut line = self.pos.line;
        for left in (0..count).rev() {
            let mut passed_text = false;
            loop {
                passed_text |= !self.text.line(line).is_empty();
                if !self.text.all().contains(direction.step(line, 1)) {
                    break (left == 0).then_some(())?;
                }
                line = direction.step(line, 1);
                if (passed_text || !self.text.line(line).is_empty()) && self.is_boundary(line, boundary) {
                    break;
                }
            }
        }
        if boundary == Boundary::Section(b"{}") && self.text.line(line).starts_with(b"}") {
            line += 1;
        }
        let text = self.text.line(line);
        let ends_text =
            line == self.text.line_count() && boundary != Boundary::Section(b"}") && direction.is_forward();
        self.pos = Pos::new(line, if ends_text { chars::prev_cluster(text, text.len()) } else { 0 });
        Some(ends_text && !text.is_empty())
    }

    fn is_white_line(&self, line: Line) -> bool {
        self.text.line(line).skip_white().is_empty()
    }

    /// The far end of the paragraph, or of the run of white lines, that `line` is in.
    fn end_of_run(&self, mut line: Line, direction: Direction) -> Line {
        let white = self.is_white_line(line);
        loop {
            let next = direction.step(line, 1);
            if !self.text.all().contains(next)
                || self.is_white_line(next) != white
                || !white && self.is_boundary(line.max(next), Boundary::Paragraph)
            {
                return line;
            }
            line = next;
        }
    }

    /// `ip` and `ap`
    pub fn paragraph_object(&mut self, count: usize, extent: Extent, selection: Selection) -> Option<Object> {
        let (around, last_line) = (extent == Extent::Around, self.text.line_count());
        if let Some(anchor) = selection.anchor.filter(|anchor| anchor.line != self.pos.line) {
            return self.extend_by_paragraphs(anchor, count, around, selection);
        }
        let starts_white = self.is_white_line(self.pos.line);
        let mut first = self.end_of_run(self.pos.line, Direction::Backward);
        let mut last = if starts_white { self.end_of_run(first, Direction::Forward) } else { first - 1 };
        for left in (0..count - usize::from(starts_white && !around)).rev() {
            (last < last_line).then_some(())?;
            last = self.end_of_run(last + 1, Direction::Forward);
            let takes_white = around && !(left == 0 && starts_white);
            if takes_white && last < last_line && self.is_white_line(last + 1) {
                last = self.end_of_run(last + 1, Direction::Forward);
            }
        }
        if around && !starts_white && !self.is_white_line(last) && first > 1 && self.is_white_line(first - 1)
        {
            first = self.end_of_run(first - 1, Direction::Backward);
        }
        let start = match selection.anchor {
            Some(anchor) if selection.shape == Shape::Lines && first == self.pos.line => {
                return self.extend_by_paragraphs(anchor, count, around, selection);
            }
            Some(anchor) if anchor.line == first => anchor,
            _ => Pos::new(first, 0),
        };
        Some(Object { start, end: Pos::new(last, 0), shape: Shape::Lines, inclusive: false })
    }

    fn extend_by_paragraphs(
        &mut self,
        anchor: Pos,
        count: usize,
        around: bool,
        selection: Selection,
    ) -> Option<Object> {
        let (direction, all) = (Direction::forward_if(self.pos.line >= anchor.line), self.text.all());
        self.pos.col = 0;
        for _ in 0..count {
            let next = Some(direction.step(self.pos.line, 1)).filter(|&next| all.contains(next))?;
            self.pos.line = self.end_of_run(next, direction);
            let beyond = direction.step(self.pos.line, 1);
            if around && all.contains(beyond) && self.is_white_line(beyond) != self.is_white_line(next) {
                self.pos.line = self.end_of_run(beyond, direction);
            }
        }
        Some(Object { start: anchor, end: self.pos, shape: selection.shape, inclusive: true })
    }
}
