//! Places and stretches of text that follow each byte, by the rules of Neovim's extmarks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Anchor, AnchorId, Anchored, Anchors};
use crate::base::pos::{ByteCol, Direction, Line, LineRange, Pos};
use crate::engine::changes::change::{Lean, Splice};

/// A namespace, and an id in it.
pub type Name = (i64, i64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub pos: Pos,
    pub lean: Lean,
}

/// A mark as it stands. Changes can take its end to before its start.
pub struct Mark<'a, T> {
    pub name: Name,
    pub start: Edge,
    pub end: Option<Edge>,
    pub value: &'a T,
}

impl<T> Mark<'_, T> {
    /// Its start and its end, which is the start again if it has none.
    pub fn places(&self) -> [Pos; 2] {
        [self.start.pos, self.end.unwrap_or(self.start).pos]
    }

    fn leans(&self) -> [Lean; 2] {
        [self.start.lean, self.end.unwrap_or(self.start).lean]
    }
}

struct Stored<T> {
    name: Name,
    cols: [ByteCol; 2],
    start_lean: Lean,
    end_lean: Option<Lean>,
    /// The line of its end less that of its start.
    height: isize,
    value: T,
}

impl<T> Anchored for Stored<T> {
    fn reach(&self) -> isize {
        self.height
    }
}

/// A mark, and 0 for its start or 1 for its end.
type EdgeName = (Name, usize);

/// What the changes of one undo step did to marks, so that undo and redo can do it exactly.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    events: Vec<Event>,
    /// Undo puts an edge where it was lost first, so it is not noted again.
    lost: FxHashSet<EdgeName>,
}

#[derive(Clone, Debug)]
enum Event {
    Spliced(Splice),
    /// The text at this edge is about to go.
    Lost(EdgeName, Pos),
    /// From one place to another.
    Carried(EdgeName, Pos, Pos),
}

pub struct Ranges<T> {
    anchors: Anchors<Stored<T>>,
    by_name: FxHashMap<Name, AnchorId>,
}

impl<T> Default for Ranges<T> {
    fn default() -> Self {
        Ranges { anchors: Anchors::default(), by_name: FxHashMap::default() }
    }
}

fn mark<T>(Anchor { line, value: stored, .. }: Anchor<'_, Stored<T>>) -> Mark<'_, T> {
    let end = Pos::new(line.saturating_add_signed(stored.height), stored.cols[1]);
    Mark {
        name: stored.name,
        start: Edge { pos: Pos::new(line, stored.cols[0]), lean: stored.start_lean },
        end: stored.end_lean.map(|lean| Edge { pos: end, lean }),
        value: &stored.value,
    }
}

impl<T> Ranges<T> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.anchors.is_empty()
    }

    pub fn get(&self, name: Name) -> Option<Mark<'_, T>> {
        Some(mark(self.anchors.get(*self.by_name.get(&name)?)))
    }

    /// The name must be free.
    pub fn add(&mut self, name: Name, start: Edge, end: Option<Edge>, value: T) {
        let last = end.unwrap_or(start).pos;
        let stored = Stored {
            name,
            cols: [start.pos.col, last.col],
            start_lean: start.lean,
            end_lean: end.map(|end| end.lean),
            height: last.line as isize - start.pos.line as isize,
            value,
        };
        self.by_name.insert(name, self.anchors.insert(start.pos.line, stored));
    }

    pub fn remove(&mut self, name: Name) -> Option<T> {
        Some(self.anchors.remove(self.by_name.remove(&name)?).value)
    }

    /// Those that start in some lines, end in them or pass over them, by their starts.
    pub fn touching(&self, lines: LineRange) -> Vec<Mark<'_, T>> {
        in_order(self.anchors.touching(lines).into_iter().map(mark).collect())
    }

    pub fn starting_in(&self, lines: LineRange) -> Vec<Mark<'_, T>> {
        in_order(self.anchors.within(lines).map(mark).collect())
    }

    /// Those that start from one place to another, in that order, which may be backward.
    pub fn between(&self, from: Pos, to: Pos) -> impl Iterator<Item = Mark<'_, T>> {
        let (direction, places) = (Direction::forward_if(from <= to), from.min(to)..=from.max(to));
        let nearest = move |line: Line| match direction {
            Direction::Forward => self.anchors.within(LineRange::new(line, to.line)).next().map(|it| it.line),
            Direction::Backward => {
                self.anchors.last_up_to(line).map(|it| it.line).filter(|&it| it >= to.line)
            }
        };
        let lines = std::iter::successors(nearest(from.line), move |&line| nearest(direction.step(line, 1)));
        let marks = lines.flat_map(move |line| {
            let mut marks = self.starting_in(LineRange::one(line));
            if !direction.is_forward() {
                marks.reverse();
            }
            marks
        });
        marks.filter(move |mark| places.contains(&mark.start.pos))
    }

    pub fn follow(&mut self, splice: Splice, mut trail: Option<&mut Trail>) {
        let lines = splice.lines();
        let mut moves = Vec::new();
        for anchor in self.anchors.touching(lines.old_lines()) {
            let (id, mark) = (anchor.id, mark(anchor));
            let (old, leans) = (mark.places(), mark.leans());
            moves.push((id, old[0].line, [0, 1].map(|edge| splice.moved(old[edge], leans[edge]))));
            let Some(trail) = trail.as_mut().filter(|_| splice.start < splice.old_end) else { continue };
            for edge in (0..2).filter(|&edge| (splice.start..=splice.old_end).contains(&old[edge])) {
                let is_new = trail.lost.insert((mark.name, edge));
                trail.events.extend(is_new.then_some(Event::Lost((mark.name, edge), old[edge])));
            }
        }
        trail.into_iter().for_each(|trail| trail.events.push(Event::Spliced(splice)));
        self.anchors.follow_keeping(lines, |_| lines.at);
        for (id, line, places) in moves {
            self.put(id, lines.moved(line).unwrap_or(lines.at), places);
        }
    }

    /// Some lines have been copied to `to`, and the edges in them go along.
    pub fn carry(&mut self, lines: LineRange, to: Line, trail: Option<&mut Trail>) {
        let (start, end) = (Pos::new(lines.first, 0), Pos::new(lines.last + 1, 0));
        // An edge that leans left at the start of a line belongs to the line above.
        let is_inside = |pos, lean| ((start, Lean::Right)..(end, Lean::Right)).contains(&(pos, lean));
        let mut events = Vec::new();
        for mark in self.touching(LineRange::new(start.line, end.line)) {
            let (places, leans) = (mark.places(), mark.leans());
            events.extend((0..2).filter(|&edge| is_inside(places[edge], leans[edge])).map(|edge| {
                let old = places[edge];
                Event::Carried((mark.name, edge), old, Pos::new(old.line - lines.first + to, old.col))
            }));
        }
        events.iter().for_each(|event| self.replay(event, Direction::Forward));
        trail.into_iter().for_each(|trail| trail.events.append(&mut events));
    }

    /// Backward for undo, and forward for redo.
    pub fn retrace(&mut self, trail: &Trail, direction: Direction) {
        match direction {
            Direction::Forward => trail.events.iter().for_each(|event| self.replay(event, direction)),
            Direction::Backward => trail.events.iter().rev().for_each(|event| self.replay(event, direction)),
        }
    }

    fn replay(&mut self, event: &Event, direction: Direction) {
        match (event, direction) {
            (Event::Spliced(splice), Direction::Forward) => self.follow(*splice, None),
            (Event::Spliced(splice), Direction::Backward) => self.follow(splice.inverse(), None),
            (Event::Lost(..), Direction::Forward) => {}
            (&Event::Carried(edge, _, pos), Direction::Forward)
            | (&(Event::Lost(edge, pos) | Event::Carried(edge, pos, _)), Direction::Backward) => {
                self.put_edge(edge, pos)
            }
        }
    }

    fn put_edge(&mut self, (name, edge): EdgeName, pos: Pos) {
        let Some(&id) = self.by_name.get(&name) else { return };
        let mark = mark(self.anchors.get(id));
        let mut places = mark.places();
        places[edge] = pos;
        places[1] = if mark.end.is_some() { places[1] } else { places[0] };
        self.put(id, mark.start.pos.line, places);
    }

    /// `line` is where its anchor is now.
    fn put(&mut self, id: AnchorId, line: Line, [start, end]: [Pos; 2]) {
        self.anchors.update(id, |stored| {
            (stored.cols, stored.height) = ([start.col, end.col], end.line as isize - start.line as isize)
        });
        if start.line != line {
            self.anchors.relocate(id, start.line);
        }
    }
}

fn in_order<T>(mut marks: Vec<Mark<'_, T>>) -> Vec<Mark<'_, T>> {
    marks.sort_by_key(|mark| (mark.start.pos, mark.start.lean, mark.name));
    marks
}
