//! Sharing the room of a layout evenly among its windows.

use super::{Axis, Layout, Limits};
use crate::base::id::WindowId;

/// The window that gets what is left over, and the cells of text that it gets at the least.
#[derive(Clone, Copy)]
pub struct Favourite {
    pub window: WindowId,
    pub wish: usize,
}

impl Layout {
    pub fn equalize(&mut self, axis: Axis, favourite: Favourite, limits: &dyn Limits) {
        let total = self.size(axis);
        let sizes = if self.runs_along(axis) {
            self.even_shares(axis, favourite, limits)
        } else {
            vec![total; self.children().len()]
        };
        for (child, size) in self.children_mut().iter_mut().zip(sizes) {
            child.size[axis as usize] = size;
            child.equalize(axis, favourite, limits);
        }
    }

    /// The same, but of the parts that lie side by side across the axis, only that with the favourite.
    pub fn equalize_around(&mut self, axis: Axis, favourite: Favourite, limits: &dyn Limits) {
        let index = self.children().iter().position(|child| child.contains(favourite.window));
        match index.filter(|_| !self.runs_along(axis)) {
            Some(index) => self.children_mut()[index].equalize(axis, favourite, limits),
            None => self.equalize(axis, favourite, limits),
        }
    }

    /// Each child gets what its windows need, and a share of the rest for each that follows another in it.
    fn even_shares(&self, axis: Axis, favourite: Favourite, limits: &dyn Limits) -> Vec<usize> {
        let (children, floor) = (self.children(), limits.floor(axis) as isize);
        let wish = favourite.wish as isize;
        let needed = |part: &Layout| part.measure(axis, &|_| floor as usize + 1) as isize;
        let wished = |part: &Layout| {
            part.measure(axis, &|window| 1 + if window == favourite.window { wish } else { floor } as usize)
                as isize
        };
        let (mut waiting, mut room) =
            (self.count_along(axis) as isize, self.size(axis) as isize - wished(self));
        let has_favourite = self.contains(favourite.window);
        let mut fixed = vec![None; children.len()];
        let mut favoured = (room < 0).then_some(wish + room);
        room = room.max(0);
        for (child, kept) in children.iter().zip(&mut fixed).filter(|(child, _)| child.is_fixed(axis, limits))
        {
            let mut size = child.size(axis) as isize;
            if child.contains(favourite.window) {
                (room, favoured, size) = (room + wish - floor, Some(0), size.max(wish));
            } else {
                waiting -= child.count_along(axis) as isize;
            }
            room -= size - needed(child);
            (*kept, room) = (Some(size + room.min(0)), room.max(0));
        }
        let mut favoured = favoured.unwrap_or_else(|| match waiting - 1 {
            _ if !has_favourite => 0,
            others @ 1.. if (room + others - 1) / others > wish => {
                let size = (room + wish + others * floor + others) / waiting;
                room -= size - wish;
                size
            }
            _ => wish,
        });
        waiting -= isize::from(has_favourite);
        let (mut left, mut later) = (self.size(axis), self.least(axis, limits));
        let share = |(child, kept): (&Layout, Option<isize>)| {
            let size = kept.unwrap_or_else(|| {
                let is_favoured = child.contains(favourite.window);
                let count = child.count_along(axis) as isize - isize::from(is_favoured);
                let share = if waiting <= 0 { room } else { (count * room + waiting / 2) / waiting };
                (room, waiting) = (room - share, waiting - count);
                if is_favoured {
                    favoured = (favoured - wish + wished(child) - needed(child)).max(0);
                }
                needed(child) + share + if is_favoured { favoured } else { 0 }
            });
            let least = child.least(axis, limits);
            later -= least;
            let most = left.saturating_sub(later);
            let size = if later == 0 { left } else { (size.max(0) as usize).max(least).min(most) };
            left -= size;
            size
        };
        children.iter().zip(fixed).map(share).collect()
    }
}
