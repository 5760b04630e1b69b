//! JSON, and the looser JavaScript form of it, to and from values.

use std::io::Write;

use bstr::ByteSlice;

use crate::base::bytes::{Scan, is_name_byte};
use crate::base::error::{Error, Result, bail, err};
use crate::base::{chars, error};
use crate::engine::script::number::{Notation, format_float, parse_digits, parse_float, parse_number_with};
use crate::engine::script::{Dict, Type, Value, room};

const MAX_NESTING: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Json,
    /// Keys need no quotes, and an array may have gaps.
    JavaScript,
}

pub fn encode(value: &Value, flavour: Flavour) -> Result<Vec<u8>> {
    let mut encoder = Encoder { out: Vec::new(), path: Vec::new(), flavour };
    encoder.value(value)?;
    Ok(encoder.out)
}

struct Encoder {
    out: Vec<u8>,
    /// The containers being written. One that holds itself is written as empty.
    path: Vec<usize>,
    flavour: Flavour,
}

impl Encoder {
    fn put(&mut self, text: &str) {
        self.out.extend(text.bytes());
    }

    fn value(&mut self, value: &Value) -> Result {
        if self.path.len() > MAX_NESTING {
            bail!(724, "Variable nested too deep for displaying");
        }
        room::reserve(&mut self.out, value.written_size()?)?;
        match value {
            Value::Bool(truth) => self.put(&truth.to_string()),
            Value::None if self.flavour == Flavour::JavaScript => {}
            Value::Null | Value::None => self.put("null"),
            Value::Number(number) => self.put(&number.to_string()),
            Value::Float(float) => {
                self.put(&format_float(*float).replace("nan", "NaN").replace("inf", "Infinity"))
            }
            Value::Str(text) => self.string(text),
            Value::Blob(blob) => self.put(&format!("{:?}", blob.bytes()).replace(' ', "")),
            Value::List(list) | Value::Tuple(list) if self.path.contains(&list.id()) => self.put("[]"),
            Value::Dict(dict) if self.path.contains(&dict.id()) => self.put("{}"),
            Value::List(list) | Value::Tuple(list) => {
                self.path.push(list.id());
                self.array(&list.items())?;
                self.path.pop();
            }
            Value::Dict(dict) => {
                self.path.push(dict.id());
                self.object(dict)?;
                self.path.pop();
            }
            _ => bail!(1161, "Cannot json encode a {}", Type::of(value).kind()),
        }
        Ok(())
    }

    fn array(&mut self, items: &[Value]) -> Result {
        self.put("[");
        for (at, item) in items.iter().enumerate() {
            self.value(item)?;
            let is_gap = self.flavour == Flavour::JavaScript && matches!(item, Value::None);
            self.put(if at + 1 < items.len() || is_gap { "," } else { "" });
        }
        self.put("]");
        Ok(())
    }

    fn object(&mut self, dict: &Dict) -> Result {
        self.put("{");
        for (at, (key, item)) in dict.entries().iter().enumerate() {
            self.put(if at > 0 { "," } else { "" });
            let is_word = key.at(0).is_ascii_alphabetic() && key.iter().all(|&c| is_name_byte(c));
            if self.flavour == Flavour::JavaScript && is_word {
                self.out.extend(key.iter())
            } else {
                self.string(key)
            }
            self.put(":");
            self.value(if matches!(item, Value::None) { &Value::Null } else { item })?;
        }
        self.put("}");
        Ok(())
    }

    fn string(&mut self, text: &[u8]) {
        self.put("\"");
        for c in text.chars() {
            let _ = match b"\x08\t\n\x0c\r\"\\".iter().position(|&special| char::from(special) == c) {
                Some(at) => self.out.write_all(&[b'\\', b"btnfr\"\\"[at]]),
                None if c < ' ' => write!(self.out, "\\u{:04x}", u32::from(c)),
                None => write!(self.out, "{c}"),
            };
        }
        self.put("\"");
    }
}

pub fn decode(text: &[u8], flavour: Flavour) -> Result<Value> {
    match decode_first(text, flavour)? {
        (value, []) => Ok(value),
        (_, rest) => Err(error::trailing_characters(rest)),
    }
}

/// The value at the start of `text`, and what follows it.
pub fn decode_first(text: &[u8], flavour: Flavour) -> Result<(Value, &[u8])> {
    let mut decoder = Decoder { rest: text, flavour };
    let value = if decoder.peek() == 0 { Value::None } else { decoder.value(0)? };
    decoder.peek();
    Ok((value, decoder.rest))
}

struct Decoder<'a> {
    rest: &'a [u8],
    flavour: Flavour,
}

impl Decoder<'_> {
    /// Skips white space and gives the next byte.
    fn peek(&mut self) -> u8 {
        self.rest = self.rest.split_while(|c| c <= b' ').1;
        self.rest.at(0)
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.rest = self.rest.after(found.into());
        found
    }

    fn fault(&self) -> Error {
        err!(491, "JSON decode error at '{}'", self.rest.upto(200).as_bstr())
    }

    fn value(&mut self, depth: usize) -> Result<Value> {
        match self.peek() {
            _ if depth > MAX_NESTING => Err(self.fault()),
            b'[' => self.array(depth),
            b'{' => self.object(depth),
            b'"' => self.string().map(Value::from),
            b'\'' if self.flavour == Flavour::JavaScript => self.string().map(Value::from),
            b',' if self.flavour == Flavour::JavaScript && depth > 0 => Ok(Value::None),
            _ => self.scalar(),
        }
    }

    fn scalar(&mut self) -> Result<Value> {
        let words = [
            ("true", Value::Bool(true)),
            ("false", Value::Bool(false)),
            ("null", Value::Null),
            ("nan", Value::Float(f64::NAN)),
            ("infinity", Value::Float(f64::INFINITY)),
            ("-infinity", Value::Float(f64::NEG_INFINITY)),
        ];
        let (value, len) = match parse_number_with(self.rest, Notation::Modern) {
            (_, 0) => {
                let mut words = words.into_iter().map(|(word, value)| (value, word));
                let found =
                    words.find(|(_, word)| self.rest.upto(word.len()).eq_ignore_ascii_case(word.as_bytes()));
                found.map(|(value, word)| (value, word.len())).ok_or_else(|| self.fault())?
            }
            (_, len) if b".eE".contains(&self.rest.at(len)) => {
                let (float, len) = parse_float(self.rest);
                (Value::Float(float), len)
            }
            (_, len) if self.rest.at(len).is_ascii_alphabetic() => return Err(self.fault()),
            (number, len) => (Value::Number(number), len),
        };
        self.rest = self.rest.after(len);
        Ok(value)
    }

    fn array(&mut self, depth: usize) -> Result<Value> {
        self.eat(b'[');
        let mut items = Vec::new();
        while !self.eat(b']') {
            items.push(self.value(depth + 1)?);
            if !self.eat(b',') && self.peek() != b']' {
                return Err(self.fault());
            }
        }
        Ok(items.into())
    }

    fn object(&mut self, depth: usize) -> Result<Value> {
        self.eat(b'{');
        let mut entries = indexmap::IndexMap::new();
        while !self.eat(b'}') {
            let key = if self.flavour == Flavour::JavaScript && !b"\"'[{".contains(&self.peek()) {
                let key;
                (key, self.rest) = self.rest.split_while(|c| c > b' ' && c != b':');
                key.into()
            } else {
                self.value(depth + 1)?.to_str()?
            };
            if !self.eat(b':') || self.peek() == b',' {
                return Err(self.fault());
            }
            if entries.insert(key.clone(), self.value(depth + 1)?).is_some() {
                bail!(938, "Duplicate key in JSON: \"{key}\"");
            }
            if !self.eat(b',') && self.peek() != b'}' {
                return Err(self.fault());
            }
        }
        Ok(entries.into_iter().collect::<Dict>().into())
    }

    fn string(&mut self) -> Result<Vec<u8>> {
        let (quote, mut rest, mut out) = (self.rest[0], self.rest.after(1), Vec::new());
        let unit = |text: &[u8]| {
            Some(parse_digits(text.strip_prefix(br"\u")?.upto(4), 16, false)).filter(|unit| unit.1 > 0)
        };
        loop {
            let len = match *rest {
                [] | [b'\\'] => return Err(self.fault()),
                [c, ..] if c == quote => break,
                [b'\\', b'u', ..] => match (unit(rest).ok_or_else(|| self.fault())?, unit(rest.after(6))) {
                    ((high @ 0xd800..0xdc00, 4), Some((low @ 0xdc00..0xe000, 4))) => {
                        chars::encode((0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)) as u32, &mut out);
                        12
                    }
                    ((code, len), _) => {
                        out.extend(if code > 0 { chars::encoded(code as u32) } else { Vec::new() });
                        2 + len
                    }
                },
                [b'\\', c, ..] => {
                    out.push(b"btnfr".find_byte(c).map_or(c, |at| b"\x08\t\n\x0c\r"[at]));
                    2
                }
                [c, ..] => {
                    out.push(c);
                    1
                }
            };
            rest = rest.after(len);
        }
        self.rest = rest.after(1);
        Ok(out)
    }
}
