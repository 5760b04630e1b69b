//! A list in which a change costs its distance from the one before, however long the list is.

use std::ops::{Index, Range};

pub struct Gapped<T> {
    before: Vec<T>,
    /// The items after the last change, backward.
    after: Vec<T>,
}

impl<T> Gapped<T> {
    pub fn of(item: T) -> Gapped<T> {
        Gapped { before: vec![item], after: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.before.get(index).or_else(|| self.after.get(self.len().checked_sub(index + 1)?))
    }

    pub fn splice(&mut self, old: Range<usize>, new: impl IntoIterator<Item = T>) {
        match old.start.checked_sub(self.before.len()) {
            Some(ahead) => self.before.extend(self.after.drain(self.after.len() - ahead..).rev()),
            None => self.after.extend(self.before.drain(old.start..).rev()),
        }
        self.after.truncate(self.after.len() - old.len());
        self.before.extend(new);
    }

    pub fn truncate(&mut self, len: usize) {
        self.splice(len..self.len(), []);
    }
}

impl<T> Index<usize> for Gapped<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        self.before.get(index).unwrap_or_else(|| &self.after[self.len() - index - 1])
    }
}
