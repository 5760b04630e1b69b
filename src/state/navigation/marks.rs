//! Marks, the jump list and the change list.

use std::collections::BTreeMap;

use crate::base::id::BufferId;
use crate::base::pos;
use crate::base::pos::{CellCol, Direction, Line, Pos, Shape};
use crate::engine::motion::Boundary;
use crate::state::opt;
use crate::state::{Context, State};

/// The most entries in a jump list or a change list.
pub const MAX_PLACES: usize = 100;

/// The last selection, for `gv` and the marks `<` and `>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VisualArea {
    pub start: Pos,
    pub end: Pos,
    pub shape: Shape,
    pub wanted_col: CellCol,
}

/// A mark whose line is 0 is not set.
#[derive(Clone, Default)]
pub struct BufferMarks {
    pub letters: BTreeMap<char, Pos>,
    /// `[` and `]`
    pub change_start: Pos,
    pub change_end: Pos,
    /// `.`
    pub last_change: Pos,
    /// The length and the last entry of `changes` when the command began that is at work.
    pub changes_before: Option<(usize, Option<Pos>)>,
    /// `^`
    pub last_insert: Pos,
    /// `"`
    pub last_cursor: Pos,
    pub visual: Option<VisualArea>,
    /// What `visualmode()` gives.
    pub visual_shape: Option<Shape>,
    pub changes: Vec<Pos>,
    /// The lines that `:global` has yet to visit, innermost command last.
    pub pending_lines: Vec<PendingLines>,
}

/// Line numbers that follow their lines while they are visited from the top down.
#[derive(Clone, Default)]
pub struct PendingLines {
    /// The next one is last. Each is off by `shift`, so that a change above them all is one step.
    lines: Vec<Line>,
    shift: usize,
}

impl PendingLines {
    pub fn new(mut ascending: Vec<Line>) -> PendingLines {
        ascending.reverse();
        PendingLines { lines: ascending, shift: 0 }
    }

    pub fn pop(&mut self) -> Option<Line> {
        self.lines.pop().map(|line| line.wrapping_add(self.shift))
    }

    /// The `removed` lines from `at` are gone, and `added` others have come.
    pub fn adjust(&mut self, at: Line, removed: usize, added: usize) {
        let is_from = |line: &Line, limit: Line| line.wrapping_add(self.shift) >= limit;
        let below = |limit: Line| match self.lines.last() {
            Some(next) if is_from(next, limit) => self.lines.len(),
            _ => self.lines.partition_point(|line| is_from(line, limit)),
        };
        let (moved, kept) = (below(at + removed), below(at));
        self.lines.drain(moved..kept);
        let by = added.wrapping_sub(removed);
        if moved < self.lines.len() - moved {
            self.lines[..moved].iter_mut().for_each(|line| *line = line.wrapping_add(by));
        } else {
            self.shift = self.shift.wrapping_add(by);
            self.lines[moved..].iter_mut().for_each(|line| *line = line.wrapping_sub(by));
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub buffer: BufferId,
    pub pos: Pos,
}

/// `A` to `Z` and `0` to `9`.
pub type FileMarks = BTreeMap<char, Place>;

#[derive(Clone, Default)]
pub struct PlaceList {
    pub places: Vec<Place>,
    /// Where CTRL-O and CTRL-I have got to.
    pub index: usize,
}

impl PlaceList {
    /// Keeps only the newest entry for each line, or in a stack of each run of them.
    pub fn drop_duplicates(&mut self, is_stack: bool) {
        for at in (0..self.places.len()).rev() {
            let Place { buffer, pos } = self.places[at];
            if self.places[at + 1..]
                .iter()
                .take(if is_stack { 1 } else { MAX_PLACES })
                .any(|newer| newer.buffer == buffer && newer.pos.line == pos.line)
            {
                self.places.remove(at);
                self.index -= usize::from(at < self.index);
            }
        }
    }
}

impl State {
    pub fn jumps_are_stack(&self) -> bool {
        self.has_item(opt::JUMPOPTIONS, "stack")
    }

    /// Notes the cursor as the place that a jump starts from.
    pub fn push_jump(&mut self) {
        if self.is_under(Context::GLOBAL) || self.modifiers.keep_jumps {
            return;
        }
        let is_stack = self.jumps_are_stack();
        let window = self.window_mut();
        if is_stack {
            window.jumps.places.truncate(window.jumps.index + 1);
        }
        window.older_context_mark = Some(std::mem::replace(&mut window.context_mark, window.cursor));
        let jumps = &mut window.jumps;
        jumps.places.drain(..(jumps.places.len() + 1).saturating_sub(MAX_PLACES));
        jumps.places.push(Place { buffer: window.buffer, pos: window.cursor });
        jumps.index = jumps.places.len();
    }

    pub fn selected_area(&mut self) -> Option<VisualArea> {
        let visual = self.visual?;
        Some(VisualArea {
            start: visual.start,
            end: self.cursor(),
            shape: visual.shape,
            wanted_col: self.fix_wanted_col(),
        })
    }

    /// Ends the selection, if there is one, and remembers it for `gv`.
    pub fn end_selection(&mut self) {
        let Some(area) = self.selected_area() else { return };
        let marks = &mut self.buffer_mut().marks;
        (marks.visual, marks.visual_shape) = (Some(area), Some(area.shape));
        self.visual = None;
        if self.clamped(area.end) != area.end {
            self.set_cursor(self.clamped(area.end));
        }
    }

    /// Sets `[` and `]`.
    pub fn mark_change(&mut self, start: Pos, end: Pos) {
        if !self.modifiers.lock_marks {
            let marks = &mut self.buffer_mut().marks;
            (marks.change_start, marks.change_end) = (start, end);
        }
    }

    /// A mark as seen from a buffer. `None` if it is not set or is no such mark.
    pub fn mark_in(&self, buffer: BufferId, name: char) -> Option<Place> {
        let marks = &self.buffers.get(buffer)?.marks;
        let (is_current, direction) =
            (buffer == self.window().buffer, Direction::forward_if(matches!(name, ')' | '}')));
        let pos = match name {
            'A'..='Z' | '0'..='9' => {
                return self.file_marks.get(&name).copied().filter(|place| place.pos.line > 0);
            }
            'a'..='z' => *marks.letters.get(&name)?,
            '\'' | '`' => self.window().context_mark,
            '[' => marks.change_start,
            ']' => marks.change_end,
            '.' => marks.last_change,
            '^' => marks.last_insert,
            '"' => marks.last_cursor.max(Pos::START),
            '<' | '>' => marks.visual?.corner(name),
            '(' | ')' if is_current => {
                self.with_walker(self.cursor(), |walker| walker.sentence(direction, 1)).1
            }
            '{' | '}' if is_current => {
                self.with_walker(self.cursor(), |walker| walker.paragraph(direction, 1, Boundary::Paragraph))
                    .1
            }
            _ => return None,
        };
        (pos.line > 0).then_some(Place { buffer, pos })
    }

    pub fn mark(&self, name: char) -> Option<Place> {
        self.mark_in(self.window().buffer, name)
    }

    /// Sets a mark, and says whether there is such a mark that can be set.
    pub fn set_mark(&mut self, name: char, Place { buffer, pos }: Place) -> bool {
        let Some(marks) = self.buffers.get_mut(buffer).map(|buffer| &mut buffer.marks) else { return false };
        match name {
            'a'..='z' => drop(marks.letters.insert(name, pos)),
            'A'..='Z' | '0'..='9' => drop(self.file_marks.insert(name, Place { buffer, pos })),
            '\'' | '`' => self.window_mut().context_mark = pos,
            '[' => marks.change_start = pos,
            ']' => marks.change_end = pos,
            '"' => marks.last_cursor = pos,
            '<' => marks.visual.get_or_insert_default().start = pos,
            '>' => marks.visual.get_or_insert_default().end = pos,
            _ => return false,
        }
        true
    }
}

impl VisualArea {
    fn corner(self, name: char) -> Pos {
        let in_order = self.start.line == 0 || self.end.line == 0 || self.start < self.end;
        let pos = if (name == '<') == in_order { self.start } else { self.end };
        match (self.shape, name) {
            (Shape::Lines, '<') => pos.with_col(0),
            (Shape::Lines, _) => pos.with_col(pos::END_OF_LINE),
            _ => pos,
        }
    }
}
