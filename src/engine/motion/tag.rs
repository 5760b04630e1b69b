//! Markup elements: `it` and `at`.

use super::{Extent, Object, Selection, Step, Walker};
use crate::base::bytes::{Scan, is_white};
use crate::base::pos::Pos;

/// How many lines the attributes of one tag may take.
const MAX_TAG_LINES: usize = 100;

struct Tag<'a> {
    name: &'a [u8],
    closes: bool,
    /// The `<` and the `>`.
    start: Pos,
    end: Pos,
}

impl<'a> Walker<'a> {
    /// The tag whose `<` is at `start`, unless it closes itself or is a comment or the like.
    fn tag_at(&self, start: Pos) -> Option<Tag<'a>> {
        let rest = self.text.line(start.line).after(start.col + 1);
        let closes = rest.starts_with(b"/");
        let rest = rest.after(closes.into());
        let name = rest.upto(rest.span(|byte| !is_white(byte) && !b">/!".contains(&byte)));
        let end = (start.line..=self.text.line_count()).take(MAX_TAG_LINES).find_map(|line| {
            let from = if line == start.line { start.col } else { 0 };
            Some(Pos::new(line, from + memchr::memchr(b'>', self.text.line(line).after(from))?))
        })?;
        let is_whole = self.text.line(end.line).upto(end.col).ends_with(b"/");
        (!name.is_empty() && !is_whole && !b"/!".contains(&rest.at(name.len()))).then_some(Tag {
            name,
            closes,
            start,
            end,
        })
    }

    fn tags_in(
        &self,
        lines: impl DoubleEndedIterator<Item = usize>,
    ) -> impl DoubleEndedIterator<Item = Tag<'a>> {
        let starts = lines.flat_map(|line| {
            memchr::memchr_iter(b'<', self.text.line(line)).map(move |col| Pos::new(line, col))
        });
        starts.filter_map(|start| self.tag_at(start))
    }

    /// The nearest start tag before `pos` that is not closed before it.
    fn open_tag_before(&self, pos: Pos) -> Option<Tag<'a>> {
        let mut depth = 0;
        self.tags_in(1..=pos.line).rev().filter(|tag| tag.start < pos).find(|tag| {
            depth += if tag.closes { 1 } else { -1 };
            depth < 0
        })
    }

    fn closing_tag(&self, open: &Tag) -> Option<Tag<'a>> {
        let mut depth = 0;
        let later =
            self.tags_in(open.start.line..=self.text.line_count()).filter(|tag| tag.start > open.start);
        later.filter(|tag| tag.name.eq_ignore_ascii_case(open.name)).find(|tag| {
            depth += if tag.closes { -1 } else { 1 };
            depth < 0
        })
    }

    pub fn tag_object(&self, count: usize, mut extent: Extent, selection: Selection) -> Option<Object> {
        let anchor = selection.anchor.unwrap_or(self.pos);
        let (mut old_start, mut old_end) = (anchor.min(self.pos), anchor.max(self.pos));
        let mut from = self.at(old_start);
        if old_start == old_end {
            while from.in_indent() && from.forward() == Step::InLine {}
            let here = self
                .tags_in(from.pos.line..=from.pos.line)
                .find(|tag| tag.start <= from.pos && from.pos <= tag.end);
            if let Some(tag) = here {
                from.pos = if tag.closes { tag.start } else { tag.end };
                old_end = from.pos;
            }
        } else if selection.exclusive {
            old_end = self.at(old_end).after(Self::prev_char);
        }
        let mut open =
            (1..count).try_fold(self.open_tag_before(from.pos)?, |tag, _| self.open_tag_before(tag.start))?;
        loop {
            let Some(close) = self.closing_tag(&open).filter(|close| close.start >= old_end) else {
                open = self.open_tag_before(open.start)?;
                continue;
            };
            let (start, mut end) = match extent {
                Extent::Around => (open.start, self.at(close.end)),
                Extent::Inner => {
                    (self.at(open.end).after(Self::forward), self.at(self.at(close.start).after(Self::back)))
                }
            };
            if selection.anchor.is_none() {
                let ends_at_line_start = extent == Extent::Inner && close.start.col == 0;
                return Some(match end.pos {
                    _ if ends_at_line_start => Object::chars(start, close.start, false),
                    last => Object::chars(start, last.max(start), start <= last),
                });
            }
            // Selecting the same text again takes the tags too.
            if extent == Extent::Inner && start == old_start && (end.pos == old_end || start > end.pos) {
                (extent, old_start) = (Extent::Around, open.start);
                continue;
            }
            if selection.exclusive && start <= end.pos {
                end.forward();
            }
            return Some(Object::chars(start, end.pos.max(start), true));
        }
    }
}
