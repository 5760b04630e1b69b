//! The backtracking matcher, which runs all of Vim's syntax.
//!
//! Once a search has taken many steps it notes where it has been, which bounds the work by the size
//! of the pattern times the size of the text.

mod around;

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::program::{ByteSet, Program, Single, Step};
use super::tree::UNBOUNDED;
use super::{Context, Subject};
use crate::base::error::Result;
use crate::base::pos::Pos;
use crate::base::{chars, interrupt};

/// A place in the subject.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Point {
    pub line: u32,
    pub col: u32,
}

impl Point {
    pub const UNSET: Point = Point { line: u32::MAX, col: 0 };

    pub fn new(line: usize, col: usize) -> Point {
        Point { line: line as u32, col: col as u32 }
    }

    pub fn pos(self) -> Pos {
        Pos::new(self.line as usize, self.col as usize)
    }
}

/// What to try when the current path fails.
enum Retry {
    Resume(usize, Point),
    Restore(usize, Point),
    /// The greedy loop at this step gives back a character, down to the column `floor`.
    Shorten {
        step: usize,
        at: Point,
        floor: u32,
    },
    /// The lazy loop at this step takes another character, of `left` more at most.
    Lengthen {
        step: usize,
        at: Point,
        left: usize,
    },
}

/// Memory that is kept from one search to the next.
#[derive(Default)]
pub struct Scratch {
    pub registers: Vec<Point>,
    retries: Vec<Retry>,
    /// For a run, step, line and block of 64 columns, where the matcher has been.
    visited: FxHashMap<(u32, u32, u32, u32), u64>,
}

const STEPS_BEFORE_MEMO: usize = 20_000;
const STEPS_BETWEEN_CHECKS: usize = 50_000;

pub struct Matcher<'a> {
    program: &'a Program,
    subject: Subject<'a>,
    context: &'a dyn Context,
    scratch: &'a mut Scratch,
    line: &'a [u8],
    line_number: u32,
    /// How much work was done, and at what amount to look at the clock next.
    pub work: usize,
    next_check: usize,
    memoising: bool,
    /// Tells the runs of look-around bodies apart, as each needs its own notes.
    runs: u32,
    stopped: bool,
}

/// Where a run must end.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Match,
    Anywhere,
    At(Point),
}

impl<'a> Matcher<'a> {
    pub fn new(
        program: &'a Program,
        subject: Subject<'a>,
        context: &'a dyn Context,
        scratch: &'a mut Scratch,
    ) -> Self {
        scratch.registers.clear();
        scratch.registers.resize(program.registers, Point::UNSET);
        scratch.retries.clear();
        if !scratch.visited.is_empty() {
            scratch.visited = FxHashMap::default();
        }
        Matcher {
            program,
            subject,
            context,
            scratch,
            line: &[],
            line_number: u32::MAX,
            work: 0,
            next_check: STEPS_BEFORE_MEMO,
            memoising: false,
            runs: 0,
            stopped: false,
        }
    }

    /// Tries the columns `from..=last` of a line. A match is left in the registers.
    pub fn search(
        &mut self,
        from: Point,
        line: &'a [u8],
        last: usize,
        starts: &ByteSet,
    ) -> Result<Option<Point>> {
        (self.line_number, self.line) = (from.line, line);
        let mut col = from.col as usize;
        while col <= last.min(line.len()) {
            let may_start = starts.has(line.get(col).copied().unwrap_or(b'\n'));
            if may_start {
                let start = Point { line: from.line, col: col as u32 };
                if let Some(end) = self.run(0, start, Goal::Match, 0) {
                    let registers = &mut self.scratch.registers;
                    registers[0] = if registers[0] == Point::UNSET { start } else { registers[0] };
                    registers[1] =
                        if registers[1] == Point::UNSET { end } else { registers[1] }.max(registers[0]);
                    return Ok(Some(start));
                }
                if self.stopped {
                    return interrupt::check().map(|()| None);
                }
            }
            col += step_len(line, col);
        }
        Ok(None)
    }

    #[inline]
    fn go_to(&mut self, line: u32) {
        if line != self.line_number {
            (self.line_number, self.line) = (line, self.subject.line(line as usize));
        }
    }

    fn point(&self, col: usize) -> Point {
        Point { line: self.line_number, col: col as u32 }
    }

    fn check_in(&mut self) {
        self.next_check = self.work + STEPS_BETWEEN_CHECKS;
        self.memoising = self.program.can_memoise;
        self.stopped |=
            interrupt::check().is_err() || self.context.deadline().is_some_and(|end| Instant::now() > end);
    }

    /// Whether the run was at this step and column before. From now on it was.
    #[inline]
    fn revisits(&mut self, run: u32, step: usize, col: usize) -> bool {
        self.memoising && {
            let key = (run, step as u32, self.line_number, (col / 64) as u32);
            let (word, bit) = (self.scratch.visited.entry(key).or_default(), 1 << (col % 64));
            std::mem::replace(word, *word | bit) & bit != 0
        }
    }

    fn save(&mut self, register: usize, col: usize) {
        let point = self.point(col);
        let old = std::mem::replace(&mut self.scratch.registers[register], point);
        self.scratch.retries.push(Retry::Restore(register, old));
    }

    /// Runs from a step to its `Accept` and gives where that was. Failing restores the registers.
    fn run(&mut self, mut step: usize, start: Point, goal: Goal, run: u32) -> Option<Point> {
        let (steps, base) = (&self.program.steps, self.scratch.retries.len());
        self.go_to(start.line);
        let mut col = start.col as usize;
        loop {
            let this = step;
            step += 1;
            let reached = match &steps[this] {
                Step::Bytes(bytes) => {
                    let rest = &self.line[col..];
                    let equal = rest.len() >= bytes.len() && rest.iter().zip(bytes).all(|(a, b)| a == b);
                    equal.then_some(col + bytes.len())
                }
                Step::Char(c) => self.char(*c, col),
                Step::Composed { base, marks } => self.composed(*base, marks, col),
                Step::AnyMarks => Some(after_marks(self.line, col)),
                Step::One(single) => self.single(single, col),
                Step::Many { .. } => self.enter_loop(this, col, run),
                Step::Newline => self.newline(col),
                Step::Fork { .. } | Step::Branch { .. } if self.revisits(run, this, col) => None,
                Step::Fork { first, second } => {
                    self.scratch.retries.push(Retry::Resume(*second, self.point(col)));
                    step = *first;
                    continue;
                }
                Step::Branch { starts, otherwise } => {
                    if starts.has(self.line.get(col).copied().unwrap_or(b'\n')) {
                        self.scratch.retries.push(Retry::Resume(*otherwise, self.point(col)));
                    } else {
                        step = *otherwise;
                    }
                    continue;
                }
                Step::Jump(target) => {
                    step = *target;
                    continue;
                }
                Step::Save(register) => {
                    self.save(*register, col);
                    continue;
                }
                Step::ExitIfEmpty { register, exit } => {
                    if self.scratch.registers[*register] == self.point(col) {
                        step = *exit;
                    }
                    continue;
                }
                Step::Assert(assertion) => self.holds(*assertion, col).then_some(col),
                Step::Look { next, .. } => {
                    step = *next;
                    self.look(this, col)
                }
                Step::BackReference(number) => self.back_reference(*number, col),
                Step::External(number) => self.same_text(self.context.external(*number), col),
                Step::Accept => {
                    let is_goal = match goal {
                        // A match does not part a character from its combining marks.
                        Goal::Match => {
                            col == 0 || self.program.ignore_marks || after_marks(self.line, col) == col
                        }
                        Goal::Anywhere => true,
                        Goal::At(point) => point == self.point(col),
                    };
                    if is_goal {
                        return Some(self.point(col));
                    }
                    None
                }
            };
            match reached {
                Some(next) => col = next,
                None => (step, col) = self.backtrack(base, run)?,
            }
        }
    }

    /// The step and column of the latest path not yet tried.
    fn backtrack(&mut self, base: usize, run: u32) -> Option<(usize, usize)> {
        self.work += 1;
        if self.work > self.next_check {
            self.check_in();
        }
        while self.scratch.retries.len() > base {
            let resumed = match self.scratch.retries.pop()? {
                Retry::Restore(register, point) => {
                    self.scratch.registers[register] = point;
                    None
                }
                _ if self.stopped => None,
                Retry::Resume(step, at) => {
                    self.go_to(at.line);
                    Some((step, at.col as usize))
                }
                Retry::Shorten { step, at, floor } => {
                    self.go_to(at.line);
                    let col = step_back(self.line, at.col as usize).max(floor as usize);
                    self.settle(step, col, floor as usize).map(|col| (step + 1, col))
                }
                Retry::Lengthen { step, at, left } => {
                    self.go_to(at.line);
                    self.lengthen(step, at.col as usize, left, run).map(|col| (step + 1, col))
                }
            };
            if resumed.is_some() {
                return resumed;
            }
        }
        None
    }

    fn enter_loop(&mut self, step: usize, start: usize, run: u32) -> Option<usize> {
        let Step::Many { single, min, max, greedy, .. } = &self.program.steps[step] else { return None };
        let floor = (0..*min).try_fold(start, |col, _| self.single(single, col))?;
        let (mut col, mut left) = (floor, if *max == UNBOUNDED { UNBOUNDED } else { max - min });
        if left == UNBOUNDED && self.revisits(run, step, col) {
            return None;
        }
        if !greedy {
            self.scratch.retries.push(Retry::Lengthen { step, at: self.point(col), left });
            return Some(col);
        }
        if let (Some(ascii), UNBOUNDED, false) = (&single.ascii, left, self.memoising) {
            let taken = self.line[col..].iter().take_while(|&&c| c < 128 && ascii[usize::from(c)]).count();
            // The last one is taken again below, with the marks that may follow it.
            col += taken.saturating_sub(1);
        }
        while left > 0
            && let Some(next) = self.single(single, col)
            && !(*max == UNBOUNDED && self.revisits(run, step, next))
        {
            (col, left) = (next, left - 1);
        }
        self.work += (col - start) / 8;
        self.settle(step, col, floor)
    }

    /// Ends a greedy loop at `col`, or at the nearest column before it that what follows can take.
    fn settle(&mut self, step: usize, mut col: usize, floor: usize) -> Option<usize> {
        if let Step::Many { then: Some(byte), .. } = self.program.steps[step]
            && self.line.get(col) != Some(&byte)
        {
            col = floor + memchr::memrchr(byte, &self.line[floor..col])?;
        }
        if col > floor {
            self.scratch.retries.push(Retry::Shorten { step, at: self.point(col), floor: floor as u32 });
        }
        Some(col)
    }

    fn lengthen(&mut self, step: usize, mut col: usize, mut left: usize, run: u32) -> Option<usize> {
        let Step::Many { single, max, then, .. } = &self.program.steps[step] else { return None };
        loop {
            left = left.checked_sub(1)?;
            col = self.single(single, col)?;
            self.work += 1;
            if *max == UNBOUNDED && self.revisits(run, step, col) {
                return None;
            }
            if then.is_none() || self.line.get(col) == then.as_ref() {
                self.scratch.retries.push(Retry::Lengthen { step, at: self.point(col), left });
                return Some(col);
            }
        }
    }

    #[inline]
    fn single(&self, single: &Single, col: usize) -> Option<usize> {
        let found = match (*self.line.get(col)?, &single.ascii) {
            (byte @ ..128, Some(ascii)) => ascii[usize::from(byte)],
            _ => single.class.contains(chars::decode(&self.line[col..]).0, self.context),
        };
        found.then(|| col + step_len(self.line, col))
    }

    fn folded(&self, c: u32) -> u32 {
        if self.program.ignore_case { chars::fold(c) } else { c }
    }

    fn char(&self, wanted: u32, col: usize) -> Option<usize> {
        let (c, len) = (col < self.line.len()).then(|| chars::decode(&self.line[col..]))?;
        let end = if self.program.ignore_marks { after_marks(self.line, col + len) } else { col + len };
        (self.folded(c) == wanted).then_some(end)
    }

    fn composed(&self, base: Option<u32>, marks: &[u32], col: usize) -> Option<usize> {
        let mut cluster = self.line.get(col..col + step_len(self.line, col))?;
        let end = col + cluster.len();
        let mut parts = Vec::new();
        while !cluster.is_empty() {
            let (c, len) = chars::decode(cluster);
            parts.push(c);
            cluster = &cluster[len..];
        }
        let has_base = base.is_none_or(|base| self.folded(base) == self.folded(parts[0]));
        (has_base && marks.iter().all(|mark| parts.contains(mark))).then_some(end)
    }

    fn newline(&mut self, col: usize) -> Option<usize> {
        match self.subject {
            Subject::Str(text) => (text.get(col) == Some(&b'\n')).then_some(col + 1),
            _ if col < self.line.len() || self.line_number as usize > self.subject.last_line() => None,
            _ => {
                self.go_to(self.line_number + 1);
                Some(0)
            }
        }
    }

    fn same_text(&self, mut text: &[u8], mut col: usize) -> Option<usize> {
        if !self.program.ignore_case {
            return self.line[col..].starts_with(text).then_some(col + text.len());
        }
        while !text.is_empty() {
            let (c, len) = chars::decode(text);
            (col, text) = (self.char(chars::fold(c), col)?, &text[len..]);
        }
        Some(col)
    }

    fn back_reference(&mut self, number: usize, mut col: usize) -> Option<usize> {
        let (mut from, end) = (self.scratch.registers[2 * number], self.scratch.registers[2 * number + 1]);
        if end == Point::UNSET || from > end {
            return Some(col);
        }
        while from.line < end.line {
            col = self.same_text(&self.subject.line(from.line as usize)[from.col as usize..], col)?;
            col = self.newline(col)?;
            from = Point { line: from.line + 1, col: 0 };
        }
        self.same_text(&self.subject.line(from.line as usize)[from.col as usize..end.col as usize], col)
    }
}

/// The length of the character at `col` with its marks, or 1 at the end of the line.
#[inline]
fn step_len(line: &[u8], col: usize) -> usize {
    match line.get(col..) {
        Some([] | [..128] | [..128, ..128, ..]) | None => 1,
        Some(rest) => chars::cluster_len(rest),
    }
}

/// The start of the character before `col`.
#[inline]
fn step_back(line: &[u8], col: usize) -> usize {
    if line[col - 1] < 128 { col - 1 } else { chars::cluster_start(line, col - 1) }
}

fn after_marks(line: &[u8], mut col: usize) -> usize {
    while line.get(col).is_some_and(|&byte| byte >= 128) {
        match chars::decode(&line[col..]) {
            (c, len) if chars::is_combining(c) => col += len,
            _ => break,
        }
    }
    col
}
