//! Jobs, and the channels to them and to sockets.

mod dispatch;
mod framing;
pub mod listeners;
pub mod peers;
mod terminal;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::Write;
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

pub use framing::Mode;

use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::engine::script::{Funcref, Handle, Resource, Str, Value};
use crate::os::programs::child::Child;
use crate::os::programs::pty::Pty;
use crate::os::socket::Listener;
use crate::os::stream::{Flow, Sink, Source};

/// A stream stops being read while this much of it waits for a script to take it.
pub const MAX_UNREAD: usize = 128 << 20;
const MAX_MESSAGES: usize = 1 << 20;
const PULL_BYTES: usize = 1 << 17;
/// How long a job has to end after it was told to.
pub const GRACE: Duration = Duration::from_secs(2);

/// The address of the channel on standard input and output.
pub const STDIO: &str = "";
pub const STDIO_NUMBER: i64 = 1;
pub const STDERR_NUMBER: i64 = 2;
const FIRST_NUMBER: i64 = 3;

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
    pub source: Option<Source>,
    pub mode: Mode,
    /// What `ch_info()` calls its other end.
    pub io: &'static str,
    pub timeout: Duration,
    pub callback: Option<Funcref>,
    /// The buffer that it is written to, and whether that may be 'nomodifiable'.
    pub buffer: Option<(BufferId, bool)>,
    pub bytes: VecDeque<u8>,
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

    /// Its source, unless too much waits already.
    pub fn source_with_room(&self) -> Option<&Source> {
        self.source.as_ref().filter(|_| self.bytes.len() < MAX_UNREAD && self.messages.len() < MAX_MESSAGES)
    }

    /// Takes what has come, a little at a time so that typing goes on beside a flood.
    pub fn pull(&mut self) {
        let limit = self.bytes.len() + PULL_BYTES;
        while self.bytes.len() < limit && self.source_with_room().is_some() {
            let Some(mut source) = self.source.take() else { return };
            let flow = source.arrived();
            // A peer waits for its answer, which is not held up by a read that would find nothing.
            let is_quiet = match flow {
                Flow::Bytes(bytes) => self.mode == Mode::Rpc && bytes.len() < 4096,
                _ => matches!(flow, Flow::Quiet),
            };
            let has_ended = matches!(flow, Flow::Ended);
            if let Flow::Bytes(bytes) = flow {
                self.receive(bytes);
            }
            self.source = (!has_ended).then_some(source);
            if is_quiet {
                return;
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
    pub writer: Option<Sink>,
    pub in_mode: Mode,
    pub in_io: &'static str,
    /// The buffer whose new lines are sent, and the next line to send.
    pub in_buffer: Option<(BufferId, Option<usize>)>,
    pub callback: Option<Funcref>,
    pub close_callback: Option<Funcref>,
    /// Messages that nobody listens to are kept for `ch_read()`.
    pub keeps_messages: bool,
    pub address: Option<String>,
    /// It takes connections, and its callback gets a channel for each.
    pub acceptor: Option<Listener>,
    pub job: Weak<Job>,
    pub pty: Option<Pty>,
    /// The terminal buffer that shows what comes.
    pub terminal: Option<BufferId>,
    /// The callbacks of a channel that was opened by one of Neovim's functions.
    pub listeners: Option<listeners::Listeners>,
    pub peer: Option<Box<peers::Peer>>,
    /// All that its peer sent has been served, and no more will come.
    pub peer_has_ended: bool,
    pub last_message_id: i64,
    /// Its end has been dealt with.
    pub is_over: bool,
}

pub struct Channel {
    pub id: usize,
    /// What Neovim's functions call it.
    pub number: i64,
    pub state: RefCell<ChannelState>,
}

impl Channel {
    pub fn status(&self) -> &'static str {
        let state = self.state.borrow();
        let has = |status: &str| state.streams.iter().any(|stream| stream.status() == status);
        match () {
            _ if has("open") || state.writer.is_some() || state.acceptor.is_some() => "open",
            _ if has("buffered") => "buffered",
            _ => "closed",
        }
    }

    /// The part that is read unless another is named.
    pub fn main_part(&self) -> Part {
        if self.state.borrow().address.is_some() { Part::Socket } else { Part::Out }
    }

    pub fn send(&self, bytes: Vec<u8>, function: &str) -> Result {
        match self.state.borrow().writer.as_ref().map(|writer| writer.send(&bytes)) {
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
        state.acceptor = None;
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
    /// When it is killed, if it has not heeded `jobstop()` by then.
    pub kill_at: Cell<Option<Instant>>,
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
    pub open: Vec<Rc<Channel>>,
    pub jobs: Vec<Rc<Job>>,
    made: usize,
    pub service: peers::Service,
    pub log: Option<std::fs::File>,
}

impl Channels {
    pub fn add(&mut self, mode: Mode) -> Rc<Channel> {
        self.add_as(self.made as i64 + FIRST_NUMBER, mode)
    }

    /// A channel on a socket, or on standard input and output.
    pub fn add_pair(&mut self, (source, sink): (Source, Sink), address: &str, mode: Mode) -> Rc<Channel> {
        let channel = if address == STDIO { self.add_as(STDIO_NUMBER, mode) } else { self.add(mode) };
        let mut state = channel.state.borrow_mut();
        (state.address, state.writer) = (Some(address.into()), Some(sink));
        (state.streams[0].source, state.streams[0].io) = (Some(source), "socket");
        drop(state);
        channel
    }

    pub fn numbered(&self, number: i64) -> Option<Rc<Channel>> {
        let of_jobs = self.jobs.iter().filter(|job| !job.is_over.get()).flat_map(|job| &job.channel);
        self.open.iter().chain(of_jobs).find(|channel| channel.number == number).cloned()
    }

    fn add_as(&mut self, number: i64, mode: Mode) -> Rc<Channel> {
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
            listeners: None,
            acceptor: None,
            peer: None,
            peer_has_ended: false,
            last_message_id: 0,
            is_over: false,
        };
        let channel = Rc::new(Channel { id: self.made, number, state: RefCell::new(state) });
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

    /// A job that ignores the signal is killed, unless the script has chosen the signal.
    pub fn stop_jobs(&self) {
        let doomed = || self.jobs.iter().filter(|job| !job.stop_on_exit.borrow().is_empty());
        for job in doomed() {
            job.child.iter().for_each(|child| _ = child.signal(&job.stop_on_exit.borrow()));
            if job.channel.as_ref().is_some_and(|channel| channel.state.borrow().pty.is_some()) {
                job.child.iter().for_each(|child| _ = child.signal("hup"));
            }
        }
        let deadline = Instant::now() + GRACE;
        for child in doomed().filter(|job| *job.stop_on_exit.borrow() == "term").flat_map(|job| &job.child) {
            while !child.has_ended() && Instant::now() < deadline {
                std::thread::sleep(Duration::from_millis(1));
            }
            child.signal("kill");
        }
    }
}

/// How scripts name the other end of a channel.
pub fn peer_name(number: i64) -> String {
    format!("0x{number:x}")
}
