//! `:!` in a window, where the command has no terminal but the one that it is given here.

use std::process::Command;
use std::rc::Rc;

use crate::action::subshell::relay::{Transcript, take_typed};
use crate::action::workspace::buffers::closing::Disposal;
use crate::action::workspace::windows::deleting;
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::base::key::Key;
use crate::editor::Editor;
use crate::editor::channels::{Channel, Mode};
use crate::engine::script::{Dict, Str};
use crate::engine::terminal::Emulator;
use crate::os::programs::child::{self, Child};
use crate::os::programs::pty::Pty;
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
    deleting::delete(ed, id, Disposal::Wipe, true)?;
    Ok(job.as_ref().and_then(|job| job.child.as_ref()).map_or(127, |child| child.shell_status() as i32))
}
