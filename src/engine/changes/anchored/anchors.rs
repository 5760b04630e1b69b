//! The store under all that is tied to lines. Adding, finding and removing one anchor, and moving all
//! those below a line, each cost the logarithm of their number.
//!
//! It is a treap. A node knows only how far it is below the one before it, so one number moves the rest.

use std::iter::successors;
use std::ops::Index;

use crate::base::pos::{Line, LineRange};
use crate::engine::changes::change::LineShift;

/// What the store keeps count of, for the values that it holds.
pub trait Anchored {
    /// How many lines below its own it reaches, or if negative, above. For [`Anchors::touching`].
    fn reach(&self) -> isize {
        0
    }

    /// For [`Anchors::last_where`].
    fn weight(&self) -> usize {
        0
    }
}

impl Anchored for () {}
impl Anchored for u64 {}

/// It stays the same while an anchor moves. Two stores give the same ids for the same calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnchorId(u32);

const NONE: AnchorId = AnchorId(u32::MAX);
const UP: usize = 0;
const DOWN: usize = 1;

impl AnchorId {
    pub const LOWEST: AnchorId = AnchorId(0);

    /// A parent outranks its children. Ranks that look random keep the tree shallow.
    fn rank(self) -> u32 {
        let mixed = (self.0 ^ self.0 >> 16).wrapping_mul(0x7feb_352d);
        (mixed ^ mixed >> 15).wrapping_mul(0x846c_a68b)
    }
}

#[derive(Debug)]
pub struct Anchor<'a, T> {
    pub id: AnchorId,
    pub line: Line,
    pub value: &'a T,
}

/// Of a subtree. Lines count from that of the anchor before it.
#[derive(Clone, Copy, Debug)]
struct Summary {
    lines: usize,
    weight: usize,
    highest: isize,
    lowest: isize,
}

const NOTHING: Summary = Summary { lines: 0, weight: 0, highest: isize::MAX / 2, lowest: isize::MIN / 2 };

#[derive(Clone, Debug)]
struct Node<T> {
    /// In a vacant node, the next vacant one.
    parent: AnchorId,
    children: [AnchorId; 2],
    /// Its line less that of the anchor before it.
    gap: usize,
    summary: Summary,
    value: Option<T>,
}

#[derive(Clone, Debug)]
pub struct Anchors<T> {
    nodes: Vec<Node<T>>,
    root: AnchorId,
    vacant: AnchorId,
}

impl<T> Default for Anchors<T> {
    fn default() -> Self {
        Anchors { nodes: Vec::new(), root: NONE, vacant: NONE }
    }
}

impl<T> Index<AnchorId> for Anchors<T> {
    type Output = T;

    fn index(&self, id: AnchorId) -> &T {
        self.nodes[id.0 as usize].value.as_ref().expect("the anchor is in the store")
    }
}

impl<T: Anchored> Anchors<T> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.root == NONE
    }

    pub fn get(&self, id: AnchorId) -> Anchor<'_, T> {
        let (mut line, mut below) = (self.offset(id), id);
        while let Some(parent) = self.parent(below) {
            line += if self.side_of(below) == DOWN { self.offset(parent) } else { 0 };
            below = parent;
        }
        self.anchor(id, line)
    }

    /// It comes after the others in its line.
    pub fn insert(&mut self, line: Line, value: T) -> AnchorId {
        let node = Node { parent: NONE, children: [NONE; 2], gap: 0, summary: NOTHING, value: Some(value) };
        let mut id = self.vacant;
        if id == NONE {
            id = AnchorId(self.nodes.len() as u32);
            self.nodes.push(node);
        } else {
            self.vacant = std::mem::replace(self.node_mut(id), node).parent;
        }
        self.link(id, line);
        id
    }

    pub fn remove(&mut self, id: AnchorId) -> T {
        self.unlink(id);
        self.release(id)
    }

    pub fn relocate(&mut self, id: AnchorId, line: Line) {
        self.unlink(id);
        self.link(id, line);
    }

    pub fn update<R>(&mut self, id: AnchorId, change: impl FnOnce(&mut T) -> R) -> R {
        let value = self.node_mut(id).value.as_mut().expect("the anchor is in the store");
        let before = (value.reach(), value.weight());
        let result = change(value);
        if (value.reach(), value.weight()) != before {
            self.sum_up_from(id);
        }
        result
    }

    /// Moves those in `line` and below it, which must not take them past any above.
    pub fn shift_from(&mut self, line: Line, by: isize) {
        if by != 0
            && let Some(first) = self.first_from(line).map(|first| first.id)
        {
            self.node_mut(first).gap = self.node(first).gap.saturating_add_signed(by);
            self.sum_up_from(first);
        }
    }

    /// Those in the removed lines are dropped.
    pub fn follow(&mut self, shift: LineShift) {
        self.drain(shift.old_lines());
        self.shift_from(shift.at, shift.gain());
    }

    /// Those in the removed lines go to the line that `refuge` gives for theirs. That is the same
    /// for the first, where they may pile up at no cost.
    pub fn follow_keeping(&mut self, shift: LineShift, refuge: impl Fn(Line) -> Line) {
        let lines = LineRange::new(shift.at + 1, shift.old_lines().last);
        let homeless: Vec<_> = self.within(lines).map(|anchor| (anchor.id, anchor.line)).collect();
        homeless.iter().for_each(|&(id, _)| self.unlink(id));
        self.shift_from(shift.at + shift.removed, shift.gain());
        homeless.into_iter().for_each(|(id, line)| self.link(id, refuge(line)));
    }

    /// Takes out those in some lines.
    pub fn drain(&mut self, lines: LineRange) -> Vec<(Line, T)> {
        let doomed: Vec<_> = self.within(lines).map(|anchor| (anchor.id, anchor.line)).collect();
        doomed.into_iter().map(|(id, line)| (line, self.remove(id))).collect()
    }

    /// The last one that `is_before` holds for, given its line and the weight of all before it; and
    /// that weight.
    #[inline]
    pub fn last_where(&self, is_before: impl Fn(Line, usize) -> bool) -> Option<(Anchor<'_, T>, usize)> {
        let (mut id, mut found, mut base) = (self.root, None, (0, 0));
        while id != NONE {
            let (node, above) = (self.node(id), self.summary(self.node(id).children[UP]));
            let (line, weight) = (base.0 + above.lines + node.gap, base.1 + above.weight);
            if is_before(line, weight) {
                (found, base) = (Some((id, line, weight)), (line, weight + self[id].weight()));
                id = node.children[DOWN];
            } else {
                id = node.children[UP];
            }
        }
        found.map(|(id, line, weight)| (self.anchor(id, line), weight))
    }

    /// Those in `line` and below it, from the top down.
    pub fn from(&self, line: Line) -> impl Iterator<Item = Anchor<'_, T>> {
        successors(self.first_from(line), |anchor| {
            let next = self.neighbour(anchor.id, DOWN)?;
            Some(self.anchor(next, anchor.line + self.node(next).gap))
        })
    }

    /// Those in `line` and above it, from the bottom up.
    pub fn back_from(&self, line: Line) -> impl Iterator<Item = Anchor<'_, T>> {
        successors(self.last_up_to(line), |anchor| {
            Some(self.anchor(self.neighbour(anchor.id, UP)?, anchor.line - self.node(anchor.id).gap))
        })
    }

    #[inline]
    pub fn last_up_to(&self, line: Line) -> Option<Anchor<'_, T>> {
        self.last_where(|own, _| own <= line).map(|(anchor, _)| anchor)
    }

    pub fn within(&self, lines: LineRange) -> impl Iterator<Item = Anchor<'_, T>> {
        self.from(lines.first).take_while(move |anchor| anchor.line <= lines.last)
    }

    /// Those that are in some lines or reach into them, from the top down.
    pub fn touching(&self, lines: LineRange) -> Vec<Anchor<'_, T>> {
        let mut found = Vec::new();
        let bounds = [lines.first, lines.last].map(|line| line.min(isize::MAX as usize / 4) as isize);
        self.gather(self.root, 0, bounds, &mut found);
        found
    }

    fn gather<'a>(&'a self, id: AnchorId, base: Line, bounds: [isize; 2], found: &mut Vec<Anchor<'a, T>>) {
        let overlaps = |from: Line, highest: isize, lowest: isize| {
            from as isize + highest <= bounds[1] && from as isize + lowest >= bounds[0]
        };
        let summary = self.summary(id);
        if overlaps(base, summary.highest, summary.lowest) {
            let (line, reach, children) = (base + self.offset(id), self[id].reach(), self.node(id).children);
            self.gather(children[UP], base, bounds, found);
            found.extend(overlaps(line, reach.min(0), reach.max(0)).then(|| self.anchor(id, line)));
            self.gather(children[DOWN], line, bounds, found);
        }
    }

    #[inline]
    fn first_from(&self, wanted: Line) -> Option<Anchor<'_, T>> {
        let (mut id, mut found, mut base) = (self.root, None, 0);
        while id != NONE {
            let line = base + self.offset(id);
            if line < wanted {
                (base, id) = (line, self.node(id).children[DOWN]);
            } else {
                (found, id) = (Some((id, line)), self.node(id).children[UP]);
            }
        }
        found.map(|(id, line)| self.anchor(id, line))
    }

    fn neighbour(&self, mut id: AnchorId, side: usize) -> Option<AnchorId> {
        let child = |id: AnchorId, side: usize| Some(self.node(id).children[side]).filter(|&it| it != NONE);
        if let Some(first) = child(id, side) {
            return successors(Some(first), |&id| child(id, 1 - side)).last();
        }
        while self.parent(id).is_some() && self.side_of(id) == side {
            id = self.node(id).parent;
        }
        self.parent(id)
    }

    fn link(&mut self, id: AnchorId, line: Line) {
        let (mut parent, mut side, mut base, mut next) = (NONE, UP, 0, None);
        let mut at = self.root;
        while at != NONE {
            let own = base + self.offset(at);
            (side, base, next) = if own <= line { (DOWN, own, next) } else { (UP, base, Some(at)) };
            (parent, at) = (at, self.node(at).children[side]);
        }
        self.node_mut(id).gap = line - base;
        if let Some(next) = next {
            self.node_mut(next).gap -= line - base;
        }
        self.attach(parent, side, id);
        while self.parent(id).is_some_and(|parent| parent.rank() < id.rank()) {
            self.raise(id);
        }
        self.sum_up_from(id);
    }

    fn unlink(&mut self, id: AnchorId) {
        if let Some(next) = self.neighbour(id, DOWN).filter(|_| self.node(id).gap > 0) {
            self.node_mut(next).gap += std::mem::take(&mut self.node_mut(id).gap);
            self.sum_up_from(next);
        }
        while let Some(child) =
            self.node(id).children.into_iter().filter(|&child| child != NONE).max_by_key(|child| child.rank())
        {
            self.raise(child);
        }
        let parent = self.node(id).parent;
        self.attach(parent, self.side_of(id), NONE);
        self.sum_up_from(parent);
    }

    fn release(&mut self, id: AnchorId) -> T {
        let value = self.node_mut(id).value.take().expect("the anchor is in the store");
        self.node_mut(id).parent = std::mem::replace(&mut self.vacant, id);
        value
    }

    /// Makes a node the parent of its parent. Its own summary is left to the caller.
    fn raise(&mut self, id: AnchorId) {
        let (parent, side) = (self.node(id).parent, self.side_of(id));
        self.attach(self.node(parent).parent, self.side_of(parent), id);
        self.attach(parent, side, self.node(id).children[1 - side]);
        self.attach(id, 1 - side, parent);
        self.sum_up(parent);
    }

    fn attach(&mut self, parent: AnchorId, side: usize, child: AnchorId) {
        match parent {
            NONE => self.root = child,
            _ => self.node_mut(parent).children[side] = child,
        }
        if child != NONE {
            self.node_mut(child).parent = parent;
        }
    }

    fn sum_up_from(&mut self, mut id: AnchorId) {
        while id != NONE {
            self.sum_up(id);
            id = self.node(id).parent;
        }
    }

    fn sum_up(&mut self, id: AnchorId) {
        let [above, below] = self.node(id).children.map(|child| self.summary(child));
        let (line, reach) = (above.lines + self.node(id).gap, self[id].reach());
        self.node_mut(id).summary = Summary {
            lines: line + below.lines,
            weight: above.weight + self[id].weight() + below.weight,
            highest: above.highest.min(line as isize + reach.min(0).min(below.highest)),
            lowest: above.lowest.max(line as isize + reach.max(0).max(below.lowest)),
        };
    }

    /// How far a node is below the anchor before its subtree.
    #[inline]
    fn offset(&self, id: AnchorId) -> usize {
        self.summary(self.node(id).children[UP]).lines + self.node(id).gap
    }

    #[inline]
    fn summary(&self, id: AnchorId) -> Summary {
        self.nodes.get(id.0 as usize).map_or(NOTHING, |node| node.summary)
    }

    fn parent(&self, id: AnchorId) -> Option<AnchorId> {
        Some(self.node(id).parent).filter(|&parent| parent != NONE)
    }

    fn side_of(&self, id: AnchorId) -> usize {
        if self.parent(id).is_some_and(|parent| self.node(parent).children[DOWN] == id) { DOWN } else { UP }
    }

    fn anchor(&self, id: AnchorId, line: Line) -> Anchor<'_, T> {
        Anchor { id, line, value: &self[id] }
    }

    #[inline]
    fn node(&self, id: AnchorId) -> &Node<T> {
        &self.nodes[id.0 as usize]
    }

    fn node_mut(&mut self, id: AnchorId) -> &mut Node<T> {
        &mut self.nodes[id.0 as usize]
    }
}
