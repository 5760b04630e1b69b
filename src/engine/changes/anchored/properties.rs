//! Text properties: marks on stretches of text that move with it, by Vim's rules.

use std::collections::BTreeMap;
use std::ops::Range;

use smallvec::SmallVec;

use super::{AnchorId, Anchored, Anchors};
use crate::base::pos::{ByteCol, END_OF_LINE, Line, LineRange};
use crate::engine::changes::change::{LINE_BREAK, LineShift, Manner, Replacement};
use crate::engine::text::Text;

/// The part of a property that lies in one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Property {
    pub cols: Range<ByteCol>,
    pub id: i64,
    /// The number of its type.
    pub kind: usize,
    /// Whether it starts in this line, and whether it ends in it.
    pub starts: bool,
    pub ends: bool,
    pub includes: Includes,
    pub label: Option<Box<Label>>,
}

/// Whether text that is inserted at an edge of a property becomes part of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Includes {
    pub start: bool,
    pub end: bool,
}

/// Virtual text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: Vec<u8>,
    pub align: Align,
    pub padding: usize,
    pub wraps: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    /// Before the text at its column.
    #[default]
    Inline,
    After,
    Right,
    Below,
    Above,
}

impl Align {
    /// The values of `text_align`.
    pub const NAMED: [(&str, Align); 4] =
        [("after", Align::After), ("right", Align::Right), ("below", Align::Below), ("above", Align::Above)];
}

impl Property {
    /// It is virtual text that belongs to its line, and to no column.
    pub fn floats(&self) -> bool {
        self.label.as_ref().is_some_and(|label| label.align != Align::Inline)
    }

    pub fn is_part_of(&self, other: &Property) -> bool {
        (self.id, self.kind) == (other.id, other.kind)
    }

    fn move_by(&mut self, by: isize) {
        self.cols = self.cols.start.saturating_add_signed(by)..self.cols.end.saturating_add_signed(by);
    }

    /// Follows the replacement of `old` with `added` bytes. Says no if nothing is left of it.
    ///
    /// Vim knows only the difference in length, and has it come or go at one place.
    fn follow(&mut self, old: &Range<ByteCol>, added: usize, manner: Manner) -> bool {
        let (col, is_replacement) = match manner {
            _ if self.floats() => return true,
            Manner::Rewrite => return true,
            Manner::Edit => (old.start, !old.is_empty() && added > 0),
            Manner::Substitute => (old.start, true),
            Manner::Indent => (old.start + old.len().min(added), false),
        };
        if added >= old.len() {
            self.insert(col, added - old.len(), is_replacement);
            return true;
        }
        self.delete(col..col + old.len() - added) || is_replacement && self.label.is_none()
    }

    fn insert(&mut self, col: ByteCol, bytes: usize, is_replacement: bool) {
        let Range { start, end } = self.cols;
        let takes_at_start = self.includes.start || !self.starts || is_replacement;
        let takes_at_end = self.label.is_none() && (self.includes.end || !self.ends && start == end);
        if col < start || col == start && !takes_at_start && !(start == end && takes_at_end) {
            self.move_by(bytes as isize);
        } else if col < end || col == end && takes_at_end {
            self.cols.end += bytes;
        }
    }

    /// Says no if that leaves nothing of it.
    fn delete(&mut self, gone: Range<ByteCol>) -> bool {
        let old = self.cols.clone();
        let follow = |col: ByteCol| col - (col.clamp(gone.start, gone.end) - gone.start);
        self.cols = follow(old.start)..follow(old.end);
        if self.label.is_some()
            || old.is_empty() && self.starts && self.ends && self.includes == Includes::default()
        {
            return !(gone.start < old.start && old.start < gone.end);
        }
        let goes_on = !self.starts || !self.ends;
        !self.cols.is_empty() || goes_on || self.includes != Includes::default()
    }

    /// Cuts it where its line is broken, and gives what goes to the new line. `None` if that is nothing.
    fn split_off(&mut self, col: ByteCol) -> Option<Property> {
        let goes_on = self.cols.end > col || self.cols.end == col && self.includes.end || !self.ends;
        if !goes_on || self.label.is_some() {
            return None;
        }
        let rest = Property { cols: 0..self.cols.end.saturating_sub(col), starts: false, ..self.clone() };
        (self.cols.end, self.ends) = (col, false);
        Some(rest)
    }
}

/// Those of one line, by their columns.
type InLine = SmallVec<[Property; 1]>;

impl Anchored for InLine {}

/// Those of some lines, for undo to bring back.
#[derive(Clone, Debug, Default)]
pub struct Saved(Vec<(Line, InLine)>);

#[derive(Default)]
pub struct Properties {
    lines: Anchors<InLine>,
    /// How many pieces of virtual text have each id.
    labels: BTreeMap<i64, usize>,
    /// How many in each line have each id but 0.
    ids: BTreeMap<(i64, AnchorId), usize>,
}

impl Properties {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn lowest_label_id(&self) -> Option<i64> {
        self.labels.keys().next().copied()
    }

    #[inline]
    pub fn in_line(&self, line: Line) -> &[Property] {
        self.lines.last_up_to(line).filter(|anchor| anchor.line == line).map_or(&[], |anchor| anchor.value)
    }

    pub fn in_lines(&self, lines: LineRange) -> impl Iterator<Item = (Line, &[Property])> {
        self.lines.within(lines).map(|anchor| (anchor.line, &anchor.value[..]))
    }

    /// The lines that have an id other than 0, from the top down.
    pub fn lines_with(&self, id: i64) -> Vec<Line> {
        let anchors = self.ids.range((id, AnchorId::LOWEST)..).take_while(|((own, _), _)| *own == id);
        let mut lines: Vec<Line> = anchors.map(|((_, anchor), _)| self.lines.get(*anchor).line).collect();
        lines.sort_unstable();
        lines
    }

    /// Those in a line and above it, from the bottom up.
    pub fn back_from(&self, line: Line) -> impl Iterator<Item = (Line, &[Property])> {
        self.lines.back_from(line).map(|anchor| (anchor.line, &anchor.value[..]))
    }

    pub fn add(&mut self, line: Line, property: Property) {
        let is_before = |other: &Property| match (other.floats(), property.floats()) {
            (_, true) => true,
            (true, false) => false,
            (false, false) if property.label.is_some() => other.cols.start <= property.cols.start,
            (false, false) => other.cols.start < property.cols.start,
        };
        let index = self.in_line(line).partition_point(is_before);
        let anchor = self.anchor_at(line).unwrap_or_else(|| self.lines.insert(line, InLine::new()));
        self.count(anchor, std::slice::from_ref(&property), 1);
        self.lines.update(anchor, |properties| properties.insert(index, property));
    }

    /// Takes out those of a line that `goes` picks.
    pub fn remove(&mut self, line: Line, mut goes: impl FnMut(&Property) -> bool) {
        self.retain(line, |property| !goes(property));
    }

    /// A type has changed in whether its properties take in what is typed at their ends.
    pub fn set_includes(&mut self, kind: usize, includes: Includes) {
        let anchors: Vec<AnchorId> =
            self.lines.within(LineRange::new(1, Line::MAX)).map(|anchor| anchor.id).collect();
        for anchor in anchors {
            self.lines.update(anchor, |all| {
                all.iter_mut().filter(|it| it.kind == kind).for_each(|it| it.includes = includes)
            });
        }
    }

    pub fn clear(&mut self, lines: LineRange) {
        let anchors: Vec<AnchorId> = self.lines.within(lines).map(|anchor| anchor.id).collect();
        anchors.into_iter().for_each(|anchor| drop(self.take_out(anchor)));
    }

    /// `None` in a text that has none.
    pub fn saved(&self, lines: LineRange) -> Option<Box<Saved>> {
        let own = || self.lines.within(lines).map(|anchor| (anchor.line, anchor.value.clone()));
        (!self.is_empty()).then(|| {
            let mut saved: Vec<_> = own().collect();
            saved.shrink_to_fit();
            Saved(saved).into()
        })
    }

    /// Undo has swapped `old` for other lines of `text`, and those get back what they had.
    pub fn restore(&mut self, shift: LineShift, old: &Text, text: &Text, saved: Option<Box<Saved>>) {
        if saved.is_none() && shift.removed == shift.added {
            // Undo also keeps lines that lie between the changed ones.
            let is_changed = |line: &Line| old.line(line - shift.at + 1) != text.line(*line);
            let changed: Vec<Line> =
                self.in_lines(shift.old_lines()).map(|it| it.0).filter(is_changed).collect();
            return changed.into_iter().for_each(|line| self.clear(LineRange::one(line)));
        }
        self.put_back(shift, saved);
    }

    /// The new lines of a shift get exactly what was saved.
    pub fn put_back(&mut self, shift: LineShift, saved: Option<Box<Saved>>) {
        self.clear(shift.old_lines());
        self.lines.follow(shift);
        saved.into_iter().flat_map(|saved| saved.0).for_each(|(line, properties)| self.put(line, properties));
        for line in [shift.at, shift.at + shift.added] {
            self.rejoin_seam(line);
            self.mend_seam(line);
        }
    }

    /// Whole lines have been replaced, and `text` has the new ones.
    pub fn follow_lines(&mut self, shift: LineShift, text: &Text) {
        self.clear(shift.old_lines());
        self.lines.follow(shift);
        if shift.removed == 0 {
            self.continue_over(shift.at, text.lines(shift.new_lines()).map(<[u8]>::len));
        } else if shift.removed != shift.added {
            self.mend_seam(shift.at);
            self.mend_seam(shift.at + shift.added);
        }
    }

    /// `text` has the replacement in it.
    pub fn follow(&mut self, replacement: Replacement, manner: Manner, text: &Text) {
        let (Replacement { start, end, with }, splice) = (replacement, replacement.splice());
        let shift = splice.lines();
        if shift == LineShift::within(start.line) {
            return self.retain(start.line, |it| it.follow(&(start.col..end.col), with.len(), manner));
        }
        // The lines are joined, with the first and the last piece of the new text, and broken again between those.
        let pieces = || with.split(|&byte| byte == LINE_BREAK).map(<[u8]>::len);
        let first_piece = pieces().next().unwrap_or(0);
        let added = first_piece + if shift.added > 1 { splice.new_end.col } else { 0 };
        let mut joined = self.take(start.line);
        if shift.removed == 1 {
            joined.retain(|it| it.follow(&(start.col..end.col), added, manner));
        } else {
            let (head, mut tail) = (start.col..END_OF_LINE, self.take(end.line));
            joined.retain(|it| it.floats() || it.delete(head.clone()));
            tail.retain(|it| it.floats() || it.delete(0..end.col));
            joined = join(joined, tail, start.col + added);
        }
        self.clear(shift.old_lines());
        self.lines.follow(shift);
        if shift.added > 1 {
            let has_rest = text.line(splice.new_end.line).len() > splice.new_end.col;
            let below = split(&mut joined, start.col + first_piece, has_rest);
            self.put(splice.new_end.line, below);
        }
        self.put(start.line, joined);
        self.continue_over(start.line + 1, pieces().skip(1).take(shift.added.saturating_sub(2)));
    }

    /// New lines with these lengths become part of the properties that they are in.
    fn continue_over(&mut self, first: Line, lengths: impl Iterator<Item = usize>) {
        let open: InLine = self.in_line(first - 1).iter().filter(|it| !it.ends).cloned().collect();
        for (length, line) in lengths.zip(first..).take_while(|_| !open.is_empty()) {
            let part = |it: &Property| Property { cols: 0..length + 1, starts: false, ..it.clone() };
            self.put(line, open.iter().map(part).collect());
        }
    }

    /// A property that went on across the top of `line` ends, or starts, there if its other part is gone.
    fn mend_seam(&mut self, line: Line) {
        let parts = |line, is_open: fn(&Property) -> bool| -> Vec<Property> {
            self.in_line(line).iter().filter(|it| is_open(it)).cloned().collect()
        };
        let (going_on, continued) = (parts(line - 1, |it| !it.ends), parts(line, |it| !it.starts));
        let lacks = |others: &[Property], part: &Property| !others.iter().any(|it| it.is_part_of(part));
        if !going_on.is_empty() {
            self.retain(line - 1, |it| {
                it.ends |= lacks(&continued, it);
                true
            });
        }
        if !continued.is_empty() {
            self.retain(line, |it| {
                it.starts |= lacks(&going_on, it);
                true
            });
        }
    }

    /// The opposite, for parts that have come back.
    fn rejoin_seam(&mut self, line: Line) {
        let (above, below) = (self.in_line(line - 1).to_vec(), self.in_line(line).to_vec());
        self.retain(line - 1, |it| {
            it.ends &= !below.iter().any(|other| !other.starts && other.is_part_of(it))
                || above.iter().any(|other| !other.ends && other.is_part_of(it));
            true
        });
        self.retain(line, |it| {
            it.starts &= it.cols.start > 0 || !above.iter().any(|other| !other.ends && other.is_part_of(it));
            true
        });
    }

    fn retain(&mut self, line: Line, mut keep: impl FnMut(&mut Property) -> bool) {
        let Some(id) = self.anchor_at(line) else { return };
        let mut dropped = Vec::new();
        self.lines.update(id, |properties| {
            properties.retain(|property| {
                let stays = keep(property);
                dropped.extend((!stays).then(|| std::mem::take(property)));
                stays
            })
        });
        self.count(id, &dropped, -1);
        if self.lines[id].is_empty() {
            self.lines.remove(id);
        }
    }

    fn anchor_at(&self, line: Line) -> Option<AnchorId> {
        self.lines.last_up_to(line).filter(|anchor| anchor.line == line).map(|anchor| anchor.id)
    }

    fn take(&mut self, line: Line) -> InLine {
        self.anchor_at(line).map(|anchor| self.take_out(anchor)).unwrap_or_default()
    }

    fn take_out(&mut self, anchor: AnchorId) -> InLine {
        let taken = self.lines.remove(anchor);
        self.count(anchor, &taken, -1);
        taken
    }

    /// For a line that has none.
    fn put(&mut self, line: Line, properties: InLine) {
        if !properties.is_empty() {
            let anchor = self.lines.insert(line, InLine::new());
            self.count(anchor, &properties, 1);
            self.lines.update(anchor, |own| *own = properties);
        }
    }

    fn count(&mut self, anchor: AnchorId, properties: &[Property], by: isize) {
        for property in properties.iter().filter(|property| property.id != 0) {
            add_to(&mut self.ids, (property.id, anchor), by);
            if property.label.is_some() {
                add_to(&mut self.labels, property.id, by);
            }
        }
    }
}

/// A key whose count comes to 0 is dropped.
fn add_to<K: Ord + Copy>(counts: &mut BTreeMap<K, usize>, key: K, by: isize) {
    let count = counts.entry(key).or_default();
    *count = count.saturating_add_signed(by);
    if *count == 0 {
        counts.remove(&key);
    }
}

/// Those of two lines that become one, in which the second starts at `seam`.
fn join(mut head: InLine, mut tail: InLine, seam: ByteCol) -> InLine {
    tail.iter_mut().for_each(|property| property.move_by(seam as isize));
    for open in head.iter_mut().filter(|it| !it.ends) {
        let rest =
            tail.iter().position(|it| !it.starts && it.is_part_of(open)).map(|index| tail.remove(index));
        (open.cols.end, open.ends) = rest.map_or((open.cols.end, true), |rest| (rest.cols.end, rest.ends));
    }
    head.extend(tail.into_iter().map(|property| Property { starts: true, ..property }));
    head.sort_by_key(Property::floats);
    head
}

/// Breaks a line at `col`, and gives those of the new one.
fn split(properties: &mut InLine, col: ByteCol, has_rest: bool) -> InLine {
    let (mut above, mut below) = (InLine::new(), InLine::new());
    for mut property in properties.drain(..) {
        let stays_at_seam = property.label.is_none() && (property.includes.start || !property.starts);
        let stays = match property.label.as_ref().map_or(Align::Inline, |label| label.align) {
            Align::Inline => property.cols.start < col || property.cols.start == col && stays_at_seam,
            // What floats keeps to the first text of its line, or to the last.
            Align::Above => col > 0 || !has_rest,
            Align::After | Align::Right | Align::Below => !has_rest,
        };
        if stays {
            below.extend(property.split_off(col));
            above.push(property);
        } else {
            property.move_by(if property.floats() { 0 } else { -(col as isize) });
            below.push(property);
        }
    }
    *properties = above;
    below
}
