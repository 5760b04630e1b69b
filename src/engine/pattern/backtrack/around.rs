//! The items that take no text: look-around, word edges and positions.

use std::cmp::Ordering;

use super::{Goal, Matcher, Point, Retry, step_back};
use crate::base::chars;
use crate::base::pos::Pos;
use crate::engine::pattern::Subject;
use crate::engine::pattern::program::Step;
use crate::engine::pattern::tree::{Assertion, Axis, Look};

impl Matcher<'_> {
    pub(super) fn look(&mut self, step: usize, col: usize) -> Option<usize> {
        let Step::Look { kind, .. } = self.program.steps[step] else { return None };
        let (here, base) = (self.point(col), self.scratch.retries.len());
        let bounds = [self.scratch.registers[0], self.scratch.registers[1]];
        self.runs += 1;
        let end = match kind {
            Look::Behind(limit) | Look::NotBehind(limit) => self.look_behind(step, here, limit),
            _ => self.run(step + 1, here, Goal::Anywhere, self.runs),
        };
        // The body is never entered again, but what it captured is undone with this path.
        let mut index = 0;
        self.scratch.retries.retain(|retry| {
            index += 1;
            index <= base || matches!(retry, Retry::Restore(..))
        });
        // A `\ze` in what is looked ahead at counts, but no `\zs`.
        let kept = match kind {
            Look::Atomic => 0,
            Look::Ahead => 1,
            _ => 2,
        };
        self.scratch.registers[..kept].copy_from_slice(&bounds[..kept]);
        let resume = match kind {
            Look::Atomic => end?,
            Look::Ahead | Look::Behind(_) => end.and(Some(here))?,
            Look::NotAhead | Look::NotBehind(_) => end.xor(Some(here)).filter(|_| !self.stopped)?,
        };
        self.go_to(resume.line);
        Some(resume.col as usize)
    }

    /// Tries ever earlier starts, as far back as the line before.
    pub(super) fn look_behind(&mut self, step: usize, here: Point, limit: usize) -> Option<Point> {
        let Step::Look { longest, crosses_lines, starts, .. } = &self.program.steps[step] else {
            return None;
        };
        let (mut line, mut from, run) = (self.line, here, self.runs);
        let mut reach = here.col as usize;
        for _ in 0..=*longest {
            if starts.has(line.get(from.col as usize).copied().unwrap_or(b'\n'))
                && let Some(end) = self.run(step + 1, from, Goal::At(here), run)
            {
                return Some(end);
            }
            if self.stopped || limit > 0 && reach - from.col as usize >= limit {
                break;
            } else if from.col > 0 {
                from.col = step_back(line, from.col as usize) as u32;
            } else if *crosses_lines && from.line == here.line && from.line > 1 {
                line = self.subject.line(from.line as usize - 1);
                reach = line.len();
                from = Point { line: from.line - 1, col: reach as u32 };
            } else {
                break;
            }
        }
        None
    }

    /// The word classes before and at a column, where below 2 is not a word.
    pub(super) fn classes_around(&self, col: usize) -> (u32, u32) {
        let class = |col: usize| match self.line.get(col..) {
            Some([]) | None => 0,
            Some(rest) => self.context.word_class(chars::decode(rest).0),
        };
        (if col == 0 { 0 } else { class(step_back(self.line, col)) }, class(col))
    }

    pub(super) fn holds(&self, assertion: Assertion, col: usize) -> bool {
        let here = self.point(col).pos();
        let in_text = matches!(self.subject, Subject::Text(_));
        let compare = |pos: Pos| (here.line, here.col).cmp(&(pos.line, pos.col));
        match assertion {
            Assertion::LineStart => col == 0,
            Assertion::LineEnd => col == self.line.len(),
            Assertion::NoLineBreak => in_text || self.line.get(col) != Some(&b'\n'),
            Assertion::WordStart => {
                matches!(self.classes_around(col), (before, at) if at >= 2 && before != at)
            }
            Assertion::WordEnd => {
                matches!(self.classes_around(col), (before, at) if before >= 2 && before != at)
            }
            Assertion::TextStart => col == 0 && here.line <= 1,
            Assertion::TextEnd => col == self.line.len() && here.line == self.subject.last_line(),
            Assertion::Cursor => in_text && self.context.cursor().map(compare) == Some(Ordering::Equal),
            Assertion::Visual => in_text && self.context.in_visual_area(here),
            Assertion::Mark(name, order) => {
                let clamp = |mark: Pos| Pos::new(mark.line, mark.col.min(self.subject.line(mark.line).len()));
                in_text && self.context.mark(name).map(clamp).map(compare) == Some(order)
            }
            Assertion::Place(axis, order, number) => {
                let measure = |pos: Pos, line: &[u8]| match axis {
                    Axis::Line => pos.line,
                    Axis::Column => pos.col + 1,
                    Axis::VirtualColumn => self.context.virtual_column(line, pos.col.min(line.len())) + 1,
                };
                let at_cursor = || self.context.cursor().map(|pos| measure(pos, self.subject.line(pos.line)));
                (in_text || axis != Axis::Line)
                    && number
                        .or_else(at_cursor)
                        .is_some_and(|wanted| measure(here, self.line).cmp(&wanted) == order)
            }
        }
    }
}
