//! Extended marks: places and ranges that follow the text, and what is drawn for them.

use rustc_hash::FxHashMap;

use super::highlight::GroupId;
use super::overlays::SignType;
use crate::base::pos::{Line, LineRange, Pos};
use crate::engine::changes::anchored::ranges::{Edge, Mark, Ranges};
use crate::engine::script::{Dict, Str};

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

#[derive(Default)]
pub struct Extmarks {
    pub marks: Ranges<Option<Box<Decoration>>>,
    last_ids: FxHashMap<i64, i64>,
    pub with_signs: usize,
    with_lines: usize,
    /// Those that do more than colour their text.
    with_more: usize,
}

pub type Extmark<'a> = Mark<'a, Option<Box<Decoration>>>;

impl Extmarks {
    /// Gives the id, which is a new one for `None`.
    pub fn set(
        &mut self,
        (namespace, id): (i64, Option<i64>),
        start: Edge,
        end: Option<Edge>,
        decoration: Option<Box<Decoration>>,
    ) -> i64 {
        let last = self.last_ids.entry(namespace).or_default();
        let id = id.unwrap_or(last.saturating_add(1));
        *last = id.max(*last);
        self.remove(namespace, id);
        decoration.iter().for_each(|decoration| self.count(decoration, 1));
        self.marks.add((namespace, id), start, end, decoration);
        id
    }

    /// Says whether it was there.
    pub fn remove(&mut self, namespace: i64, id: i64) -> bool {
        let removed = self.marks.remove((namespace, id));
        removed.iter().flatten().for_each(|decoration| self.count(decoration, -1));
        removed.is_some()
    }

    fn count(&mut self, decoration: &Decoration, by: isize) {
        for (count, applies) in [
            (&mut self.with_signs, decoration.sign.get("text").is_some()),
            (&mut self.with_lines, !decoration.lines.is_empty()),
            (&mut self.with_more, decoration.does_more()),
        ] {
            *count = count.saturating_add_signed(if applies { by } else { 0 });
        }
    }

    /// The decorations that touch a line, with their ends, the lowest priority first.
    pub fn decorating(&self, line: Line) -> Vec<(Pos, Pos, &Decoration)> {
        let marks =
            self.marks.touching(LineRange::one(line)).into_iter().filter(|it| it.start.pos.line <= line);
        let mut found: Vec<_> = marks
            .filter_map(|mark| Some((mark.start.pos, mark.places()[1], mark.value.as_deref()?)))
            .collect();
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
        let near = self.marks.starting_in(LineRange::new(line.saturating_sub(1), line)).into_iter();
        let placed = near.filter_map(|mark| {
            mark.value.as_ref().filter(|it| it.lines_above == (mark.start.pos.line == line))
        });
        placed.flat_map(|decoration| &decoration.lines).collect()
    }
}
