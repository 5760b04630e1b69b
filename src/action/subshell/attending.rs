//! Waiting for a shell command whose output is taken, while it has a terminal to ask questions on.
//!
//! In a terminal it is lent that one. In a window it gets a pseudo-terminal, which the message area shows.

use std::process::Command;

use super::relay::{Transcript, take_typed};
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::terminal::Emulator;
use crate::os::programs::pty::Pty;
use crate::os::programs::shell::{Progress, Running};
use crate::os::stream::{Flow, Sink, Source};
use crate::protocol::{Answer, Request};
use crate::state::opt;

/// What a command is run for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The user sees its output as it comes.
    Watching,
    /// The user has asked for it, and its output goes into the text.
    Filtering,
    /// A script wants its output, maybe at every key. It is lent the terminal only if it reaches for
    /// it, since keys that are typed meanwhile would be the command's.
    Asking,
}

/// The editor's end of a pseudo-terminal.
struct Line {
    pty: Pty,
    source: Source,
    sink: Sink,
    /// The command has asked something. Until then, keys are typed ahead for the editor.
    is_answering: bool,
}

impl Line {
    fn open(ed: &Editor) -> Option<Line> {
        let pty = Pty::open(ed.get(opt::LINES), ed.get(opt::COLUMNS)).ok()?;
        Some(Line { source: pty.source().ok()?, sink: pty.sink().ok()?, pty, is_answering: false })
    }

    /// Says whether there was anything to show.
    fn show(&mut self, ed: &mut Editor, transcript: &mut Transcript) -> bool {
        let Flow::Bytes(bytes) = self.source.arrived() else { return false };
        transcript.add(ed, bytes);
        self.is_answering = true;
        true
    }

    fn pass_keys(&mut self, ed: &mut Editor) {
        self.is_answering |= !self.pty.echoes();
        ed.collect_input();
        if self.is_answering && !ed.typeahead.input.is_empty() {
            let keyboard = Emulator::new(1, 2, 0);
            let _ = self.sink.send(&take_typed(ed, |_, key| keyboard.encode_key(key)));
        }
    }
}

/// Gives all that it wrote, and its status.
pub fn run(
    ed: &mut Editor,
    mut program: Command,
    input: Option<Vec<u8>>,
    purpose: Purpose,
) -> Result<(Vec<u8>, i32)> {
    let mut line = (ed.has_gui && cfg!(unix)).then(|| Line::open(ed)).flatten();
    if line.is_some() {
        program.env("TERM", "dumb");
    }
    // The terminal's modes change first, since the command may save them and put them back.
    let mut is_lent =
        purpose != Purpose::Asking && ed.front_end.request(Request::LendTerminal) == Answer::Done;
    let Ok(mut running) = Running::start(program, input, line.as_ref().map(|line| &line.pty)) else {
        take_back(ed, is_lent);
        bail!(0, "Cannot execute shell {}", ed.get(opt::SHELL));
    };
    if is_lent {
        running.lend_terminal();
    }
    let (mut output, mut transcript, mut has_news) = (Vec::new(), Transcript::default(), false);
    let status = loop {
        match running.poll() {
            Progress::Output(bytes) => {
                if purpose == Purpose::Watching {
                    transcript.add(ed, &bytes);
                    has_news = true;
                }
                output.extend(bytes);
            }
            Progress::WantsTerminal => {
                is_lent = is_lent || ed.front_end.request(Request::LendTerminal) == Answer::Done;
                running.lend_terminal();
            }
            Progress::Quiet if running.has_ended() => {}
            Progress::Quiet => {
                if let Some(line) = &mut line {
                    has_news |= line.show(ed, &mut transcript);
                    // A prompt may also come with the output.
                    line.is_answering |= transcript.is_in_line() && !has_news;
                    line.pass_keys(ed);
                }
                if std::mem::take(&mut has_news) {
                    ed.messages.prompting = true;
                    ed.show_frame();
                    ed.messages.prompting = false;
                }
            }
            Progress::Ended(status) => break status,
        }
    };
    line.iter_mut().for_each(|line| _ = line.show(ed, &mut transcript));
    transcript.finish(ed);
    drop(running);
    take_back(ed, is_lent);
    Ok((output, status))
}

fn take_back(ed: &mut Editor, is_lent: bool) {
    if is_lent {
        ed.front_end.request(Request::ResumeTerminal);
    }
}
