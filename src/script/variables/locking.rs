//! `:lockvar`, `:unlockvar` and `islocked()`.

use super::place::Place;
use super::variable;
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Declare, Scope};
use crate::engine::script::class::{Member, Usage};
use crate::engine::script::frame::Frame;
use crate::engine::script::index::missing_key;
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{List, Lock, Str, Value};
use crate::script::classes::members;

impl Place<'_> {
    /// `:lockvar` and `:unlockvar`.
    pub fn set_locked(
        &self,
        ed: &mut Editor,
        frame: &Frame,
        text: &Str,
        locked: bool,
        depth: usize,
    ) -> Result {
        let refuse = || err!(940, "Cannot lock or unlock variable {text}");
        let mark = |flags: Guard| {
            move |entry: &mut Entry| {
                if entry.guard.intersects(Guard::FIXED | Guard::READ_ONLY) && !entry.value.is_container() {
                    return Err(refuse());
                }
                entry.guard.set(flags, locked);
                Ok(entry.value.clone())
            }
        };
        let value_flag = if depth > 0 { Guard::LOCKED } else { Guard::empty() };
        let lock_items = |list: &List, range: std::ops::Range<usize>| {
            range.filter(|_| depth > 0).filter_map(|at| list.get(at).map(|item| (at, item))).try_for_each(
                |(at, item)| {
                    list.lock_item(at, locked);
                    item.set_locked(locked, depth)
                },
            )
        };
        let value = match self {
            Place::Variable(name) if name.key.is_empty() && name.scope != Scope::Implicit => {
                variable::lookup(ed, frame, name)
            }
            Place::Variable(name)
                if variable::declaration(frame, name)
                    .is_some_and(|declaration| declaration.kind != Declare::Var) =>
            {
                return Guard::READ_ONLY.check_assign(text);
            }
            Place::Variable(name) => {
                match variable::update(ed, frame, name, mark(value_flag | Guard::NAME_LOCKED)) {
                    None if frame.is_vim9() => bail!(1246, "Cannot find variable to (un)lock: {text}"),
                    found => found.transpose()?,
                }
            }
            Place::Imported(home, name) => variable::update(ed, home, name, mark(value_flag)).transpose()?,
            Place::Entry(dict, key) => {
                Some(dict.update(key, mark(value_flag)).ok_or_else(|| missing_key(key))??)
            }
            Place::Item(list, at) | Place::TupleItem(list, at) => return lock_items(list, *at..at + 1),
            Place::Items(list, first, last) => {
                return lock_items(list, *first..last.map_or(list.len(), |last| list.len().min(last + 1)));
            }
            Place::Local(argument) => Some(frame.local(*argument)),
            Place::Member(base, name) => match (base, members::find(frame, base, name, Usage::SetUp)?) {
                (Value::Class(_), Member::Variable(_, it)) => {
                    bail!(1392, "Cannot (un)lock class variable \"{text}\" in class \"{}\"", it.owner.name)
                }
                (_, Member::Variable(_, it)) => {
                    bail!(1391, "Cannot (un)lock variable \"{text}\" in class \"{}\"", it.owner.name)
                }
                (_, Member::Method(..)) => return Err(refuse()),
            },
            _ => return Err(refuse()),
        };
        value.map_or(Ok(()), |value| value.set_locked(locked, depth))
    }

    /// `islocked()`, or `None` if there is no such variable.
    pub fn is_locked(&self, ed: &Editor, frame: &Frame) -> Result<Option<bool>> {
        let judge = |entry: &mut Entry| {
            entry.guard.intersects(Guard::LOCKED | Guard::NAME_LOCKED) || entry.value.lock() == Lock::Locked
        };
        Ok(match self {
            Place::Variable(name) => variable::update(ed, frame, name, judge),
            Place::Imported(home, name) => variable::update(ed, home, name, judge),
            Place::Entry(dict, key) => Some(dict.update(key, judge).ok_or_else(|| missing_key(key))?),
            Place::Member(base, name) => {
                Some(members::read(frame, base, name, Usage::Read)?.lock() == Lock::Locked)
            }
            Place::Item(list, at) | Place::TupleItem(list, at) => {
                list.get(*at).map(|item| list.is_item_locked(*at) || item.lock() == Lock::Locked)
            }
            Place::Items(..) => bail!(786, "Range not allowed"),
            _ => None,
        })
    }
}
