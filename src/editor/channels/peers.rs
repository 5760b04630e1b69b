//! Channels that speak msgpack-RPC, and the sockets on which they arrive. `bridge` serves them.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::{Channel, Channels, Mode};
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::formats::msgpack::{Scanner, Writer};
use crate::engine::script::{Dict, Str, Value, list};
use crate::os::socket::{Listener, Socket};
use crate::os::stream::{Sink, Source};

pub const REQUEST: i64 = 0;
pub const RESPONSE: i64 = 1;
pub const NOTIFICATION: i64 = 2;
/// A peer that has left this much unread is cut off.
const MAX_UNSENT: usize = 64 << 20;
/// The end of a call of `nvim_input("<C-c>")`.
const TYPED_INTERRUPT: &[u8] = b"vim_input\x91\xa5<c-c>";

#[derive(Default)]
pub struct Peer {
    pub scanner: Scanner,
    /// What has come and waits its turn.
    pub inbox: VecDeque<Vec<Value>>,
    last_request: i64,
    /// The error and the result for each of our requests, once they have come.
    pub answers: Vec<(i64, Option<(Value, Value)>)>,
    /// The events that it gets when they are sent to all.
    pub subscriptions: Vec<Str>,
    /// What it has said of itself.
    pub client: Option<Dict>,
    /// What a server has sent with `server2client()`.
    pub replies: VecDeque<Str>,
    /// It is told when these are all unloaded (`--remote-wait`).
    pub awaited_buffers: Option<Vec<BufferId>>,
    /// The screen that it has attached to, which only `bridge` can read.
    pub screen: Option<Box<dyn std::any::Any>>,
}

/// Who is told of the changes to a buffer.
pub enum Watcher {
    Peer(i64),
    /// `on_lines`, `on_detach` and the like.
    Callbacks(Dict),
}

#[derive(Default)]
pub struct Service {
    pub listeners: Vec<Listener>,
    pub watchers: Vec<(BufferId, Watcher)>,
    /// The channel whose request is being served, or 0.
    pub caller: i64,
    /// For `<client>`: the channel that last sent keys or an expression.
    pub client: i64,
    /// A remote window may become the front end.
    pub is_headless: bool,
}

impl Channel {
    pub fn with_peer<T>(&self, work: impl FnOnce(&mut Peer) -> T) -> Option<T> {
        self.state.borrow_mut().peer.as_deref_mut().map(work)
    }

    pub fn make_peer(&self) {
        let part = self.main_part() as usize;
        let state = &mut *self.state.borrow_mut();
        state.peer = Some(Box::default());
        state.streams[part].mode = Mode::Rpc;
        // While a script loops nothing reads the channel, yet CTRL-C has to get through.
        state.streams[part].source.iter_mut().for_each(|source| {
            source.watch_unread(|unread| {
                if unread.to_ascii_lowercase().contains_str(TYPED_INTERRUPT) {
                    interrupt::set();
                }
            })
        });
    }

    /// A peer that does not read loses its channel, and nothing else comes of it.
    pub fn post(&self, message: &Writer) {
        let is_sent = |sink: &Sink| sink.unsent() < MAX_UNSENT && sink.send(&message.0).is_ok();
        if !self.state.borrow().writer.as_ref().is_some_and(is_sent) {
            self.cut_off();
        }
    }

    pub fn cut_off(&self) {
        let state = &mut *self.state.borrow_mut();
        state.writer.take().into_iter().for_each(|sink| sink.abandon());
        for stream in &mut state.streams {
            (stream.source, stream.bytes) = (None, VecDeque::new());
        }
    }

    pub fn notify(&self, method: &[u8], arguments: &[Value]) -> Result {
        let message = list![NOTIFICATION, method, arguments.iter().cloned().collect::<Value>()];
        self.post(encoded(&mut Writer::default(), &message.into())?);
        Ok(())
    }
}

pub fn encoded<'a>(writer: &'a mut Writer, value: &Value) -> Result<&'a mut Writer> {
    writer.value(value).map_err(|_| err!(698, "Variable nested too deep for making a copy"))
}

impl Channels {
    pub fn peers(&self) -> impl Iterator<Item = &Rc<Channel>> {
        self.open.iter().filter(|channel| channel.state.borrow().peer.is_some())
    }

    pub fn add_peer(&mut self, pair: (Source, Sink), address: &str) -> Rc<Channel> {
        let channel = self.add_pair(pair, address, Mode::Rpc);
        channel.make_peer();
        channel
    }

    pub fn accept_peers(&mut self) {
        let arrived = |listener: &Listener| Some((listener.accept().map(Socket::split)?, listener.name()));
        while let Some((pair, address)) = self.service.listeners.iter().find_map(arrived) {
            pair.into_iter().for_each(|pair| drop(self.add_peer(pair, &address)));
        }
    }

    pub fn has_screens(&self) -> bool {
        self.peers().any(|channel| channel.with_peer(|peer| peer.screen.is_some()) == Some(true))
    }

    /// Removes the sockets, and gives what is still on its way a moment to leave.
    pub fn stop_serving(&mut self) {
        self.service.listeners.clear();
        let deadline = Instant::now() + Duration::from_millis(500);
        let is_busy = |channel: &Rc<Channel>| {
            channel.state.borrow().writer.as_ref().is_some_and(|sink| sink.unsent() > 0)
        };
        while self.peers().any(is_busy) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

impl Editor {
    /// Whether anybody sees frames, here or through a channel.
    pub fn is_seen(&self) -> bool {
        self.front_end.wants_frames() || self.channels.has_screens()
    }

    /// Serves channels until `take` gets something from a peer. `None` if it hangs up or time runs out.
    pub fn await_peer<T>(
        &mut self,
        channel: &Rc<Channel>,
        deadline: Option<Instant>,
        mut take: impl FnMut(&mut Peer) -> Option<T>,
    ) -> Result<Option<T>> {
        loop {
            (self.hooks.serve_peers)(self, &|_| false);
            let taken = channel.with_peer(&mut take).flatten();
            let part = channel.main_part() as usize;
            let has_ended = channel.state.borrow().streams[part].source.is_none();
            if taken.is_some() || has_ended || deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                return Ok(taken);
            }
            interrupt::check()?;
            self.serve_channel(channel);
            self.sleep(&self.channels.peers().cloned().collect::<Vec<_>>(), deadline);
        }
    }

    /// Calls a method of a peer, which may call back meanwhile.
    pub fn request(
        &mut self,
        channel: &Rc<Channel>,
        method: &[u8],
        arguments: &[Value],
        deadline: Option<Instant>,
    ) -> Result<Value> {
        let open_request = |peer: &mut Peer| {
            peer.last_request += 1;
            peer.answers.push((peer.last_request, None));
            peer.last_request
        };
        let id = channel.with_peer(open_request).unwrap_or(0);
        let message = list![REQUEST, id, method, arguments.iter().cloned().collect::<Value>()];
        channel.post(encoded(&mut Writer::default(), &message.into())?);
        let answer = self
            .await_peer(channel, deadline, |peer| peer.answers.iter_mut().find(|it| it.0 == id)?.1.take());
        channel.with_peer(|peer| peer.answers.retain(|answer| answer.0 != id));
        let place = format!("Error invoking '{}' on channel {}", method.as_bstr(), channel.number);
        match answer? {
            Some((Value::Null, result)) => Ok(result),
            Some((Value::List(error), _)) => {
                bail!(0, "{place}:\n{}", error.get(1).unwrap_or_default().display()?)
            }
            Some((error, _)) => bail!(0, "{place}:\n{}", error.display()?),
            None => bail!(0, "{place}:\nch {} was closed by the client", channel.number),
        }
    }
}
