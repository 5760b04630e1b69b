//! Ranges of lines that do not overlap, such as the folds of one depth.

use crate::base::pos::{Line, LineRange};
use crate::engine::changes::anchored::{Anchor, Anchored, Anchors};
use crate::engine::changes::change::LineShift;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub lines: LineRange,
    /// `None` leaves it to 'foldlevel'.
    pub closed: Option<bool>,
}

#[derive(Clone, Debug)]
struct Stored {
    /// The lines after its first.
    more: usize,
    closed: Option<bool>,
}

impl Anchored for Stored {
    fn weight(&self) -> usize {
        self.more
    }
}

fn fold(Anchor { line, value, .. }: &Anchor<Stored>) -> Fold {
    Fold { lines: LineRange::new(*line, line + value.more), closed: value.closed }
}

#[derive(Clone, Debug, Default)]
pub struct Layer(Anchors<Stored>);

impl Layer {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn at(&self, line: Line) -> Option<Fold> {
        self.0.last_up_to(line).as_ref().map(fold).filter(|fold| fold.lines.contains(line))
    }

    pub fn touching(&self, lines: LineRange) -> impl Iterator<Item = Fold> {
        self.anchors_touching(lines).map(|anchor| fold(&anchor))
    }

    /// Those that start in a line or above it, from the bottom up.
    pub fn back_from(&self, line: Line) -> impl Iterator<Item = Fold> {
        self.0.back_from(line).map(|anchor| fold(&anchor))
    }

    /// The last one that `is_before` holds for, given its first line and how many lines those above it
    /// have after their first; and that number.
    #[inline]
    pub fn last_where(&self, is_before: impl Fn(Line, usize) -> bool) -> Option<(LineRange, usize)> {
        self.0.last_where(is_before).map(|(anchor, hidden)| (fold(&anchor).lines, hidden))
    }

    /// One with no lines is left out.
    pub fn add(&mut self, Fold { lines, closed }: Fold) {
        if lines.count() > 0 {
            self.0.insert(lines.first, Stored { more: lines.count() - 1, closed });
        }
    }

    /// Takes out those that touch some lines.
    pub fn take(&mut self, lines: LineRange) -> Vec<Fold> {
        let doomed: Vec<_> = self.anchors_touching(lines).map(|anchor| (anchor.id, fold(&anchor))).collect();
        doomed.iter().for_each(|(id, _)| _ = self.0.remove(*id));
        doomed.into_iter().map(|(_, fold)| fold).collect()
    }

    /// Decides anew whether each that touches some lines is closed.
    pub fn set(&mut self, lines: LineRange, closed: impl Fn(Fold) -> Option<bool>) {
        let decided: Vec<_> = self.anchors_touching(lines).map(|it| (it.id, closed(fold(&it)))).collect();
        decided.into_iter().for_each(|(id, closed)| self.0.update(id, |stored| stored.closed = closed));
    }

    pub fn follow(&mut self, shift: LineShift) {
        let touched = self.take(LineRange::new(shift.at, shift.at + shift.removed));
        self.0.shift_from(shift.at, shift.gain());
        touched.into_iter().for_each(|fold| self.add(Fold { lines: shift.moved_range(fold.lines), ..fold }));
    }

    fn anchors_touching(&self, lines: LineRange) -> impl Iterator<Item = Anchor<'_, Stored>> {
        let first = self.at(lines.first).map_or(lines.first, |fold| fold.lines.first);
        self.0.within(LineRange::new(first, lines.last))
    }
}
