//! `:!` in a window, where the command has no terminal but the one that it is given here.

use std::process::Command;
use std::rc::Rc;

use crate::action::buffers::closing::{self, Disposal};
use crate::action::edit::registers;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::base::key::Key;
use crate::editor::Editor;
use crate::editor::channels::{Channel, Mode};
use crate::engine::script::{Dict, Str};
use crate::engine::terminal::Emulator;
use crate::os::child::{self, Child};
use crate::os::pty::Pty;
use crate::os::{path, stream};
use crate::protocol::{Input, Shortcut};
use crate::state::terminal::Phase;
use crate::state::{Context, opt};

/// Waits until `done` or for input, and gives what was typed as bytes for a program.
fn typed_until(
    ed: &mut Editor,
    done: impl Fn(&Editor) -> bool,
    encode: impl Fn(&Editor, Key) -> Vec<u8>,
) -> Vec<u8> {
    ed.wait_until(None, |ed| done(ed) || ed.typeahead.input.iter().any(is_for_program));
    // CTRL-C is the program's, and is among the keys too.
    let is_owed = interrupt::clear() && !ed.typeahead.input.iter().any(Input::is_interrupt);
    [if is_owed { vec![3] } else { Vec::new() }, take_typed(ed, encode)].concat()
}

fn is_for_program(input: &Input) -> bool {
    matches!(input, Input::Key(_) | Input::Paste(_) | Input::Shortcut(_, Shortcut::Paste) | Input::End)
}

/// What was typed or pasted so far, as bytes for a program.
pub fn take_typed(ed: &mut Editor, encode: impl Fn(&Editor, Key) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for input in std::mem::take(&mut ed.typeahead.input) {
        match input {
            Input::Key(key) => bytes.extend(encode(ed, key)),
            Input::Paste(text) => bytes.extend(text.into_bytes()),
            Input::Shortcut(_, Shortcut::Paste) => bytes.extend(
                registers::get(ed, Some('+')).into_iter().flatten().flat_map(|copied| copied.to_string()),
            ),
            Input::End => _ = (ed.hooks.handle_input)(ed, input),
            other => ed.typeahead.input.push_back(other),
        }
    }
    bytes
}

/// What a program writes to a dumb terminal, on its way to the message area.
#[derive(Default)]
pub struct Transcript {
    /// The last line so far, which is shown anew when the program backs up in it.
    line: Option<Vec<u8>>,
    /// The start of a character, or of a line end, whose rest is yet to come.
    held: Vec<u8>,
}

impl Transcript {
    pub fn add(&mut self, ed: &mut Editor, bytes: &[u8]) {
        self.held.extend(bytes);
        let cut = self.held.utf8_chunks().last().map_or(0, |last| last.invalid().len());
        let whole: Vec<u8> =
            self.held.drain(..self.held.len() - cut - usize::from(self.held.ends_with(b"\r"))).collect();
        self.show(ed, &whole);
    }

    pub fn finish(mut self, ed: &mut Editor) {
        let rest = std::mem::take(&mut self.held);
        self.show(ed, &rest);
    }

    /// Whether the last line is not ended, as after a prompt.
    pub fn is_in_line(&self) -> bool {
        self.line.as_ref().is_some_and(|line| !line.is_empty())
    }

    fn show(&mut self, ed: &mut Editor, bytes: &[u8]) {
        for piece in bytes.replace("\r\n", "\n").split_inclusive(|byte| b"\n\r\x08".contains(byte)) {
            // A line is begun only when it has something, so that the last one leaves no empty row.
            let line = self.line.get_or_insert_with(|| {
                ed.start_line();
                Vec::new()
            });
            match piece.split_last() {
                Some((b'\n', before)) if !before.is_empty() || !line.is_empty() => {
                    ed.print(before, Default::default());
                    self.line = None;
                }
                Some((b'\x08', before)) => {
                    line.extend(before);
                    line.truncate(line.char_indices().next_back().map_or(0, |last| last.0));
                    ed.print(&[b"\r", &line[..]].concat(), Default::default());
                }
                last => {
                    ed.print(piece, Default::default());
                    if matches!(last, Some((b'\n' | b'\r', _))) { line.clear() } else { line.extend(piece) }
                }
            }
        }
    }
}

/// 'guipty': on a dumb terminal, which the message area shows.
pub fn run_in_messages(ed: &mut Editor, mut program: Command) -> Result<i32> {
    let start = |program: &mut Command| {
        let pty = Pty::open(ed.get(opt::LINES), ed.get(opt::COLUMNS))?;
        program.env("TERM", "dumb").stdin(pty.stdio()?).stdout(pty.stdio()?).stderr(pty.stdio()?);
        std::io::Result::Ok(((pty.source()?, pty.sink()?), pty))
    };
    let failed = |error| err!(0, "Cannot execute shell: {error}");
    let (pair, mut pty) = start(&mut program).map_err(failed)?;
    child::outlive_terminal(&mut program);
    let child = Child::start(program, Some(&pty), stream::wake).map_err(failed)?;
    pty.leave_to_programs();
    let (channel, keyboard, mut transcript) =
        (ed.channels.add_pair(pair, &pty.name, Mode::Raw), Emulator::new(1, 2, 0), Transcript::default());
    loop {
        let has_ended = child.has_ended();
        if !show_output(ed, &channel, &mut transcript) && has_ended {
            transcript.finish(ed);
            channel.close();
            return Ok(child.shell_status() as i32);
        }
        let has_news = |_: &Editor| child.has_ended() || channel.state.borrow().streams[0].has_unread();
        if !child.has_ended() {
            ed.messages.prompting = true;
            let typed = typed_until(ed, has_news, |_, key| keyboard.encode_key(key));
            ed.messages.prompting = false;
            let _ = channel.send(typed, "");
        }
    }
}

/// Says whether there was anything.
fn show_output(ed: &mut Editor, channel: &Rc<Channel>, transcript: &mut Transcript) -> bool {
    channel.state.borrow_mut().streams[0].pull();
    let bytes = channel.state.borrow_mut().streams[0].take_text(Mode::Raw);
    bytes.map(|bytes| transcript.add(ed, &bytes)).is_some()
}

/// The `!` of 'guioptions': in a terminal window, which closes when the user has read it.
pub fn run_in_window(ed: &mut Editor, program: &Command) -> Result<i32> {
    let words = [program.get_program()].into_iter().chain(program.get_args());
    let id = super::open(
        ed,
        words.map(|word| Str::from(path::to_bytes(word.as_ref()))).collect(),
        &Dict::new(),
        false,
    )?;
    let job = ed.terminal_job(id);
    let screen = |ed: &Editor, key| Some(ed.buffers.get(id)?.terminal_in(Phase::Job)?.screen.encode_key(key));
    let has_ended = |ed: &Editor| {
        screen(ed, Key::IGNORE).is_none() && job.as_ref().is_none_or(|job| job.status() != "run")
    };
    while !has_ended(ed) {
        let bytes = typed_until(ed, has_ended, |ed, key| screen(ed, key).unwrap_or_default());
        ed.send_to_terminal(id, bytes);
    }
    if !ed.is_under(Context::SILENT) && ed.typeahead.is_empty() {
        ed.ask("Press ENTER to continue");
        ed.messages.clear();
    }
    closing::delete(ed, id, Disposal::Wipe, true)?;
    Ok(job.as_ref().and_then(|job| job.child.as_ref()).map_or(127, |child| child.shell_status() as i32))
}
