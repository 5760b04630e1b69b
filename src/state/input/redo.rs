//! The last change, as `.` repeats it.

use std::rc::Rc;

use crate::base::key::Key;
use crate::base::pos::{CellCol, Shape};

/// The size of a selection, by which another one is made at the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SelectionSize {
    pub shape: Shape,
    pub lines: usize,
    /// The cells across, or for several lines of characters the last cell, or `END_OF_LINE`.
    pub cells: CellCol,
}

#[derive(Clone, Debug, Default)]
pub struct Change {
    pub register: Option<char>,
    /// 0 if none was given.
    pub count: usize,
    pub keys: Vec<Key>,
    pub selection: Option<SelectionSize>,
}

/// A function call or an autocommand puts this back when it is done.
#[derive(Clone, Default)]
pub struct Redo {
    pub last: Rc<Change>,
    /// The change before the last, which `.` repeats from inside Insert mode.
    pub before: Rc<Change>,
    /// Nothing is noted, since the keys being read are a repeat within the same change.
    pub frozen: bool,
    /// The size of the last selection that an operator used, and of the one that `.` has just made.
    pub last_selection_size: Option<SelectionSize>,
    pub repeated_selection: Option<SelectionSize>,
}

impl Redo {
    pub fn start(&mut self, change: Change) {
        if !self.frozen {
            self.before = std::mem::replace(&mut self.last, Rc::new(change));
        }
    }

    pub fn extend(&mut self, keys: impl IntoIterator<Item = Key>) {
        if !self.frozen {
            Rc::make_mut(&mut self.last).keys.extend(keys);
        }
    }

    /// The change that was started did not happen.
    pub fn cancel(&mut self) {
        if !self.frozen {
            self.last = self.before.clone();
        }
    }
}
