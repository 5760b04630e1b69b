//! Sentences: `(`, `)`, `is` and `as`.

use super::{Extent, Object, Selection, Step, Walker};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::Pos;

const STOPS: &[u8] = b".!?";
const CLOSERS: &[u8] = b")]\"'";

impl Walker<'_> {
    /// `(` and `)`. A failure does not move.
    pub fn sentence(&mut self, direction: Direction, count: usize) -> bool {
        let (mut walker, mut left) = (*self, count);
        while left > 0 {
            let from = walker.pos;
            let Some(ran_out) = walker.one_sentence(direction) else { return false };
            // Where that did not move at all, it is tried again from the next character.
            let stayed = walker.pos == from;
            let is_stuck = stayed && walker.char_step(direction) == Step::Blocked;
            if (ran_out || is_stuck) && left > 1 {
                return false;
            }
            left -= usize::from(!stayed || is_stuck);
        }
        *self = walker;
        true
    }

    /// Says whether the text ended before a sentence did.
    fn one_sentence(&mut self, direction: Direction) -> Option<bool> {
        let mut arrived = false;
        if self.byte() == 0 {
            while self.char_step(direction) != Step::Blocked && self.byte() == 0 {}
            arrived = direction.is_forward();
        } else if direction.is_forward() && self.at_paragraph_start() {
            self.pos.line += (!self.on_last_line()).then_some(1)?;
            arrived = true;
        } else if direction == Backward {
            self.prev_char();
        }
        if !arrived {
            self.back_over_ending(direction);
            if !self.seek_ending(direction) {
                return Some(true);
            }
        }
        while self.on_white() && self.next_char() != Step::Blocked {}
        Some(false)
    }

    fn at_paragraph_start(&self) -> bool {
        self.pos.col == 0 && self.starts_paragraph(self.pos.line)
    }

    /// Goes back over the white space and punctuation that end a sentence.
    fn back_over_ending(&mut self, direction: Direction) {
        let is_ending = |byte: u8| STOPS.contains(&byte) || CLOSERS.contains(&byte);
        let mut passed_stop = false;
        while self.on_white() || is_ending(self.byte()) {
            let mut before = *self;
            if before.prev_char() == Step::Blocked
                || before.on_empty_line() && direction.is_forward()
                || passed_stop
                || CLOSERS.contains(&self.byte()) && !is_ending(before.byte())
            {
                break;
            }
            passed_stop = STOPS.contains(&self.byte());
            *self = before;
        }
    }

    /// Goes to just after the nearest end of a sentence. Says no if the text ends first.
    fn seek_ending(&mut self, direction: Direction) -> bool {
        let (first_line, needs_two_spaces) = (self.pos.line, self.rules.cpoptions.contains('J'));
        loop {
            if self.byte() == 0 || self.at_paragraph_start() {
                self.pos.line += usize::from(direction == Backward && self.pos.line != first_line);
                return true;
            }
            if STOPS.contains(&self.byte()) {
                let mut after = *self;
                while after.forward() == Step::InLine && CLOSERS.contains(&after.byte()) {}
                let is_spaced = if needs_two_spaces {
                    after.line()[after.pos.col..].starts_with(b"  ")
                } else {
                    after.on_white()
                };
                if is_spaced || after.byte() == 0 {
                    if after.byte() == 0 {
                        after.forward();
                    }
                    *self = after;
                    return true;
                }
            }
            if self.char_step(direction) == Step::Blocked {
                return false;
            }
        }
    }

    /// Goes to the start of the white space that is just before.
    fn back_to_first_white(&mut self) {
        while self.prev_char() != Step::Blocked {
            if !self.on_white() {
                self.next_char();
                break;
            }
        }
    }

    fn jump(&mut self, direction: Direction, jumps: &mut Vec<Pos>) {
        let from = self.pos;
        jumps.extend(self.sentence(direction, 1).then_some(from));
    }

    /// Goes over `count` parts, which are in turn a sentence and the white space after it.
    fn over_sentence_parts(&mut self, count: usize, mut at_sentence: bool, jumps: &mut Vec<Pos>) {
        for left in (0..count).rev() {
            let from = self.pos;
            self.jump(Forward, jumps);
            if at_sentence {
                self.back_to_first_white();
            }
            if left == 0 || at_sentence {
                self.prev_char();
            }
            at_sentence = !at_sentence;
            if self.pos == from && self.on_last_line() && left > 2 {
                break;
            }
        }
    }

    /// Whether there is only white space from here up to `limit`.
    fn is_white_until(mut self, limit: Pos) -> bool {
        while self.pos < limit && self.on_white() && self.next_char() != Step::Blocked {}
        self.pos >= limit
    }

    /// `is` and `as`. Each step by a sentence counts as a jump, and leaves its start in `jumps`.
    pub fn sentence_object(
        &mut self,
        count: usize,
        extent: Extent,
        selection: Selection,
        jumps: &mut Vec<Pos>,
    ) -> Option<Object> {
        let (mut start, around) = (*self, extent == Extent::Around);
        self.jump(Forward, jumps);
        if let Some(anchor) = selection.anchor.filter(|&anchor| anchor != start.pos) {
            return self.extend_by_sentences(start.pos, anchor, count, around, selection, jumps);
        }
        let mut past_white = start;
        while past_white.on_white() && past_white.next_char() != Step::Blocked {}
        let starts_in_white = past_white.pos == self.pos;
        if starts_in_white {
            start.back_to_first_white();
        } else {
            self.jump(Backward, jumps);
            start = *self;
        }
        match if around { count * 2 } else { count - usize::from(starts_in_white) } {
            0 => drop(self.prev_char()),
            parts => self.over_sentence_parts(parts, true, jumps),
        }
        if around && starts_in_white {
            self.back_to_first_white();
            if self.on_white() {
                self.prev_char();
            }
        } else if around && !self.on_white() {
            start.back_to_first_white();
        }
        let Some(anchor) = selection.anchor else {
            let at_text_end = self.next_char() == Step::Blocked;
            return Some(Object::chars(start.pos, self.pos, at_text_end));
        };
        if start.pos == self.pos {
            return self.extend_by_sentences(start.pos, anchor, count, around, selection, jumps);
        }
        Some(Object::chars(
            start.pos,
            self.pos.with_col(self.pos.col + usize::from(selection.exclusive)),
            true,
        ))
    }

    /// The cursor was at `from`, and the walker is at the start of the sentence after that.
    fn extend_by_sentences(
        &mut self,
        from: Pos,
        anchor: Pos,
        count: usize,
        around: bool,
        selection: Selection,
        jumps: &mut Vec<Pos>,
    ) -> Option<Object> {
        let parts = if around { count * 2 } else { count };
        if from < anchor {
            let mut at_sentence = true;
            if !self.at(self.at(from).after(Self::prev_char)).is_white_until(self.pos) {
                self.jump(Backward, jumps);
                at_sentence = self.pos == from;
                if !at_sentence {
                    self.jump(Forward, jumps);
                }
            }
            for _ in 0..parts.min(self.text.size(self.text.all())) {
                if at_sentence {
                    self.back_to_first_white();
                }
                if !at_sentence || !around && !self.on_white() {
                    self.jump(Backward, jumps);
                }
                at_sentence = !at_sentence;
            }
        } else {
            let next = self.at(self.at(from).after(Self::next_char));
            let at_sentence = next.pos == self.pos || !next.is_white_until(self.pos);
            if next.pos != self.pos && at_sentence {
                self.jump(Backward, jumps);
            } else if next.pos != self.pos {
                self.pos = from;
            }
            self.over_sentence_parts(parts, at_sentence, jumps);
            self.pos.col += usize::from(selection.exclusive);
        }
        Some(Object { start: anchor, end: self.pos, shape: selection.shape, inclusive: true })
    }
}
