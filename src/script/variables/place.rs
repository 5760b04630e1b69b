//! What the left side of an assignment stands for, and storing, removing and locking there.

use std::borrow::Cow;
use std::rc::Rc;

use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Declare, Dialect, Expr, Local, Name, Role, Scope, Subscript};
use crate::engine::script::frame::Frame;
use crate::engine::script::index::{blob_range_error, list_range_error, missing_key, position};
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{Blob, Dict, List, Lock, Str, Type, Value, operators};
use crate::script::eval::{self, eval};
use crate::script::{import, setting, variable};

pub enum Place<'a> {
    Variable(Cow<'a, Name>),
    /// A variable of an imported script.
    Imported(Rc<Frame>, Name),
    Local(Local),
    Item(List, usize),
    /// From the first index to the last, or to the end.
    Items(List, usize, Option<usize>),
    Entry(Dict, Str),
    Byte(Blob, usize),
    Bytes(Blob, usize, Option<usize>),
    Option(&'a Str),
    Env(&'a Str),
    Register(u8),
}

/// Evaluates the subscripts of a target that messages call `text`.
pub fn resolve<'a>(ed: &mut Editor, frame: &Rc<Frame>, target: &'a Expr, text: &Str) -> Result<Place<'a>> {
    let (base, path) = match target {
        Expr::Var(name) => return Ok(Place::Variable(Cow::Borrowed(name))),
        Expr::Curly(parts) => {
            return Ok(Place::Variable(Cow::Owned(Name::new(&eval::curly_name(ed, frame, parts)?))));
        }
        Expr::Local(local) => return Ok(Place::Local(*local)),
        Expr::Option(name) => return Ok(Place::Option(name)),
        Expr::Env(name) => return Ok(Place::Env(name)),
        Expr::Register(name) => return Ok(Place::Register(*name)),
        Expr::Chain(base, path) => (&**base, path.as_slice()),
        _ => bail!(1080, "Invalid assignment"),
    };
    let imported = if let Expr::Var(name) = base {
        import::named(ed, frame, name).map(|script| (script, name))
    } else {
        None
    };
    let (mut value, path) = match imported {
        Some((script, name)) => {
            let item = import::item_name(name, path)?;
            let value = import::item(ed, script, item)?;
            if path.len() == 1 {
                return Ok(Place::Imported(import::frame_of(ed, script), Name::new(item)));
            }
            (value, &path[1..])
        }
        None => (eval(ed, frame, base)?, path),
    };
    let Some((last, steps)) = path.split_last() else { bail!(1080, "Invalid assignment") };
    for step in steps {
        value = match within(ed, frame, value, step, text)? {
            Place::Item(list, at) => list.get(at).ok_or_else(|| list_range_error(at as i64))?,
            Place::Entry(dict, key) => dict.get(&key).ok_or_else(|| missing_key(&key))?,
            Place::Byte(..) => bail!(18, "Unexpected characters in :let"),
            _ => bail!(708, "[:] must come last"),
        };
    }
    within(ed, frame, value, last, text)
}

fn within<'a>(
    ed: &mut Editor,
    frame: &Rc<Frame>,
    container: Value,
    step: &Subscript,
    text: &Str,
) -> Result<Place<'a>> {
    let dialect = frame.dialect.get();
    if let Value::List(list) = &container {
        list.spell_out()?;
    }
    let mut number = |expr: &Expr| position(&eval(ed, frame, expr)?, dialect);
    Ok(match (container, step) {
        (Value::Dict(dict), Subscript::Member(key)) => Place::Entry(dict, key.clone()),
        (Value::Dict(dict), Subscript::Index(key)) => Place::Entry(dict, eval(ed, frame, key)?.to_str()?),
        (Value::Dict(_), _) => bail!(719, "Cannot slice a Dictionary"),
        (_, Subscript::Member(_)) if dialect != Dialect::Def => {
            bail!(1203, "Dot can only be used on a dictionary: {text}")
        }
        (Value::List(list), _) if list.is_null() && dialect == Dialect::Def => bail!(1147, "List not set"),
        (Value::Blob(blob), _) if blob.is_null() && dialect == Dialect::Def => bail!(1184, "Blob not set"),
        (Value::List(list), Subscript::Index(index)) => {
            let at = first_index(&list, number(index)?, dialect)?;
            Place::Item(list, at)
        }
        (Value::List(list), Subscript::Slice(first, last)) => {
            let first = first_index(&list, first.as_ref().map_or(Ok(0), &mut number)?, dialect)?;
            let last = last.as_ref().map(number).transpose()?.map(|last| {
                let at = if last < 0 { list.resolve(last) } else { Some(last as usize) };
                at.filter(|&at| at >= first).ok_or_else(|| list_range_error(last))
            });
            let last = last.transpose()?;
            Place::Items(list, first, last)
        }
        (Value::Blob(blob), Subscript::Index(index)) => {
            let at = blob_index(
                number(index)
                    .map(|at| if at < 0 && dialect.is_vim9() { at + blob.len() as i64 } else { at })?,
                0..blob.len() + 1,
            )?;
            Place::Byte(blob, at)
        }
        (Value::Blob(blob), Subscript::Slice(first, last)) => {
            let first = blob_index(first.as_ref().map_or(Ok(0), &mut number)?, 0..blob.len() + 1)?;
            let last = last.as_ref().map(|last| blob_index(number(last)?, first..blob.len())).transpose()?;
            Place::Bytes(blob, first, last)
        }
        (other, _) if dialect == Dialect::Def => {
            bail!(1148, "Cannot index a {}", Type::of(&other).kind())
        }
        _ => bail!(689, "Can only index a List, Dictionary or Blob"),
    })
}

/// Vim9 script lets an assignment just past the end add an item.
fn first_index(list: &List, index: i64, dialect: Dialect) -> Result<usize> {
    let appends = dialect.is_vim9() && index == list.len() as i64;
    let before_start = index < 0 && !list.is_empty();
    list.resolve(index)
        .or(appends.then_some(list.len()))
        .or(before_start.then_some(0))
        .ok_or_else(|| list_range_error(index))
}

fn blob_index(index: i64, valid: std::ops::Range<usize>) -> Result<usize> {
    usize::try_from(index).ok().filter(|at| valid.contains(at)).ok_or_else(|| blob_range_error(index))
}

/// Fails for a lock, with the error `compiled` in a `:def`.
fn check_lock(lock: Lock, frame: &Frame, text: &Str, compiled: (u16, &str)) -> Result {
    lock.check(text).map_err(|error| {
        if frame.dialect.get() == Dialect::Def { err!(compiled.0, "{}", compiled.1) } else { error }
    })
}

fn item_lock(list: &List, at: usize) -> Lock {
    if list.lock() == Lock::Fixed {
        Lock::Fixed
    } else if list.is_item_locked(at) {
        Lock::Locked
    } else {
        Lock::Open
    }
}

impl Place<'_> {
    pub fn store(
        &self,
        ed: &mut Editor,
        frame: &Rc<Frame>,
        operator: Option<Binary>,
        value: Value,
        text: &Str,
    ) -> Result {
        let dialect = frame.dialect.get();
        match self {
            Place::Variable(name) => variable::assign(ed, frame, name, operator, value),
            Place::Imported(home, name) => variable::assign(ed, home, name, operator, value),
            Place::Local(local) => store_local(frame, *local, operator, value, text),
            Place::Item(list, at) => store_item(frame, list, *at, operator, value, text),
            Place::Items(list, first, last) => {
                let Value::List(new) = &value else { bail!(709, "[:] requires a List or Blob value") };
                let new = new.copied_items()?;
                let room = last.map_or(list.len() - first, |last| last + 1 - first);
                (*first..list.len().min(first + new.len().min(room)))
                    .try_for_each(|at| item_lock(list, at).check(text))?;
                for (at, item) in (*first..).zip(&new).take(if last.is_some() { room } else { usize::MAX }) {
                    store_item(frame, list, at, operator, item.clone(), text)?;
                }
                match new.len() {
                    len if len > room && last.is_some() => {
                        bail!(710, "List value has more items than targets")
                    }
                    len if len < room => bail!(711, "List value does not have enough items"),
                    _ => Ok(()),
                }
            }
            Place::Entry(dict, key) if dict.is(&ed.script.vim) => {
                variable::assign(ed, frame, &Name::new(&Str::concat(b"v:", key)), operator, value)
            }
            Place::Entry(dict, key) => store_entry(ed, frame, dict, key, operator, value, text),
            Place::Byte(..) | Place::Bytes(..) if let Some(operator) = operator => {
                Err(operators::wrong_type(operator))
            }
            Place::Byte(blob, at) => {
                blob.lock().check(text)?;
                let byte = operators::number(&value, dialect)? as u8;
                if *at < blob.len() {
                    blob.bytes_mut()[*at] = byte
                } else {
                    blob.bytes_mut().push(byte)
                }
                Ok(())
            }
            Place::Bytes(blob, first, last) => {
                blob.lock().check(text)?;
                let Value::Blob(new) = &value else { bail!(709, "[:] requires a List or Blob value") };
                let (new, range) = (new.to_vec(), *first..last.map_or(blob.len(), |last| last + 1));
                if new.len() != range.len() {
                    bail!(972, "Blob value does not have the right number of bytes");
                }
                blob.bytes_mut()[range].copy_from_slice(&new);
                Ok(())
            }
            Place::Option(name) => setting::assign_option(ed, name, operator, &value, dialect),
            Place::Env(name) => {
                let text = setting::joined(setting::environment(name), operator, &value, dialect)?;
                setting::set_environment(ed, name, Some(&text))
            }
            Place::Register(name) => {
                let old = operator.map(|_| setting::register(ed, *name));
                let text = setting::joined(old, operator, &value, dialect)?;
                setting::set_register(ed, *name, &text)
            }
        }
    }

    pub fn remove(&self, ed: &mut Editor, frame: &Frame, text: &Str, quiet: bool) -> Result {
        let remove_items = |list: &List, range: std::ops::Range<usize>| {
            list.lock().check(text)?;
            if range.start >= list.len() {
                return Err(list_range_error(range.start as i64));
            }
            list.splice(range, Vec::new());
            Ok(())
        };
        match self {
            Place::Variable(name) if variable::remove(ed, frame, name)? || quiet => Ok(()),
            Place::Variable(name) => bail!(108, "No such variable: \"{}\"", name.text),
            Place::Imported(..) => bail!(1260, "Cannot unlet an imported item: {text}"),
            Place::Item(list, at) => remove_items(list, *at..at + 1),
            Place::Items(list, first, last) => {
                remove_items(list, *first..last.map_or(list.len(), |last| list.len().min(last + 1)))
            }
            Place::Entry(dict, key) => {
                let Some(guard) = dict.guard(key) else {
                    return if quiet { Ok(()) } else { Err(missing_key(key)) };
                };
                (guard - Guard::FIXED).check_remove(text)?;
                dict.lock().check(text)?;
                guard.check_remove(text)?;
                dict.remove(key);
                Ok(())
            }
            Place::Env(name) => setting::set_environment(ed, name, None),
            _ => bail!(108, "No such variable: \"{text}\""),
        }
    }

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
            Place::Item(list, at) => return lock_items(list, *at..at + 1),
            Place::Items(list, first, last) => {
                return lock_items(list, *first..last.map_or(list.len(), |last| list.len().min(last + 1)));
            }
            Place::Local(_) => bail!(1178, "Cannot lock or unlock a local variable"),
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
            Place::Item(list, at) => {
                list.get(*at).map(|item| list.is_item_locked(*at) || item.lock() == Lock::Locked)
            }
            Place::Items(..) => bail!(786, "Range not allowed"),
            _ => None,
        })
    }
}

pub fn store_local(
    frame: &Frame,
    local: Local,
    operator: Option<Binary>,
    mut value: Value,
    text: &Str,
) -> Result {
    let (home, slot) = (frame.home(local), local.slot as usize);
    if let (Some(Binary::Concat), Value::Str(tail)) = (operator, &value)
        && let Some(Some(Entry { value: Value::Str(old), .. })) = home.slots.borrow_mut().get_mut(slot)
    {
        return old.grow(tail);
    }
    if let Some(operator) = operator {
        let mut old = frame.local(local);
        if matches!(old, Value::List(_)) && old.lock() != Lock::Open {
            old = old.copy()?;
        }
        value = variable::updated(old, operator, &value, Dialect::Def, text)?;
    }
    home.fill(slot, Entry { value, guard: Guard::empty() });
    Ok(())
}

fn store_item(
    frame: &Frame,
    list: &List,
    at: usize,
    operator: Option<Binary>,
    mut value: Value,
    text: &Str,
) -> Result {
    let old = list.get(at);
    match old {
        Some(_) => check_lock(item_lock(list, at), frame, text, (1119, "Cannot change locked list item"))?,
        None if list.is_null() => bail!(1130, "Cannot add to null list"),
        None => check_lock(list.lock(), frame, text, (1118, "Cannot change locked list"))?,
    }
    if let Some(operator) = operator {
        let old = old
            .clone()
            .or((!frame.is_vim9()).then(Value::default))
            .ok_or_else(|| list_range_error(at as i64))?;
        value = variable::updated(old, operator, &value, frame.dialect.get(), text)?;
    }
    if let Some(member) = list.member_type() {
        member.check(&value, Role::Value)?;
        value = member.imposed(value);
    }
    list.reserve(usize::from(old.is_none()))?;
    if old.is_some() {
        list.set(at, value)
    } else {
        list.push(value)
    }
    Ok(())
}

fn store_entry(
    ed: &Editor,
    frame: &Frame,
    dict: &Dict,
    key: &Str,
    operator: Option<Binary>,
    mut value: Value,
    text: &Str,
) -> Result {
    if let Some(operator) = operator {
        dict.guard(key).unwrap_or_default().check_assign(text)?;
        value = variable::updated(
            dict.get(key).ok_or_else(|| missing_key(key))?,
            operator,
            &value,
            frame.dialect.get(),
            text,
        )?;
    }
    if let Some(member) = dict.member_type() {
        member.check(&value, Role::Value)?;
        value = member.imposed(value);
    }
    check_entry(ed, dict, key, &value)?;
    let replace = |entry: &mut Entry| {
        if entry.guard == Guard::LOCKED {
            check_lock(Lock::Locked, frame, text, (1121, "Cannot change dict item"))?;
        }
        entry.guard.check_assign(text).map(|()| std::mem::swap(&mut entry.value, &mut value))
    };
    dict.update(key, replace).unwrap_or_else(|| {
        if dict.is_null() {
            bail!(1103, "Dictionary not set");
        }
        if dict.is_scope() && dict.lock() == Lock::Fixed {
            bail!(461, "Illegal variable name: {key}");
        }
        check_lock(dict.lock(), frame, text, (1120, "Cannot change dict"))?;
        dict.reserve(1)?;
        dict.insert(key, value);
        Ok(())
    })
}

/// The keys of `g:` and its kin must be fit to be the names of variables.
pub fn check_entry(ed: &Editor, dict: &Dict, key: &Str, value: &Value) -> Result {
    if !dict.is_scope() {
        return Ok(());
    }
    let frame = &ed.script.frame;
    if matches!(value, Value::Func(_))
        && (dict.is(&ed.script.globals) || frame.locals.get().is_some_and(|locals| locals.is(dict)))
    {
        variable::check_funcref_name(ed, frame, &Name::new(key), !dict.contains(key))?;
    }
    variable::check_name(key, key)
}
