//! Values on their way to and from an interpreter in another process. Unlike JSON, this keeps any
//! bytes. A value is a letter for its type, a text up to `;`, and for some types what that counts.

use crate::base::bytes::ByteSlice;
use crate::engine::script::{Dict, Str, Value};

const MAX_DEPTH: usize = 100;

/// What nests too deeply, and what has no counterpart, goes as null.
pub fn encode(value: &Value, depth: usize, out: &mut Vec<u8>) {
    let mut head =
        |letter: char, text: &dyn std::fmt::Display| out.extend(format!("{letter}{text};").bytes());
    match value {
        Value::Number(number) => head('i', number),
        Value::Float(float) => head('f', float),
        Value::Bool(flag) => head('b', &u8::from(*flag)),
        Value::Blob(blob) => encode(&blob.to_vec().into(), depth, out),
        Value::Str(text) => {
            head('s', &text.len());
            out.extend(text.bytes());
        }
        Value::List(items) if depth < MAX_DEPTH => {
            head('l', &items.len());
            items.to_vec().iter().for_each(|item| encode(item, depth + 1, out));
        }
        Value::Dict(dict) if depth < MAX_DEPTH => {
            head('d', &dict.len());
            dict.entries()
                .into_iter()
                .flat_map(|(key, item)| [key.into(), item])
                .for_each(|part| encode(&part, depth + 1, out));
        }
        _ => head('n', &""),
    }
}

pub fn decode(bytes: &mut &[u8], depth: usize) -> Option<Value> {
    let (head, rest) = bytes.split_once_str(";").filter(|_| depth <= MAX_DEPTH)?;
    let (letter, text) = (*head.first()?, str::from_utf8(&head[1..]).ok()?);
    *bytes = rest;
    Some(match letter {
        b'i' => Value::Number(text.parse().ok()?),
        b'f' => Value::Float(text.parse().ok()?),
        b'b' => Value::Bool(text == "1"),
        b's' => Str::from(bytes.split_off(..text.parse::<usize>().ok()?)?).into(),
        b'l' => {
            (0..text.parse::<usize>().ok()?).map(|_| decode(bytes, depth + 1)).collect::<Option<Value>>()?
        }
        b'd' => {
            let mut entry = || Some((decode(bytes, depth + 1)?.to_str().ok()?, decode(bytes, depth + 1)?));
            (0..text.parse::<usize>().ok()?).map(|_| entry()).collect::<Option<Dict>>()?.into()
        }
        _ => Value::Null,
    })
}
