//! Lists of errors: the quickfix list and the location lists of windows.

use crate::base::id::BufferId;
use crate::engine::formats::error_format::{Message, Progress};
use crate::engine::script::Value;

/// How many lists a stack remembers.
pub const MAX_LISTS: usize = 10;

/// The index of a stack. The quickfix stack is first, and the rest belong to windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StackId(pub usize);

impl StackId {
    pub const QUICKFIX: StackId = StackId(0);
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub buffer: Option<BufferId>,
    pub message: Message,
}

#[derive(Clone, Debug, Default)]
pub struct ErrorList {
    pub id: usize,
    pub title: Vec<u8>,
    pub entries: Vec<Entry>,
    /// The index of the current entry.
    pub index: usize,
    pub changedtick: usize,
    pub context: Option<Value>,
    /// What takes the place of 'quickfixtextfunc'.
    pub text_function: Option<Value>,
    pub progress: Progress,
}

impl ErrorList {
    /// The entries that commands go to. If none is valid, all count.
    pub fn stops(&self) -> impl DoubleEndedIterator<Item = (usize, &Entry)> {
        let has_valid = self.entries.iter().any(|entry| entry.message.is_valid);
        self.entries.iter().enumerate().filter(move |(_, entry)| entry.message.is_valid || !has_valid)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Stack {
    pub lists: Vec<ErrorList>,
    pub current: usize,
    /// The buffer that shows the current list.
    pub buffer: Option<BufferId>,
}

impl Stack {
    pub fn list(&self) -> Option<&ErrorList> {
        self.lists.get(self.current)
    }
}

pub struct Stacks {
    pub all: Vec<Stack>,
    last_list_id: usize,
    /// `setqflist()` is running.
    pub is_being_set: bool,
}

impl Default for Stacks {
    fn default() -> Stacks {
        Stacks { all: vec![Stack::default()], last_list_id: 0, is_being_set: false }
    }
}

impl Stacks {
    /// Adds an empty list after the current one, in place of all newer ones.
    pub fn push_list(&mut self, id: StackId, title: &[u8]) -> &mut ErrorList {
        self.last_list_id += 1;
        let stack = &mut self.all[id.0];
        stack.lists.truncate(stack.current + 1);
        stack.lists.drain(..(stack.lists.len() + 1).saturating_sub(MAX_LISTS));
        stack.current = stack.lists.len();
        stack.lists.push(ErrorList { id: self.last_list_id, title: title.into(), ..ErrorList::default() });
        &mut stack.lists[stack.current]
    }

    /// A stack like another, for a window that is split off.
    pub fn copy(&mut self, id: StackId) -> StackId {
        let mut stack = Stack { buffer: None, ..self.all[id.0].clone() };
        for list in &mut stack.lists {
            self.last_list_id += 1;
            list.id = self.last_list_id;
        }
        self.all.push(stack);
        StackId(self.all.len() - 1)
    }
}

impl std::ops::Index<StackId> for Stacks {
    type Output = Stack;

    fn index(&self, id: StackId) -> &Stack {
        &self.all[id.0]
    }
}

impl std::ops::IndexMut<StackId> for Stacks {
    fn index_mut(&mut self, id: StackId) -> &mut Stack {
        &mut self.all[id.0]
    }
}
