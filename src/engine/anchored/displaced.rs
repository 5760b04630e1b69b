//! Where anchors were before each undo step moved them, so that undo and redo can put them back.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::anchors::{AnchorId, Anchors, Splice};
use crate::base::pos::Pos;
use crate::engine::undo::Seq;

/// Past these, anchors only follow the text when it is brought back.
const MAX_STEPS: usize = 1000;
const MAX_SHIFTS: usize = 1000;

/// The serial of each anchor, and its place on the other side of a step.
pub type Places = FxHashMap<AnchorId, (u64, Pos)>;

#[derive(Default)]
pub struct Displaced {
    steps: BTreeMap<Seq, Places>,
    /// The step that was noted last, and those of its changes that have moved the lines below them.
    open: Seq,
    shifts: Vec<Splice>,
}

impl Displaced {
    /// `moved` has the places that anchors had before this change, which is a part of `step`.
    pub fn note(&mut self, step: Seq, anchors: &Anchors, moved: &[(AnchorId, Pos)], change: Option<Splice>) {
        if std::mem::replace(&mut self.open, step) != step {
            self.shifts.clear();
        }
        if self.shifts.len() > MAX_SHIFTS {
            return;
        }
        let unshifted = |pos: Pos, shift: &Splice| match pos.line.checked_sub(shift.new_end.line) {
            Some(below @ 1..) => Pos::new(shift.old_end.line + below, pos.col),
            _ => pos,
        };
        for &(id, pos) in moved {
            let original = || (anchors.serial(id), self.shifts.iter().rev().fold(pos, unshifted));
            self.steps.entry(step).or_default().entry(id).or_insert_with(original);
        }
        self.shifts.extend(change.filter(|it| it.old_end.line != it.new_end.line));
        if self.steps.len() > MAX_STEPS {
            self.steps.pop_first();
        }
    }

    /// For a step that is about to be undone or redone. Gives where its anchors go, and keeps where they are.
    pub fn swap(&mut self, step: Seq, anchors: &Anchors) -> Places {
        let Some(places) = self.steps.get_mut(&step) else { return Places::default() };
        places.retain(|id, (serial, _)| anchors.serial(*id) == *serial);
        let present = places.iter().map(|(id, (serial, _))| (*id, (*serial, anchors.pos(*id)))).collect();
        std::mem::replace(places, present)
    }
}
