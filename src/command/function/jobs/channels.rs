//! Channels.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::processes::options;
use crate::action::programs::jobs;
use crate::action::programs::jobs::{CHANNEL_OPTIONS, invalid_value};
use crate::base::error::{Result, bail, err};
use crate::base::interrupt;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::editor::channels::{Channel, Job, Mode, Part, Stream, behind};
use crate::engine::script::{Blob, Dict, Value, dict, list};
use crate::os::path;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "ch_listen(string, ?dict): channel",
        listen,
        "Take connections on a loopback address or a local socket",
    )
    .not_restricted(),
    Builtin::new("ch_open(string, ?dict): channel", open, "Connect to a socket").not_restricted(),
    Builtin::new(
        "ch_close(channel): void",
        |_, args| open_channel(args).map(|channel| channel.close()).map(|()| Value::default()),
        "Close a channel",
    ),
    Builtin::new("ch_close_in(channel): void", close_input, "Close the input of a job"),
    Builtin::new("ch_status(channel, ?dict): string", status, "Whether a channel is open"),
    Builtin::new("ch_canread(channel): flag", can_read, "Whether there is something to read"),
    Builtin::new("ch_read(channel, ?dict): string", read, "Read a message"),
    Builtin::new("ch_readraw(channel, ?dict): string", read_raw, "Read text without decoding it"),
    Builtin::new("ch_readblob(channel, ?dict): blob", read_blob, "Read bytes"),
    Builtin::new(
        "ch_sendraw(channel, string|blob, ?dict): void",
        |ed, args| send_raw(ed, args, false),
        "Send text or bytes",
    )
    .not_in_sandbox(),
    Builtin::new(
        "ch_evalraw(channel, string|blob, ?dict): any",
        |ed, args| send_raw(ed, args, true),
        "Send text, and wait for the answer",
    )
    .not_in_sandbox(),
    Builtin::new(
        "ch_sendexpr(channel, any, ?dict): any",
        |ed, args| send_value(ed, args, false),
        "Send a value",
    )
    .not_in_sandbox(),
    Builtin::new(
        "ch_evalexpr(channel, any, ?dict): any",
        |ed, args| send_value(ed, args, true),
        "Send a value, and wait for the answer",
    )
    .not_in_sandbox(),
    Builtin::new(
        "ch_setoptions(channel, dict): void",
        set_options,
        "Change a channel's modes, timeouts and callbacks",
    )
    .not_in_sandbox(),
    Builtin::new("ch_getjob(channel): job", job, "The job of a channel"),
    Builtin::new(
        "ch_getbufnr(channel, string): number",
        buffer_number,
        "The buffer that a part of a channel uses",
    ),
    Builtin::new("ch_info(channel): dict<any>", info, "What is known of a channel"),
    Builtin::new("ch_logfile(string, ?string): void", log_file, "Log what channels carry").not_restricted(),
    Builtin::new("ch_log(string, ?channel): void", log, "Add a line to the log"),
];

fn channel(args: Arguments) -> Result<Option<Rc<Channel>>> {
    match &args[0] {
        Value::Channel(handle) => Ok(behind(handle)),
        Value::Job(handle) => Ok(behind::<Job>(handle).and_then(|job| job.channel.clone())),
        other => bail!(475, "Invalid argument: {}", other.to_str()?),
    }
}

fn open_channel(args: Arguments) -> Result<Rc<Channel>> {
    channel(args)?
        .filter(|channel| channel.status() != "closed")
        .ok_or_else(|| err!(906, "Not an open channel"))
}

fn part(channel: &Channel, options: &Dict) -> Result<Part> {
    match options.string("part")? {
        None => Ok(channel.main_part()),
        Some(name) if name == "out" => Ok(Part::Out),
        Some(name) if name == "err" => Ok(Part::Err),
        Some(_) => Err(invalid_value("part")),
    }
}

fn address_and_options(args: Arguments) -> Result<(String, Dict)> {
    let (address, options) = (args.string(0)?.to_string(), args.dict(1)?);
    jobs::check_keys(&options, &[CHANNEL_OPTIONS, "waittime"])?;
    let has_port = address.rsplit_once(':').is_some_and(|(host, port)| {
        port.parse::<u16>().is_ok() && (!host.contains(':') || host.ends_with(']') && host.starts_with('['))
    });
    if !has_port && address.strip_prefix("unix:").is_none_or(str::is_empty) {
        bail!(475, "Invalid argument: {address}");
    }
    if options.number("timeout")?.is_some_and(|timeout| timeout < 0) {
        bail!(474, "Invalid argument");
    }
    Ok((address, options))
}

fn listen(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (address, options) = address_and_options(args)?;
    Ok(jobs::listen(ed, &address, &options)?.value())
}

fn open(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (address, options) = address_and_options(args)?;
    Ok(jobs::connect(ed, &address, &options)?.map_or(Value::Channel(None), |channel| channel.value()))
}

fn close_input(_: &mut Editor, args: Arguments) -> Result<Value> {
    open_channel(args)?.state.borrow_mut().writer = None;
    Ok(Value::default())
}

fn status(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (options, Some(channel)) = (options(args, 1, &["part"])?, channel(args)?) else {
        return Ok("fail".into());
    };
    let part = part(&channel, &options)?;
    Ok(if options.contains("part") {
        channel.state.borrow().streams[part as usize].status()
    } else {
        channel.status()
    }
    .into())
}

fn can_read(_: &mut Editor, args: Arguments) -> Result<Value> {
    let has_message = |stream: &mut Stream| {
        stream.pull();
        stream.can_read()
    };
    Ok(i64::from(
        channel(args)?.is_some_and(|channel| channel.state.borrow_mut().streams.iter_mut().any(has_message)),
    )
    .into())
}

/// Waits until `take` gets something from a stream, the stream ends or the time is up.
fn await_from<T>(
    ed: &mut Editor,
    channel: &Rc<Channel>,
    options: &Dict,
    serves: bool,
    take: impl Fn(&mut Stream) -> Option<T>,
) -> Result<Option<T>> {
    let part = part(channel, options)? as usize;
    let deadline = Instant::now()
        + jobs::milliseconds(options, "timeout")?.unwrap_or(channel.state.borrow().streams[part].timeout);
    loop {
        {
            let streams = &mut channel.state.borrow_mut().streams;
            streams.iter_mut().for_each(Stream::pull);
            let stream = &mut streams[part];
            let taken = take(stream);
            if taken.is_some() || stream.source.is_none() || Instant::now() >= deadline {
                return Ok(taken);
            }
        }
        interrupt::check()?;
        if serves {
            // The other side may need an answer to a command of its own before it gives one.
            ed.serve_channel(channel);
            if let Some(taken) = take(&mut channel.state.borrow_mut().streams[part]) {
                return Ok(Some(taken));
            }
        }
        ed.sleep(std::slice::from_ref(channel), Some(deadline));
    }
}

fn await_text(ed: &mut Editor, channel: &Rc<Channel>, options: &Dict, by_lines: bool) -> Result<Vec<u8>> {
    let take = |stream: &mut Stream| {
        stream.take_text(if by_lines && stream.mode == Mode::Lines { Mode::Lines } else { Mode::Raw })
    };
    Ok(await_from(ed, channel, options, false, take)?.unwrap_or_default())
}

fn read(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (options, channel) = (options(args, 1, &["timeout part id"])?, open_channel(args)?);
    let (mode, id) =
        (channel.state.borrow().streams[part(&channel, &options)? as usize].mode, options.number("id")?);
    if !mode.carries_values() {
        return await_text(ed, &channel, &options, true).map(Value::from);
    }
    let message = await_from(ed, &channel, &options, false, |stream| {
        stream.take_message(|_, message| id.is_none_or(|id| id == mode.id_of(message)))
    })?;
    Ok(message.map_or(Value::None, |message| if id.is_some() { mode.payload(message) } else { message }))
}

fn read_raw(ed: &mut Editor, args: Arguments) -> Result<Value> {
    await_text(ed, &open_channel(args)?, &options(args, 1, &["timeout part id"])?, true).map(Value::from)
}

fn read_blob(ed: &mut Editor, args: Arguments) -> Result<Value> {
    await_text(ed, &open_channel(args)?, &options(args, 1, &["timeout part id"])?, false)
        .map(|bytes| Blob::from(bytes).into())
}

/// Notes who gets the answer with this id.
fn expect_answer(
    ed: &Editor,
    channel: &Channel,
    options: &Dict,
    id: i64,
    waiting_function: Option<&str>,
) -> Result {
    let callback = jobs::callback(ed, options, "callback")?.flatten();
    if let (Some(_), Some(function)) = (&callback, waiting_function) {
        bail!(917, "Cannot use a callback with {function}()");
    }
    if callback.is_some() || waiting_function.is_some() && id > 0 {
        let part = channel.main_part() as usize;
        channel.state.borrow_mut().streams[part].expected.push((id, callback));
    }
    Ok(())
}

fn send_raw(ed: &mut Editor, args: Arguments, waits: bool) -> Result<Value> {
    let (channel, options) = (open_channel(args)?, options(args, 2, &["callback timeout part"])?);
    let (bytes, name) = (
        if let Value::Blob(blob) = &args[1] { blob.to_vec() } else { args.string(1)?.to_vec() },
        if waits { "ch_evalraw" } else { "ch_sendraw" },
    );
    expect_answer(ed, &channel, &options, 0, waits.then_some(name))?;
    ed.channels.note(Some(channel.id), "SEND ", &bytes);
    channel.send(bytes, name)?;
    if waits { await_text(ed, &channel, &options, true).map(Value::from) } else { Ok("".into()) }
}

fn send_value(ed: &mut Editor, args: Arguments, waits: bool) -> Result<Value> {
    let (channel, options) = (open_channel(args)?, options(args, 2, &["callback timeout part"])?);
    let (mode, name) = (channel.state.borrow().in_mode, if waits { "ch_evalexpr" } else { "ch_sendexpr" });
    if !mode.carries_values() {
        bail!(912, "Cannot use ch_evalexpr()/ch_sendexpr() with a raw or nl channel");
    }
    let is_request = mode != Mode::Lsp || waits || options.contains("callback");
    channel.state.borrow_mut().last_message_id += i64::from(is_request);
    let id = channel.state.borrow().last_message_id;
    let message: Value = if mode == Mode::Lsp {
        lsp_message(args.dict(1)?, is_request.then_some(id)).into()
    } else {
        list![id, args[1].clone()].into()
    };
    let bytes = mode.encode(&message)?;
    expect_answer(ed, &channel, &options, id, waits.then_some(name))?;
    ed.channels.note(Some(channel.id), "SEND ", &bytes);
    channel.send(bytes, name)?;
    if !waits {
        return Ok(if mode == Mode::Lsp {
            is_request.then_some(("id", id)).into_iter().collect::<Dict>().into()
        } else {
            "".into()
        });
    }
    let answer = await_from(ed, &channel, &options, true, |stream| {
        stream.take_message(|_, message| mode.id_of(message) == id)
    });
    channel
        .state
        .borrow_mut()
        .streams
        .iter_mut()
        .for_each(|stream| stream.expected.retain(|expected| expected.0 != id));
    if matches!(answer, Ok(None)) {
        ed.serve_channel(&channel);
    }
    Ok(answer?.map_or_else(
        || if mode == Mode::Lsp { Dict::new().into() } else { "".into() },
        |message| mode.payload(message),
    ))
}

fn lsp_message(fields: Dict, id: Option<i64>) -> Dict {
    let message: Dict = fields.entries().into_iter().collect();
    id.into_iter().for_each(|id| message.insert("id", id));
    if !message.contains("jsonrpc") {
        message.insert("jsonrpc", "2.0");
    }
    message
}

fn set_options(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = options(
        args,
        1,
        &[
            "mode in_mode out_mode err_mode callback out_cb err_cb close_cb drop timeout out_timeout err_timeout",
        ],
    )?;
    channel(args)?
        .map_or(Ok(()), |channel| jobs::set_channel_options(ed, &channel, &options))
        .map(|()| Value::default())
}

fn job(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(channel(args)?
        .and_then(|channel| channel.state.borrow().job.upgrade())
        .map_or(Value::Job(None), |job| job.value()))
}

fn buffer_number(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (Some(channel), name) = (channel(args)?, args.string(1)?) else { return Ok(Value::Number(-1)) };
    let state = channel.state.borrow();
    let of_stream = |part: Part| state.streams[part as usize].buffer.map(|buffer| buffer.0);
    let id = match name.bytes() {
        b"in" => state.in_buffer.map(|buffer| buffer.0),
        b"out" => of_stream(Part::Out),
        b"err" if state.streams[Part::Err as usize].io == "out" => of_stream(Part::Out),
        b"err" => of_stream(Part::Err),
        _ => of_stream(Part::Socket),
    };
    Ok(id.map_or(Value::Number(-1), |id| id.0.into()))
}

fn info(_: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(channel) = channel(args)? else { return Ok(Dict::new().into()) };
    let (info, state) = (dict! { "id" => channel.id, "status" => channel.status() }, channel.state.borrow());
    let describe = |name: &str, status: &str, mode: Mode, io: &str, timeout: Duration| {
        let fields: [(&str, Value); 4] = [
            ("status", status.into()),
            ("mode", mode.name().into()),
            ("io", io.into()),
            ("timeout", (timeout.as_millis() as i64).into()),
        ];
        fields.into_iter().for_each(|(key, value)| info.insert(format!("{name}_{key}"), value));
    };
    for (stream, name) in state
        .streams
        .iter()
        .zip(["sock", "out", "err"])
        .filter(|(_, name)| (*name == "sock") == state.address.is_some())
    {
        describe(name, stream.status(), stream.mode, stream.io, stream.timeout);
    }
    match state.address.as_ref().and_then(|address| {
        address
            .strip_prefix("unix:")
            .map(|path| (path, None))
            .or(address.rsplit_once(':').map(|(host, port)| (host, port.parse::<i64>().ok())))
    }) {
        Some((host, Some(port))) => {
            [("hostname", host.trim_matches(['[', ']']).into()), ("port", Value::from(port))]
                .into_iter()
                .for_each(|(key, value)| info.insert(key, value))
        }
        Some((path, None)) => info.insert("path", path),
        None => describe(
            "in",
            if state.writer.is_some() { "open" } else { "closed" },
            state.in_mode,
            state.in_io,
            state.streams[0].timeout,
        ),
    }
    Ok(info.into())
}

fn log_file(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (name, replaces) = (args.string(0)?, args.string(1)?.starts_with(b"w"));
    let open = || {
        std::fs::File::options()
            .create(true)
            .write(true)
            .append(!replaces)
            .truncate(replaces)
            .open(path::to_path(&name))
    };
    ed.channels.log =
        (!name.is_empty()).then(open).transpose().map_err(|_| err!(484, "Can't open file {name}"))?;
    ed.channels.note(None, "", b"==== start log session ====");
    Ok(Value::default())
}

fn log(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let id = if args.has(1) { channel(args.from(1))?.map(|channel| channel.id) } else { None };
    ed.channels.note(id, "ch_log()", &args.string(0)?);
    Ok(Value::default())
}
