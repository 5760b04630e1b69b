//! Changing the sizes in a layout.

use super::{Axis, Layout, Limits, Node};
use crate::base::id::WindowId;

impl Layout {
    /// Adds up over what lies along the axis, and takes the most over what lies across it.
    pub(super) fn measure(&self, axis: Axis, of_window: &dyn Fn(WindowId) -> usize) -> usize {
        let each = self.children().iter().map(|child| child.measure(axis, of_window));
        match self.node {
            Node::Window(window) => of_window(window),
            _ if self.runs_along(axis) => each.sum(),
            _ => each.max().unwrap_or(0),
        }
    }

    /// The most windows that follow each other along an axis.
    pub fn count_along(&self, axis: Axis) -> usize {
        self.measure(axis, &|_| 1)
    }

    pub fn least(&self, axis: Axis, limits: &dyn Limits) -> usize {
        self.measure(axis, &|window| limits.least(window, axis) + 1)
    }

    pub(super) fn is_fixed(&self, axis: Axis, limits: &dyn Limits) -> bool {
        let mut each = self.children().iter().map(|child| child.is_fixed(axis, limits));
        match self.node {
            Node::Window(window) => limits.is_fixed(window, axis),
            _ if self.runs_along(axis) => each.all(|fixed| fixed),
            _ => each.any(|fixed| fixed),
        }
    }

    /// The change is made at the end, or `at_start`, and spreads from there.
    pub fn resize(&mut self, axis: Axis, size: usize, at_start: bool, limits: &dyn Limits) {
        let old = std::mem::replace(&mut self.size[axis as usize], size);
        if !self.runs_along(axis) {
            return self
                .children_mut()
                .iter_mut()
                .for_each(|child| child.resize(axis, size, at_start, limits));
        }
        let mut order: Vec<usize> = (0..self.children().len()).collect();
        if !at_start {
            order.reverse();
        }
        match size.checked_sub(old) {
            Some(more) => self.give(axis, &order, more, at_start, limits),
            // Where the screen is too small, the last windows end up beyond it.
            None => self.size[axis as usize] = old - self.take(axis, &order, old - size, at_start, limits),
        }
    }

    /// Gives room to the first child in `order` whose size is not fixed.
    fn give(&mut self, axis: Axis, order: &[usize], amount: usize, at_start: bool, limits: &dyn Limits) {
        let children = self.children_mut();
        if let Some(&index) =
            order.iter().find(|index| !children[**index].is_fixed(axis, limits)).or(order.first())
        {
            children[index].resize(axis, children[index].size(axis) + amount, at_start, limits);
        }
    }

    /// Takes up to `amount` from the children in `order`, the fixed ones last. Says how much.
    fn take(
        &mut self,
        axis: Axis,
        order: &[usize],
        amount: usize,
        at_start: bool,
        limits: &dyn Limits,
    ) -> usize {
        let (children, mut order, mut left) = (self.children_mut(), order.to_vec(), amount);
        order.sort_by_cached_key(|index| children[*index].is_fixed(axis, limits));
        for index in order {
            let child = &mut children[index];
            let share = left.min(child.size(axis).saturating_sub(child.least(axis, limits)));
            child.resize(axis, child.size(axis) - share, at_start, limits);
            left -= share;
        }
        amount - left
    }

    /// Makes a window as near to `size` as the others allow.
    pub fn set_size(&mut self, window: WindowId, axis: Axis, size: usize, limits: &dyn Limits) {
        self.set_size_at(&self.path_to(window), axis, size, limits);
    }

    fn set_size_at(&mut self, path: &[usize], axis: Axis, size: usize, limits: &dyn Limits) {
        let Some((&index, above)) = path.split_last() else { return };
        let least = self.at(path).least(axis, limits);
        let (size, parent) = (size.max(least), self.at(above));
        if !parent.runs_along(axis) {
            return self.set_size_at(above, axis, size, limits);
        }
        let needed = size + parent.least(axis, limits) - least;
        if needed > parent.size(axis) {
            self.set_size_at(above, axis, needed, limits);
        }
        let parent = self.at_mut(above);
        let others: Vec<usize> = (index + 1..parent.children().len()).chain((0..index).rev()).collect();
        // Only a neighbour that is one window holds on to its size.
        let (old, single) = (parent.children()[index].size(axis), |index: &usize| {
            parent.children()[*index].children().is_empty()
        });
        let (held, mut others): (Vec<usize>, Vec<usize>) = others
            .into_iter()
            .partition(|index| single(index) && parent.children()[*index].is_fixed(axis, limits));
        others.extend(held.into_iter().rev());
        let limits = &Loose(limits);
        let size = match size.checked_sub(old) {
            Some(more) => old + parent.take(axis, &others, more, false, limits),
            None => {
                parent.give(axis, &others, old - size, false, limits);
                size
            }
        };
        parent.children_mut()[index].resize(axis, size, false, limits);
    }

    /// Moves the status line or separator of a window. Says whether it has one that can move.
    pub fn drag_edge(&mut self, window: WindowId, axis: Axis, by: isize, limits: &dyn Limits) -> bool {
        let path = self.path_to(window);
        let has_next = |depth: &usize| {
            let parent = self.at(&path[..*depth]);
            parent.runs_along(axis) && path[*depth] + 1 < parent.children().len()
        };
        let Some(depth) = (0..path.len()).rfind(has_next) else { return false };
        let (parent, index) = (self.at_mut(&path[..depth]), path[depth]);
        let (before, after): (Vec<usize>, Vec<usize>) =
            ((0..=index).rev().collect(), (index + 1..parent.children().len()).collect());
        let (shrinking, growing) = if by < 0 { (before, index + 1) } else { (after, index) };
        let limits = &Loose(limits);
        let taken = parent.take(axis, &shrinking, by.unsigned_abs(), by > 0, limits);
        parent.give(axis, &[growing], taken, by < 0, limits);
        true
    }
}

/// The same limits, but with no window whose size is fixed.
pub(super) struct Loose<'a>(pub &'a dyn Limits);

impl Limits for Loose<'_> {
    fn floor(&self, axis: Axis) -> usize {
        self.0.floor(axis)
    }

    fn least(&self, window: WindowId, axis: Axis) -> usize {
        self.0.least(window, axis)
    }

    fn is_fixed(&self, _: WindowId, _: Axis) -> bool {
        false
    }
}
