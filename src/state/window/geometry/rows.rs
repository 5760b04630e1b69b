//! The lines of a window, measured in rows.

use super::Layout;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{Line, LineRange};
use crate::state::window::View;
use crate::state::{State, Window};

pub struct Rows<'a> {
    pub layout: Layout<'a>,
    pub height: usize,
    pub last_line: Line,
    pub view: View,
}

/// How the text ends at the bottom of a window.
#[derive(Clone, Copy)]
pub struct Bottom {
    /// The first line that is not wholly shown.
    pub beyond: Line,
    /// The rows that show its filler, and those that are left over.
    pub filler: usize,
    pub unused: usize,
}

/// A place between two steps through a window's lines, where each row of filler is a step too.
#[derive(Clone, Copy)]
pub struct Edge {
    pub line: Line,
    /// The rows of filler that were passed beyond that line.
    pub filler: usize,
}

impl<'a> Rows<'a> {
    pub fn new(state: &'a State, window: &'a Window) -> Rows<'a> {
        let layout = Layout::new(state, window);
        let last_line = layout.text.line_count();
        let top = layout.folds.step(window.view.top.clamp(1, last_line), Forward, 0);
        let filler = window.view.filler.min(layout.filler(top));
        Rows { last_line, layout, height: window.area.rows.max(1), view: View { top, filler, ..window.view } }
    }

    /// The rows of a line without its filler, or `limit` if it has more.
    pub fn up_to(&self, line: Line, limit: usize) -> usize {
        let above = self.layout.rows_above(line);
        (above + self.layout.height(line, limit.saturating_sub(above))).min(limit)
    }

    /// The same, but no more than the window has.
    pub fn own(&self, line: Line) -> usize {
        self.up_to(line, self.height)
    }

    pub fn with_filler(&self, line: Line) -> usize {
        self.own(line) + self.layout.filler(line)
    }

    /// The rows that a line takes in the view, where part of the top one may be cut off.
    pub fn shown(&self, line: Line) -> usize {
        let View { top, skipped_rows, filler, .. } = self.view;
        if line != top {
            return self.with_filler(line);
        }
        (self.up_to(line, self.height + skipped_rows).saturating_sub(skipped_rows).max(1) + filler)
            .min(self.height)
    }

    /// What is `count` lines or closed folds away, as far as the text goes.
    pub fn step(&self, line: Line, direction: Direction, count: usize) -> Line {
        let folds = self.layout.folds;
        folds.step(line, direction, count).clamp(1, folds.step(self.last_line, Forward, 0))
    }

    /// The lines of the closed fold that a line is in, or else that line.
    pub fn span(&self, line: Line) -> LineRange {
        self.layout.folds.widen(LineRange::one(line))
    }

    /// How many lines or closed folds there are from one down to another.
    pub fn distance(&self, upper: Line, lower: Line) -> usize {
        self.layout.folds.index_of(lower).saturating_sub(self.layout.folds.index_of(upper))
    }

    /// Moves an edge up by a step, and gives the rows passed, but no more than `limit`.
    pub fn raise(&self, edge: &mut Edge, limit: usize) -> Option<usize> {
        if edge.filler < self.layout.filler(edge.line) {
            edge.filler += 1;
            return Some(1);
        }
        *edge = Edge { line: self.span(Some(edge.line - 1).filter(|&line| line > 0)?).first, filler: 0 };
        Some(self.up_to(edge.line, limit))
    }

    /// The same downwards.
    pub fn lower(&self, edge: &mut Edge) -> Option<usize> {
        if edge.filler < self.layout.filler(edge.line + 1) {
            edge.filler += 1;
            return Some(1);
        }
        let next = Some(edge.line + 1).filter(|&line| line <= self.last_line)?;
        *edge = Edge { line: self.span(next).last, filler: 0 };
        Some(self.own(next))
    }

    pub fn bottom(&self) -> Bottom {
        let (mut beyond, mut left) = (self.view.top, self.height);
        while beyond <= self.last_line
            && let Some(rest) = left.checked_sub(self.shown(beyond))
        {
            (beyond, left) = (self.span(beyond).last + 1, rest);
        }
        let filler = if beyond > self.last_line { 0 } else { self.layout.filler(beyond).min(left) };
        Bottom { beyond, filler, unused: left - filler }
    }

    /// The last line that is wholly shown, or else the top one.
    pub fn last_shown(&self) -> Line {
        (self.bottom().beyond - 1).max(self.view.top)
    }

    /// The top line that leaves `line` as low as it can be.
    pub fn top_for_bottom(&self, line: Line) -> Line {
        let mut room = self.height;
        let fits = |&line: &Line| room.checked_sub(self.own(line)).map(|left| room = left).is_some();
        self.layout.lines_from(line, Backward).take_while(fits).last().unwrap_or(line)
    }

    /// The row of the window where the text of a line starts. It is negative where that is cut off,
    /// and anything from the height on for a line below the window.
    pub fn row_of(&self, line: Line) -> isize {
        let (View { top, skipped_rows, filler, .. }, line) = (self.view, self.span(line).first);
        let before = self.layout.lines_from(top, Forward).take(self.distance(top, line).min(self.height));
        let before: usize = before.map(|line| self.shown(line)).sum();
        let (filler, skipped) =
            if line == top { (filler, skipped_rows) } else { (self.layout.filler(line), 0) };
        (before + filler + self.layout.rows_above(line)) as isize - skipped as isize
    }
}
