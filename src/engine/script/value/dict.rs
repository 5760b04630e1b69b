//! Dictionaries, which also hold the variables of a scope.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Lock, Str, Value, collect, room};
use crate::base::error::Result;
use crate::engine::script::Type;

bitflags::bitflags! {
    /// What may not be done to an entry or a variable.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
    pub struct Guard: u64 {
        /// Its value is locked, by `:lockvar` or `:const`.
        const LOCKED = 1;
        /// It cannot be assigned to, like an argument.
        const READ_ONLY = 2;
        /// It cannot be removed.
        const FIXED = 4;
        /// The name is locked, whatever the value allows: `:lockvar 0`.
        const NAME_LOCKED = 8;
    }
}

#[derive(Clone, Default)]
pub struct Entry {
    pub value: Value,
    pub guard: Guard,
}

/// A handle to a dictionary. Clones share the entries.
#[derive(Clone, Default)]
pub struct Dict(pub(super) Rc<DictData>);

#[derive(Default)]
pub(super) struct DictData {
    pub(super) entries: RefCell<IndexMap<Str, Entry, FxBuildHasher>>,
    lock: Cell<Lock>,
    null: bool,
    scope: Cell<bool>,
    pub(super) watched: Cell<bool>,
    member: RefCell<Option<Type>>,
}

impl Drop for DictData {
    fn drop(&mut self) {
        let values = self.entries.get_mut().drain(..).map(|(_, entry)| entry.value);
        collect::release(values.filter(Value::is_container).collect::<Vec<_>>());
    }
}

impl Dict {
    pub fn new() -> Dict {
        Dict::default()
    }

    pub fn with_capacity(entries: usize) -> Dict {
        let dict = Dict::default();
        dict.0.entries.borrow_mut().reserve_exact(entries);
        dict
    }

    /// `null_dict`: empty, and nothing can be added.
    pub fn null() -> Dict {
        let mut data = DictData::default();
        data.null = true;
        Dict(Rc::new(data))
    }

    pub fn is_null(&self) -> bool {
        self.0.null
    }

    /// Whether this is `g:`, `l:` or the like, whose keys must be names of variables.
    pub fn is_scope(&self) -> bool {
        self.0.scope.get()
    }

    pub fn mark_as_scope(&self) {
        self.0.scope.set(true);
    }

    pub fn is(&self, other: &Dict) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.is_null() && other.is_null()
    }

    /// Tells this dictionary from others while it lives.
    pub fn id(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn len(&self) -> usize {
        self.0.entries.borrow().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn contains(&self, key: impl AsRef<[u8]>) -> bool {
        self.0.entries.borrow().contains_key(key.as_ref())
    }

    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<Value> {
        self.0.entries.borrow().get(key.as_ref()).map(|entry| entry.value.clone())
    }

    /// The entry as a number, if there is one.
    pub fn number(&self, key: &str) -> Result<Option<i64>> {
        self.get(key).map(|value| value.to_number()).transpose()
    }

    /// The entry as a string, if there is one.
    pub fn string(&self, key: &str) -> Result<Option<Str>> {
        self.get(key).map(|value| value.to_str()).transpose()
    }

    /// Whether the entry is there and true.
    pub fn flag(&self, key: &str) -> Result<bool> {
        Ok(self.number(key)?.is_some_and(|number| number != 0))
    }

    /// Sets an entry, whatever its locks say, and keeps them.
    pub fn insert(&self, key: impl Into<Str>, value: impl Into<Value>) {
        let value = value.into();
        self.note(&value);
        let old =
            std::mem::replace(&mut self.0.entries.borrow_mut().entry(key.into()).or_default().value, value);
        drop(old);
    }

    /// Makes room for `more` entries, so that adding them cannot fail.
    pub fn reserve(&self, more: usize) -> Result {
        let outcome = self.0.entries.borrow_mut().try_reserve(more);
        outcome.map_err(|_| room::refused::<(Str, Entry)>(self.len().saturating_add(more)))
    }

    /// Runs `change` on an entry, if there is one. `change` must not touch this dictionary.
    pub fn update<T>(&self, key: &[u8], change: impl FnOnce(&mut Entry) -> T) -> Option<T> {
        let mut entries = self.0.entries.borrow_mut();
        let entry = entries.get_mut(key)?;
        let result = change(entry);
        let holds_container = entry.value.is_container();
        drop(entries);
        if holds_container {
            self.watch();
        }
        Some(result)
    }

    /// Changes an entry that is a Number and has no guard. `None` if it is anything else, or `change` declines.
    pub fn update_number(&self, key: &[u8], change: impl FnOnce(i64) -> Option<i64>) -> Option<()> {
        let mut entries = self.0.entries.borrow_mut();
        let Entry { value: Value::Number(old), guard } = entries.get_mut(key).filter(|_| !self.is_scope())?
        else {
            return None;
        };
        *old = change(*old).filter(|_| guard.is_empty())?;
        Some(())
    }

    pub fn remove(&self, key: impl AsRef<[u8]>) -> Option<Value> {
        self.0.entries.borrow_mut().swap_remove(key.as_ref()).map(|entry| entry.value)
    }

    pub fn clear(&self) {
        drop(self.0.entries.take());
    }

    pub fn guard(&self, key: &[u8]) -> Option<Guard> {
        self.0.entries.borrow().get(key).map(|entry| entry.guard)
    }

    pub fn set_guard(&self, key: &[u8], guard: Guard) {
        self.update(key, |entry| entry.guard = guard);
    }

    /// The keys, in the order that scripts see.
    pub fn keys(&self) -> Vec<Str> {
        self.in_order(|key, _| key.clone())
    }

    /// The values, in no particular order.
    pub fn values(&self) -> Vec<Value> {
        self.0.entries.borrow().values().map(|entry| entry.value.clone()).collect()
    }

    /// The keys and values, in the order that scripts see.
    pub fn entries(&self) -> Vec<(Str, Value)> {
        self.in_order(|key, entry| (key.clone(), entry.value.clone()))
    }

    pub fn lock(&self) -> Lock {
        self.0.lock.get()
    }

    pub fn set_lock(&self, lock: Lock) {
        self.0.lock.set(lock);
    }

    /// The type that a Vim9 declaration gave the values.
    pub fn member_type(&self) -> Option<Type> {
        self.0.member.borrow().clone()
    }

    pub fn set_member_type(&self, member: Option<Type>) {
        *self.0.member.borrow_mut() = member;
    }

    /// The order of a dictionary is said to be arbitrary, yet scripts come to rely on what small
    /// ones print as. So these are listed in the order of the slots that Vim would give the keys.
    fn in_order<T>(&self, pick: impl Fn(&Str, &Entry) -> T) -> Vec<T> {
        let entries = self.0.entries.borrow();
        let size = match entries.len() {
            2..15 => 16,
            15..43 => 64,
            43..171 => 256,
            _ => return entries.iter().map(|(key, entry)| pick(key, entry)).collect(),
        };
        let mut slots = vec![None; size];
        for (key, entry) in entries.iter() {
            let hash = key.iter().fold(0u64, |hash, &c| hash.wrapping_mul(101).wrapping_add(c.into()));
            let (mut at, mut perturb) = (hash % size as u64, hash);
            while slots[at as usize % size].is_some() {
                at = at.wrapping_mul(5).wrapping_add(perturb).wrapping_add(1);
                perturb >>= 5;
            }
            slots[at as usize % size] = Some((key, entry));
        }
        slots.into_iter().flatten().map(|(key, entry)| pick(key, entry)).collect()
    }

    fn note(&self, value: &Value) {
        if value.is_container() {
            self.watch();
        }
    }

    /// Only storing a container in another can close a cycle.
    fn watch(&self) {
        if !self.0.watched.replace(true) {
            collect::watch(collect::Suspect::Dict(Rc::downgrade(&self.0)));
        }
    }
}

impl<K: Into<Str>, V: Into<Value>> FromIterator<(K, V)> for Dict {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Dict {
        let entry = |(key, value): (K, V)| (key.into(), Entry { value: value.into(), guard: Guard::empty() });
        let mut data = DictData::default();
        *data.entries.get_mut() = pairs.into_iter().map(entry).collect();
        Dict(Rc::new(data))
    }
}

impl std::fmt::Debug for Dict {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        Value::Dict(self.clone()).fmt(f)
    }
}

/// A [`Dict`] from keys and anything that converts to a [`Value`]: `dict! {"lnum" => 3}`.
macro_rules! dict {
    ($($key:expr => $value:expr),* $(,)?) => {{
        let dict = $crate::engine::script::Dict::with_capacity(<[&str]>::len(&[$(stringify!($key)),*]));
        $(dict.insert($key, $value);)*
        dict
    }};
}

/// A [`List`](super::List) of anything that converts to a [`Value`]: `list![0, "a"]`.
macro_rules! list {
    ($($value:expr),* $(,)?) => {
        $crate::engine::script::List::from(vec![$($crate::engine::script::Value::from($value)),*])
    };
}

pub(crate) use dict;
pub(crate) use list;
