//! Keeping a terminal buffer in step with its job and its windows.

use std::rc::Rc;

use super::{Channel, Job, Part, behind};
use crate::base::bytes::ByteSlice;
use crate::base::id::BufferId;
use crate::base::key::Key;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::editor::typeahead::Source;
use crate::engine::text::Text;
use crate::state::events::Event;
use crate::state::opt;
use crate::state::terminal::{Finish, Phase};

impl Editor {
    pub fn terminal_job(&self, id: BufferId) -> Option<Rc<Job>> {
        behind(&self.buffers.get(id)?.terminal.as_ref()?.job)
    }

    pub fn send_to_terminal(&self, id: BufferId, bytes: Vec<u8>) {
        // Keys for a job that has just ended go nowhere.
        let _ = self.terminal_job(id).and_then(|job| job.channel.as_ref()?.send(bytes, "term_sendkeys").ok());
    }

    pub(super) fn feed_terminal(&mut self, channel: &Channel, id: BufferId, bytes: &[u8], part: Part) {
        let Some(terminal) = self.buffers.get_mut(id).and_then(|buffer| buffer.terminal.as_mut()) else {
            return;
        };
        // What comes through a pipe has had no carriage returns put in.
        let is_piped = part == Part::Err || channel.state.borrow().pty.is_none();
        let answers = if is_piped {
            terminal.screen.feed(&bytes.replace("\n", "\r\n"))
        } else {
            terminal.screen.feed(bytes)
        };
        if !answers.is_empty() {
            self.send_to_terminal(id, answers);
        }
        self.isolated(|ed| ed.fire_about(Event::TextChangedT, id, b""));
    }

    /// Makes the buffer's text what the terminal shows and has scrolled off.
    pub fn snapshot_terminal(&mut self, id: BufferId) {
        let Some(buffer) = self.buffers.get_mut(id) else { return };
        let Some(screen) = buffer.terminal.as_ref().map(|terminal| &terminal.screen) else { return };
        let (mut text, above, cursor) = (Text::default(), screen.scrolled(), screen.cursor());
        screen.all_lines().iter().for_each(|line| text.push(line.as_bytes()));
        buffer.reset_text(text);
        let last = buffer.text().line_count();
        let line = (above + cursor.row + 1).min(last);
        let col = buffer
            .text()
            .line(line)
            .char_indices()
            .nth(cursor.col)
            .map_or(buffer.text().line(line).len(), |at| at.0);
        self.windows.for_each_mut(|window| {
            if window.buffer == id {
                (window.cursor, window.view.top) = (Pos::new(line, col), (above + 1).min(last));
            }
        });
        self.clamp_cursor();
    }

    pub(super) fn finish_terminal(&mut self, id: BufferId) {
        let Some(terminal) = self.buffers.get_mut(id).and_then(|buffer| buffer.terminal.as_mut()) else {
            return;
        };
        let (was, finish) =
            (std::mem::replace(&mut terminal.phase, Phase::Finished), std::mem::take(&mut terminal.finish));
        if was == Phase::Job {
            self.snapshot_terminal(id);
        }
        // A wait for a key for the job has to end.
        if was == Phase::Job && self.window().buffer == id && self.modal.in_terminal {
            self.typeahead.push_back(&[Key::IGNORE], Source::UNMAPPED);
        }
        let command = match finish {
            Finish::Close => format!("bwipeout! {}", id.0),
            Finish::Open(command) if self.windows_on(id).next().is_none() => {
                command.replace("%d", &id.0.to_string())
            }
            _ => return,
        };
        self.isolated(|ed| ed.run_line(command.as_bytes()));
    }

    pub fn resize_terminal(&mut self, id: BufferId, rows: usize, cols: usize) {
        let (rows, cols) = (rows.clamp(1, 1000), cols.clamp(2, 1000));
        let Some(terminal) =
            self.buffers[id].terminal.as_mut().filter(|terminal| terminal.screen.size() != (rows, cols))
        else {
            return;
        };
        terminal.screen.resize(rows, cols);
        if let Some(channel) = self.terminal_job(id).and_then(|job| job.channel.clone()) {
            channel.state.borrow().pty.iter().for_each(|pty| pty.resize(rows, cols));
        }
    }

    /// Gives each running terminal the size of its smallest window, as far as 'termwinsize' allows.
    pub fn fit_terminals(&mut self) {
        for id in if self.channels.jobs.is_empty() { Vec::new() } else { self.tab().windows() } {
            let buffer = self.windows[id].buffer;
            if self.buffers[buffer].terminal.as_ref().is_some_and(|terminal| terminal.phase == Phase::Job) {
                let areas = || {
                    self.tab()
                        .windows()
                        .into_iter()
                        .map(|id| &self.windows[id])
                        .filter(|window| window.buffer == buffer)
                        .map(|window| window.area)
                };
                let room = (
                    areas().map(|area| area.rows).min().unwrap_or(1),
                    areas().map(|area| area.cols).min().unwrap_or(1),
                );
                let (rows, cols) = crate::state::terminal::size_by_option(
                    &self.windows[id].options.get(opt::TERMWINSIZE),
                    room,
                );
                self.resize_terminal(buffer, rows, cols);
            }
        }
    }
}
