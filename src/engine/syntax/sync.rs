//! Finding a line from which reading can start, far from the top: `:syntax sync`.

use bstr::ByteSlice;

use super::stack::Stack;
use super::{Group, ItemPattern, Kind, Subject, Syntax};
use crate::base::pos::{ByteCol, Line};
use crate::engine::pattern::Pattern;

/// How far back a sync pattern or a C comment is looked for, unless `maxlines` says.
const FURTHEST: usize = 2000;

#[derive(Default)]
pub struct Sync {
    pub min_lines: usize,
    pub max_lines: usize,
    /// How many lines above a change a match may start.
    pub line_breaks: usize,
    /// The region that a C comment is.
    pub c_comment: Option<Group>,
    pub points: Vec<SyncPoint>,
    /// `linecont`
    pub continuation: Option<std::rc::Rc<Pattern>>,
}

/// A pattern that tells which region a place is in.
pub struct SyncPoint {
    pub name: Group,
    pub pattern: ItemPattern,
    /// `None` if it only hides other sync patterns, and 0 for `NONE`.
    pub region: Option<Group>,
    /// `groupthere`: the region is that of the line for which a start is sought, not that after the match.
    pub is_there: bool,
    /// For `:syntax sync region`, where it stops hiding the others.
    pub ends: Vec<ItemPattern>,
}

impl Syntax {
    /// How many lines above the wanted one reading starts at least.
    pub(super) fn reach(&self) -> usize {
        let Sync { min_lines, max_lines, .. } = self.sync;
        let wanted = min_lines.saturating_add(min_lines / 2);
        if max_lines > 0 { wanted.min(max_lines.max(min_lines)) } else { wanted }
    }

    fn inside(&self, group: Group) -> Stack {
        let region = self
            .items
            .iter()
            .rposition(|item| item.group == group && matches!(item.kind, Kind::Region { .. }));
        region.map(|region| Stack::inside(self, region)).unwrap_or_default()
    }

    /// A place before `line` where reading can start, and what is open there.
    pub(super) fn starting_place(&self, subject: Subject, line: Line) -> (Line, ByteCol, Stack) {
        let (sync, text) = (&self.sync, subject.text);
        let is_continued = |line: &Line| {
            let above = text.line(line - 1);
            sync.continuation.as_ref().is_some_and(|it| it.is_match(above, subject.context).unwrap_or(false))
        };
        let first = (2..=line.saturating_sub(self.reach())).rfind(|line| !is_continued(line)).unwrap_or(1);
        let limit = if sync.max_lines > 0 { sync.max_lines } else { FURTHEST };
        let mut above = (1..first).rev().take(limit);
        if let Some(comment) = sync.c_comment {
            let marks = |line: &[u8]| {
                Some((line.rfind("/*"), line.rfind("*/"))).filter(|marks| *marks != (None, None))
            };
            let is_open =
                above.find_map(|line| marks(text.line(line))).is_some_and(|(open, close)| open > close);
            return (first, 0, if is_open { self.inside(comment) } else { Stack::default() });
        }
        match above
            .take_while(|_| !sync.points.is_empty())
            .find_map(|line| Some((line, self.last_point(subject, line)?)))
        {
            Some((_, (point, _))) if point.is_there => (first, 0, self.inside(point.region.unwrap_or(0))),
            Some((line, (point, end))) => (line, end, self.inside(point.region.unwrap_or(0))),
            None if !sync.points.is_empty() && first <= limit => (1, 0, Stack::default()),
            None => (first, 0, Stack::default()),
        }
    }

    /// The last sync pattern in a line that names a region, and where its match ends.
    fn last_point(&self, subject: Subject, line: Line) -> Option<(&SyncPoint, ByteCol)> {
        let (mut from, mut last, len) = (0, None, subject.text.line(line).len());
        while from <= len.min(if subject.max_col > 0 { subject.max_col } else { len }) {
            let find = |point: &SyncPoint| {
                point.pattern.pattern.find_in_line(subject.text, line, from, subject.context).ok()?
            };
            let matches = self.sync.points.iter().rev().filter_map(|point| Some((point, find(point)?)));
            let Some((point, found)) = matches.min_by_key(|(_, found)| found.start()) else { break };
            let end = super::item::end_of(subject.text, &found, point.pattern.offsets.match_end, 0);
            let end = if end.line > line { len } else { end.col };
            let closed = |it: &ItemPattern| {
                Some(it.pattern.find_in_line(subject.text, line, end, subject.context).ok()??.end().col)
            };
            let end = if point.ends.is_empty() {
                end
            } else {
                point.ends.iter().filter_map(closed).min().unwrap_or(len)
            };
            last = point.region.map(|_| (point, end)).or(last);
            from = end.max(found.start().col + 1).max(from + 1);
        }
        last
    }
}
