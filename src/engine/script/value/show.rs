//! Values as text, for `string()` and `:echo`.

use std::io::Write;

use super::{Funcref, List, MAX_NESTING, Object, Str, Value, room};
use crate::base::error::{Result, bail};
use crate::engine::script::ast::Dialect;
use crate::engine::script::class::ClassKind;
use crate::engine::script::number::format_float;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// As `string()` does. A container is written in full, unless it is inside itself.
    Source,
    /// As `:echo` does. A string at the top has no quotes, and a container that was met before is left out.
    Echo,
}

/// Gives the text that an object's own `string()` method makes, if it has one.
pub type Describe<'a> = &'a mut dyn FnMut(&Object) -> Result<Option<Str>>;

struct Writer<'a> {
    out: Vec<u8>,
    seen: Vec<usize>,
    style: Style,
    dialect: Dialect,
    describe: Describe<'a>,
}

impl Value {
    pub fn written(&self, style: Style, dialect: Dialect, describe: Describe) -> Result<Str> {
        match (self, style) {
            (Value::Str(text), Style::Echo) => Ok(text.clone()),
            (Value::Func(func), Style::Echo) if !func.is_partial && !func.is_null() => Ok(func.name.clone()),
            _ => {
                let mut writer = Writer { out: Vec::new(), seen: Vec::new(), style, dialect, describe };
                writer.value(self, 0).map(|()| writer.out.into())
            }
        }
    }

    pub fn repr_in(&self, dialect: Dialect) -> Result<Str> {
        self.written(Style::Source, dialect, &mut |_| Ok(None))
    }

    pub fn display_in(&self, dialect: Dialect) -> Result<Str> {
        self.written(Style::Echo, dialect, &mut |_| Ok(None))
    }

    /// About how much room writing it takes, apart from its items, which this puts in memory.
    pub fn written_size(&self) -> Result<usize> {
        const PUNCTUATION: usize = 64;
        Ok(PUNCTUATION
            + match self {
                Value::Str(text) => text.len() + memchr::memchr_iter(b'\'', text).count(),
                Value::Blob(blob) => 4 * blob.len(),
                Value::List(list) => list.spell_out().map(|()| 0)?,
                _ => 0,
            })
    }

    /// As `string()` gives it, so that `eval()` can read it back.
    pub fn repr(&self) -> Result<Str> {
        self.repr_in(Dialect::Legacy)
    }

    /// As a String. Vim9 script writes `true` where legacy script writes `v:true`.
    #[inline]
    pub fn to_str_in(&self, dialect: Dialect) -> Result<Str> {
        match self {
            Value::Bool(_) | Value::Null if dialect.is_vim9() => Ok(self.to_str()?[2..].into()),
            _ => self.to_str(),
        }
    }

    /// As `:echo` shows it: a string at the top has no quotes.
    pub fn display(&self) -> Result<Str> {
        self.display_in(Dialect::Legacy)
    }
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    fn quoted(&mut self, text: &[u8]) {
        self.put("'");
        for &byte in text {
            if byte == b'\'' {
                self.out.push(byte);
            }
            self.out.push(byte);
        }
        self.put("'");
    }

    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        if depth >= MAX_NESTING {
            bail!(724, "Variable nested too deep for displaying");
        }
        room::reserve(&mut self.out, value.written_size()?)?;
        match value {
            Value::Str(text) => self.quoted(text),
            Value::Job(_) | Value::Channel(_) if depth > 0 => self.quoted(&value.to_str()?),
            Value::Float(float) => self.put(&format_float(*float)),
            Value::List(list) if list.is_empty() => self.put("[]"),
            Value::Dict(dict) if dict.is_empty() => self.put("{}"),
            Value::List(list) if self.seen.contains(&list.id()) => self.put("[...]"),
            Value::Dict(dict) if self.seen.contains(&dict.id()) => self.put("{...}"),
            Value::Tuple(tuple) if tuple.is_empty() => self.put("()"),
            Value::Tuple(tuple) if self.seen.contains(&tuple.id()) => self.put("(...)"),
            Value::Tuple(tuple) => {
                self.items(tuple, ["(", if tuple.len() == 1 { ", )" } else { ")" }], depth)?
            }
            Value::List(list) => self.items(list, ["[", "]"], depth)?,
            Value::Object(None) => self.put("object of [unknown]"),
            Value::Object(Some(object)) => self.object(object, depth)?,
            Value::Class(None) => self.put("class [unknown]"),
            Value::Class(Some(class)) => {
                self.put(match class.kind {
                    ClassKind::Concrete | ClassKind::Abstract => "class ",
                    ClassKind::Interface => "interface ",
                    ClassKind::Enum => "enum ",
                });
                self.out.extend_from_slice(&class.name);
            }
            Value::Alias(alias) => self.out.extend_from_slice(&alias.name),
            Value::Dict(dict) => self.within(dict.id(), |writer| writer.entries(&dict.entries(), depth))?,
            Value::Blob(blob) => {
                self.put("0z");
                for (at, byte) in blob.bytes().iter().enumerate() {
                    let _ = write!(self.out, "{}{byte:02X}", if at > 0 && at % 4 == 0 { "." } else { "" });
                }
            }
            Value::Func(func) => self.function(func, depth)?,
            _ => self.out.extend_from_slice(&value.to_str_in(self.dialect)?),
        }
        Ok(())
    }

    fn within(&mut self, id: usize, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.seen.push(id);
        write(self)?;
        if self.style == Style::Source {
            self.seen.pop();
        }
        Ok(())
    }

    /// The `string()` method of an item may change the list, so it is not kept borrowed.
    fn items(&mut self, items: &List, [open, close]: [&str; 2], depth: usize) -> Result<()> {
        self.put(open);
        self.within(items.id(), |writer| {
            (0..items.len()).map_while(|at| items.get(at).zip(Some(at))).try_for_each(|(item, at)| {
                writer.put(if at > 0 { ", " } else { "" });
                writer.value(&item, depth + 1)
            })
        })?;
        self.put(close);
        Ok(())
    }

    fn object(&mut self, object: &Object, depth: usize) -> Result<()> {
        if let Some(own) = (self.describe)(object)? {
            return room::extend(&mut self.out, &own);
        }
        let class = &object.class().name;
        self.put(&match object.get(0) {
            Some(Value::Str(name)) if object.is_enum_value() => format!("enum {class}.{name} {{"),
            _ => format!("object of {class} {{"),
        });
        if self.seen.contains(&object.id()) {
            self.put("...}");
            return Ok(());
        }
        self.seen.push(object.id());
        for (slot, name) in object.table().variables.keys().enumerate() {
            self.put(&format!("{}{name}: ", if slot > 0 { ", " } else { "" }));
            match object.get(slot).unwrap_or_default() {
                Value::Str(text) if self.style == Style::Echo && depth == 0 => {
                    room::extend(&mut self.out, &text)?
                }
                value => self.value(&value, depth + 1)?,
            }
        }
        self.seen.retain(|id| *id != object.id());
        self.put("}");
        Ok(())
    }

    fn entries(&mut self, entries: &[(Str, Value)], depth: usize) -> Result<()> {
        self.put("{");
        for (at, (key, value)) in entries.iter().enumerate() {
            self.put(if at > 0 { ", " } else { "" });
            self.quoted(key);
            self.put(": ");
            self.value(value, depth + 1)?;
        }
        self.put("}");
        Ok(())
    }

    fn function(&mut self, func: &Funcref, depth: usize) -> Result<()> {
        self.put("function(");
        let is_named_in_full = func.function.is_some() || self.dialect.is_vim9() && func.is_partial;
        let is_global = is_named_in_full && func.name.first().is_some_and(u8::is_ascii_uppercase);
        if !func.is_null() || func.is_partial || !self.dialect.is_vim9() {
            self.quoted(&Str::concat(if is_global { b"g:" } else { b"" }, &func.name));
        }
        if !func.args.is_empty() {
            self.put(", ");
            self.items(&func.args.clone().into(), ["[", "]"], depth)?;
        }
        if let Some(this) = &func.this {
            self.put(", ");
            self.value(&Value::Dict(this.clone()), depth + 1)?;
        }
        self.put(")");
        Ok(())
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}", self.repr().unwrap_or_default())
    }
}
