//! Talking to other editors, and to the clients of this one.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::neovim::channel;
use crate::action::programs::server;
use crate::base::bytes;
use crate::base::error::{Result, bail, err};
use crate::command::function::{Arguments, Builtin};
use crate::command::keys::sent::type_keys;
use crate::editor::Editor;
use crate::editor::channels::Channel;
use crate::editor::channels::peer_name;
use crate::engine::script::{Str, Value};
use crate::protocol::Request;
use crate::script;
use crate::script::at_top_level;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "serverlist(): string",
        |_, _| Ok(server::names().into_iter().map(|name| name + "\n").collect::<String>().into()),
        "The names of the servers",
    ),
    Builtin::new("remote_startserver(string): void", start_named, "Become a server").not_in_sandbox(),
    Builtin::new("remote_send(string, string, ?string): string", send, "Type keys in a server")
        .not_restricted(),
    Builtin::new("remote_expr(string, string, ?string, ?number): string", evaluate, "Have a server evaluate")
        .not_restricted(),
    Builtin::new("remote_foreground(string): void", foreground, "Bring a server to the front")
        .not_restricted(),
    Builtin::new("remote_peek(string, ?string): number", peek, "Whether a server has replied")
        .not_restricted(),
    Builtin::new("remote_read(string, ?number): string", read, "Wait for a server's reply").not_restricted(),
    Builtin::new("server2client(string, string): number", reply, "Reply to a client").not_restricted(),
    Builtin::new(
        "serverstart(?string): string",
        |ed, args| server::listen(ed, &args.string(0)?.to_string()).map(Value::from),
        "Listen for RPC clients",
    )
    .not_in_sandbox(),
    Builtin::new("serverstop(string): flag", stop, "Listen on an address no more").not_in_sandbox(),
    Builtin::new("rpcrequest(number, string, ...): any", request, "Call a method of a peer").not_in_sandbox(),
    Builtin::new("rpcnotify(number, string, ...): flag", notify, "Send a peer an event, or all peers")
        .not_in_sandbox(),
];

fn start_named(ed: &mut Editor, args: Arguments) -> Result<Value> {
    match args.string(0)? {
        name if name.is_empty() => bail!(1175, "Non-empty string required for argument 1"),
        _ if ed.script.get_vim("servername").is_truthy() => bail!(941, "Already started a server"),
        name => server::register(ed, &name.to_string()).map(|()| Value::default()),
    }
}

fn store(ed: &mut Editor, variable: &Str, text: Str) -> Result {
    if variable.is_empty() {
        return Ok(());
    }
    script::run_lines(ed, vec![bytes::cat!["legacy let ", variable, " = ", Value::Str(text).repr()?].into()])
}

/// `None` for this editor itself. The variable that the third argument names gets the server's id.
fn server(ed: &mut Editor, args: Arguments) -> Result<Option<Rc<Channel>>> {
    let name = args.string(0)?.to_string();
    if !name.is_empty() && ed.script.get_vim("servername") == name.to_uppercase().into() {
        return Ok(None);
    }
    let channel = server::connect(ed, &name)?;
    store(ed, &args.string(2)?, peer_name(channel.number).into()).map(|()| Some(channel))
}

fn deadline(seconds: usize) -> Option<Instant> {
    (seconds > 0).then(|| Instant::now() + Duration::from_secs(seconds.min(1 << 30) as u64))
}

fn send(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let keys = args.string(1)?;
    match server(ed, args)? {
        Some(channel) => channel.notify(b"vigrid_send", &[keys.into()])?,
        None => {
            let queued = ed.typeahead.input.len();
            type_keys(ed, &keys);
            let own: Vec<_> = ed.typeahead.input.drain(queued..).collect();
            own.into_iter().try_for_each(|input| (ed.hooks.handle_input)(ed, input))?;
        }
    }
    Ok("".into())
}

fn evaluate(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, deadline) = (args.string(1)?, deadline(args.count(3)?));
    let Some(channel) = server(ed, args)? else {
        return at_top_level(ed, |ed| server::evaluate(ed, &text)).map(Value::from);
    };
    let result = ed.request(&channel, b"vigrid_eval", &[text.into()], deadline);
    result.map_err(|error| if error.unwinds() { error } else { err!(449, "Invalid expression received") })
}

fn foreground(ed: &mut Editor, args: Arguments) -> Result<Value> {
    match server(ed, args)? {
        Some(channel) => channel.notify(b"vigrid_foreground", &[])?,
        None => drop(ed.front_end.request(Request::Foreground)),
    }
    Ok(Value::default())
}

fn peek(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let channel = server::identified(ed, &args.string(0)?)?;
    let waiting = ed.await_peer(&channel, Some(Instant::now()), |peer| peer.replies.front().cloned())?;
    waiting.map_or(Ok(0.into()), |text| store(ed, &args.string(1)?, text).map(|()| 1.into()))
}

fn read(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let channel = server::identified(ed, &args.string(0)?)?;
    let text = ed.await_peer(&channel, deadline(args.count(1)?), |peer| peer.replies.pop_front())?;
    text.map(Value::from).ok_or_else(|| err!(277, "Unable to read a server reply"))
}

fn reply(ed: &mut Editor, args: Arguments) -> Result<Value> {
    server::identified(ed, &args.string(0)?)?
        .notify(b"vigrid_reply", &[args.string(1)?.into()])
        .map(|()| 0.into())
}

fn stop(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (address, listeners) = (args.string(0)?, &mut ed.channels.service.listeners);
    let found =
        listeners.iter().position(|listener| address == listener.name()).map(|index| listeners.remove(index));
    if ed.script.get_vim("servername") == address.into() {
        ed.script.set_vim("servername", "");
    }
    Ok(i64::from(found.is_some()).into())
}

fn peer(ed: &Editor, number: i64) -> Result<Rc<Channel>> {
    let found = channel(ed, number).ok().filter(|channel| channel.with_peer(|_| ()).is_some());
    found.ok_or_else(|| err!(475, "Invalid argument: Channel doesn't exist"))
}

fn request(ed: &mut Editor, args: Arguments) -> Result<Value> {
    ed.request(&peer(ed, args.number(0)?)?, &args.string(1)?, &args[2..], None)
}

fn notify(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let event = args.string(1)?;
    let subscribes =
        |channel: &&Rc<Channel>| channel.with_peer(|peer| peer.subscriptions.contains(&event)) == Some(true);
    let channels = match args.number(0)? {
        0 => ed.channels.peers().filter(subscribes).cloned().collect(),
        number => vec![peer(ed, number)?],
    };
    channels.iter().try_for_each(|channel| channel.notify(&event, &args[2..])).map(|()| 1.into())
}
