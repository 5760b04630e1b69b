//! Jobs and terminals as Neovim starts them. They run on the same channels as Vim's.

use std::rc::Rc;

use crate::action::files::expand;
use crate::action::programs::jobs;
use crate::action::subshell;
use crate::action::workspace::buffers::{self, editing};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::editor::channels::listeners::Listeners;
use crate::editor::channels::{Channel, Job, Mode};
use crate::engine::script::{Dict, Str, Value, dict};
use crate::engine::text::Text;
use crate::os::path;
use crate::state::opt;
use crate::state::terminal::{Manner, Phase, Terminal};

pub const SCHEME: &[u8] = b"term://";

/// A string is for the shell, and a list is run as it is.
pub fn command_words(ed: &Editor, command: &Value) -> Result<Vec<Str>> {
    match command {
        Value::Str(line) => {
            let shell =
                [opt::SHELL, opt::SHELLCMDFLAG].map(|option| subshell::words(ed.get(option).as_bytes()));
            Ok(shell.concat().into_iter().map(Str::from).chain([line.clone()]).collect())
        }
        Value::List(_) => jobs::command_words(command),
        _ => bail!(475, "Invalid argument: expected String or List"),
    }
}

pub fn start_job(
    ed: &mut Editor,
    words: Vec<Str>,
    options: &Dict,
    size: Option<(usize, usize)>,
) -> Result<Rc<Job>> {
    let is_rpc = options.flag("rpc")?;
    if is_rpc && size.is_some() {
        bail!(475, "Invalid argument: job cannot have both 'pty' and 'rpc' options set");
    }
    let events = [None, (!is_rpc).then_some("stdout"), size.is_none().then_some("stderr")];
    let listeners = Listeners::new(ed, options, events)?;
    let wishes = dict! { "mode" => "raw", "stoponexit" => if options.flag("detach")? { "" } else { "term" } };
    for key in ["cwd", "env", "clear_env"] {
        options
            .get(key)
            .filter(|value| *value != "".into())
            .into_iter()
            .for_each(|value| wishes.insert(key, value));
    }
    if options.string("stdin")?.is_some_and(|source| source == "null") {
        wishes.insert("in_io", "null");
    }
    let job = jobs::start(ed, words, &wishes, size)?;
    if let Some(channel) = job.channel.as_ref().filter(|_| job.child.is_some()) {
        channel.state.borrow_mut().listeners = Some(listeners);
        if is_rpc {
            channel.make_peer();
        }
    }
    Ok(job)
}

fn size_of(ed: &Editor, id: BufferId) -> (usize, usize) {
    let area = ed.windows[ed.windows_on(id).next().unwrap_or(ed.current)].area;
    (area.rows.clamp(1, 1000), area.cols.clamp(2, 1000))
}

fn attach(ed: &mut Editor, id: BufferId, channel: &Channel, job: Option<Rc<Job>>) -> Result {
    let screen = super::emulator(ed, size_of(ed, id), None)?;
    channel.state.borrow_mut().terminal = Some(id);
    let buffer = &mut ed.buffers[id];
    buffer.reset_text(Text::default());
    buffer.options.set(opt::BUFTYPE, "terminal");
    buffer.options.set(opt::BUFHIDDEN, "hide");
    buffer.options.set(opt::MODIFIABLE, false);
    let terminal = Terminal::new(screen, Phase::Normal, Manner::Neovim);
    buffer.terminal =
        Some(Box::new(Terminal { job: job.map(|job| job as _), kill: "hup".into(), ..terminal }));
    super::announce(ed, id)
}

/// `termopen()`: makes the current buffer a terminal.
pub fn open(ed: &mut Editor, command: &Value, options: &Dict) -> Result<Rc<Job>> {
    let id = ed.window().buffer;
    if ed.buffer().is_modified() || ed.buffer().terminal.is_some() {
        bail!(0, "Can only call this function in an unmodified buffer");
    }
    let words = command_words(ed, command)?;
    let shown = if let Value::Str(line) = command { line.clone() } else { words[0].clone() };
    let job = start_job(ed, words, options, Some(size_of(ed, id)))?;
    if let (Some(child), Some(channel)) = (&job.child, &job.channel) {
        let folder = path::abbreviate_home(&path::full(&options.string("cwd")?.unwrap_or(".".into())));
        let name = [SCHEME, &folder, format!("//{}:", child.id).as_bytes(), &shown].concat();
        let buffer = ed.buffer_mut();
        buffer.set_name(&name);
        buffer.vars.insert("terminal_job_id", channel.number);
        buffer.vars.insert("terminal_job_pid", i64::from(child.id));
        buffer.vars.insert("term_title", name);
        attach(ed, id, channel, Some(job.clone()))?;
    }
    Ok(job)
}

/// A terminal with no job, which shows what is sent to the channel.
pub fn open_bare(ed: &mut Editor, id: BufferId, options: &Dict) -> Result<Rc<Channel>> {
    let listeners = Listeners::new(ed, options, [None; 3])?;
    editing::load(ed, id)?;
    buffers::check_exists(ed, id)?;
    let channel = ed.channels.add(Mode::Raw);
    channel.state.borrow_mut().listeners = Some(listeners);
    attach(ed, id, &channel, None).map(|()| channel)
}

/// Runs what follows `term://` in a new buffer: a command, perhaps after `FOLDER//` and `PID:`.
/// Only a command that spells the name out comes here, so that no file's name can start a job.
pub fn edit(ed: &mut Editor, place: &[u8], force: bool) -> Result {
    let (folder, command) = place.split_once_str("//").unwrap_or((b".", place));
    let command = command.split_number().and_then(|(_, rest)| rest.strip_prefix(b":")).unwrap_or(command);
    let id = match ed.buffer_named(&[SCHEME, place].concat()).filter(|id| ed.buffers[*id].terminal.is_some())
    {
        Some(running) => running,
        None => buffers::create(ed, b"", true)?,
    };
    editing::switch(ed, id, &editing::Edit { force, ..Default::default() })?;
    if ed.window().buffer != id || ed.buffer().terminal.is_some() {
        return Ok(());
    }
    let command = if command.is_empty() { ed.get(opt::SHELL).as_bytes().into() } else { command.into() };
    open(ed, &command, &dict! { "cwd" => expand::home(folder) }).map(drop)
}
