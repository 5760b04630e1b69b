//! Lists of errors: the quickfix list and the location lists of windows.

use rustc_hash::FxHashMap;

use crate::base::id::BufferId;
use crate::base::pos::{Direction, Line};
use crate::engine::changes::anchored::{AnchorId, Anchors};
use crate::engine::changes::change::LineShift;
use crate::engine::formats::error_format::{Message, Progress};
use crate::engine::script::Value;
use crate::state::{State, opt};

/// The index of a stack. The quickfix stack is first, and the rest belong to windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StackId(pub usize);

impl StackId {
    pub const QUICKFIX: StackId = StackId(0);
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub buffer: Option<BufferId>,
    /// Its line is the one that it was added with. [`ErrorList::line_of`] has followed the changes.
    pub message: Message,
    pub user_data: Option<Value>,
    anchor: Option<AnchorId>,
}

impl Entry {
    pub fn new(buffer: Option<BufferId>, message: Message) -> Entry {
        Entry { buffer, message, user_data: None, anchor: None }
    }

    pub fn continue_with(&mut self, more: Entry) {
        self.buffer = self.buffer.or(more.buffer);
        self.message.add(more.message);
    }
}

/// The lines of the entries for one buffer, which are tied to it when it first changes or is asked about.
#[derive(Clone, Debug, Default)]
struct Tied {
    anchors: Anchors<()>,
    /// The indexes of those that are valid.
    valid: Vec<usize>,
    /// How many entries of the list have been looked at.
    seen: usize,
}

#[derive(Clone, Debug, Default)]
pub struct ErrorList {
    pub id: usize,
    pub title: Vec<u8>,
    entries: Vec<Entry>,
    first_valid: Option<usize>,
    tied: FxHashMap<BufferId, Tied>,
    /// The index of the current entry.
    pub index: usize,
    pub changedtick: usize,
    pub context: Option<Value>,
    /// What takes the place of 'quickfixtextfunc'.
    pub text_function: Option<Value>,
    pub progress: Progress,
}

impl ErrorList {
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn has_valid(&self) -> bool {
        self.first_valid.is_some()
    }

    /// The first valid entry becomes the current one.
    pub fn push(&mut self, entry: Entry) {
        if self.first_valid.is_none() && entry.message.is_valid {
            self.first_valid = Some(self.entries.len());
            self.index = if self.index == 0 { self.entries.len() } else { self.index };
        }
        self.entries.push(entry);
    }

    /// The last entry has gone on in a later line of the output.
    pub fn continue_last(&mut self, more: Entry) {
        if let Some(last) = self.entries.last_mut() {
            last.continue_with(more);
        }
    }

    pub fn clear(&mut self) {
        (self.entries, self.first_valid, self.tied, self.index) = Default::default();
    }

    pub fn line_of(&self, entry: &Entry) -> Line {
        let anchor = entry.anchor.zip(entry.buffer.and_then(|buffer| self.tied.get(&buffer)));
        anchor.map_or(entry.message.line, |(id, tied)| tied.anchors.get(id).line)
    }

    /// Whether commands go to an entry. If none is valid, all count.
    pub fn is_stop(&self, entry: &Entry) -> bool {
        entry.message.is_valid || !self.has_valid()
    }

    /// The stops on one side of an entry, the nearest first.
    pub fn stops_from(&self, index: usize, direction: Direction) -> impl Iterator<Item = (usize, &Entry)> {
        let next =
            move |&index: &usize| index.checked_add_signed(if direction.is_forward() { 1 } else { -1 });
        let others = std::iter::successors(Some(index), next).skip(1);
        others
            .map_while(|index| Some((index, self.entries.get(index)?)))
            .filter(|(_, entry)| self.is_stop(entry))
    }

    /// Calls `work` with the indexes of the valid entries for a buffer.
    pub fn with_valid_in<T>(&mut self, buffer: BufferId, work: impl FnOnce(&ErrorList, &[usize]) -> T) -> T {
        self.tie(buffer);
        work(self, &self.tied[&buffer].valid)
    }

    fn tie(&mut self, buffer: BufferId) -> &mut Tied {
        let tied = self.tied.entry(buffer).or_default();
        let unseen = std::mem::replace(&mut tied.seen, self.entries.len());
        let own = self.entries[unseen..].iter_mut().zip(unseen..).filter(|it| it.0.buffer == Some(buffer));
        for (entry, index) in own {
            let line = entry.message.line.min(i32::MAX as Line);
            entry.anchor = (line > 0).then(|| tied.anchors.insert(line, ()));
            tied.valid.extend(entry.message.is_valid.then_some(index));
        }
        tied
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

    /// Forgets the oldest lists. The newest takes over from a current one that goes.
    fn limit(&mut self, most: usize) {
        let gone = self.lists.drain(..self.lists.len().saturating_sub(most)).count();
        self.current = self.current.checked_sub(gone).unwrap_or(self.lists.len().saturating_sub(1));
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
    /// Lines have come or gone in a buffer.
    pub fn follow(&mut self, buffer: BufferId, shift: LineShift) {
        for list in self.all.iter_mut().flat_map(|stack| &mut stack.lists) {
            list.tie(buffer).anchors.follow_keeping(shift, |_| shift.at);
        }
    }
}

impl State {
    /// 'chistory', or the 'lhistory' of a window that has the stack.
    fn error_list_limit(&self, id: StackId) -> usize {
        let owner =
            [self.window()].into_iter().chain(self.windows.iter()).find(|it| it.locations == Some(id));
        match id {
            StackId::QUICKFIX => self.get(opt::CHISTORY),
            _ => owner.unwrap_or(self.window()).options.get(opt::LHISTORY),
        }
    }

    /// Keeps a stack of location lists, and drops those that no window has any more.
    pub fn add_error_stack(&mut self, stack: Stack) -> StackId {
        let is_used =
            |id: StackId| id == StackId::QUICKFIX || self.windows.iter().any(|it| it.locations == Some(id));
        let unused: Vec<StackId> =
            (0..self.error_lists.all.len()).map(StackId).filter(|&id| !is_used(id)).collect();
        unused.iter().for_each(|&id| self.error_lists[id] = Stack::default());
        let all = &mut self.error_lists.all;
        let id = unused.first().copied().unwrap_or(StackId(all.len()));
        all.resize_with(all.len().max(id.0 + 1), Stack::default);
        all[id.0] = stack;
        id
    }

    /// A stack like another, for a window that is split off.
    pub fn copy_error_stack(&mut self, id: StackId) -> StackId {
        let mut stack = Stack { buffer: None, ..self.error_lists[id].clone() };
        for list in &mut stack.lists {
            self.error_lists.last_list_id += 1;
            list.id = self.error_lists.last_list_id;
        }
        self.add_error_stack(stack)
    }

    /// Adds an empty list after the current one, in place of all newer ones.
    pub fn push_error_list(&mut self, id: StackId, title: &[u8]) {
        let (most, Stacks { all, last_list_id, .. }) = (self.error_list_limit(id), &mut self.error_lists);
        *last_list_id += 1;
        let stack = &mut all[id.0];
        stack.lists.truncate(stack.current + 1);
        stack.current = stack.lists.len();
        stack.lists.push(ErrorList { id: *last_list_id, title: title.into(), ..ErrorList::default() });
        stack.limit(most);
    }

    /// 'chistory' or 'lhistory' has been set. A window and that of its location list share the latter.
    pub fn limit_error_lists(&mut self) {
        let (own, most) = (self.window().locations, self.get(opt::LHISTORY));
        self.windows.for_each_mut(|window| {
            if own.is_some() && window.locations == own {
                window.options.set(opt::LHISTORY, most);
            }
        });
        for id in own.into_iter().chain([StackId::QUICKFIX]) {
            let most = self.error_list_limit(id);
            self.error_lists[id].limit(most);
        }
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
