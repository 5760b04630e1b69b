//! Script values as MessagePack.

use rmp::{Marker, encode};

use crate::engine::script::{Dict, List, Value};

pub const MAX_BYTES: usize = 64 << 20;
const MAX_ITEMS: usize = 8 << 20;
const MAX_DEPTH: usize = 100;

/// What is not MessagePack, or is past a limit.
#[derive(Debug, PartialEq, Eq)]
pub struct Refused;

#[derive(Clone, Copy)]
enum Kind {
    Nil,
    Bool(bool),
    Unsigned,
    Signed,
    Float,
    Text,
    Extension,
    Array,
    Map,
}

struct Header {
    kind: Kind,
    /// The bytes before the body.
    length: usize,
    /// The bytes of the body, or the items of an array or a map.
    size: usize,
}

fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// `None` if not all of it is there.
fn header(bytes: &[u8]) -> Result<Option<Header>, Refused> {
    let Some(&first) = bytes.first() else { return Ok(None) };
    let fixed = |kind, size: usize| Some(Header { kind, length: 1, size });
    let counted = |kind, digits: usize| {
        Some(Header { kind, length: 1 + digits, size: unsigned(bytes.get(1..=digits)?) as usize })
    };
    let step = |lowest: Marker| 1usize << (first - lowest.to_u8());
    let typed = |header: Header| Header { size: header.size + 1, ..header };
    Ok(match Marker::from_u8(first) {
        Marker::FixPos(_) | Marker::FixNeg(_) => Some(Header { kind: Kind::Signed, length: 0, size: 1 }),
        Marker::Null => fixed(Kind::Nil, 0),
        Marker::True | Marker::False => fixed(Kind::Bool(first & 1 == 1), 0),
        Marker::U8 | Marker::U16 | Marker::U32 | Marker::U64 => fixed(Kind::Unsigned, step(Marker::U8)),
        Marker::I8 | Marker::I16 | Marker::I32 | Marker::I64 => fixed(Kind::Signed, step(Marker::I8)),
        Marker::F32 | Marker::F64 => fixed(Kind::Float, 4 * step(Marker::F32)),
        Marker::FixStr(size) => fixed(Kind::Text, size.into()),
        Marker::Str8 | Marker::Str16 | Marker::Str32 => counted(Kind::Text, step(Marker::Str8)),
        Marker::Bin8 | Marker::Bin16 | Marker::Bin32 => counted(Kind::Text, step(Marker::Bin8)),
        Marker::FixArray(size) => fixed(Kind::Array, size.into()),
        Marker::Array16 | Marker::Array32 => counted(Kind::Array, 2 * step(Marker::Array16)),
        Marker::FixMap(size) => fixed(Kind::Map, size.into()),
        Marker::Map16 | Marker::Map32 => counted(Kind::Map, 2 * step(Marker::Map16)),
        Marker::Ext8 | Marker::Ext16 | Marker::Ext32 => {
            counted(Kind::Extension, step(Marker::Ext8)).map(typed)
        }
        Marker::Reserved => return Err(Refused),
        _ => fixed(Kind::Extension, step(Marker::FixExt1)).map(typed),
    })
}

/// Finds the end of a value that arrives in pieces, and looks at no byte twice.
#[derive(Default)]
pub struct Scanner {
    passed: usize,
    /// How many values inside the first have been announced, and how many values passed.
    announced: usize,
    seen: usize,
}

impl Scanner {
    /// The length of the first value, once all of it is there.
    pub fn scan(&mut self, bytes: &[u8]) -> Result<Option<usize>, Refused> {
        while self.seen <= self.announced {
            let Some(Header { kind, length, size }) = header(bytes.get(self.passed..).unwrap_or_default())?
            else {
                return Ok(None);
            };
            let (items, body) = match kind {
                Kind::Array => (size, 0),
                Kind::Map => (2 * size, 0),
                _ => (0, size),
            };
            (self.passed, self.announced, self.seen) =
                (self.passed + length + body, self.announced + items, self.seen + 1);
            if self.passed > MAX_BYTES || self.announced > MAX_ITEMS {
                return Err(Refused);
            }
        }
        Ok((self.passed <= bytes.len()).then(|| std::mem::take(self).passed))
    }
}

/// An extension is read as the number inside it, which is what a handle is.
pub fn decode(mut bytes: &[u8]) -> Result<Value, Refused> {
    take(&mut bytes, 0)
}

/// Reads a message piece by piece.
pub struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    /// The length of the array that starts here. Its items follow.
    pub fn array(&mut self) -> Option<usize> {
        let Header { kind: Kind::Array, length, size } = header(self.0).ok()?? else { return None };
        self.0 = &self.0[length..];
        Some(size)
    }

    pub fn value(&mut self) -> Option<Value> {
        take(&mut self.0, 0).ok()
    }

    /// An array of strings that have no newlines, as one text with a newline after each.
    pub fn lines(&mut self) -> Option<Vec<u8>> {
        let (count, mut text) = (self.array()?, Vec::with_capacity(self.0.len()));
        for _ in 0..count {
            let Header { kind: Kind::Text, length, size } = header(self.0).ok()?? else { return None };
            text.extend(&self.0.split_off(..length + size)?[length..]);
            text.push(b'\n');
        }
        (memchr::memchr_iter(b'\n', &text).count() == count).then_some(text)
    }
}

fn take(bytes: &mut &[u8], depth: usize) -> Result<Value, Refused> {
    let Header { kind, length, size } = header(bytes)?.filter(|_| depth <= MAX_DEPTH).ok_or(Refused)?;
    *bytes = &bytes[length..];
    let body =
        bytes.split_off(..if matches!(kind, Kind::Array | Kind::Map) { 0 } else { size }).ok_or(Refused)?;
    Ok(match kind {
        Kind::Nil => Value::Null,
        Kind::Bool(flag) => Value::Bool(flag),
        Kind::Unsigned => Value::Number(unsigned(body).min(i64::MAX as u64) as i64),
        Kind::Signed => Value::Number((unsigned(body) << (64 - 8 * size)) as i64 >> (64 - 8 * size)),
        Kind::Float if size == 4 => Value::Float(f32::from_bits(unsigned(body) as u32).into()),
        Kind::Float => Value::Float(f64::from_bits(unsigned(body))),
        Kind::Text => Value::Str(body.into()),
        Kind::Extension => take(&mut &body[1..], depth + 1).unwrap_or(Value::Null),
        Kind::Array => {
            // Each item takes a byte at the least.
            let mut items = Vec::with_capacity(size.min(bytes.len()));
            (0..size).try_for_each(|_| take(bytes, depth + 1).map(|item| items.push(item)))?;
            List::from(items).into()
        }
        Kind::Map => {
            let mut entry =
                || Ok((take(bytes, depth + 1)?.to_str().map_err(|_| Refused)?, take(bytes, depth + 1)?));
            (0..size).map(|_| entry()).collect::<Result<Dict, _>>()?.into()
        }
    })
}

/// Writing to memory cannot fail, so the results of `rmp` are dropped.
#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn array(&mut self, length: usize) -> &mut Writer {
        let _ = encode::write_array_len(&mut self.0, length as u32);
        self
    }

    pub fn nil(&mut self) -> &mut Writer {
        let _ = encode::write_nil(&mut self.0);
        self
    }

    pub fn number(&mut self, number: i64) -> &mut Writer {
        let _ = encode::write_sint(&mut self.0, number);
        self
    }

    pub fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Writer {
        let _ = encode::write_str_len(&mut self.0, text.as_ref().len() as u32);
        self.0.extend(text.as_ref());
        self
    }

    /// A buffer (kind 0), a window (1) or a tab page (2).
    pub fn handle(&mut self, kind: i8, number: i64) -> &mut Writer {
        let mut inner = Writer::default();
        let _ = encode::write_ext_meta(&mut self.0, inner.number(number).0.len() as u32, kind);
        self.0.extend(inner.0);
        self
    }

    /// What has no form here, such as a function, is nil.
    pub fn value(&mut self, value: &Value) -> Result<&mut Writer, Refused> {
        self.nested(value, 0).map(|()| self)
    }

    fn nested(&mut self, value: &Value, depth: usize) -> Result<(), Refused> {
        match value {
            _ if depth > MAX_DEPTH || self.0.len() > 16 * MAX_BYTES => return Err(Refused),
            Value::Number(number) => _ = self.number(*number),
            Value::Float(float) => _ = encode::write_f64(&mut self.0, *float),
            Value::Bool(flag) => _ = encode::write_bool(&mut self.0, *flag),
            Value::Str(text) => _ = self.text(text),
            Value::Blob(blob) => _ = encode::write_bin(&mut self.0, &blob.bytes()),
            Value::List(items) => {
                self.array(items.len());
                items.items().iter().try_for_each(|item| self.nested(item, depth + 1))?;
            }
            Value::Dict(fields) => {
                let _ = encode::write_map_len(&mut self.0, fields.len() as u32);
                fields
                    .entries()
                    .iter()
                    .try_for_each(|(key, value)| self.text(key).nested(value, depth + 1))?;
            }
            _ => _ = self.nil(),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::engine::script::{dict, list};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_value_comes_back_whole(number: i64, shift in 0..64u32, text in ".{0,300}") {
            let value: Value = list![number >> shift, dict! { "key" => text.as_str() }, 1.5, Value::Null].into();
            let (mut writer, mut scanner) = (Writer::default(), Scanner::default());
            let bytes = &writer.value(&value).unwrap().0;
            let ends: Vec<_> = (0..=bytes.len()).filter_map(|end| scanner.scan(&bytes[..end]).unwrap()).collect();
            prop_assert_eq!(ends, [bytes.len()]);
            prop_assert_eq!(decode(bytes), Ok(value));
        }

        #[test]
        fn what_decodes_was_found_whole(bytes: Vec<u8>) {
            prop_assert!(decode(&bytes).is_err() || matches!(Scanner::default().scan(&bytes), Ok(Some(_))));
        }
    }
}
