//! Objects, which keep their variables in slots.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use super::List;
use super::{Value, collect};
use crate::base::error::{Error, err};
use crate::engine::script::Type;
use crate::engine::script::class::{Class, ClassKind, Side, Table};

/// A handle to an object. Clones share the variables.
#[derive(Clone)]
pub struct Object(pub(super) Rc<ObjectData>);

pub(super) struct ObjectData {
    class: Rc<Class>,
    pub(super) slots: RefCell<SmallVec<[Value; 3]>>,
    watched: Cell<bool>,
}

impl Drop for ObjectData {
    fn drop(&mut self) {
        let slots = self.slots.get_mut();
        if slots.iter().any(Value::is_container) {
            collect::release(std::mem::take(slots));
        }
    }
}

impl Object {
    /// One on which no initializer and no constructor has run yet.
    #[inline]
    pub fn blank(class: &Rc<Class>) -> Object {
        let object =
            Rc::new(ObjectData { class: class.clone(), slots: RefCell::default(), watched: false.into() });
        let mut slots = object.slots.borrow_mut();
        for variable in class.table(Side::Object).variables.values() {
            slots.push(Value::Number(0));
            // Changing a number in place is much quicker than moving a value there.
            match (&variable.start, slots.last_mut()) {
                (Some(Value::Number(start)), Some(Value::Number(number))) => *number = *start,
                (Some(Value::List(start)), Some(slot)) if !start.is_null() => {
                    *slot = variable.ty.borrow().imposed(List::from(start.to_vec()).into())
                }
                (Some(Value::Dict(start)), Some(slot)) if !start.is_null() => {
                    *slot = variable.ty.borrow().zero()
                }
                (Some(start), Some(slot)) => *slot = start.clone(),
                (None, Some(slot)) if !matches!(*variable.ty.borrow(), Type::Number) => {
                    *slot = variable.ty.borrow().zero()
                }
                _ => {}
            }
        }
        drop(slots);
        Object(object)
    }

    pub fn null_error() -> Error {
        err!(1360, "Using a null object")
    }

    #[inline]
    pub fn class(&self) -> &Rc<Class> {
        &self.0.class
    }

    #[inline]
    pub fn table(&self) -> &Table {
        self.0.class.table(Side::Object)
    }

    pub fn is_enum_value(&self) -> bool {
        self.0.class.kind == ClassKind::Enum
    }

    /// Tells this object from others while it lives.
    pub fn id(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Do not hold this while user code runs.
    #[inline]
    pub fn values(&self) -> Ref<'_, [Value]> {
        Ref::map(self.0.slots.borrow(), SmallVec::as_slice)
    }

    /// `None` if the variable has no value yet.
    #[inline]
    pub fn get(&self, slot: usize) -> Option<Value> {
        self.0.slots.borrow().get(slot).filter(|value| !matches!(value, Value::Void)).cloned()
    }

    #[inline]
    pub fn number(&self, slot: usize) -> Option<i64> {
        if let Value::Number(number) = self.0.slots.borrow().get(slot)? { Some(*number) } else { None }
    }

    pub fn set(&self, slot: usize, value: Value) {
        // Only storing a container in another can close a cycle.
        if value.is_container() && !self.0.watched.replace(true) {
            collect::watch(collect::Suspect::Object(Rc::downgrade(&self.0)));
        }
        let old = self.0.slots.borrow_mut().get_mut(slot).map(|old| std::mem::replace(old, value));
        drop(old);
    }

    /// Runs `change`, which must store no container, on a variable.
    #[inline]
    pub fn update<T>(&self, slot: usize, change: impl FnOnce(&mut Value) -> Option<T>) -> Option<T> {
        change(self.0.slots.borrow_mut().get_mut(slot)?)
    }
}
