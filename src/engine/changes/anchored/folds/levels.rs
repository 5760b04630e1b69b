//! Folds that a method makes from a level for each line. After a change the lines near it are read
//! again, and on from there until the method says what it said before.

use super::{Fold, Folds, MAX_DEPTH, union};
use crate::base::pos::{Line, LineRange};
use crate::engine::changes::anchored::Anchors;
use crate::engine::changes::change::LineShift;

/// With more places than this to look at again, the nearest two become one.
const MAX_STALE: usize = 16;

/// What a fold method says about one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    depth: u8,
    /// So many of the folds of the line above can go on into it. Deeper ones start anew.
    goes_on: u8,
}

impl Level {
    pub fn new(depth: usize, goes_on: usize) -> Level {
        let depth = depth.min(MAX_DEPTH);
        Level { depth: depth as u8, goes_on: goes_on.min(depth) as u8 }
    }

    pub fn flat(depth: usize) -> Level {
        Level::new(depth, depth)
    }
}

/// All that a method has to remember from one line to the next.
pub type Carry = u64;

/// A line's level, and the carry for the next. With no level, it takes the lower of those around it.
pub type Reading = (Option<Level>, Carry);

/// A text, as a fold method reads it. Reading may run user code, which may look at the folds.
pub trait Source {
    fn folds(&mut self) -> &mut Folds;
    fn line_count(&self) -> usize;
    fn read(&mut self, line: Line, carry: Carry) -> Reading;
}

/// What is kept to mend folds.
#[derive(Clone, Debug, Default)]
pub struct Derived {
    is_used: bool,
    /// The lines to read again, in order.
    stale: Vec<LineRange>,
    /// The lines that have changed the carry, each with the new one.
    carries: Anchors<Carry>,
    /// While lines are read: the first of them, the one that is being read, and the level above that.
    progress: Option<(Line, Line, Option<Level>)>,
}

impl Derived {
    /// Whether no method has made these folds.
    pub(super) fn is_unused(&self) -> bool {
        !self.is_used
    }

    fn carry_after(&self, line: Line) -> Carry {
        self.carries.last_up_to(line).map_or(0, |anchor| *anchor.value)
    }

    pub(super) fn follow(&mut self, shift: LineShift) {
        for lines in &mut self.stale {
            let [first, last] = [lines.first, lines.last].map(|line| shift.moved(line).unwrap_or(shift.at));
            *lines = LineRange::new(first, last);
        }
        let carry = self.carry_after(shift.at + shift.removed);
        self.carries.follow(shift);
        if self.carry_after(shift.at + shift.added) != carry {
            self.carries.insert(shift.at + shift.added, carry);
        }
    }
}

impl Folds {
    /// Some lines have changed. Those beside them are read again too, since a level often depends on them.
    pub fn invalidate(&mut self, lines: LineRange) {
        let lines = LineRange::new(lines.first.saturating_sub(1).max(1), lines.last + 1);
        let stale = &mut self.derived.stale;
        let touched = stale.partition_point(|it| it.last < lines.first)
            ..stale.partition_point(|it| it.first <= lines.last);
        let merged = stale[touched.clone()].iter().copied().fold(lines, union);
        stale.splice(touched, [merged]);
        if stale.len() > MAX_STALE
            && let Some(index) =
                (1..stale.len()).min_by_key(|&it| stale[it].first.saturating_sub(stale[it - 1].last))
        {
            let next = stale.remove(index);
            stale[index - 1] = union(stale[index - 1], next);
        }
    }

    /// Nothing is known of a text with so many lines. A new fold is still open or closed like the old one there.
    pub fn invalidate_all(&mut self, line_count: usize) {
        self.follow(LineShift { at: line_count + 1, removed: Line::MAX / 8, added: 0 });
        self.derived =
            Derived { is_used: true, stale: vec![LineRange::new(1, line_count)], ..Derived::default() };
    }

    /// How many folds a line is in. `None` if a method is at work, and has yet to settle that.
    pub fn level_at(&self, line: Line) -> Option<usize> {
        match self.derived.progress {
            Some((first, now, above)) if line >= first => {
                above.filter(|_| line + 1 == now).map(|it| it.depth.into())
            }
            _ => Some(self.around(line).count()),
        }
    }

    /// As in Vim, a new fold is open in one that was opened by hand, and else like the one above it.
    fn state_for_new(&self, index: usize, line: Line) -> Option<bool> {
        self.set_by_hand?;
        let parent = index.checked_sub(1).and_then(|outer| self.layers[outer].at(line));
        let is_sibling = |fold: &Fold| parent.is_none_or(|parent| parent.lines.contains(fold.lines.first));
        let above = || self.layers[index].back_from(line).next().filter(is_sibling)?.closed;
        parent.and_then(|parent| parent.closed).filter(|closed| !closed).or_else(above)
    }

    pub fn is_stale(&self) -> bool {
        !self.derived.stale.is_empty()
    }

    /// Puts in the folds for the lines from `first` on. Below those, the old ones go on as they did.
    fn graft(&mut self, first: Line, levels: &[Level]) {
        let last = first + levels.len() - 1;
        let (around, deepest) = (LineRange::new(first - 1, last + 1), levels.iter().map(|it| it.depth).max());
        for index in 0..self.layers.len().max(deepest.unwrap_or(0).into()) {
            let old = self.layer(index).take(around);
            let old_at = |line: Line| {
                old.get(old.partition_point(|it| it.lines.last < line)).filter(|it| it.lines.contains(line))
            };
            // The stretches of lines at this depth, each with whether it can go on from the one above.
            let above = old_at(first - 1).map(|it| (LineRange::new(it.lines.first, first - 1), false));
            let read = levels.iter().zip(first..).filter(|(level, _)| usize::from(level.depth) > index);
            let read = read.map(|(level, line)| (LineRange::one(line), usize::from(level.goes_on) > index));
            let below =
                old_at(last + 1).map(|it| (LineRange::new(last + 1, it.lines.last), it.lines.first <= last));
            let mut stretches = above.into_iter().chain(read).chain(below).peekable();
            while let Some((mut lines, _)) = stretches.next() {
                while let Some((more, _)) =
                    stretches.next_if(|(more, goes_on)| *goes_on && more.first == lines.last + 1)
                {
                    lines.last = more.last;
                }
                let closed = old_at(lines.first)
                    .map_or_else(|| self.state_for_new(index, lines.first), |it| it.closed);
                closed.inspect(|_| self.note_set_by_hand(lines));
                self.layers[index].add(Fold { lines, closed });
            }
        }
        self.refresh(around);
    }
}

/// Brings the folds up to date in the lines that are stale.
pub fn mend(source: &mut impl Source) {
    let mut stale = std::mem::take(&mut source.folds().derived.stale);
    stale.reverse();
    while let Some(lines) = stale.pop() {
        mend_from(source, lines.first.min(source.line_count()), lines.last, &mut stale);
    }
}

/// Reads on past `unsure`, and past those of `later` that it comes to. The next of them is last.
fn mend_from(source: &mut impl Source, stale: Line, mut unsure: Line, later: &mut Vec<LineRange>) {
    // Lines with no level depend on the line below them, so reading starts above those.
    let (mut first, mut carry) = (stale, 0);
    while first > 1 {
        first -= 1;
        carry = source.folds().derived.carry_after(first - 1);
        if source.read(first, carry).0.is_some() {
            break;
        }
    }
    let (mut levels, mut carries, mut last, mut above) = (Vec::new(), Vec::new(), first, 0);
    for line in first..=source.line_count() {
        source.folds().derived.progress =
            Some((first, line, levels.last().copied().filter(|_| first + levels.len() == line)));
        let (level, next) = source.read(line, carry);
        carries.extend((next != carry).then_some((line, next)));
        (carry, last) = (next, line);
        let Some(level) = level else { continue };
        // The lines with no level are not part of a fold that starts here.
        levels.resize(line - first, Level::flat(level.goes_on.min(above).into()));
        levels.push(level);
        above = level.depth;
        while let Some(next) = later.pop_if(|next| next.first <= line + 1) {
            unsure = unsure.max(next.last);
        }
        if line > unsure {
            let folds = source.folds();
            if folds.derived.carry_after(line) == carry
                && folds.around(line).count() == usize::from(level.depth)
            {
                break;
            }
        }
    }
    levels.resize(last + 1 - first, Level::default());
    let folds = source.folds();
    folds.derived.progress = None;
    folds.derived.carries.drain(LineRange::new(first, last));
    carries.into_iter().for_each(|(line, carry)| _ = folds.derived.carries.insert(line, carry));
    folds.graft(first, &levels);
}
