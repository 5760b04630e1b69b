//! Values as text, for `string()` and `:echo`.

use std::io::Write;

use super::{Funcref, MAX_NESTING, Str, Value, room};
use crate::base::error::{Result, bail};
use crate::engine::script::ast::Dialect;
use crate::engine::script::number::format_float;

/// How a list or dictionary that was met before is written.
#[derive(Clone, Copy, PartialEq)]
enum Repeats {
    /// In full, unless it is inside itself.
    InFull,
    Elided,
}

struct Writer {
    out: Vec<u8>,
    seen: Vec<usize>,
    repeats: Repeats,
    dialect: Dialect,
}

impl Value {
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

    pub fn repr_in(&self, dialect: Dialect) -> Result<Str> {
        Writer::show(self, Repeats::InFull, dialect)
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

    pub fn display_in(&self, dialect: Dialect) -> Result<Str> {
        match self {
            Value::Str(text) => Ok(text.clone()),
            Value::Func(func) if !func.is_partial && !func.is_null() => Ok(func.name.clone()),
            _ => Writer::show(self, Repeats::Elided, dialect),
        }
    }
}

impl Writer {
    fn show(value: &Value, repeats: Repeats, dialect: Dialect) -> Result<Str> {
        let mut writer = Writer { out: Vec::new(), seen: Vec::new(), repeats, dialect };
        writer.value(value, 0)?;
        Ok(writer.out.into())
    }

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
            Value::List(list) => self.within(list.id(), |writer| writer.items(&list.items(), depth))?,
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

    fn within(&mut self, id: usize, write: impl FnOnce(&mut Writer) -> Result<()>) -> Result<()> {
        self.seen.push(id);
        write(self)?;
        if self.repeats == Repeats::InFull {
            self.seen.pop();
        }
        Ok(())
    }

    fn items(&mut self, items: &[Value], depth: usize) -> Result<()> {
        self.put("[");
        for (at, item) in items.iter().enumerate() {
            self.put(if at > 0 { ", " } else { "" });
            self.value(item, depth + 1)?;
        }
        self.put("]");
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
            self.items(&func.args, depth)?;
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
