//! Things that are found by an id which is never used twice.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use crate::base::id::{BufferId, WindowId};

pub trait Id: Copy {
    const FIRST: usize;
    fn new(number: usize) -> Self;
    fn number(self) -> usize;
}

impl Id for BufferId {
    const FIRST: usize = 1;

    fn new(number: usize) -> Self {
        BufferId(number)
    }

    #[inline]
    fn number(self) -> usize {
        self.0
    }
}

impl Id for WindowId {
    /// Scripts tell a window's id from its number by the size.
    const FIRST: usize = 1000;

    fn new(number: usize) -> Self {
        WindowId(number)
    }

    #[inline]
    fn number(self) -> usize {
        self.0
    }
}

/// Indexing is for ids that are known to be alive. After user code has run, use `get`.
pub struct Slots<I, T> {
    slots: Vec<Option<Box<T>>>,
    /// The filled slots in order, so that going through them does not pay for all that are gone.
    filled: Vec<usize>,
    id: PhantomData<I>,
}

impl<I, T> Default for Slots<I, T> {
    fn default() -> Self {
        Slots { slots: Vec::new(), filled: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Slots<I, T> {
    pub fn add(&mut self, make: impl FnOnce(I) -> T) -> I {
        let id = I::new(I::FIRST + self.slots.len());
        self.filled.push(self.slots.len());
        self.slots.push(Some(Box::new(make(id))));
        id
    }

    /// Fills the slot of an id again whose value was removed.
    pub fn restore(&mut self, id: I, value: T) -> I {
        let slot = id.number() - I::FIRST;
        self.slots[slot] = Some(Box::new(value));
        self.filled.insert(self.filled.partition_point(|&other| other < slot), slot);
        id
    }

    pub fn remove(&mut self, id: I) -> Option<Box<T>> {
        let slot = id.number().wrapping_sub(I::FIRST);
        self.filled.remove(self.filled.binary_search(&slot).ok()?);
        self.slots[slot].take()
    }

    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.slots.get(id.number().wrapping_sub(I::FIRST))?.as_deref()
    }

    #[inline]
    pub fn get_mut(&mut self, id: I) -> Option<&mut T> {
        self.slots.get_mut(id.number().wrapping_sub(I::FIRST))?.as_deref_mut()
    }

    /// In the order of their ids.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.filled.iter().filter_map(|&slot| self.slots[slot].as_deref())
    }

    pub fn for_each_mut(&mut self, mut visit: impl FnMut(&mut T)) {
        for &slot in &self.filled {
            self.slots[slot].iter_mut().for_each(|item| visit(item));
        }
    }
}

impl<I: Id, T> Index<I> for Slots<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        self.get(id).expect("the id is alive")
    }
}

impl<I: Id, T> IndexMut<I> for Slots<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        self.get_mut(id).expect("the id is alive")
    }
}
