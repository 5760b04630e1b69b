//! Starting jobs and opening channels, as their dictionaries of options ask.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::action::subshell;
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::editing;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::base::interrupt;
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::editor::channels::{self, Channel, Job, Mode, Part};
use crate::engine::script::vim_variables::VERSION;
use crate::engine::script::{Dict, Funcref, Str, Value};
use crate::engine::text::Text;
use crate::os::path;
use crate::os::programs::child::Child;
use crate::os::programs::pty::Pty;
use crate::os::socket::Listener;
use crate::os::socket::{Address, Socket};
use crate::os::stream::{self, Sink, Source};
use crate::state::opt;

pub const CHANNEL_OPTIONS: &str = "mode in_mode out_mode err_mode callback out_cb err_cb close_cb drop timeout out_timeout err_timeout noblock";
pub const JOB_OPTIONS: &str = "exit_cb stoponexit env cwd pty channel block_write in_io out_io err_io in_name out_name err_name \
    in_buf out_buf err_buf in_top in_bot out_modifiable err_modifiable out_msg err_msg";

/// As the command of a terminal, it leaves the terminal for other programs to open.
pub const NO_PROGRAM: &str = "NONE";

pub fn invalid_value(key: &str) -> Error {
    err!(475, "Invalid value for argument {key}")
}

/// Refuses any key that is in none of the lists.
pub fn check_keys(options: &Dict, lists: &[&str]) -> Result {
    let is_known = |key: &Str| lists.iter().flat_map(|list| list.split(' ')).any(|known| *key == known);
    options
        .keys()
        .into_iter()
        .find(|key| !is_known(key))
        .map_or(Ok(()), |key| bail!(475, "Invalid argument: {key}"))
}

/// `Some(None)` for an empty name, which takes a callback away.
pub fn callback(ed: &Editor, options: &Dict, key: &str) -> Result<Option<Option<Funcref>>> {
    let resolve = |value: Value| match value {
        Value::Str(name) if name.is_empty() => Ok(None),
        Value::Number(0) => Ok(None),
        value => (ed.hooks.resolve_callback)(ed, &value).map(Some),
    };
    options.get(key).map(resolve).transpose()
}

pub fn milliseconds(options: &Dict, key: &str) -> Result<Option<Duration>> {
    Ok(options.number(key)?.map(|time| Duration::from_millis(time.clamp(0, i32::MAX.into()) as u64)))
}

pub fn set_channel_options(ed: &Editor, channel: &Channel, options: &Dict) -> Result {
    let mode = |key: &str| {
        options
            .string(key)?
            .map(|name| Mode::named(&name).ok_or_else(|| err!(475, "Invalid argument: {name}")))
            .transpose()
    };
    let state = &mut *channel.state.borrow_mut();
    state.in_mode = mode("in_mode")?.or(mode("mode")?).unwrap_or(state.in_mode);
    for (stream, name) in state.streams.iter_mut().zip(["sock", "out", "err"]) {
        stream.mode = mode(&format!("{name}_mode"))?.or(mode("mode")?).unwrap_or(stream.mode);
        stream.timeout = milliseconds(options, &format!("{name}_timeout"))?
            .or(milliseconds(options, "timeout")?)
            .unwrap_or(stream.timeout);
        stream.callback = callback(ed, options, &format!("{name}_cb"))?.unwrap_or(stream.callback.take());
    }
    state.callback = callback(ed, options, "callback")?.unwrap_or(state.callback.take());
    state.close_callback = callback(ed, options, "close_cb")?.unwrap_or(state.close_callback.take());
    match options.string("drop")? {
        Some(when) if when == "never" || when == "auto" => state.keeps_messages = when == "never",
        Some(_) => return Err(invalid_value("drop")),
        None => {}
    }
    Ok(())
}

pub fn set_job_options(ed: &Editor, job: &Job, options: &Dict) -> Result {
    callback(ed, options, "exit_cb")?
        .into_iter()
        .for_each(|callback| drop(job.exit_callback.replace(callback)));
    options
        .string("stoponexit")?
        .into_iter()
        .for_each(|signal| drop(job.stop_on_exit.replace(signal.to_string())));
    Ok(())
}

/// `None` if nothing answers at the address.
pub fn connect(ed: &mut Editor, address: &str, options: &Dict) -> Result<Option<Rc<Channel>>> {
    let patience = options.number("waittime")?.unwrap_or(0);
    let deadline =
        Instant::now() + Duration::from_millis(if patience < 0 { u32::MAX.into() } else { patience as u64 });
    let place = socket_address(address);
    let socket = loop {
        match Socket::connect(
            &place,
            deadline
                .saturating_duration_since(Instant::now())
                .clamp(Duration::from_millis(500), Duration::from_secs(5)),
        ) {
            Ok(socket) => break socket,
            Err(error)
                if !matches!(
                    error.kind(),
                    std::io::ErrorKind::ConnectionRefused | std::io::ErrorKind::NotFound
                ) =>
            {
                bail!(901, "getaddrinfo() in channel_open(): {error}")
            }
            Err(_) if Instant::now() >= deadline => return Ok(None),
            Err(_) => interrupt::check().map(|()| std::thread::sleep(Duration::from_millis(20)))?,
        }
    };
    let pair = socket.split().map_err(|_| err!(902, "Cannot connect to port"))?;
    let channel = ed.channels.add_pair(pair, address, Mode::Json);
    set_channel_options(ed, &channel, options).map(|()| Some(channel))
}

/// The words of a command, given as a string or a list.
pub fn command_words(command: &Value) -> Result<Vec<Str>> {
    let words: Vec<Str> = match command {
        Value::Str(line) => subshell::words(line).into_iter().map(Str::from).collect(),
        Value::List(words) => words.to_vec().iter().map(Value::to_str).collect::<Result<_>>()?,
        _ => Vec::new(),
    };
    if words.first().is_none_or(|program| program.trim_ascii().is_empty()) {
        bail!(474, "Invalid argument");
    }
    Ok(words)
}

/// Where one of a job's three streams goes.
enum End {
    Null,
    Pipe,
    Terminal,
    SameAsOut,
    File(File),
    Buffer(BufferId),
}

impl End {
    fn name(&self) -> &'static str {
        match self {
            End::Null => "null",
            End::Pipe | End::Terminal => "pipe",
            End::SameAsOut => "out",
            End::File(_) => "file",
            End::Buffer(_) => "buffer",
        }
    }
}

fn end(ed: &mut Editor, options: &Dict, side: &str, has_terminal: bool) -> Result<End> {
    let (name, number) = (
        options.string(&format!("{side}_name"))?.unwrap_or_default(),
        options.number(&format!("{side}_buf"))?,
    );
    Ok(match options.string(&format!("{side}_io"))?.as_ref().map(Str::bytes) {
        None if has_terminal => End::Terminal,
        None | Some(b"pipe") => End::Pipe,
        Some(b"null") => End::Null,
        Some(b"out") if side == "err" => End::SameAsOut,
        Some(b"file") if name.is_empty() => bail!(920, "_io file requires _name to be set"),
        Some(b"file") => {
            let opened = if side == "in" {
                File::open(path::to_path(&name))
            } else {
                File::create(path::to_path(&name))
            };
            End::File(opened.map_err(|_| err!(484, "Can't open file {name}"))?)
        }
        Some(b"buffer") => End::Buffer(buffer_for(ed, options, side, &name, number)?),
        Some(_) => return Err(invalid_value(&format!("{side}_io"))),
    })
}

fn buffer_for(
    ed: &mut Editor,
    options: &Dict,
    side: &str,
    name: &[u8],
    number: Option<i64>,
) -> Result<BufferId> {
    let known = match number {
        Some(..=0) => return Err(invalid_value(&format!("{side}_buf"))),
        Some(number) => Some(
            ed.buffers.get(BufferId(number as usize)).ok_or_else(|| buffers::missing(number as usize))?.id,
        ),
        None if side == "in" && name.is_empty() => {
            bail!(915, "in_io buffer requires in_buf or in_name to be set")
        }
        None => ed.buffer_named(name),
    };
    let id = match known {
        Some(id) if side == "in" && !ed.buffers[id].loaded => {
            bail!(918, "Buffer must be loaded: {}", ed.buffers[id].name.as_bstr())
        }
        Some(id) if ed.buffers[id].loaded || number.is_some() => id,
        _ => {
            let id = known.map_or_else(|| buffers::create(ed, name, true), Ok)?;
            ed.prepare_buffer(id);
            let greets = side != "in" && options.number(&format!("{side}_msg"))? != Some(0);
            let greeting =
                format!("Reading from channel {}...", if side == "err" { "error" } else { "output" });
            let buffer = &mut ed.buffers[id];
            buffer.reset_text(if greets { Text::of_line(greeting.as_bytes()) } else { Text::default() });
            buffer.options.set(opt::BUFTYPE, "nofile");
            buffer.options.set(opt::BUFHIDDEN, "hide");
            buffer.loaded = true;
            id
        }
    };
    editing::load(ed, id)?;
    buffers::check_exists(ed, id)?;
    match options.number(&format!("{side}_modifiable"))? {
        Some(0) => ed.buffers[id].options.set(opt::MODIFIABLE, false),
        _ if side != "in" && !ed.buffers[id].options.get(opt::MODIFIABLE) => {
            bail!(21, "Cannot make changes, 'modifiable' is off")
        }
        _ => {}
    }
    Ok(id)
}

fn program(ed: &Editor, words: &[Str], options: &Dict, terminal: Option<(usize, usize)>) -> Result<Command> {
    let mut command = Command::new(path::to_path(&words[0]));
    command.args(words[1..].iter().map(|word| path::to_path(word)));
    if options.flag("clear_env")? {
        command.env_clear();
    }
    if let Some((rows, cols)) = terminal {
        command.env("VIM_SERVERNAME", path::to_path(&ed.script.get_vim("servername").to_str()?));
        command.env("TERM", "xterm-256color").env("VIM_TERMINAL", VERSION.to_string()).env("COLORS", "256");
        command.env("ROWS", rows.to_string()).env("LINES", rows.to_string()).env("COLUMNS", cols.to_string());
    }
    if let Some(variables) = options.get("env") {
        for (name, value) in variables.as_dict().map_err(|_| invalid_value("env"))?.entries() {
            command.env(path::to_path(&name), path::to_path(&value.to_str()?));
        }
    }
    match options.string("cwd")? {
        Some(folder) if !path::is_folder(&folder) => return Err(invalid_value("cwd")),
        Some(folder) => _ = command.current_dir(path::to_path(&folder)),
        None => {}
    }
    Ok(command)
}

/// With `terminal`, the job runs on a pseudo-terminal of that many rows and columns.
pub fn start(
    ed: &mut Editor,
    words: Vec<Str>,
    options: &Dict,
    terminal: Option<(usize, usize)>,
) -> Result<Rc<Job>> {
    ed.check_not_restricted()?;
    for key in ["in_top", "in_bot"] {
        if options.number(key)?.is_some_and(|line| line < 0) {
            return Err(invalid_value(key));
        }
    }
    let mut command = program(ed, &words, options, terminal)?;
    let size = terminal.or(options.flag("pty")?.then_some((24, 80)));
    let ends = [
        end(ed, options, "in", size.is_some())?,
        end(ed, options, "out", size.is_some())?,
        end(ed, options, "err", size.is_some())?,
    ];
    let channel = match options.get("channel") {
        Some(Value::Channel(handle)) => channels::behind(&handle).ok_or_else(|| invalid_value("channel"))?,
        Some(_) => return Err(invalid_value("channel")),
        None => ed.channels.add(if terminal.is_some() { Mode::Raw } else { Mode::Lines }),
    };
    ed.channels.reopen(&channel);
    set_channel_options(ed, &channel, options)?;
    let has_channel = ends.iter().any(|end| matches!(end, End::Pipe | End::Terminal | End::Buffer(_)));
    connect_streams(&channel, &mut command, ends, size, options)
        .map_err(|error| err!(0, "Cannot start a job: {error}"))?;
    send_buffer(ed, &channel, options)?;
    let mut child = None;
    if terminal.is_none() || words != [NO_PROGRAM] {
        let pty = &mut channel.state.borrow_mut().pty;
        child = Child::start(command, pty.as_ref(), stream::wake).ok();
        pty.iter_mut().for_each(Pty::leave_to_programs);
    }
    let (exit_callback, stop_on_exit) = (RefCell::default(), RefCell::new("term".into()));
    let job = Rc::new(Job {
        child,
        channel: has_channel.then(|| channel.clone()),
        command: words,
        exit_callback,
        stop_on_exit,
        kill_at: Cell::new(None),
        is_over: Cell::new(false),
    });
    job.is_over.set(job.child.is_none());
    channel.state.borrow_mut().job = Rc::downgrade(&job);
    ed.channels.jobs.push(job.clone());
    set_job_options(ed, &job, options).map(|()| job)
}

fn connect_streams(
    channel: &Channel,
    command: &mut Command,
    ends: [End; 3],
    size: Option<(usize, usize)>,
    options: &Dict,
) -> std::io::Result<()> {
    let state = &mut *channel.state.borrow_mut();
    let pty = size
        .filter(|_| ends.iter().any(|end| matches!(end, End::Terminal)))
        .map(|(rows, cols)| Pty::open(rows, cols))
        .transpose()?;
    let terminal = || pty.as_ref().ok_or(std::io::ErrorKind::NotFound);
    let [input, output, errors] = ends;
    state.in_io = input.name();
    state.in_buffer = if let End::Buffer(id) = input { Some((id, None)) } else { None };
    command.stdin(match input {
        End::File(file) => file.into(),
        End::Null | End::SameAsOut => Stdio::null(),
        End::Terminal => {
            state.writer = Some(terminal()?.sink()?);
            terminal()?.stdio()?
        }
        End::Pipe | End::Buffer(_) => {
            let (theirs, ours) = std::io::pipe()?;
            state.writer = Some(Sink::new(ours));
            theirs.into()
        }
    });
    let (mut copy_of_out, mut reads_pty) = (None, false);
    for (end, part, side) in [(output, Part::Out, "out"), (errors, Part::Err, "err")] {
        let stream = &mut state.streams[part as usize];
        stream.io = end.name();
        if let End::Buffer(id) = end {
            stream.buffer =
                Some((id, options.get(format!("{side}_modifiable")).is_some_and(|flag| !flag.is_truthy())));
            stream.mode = if size.is_some() && stream.mode == Mode::Raw && !options.contains("mode") {
                Mode::Lines
            } else {
                stream.mode
            };
        }
        let (theirs, copy): (Stdio, Stdio) = match end {
            End::Null => (Stdio::null(), Stdio::null()),
            End::SameAsOut => (copy_of_out.take().unwrap_or_else(Stdio::null), Stdio::null()),
            End::File(file) => (file.try_clone()?.into(), file.into()),
            End::Terminal => {
                if !std::mem::replace(&mut reads_pty, true) {
                    stream.source = Some(terminal()?.source()?);
                }
                (terminal()?.stdio()?, terminal()?.stdio()?)
            }
            End::Pipe | End::Buffer(_) => {
                let (ours, theirs) = std::io::pipe()?;
                stream.source = Some(Source::new(ours));
                (theirs.try_clone()?.into(), theirs.into())
            }
        };
        copy_of_out = Some(copy);
        if part == Part::Out {
            command.stdout(theirs)
        } else {
            command.stderr(theirs)
        };
    }
    state.pty = pty;
    Ok(())
}

/// Sends the lines of the buffer that is the job's input, and closes the input after them.
fn send_buffer(ed: &Editor, channel: &Channel, options: &Dict) -> Result {
    let Some((id, _)) = channel.state.borrow().in_buffer else { return Ok(()) };
    let (text, first, last) =
        (ed.buffers[id].text(), options.number("in_top")?.unwrap_or(1), options.number("in_bot")?);
    match (first, last) {
        (0, None) => channel.state.borrow_mut().in_buffer = Some((id, Some(text.line_count()))),
        _ => {
            let lines = text.lines(LineRange::new(
                first.max(1) as usize,
                last.map_or(text.line_count(), |last| last as usize),
            ));
            channel.send(
                lines.flat_map(|line| [line.replace("\n", "\0"), b"\n".to_vec()].concat()).collect(),
                "job_start",
            )?;
            if let Some(end) = options.string("eof_chars")? {
                channel.send([&end[..], b"\r"].concat(), "job_start")?;
            }
            channel.state.borrow_mut().writer = None;
        }
    }
    Ok(())
}

fn socket_address(text: &str) -> Address {
    text.strip_prefix("unix:").map_or(Address::Tcp(text.into()), |path| Address::Local(path.into()))
}

pub fn listen(ed: &mut Editor, address: &str, options: &Dict) -> Result<Rc<Channel>> {
    let listener = Listener::open(&socket_address(address))
        .map_err(|error| err!(1573, "Cannot listen on port: {error}"))?;
    let channel = ed.channels.add(Mode::Json);
    let mut state = channel.state.borrow_mut();
    (state.address, state.acceptor) = (Some(listener.name()), Some(listener));
    drop(state);
    set_channel_options(ed, &channel, options).map(|()| channel)
}
