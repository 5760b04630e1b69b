//! Copying and locking, which both go down into lists and dictionaries.

use rustc_hash::FxHashMap;

use super::{Blob, Dict, Guard, List, Lock, MAX_NESTING, Value, room};
use crate::base::error::{Result, bail};

impl Value {
    /// What `copy()` gives: a new list, dictionary or blob with the same items.
    pub fn copy(&self) -> Result<Value> {
        Ok(match self {
            _ if self.is_null() => self.clone(),
            Value::List(list) | Value::Tuple(list) => self.of_its_kind(list.part(0..list.len())?),
            Value::Dict(dict) => dict.entries().into_iter().collect::<Dict>().into(),
            Value::Blob(blob) => Blob::from(room::copied(&blob.bytes())?).into(),
            _ => self.clone(),
        })
    }

    /// What `deepcopy()` gives. With `copies`, what occurs twice is copied once.
    pub fn deep_copy(&self, copies: &mut Option<FxHashMap<usize, Value>>, depth: usize) -> Result<Value> {
        if depth >= MAX_NESTING {
            bail!(698, "Variable nested too deep for making a copy");
        }
        let (id, copy) = match self {
            Value::List(list) | Value::Tuple(list) if !list.is_null() && list.numbers().is_none() => {
                (list.id(), self.of_its_kind(List::new()))
            }
            Value::Dict(dict) if !dict.is_null() => (dict.id(), Value::Dict(Dict::new())),
            _ => return self.copy(),
        };
        if let Some(copies) = copies {
            if let Some(known) = copies.get(&id) {
                return Ok(known.clone());
            }
            copies.insert(id, copy.clone());
        }
        match (self, &copy) {
            (Value::List(list), Value::List(new)) | (Value::Tuple(list), Value::Tuple(new)) => {
                let mut items = list.copied_items()?;
                for item in &mut items {
                    *item = item.deep_copy(copies, depth + 1)?;
                }
                new.replace(items);
            }
            (Value::Dict(dict), Value::Dict(new)) => {
                for (key, item) in dict.entries() {
                    new.insert(key, item.deep_copy(copies, depth + 1)?);
                }
            }
            _ => {}
        }
        Ok(copy)
    }

    /// Locks or unlocks a container, and with a `depth` above 1 its items too.
    pub fn set_locked(&self, locked: bool, depth: usize) -> Result {
        self.lock_from(locked, depth, 0, false)
    }

    /// Locks what `:const` made afresh, and leaves alone what other variables share.
    pub fn freeze(&self) -> Result {
        self.lock_from(true, usize::MAX, 0, true)
    }

    fn lock_from(&self, locked: bool, depth: usize, level: usize, only_unshared: bool) -> Result {
        if level >= MAX_NESTING {
            bail!(743, "Variable nested too deep for (un)lock");
        }
        if depth == 0 || self.lock() == Lock::Fixed || self.is_null() || only_unshared && self.is_shared() {
            return Ok(());
        }
        let lock = if locked { Lock::Locked } else { Lock::Open };
        let descend = |item: &Value| item.lock_from(locked, depth - 1, level + 1, only_unshared);
        match self {
            Value::Blob(blob) => blob.set_lock(lock),
            Value::List(list) | Value::Tuple(list) => {
                list.spell_out()?;
                list.set_lock(lock);
                for (at, item) in list.items().iter().enumerate().filter(|_| depth > 1) {
                    list.lock_item(at, locked);
                    descend(item)?;
                }
            }
            Value::Dict(dict) => {
                dict.set_lock(lock);
                for key in dict.keys().iter().filter(|_| depth > 1) {
                    dict.update(key, |entry| entry.guard.set(Guard::LOCKED, locked));
                    descend(&dict.0.entries.borrow()[key].value)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether another value refers to the same container.
    fn is_shared(&self) -> bool {
        match self {
            Value::List(list) | Value::Tuple(list) => std::rc::Rc::strong_count(&list.0) > 1,
            Value::Dict(dict) => std::rc::Rc::strong_count(&dict.0) > 1,
            Value::Blob(blob) => std::rc::Rc::strong_count(&blob.0) > 1,
            _ => false,
        }
    }
}

impl Guard {
    /// Fails unless the variable or entry that messages call `name` may be assigned to.
    pub fn check_assign(self, name: impl std::fmt::Display) -> Result {
        match self {
            _ if self.contains(Guard::READ_ONLY) => bail!(46, "Cannot change read-only variable \"{name}\""),
            _ if self.contains(Guard::LOCKED) => Lock::Locked.check(name),
            _ if self.contains(Guard::NAME_LOCKED) => bail!(1122, "Variable is locked: {name}"),
            _ => Ok(()),
        }
    }

    pub fn check_remove(self, name: impl std::fmt::Display) -> Result {
        if self.contains(Guard::FIXED) {
            bail!(795, "Cannot delete variable {name}");
        }
        (self & Guard::READ_ONLY).check_assign(name)
    }
}
