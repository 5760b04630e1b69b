//! Jobs, and the channels to them and to sockets.

mod dispatch;
mod framing;
mod terminal;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::Write;
use std::rc::{Rc, Weak};
use std::sync::mpsc::{Receiver, Sender, TryRecvError};
use std::time::{Duration, Instant};

pub use framing::Mode;

use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::engine::script::{Funcref, Handle, Resource, Str, Value};
use crate::os::child::{Child, Pty};

/// A stream stops being read while this much of it waits for a script to take it.
const MAX_UNREAD: usize = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Socket,
    Out,
    Err,
}

impl Part {
    pub const ALL: [Part; 3] = [Part::Socket, Part::Out, Part::Err];
}

/// One direction of a channel from which the editor reads.
pub struct Stream {
    /// `None` once it has ended.
    pub source: Option<Receiver<Vec<u8>>>,
    pub mode: Mode,
    /// What `ch_info()` calls its other end.
    pub io: &'static str,
    pub timeout: Duration,
    pub callback: Option<Funcref>,
    /// The buffer that it is written to, and whether that may be 'nomodifiable'.
    pub buffer: Option<(BufferId, bool)>,
    bytes: VecDeque<u8>,
    last_arrival: Instant,
    /// Decoded messages that nobody has taken.
    messages: VecDeque<Value>,
    /// Callbacks for the answer with an id. One without a callback is being waited for.
    pub expected: Vec<(i64, Option<Funcref>)>,
    /// The last line in the buffer has not ended yet.
    line_is_open: bool,
}

impl Stream {
    fn new(mode: Mode) -> Stream {
        Stream {
            source: None,
            mode,
            io: "pipe",
            timeout: Duration::from_secs(2),
            callback: None,
            buffer: None,
            bytes: VecDeque::new(),
            last_arrival: Instant::now(),
            messages: VecDeque::new(),
            expected: Vec::new(),
            line_is_open: false,
        }
    }

    /// Takes what its thread has read, a little at a time so that typing goes on beside a flood.
    pub fn pull(&mut self) {
        for _ in 0..16 {
            match self.source.as_ref().filter(|_| self.bytes.len() < MAX_UNREAD).map(Receiver::try_recv) {
                Some(Ok(bytes)) => self.receive(bytes),
                Some(Err(TryRecvError::Disconnected)) => self.source = None,
                _ => return,
            }
        }
    }

    pub fn has_unread(&self) -> bool {
        !self.bytes.is_empty() || !self.messages.is_empty()
    }

    pub fn status(&self) -> &'static str {
        match () {
            _ if self.source.is_some() => "open",
            _ if self.has_unread() => "buffered",
            _ => "closed",
        }
    }
}

pub struct ChannelState {
    pub streams: [Stream; 3],
    pub writer: Option<Sender<Vec<u8>>>,
    pub in_mode: Mode,
    pub in_io: &'static str,
    /// The buffer whose new lines are sent, and the next line to send.
    pub in_buffer: Option<(BufferId, Option<usize>)>,
    pub callback: Option<Funcref>,
    pub close_callback: Option<Funcref>,
    /// Messages that nobody listens to are kept for `ch_read()`.
    pub keeps_messages: bool,
    pub address: Option<String>,
    pub job: Weak<Job>,
    pub pty: Option<Pty>,
    /// The terminal buffer that shows what comes.
    pub terminal: Option<BufferId>,
    pub last_message_id: i64,
    /// Its end has been dealt with.
    pub is_over: bool,
}

pub struct Channel {
    pub id: usize,
    pub state: RefCell<ChannelState>,
}

impl Channel {
    pub fn status(&self) -> &'static str {
        let state = self.state.borrow();
        let has = |status: &str| state.streams.iter().any(|stream| stream.status() == status);
        match () {
            _ if has("open") || state.writer.is_some() => "open",
            _ if has("buffered") => "buffered",
            _ => "closed",
        }
    }

    /// The part that is read unless another is named.
    pub fn main_part(&self) -> Part {
        if self.state.borrow().address.is_some() { Part::Socket } else { Part::Out }
    }

    pub fn send(&self, bytes: Vec<u8>, function: &str) -> Result {
        match self.state.borrow().writer.as_ref().map(|writer| writer.send(bytes)) {
            None => bail!(630, "{function}(): Write while not connected"),
            Some(Err(_)) => bail!(631, "{function}(): Write failed"),
            Some(Ok(())) => Ok(()),
        }
    }

    /// Closes it from this side. No callback is called.
    pub fn close(&self) {
        let state = &mut *self.state.borrow_mut();
        state
            .streams
            .iter_mut()
            .for_each(|stream| *stream = Stream { io: stream.io, ..Stream::new(stream.mode) });
        (state.writer, state.in_buffer, state.close_callback, state.callback) = (None, None, None, None);
    }

    pub fn value(self: &Rc<Self>) -> Value {
        Value::Channel(Some(self.clone()))
    }
}

impl Resource for Channel {
    fn describe(&self) -> String {
        format!("channel {} {}", self.id, self.status())
    }

    fn is_active(&self) -> bool {
        self.status() == "open"
    }
}

pub struct Job {
    /// `None` if it could not be started.
    pub child: Option<Child>,
    pub channel: Option<Rc<Channel>>,
    pub command: Vec<Str>,
    pub exit_callback: RefCell<Option<Funcref>>,
    /// The signal that it gets when the editor exits. Empty for none.
    pub stop_on_exit: RefCell<String>,
    /// Its end has been dealt with.
    pub is_over: Cell<bool>,
}

impl Job {
    pub fn status(&self) -> &'static str {
        self.child.as_ref().map_or("fail", |child| if child.has_ended() { "dead" } else { "run" })
    }

    pub fn value(self: &Rc<Self>) -> Value {
        Value::Job(Some(self.clone()))
    }
}

impl Resource for Job {
    fn describe(&self) -> String {
        format!("process {} {}", self.child.as_ref().map_or(0, |child| child.id), self.status())
    }

    fn is_active(&self) -> bool {
        self.status() == "run"
    }
}

/// The job or channel behind a script's value.
pub fn behind<T: Resource>(handle: &Handle) -> Option<Rc<T>> {
    (handle.clone()? as Rc<dyn std::any::Any>).downcast().ok()
}

/// Those that something may yet come from.
#[derive(Default)]
pub struct Channels {
    open: Vec<Rc<Channel>>,
    pub jobs: Vec<Rc<Job>>,
    made: usize,
    pub log: Option<std::fs::File>,
}

impl Channels {
    pub fn add(&mut self, mode: Mode) -> Rc<Channel> {
        let state = ChannelState {
            streams: Part::ALL.map(|_| Stream::new(mode)),
            writer: None,
            in_mode: mode,
            in_io: "pipe",
            in_buffer: None,
            callback: None,
            close_callback: None,
            keeps_messages: false,
            address: None,
            job: Weak::new(),
            pty: None,
            terminal: None,
            last_message_id: 0,
            is_over: false,
        };
        let channel = Rc::new(Channel { id: self.made, state: RefCell::new(state) });
        self.made += 1;
        self.open.push(channel.clone());
        channel
    }

    /// For a channel that a new job takes over.
    pub fn reopen(&mut self, channel: &Rc<Channel>) {
        if std::mem::take(&mut channel.state.borrow_mut().is_over)
            && !self.open.iter().any(|open| Rc::ptr_eq(open, channel))
        {
            self.open.push(channel.clone());
        }
    }

    /// Adds a line to the file of `ch_logfile()`.
    pub fn note(&mut self, channel: Option<usize>, what: &str, text: &[u8]) {
        if let Some(log) = &mut self.log {
            let place = channel.map(|id| format!("on {id}")).unwrap_or_default();
            // A log that cannot be written must not stop what it logs.
            let _ = writeln!(log, "{what}{place}: {}", String::from_utf8_lossy(text));
        }
    }

    pub fn stop_jobs(&self) {
        for job in self.jobs.iter().filter(|job| !job.stop_on_exit.borrow().is_empty()) {
            job.child.iter().for_each(|child| _ = child.signal(&job.stop_on_exit.borrow()));
        }
    }
}
