//! Cutting a stream into messages, by its mode.

use std::time::{Duration, Instant};

use super::Stream;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::Result;
use crate::engine::script::Value;
use crate::engine::script::json::{self, Flavour};

const PATIENCE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Lines,
    Raw,
    Json,
    Js,
    Lsp,
    /// Only `bridge` takes from such a stream.
    Rpc,
}

impl Mode {
    const NAMES: [(&str, Mode); 5] =
        [("nl", Mode::Lines), ("raw", Mode::Raw), ("json", Mode::Json), ("js", Mode::Js), ("lsp", Mode::Lsp)];

    pub fn named(name: &[u8]) -> Option<Mode> {
        Mode::NAMES.iter().find(|known| known.0.as_bytes() == name).map(|known| known.1)
    }

    pub fn name(self) -> String {
        Mode::NAMES.get(self as usize).map_or("RPC".into(), |known| known.0.to_ascii_uppercase())
    }

    pub fn carries_values(self) -> bool {
        !matches!(self, Mode::Lines | Mode::Raw)
    }

    fn flavour(self) -> Flavour {
        if self == Mode::Js { Flavour::JavaScript } else { Flavour::Json }
    }

    pub fn encode(self, message: &Value) -> Result<Vec<u8>> {
        let body = json::encode(message, self.flavour())?;
        let header = format!(
            "Content-Length: {}\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n\r\n",
            body.len()
        );
        Ok(if self == Mode::Lsp {
            [header.into_bytes(), body].concat()
        } else {
            [body, b"\n".to_vec()].concat()
        })
    }

    /// The id of the request that a message answers. 0 if it answers none.
    pub fn id_of(self, message: &Value) -> i64 {
        let id = match message {
            Value::List(items) => items.get(0),
            Value::Dict(fields) if !fields.contains("method") => fields.get("id"),
            _ => None,
        };
        if let Some(Value::Number(id)) = id { id } else { 0 }
    }

    /// What a callback or a reader gets of a message.
    pub fn payload(self, message: Value) -> Value {
        match &message {
            Value::List(items) if self != Mode::Lsp => items.get(1).unwrap_or(Value::None),
            _ => message,
        }
    }
}

/// The length of the array that `text` starts with, once all of it is there.
fn array_len(text: &[u8]) -> Option<usize> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    text.iter()
        .position(|&byte| {
            match (quote, byte) {
                _ if std::mem::take(&mut escaped) => {}
                (Some(_), b'\\') => escaped = true,
                (Some(open), _) => quote = Some(open).filter(|open| *open != byte),
                (None, b'"' | b'\'') => quote = Some(byte),
                (None, b'[') => depth += 1,
                (None, b']') => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0
        })
        .map(|last| last + 1)
}

/// Where the body of the first message starts and ends. A header with no length has no body.
fn lsp_body(text: &[u8]) -> Option<(usize, usize)> {
    let start = text.find("\r\n\r\n")? + 4;
    let header = text[..start].to_ascii_lowercase();
    let length = header
        .split_once_str("content-length:")
        .and_then(|(_, rest)| rest.skip_white().split_number())
        .map_or(0, |split| split.0);
    start.checked_add(length).filter(|end| *end <= text.len()).map(|end| (start, end))
}

impl Stream {
    /// Half a JSON message whose rest has not followed in time is given up, if what comes next
    /// starts like a new one. Otherwise it would swallow every message after it.
    pub(super) fn receive(&mut self, bytes: &[u8]) {
        let is_late = std::mem::replace(&mut self.last_arrival, Instant::now()).elapsed() > PATIENCE;
        if is_late && matches!(self.mode, Mode::Json | Mode::Js) && bytes.starts_with(b"[") {
            self.decode(false);
            self.bytes.clear();
        }
        self.bytes.extend(bytes);
    }

    /// A line without its end, or in any other mode all that has come.
    pub fn take_text(&mut self, mode: Mode) -> Option<Vec<u8>> {
        let newline = self.bytes.iter().position(|byte| *byte == b'\n').filter(|_| mode == Mode::Lines);
        match newline {
            Some(end) => Some(
                self.bytes.drain(..=end).take(end).map(|byte| if byte == 0 { b'\n' } else { byte }).collect(),
            ),
            None if self.bytes.is_empty() || mode == Mode::Lines && self.source.is_some() => None,
            None => Some(std::mem::take(&mut self.bytes).into()),
        }
    }

    /// Decodes the messages that are whole. What is not well formed is dropped.
    fn decode(&mut self, has_ended: bool) {
        let (mode, text, mut used) = (self.mode, &*self.bytes.make_contiguous(), 0);
        loop {
            used += text[used..].span(|byte| mode != Mode::Lsp && byte != b'[');
            let body = if mode == Mode::Lsp {
                lsp_body(&text[used..])
            } else {
                array_len(&text[used..]).map(|end| (0, end))
            };
            let Some((start, end)) = body else { break };
            let is_whole = |message: &Value| {
                matches!(message, Value::Dict(_)) || matches!(message, Value::List(items) if items.len() >= 2)
            };
            self.messages
                .extend(json::decode(&text[used + start..used + end], mode.flavour()).ok().filter(is_whole));
            used += end;
        }
        self.bytes.drain(..if has_ended { self.bytes.len() } else { used });
    }

    /// The first message that passes `wanted`.
    pub fn take_message(&mut self, wanted: impl Fn(&Stream, &Value) -> bool) -> Option<Value> {
        self.decode(self.source.is_none());
        let index = self.messages.iter().position(|message| wanted(self, message))?;
        self.messages.remove(index)
    }

    /// Whether a whole message can be read.
    pub fn can_read(&mut self) -> bool {
        if self.mode.carries_values() {
            self.decode(self.source.is_none());
            return !self.messages.is_empty();
        }
        !self.bytes.is_empty()
    }
}
