//! Handing what comes on a channel to callbacks and buffers, and noticing ends.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::{Channel, Job, Mode, Part, Stream};
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Result};
use crate::base::id::BufferId;
use crate::base::pos::{LineRange, Pos};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::engine::script::{List, Value, list};
use crate::engine::text::Text;
use crate::os::stream;
use crate::state::{Context, Scoped, opt};

/// How long one channel may keep keys and the other channels waiting.
const TURN: Duration = Duration::from_millis(20);

impl Editor {
    pub fn serve_channels(&mut self) {
        if self.channels.open.is_empty() && self.channels.jobs.is_empty() {
            return;
        }
        // What a job wrote before it ended is dealt with before its end.
        let ended: Vec<_> = self.channels.jobs.iter().filter(|job| job.status() == "dead").cloned().collect();
        for channel in self.channels.open.clone() {
            self.serve_channel(&channel);
        }
        ended.iter().for_each(|job| self.notice_exit(job));
        for job in
            self.channels.jobs.iter().filter(|job| job.kill_at.get().is_some_and(|at| at <= Instant::now()))
        {
            job.kill_at.take().and(job.child.as_ref()).inspect(|child| _ = child.signal("kill"));
        }
        self.take_due_snapshots();
        self.channels.open.retain(|channel| !channel.state.borrow().is_over);
        let is_done = |job: &Job| {
            job.is_over.get() && job.channel.as_ref().is_none_or(|channel| channel.state.borrow().is_over)
        };
        self.channels.jobs.retain(|job| !is_done(job) || Rc::strong_count(job) > 1);
    }

    fn accept_connections(&mut self, channel: &Rc<Channel>) {
        let arrived = || {
            let state = channel.state.borrow();
            Some((state.acceptor.as_ref()?.accept()?, state.callback.clone(), state.in_mode))
        };
        while let Some((socket, callback, mode)) = arrived() {
            let address = socket.peer();
            if let Some((pair, callback)) = socket.split().ok().zip(callback) {
                let new = self.channels.add_pair(pair, &address, mode);
                self.call_back(&callback, vec![new.value(), address.into()]);
            }
        }
    }

    pub fn serve_channel(&mut self, channel: &Rc<Channel>) {
        if channel.state.borrow().acceptor.is_some() {
            return self.accept_connections(channel);
        }
        self.send_new_lines(channel);
        let deadline = Instant::now() + TURN;
        for part in Part::ALL
            .into_iter()
            .filter(|part| channel.state.borrow().streams[*part as usize].mode != Mode::Rpc)
        {
            let mut has_pulled = false;
            loop {
                match self.deliver(channel, part) {
                    true if Instant::now() > deadline => return stream::wake(),
                    true => {}
                    false if std::mem::replace(&mut has_pulled, true) => break,
                    false => channel.state.borrow_mut().streams[part as usize].pull(),
                }
            }
        }
        let (callback, terminal) = {
            let state = &mut *channel.state.borrow_mut();
            // A job that has closed its output may still be reading.
            let only_writes = state.address.is_none() && state.close_callback.is_none();
            let job_runs = state.job.upgrade().is_some_and(|job| job.status() == "run");
            if state.is_over
                || state.peer.is_some() && !state.peer_has_ended
                || state.streams.iter().any(|stream| stream.source.is_some())
                || job_runs
                    && (only_writes && state.writer.is_some()
                        || state.terminal.is_some() && state.listeners.is_some())
                || state.terminal.is_some() && state.job.upgrade().is_none() && state.listeners.is_some()
            {
                return;
            }
            (state.is_over, state.writer) = (true, None);
            (state.close_callback.take(), state.terminal)
        };
        self.channels.note(Some(channel.id), "", b"Closing channel");
        callback.iter().for_each(|callback| _ = self.call_back(callback, vec![channel.value()]));
        self.tell_listeners_of_end(channel);
        terminal.into_iter().for_each(|buffer| self.finish_terminal(buffer));
    }

    /// Calls the callback of a job that has ended, once.
    pub fn notice_exit(&mut self, job: &Rc<Job>) {
        let Some(child) = job.child.as_ref().filter(|child| child.has_ended() && !job.is_over.replace(true))
        else {
            return;
        };
        if let Some(channel) = &job.channel {
            self.tell_listeners_of_exit(channel, child.shell_status());
            self.announce_terminal_exit(channel, child.shell_status());
        }
        let callback = job.exit_callback.borrow().clone();
        callback
            .iter()
            .for_each(|callback| _ = self.call_back(callback, vec![job.value(), child.exit_code().into()]));
    }

    /// Deals with one message, and says whether there was one.
    fn deliver(&mut self, channel: &Rc<Channel>, part: Part) -> bool {
        if channel.state.borrow().listeners.is_some() {
            return self.deliver_to_listeners(channel, part);
        }
        let mut state = channel.state.borrow_mut();
        let (general, terminal) = (state.callback.clone(), state.terminal);
        let keeps = state.keeps_messages || state.close_callback.is_some();
        let listens = general.is_some() || state.streams.iter().any(|stream| stream.callback.is_some());
        let stream = &mut state.streams[part as usize];
        let (mode, buffer, mut callback) = (stream.mode, stream.buffer, stream.callback.clone().or(general));
        let terminal = terminal.filter(|_| buffer.is_none());
        let has_taker = callback.is_some() || buffer.is_some() || terminal.is_some();
        let message = if mode.carries_values() {
            let is_due = |stream: &Stream, message: &Value| match stream
                .expected
                .iter()
                .find(|expected| expected.0 == mode.id_of(message))
            {
                Some((_, callback)) => callback.is_some(),
                None => {
                    is_command(message)
                        || has_taker && (mode.id_of(message) <= 0 || mode == Mode::Lsp || buffer.is_some())
                        || !keeps && listens
                }
            };
            stream.take_message(is_due)
        } else {
            // With nobody listening, the text waits for `ch_read()`.
            (has_taker || !stream.expected.is_empty())
                .then(|| stream.take_text(mode))
                .flatten()
                .map(Value::from)
        };
        let Some(message) = message else { return false };
        let id = mode.id_of(&message);
        let answered = stream
            .expected
            .iter()
            .position(|expected| expected.0 == id)
            .and_then(|index| stream.expected.remove(index).1);
        callback = answered.or(callback.filter(|_| id <= 0 || mode == Mode::Lsp));
        let text = match &message {
            Value::Str(text) => text.to_vec(),
            _ if buffer.is_some() || self.channels.log.is_some() => {
                mode.encode(&message).unwrap_or_default().trim_ascii_end().to_vec()
            }
            _ => Vec::new(),
        };
        let continues =
            std::mem::replace(&mut stream.line_is_open, mode == Mode::Raw && !text.ends_with(b"\n"));
        drop(state);
        self.channels.note(Some(channel.id), "RECV ", &text);
        if let (Value::List(command), true) = (&message, is_command(&message)) {
            self.isolated(|ed| ed.obey(channel, command));
            return true;
        }
        match (buffer, terminal) {
            (Some((id, forced)), _) => self.append_output(channel, id, forced, mode, &text, continues),
            (_, Some(id)) => self.feed_terminal(channel, id, &text, part),
            _ => {}
        }
        callback.iter().for_each(|callback| {
            self.call_back(callback, vec![channel.value(), mode.payload(message.clone())]);
        });
        true
    }

    /// A command from the other side, such as `["ex", "echo 1"]`.
    fn obey(&mut self, channel: &Channel, command: &List) -> Result {
        let argument = |index| command.get(index).unwrap_or_default();
        let (value, id) = match argument(0).to_str()?.bytes() {
            // Errors are not shown, but for the one that the command is there to show.
            b"ex" if argument(1).to_str()?.starts_with(b"echoerr ") => {
                return self.run_line(&argument(1).to_str()?);
            }
            b"ex" => {
                return self
                    .quietly(|ed| ed.run_line(&argument(1).to_str()?).map(|()| Value::None))
                    .map(drop);
            }
            b"normal" => {
                let keys = argument(1).to_str()?;
                return self.silently(|ed| ed.call_command("normal", Args::text(&keys)));
            }
            b"redraw" => return self.call_command("redraw", Args::default()),
            b"expr" => (self.quietly(|ed| ed.evaluate(&argument(1).to_str()?)), command.get(2)),
            b"call" => (
                self.quietly(|ed| (ed.hooks.call)(ed, &argument(1), argument(2).as_list()?.to_vec())),
                command.get(3),
            ),
            _ => return Ok(()),
        };
        let (mode, Some(id)) = (channel.state.borrow().in_mode, id) else { return Ok(()) };
        let answer = |value: Value| mode.encode(&list![id.clone(), value].into());
        channel.send(value.and_then(answer).or_else(|_| answer("ERROR".into()))?, "channel")
    }

    fn quietly(&mut self, work: impl FnOnce(&mut Editor) -> Result<Value>) -> Result<Value> {
        self.under(Context::SILENT_ERRORS, |ed| {
            work(ed).inspect_err(|error| ed.note_error(error.clone())).map_err(|_| Error::reported())
        })
    }

    /// A cursor on the last line stays on the last line.
    fn append_output(
        &mut self,
        channel: &Channel,
        id: BufferId,
        forced: bool,
        mode: Mode,
        text: &[u8],
        continues: bool,
    ) {
        let Some(buffer) = self.buffers.get_mut(id).filter(|buffer| buffer.loaded) else { return };
        let (last, was_modifiable) = (buffer.text().line_count(), buffer.options.get(opt::MODIFIABLE));
        let was_modified = buffer.is_modified();
        // Where the job's input is typed into the same buffer, output goes above the last line.
        let is_shared =
            channel.state.borrow().in_buffer.is_some_and(|source| source.0 == id && source.1.is_some());
        let replaced = usize::from(!is_shared && (buffer.is_empty || continues));
        let (mut lines, start) = (Text::default(), if continues { buffer.text().line(last) } else { b"" });
        let whole =
            [start, if mode == Mode::Raw { text.strip_suffix(b"\n").unwrap_or(text) } else { text }].concat();
        whole.split(|byte| mode == Mode::Raw && *byte == b'\n').for_each(|line| lines.push(line));
        let (added, at) = (lines.line_count() - replaced, last + 1 - replaced - usize::from(is_shared));
        buffer.options.set(opt::MODIFIABLE, was_modifiable || forced);
        let changed =
            self.free_of(Context::TEXT_LOCK, |ed| ed.replace_lines_in(id, at, replaced, lines)).is_ok();
        self.buffers[id].options.set(opt::MODIFIABLE, was_modifiable);
        self.buffers[id].options.set(opt::MODIFIED, was_modified);
        if let Some((_, Some(next))) =
            channel.state.borrow_mut().in_buffer.as_mut().filter(|_| is_shared && changed)
        {
            *next += added;
        }
        self.windows.for_each_mut(|window| {
            if changed && window.buffer == id && window.cursor.line == last {
                window.cursor = if is_shared {
                    Pos { line: last + added, ..window.cursor }
                } else {
                    Pos::new(last + added, 0)
                };
            }
        });
    }

    /// For `in_top` 0: sends the lines of a buffer as soon as another follows them.
    fn send_new_lines(&mut self, channel: &Channel) {
        let state = &mut *channel.state.borrow_mut();
        let (Some((id, Some(next))), Some(writer)) = (&mut state.in_buffer, &state.writer) else { return };
        let Some(text) = self.buffers.get(*id).map(|buffer| buffer.text()) else { return };
        for line in text.lines(LineRange::new(*next, text.line_count() - 1)) {
            let _ = writer.send(&[&line.replace("\n", "\0")[..], b"\n"].concat());
        }
        *next = text.line_count();
    }
}

fn is_command(message: &Value) -> bool {
    matches!(message, Value::List(items) if matches!(items.get(0), Some(Value::Str(_))))
}
