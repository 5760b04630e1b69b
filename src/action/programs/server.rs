//! Being a server with a name, and what clients can have it do.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use crate::action::files::watch;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::arguments;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail, err};
use crate::editor::channels::Channel;
use crate::editor::channels::peer_name;
use crate::editor::{Editor, Trigger};
use crate::engine::script::{Str, Value};
use crate::os::path;
use crate::os::socket::{self, Address, Listener, Socket};
use crate::protocol::{Input, Open, Request};
use crate::state::autocommands::events::Event;
use crate::state::opt;

pub const DEFAULT_NAME: &str = "VIGRID";
const SUFFIX: &str = ".server";
/// How many numbers are tried after a name that is taken.
const MAX_NAMESAKES: usize = 1000;

/// Names ignore case, and any character may be in one.
fn socket_for(name: &str) -> std::io::Result<PathBuf> {
    let escaped = |byte: u8| {
        if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") }
    };
    Ok(socket::private_folder()?.join(name.to_uppercase().bytes().map(escaped).collect::<String>() + SUFFIX))
}

/// The servers of this user. What ended ones have left is cleared away.
pub fn names() -> Vec<String> {
    let entries = socket::private_folder().and_then(std::fs::read_dir).into_iter().flatten().flatten();
    let name = |entry: std::fs::DirEntry| {
        let name = path::from_url(entry.file_name().to_str()?.strip_suffix(SUFFIX)?.as_bytes());
        socket::is_alive(&entry.path()).then(|| name.to_str_lossy().into_owned())
    };
    let mut names: Vec<String> = entries.filter_map(name).collect();
    names.sort();
    names
}

/// Of the server with this name, or else of one with a number after it.
pub fn address_of(name: &str) -> Option<Address> {
    let wanted = name.to_uppercase();
    let is_meant = |found: &String| {
        found.strip_prefix(&wanted).is_some_and(|rest| {
            rest.is_empty()
                || rest.parse::<usize>().is_ok() && !wanted.ends_with(|c: char| c.is_ascii_digit())
        })
    };
    socket_for(&names().into_iter().find(is_meant)?).ok().map(Address::Local)
}

/// A name that is taken gets a number.
pub fn register(ed: &mut Editor, name: &str) -> Result {
    for number in 0..MAX_NAMESAKES {
        let name = if number == 0 { name.to_uppercase() } else { format!("{}{number}", name.to_uppercase()) };
        match socket_for(&name).and_then(|path| Listener::open(&Address::Local(path))) {
            Ok(listener) => {
                ed.channels.service.listeners.push(listener);
                ed.script.set_vim("servername", name);
                return Ok(());
            }
            Err(error) if error.kind() == std::io::ErrorKind::AddrInUse => {}
            Err(error) => bail!(0, "Cannot register the server name {name}: {error}"),
        }
    }
    bail!(0, "Cannot register the server name {name}")
}

/// Listens on `host:port`, a path, or a socket of its own choice. Gives the address.
pub fn listen(ed: &mut Editor, address: &str) -> Result<String> {
    let own = |folder: PathBuf| {
        Address::Local(folder.join(format!("{}.{}", std::process::id(), ed.channels.service.listeners.len())))
    };
    let place =
        if address.is_empty() { socket::private_folder().map(own) } else { Ok(Address::guess(address)) };
    let listener = place
        .and_then(|place| Listener::open(&place))
        .map_err(|error| err!(0, "Failed to start server: {error}"))?;
    let name = listener.name();
    ed.channels.service.listeners.push(listener);
    if !ed.script.get_vim("servername").is_truthy() {
        ed.script.set_vim("servername", name.as_str());
    }
    Ok(name)
}

/// The channel to a server, which is kept for its replies.
pub fn connect(ed: &mut Editor, name: &str) -> Result<Rc<Channel>> {
    let missing = || err!(241, "Unable to send to {name}");
    let Some(Address::Local(path)) = address_of(name) else { return Err(missing()) };
    let label = format!("server {}", path.display());
    let is_open = |channel: &&Rc<Channel>| {
        channel.state.borrow().address.as_ref() == Some(&label) && channel.status() == "open"
    };
    (ed.hooks.serve_peers)(ed, &|_| true);
    if let Some(channel) = ed.channels.peers().find(is_open) {
        return Ok(channel.clone());
    }
    let pair = Socket::connect(&Address::Local(path), Duration::ZERO)
        .and_then(Socket::split)
        .map_err(|_| missing())?;
    Ok(ed.channels.add_peer(pair, &label))
}

pub fn identified(ed: &Editor, identity: &Str) -> Result<Rc<Channel>> {
    let number =
        identity.to_string().strip_prefix("0x").and_then(|digits| i64::from_str_radix(digits, 16).ok());
    number
        .and_then(|number| ed.channels.numbered(number))
        .ok_or_else(|| err!(573, "Invalid server id used: {identity}"))
}

/// Makes the caller `<client>`.
pub fn note_client(ed: &mut Editor) -> &mut Editor {
    ed.channels.service.client = ed.channels.service.caller;
    ed
}

/// A list gives a line for each item.
pub fn evaluate(ed: &mut Editor, expression: &[u8]) -> Result<Str> {
    match ed.evaluate(expression)? {
        Value::List(items) => {
            let lines = items.to_vec().into_iter().map(|item| Ok([&item.display()?[..], b"\n"].concat()));
            Ok(lines.collect::<Result<Vec<_>>>()?.concat().into())
        }
        value => value.display(),
    }
}

pub fn take_reply(ed: &mut Editor, text: Str) -> Result {
    let number = ed.channels.service.caller;
    ed.channels
        .numbered(number)
        .iter()
        .for_each(|channel| _ = channel.with_peer(|peer| peer.replies.push_back(text.clone())));
    let (server, buffer) = (peer_name(number), ed.window().buffer);
    ed.trigger(Trigger {
        file: &text,
        word: Some(server.as_bytes()),
        ..Trigger::new(Event::RemoteReply, buffer)
    })
    .map(drop)
}

/// The files open once the command that the user is in the middle of has been left.
pub fn edit_later(ed: &mut Editor, files: Vec<Str>, command: Str, in_tabs: bool, waits: bool) -> Result {
    let (files, client) =
        (files.iter().map(|name| name.to_vec()).collect(), note_client(ed).channels.service.client);
    ed.typeahead.input.push_back(Input::Open(Open {
        files,
        command: command.to_vec(),
        in_tabs,
        waiting: waits.then_some(client),
    }));
    Ok(())
}

/// The names never pass through a command line, so nothing in them can run.
pub fn edit(ed: &mut Editor, wish: &Open) -> Result {
    ed.front_end.request(Request::Foreground);
    let names: Vec<Vec<u8>> = wish.files.iter().map(|name| path::shorten(name)).collect();
    ed.modifiers.tab = wish.in_tabs.then_some(ed.tab_index + 1);
    let opened = arguments::drop_files(ed, names.clone(), &Default::default());
    ed.modifiers.tab = None;
    if let Some(channel) = wish.waiting.and_then(|number| ed.channels.numbered(number)) {
        let buffers: Vec<_> = names.iter().filter_map(|name| ed.buffer_named(name)).collect();
        channel.with_peer(|peer| peer.awaited_buffers = Some(buffers.clone()));
        buffers.into_iter().try_for_each(|id| editing::load(ed, id))?;
    }
    opened?;
    // The client has asked for the file as it is now.
    let was_reading = ed.options.table(opt::AUTOREAD.0.scope).get(opt::AUTOREAD);
    ed.options.table_mut(opt::AUTOREAD.0.scope).set(opt::AUTOREAD, true);
    let checked = watch::check_shown(ed);
    ed.options.table_mut(opt::AUTOREAD.0.scope).set(opt::AUTOREAD, was_reading);
    checked.and_then(|()| ed.run_line(&wish.command))
}

/// Ends the wait of `--remote-wait` once its files are unloaded.
pub fn release_waiting_client(ed: &Editor, channel: &Channel) {
    let is_loaded = |id: &_| ed.buffers.get(*id).is_some_and(|buffer| buffer.loaded);
    if channel
        .with_peer(|peer| peer.awaited_buffers.take_if(|buffers| !buffers.iter().any(is_loaded)))
        .flatten()
        .is_some()
    {
        let _ = channel.notify(b"vigrid_reply", &["".into()]);
    }
}
