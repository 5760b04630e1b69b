//! Text properties: marks on stretches of text that move with it.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::pos::{ByteCol, Line, LineRange, Pos};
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
    /// Whether text that is inserted at its start, and at its end, becomes part of it.
    pub grows: [bool; 2],
    pub label: Option<Box<Label>>,
}

/// Virtual text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: Vec<u8>,
    /// `after`, `right`, `below` or `above`. Empty for text at a column.
    pub align: &'static str,
    pub padding: usize,
    pub wraps: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Properties(BTreeMap<Line, Vec<Property>>);

impl Property {
    /// Follows the replacement of `old` with `added` bytes. Says no if nothing is left of it.
    fn follow(&mut self, old: &Range<usize>, added: usize) -> bool {
        let (start, end) = (self.cols.start, self.cols.end);
        let moved = |at: usize| at - old.len() + added;
        if self.label.as_ref().is_some_and(|label| !label.align.is_empty()) {
            return true;
        }
        self.cols = match () {
            () if old.is_empty() => {
                let start = if start > old.start
                    || start == old.start && !self.grows[0] && !(start == end && self.grows[1])
                {
                    moved(start)
                } else {
                    start
                };
                start
                    ..if end > old.start || end == old.start && self.grows[1] { moved(end) } else { end }
                        .max(start)
            }
            () if end <= old.start => start..end,
            () if start >= old.end => moved(start)..moved(end),
            // A replacement that lies within the property is part of it.
            () if start <= old.start && end >= old.end => start..moved(end),
            () if start < old.start => start..old.start,
            () => old.start + added..if end > old.end { moved(end) } else { 0 },
        };
        self.cols.end = self.cols.end.max(self.cols.start);
        !self.cols.is_empty()
            || start == end && !(old.start < start && start < old.end)
            || self.grows.contains(&true)
    }
}

/// The part of `old` that differs from `new`, and how many bytes take its place.
fn difference(old: &[u8], new: &[u8]) -> (Range<usize>, usize) {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    (head..old.len() - tail, new.len() - tail - head)
}

impl Properties {
    pub fn in_line(&self, line: Line) -> &[Property] {
        self.0.get(&line).map_or(&[], Vec::as_slice)
    }

    pub fn in_lines(&self, lines: LineRange) -> impl DoubleEndedIterator<Item = (Line, &[Property])> {
        self.0
            .range(lines.first..=lines.last.max(lines.first))
            .map(|(line, properties)| (*line, properties.as_slice()))
    }

    /// Those of some lines, for undo to bring back. `None` in a text that has none.
    pub fn saved(&self, at: Line, count: usize) -> Option<Box<Properties>> {
        let own =
            || self.0.range(at..at + count).map(|(line, properties)| (*line, properties.clone())).collect();
        (!self.0.is_empty()).then(|| Properties(own()).into())
    }

    /// The `count` lines from `at` are as they were when these were saved.
    pub fn restore(&mut self, at: Line, count: usize, saved: Properties) {
        self.0.retain(|line, _| !(at..at + count).contains(line));
        self.0.extend(saved.0);
    }

    pub fn add(&mut self, line: Line, property: Property) {
        let properties = self.0.entry(line).or_default();
        let is_before = |other: &Property| {
            other.cols.start < property.cols.start || other.cols == property.cols && property.label.is_some()
        };
        properties.insert(properties.partition_point(is_before), property);
    }

    pub fn retain(&mut self, lines: LineRange, mut keep: impl FnMut(&Property) -> bool) {
        self.0
            .range_mut(lines.first..=lines.last.max(lines.first))
            .for_each(|(_, properties)| properties.retain(&mut keep));
    }

    /// The text from `from` to the end of its line has been copied to `to`, and its properties go with it.
    pub fn carry(&mut self, from: Pos, to: Pos) {
        let Some(properties) = self.0.get_mut(&from.line) else { return };
        let mut carried: Vec<Property> =
            properties.extract_if(.., |one| one.cols.start >= from.col).collect();
        for cut in properties.iter_mut().filter(|one| one.cols.end > from.col) {
            carried.push(Property { cols: from.col..cut.cols.end, starts: false, ..cut.clone() });
            (cut.cols.end, cut.ends) = (from.col, false);
        }
        for mut property in carried {
            property.cols = property.cols.start - from.col + to.col..property.cols.end - from.col + to.col;
            let continues = |before: &&mut Property| {
                !before.ends && !property.starts && (before.id, before.kind) == (property.id, property.kind)
            };
            match self.0.get_mut(&to.line).and_then(|own| own.iter_mut().find(continues)) {
                Some(before) => (before.cols.end, before.ends) = (property.cols.end, property.ends),
                None => self.add(to.line, property),
            }
        }
    }

    /// The bytes `cols` of `old` are about to become `new`.
    pub fn edit_line(&mut self, line: Line, old: &[u8], cols: Range<ByteCol>, new: &[u8]) {
        let Some(properties) = self.0.get_mut(&line) else { return };
        let cols = cols.start.min(old.len())..cols.end.min(old.len());
        let (changed, added) = if cols.len() == old.len() { difference(old, new) } else { (cols, new.len()) };
        properties.retain_mut(|property| property.follow(&changed, added));
    }

    /// The `old` lines from `at` on have become the `added` lines that `text` now has there.
    pub fn replace_lines(&mut self, at: Line, old: &Text, text: &Text, added: usize) {
        if self.0.last_key_value().is_none_or(|(last, _)| *last < at) {
            return;
        }
        let removed = old.line_count();
        let mut inside = self.0.split_off(&at);
        self.0.extend(
            inside
                .split_off(&(at + removed))
                .into_iter()
                .map(|(line, properties)| (line - removed + added, properties)),
        );
        if added == removed {
            self.0.extend(inside);
            old.iter()
                .zip(at..)
                .for_each(|(old, line)| self.edit_line(line, old, 0..old.len(), text.line(line)));
        } else if removed == 0 {
            // New lines within a property are part of it.
            let open: Vec<Property> = self.in_line(at - 1).iter().filter(|one| !one.ends).cloned().collect();
            for (line, one) in (at..at + added).flat_map(|line| open.iter().map(move |one| (line, one))) {
                self.add(line, Property { cols: 0..text.line(line).len() + 1, starts: false, ..one.clone() });
            }
        } else if added > 0 {
            self.reflow(inside, at, old, &text.slice(LineRange::new(at, at + added - 1)));
        } else {
            self.mend_ends(at.saturating_sub(1));
        }
    }

    /// Carries properties through a change that splits or joins lines.
    fn reflow(&mut self, lines: BTreeMap<Line, Vec<Property>>, at: Line, old: &Text, new: &Text) {
        let starts = |text: &Text| {
            text.iter()
                .scan(0, |next, line| Some(std::mem::replace(next, *next + line.len() + 1)))
                .collect::<Vec<_>>()
        };
        let (old_starts, new_starts) = (starts(old), starts(new));
        let (changed, added) = difference(&bstr::join("\n", old.iter()), &bstr::join("\n", new.iter()));
        let mut whole: Vec<Property> = Vec::new();
        for (line, mut property) in lines
            .into_iter()
            .flat_map(|(line, properties)| properties.into_iter().map(move |one| (line, one)))
        {
            property.cols =
                old_starts[line - at] + property.cols.start..old_starts[line - at] + property.cols.end;
            match whole.iter_mut().rfind(|before| {
                !before.ends && !property.starts && (before.id, before.kind) == (property.id, property.kind)
            }) {
                Some(before) => (before.cols.end, before.ends) = (property.cols.end, property.ends),
                None => whole.push(property),
            }
        }
        whole.retain_mut(|property| property.follow(&changed, added));
        for property in whole {
            let index = |offset: usize| new_starts.partition_point(|&start| start <= offset) - 1;
            let (first, last) = (
                index(property.cols.start),
                index(property.cols.end.saturating_sub(1).max(property.cols.start)),
            );
            for (line, start) in new_starts.iter().enumerate().take(last + 1).skip(first) {
                let cols = property.cols.start.saturating_sub(*start)
                    ..(property.cols.end - start).min(new.line(line + 1).len() + 1);
                self.add(
                    at + line,
                    Property {
                        cols,
                        starts: property.starts && line == first,
                        ends: property.ends && line == last,
                        ..property.clone()
                    },
                );
            }
        }
    }

    /// A property that went on into a line that is gone now ends, or starts, where it is cut.
    fn mend_ends(&mut self, line: Line) {
        let keys = |line, test: fn(&Property) -> bool| {
            self.in_line(line)
                .iter()
                .filter(|one| test(one))
                .map(|one| (one.id, one.kind))
                .collect::<Vec<_>>()
        };
        let (going_on, continued) = (keys(line, |one| !one.ends), keys(line + 1, |one| !one.starts));
        self.0
            .get_mut(&line)
            .into_iter()
            .flatten()
            .for_each(|one| one.ends |= !continued.contains(&(one.id, one.kind)));
        self.0
            .get_mut(&(line + 1))
            .into_iter()
            .flatten()
            .for_each(|one| one.starts |= !going_on.contains(&(one.id, one.kind)));
    }
}
