//! Motions and text objects, as steps of a [`Walker`] through a text.

mod bracket;
mod object;
mod paragraph;
mod quote;
mod sentence;
mod tag;
mod word;

pub use bracket::match_at;
pub use object::{Extent, Object, Selection};
pub use paragraph::Boundary;
pub use word::WordKind;

use super::text::Text;
use crate::base::bytes::{Scan, is_white};
use crate::base::chars::{self, CharSet};
use crate::base::pos::{Direction, Pos};

/// The options that motions go by.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub keyword: &'a CharSet,
    pub paragraphs: &'a str,
    pub sections: &'a str,
    pub cpoptions: &'a str,
    pub quote_escape: &'a str,
}

/// A place in a text that moves. A motion that fails leaves it where it gave up.
///
/// The end of a line is a place of its own, which reads as the character 0.
#[derive(Clone, Copy)]
pub struct Walker<'a> {
    pub text: &'a Text,
    pub pos: Pos,
    pub rules: &'a Rules<'a>,
}

/// Where one step led.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    InLine,
    OntoLineEnd,
    OtherLine,
    /// The text ends here, and nothing moved.
    Blocked,
}

impl<'a> Walker<'a> {
    pub fn at(&self, pos: Pos) -> Walker<'a> {
        Walker { pos, ..*self }
    }

    pub fn line(&self) -> &'a [u8] {
        self.text.line(self.pos.line)
    }

    pub fn byte(&self) -> u8 {
        self.line().at(self.pos.col)
    }

    fn on_white(&self) -> bool {
        is_white(self.byte())
    }

    fn on_empty_line(&self) -> bool {
        self.line().is_empty()
    }

    /// Whether this is white space before the first other character of the line.
    fn in_indent(&self) -> bool {
        self.pos.col < self.line().white_len()
    }

    fn on_last_line(&self) -> bool {
        self.pos.line >= self.text.line_count()
    }

    pub fn forward(&mut self) -> Step {
        let line = self.line();
        if self.pos.col < line.len() {
            self.pos = self.pos.with_col(chars::next_cluster(line, self.pos.col));
            if self.pos.col < line.len() { Step::InLine } else { Step::OntoLineEnd }
        } else if self.on_last_line() {
            Step::Blocked
        } else {
            self.pos = Pos::new(self.pos.line + 1, 0);
            Step::OtherLine
        }
    }

    pub fn back(&mut self) -> Step {
        if self.pos.col > 0 {
            self.pos = self.pos.with_col(chars::prev_cluster(self.line(), self.pos.col));
            Step::InLine
        } else if self.pos.line > 1 {
            self.pos = self.text.end_of(self.pos.line - 1);
            Step::OtherLine
        } else {
            Step::Blocked
        }
    }

    /// A step that does not stop at the end of a line, unless the line is empty.
    pub fn next_char(&mut self) -> Step {
        match self.forward() {
            Step::OntoLineEnd => self.forward(),
            step => step,
        }
    }

    /// The same backwards.
    pub fn prev_char(&mut self) -> Step {
        match self.back() {
            Step::OtherLine if self.pos.col > 0 => self.back(),
            step => step,
        }
    }

    fn char_step(&mut self, direction: Direction) -> Step {
        if direction.is_forward() { self.next_char() } else { self.prev_char() }
    }

    /// The place one step away, without going there.
    fn after(mut self, step: fn(&mut Self) -> Step) -> Pos {
        step(&mut self);
        self.pos
    }

    /// Goes to the `count`th `target` in this line. `skip_adjacent` is for repeating a `t`.
    pub fn find_in_line(
        &mut self,
        target: &[u8],
        direction: Direction,
        count: usize,
        skip_adjacent: bool,
    ) -> bool {
        let (line, from) = (self.line(), self.pos.col);
        let step = |&col: &usize| match direction {
            Direction::Forward => Some(chars::next_cluster(line, col)).filter(|&next| next < line.len()),
            Direction::Backward => (col > 0).then(|| chars::prev_cluster(line, col)),
        };
        let cols = std::iter::successors(Some(from), step).skip(1 + usize::from(skip_adjacent));
        let found = cols.filter(|&col| line[col..].starts_with(target)).nth(count - 1);
        found.map(|col| self.pos = self.pos.with_col(col)).is_some()
    }
}
