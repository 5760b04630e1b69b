//! Channels, and terminals that a client writes to.

use std::rc::Rc;

pub use super::highlights::{describe as describe_style, number as colour_number};
use super::{Subject, declare};
use crate::action::programs::terminal::neovim;
use crate::base::error::{Result, err};
use crate::base::id::BufferId;
use crate::command::function::jobs::neovim::send_bytes;
use crate::editor::Editor;
use crate::editor::channels::peers::Peer;
use crate::editor::channels::{Channel, STDIO};
use crate::engine::script::{Dict, Str, Value, dict};

pub const METHODS: Subject = declare! {
    nvim_get_chan_info(chan: i64) -> Dict = info, "What is known of a channel. 0 is the caller";
    nvim_list_chans() -> Vec<Dict> = |ed| Ok(ed.channels.open.iter().map(describe).collect()), "What is known of all channels";
    nvim_chan_send(chan: i64, data: Str) -> () = |ed, number, bytes| send_bytes(ed, number, bytes.to_vec()), "Send bytes to a channel";
    nvim_open_term(buffer: BufferId, opts: Dict) -> i64 =
        |ed, id, how| Ok(neovim::open_bare(ed, id, &how)?.number), "Make a buffer a terminal that shows what a channel is sent";
};

/// Runs `work` on the peer whose request is being served.
pub fn with_caller<T>(ed: &Editor, work: impl FnOnce(&mut Peer) -> T) -> Result<T> {
    let channel = ed.channels.numbered(ed.channels.service.caller);
    channel.and_then(|channel| channel.with_peer(work)).ok_or_else(|| err!(0, "This needs an RPC channel"))
}

fn info(ed: &mut Editor, number: i64) -> Result<Dict> {
    let number = if number == 0 { ed.channels.service.caller } else { number };
    Ok(ed.channels.numbered(number).as_ref().map(describe).unwrap_or_default())
}

fn describe(channel: &Rc<Channel>) -> Dict {
    let state = channel.state.borrow();
    let stream = match (state.address.as_deref(), state.job.upgrade()) {
        (Some(STDIO), _) => "stdio",
        (Some(_), _) | (_, None) => "socket",
        _ => "job",
    };
    let mode =
        [(state.peer.is_some(), "rpc"), (state.terminal.is_some(), "terminal")].into_iter().find(|it| it.0);
    let info =
        dict! { "id" => channel.number, "stream" => stream, "mode" => mode.map_or("bytes", |it| it.1) };
    state
        .job
        .upgrade()
        .iter()
        .for_each(|job| info.insert("argv", job.command.iter().cloned().collect::<Value>()));
    state.pty.iter().for_each(|pty| info.insert("pty", pty.name.as_str()));
    state.terminal.iter().for_each(|id| info.insert("buffer", id.0));
    state.peer.iter().flat_map(|peer| &peer.client).for_each(|client| info.insert("client", client.clone()));
    info
}
