//! What the left side of an assignment stands for, and storing and removing there.

use std::borrow::Cow;
use std::rc::Rc;

use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Dialect, Expr, Local, Name, Role, Subscript};
use crate::engine::script::class::Usage;
use crate::engine::script::frame::Frame;
use crate::engine::script::index::{
    blob_range_error, list_range_error, missing_key, position, tuple_range_error,
};
use crate::engine::script::value::{Entry, Guard};
use crate::engine::script::{Blob, Dict, List, Lock, Str, Type, Value, operators};
use crate::script::classes::members;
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
    TupleItem(List, usize),
    Entry(Dict, Str),
    /// Of an object or a class.
    Member(Value, Str),
    Byte(Blob, usize),
    Bytes(Blob, usize, Option<usize>),
    Option(&'a Str),
    Env(&'a Str),
    Register(u8),
}

/// Evaluates the subscripts of a target that messages call `text`.
pub fn resolve<'a>(ed: &mut Editor, frame: &Rc<Frame>, target: &'a Expr, text: &Str) -> Result<Place<'a>> {
    let (base, path) = match target {
        Expr::Var(name) if let Some(class) = members::class_with(frame, &name.text) => {
            return Ok(Place::Member(class, name.text.clone()));
        }
        Expr::Var(name) => return Ok(Place::Variable(Cow::Borrowed(name))),
        Expr::Imported(script, name) => {
            import::item(ed, *script, name)?;
            return Ok(Place::Imported(import::frame_of(ed, *script), Name::new(name)));
        }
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
        None => (eval::naming(ed, frame, base)?, path),
    };
    let Some((last, steps)) = path.split_last() else { bail!(1080, "Invalid assignment") };
    for step in steps {
        value = match within(ed, frame, value, step, text)? {
            Place::Item(list, at) => list.get(at).ok_or_else(|| list_range_error(at as i64))?,
            Place::Entry(dict, key) => dict.get(&key).ok_or_else(|| missing_key(&key))?,
            Place::TupleItem(tuple, at) => tuple.get(at).unwrap_or_default(),
            Place::Member(base, name) => members::read(frame, &base, &name, Usage::Read)?,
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
        (base @ (Value::Object(_) | Value::Class(_)), Subscript::Member(name)) => {
            Place::Member(base, name.clone())
        }
        (Value::Tuple(_), Subscript::Slice(..)) => bail!(1533, "Cannot slice a tuple"),
        (Value::Tuple(tuple), Subscript::Index(index)) => {
            let index = number(index)?;
            let at = tuple.resolve(index).ok_or_else(|| tuple_range_error(index))?;
            Place::TupleItem(tuple, at)
        }
        (other, Subscript::Member(_)) if dialect != Dialect::Def => {
            bail!(1203, "Dot not allowed after a {}: {text}", Type::of(&other).kind())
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
        (other, _) => bail!(689, "Index not allowed after a {}: {text}", Type::of(&other).kind()),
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
            Place::Member(base, name) => members::store(
                base,
                members::find(frame, base, name, members::writing(frame))?,
                operator,
                value,
            ),
            Place::TupleItem(..) => bail!(1532, "Cannot modify a tuple"),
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
                if dialect == Dialect::Vim9 {
                    Type::Number.check(&value, Role::Value)?;
                }
                let byte = Blob::byte(operators::number(&value, dialect)?)?;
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
            Place::Member(base, name) => {
                members::find(frame, base, name, Usage::Write).and(Err(err!(1081, "Cannot unlet {text}")))
            }
            Place::TupleItem(..) => bail!(1532, "Cannot modify a tuple"),
            Place::Env(name) => setting::set_environment(ed, name, None),
            _ => bail!(108, "No such variable: \"{text}\""),
        }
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
