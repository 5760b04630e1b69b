//! The undo tree. Each step holds deltas that lead back when it is applied, and forward when not.

use std::collections::BTreeMap;
use std::time::SystemTime;

use super::anchored::properties::Saved;
use super::anchored::ranges::Trail;
use crate::base::pos::{CellCol, Line, Pos, Shape};
use crate::engine::text::{BLOCK_BYTES, Text};

/// A step's number, as `changenr()` gives it. Later steps have higher numbers.
pub type Seq = usize;

/// The `present` lines from `at` are to be swapped for `lines`.
#[derive(Clone, Debug)]
pub struct Delta {
    pub at: Line,
    pub present: usize,
    pub lines: Held,
    /// The text properties that go with `lines`.
    pub properties: Option<Box<Saved>>,
}

/// The lines of a delta. `:global` or a macro makes a delta for each line, so one line is kept small.
#[derive(Clone, Debug, Default)]
pub enum Held {
    #[default]
    Nothing,
    Line(Box<[u8]>),
    Lines(Box<Text>),
}

impl Held {
    pub fn line_count(&self) -> usize {
        match self {
            Held::Nothing => 0,
            Held::Line(_) => 1,
            Held::Lines(text) => text.line_count(),
        }
    }

    pub fn to_text(&self) -> Text {
        match self {
            Held::Nothing => Text::default(),
            Held::Line(line) => Text::of_line(line),
            Held::Lines(text) => Text::clone(text),
        }
    }

    pub fn into_text(self) -> Text {
        if let Held::Lines(text) = self { *text } else { self.to_text() }
    }
}

impl From<Text> for Held {
    fn from(text: Text) -> Held {
        match text.line_count() {
            0 => Held::Nothing,
            1 if text.line(1).len() < BLOCK_BYTES => Held::Line(text.line(1).into()),
            _ => Held::Lines(text.into()),
        }
    }
}

/// What a step swaps besides text.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub marks: Vec<(char, Pos)>,
    pub visual: Option<(Pos, Pos, Shape, CellCol)>,
    pub modified: bool,
    pub is_empty: bool,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub parent: Seq,
    /// The one that redo takes is last.
    pub children: Vec<Seq>,
    pub applied: bool,
    /// To be swapped from last to first.
    pub deltas: Vec<Delta>,
    /// Where the cursor was before the change.
    pub cursor: Pos,
    pub snapshot: Snapshot,
    /// Only kept in a text that has extmarks.
    pub trail: Option<Box<Trail>>,
    pub time: SystemTime,
    /// The number of the write that saved the text as it is after this step.
    pub write: Option<usize>,
}

/// For `U`: a line as it was before the latest changes within it.
#[derive(Clone, Debug)]
pub struct LineBackup {
    pub cursor: Pos,
    pub text: Vec<u8>,
    pub properties: Option<Box<Saved>>,
}

#[derive(Clone, Debug, Default)]
pub struct UndoTree {
    pub steps: BTreeMap<Seq, Step>,
    /// The oldest state that can be reached, and the steps that lead on from it.
    pub root: Seq,
    pub first_steps: Vec<Seq>,
    /// The last applied step, or the root.
    pub current: Seq,
    pub last: Seq,
    pub writes: usize,
    /// Changes go into the current step.
    is_open: bool,
    /// No change of the current step has reached the change list yet.
    pub step_is_new: bool,
    /// The last command here was an undo, so Vi's `u` would redo.
    pub just_undone: bool,
    pub line_backup: Option<LineBackup>,
}

impl UndoTree {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Starts a step, and forgets the oldest so that at most `levels` are before it.
    pub fn open(&mut self, cursor: Pos, snapshot: Snapshot, trail: Option<Box<Trail>>, levels: i64) {
        self.trim(levels.max(0) as usize);
        let (parent, time) = (self.current, SystemTime::now());
        self.last += 1;
        let step = Step {
            parent,
            children: Vec::new(),
            applied: true,
            deltas: Vec::new(),
            cursor,
            snapshot,
            trail,
            time,
            write: None,
        };
        self.steps.insert(self.last, step);
        self.current = self.last;
        self.prefer(self.current);
        (self.is_open, self.step_is_new, self.just_undone) = (true, true, false);
    }

    pub fn close(&mut self, levels: i64) {
        if std::mem::take(&mut self.is_open) && levels < 0 {
            self.trim(0);
        }
    }

    /// `:undojoin`. Says whether it is allowed, which it is not after an undo.
    pub fn reopen(&mut self) -> bool {
        let allowed = self.children(self.current).is_empty();
        self.is_open |= allowed && self.current != self.root;
        allowed
    }

    pub fn record(&mut self, delta: Delta) {
        let Some(step) = self.steps.get_mut(&self.current) else { return };
        let within = |last: &Delta| {
            last.at <= delta.at && delta.at + delta.lines.line_count() <= last.at + last.present
        };
        match step.deltas.last_mut() {
            // The earlier delta already holds what those lines were.
            Some(last) if within(last) => {
                last.present = last.present + delta.present - delta.lines.line_count()
            }
            _ => step.deltas.push(delta),
        }
    }

    pub fn open_trail(&mut self) -> Option<&mut Trail> {
        self.steps.get_mut(&self.current)?.trail.as_deref_mut()
    }

    /// Whether the open step can already bring this line back.
    pub fn covers(&self, line: Line) -> bool {
        let last = self.steps.get(&self.current).and_then(|step| step.deltas.last());
        last.is_some_and(|delta| (delta.at..delta.at + delta.present).contains(&line))
    }

    pub fn children(&self, seq: Seq) -> &[Seq] {
        self.steps.get(&seq).map_or(&self.first_steps, |step| &step.children)
    }

    /// Whether redoing from here gets to a step.
    pub fn leads_to(&self, seq: Seq) -> bool {
        std::iter::successors(Some(&self.current), |&&from| self.children(from).last())
            .any(|&reached| reached == seq)
    }

    /// Makes a step the one that redo takes from its parent.
    pub fn prefer(&mut self, seq: Seq) {
        let Some(parent) = self.steps.get(&seq).map(|step| step.parent) else { return };
        let siblings = self.steps.get_mut(&parent).map_or(&mut self.first_steps, |step| &mut step.children);
        siblings.retain(|&sibling| sibling != seq);
        siblings.push(seq);
    }

    /// The steps to undo and then to redo, in order, to get to the state after `target`.
    pub fn path_to(&self, target: Seq) -> Vec<Seq> {
        let ancestors = |from: Seq| {
            std::iter::successors(Some(from), |seq| Some(self.steps.get(seq)?.parent))
                .filter(|&seq| seq != self.root)
        };
        let down: Vec<Seq> = ancestors(target)
            .take_while(|seq| self.steps.get(seq).is_some_and(|step| !step.applied))
            .collect();
        let fork = down.last().map_or(target, |seq| self.steps[seq].parent);
        ancestors(self.current).take_while(|&seq| seq != fork).chain(down.into_iter().rev()).collect()
    }

    /// The text was written, so every other state counts as modified.
    pub fn note_write(&mut self) {
        self.writes += 1;
        self.steps.values_mut().for_each(|step| step.snapshot.modified = true);
        if let Some(step) = self.steps.get_mut(&self.current) {
            step.write = Some(self.writes);
        }
    }

    fn trim(&mut self, keep: usize) {
        while self.steps.len() > keep {
            let Some((seq, oldest)) = self.steps.pop_first() else { return };
            self.first_steps.retain(|&first| first != seq);
            let mut doomed = oldest.children;
            if oldest.applied {
                self.root = seq;
                std::mem::swap(&mut self.first_steps, &mut doomed);
            }
            while let Some(seq) = doomed.pop() {
                doomed.extend(self.steps.remove(&seq).into_iter().flat_map(|step| step.children));
            }
        }
    }
}
