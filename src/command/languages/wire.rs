//! Values on their way to and from an interpreter in another process. Unlike JSON, this keeps any
//! bytes. A value is a letter for its type, a text up to `;`, and for some types what that counts.

use std::io::Write;

use crate::base::bytes::ByteSlice;
use crate::engine::script::{Dict, Funcref, Str, Value};

const MAX_DEPTH: usize = 100;

#[derive(Default)]
pub struct Wire {
    /// The functions that were sent, each as its place in here.
    functions: Vec<Funcref>,
}

impl Wire {
    pub fn encode(&mut self, value: &Value) -> Vec<u8> {
        let mut out = Vec::new();
        self.write(value, &mut Vec::new(), &mut out);
        out
    }

    /// What nests too deeply or is inside itself, and what has no counterpart, goes as null.
    fn write(&mut self, value: &Value, path: &mut Vec<usize>, out: &mut Vec<u8>) {
        let mut head = |letter: char, text: &dyn std::fmt::Display| drop(write!(out, "{letter}{text};"));
        let may_enter = |id| path.len() < MAX_DEPTH && !path.contains(&id);
        let (id, parts) = match value {
            Value::Number(number) => return head('i', number),
            Value::Float(float) => return head('f', float),
            Value::Bool(flag) => return head('b', &u8::from(*flag)),
            Value::Blob(blob) => return self.write(&blob.to_vec().into(), path, out),
            Value::Str(text) => {
                head('s', &text.len());
                return out.extend(text.bytes());
            }
            Value::Func(function) => {
                let known = self.functions.iter().position(|known| known.is(function));
                head('r', &known.unwrap_or(self.functions.len()));
                return self.functions.extend(known.is_none().then(|| function.clone()));
            }
            Value::List(items) if may_enter(items.id()) => {
                head('l', &items.len());
                (items.id(), items.to_vec())
            }
            Value::Dict(dict) if may_enter(dict.id()) => {
                head('d', &dict.len());
                (dict.id(), dict.entries().into_iter().flat_map(|(key, item)| [key.into(), item]).collect())
            }
            _ => return head('n', &""),
        };
        path.push(id);
        parts.iter().for_each(|part| self.write(part, path, out));
        path.pop();
    }

    pub fn decode(&self, mut bytes: &[u8]) -> Option<Value> {
        self.read(&mut bytes, 0)
    }

    fn read(&self, bytes: &mut &[u8], depth: usize) -> Option<Value> {
        let (head, rest) = bytes.split_once_str(";").filter(|_| depth <= 2 * MAX_DEPTH)?;
        let (letter, text) = (*head.first()?, str::from_utf8(&head[1..]).ok()?);
        let count = || text.parse::<usize>().ok();
        *bytes = rest;
        Some(match letter {
            b'i' => Value::Number(text.parse().ok()?),
            b'f' => Value::Float(text.parse().ok()?),
            b'b' => Value::Bool(text == "1"),
            b's' => Str::from(bytes.split_off(..count()?)?).into(),
            b'r' => self.functions.get(count()?)?.clone().into(),
            b'l' => (0..count()?).map(|_| self.read(bytes, depth + 1)).collect::<Option<Value>>()?,
            b'd' => {
                let mut entry =
                    || Some((self.read(bytes, depth + 1)?.to_str().ok()?, self.read(bytes, depth + 1)?));
                (0..count()?).map(|_| entry()).collect::<Option<Dict>>()?.into()
            }
            _ => Value::Null,
        })
    }
}
