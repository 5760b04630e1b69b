//! The variables of one call of a function.
//!
//! Each variable has a slot. A `:def` fixes the slots when it is compiled. A legacy function can make
//! up names as it runs, so its layout grows, and each mention of a name remembers the slot it found.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ast::{Attributes, Dialect, Local, Name};
use super::class::Class;
use super::function::{Function, Namespace};
use super::value::{Entry, Guard};
use super::{Dict, List, Lock, Str, Value};
use crate::base::pos::LineRange;

/// The names of the slots, which all calls of a function share.
pub struct Layout {
    id: u32,
    names: RefCell<IndexSet<Str, FxBuildHasher>>,
}

thread_local! {
    static LAYOUTS_MADE: Cell<u32> = const { Cell::new(0) };
}

impl Default for Layout {
    fn default() -> Layout {
        LAYOUTS_MADE.set(LAYOUTS_MADE.get().wrapping_add(1).max(1));
        Layout { id: LAYOUTS_MADE.get(), names: RefCell::default() }
    }
}

impl Layout {
    pub fn add(&self, name: &Str) -> usize {
        self.names.borrow_mut().insert_full(name.clone()).0
    }

    #[inline]
    fn find(&self, name: &Name) -> Option<usize> {
        let (layout, slot) = name.slot.get();
        if layout == self.id {
            return Some(slot as usize);
        }
        let slot = self.names.borrow().get_index_of(&name.key)?;
        name.slot.set((self.id, slot as u32));
        Some(slot)
    }
}

/// Where code runs: in a function, or else at the level of a script or of the command line.
#[derive(Default)]
pub struct Frame {
    pub function: Option<Rc<Function>>,
    /// The number of the script, or 0.
    pub script: usize,
    pub dialect: Cell<Dialect>,
    /// `:scriptversion`, or 0 if none was given.
    pub version: Cell<u8>,
    pub space: Option<Rc<Namespace>>,
    /// The frame whose variables a closure sees.
    pub parent: Option<Rc<Frame>>,
    /// Only a legacy function has one.
    pub layout: Option<Rc<Layout>>,
    pub slots: RefCell<Vec<Option<Entry>>>,
    /// The `a:` variables: the named ones, then the others.
    pub args: RefCell<Vec<Value>>,
    pub range: LineRange,
    /// `l:`. Once a script has asked for it, the variables live there and not in the slots.
    pub locals: OnceCell<Dict>,
}

impl Frame {
    #[inline]
    pub fn is_vim9(&self) -> bool {
        self.dialect.get().is_vim9()
    }

    /// A frame in the same script with no local variables.
    pub fn sibling(&self, dialect: Dialect) -> Frame {
        Frame {
            script: self.script,
            dialect: dialect.into(),
            version: self.version.clone(),
            space: self.space.clone(),
            ..Frame::default()
        }
    }

    /// This frame, with the variables of the legacy function that `caller` runs.
    pub fn borrowing_locals(self, caller: &Frame) -> Frame {
        let Some(locals) = caller.local_dict().filter(|_| !self.is_vim9()) else { return self };
        let (function, parent, layout) =
            (caller.function.clone(), caller.parent.clone(), caller.layout.clone());
        Frame {
            function,
            parent,
            layout,
            args: caller.args.clone(),
            range: caller.range,
            locals: locals.into(),
            ..self
        }
    }

    /// The class that the running code is inside.
    #[inline]
    pub fn class(&self) -> Option<&Rc<Class>> {
        std::iter::successors(self.space.as_deref(), |space| space.parent.as_deref())
            .find_map(|space| space.class.as_ref())
    }

    /// This frame and those that it is a closure in.
    pub fn chain(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(self), |frame| frame.parent.as_deref())
    }

    /// The slot in which this mention of a name was found before, if that was in this function.
    #[inline]
    pub fn known_slot(&self, name: &Name) -> Option<usize> {
        let (layout, slot) = name.slot.get();
        (self.layout.as_ref()?.id == layout && !self.is_vim9()).then_some(slot as usize)
    }

    #[inline]
    pub fn known(&self, name: &Name) -> Option<Value> {
        if name.scope == super::ast::Scope::Argument {
            return self.argument(&name.key);
        }
        let slot = self.known_slot(name)?;
        Some(self.slots.borrow().get(slot)?.as_ref()?.value.clone())
    }

    /// A local variable of a legacy function.
    #[inline]
    pub fn get(&self, name: &Name) -> Option<Value> {
        match self.locals.get() {
            Some(locals) => locals.get(&name.key),
            None => Some(self.slots.borrow().get(self.layout.as_ref()?.find(name)?)?.as_ref()?.value.clone()),
        }
    }

    /// Runs `change` on a local variable of a legacy function, if there is one.
    #[inline]
    pub fn update<T>(&self, name: &Name, change: impl FnOnce(&mut Entry) -> T) -> Option<T> {
        match self.locals.get() {
            Some(locals) => locals.update(&name.key, change),
            None => self.slots.borrow_mut().get_mut(self.layout.as_ref()?.find(name)?)?.as_mut().map(change),
        }
    }

    pub fn create(&self, key: &Str, entry: Entry) {
        match (self.locals.get(), &self.layout) {
            (Some(locals), _) => {
                locals.insert(key, entry.value);
                locals.set_guard(key, entry.guard);
            }
            (None, Some(layout)) => self.fill(layout.add(key), entry),
            (None, None) => {}
        }
    }

    pub fn remove(&self, name: &Name) {
        match (self.locals.get(), self.layout.as_ref().and_then(|layout| layout.find(name))) {
            (Some(locals), _) => drop(locals.remove(&name.key)),
            (None, Some(slot)) => drop(self.slots.borrow_mut().get_mut(slot).and_then(Option::take)),
            (None, None) => {}
        }
    }

    pub fn fill(&self, slot: usize, entry: Entry) {
        let mut slots = self.slots.borrow_mut();
        match slots.get_mut(slot) {
            Some(old) => *old = Some(entry),
            None => {
                slots.resize_with(slot, || None);
                slots.push(Some(entry));
            }
        }
    }

    /// The frame that a variable of a `:def` lives in.
    #[inline]
    pub fn home(&self, local: Local) -> &Frame {
        (0..local.depth).fold(self, |frame, _| frame.parent.as_deref().unwrap_or(frame))
    }

    /// A variable of a `:def`.
    #[inline]
    pub fn local(&self, local: Local) -> Value {
        match self.home(local).slots.borrow().get(local.slot as usize) {
            Some(Some(entry)) => entry.value.clone(),
            _ => Value::default(),
        }
    }

    /// `l:`
    pub fn local_dict(&self) -> Option<Dict> {
        let layout = self.layout.as_ref()?;
        let spill = || {
            let dict = Dict::new();
            dict.mark_as_scope();
            for (name, entry) in layout.names.borrow().iter().zip(self.slots.take()) {
                let Some(entry) = entry else { continue };
                dict.insert(name, entry.value);
                dict.set_guard(name, entry.guard);
            }
            dict
        };
        Some(self.locals.get_or_init(spill).clone())
    }

    /// How many of the arguments have names. Those of a lambda are local variables instead.
    fn named_args(&self) -> usize {
        let definition = self.function.as_ref().map(|function| &function.definition);
        definition.filter(|definition| !definition.has(Attributes::LAMBDA)).map_or(0, |d| d.params.len())
    }

    /// `a:key`
    pub fn argument(&self, key: &[u8]) -> Option<Value> {
        self.layout.as_ref()?;
        let (named, args) = (self.named_args(), self.args.borrow());
        let params = &self.function.as_ref()?.definition.params[..named];
        if let Some(at) = params.iter().position(|param| param.name == key) {
            return args.get(at).cloned();
        }
        let others = args.get(named..).unwrap_or_default();
        match key {
            b"0" => Some(others.len().into()),
            b"000" => {
                let list: List = others.iter().collect();
                list.set_lock(Lock::Fixed);
                Some(list.into())
            }
            b"firstline" => Some(self.range.first.into()),
            b"lastline" => Some(self.range.last.into()),
            _ => others.get(std::str::from_utf8(key).ok()?.parse::<usize>().ok()?.checked_sub(1)?).cloned(),
        }
    }

    /// `a:`
    pub fn argument_dict(&self) -> Option<Dict> {
        self.layout.as_ref()?;
        let named = self.function.as_ref()?.definition.params[..self.named_args()]
            .iter()
            .map(|param| param.name.clone());
        let numbered =
            (0..=self.args.borrow().len().saturating_sub(self.named_args())).map(|at| Str::from(at as i64));
        let dict = Dict::new();
        for key in ["000", "firstline", "lastline"].map(Str::from).into_iter().chain(named).chain(numbered) {
            dict.insert(&key, self.argument(&key).unwrap_or_default());
            dict.set_guard(&key, Guard::READ_ONLY | Guard::FIXED);
        }
        dict.set_lock(Lock::Fixed);
        Some(dict)
    }

    /// Every value that it holds.
    pub fn values(&self) -> Vec<Value> {
        let slots = self.slots.borrow();
        let locals = slots.iter().flatten().map(|entry| entry.value.clone());
        locals
            .chain(self.args.borrow().iter().cloned())
            .chain(self.locals.get().cloned().map(Value::Dict))
            .collect()
    }

    pub fn clear(&self) {
        drop((self.slots.take(), self.args.take()));
    }
}
