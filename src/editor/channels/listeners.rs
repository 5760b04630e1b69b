//! Callbacks in Neovim's manner: each gets the channel's number, a list of lines whose last may
//! go on in the next call, and the name of the event.

use std::rc::Rc;

use super::{Channel, MAX_UNREAD, Part};
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::{Dict, Funcref, Value, list};

const EVENTS: [&str; 6] = ["stdout", "stderr", "stdin", "data", "exit", "input"];

pub struct Listeners {
    /// The callbacks get it as `self`.
    options: Dict,
    callbacks: Vec<(&'static str, Funcref)>,
    /// The event for each [`Part`], until its end has been told.
    events: [Option<&'static str>; 3],
}

impl Listeners {
    pub fn new(ed: &Editor, options: &Dict, events: [Option<&'static str>; 3]) -> Result<Listeners> {
        let mut callbacks = Vec::new();
        for event in EVENTS {
            if let Some(callback) = options.get(format!("on_{event}")).filter(|value| *value != "".into()) {
                callbacks.push((event, (ed.hooks.resolve_callback)(ed, &callback)?));
            }
        }
        Ok(Listeners { options: options.clone(), callbacks, events })
    }

    fn is_buffered(&self, event: &str) -> bool {
        self.options.get(format!("{event}_buffered")).is_some_and(|flag| flag.is_truthy())
    }

    fn callback(&self, event: &str) -> Option<&Funcref> {
        self.callbacks.iter().find(|known| known.0 == event).map(|known| &known.1)
    }
}

fn lines(bytes: &[u8]) -> Value {
    bytes.split(|byte| *byte == b'\n').map(|line| line.replace("\0", "\n")).collect()
}

impl Editor {
    pub(super) fn tell_listener(&mut self, channel: &Channel, event: &str, arguments: Vec<Value>) {
        let state = channel.state.borrow();
        let Some((callback, own)) =
            state.listeners.as_ref().and_then(|it| Some((it.callback(event)?, &it.options)))
        else {
            return;
        };
        let call = vec![Value::Func(callback.clone()), arguments.into_iter().collect(), own.clone().into()];
        drop(state);
        self.call_back(&Funcref::named("call"), call);
    }

    /// Hands over what has come on one stream, or tells of its end. Says whether there was either.
    pub(super) fn deliver_to_listeners(&mut self, channel: &Rc<Channel>, part: Part) -> bool {
        let mut borrowed = channel.state.borrow_mut();
        let state = &mut *borrowed;
        let (stream, terminal) = (&mut state.streams[part as usize], state.terminal);
        let Some(listeners) = &mut state.listeners else { return false };
        let Some(event) = listeners.events[part as usize] else { return false };
        let (is_open, is_buffered) = (stream.source.is_some(), listeners.is_buffered(event));
        if is_open && (stream.bytes.is_empty() || is_buffered && stream.bytes.len() < MAX_UNREAD) {
            return false;
        }
        let bytes = Vec::from(std::mem::take(&mut stream.bytes));
        listeners.events[part as usize].take_if(|_| !is_open && (is_buffered || bytes.is_empty()));
        let is_heard = listeners.callback(event).is_some();
        if is_buffered && !is_heard {
            listeners.options.insert(event, lines(&bytes));
        }
        drop(borrowed);
        terminal.into_iter().for_each(|id| self.feed_terminal(channel, id, &bytes, part));
        if is_heard {
            self.tell_listener(channel, event, vec![channel.number.into(), lines(&bytes), event.into()]);
        }
        true
    }

    pub(super) fn tell_listeners_of_end(&mut self, channel: &Rc<Channel>) {
        Part::ALL.into_iter().for_each(|part| while self.deliver_to_listeners(channel, part) {});
    }

    /// The streams end with the job, though what it started may still hold them open.
    pub(super) fn tell_listeners_of_exit(&mut self, channel: &Rc<Channel>, status: i64) {
        if channel.state.borrow().listeners.is_none() {
            return;
        }
        for stream in &mut channel.state.borrow_mut().streams {
            stream.pull();
            stream.source = None;
        }
        self.serve_channel(channel);
        self.tell_listeners_of_end(channel);
        self.tell_listener(channel, "exit", list![channel.number, status, "exit"].to_vec());
    }
}
