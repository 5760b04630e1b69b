//! The signs that are placed in one buffer.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::{Anchor, AnchorId, Anchored, Anchors};
use crate::base::pos::{Line, LineRange};
use crate::engine::changes::change::LineShift;

#[derive(Clone, Debug)]
pub struct Sign {
    pub id: i64,
    pub group: Rc<[u8]>,
    pub name: Rc<[u8]>,
    pub priority: i64,
    /// Of two with the same priority, the one that was placed later is in front.
    serial: u64,
}

impl Anchored for Sign {}

/// Which signs are meant. What is `None` does not matter.
#[derive(Clone, Default)]
pub struct Choice {
    /// `*` is every group, and empty is the global one.
    pub group: Vec<u8>,
    pub id: Option<i64>,
    pub line: Option<Line>,
}

impl Choice {
    pub fn all() -> Choice {
        Choice { group: b"*".into(), ..Choice::default() }
    }

    fn has(&self, Anchor { line, value: sign, .. }: &Anchor<Sign>) -> bool {
        (self.group == b"*" || self.group == *sign.group)
            && self.id.is_none_or(|id| id == sign.id)
            && self.line.is_none_or(|own| own == *line)
    }
}

/// The signs of a group by their ids. One id can be in several lines.
type Members = BTreeSet<(i64, AnchorId)>;

#[derive(Default)]
pub struct Signs {
    anchors: Anchors<Sign>,
    groups: BTreeMap<Rc<[u8]>, Members>,
    placed: u64,
}

impl Signs {
    pub fn is_empty(&self) -> bool {
        self.anchors.is_empty()
    }

    pub fn groups(&self) -> impl Iterator<Item = &[u8]> {
        self.groups.keys().map(|group| &**group)
    }

    /// An id that is free in a group.
    pub fn next_id(&self, group: &[u8]) -> i64 {
        self.groups.get(group).and_then(Members::last).map_or(1, |last| last.0.saturating_add(1))
    }

    /// The foremost first.
    pub fn in_line(&self, line: Line) -> Vec<Anchor<'_, Sign>> {
        in_order(self.anchors.within(LineRange::one(line)).collect())
    }

    /// By line, and within a line the foremost first.
    pub fn chosen(&self, choice: &Choice) -> Vec<Anchor<'_, Sign>> {
        let mut found: Vec<_> = match (choice.line, choice.id) {
            (Some(line), _) => self.anchors.within(LineRange::one(line)).collect(),
            (None, None) if choice.group == b"*" => self.anchors.from(0).collect(),
            (None, wanted) if choice.group == b"*" => {
                self.groups.values().flat_map(|members| self.members(members, wanted)).collect()
            }
            (None, wanted) => {
                self.groups.get(&*choice.group).into_iter().flat_map(|it| self.members(it, wanted)).collect()
            }
        };
        found.retain(|sign| choice.has(sign));
        in_order(found)
    }

    fn members(&self, members: &Members, wanted: Option<i64>) -> impl Iterator<Item = Anchor<'_, Sign>> {
        let from = members.range((wanted.unwrap_or(i64::MIN), AnchorId::LOWEST)..);
        let picked = from.take_while(move |(id, _)| wanted.is_none_or(|wanted| wanted == *id));
        picked.map(|(_, anchor)| self.anchors.get(*anchor))
    }

    pub fn place(&mut self, line: Line, group: &[u8], id: i64, name: Rc<[u8]>, priority: i64) {
        let group = self.groups.get_key_value(group).map_or_else(|| group.into(), |(known, _)| known.clone());
        self.placed += 1;
        let sign = Sign { id, group: Rc::clone(&group), name, priority, serial: self.placed };
        self.groups.entry(group).or_default().insert((id, self.anchors.insert(line, sign)));
    }

    pub fn remove(&mut self, anchor: AnchorId) {
        let sign = self.anchors.remove(anchor);
        let Some(members) = self.groups.get_mut(&sign.group) else { return };
        members.remove(&(sign.id, anchor));
        if members.is_empty() {
            self.groups.remove(&sign.group);
        }
    }

    /// Lines have only come or only gone, and the text now has `line_count`. As in Vim, a sign whose line
    /// is deleted keeps the number of that line, and so does one that was past the end.
    pub fn follow(&mut self, shift: LineShift, line_count: usize) {
        let was_past_end = line_count + shift.removed - shift.added + 1;
        self.anchors.shift_from(was_past_end, shift.removed as isize);
        self.anchors.follow_keeping(shift, |line| line);
        if shift.added > 0 {
            self.carry(LineRange::new(line_count + 1, line_count + shift.added), was_past_end);
            self.anchors.shift_from(line_count + 1, -(shift.added as isize));
        }
    }

    /// Some lines have been copied to `to`, and their signs go along.
    pub fn carry(&mut self, lines: LineRange, to: Line) {
        let carried: Vec<_> = self.anchors.within(lines).map(|sign| (sign.id, sign.line)).collect();
        carried.into_iter().for_each(|(id, line)| self.anchors.relocate(id, line - lines.first + to));
    }
}

fn in_order(mut signs: Vec<Anchor<'_, Sign>>) -> Vec<Anchor<'_, Sign>> {
    signs.sort_by_key(|sign| (sign.line, Reverse((sign.value.priority, sign.value.serial))));
    signs
}
