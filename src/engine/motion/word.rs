//! Words: `w`, `b`, `e`, `ge`, `iw`, `aw` and their WORD forms.

use super::{Extent, Object, Selection, Step, Walker};
use crate::base::chars::{self, Class};
use crate::base::pos::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// A run of keyword characters, or of other characters that are not blank.
    Word,
    /// A run of characters that are not blank.
    Big,
}

impl Walker<'_> {
    pub fn class(&self, kind: WordKind) -> Class {
        let class = chars::class(chars::char_at(self.line(), self.pos.col), self.rules.keyword);
        if kind == WordKind::Big { class.min(Class::PUNCTUATION) } else { class }
    }

    fn on_blank(&self) -> bool {
        self.class(WordKind::Big) == Class::BLANK
    }

    /// Steps while `goes_on` holds. Says no if a step is one of `stops`.
    fn run(&mut self, step: fn(&mut Self) -> Step, stops: &[Step], goes_on: impl Fn(&Self) -> bool) -> bool {
        while goes_on(self) {
            if stops.contains(&step(self)) {
                return false;
            }
        }
        true
    }

    fn leave_class(
        &mut self,
        step: fn(&mut Self) -> Step,
        stops: &[Step],
        class: Class,
        kind: WordKind,
    ) -> bool {
        class == Class::BLANK || self.run(step, stops, |walker| walker.class(kind) == class)
    }

    /// An empty line counts as a word.
    fn leave_blanks(&mut self, step: fn(&mut Self) -> Step, stops: &[Step]) -> bool {
        self.run(step, stops, |walker| walker.on_blank() && !walker.on_empty_line())
    }

    /// `w`. For an operator the last word ends with its line, which `stay_in_line` asks for.
    pub fn word_forward(&mut self, count: usize, kind: WordKind, stay_in_line: bool) -> bool {
        for left in (0..count).rev() {
            let all = [Step::Blocked, Step::OntoLineEnd, Step::OtherLine];
            let stops = if stay_in_line && left == 0 { &all[..] } else { &all[..1] };
            let (class, on_last_line) = (self.class(kind), self.on_last_line());
            let step = self.forward();
            if step != Step::InLine && on_last_line {
                return false;
            }
            if stops.contains(&step)
                || !self.leave_class(Self::forward, stops, class, kind)
                || !self.leave_blanks(Self::forward, stops)
            {
                break;
            }
        }
        true
    }

    /// `b`. With `may_stay`, the start of a word is already far enough.
    pub fn word_back(&mut self, count: usize, kind: WordKind, may_stay: bool) -> bool {
        for done in 0..count {
            let class = self.class(kind);
            if self.back() == Step::Blocked {
                return false;
            }
            if !(may_stay && done == 0) || class == self.class(kind) || class == Class::BLANK {
                if !self.leave_blanks(Self::back, &[Step::Blocked]) {
                    break;
                } else if self.on_empty_line() {
                    continue;
                } else if !self.leave_class(Self::back, &[Step::Blocked], self.class(kind), kind) {
                    break;
                }
            }
            self.forward();
        }
        true
    }

    /// `e`. With `may_stay`, the end of a word is already far enough.
    pub fn word_end(&mut self, count: usize, kind: WordKind, may_stay: bool) -> bool {
        (0..count).all(|done| self.one_word_end(kind, may_stay && done == 0, false))
    }

    fn one_word_end(&mut self, kind: WordKind, may_stay: bool, stop_at_empty_line: bool) -> bool {
        let class = self.class(kind);
        if self.forward() == Step::Blocked {
            return false;
        }
        if !may_stay || class == Class::BLANK || class == self.class(kind) {
            let goes_on =
                |walker: &Self| walker.on_blank() && !(stop_at_empty_line && walker.on_empty_line());
            if !self.run(Self::forward, &[Step::Blocked], goes_on) {
                return false;
            } else if self.on_empty_line() {
                return true;
            }
            self.leave_class(Self::forward, &[Step::Blocked], self.class(kind), kind);
        }
        self.back();
        true
    }

    /// `ge`
    pub fn word_end_back(&mut self, count: usize, kind: WordKind, stay_in_line: bool) -> bool {
        let stops = &[Step::Blocked, Step::OtherLine][..1 + usize::from(stay_in_line)];
        for _ in 0..count {
            let (class, step) = (self.class(kind), self.back());
            if step == Step::Blocked {
                return false;
            }
            if stops.contains(&step)
                || !self.leave_class(Self::back, stops, class, kind)
                || !self.leave_blanks(Self::back, stops)
            {
                break;
            }
        }
        true
    }

    /// Goes to the start of the word or the white space that is here, within the line.
    fn start_of_run(&mut self, kind: WordKind) {
        let class = self.class(kind);
        while self.pos.col > 0 && self.at(self.after(Self::back)).class(kind) == class {
            self.back();
        }
    }

    /// Says no at the start of a line, where it stays.
    fn back_in_line(&mut self) -> bool {
        self.pos.col > 0 && self.back() == Step::InLine
    }

    /// `iw` and `aw`
    pub fn word_object(
        &mut self,
        mut count: usize,
        kind: WordKind,
        extent: Extent,
        selection: Selection,
    ) -> Option<Object> {
        let around = extent == Extent::Around;
        if selection.exclusive && selection.anchor.is_some_and(|anchor| anchor < self.pos) {
            self.back();
        }
        let (mut start, mut wants_white, mut inclusive) = (selection.anchor.unwrap_or(self.pos), false, true);
        if start == self.pos {
            self.start_of_run(kind);
            start = self.pos;
            if self.on_blank() == around {
                self.one_word_end(kind, true, true).then_some(())?;
            } else {
                self.word_forward(1, kind, true);
                self.prev_char();
                wants_white = around;
            }
            count -= 1;
        }
        for left in (0..count).rev() {
            if selection.anchor.is_some() && self.pos < start {
                self.extend_word_back(kind, around)?;
                continue;
            }
            (self.next_char() != Step::Blocked).then_some(())?;
            inclusive = if self.on_blank() == around {
                self.one_word_end(kind, true, true).then_some(true)?
            } else {
                (self.word_forward(1, kind, true) || left == 0).then(|| self.back_in_line())?
            };
        }
        // With no white space after the word, that before it is taken, unless it is the indent.
        if wants_white && (!self.on_blank() || self.pos.col == 0 && !inclusive) {
            let mut before = self.at(start);
            if before.back_in_line() {
                before.start_of_run(kind);
                if before.on_blank() && before.pos.col > 0 {
                    start = before.pos;
                }
            }
        }
        if selection.exclusive && selection.anchor.is_some() && inclusive && start <= self.pos {
            self.forward();
        }
        let shape = if selection.shape == Shape::Block { Shape::Block } else { Shape::Chars };
        Some(Object { start, end: self.pos, shape, inclusive })
    }

    fn extend_word_back(&mut self, kind: WordKind, around: bool) -> Option<()> {
        (self.prev_char() != Step::Blocked).then_some(())?;
        if around == self.on_blank() {
            return self.word_back(1, kind, true).then_some(());
        }
        self.word_end_back(1, kind, true).then(|| {
            self.next_char();
        })
    }
}
