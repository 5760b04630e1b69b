//! Keeping a terminal buffer in step with its job and its windows.

use std::borrow::Cow;
use std::rc::Rc;
use std::time::Instant;

use super::{Channel, Job, Part, behind};
use crate::base::bytes::ByteSlice;
use crate::base::id::{BufferId, WindowId};
use crate::base::key::Key;
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::editor::tables::Args;
use crate::engine::script::dict;
use crate::engine::terminal::Wish;
use crate::protocol::{Clip, Request, Rgb, TextShape};
use crate::state::autocommands::events::Event;
use crate::state::input::mode::Awaited;
use crate::state::opt;
use crate::state::terminal::{Finish, Manner, Phase, Terminal, size_by_option};

impl Editor {
    pub fn terminal_job(&self, id: BufferId) -> Option<Rc<Job>> {
        behind(&self.buffers.get(id)?.terminal.as_ref()?.job)
    }

    pub fn send_to_terminal(&mut self, id: BufferId, bytes: Vec<u8>) {
        let is_its = |channel: &&Rc<Channel>| channel.state.borrow().terminal == Some(id);
        let Some(channel) = self.channels.open.iter().find(is_its).cloned() else { return };
        if channel.state.borrow().job.upgrade().is_none() {
            return self.tell_listener(
                &channel,
                "input",
                vec!["input".into(), channel.number.into(), id.0.into(), bytes.into()],
            );
        }
        // Keys for a job that has just ended go nowhere.
        let _ = channel.send(bytes, "term_sendkeys");
    }

    /// Passes a change of the focus on to the job in the current window, if that has asked for it.
    pub fn tell_terminal_of_focus(&mut self, has_focus: bool) {
        let report = self.buffer().terminal_in(Phase::Job).and_then(|it| it.screen.encode_focus(has_focus));
        report.into_iter().for_each(|bytes| self.send_to_terminal(self.window().buffer, bytes));
    }

    /// The colours of text and page where a job has set none.
    pub fn terminal_ink(&self) -> (Rgb, Rgb) {
        match &*self.get(opt::BACKGROUND) {
            _ if self.has_gui => self.highlights.window_colours(),
            "dark" => (Rgb::WHITE, Rgb::BLACK),
            _ => (Rgb::BLACK, Rgb::WHITE),
        }
    }

    pub fn feed_terminal(&mut self, channel: &Channel, id: BufferId, bytes: &[u8], part: Part) {
        let ink = self.terminal_ink();
        let Some(buffer) = self.buffers.get_mut(id) else { return };
        let scrollback = buffer.options.get(opt::TERMWINSCROLL);
        let Some(terminal) = &mut buffer.terminal else { return };
        terminal.screen.ink = ink;
        terminal.screen.limit_scrollback(scrollback);
        // What comes through a pipe has had no carriage returns put in.
        let is_piped = part == Part::Err || channel.state.borrow().pty.is_none();
        let wishes = terminal.screen.feed(&if is_piped {
            bytes.replace("\n", "\r\n").into()
        } else {
            Cow::from(bytes)
        });
        terminal.note_output();
        for wish in wishes {
            match wish {
                Wish::Answer(bytes) => self.send_to_terminal(id, bytes),
                Wish::Bell => self.bell("term"),
                Wish::Copy(selection, text) => {
                    self.front_end.request(Request::SetSelection(
                        selection,
                        Clip { text: text.into(), shape: TextShape::Chars },
                    ));
                }
                Wish::Sequence(text) => _ = self.isolated(|ed| (ed.hooks.obey_terminal)(ed, id, &text)),
            }
        }
        if self.listens_to(Event::TextChangedT) && self.buffers.get(id).is_some() {
            let window = self.current;
            self.isolated(|ed| ed.in_buffer(id, |ed| ed.fire(Event::TextChangedT)));
            if self.current != window && self.tab().windows().contains(&window) {
                self.make_current(window);
            }
        }
    }

    fn terminals(&self) -> impl Iterator<Item = (BufferId, &Terminal)> {
        let ids = self.channels.open.iter().filter_map(|channel| channel.state.borrow().terminal);
        ids.filter_map(|id| Some((id, self.buffers.get(id)?.terminal.as_deref()?)))
    }

    /// When a terminal's text is next to be brought up to date, or a job to be killed.
    pub fn next_snapshot(&self) -> Option<Instant> {
        let kills = self.channels.jobs.iter().filter_map(|job| job.kill_at.get());
        self.terminals().filter_map(|(_, terminal)| terminal.snapshot_due).chain(kills).min()
    }

    pub(super) fn take_due_snapshots(&mut self) {
        let is_due = |terminal: &Terminal| terminal.snapshot_due.is_some_and(|due| due <= Instant::now());
        let due: Vec<_> =
            self.terminals().filter(|(_, terminal)| is_due(terminal)).map(|(id, _)| id).collect();
        due.into_iter().for_each(|id| self.snapshot_terminal(id));
    }

    pub(super) fn announce_terminal_exit(&mut self, channel: &Channel, status: i64) {
        let Some(id) = channel.state.borrow().terminal.filter(|id| self.buffers.get(*id).is_some()) else {
            return;
        };
        let outer = self.script.swap_vim("event", dict! { "status" => status });
        self.isolated(|ed| ed.fire_about(Event::TermClose, id, b""));
        self.script.set_vim("event", outer);
    }

    /// Makes the buffer's text what the terminal shows and has scrolled off. Where the user is
    /// moving about in it, only a cursor on the last line follows.
    pub fn snapshot_terminal(&mut self, id: BufferId) {
        let Some(buffer) = self.buffers.get_mut(id) else { return };
        let Some(terminal) = &mut buffer.terminal else { return };
        let (picture, above, cursor) =
            (terminal.screen.picture(), terminal.screen.scrolled(), terminal.screen.cursor());
        (terminal.colours, terminal.snapshot_due) = (picture.colours, None);
        let (is_browsed, old_last) = (terminal.phase == Phase::Normal, buffer.text().line_count());
        buffer.reset_text(picture.text);
        let last = buffer.text().line_count();
        let line = (above + cursor.row + 1).min(last);
        let text = buffer.text().line(line);
        let at = Pos::new(line, text.char_indices().nth(cursor.col).map_or(text.len(), |at| at.0));
        self.windows.for_each_mut(|window| match window.cursor.line {
            _ if window.buffer != id => {}
            _ if !is_browsed => (window.cursor, window.view.top) = (at, (above + 1).min(last)),
            line if line >= old_last.min(last) => window.cursor = Pos::new(last, 0),
            _ => window.view.top = window.view.top.min(last),
        });
        self.clamp_cursor();
    }

    fn has_only_help_besides(&self, window: WindowId) -> bool {
        let is_help =
            |id: WindowId| &*self.buffers[self.windows[id].buffer].options.get(opt::BUFTYPE) == "help";
        self.tabs.len() == 1
            && self.tab().windows().into_iter().all(|other| other == window || is_help(other))
    }

    pub(super) fn finish_terminal(&mut self, id: BufferId) {
        let status = self.terminal_job(id).and_then(|job| Some(job.child.as_ref()?.shell_status()));
        let Some(terminal) = self.buffers.get_mut(id).and_then(|buffer| buffer.terminal.as_mut()) else {
            return;
        };
        if let Some(status) = status.filter(|_| terminal.manner == Manner::Neovim) {
            terminal.screen.feed(format!("\r\n[Process exited {status}]").as_bytes());
        }
        let (was, finish) = (terminal.phase, std::mem::take(&mut terminal.finish));
        self.snapshot_terminal(id);
        self.buffers[id].terminal.iter_mut().for_each(|terminal| terminal.phase = Phase::Finished);
        // A wait for a key for the job has to end.
        if was == Phase::Job && self.window().buffer == id && self.modal.awaited == Awaited::ForJob {
            self.typeahead.push_back(&[Key::IGNORE], Source::UNMAPPED);
        }
        self.isolated(|ed| match finish {
            Finish::Close if ed.window().buffer == id && ed.has_only_help_besides(ed.current) => {
                ed.call_command("quit", Args::default())
            }
            Finish::Close => {
                let popups = ed.popups().map(|(float, _)| float.window);
                let own: Vec<_> = popups.filter(|window| ed.windows[*window].buffer == id).collect();
                own.into_iter().for_each(|window| ed.close_popup(window, Some(0.into())));
                ed.call_command("bwipeout", Args::count(Some(id.0)).forced())
            }
            Finish::Open(command) if ed.windows_on(id).next().is_none() => {
                ed.run_line(command.replace("%d", &id.0.to_string()).as_bytes())
            }
            _ => Ok(()),
        });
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
        let shown = || {
            self.windows_and_panes(self.tab_index)
                .into_iter()
                .chain(self.popups().map(|(float, _)| float.window))
                .map(|id| &self.windows[id])
        };
        let fitting = |(id, terminal): (BufferId, &Terminal)| {
            let windows = || shown().filter(move |window| window.buffer == id);
            let rows = windows().map(|window| window.area.rows).min()?;
            let cols = windows().map(|window| window.area.cols).min()?;
            let size = size_by_option(&windows().next()?.options.get(opt::TERMWINSIZE), (rows, cols));
            (terminal.phase == Phase::Job || terminal.manner == Manner::Neovim).then_some((id, size))
        };
        for (id, (rows, cols)) in self.terminals().filter_map(fitting).collect::<Vec<_>>() {
            self.resize_terminal(id, rows, cols);
        }
    }
}
