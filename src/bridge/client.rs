//! Talking to an editor in another process, from a thread that may wait.

use std::io::{self, Read, Write};
use std::time::Duration;

use crate::action::programs::server;
use crate::editor::channels::peers::{REQUEST, RESPONSE};
use crate::engine::formats::msgpack;
use crate::engine::formats::msgpack::{Scanner, Writer};
use crate::engine::script::{Value, list};
use crate::os::socket::{Address, Socket};

/// Cuts a stream into MessagePack values.
#[derive(Default)]
pub struct Frames {
    bytes: Vec<u8>,
    scanner: Scanner,
}

impl Frames {
    /// `None` at the end, or once something else has come.
    pub fn next(&mut self, source: &mut impl Read) -> Option<Vec<u8>> {
        let mut buffer = [0; 1 << 14];
        loop {
            if let Some(length) = self.scanner.scan(&self.bytes).ok()? {
                return Some(self.bytes.drain(..length).collect());
            }
            let count = source.read(&mut buffer).ok().filter(|count| *count > 0)?;
            self.bytes.extend(&buffer[..count]);
        }
    }
}

pub struct Link<S = Socket> {
    pub socket: S,
    frames: Frames,
}

impl Link {
    /// `server` is the name of one, a socket's path or `host:port`.
    pub fn open(server: &str) -> io::Result<Link> {
        let address = server::address_of(server).unwrap_or_else(|| Address::guess(server));
        Socket::connect(&address, Duration::from_secs(5)).map(Link::over)
    }
}

impl<S: Read + Write> Link<S> {
    pub fn over(socket: S) -> Link<S> {
        Link { socket, frames: Frames::default() }
    }

    pub fn send(&mut self, message: Value) -> Option<()> {
        self.socket.write_all(&Writer::default().value(&message).ok()?.0).ok()
    }

    /// `None` once the server has gone.
    pub fn receive(&mut self) -> Option<Vec<Value>> {
        Some(msgpack::decode(&self.frames.next(&mut self.socket)?).ok()?.as_list().ok()?.to_vec())
    }

    /// `None` if the call fails.
    pub fn call(&mut self, method: &str, arguments: Vec<Value>) -> Option<Value> {
        self.send(list![REQUEST, 1i64, method, arguments.into_iter().collect::<Value>()].into())?;
        loop {
            if let [Value::Number(RESPONSE), _, error, result] = &self.receive()?[..] {
                return matches!(error, Value::Null).then(|| result.clone());
            }
        }
    }

    pub fn send_keys(&mut self, keys: &[u8]) -> Option<()> {
        self.call("vigrid_send", vec![keys.into()]).map(drop)
    }

    pub fn evaluate(&mut self, expression: &[u8]) -> Option<Vec<u8>> {
        Some(self.call("vigrid_eval", vec![expression.into()])?.to_str().ok()?.to_vec())
    }

    /// With `waits`, it returns when the server has unloaded the files, or has ended.
    pub fn edit(&mut self, files: Vec<Vec<u8>>, command: &[u8], in_tabs: bool, waits: bool) -> Option<()> {
        let files = files.into_iter().collect();
        self.call("vigrid_edit", vec![files, command.into(), Value::Bool(in_tabs), Value::Bool(waits)])?;
        if waits {
            self.receive();
        }
        Some(())
    }
}
