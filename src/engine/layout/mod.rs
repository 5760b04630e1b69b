//! How the windows of a tab page share its area: a tree of rows and columns.
//!
//! Every window is counted with one cell more than its text on both axes, for its status line and
//! its separator. Where the screen has no such line, the whole is one larger than the screen.

mod sharing;
mod sizing;
#[cfg(test)]
mod tests;

pub use sharing::Favourite;
use sizing::Loose;

use crate::base::id::WindowId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Heights, and windows above each other.
    Height,
    /// Widths, and windows side by side.
    Width,
}

impl Axis {
    pub const BOTH: [Axis; 2] = [Axis::Height, Axis::Width];
}

/// What the options ask of the size of each window.
pub trait Limits {
    /// The fewest cells of text that any window has.
    fn floor(&self, axis: Axis) -> usize;
    /// The same for one window, which may need more.
    fn least(&self, window: WindowId, axis: Axis) -> usize;
    /// Whether it keeps its size as long as others can give way.
    fn is_fixed(&self, window: WindowId, axis: Axis) -> bool;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Window(WindowId),
    /// Two or more, none of which is itself split along the same axis.
    Split(Axis, Vec<Layout>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub node: Node,
    /// Indexed by [`Axis`].
    size: [usize; 2],
}

/// Where a window lies, indexed by [`Axis`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    pub window: WindowId,
    pub start: [usize; 2],
    pub size: [usize; 2],
}

impl Layout {
    pub fn new(window: WindowId, size: [usize; 2]) -> Layout {
        Layout { node: Node::Window(window), size }
    }

    pub fn size(&self, axis: Axis) -> usize {
        self.size[axis as usize]
    }

    fn children(&self) -> &[Layout] {
        match &self.node {
            Node::Window(_) => &[],
            Node::Split(_, children) => children,
        }
    }

    pub fn runs_along(&self, axis: Axis) -> bool {
        matches!(self.node, Node::Split(along, _) if along == axis)
    }

    pub fn contains(&self, window: WindowId) -> bool {
        self.node == Node::Window(window) || self.children().iter().any(|child| child.contains(window))
    }

    /// In the order of the windows' numbers.
    pub fn placed(&self) -> Vec<Placed> {
        let mut placed = Vec::new();
        self.place([0, 0], &mut placed);
        placed
    }

    fn place(&self, mut start: [usize; 2], out: &mut Vec<Placed>) {
        match &self.node {
            Node::Window(window) => out.push(Placed { window: *window, start, size: self.size }),
            Node::Split(axis, children) => {
                for child in children {
                    child.place(start, out);
                    start[*axis as usize] += child.size(*axis);
                }
            }
        }
    }

    pub fn windows(&self) -> Vec<WindowId> {
        self.placed().into_iter().map(|placed| placed.window).collect()
    }

    /// The indices of the children that lead to a window.
    fn path_to(&self, window: WindowId) -> Vec<usize> {
        let (mut path, mut at) = (Vec::new(), self);
        while let Some(index) = at.children().iter().position(|child| child.contains(window)) {
            path.push(index);
            at = &at.children()[index];
        }
        path
    }

    fn at(&self, path: &[usize]) -> &Layout {
        path.iter().fold(self, |at, index| &at.children()[*index])
    }

    fn at_mut(&mut self, path: &[usize]) -> &mut Layout {
        match (path.split_first(), matches!(self.node, Node::Split(..))) {
            (Some((index, rest)), true) => self.children_mut()[*index].at_mut(rest),
            _ => self,
        }
    }

    fn children_mut(&mut self) -> &mut [Layout] {
        match &mut self.node {
            Node::Window(_) => &mut [],
            Node::Split(_, children) => children,
        }
    }

    /// The windows that share a row or column with `window`, with its place among them and the
    /// axis. `None` stands for a neighbour that is split further.
    pub fn siblings(&self, window: WindowId) -> Option<(Vec<Option<WindowId>>, usize, Axis)> {
        let path = self.path_to(window);
        let (&index, parent) = path.split_last()?;
        let Node::Split(axis, children) = &self.at(parent).node else { return None };
        let single = |child: &Layout| if let Node::Window(id) = child.node { Some(id) } else { None };
        Some((children.iter().map(single).collect(), index, *axis))
    }

    /// Whether a window's status line runs on into that of what is to the right of it.
    pub fn joins_status_line(&self, window: WindowId) -> bool {
        let path = self.path_to(window);
        let has_next = |depth: &usize| path[*depth] + 1 < self.at(&path[..*depth]).children().len();
        (0..path.len()).rfind(has_next).is_some_and(|depth| self.at(&path[..depth]).runs_along(Axis::Width))
    }

    /// Puts the windows that share a row or column with `window` in another order.
    pub fn reorder_siblings(&mut self, window: WindowId, reorder: impl FnOnce(&mut [Layout])) {
        if let Some((_, parent)) = self.path_to(window).split_last() {
            reorder(self.at_mut(parent).children_mut());
        }
    }

    pub fn size_of(&self, window: WindowId, axis: Axis) -> usize {
        self.at(&self.path_to(window)).size(axis)
    }

    /// How many cells a new window could get beside `old`, or along a whole side if there is no `old`.
    /// Unless it `spreads`, they all have to come from `old`.
    pub fn room_beside(
        &self,
        old: Option<WindowId>,
        axis: Axis,
        spreads: bool,
        limits: &dyn Limits,
    ) -> usize {
        let path = old.map(|old| self.path_to(old)).unwrap_or_default();
        let least = |part: &Layout| part.measure(axis, &|_| limits.floor(axis) + 1);
        if !spreads {
            return self.at(&path).size(axis).saturating_sub(least(self.at(&path)));
        }
        let others = (0..path.len()).filter(|&depth| self.at(&path[..depth]).runs_along(axis));
        let others: usize =
            others.map(|depth| least(self.at(&path[..depth])) - least(self.at(&path[..=depth]))).sum();
        self.size(axis).saturating_sub(others + least(self.at(&path)))
    }

    /// Whether a window is one of the parts that the whole is split into.
    pub fn has_at_top(&self, window: WindowId) -> bool {
        self.path_to(window).len() == 1
    }

    /// Adds a window of `size` beside `old`, or along a whole side if there is no `old`. The room
    /// comes from what it is put beside.
    pub fn insert(
        &mut self,
        new: WindowId,
        old: Option<WindowId>,
        axis: Axis,
        after: bool,
        size: usize,
        limits: &dyn Limits,
    ) {
        let target = self.at_mut(&old.map(|old| self.path_to(old)).unwrap_or_default());
        let (whole, mut kept) = (target.size, target.clone());
        let size = size.min(target.size(axis).saturating_sub(target.least(axis, limits))).max(1);
        kept.resize(axis, target.size(axis).saturating_sub(size), !after, &Loose(limits));
        let mut added = Layout::new(new, whole);
        added.size[axis as usize] = size;
        *target = Layout {
            node: Node::Split(axis, if after { vec![kept, added] } else { vec![added, kept] }),
            size: whole,
        };
        self.flatten();
    }

    /// Takes a window out, and names a window of the neighbour that got its room. That is the one
    /// after it, unless `prefers_before` says otherwise for the axis.
    pub fn remove(
        &mut self,
        window: WindowId,
        prefers_before: [bool; 2],
        limits: &dyn Limits,
    ) -> Option<WindowId> {
        let path = self.path_to(window);
        let (&index, parent) = path.split_last()?;
        let Node::Split(axis, children) = &mut self.at_mut(parent).node else { return None };
        let (axis, freed) = (*axis, children.remove(index));
        let mut nearest_first: Vec<usize> = (0..children.len()).collect();
        nearest_first.sort_by_key(|&at| {
            if at < index {
                (index - 1 - at, !prefers_before[axis as usize])
            } else {
                (at - index, prefers_before[axis as usize])
            }
        });
        let heir = nearest_first
            .iter()
            .copied()
            .find(|at| !children[*at].is_fixed(axis, limits))
            .unwrap_or(nearest_first[0]);
        let size = children[heir].size(axis) + freed.size(axis);
        children[heir].resize(axis, size, heir >= index, &Loose(limits));
        let heir = children[heir].windows().first().copied();
        self.flatten();
        heir
    }

    /// Does away with splits of one, and with splits that lie in a split along the same axis.
    fn flatten(&mut self) {
        let Node::Split(axis, children) = &mut self.node else { return };
        for mut child in std::mem::take(children) {
            child.flatten();
            match child.node {
                Node::Split(inner, grandchildren) if inner == *axis => children.extend(grandchildren),
                _ => children.push(child),
            }
        }
        if children.len() == 1 {
            *self = children.remove(0);
        }
    }
}
