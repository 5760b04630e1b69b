//! The arguments of a call of a builtin, and reading them as the types that it wants.

use std::ops::Deref;

use crate::action::workspace::buffers;
use crate::base::error;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::Line;
use crate::editor::Editor;
use crate::engine::script::ast::Dialect;
use crate::engine::script::signature::requirement;
use crate::engine::script::{Blob, Dict, List, Str, Value, operators};
use crate::state::{Buffer, State};

/// Indexing is safe for the arguments that the row requires. One that was left out reads as 0, false
/// or empty through the methods.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub values: &'a [Value],
    /// Of the caller.
    pub dialect: Dialect,
}

impl Deref for Arguments<'_> {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        self.values
    }
}

impl<'a> Arguments<'a> {
    pub fn has(self, index: usize) -> bool {
        index < self.len()
    }

    /// The arguments from `index` on.
    pub fn from(self, index: usize) -> Arguments<'a> {
        Arguments { values: self.values.get(index..).unwrap_or_default(), ..self }
    }

    pub fn number(self, index: usize) -> Result<i64> {
        self.number_or(index, 0)
    }

    pub fn number_or(self, index: usize, default: i64) -> Result<i64> {
        self.get(index).map_or(Ok(default), Value::to_number)
    }

    /// A number, with 0 for a negative one.
    pub fn count(self, index: usize) -> Result<usize> {
        Ok(self.number(index)?.max(0) as usize)
    }

    pub fn flag(self, index: usize) -> Result<bool> {
        self.get(index).map_or(Ok(false), |value| operators::truth(value, self.dialect))
    }

    pub fn string(self, index: usize) -> Result<Str> {
        self.get(index).map_or(Ok(Str::EMPTY), |value| value.to_str_in(self.dialect))
    }

    /// A number, which in Vim9 script nothing else stands for.
    pub fn strict_number(self, index: usize) -> Result<i64> {
        match self.get(index) {
            Some(value) if self.dialect.is_vim9() && !matches!(value, Value::Number(_)) => {
                Err(self.wrong(index, "number"))
            }
            _ => self.number(index),
        }
    }

    /// True, false, 0 or 1, even in legacy script.
    pub fn strict_flag(self, index: usize) -> Result<bool> {
        match self.get(index) {
            None | Some(Value::Bool(_) | Value::Number(0 | 1)) => self.flag(index),
            _ => Err(self.wrong(index, "bool")),
        }
    }

    /// A String, even in legacy script.
    pub fn strict_string(self, index: usize) -> Result<Str> {
        if let Some(Value::Str(text)) = self.get(index) {
            Ok(text.clone())
        } else {
            Err(self.wrong(index, "string"))
        }
    }

    pub fn list(self, index: usize) -> Result<&'a List> {
        if let Some(Value::List(list)) = self.values.get(index) {
            Ok(list)
        } else {
            Err(self.wrong(index, "list"))
        }
    }

    pub fn blob(self, index: usize) -> Result<&'a Blob> {
        if let Some(Value::Blob(blob)) = self.values.get(index) {
            Ok(blob)
        } else {
            Err(self.wrong(index, "blob"))
        }
    }

    /// A dictionary other than `null_dict`.
    pub fn present_dict(self, index: usize) -> Result<Dict> {
        Some(self.dict(index)?)
            .filter(|dict| !dict.is_null() || !self.has(index))
            .ok_or_else(|| error::err!(1297, "Non-NULL Dictionary required for argument {}", index + 1))
    }

    pub fn dict(self, index: usize) -> Result<Dict> {
        match self.get(index) {
            Some(Value::Dict(dict)) => Ok(dict.clone()),
            Some(_) => Err(self.wrong(index, "dict")),
            None => Ok(Dict::new()),
        }
    }

    /// The error for an argument that is none of `kinds`, such as `string|list`.
    pub fn wrong(self, index: usize, kinds: &str) -> Error {
        requirement(kinds, index).unwrap_or_else(|| err!(474, "Invalid argument"))
    }

    /// The buffer with this number or name, if there is one.
    pub fn buffer(self, ed: &Editor, index: usize) -> Result<Option<BufferId>> {
        Ok(match &self[index] {
            Value::Number(0) => ed.window().alternate,
            Value::Number(number) => ed.buffers.get(BufferId(*number as usize)).map(|buffer| buffer.id),
            Value::Str(name) if name.is_empty() => Some(ed.buffer().id),
            Value::Str(name) if name == "$" => ed.buffers.iter().next_back().map(|buffer| buffer.id),
            Value::Str(name) => buffers::matching(ed, name, true).ok(),
            other => other.to_number().map(|_| None)?,
        })
    }

    /// A line number, or a position such as `.`, `$` or `'a`, in the current buffer. 0 if there is none.
    pub fn line(self, state: &State, index: usize) -> Result<Line> {
        self.line_in(state, state.buffer(), index)
    }

    pub fn line_in(self, state: &State, buffer: &Buffer, index: usize) -> Result<Line> {
        let is_current = buffer.id == state.buffer().id;
        match self.get(index) {
            Some(Value::Str(text)) if text == "$" => Ok(buffer.text().line_count()),
            Some(Value::Str(text))
                if !text.first().is_some_and(u8::is_ascii_digit) || self.dialect.is_vim9() =>
            {
                match super::position::named(state, text).filter(|_| is_current) {
                    Some(place) => Ok(place.pos.line),
                    None if self.dialect.is_vim9() && !is_current => {
                        operators::number(&self[index], self.dialect).map(|_| 0)
                    }
                    None if self.dialect.is_vim9() => {
                        bail!(1209, "Invalid value for a line number: \"{text}\"")
                    }
                    None => Ok(0),
                }
            }
            _ => self.count(index),
        }
    }
}
