//! Lists and blobs: shared, mutable sequences.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::ops::Range;
use std::rc::{Rc, Weak};

use super::{Lock, Numbers, Value, collect, room};
use crate::base::error::{Result, err};
use crate::engine::script::Type;

/// A `range()` of up to so many numbers is made at once.
const SHORT_RANGE: usize = 1024;

/// A handle to a list, or to the items of a tuple. Clones share the items.
#[derive(Clone, Default)]
pub struct List(pub(super) Rc<ListData>);

#[derive(Default)]
pub(super) struct ListData {
    pub(super) items: RefCell<Vec<Value>>,
    lock: Cell<Lock>,
    null: bool,
    pub(super) watched: Cell<bool>,
    rare: RefCell<Option<Box<Rare>>>,
}

/// What few lists have.
#[derive(Default)]
struct Rare {
    /// Which items are locked; it may be shorter than the list.
    locked: Vec<bool>,
    cursors: Vec<Weak<Cell<usize>>>,
    member: Option<Type>,
    /// What a long `range()` gave. It stands for the items until they are all needed or one changes.
    numbers: Option<Numbers>,
}

impl Drop for ListData {
    fn drop(&mut self) {
        collect::release(std::mem::take(self.items.get_mut()));
    }
}

/// The place of a `:for` loop in a list, which follows its item when others are added or removed.
pub struct ListCursor(List, Rc<Cell<usize>>);

impl Iterator for ListCursor {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let item = self.0.get(self.1.get())?;
        let next = self.1.get() + 1;
        // Vim looks one item ahead, so what is appended while on the last item is not visited.
        self.1.set(if next < self.0.len() { next } else { usize::MAX });
        Some(item)
    }
}

impl List {
    pub fn new() -> List {
        List::default()
    }

    /// `null_list`: empty, and nothing can be added.
    pub fn null() -> List {
        let mut data = ListData::default();
        data.null = true;
        List(Rc::new(data))
    }

    pub fn is_null(&self) -> bool {
        self.0.null
    }

    pub fn is(&self, other: &List) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.is_null() && other.is_null()
    }

    /// Tells this list from others while it lives.
    pub fn id(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self.0.items.borrow().len() {
            0 => self.numbers().map_or(0, |numbers| numbers.count),
            len => len,
        }
    }

    /// The numbers that stand for its items, if they still do.
    #[inline]
    pub fn numbers(&self) -> Option<Numbers> {
        self.0.rare.borrow().as_ref()?.numbers
    }

    /// Makes sure that every item is in memory. Whatever can fail should call this before it asks for all items.
    #[inline]
    pub fn spell_out(&self) -> Result {
        if let Some(numbers) = self.numbers() {
            self.replace(room::collected(numbers.values())?);
        }
        Ok(())
    }

    /// Makes room for `more` items, so that adding them cannot fail.
    #[inline]
    pub fn reserve(&self, more: usize) -> Result {
        self.spell_out()?;
        room::reserve(&mut self.0.items.borrow_mut(), more)
    }

    pub fn copied_items(&self) -> Result<Vec<Value>> {
        self.spell_out()?;
        room::copied(&self.items())
    }

    /// A new list of some of the items.
    pub fn part(&self, range: Range<usize>) -> Result<List> {
        match self.numbers() {
            Some(numbers) => Ok(numbers.part(range).into()),
            None => room::copied(&self.items()[range]).map(List::from),
        }
    }

    #[inline]
    fn stored(&self) -> &RefCell<Vec<Value>> {
        if let Some(numbers) = self.numbers() {
            self.replace(numbers.values().collect());
        }
        &self.0.items
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items. Do not hold this while user code runs: use `to_vec` then.
    pub fn items(&self) -> Ref<'_, [Value]> {
        Ref::map(self.stored().borrow(), Vec::as_slice)
    }

    pub fn to_vec(&self) -> Vec<Value> {
        self.items().to_vec()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.0.items.borrow().get(index).cloned().or_else(|| self.numbers()?.get(index))
    }

    /// The item that a script's index means, where -1 is the last.
    pub fn resolve(&self, index: i64) -> Option<usize> {
        let len = self.len() as i64;
        let index = if index < 0 { index + len } else { index };
        (0..len).contains(&index).then_some(index as usize)
    }

    pub fn set(&self, index: usize, value: Value) {
        self.note(&value);
        let old = self.stored().borrow_mut().get_mut(index).map(|item| std::mem::replace(item, value));
        drop(old);
    }

    /// Changes an item that is a Number and has no lock. `None` if it is anything else, or `change` declines.
    #[inline]
    pub fn update_number(&self, index: usize, change: impl FnOnce(i64) -> Option<i64>) -> Option<()> {
        let mut items = self.0.items.borrow_mut();
        let Value::Number(old) =
            items.get_mut(index).filter(|_| self.lock() == Lock::Open && !self.is_item_locked(index))?
        else {
            return None;
        };
        *old = change(*old)?;
        Some(())
    }

    pub fn push(&self, value: impl Into<Value>) {
        let value = value.into();
        self.note(&value);
        self.stored().borrow_mut().push(value);
    }

    /// Replaces a range of items and gives the old ones.
    pub fn splice(&self, range: Range<usize>, new: Vec<Value>) -> Vec<Value> {
        let items = self.stored();
        new.iter().for_each(|value| self.note(value));
        if let Some(rare) = &mut *self.0.rare.borrow_mut() {
            if range.start < rare.locked.len() {
                rare.locked.resize(items.borrow().len(), false);
                rare.locked.splice(range.clone(), new.iter().map(|_| false));
            }
            for cursor in rare.cursors.iter().filter_map(Weak::upgrade) {
                let at = cursor.get();
                if at != usize::MAX && at >= range.start {
                    cursor.set(at.max(range.end) - range.len() + new.len());
                }
            }
        }
        items.borrow_mut().splice(range, new).collect()
    }

    /// Puts in a whole new sequence, as sorting does.
    pub fn replace(&self, items: Vec<Value>) {
        items.iter().for_each(|value| self.note(value));
        self.0.rare.borrow_mut().iter_mut().for_each(|rare| rare.numbers = None);
        drop(self.0.items.replace(items));
    }

    pub fn cursor(&self) -> ListCursor {
        let place = Rc::new(Cell::new(0));
        let mut rare = self.rare();
        rare.cursors.retain(|cursor| cursor.strong_count() > 0);
        rare.cursors.push(Rc::downgrade(&place));
        ListCursor(self.clone(), place)
    }

    pub fn lock(&self) -> Lock {
        self.0.lock.get()
    }

    pub fn set_lock(&self, lock: Lock) {
        self.0.lock.set(lock);
    }

    pub fn is_item_locked(&self, index: usize) -> bool {
        self.0.rare.borrow().as_ref().is_some_and(|rare| rare.locked.get(index) == Some(&true))
    }

    pub fn lock_item(&self, index: usize, locked: bool) {
        let mut rare = self.rare();
        if rare.locked.len() <= index {
            rare.locked.resize(index + 1, false);
        }
        rare.locked[index] = locked;
    }

    /// The type that a Vim9 declaration gave the items, or the whole of a tuple.
    pub fn member_type(&self) -> Option<Type> {
        self.0.rare.borrow().as_ref().and_then(|rare| rare.member.clone())
    }

    pub fn set_member_type(&self, member: Option<Type>) {
        self.rare().member = member;
    }

    fn rare(&self) -> RefMut<'_, Rare> {
        RefMut::map(self.0.rare.borrow_mut(), |rare| &mut **rare.get_or_insert_default())
    }

    /// Only storing a container in another can close a cycle.
    fn note(&self, value: &Value) {
        if value.is_container() && !self.0.watched.replace(true) {
            collect::watch(collect::Suspect::List(Rc::downgrade(&self.0)));
        }
    }
}

impl From<Vec<Value>> for List {
    fn from(items: Vec<Value>) -> List {
        let mut data = ListData::default();
        *data.items.get_mut() = items;
        List(Rc::new(data))
    }
}

impl From<Numbers> for List {
    fn from(numbers: Numbers) -> List {
        if numbers.count <= SHORT_RANGE {
            return numbers.values().collect();
        }
        let list = List::new();
        list.rare().numbers = Some(numbers);
        list
    }
}

impl<T: Into<Value>> FromIterator<T> for List {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> List {
        items.into_iter().map(Into::into).collect::<Vec<Value>>().into()
    }
}

/// A handle to a blob. Clones share the bytes.
#[derive(Clone, Default)]
pub struct Blob(pub(super) Rc<BlobData>);

#[derive(Default)]
pub(super) struct BlobData {
    bytes: RefCell<Vec<u8>>,
    lock: Cell<Lock>,
    null: bool,
}

impl Blob {
    pub fn byte(number: i64) -> Result<u8> {
        u8::try_from(number).map_err(|_| err!(1239, "Invalid value for blob: 0x{number:X}"))
    }

    pub fn null() -> Blob {
        Blob(Rc::new(BlobData { null: true, ..BlobData::default() }))
    }

    pub fn is_null(&self) -> bool {
        self.0.null
    }

    pub fn is(&self, other: &Blob) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.is_null() && other.is_null()
    }

    pub fn len(&self) -> usize {
        self.bytes().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn bytes(&self) -> Ref<'_, Vec<u8>> {
        self.0.bytes.borrow()
    }

    pub fn bytes_mut(&self) -> RefMut<'_, Vec<u8>> {
        self.0.bytes.borrow_mut()
    }

    pub fn to_vec(&self) -> Vec<u8> {
        self.bytes().clone()
    }

    pub fn lock(&self) -> Lock {
        self.0.lock.get()
    }

    pub fn set_lock(&self, lock: Lock) {
        self.0.lock.set(lock);
    }
}

impl From<Vec<u8>> for Blob {
    fn from(bytes: Vec<u8>) -> Blob {
        Blob(Rc::new(BlobData { bytes: RefCell::new(bytes), ..BlobData::default() }))
    }
}
