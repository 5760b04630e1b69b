//! Neovim's functions for jobs and sockets. They know a channel by its number.

use std::io::Write;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::action::programs::terminal::neovim;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::editor::channels::listeners::Listeners;
use crate::editor::channels::{Channel, GRACE, Job, Mode, Part, STDERR_NUMBER, STDIO, STDIO_NUMBER};
use crate::engine::script::{Dict, Value};
use crate::os::socket::{Address, Socket};
use crate::os::stream::{self, Sink, Source};
use crate::protocol::FrontEndKind;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("jobstart(string|list, ?dict): number", start, "Start a job").not_in_sandbox(),
    Builtin::new("termopen(string|list, ?dict): number", open_terminal, "Run a job in this buffer")
        .not_in_sandbox(),
    Builtin::new("jobstop(number): flag", stop, "End a job").not_in_sandbox(),
    Builtin::new("jobwait(list, ?number): list<number>", wait, "Wait for jobs to end").not_in_sandbox(),
    Builtin::new("jobpid(number): number", process_id, "The process of a job"),
    Builtin::new("jobresize(number, number, number): flag", resize, "Set the size of a job's pty")
        .not_in_sandbox(),
    Builtin::new("chansend(number, any): number", send, "Send text, lines or bytes").not_in_sandbox(),
    Builtin::new("jobsend(number, any): number", send, "Like chansend()").not_in_sandbox(),
    Builtin::new("chanclose(number, ?string): flag", close, "Close a channel or a stream of it")
        .not_in_sandbox(),
    Builtin::new("jobclose(number, ?string): flag", close, "Like chanclose()").not_in_sandbox(),
    Builtin::new("sockconnect(string, string, ?dict): number", connect, "Connect to a socket")
        .not_restricted(),
    Builtin::new("stdioopen(dict): number", open_stdio, "Use standard input and output as a channel")
        .not_in_sandbox(),
];

pub fn channel(ed: &Editor, number: i64) -> Result<Rc<Channel>> {
    ed.channels.numbered(number).ok_or_else(|| err!(900, "Invalid channel id"))
}

fn job(ed: &Editor, number: i64) -> Result<Rc<Job>> {
    let job = channel(ed, number)?.state.borrow().job.upgrade();
    job.ok_or_else(|| err!(900, "Invalid channel id: not a job"))
}

fn number_of(job: &Job) -> Result<Value> {
    match (&job.child, &job.channel) {
        (Some(_), Some(channel)) => Ok(channel.number.into()),
        _ => bail!(475, "Invalid value for argument cmd: '{}' is not executable", job.command[0]),
    }
}

fn start(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = args.dict(1)?;
    let length = |key, default| {
        options.number(key).map(|length| length.map_or(default, |it| it.clamp(1, 1000) as usize))
    };
    let size = options.flag("pty")?.then_some((length("height", 24)?, length("width", 80)?));
    number_of(&*neovim::start_job(ed, neovim::command_words(ed, &args[0])?, &options, size)?)
}

fn open_terminal(ed: &mut Editor, args: Arguments) -> Result<Value> {
    number_of(&*neovim::open(ed, &args[0], &args.dict(1)?)?)
}

fn stop(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(job) = job(ed, args.number(0)?).ok().filter(|job| job.status() == "run") else {
        return Ok(0.into());
    };
    let has_pty = job.channel.as_ref().is_some_and(|channel| channel.state.borrow().pty.is_some());
    job.child.iter().for_each(|child| _ = child.signal(if has_pty { "hup" } else { "term" }));
    job.kill_at.set(Some(Instant::now() + GRACE));
    Ok(1.into())
}

fn wait(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let numbers = args.list(0)?.to_vec();
    let jobs: Vec<_> = numbers.iter().map(|number| job(ed, number.to_number().ok()?).ok()).collect();
    let patience = u64::try_from(args.number_or(1, -1)?).unwrap_or(u64::MAX).min(u32::MAX.into());
    let deadline = Instant::now() + Duration::from_millis(patience);
    ed.wait_until(Some(deadline), |_| jobs.iter().flatten().all(|job| job.is_over.get()));
    let status = |job: &Option<Rc<Job>>| match job.as_ref().map(|job| (job.is_over.get(), &job.child)) {
        Some((true, Some(child))) => child.shell_status(),
        Some(_) if interrupt::is_set() => -2,
        Some(_) => -1,
        None => -3,
    };
    Ok(jobs.iter().map(status).collect())
}

fn process_id(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(job(ed, args.number(0)?)?.child.as_ref().map_or(0, |child| i64::from(child.id)).into())
}

fn resize(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (channel, cols, rows) = (channel(ed, args.number(0)?)?, args.count(1)?, args.count(2)?);
    let state = channel.state.borrow();
    state
        .pty
        .as_ref()
        .ok_or_else(|| err!(904, "channel is not a pty"))?
        .resize(rows.min(1000), cols.min(1000));
    Ok(1.into())
}

/// To a job or a socket, or onto the screen of a terminal that has neither.
pub fn send_bytes(ed: &mut Editor, number: i64, bytes: Vec<u8>) -> Result {
    if number == STDERR_NUMBER {
        return std::io::stderr().write_all(&bytes).map_err(|error| err!(631, "chansend(): {error}"));
    }
    let channel = channel(ed, number)?;
    let state = channel.state.borrow();
    let screen = state.terminal.filter(|_| state.job.upgrade().is_none());
    drop(state);
    match screen {
        Some(id) => ed.feed_terminal(&channel, id, &bytes, Part::Out),
        None => channel.send(bytes, "chansend").map_err(|_| err!(0, "Can't send data to closed stream"))?,
    }
    Ok(())
}

fn send(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let bytes = match &args[1] {
        Value::Blob(blob) => blob.to_vec(),
        Value::List(lines) => {
            let lines = lines.to_vec().into_iter().map(|line| Ok(line.to_str()?.replace("\n", "\0")));
            lines.collect::<Result<Vec<_>>>()?.join(&b'\n')
        }
        text => text.to_str()?.to_vec(),
    };
    let count = bytes.len();
    send_bytes(ed, args.number(0)?, bytes).map(|()| count.into())
}

fn close(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let channel = channel(ed, args.number(0)?)?;
    let state = &mut *channel.state.borrow_mut();
    let (closes_input, parts): (bool, &[Part]) = match args.string(1)?.bytes() {
        b"" | b"rpc" => (true, &Part::ALL),
        b"stdin" => (true, &[]),
        b"stdout" => (false, &[Part::Out]),
        b"stderr" => (false, &[Part::Err]),
        other => bail!(0, "Invalid channel stream \"{}\"", other.as_bstr()),
    };
    state.writer.take_if(|_| closes_input);
    parts.iter().for_each(|part| state.streams[*part as usize].source = None);
    if parts.len() > 1 {
        state.pty = None;
    }
    Ok(1.into())
}

fn adopt(
    ed: &mut Editor,
    pair: (Source, Sink),
    address: &str,
    options: &Dict,
    event: &'static str,
) -> Result<Value> {
    if options.flag("rpc")? {
        return Ok(ed.channels.add_peer(pair, address).number.into());
    }
    let listeners = Listeners::new(ed, options, [Some(event), None, None])?;
    let channel = ed.channels.add_pair(pair, address, Mode::Raw);
    channel.state.borrow_mut().listeners = Some(listeners);
    Ok(channel.number.into())
}

fn connect(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(1)?.to_string();
    let address = match args.string(0)?.bytes() {
        b"tcp" => Address::Tcp(name.clone()),
        b"pipe" => Address::Local(name.clone().into()),
        _ => bail!(475, "Invalid argument: invalid mode"),
    };
    let pair = Socket::connect(&address, Duration::from_secs(5)).and_then(Socket::split);
    adopt(ed, pair.map_err(|error| err!(0, "connection failed: {error}"))?, &name, &args.dict(2)?, "data")
}

fn open_stdio(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if ed.front_end.kind() != FrontEndKind::None || ed.modal.batch {
        bail!(905, "Couldn't open stdio channel: can only be opened in headless mode");
    }
    if ed.channels.numbered(STDIO_NUMBER).is_some() {
        bail!(905, "Couldn't open stdio channel: channel was already open");
    }
    let pair = stream::standard().map_err(|error| err!(905, "Couldn't open stdio channel: {error}"))?;
    adopt(ed, pair, STDIO, &args.dict(0)?, "stdin")
}
