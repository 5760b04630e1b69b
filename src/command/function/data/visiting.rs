//! Functions that run an expression or a function for each item.

use crate::base::error::{Error, Result, bail, err};
use crate::base::{chars, interrupt};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::ast::Role;
use crate::engine::script::{Blob, Dict, Funcref, List, Lock, Str, Type, Value, index, operators, room};
use crate::script::{self, Expression};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "filter(&list|dict|blob|string, any): first",
        |ed, args| visit(ed, args, Purpose::Filter),
        "Keep the items for which a test holds",
    ),
    Builtin::new(
        "foreach(list|tuple|dict|blob|string, any): first",
        |ed, args| visit(ed, args, Purpose::ForEach),
        "Run a command or a function for each item",
    ),
    Builtin::new(
        "indexof(list|tuple|blob, any, ?dict): number",
        index_of,
        "The first item for which a test holds",
    ),
    Builtin::new(
        "map(&list|dict|blob|string, any): mapped",
        |ed, args| visit(ed, args, Purpose::Map),
        "Replace each item with what is made of it",
    ),
    Builtin::new(
        "mapnew(list|dict|blob|string, any): loose",
        |ed, args| visit(ed, args, Purpose::MapNew),
        "Like `map()`, into a new container",
    ),
    Builtin::new("reduce(list|tuple|string|blob, any, ?any): any", reduce, "Fold the items into one value"),
];

/// A function, or an expression or a command that reads `v:key` and `v:val`.
pub enum Visitor {
    Function(Funcref),
    Expression(Expression),
    Command(Str),
}

impl Visitor {
    pub fn new(ed: &mut Editor, value: &Value) -> Result<Visitor> {
        match value {
            Value::Func(func) => Ok(Visitor::Function(func.clone())),
            _ => Expression::new(ed, &value.to_str()?).map(Visitor::Expression),
        }
    }

    /// For a function or expression that is given nothing.
    pub fn run(&self, ed: &mut Editor) -> Result<Value> {
        match self {
            Visitor::Function(func) => script::call_with_self(ed, func, &mut [], None),
            Visitor::Expression(expression) => expression.evaluate(ed),
            Visitor::Command(command) => script::run_lines(ed, vec![command.clone()]).map(Value::from),
        }
    }

    /// For a function that takes only the item.
    pub fn apply_to(&self, ed: &mut Editor, item: Value) -> Result<Value> {
        match self {
            Visitor::Function(func) => script::call_with_self(ed, func, &mut [item], None),
            Visitor::Expression(_) | Visitor::Command(_) => self.apply(ed, Value::default(), item),
        }
    }

    fn apply(&self, ed: &mut Editor, key: Value, item: Value) -> Result<Value> {
        interrupt::check()?;
        let result = match self {
            Visitor::Function(func) => {
                ed.script.visited.push([key.clone(), item.clone()]);
                script::call_with_self(ed, func, &mut [key, item], None)
            }
            Visitor::Expression(_) | Visitor::Command(_) => {
                ed.script.visited.push([key, item]);
                self.run(ed)
            }
        };
        ed.script.visited.pop();
        if ed.script.trouble.failed { Err(Error::reported()) } else { result }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Filter,
    Map,
    MapNew,
    ForEach,
}

struct Visit<'a> {
    visitor: Visitor,
    purpose: Purpose,
    args: Arguments<'a>,
    /// What messages call the container.
    shown: &'static str,
}

fn visit(ed: &mut Editor, args: Arguments, purpose: Purpose) -> Result<Value> {
    let shown =
        ["filter() argument", "map() argument", "mapnew() argument", "foreach() argument"][purpose as usize];
    match (&args[0], purpose, shown.trim_end_matches(" argument")) {
        (Value::List(_) | Value::Dict(_) | Value::Blob(_) | Value::Str(_), ..)
        | (Value::Tuple(_), Purpose::ForEach, _) => {}
        (Value::Tuple(_), _, name) => bail!(1524, "Cannot use a tuple with function {name}"),
        (_, Purpose::ForEach, name) => {
            bail!(1525, "Argument of {name} must be a List, Tuple, String, Dictionary or Blob")
        }
        (.., name) => bail!(1250, "Argument of {name} must be a List, String, Dictionary or Blob"),
    }
    if args.dialect.is_vim9() && !matches!(args[1], Value::Str(_) | Value::Func(_)) {
        return Err(if matches!(args[1], Value::Number(_)) {
            err!(1024, "Using a Number as a String")
        } else {
            args.wrong(1, "string|func")
        });
    }
    if purpose == Purpose::Filter || matches!(args[0], Value::Blob(_)) && purpose == Purpose::Map {
        args[0].lock().check(shown)?;
    }
    if !args[0].is_truthy() || matches!(&args[1], Value::Func(func) if func.is_null()) {
        return if purpose == Purpose::MapNew { args[0].copy() } else { Ok(args[0].clone()) };
    }
    let visitor = match &args[1] {
        Value::Str(command) if purpose == Purpose::ForEach => Visitor::Command(command.clone()),
        other => Visitor::new(ed, other)?,
    };
    let visit = Visit { visitor, purpose, args, shown };
    match &args[0] {
        Value::List(list) | Value::Tuple(list) => {
            holding(|lock| list.set_lock(lock), list.lock(), || visit.list(ed, list))
        }
        Value::Dict(dict) => holding(|lock| dict.set_lock(lock), dict.lock(), || visit.dict(ed, dict)),
        Value::Blob(blob) => holding(|lock| blob.set_lock(lock), blob.lock(), || visit.blob(ed, blob)),
        _ => visit.string(ed, &args.string(0)?),
    }
}

/// Keeps user code from adding or removing items while `work` runs.
pub fn holding<T>(set_lock: impl Fn(Lock), lock: Lock, work: impl FnOnce() -> T) -> T {
    set_lock(if lock == Lock::Open { Lock::Locked } else { lock });
    let result = work();
    set_lock(lock);
    result
}

impl Visit<'_> {
    /// What takes the place of an item. `None` drops it.
    fn outcome(
        &self,
        ed: &mut Editor,
        key: Value,
        item: Value,
        member: Option<&Type>,
    ) -> Result<Option<Value>> {
        let kept = matches!(self.purpose, Purpose::Filter | Purpose::ForEach).then(|| item.clone());
        let result = self.visitor.apply(ed, key, item)?;
        match self.purpose {
            Purpose::Filter => {
                return operators::truth(&result, self.args.dialect).map(|stays| kept.filter(|_| stays));
            }
            Purpose::Map => member.map_or(Ok(()), |member| {
                member.check(&result, Role::Value).map_err(|error| error.within("map()"))
            })?,
            Purpose::ForEach => return Ok(kept),
            Purpose::MapNew => {}
        }
        Ok(Some(result))
    }

    fn list(&self, ed: &mut Editor, list: &List) -> Result<Value> {
        let (mut kept, member) = (Vec::new(), list.member_type());
        for at in 0.. {
            let Some(item) = list.get(at) else { break };
            if self.purpose == Purpose::Map && list.is_item_locked(at) {
                Lock::Locked.check(self.shown)?;
            }
            match (self.outcome(ed, at.into(), item, member.as_ref())?, self.purpose) {
                (Some(new), Purpose::Map) => list.set(at, new),
                (_, Purpose::ForEach) => {}
                (outcome, _) => kept.extend(outcome),
            }
        }
        match self.purpose {
            Purpose::MapNew => return Ok(kept.into()),
            Purpose::Filter if kept.len() < list.len() => drop(list.splice(0..list.len(), kept)),
            _ => {}
        }
        Ok(self.args[0].clone())
    }

    fn dict(&self, ed: &mut Editor, dict: &Dict) -> Result<Value> {
        let (target, member) =
            (if self.purpose == Purpose::MapNew { Dict::new() } else { dict.clone() }, dict.member_type());
        for (key, item) in dict.entries() {
            let guard = dict.guard(&key).unwrap_or_default();
            if self.purpose == Purpose::Map {
                guard.check_assign(self.shown)?;
            }
            match self.outcome(ed, key.clone().into(), item, member.as_ref())? {
                Some(_) if matches!(self.purpose, Purpose::Filter | Purpose::ForEach) => {}
                Some(new) => target.insert(key, new),
                None => guard.check_remove(self.shown).map(|()| drop(dict.remove(key)))?,
            }
        }
        Ok(target.into())
    }

    fn blob(&self, ed: &mut Editor, blob: &Blob) -> Result<Value> {
        let mut bytes = Vec::new();
        for (at, byte) in blob.to_vec().into_iter().enumerate() {
            match self.outcome(ed, at.into(), i64::from(byte).into(), None)? {
                Some(new @ (Value::Number(_) | Value::Bool(_))) => bytes.push(new.to_number()? as u8),
                Some(_) => bail!(978, "Invalid operation for Blob"),
                None => {}
            }
        }
        let target = if self.purpose == Purpose::MapNew { Blob::default() } else { blob.clone() };
        if self.purpose != Purpose::ForEach {
            *target.bytes_mut() = bytes;
        }
        Ok(target.into())
    }

    fn string(&self, ed: &mut Editor, text: &[u8]) -> Result<Value> {
        let mut out = Vec::<u8>::new();
        for (at, (_, cluster)) in chars::clusters(text).enumerate() {
            match self.outcome(ed, at.into(), cluster.into(), None)? {
                Some(Value::Str(new)) => room::extend(&mut out, &new)?,
                Some(_) => bail!(928, "String required"),
                None => {}
            }
        }
        Ok(out.into())
    }
}

fn sequence(value: &Value) -> Option<Vec<Value>> {
    Some(match value {
        Value::List(list) | Value::Tuple(list) => list.to_vec(),
        Value::Blob(blob) => blob.bytes().iter().map(|&byte| i64::from(byte).into()).collect(),
        Value::Str(text) => chars::clusters(text).map(|cluster| cluster.1.into()).collect(),
        _ => return None,
    })
}

fn index_of(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let items = sequence(&args[0])
        .filter(|_| !matches!(args[0], Value::Str(_)))
        .ok_or_else(|| args.wrong(0, "list|tuple|blob"))?;
    if !matches!(args[1], Value::Str(_) | Value::Func(_)) {
        return Err(args.wrong(1, "string|func"));
    }
    let start = args.dict(2)?.number("startidx")?.unwrap_or(0);
    let start = index::resolve(start, items.len()).or((start < 0 && args.list(0).is_err()).then_some(0));
    let Some(start) = start.filter(|_| args[1].is_truthy()) else { return Ok((-1).into()) };
    let visitor = Visitor::new(ed, &args[1])?;
    for (at, item) in items.into_iter().enumerate().skip(start) {
        if operators::truth(&visitor.apply(ed, at.into(), item)?, args.dialect)? {
            return Ok(at.into());
        }
    }
    Ok((-1).into())
}

fn reduce(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let mut items = sequence(&args[0]).ok_or_else(|| args.wrong(0, "string|list|tuple|blob"))?.into_iter();
    if !args[1].is_truthy() {
        bail!(1132, "Missing function argument");
    }
    let func = script::callback(ed, &args[1])?;
    let kind = match (&args[0], args.get(2)) {
        (Value::Str(_), Some(Value::Str(_)) | None) => "String",
        (Value::Str(_), _) => return Err(args.wrong(2, "string")),
        (Value::Blob(_), Some(Value::Number(_)) | None) => "Blob",
        (Value::Blob(_), _) => return Err(args.wrong(2, "number")),
        (Value::Tuple(_), _) => "Tuple",
        _ => "List",
    };
    let first = args
        .get(2)
        .cloned()
        .or_else(|| items.next())
        .ok_or_else(|| err!(998, "Reduce of an empty {kind} with no initial value"))?;
    let list = args.list(0).cloned().unwrap_or_default();
    let lock = list.lock();
    list.set_lock(Lock::Fixed);
    let result = items.try_fold(first, |sum, item| {
        interrupt::check().and_then(|()| script::call_with_self(ed, &func, &mut [sum, item], None))
    });
    list.set_lock(lock);
    result
}
