//! What those who listen to the changes of a buffer have yet to hear.

use crate::base::pos::{Line, Pos};
use crate::engine::script::Funcref;
use crate::engine::text::Text;

/// One change, as a listener is told of it.
#[derive(Clone, Copy)]
pub struct Edit {
    pub start: Pos,
    /// The first line below the change, before it was made.
    pub end: Line,
    pub added: isize,
}

/// Whether a listener is told of several changes at once, or of each as it is made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Buffered,
    Unbuffered,
}

#[derive(Clone)]
pub struct Listener {
    pub id: i64,
    pub callback: Funcref,
    pub pace: Pace,
}

/// Those of `listener_add()`.
#[derive(Default)]
pub struct Listeners {
    pub all: Vec<Listener>,
    /// The line numbers in each batch hold together.
    batches: Vec<Vec<Edit>>,
    /// The lowest line that the last batch names.
    lowest: Line,
    singles: Vec<Edit>,
}

impl Listeners {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn has_news(&self) -> bool {
        !self.batches.is_empty() || !self.singles.is_empty()
    }

    pub fn at_pace(&self, pace: Pace) -> Vec<Listener> {
        self.all.iter().filter(|listener| listener.pace == pace).cloned().collect()
    }

    pub fn take_batches(&mut self, pace: Pace) -> Vec<Vec<Edit>> {
        match pace {
            Pace::Buffered => std::mem::take(&mut self.batches),
            Pace::Unbuffered => self.singles.drain(..).map(|edit| vec![edit]).collect(),
        }
    }

    /// Whether lines that come or go at `line` would renumber some that they have yet to hear of.
    pub fn would_be_outdated_by(&self, line: Line) -> bool {
        !self.batches.is_empty() && self.lowest >= line
    }

    pub fn note(&mut self, start: Pos, removed: usize, added: usize) {
        let edit = Edit { start, end: start.line + removed, added: added as isize - removed as isize };
        let has = |pace| self.all.iter().any(|listener| listener.pace == pace);
        self.singles.extend(has(Pace::Unbuffered).then_some(edit));
        if !has(Pace::Buffered) {
            return;
        }
        if self.batches.is_empty() || edit.added != 0 && self.lowest >= start.line {
            self.batches.push(Vec::new());
            self.lowest = 0;
        }
        self.lowest = self.lowest.max(edit.end);
        // What is typed on in a line is covered by the change that began it.
        let goes_on = |last: &Edit| {
            (last.start.line, last.end, last.added, edit.added) == (start.line, edit.end, 0, 0)
                && last.start.col < start.col
        };
        if let Some(batch) = self.batches.last_mut().filter(|batch| !batch.last().is_some_and(goes_on)) {
            batch.push(edit);
        }
    }

    /// The same for a change within the text. As in Vim, a join is a change and then a deletion.
    pub fn note_rewrite(&mut self, start: Pos, removed: usize, added: usize) {
        self.note(start, removed.min(added), added);
        if removed > added {
            self.note(Pos::new(start.line + added, 0), removed - added, 0);
        }
    }
}

/// One change of whole lines, as those who have attached to a buffer are told of it.
pub struct LineChange {
    pub tick: u64,
    pub at: Line,
    pub removed: usize,
    pub removed_bytes: usize,
    pub lines: Text,
}

/// From `redraw_listener_add()`.
#[derive(Clone)]
pub struct RedrawListener {
    pub id: i64,
    pub on_start: Option<Funcref>,
    pub on_end: Option<Funcref>,
}
