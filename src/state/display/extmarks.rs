//! Extended marks: places and ranges that follow the text, and what is drawn for them.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::highlight::GroupId;
use super::overlays::SignType;
use crate::base::pos::{Line, LineRange, Pos};
use crate::engine::anchored::anchors::{AnchorId, Anchors, Splice};
use crate::engine::anchored::displaced::{Displaced, Places};
use crate::engine::script::{Dict, Str};
use crate::engine::text::Text;
use crate::engine::undo::Seq;
use crate::state::Buffer;

/// Pieces of text, each with the groups that colour it.
pub type Chunks = Vec<(Str, Vec<GroupId>)>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum TextPlace {
    #[default]
    AfterLine,
    Over,
    Right,
    Column(usize),
}

#[derive(Default)]
pub struct Decoration {
    pub highlight: Option<GroupId>,
    /// The highlight goes on to the edge of the window in the lines whose end it covers.
    pub to_edge: bool,
    pub priority: i64,
    pub text: Chunks,
    pub text_place: TextPlace,
    pub lines: Vec<Chunks>,
    pub lines_above: bool,
    pub sign: SignType,
    /// As it was asked for.
    pub details: Dict,
}

impl Decoration {
    fn does_more(&self) -> bool {
        self.to_edge || !self.text.is_empty() || !self.sign.attributes.is_empty()
    }
}

pub struct Extmark {
    pub namespace: i64,
    pub id: i64,
    pub start: AnchorId,
    pub end: Option<AnchorId>,
    pub decoration: Option<Box<Decoration>>,
}

#[derive(Default)]
pub struct Extmarks {
    pub anchors: Anchors,
    /// By the anchor of their start, which is also the owner of the anchor of their end.
    marks: FxHashMap<AnchorId, Extmark>,
    by_name: FxHashMap<(i64, i64), AnchorId>,
    last_ids: FxHashMap<i64, i64>,
    /// Those that have covered a line in which they neither start nor end.
    tall: BTreeSet<AnchorId>,
    displaced: Displaced,
    pub with_signs: usize,
    with_lines: usize,
    /// Those that do more than colour their text.
    with_more: usize,
}

const NO_OWNER: usize = usize::MAX;

impl Extmarks {
    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    pub fn get(&self, namespace: i64, id: i64) -> Option<&Extmark> {
        self.marks.get(self.by_name.get(&(namespace, id))?)
    }

    /// The mark that starts at an anchor.
    pub fn at(&self, anchor: AnchorId) -> Option<&Extmark> {
        self.marks.get(&anchor)
    }

    /// Each end comes with whether it leans right. Gives the id, which is a new one for `None`.
    pub fn set(
        &mut self,
        (namespace, id): (i64, Option<i64>),
        start: (Pos, bool),
        end: Option<(Pos, bool)>,
        decoration: Option<Box<Decoration>>,
    ) -> i64 {
        let last = self.last_ids.entry(namespace).or_default();
        let id = id.unwrap_or(last.saturating_add(1));
        *last = id.max(*last);
        self.remove(namespace, id);
        let first = self.anchors.add(start.0, start.1, NO_OWNER);
        self.tall.extend(end.filter(|end| end.0.line > start.0.line + 1).map(|_| first));
        let end = end.map(|(pos, leans_right)| self.anchors.add(pos, leans_right, first));
        self.with_signs += usize::from(decoration.as_ref().is_some_and(|it| it.sign.get("text").is_some()));
        self.with_lines += usize::from(decoration.as_ref().is_some_and(|it| !it.lines.is_empty()));
        self.with_more += usize::from(decoration.as_deref().is_some_and(Decoration::does_more));
        self.by_name.insert((namespace, id), first);
        self.marks.insert(first, Extmark { namespace, id, start: first, end, decoration });
        id
    }

    /// Says whether it was there.
    pub fn remove(&mut self, namespace: i64, id: i64) -> bool {
        let Some(mark) = self.by_name.remove(&(namespace, id)).and_then(|start| self.marks.remove(&start))
        else {
            return false;
        };
        self.tall.remove(&mark.start);
        mark.end.into_iter().chain([mark.start]).for_each(|anchor| self.anchors.remove(anchor));
        self.with_signs -=
            usize::from(mark.decoration.as_ref().is_some_and(|it| it.sign.get("text").is_some()));
        self.with_lines -= usize::from(mark.decoration.as_ref().is_some_and(|it| !it.lines.is_empty()));
        self.with_more -= usize::from(mark.decoration.as_deref().is_some_and(Decoration::does_more));
        true
    }

    pub fn starting_in(&self, lines: LineRange) -> impl Iterator<Item = &Extmark> {
        let anchors = self.anchors.from(Pos::new(lines.first, 0));
        anchors
            .take_while(move |anchor| self.anchors.pos(*anchor).line <= lines.last)
            .filter_map(|anchor| self.at(anchor))
    }

    fn in_line(&self, line: Line) -> impl Iterator<Item = AnchorId> {
        self.anchors.from(Pos::new(line, 0)).take_while(move |anchor| self.anchors.pos(*anchor).line == line)
    }

    /// The decorations that touch a line, with their ends, the lowest priority first.
    pub fn decorating(&self, line: Line) -> Vec<(Pos, Pos, &Decoration)> {
        if self.is_empty() {
            return Vec::new();
        }
        let ends =
            |mark: &Extmark| (self.anchors.pos(mark.start), self.anchors.pos(mark.end.unwrap_or(mark.start)));
        let from_above = self.tall.iter().filter(|start| self.anchors.pos(**start).line < line);
        let passing = from_above.filter_map(|start| self.at(*start)).filter(|mark| ends(mark).1.line > line);
        let starting_or_ending = self.in_line(line).filter_map(|anchor| match self.anchors.owner(anchor) {
            NO_OWNER => self.at(anchor),
            start if self.anchors.pos(start).line < line => self.at(start),
            _ => None,
        });
        let all = passing.chain(starting_or_ending);
        let mut found: Vec<_> =
            all.filter_map(|mark| Some((ends(mark).0, ends(mark).1, mark.decoration.as_deref()?))).collect();
        found.sort_by_key(|(.., decoration)| decoration.priority);
        found
    }

    /// Those of them that do more than colour their text.
    pub fn adorning(&self, line: Line) -> Vec<(Pos, Pos, &Decoration)> {
        let mut all = if self.with_more == 0 { Vec::new() } else { self.decorating(line) };
        all.retain(|(.., decoration)| decoration.does_more());
        all
    }

    /// The virtual lines between a line and the one above it.
    pub fn lines_before(&self, line: Line) -> Vec<&Chunks> {
        if self.with_lines == 0 {
            return Vec::new();
        }
        let near = self.starting_in(LineRange::new(line.saturating_sub(1), line));
        let placed = near.filter_map(|mark| {
            mark.decoration
                .as_ref()
                .filter(|it| it.lines_above == (self.anchors.pos(mark.start).line == line))
        });
        placed.flat_map(|decoration| &decoration.lines).collect()
    }

    /// `step` is the undo step that the change is a part of.
    fn follow(&mut self, splice: Splice, step: Option<Seq>) {
        if self.is_empty() {
            return;
        }
        let moved = self.anchors.follow(splice);
        self.note_moved(&moved, step, Some(splice));
        if splice.new_end.line > splice.old_end.line {
            self.note_tall(self.in_line(splice.new_end.line + 1).collect::<Vec<_>>());
        }
    }

    fn note_moved(&mut self, moved: &[(AnchorId, Pos)], step: Option<Seq>, change: Option<Splice>) {
        self.note_tall(moved.iter().map(|(anchor, _)| *anchor));
        step.into_iter().for_each(|step| self.displaced.note(step, &self.anchors, moved, change));
    }

    /// Comes before the text of an undo step is swapped, and [`Self::put_back`] after.
    pub fn places_across(&mut self, step: Seq) -> Places {
        self.displaced.swap(step, &self.anchors)
    }

    pub fn put_back(&mut self, places: Places) {
        let mut places: Vec<_> = places.into_iter().collect();
        places.sort_unstable_by_key(|(_, (serial, _))| *serial);
        places.iter().for_each(|(anchor, (_, pos))| self.anchors.put(*anchor, *pos));
        self.note_tall(places.into_iter().map(|(anchor, _)| anchor));
    }

    fn note_tall(&mut self, moved: impl IntoIterator<Item = AnchorId>) {
        for anchor in moved {
            let start = Some(self.anchors.owner(anchor)).filter(|owner| *owner != NO_OWNER).unwrap_or(anchor);
            let end = self.marks.get(&start).and_then(|mark| mark.end);
            if end.is_some_and(|end| self.anchors.pos(end).line > self.anchors.pos(start).line + 1) {
                self.tall.insert(start);
            }
        }
    }

    /// `old` was replaced by the `added` lines of `text` from `at`. What they have in common at
    /// each end counts as unchanged, so that marks keep their text through a split or a join.
    fn follow_lines(&mut self, at: Line, old: &Text, text: &Text, added: usize, step: Option<Seq>) {
        if self.is_empty() {
            return;
        }
        let (start, removed) = (Pos::new(at, 0), old.line_count());
        if removed == 0 || added == 0 {
            return self.follow(
                Splice { start, old_end: Pos::new(at + removed, 0), new_end: Pos::new(at + added, 0) },
                step,
            );
        }
        let before = old.iter().collect::<Vec<_>>().join(&b'\0');
        let after = text.lines(LineRange::new(at, at + added - 1)).collect::<Vec<_>>().join(&b'\0');
        let head = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        let tail =
            before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        let end_of = |bytes: &[u8]| {
            let col = memchr::memrchr(0, bytes).map_or(bytes.len(), |last| bytes.len() - last - 1);
            Pos::new(at + memchr::memchr_iter(0, bytes).count(), col)
        };
        let (old_end, new_end) =
            (end_of(&before[..before.len() - tail]), end_of(&after[..after.len() - tail]));
        self.follow(Splice { start: end_of(&before[..head]), old_end, new_end }, step);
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

impl Buffer {
    /// What is attached to the rest of a line goes where that text has been copied to.
    pub fn carry(&mut self, from: Pos, to: Pos) {
        self.properties.carry(from, to);
        let moved = self.extmarks.anchors.carry(from, to);
        self.extmarks.note_moved(&moved, self.open_step(), None);
    }

    fn open_step(&self) -> Option<Seq> {
        self.undo.is_open().then_some(self.undo.current)
    }

    /// This and the next are called when the text has changed and the tick has not yet.
    pub fn lines_were_replaced(&mut self, at: Line, old: &Text, added: usize) {
        self.extmarks.follow_lines(at, old, &self.text, added, self.open_step());
        if self.watched.is_some() {
            self.note_for_watchers(
                at,
                (old.line_count(), old.iter().map(|line| line.len() + 1).sum()),
                added,
            );
        }
    }

    pub fn line_was_edited(&mut self, line: Line, old_length: usize, cols: Range<usize>, added: usize) {
        let [start, old_end] = [cols.start, cols.end].map(|col| Pos::new(line, col.min(old_length)));
        self.extmarks
            .follow(Splice { start, old_end, new_end: start.with_col(start.col + added) }, self.open_step());
        self.note_for_watchers(line, (1, old_length + 1), 1);
    }

    fn note_for_watchers(&mut self, at: Line, (removed, removed_bytes): (usize, usize), added: usize) {
        if let Some(changes) = &mut self.watched {
            let lines = self.text.slice(LineRange::new(at, at + added - 1));
            changes.push(LineChange { tick: self.changedtick + 1, at, removed, removed_bytes, lines });
        }
    }
}
