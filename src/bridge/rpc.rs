//! Serving the channels that speak msgpack-RPC.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::methods;
use crate::action::programs::server;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Fault, Result, err};
use crate::command::api::{self, VALIDATION, VALIDATION_PREFIX};
use crate::editor::Editor;
use crate::editor::channels::peers::{NOTIFICATION, Peer, REQUEST, RESPONSE, encoded};
use crate::editor::channels::{Channel, STDIO_NUMBER};
use crate::engine::formats::msgpack;
use crate::engine::formats::msgpack::{Reader, Refused, Writer};
use crate::engine::script::{Value, list};
use crate::os::stream;
use crate::protocol::Input;
use crate::state::input::mode::Mode;

/// How long one peer may keep the screen and the others waiting.
const TURN: Duration = Duration::from_millis(20);
/// How much of the room that a large message took is kept for the next.
const KEPT_BYTES: usize = 1 << 20;
/// The kinds of handles, in the order of their numbers as extensions.
pub const HANDLES: [&str; 3] = ["Buffer", "Window", "Tabpage"];

/// Takes in new peers and serves all. Requests wait while `keys_come_first`, so that what a peer
/// has typed has had its effect before its next request.
pub fn serve(ed: &mut Editor, keys_come_first: &dyn Fn(&Editor) -> bool) {
    ed.channels.accept_peers();
    api::tell_watchers(ed);
    for channel in ed.channels.peers().cloned().collect::<Vec<_>>() {
        if receive(&channel).is_err() {
            channel.cut_off();
        }
        let deadline = Instant::now() + TURN;
        while let Some(message) =
            channel.with_peer(|peer| peer.inbox.pop_front_if(|_| !keys_come_first(ed))).flatten()
        {
            obey(ed, &channel, &message);
            if Instant::now() > deadline {
                stream::wake();
                break;
            }
        }
        server::release_waiting_client(ed, &channel);
        notice_end(ed, &channel);
    }
}

/// Sorts the messages that are whole into answers and what has to be obeyed. Nothing more is read
/// while some wait, which makes a peer that floods wait too.
fn receive(channel: &Channel) -> std::result::Result<(), Refused> {
    let part = channel.main_part() as usize;
    let state = &mut *channel.state.borrow_mut();
    let (stream, Some(peer)) = (&mut state.streams[part], &mut state.peer) else { return Ok(()) };
    if peer.inbox.is_empty() {
        stream.pull();
    }
    let (bytes, mut used) = (&*stream.bytes.make_contiguous(), 0);
    while let rest @ [first, ..] = &bytes[used..] {
        // Every message is a short array.
        let (0x93 | 0x94) = first else { return Err(Refused) };
        let Some(length) = peer.scanner.scan(rest)? else { break };
        let message = match with_joined_lines(&rest[..length]) {
            Some(message) => message,
            None => msgpack::decode(&rest[..length])?.as_list().map_err(|_| Refused)?.to_vec(),
        };
        used += length;
        match &message[..] {
            [Value::Number(RESPONSE), Value::Number(id), error, result] => {
                let awaited = peer.answers.iter_mut().filter(|answer| answer.0 == *id);
                awaited.for_each(|answer| answer.1 = Some((error.clone(), result.clone())));
            }
            [Value::Number(REQUEST), Value::Number(_), Value::Str(_), Value::List(_)]
            | [Value::Number(NOTIFICATION), Value::Str(_), Value::List(_)] => peer.inbox.push_back(message),
            _ => return Err(Refused),
        }
    }
    stream.bytes.drain(..used);
    if used > 0 {
        stream.bytes.shrink_to(KEPT_BYTES);
    }
    Ok(())
}

/// A call that replaces lines. A whole file may come that way, so they are kept as one blob, and do
/// not each become a value.
fn with_joined_lines(bytes: &[u8]) -> Option<Vec<Value>> {
    const START: usize = 32;
    bytes[..bytes.len().min(START)].find("nvim_buf_set_lines")?;
    let mut reader = Reader(bytes);
    let mut message = (1..reader.array()?).map(|_| reader.value()).collect::<Option<Vec<_>>>()?;
    message.last().filter(|name| matches!(name, Value::Str(name) if name == "nvim_buf_set_lines"))?;
    let mut arguments = (1..reader.array().filter(|count| *count == 5)?)
        .map(|_| reader.value())
        .collect::<Option<Vec<_>>>()?;
    arguments.push(Value::Blob(reader.lines()?.into()));
    message.push(arguments.into_iter().collect());
    Some(message)
}

fn notice_end(ed: &mut Editor, channel: &Channel) {
    let part = channel.main_part() as usize;
    let mut state = channel.state.borrow_mut();
    let is_spent = |peer: &Peer| peer.inbox.is_empty();
    if state.streams[part].source.is_none()
        && state.peer.as_deref().is_some_and(is_spent)
        && !state.peer_has_ended
    {
        (state.peer_has_ended, state.writer) = (true, None);
        state.streams[part].bytes.clear();
        // Nobody is left to end an embedded editor.
        ed.typeahead.input.extend((channel.number == STDIO_NUMBER).then_some(Input::End));
        stream::wake();
    }
}

fn obey(ed: &mut Editor, channel: &Rc<Channel>, message: &[Value]) {
    let [.., Value::Str(name), Value::List(arguments)] = message else { return };
    let outer = std::mem::replace(&mut ed.channels.service.caller, channel.number);
    let modifiers = std::mem::take(&mut ed.modifiers);
    let mut result = Writer(Vec::with_capacity(64));
    let outcome = call(ed, name, &arguments.items(), &mut result);
    (ed.channels.service.caller, ed.modifiers) = (outer, modifiers);
    if ed.mode == Mode::Normal && ed.script.nesting == 0 {
        ed.close_undo_step();
    }
    let mut reply = Writer(Vec::with_capacity(result.0.len() + 16));
    match (&message[1], outcome) {
        (Value::Number(id), Ok(())) => {
            reply.array(4).number(RESPONSE).number(*id).nil().0.extend(result.0);
        }
        (Value::Number(id), Err(error)) => {
            let (kind, text) = describe(&error);
            reply.array(4).number(RESPONSE).number(*id).array(2).number(kind).text(text).nil();
        }
        (_, Err(error)) => {
            let (kind, text) = describe(&error);
            reply.array(3).number(NOTIFICATION).text("nvim_error_event").array(2).number(kind).text(text);
        }
        (_, Ok(())) => return,
    }
    channel.post(&reply);
}

/// The number of its type, and its text.
fn describe(error: &Error) -> (i64, Vec<u8>) {
    match error.fault() {
        Fault::Message { number: VALIDATION, text } => (1, text.trim_start_matches(VALIDATION_PREFIX).into()),
        Fault::Message { number: 0, text } => (0, text.as_bytes().into()),
        Fault::Message { .. } => (0, format!("Vim:{error}").into()),
        Fault::Thrown(exception) => (0, exception.value.clone()),
        Fault::Interrupt => (0, "Keyboard interrupt".into()),
        _ => (0, "Failed".into()),
    }
}

/// Writes the result, in which handles are told from numbers by the method's type.
fn call(ed: &mut Editor, name: &[u8], arguments: &[Value], out: &mut Writer) -> Result {
    let method = methods::find(name).ok_or_else(|| err!(0, "Invalid method: {}", name.as_bstr()))?;
    let result = method.call(ed, arguments)?;
    let item_type =
        method.returns.strip_prefix("ArrayOf(").map_or(method.returns, |rest| &rest[..rest.len() - 1]);
    match (HANDLES.iter().position(|kind| *kind == item_type), &result) {
        (_, Value::List(calls)) if method.name == methods::ATOMIC => call_each(ed, &calls.to_vec(), out)?,
        (Some(kind), Value::Number(number)) => _ = out.handle(kind as i8, *number),
        (Some(kind), Value::List(numbers)) => {
            out.array(numbers.len());
            numbers
                .items()
                .iter()
                .try_for_each(|number| number.to_number().map(|it| _ = out.handle(kind as i8, it)))?;
        }
        _ => _ = encoded(out, &result)?,
    }
    Ok(())
}

/// `nvim_call_atomic`: the results up to the first error, and that error.
fn call_each(ed: &mut Editor, calls: &[Value], out: &mut Writer) -> Result {
    let (mut results, mut done, mut failure) = (Writer::default(), 0, Value::Null);
    for each in calls {
        let parts = each.as_list().map(|parts| parts.to_vec()).unwrap_or_default();
        let [Value::Str(name), Value::List(arguments)] = &parts[..] else {
            return Err(api::invalid("Items in calls array must be arrays of a name and arguments"));
        };
        let length = results.0.len();
        if let Err(error) = call(ed, name, &arguments.to_vec(), &mut results) {
            results.0.truncate(length);
            failure = list![done, describe(&error).0, describe(&error).1].into();
            break;
        }
        done += 1;
    }
    out.array(2).array(done).0.extend(results.0);
    encoded(out, &failure).map(drop)
}
